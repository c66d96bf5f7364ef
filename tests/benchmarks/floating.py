"""Speed, memory and accuracy in floating point."""

import warnings
from collections import Counter

import numpy as np
import scipy.linalg

import ybnb
from tests.helpers.accuracy import AWKWARD, ORDINARY, TEN, chains, verdicts
from tests.helpers.known_forms import array, close, known
from tests.helpers.true_distance import rational
from ybnb import paper
from ybnb.course.comparison import CLOSE, PAIRING, compare, distance, scaled, true_distances
from ybnb.course.gallery import hard_matrices, known_matrices, low_rank

from .harness import peak_bytes, seconds, section, target


def growth():
    orders, rows = (200, 500, 1000, 2000), []
    matrices = [low_rank(n, n * 9 // 10) for n in orders]
    tasks = {
        "`solve`": lambda A: ybnb.solve(A, rng=0),
        "`drazin`": ybnb.drazin,
        "`error_estimate`": lambda A: ybnb.error_estimate(A, A.T),
        "first of `families`": lambda A: next(ybnb.families(A)),
    }
    for name, task in tasks.items():
        times = [seconds(lambda A=A, f=task: f(A)) for A in matrices]
        copies = [peak_bytes(lambda A=A, f=task: f(A)) / A.nbytes for A in matrices]
        slope = np.polyfit(np.log(orders), np.log(times), 1)[0]
        rows.append(
            (
                name,
                *(f"{t:.3f}" for t in times),
                f"{slope:.1f}",
                f"{copies[0]:.1f}",
                f"{copies[-1]:.1f}",
            )
        )
        target(f"{name} grows as n³ and n²", slope < 3.2 and copies[-1] < 1.5 * copies[0])
        target("solve peaks under 10 copies", name != "`solve`" or max(copies) < 10)
    header = [
        "seconds",
        *(f"n = {n}" for n in orders),
        "exponent",
        "copies of A, n = 200",
        "copies, n = 2000",
    ]
    section("Growth", header, rows)


def other_tasks():
    A, B, G = low_rank(1000, 900), low_rank(100, 90), low_rank(200, 200)
    tasks = {
        "`spectral_projectors`, n = 1000": lambda: ybnb.spectral_projectors(A),
        "`solve`, nonsingular, n = 200": lambda: ybnb.solve(G, commuting=False, rng=0),
    }
    for commuting in (True, False):
        X, E = (
            ybnb.solve(B, commuting=commuting, rng=0),
            np.random.default_rng(1).standard_normal(B.shape),
        )
        start = X + 1e-4 * np.linalg.norm(X) / np.linalg.norm(E) * E
        tasks[f"`refine` from 4 digits, n = 100, commuting={commuting}"] = lambda s=start: (
            ybnb.refine(B, s)
        )
    rows = [
        (name, f"{seconds(task, 1):.1f}", round(peak_bytes(task) / 1e6))
        for name, task in tasks.items()
    ]
    target("spectral_projectors and refine stay under 1 GB", all(row[2] < 1000 for row in rows))
    section("Other tasks", ["", "seconds", "peak MB"], rows)


def same_jobs():
    A = low_rank(1000, 900)
    jobs = [
        ("a sample of (4.4)", lambda: ybnb.commuting_families(A)[1].sample(0), 8),
        ("a sample of (4.2)", lambda: ybnb.trivial_families(A)[1].sample(0), 2),
        ("`drazin`", lambda: ybnb.drazin(A), 1),
    ]
    baselines = {
        "`alg_schur`": lambda: paper.alg_schur(A, 0),
        "`alg_case1`": lambda: paper.alg_case1(A, 0),
        "(2.1) with NumPy's `pinv`, the index given": lambda: A @ np.linalg.pinv(A @ A @ A) @ A,
    }
    rows = []
    for (name, job, goal), (against, baseline) in zip(jobs, baselines.items(), strict=True):
        # The two sides take turns, so that a busy spell of the machine slows both.
        ours, theirs = np.min([(seconds(job, 2), seconds(baseline, 1)) for _ in range(3)], axis=0)
        rows.append((name, against, f"{ours:.2f}", f"{theirs:.2f}", f"{theirs / ours:.1f}", goal))
        target(f"{name} is {goal} times as fast as {against}", theirs >= goal * ours)
    header = ["n = 1000, rank 900", "against", "ours, s", "theirs, s", "ratio", "target"]
    section("The same job, timed", header, rows)


def _against_exact_families(seed):
    groups = known_matrices(seed)
    return groups, true_distances(A for group in groups.values() for A in group)


def distances():
    runs = [_against_exact_families(seed) for seed in range(5)]
    (groups, found), rows = runs[0], []
    for name, job in found.items():
        theirs, ours = job.passes
        warned, close = job.warned == 1, job.ours <= CLOSE
        columns = theirs, ours, theirs & ~ours, warned & close, warned & ~close, ~warned & ~close
        others = np.array([np.sum(other[name].passes, axis=1) for _, other in runs[1:]])
        spread = (f"{side.min()} to {side.max()}" for side in others.T)
        rows.append((name, *(column.sum() for column in columns), "; ".join(spread)))
        target(f"our route to the family of {name} passes on the first 30", ours[:30].all())
    header = [
        "of 80 matrices",
        "paper passes",
        "we pass",
        "only the paper passes",
        "we warn, and are close",
        "we warn, and miss",
        "we miss in silence",
        "seeds 1 to 4: paper; we",
    ]
    section("True distance from the exact family", header, rows)
    passes = [np.reshape(job.passes, (2, len(groups), -1)).sum(axis=2) for job in found.values()]
    for side, who in enumerate(("the paper passes", "we pass")):
        rows = [(name, *(p[side, k] for p in passes)) for k, name in enumerate(groups)]
        section(f"By group: {who}", ["of 10", *found], rows)
    theirs, ours = (side[:-10].sum() for side in found[PAIRING].passes)
    print(f"\nWithout the last group, the pairing passes on {theirs}, and we on {ours}.")
    pairing = found[PAIRING]
    rows = [
        (k + 1, f"{pairing.printed[k]:.0e}", f"{pairing.ours[k]:.0e}", bool(pairing.warned[k]))
        for k in np.flatnonzero(np.maximum(pairing.printed, pairing.ours) > CLOSE)
    ]
    section("Where either side misses", ["matrix", "the pairing", "ours", "we warn"], rows)


def _case1_given_ranks(A, family):
    """Formula (4.2), with both pseudoinverses cut at the exact ranks."""
    n, B, inverses = len(A), A @ A, []
    for M, nullity in zip((A, B), family.shape, strict=True):
        U, sigma, Vh = np.linalg.svd(M)
        inverses.append(Vh[:-nullity].T / sigma[:-nullity] @ U[:, :-nullity].T)
    (A_plus, B_plus), Y = inverses, np.random.default_rng(0).standard_normal(A.shape)
    return A_plus @ B + (np.eye(n) - A_plus @ A) @ (A @ B @ B_plus + Y - Y @ B @ B_plus)


def _case1_balanced(A, family):
    C, D = scipy.linalg.matrix_balance(A, permute=False)
    size = abs(C).max()  # its random part should again have the size of the matrix
    return D @ paper.alg_case1(C / size, 0) @ np.linalg.inv(D) * size


def case1_with_help():
    cases = [scaled(A) for group in known_matrices().values() for A in group]
    families = [ybnb.trivial_families(rational(A))[1] for A in cases]
    rows = []
    for name, method in ("the exact ranks", _case1_given_ranks), ("balancing", _case1_balanced):
        close = [distance(method(array(f.A), f), f) <= CLOSE for f in families]
        rows.append((name, sum(close), sum(close[-10:])))
    section("alg-Case1 with help", ["given", "passes, of 80", "of the 10 badly scaled"], rows)


def residuals():
    hard = [scaled(A) for group in hard_matrices().values() for A in group.values()]
    rows = []
    for name, job in compare(hard).items():
        defined, _, missed = job.counts
        largest = (f"{np.nanmax(side):.0e}" for side in (job.printed, job.ours))
        passes = (side.sum() for side in job.passes)
        rows.append((name, defined, *passes, int(job.warned.sum()), *largest))
        target(f"no residual of our route beside {name} is above 1e-14", not missed)
    header = [
        "job",
        "defined on",
        "paper passes",
        "we pass",
        "we warn",
        "paper's largest",
        "our largest",
    ]
    section("Residuals on the 64 hard matrices, job by job", header, rows)
    nullities = [[len(A) - np.linalg.matrix_rank(M) for M in (A, A @ A)] for A in hard]
    ours = [ybnb.trivial_families(A)[1].dimension for A in hard]
    differ = (np.prod(nullities, axis=1) != ours).sum()
    print(f"\nThe two sides give (4.2) different dimensions on {differ} matrices.")


def the_promise():
    groups = {f"the 81 chains at rate 1e-{k}": chains(TEN**-k) for k in (5, 6)}
    for name, make in (ORDINARY | AWKWARD).items():
        groups[name] = [make(np.random.default_rng(seed)) for seed in range(100)]
    kinds, rows = ["right", "warned", "needless warning", "silently wrong"], []
    for name, cases in groups.items():
        found = [verdict for case in cases for verdict in verdicts(case).values()]
        counts = Counter(verdict.kind for verdict in found)
        worst = max((v.error for v in found if v.digits is None), default=0)
        rows.append((name, *(counts[kind] for kind in kinds), f"{worst:.0e}"))
        target(f"{name}: an error without a warning is about 1e-8 at most", worst < 2e-8)
        target(f"{name}: no warning", name not in ORDINARY or counts["right"] == len(found))
    header = [
        "calls on 100 matrices of each kind",
        "right, no warning",
        "wrong or refused, with a warning",
        "right, with a needless warning",
        "wrong, no warning",
        "largest error without a warning",
    ]
    section("The promise, against exact arithmetic", header, rows)


def jordan_structure():
    rows = []
    for shears in (3, 6):
        rng, counts, largest = np.random.default_rng(0), np.zeros(4, dtype=int), 0
        for seed in range(300):
            blocks, n = [(0, int(rng.integers(1, 5)))], rng.integers(4, 21)
            while sum(k for _, k in blocks) < n:
                blocks.append((int(rng.integers(-3, 4)), int(rng.integers(1, 5))))
            case = known(blocks, seed, shears)
            A = array(case.A)
            with warnings.catch_warnings(record=True, action="always") as told:
                found, index, D = ybnb.spectral_projectors(A), ybnb.index(A), ybnb.drazin(A)
            right = index == case.index and [G.multiplicity for G in found] == list(
                case.multiplicities.values()
            )
            accurate = (
                right
                and close(D, case.drazin)
                and all(
                    close(G.matrix, case.projector(z))
                    for G, z in zip(found, case.multiplicities, strict=True)
                )
            )
            counts += [right, accurate, not accurate and not told, accurate and bool(told)]
            largest = max(largest, int(abs(A).max()))
        rows.append((f"{shears}n", largest, *counts))
    header = [
        "shears in S",
        "largest entry",
        "right index and multiplicities",
        "also Drazin and projectors to 1e-8",
        "missed with no warning",
        "needless warning",
    ]
    section("300 integer matrices of known Jordan form, as floats", header, rows)


BENCHMARKS = [
    growth,
    other_tasks,
    same_jobs,
    distances,
    case1_with_help,
    residuals,
    the_promise,
    jordan_structure,
]
