"""Not in the paper: the irreducible components of the whole solution set."""

import itertools
from collections.abc import Iterable

import numpy as np
import sympy as sp

from ...linalg import Arithmetic, Matrix, prepare
from ...linalg.checks import EPS, is_exact, precision_of, require_square
from ...linalg.exact.limits import TooLargeError
from . import routes
from .by_cases import pieces_by_cases
from .component import Component, Frame, Piece, exact, exactly
from .decimals import small_fractions
from .decomposition import Decomposition, decompose
from .former_names import keep_former_names
from .refusals import Declined, FloatsOutOfRangeError, OutOfRangeError
from .routes import MAX_COMPONENTS
from .structure import Structure, multiplicities_of

__all__ = ["Component", "Decomposition", "components", "decompose", "jordan_components"]

MAX_ORDER, MAX_DIGITS = 300, 100
#: For an exact A, the first of these that answers is taken.
ROUTES = routes.few_eigenvalues, routes.distinct_eigenvalues, routes.case_distinctions

keep_former_names()


def _listed(pieces: Iterable[Piece], frame: Frame) -> list[Component]:
    found = list(itertools.islice(pieces, MAX_COMPONENTS + 1))
    if len(found) > MAX_COMPONENTS:
        raise OutOfRangeError(
            f"A has more components than the limit of {MAX_COMPONENTS:,}",
            "Chapter 17 counts them without a list",
        )
    return [Component(p, frame) for p in sorted(found, key=lambda piece: -piece.dimension)]


def _single_solutions(A: Matrix) -> str:
    """The remedy that is always left. Every A but a multiple of I has such a solution."""
    arithmetic, A = prepare(A)
    is_scalar = arithmetic.is_zero(A - A[0, 0] * arithmetic.eye(A.shape[0]), arithmetic.size(A))
    return f"For single solutions, use solve(A{'' if is_scalar else ', commuting=False'})"


def _of_exact(A: sp.Matrix) -> list[Component]:
    require_square(A.shape, "A")
    fractions = (q for entry in set(A.flat()) for q in entry.atoms(sp.Rational))
    if any(max(abs(q.p), q.q) >= 10**MAX_DIGITS for q in fractions):
        cause = f"A has an entry past the limit of {MAX_DIGITS} digits"
        raise OutOfRangeError(cause, _single_solutions(A))
    structure, reasons = Structure(A), []
    for route in ROUTES:
        try:
            return _listed(*route(structure))
        except Declined as declined:
            reasons += [reason for reason in declined.args if reason not in reasons]
    raise OutOfRangeError("; ".join(reasons), _single_solutions(A))


def _meant(arithmetic: Arithmetic, A: np.ndarray, precision: float) -> sp.Matrix:
    """The fractions that were typed as the decimals of A."""
    if (meant := small_fractions(A, precision)) is None:
        raise Declined("the other methods need exact entries, or short decimals such as 0.25")
    if arithmetic.tolerance.chosen and exact.nullities(meant) != arithmetic.nullities(A):
        raise Declined("the other methods take the entries exactly, which tol forbids")
    return meant


def _of_floats(given: Matrix, tol: float | None) -> list[Component]:
    arithmetic, A = prepare(given, tol)
    try:
        return _listed(*routes.in_floating_point(arithmetic, A))
    except Declined as declined:
        reason = str(declined)
    try:
        return _of_exact(_meant(arithmetic, A, precision_of(given) or EPS))
    except Declined as declined:
        raise OutOfRangeError(f"{reason}; {declined}", _single_solutions(A)) from None
    except TooLargeError:  # its advice is to pass floats
        raise OutOfRangeError(reason, _single_solutions(A)) from None


def jordan_components(J: sp.Matrix, basis: sp.Matrix | None = None) -> list[Component]:
    """The components for a small Jordan matrix J, by case distinctions alone, however long.

    With a `basis` S they are those of SJS⁻¹.
    """
    A = J if basis is None else exact.product(basis, J, exact.inverse(basis))
    frame = Frame(A, multiplicities_of(A))
    return _listed(pieces_by_cases(frame.J), frame)


def components(A: Matrix, *, tol: float | None = None) -> list[Component]:
    """The irreducible components of the solution set over ℂ, largest first. A may be

    - almost any matrix up to rank 6 or 7, exact or in floats;
    - exact or symbolic, and diagonalisable with at most three non-zero eigenvalues; or
    - rational, of rank at most 2 or of order at most 3.

    Other exact matrices are tried up to order 6, with any zeros beside them, for a few seconds.
    Floats that are whole numbers count as exact, unless a `tol` for the rank is given. So do
    decimals such as 0.25, where floats would be refused.

    >>> for component in components(sp.diag(1, 0)):
    ...     print(component.dimension, component.description)
    2 no braid part; nilpotent part of order 2 with AX = 0, rank XA = 1
    2 no braid part; nilpotent part of order 2 with rank AX = 1, XA = 0
    1 braid part (1); nilpotent part of order 1 with AX = XA = 0
    >>> len(components(np.random.default_rng(0).standard_normal((4, 4))))
    53
    """
    shape = A.shape if hasattr(A, "shape") else prepare(A)[1].shape
    try:
        if max(shape, default=0) > MAX_ORDER:
            cause = f"A has shape {shape}, past the limit of order {MAX_ORDER}"
            remedy = "For single solutions use solve, with commuting=False unless A is scalar"
            raise OutOfRangeError(cause, remedy)
        whole = exactly(A, "A") if tol is None or prepare(A)[0].exact else None
        return _of_floats(A, tol) if whole is None else _of_exact(whole)
    except OutOfRangeError as refusal:
        if not is_exact(A) and precision_of(A):
            raise FloatsOutOfRangeError(refusal.cause, refusal.remedy) from None
        raise
