"""Norms and scalings that neither overflow nor underflow, and products on one BLAS."""

import math

import numpy as np
import scipy.linalg

#: Stands in for 0 where that would be divided by, or be taken for "absent".
TINY = 1e-300
#: A product of fewer multiplications uses no threads, and NumPy's call costs less than SciPy's.
MIN_THREADED_WORK = 50**3
#: With this many random probes, an estimate falls short of the truth by the second factor with
#: probability below 1e-12.
PROBES, PROBE_SAFETY = 16, 10


def unit_of(M: np.ndarray) -> float:
    """A power of two near the largest entry of M, or 1 if M is zero."""
    parts = (M.real, M.imag) if np.iscomplexobj(M) else (M,)
    largest = max(max(part.max(initial=0), -part.min(initial=0)) for part in parts)
    return math.ldexp(1, max(math.frexp(largest)[1] - 1, -1022)) if largest else 1.0


def frobenius(M: np.ndarray) -> float:
    """The Frobenius norm, right even where the squares of the entries are out of range."""
    return float(scipy.linalg.norm(M.ravel("K"), check_finite=False))  # of a vector, it is safe


def times(first: np.ndarray, *rest: np.ndarray) -> np.ndarray:
    """The matrix product, on the threads that SciPy's factorisations use.

    NumPy and SciPy each bring their own BLAS threads, and changing between them is slow.
    """
    for M in rest:
        if first.size * M.shape[1] < MIN_THREADED_WORK:
            first = first @ M
            continue
        gemm = scipy.linalg.get_blas_funcs("gemm", (first, M))
        # BLAS reads a row-major array as its transpose, so none has to be copied.
        (a, flip_a), (b, flip_b) = (
            (X, 1) if X.flags.f_contiguous else (X.T, 0) for X in (M, first)
        )
        first = gemm(1.0, a, b, trans_a=flip_a, trans_b=flip_b).T
    return first


def probed_distance(
    left: list[np.ndarray], right: list[np.ndarray], rng: np.random.Generator
) -> float:
    """Estimate the norm of the difference of two products, in O(n²), from random probes."""
    probes = rng.standard_normal((PROBES, len(left[0])))
    one, other = (times(probes, *(M.T for M in reversed(side))) for side in (left, right))
    return frobenius(one - other) / math.sqrt(PROBES)
