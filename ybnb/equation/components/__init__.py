"""Not in the paper: the irreducible components of the whole solution set."""

import itertools
from collections.abc import Iterable

import sympy as sp

from ...linalg import Arithmetic, Matrix, prepare
from ...linalg.checks import is_exact, precision_of, require_square
from ...linalg.entries import Entries
from ...linalg.exact.limits import TooLargeError
from ...linalg.tolerance import Doubt, Tolerance
from . import routes
from .by_cases import pieces_by_cases
from .component import Component, Frame, Piece, exact
from .decomposition import Decomposition, decompose
from .former_names import keep_former_names
from .refusals import Declined, FloatsOutOfRangeError, OutOfRangeError
from .routes import MAX_COMPONENTS
from .structure import Structure, multiplicities_of

__all__ = ["Component", "Decomposition", "components", "decompose", "jordan_components"]

MAX_ORDER, MAX_DIGITS = 300, 100
#: The tolerance of entries that were never rounded.
EXACT = Tolerance(0)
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


def _of_exact(A: sp.Matrix, tolerance: Tolerance = EXACT) -> list[Component]:
    require_square(A.shape, "A")
    fractions = (q for entry in set(A.flat()) for q in entry.atoms(sp.Rational))
    if any(max(abs(q.p), q.q) >= 10**MAX_DIGITS for q in fractions):
        cause = f"A has an entry past the limit of {MAX_DIGITS} digits"
        raise OutOfRangeError(cause, _single_solutions(A))
    structure, reasons = Structure(A, tolerance), []
    for route in ROUTES:
        try:
            return _listed(*route(structure))
        except Declined as declined:
            reasons += [reason for reason in declined.args if reason not in reasons]
    raise OutOfRangeError("; ".join(reasons), _single_solutions(A))


def _of_fractions(entries: Entries, arithmetic: Arithmetic) -> list[Component]:
    """The components for the short fractions that floats stand for, where `rank` allows that."""
    if (meant := entries.fractions()) is None:
        raise Declined("only exact entries can show that for certain")
    chosen = arithmetic.tolerance.chosen
    has_other_ranks = exact.nullities(meant.matrix) != arithmetic.nullities(entries.values)
    if has_other_ranks and chosen:
        raise Declined("only exact entries can show that for certain, and tol changes their rank")
    if has_other_ranks and meant.drops_noise:
        raise Declined("the rank or the index rests on entries as small as rounding noise")
    is_rounded = entries.unrounded is None
    tolerance = Tolerance.for_order(meant.matrix.rows, entries.precision)
    found = _of_exact(meant.matrix, tolerance if is_rounded else EXACT)
    if has_other_ranks:
        Doubt("A was read as fractions, whose rank or index floating point cannot confirm").report()
    elif meant.drops_noise and not chosen:
        Doubt("entries of A as small as rounding noise were taken as 0").report()
    return found


def _of_floats(entries: Entries, tol: float | None) -> list[Component]:
    arithmetic, A = prepare(entries.given, tol)
    try:
        return _listed(*routes.in_floating_point(arithmetic, A))
    except Declined as declined:
        reason = str(declined)
    try:
        return _of_fractions(entries, arithmetic)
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
    - exact or symbolic, and diagonalisable with at most three non-zero eigenvalues;
    - exact or symbolic, of order 2, if its eigenvalues have an exact form; or
    - any exact multiple of a rational matrix of rank at most 2 or of order at most 3.

    Other exact matrices are tried up to order 6, with any zeros beside them, for a few seconds.
    Floats that are whole numbers count as exact, up to 4.5e15 in double precision, unless a `tol`
    for the rank is given. So do short numbers such as 0.25 or 1e17, where floats would be refused.

    >>> for component in components(sp.diag(1, 0)):
    ...     print(component.dimension, component.description)
    2 no braid part; nilpotent part of order 2 with AX = 0, rank XA = 1
    2 no braid part; nilpotent part of order 2 with rank AX = 1, XA = 0
    1 braid part (1); nilpotent part of order 1 with AX = XA = 0
    >>> import numpy as np
    >>> len(components(np.random.default_rng(0).standard_normal((4, 4))))
    53
    """
    shape = A.shape if hasattr(A, "shape") else prepare(A)[1].shape
    try:
        if max(shape, default=0) > MAX_ORDER:
            cause = f"A has shape {shape}, past the limit of order {MAX_ORDER}"
            remedy = "For single solutions use solve, with commuting=False unless A is scalar"
            raise OutOfRangeError(cause, remedy)
        entries = Entries(A)
        whole = entries.exact() if tol is None or is_exact(A) else None
        return _of_floats(entries, tol) if whole is None else _of_exact(whole)
    except OutOfRangeError as refusal:
        if not is_exact(A) and precision_of(A):
            raise FloatsOutOfRangeError(refusal.cause, refusal.remedy) from None
        raise
