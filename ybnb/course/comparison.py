"""Each of the paper's four algorithms beside the package's route to the same family.

`solve` takes no part: it finds one solution, and these jobs compute a whole family to sample it.
"""

import warnings
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from .. import paper
from ..equation.family import Family
from ..equation.measures import residual
from ..equation.projectors import projector_family, spectral_family
from ..equation.signs import shift_projectors, sign_shifts
from ..equation.similarity import schur_family
from ..linalg import AccuracyWarning, Matrix, Seed, spectral_projectors
from ..linalg.checks import float_matrix

#: A residual above this is a miss.
TARGET = 1e-14
#: A true distance above this is a miss.
CLOSE = 1e-8
#: The paper's advice: run alg-Case1 and alg-schur, since one does well where the other does not.
PAIRING = "better of alg-Case1 and alg-schur"


class Job(NamedTuple):
    """`printed(A, rng)` is the paper's algorithm, and `family(A)` is the family that it samples.

    For a SymPy matrix the family is exact, and the algorithm still runs in floating point.
    """

    printed: Callable[[Matrix, Seed], np.ndarray]
    family: Callable[[Matrix], Family]
    defined: Callable[[np.ndarray], bool] = lambda A: True


def _last_shift(A: Matrix) -> Any:
    """Both sides use this α. Left to itself, alg-sign may cut through a multiple eigenvalue."""
    return sign_shifts(A)[-1]


def _without_last_eigenvalue(A: Matrix) -> Family:
    last = np.linalg.eigvals(float_matrix(A))[-1]
    eigenvalues = (G.eigenvalue for G in spectral_projectors(A))
    _, *others = sorted(eigenvalues, key=lambda z: abs(complex(z) - last))
    return spectral_family(A, others)


JOBS = {
    "alg-Case1": Job(paper.alg_case1, lambda A: projector_family(A, np.eye(A.shape[0], dtype=int))),
    "alg-sign": Job(
        lambda A, rng: paper.alg_sign(A, rng, alpha=float(_last_shift(A))),
        lambda A: projector_family(A, shift_projectors(A, _last_shift(A))[0]),
        defined=lambda A: bool(sign_shifts(A)),
    ),
    "alg-spectral": Job(paper.alg_spectral, _without_last_eigenvalue),
    "alg-schur": Job(
        paper.alg_schur, schur_family, defined=lambda A: np.linalg.matrix_rank(A) < len(A)
    ),
}


def _unit(A: Matrix) -> float:
    return float(2.0 ** (np.frexp(np.abs(float_matrix(A)).max())[1] - 1))


def scaled(A: np.ndarray) -> np.ndarray:
    """A with its largest entry brought into [1, 2) by a power of two, which rounds nothing.

    The printed algorithms add random numbers of size 1, and overflow on large entries.

    >>> scaled(np.diag([96.0, 0]))[0]
    array([1.5, 0. ])
    """
    return float_matrix(A) / _unit(A)


class Outcome(NamedTuple):
    """Residuals, one for each matrix: NaN where the job is not defined, ∞ where a side refuses."""

    printed: np.ndarray
    ours: np.ndarray
    #: ‖X‖/‖A‖ for our sample.
    size: np.ndarray
    #: 1 where our side gave an accuracy warning, and 0 elsewhere.
    warned: np.ndarray

    @property
    def counts(self) -> tuple[int, int, int]:
        """On how many matrices the job is defined, the printed algorithm misses, and ours does."""
        defined = int((~np.isnan(self.ours)).sum())
        return defined, int((self.printed > TARGET).sum()), int((self.ours > TARGET).sum())

    @property
    def passes(self) -> tuple[np.ndarray, np.ndarray]:
        """Where the printed algorithm meets the target, and where we meet it with no warning."""
        return self.printed <= TARGET, (self.ours <= TARGET) & (self.warned == 0)


def _measured(A: np.ndarray, method: Callable[[], np.ndarray]) -> tuple[float, float]:
    try:
        X = method()
    except ValueError:
        return np.inf, np.nan
    return residual(A, X), float(np.linalg.norm(X) / np.linalg.norm(A))


def _run(job: Job, A: np.ndarray, seed: int) -> tuple[float, ...]:
    if not job.defined(A):
        return np.nan, np.nan, np.nan, 0
    printed, _ = _measured(A, lambda: job.printed(A, seed))
    with warnings.catch_warnings(record=True, action="always", category=AccuracyWarning) as caught:
        ours, size = _measured(A, lambda: job.family(A).sample(seed))
    return printed, ours, size, bool(caught)


def compare(matrices: Iterable[np.ndarray], seed: int = 0) -> dict[str, Outcome]:
    """Both sides of each job, and of the pairing, on singular matrices, which are scaled first.

    They are judged by their residuals. Accuracy warnings are counted instead of shown.

    >>> compare([np.diag([2.0, 0]), np.eye(2, k=1)])["alg-sign"].counts
    (1, 0, 0)
    """
    cases = [scaled(A) for A in matrices]
    with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
        runs = {name: np.array([_run(job, A, seed) for A in cases]).T for name, job in JOBS.items()}
    # Our side of the pairing gets one try, at the family of alg-Case1.
    runs[PAIRING] = runs["alg-Case1"].copy()
    runs[PAIRING][0] = np.fmin(runs["alg-Case1"][0], runs["alg-schur"][0])
    return {name: Outcome(*rows) for name, rows in runs.items()}


def distance(X: np.ndarray, family: Family) -> float:
    """The distance from X to the nearest member of an exact rational family, relative to ‖X‖.

    >>> distance(np.diag([3.0, 4]), projector_family(sp.diag(6, 0), sp.eye(2)))
    0.6
    """
    # The orthogonal projectors are formed exactly, since the bases may be ill-conditioned.
    exact, bases = family.arithmetic, (family.columns.basis, family.rows.basis)
    left, right = (exact.product(N, exact.inverse(exact.product(N.T, N)), N.T) for N in bases)
    nearest_to_zero = family.offset - exact.product(left, family.offset, right.T)
    left, right, nearest_to_zero = (np.array(M, float) for M in (left, right, nearest_to_zero))
    return float(np.linalg.norm(X - left @ X @ right.T - nearest_to_zero) / np.linalg.norm(X))


class Distances(NamedTuple):
    """True distances, one for each matrix: ∞ where we refuse, or find the wrong dimension."""

    printed: np.ndarray
    ours: np.ndarray
    #: 1 where our side gave an accuracy warning, and 0 elsewhere.
    warned: np.ndarray

    @property
    def passes(self) -> tuple[np.ndarray, np.ndarray]:
        """Where the printed algorithm is close, and where we are close and gave no warning."""
        return self.printed <= CLOSE, (self.ours <= CLOSE) & (self.warned == 0)


def _run_against_truth(job: Job, A: sp.Matrix, seed: int) -> tuple[float, ...]:
    truth, X, stored = job.family(A), job.printed(A, seed), np.array(A, float)
    with warnings.catch_warnings(record=True, action="always", category=AccuracyWarning) as caught:
        try:
            family = job.family(stored)
            same = family.dimension == truth.dimension
            ours = distance(family.sample(seed), truth) if same else np.inf
        except ValueError:
            ours = np.inf
    return distance(X, truth), ours, bool(caught), residual(stored, X)


def _runs_against_truth(
    names: Iterable[str], matrices: Iterable[sp.Matrix], seed: int
) -> dict[str, Distances]:
    """The named jobs, which must include the two of the pairing, and the pairing itself."""
    cases = [A / sp.Rational(_unit(A)) for A in matrices]
    with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
        runs = {
            name: np.array([_run_against_truth(JOBS[name], A, seed) for A in cases]).T
            for name in names
        }
    first, second = runs["alg-Case1"], runs["alg-schur"]
    runs[PAIRING] = np.where(first[-1] <= second[-1], first, second)
    return {name: Distances(*rows[:-1]) for name, rows in runs.items()}


def true_distances(matrices: Iterable[sp.Matrix], seed: int = 0) -> dict[str, Distances]:
    """Both sides of each job, judged by their distance from the exact family.

    The matrices must be singular and exact in doubles, with rational eigenvalues that are not all
    zero. The pairing keeps the result of smaller residual, and we then sample that one's family.

    >>> true_distances([sp.diag(2, 0)])["alg-sign"].passes
    (array([ True]), array([ True]))
    """
    return _runs_against_truth(JOBS, matrices, seed)


def pairing_distances(matrices: Iterable[sp.Matrix], seed: int = 0) -> Distances:
    """The pairing's entry of `true_distances`, without the cost of the other two jobs.

    >>> pairing_distances([sp.diag(2, 0)]).passes
    (array([ True]), array([ True]))
    """
    return _runs_against_truth(["alg-Case1", "alg-schur"], matrices, seed)[PAIRING]
