"""Recognise the fractions behind typed decimals, such as 0.25 and 0.1."""

from fractions import Fraction

import numpy as np
import sympy as sp

#: An entry may be off by this many units of its precision, as 1 − 0.95 is from 1/20.
ROUNDING = 8
#: A number that is no fraction lies that near to some p/q with a chance of about 10·pq·precision.
#: This bound on pq·precision admits five or six decimals in a double, and a chance of 1 in 1,000.
MOST_CHANCE = 1e-4


def _fraction(x: float, precision: float) -> sp.Rational | None:
    longest = MOST_CHANCE / precision
    if not x:
        return sp.S.Zero
    if not 1 / longest <= abs(x) <= longest:
        return None
    # Since p ≈ xq, the bound on pq is one on q.
    near = Fraction(x).limit_denominator(round((longest / abs(x)) ** 0.5))
    return sp.Rational(near) if abs(near - x) <= ROUNDING * precision * abs(x) else None


def small_fractions(A: np.ndarray, precision: float) -> sp.Matrix | None:
    """The fractions with short terms that A is a rounding of, or None if some entry has none."""
    found = {}
    for z in np.unique(A).tolist():
        real, imag = _fraction(z.real, precision), _fraction(z.imag, precision)
        if real is None or imag is None:
            return None
        found[z] = real + sp.I * imag
    return sp.Matrix(*A.shape, [found[z] for z in A.ravel().tolist()])
