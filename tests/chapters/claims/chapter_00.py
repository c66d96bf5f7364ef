import pytest
import sympy as sp

import ybnb

from . import after


@after("c00-01")
def the_first_solution_is_A_plus_a_matrix_that_A_kills(A, X, prose):
    times, *entries = prose.numbers(
        r"A plus # times the matrix D = \begin{bmatrix} # & # \\ # & # \end{bmatrix}"
    )
    D = sp.Matrix(2, 2, entries)
    assert X == A + times * D and (A * D).is_zero_matrix and (D * A).is_zero_matrix
    assert A * X * A == prose.number("Both sides come to #A") * A == A**3


@after("two-shears")
def both_triple_products_are_a_quarter_turn(A, X):
    assert A * X != X * A and A * X * A == sp.Matrix([[0, 1], [-1, 0]])


@after("c00-08")
def sympy_finds_the_three_families(X, cases, a, b, c, prose):
    by_hand = [{a: 0, b: 0}, {a: 0, c: 0}, {a: 1, b: 0, c: 0}]
    prose.quotes("That makes # families, and SymPy finds the same #", len(cases), len(cases))
    assert all(X.subs(case) in map(X.subs, cases) for case in by_hand)


@after("two-residuals")
def the_solution_is_not_trivial_and_the_residual_has_no_units(A, X, of_I):
    assert X not in (0 * A, A)
    assert ybnb.residual(10 * A, 10 * sp.eye(3)) == pytest.approx(of_I, abs=1e-14)


@after("6bf96b1e")
def formula_4_1_gives_the_first_family(X, c, d):
    assert X == sp.Matrix([[0, 0], [c, d]])
