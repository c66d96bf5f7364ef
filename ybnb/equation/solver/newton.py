"""Not in the paper: Newton's method, to polish an approximate solution.

The Jacobian M(X) is singular on every family and nearly singular next to one. Each step E
therefore minimises ‖M(X)E + R(X)‖² + μ²‖E‖², with a μ that shrinks with the residual. That is the
minimum-norm Newton step, with the singular values that are only noise filtered out.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy.sparse.linalg import LinearOperator, lsqr

from ...linalg import Matrix, prepare
from ...linalg.checks import EPS, float_matrix
from ...linalg.floating.norms import frobenius, unit_of
from ...linalg.floating.spectrum import FloatingSpectrum
from ...linalg.floating.staircase import Staircase
from ...linalg.tolerance import Tolerance, svd
from ..measures import jacobian, residual

#: Up to the first order the Jacobian's n⁴ entries are formed. Up to the second, n³ numbers do.
DENSE_ORDER, MAX_ORDER = 24, 300
#: Next to a singular solution Newton's method only halves the error in a step, and so needs many.
#: The second limit is for LSQR within one step.
MAX_STEPS, MAX_INNER_STEPS = 60, 400
#: The iteration aims at the first residual, and gives up if it cannot reach the second.
GOAL, ACCEPTED = EPS, 1e-14
#: "Nearby" means within this multiple of ‖X‖.
MAX_MOVE = 0.5
#: μ stays above this, relative to ‖M(X)‖, where the singular values are rounding noise.
LEAST_MU = 1e-12
#: The preconditioner takes eigenvalues as equal at this tolerance, and drops its basis of
#: eigenvectors from this condition number on, since the change of basis would spoil the step.
BASIS_TOLERANCE, MAX_BASIS_CONDITION = 1e-10, 1e7
#: LSQR stops once it has cut the residual by the first factor, or is within the second of the
#: least-squares solution. The next step makes up for the rest.
INNER_REDUCTION, INNER_OPTIMALITY = 1e-5, 1e-10
#: A step may raise the residual by less than this factor, to follow a curved valley.
MAX_RISE = 10
#: After a step that is refused μ grows by this factor, and after one that is taken it shrinks back.
DAMPING_FACTOR = 10
#: A step makes progress if it cuts the best residual to this fraction. The iteration bears with so
#: many steps without progress, and with none once the residual is below the last figure.
PROGRESS, PATIENCE, GOOD_ENOUGH = 0.7, 10, ACCEPTED / 10

Step = Callable[[np.ndarray, float], np.ndarray]


class ConvergenceError(ValueError):
    """Newton's method did not reach a nearby solution."""


def _defect(A: np.ndarray, X: np.ndarray) -> np.ndarray:
    return A @ X @ A - X @ A @ X


def _dense_step(A: np.ndarray) -> Step:
    def step(X: np.ndarray, damping: float) -> np.ndarray:
        R = _defect(A, X)
        U, sigma, Vh = svd(jacobian(A, X))
        mu = _mu(A, X, R, damping)
        weights = sigma / (sigma**2 + mu**2) * (U.conj().T @ R.ravel("F"))
        return -(Vh.conj().T @ weights).reshape(A.shape, order="F")

    return step


def _mu(A: np.ndarray, X: np.ndarray, R: np.ndarray, damping: float) -> float:
    a, x = frobenius(A), frobenius(X)
    return damping * max(frobenius(R) / a, LEAST_MU * a * (a + x))


def _iterative_step(A: np.ndarray, X: np.ndarray) -> Step:
    """`_column_step` for the equation or for its transpose, whichever it suits better."""
    n = len(A)
    spectrum = FloatingSpectrum(Staircase(A, Tolerance(BASIS_TOLERANCE, chosen=True)))
    V = np.hstack([spectrum.invariant_basis([i]) for i in range(len(spectrum.eigenvalues))])
    if not np.linalg.cond(V) < MAX_BASIS_CONDITION:
        V = np.eye(n)
    W = np.linalg.inv(V)
    if frobenius(_off_diagonal(W @ A @ X @ V)) <= frobenius(_off_diagonal(W @ X @ A @ V)):
        return partial(_column_step, A, V, W)
    return lambda X, damping: _column_step(A.T, W.T, V.T, X.T, damping).T


def _off_diagonal(M: np.ndarray) -> np.ndarray:
    return M - np.diag(M.diagonal())


def _column_step(
    A: np.ndarray, V: np.ndarray, W: np.ndarray, X: np.ndarray, damping: float
) -> np.ndarray:
    """The step by LSQR, with norms taken of EV, where V holds eigenvectors of A and W = V⁻¹.

    M(X)E·V = A(EV)J − XA(EV) − (EV)B with J = WAV and B = WAXV. On a projector family both are
    diagonal, and then each column of EV has an n×n problem of its own. Solving those
    preconditions the whole.
    """
    n, I = len(A), np.eye(len(A))
    J, B, XA, R = W @ A @ V, W @ A @ X @ V, X @ A, _defect(A, X)
    mu, R = _mu(A, X, R, damping), R @ V
    Ah, Jh, Bh, XAh = (M.conj().T for M in (A, J, B, XA))
    inverses = np.empty((n, n, n), dtype=R.dtype)
    # Column j also reaches the others, through the rest of row j of J and of B.
    rest_J, rest_B = (np.linalg.norm(_off_diagonal(M), axis=1) for M in (J, B))
    for j in range(n):
        block = np.vstack([J[j, j] * A - XA - B[j, j] * I, rest_J[j] * A, (rest_B[j] + mu) * I])
        inverses[j] = np.linalg.inv(np.linalg.qr(block, mode="r"))

    def precondition(z: np.ndarray) -> np.ndarray:
        return (inverses @ z.reshape(n, n, 1))[:, :, 0].T

    def forward(z: np.ndarray) -> np.ndarray:
        E = precondition(z)
        return np.concatenate([A @ E @ J - XA @ E - E @ B, mu * E]).ravel()

    def backward(z: np.ndarray) -> np.ndarray:
        F, G = z.reshape(2, n, n)
        E = Ah @ F @ Jh - XAh @ F - F @ Bh + mu * G
        return (np.ascontiguousarray(E.conj().T)[:, None, :] @ inverses).conj().ravel()

    operator = LinearOperator((2 * n * n, n * n), forward, backward, dtype=R.dtype)
    target = np.concatenate([-R, 0 * R]).ravel() / frobenius(R)
    stops = {"atol": INNER_OPTIMALITY, "btol": INNER_REDUCTION, "iter_lim": MAX_INNER_STEPS}
    z = lsqr(operator, target, conlim=0, **stops)[0]
    E = precondition(z) @ W * frobenius(R)
    return E if np.iscomplexobj(X) else E.real


def newton_iterates(A: Matrix, X: Matrix) -> Iterator[np.ndarray]:
    """X and the iterates that follow it, until the residual is at rounding level or stalls.

    >>> len(list(newton_iterates([[1.0]], [[1.0]])))
    1
    """
    _, A, X = prepare(float_matrix(A), X=float_matrix(X, "X"))
    unit = unit_of(A)
    A, X = A / unit, X.astype(np.result_type(A, X)) / unit
    yield X * unit
    error = best = residual(A, X)
    if error <= GOAL:
        return
    if len(A) > MAX_ORDER:
        raise ValueError(f"Newton's method stores n³ numbers, and is limited to n = {MAX_ORDER}")
    step = _dense_step(A) if len(A) <= DENSE_ORDER else _iterative_step(A, X)
    damping, stalled = 1.0, 0
    for _ in range(MAX_STEPS):
        following = X + step(X, damping)
        new_error = residual(A, following)
        if new_error < MAX_RISE * error:
            X, error, damping = following, new_error, max(damping / DAMPING_FACTOR, 1.0)
            yield X * unit
        else:
            damping *= DAMPING_FACTOR
        stalled = 0 if error < PROGRESS * best else stalled + 1
        best = min(best, error)
        if error <= GOAL or stalled > (0 if error <= GOOD_ENOUGH else PATIENCE):
            return


def refine(A: Matrix, X: Matrix) -> np.ndarray:
    """A solution close to the approximate solution X, with a residual of at most 1e-14.

    The work is in floating point, and the result is real if A and X are. Raises
    `ConvergenceError` if no such solution is reached within half of ‖X‖.

    >>> A = [[1, 0], [0, 2]]
    >>> residual(A, refine(A, [[4.0002, -3.0001], [1.9998, -0.9999]])) < 1e-15
    True
    """
    iterates = newton_iterates(A, X)
    start = best = next(iterates)
    A = float_matrix(A)
    error = residual(A, start)
    for X in iterates:
        if frobenius(X - start) > MAX_MOVE * frobenius(start):
            raise ConvergenceError("Newton's method found no solution nearby: start closer to one")
        if (new_error := residual(A, X)) < error:
            best, error = X, new_error
    if error > ACCEPTED:
        raise ConvergenceError(f"the residual stalled at {error:.0e}: start closer to a solution")
    return best
