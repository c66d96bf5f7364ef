"""Chapter 15: the example by hand agrees with the report, and the report with the prose."""

import numpy as np
import sympy as sp

import ybnb
from ybnb.course import atlas
from ybnb.equation.components import jordan_components

from . import after


@after("first-solution")
def the_first_solution_is_not_trivial(A, X, prose):
    assert A * X * A == X * A * X and X not in (0 * A, A)
    eigenvalues = prose.numbers(r"it is A = \operatorname{diag}(#, #, #)")
    assert A.jordan_form(calc_transform=False) == sp.diag(*sorted(eigenvalues))


@after("three-kinds")
def two_kinds_are_families_and_the_third_is_in_neither(A, X_on, X_off, X_half, a, b, c, prose):
    off, on = ybnb.families(A)
    values = {a: 1, b: 2, c: 5}
    assert X_off.subs(values) in off
    assert X_on.subs(values) in on
    prose.quotes(r"# for X_{\text{on}}, and # for X_{\text{off}}", on.dimension, off.dimension)
    assert X_half.subs(values) not in off and X_half.subs(values) not in on


@after("the-switch")
def the_switch_is_the_spectral_projector(A, P, X_on, c, prose):
    assert P == sp.diag(*prose.numbers(r"it is P = \operatorname{diag}(#, #, #)"))
    assert A * P == X_on.subs(c, 0)


@after("another-line")
def other_lines_give_a_solution_in_the_same_component(A, X, X_half, b, c, prose):
    turned, half = (M.subs({b: 2, c: 5}) for M in (X, X_half))
    (component,) = (k for k in ybnb.components(A) if half in k)
    assert turned != half and turned in component
    prose.quotes("a set of solutions of dimension #", component.dimension)


@after("three-kinds")
def the_report_tells_two_switches_from_a_mixture():
    parts = {k.description.split(";")[0] for k in ybnb.components(sp.diag(1, 2, 0))}
    assert {"braid part (1) + (2)", "braid part (1, 2)"} <= parts


@after("three-kinds")
def which_kinds_commute(A, X_on, X_off, a, b):
    assert A * X_on == X_on * A
    assert sp.solve(A * X_off - X_off * A, [a, b]) == {a: 0, b: 0}


@after("three-kinds")
def the_table_quotes_the_reports_words(A, X_on, X_off, X_half, a, b, c, prose):
    for X, words in [
        (X_half, "braid part (3); nilpotent part of order 2"),
        (X_on, "braid part 2×(3); nilpotent part of order 1"),
        (X_off, "no braid part; nilpotent part of order 3"),
    ]:
        assert f"| {words} |" in prose.text
        member = X.subs({a: 1, b: 2, c: 5})
        assert any(member in k and k.description.startswith(words) for k in ybnb.components(A))


@after("c15-02")
def the_components_come_in_the_order_that_the_prose_says(mine, X_on, X_off, X_half, a, b, c, prose):
    basis = sp.Matrix([[1, 1, 1], [-1, 1, 1], [0, -2, 1]])
    assert mine.A * basis == basis * sp.diag(3, 3, 0)
    off, half, on = (
        basis * X.subs({a: 1, b: 2, c: 5}) * basis.inv() for X in (X_off, X_half, X_on)
    )
    for X, component in zip((off, half, half.T, on), mine.components, strict=True):
        assert X in component
    assert [component.dimension for component in mine.components] == [4, 4, 4, 1]
    assert [component.filled_by_paper for component in mine.components] == [0, 1, 0, 1]
    prose.quotes("name the # components of our matrix", len(mine.components))
    prose.quotes("# of ours are", sum(k.filled_by_paper for k in mine.components))


@after("c15-02")
def section_7_of_the_paper_fills_the_third_component(mine):
    A = sp.diag(3, 3, 0)
    third = ybnb.components(A)[2]
    assert third.description == mine.components[2].description
    assert ybnb.schur_family(A, Z1=sp.diag(3, 0)).sample(0) in third
    (piece,) = (k for k in jordan_components(A) if third.sample(0) in k)
    assert atlas.reach(piece, atlas.constructions(A)["Schur"]) == "fill"


@after("c15-08")
def the_file_holds_the_solution(X, read_back):
    assert np.array_equal(np.array(read_back, float), np.array(X, float))


@after("c15-10")
def the_family_is_a_plus_the_multiples_of_ones(A, family):
    assert family.sample(rng=5) in family
    assert family.dimension == 1 and A in family and A + sp.ones(3) in family


@after("c15-12")
def the_solution_is_invertible(A, X, prose):
    assert X.det() != 0
    square, side = prose.numbers("A^2 = #A, so both sides of the equation are #A")
    assert A**2 == square * A and A * X * A == side * A


@after("c15-16")
def the_sample_is_in_no_family(A, X):
    assert not any(X in family for family in ybnb.families(A))


@after("c15-20")
def the_header_was_skipped_and_the_report_says_so(labelled):
    assert labelled.A == sp.Matrix([[4, 1, 3], [2, 2, 0], [6, 3, 3]])
    assert "**Skipped" in labelled.text and "**A guess" in labelled.text


@after("c15-24")
def rounding_raised_the_rank(A, exact_rank, prose):
    assert exact_rank == 3
    prose.quotes("treats the matrix as having rank #", ybnb.rank(A, tol=1e-3))
    prose.quotes("any tolerance inside it gives rank #", ybnb.rank(A, tol=1e-3))


@after("nearest-solved")
def the_nearest_singular_matrix_is_close_and_can_be_solved(A, nearest, X):
    assert abs(nearest - A).max() < 1e-4 and ybnb.rank(nearest) == 2
    assert ybnb.residual(nearest, X) < 1e-14


@after("c15-31")
def a_wrong_answer_has_a_tiny_residual(A, X, prose):
    assert 0 < ybnb.residual(A, X) < prose.number("with a = #") == A[1, 1]


@after("c15-33")
def only_the_well_conditioned_matrix_is_verified(verdicts):
    assert "Verified" in verdicts[3] and "Verified" not in verdicts[12]


@after("c15-38")
def the_large_matrix_is_solved_to_rounding_level(A, X):
    assert np.linalg.matrix_rank(A) == 450
    assert ybnb.residual(A, X) < 1e-14
    assert min(np.linalg.norm(X), np.linalg.norm(X - A)) > np.linalg.norm(A) / 10
