"""Checkers for chapters 12 to 17."""

from typing import Any

import numpy as np
import sympy as sp

from ...equation.components import components, decompose
from ...equation.measures import tangent_dimension
from ...equation.mirrors import mirror_families
from ...equation.projectors import families
from ...linalg import prepare
from ...linalg.checks import float_matrix
from ..atlas import solutions_modulo
from ..gallery import EXAMPLE_1, jordan
from ..proof import I, letters
from .functions import results
from .verdicts import (
    PRECISION,
    commuting_projector,
    equal,
    exercise,
    matrix,
    noncommuting_solution,
    number,
    numbers,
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
    A = matrix(A, 2, "A")
    whole = isinstance(A, sp.MatrixBase) and all(x.is_Integer for x in A)
    require(whole, "the entries must be integers")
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
    T = np.array([[2, 1, 1], [2, 0, 2], [1, 1, 2]]) / 4
    row = distribution if isinstance(distribution, sp.MatrixBase) else np.atleast_2d(distribution)
    p = float_matrix(row, "p").ravel()
    require(p.size == 3, "the answer must have three entries")
    require(np.allclose(p @ T, p), "pT ≠ p: the row p multiplies T from the left")
    require(np.isclose(p.sum(), 1), "pT = p, but the entries do not add up to 1")


_BRAID_BLOCK = sp.Matrix([[4, -3], [2, -1]])


@exercise("16.1")
def _braid_projector(P: Any) -> None:
    A, X = sp.diag(1, 2, 3, 0), sp.diag(_BRAID_BLOCK, sp.Matrix([[0, 0], [5, 7]]))
    P, wanted = commuting_projector(A, P), decompose(A, X).projector
    require(equal([P, X], [X, P]), "P commutes with A, but not with X")
    require(equal([wanted, P], P), "A and X are not both invertible on the range of P")
    require(equal(P, wanted), "AX is not nilpotent on the null space of P")


@exercise("16.2")
def _null_space_is_kept(derivation: Any) -> None:
    C, Ci, Y, N = letters("C C^{-1} Y N")
    proof(derivation, (Y * C * N, 0), (C * Y * C, Y * C * Y), (Y * N, 0), (Ci * C, I), (C * Ci, I))


@exercise("16.3")
def _braid_order(function: Any) -> None:
    cases = [(A, c.sample(0)) for A in (EXAMPLE_1, jordan((1, 1), (0, 2))) for c in components(A)]
    cases += [(jordan((0, n)),) * 2 for n in (8, 22)]  # (AX)³, and (AX)¹⁰, are not yet zero
    for result, (A, X), where in results(function, *cases):
        order = decompose(A, X).projector.trace()
        require(number(result) == complex(order), f"{where} the order is {order}, not {result}")


@exercise("16.4")
def _nilpotent_but_not_zero(A: Any, X: Any) -> None:
    A = matrix(A, 3, "A")
    X = solution(A, X)
    require(equal([A, X] * 3, 0 * A), "X is a solution, but AX is not nilpotent")
    require(not equal([A, X], 0 * A), "AX = 0, just as the argument claims")


@exercise("16.6")
def _invertible_for_rank_one(X: Any) -> None:
    A = sp.Matrix([[1, 1, -1], [2, 2, -2], [1, 1, -1]])
    X = solution(A, X)
    tol = None
    if isinstance(X, np.ndarray):  # rounding must not make a singular answer invertible
        tol = max(PRECISION, 10 * float(np.finfo(X.dtype).eps))
    arithmetic, prepared = prepare(X, tol)
    rank = arithmetic.rank(prepared)
    require(rank == 3, f"X is a solution, but its rank is {rank}")
    require(not equal(X, 2 * sp.eye(3)), "X is an invertible solution, but a multiple of I")


@exercise("17.1")
def _dimensions(dimensions: Any) -> None:
    wanted = [c.dimension for c in components(sp.diag(1, 1, 0, 0))]
    found = sorted(numbers(dimensions), key=abs, reverse=True)
    require(len(found) == len(wanted), f"there are {len(wanted)} components, not {len(found)}")
    require(found == wanted, "the number of components is right, but not all of their dimensions")


@exercise("17.2")
def _count_for_a_projector(function: Any) -> None:
    cases = [(1, 1), (2, 1), (3, 2), (2, 5), (4, 0), (7, 2), (1000, 1000)]
    for result, (r, m), _ in results(function, *cases):
        totals = (min(k, 2 * m) for k in range(r + 1))
        wanted = sum(0 <= total - b <= m for total in totals for b in range(m + 1))
        complaint = f"for r = {r} and m = {m} there are {wanted} components, not {result}"
        require(number(result) == wanted, complaint)


@exercise("17.4")
def _both_parts(X: Any) -> None:
    A = sp.diag(1, 2, 3, 4, 0)
    X = solution(A, X)
    P = decompose(A, X).projector
    rest = (sp.eye(5) if isinstance(P, sp.MatrixBase) else np.eye(5)) - P
    require(not equal([X, P], [A, P]), "X is a solution, but has no braid block")
    require(not equal([A, X, rest], 0 * A), "the nilpotent part has AX = 0")
    require(not equal([X, A, rest], 0 * A), "the nilpotent part has XA = 0")


@exercise("17.5")
def _hidden_blocks(Y: Any) -> None:
    C = sp.diag(1, 1, 2)
    Y = solution(C, Y, "Y")
    # C is invertible, so the rank of Y is the order of its braid part.
    rank = round(number(sp.simplify(decompose(C, Y).projector.trace())).real)
    require(rank == 2, f"Y is a solution, but its rank is {rank}")
    picks = [sp.diag(*row) for row in np.eye(3, dtype=int).tolist()]
    for i, j in np.ndindex(3, 3):
        complaint = f"Y is a solution of rank 2, but its entry ({i + 1}, {j + 1}) is zero"
        require(not equal([picks[i], Y, picks[j]], 0 * C), complaint)
