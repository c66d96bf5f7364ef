"""Checkers for chapters 12 to 15."""

from typing import Any

import numpy as np
import sympy as sp

from ...equation.measures import tangent_dimension
from ...equation.mirrors import mirror_families
from ...equation.projectors import families
from ...linalg.checks import exact_matrix, float_matrix
from ..atlas import solutions_modulo
from ..gallery import EXAMPLE_1, jordan
from ..proof import letters
from .verdicts import (
    equal,
    exercise,
    matrix,
    noncommuting_solution,
    number,
    proof,
    require,
    solution,
)


@exercise("12.1")
def _count(count: Any) -> None:
    excess = number(count).real - len(solutions_modulo(sp.diag(1, 0), 7))
    require(excess != 7, "the line in which the two planes meet has been counted twice")
    require(excess == 0, f"that is too {'many' if excess > 0 else 'few'}")


@exercise("12.2")
def _crossing(X: Any) -> None:
    A = sp.diag(1, 0)
    found = tangent_dimension(A, solution(A, X))
    require(found > 2, f"X is a solution, but the tangent dimension there is {found}")


@exercise("12.3")
def _special_ratio(A: Any) -> None:
    A = exact_matrix(matrix(A, 2, "A"))
    require(all(x.is_Integer for x in A), "the entries must be integers")
    require(A.det() != 0, "A is singular")
    value = A.trace() ** 2 - 3 * A.det()
    require(value == 0, f"for this A, λ² − λμ + μ² is {value}")


@exercise("13.1")
def _mirror_only(X: Any) -> None:
    X = solution(EXAMPLE_1, X)
    require(any(X in f for f in mirror_families(EXAMPLE_1)), "X lies in no mirror family")
    require(not any(X in f for f in families(EXAMPLE_1)), "X lies in a projector family as well")


@exercise("13.2")
def _cut_down(derivation: Any) -> None:
    A, X, P = letters("A X P")
    given = [(A * X * A, X * A * X), (P * P, P), (P * A, A * P), (P * X, X * P)]
    proof(derivation, (A * X * P * A, X * P * A * X * P), *given)


@exercise("13.3")
def _unreached(X: Any) -> None:
    A = jordan((1, 1), (0, 2))
    X = solution(A, X)
    require(not equal([A, X, A], 0 * A), "both sides are zero, and that construction is known")
    known = [*families(A), *mirror_families(A)]
    require(not any(X in family for family in known), "X lies in a projector or mirror family")


@exercise("14.1")
def _shear(X: Any) -> None:
    noncommuting_solution(jordan((1, 2)), X)


@exercise("14.2")
def _full_twist(derivation: Any) -> None:
    A, X = letters("A X")
    proof(derivation, (A * (A * X) ** 3, (A * X) ** 3 * A), (A * X * A, X * A * X))


@exercise("14.3")
def _longer_block(X: Any) -> None:
    noncommuting_solution(jordan((1, 3)), X)


@exercise("15.1")
def _pasted(X: Any) -> None:
    noncommuting_solution(sp.Matrix([[8, 1, 6], [3, 5, 7], [11, 6, 13]]), X)


@exercise("15.3")
def _stationary(distribution: Any) -> None:
    P = np.array([[2, 1, 1], [2, 0, 2], [1, 1, 2]]) / 4
    row = distribution if isinstance(distribution, sp.MatrixBase) else np.atleast_2d(distribution)
    p = float_matrix(row, "the distribution").ravel()
    require(p.size == 3, "the answer must have three entries")
    require(np.allclose(p @ P, p), "pP ≠ p: a stationary distribution is a left eigenvector")
    require(np.isclose(p.sum(), 1), "pP = p, but the entries do not add up to 1")
