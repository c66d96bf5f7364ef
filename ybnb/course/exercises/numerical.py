"""Checkers for chapters 9 to 11, which are about floating point."""

from typing import Any

import numpy as np
import scipy.linalg

from ... import paper
from ...equation.measures import error_estimate, residual
from ...linalg import prepare, rank
from ...linalg.checks import EPS, float_matrix
from ...linalg.floating.norms import frobenius
from ..gallery import NILPOTENT_4, floats, jordan, low_rank
from .functions import results
from .verdicts import Unattempted, exercise, matrix, number, numbers, require


def _array(answer: Any, order: int, name: str) -> np.ndarray:
    return float_matrix(matrix(answer, order, name))


def _square_array(answer: Any, largest: int) -> np.ndarray:
    A = prepare(float_matrix(answer))[1]
    require(len(A) <= largest, f"the order may be at most {largest}")
    return A


def _close(found: np.ndarray, expected: np.ndarray) -> bool:
    return bool(np.abs(found - expected).max() <= 1e-9 * np.abs(expected).max())


@exercise("9.1")
def _ring_radius(radius: Any) -> None:
    r = number(radius)
    require(r != 10 ^ -2, "in Python, ^ is not a power: write ** instead")
    require(r == abs(r) <= 1, "the answer is a distance between 0 and 1")
    require(abs(r - 0.01) < 1e-8, f"its eighth power is {r.real**8:.6g}, and should be ε = 1e-16")


@exercise("9.2")
def _tolerance_for_rank(tol: Any) -> None:
    found = rank(scipy.linalg.hilbert(12), tol=number(tol).real)
    require(found == 8, f"this tolerance gives rank {found}")


@exercise("9.3")
def _small_push(E: Any) -> None:
    E = _array(E, 4, "E")
    require(np.linalg.norm(E) <= 1.000001e-8, f"‖E‖ = {np.linalg.norm(E):.7g} is above 1e-8")
    radius = np.abs(np.linalg.eigvals(floats(NILPOTENT_4) + E)).max()
    shown = np.floor(1e4 * radius) / 1e4  # so that a near miss does not read as 0.025
    require(radius >= 0.025, f"the eigenvalues move only to {shown:.4f}")


@exercise("9.5")
def _eigenvalues_hide_singularity(A: Any) -> None:
    A = _array(A, 2, "A")
    require(A[1, 0] == 0 and A[0, 0] == A[1, 1] == 1, "A must be upper triangular with diagonal 1")
    share = scipy.linalg.svdvals(A)[-1] / frobenius(A)
    require(share <= 1.000001e-16, f"its smallest singular value is still {share:.7g}·‖A‖")


@exercise("9.6")
def _truncated_pinv(function: Any) -> None:
    cases = [
        (np.diag([2.0, 0]), 1e-10),
        (low_rank(4, 2), 1e-10),
        (1e-12 * low_rank(3, 2), 1e-10),
        (np.diag([1, 1, 1, 1, 0.015]), 0.01),
        (low_rank(4, 3, imaginary=True), 1e-10),  # last, so that only conjugation is left to blame
    ]
    for result, (A, tol), where in results(function, *cases):
        expected = scipy.linalg.pinv(A, atol=tol * frobenius(A), rtol=0)
        fault = "it does not invert just the singular values above tol·‖A‖, as VΣ⁺U*"
        if np.iscomplexobj(A):
            fault = (
                "it is wrong, although it is right for real matrices. This A is complex, so the "
                "adjoint of U is U.conj().T and not U.T, and likewise for V"
            )
        require(_close(_array(result, len(A), "the result"), expected), f"{where} {fault}")


@exercise("10.1")
def _estimate_by_hand(estimate: Any) -> None:
    A, X, value = np.diag([1, 0]), np.diag([2, 0]), number(estimate)
    require(abs(value - residual(A, X)) > 1e-3, "that is the residual; (9.1) divides by ‖M‖‖X‖")
    require(abs(value - error_estimate(A, X)) < 0.005, "that is not ‖R‖/(‖M‖‖X‖)")
    require(
        value.imag == 0 and 0.2425 <= value.real < 0.2435,  # all that rounds to 0.243
        "that is close, but not right to three decimals: round to the nearest, and only at the end",
    )


@exercise("10.2")
def _defeat_case_one(A: Any) -> None:
    A = _square_array(A, 6)
    require(rank(A) < len(A), "A is nonsingular")
    error = residual(A, paper.alg_case1(A, 0))
    require(error > 1e-10, f"alg-Case1 copes with it: the residual is {error:.2g}")


@exercise("10.3")
def _hidden_error(X: Any) -> None:
    A, X = np.diag([1, 0]), _array(X, 2, "X")
    require(abs(X[0, 0] - 0.5) < 1e-12, "the entry x11 must be 1/2")
    estimate = error_estimate(A, X)
    require(estimate < 1e-12, f"the estimate is {estimate:.1e}, and so gives X away")


@exercise("10.4")
def _estimate_formula(function: Any) -> None:
    real, imaginary = np.random.default_rng(0).integers(-3, 4, (2, 2, 3, 3)).astype(float)
    cases = [(np.diag([1.0, 0]), np.diag([2.0, 0])), tuple(real), tuple(real + 1j * imaginary)]
    for result, case, where in results(function, *cases):
        value, expected = number(result), error_estimate(*case)
        complaint = f"{where} it gives {abs(value):.10g}, and (9.1) is {expected:.10g}"
        if np.iscomplexobj(case[0]):
            complaint += ". These matrices are complex, and the transposes in M(X) do not conjugate"
        require(abs(value - expected) < 1e-9 * expected, complaint)


@exercise("10.6")
def _small_but_wrong(X: Any) -> None:
    A, X = np.diag([1, 0]), _array(X, 2, "X")
    require(residual(A, X) > 0.1, f"the residual is only {residual(A, X):.3g}")
    with np.errstate(all="ignore"):
        gap = np.linalg.norm(A @ X @ A - X @ A @ X)
    require(gap < 1e-20, f"‖AXA − XAX‖ is {gap:.2g}, so the claim's own test rejects X")


@exercise("11.1")
def _stairs(nullities: Any) -> None:
    arithmetic, A = prepare(jordan((0, 3), (0, 3), (0, 1), (5, 2)))
    found = numbers(nullities)
    require(sum(found) == 7, "the steps together remove the whole eigenvalue 0, seven copies")
    require(
        found == arithmetic.nullities(A), "step k removes one vector from each block of order ≥ k"
    )


@exercise("11.2")
def _own_solver(X: Any) -> None:
    A, X, norm = scipy.linalg.hilbert(16), _array(X, 16, "X"), np.linalg.norm
    require(0.1 <= norm(X) / norm(A) <= 10, f"‖X‖ = {norm(X) / norm(A):.1e}·‖A‖ is not of A's size")
    require(residual(A, X) <= 1e-14, f"the residual is {residual(A, X):.2g}")
    require(norm(A @ X - X @ A) > 1e-3 * norm(A) * norm(X), "X commutes with A, or nearly so")


@exercise("11.3")
def _defeat_pivoting(A: Any) -> None:
    A = _square_array(A, 100)

    def hidden(M: np.ndarray) -> bool:
        return bool(abs(scipy.linalg.qr(M, pivoting=True)[1][-1, -1]) > 1e-6 * frobenius(M))

    require(scipy.linalg.svdvals(A)[-1] <= 1e-13 * frobenius(A), "A has full numerical rank")
    require(hidden(A), "pivoted QR does show that A is nearly singular")
    require(
        hidden(A * (1 + EPS * np.arange(len(A)))),
        "it wins only by a tie between columns of equal length. Once their last digits change, "
        "pivoted QR does show that A is nearly singular",
    )


@exercise("11.5")
def _small_residual_far_away(X: Any) -> None:
    A, X = np.eye(2, k=1), _array(X, 2, "X")
    require(0.1 <= frobenius(X) <= 10, "‖X‖ must lie between 0.1 and 10")
    require(residual(A, X) <= 1e-15, f"the residual is {residual(A, X):.2g}")
    # The solutions are the X with x21 = 0 and x11·x22 = 0.
    distance = np.hypot(abs(X[1, 0]), np.abs(X.diagonal()).min())
    require(distance >= 0.999999e-9, f"an exact solution is only {distance:.2g} away")


def _require_least_perturbation(function: Any, x: np.ndarray) -> None:
    A = np.array([[1.0, 2, 0], [3, 4, 1], [0, 1, 1]])
    result, _, where = next(results(function, (A, x)))
    E = _array(result, 3, "E")
    require(_close(E @ x, -A @ x), f"{where} (A + E)x is not 0")
    least = np.linalg.norm(A @ x) / np.linalg.norm(x)
    require(frobenius(E) < least * (1 + 1e-9), f"{where} a smaller E would do")


@exercise("11.6")
def _least_perturbation(function: Any) -> None:
    shape = "x is a one-dimensional array, so x @ x.T is a number: np.outer makes a matrix"
    for x, reminder in [
        (np.array([1.0, 0, 0]), shape),
        (np.array([1.0, -2, 2]), f"this x does not have length one, and that {shape}"),
        (np.array([1, 2j, 1 - 1j]), "this x is complex, so x* needs x.conj()"),
    ]:
        try:
            _require_least_perturbation(function, x)
        except Unattempted:
            raise
        except (ValueError, TypeError) as fault:
            raise ValueError(f"{str(fault).rstrip('.')}. Note that {reminder}") from fault
