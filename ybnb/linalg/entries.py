"""The one rule for what the numbers in the reader's matrix stand for.

1. Integers and fractions are exact. So are floats, if all of them are whole numbers and none is
   whole merely by being large.
2. Other floats are rounded data, with the precision of their type.
3. Where rounded data cannot settle a question, they may be read as what was probably typed: round
   numbers such as 1e17, or short fractions.
"""

import math
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from .checks import EPS, dense, exact_matrix, float_matrix, is_exact, precision_of

#: An entry may be off by this many units of its precision, as 1 − 0.95 is from 1/20.
ROUNDING = 8
#: A fraction p/q is short if pq·precision is at most this. It admits five or six decimals in a
#: double. The chance that another number lies within rounding of one is in proportion to it.
SHORT = 1e-4
#: A float that is whole merely by being large is a round number if so many digits spell it.
ROUND_DIGITS = 3


class Fractions(NamedTuple):
    """An exact matrix that floats may stand for."""

    matrix: sp.Matrix
    #: Whether a 0 stands for a number that is noise beside the largest entry, but not beside the
    #: entry that it is part of. That is more than rounding: cos(π/2) could be meant as it is.
    drops_noise: bool = False


class Entries:
    """A matrix as the reader gave it, with its precision, and the exact matrix that it may be."""

    def __init__(self, given: Any, name: str = "A") -> None:
        self.given, self.name = given, name
        if not is_exact(given):  # what is no matrix of numbers is refused at once
            self.values = float_matrix(given, name)

    @cached_property
    def values(self) -> np.ndarray:
        """The entries in double precision. A SymPy matrix is rounded only on request."""
        return float_matrix(self.given, self.name)

    @cached_property
    def _stored(self) -> np.ndarray:
        return dense(self.given)

    @cached_property
    def precision(self) -> float:
        """The relative error that `values` may have by the type that they came in; 0 if none."""
        precision = precision_of(self._stored)
        return max(precision, EPS) if precision else 0.0

    @cached_property
    def unrounded(self) -> np.ndarray | None:
        """The entries, if they are fractions or whole numbers, real or complex. Otherwise None."""
        if not self.precision:
            return self._stored
        values = self.values
        if not (values == values.round()).all():
            return None
        # From 1/precision on every float is whole, whatever it was rounded from.
        return values if abs(values).max(initial=0) < 1 / self.precision else None

    def exact(self) -> sp.Matrix | None:
        """The matrix in exact arithmetic, or None if it holds rounded data."""
        if is_exact(self.given):
            return exact_matrix(self.given, self.name)
        return None if self.unrounded is None else self.whole()

    def whole(self) -> sp.Matrix | None:
        """As `exact`, for an array, but large floats may be round numbers such as 1e17."""
        if not self.precision:
            return exact_matrix(self.given, self.name)
        parts = np.stack([self.values.real, self.values.imag])
        large = parts[abs(parts) >= 1 / self.precision]
        if (parts != parts.round()).any() or any(
            float(f"{x:.{ROUND_DIGITS}g}") != x for x in large
        ):
            return None
        # The shortest decimal is what was typed: the double 1e23 is not 10²³.
        typed = {
            z: sp.Rational(repr(z.real)) + sp.I * sp.Rational(repr(z.imag))
            for z in np.unique(self.values).tolist()
        }
        return self._matrix_of(typed)

    def fractions(self) -> Fractions | None:
        """The short fractions that the entries are roundings of, or None if some entry has none.

        They may share a power of ten or of two as a factor, as in 1e-17·I.
        """
        if (matrix := self.whole()) is not None:
            return Fractions(matrix)
        largest = float(max(abs(self.values.real).max(), abs(self.values.imag).max()))
        powers = (Fraction(base) ** math.floor(math.log(largest, base)) for base in (10, 2))
        readings = (self._fractions_times(unit, largest) for unit in (Fraction(1), *powers))
        return next(filter(None, readings), None)

    def _fractions_times(self, unit: Fraction, largest: float) -> Fractions | None:
        noise, found, drops_noise = ROUNDING * self.precision, {}, False
        for z in np.unique(self.values).tolist():
            parts = []
            for x in (z.real, z.imag):
                if (part := _short_fraction(Fraction(x) / unit, self.precision)) is None:
                    if abs(x) > noise * largest:
                        return None
                    part = Fraction(0)
                    drops_noise |= abs(x) > noise * max(abs(z.real), abs(z.imag))
                parts.append(sp.Rational(part * unit))
            found[z] = parts[0] + sp.I * parts[1]
        return Fractions(self._matrix_of(found), drops_noise)

    def _matrix_of(self, meanings: dict[complex, sp.Expr]) -> sp.Matrix:
        return sp.Matrix(*self.values.shape, [meanings[z] for z in self.values.ravel().tolist()])


def _short_fraction(x: Fraction, precision: float) -> Fraction | None:
    longest = SHORT / precision
    if not x:
        return x
    if not 1 / longest <= abs(x) <= longest:
        return None
    # Since p ≈ xq, the bound on pq is one on q.
    near = x.limit_denominator(round((longest / abs(x)) ** 0.5))
    return near if abs(float(near) - float(x)) <= ROUNDING * precision * abs(x) else None
