import pytest
import sympy as sp

import ybnb
from ybnb import formulas
from ybnb.course.gallery import jordan
from ybnb.course.proof import I, derive, letters, prove

from . import after


def conditions(A, B):
    """Which of the three equations of (3.2) hold."""
    return [A * B * A == B * B, A * A.pinv() * B == B, B * A * B.pinv() * B == B * A]


def can_expose_the_misprint(A, B):
    """B does not commute with A, and the range of A is not perpendicular to its null space."""
    (null_vector,) = A.nullspace()
    return A * B != B * A and not (null_vector.H * A).is_zero_matrix


@after("c02-09")
def each_refused_pair_breaks_one_condition_only():
    assert conditions(sp.diag(1, 0), sp.diag(2, 0)) == [False, True, True]
    assert conditions(sp.diag(1, 0), sp.Matrix([[0, 0], [1, 0]])) == [True, False, True]
    assert conditions(jordan((0, 3)), jordan((0, 2), (0, 1))) == [True, True, False]


@after("first-drawer")
def the_three_terms_are_as_found_by_hand(A, B, X, Y):
    assert A.pinv() == A and A * B == B and (B * A).is_zero_matrix
    assert sp.eye(2) - A.pinv() * A == sp.eye(2) - B * B.pinv() == sp.diag(0, 1)
    assert X == B + sp.diag(0, Y[1, 1])


@after("c02-26")
def the_factors_are_wiped_out(A, N, L_star):
    assert (A * N).is_zero_matrix and (L_star * A**2).is_zero_matrix


@after("c02-31")
def the_family_is_the_set_of_the_formula(A, family, prose):
    Y = sp.Matrix(3, 3, sp.symbols("y1:10"))
    prose.quotes("it has dimension # and contains our X", family.dimension)
    assert 2 * A not in family
    assert formulas.solution(A, A**2, Y) in family
    assert ybnb.residual(A, family.sample(rng=1)) == 0


@after("c02-17")
def the_leftover_is_a_product(printed, gi_B, quadratic):
    A, B, X, Ap = letters("A B X A^+")
    derive(X * B - B * A, ((I - Ap * A) * (A * B - B * A), printed, gi_B, quadratic))


@after("c02-21")
def only_the_corrected_formula_gives_a_solution(A, B, rows):
    (_, X_printed, _), (_, X_corrected, _) = rows
    assert all(conditions(A, B)) and formulas.consistent(A, B)
    assert A * B == B and (B * A).is_zero_matrix and can_expose_the_misprint(A, B)
    assert X_corrected == formulas.solution(A, B, Y=sp.zeros(2))
    assert ybnb.residual(A, X_corrected) == 0 != ybnb.residual(A, X_printed)


@after("c02-23")
def the_counterexample_is_of_the_predicted_kind(A, B, X, hypotheses):
    with pytest.raises(ValueError, match="is false") as refusal:
        prove(A * X * A, X * A * X, *hypotheses)
    found = refusal.value.counterexample
    assert can_expose_the_misprint(found[A], found[B])
