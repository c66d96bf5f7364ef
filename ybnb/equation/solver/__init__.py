"""`solve`: one solution that is true, and worth having."""

from typing import Any

import numpy as np

from ...linalg import Matrix, Seed, prepare
from ...linalg.tolerance import Doubt
from ..measures import residual
from . import exact, floating
from .errors import NoSolutionError, refuse_scalar
from .ranking import TARGET
from .request import Request

__all__ = ["TARGET", "NoSolutionError", "solve"]

#: Scaling X back by less than this factor, up or down, neither overflows nor loses digits.
SAFE_SCALE = 1e290


def solve(
    A: Matrix,
    *,
    commuting: bool = True,
    invertible: bool = False,
    rng: Seed = None,
    tol: float | None = None,
) -> Matrix:
    """One solution of AXA = XAX, of the size of A and well away from 0 and A.

    It commutes with A, or with `commuting=False` it does not; `invertible=True` asks for an
    invertible one. It is a simple solution, and no family: for a singular A, just A plus a matrix
    of rank one, or a matrix of rank one. Those are real if A is. `families` gives the families.

    A SymPy matrix gives an exact solution whenever one exists, and `NoSolutionError` otherwise.
    In floating point the residual is at most 1e-14 (or the tolerance, for coarser data), and X is
    within about 1e-8·‖X‖ of a true solution, for A or for a rounding of it that has a clear gap in
    its singular values. If any of this is missed, an `AccuracyWarning` says so.

    >>> A = [[1, 2, 3], [4, 5, 6], [7, 8, 9]]
    >>> residual(A, solve(A, commuting=False, rng=0)) < 1e-14
    True
    >>> int(np.linalg.matrix_rank(solve(A, invertible=True, rng=0)))
    3
    """
    arithmetic, A = prepare(A, tol)
    rng, unit = np.random.default_rng(rng), arithmetic.unit(A)
    request = Request(arithmetic, A / unit, commuting, invertible, rng)
    underflow = unit > 1 and np.count_nonzero(request.A) < np.count_nonzero(A)
    if underflow and arithmetic.factors(A).rank > arithmetic.factors(request.A).rank:
        Doubt("the entries of A span more than the range of doubles: its rank was lowered").report()
    refuse_scalar(request)
    if arithmetic.is_zero(request.A, 0):  # everything solves it, and "the size of A" says nothing
        return arithmetic.eye(A.shape[0]) if invertible else arithmetic.random(*A.shape, rng)
    search = exact.search if arithmetic.exact else floating.search
    return _rescaled(request.A, search(request), unit)


def _rescaled(A: Matrix, X: Matrix, unit: Any) -> Matrix:
    if unit == 1:
        return X
    with np.errstate(over="ignore"):
        scaled = X * unit
    if not 1 / SAFE_SCALE < unit < SAFE_SCALE and not (
        np.isfinite(scaled).all() and residual(A, scaled / unit) <= max(TARGET, residual(A, X))
    ):
        raise ValueError("the solution leaves the range of double precision: rescale A")
    return scaled
