"""The staircase form: split off the eigenvalue 0 by unitary steps, without computing it."""

from functools import cached_property

import numpy as np
import scipy.linalg

from ..arithmetic import Subspace
from ..checks import EPS
from ..tolerance import (
    CLOSE_ABOVE,
    CLOSE_BELOW,
    EXACTLY,
    PROMISED,
    Doubt,
    Tolerance,
    digits_of,
    svd,
    trust,
)
from .balancing import Balancing
from .entrywise import rounding_explains_power
from .factors import LATER_DOUBT, Factors, factorise
from .norms import TINY, frobenius, times, unit_of

#: The polishing step is a dense least-squares problem of about this order at most.
MAX_POLISHED_UNKNOWNS = 800
#: Earlier steps can lift a zero to this fraction of ‖A‖, or to `CLOSE_ABOVE` times the threshold.
MAX_LIFTED = 1e-8
#: Zeros this many times below the threshold leave the next step room enough, and need no polishing.
WELL_BELOW = 4
#: Gauss–Newton converges quadratically, so from `MAX_LIFTED` two corrections are enough.
POLISHING_ROUNDS = 3
#: Rounding errors of A²V stay below this, relative to ‖A‖².
SQUARE_NOISE = 20 * EPS
UNEXPLAINED = "but rounding of its entries does not explain the ranks of its powers"


class Staircase:
    """A/unit = Q T Q* with T = [[N, M], [0, C]], N strictly upper triangular and C nonsingular.

    Each step rotates the null vectors of the remaining block to the front. Their number is one
    entry of `nullities`, so there are ind(A) steps. The first comes from `factors`, and each
    later one costs an SVD. If the index is clearly at most 1, T and Q are formed only on request.

    With `balancing`, A is its B, and the results are brought back to the original matrix.
    It leaves its `doubts` for the caller to report.
    """

    def __init__(
        self,
        A: np.ndarray,
        tolerance: Tolerance,
        size: float | None = None,
        factors: Factors | None = None,
        balancing: Balancing | None = None,
    ) -> None:
        self.tolerance, self.unit, self.balancing = tolerance, unit_of(A), balancing
        self.A = A / self.unit
        self.size = frobenius(self.A) if size is None else size / self.unit
        first = factors or factorise(A, tolerance, size)
        self.short = first.index_below_two
        self.factors = first if self.short else first.plain
        self.nullities = [d] if (d := self.factors.right.dimension) else []
        doubt = None if tolerance.chosen else self.factors.doubt()
        self.doubts = [doubt] if doubt else []
        if not self.short:
            self._climb(entries_are_data=size is None)

    @cached_property
    def Q(self) -> np.ndarray:
        null = self.factors.right
        if not null.dimension:
            return np.eye(len(self.A), dtype=self.A.dtype)
        return np.hstack([null.basis, null.normals.conj().T])

    @cached_property
    def T(self) -> np.ndarray:
        T = times(self.Q.conj().T, self.A, self.Q) if self.k else self.A.copy()
        T[:, : self.k] = 0
        return T

    def _climb(self, entries_are_data: bool) -> None:
        # After a first step that was reported as a guess, later close calls add nothing.
        tolerance, guessed = self.tolerance, self.factors.close or not self.factors.explained
        while 0 < (k := self.k) < len(self.A):
            _, sigma, Vh = svd(self.T[k:, k:])
            if self._polished_step(sigma, Vh):
                continue
            rank, kept, dropped = tolerance.cut(sigma, self.size)
            close = tolerance.is_close(kept, dropped) or kept < LATER_DOUBT
            if close and not (guessed or tolerance.chosen):
                remedy = tolerance.advice(np.r_[1, sigma / self.size], "to drop it")
                cause = f"the rank of a power of A {tolerance.close_call(kept, dropped)}"
                self.doubts.append(Doubt(cause, 1, remedy))
                guessed = True
            if not (nullity := len(sigma) - rank):
                break
            V = np.roll(Vh, nullity, axis=0).conj().T
            self.T[:, k:], self.Q[:, k:] = times(self.T[:, k:], V), times(self.Q[:, k:], V)
            self.T[k:, k:] = times(V.conj().T, self.T[k:, k:])
            self.T[k:, k : k + nullity] = 0
            self.nullities.append(nullity)
        if entries_are_data and not (guessed or tolerance.chosen or self._explained()):
            self.doubts.append(
                Doubt(f"A was treated as having index {len(self.nullities)}, {UNEXPLAINED}")
            )

    def _explained(self) -> bool:
        """Whether the later steps have dropped no more than rounding of the entries."""
        index = len(self.nullities)
        return index < 2 or all(
            rounding_explains_power(self.A, self.tolerance, k, sum(self.nullities[:k]))
            for k in {2, index}
        )

    @property
    def k(self) -> int:
        """The order of N."""
        return sum(self.nullities)

    def _polished_step(self, sigma: np.ndarray, Vh: np.ndarray) -> bool:
        """Rescue a step whose zeros the errors of earlier steps have lifted above the tolerance.

        Gauss–Newton adjusts all steps together. The step is taken only if the entries that the
        form sets to zero then pass the same tolerance, so the rule is unchanged.
        """
        n, k, threshold = len(self.A), self.k, self.tolerance.value * self.size
        nullity = int((sigma < max(MAX_LIFTED * self.size, CLOSE_ABOVE * threshold)).sum())
        if not 0 < nullity <= self.nullities[-1] or n * (k + nullity) > MAX_POLISHED_UNKNOWNS:
            return False
        if sigma[-nullity] < threshold / WELL_BELOW:
            return False
        nullities = [*self.nullities, nullity]
        level = np.repeat(np.arange(len(nullities) + 1), [*nullities, n - k - nullity])
        zero = (level[:, None] >= level) & (level < len(nullities))
        (i, j), (p, q) = np.nonzero(zero), np.nonzero(level[:, None] > level)
        Q = np.hstack([self.Q[:, :k], self.Q[:, k:] @ np.roll(Vh, nullity, axis=0).conj().T])
        for _ in range(POLISHING_ROUNDS):
            T = Q.conj().T @ self.A @ Q
            if frobenius(T * zero) <= threshold / CLOSE_BELOW:
                self.T, self.Q, self.nullities = T * ~zero, Q, nullities
                return True
            # The similarity I + K changes T by TK − KT, to first order.
            slope = T[i[:, None], p] * (j[:, None] == q) - (i[:, None] == p) * T[q, j[:, None]]
            step = np.eye(n, dtype=T.dtype)
            step[p, q] = scipy.linalg.lstsq(slope, -T[zero], lapack_driver="gelsy")[0]
            Q = np.linalg.qr(Q @ step)[0]
        return False

    def drazin(self) -> np.ndarray:
        """The Drazin inverse, with a warning if it is ill-conditioned."""
        k, factors = self.k, self.factors
        if k == len(self.A):
            return np.zeros_like(self.A)
        if self.short:  # (I − G₀)A⁺(I − G₀)
            D, error = factors.pinv(), factors.error / factors.cosine
            if k:
                size, N = frobenius(D), factors.right.basis
                D -= times(N, times(self._null_rows, D))
                D -= times(D, N, self._null_rows)
                error *= 1 + size / frobenius(D) / factors.cosine / len(D)
        else:  # Q [[0, RC⁻¹], [0, C⁻¹]] Q*
            _, columns, error, _ = self._decoupled
            D = times(self.Q, columns, self.Q[:, k:].conj().T) / self.unit
        return self.restored("the Drazin inverse", D, error)

    def nilpotent_part(self, power: int) -> np.ndarray:
        """Aᵖ·G₀ = Q Nᵖ [[I, −R], [0, 0]] Q*, for a power p below the index."""
        k, n, Q = self.k, len(self.A), self.Q
        if not k or (k == n and not power):
            return np.eye(n) * bool(k)
        if self.short:
            X = times(self.factors.right.basis, self._null_rows)
            error = self.factors.error / self.factors.cosine
        else:
            rows, error = (np.eye(n), 0.0) if k == n else self._decoupled[::3]
            for _ in range(power):
                before, rows = frobenius(rows), times(self.T[:k, :k], rows)
                error += EPS * self.size * before / (frobenius(rows) or np.inf)
            X = times(Q[:, :k], rows, Q.conj().T) * np.float64(self.unit) ** power
        return self.restored("the projector of the eigenvalue 0", X, max(error, EPS))

    @cached_property
    def _null_rows(self) -> np.ndarray:
        """(LᵀN)⁻¹Lᵀ. At index 1, N times this is G₀."""
        N, L = self.factors.right.basis, self.factors.left.basis
        return scipy.linalg.solve(times(L.T, N), L.T, check_finite=False)

    @cached_property
    @np.errstate(all="ignore")
    def _decoupled(self) -> tuple[np.ndarray, np.ndarray, float, float]:
        """[I, −R] and [RC⁻¹; C⁻¹], where RC − NR = M, and the estimated errors of Aᴰ and G₀."""
        k, T = self.k, self.T
        N, M, inverse = T[:k, :k], T[:k, k:], np.linalg.inv(T[k:, k:])
        R = np.zeros_like(M)
        for _ in self.nullities:  # N is nilpotent, so this iteration ends exactly
            R = times(M + times(N, R), inverse)
        rows, columns = np.hstack([np.eye(k), -R]), np.vstack([times(R, inverse), inverse])
        # To first order, a change E of A moves G₀ by −Σᵢ (Aᴰ)ⁱ⁺¹EAⁱG₀ + AⁱG₀E(Aᴰ)ⁱ⁺¹, and Aᴰ by
        # −AᴰEAᴰ and a like sum with (Aᴰ)ⁱ⁺². For rounding noise, ‖XEY‖ is about ‖X‖‖E‖‖Y‖/n.
        moves, power, part = np.array([frobenius(columns) ** 2, 0]), columns, rows
        for _ in self.nullities:
            before, power = power, times(power, inverse)
            moves += 2 * frobenius(part) * np.array([frobenius(power), frobenius(before)])
            part = times(N, part)
        errors = EPS * self.size / len(T) * moves / [frobenius(columns), frobenius(rows)]
        return rows, columns, errors[0], errors[1]

    def restored(self, what: str, X: np.ndarray, error: float) -> np.ndarray:
        """X in the basis of the original matrix, with a warning if it misses the promise."""
        if self.balancing:
            X, error = self.balancing.matrix(X, error)
        self.report_conditioning(what, error)
        return X

    def image_twice(
        self, V: np.ndarray, first_drop: int, second_drop: int, gap: float = 1
    ) -> Subspace:
        """The vectors y with yᵀA²V = 0, where V is an orthonormal basis of an invariant subspace.

        A is applied twice, never squared. The caller knows how many dimensions each step loses,
        and the `gap` that V rests on.
        """
        A, image, known = self.A, V, gap
        for drop in (first_drop, second_drop):
            if drop:
                U, sigma, _ = svd(times(A, image))
                image = U[:, : image.shape[1] - drop]
                smallest = sigma[: image.shape[1]].min(initial=gap * self.size)
                gap = smallest / self.size if self.size else 1
        rank = image.shape[1]
        Q = scipy.linalg.qr(image)[0] if rank else np.eye(len(A))
        if second_drop and rank:
            # A singular value near the tolerance blurs the first image, and the second then misses.
            # The singular vectors of A²V cannot miss, though they are less sharply defined.
            U, sigma, _ = svd(twice := times(A, times(A, V)))
            if frobenius(times(Q[:, rank:].conj().T, twice)) > SQUARE_NOISE * self.size**2:
                Q = U
            gap = min(gap, sigma[rank - 1] / self.size**2 * len(A))
        space, error = Subspace(Q[:, rank:].conj(), Q[:, :rank].T), EPS / max(gap, TINY)
        if self.balancing:
            space, error = self.balancing.left(space, error)
        if gap < known or self.balancing:
            self.report_conditioning("the free part of this family", error)
        return space

    def report_conditioning(self, what: str, error: float, remedy: str = EXACTLY) -> None:
        """Warn if errors in the last digit of A spoil `what` more than the `doubts` have said."""
        if digits_of(error) < digits_of(max([PROMISED, *(doubt.error for doubt in self.doubts)])):
            Doubt(f"{what} is ill-conditioned, so {trust(error)}", error, remedy).report()
