"""Which of two solutions is more worth having, and how to place one well."""

import math
from typing import Any, NamedTuple

import numpy as np

from ...linalg.checks import warn
from ...linalg.floating import Floating
from ...linalg.floating.norms import frobenius, probed_distance, times
from ...linalg.summands import Summand, chain_basis
from ...linalg.tolerance import PROMISED, Tolerance
from ..braids import normal_solution

#: The residual that `solve` aims at.
TARGET = 1e-14
#: X is well placed if ‖X‖ is within this factor of ‖A‖, and ‖X − A‖ is no smaller than that.
SPREAD = 10
#: A well-placed non-commuting X also has ‖AX − XA‖ ≥ ‖A‖‖X‖ / (SPREAD·COMMUTATOR_ALLOWANCE).
COMMUTATOR_ALLOWANCE = 100
#: A relative error above this leaves no digit.
NO_DIGIT = 0.1
#: Above this order the norm of a product is estimated from a few random probes.
PROBE_ORDER = 100
#: What `best_chain` may add to an entry: powers of two, which keep exact results short.
STEPS = [
    sign * 2.0**e
    for e in sorted({*range(-7, 8), *range(-120, 121, 2)}, key=abs)
    for sign in (1, -1)
]
#: The first turn of `best_chain` finds the scale. Later turns try only the steps 2⁻⁷ to 2⁷.
FINE_STEPS = STEPS[:30]
#: It varies this many entries, next to the last, in this many sweeps. More would gain little.
VARIED_ENTRIES, SWEEPS = 4, 2
#: It stops at this misfit, which is well within `SPREAD`.
GOOD_MISFIT = 3
#: It takes a step only if that cuts the misfit to this fraction, so that noise decides nothing.
IMPROVEMENT = 0.95


class Placement(NamedTuple):
    """Where X lies: ‖X‖/‖A‖, ‖X − A‖/‖A‖, and ‖AX − XA‖/(‖A‖‖X‖) if X is not to commute."""

    size: float
    distance: float
    commutator: float = math.inf

    @classmethod
    def of(cls, A: np.ndarray, X: np.ndarray, commuting: bool) -> "Placement":
        a, x = frobenius(A), frobenius(X)
        if commuting or not x:
            return cls(x / a, frobenius(X - A) / a)
        if len(A) > PROBE_ORDER:
            gap = probed_distance([A, X], [X, A], np.random.default_rng(0))
        else:
            gap = frobenius(times(A, X) - times(X, A))
        return cls(x / a, frobenius(X - A) / a, gap / a / x)

    @property
    def misfit(self) -> float:
        """By what factor X is too large, too small, too near A, or too near commuting."""
        shares = [self.size, self.distance, COMMUTATOR_ALLOWANCE * self.commutator]
        if not all(share > 0 for share in shares):  # NaN too
            return math.inf
        return max(self.size, 1 / min(shares))

    def report(self) -> None:
        """Warn if X is not well placed."""
        if self.misfit > SPREAD:
            near = COMMUTATOR_ALLOWANCE * SPREAD * self.commutator < 1
            remark = ", and it nearly commutes with A" if near else ""
            warn(
                f"the best solution found is poorly placed: ‖X‖ = {self.size:.1e}·‖A‖ and "
                f"‖X − A‖ = {self.distance:.1e}·‖A‖{remark}"
            )


class Rank(NamedTuple):
    """The faults of a floating-point candidate, gravest first. The least rank wins."""

    #: No digit can be trusted, or X is larger than the caller allows.
    last_resort: bool
    #: The residual misses its target. `of` is hopeful about that.
    inaccurate: bool
    misplaced: bool
    error: float
    misfit: float

    @classmethod
    def of(cls, placement: Placement, largest: float, error: float = 0) -> "Rank":
        """Every misfit within SPREAD is as good as another, and so is every promised error."""
        last_resort, misfit = error > NO_DIGIT or placement.size > largest, placement.misfit
        return cls(last_resort, False, misfit > SPREAD, max(error, PROMISED), max(misfit, SPREAD))


FLAWLESS = Rank(False, False, False, PROMISED, SPREAD)


@np.errstate(all="ignore")
def best_chain(part: Summand, size: float, invertible: bool) -> np.ndarray:
    """The column g for which `braid_on` places X best, where ‖A‖ = size. The part is in doubles.

    It changes one entry of g at a time, and works only on matrices of the order of the part.
    """
    arithmetic, C, k = Floating(Tolerance(0)), part.C, len(part.C)
    left, right = np.linalg.qr(part.V).R, np.linalg.qr(part.W.T).R.T

    def misfit(g: np.ndarray, normal: Any) -> float:
        S = chain_basis(arithmetic, C, part.eigenvalues, g)
        Y = S @ normal @ np.linalg.inv(S) if S.diagonal().all() else np.nan * C
        change = frobenius(left @ (Y - invertible * C) @ right) / size
        gap = frobenius(left @ (C @ Y - Y @ C) @ right) / size / size
        share = gap / max(change, invertible) if change else 0
        return Placement(change, change, share).misfit

    g = np.eye(k)[:, -1:]
    g[0] = part.eigenvalues[0] != part.eigenvalues[1]
    try:
        normal = normal_solution(arithmetic, part.eigenvalues)
    except np.linalg.LinAlgError:  # λᵏ underflows
        return g
    least = misfit(g, normal)
    varied = list(reversed(range(k - 1)))[:VARIED_ENTRIES]
    for turn, i in enumerate(varied * min(k - 1, SWEEPS)):
        start = g
        for step in FINE_STEPS if turn else STEPS:
            if least <= GOOD_MISFIT:
                return g
            trial = start.copy()
            trial[i] = step + (start[i] if k > 2 else 0)
            if (value := misfit(trial, normal)) < IMPROVEMENT * least:
                g, least = trial, value
    return g
