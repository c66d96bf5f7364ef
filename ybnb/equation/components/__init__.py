"""Not in the paper: the irreducible components of the whole solution set."""

import itertools
from collections.abc import Iterable

import numpy as np
import sympy as sp

from ...linalg import Matrix, prepare
from ...linalg.checks import require_square
from .block_types import census
from .bordered import bordered
from .by_blocks import pieces_by_blocks, special_relation
from .by_cases import pieces_by_cases
from .component import Component, Frame, Piece, exact, exactly
from .decomposition import Decomposition, decompose
from .eigenbasis import GenericFrame, largest_eigenvalues
from .generic import Eigenvalues, generic_pieces
from .padded import Padded

__all__ = ["Component", "Decomposition", "components", "decompose", "jordan_components"]

MAX_COMPONENTS, MAX_ORDER, MAX_DIGITS = 10_000, 300, 100
#: Above this rank, a generic matrix is past the limit on components.
MAX_GENERIC_RANK = 7
INSTEAD = "Use families or solve for single solutions"
EXACTLY = "If its entries are fractions, write them as in sympy.Matrix([[1, 2], [2, 4]]) / 3"
BY_VALUES = "Give them rational values"


def _refusal(cause: str, remedy: str = INSTEAD) -> ValueError:
    return ValueError(f"{cause}. {remedy}")


def _require_few(rank: int, nullity: int) -> None:
    count, largest = census(rank, nullity)
    if count > MAX_COMPONENTS:
        number = f"{count:,}" if count < 10**15 else f"about {sp.Float(count, 3):.2e}"
        raise _refusal(
            f"a generic matrix of rank {rank} and nullity {nullity} has {number} components, the "
            f"largest of dimension {largest:,}, and the limit is {MAX_COMPONENTS:,}"
        )


def _satisfies_a_quartic(A: sp.Matrix) -> bool:
    """One vector shows up most of the matrices that do not, long before the spectrum is known."""
    powers = [exact.random(A.rows, 1, np.random.default_rng(0))]
    for _ in range(4):
        powers.append(exact.product(A, powers[-1]))
    return exact.rank(sp.Matrix.hstack(*powers)) <= 4


def _diagonalisable(A: sp.Matrix, values: list[sp.Expr]) -> bool:
    """Whether ∏(A − λI) = 0. Its coefficients lie in A's own field, where products are quick."""
    x = sp.Dummy()
    product = sp.prod(x - z for z in values).expand()
    value = sp.eye(A.rows)
    for k in reversed(range(len(values))):
        value = exact.product(value, A) + exact.number(product.coeff(x, k), "c") * sp.eye(A.rows)
        value = exact.tidy(value)
    return exact.is_zero(value)


def _multiplicities(A: sp.Matrix) -> dict[sp.Expr, int]:
    """The eigenvalue 0 comes last. The case distinctions are quickest with simple ones first."""
    spectrum = exact.spectrum(A)
    pairs = zip(spectrum.eigenvalues, spectrum.multiplicities, strict=True)
    return dict(sorted(pairs, key=lambda pair: (pair[0] == 0, pair[1])))


def _listed(pieces: Iterable[Piece], frame: Frame) -> list[Component]:
    found = list(itertools.islice(pieces, MAX_COMPONENTS + 1))
    if len(found) > MAX_COMPONENTS:
        raise _refusal(
            f"A has more components than the limit of {MAX_COMPONENTS:,}",
            "Chapter 17 counts them without a list",
        )
    return [Component(p, frame) for p in sorted(found, key=lambda piece: -piece.dimension)]


def jordan_components(J: sp.Matrix, basis: sp.Matrix | None = None) -> list[Component]:
    """The components for a small Jordan matrix J, by case distinctions alone.

    With a `basis` S they are those of SJS⁻¹.
    """
    A = J if basis is None else exact.product(basis, J, exact.inverse(basis))
    frame = Frame(A, _multiplicities(A))
    return _listed(pieces_by_cases(frame.J), frame)


def _require_generic(spectrum: Eigenvalues) -> None:
    if cause := spectrum.coincidence(spectrum.rank if spectrum.rank <= MAX_GENERIC_RANK else 1):
        raise _refusal(f"A is not generic: {cause}")


def _generic(frame: GenericFrame) -> list[Component]:
    n, rank = frame.A.shape[0], frame.spectrum.rank
    _require_few(rank, n - rank)
    return _listed(bordered(generic_pieces(frame.spectrum), n - rank), frame)


def _of_floats(A: Matrix, tol: float | None) -> list[Component]:
    arithmetic, A = prepare(A, tol)
    try:
        if len(nullities := arithmetic.nullities(A)) > 1:
            raise _refusal("A holds floats and has an index above 1")
        tolerance = arithmetic.tolerance
        values, _, errors = largest_eigenvalues(A, len(A) - sum(nullities), tolerance.value)
        spectrum = Eigenvalues(list(map(sp.sympify, values.tolist())), errors)
        _require_generic(spectrum)
    except ValueError as error:
        remedy = EXACTLY if _exact_would_do(A) else INSTEAD
        raise ValueError(str(error).replace(INSTEAD, remedy)) from None
    return _generic(GenericFrame(A.copy(), {}, spectrum, tolerance))


def _exact_would_do(A: np.ndarray) -> bool:
    """Try the advice before giving it. Over a hundred different entries would take too long."""
    if len(entries := np.unique(A).tolist()) > 100:
        return False
    parts = {
        z: [sp.Rational(x).limit_denominator(10**12) for x in (z.real, z.imag)] for z in entries
    }
    try:
        return bool(
            _of_exact(sp.Matrix(*A.shape, [parts[z][0] + sp.I * parts[z][1] for z in A.flat]))
        )
    except ValueError:
        return False


def _of_exact(A: sp.Matrix) -> list[Component]:
    require_square(A.shape, "A")
    entries = set(A.flat())
    if any(max(abs(q.p), q.q) >= 10**MAX_DIGITS for x in entries for q in x.atoms(sp.Rational)):
        raise _refusal(f"A has an entry past the limit of {MAX_DIGITS} digits")
    n, rank, symbols = A.rows, exact.rank(A), any(x.free_symbols for x in entries)
    algebraic = not symbols and all(x.is_algebraic is not False for x in entries)
    if long_zero_blocks := rank - exact.rank(exact.product(A, A)):
        if n > 4 and rank > 2:
            raise _refusal(f"A has order {n} and an index above 1")
        if not algebraic:
            raise _refusal("A holds symbols and has an index above 1", BY_VALUES)
        frame, core = Frame(A, _multiplicities(A)), rank + long_zero_blocks
        if n <= (enough := max(core + rank, 4)):
            return _listed(pieces_by_cases(frame.J), frame)
        small = pieces_by_cases(frame.J[:enough, :enough])
        return _listed((Padded(piece, core, n - core) for piece in small), frame)
    if rank > MAX_GENERIC_RANK and (symbols or n > 20) and not _satisfies_a_quartic(A):
        _require_few(rank, n - rank)  # the spectrum would name a better cause, but slowly
    multiplicity = _multiplicities(A)
    frame, values = Frame(A, multiplicity), [z for z in multiplicity if z != 0]
    if len(values) > 3 and symbols:
        raise _refusal("A holds symbols and has four or more non-zero eigenvalues", BY_VALUES)
    if not symbols and (len(values) > 3 or len(values) == rank):
        spectrum = Eigenvalues([z for z in values for _ in range(multiplicity[z])])
        if len(values) > 3:
            _require_generic(spectrum)
            return _generic(GenericFrame(A, multiplicity, spectrum))
        if not spectrum.coincidence(rank):  # then floats can be placed too
            frame = GenericFrame(A, multiplicity, spectrum)
    relation = special_relation(values)
    if not relation and _diagonalisable(A, list(multiplicity)):
        cores: Iterable[Piece] = pieces_by_blocks(values, [multiplicity[z] for z in values])
    elif rank <= 3 and algebraic:
        cores = pieces_by_cases(frame.J[:rank, :rank])
    else:
        flaw = f"has eigenvalues with {relation}" if relation else "is not diagonalisable"
        if rank <= 3:
            raise _refusal(f"A holds symbols and {flaw}", BY_VALUES)
        raise _refusal(f"A has rank {rank} and {flaw}")
    return _listed(bordered(cores, n - rank), frame)


def components(A: Matrix, *, tol: float | None = None) -> list[Component]:
    """The irreducible components of the solution set over ℂ, largest first. A may be

    - exact or in floats, of index at most 1, with up to 7 distinct, generic non-zero eigenvalues;
    - exact or symbolic, and diagonalisable with at most three distinct non-zero eigenvalues in no
      special relation;
    - rational, of order at most 3, or of index at most 1 and rank at most 3; or
    - singular of order 4, with rational eigenvalues.

    Floats that are whole numbers count as exact, unless a `tol` for the rank is given.

    >>> for component in components(sp.diag(1, 0)):
    ...     print(component.dimension, component.description)
    2 no braid part; nilpotent part of order 2 with AX = 0, rank XA = 1
    2 no braid part; nilpotent part of order 2 with rank AX = 1, XA = 0
    1 braid part (1); nilpotent part of order 1 with AX = XA = 0
    >>> len(components(np.random.default_rng(0).standard_normal((4, 4))))
    53
    """
    shape = A.shape if hasattr(A, "shape") else prepare(A)[1].shape
    if max(shape, default=0) > MAX_ORDER:
        raise _refusal(f"A has shape {shape}, past the limit of order {MAX_ORDER}")
    whole = exactly(A, "A") if tol is None or prepare(A)[0].exact else None
    return _of_floats(A, tol) if whole is None else _of_exact(whole)
