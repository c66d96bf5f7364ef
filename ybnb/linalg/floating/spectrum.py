"""Spectral projectors in floating point: reorder a Schur form, solve one Sylvester equation."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np
import scipy.linalg

from ..arithmetic import Spectrum, Subspace
from ..checks import EPS
from ..tolerance import CLOSE_BELOW, EXACTLY, MAX_ADVISED, PROMISED, Doubt
from .clusters import Edge, Resolvent, cluster
from .entrywise import ROUNDING_SLACK, rounding_explains_power
from .norms import TINY, frobenius, times
from .staircase import Staircase

#: Real parts that agree to this many decimals of ‖A‖ are sorted as equal, whatever their noise.
SORTED_DECIMALS = 13
#: Around one rounded eigenvalue, the squares of the offsets cancel to this many tolerances.
RING_SLACK = 1000
#: A projector's entries stay below this, so that products of two cannot overflow.
LARGEST_ENTRY = 1e150
#: Small eigenvalues come from A⁻¹ once the Schur form's error in them nears the promise.
MAX_SCHUR_ERROR = PROMISED / 100
#: Lifting is repeated only while it raises the least singular value by this factor, so it ends.
MIN_LIFT = 10


class FloatingSpectrum(Spectrum):
    """Each eigenvalue is the mean of a cluster, which is far more accurate than its members."""

    def __init__(self, stairs: Staircase) -> None:
        self.stairs, self.size, k = stairs, stairs.size * stairs.unit, stairs.k
        T, Q = stairs.T.copy(), stairs.Q.copy()
        if k < len(T):
            T[k:, k:], Z = scipy.linalg.schur(T[k:, k:])
            T[:k, k:], Q[:, k:] = times(T[:k, k:], Z), times(Q[:, k:], Z)
        #: Positions i where a real Schur form has a 2×2 block in rows i and i + 1.
        self.pairs = np.flatnonzero(T.diagonal(-1))
        self.native = (T, Q)
        self.triangular = scipy.linalg.rsf2csf(T, Q) if self.pairs.size else (T, Q)
        self.points = self.triangular[0].diagonal()

    @cached_property
    def _tree(self) -> tuple[np.ndarray, list[Edge]]:
        tolerance = self.stairs.tolerance
        labels, gaps = cluster(self.triangular[0], self.stairs.k, tolerance)
        close = [edge for edge in gaps if tolerance.value / CLOSE_BELOW < edge[2] < tolerance.clear]
        if close and not tolerance.chosen:
            cause = (
                f"whether two eigenvalues are equal is a close call at tol={tolerance.value:.1e}"
            )
            Doubt(cause, 1, self._merging(gaps, close[0])).report()
        return labels, gaps

    def _merging(self, gaps: list[Edge], doubtful: Edge) -> str:
        """How to merge two neighbours. No gap tells the tol that merges an eigenvalue with 0."""
        stairs = self.stairs
        if doubtful[0] < stairs.k or stairs.balancing:
            return EXACTLY
        wider = sorted((gap for *_, gap in gaps if gap >= doubtful[2]), reverse=True)
        return stairs.tolerance.advice(
            np.array([1, *wider]),
            "to merge the close eigenvalues",
            below=stairs.factors.kept / CLOSE_BELOW,  # or it would take true eigenvalues for 0
            clear=MAX_ADVISED,  # or it might merge only some copies of a rounded eigenvalue
        )

    @cached_property
    def _clusters(self) -> list[tuple[complex, np.ndarray]]:
        """The mean and the positions on the diagonal of each cluster."""
        labels = self._tree[0]
        real = not np.iscomplexobj(self.native[0])
        found = []
        for label in np.unique(labels):
            members = labels == label
            points, size = self.points[members], self.stairs.size
            block, error = self._small_block(members)
            if block is not None:
                points, size = np.linalg.eigvals(block), frobenius(block)
            mean = complex(points.mean())
            self._report_spread(points - mean, mean, size, error > PROMISED and len(points) > 1)
            if real and self._keeps_pairs(members):
                mean = mean.real
            found.append((mean, np.flatnonzero(members)))
        size = self.stairs.size or 1.0
        return sorted(
            found, key=lambda c: (round(c[0].real / size, SORTED_DECIMALS), c[0].imag, c[0].real)
        )

    def _report_spread(
        self, offsets: np.ndarray, mean: complex, size: float, blurred: bool
    ) -> None:
        """Warn if a cluster is `blurred`, or is wide and unlike one eigenvalue that was rounded."""
        stairs, m, spread = self.stairs, len(offsets), np.abs(offsets).max()
        tolerance = stairs.tolerance
        if tolerance.chosen or (
            spread <= ROUNDING_SLACK * tolerance.value * abs(mean) and not blurred
        ):
            return
        # Rounding scatters one eigenvalue in rings, on which the squares of the offsets cancel.
        rings = abs(((offsets / size) ** 2).sum()) <= RING_SLACK * tolerance.value
        if blurred or not (rings and rounding_explains_power(stairs.A, tolerance, m, m, mean)):
            far = f"up to {spread / stairs.size:.0e}·‖A‖ from their mean"
            Doubt(f"{m} eigenvalues {far} are taken as one, but may well differ").report()

    @cached_property
    def eigenvalues(self) -> list[complex]:  # type: ignore[override]
        return [mean * self.stairs.unit for mean, _ in self._clusters]

    @cached_property
    def multiplicities(self) -> list[int]:  # type: ignore[override]
        return [len(members) for _, members in self._clusters]

    @cached_property
    def zero(self) -> int | None:  # type: ignore[override]
        firsts = [members[0] for _, members in self._clusters]
        return firsts.index(0) if self.stairs.k else None

    def report_conditioning(self, subset: Sequence[int] | None = None) -> None:
        edge = self._narrowest(self._tree[0] if subset is None else self._select(subset))
        if (error := EPS / edge[2]) > PROMISED:
            what = f"the spectral projector near {self.points[edge[1]] * self.stairs.unit:.3g}"
            self.stairs.report_conditioning(what, error, self._merging(self._tree[1], edge))

    def _narrowest(self, side: np.ndarray) -> Edge:
        """The neighbours on different sides that have the smallest gap."""
        across = ((i, j, max(gap, TINY)) for i, j, gap in self._tree[1] if side[i] != side[j])
        return min(across, key=lambda edge: edge[2], default=(0, 0, 1.0))

    def _keeps_pairs(self, select: np.ndarray) -> bool:
        return bool((select[self.pairs] == select[self.pairs + 1]).all())

    def _select(self, subset: Sequence[int]) -> np.ndarray:
        select = np.zeros(len(self.points), dtype=bool)
        for position in subset:
            select[self._clusters[position][1]] = True
        return select

    def _reordered(self, select: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A Schur form with the selected eigenvalues first; real if they allow it."""
        for T, Q in (self.native, self.triangular)[0 if self._keeps_pairs(select) else 1 :]:
            trsen = scipy.linalg.get_lapack_funcs("trsen", (T,))
            T, Q, *_, info = trsen(select, T, Q, job="N")
            if info == 0:  # swapping real 2×2 blocks can fail, complex swaps cannot
                break
        return T, Q

    def _projector(self, select: np.ndarray, times_matrix: bool = False) -> np.ndarray:
        n, m = len(select), int(select.sum())
        if m in (0, n):
            whole = self.stairs.A * self.stairs.unit if times_matrix else np.eye(n)
            return whole if m else np.zeros((n, n))
        T, Q = self._reordered(select)
        trsyl = scipy.linalg.get_lapack_funcs("trsyl", (T,))
        # P = Q₁[I, R]Q* and AP = Q₁[T₁₁, T₁₁R]Q*. Solving for T₁₁R itself keeps the error
        # small relative to AP, even when R is far larger.
        lead = T[:m, :m] if times_matrix else np.eye(m)
        R, scale, info = trsyl(T[:m, :m], T[m:, m:], times(lead, T[:m, m:]), isgn=-1)
        if not frobenius(R) < LARGEST_ENTRY * scale:
            raise ValueError(f"this projector overflows. {EXACTLY}")
        # LAPACK has replaced a difference of eigenvalues by a larger one. R = 0 is right anyway.
        if info and R.any():
            Doubt(
                "eigenvalues equal to working precision were moved apart: trust no digit"
            ).report()
        rows = times(np.hstack([lead, R / scale]), Q.conj().T)
        return times(Q[:, :m], rows * self.stairs.unit if times_matrix else rows)

    def _small_block(self, select: np.ndarray) -> tuple[np.ndarray | None, float]:
        """T₁₁ by way of A⁻¹, or None if the Schur form's own is to be used; and its error.

        A Schur form errs by eps·‖A‖, which swamps the small eigenvalues of a graded matrix. They
        are the large ones of its inverse, and balancing has made that accurate.
        """
        stairs, m = self.stairs, select.sum()
        if stairs.k or not stairs.factors.overruled or not m:
            return None, 0
        error = EPS * stairs.size / max(abs(self.points[select]).max(), EPS * stairs.size)
        if error <= MAX_SCHUR_ERROR:
            return None, error
        V, G = self._reordered(select)[1][:, :m], stairs.factors.pinv()
        inverse = times(V.conj().T, self._projector(select), times(G, V))
        if scipy.linalg.svdvals(inverse)[-1] * PROMISED < EPS * frobenius(G):
            return None, error
        return np.linalg.inv(inverse) / stairs.unit, 0

    def projector(self, subset: Sequence[int], times_matrix: bool = False) -> np.ndarray:
        select = self._select(subset)
        block, error = self._small_block(select) if times_matrix else (None, 0)
        self.stairs.report_conditioning("AP for these small eigenvalues", error)
        P = self._projector(select, times_matrix and block is None)
        if block is not None:
            V = self.invariant_basis(subset)
            P = times(V, block * self.stairs.unit, times(V.conj().T, P))
        if not self.stairs.balancing:
            return P
        error = 0 if select.all() else EPS / self._narrowest(select)[2]
        return self.stairs.restored("this spectral projector", P, error)

    def invariant_basis(self, subset: Sequence[int]) -> np.ndarray:
        """Orthonormal columns that span the range of the subset's projector, for `stairs.A`."""
        select = self._select(subset)
        return self._reordered(select)[1][:, : select.sum()].copy()

    def left_null_of_square(self, subset: Sequence[int]) -> Subspace:
        V = self.invariant_basis(subset)
        first, second, *_ = [*(self.stairs.nullities if self.zero in subset else []), 0, 0]
        return self.stairs.image_twice(V, first, second, self._narrowest(self._select(subset))[2])

    def sign_projector(self) -> np.ndarray:
        stairs, sigma_min = self.stairs, Resolvent(self.triangular[0])
        gap, z = min((sigma_min(1j * z.imag), z.imag * stairs.unit) for z in self.points)
        factors, tolerance = stairs.factors, stairs.tolerance
        if factors.overruled and not stairs.k and gap * PROMISED < EPS:
            # Only A⁻¹ knows the small eigenvalues. Newton's step lifts them, and keeps the sign.
            # Its weight is irrational, so that the two terms do not cancel for a simple matrix.
            G = factors.pinv()
            lifted = Staircase(stairs.A + G / frobenius(G) * stairs.size / np.e, tolerance)
            if not lifted.doubts and lifted.factors.kept > MIN_LIFT * factors.kept:
                with suppress(ValueError):  # it would name an eigenvalue of the wrong matrix
                    P = FloatingSpectrum(lifted).sign_projector()
                    return stairs.restored("the sign", P, max(factors.error, EPS))
        if gap <= tolerance.value:
            raise ValueError(
                f"sign is undefined: to within tol={tolerance.value:.1e}·‖A‖, the point "
                f"{1j * z or 0:.6g} on the imaginary axis is an eigenvalue"
            )
        right = self.points.real > 0
        # With all eigenvalues on one side the projector is 0 or I, and has no error.
        error = EPS / gap if right.any() != right.all() or gap < tolerance.clear else 0
        return stairs.restored("the sign", self._projector(right), error)
