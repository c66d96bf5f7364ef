"""Membership for distinct eigenvalues with no link: which blocks does X show in the eigenbasis?

The components for C are disjoint. The non-zero entries of Y show its blocks, and tr CY and tr C²Y
tell the types of a block apart. That needs neither an exact A nor the equations of a component,
as `membership_by_distance` does. But a repeated eigenvalue leaves no pattern to read.
"""

from typing import NamedTuple

import numpy as np
import scipy.linalg
import sympy as sp

from ...linalg.checks import EPS
from ...linalg.exact.enclosures import approximate
from ...linalg.floating.norms import frobenius
from ..measures import residual
from .block_types import Block, BlockType, Choice, block_types
from .braid_parts import groups_of, simple_blocks
from .component import exact
from .sampling import Place, RoundedBasis

#: We do not know how accurate a rounded X is, so we try levels of noise from the lowest up. The
#: lowest is what a change of basis leaves, and in double precision each is 3 times the last.
LEAST_NOISE, LEVELS = 4 * EPS, 15
#: A condition adds up the errors of several entries, so it may miss by this multiple of the noise.
ALLOWANCE = 4
#: An answer is clear if every other type misses by this multiple of the noise: ten allowances.
CLEARANCE = 10 * ALLOWANCE
#: Noise counts in proportion to all of X. But what was put down to it must also be small beside
#: the numbers that decide the place: at most this multiple of the limit.
MOST_IGNORED = 10
#: With a residual below this, X is a solution as far as doubles can tell, and must have a place.
SOLVED = 1e-13


def _type_misfits(
    basis: RoundedBasis, block: Block, traces: np.ndarray
) -> list[tuple[float, BlockType]]:
    """For each type, how far tr CY and tr C²Y are from its own, in units of Y. Best first."""
    size = np.linalg.norm(basis.values[list(block)])
    found = []
    for kind in block_types(len(block)):
        (a, b), (s, of_T) = kind.of_S, kind.eigenvalues(basis.logs(block))
        own = np.array([sum(of_T), s * (a - b)], dtype=complex)
        found.append((max(abs(traces - own) / [size, size**2]), kind))
    return sorted(found)


def exact_place(basis: RoundedBasis, A: sp.Matrix, X: sp.Matrix) -> Place:
    """The place of an exact solution X.

    The blocks, their traces and the ranks are exact. The traces are then rounded, to pick their
    type from a few that lie far apart.
    """
    T, unit = exact.product(A, X), sp.Rational(basis.unit)
    choice = set()
    for part in simple_blocks(A, X):
        block = tuple(sorted(map(basis.spectrum.values.index, part.eigenvalues_of_A)))
        trace_T = approximate(exact.product(T, part.projector).trace()) / unit**2
        trace_S = approximate(exact.product(T, A, part.projector).trace()) / unit**3
        _, kind = _type_misfits(basis, block, np.array([trace_T, trace_S], complex))[0]
        choice.add((block, kind))
    order = sum(len(block) for block, _ in choice)
    return Place(frozenset(choice), exact.rank(T) - order, exact.rank(exact.product(X, A)) - order)


class _Fit(NamedTuple):
    """A reading of Y or of one block. Both numbers are errors in the entries of Y."""

    choice: Choice
    #: The error that this reading needs.
    misfit: float
    #: The error that another type, on the same eigenvalues, would need.
    rival: float


def _delta_misfit(basis: RoundedBasis, block: Block, kind: BlockType, B: np.ndarray) -> float:
    """The error in B that it takes to put δ all along the diagonal of S² = (CBC)².

    Noise can join smaller blocks whose traces add up to those of a type: for diag(1, 2, 3, 6), the
    block on (2, 3) has the traces of one on all four. This test sees through that.
    """
    values = basis.values[list(block)]
    s = complex(kind.gamma(basis.logs(block)) ** 3)
    error = abs((B * B.T) @ values**2 - (s / values) ** 2)
    sensitivity = (abs(B) + abs(B.T)) @ abs(values) ** 2
    return (error / sensitivity).max()


def _fit_block(basis: RoundedBasis, block: Block, B: np.ndarray) -> _Fit:
    """The type that suits B best. A single eigenvalue may be switched off instead."""
    C = np.diag(basis.values[list(block)])
    traces = np.array([np.trace(C @ B), np.trace(C @ C @ B)])
    (misfit, kind), *others = _type_misfits(basis, block, traces)
    if len(block) == 1:
        if (if_off := abs(B[0, 0])) < misfit:
            return _Fit(frozenset(), if_off, rival=misfit)
        return _Fit(frozenset({(block, kind)}), misfit, rival=if_off)
    defect = frobenius(C @ B @ C - B @ C @ B) / frobenius(C) / (frobenius(C) + frobenius(B))
    misfit = max(misfit, defect, _delta_misfit(basis, block, kind, B))
    return _Fit(frozenset({(block, kind)}), misfit, rival=others[0][0] if others else np.inf)


def _fit_blocks(basis: RoundedBasis, Y: np.ndarray, noise: float) -> _Fit:
    """Read Y as a direct sum of the blocks that its entries above the noise join."""
    fits, between = [], abs(Y)
    for group in groups_of(abs(Y) > noise):
        fits.append(_fit_block(basis, tuple(group), Y[np.ix_(group, group)]))
        between[np.ix_(group, group)] = 0
    return _Fit(
        frozenset(pair for fit in fits for pair in fit.choice),
        misfit=max([between.max(initial=0), *(fit.misfit for fit in fits)]),
        rival=min((fit.rival for fit in fits), default=np.inf),
    )


def _border_misfit(basis: RoundedBasis, choice: Choice, U: np.ndarray, V: np.ndarray) -> float:
    """The error in U and V that it takes to make them zero on the blocks, and to make VCU zero."""
    used = Place(choice, 0, 0).used
    sensitivity = frobenius(basis.values) * (frobenius(U) + frobenius(V))
    through = frobenius(V * basis.values @ U) / sensitivity if sensitivity else 0
    return max(frobenius(U[used]), frobenius(V[:, used]), through)


def _rank(M: np.ndarray, zero: float) -> tuple[int, float]:
    """The number of singular values above `zero`, and the largest of the others."""
    values = scipy.linalg.svdvals(M)
    return int((values > zero).sum()), values[values <= zero].max(initial=0)


def rounded_place(basis: RoundedBasis, X: np.ndarray, limit: float) -> tuple[Place | None, bool]:
    """The place of X at the lowest level of noise that explains it, and whether it is in doubt.

    The noise may be up to `limit` times the larger of ‖A‖ and ‖X‖. Beyond that, X has no place.
    """
    r, Z = basis.spectrum.rank, basis.coordinates(X)
    Y, U, V = Z[:r, :r], Z[:r, r:], Z[r:, :r]
    size = max(frobenius(X), frobenius(basis.A)) / basis.unit
    magnification = np.linalg.norm(basis.inverse, axis=1).max()  # of an error, by the new basis
    for noise in magnification * size * np.geomspace(LEAST_NOISE, limit, LEVELS):
        fit = _fit_blocks(basis, Y, noise)
        misfit = max(fit.misfit, _border_misfit(basis, fit.choice, U, V))
        if misfit <= ALLOWANCE * noise:
            break
    else:
        return None, residual(basis.A, X) < SOLVED
    zero = max(ALLOWANCE * noise, limit * size)
    (rank_U, ignored_in_U), (rank_V, ignored_in_V) = _rank(U, zero), _rank(V, zero)
    # The border and the scaling of the eigenvectors are free, and can make X as large as they like.
    decisive = max(frobenius(basis.A) / basis.unit, frobenius(Y.diagonal()))
    ignored = max(misfit, ignored_in_U, ignored_in_V)
    doubtful = fit.rival < CLEARANCE * noise or ignored > MOST_IGNORED * limit * decisive
    return Place(fit.choice, rank_U, rank_V), bool(doubtful)
