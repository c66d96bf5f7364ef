"""The search of `solve` in floating point.

A tiny residual does not show that X is near a solution, so every candidate comes with an estimate
of its distance from one. Those that assume least about A are tried first.

1. Null vectors, if A is singular by the rank rule. The gap gives the error, if rounding of the
   entries explains the rank.
2. Projectors or braids on distinct eigenvalues, after balancing. One Newton step on their invariant
   subspaces gives the error.
3. Exact arithmetic on the stored entries, for a small A that is triangular, or real and either
   exactly singular or with rational eigenvalues. Only the result is rounded.
4. Jordan blocks. The gaps of the powers of A − λI give the error, if rounding explains their ranks.

The first true and well-placed solution ends the search. Failing that, `Rank` picks the best.
"""

from collections.abc import Iterator

import numpy as np
import scipy.linalg
import sympy as sp

from ...linalg import Matrix
from ...linalg.checks import EPS, float_matrix, warn
from ...linalg.exact.arithmetic import Exact
from ...linalg.floating import Floating, entrywise
from ...linalg.floating.norms import PROBE_SAFETY, frobenius, probed_distance, times
from ...linalg.tolerance import EXACTLY, PROMISED, Doubt, Tolerance, trust
from ..measures import residual
from . import exact
from .errors import NoSolutionError, refuse_if_impossible
from .ranking import FLAWLESS, NO_DIGIT, PROBE_ORDER, SPREAD, TARGET, Placement, Rank
from .request import Request
from .spectral import Candidate, View

#: A braid this many times larger than A may owe its existence to the rounding of A.
TOO_LARGE = 1e10
#: Up to this order the entries may be taken as the rational numbers that they are. Beyond it, exact
#: arithmetic on 53-bit entries takes seconds.
MAX_EXACT_ORDER = 30
#: A candidate with a larger residual is no solution, however small its estimated error.
MAX_RESIDUAL = 1e-10
#: A residual this small ends the search: it meets the target however it is computed.
SURE_RESIDUAL = TARGET / 2
#: A is also tried in a balanced basis if the scales differ by more than this factor.
UNEVEN = 16
#: Where the index is in doubt, it counts as 1 if the null spaces of A and A* are this many times
#: further from orthogonal than their errors.
CLEAR_ANGLE = 10

UNDECIDED = "rounding errors leave the rank or the index in doubt"
LOST = "every candidate was lost to rounding errors"


def search(request: Request) -> Matrix:
    """The first true and well-placed solution, or else the best one with a warning."""
    A, tolerance = request.A, request.arithmetic.tolerance
    # The braids of a large, numerically singular matrix such as Kahan's all outgrow it. Its
    # solution xw is then preferred, with a warning, so that X keeps the size of A.
    largest = SPREAD if len(A) > MAX_EXACT_ORDER and not request.commuting else np.inf
    best: tuple[Rank, float, Candidate, Placement] | None = None
    with np.errstate(all="ignore"):
        for candidate in _candidates(request):
            X = candidate.X
            placement = Placement.of(A, X, request.commuting)
            if placement.misfit == np.inf or (best and Rank.of(placement, largest) > best[0]):
                continue  # no need for its errors
            if not (defect := _residual(A, X, request.rng)) <= max(MAX_RESIDUAL, tolerance.value):
                continue
            rank = Rank.of(placement, largest, candidate.relative_error())
            rank = rank._replace(inaccurate=defect > max(TARGET, tolerance.value))
            if rank.error > NO_DIGIT and rank.misplaced:
                continue
            if best is None or (rank, defect) < best[:2]:
                best = rank, defect, candidate, placement
            if rank == FLAWLESS and defect <= SURE_RESIDUAL:
                break
    if best is None:
        _refuse_within_tolerance(request)
        cause = UNDECIDED if request.commuting and request.invertible else LOST
        raise NoSolutionError(f"none was found, though one may exist: {cause}. {EXACTLY}")
    rank, defect, candidate, placement = best
    nearly_scalar = placement.size > TOO_LARGE and not request.commuting
    if nearly_scalar or (rank.error > PROMISED and rank.misplaced):
        _refuse_within_tolerance(request)
    if rank.error > PROMISED:
        Doubt(f"{candidate.cause}, so {trust(rank.error)} of X", rank.error).report()
    elif defect > max(TARGET, tolerance.as_keyword() or 0):  # coarse data allow no better
        warn(f"the residual is {defect:.0e}, above {TARGET:.0e}: {candidate.cause}. {EXACTLY}")
    placement.report()
    X, rule = candidate.X, Tolerance.for_order(len(A))
    if request.invertible and rule.cut(scipy.linalg.svdvals(X), frobenius(X))[0] < len(A):
        warn(f"X is singular to working precision, though it rounds an invertible one. {EXACTLY}")
    return X


def _residual(A: np.ndarray, X: np.ndarray, rng: np.random.Generator) -> float:
    if len(A) > PROBE_ORDER:
        a, x = frobenius(A), frobenius(X)
        bound = PROBE_SAFETY * probed_distance([A, X, A], [X, A, X], rng) / (a * x * (a + x))
        if bound <= SURE_RESIDUAL:
            return bound
    return residual(A, X)


def _candidates(request: Request) -> Iterator[Candidate]:
    arithmetic, A, commuting, invertible, _ = request
    if len(A) > PROBE_ORDER and not invertible and (vectors := _quick_null_vectors(request)):
        yield Candidate(request.from_null_vectors(*vectors), cause="A was treated as singular")
    factors = arithmetic.factors(A)
    singular = factors.rank < len(A)
    base = _from_null_vectors(request) if singular else None
    if base and (commuting or not invertible):
        yield base
    if not invertible:
        real = singular and np.isrealobj(A)
        found = _beyond_null_vectors(request, Candidate(0 * A), keep_zeros=False)
        yield from (candidate for candidate in found if not real or np.isrealobj(candidate.X))
    elif commuting or (singular and factors.explained and not base):
        yield from _exactly(request)
    elif base and factors.explained:
        yield from _beyond_null_vectors(request, base, keep_zeros=True)
    else:
        yield from _beyond_null_vectors(request, Candidate(A), keep_zeros=False)


def _beyond_null_vectors(
    request: Request, base: Candidate, keep_zeros: bool
) -> Iterator[Candidate]:
    """Solutions on summands, added to `base`. It may need the tiny eigenvalues to be zero."""
    views = _views(request)
    for view in views:
        yield from map(base.plus, view.as_given())
    yield from _exactly(request)
    for view in views:
        yield from map(base.plus, view.with_equal_eigenvalues())
    if not keep_zeros:  # with no tolerance at all, the small eigenvalues of a graded A stay apart
        yield from map(base.plus, View(request, views[0].scales.ravel(), 0).as_given())


def _views(request: Request) -> list[View]:
    """A balanced, if it needs that, and A as it is: balancing can also do harm."""
    n, scales = len(request.A), 2.0 ** entrywise.similarity(request.A)[1].ravel()
    bases = [scales] if scales.max() > UNEVEN * scales.min() else []
    finest = min(Tolerance.for_order(n), request.arithmetic.tolerance).value
    return [View(request, d, finest) for d in (*bases, np.ones(n))]


def _from_null_vectors(request: Request) -> Candidate | None:
    """None if X is to be invertible, and the index of A is, or may be, above 1."""
    factors = request.arithmetic.factors(request.A)
    if request.invertible:
        stairs = request.arithmetic.staircase(request.A)
        noise = factors.tolerance.value + factors.dropped / factors.kept + factors.error
        nearly_orthogonal = factors.cosine <= CLEAR_ANGLE * noise
        if nearly_orthogonal if stairs.doubts else len(stairs.nullities) > 1:
            return None
    X = request.from_null_vectors(factors.right.basis, factors.left.basis)
    cause = f"A was treated as singular, of rank {factors.rank}, " + (
        "across a narrow gap" if factors.explained else "which rounding does not explain"
    )
    error = factors.error if factors.explained else 1
    return Candidate(X, lambda: error * frobenius(X), cause)


def _quick_null_vectors(request: Request) -> tuple[np.ndarray, np.ndarray] | None:
    """One pair of null vectors from Gaussian elimination, if that shows a clear gap.

    It needs a fraction of the time of `factorise`, which finds all of them.
    """
    arithmetic, A, n = request.arithmetic, request.A, len(request.A)
    size = frobenius(A)
    getrf, getrs, gecon = scipy.linalg.get_lapack_funcs(("getrf", "getrs", "gecon"), (A,))
    LU, swaps, _ = getrf(A.T)  # Aᵀ is already in LAPACK's memory order
    pivots = abs(LU.diagonal())
    r = int((pivots > PROMISED * size / n).sum())
    # The r×r pivot block bounds σ_r from below. gecon estimates 1/‖its inverse‖.
    if not 0 < r < n or not (gap := gecon(LU[:r, :r], 1.0)[0]) > 0:
        return None
    left_over = frobenius(np.triu(LU[r:, r:]))
    tiny = np.flatnonzero(pivots < EPS * size / n)
    LU[tiny, tiny] = EPS * size / n
    x = y = request.rng.standard_normal((n, 1))
    for transpose in (1, 0, 1):  # inverse iteration
        x, y = getrs(LU, swaps, x.conj(), trans=transpose)[0], x
        x /= frobenius(x)
    dropped = max(frobenius(times(A, x)), frobenius(times(y.T, A)))
    if not dropped <= min(PROMISED * gap, arithmetic.tolerance.value * size):
        return None
    order = np.arange(n)
    for i, j in enumerate(swaps):
        order[[i, j]] = order[[j, i]]
    right, left = np.zeros((2, n, n - r))
    right[order[r:]] = left[r:] = np.eye(n - r)
    del LU
    if left_over > arithmetic.tolerance.value * size:
        # Elimination magnifies the singular values that it leaves. Orthonormal bases do not.
        found = entrywise.Elimination(A, right, left)
        N, L = (scipy.linalg.qr(M, mode="economic")[0] for M in (found.N, found.L))
        del found
        if not frobenius(times(L.T, times(A, N))) <= arithmetic.tolerance.value * size:
            return None
    if not entrywise.rounding_explains(A, arithmetic.tolerance, right, left):
        return None
    return None if arithmetic.integers and arithmetic.integers.refute(A, right, left) else (x, y)


def _exactly(request: Request) -> Iterator[Candidate]:
    """The exact search on the entries as they are stored, where it needs no irrational number."""
    A = request.A
    dense = np.triu(A, 1).any() and np.tril(A, -1).any()
    if len(A) > MAX_EXACT_ORDER or (dense and A.imag.any()):
        return
    entries = [sp.Rational(z.real) + sp.I * sp.Rational(z.imag) for z in A.flat]
    rational = sp.Matrix(*A.shape, entries)
    nullities = Exact().nullities(rational)
    null_vectors_suffice = nullities and (request.commuting or not request.invertible)
    if dense and not null_vectors_suffice and max(exact.degrees(rational), default=1) > 1:
        return
    stairs = request.arithmetic.staircase(A)
    if not stairs.doubts and nullities != stairs.nullities:
        return  # it would take for data what `rank` and `index` take for noise
    X, placement = exact.best(request._replace(arithmetic=Exact(), A=rational))
    if placement:  # so doubles can carry it
        yield Candidate(float_matrix(X).astype(A.dtype))


def _refuse_within_tolerance(request: Request) -> None:
    """Refuse A if it differs only by rounding from a matrix that has no such solution."""
    tolerance, B, n = request.arithmetic.tolerance, _views(request)[0].B, len(request.A)
    stairs = request.arithmetic.staircase(request.A)
    # The refusal rests on the ranks of the powers of A, or on that of a power of A − λI.
    explained = not stairs.doubts
    if request.commuting and not request.invertible:
        explained &= entrywise.rounding_explains_power(B, tolerance, n, n, B.trace() / n)
    if explained or tolerance.chosen:
        quiet = Floating(Tolerance(tolerance.value, chosen=True))
        refuse_if_impossible(request._replace(arithmetic=quiet, A=B), stairs.nullities)
