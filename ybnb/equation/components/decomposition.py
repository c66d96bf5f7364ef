"""Not in the paper: every solution splits into a braid part and a nilpotent part."""

import warnings
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...linalg import AccuracyWarning, Arithmetic, Matrix, prepare
from ...linalg.checks import EPS, is_exact, warn
from ...linalg.encoding import printable
from ...linalg.tolerance import PROMISED, digits_of
from ..measures import error_estimate, residual
from .braid_parts import BraidBlock, braid_blocks, doubled, order_of
from .words import nilpotent_words

#: X is computed, so by default a product counts as zero up to the first multiple of its factors'
#: norms. It is a close call if the second would give another answer.
ZERO, DOUBTFUL = 1e-11, 1e-7
#: The display lists the blocks of a braid part up to this order. Exactly, they need the whole
#: spectrum of A, and then it is the order of A that counts.
SHOWN_ORDER = 12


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

    @cached_property
    def blocks(self) -> tuple[BraidBlock, ...]:
        """The parts of the braid part: one for each non-zero eigenvalue of (AX)³."""
        return braid_blocks(self._A, self.braid, self.projector)

    def __repr__(self) -> str:
        return printable(self._text())

    def _text(self) -> str:
        order = self.braid.rows if is_exact(self.braid) else order_of(self.projector)
        if self._A is None or order > SHOWN_ORDER:
            return self.description
        try:
            return "\n  ".join([self.description, *map(repr, self.blocks)])
        except ValueError as refusal:  # exact eigenvalues cannot always be written down
            return f"{self.description}\n  no blocks: {refusal}"


def _words(arithmetic: Arithmetic, A: Matrix, X: Matrix, P: Matrix) -> str:
    product, size, n = arithmetic.product, arithmetic.size, A.shape[0]
    order = order_of(P)
    A2, X2 = (product(M, arithmetic.eye(n) - P) for M in (A, X))
    p = max(size(P), 1)
    # A product is zero if errors in its factors, of the size of those in A and X, explain it.
    noise = p * (size(A) * size(X2) + size(X) * size(A2))
    left, right = (arithmetic.rank(product(*M), noise) for M in ((A2, X2), (X2, A2)))
    sides_vanish = not arithmetic.rank(product(A2, X2, A2), 2 * noise * size(A2))
    braid = f"braid part of order {order}" if order else "no braid part"
    if order:
        differ = arithmetic.rank(product(X - A, P), p * (size(A) + size(X)))
        braid += " with AX ≠ XA" if differ else " with X = A"
    most = max(n - order - 1, 0)  # a nilpotent matrix is singular, whatever rounding says
    return f"{braid}; {nilpotent_words(n - order, min(left, most), min(right, most), sides_vanish)}"


def _projector(A: np.ndarray, X: np.ndarray, tol: float | None) -> tuple[np.ndarray, float]:
    """P from ZZᴰ = P ⊕ P, and how far the determinants of A and X differ on its range.

    They are equal on a true braid part, where X is similar to A. So noise that was taken for data
    gives itself away.
    """
    n, (arithmetic, Z) = len(A), prepare(doubled(A, X), tol)
    with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
        nullity = sum(arithmetic.nullities(Z))
        whole = nullity in (0, 2 * n)
        P = np.eye(n) * (not nullity) if whole else Z[:n] @ arithmetic.drazin(Z)[:, :n]
    (s, a), (t, x) = (np.linalg.slogdet(M @ P + (np.eye(n) - P)) for M in (A, X))
    return P, abs(s - t) + abs(a - x) if s and t and nullity % 2 == 0 else np.inf


def _floating_split(
    arithmetic: Arithmetic, A: Matrix, X: Matrix, miss: float
) -> tuple[Matrix, str]:
    """The projector and the words, with warnings, for an X whose residual is `miss`."""
    norm, unit, tolerance = arithmetic.norm, arithmetic.unit(A), arithmetic.tolerance
    zero = tolerance.value if tolerance.chosen else max(tolerance.value, ZERO, 10 * miss)
    A, X = A / unit, X / unit
    ladder = [zero] if tolerance.chosen else [tolerance.as_keyword(), zero, 100 * zero]
    for tol in ladder:
        P, mismatch = _projector(A, X, tol)
        if mismatch < 0.1:
            break
    coarse, Q = prepare(A, zero)[0], np.eye(len(A)) - P
    words, order = _words(coarse, A, X, P), order_of(P)
    if not tolerance.chosen:
        others = (10 * max(tolerance.value, miss), max(10 * zero, DOUBTFUL))
        seen = order + prepare(A, max(tol or 0, tolerance.value))[0].rank(A @ Q, norm(A) * norm(Q))
        if (X @ Q).any() and seen < arithmetic.rank(A):
            warn(
                "the order of the braid part is a close call: A has a singular value too small to "
                "count beside the errors in X. Pass exact matrices"
            )
        elif any(_words(prepare(A, other)[0], A, X, P) != words for other in others):
            warn(
                f"the kind of this solution is a close call: it changes between "
                f"tol={others[0]:.0e} and tol={others[1]:.0e}. Pass tol= to settle it"
            )
    error = max(norm(M @ P - P @ M) / (norm(M) * norm(P) or 1) for M in (A, X))
    # A small residual can hide a large error where A is small, so undo A on the braid part.
    R, rounding = A @ X @ A - X @ A @ X, (abs(A) + abs(X)) @ abs(A) @ (abs(A) + abs(X))
    R, inverse = P @ (R * (abs(R) > zero * rounding)) @ P, np.linalg.pinv(A @ P + Q, rtol=1e-300)
    hidden = norm(inverse @ R @ inverse) / (norm(X @ P) or 1) if mismatch < 0.1 else 1
    if (error := max(error, hidden, norm(P) * max(EPS, miss))) > PROMISED:
        warn(
            f"X is only split, or only solves the equation on its braid part, to about {error:.0e}:"
            " pass exact matrices",
            digits_of(error),
        )
    return P, words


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
    arithmetic, checked, solution = prepare(A, tol, X=X)
    error = residual(checked, solution)
    limit = 0 if arithmetic.exact else max(PROMISED, arithmetic.tolerance.value)
    # Large entries of X where A is zero shrink the residual, but not the estimate (9.1).
    estimate = error_estimate(checked, solution) if 0 < error <= limit else 0
    if max(error, estimate) > limit:
        what = (
            f"estimate (9.1) is {estimate:.2g}" if estimate else f"residual is {float(error):.2g}"
        )
        raise ValueError(
            f"X is not a solution: its {what}. If it is meant to be near one, pass refine(A, X)"
        )
    if arithmetic.exact:
        AX = arithmetic.product(checked, solution)
        P = arithmetic.product(AX, arithmetic.drazin(AX))
        words = _words(arithmetic, checked, solution, P)
    else:
        P, words = _floating_split(arithmetic, checked, solution, error)
    braid = arithmetic.product(solution, P)
    return Decomposition(P, braid, arithmetic.tidy(solution - braid), words, checked.copy())
