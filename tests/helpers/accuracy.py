"""The promise, put to the test: floating-point results beside exact ones on awkward matrices.

Each case is a rational matrix. The package gets its entries rounded, and a result is right if it
is within 1e-8 of the exact answer for the rational matrix or for the rounded one.
"""

import contextlib
import itertools
import warnings
from typing import NamedTuple

import numpy as np
import sympy as sp

import ybnb
from tests.helpers.known_forms import known

TEN = sp.Integer(10)
#: The relative change that still counts as rounding: a few hundred units in the last place.
ROUNDING = 1e-13


class Case(NamedTuple):
    meant: sp.Matrix
    #: The floats, if they come from a computation. Then only the answer for `meant` is right.
    computed: np.ndarray | None = None
    #: Whether the eigenvalues of `meant` are rational, so that its projectors are cheap.
    spectral: bool = False
    #: A more degenerate matrix within `ROUNDING` of it, whose answer is right as well.
    nearby: sp.Matrix | None = None


def floats(M):
    return np.array(M.tolist(), dtype=float).reshape(M.shape)


def integers(rng, rows, columns):
    return sp.Matrix(rng.integers(-9, 10, (rows, columns)).tolist())


def scales(rng, n, decades):
    return sp.diag(*(TEN ** int(k) for k in rng.integers(-decades, decades + 1, n)))


def low_rank(rng):
    n = int(rng.integers(2, 7))
    r = int(rng.integers(1, n + 1))
    return integers(rng, n, r) * integers(rng, r, n)


def jordan(rng):
    blocks = [(int(rng.integers(-2, 3)), int(rng.integers(1, 3))) for _ in range(2)]
    return known([(0, int(rng.integers(1, 4))), *blocks], int(rng.integers(1000)), shears=2).A


def chain(a, b):
    """I − P for two states, with the rates a and b."""
    P = sp.Matrix([[1 - a, a], [b, 1 - b]])
    return Case(sp.eye(2) - P, np.eye(2) - floats(P), spectral=True)


def chains(rate):
    return [chain(i * rate, j * rate) for i in range(1, 10) for j in range(1, 10)]


def slow_chain(rng):
    n = int(rng.integers(2, 6))
    Q = integers(rng, n, n).applyfunc(abs) * TEN ** -int(rng.integers(2, 8))
    P = Q + sp.diag(*(1 - sum(Q.row(i)) for i in range(n)))
    return Case(sp.eye(n) - P, np.eye(n) - floats(P))


def graded(rng):
    n, decades = int(rng.integers(2, 7)), int(rng.integers(2, 22))
    r = int(rng.integers(2, n + 1))
    sizes = [TEN ** -(decades * k // (r - 1)) for k in range(r)]
    U, V = integers(rng, n, r), integers(rng, r, n)
    cut = sp.diag(*(x if x > ROUNDING / 5 else 0 for x in sizes))
    return _beside(U * sp.diag(*sizes) * V, U * cut * V)


def nearly_singular(rng):
    A = low_rank(rng)
    return _beside(A + integers(rng, *A.shape) * TEN ** -int(rng.integers(4, 20)), A)


def _beside(A, nearby):
    within = (abs(floats(A - nearby)) <= ROUNDING * abs(floats(A)).max()).all()
    return Case(A, nearby=nearby if within else None)


def scaled(rng):
    A, decades = low_rank(rng), int(rng.integers(2, 13))
    return Case(scales(rng, A.rows, decades) * A * scales(rng, A.rows, decades))


def similar(rng):
    A = jordan(rng)
    D = scales(rng, A.rows, int(rng.integers(1, 9)))
    return Case(D * A * D.inv(), spectral=True)


def sparse(rng):
    n, decades = int(rng.integers(2, 6)), int(rng.integers(3, 25))
    A = integers(rng, n, n).applyfunc(lambda x: x * TEN ** -int(rng.integers(decades)))
    return Case(A.applyfunc(lambda x: x * int(rng.random() < 0.45)))


def triangular(rng):
    A = sparse(rng).meant.upper_triangular()
    return Case(A + sp.diag(*rng.integers(0, 3, A.rows).tolist()) * A[0, -1], spectral=True)


def laplacian(rng):
    n, most = int(rng.integers(3, 7)), int(rng.integers(5, 60))
    edges = sp.eye(n)[1:, :] - sp.eye(n)[:-1, :]
    return Case(edges.T * sp.diag(*(2 ** int(k) for k in rng.integers(0, most, n - 1))) * edges)


def close_eigenvalues(rng):
    case, gap = known([(0, 1), (1, 2), (-1, 1)], int(rng.integers(1000))), rng.integers(1, 12)
    J, merged, gap = case.J.copy(), case.J.copy(), TEN ** -int(gap)
    J[2, 2] += gap
    J[1, 2] = merged[1, 2] = int(rng.integers(2))
    # `change` is, to first order, the least change of A that has the same effect on J.
    if J[1, 2]:
        merged[2, 1], merged[2, 2] = -(gap**2) / 4, 1 + gap
        change = gap**2 / 4 / case.S.col(1).norm() / case.inverse.row(2).norm()
    else:
        change = gap / case.S.col(2).norm() / case.inverse.row(2).norm()
    within = change <= ROUNDING * abs(floats(case.A)).max()
    return Case(case.back(J), spectral=True, nearby=case.back(merged) if within else None)


def small_eigenvalue(rng):
    k = int(rng.integers(1, 4))
    case = known([(0, k), (1, 1), (-2, 1)], int(rng.integers(1000)))
    J = case.J.copy()
    J[k, k], J[k - 1, k] = TEN ** -int(rng.integers(1, 9)), int(rng.integers(2))
    return Case(case.back(J), spectral=True)


def classical(rng):
    n = int(rng.integers(3, 15))
    entry = [
        lambda i, j: sp.Rational(1, i + j + 1),  # Hilbert
        lambda i, j: sp.Rational(1, i + j + 1) if i else 1,  # Lotkin
        lambda i, j: (i + 1) ** j,  # Vandermonde
        lambda i, j: sp.Rational(1, 20) ** i * (1 if i == j else -int(bool(i < j))),  # like Kahan's
    ][rng.integers(4)]
    return Case(sp.Matrix(n, n, entry))


ORDINARY = {
    "integer, low rank": lambda rng: Case(low_rank(rng)),
    "integer, defective": lambda rng: Case(jordan(rng), spectral=True),
}
AWKWARD = {
    "I − P of a slow Markov chain": slow_chain,
    "graded singular values": graded,
    "nearly singular": nearly_singular,
    "rows and columns scaled": scaled,
    "scaled by a similarity": similar,
    "sparse, entries of all sizes": sparse,
    "triangular, entries of all sizes": triangular,
    "weighted path Laplacian": laplacian,
    "two close eigenvalues": close_eigenvalues,
    "an eigenvalue close to 0": small_eigenvalue,
    "Hilbert, Lotkin, Vandermonde, Kahan": classical,
}


def _ones(A):
    Y = sp.Matrix(*A.shape, lambda i, j: 1 + i + j * j * (i + 2))
    return Y if isinstance(A, sp.MatrixBase) else floats(Y)


def _shifted(A):
    return A - (sp.eye(A.rows) * 3 / 8 if isinstance(A, sp.MatrixBase) else np.eye(len(A)) * 3 / 8)


JOBS = {
    "rank": ybnb.rank,
    "index": ybnb.index,
    "pinv": ybnb.pinv,
    "drazin": ybnb.drazin,
    "trivial_families": ybnb.trivial_families,
    "commuting_families": ybnb.commuting_families,
    "schur_family": ybnb.schur_family,
    "split_family": lambda A: ybnb.split_family(A, A @ A),
    "zero_sides_family": lambda A: ybnb.zero_sides_family(A, _ones(A)),
    "index_solution": lambda A: ybnb.index_solution(A, _ones(A), _ones(A).T),
    "drazin_projector": lambda A: ybnb.drazin_projector(A, A),
}
SPECTRAL_JOBS = {
    "spectral_projectors": lambda A: [G.matrix for G in ybnb.spectral_projectors(A)],
    "sign": lambda A: ybnb.sign(_shifted(A)),
    "families": lambda A: list(itertools.islice(ybnb.families(A), 6)),
    "mirror_families": lambda A: list(itertools.islice(ybnb.mirror_families(A), 3)),
}


def _onto(basis):
    """The orthogonal projector onto the span of exact columns."""
    if not basis.cols:
        return np.zeros((basis.rows, basis.rows))
    N = basis.to_DM().to_field()
    return floats((N * (N.transpose() * N).inv() * N.transpose()).to_Matrix())


def distance(result, exact):
    """The relative error of a result; for a family, how far a sample is from the exact family."""
    norm = np.linalg.norm
    if isinstance(exact, list | tuple):
        if len(result) != len(exact):
            return np.inf
        return max(map(distance, result, exact))
    if isinstance(exact, ybnb.Family):
        if result.dimension != exact.dimension:
            return np.inf
        X = result.sample(0)
        D = X - floats(exact.offset)
        outside = D - _onto(exact.columns.basis) @ D @ _onto(exact.rows.basis)
        return norm(outside) / (max(norm(X), norm(result.A)) or 1)
    if isinstance(exact, sp.MatrixBase):
        return norm(result - floats(exact)) / (norm(floats(exact)) or 1)
    return 0 if result == exact else np.inf


class Verdict(NamedTuple):
    error: float
    #: The fewest digits that a warning told us to trust; None if there was no warning.
    digits: int | None

    @property
    def kind(self):
        if self.digits is None:
            return "right" if self.error <= 1e-8 else "silently wrong"
        return "needless warning" if self.error <= 1e-8 else "warned"


def judge(job, case):
    """The verdict on one job, or None if it is not defined for this matrix."""
    A = floats(case.meant) if case.computed is None else case.computed
    try:
        exact = job(case.meant)
    except ValueError:
        return None
    with warnings.catch_warnings(record=True, action="always") as told:
        try:
            result = job(A)
        except ValueError:  # a refusal misleads nobody, and counts as a warning
            return Verdict(np.inf, 0)
    error = distance(result, exact)
    others = []
    if case.computed is None and job in JOBS.values():
        others.append(sp.Matrix(*A.shape, [sp.Rational(x) for x in A.flat]))
    if case.nearby is not None:
        others.append(case.nearby)
    for other in others if error > 1e-8 else ():
        with contextlib.suppress(ValueError):
            error = min(error, distance(result, job(other)))
    return Verdict(error, min((w.message.digits for w in told), default=None))


def verdicts(case):
    jobs = JOBS | SPECTRAL_JOBS if case.spectral else JOBS
    return {name: verdict for name, job in jobs.items() if (verdict := judge(job, case))}
