"""A diagonal change of basis that evens out a badly scaled matrix, and the way back."""

from dataclasses import dataclass

import numpy as np
import scipy.linalg

from ..arithmetic import Subspace
from .entrywise import rescale, similarity
from .factors import span
from .norms import TINY, frobenius, times

#: Balancing is used only where it shrinks the norm by this factor, since the way back costs digits.
WORTHWHILE = 100
#: The scales span fewer powers of two than this, so that the way back cannot overflow.
MAX_SPAN = 500


@dataclass(frozen=True, eq=False)
class Balancing:
    """B = D⁻¹AD with D = diag(2^exponents). Results for B come back with their errors magnified."""

    B: np.ndarray
    exponents: np.ndarray

    @classmethod
    def of(cls, A: np.ndarray) -> "Balancing | None":
        """LAPACK's balancing of A, or None if it gains little or would round an entry."""
        exponents = similarity(A)[1]
        B = rescale(A, exponents.T - exponents)
        exact = np.array_equal(rescale(B, exponents - exponents.T), A)
        gains = frobenius(B) < frobenius(A) / WORTHWHILE and np.ptp(exponents) < MAX_SPAN
        return cls(B, exponents - exponents.max()) if exact and gains else None

    def matrix(self, X: np.ndarray, error: float) -> tuple[np.ndarray, float]:
        """DXD⁻¹ and its relative error, if X has the relative error `error`."""
        Y = rescale(X, self.exponents - self.exponents.T)
        return Y, error * 2.0 ** -self.exponents.min() * (frobenius(X) / (frobenius(Y) or 1))

    def left(self, space: Subspace, error: float) -> tuple[Subspace, float]:
        """The vectors D⁻¹y for the y in `space`, and the error of their span."""
        if 0 in (space.dimension, len(space.normals)):
            return space, 0
        weights = 2.0 ** (self.exponents.min() - self.exponents)
        Y = space.basis * weights
        found = span(Y)
        # An error within the subspace does no harm.
        outside = frobenius(found.normals * weights.T)
        smallest = scipy.linalg.svdvals(times(found.basis.conj().T, Y))[-1]
        return found, error * outside / max(smallest, TINY)
