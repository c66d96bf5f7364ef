"""The time that `components` takes to list, sample and refuse, and how much it answers."""

import itertools

import numpy as np
import sympy as sp

import ybnb
from tests.helpers.known_forms import known
from ybnb.linalg.entries import Entries

from .harness import seconds, section, target

RANK_TWO = "2 ⊕ J₂(0) ⊕ 0, of rank 2, index 2 and order 100"


def listing():
    pairs = list(map(set, itertools.combinations(range(5), 2)))
    cases = {
        "diag(1, 1, 1, 0, 0)": sp.diag(1, 1, 1, 0, 0),
        "the Petersen graph's Laplacian": 3 * sp.eye(10)
        - sp.Matrix([[int(not p & q) for p in pairs] for q in pairs]),
        "a projector of order 200 and rank 120": known([(1, 1)] * 120 + [(0, 1)] * 80, 0, 1).A,
        "the companion matrix of x³ − x − 1": sp.Matrix([[0, 0, 1], [1, 0, 1], [0, 1, 0]]),
        "J₃(1) ⊕ 0, of order 50": known([(1, 3)] + [(0, 1)] * 47).A,
        "J₄(0)": known([(0, 4)]).A,
        "J₃(0) ⊕ 1": known([(0, 3), (1, 1)]).A,
        "J₂(0) ⊕ 1 ⊕ 1": known([(0, 2), (1, 1), (1, 1)]).A,
        "J₂(1) ⊕ 1 ⊕ 1": known([(1, 2), (1, 1), (1, 1)]).A,
        RANK_TWO: known([(2, 1), (0, 2)] + [(0, 1)] * 97).A,
    }
    times = {name: seconds(lambda A=A: ybnb.components(A), 1) for name, A in cases.items()}
    target("diag(1, 1, 1, 0, 0) is listed in under a second", times["diag(1, 1, 1, 0, 0)"] < 1)
    target(f"{RANK_TWO} is listed in under 2 s", times[RANK_TWO] < 2)
    target("components lists in seconds", max(times.values()) < 5)
    rows = [(name, len(ybnb.components(cases[name])), f"{t:.2f}") for name, t in times.items()]
    section("Components", ["A", "components", "seconds"], rows)


def generic():
    rng, rows = np.random.default_rng(0), []
    cases = {
        "Gaussian, 7×7": rng.standard_normal((7, 7)),
        "Gaussian, 8×8 of rank 7": rng.standard_normal((8, 7)) @ rng.standard_normal((7, 8)),
        "integers, 7×7": rng.integers(-9, 10, (7, 7)),
        "integers, 4×4": rng.integers(-9, 10, (4, 4)),
    }
    for name, A in cases.items():
        listed, found = seconds(lambda A=A: ybnb.components(A), 1), ybnb.components(A)
        some = found[:3] + found[:: len(found) // 12] + found[-3:]
        slowest = max(seconds(lambda c=c: c.sample(0), 1) for c in some)
        target(f"{name} is listed in under 2 s", listed < 2)
        target(f"{name} is sampled in under 0.5 s", slowest < 0.5)
        rows.append((name, len(found), f"{listed:.2f}", f"{slowest:.2f}"))
    section("Generic matrices", ["A", "components", "seconds to list", "slowest sample"], rows)


def is_answered(A):
    try:
        return bool(ybnb.components(A))
    except ValueError:
        return False


def refusals():
    cases = {
        "J₄(1)": [(1, 4)],
        "J₅(0)": [(0, 5)],
        "J₂(1) ⊕ J₂(1) ⊕ 1": [(1, 2), (1, 2), (1, 1)],
        "J₂(0) ⊕ J₂(0) ⊕ J₂(0)": [(0, 2)] * 3,
    }
    rows = []
    for name, blocks in cases.items():
        A = known(blocks).A
        taken = seconds(lambda A=A: is_answered(A), 1)
        target(f"{name} is refused within 10 s", taken < 10)
        rows.append((name, f"{taken:.1f}"))
    section("The limit on work", ["A", "seconds to refuse"], rows)


def shares(count=200):
    rows = []
    for n in (4, 5):
        matrices = np.random.default_rng(0).integers(0, 2, (count, n, n))
        rows.append((n, f"{sum(map(is_answered, matrices)) / count:.1%}"))
    section(f"Matrices of zeros and ones, {count} of each order", ["order", "answered"], rows)


def false_fractions(count=200_000):
    """Random numbers stand in for irrational ones. Each is a matrix, with a factor of its own."""
    numbers, rows = 10 ** np.random.default_rng(0).uniform(-3, 3, count), []
    for kind in (np.float64, np.float32):
        passed = sum(Entries(np.array([[x]], kind)).fractions() is not None for x in numbers)
        target(f"under 1 in 500 random {kind.__name__} pass for fractions", passed < count / 500)
        rows.append((kind.__name__, passed, f"1 in {count / passed:,.0f}"))
    section(f"{count:,} random numbers, read as fractions", ["type", "passed", "share"], rows)


BENCHMARKS = [listing, generic, refusals, shares, false_fractions]
