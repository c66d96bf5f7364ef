"""Integers and fractions are not rounded, so a rank found in floating point can be checked."""

import math

import flint
import numpy as np

from ..checks import EPS
from .entrywise import Elimination
from .norms import frobenius, times, unit_of

#: A rank modulo a prime is never too large, and nearly always the rank. This prime has the form
#: 4k + 1, so that −1 has a square root to stand for i.
PRIME = 2**62 - 87
IMAGINARY_UNIT = int(flint.nmod(-1, PRIME).sqrt())
#: Up to this order, elimination modulo the prime is quicker than a search for null vectors.
MAX_DIRECT_ORDER = 32
#: The denominators that this search allows in a null vector.
SMALL_DENOMINATORS = math.lcm(*range(1, 17))


class ExactEntries:
    """A matrix of integers, Gaussian integers or fractions, beside its value in doubles."""

    def __init__(self, entries: np.ndarray, rounded: np.ndarray) -> None:
        self.entries, self.rounded = entries, rounded

    def refute(self, M: np.ndarray, right: np.ndarray, left: np.ndarray) -> bool:
        """Whether M is this matrix, scaled or transposed, and has fewer null vectors than these.

        The n×d arrays `right` and `left` only choose the pivots of an elimination.
        """
        nullity = right.shape[1]
        if not nullity or (A := self._matching(M)) is None:
            return False
        if len(A) > MAX_DIRECT_ORDER and self._has_whole_null_vectors(A, right, left):
            return False
        return self._modular().rank() > len(A) - nullity

    def refute_power(self, M: np.ndarray, power: int, nullity: int) -> bool:
        """Whether M is this matrix, scaled or transposed, and its power has a smaller nullity."""
        if self._matching(M) is None:
            return False
        return (self._modular() ** power).rank() > len(M) - nullity

    def _matching(self, M: np.ndarray) -> np.ndarray | None:
        """This matrix or its transpose, whichever is M times a power of two."""
        scaled, own = M / unit_of(M), self.rounded / unit_of(self.rounded)
        if np.array_equal(own, scaled):
            return self.rounded
        return self.rounded.T if np.array_equal(own.T, scaled) else None

    def _has_whole_null_vectors(self, A: np.ndarray, right: np.ndarray, left: np.ndarray) -> bool:
        """Whether the computed null vectors of one side round to exact ones, which proves them.

        That is so for the Laplacian of a graph, or for repeated rows. It takes a tenth of the time
        of elimination modulo the prime.
        """
        if self.entries.dtype == object:  # A may have lost the fractional parts
            return False
        with np.errstate(all="ignore"):
            found = Elimination(A, right, left)
            for B, null in (A, found.N), (A.T, found.L):
                whole = (SMALL_DENOMINATORS * null).round()
                # No partial sum is above the product of the norms, so below 1/EPS none is rounded.
                if frobenius(B) * frobenius(whole) < 1 / EPS and not times(B, whole).any():
                    return True
        return False

    def _modular(self) -> flint.nmod_mat:
        A = self.entries
        if A.dtype == object:
            residues = [int(x.numerator) * pow(int(x.denominator), -1, PRIME) for x in A.flat]
            return flint.nmod_mat(*A.shape, residues, PRIME)
        if np.iscomplexobj(A):
            return _residues(A.real) + IMAGINARY_UNIT * _residues(A.imag)
        return _residues(A)


def _residues(whole: np.ndarray) -> flint.nmod_mat:
    integers = whole if whole.dtype.kind in "iu" else whole.astype(np.int64)
    # FLINT takes Python's integers into its own twice as fast as into residues.
    return flint.nmod_mat(flint.fmpz_mat(*whole.shape, integers.ravel().tolist()), PRIME)
