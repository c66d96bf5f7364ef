"""Timing, memory, targets and tables for the benchmarks."""

import time
import tracemalloc

import numpy as np

from ybnb.course.display import table

missed = []


def seconds(function, repeats=3):
    best = np.inf
    for _ in range(repeats):
        # NumPy and SciPy each have their own BLAS threads, which spin for a while after a call.
        time.sleep(0.2)
        start = time.perf_counter()
        function()
        best = min(best, time.perf_counter() - start)
    return best


def peak_bytes(function):
    tracemalloc.start()
    function()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def target(name, met):
    if not met:
        missed.append(name)


def section(title, header, rows):
    text = table(header, [list(map(str, row)) for row in rows]).source
    print(f"\n## {title}\n\n{text}", flush=True)
