"""The speed of `solve`, and how far its results are from true solutions."""

import timeit
import warnings
from collections import Counter
from functools import partial
from itertools import product
from time import process_time

import numpy as np
import sympy as sp

import ybnb
from tests.helpers.true_distance import KINDS, rounded_nullity, true_distance
from ybnb import paper
from ybnb.course.gallery import low_rank

from .everyday_calls import laplacian
from .harness import seconds, section, target


def one_solution():
    """A guard on cost. alg_schur does a larger job: it samples a whole family."""
    A = low_rank(1000, 900)
    baseline = seconds(lambda: paper.alg_schur(A, 0))
    unit = min(timeit.repeat(lambda: A @ A, number=1, repeat=200))
    rows = [("one matrix product", unit), ("`paper.alg_schur`", baseline)]
    for commuting in (True, False):
        t = seconds(lambda c=commuting: ybnb.solve(A, commuting=c, rng=0), 9)
        rows.append((f"`solve`, commuting={commuting}", t))
        target("solve is 10 times faster than alg_schur", baseline > 10 * t)
    header = ["n = 1000, rank 900", "seconds", "in matrix products", "times faster than alg_schur"]
    section(
        "One solution",
        header,
        [(n, f"{t:.3f}", f"{t / unit:.1f}", f"{baseline / t:.0f}") for n, t in rows],
    )
    others = (low_rank(1000, 900, seed) for seed in range(1, 11))
    slowest = max(seconds(lambda B=B: ybnb.solve(B, rng=0)) for B in others)
    print(
        f"\nThe slowest of ten other such matrices took {slowest / rows[2][1]:.1f} times as long."
    )


def integer_entries():
    """What it costs to check the rank of exact entries. A tenth of the matrix is not checked."""
    rng, rows = np.random.default_rng(0), []
    U, V = rng.integers(-3, 4, (2, 1000, 900)).astype(float)
    cases = {
        "a graph's Laplacian, n = 1500": laplacian(1500, rng),
        "a product of integer factors, n = 1000, rank 900": (U @ V.T).astype(int),
    }
    for (name, A), job in product(cases.items(), (ybnb.solve, ybnb.rank)):
        whole, tenth = (seconds(partial(job, M)) for M in (A, A / 10))
        times = f"{whole:.2f}", f"{tenth:.2f}", f"{whole / tenth:.1f}"
        rows.append((name, f"`{job.__name__}`", *times))
        if "Laplacian" in name:
            target(
                f"{job.__name__} on {name} takes under twice its tenth's time", whole < 2 * tenth
            )
    section("Integer entries", ["A", "call", "seconds", "for A/10", "ratio"], rows)


def exact_braids():
    rng, rows = np.random.default_rng(0), []
    for name, n, unit in [("integers", 8, 0), ("integers", 10, 0), ("Gaussian integers", 4, sp.I)]:
        real, imaginary = map(sp.Matrix, rng.integers(-9, 10, (2, n, n)))
        A, start = real + unit * imaginary, process_time()
        X = ybnb.solve(A, commuting=False, rng=0)  # once, since a second call finds caches full
        solved = process_time()
        target(f"the exact solution for {n}×{n} {name} has residual 0", ybnb.residual(A, X) == 0)
        times = solved - start, process_time() - solved
        target(f"exact solve takes 2 s for {n}×{n} {name}", times[0] < 2)
        rows.append((f"{n}×{n}, {name} up to 9", *(f"{t:.1f}" for t in times)))
    header = ["random matrix", "`solve`, CPU seconds", "`residual`, CPU seconds"]
    section("An exact non-commuting solution", header, rows)


def distance_from_a_true_solution():
    rows = []
    for name, make in KINDS.items():
        counts, worst = Counter(), 0
        for n, decades, commuting in product((2, 3, 5), (3, 7, 11, 15, 20, 30), (True, False)):
            A = make(n, decades, np.random.default_rng([n, decades]))
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", ybnb.AccuracyWarning)
                try:
                    X = ybnb.solve(A, commuting=commuting, rng=0)
                except ybnb.NoSolutionError:
                    counts["refused"] += 1
                    continue
            if any(warning.message.digits is not None for warning in caught):
                counts["digits limited"] += 1
                continue
            counts["true, but poorly placed" if caught else "quiet"] += 1
            worst = max(worst, true_distance(A, X, commuting, rounded_nullity(A)))
        target(f"solve keeps its promise on {name}", worst < 1e-8)
        outcomes = ["quiet", "true, but poorly placed", "digits limited", "refused"]
        rows.append((name, *(counts[outcome] for outcome in outcomes), f"{worst:.0e}"))
    header = ["36 calls, n ≤ 5, up to 30 decades", *outcomes, "largest distance in the first two"]
    section("Distance of `solve` from a true solution", header, rows)


BENCHMARKS = [one_solution, integer_entries, exact_braids, distance_from_a_true_solution]
