"""The one rule that decides what counts as zero in floating point."""

from dataclasses import dataclass

import numpy as np
import scipy.linalg

from .checks import EPS, require_tolerance, warn

#: A value kept within this factor above the threshold, or dropped within this factor below it,
#: is a close call.
CLOSE_ABOVE, CLOSE_BELOW = 100, 2


@dataclass(frozen=True, order=True)
class Tolerance:
    """A singular value counts as zero when it is at most `value`·‖A‖ (Frobenius norm)."""

    value: float
    #: Whether the user gave the value. If so, close calls are settled and go unreported.
    chosen: bool = False

    @classmethod
    def for_order(cls, n: int, precision: float = EPS, tol: float | None = None) -> "Tolerance":
        """The default is 10·max(min(n, 40)·eps, precision of the input).

        Rounding errors relative to the Frobenius norm grow far more slowly than n, and the cap
        keeps whatever is dropped below 1e-13·‖A‖.
        """
        if tol is not None:
            return cls(require_tolerance(tol), chosen=True)
        return cls(10 * max(min(n, 40) * EPS, precision))

    def as_keyword(self) -> float | None:
        """The `tol` that passes this decision on, once the input has been converted to doubles."""
        return self.value if self.chosen or self.value > 400 * EPS else None

    def rank(self, sigma: np.ndarray, size: float, doubt: float = 0) -> int:
        """How many of the singular values count. A kept one below `doubt` is a close call too."""
        relative = sigma / size if size else 0 * sigma
        rank = int((relative > self.value).sum())
        kept, dropped = relative[:rank].min(initial=np.inf), relative[rank:].max(initial=0)
        barely_kept = kept < max(CLOSE_ABOVE * self.value, doubt)
        if not self.chosen and (barely_kept or dropped > self.value / CLOSE_BELOW):
            other = 2 * kept if barely_kept else dropped / 2
            warn(
                f"a rank is a close call: relative to ‖A‖ the gap runs from {dropped:.1e} (taken "
                f"as zero) to {min(kept, 1):.1e} (kept), with tol={self.value:.1e}. Pass tol= to "
                f"settle it; tol={other:.1e} decides the other way"
            )
        return rank


def svd(M: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The full SVD; LAPACK's slower driver takes over if the fast one fails to converge."""
    try:
        return np.linalg.svd(M)
    except np.linalg.LinAlgError:
        return scipy.linalg.svd(M, lapack_driver="gesvd")
