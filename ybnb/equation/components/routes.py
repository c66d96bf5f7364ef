"""The ways to the components. Each returns the pieces and their frame, or is `Declined`."""

from collections.abc import Iterable

import numpy as np
import sympy as sp

from ...linalg import Arithmetic
from .block_types import census
from .bordered import bordered
from .by_blocks import pieces_by_blocks, special_relation
from .by_cases import CellClosure, pieces_by_cases
from .component import MAX_FORMULA_ORDER, Frame, Piece
from .eigenbasis import GenericFrame, largest_eigenvalues
from .generic import Eigenvalues, generic_pieces
from .padded import padded, zeros_needed
from .refusals import Declined, OutOfRangeError, StalledError
from .scaling import plain_frames
from .structure import Structure

Answer = tuple[Iterable[Piece], Frame]

MAX_COMPONENTS = 10_000
#: Above this rank, distinct eigenvalues give more components than that.
MAX_GENERIC_RANK = 7
#: Above this order, the case distinctions all but never end within their limit on work.
MAX_CASES_ORDER = 6
HIGH_INDEX = "A has an index above 1"


def _require_few(rank: int, nullity: int) -> None:
    """This refusal is final: no other route gets so far, and exact entries would not help."""
    count, largest = census(rank, nullity)
    if count > MAX_COMPONENTS:
        number = f"{count:,}" if count < 10**15 else f"about {sp.Float(count, 3):.2e}"
        raise OutOfRangeError(
            f"{rank} distinct non-zero eigenvalues and a nullity of {nullity} give as a rule "
            f"{number} components, the largest of dimension {largest:,}, and the limit is "
            f"{MAX_COMPONENTS:,}",
            # With so many eigenvalues, an exact `solve` soon meets a limit of its own.
            "For single solutions in floating point, use solve(A, commuting=False)",
        )


def _require_unlinked(spectrum: Eigenvalues) -> None:
    if cause := spectrum.coincidence(spectrum.rank if spectrum.rank <= MAX_GENERIC_RANK else 1):
        raise Declined(cause)


def _require_promising(A: Structure) -> None:
    """Decline an index above 1, and a large A with many eigenvalues before they are sought."""
    if A.long_zero_blocks:
        raise Declined(HIGH_INDEX)
    if A.rank <= MAX_GENERIC_RANK or A.may_satisfy_a_quartic():
        return
    count = A.count_nonzero_eigenvalues()
    if count is None:
        raise Declined(
            f"A has rank {A.rank}, and more than three non-zero eigenvalues or a Jordan block"
        )
    if count == A.rank:
        _require_few(A.rank, A.nullity)
    if count > 3:
        raise Declined(f"A has {count} distinct non-zero eigenvalues, and some are repeated")


def _generic(frame: GenericFrame) -> Answer:
    nullity = frame.A.shape[0] - frame.spectrum.rank
    _require_unlinked(frame.spectrum)
    _require_few(frame.spectrum.rank, nullity)
    return bordered(generic_pieces(frame.spectrum), nullity), frame


def few_eigenvalues(A: Structure) -> Answer:
    """A is diagonalisable, with at most three non-zero eigenvalues. Chapter 17."""
    _require_promising(A)
    values, frame = list(A.nonzero), A.frame
    if len(values) > 3:
        raise Declined  # `distinct_eigenvalues` knows the cause
    if not A.is_diagonalisable:
        raise Declined("A is not diagonalisable")
    if relation := special_relation(values):
        raise Declined(f"A has eigenvalues with {relation}")
    if 0 < len(values) == A.rank and not A.has_symbols:
        spectrum = Eigenvalues(values)
        if not spectrum.coincidence(A.rank):  # this frame places floats without exact eigenvectors
            frame = GenericFrame(A.A, frame.multiplicities, spectrum, tolerance=A.tolerance)
    return bordered(pieces_by_blocks(values, list(A.nonzero.values())), A.nullity), frame


def distinct_eigenvalues(A: Structure) -> Answer:
    """The non-zero eigenvalues are distinct numbers, and no blocks are linked. Chapter 19."""
    _require_promising(A)
    if len(A.nonzero) <= 3:
        raise Declined  # `few_eigenvalues` has said why
    if A.has_symbols:
        raise Declined("A holds symbols and has more than three non-zero eigenvalues")
    spectrum = Eigenvalues([z for z, a in A.nonzero.items() for _ in range(a)])
    return _generic(GenericFrame(A.A, A.frame.multiplicities, spectrum, tolerance=A.tolerance))


def _cases(A: Structure, order: int) -> tuple[list[CellClosure], Frame]:
    """The case distinctions on the leading part of the Jordan form, and the frame of that form."""
    if order > MAX_CASES_ORDER:
        if not A.long_zero_blocks:
            raise Declined(
                f"such a matrix is tried only up to rank {MAX_CASES_ORDER}, and A has rank {A.rank}"
            )
        raise Declined(
            f"unless its rank is very low, such a matrix is tried only up to order "
            f"{MAX_CASES_ORDER}, and A has order {A.order} and rank {A.rank}"
        )
    # On these they always end within seconds, and FLINT's own Gröbner bases are safe.
    is_tame = order <= 3 or (order == 4 and A.long_zero_blocks > 0)
    cause = (
        "such a matrix is tried only if the ratios of its eigenvalues are rational, or share "
        "one square root"
    )
    for frame in plain_frames(A.frame):
        try:
            return pieces_by_cases(frame.J[:order, :order], limited=not is_tame), frame
        except StalledError:
            cause = "its equations do not break up into ones that ybnb can solve"
        except ValueError as failure:
            cause = str(failure)
    raise Declined(cause)


def case_distinctions(A: Structure) -> Answer:
    """A is similar to a small core, with any number of zeros beside it. Chapters 12 and 16."""
    if not A.long_zero_blocks:
        pieces, frame = _cases(A, A.rank)
        return bordered(pieces, A.nullity), frame
    enough = A.core_order + zeros_needed(A.rank)
    if A.order <= max(enough, MAX_FORMULA_ORDER):  # padded pieces have no formulas
        return _cases(A, A.order)
    pieces, frame = _cases(A, enough)
    return padded(pieces, A.core_order, A.order - A.core_order), frame


def in_floating_point(arithmetic: Arithmetic, A: np.ndarray) -> Answer:
    """As `distinct_eigenvalues`, for any number of them, and with the errors of rounding."""
    if len(nullities := arithmetic.nullities(A)) > 1:
        raise Declined(HIGH_INDEX)
    tolerance = arithmetic.tolerance
    values, _, errors = largest_eigenvalues(A, len(A) - sum(nullities), tolerance.value)
    spectrum = Eigenvalues(list(map(sp.sympify, values.tolist())), errors)
    return _generic(GenericFrame(A.copy(), {}, spectrum, tolerance=tolerance))
