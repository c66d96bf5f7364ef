"""Errors measured entry by entry, which a norm cannot see in a graded or badly scaled matrix.

Let N and L be the right and left null vectors from Gaussian elimination, so that LᵀAN is the Schur
complement that a rank decision sets to zero. If each entry of A changes by the fraction δ, it moves
by at most δ·|L|ᵀ|A||N|, to first order. Rounding explains the rank if the complement is within that
bound, entry by entry. Scaling rows or columns scales both sides alike. An index gets the same test
on the powers of A, and a multiple eigenvalue λ on a power of A − λI.
"""

from functools import cached_property

import numpy as np
import scipy.linalg

from ..checks import EPS
from ..tolerance import Tolerance, svd
from .norms import times, unit_of

#: "Rounding" may change an entry by this many rank tolerances, relative to that entry. That is
#: below 1e-12 for doubles, and leaves room for entries that were computed as sums.
ROUNDING_SLACK = 10
#: Up to this value of k·n, a k-th power is also tested without being formed, on a matrix of that
#: order. The cost grows as its cube.
MAX_UNMULTIPLIED = 32
#: Elimination can bury an entry only if it is below this fraction of the largest.
BURIED = 1e-8
#: Scaling all rows up and all columns down changes nothing. This keeps the fit of scales definite.
RIDGE = 1e-9


def _split(null: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The positions of the pivots, and of the free unknowns: those where `null` is largest."""
    n, d = null.shape
    rows = scipy.linalg.lu(null, p_indices=True, check_finite=False)[0] if d else np.arange(n)
    order = np.argsort(rows)
    return np.sort(order[d:]), order[:d]


class Elimination:
    """Gaussian elimination with a pivot block M₁₁ that approximate null vectors point to.

    With N = [−M₁₁⁻¹M₁₂; I] and Lᵀ = [−M₂₁M₁₁⁻¹, I] it leaves the Schur complement LᵀMN. Unlike
    singular vectors, N and L are accurate in their small entries too.
    """

    def __init__(self, M: np.ndarray, right: np.ndarray, left: np.ndarray) -> None:
        self.M = M
        (self.columns, free_columns), (self.rows, free_rows) = _split(right), _split(left)
        block = M.T[self.columns].take(self.rows, axis=1).T  # in LAPACK's memory order
        getrf = scipy.linalg.get_lapack_funcs("getrf", (M,))
        self._lu = getrf(block, overwrite_a=True)[:2] if block.size else None
        self.N, self.L = (np.zeros(right.shape, M.dtype) for _ in "NL")
        self.N[free_columns] = self.L[free_rows] = np.eye(right.shape[1])
        self.N[self.columns] = -self._solve(M[:, free_columns][self.rows])
        self.L[self.rows] = -self._solve(M[free_rows][:, self.columns].T, transposed=True)

    def _solve(self, B: np.ndarray, transposed: bool = False) -> np.ndarray:
        if not B.size:
            return B
        return scipy.linalg.lu_solve(self._lu, B, trans=int(transposed), check_finite=False)

    def refine(self) -> None:
        """One step of iterative refinement, which undoes the mixing of large and small rows."""
        self.N[self.columns] -= self._solve(times(self.M, self.N)[self.rows])
        self.L[self.rows] -= self._solve(times(self.M.T, self.L)[self.columns], transposed=True)

    @cached_property
    def inverse(self) -> np.ndarray:
        """M₁₁⁻¹ among zeros: a G with MGM = M if the Schur complement is zero."""
        G, I = np.zeros_like(self.M), np.eye(len(self.rows), dtype=self.M.dtype)
        block = self._solve(I)
        block += self._solve(I - times(self.M[self.rows][:, self.columns], block))
        G[np.ix_(self.columns, self.rows)] = block
        return G

    def vanishes(self, noise: np.ndarray) -> bool:
        """Whether changing the entries of M by up to `noise` can cancel the Schur complement.

        A change E moves it by LᵀEN − LᵀEGEN + …, so a no is certain, and a yes is to first order.
        """
        N, L = self.N, self.L
        residual, moved = times(self.M, N), times(noise, abs(N))
        complement, bound = abs(times(L.T, residual)), times(abs(L.T), moved)
        if (complement > bound).any():
            # The first order is zero in many integer matrices. The errors of N and L enter at the
            # second, as the product of their residuals.
            left = times(abs(L.T), noise) + 2 * abs(times(L.T, self.M))
            bound += times(left, abs(self.inverse), moved + 2 * abs(residual))
        return not (complement > bound).any()

    def errors(self) -> list[np.ndarray]:
        """Entrywise bounds on the errors of N, L and `inverse`, from residuals and rounding."""
        M, G = self.M, self.inverse
        unit = np.zeros(M.shape)
        unit[self.rows, self.rows] = 1
        return [
            times(abs(inverse), abs(times(B, X) - target) + EPS * times(abs(B), abs(X)))
            for B, inverse, X, target in ((M, G, self.N, 0), (M.T, G.T, self.L, 0), (M, G, G, unit))
        ]


def rounding_explains(
    A: np.ndarray,
    tolerance: Tolerance,
    right: np.ndarray,
    left: np.ndarray,
    magnitudes: np.ndarray | None = None,
) -> bool:
    """Whether rounding of its entries can be all that keeps A from having these null spaces.

    The n×d arrays `right` and `left` only choose the pivots. Rounding is relative to |A|, or to
    `magnitudes` if A was computed from larger numbers.
    """
    magnitudes = abs(A) if magnitudes is None else magnitudes
    unit = unit_of(magnitudes)
    scaled = magnitudes / unit
    if np.count_nonzero(scaled) < np.count_nonzero(magnitudes):
        return False  # the entries span more than the range of doubles
    with np.errstate(all="ignore"):
        elimination = Elimination(A / unit, right, left)
        if not scaled.min() > BURIED:
            elimination.refine()
        return elimination.vanishes(ROUNDING_SLACK * tolerance.value * scaled)


def rounding_explains_power(
    A: np.ndarray, tolerance: Tolerance, power: int, nullity: int, shift: complex = 0
) -> bool:
    """Whether rounding of the entries of A can give (A − shift·I)^power this nullity."""
    n = len(A)
    M, sizes = A - shift * np.eye(n), np.maximum(abs(A), abs(shift) * np.eye(n))

    def multiply(X: list[np.ndarray], Y: list[np.ndarray]) -> list[np.ndarray]:
        """Each list holds Mᵏ, |M|ᵏ, and how far a relative change of 1 in A can move Mᵏ."""
        moved = times(X[2], Y[1]) + times(X[1], Y[2])
        return [Z / unit_of(moved) for Z in (times(X[0], Y[0]), times(X[1], Y[1]), moved)]

    def explains(product: np.ndarray, bound: np.ndarray) -> bool:
        U, _, Vh = svd(product)
        r = len(product) - nullity
        return rounding_explains(product, tolerance, Vh[r:].T, U[:, r:], bound)

    first = found = [M, abs(M), sizes]
    for bit in f"{power:b}"[1:]:
        found = multiply(found, found)
        found = multiply(found, first) if bit == "1" else found
    if not explains(found[0], found[2]):
        return False
    if power * n > MAX_UNMULTIPLIED:
        return True
    # [M 0; I M] has the nullity of M², and no sum in which a large entry drowns a small one.
    # Each test can only refute, and each refutes cases that the other misses.
    product, bound = (np.kron(np.eye(power), X / unit_of(sizes)) for X in (M, sizes))
    return explains(product + np.eye(power * n, k=-n), bound)


def balancing(A: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Exponents r and c, as columns, that bring the non-zero entries 2^rᵢ·aᵢⱼ·2^cⱼ close to 1.

    A least-squares fit of the logarithms undoes any scaling of rows and columns. Then each row
    and column gets a largest entry near 1.
    """
    n, present = len(A), A != 0
    logs = np.frexp(abs(A))[1]
    normal = np.diag(np.r_[present.sum(axis=1), present.sum(axis=0)] + RIDGE)
    normal[:n, n:] = present
    sums = np.r_[logs.sum(axis=1), logs.sum(axis=0)]
    r, c = -scipy.linalg.cho_solve(scipy.linalg.cho_factor(normal), sums).reshape(2, n)
    logs = np.where(present, logs, -np.inf)
    r = np.nan_to_num(-(logs + c).max(axis=1), posinf=0).round()
    c = np.nan_to_num(-(logs.T + r).max(axis=1), posinf=0)
    return r.astype(int)[:, None], c.astype(int)[:, None]


def similarity(A: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Exponents −c and c of LAPACK's balancing, which keeps the eigenvalues."""
    gebal = scipy.linalg.get_lapack_funcs("gebal", (A,))
    c = np.frexp(gebal(A / unit_of(A), scale=1)[3])[1][:, None] - 1
    return -c, c


def rescale(M: np.ndarray, exponents: np.ndarray) -> np.ndarray:
    """The entries of M times 2^exponents, without rounding."""
    if np.iscomplexobj(M):
        return np.ldexp(M.real, exponents) + 1j * np.ldexp(M.imag, exponents)
    return np.ldexp(M, exponents)
