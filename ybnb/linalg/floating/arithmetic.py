"""Linear algebra in double precision, with one rule for every rank decision."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy.linalg

from ..arithmetic import Arithmetic, Spectrum, Subspace
from ..checks import Matrix, float_matrix
from ..tolerance import Doubt, Tolerance, svd
from .balancing import Balancing
from .entrywise import rescale, rounding_explains
from .factors import LATER_DOUBT, Factors, factorise
from .integers import ExactEntries
from .norms import frobenius, times, unit_of
from .spectrum import FloatingSpectrum
from .staircase import UNEXPLAINED, Staircase

#: An identity (P² = P, membership) may miss by this many rank tolerances: its data are computed.
IDENTITY_SLACK = 1000
LOST = "is below the tolerance, and may have been taken as zero"


class Floating(Arithmetic):
    """NumPy arrays. Real input stays real wherever the mathematics allows."""

    exact = False

    def __init__(self, tolerance: Tolerance, integers: ExactEntries | None = None) -> None:
        #: `integers` is A as it came, if its entries are exact. Its ranks are then checked.
        self.tolerance, self.integers = tolerance, integers
        # A construction asks several questions about one matrix, so its factors are kept.
        self._known: list[tuple[np.ndarray, Factors]] = []
        self._staircases: dict[tuple[Factors, bool], Staircase] = {}
        self._said: set[Doubt] = set()

    def matrix(self, M: Any, name: str) -> Matrix:
        return float_matrix(M, name)

    def eye(self, n: int) -> Matrix:
        return np.eye(n)

    def zeros(self, rows: int, columns: int) -> Matrix:
        return np.zeros((rows, columns))

    def block(self, rows: Sequence[Sequence[Matrix]]) -> Matrix:
        return np.block([list(row) for row in rows])

    def adjoint(self, M: Matrix) -> Matrix:
        return M.conj().T

    def tidy(self, M: Matrix) -> Matrix:
        return M

    def product(self, *factors: Matrix) -> Matrix:
        return times(*factors)

    def norm(self, M: Matrix) -> float:
        return frobenius(M)

    size = norm

    def roughly(self, value: Any) -> Any:
        return value

    def inverse(self, M: Matrix) -> Matrix:
        return np.linalg.inv(M)

    def unit(self, M: Matrix) -> Any:
        return unit_of(M)

    def is_zero(self, M: Matrix, size: float) -> bool:
        slack = max(self.tolerance.value, IDENTITY_SLACK * Tolerance.for_order(max(M.shape)).value)
        return frobenius(M) <= slack * size

    def random(self, rows: int, columns: int, rng: np.random.Generator) -> Matrix:
        return rng.standard_normal((rows, columns))

    def factors(self, M: Matrix) -> Factors:
        """The rank decision on a matrix of data, made once for M and Mᵀ. It does not warn."""
        for known, factors in self._known:
            if known.dtype == M.dtype and np.array_equal(known, M):
                return factors
        M, factors = M.copy(), factorise(M, self.tolerance)
        if self.integers and self.integers.refute(M, factors.right.basis, factors.left.basis):
            factors.explained, factors.refuted = False, True
        self._known, self._staircases = [(M, factors), (M.T, factors.transposed())], {}
        return factors

    def _report(self, *doubts: Doubt | None) -> None:
        for doubt in doubts:
            if doubt and doubt not in self._said:
                self._said.add(doubt)
                doubt.report()

    def _reported(self, M: Matrix, size: float | None, inverting: bool = False) -> Factors:
        if size is None:
            self._report((factors := self.factors(M)).doubt())
            return factors
        factors = factorise(M, self.tolerance, size)
        # A null space that is clearly empty has no error.
        empty = not (factors.right.dimension or factors.close) and factors.kept > LATER_DOUBT
        if not self.tolerance.chosen and (inverting or not empty):
            self._report(factors.doubt("a matrix formed from A"))
        return factors

    def staircase(self, A: Matrix, balance: bool | None = None) -> Staircase:
        """It does not warn. By default A is balanced first if it has later steps to climb."""
        factors = self.factors(A)
        balance = not factors.index_below_two if balance is None else balance
        balancing = Balancing.of(A) if balance and not self.tolerance.chosen else None
        if balancing:
            inner = factorise(balancing.B, self.tolerance)
            # The rank is decided once, by `factors`. Nor can balancing tell noise from data.
            stands = factors.refuted or (factors.overruled and factors.close)
            if stands or not inner.trusted or inner.rank != factors.rank:
                balancing = None
        if (key := (factors, bool(balancing))) not in self._staircases:
            M, first = (balancing.B, inner) if balancing else (A, factors)
            self._staircases[key] = stairs = Staircase(M, self.tolerance, None, first, balancing)
            index, integers = len(stairs.nullities), None if factors.refuted else self.integers
            if index > 1 and integers and integers.refute_power(A, index, stairs.k):
                stairs.doubts = [Doubt(f"A was treated as having index {index}, {UNEXPLAINED}")]
        return self._staircases[key]

    def _stairs(self, A: Matrix, balance: bool | None = None) -> Staircase:
        self._report(*(stairs := self.staircase(A, balance)).doubts)
        return stairs

    def null_space(self, M: Matrix, size: float | None = None) -> Subspace:
        return self._reported(M, size).right

    def rank(self, M: Matrix, size: float | None = None) -> int:
        if size is None and not self.tolerance.chosen:
            return self._reported(M, None).rank
        sigma, size = scipy.linalg.svdvals(M), frobenius(M) if size is None else size
        rank, kept, dropped = self.tolerance.cut(sigma, size)
        if self.tolerance.is_close(kept, dropped):
            self._report(Doubt(f"a rank {self.tolerance.close_call(kept, dropped)}"))
        return rank

    def report_squaring(self, A: Matrix) -> None:
        if not self.tolerance.chosen and (kept := self.factors(A).kept) ** 2 < self.tolerance.value:
            self._report(Doubt(f"the square of the singular value {kept:.0e}·‖A‖ {LOST}"))

    def report_product(self, M: Matrix, size: float, *factors: Matrix) -> None:
        if self.tolerance.chosen:
            return
        found, magnitudes = factorise(M, self.tolerance, size), abs(M) + times(*map(abs, factors))
        N, L = found.right.basis, found.left.basis
        if N.size and not rounding_explains(M, self.tolerance, N, L, magnitudes):
            self._report(Doubt(f"a part of a product with A is not noise, but {LOST}"))

    def pinv(self, M: Matrix, size: float | None = None) -> Matrix:
        return self._reported(M, size, inverting=True).pinv()

    def common_solution(self, A: Matrix, B: Matrix, C: Matrix, D: Matrix) -> Matrix:
        # In the singular bases each entry of X meets two scalar equations, σx = f and xs = g.
        # (2.4) always divides by σ; least squares leans on whichever of σ and s is larger.
        (Ua, sigma, Vah), (Uc, s, Vch), tol = svd(A), svd(C), self.tolerance.value
        sigma[sigma <= tol * frobenius(A)] = 0
        s[s <= tol * max(frobenius(C), frobenius(A) ** 2)] = 0
        f, g = Ua.conj().T @ B @ Uc, Vah @ D @ Vch.conj().T
        weight = sigma[:, None] ** 2 + s**2
        entries = (sigma[:, None] * f + g * s) / np.where(weight > 0, weight, 1)
        return Vah.conj().T @ entries @ Uc.conj().T

    def left_null_of_square(self, A: Matrix, P: Matrix) -> Subspace:
        # A projector's rank is its trace, so rounding a trace replaces a delicate rank decision.
        stairs, rank = self.staircase(A), round(np.trace(P).real)
        if balancing := stairs.balancing:
            balanced = rescale(P, balancing.exponents.T - balancing.exponents)
            # Balancing magnifies the errors of a P that was computed without it.
            fits = self.commute(balancing.B, balanced)
            stairs, P = (stairs, balanced) if fits else (self.staircase(A, False), P)
        self._report(*stairs.doubts)
        if rank == len(A) and len(stairs.nullities) < 2:
            return self.null_space(A.T)
        nulls = (stairs.Q[:, : sum(stairs.nullities[:k])] for k in (1, 2))
        traces = [round(np.trace(Z.conj().T @ P @ Z).real) for Z in nulls]
        once, twice = np.sort(np.clip(traces, 0, rank))
        range_of_P = np.eye(rank) if rank == len(A) else svd(P)[0][:, :rank]
        return stairs.image_twice(range_of_P, once, twice - once)

    def nullities(self, A: Matrix, size: float | None = None) -> list[int]:
        stairs = self.staircase(A) if size is None else Staircase(A, self.tolerance, size)
        self._report(*stairs.doubts)
        return stairs.nullities

    def drazin(self, A: Matrix) -> Matrix:
        return self._stairs(A).drazin()

    def nilpotent_part(self, A: Matrix, power: int) -> Matrix:
        return self._stairs(A).nilpotent_part(power)

    def spectrum(self, A: Matrix) -> Spectrum:
        return FloatingSpectrum(self._stairs(A, balance=True))
