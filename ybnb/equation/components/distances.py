"""The distances that `membership_by_distance` and the pieces measure. Nothing here judges.

Every distance here is an error in X, in the Frobenius norm and to first order. It is the least
error that would explain what is seen, so the true distance is no smaller.
"""

from functools import cached_property

import flint
import numpy as np
import scipy.linalg

from ...linalg.checks import EPS


def lengths(M: np.ndarray, axis: int) -> np.ndarray:
    """The norms of the columns or rows, even where their squares would overflow."""
    return np.hypot.reduce(abs(M), axis=axis)


def error_for(misfit: float, sensitivity: float) -> float:
    """The error in X that explains a misfit which grows by `sensitivity` for each unit of it."""
    if not misfit:
        return 0.0
    return float(misfit / sensitivity) if sensitivity else np.inf


def distance_to_solving(A: np.ndarray, X: np.ndarray) -> float:
    """The error in X that it takes to explain AXA − XAX, for matrices of moderate size.

    An error E changes it by AEA − E(AX) − (XA)E. Between the singular vectors of XA and AX, a huge
    part of X magnifies E in its own rows and columns only, and so excuses no misfit in the others.
    """
    P, Q = scipy.linalg.svd(X @ A)[0].conj().T, scipy.linalg.svd(A @ X)[2].conj().T
    PA, AQ, PX, XQ = P @ A, A @ Q, P @ X, X @ Q
    rounding = 4 * len(A) * EPS * np.linalg.norm(A)
    rounding *= np.outer(lengths(PX, 1) + lengths(PA, 1), lengths(XQ, 0) + lengths(AQ, 0))
    misfit = np.maximum(abs(PA @ X @ AQ - PX @ A @ XQ) - rounding, 0)
    sensitivity = np.outer(lengths(PA, 1), lengths(AQ, 0))
    sensitivity += np.add.outer(lengths(PX @ A, 1), lengths(A @ XQ, 0))
    # Where all of that vanishes, the term EAE is left.
    second_order = np.sqrt(misfit * np.linalg.norm(A))
    return float((misfit / np.maximum(sensitivity + second_order, np.finfo(float).tiny)).max())


def orthonormal(columns: np.ndarray) -> np.ndarray:
    return np.linalg.qr(columns)[0]


class Rounded:
    """The matrix `rows`·X·`columns`, such as S⁻¹XS. The factors say what an error in X does."""

    def __init__(self, rows: np.ndarray, X: np.ndarray, columns: np.ndarray) -> None:
        self.rows, self.X, self.columns = rows, X, columns
        self._parts: dict[tuple[int, ...], Rounded] = {}

    def __getitem__(self, where: tuple[slice, slice]) -> "Rounded":
        """A block. It is remembered, since every piece asks for the same few."""
        rows, columns = where
        key = (*rows.indices(len(self.rows)), *columns.indices(self.columns.shape[1]))
        if key not in self._parts:
            self._parts[key] = Rounded(self.rows[rows], self.X, self.columns[:, columns])
        return self._parts[key]

    def transposed(self) -> "Rounded":
        return Rounded(self.columns.T, self.X.T, self.rows.T)

    @cached_property
    def value(self) -> np.ndarray:
        return self.rows @ self.X @ self.columns

    def balls(self, error: flint.arb) -> list[flint.acb]:
        """The entries, each with what this error in X can do to it. Balls do not overflow."""
        heights, widths = lengths(self.rows, 1), lengths(self.columns, 0)
        scaled = (self.rows / heights[:, None]) @ self.X @ (self.columns / widths)
        spread = flint.acb(flint.arb(0, error))
        return [
            (flint.acb(complex(z)) + spread) * heights[i].item() * widths[j].item()
            for (i, j), z in np.ndenumerate(scaled)
        ]

    @cached_property
    def _singular_values(self) -> np.ndarray:
        """In orthonormal bases, where an error in X moves none of them by more than its norm."""
        return scipy.linalg.svdvals(orthonormal(self.rows.T).T @ self.X @ orthonormal(self.columns))

    def distance_to_rank(self, rank: int) -> float:
        """The error in X that it takes to bring the rank down to this."""
        return float(self._singular_values[rank:].max(initial=0))
