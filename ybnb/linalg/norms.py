"""Norms and scalings that neither overflow nor underflow."""

import math

import numpy as np


def unit_of(M: np.ndarray) -> float:
    """A power of two near the largest entry of M, or 1 if M is zero."""
    parts = (M.real, M.imag) if np.iscomplexobj(M) else (M,)
    largest = max(max(part.max(initial=0), -part.min(initial=0)) for part in parts)
    return math.ldexp(1, max(math.frexp(largest)[1] - 1, -1022)) if largest else 1.0


def frobenius(M: np.ndarray) -> float:
    """The Frobenius norm, right even where the squares of the entries are out of range."""
    unit = unit_of(M)
    if 1e-100 < unit < 1e100:
        # einsum does not wake the BLAS threads, which costs more than this sum.
        return math.sqrt(np.einsum("ij,ij->", M.conj() if np.iscomplexobj(M) else M, M).real)
    return unit * frobenius(M / unit)
