"""Not in the paper: every solution splits into a braid part and a nilpotent part."""

import warnings
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import fmpq, fmpq_mat

from ...linalg import AccuracyWarning, Arithmetic, Matrix, prepare
from ...linalg.checks import EPS, is_exact, warn
from ...linalg.encoding import printable
from ...linalg.floating.norms import frobenius
from ...linalg.tolerance import PROMISED, digits_of
from ..measures import error_estimate, residual
from .braid_parts import GROWTH, BraidBlock, accuracy_for, braid_blocks, doubled, order_of
from .words import nilpotent_words

#: X is computed, so by default a product counts as zero up to the first multiple of its factors'
#: norms. It is a close call if the second would give another answer.
ZERO, DOUBTFUL = 1e-11, 1e-7
#: On a true braid part det X = det A. If they differ by this fraction, noise was taken for data.
MISMATCH = 0.1
#: The last tolerance that is tried for the projector is this multiple of the one for products.
#: In a skewed basis, the errors in X can lie that far above its residual.
LAST_RESORT = 100
#: A display lists the blocks only where that is quick: at most so many eigenvalues, in a matrix of
#: at most this order. Exact work is slow unless all entries and most eigenvalues are rational.
SHOWN_EIGENVALUES, SHOWN_ORDER, SHOWN_IRRATIONAL = 12, 100, 4


@dataclass(frozen=True, eq=False, repr=False)
class Decomposition:
    """X = `braid` + `nilpotent`, where `braid` is X times the `projector` onto the braid part.

    The projector commutes with A and X. Both are invertible on its range, and AX is nilpotent on
    its null space. `description` says in words what the two parts are like.
    """

    projector: Matrix
    braid: Matrix
    nilpotent: Matrix
    description: str
    _A: Matrix = None
    _accuracy: float = PROMISED

    @cached_property
    def blocks(self) -> tuple[BraidBlock, ...]:
        """The parts of the braid part: one for each non-zero eigenvalue of (AX)³."""
        return braid_blocks(self._A, self.braid, self.projector, self._accuracy)

    def _blocks_are_quick(self) -> bool:
        A = self._A
        if A is None:  # pickled before decompositions had blocks
            return False
        if not is_exact(A):
            return len(A) <= SHOWN_ORDER and order_of(self.projector) <= SHOWN_EIGENVALUES
        if A.rows > SHOWN_EIGENVALUES or not all(x.is_Rational for x in (*A, *self.braid)):
            return False
        polynomial = fmpq_mat(*A.shape, [fmpq(x.p, x.q) for x in A]).charpoly()
        return A.rows - sum(count for _, count in polynomial.roots()) <= SHOWN_IRRATIONAL

    def __repr__(self) -> str:
        try:
            lines = list(map(repr, self.blocks)) if self._blocks_are_quick() else []
        except ValueError as refusal:
            lines = [f"no blocks: {refusal}"]
        return printable("\n  ".join([self.description, *lines]))


def _words(arithmetic: Arithmetic, A: Matrix, X: Matrix, P: Matrix) -> str:
    """The description, with the ranks that this arithmetic sees."""
    product, size, rank = arithmetic.product, arithmetic.size, arithmetic.rank
    n, order = A.shape[0], order_of(P)
    magnification = max(size(P), 1)
    if not order:
        braid = "no braid part"
    elif rank(product(X - A, P), magnification * (size(A) + size(X))):
        braid = f"braid part of order {order} with AX ≠ XA"
    else:
        braid = f"braid part of order {order} with X = A"

    A2, X2 = (product(M, arithmetic.eye(n) - P) for M in (A, X))
    # A product is zero if errors in its factors, of the size of those in A and X, explain it.
    noise = magnification * (size(A) * size(X2) + size(X) * size(A2))
    most = max(n - order - 1, 0)  # a nilpotent matrix is singular, whatever rounding says
    left = min(rank(product(A2, X2), noise), most)
    right = min(rank(product(X2, A2), noise), most)
    sides_vanish = not rank(product(A2, X2, A2), 2 * noise * size(A2))
    return f"{braid}; {nilpotent_words(n - order, left, right, sides_vanish)}"


def _projector(A: np.ndarray, X: np.ndarray, tol: float | None) -> tuple[np.ndarray, bool]:
    """P from ZZᴰ = P ⊕ P, and whether A and X have the same determinant on its range.

    They do on a true braid part, where X is similar to A. So noise that was taken for data gives
    itself away.
    """
    n, (arithmetic, Z) = len(A), prepare(doubled(A, X), tol)
    with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
        nullity = sum(arithmetic.nullities(Z))
        if nullity == 0:
            P = np.eye(n)
        elif nullity == 2 * n:
            P = np.zeros((n, n))
        else:
            P = Z[:n] @ arithmetic.drazin(Z)[:, :n]
    with np.errstate(all="ignore"):  # on ARM, a complex determinant raises flags, even that of I
        of_A, of_X = (np.linalg.slogdet(M @ P + (np.eye(n) - P)) for M in (A, X))
    if not of_A.sign or not of_X.sign:
        return P, False
    return P, abs(of_A.sign - of_X.sign) + abs(of_A.logabsdet - of_X.logabsdet) < MISMATCH


def _hides_part_of_A(arithmetic: Arithmetic, A: Matrix, X: Matrix, P: Matrix, tol: float) -> bool:
    """Whether X acts on a part of A that the rank rule counts, but that P's `tol` took for zero."""
    Q, coarse = np.eye(len(A)) - P, prepare(A, tol)[0]
    seen = order_of(P) + coarse.rank(A @ Q, frobenius(A) * frobenius(Q))
    return (X @ Q).any() and seen < arithmetic.rank(A)


def _warn_if_the_words_change(A: Matrix, X: Matrix, P: Matrix, words: str, *tols: float) -> None:
    if any(_words(prepare(A, tol)[0], A, X, P) != words for tol in tols):
        warn(
            f"the kind of this solution is a close call: it changes between "
            f"tol={min(tols):.0e} and tol={max(tols):.0e}. Pass tol= to settle it"
        )


def _error_of_the_split(A: Matrix, X: Matrix, P: Matrix, zero: float) -> float:
    """How far P is from commuting with A and X, or the braid part from solving the equation."""
    errors = [frobenius(M @ P - P @ M) / (frobenius(M) * frobenius(P) or 1) for M in (A, X)]
    R = A @ X @ A - X @ A @ X
    rounding = zero * (abs(A) + abs(X)) @ abs(A) @ (abs(A) + abs(X))
    R = P @ np.where(abs(R) > rounding, R, 0) @ P
    # A small residual can hide a large error where A is small, so undo A on the braid part. No
    # singular value is cut off, as the smallest matter most.
    inverse = np.linalg.pinv(A @ P + (np.eye(len(A)) - P), rtol=1e-300)
    return max(*errors, frobenius(inverse @ R @ inverse) / (frobenius(X @ P) or 1))


def _floating_split(
    arithmetic: Arithmetic, A: Matrix, X: Matrix, miss: float, accuracy: float
) -> tuple[Matrix, str]:
    """The projector and the words, for an X whose residual is `miss`.

    Close calls are reported, and so are errors beyond the `accuracy`.
    """
    unit, tolerance = arithmetic.unit(A), arithmetic.tolerance
    A, X = A / unit, X / unit
    if tolerance.chosen:
        zero = tolerance.value
        ladder: list[float | None] = [zero]
    else:
        zero = max(tolerance.value, ZERO, GROWTH * miss)
        ladder = [tolerance.as_keyword(), zero, LAST_RESORT * zero]
    for tol in ladder:
        P, consistent = _projector(A, X, tol)
        if consistent:
            break
    words = _words(prepare(A, zero)[0], A, X, P)

    if not tolerance.chosen:
        if _hides_part_of_A(arithmetic, A, X, P, max(tol or 0, tolerance.value)):
            warn(
                "the order of the braid part is a close call: A has a singular value too small to "
                "count beside the errors in X. Pass exact matrices"
            )
        else:
            finer, coarser = GROWTH * max(tolerance.value, miss), max(GROWTH * zero, DOUBTFUL)
            _warn_if_the_words_change(A, X, P, words, finer, coarser)

    error = max(
        _error_of_the_split(A, X, P, zero),
        frobenius(P) * max(EPS, miss),  # a large projector magnifies the errors in X
        0 if consistent else 1,
    )
    if error > accuracy:
        warn(
            f"X is only split, or only solves the equation on its braid part, to about {error:.0e}:"
            " pass exact matrices",
            digits_of(error),
        )
    return P, words


def _require_solution(arithmetic: Arithmetic, A: Matrix, X: Matrix, miss: float) -> None:
    limit = 0 if arithmetic.exact else max(PROMISED, arithmetic.tolerance.value)
    if miss > limit:
        evidence = f"residual is {float(miss):.2g}"
    # Large entries of X where A is zero shrink the residual, but not the estimate (9.1).
    elif miss > 0 and (estimate := error_estimate(A, X)) > limit:
        evidence = f"estimate (9.1) is {estimate:.2g}"
    else:
        return
    raise ValueError(
        f"X is not a solution: its {evidence}. If it is meant to be near one, pass refine(A, X)"
    )


def decompose(A: Matrix, X: Matrix, *, tol: float | None = None) -> Decomposition:
    """Take a solution apart. An X that is no solution is refused, and a close call is reported.

    >>> from sympy import Matrix, diag
    >>> parts = decompose(diag(1, 2, 0), Matrix([[1, 0, 0], [0, 0, 5], [0, 0, 7]]))
    >>> parts
    braid part of order 1 with X = A; nilpotent part of order 2 with rank AX = 1, XA = 0
      block on (1), where (AX)³ is 1
    >>> parts.projector.diagonal()
    Matrix([[1, 0, 0]])
    """
    arithmetic, A, X = prepare(A, tol, X=X)
    miss, accuracy = residual(A, X), PROMISED
    _require_solution(arithmetic, A, X, miss)
    if arithmetic.exact:
        AX = arithmetic.product(A, X)
        P = arithmetic.product(AX, arithmetic.drazin(AX))
        words = _words(arithmetic, A, X, P)
    else:
        if not arithmetic.tolerance.chosen:
            accuracy = accuracy_for(arithmetic.tolerance)
        P, words = _floating_split(arithmetic, A, X, miss, accuracy)
    braid = arithmetic.product(X, P)
    return Decomposition(P, braid, arithmetic.tidy(X - braid), words, A.copy(), accuracy)
