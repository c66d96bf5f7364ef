"""Checkers for chapters 0 to 3 and the appendix."""

from typing import Any

import numpy as np
import sympy as sp

from ... import formulas, paper
from ...equation.measures import residual
from ...equation.splitting import split_family, split_solution
from ...linalg import index, pinv, rank
from ...linalg.checks import float_matrix
from ..gallery import WORKED, jordan
from ..proof import I, letters
from .functions import results
from .verdicts import (
    commuting_projector,
    equal,
    exercise,
    matrix,
    noncommuting_solution,
    nontrivial_solution,
    number,
    proof,
    require,
    solution,
)

# Inputs for the reader's functions: one invertible with no pattern, one complex of rank 2.
_DENSE = sp.ImmutableMatrix([[1, 2, 0], [3, 5, 1], [1, 4, -1]])
_COMPLEX = sp.ImmutableMatrix([[1, sp.I, 0], [sp.I, -1, 0], [2, 1, 1]])


@exercise("0.2")
def _any_nontrivial(X: Any) -> None:
    nontrivial_solution(sp.Matrix([[1, 2], [2, 4]]), X)


@exercise("0.3")
def _sum_fails(X1: Any, X2: Any) -> None:
    A = sp.diag(1, 0)
    first, second = solution(A, X1, "X1"), solution(A, X2, "X2")
    X = matrix(sp.Matrix(first) + sp.Matrix(second), 2, "the sum")
    require(not equal([A, X, A], [X, A, X]), "both are solutions, but so is their sum")


@exercise("0.4")
def _false_factorisation(X: Any) -> None:
    A = sp.diag(1, 0)
    X = solution(A, X)
    require(not equal([A, X, A], [A, X, X]), "X is a solution, but AX(A − X) = 0 holds for it")


@exercise("1.1")
def _moore_penrose(X: Any) -> None:
    A, X = sp.Matrix([[1, 2], [0, 0]]), matrix(X, 2, "X")
    require(equal([A, X, A], A), "(gi.1) fails: AXA ≠ A")
    require(equal([X, A, X], X), "(gi.2) fails: XAX ≠ X")
    adjoint = float_matrix(X).conj().T
    require(equal([A, X], [adjoint, A.T]), "(gi.3) fails: (AX)* ≠ AX")
    require(equal([X, A], [A.T, adjoint]), "(gi.4) fails: (XA)* ≠ XA")


@exercise("1.2")
def _rank_and_index(A: Any) -> None:
    A = matrix(A, 4, "A")
    require(rank(A) == 3, f"the rank is {rank(A)}, not 3")
    require(index(A) == 2, f"the rank is right, but the index is {index(A)}, not 2")


@exercise("1.3")
def _null_projector(derivation: Any) -> None:
    A, Ap = letters("A A^+")
    proof(derivation, ((I - Ap * A) ** 2, I - Ap * A), (A * Ap * A, A))


@exercise("1.4")
def _drazin(X: Any) -> None:
    A, X = sp.Matrix([[2, 1, 0], [0, 0, 1], [0, 0, 0]]), matrix(X, 3, "X")
    require(equal([A, X], [X, A]), "(gi.5) fails: X does not commute with A")
    require(equal([X, A, X], X), "(gi.2) fails: XAX ≠ X")
    require(equal([A, A, A, X], [A, A]), "(gi.6) fails: A³X ≠ A²")


@exercise("1.6")
def _square_of_pinv(A: Any) -> None:
    A = matrix(A, 2, "A")
    require(not equal(pinv(A @ A), [pinv(A), pinv(A)]), "(A²)⁺ = (A⁺)² does hold for this A")


@exercise("1.7")
def _common_solution(function: Any) -> None:
    pairs = [(sp.diag(1, 0, 0), sp.diag(1, 1, 0)), (WORKED, WORKED**2), (_COMPLEX, WORKED.T)]
    cases = [(A, A * _DENSE.T, C, _DENSE.T * C, _DENSE) for A, C in pairs]
    for X, (A, B, C, D, Y), where in results(function, *cases, without=[formulas.common_solution]):
        X = matrix(X, 3, "the result")
        require(equal([A, X], B), f"{where} the result has AX ≠ B")
        require(equal([X, C], D), f"{where} the result has XC ≠ D")
        require(
            equal(X, formulas.common_solution(A, B, C, D, Y)),
            f"{where} the result solves both equations, but its term in Y is not that of (2.4)",
        )


@exercise("2.1")
def _admissible(B: Any) -> None:
    A, B = sp.diag(1, 0), matrix(B, 2, "B")
    split_family(A, B)
    require(not equal(B, 0 * A) and not equal(B, [A, A]), "B satisfies (3.2), but it is 0 or A²")


@exercise("2.2")
def _first_condition(derivation: Any) -> None:
    A, B, X = letters("A B X")
    proof(derivation, (A * B * A, B * B), (A * X, B), (X * B, B * A))


@exercise("2.3")
def _counterexample(A: Any, B: Any) -> None:
    A, B = matrix(A, 3, "A"), matrix(B, 3, "B")
    split_family(A, B)
    X = paper.printed_formula(A, B, np.zeros((3, 3)))
    require(residual(A, X) > 1e-8, "B satisfies (3.2), but the printed formula is right for it")


@exercise("2.4")
def _corrected_formula(function: Any) -> None:
    pairs = [(A, A * A) for A in (WORKED, _COMPLEX)]
    pairs.append((sp.Matrix([[0, 0], [1, 1]]), sp.Matrix([[0, 0], [1, 0]])))
    cases = [(A, B, _DENSE[: A.rows, : A.rows]) for A, B in pairs]
    ready_made = [formulas.solution, split_solution, split_family]
    for X, (A, B, Y), where in results(function, *cases, without=ready_made):
        X = matrix(X, A.rows, "the result")
        require(equal([A, X], B), f"{where} the result has AX ≠ B")
        require(equal([X, B], [B, A]), f"{where} the result has XB ≠ BA: look at the middle term")
        require(
            equal(X, formulas.solution(A, B, Y)),
            f"{where} the result is a solution, but its term in Y is not that of (3.3)",
        )


@exercise("2.6")
def _cancelling_fails(X: Any) -> None:
    A, X = sp.diag(1, 0), matrix(X, 2, "X")
    require(equal([A, A, X, A], [A, X, A, X]), "B = AX does not satisfy ABA = B²")
    require(not equal([A, X, A], [X, A, X]), "B = AX satisfies ABA = B², but X is a solution")


@exercise("3.1")
def _proper_projector(P: Any) -> None:
    A = sp.Matrix([[1, 1, 0], [1, 1, 0], [0, 0, 3]])
    P = commuting_projector(A, P)
    require(not equal(P, 0 * A) and not equal(P, sp.eye(3)), "P = 0 and P = I are the trivial ones")


@exercise("3.2")
def _dimension(dimension: Any) -> None:
    expected = (7 - 5) * (7 - 2)
    require(number(dimension) != (7 - 5) + (7 - 2), "W is a matrix: multiply its two sides")
    require(number(dimension) == expected, "count the entries of W, which is (n − 5)×(n − 2)")


@exercise("3.3")
def _projector_solution(derivation: Any) -> None:
    A, P = letters("A P")
    proof(derivation, (A * (A * P) * A, (A * P) * A * (A * P)), (P * P, P), (P * A, A * P))


@exercise("3.4")
def _beyond_commuting(X: Any) -> None:
    A = jordan((0, 3))
    X = noncommuting_solution(A, X)
    require(equal([A, X], [A, A]), "X is a non-commuting solution, but AX ≠ A², so not in (4.2)")


@exercise("3.6")
def _wrong_inverse(A: Any, M: Any) -> None:
    A, M = matrix(A, 2, "A"), matrix(M, 2, "M")
    require(equal([A, M], [M, A]), "M does not commute with A")
    require(not equal([A, M, pinv(M)], [M, pinv(M), A]), "MM⁺ does commute with this A")


@exercise("3.7")
def _case_2(function: Any) -> None:
    hidden = _DENSE * jordan((2, 1), (-2, 1), (1, 1)) * _DENSE.inv()
    # Its M has index 3 and an oblique projector, so (2.1) with too small an exponent fails.
    long_chain = jordan((3, 4)) - sp.diag(0, 0, 0, 3)
    cases = [(sp.diag(1, 2, 0), 2), (hidden, 2), (WORKED, 0), (long_chain, 3)]
    for P, (A, eigenvalue), where in results(function, *cases):
        P, M = matrix(P, A.rows, "the result"), A * A - eigenvalue**2 * sp.eye(A.rows)
        hint = ": the exponent in (2.1) must be at least the index of M" * (A == long_chain)
        require(equal([P, P], P), f"{where} the result is not a projector{hint}")
        require(equal([A, P], [P, A]), f"{where} the result does not commute with A{hint}")
        require(
            equal(P, formulas.case_2_projector(M)),
            f"{where} the result is a commuting projector, but it switches off other eigenvalues",
        )


@exercise("18.1")
def _shortest_input(x: Any) -> None:
    entries = np.array(x, dtype=object)
    require(entries.size == 3, "x must be a vector of three numbers")
    x = np.array([number(entry) for entry in entries.flat])
    A, b = float_matrix(WORKED), np.array([0, 3, 1])
    require(np.allclose(A.T @ (b - A @ x), 0), "Ax is not the point of range(A) nearest to b")
    require(
        np.isclose(x[1] + x[2], 0), "Ax is as near to b as can be, but a shorter x does as well"
    )


@exercise("18.2")
def _jordan_basis(S: Any) -> None:
    A, S = sp.Matrix([[1, -1, 1], [1, -1, 0], [0, 0, 0]]), matrix(S, 3, "S")
    require(rank(S) == 3, "the columns of S are not independent")
    J = jordan((0, 3))
    require(not equal([A, S], [S, J.T]), "this is a chain, but its columns are in reverse order")
    require(equal([A, S], [S, J]), "A must send column 3 to column 2, that to column 1, that to 0")


@exercise("18.3")
def _pinv_from_svd(function: Any) -> None:
    cases = [(float_matrix(A), rank(A)) for A in (sp.diag(2, 0, 0), WORKED, _DENSE, _COMPLEX)]
    for X, (A, _), where in results(function, *cases):
        X = matrix(X, 3, "the result")
        hint = ": a complex matrix needs the conjugate transpose" * np.iscomplexobj(A)
        require(np.allclose(float_matrix(X), pinv(A)), f"{where} the result is not A⁺{hint}")
