"""Print the CPU seconds of everyday calls as JSON. Arguments name the calls; by default, all.

It runs on whichever `ybnb` is on the path, so it uses only what every release offers.
"""

import io
import itertools
import json
import math
import sys
import time
import warnings

import numpy as np
import scipy.linalg
import sympy as sp
from sympy.core.cache import clear_cache

import ybnb

#: A call is repeated for about this many seconds, and its best time counts.
DURATION = 0.2


def laplacian(n, rng):
    edges = np.triu(rng.random((n, n)) < 20 / n, 1)
    return np.diag((edges + edges.T).sum(axis=1)) - (edges + edges.T)


def table_of(A):
    np.savetxt(text := io.StringIO(), A)
    return text.getvalue()


def calls():
    rng = np.random.default_rng(0)
    small, large = (
        rng.standard_normal((n, r)) @ rng.standard_normal((r, n)) for n, r in [(6, 4), (400, 360)]
    )
    square, graph = rng.standard_normal((60, 60)), laplacian(600, rng)
    whole = rng.integers(-3, 4, (300, 270)) @ rng.integers(-3, 4, (270, 300))
    exact = sp.Matrix(rng.integers(-3, 4, (6, 4)) @ rng.integers(-3, 4, (4, 6)))
    M, diagonal = sp.Matrix(rng.integers(-9, 10, (12, 12))), sp.diag(1, 1, 2, 0)
    rows = (rng.standard_normal((100, 100)) + 1j * rng.standard_normal((100, 100))).tolist()
    lifted = scipy.linalg.block_diag([[0, 1], [0, 1e-11]], np.eye(448))
    low = rng.standard_normal((40, 35)) @ rng.standard_normal((35, 40))
    start = low.round(3)  # near the solution X = A
    table, reals, complexes = table_of(large), repr(large[:100, :100].tolist()), repr(rows)
    return {
        "`solve`, n = 6": lambda: ybnb.solve(small, rng=0),
        "`solve`, n = 400": lambda: ybnb.solve(large, rng=0),
        "`solve`, a braid, n = 60": lambda: ybnb.solve(square, commuting=False, rng=0),
        "`solve`, a graph's Laplacian, n = 600": lambda: ybnb.solve(graph, rng=0),
        "`solve`, exact, n = 6": lambda: ybnb.solve(exact, rng=0),
        "`rank`, n = 6": lambda: ybnb.rank(small),
        "`rank`, n = 400": lambda: ybnb.rank(large),
        "`rank`, a graph's Laplacian, n = 600": lambda: ybnb.rank(graph),
        "`rank`, a product of integer factors, n = 300": lambda: ybnb.rank(whole),
        "`rank`, a complex list, n = 100": lambda: ybnb.rank(rows),
        "`drazin`, n = 400": lambda: ybnb.drazin(large),
        "`drazin`, exact, n = 6": lambda: ybnb.drazin(exact),
        "`commuting_families`, n = 400": lambda: ybnb.commuting_families(large),
        "`trivial_families`, n = 400": lambda: ybnb.trivial_families(large),
        "`schur_family`, n = 400": lambda: ybnb.schur_family(large),
        "`index`, with a small eigenvalue, n = 450": lambda: ybnb.index(lifted),
        "`refine`, n = 40": lambda: ybnb.refine(low, start),
        "`spectral_projectors`, n = 60": lambda: ybnb.spectral_projectors(square),
        "`residual`, n = 400": lambda: ybnb.residual(large, large.T),
        "eight `families`, n = 6": lambda: list(itertools.islice(ybnb.families(small), 8)),
        "`families` of diag(1, 1, 2, 0)": lambda: list(ybnb.families(diagonal)),
        "`components` of diag(1, 1, 2, 0), printed": lambda: repr(ybnb.components(diagonal)),
        "`decompose`, exact, n = 12, printed": lambda: repr(ybnb.decompose(M, M)),
        "`parse_matrix`, [1 2; 3 4]": lambda: ybnb.parse_matrix("[1 2; 3 4]"),
        "`parse_matrix`, a table, n = 400": lambda: ybnb.parse_matrix(table),
        "`parse_matrix`, a real list, n = 100": lambda: ybnb.parse_matrix(reals),
        "`parse_matrix`, a complex list, n = 100": lambda: ybnb.parse_matrix(complexes),
    }


def cpu_seconds(call):
    best, end = math.inf, time.process_time() + DURATION
    while time.process_time() < end:
        clear_cache()  # or SymPy would remember the answer
        start = time.process_time()
        call()
        best = min(best, time.process_time() - start)
    return best


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    known = calls()
    times = {name: cpu_seconds(known[name]) for name in sys.argv[1:] or known}
    print(json.dumps([ybnb.__file__, times]))
