"""Not in the paper: non-commuting solutions on a nonsingular 2×2 block of A."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..linalg import Arithmetic, Matrix, Seed, Spectrum, prepare
from ..linalg.summands import jordan_summand
from .family import Family


def _block(arithmetic: Arithmetic, C: Matrix, lam: Any, mu: Any, t: Any) -> Matrix | None:
    """[[μ, 0], [−λμ, λ]] in the basis ((C − μI)g, g), in which C is [[λ, 1], [0, μ]]."""
    one = arithmetic.eye(1)
    g = arithmetic.block([[t * one], [one]])
    S = arithmetic.block([[arithmetic.product(C - mu * arithmetic.eye(2), g), g]])
    determinant = (S[0, 0] * S[1, 1] - S[0, 1] * S[1, 0]) * one
    if arithmetic.is_zero(determinant, arithmetic.size(S[:, :1]) * arithmetic.size(g)):
        return None
    Y = arithmetic.block([[mu * one, 0 * one], [-lam * mu * one, lam * one]])
    return arithmetic.product(S, Y, arithmetic.inverse(S))


def braid_block(C: Matrix, t: Any = 1, *, swap: bool = False) -> Matrix:
    """A solution Y of CYC = YCY with tr Y = tr C and det Y = tr CY = det C, for a 2×2 C.

    These Y form a conic. `t` picks the one with the eigenvector (t, 1) for the first eigenvalue
    of C, or with `swap` for the second; where the conic is two lines, `swap` picks the line.

    >>> from sympy import diag
    >>> braid_block(diag(1, 2), 1)
    Matrix([
    [4, -3],
    [2, -1]])
    """
    arithmetic, C = prepare(C)
    if C.shape != (2, 2):
        raise ValueError(f"C must be 2×2, not {C.shape[0]}×{C.shape[1]}")
    if arithmetic.rank(C) < 2:
        raise ValueError("C is singular, and a braid block needs a nonsingular C")
    unit, t = arithmetic.unit(C), arithmetic.number(t, "t")
    C = C / unit
    if arithmetic.is_zero(C - C[0, 0] * arithmetic.eye(2), arithmetic.size(C)):
        raise ValueError("C is a multiple of I, so every solution commutes with it")
    eigenvalues = arithmetic.spectrum(C).eigenvalues[:: -1 if swap else 1]
    Y = _block(arithmetic, C, eigenvalues[0], eigenvalues[-1], t)
    if Y is None:
        raise ValueError(f"({t}, 1) is an eigenvector of C: choose another t")
    return Y * unit


def braid_planes(
    arithmetic: Arithmetic, A: Matrix, spectrum: Spectrum, rng: np.random.Generator
) -> Iterator[tuple[Matrix, Matrix, Any, Any]]:
    """(V, V′, λ, μ) for invariant planes on which A is nonsingular and not a multiple of I.

    Real eigenvalues come first, and among them the pairs that lie furthest apart.
    """
    positions = [i for i in range(len(spectrum.eigenvalues)) if i != spectrum.zero]
    values, found = spectrum.eigenvalues, {}

    def summand(i: int, order: int) -> tuple[Matrix, Matrix] | None:
        if (i, order) not in found:
            found[i, order] = jordan_summand(arithmetic, A, values[i], order, rng)
        return found[i, order]

    def preference(pair: tuple[int, int]) -> tuple[Any, ...]:
        if arithmetic.exact:
            return (sum(not values[i].is_Rational for i in pair), pair)
        lam, mu = (values[i] for i in pair)
        return (bool(lam.imag or mu.imag), -abs(lam - mu))

    for i, j in sorted(itertools.combinations_with_replacement(positions, 2), key=preference):
        if i == j:
            if spectrum.multiplicities[i] > 1 and (block := summand(i, 2)):
                yield (*block, values[i], values[i])
        elif (first := summand(i, 1)) and (second := summand(j, 1)):
            V = arithmetic.block([[first[0], second[0]]])
            yield V, arithmetic.block([[first[1]], [second[1]]]), values[i], values[j]


def braid_solution(
    arithmetic: Arithmetic, plane: tuple[Matrix, Matrix, Any, Any], t: Any
) -> Matrix | None:
    """VYV′ for the braid block Y of parameter t on one of `braid_planes`."""
    V, left_inverse, lam, mu = plane
    one = arithmetic.eye(1)
    C = arithmetic.block([[lam * one, int(lam == mu) * one], [0 * one, mu * one]])
    Y = _block(arithmetic, C, lam, mu, t)
    return None if Y is None else arithmetic.product(V, Y, left_inverse)


def braid_families(
    A: Matrix, t: Any = 1, *, rng: Seed = 0, tol: float | None = None
) -> Iterator[Family]:
    """The families VYV′ + NWL*, lazily, with Y the braid block of parameter t.

    There is one for each pair of distinct non-zero eigenvalues that have Jordan blocks of order 1,
    and one for each non-zero eigenvalue with a block of order 2. Where an eigenvalue has several
    blocks, `rng` picks the plane.

    >>> from sympy import diag
    >>> [family.dimension for family in braid_families(diag(1, 2, 0))]
    [1]
    """
    arithmetic, A = prepare(A, tol)
    t, unit = arithmetic.number(t, "t"), arithmetic.unit(A)
    if not 1e-6 <= arithmetic.norm(t * arithmetic.eye(1)) <= 1e6:
        raise ValueError("t must lie between 1e-6 and 1e6 in size; the conic ends at 0 and ∞")
    A, A1 = A.copy(), A / unit
    planes = braid_planes(arithmetic, A1, arithmetic.spectrum(A1), np.random.default_rng(rng))
    spaces = arithmetic.null_space(A), arithmetic.null_space(A.T)
    offsets = (braid_solution(arithmetic, plane, t) for plane in planes)
    return (
        Family(arithmetic, A, X * unit, *spaces).checked("the invariant plane")
        for X in offsets
        if X is not None
    )
