"""The speed of exact arithmetic."""

import numpy as np
import sympy as sp
from sympy.core.cache import clear_cache

import ybnb
from tests.helpers.known_forms import known
from ybnb.linalg.exact.limits import TooLargeError

from .harness import seconds, section, target


def exact_drazin():
    case = known([(0, 4), (0, 3), (0, 1), *[(z, 4) for z in (1, -1, 2, -2, 3)] * 2], seed=0)
    A = case.A

    def by_formula():
        clear_cache()
        power = A**4
        return power * (power * A * power).pinv() * power

    ours, theirs = seconds(lambda: ybnb.drazin(A)), seconds(by_formula, 1)
    assert ybnb.drazin(A) == case.drazin
    target("exact drazin is 30 times faster", theirs > 30 * ours)
    section(
        "Exact Drazin inverse, n = 48",
        ["`drazin`", "(2.1) on `sympy.Matrix`", "ratio"],
        [(f"{ours:.3f} s", f"{theirs:.1f} s", f"{theirs / ours:.0f}")],
    )


def _integers(n, seed):
    return sp.Matrix(np.random.default_rng(seed).integers(-9, 10, (n, n)).tolist())


def _projectors(A):
    return [G.matrix for G in ybnb.spectral_projectors(A)]


def exact_entries():
    """Each job runs once, since a second run would find its fields in the caches."""
    s, t = sp.symbols("s t", real=True)
    matrices = {
        f"Fourier, n = {n}": sp.Matrix(
            n, n, lambda i, j, n=n: sp.exp(-2 * sp.pi * sp.I * i * j / n)
        )
        for n in (8, 13, 16)
    } | {
        "circulant, n = 13": sp.Matrix(13, 13, lambda i, j: ((j - i) % 13) ** 2),
        "two rotations in space": sp.rot_axis3(s) * sp.rot_axis1(t),
        "Gaussian integers, n = 6": _integers(6, 0) + sp.I * _integers(6, 1),
    }
    rows = []
    for name, A in matrices.items():
        jobs = (ybnb.rank, ybnb.pinv, _projectors, lambda A: ybnb.solve(A, rng=0))
        times = [seconds(lambda job=job, A=A: job(A), 1) for job in jobs]
        target(f"{name}: each job within 5 s", max(times) < 5)
        rows.append([name, *(f"{time:.2f}" for time in times)])
    header = ["seconds", "`rank`", "`pinv`", "all projectors", "`solve`"]
    section("Exact entries", header, rows)


def exact_complex_residual():
    """This is quick only if `NumberField._sharpen` halves the degree of each eigenvalue."""
    A = _integers(5, 0) + sp.I * _integers(5, 1)
    X = ybnb.solve(A, commuting=False, rng=0)
    found = []
    time = seconds(lambda: found.append(ybnb.residual(A, X)), 1)
    assert found == [0]
    target("the residual of a complex 5×5 within 5 s", time < 5)
    rows = [("5×5, Gaussian integers up to 9", f"{time:.2f}")]
    section("Checking a non-commuting solution", ["matrix", "`residual`, seconds"], rows)


def exact_refusals():
    t = sp.Symbol("t")
    matrices = {
        "25 square roots": sp.Matrix(5, 5, [sp.sqrt(p) for p in sp.primerange(98)]),
        "a root of unity of order 10,007": sp.Matrix([[sp.exp(2 * sp.pi * sp.I / 10007)]]),
        "cos t beside cos 1,000,000t": sp.diag(sp.cos(t), sp.cos(10**6 * t)),
        "n = 12, entries of a million bits": _integers(12, 0) * 2**10**6 + _integers(12, 1),
    }

    def refuse(A):
        try:
            ybnb.pinv(A)
        except TooLargeError:
            return
        raise AssertionError("not refused")

    times = {name: seconds(lambda A=A: refuse(A), 1) for name, A in matrices.items()}
    target("exact refusals come within 5 s", max(times.values()) < 5)
    rows = [(name, f"{time:.2f}") for name, time in times.items()]
    section("Exact work that is refused", ["`pinv`", "seconds until the refusal"], rows)


BENCHMARKS = [exact_drazin, exact_entries, exact_complex_residual, exact_refusals]
