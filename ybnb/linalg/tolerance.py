"""The one rule that decides what counts as zero in floating point."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy.linalg

from .checks import EPS, require_tolerance, warn

#: A result whose estimated relative error is above this comes with a warning.
PROMISED = 1e-8
#: The default tolerance is this many times the rounding errors that are to be expected.
ROUNDING_MARGIN = 10
#: Relative to the Frobenius norm, rounding errors grow far more slowly than the order. Counting it
#: only up to this keeps whatever is dropped below 1e-13·‖A‖.
MAX_COUNTED_ORDER = 40
#: No default tolerance for doubles is larger.
MAX_DEFAULT = ROUNDING_MARGIN * MAX_COUNTED_ORDER * EPS
#: The rank rule doubts a value kept within the first factor above the threshold, or dropped within
#: the second below it. Noise often exceeds its estimate, while data seldom come near it.
CLOSE_ABOVE, CLOSE_BELOW = 100, 2
#: A tolerance is advised only if it cuts a gap of this ratio, and it lies the second factor above
#: the noise, because later steps magnify that.
WIDE, ABOVE_NOISE = 1000, 100
#: Noise large enough to need more leaves no singular value small enough for a warning. So a gap
#: that far up belongs to the matrix, and a tolerance in it would merge distinct eigenvalues.
MAX_ADVISED = 1e-4
EXACTLY = "For the exact answer, pass a SymPy matrix of exact entries"


class Doubt(NamedTuple):
    """Why a result may miss the promise, its relative error then, and one remedy."""

    cause: str
    error: float = 1
    remedy: str = EXACTLY

    def report(self) -> None:
        warn(f"{self.cause}. {self.remedy}", digits_of(self.error))


def rounding_level(n: int) -> float:
    """The rounding errors to be expected in a matrix of order n, relative to its norm."""
    return min(n, MAX_COUNTED_ORDER) * EPS


@dataclass(frozen=True, order=True)
class Tolerance:
    """A singular value counts as zero when it is at most `value`·‖A‖ (Frobenius norm)."""

    value: float
    #: Whether the user gave the value. If so, close calls are settled and go unreported.
    chosen: bool = False
    #: Whether the entries of A are exact, so that no larger tolerance is worth advising.
    noiseless: bool = False

    @classmethod
    def for_order(cls, n: int, precision: float = EPS, tol: float | None = None) -> "Tolerance":
        """The default is 10·max(min(n, 40)·eps, precision of the input)."""
        if tol is not None:
            return cls(require_tolerance(tol), chosen=True)
        return cls(ROUNDING_MARGIN * max(rounding_level(n), precision))

    def as_keyword(self) -> float | None:
        """The `tol` that passes this decision on, once the input has been converted to doubles."""
        return self.value if self.chosen or self.value > MAX_DEFAULT else None

    @property
    def clear(self) -> float:
        """The least value that is clearly kept. Coarse data have too few digits for much margin."""
        return max(CLOSE_ABOVE * min(self.value, MAX_DEFAULT), CLOSE_BELOW * self.value)

    def cut(self, sigma: np.ndarray, size: float) -> tuple[int, float, float]:
        """The rank, and the singular values on either side of the cut, relative to `size`."""
        relative = sigma / size if size else 0 * sigma
        rank = int((relative > self.value).sum())
        return rank, relative[:rank].min(initial=np.inf), relative[rank:].max(initial=0)

    def is_close(self, kept: float, dropped: float) -> bool:
        """Whether the cut between these two singular values is a close call."""
        least = max(self.clear, CLOSE_ABOVE * CLOSE_BELOW * dropped)
        return not self.chosen and (kept < least or dropped > self.value / CLOSE_BELOW)

    def close_call(self, kept: float, dropped: float) -> str:
        """The figures of a close call."""
        return f"is a close call: tol={self.value:.1e} cuts a gap from {dropped:.1g} to {kept:.1g}"

    def advice(self, values: np.ndarray, outcome: str, below: float = 1, clear: float = 0) -> str:
        """The remedy for noise: a tol in the widest gap of `values`, which descend from about 1.

        The gap next to the present cut will not do, since noise has gaps of its own. The remedy is
        exact arithmetic unless that tol is under `below`, and keeps no value under `clear`.
        """
        values = np.maximum(values, rounding_level(len(values)))
        ratios = values[:-1] / values[1:]
        if ratios.max(initial=0) < WIDE:
            return EXACTLY
        rank = int(ratios.argmax()) + 1
        noise, tol = values[rank], ABOVE_NOISE * values[rank]
        if (
            tol > min(below, self.value if self.noiseless else MAX_ADVISED)
            or values[rank - 1] < clear
        ):
            return EXACTLY
        return f"If {noise:.0e}·‖A‖ is noise, pass tol={tol:.0e} {outcome.format(rank=rank)}"


def digits_of(error: float) -> int:
    """How many significant digits a relative error leaves."""
    return math.floor(-math.log10(max(error, EPS))) if error < 1 else 0


def trust(error: float) -> str:
    """The words in which every warning limits the digits."""
    digits = digits_of(error)
    return f"trust about {digits} digit{'s' * (digits > 1)}" if digits else "trust no digit"


def svd(M: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The full SVD; LAPACK's slower driver takes over if the fast one fails to converge."""
    try:
        return scipy.linalg.svd(M)
    except np.linalg.LinAlgError:
        return scipy.linalg.svd(M, lapack_driver="gesvd")
