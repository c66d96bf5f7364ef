"""Checkers for chapters 9 to 11, which are about floating point."""

from typing import Any

import numpy as np
import scipy.linalg

from ... import paper
from ...equation.measures import error_estimate, residual
from ...linalg import prepare, rank
from ...linalg.checks import float_matrix
from ..gallery import NILPOTENT_4, floats, jordan
from .verdicts import exercise, matrix, number, require


def _array(answer: Any, order: int, name: str) -> np.ndarray:
    return float_matrix(matrix(answer, order, name))


def _square_array(answer: Any, largest: int) -> np.ndarray:
    A = prepare(float_matrix(answer))[1]
    require(len(A) <= largest, f"the order may be at most {largest}")
    return A


@exercise("9.1")
def _ring_radius(radius: Any) -> None:
    ratio = abs(number(radius)) ** 8 / 1e-16
    require(2**-8 < ratio < 2**8, f"its eighth power is {ratio * 1e-16:.0e}, and should be near ε")


@exercise("9.2")
def _tolerance_for_rank(tol: Any) -> None:
    found = rank(scipy.linalg.hilbert(12), tol=number(tol).real)
    require(found == 8, f"this tolerance gives rank {found}")


@exercise("9.3")
def _small_push(E: Any) -> None:
    E = _array(E, 4, "E")
    require(np.linalg.norm(E) <= 1.000001e-8, f"‖E‖ = {np.linalg.norm(E):.2g} is above 1e-8")
    radius = np.abs(np.linalg.eigvals(floats(NILPOTENT_4) + E)).max()
    require(radius >= 0.025, f"the eigenvalues move only to {radius:.2g}")


@exercise("10.1")
def _estimate_by_hand(estimate: Any) -> None:
    A, X, value = np.diag([1, 0]), np.diag([2, 0]), number(estimate)
    require(abs(value - residual(A, X)) > 1e-3, "that is the residual; (9.1) divides by ‖M‖‖X‖")
    require(abs(value - error_estimate(A, X)) < 1e-3, "that is not ‖R‖/(‖M‖‖X‖) to three decimals")


@exercise("10.2")
def _defeat_case_one(A: Any) -> None:
    A = _square_array(A, 6)
    require(rank(A) < len(A), "A is nonsingular")
    error = residual(A, paper.alg_case1(A, 0))
    require(error > 1e-10, f"alg-Case1 copes with it: the residual is {error:.0e}")


@exercise("10.3")
def _hidden_error(X: Any) -> None:
    A, X = np.diag([1, 0]), _array(X, 2, "X")
    require(abs(X[0, 0] - 0.5) < 1e-12, "the entry x11 must be 1/2")
    estimate = error_estimate(A, X)
    require(estimate < 1e-12, f"the estimate is {estimate:.1e}, and so gives X away")


@exercise("11.1")
def _stairs(nullities: Any) -> None:
    arithmetic, A = prepare(jordan((0, 3), (0, 3), (0, 1), (5, 2)))
    require(isinstance(nullities, list | tuple), "the answer must be a list of numbers")
    require(sum(nullities) == 7, "the steps together remove the whole eigenvalue 0, seven copies")
    require(
        list(nullities) == arithmetic.nullities(A),
        "step k removes one vector from each block of order ≥ k",
    )


@exercise("11.2")
def _own_solver(X: Any) -> None:
    A, X, norm = scipy.linalg.hilbert(16), _array(X, 16, "X"), np.linalg.norm
    require(0.1 <= norm(X) / norm(A) <= 10, f"‖X‖ = {norm(X) / norm(A):.1e}·‖A‖ is not of A's size")
    require(residual(A, X) <= 1e-14, f"the residual is {residual(A, X):.0e}")
    require(norm(A @ X - X @ A) > 1e-3 * norm(A) * norm(X), "X commutes with A, or nearly so")


@exercise("11.3")
def _defeat_pivoting(A: Any) -> None:
    A = _square_array(A, 100)
    last = abs(scipy.linalg.qr(A, pivoting=True)[1][-1, -1])
    require(rank(A) < len(A), "A has full numerical rank")
    require(last > 1e-6 * np.linalg.norm(A), "pivoted QR does show that A is nearly singular")
