"""One factorisation gives the rank, both null spaces, A⁺, and how far to trust them.

It is an SVD, or for a large matrix a pivoted QR unless that leaves a doubt. Three tests follow.

1. The gap is clear: see `Tolerance.is_close`.
2. What is kept is large enough: the error of the null spaces and of A⁺, which is about
   max(eps·σ₁, σᵣ₊₁)/σᵣ, is at most `PROMISED`.
3. What is dropped is rounding: see `entrywise`.

If one fails, the rows and columns are scaled by powers of two: each on its own, or else by a
similarity. Where the scaled matrix passes all three, and its accuracy survives the way back, its
answer overrules the first. With a tolerance that the user chose, only the second test remains.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import scipy.linalg
from scipy.linalg import get_lapack_funcs

from ..arithmetic import Subspace
from ..checks import EPS
from ..tolerance import CLOSE_BELOW, PROMISED, Doubt, Tolerance, svd, trust
from .entrywise import Elimination, balancing, rescale, rounding_explains, similarity
from .norms import frobenius, times, unit_of

#: Up to this order the SVD is as quick as pivoted QR and its checks.
MAX_SVD_ORDER = 32
#: Balancing must settle a doubt with room to spare, since it magnifies the noise in a small row.
BALANCED_ERROR = PROMISED / 100
#: The staircase's later steps inherit amplified errors, so there a value this small is in doubt.
LATER_DOUBT = 1e-10
#: Pivoted QR is used only if it drops no more than an SVD's rounding errors, relative to ‖M‖.
MAX_QR_DROPPED = 10 * EPS
#: The extreme singular values only enter error estimates, so a few steps of the power method do.
POWER_STEPS = 3
#: An entry of a null vector counts as zero within this many times its error bound.
WITHIN_ERROR = 4
#: Rounding seldom leaves noise below this, relative to ‖A‖. A smaller entry is taken as meant.
FAINTEST_NOISE = EPS / 100


@dataclass(eq=False)
class Factors:
    """A rank decision on M. `right` holds the x with Mx = 0, and `left` those with xᵀM = 0."""

    tolerance: Tolerance
    right: Subspace
    left: Subspace
    pinv: Callable[[], np.ndarray]
    #: Relative to ‖M‖: the singular values, the smallest that counts and the largest that does not.
    sigma: np.ndarray
    kept: float
    dropped: float
    #: The estimated relative error of the null spaces and of `pinv`.
    error: float
    #: Whether rounding of the entries accounts for what was dropped.
    explained: bool = True
    #: Whether the rank may rest on rounding noise, on either side of the cut.
    close: bool = False
    #: The verdict of the rank rule, if balancing has replaced it.
    overruled: "Factors | None" = None
    #: Whether the entries are integers or fractions, and have a larger rank.
    refuted: bool = False

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"pinv": self.pinv().copy}  # a closure cannot be pickled

    @property
    def rank(self) -> int:
        return len(self.right.normals)

    @property
    def plain(self) -> "Factors":
        """The verdict of the rank rule alone."""
        return self.overruled or self

    @property
    def trusted(self) -> bool:
        """Whether the results keep the promise, so that there is no `doubt`."""
        return self.explained and not self.close and self.error <= PROMISED

    @cached_property
    def cosine(self) -> float:
        """The cosine of the largest angle between the null spaces of M and M*: 1/‖G₀‖₂."""
        left, right = self.left, self.right
        few = right.dimension <= self.rank  # the orthogonal complements make the same angle
        pairing = times(left.basis.T, right.basis) if few else times(left.normals, right.normals.T)
        return float(scipy.linalg.svdvals(pairing)[-1]) if pairing.size else 1.0

    @property
    def index_below_two(self) -> bool:
        """Whether ind(M) ≤ 1 beyond doubt. The staircase's second step would keep `kept·cosine`."""
        doubt = 0 if self.overruled else max(self.tolerance.clear, LATER_DOUBT)
        return not self.right.dimension or (
            max(self.error, EPS) <= PROMISED * self.cosine and self.kept * self.cosine >= doubt
        )

    def transposed(self) -> "Factors":
        """The factors of Mᵀ."""
        plain = self.overruled and self.overruled.transposed()
        return replace(
            self, right=self.left, left=self.right, pinv=lambda: self.pinv().T, overruled=plain
        )

    def doubt(self, name: str = "A") -> Doubt | None:
        """What keeps the results from being trusted. Only for A itself is a tol advised."""
        if self.trusted:
            return None
        singular, sigma = self.right.dimension > 0, self.sigma
        error = self.error
        if self.refuted:
            error, reason = 1, "its entries are exact, and its rank is larger"
        elif not self.explained:
            error, reason = 1, "rounding of its entries does not explain that"
        elif self.overruled:
            reason = "that rank is a close call: it rests on entries as small as rounding noise"
        elif self.close and (singular or error <= PROMISED):
            error = 1 if singular else error
            reason = f"that rank {self.tolerance.close_call(self.kept, self.dropped)}"
        else:
            sigma = sigma[: self.rank]
            reason = f"it is ill-conditioned: {trust(error)} of its inverse and null spaces"
        kind = f"singular, of rank {self.rank}" if singular else "nonsingular"
        doubt = Doubt(f"{name} was treated as {kind}, but {reason}", error)
        if name != "A":
            return doubt
        return doubt._replace(remedy=self.tolerance.advice(sigma, "for rank {rank}"))


def factorise(M: np.ndarray, tolerance: Tolerance, size: float | None = None) -> Factors:
    """Decide the rank of M, without a warning.

    With `size`, M is a computed matrix whose errors are relative to that. Without, its entries are
    data: what is dropped must be their rounding, and balancing may settle a doubtful case.
    """
    factors = _by_the_rule(M, tolerance, size)
    if size is not None or tolerance.chosen or M.shape[0] != M.shape[1] or factors.trusted:
        return factors
    found = (_balanced(M, *scaling(M), factors) for scaling in (balancing, similarity))
    return next(filter(None, found), factors)


def _by_the_rule(M: np.ndarray, tolerance: Tolerance, size: float | None) -> Factors:
    unit = unit_of(M)
    scaled, square = M / unit, M.shape[0] == M.shape[1]
    norm = frobenius(scaled) if size is None else size / unit
    quick = square and len(M) > MAX_SVD_ORDER and _pivoted_qr(scaled, unit, tolerance, norm)
    factors = quick or _singular_vectors(scaled, unit, tolerance, norm)
    factors.close = tolerance.is_close(factors.kept, factors.dropped)
    if tolerance.as_keyword() is None:  # coarser data cannot say what they were rounded from
        factors.error = max(factors.error, factors.dropped / factors.kept)
    if size is None and square and factors.right.dimension and not tolerance.chosen:
        factors.explained = rounding_explains(M, tolerance, factors.right.basis, factors.left.basis)
    return factors


def _subspace(Q: np.ndarray, rank: int) -> Subspace:
    """The span of the last columns of a unitary Q."""
    return Subspace(Q[:, rank:], Q[:, :rank].conj().T)


def _workspace(n: int) -> int:
    """Enough for LAPACK to work on blocks of 64 reflectors."""
    return 64 * (n + 65)


def _times_Q(
    side: str, transpose: str, reflectors: np.ndarray, tau: np.ndarray, C: np.ndarray
) -> np.ndarray:
    """C multiplied by the Q of a raw QR factorisation. C is overwritten."""
    ormqr, work = get_lapack_funcs("ormqr", (reflectors,)), _workspace(max(C.shape))
    return ormqr(side, transpose, reflectors, tau, C, work, overwrite_c=True)[0]


def span(N: np.ndarray, graded: bool = True) -> Subspace:
    """The span of independent columns. Sorting and pivoting keep small rows accurate."""
    n, d = N.shape
    if not d:
        return _subspace(np.eye(n), n)
    order = np.argsort(-abs(N).max(axis=1))
    V, tau = scipy.linalg.qr(N[order], mode="raw", pivoting=graded, check_finite=False)[0]
    Q = _times_Q("L", "N", V, tau, np.eye(n, dtype=N.dtype, order="F"))[np.argsort(order)]
    return Subspace(Q[:, :d], Q[:, d:].conj().T)


def _singular_vectors(M: np.ndarray, unit: float, tolerance: Tolerance, size: float) -> Factors:
    U, sigma, Vh = svd(M)
    r, kept, dropped = tolerance.cut(sigma, size)
    return Factors(
        tolerance,
        _subspace(Vh.conj().T, r),
        _subspace(U.conj(), r),
        lambda: times(Vh[:r].conj().T / sigma[:r], U[:, :r].conj().T) / unit,
        sigma / (size or 1),
        kept,
        dropped,
        EPS * float(sigma[0]) / float(sigma[r - 1]) if r else 0,
    )


def _pivoted_qr(M: np.ndarray, unit: float, tolerance: Tolerance, size: float) -> Factors | None:
    """M·Π = Q [[T, 0], [0, 0]] Z with T triangular; None unless the rank is beyond doubt."""
    n, complex_ = len(M), np.iscomplexobj(M)
    names = ("unmrz" if complex_ else "ormrz", "tzrzf", "trcon", "trtri")
    with_Z, tzrzf, trcon, trtri = get_lapack_funcs(names, (M,))
    star, work = "C" if complex_ else "T", _workspace(n)
    (reflectors, tau), R, pivots = scipy.linalg.qr(M, mode="raw", pivoting=True, check_finite=False)
    r = int((abs(R.diagonal()) > tolerance.value * size).sum())
    if not r:
        return None
    RZ, tau_Z, _ = tzrzf(R[:r], lwork=work)
    T = np.asfortranarray(RZ[:, :r])
    # Pivoting can hide a small singular value, as in Kahan's matrix; trcon cannot miss it.
    if not trcon(T)[0] * PROMISED > EPS:
        return None
    largest, smallest = _extreme_singular_values(T)

    def undo_Z(C: np.ndarray) -> np.ndarray:
        C = with_Z(RZ, tau_Z, C, trans=star, lwork=work, overwrite_c=True)[0] if r < n else C
        return C[np.argsort(pivots)]

    right = _subspace(undo_Z(np.eye(n, dtype=M.dtype, order="F")), r)
    # The last rows of R are rounding noise, but larger than the SVD's. One correction of the left
    # null vectors takes them into account, and leaves only their part on the right null vectors.
    tail = times(R[r:], np.hstack([right.normals.conj().T, right.basis])[pivots])
    dropped = frobenius(tail[:, r:]) / size
    if dropped > min(MAX_QR_DROPPED, tolerance.value / CLOSE_BELOW):
        return None
    if frobenius(tail) > PROMISED * smallest or smallest < tolerance.clear * size:
        return None
    L = np.zeros((n, 0))
    if r < n:
        L = -scipy.linalg.solve_triangular(T, tail[:, :r].conj().T, trans="C", check_finite=False)
        L = _times_Q("L", "N", reflectors, tau, np.vstack([L, np.eye(n - r)]))
    left = span(L.conj(), graded=False)

    def pinv() -> np.ndarray:
        G = np.zeros((r, n), M.dtype, order="F")
        G[:, :r] = trtri(T)[0]
        G = _times_Q("R", star, reflectors[:, :r], tau[:r], G)
        G -= times(left.basis, times(G, left.basis.conj()).T).T
        return undo_Z(np.vstack([G, np.zeros((n - r, n))])) / unit

    kept, error = smallest / size, EPS * largest / smallest
    sigma = np.repeat([kept, dropped], [r, n - r])  # only the gap is known
    return Factors(tolerance, right, left, pinv, sigma, kept, dropped, error)


def _extreme_singular_values(T: np.ndarray) -> tuple[float, float]:
    """Estimates of σ₁ and σ_min of a triangular T, by a few steps of the power method."""
    found = []
    for step in scipy.linalg.get_blas_funcs(("trmv", "trsv"), (T,)):
        x = np.random.default_rng(0).standard_normal(len(T))
        for transpose in (0, 2) * POWER_STEPS:
            x = step(T, x / scipy.linalg.norm(x), trans=transpose)
        found.append(scipy.linalg.norm(x))
    return found[0], 1 / found[1]


@np.errstate(all="ignore")
def _balanced(A: np.ndarray, r: np.ndarray, c: np.ndarray, plain: Factors) -> Factors | None:
    """The factors of A by way of B = 2ʳA2ᶜ, if B is beyond doubt and its accuracy carries over."""
    B, tolerance = rescale(A, r + c.T), plain.tolerance
    inner = _by_the_rule(B, tolerance, None)
    if not inner.trusted or inner.error > BALANCED_ERROR or inner.rank < plain.rank:
        return None
    # The first pivots suit B. The second suit A: they keep its null vectors far from parallel.
    N, L = inner.right.basis, inner.left.basis
    for _ in range(2 if N.size else 1):
        elimination = Elimination(B, N, L)
        elimination.refine()
        N, L, G = elimination.N, elimination.L, elimination.inverse
        errors = elimination.errors()
        # An entry within its error of zero must not become the largest by being scaled up.
        N, L = (X * (abs(X) > WITHIN_ERROR * E) for X, E in zip((N, L), errors, strict=False))
        N, L, G = rescale(N, c), rescale(L, r), rescale(G, c + r.T)
        errors = [rescale(E, e) for E, e in zip(errors, (c, r, c + r.T), strict=True)]
        if not all(np.isfinite(X).all() for X in (N, L, G, *errors)):
            return None
    error = 0.0
    for X, E in zip((N, L), errors, strict=False) if N.size else ():
        largest = abs(X).max(axis=0)
        error += frobenius(E / largest) / scipy.linalg.svdvals(X / largest)[-1]
    right, left = span(N), span(L)
    # Any G with AGA = A gives A⁺ once both null spaces are projected out.
    inverse = G - times(right.basis, times(right.basis.conj().T, G))
    inverse -= times(inverse, left.basis.conj(), left.basis.T)
    error = np.float64(error * frobenius(G) + frobenius(errors[2])) / frobenius(inverse)
    if not error <= PROMISED:
        return None
    kept, noise = 1 / frobenius(A) / frobenius(inverse), tolerance.clear
    # Noise, such as cos(π/2), stands well apart from the other entries and decides the gap.
    small = (entries := abs(A) / frobenius(A))[entries < noise**0.5].max(initial=0)
    close = FAINTEST_NOISE < min(kept, small) and max(kept, small) < noise
    return Factors(
        tolerance, right, left, inverse.copy, plain.sigma, kept, 0, error, True, close, plain
    )
