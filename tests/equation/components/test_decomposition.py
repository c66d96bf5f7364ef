"""`decompose`, on solutions built from known parts and on those that Newton's method finds."""

import re
import warnings

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import ybnb
from tests.helpers.known_forms import array, block, close, known

NOTHING = sp.zeros(0)
BRAIDS = [
    (NOTHING, NOTHING, "no braid part"),
    (block(3, 2), block(3, 2), "braid part of order 2 with X = A"),
    (sp.diag(1, 2), sp.Matrix([[4, -3], [2, -1]]), "braid part of order 2 with AX ≠ XA"),
]
NILPOTENTS = [
    (sp.zeros(1), sp.Matrix([5]), "order 1 with AX = XA = 0"),
    (sp.diag(1, 0), sp.Matrix([[0, 0], [2, 3]]), "order 2 with AX = 0, rank XA = 1"),
    (
        sp.diag(1, 2, 0),
        sp.Matrix([[0, 0, 1], [0, 0, 1], [2, -1, 0]]),
        "order 3 with rank AX = 1, rank XA = 1, AXA = 0",
    ),
    (
        sp.diag(1, block(0, 2)),
        sp.Matrix([[0, 1, 0], [0, 0, 0], [0, 0, 1]]),
        "order 3 with rank AX = 2, rank XA = 1, AXA ≠ 0",
    ),
]


@given(st.sampled_from(BRAIDS), st.sampled_from(NILPOTENTS), st.integers(0, 99))
def test_known_parts_in_both_arithmetics(braid, nilpotent, seed):
    (C, Y, first), (N, Z, second) = braid, nilpotent
    move = known([(0, C.rows + N.rows)], seed, shears=1).back
    A, X, P = move(sp.diag(C, N)), move(sp.diag(Y, Z)), move(sp.diag(C**0, 0 * N))
    exact = ybnb.decompose(A, X)
    assert (exact.projector, exact.braid, exact.nilpotent) == (P, X * P, X - X * P)
    rounded = ybnb.decompose(array(A) * 1e120 / 3, array(X) * 1e120 / 3)
    assert close(rounded.projector, P) and close(rounded.nilpotent * 3e-120, exact.nilpotent)
    assert exact.description == rounded.description == f"{first}; nilpotent part of {second}"


@pytest.mark.parametrize("spectrum", [(1, 2, 0), (1, 1, 0, 0), (1, 2, 3), (1, 1, -1, 0, 0)])
def test_newton_lands_on_listed_components(spectrum):
    A, rng, seen = np.diag(spectrum), np.random.default_rng(0), set()
    listed = {(c.description.split("; ")[1], c.dimension) for c in ybnb.components(A)}
    for _ in range(25):
        start = rng.standard_normal(A.shape) + 1j * rng.standard_normal(A.shape)
        *steps, X = ybnb.newton_iterates(A, start)
        # Slow convergence is the sign of a place where components meet.
        if ybnb.residual(A, X) > 1e-14 or not 1e-6 < np.linalg.norm(X) < 100 or len(steps) > 20:
            continue
        parts = ybnb.decompose(A, X)
        assert close(A @ parts.nilpotent @ A, 0 * A) and close(
            X @ parts.projector, parts.projector @ X
        )
        seen.add((parts.description.split("; ")[1], ybnb.tangent_dimension(A, X, tol=1e-9)))
    assert len(seen) >= 2 and seen <= listed


@pytest.mark.parametrize("kind", [sp.Matrix, np.array])
def test_what_is_no_solution_is_refused(kind):
    with pytest.raises(ValueError, match="not a solution: its residual is 0.33"):
        ybnb.decompose(kind([[1]]), kind([[2]]))
    with pytest.raises(ValueError, match="not a solution"):
        ybnb.decompose(kind([[1, 0], [0, 0]]), kind([[2, 0], [0, 10**6]]))


@pytest.mark.parametrize(
    ("A", "X"),
    [
        (np.diag([1, 0]), [[0, 1e-9], [0, 1]]),
        (np.diag([1, 1e-3]), np.diag([1, 2e-3])),
        (np.diag([1, 0]), np.diag([2, 1e9])),
        (np.diag([1, 2, 0]), [[4, -3, 0], [2, -1, 0], [0, 0, 1e12]]),
        (np.diag([1, 1e-20]), np.diag([1, 0.61])),
        ([[1, 1e8], [0, 1]], [[1, 1.7e8], [0, 1]]),
    ],
)
def test_a_close_call_is_never_silent(A, X):
    with warnings.catch_warnings(record=True, action="always") as told:
        ybnb.decompose(A, X)
    assert any(re.search("close call|only split", str(warning.message)) for warning in told)


def test_a_tolerance_settles_a_close_call():
    A, X = np.diag([1, 0]), [[0, 1e-9], [0, 1]]
    assert "rank AX = 1" in repr(ybnb.decompose(A, X, tol=1e-12))
    assert "AX = XA = 0" in repr(ybnb.decompose(A, X, tol=1e-6))


def test_symbols():
    t = sp.Symbol("t")
    crossing = sp.Matrix([[1 - t, t], [1, 0]])
    parts = ybnb.decompose(sp.diag(crossing, 1), sp.diag(1, crossing))
    assert parts.description == "braid part of order 3 with AX ≠ XA; no nilpotent part"
    assert {(b.eigenvalue, len(b.eigenvalues_of_A)) for b in parts.blocks} == {(1, 1), (t**3, 2)}


@pytest.mark.parametrize("n", [5, 100, 300])
def test_path_laplacians_are_split_quietly(n):
    L = np.diag([1, *[2] * (n - 2), 1.0]) - np.eye(n, k=1) - np.eye(n, k=-1)
    parts = ybnb.decompose(L, L)
    assert parts.description == (
        f"braid part of order {n - 1} with X = A; nilpotent part of order 1 with AX = XA = 0"
    )
    assert close(parts.projector, np.eye(n) - 1 / n)


@pytest.mark.parametrize("e", [1e-4, 1e-9, 1e-20])
def test_a_small_eigenvalue_stays_in_the_braid_part(e):
    A, X = np.diag([1, e]), np.array([[-e * e, 1 - e + e * e], [-e, 1]]) / (1 - e)
    assert ybnb.decompose(A, X).description.startswith("braid part of order 2 with AX ≠ XA")
    assert ybnb.decompose(A, A).description.startswith("braid part of order 2 with X = A")
    assert ybnb.decompose(A, np.diag([1.0, 0])).description.startswith("braid part of order 1")


def test_noise_is_no_braid_part():
    parts = ybnb.decompose(np.diag([1.0, 2, 0]), np.diag([1, 1e-17, 5]))
    assert close(parts.projector, np.diag([1, 0, 0]))


@given(st.integers(2, 12), st.integers(0, 5), st.booleans(), st.integers(0, 999))
def test_ordinary_pairs_are_quiet_and_possible(r, m, commuting, seed):
    rng = np.random.default_rng(seed)
    A = rng.standard_normal((r + m, r)) @ rng.standard_normal((r, r + m))
    with warnings.catch_warnings(action="ignore"):
        X = ybnb.solve(A, commuting=commuting, rng=seed)
    parts = ybnb.decompose(A, X)
    order = round(parts.projector.trace().real)
    assert order == np.linalg.matrix_rank(A @ X @ A, rtol=1e-9 * (order > 0) + (order == 0))
    assert all(int(k) < r + m - order for k in re.findall(r"rank .. = (\d+)", parts.description))


@pytest.mark.parametrize("seed", range(4))
def test_blocks_in_both_arithmetics(seed):
    # The block on 1 and 2 has (CY)³ = −(1·2)³. The eigenvalues 3 and −3 share 3⁶.
    C, Y = sp.diag(1, 2, 1, 3, -3, 5, 0), sp.diag(BRAIDS[2][1], 1, 3, -3, 0, 7)
    truth = {-8: ((1, 2), (0, 1)), 1: ((1,), (2,)), 729: ((-3, 3), (3, 4))}
    move = known([(0, 7)], seed, shears=1).back
    exact = ybnb.decompose(move(C), move(Y))
    rounded = ybnb.decompose(array(move(C)), array(move(Y)) * (1 + 1e-16))
    assert "block on (1, 2), where (AX)³ is -8" in repr(exact)
    assert sorted(block.eigenvalue for block in exact.blocks) == list(truth)
    for near, (delta, (values, places)) in zip(rounded.blocks, truth.items(), strict=True):
        (block,) = (b for b in exact.blocks if b.eigenvalue == delta)
        P = move(sp.diag(*(int(i in places) for i in range(7))))
        assert (block.eigenvalues_of_A, block.projector) == (values, P)
        assert np.allclose([near.eigenvalue, *near.eigenvalues_of_A], [delta, *values])
        assert close(near.projector, P)


def test_a_block_need_not_be_diagonalisable():
    for A in (block(2, 3), array(known([(2, 3)], shears=1).A)):
        (part,) = ybnb.decompose(A, A).blocks
        assert np.allclose(
            np.array([part.eigenvalue, *part.eigenvalues_of_A], float), [64, 2, 2, 2]
        )


def test_blocks_that_doubles_cannot_hold_are_refused_but_the_display_works():
    parts = ybnb.decompose(np.diag([1e120, 3e120]), np.diag([1e120, 3e120]))
    with pytest.raises(ValueError, match="doubles cannot hold"):
        assert parts.blocks
    assert repr(parts).startswith(parts.description + "\n  no blocks")


@pytest.mark.parametrize("seed", range(6))
def test_single_precision_is_held_to_its_own_accuracy(seed):
    rng = np.random.default_rng(seed)
    F, G = (rng.standard_normal(shape).astype("float32") for shape in ((5, 2), (2, 5)))
    parts = ybnb.decompose(F @ G, F @ G)
    assert np.allclose(parts.projector, F @ np.linalg.solve(G @ F, G), atol=1e-4)
    assert np.allclose(sum(block.projector for block in parts.blocks), parts.projector, atol=1e-4)
    with pytest.warns(ybnb.AccuracyWarning, match="only split"):
        ybnb.decompose(np.diag([1, 1e-3]).astype("float32"), np.diag([1, 2e-3]))


def random_integers(n):
    return sp.Matrix(np.random.default_rng(0).integers(-9, 9, (n, n)))


@pytest.mark.parametrize(
    ("A", "shown"),
    [
        (random_integers(12), False),
        (random_integers(5), False),
        (random_integers(4), True),
        (random_integers(4) * sp.sqrt(2), False),
        (random_integers(3) + sp.Symbol("t") * sp.eye(3), False),
        (sp.diag(*range(12)), True),
        (sp.diag(*range(13)), False),
        (np.diag(np.arange(13.0)), True),
        (np.diag(np.arange(14.0)), False),
        (np.diag([1.0] + [0] * 100), False),
    ],
)
def test_a_display_finds_the_blocks_only_if_that_is_quick(A, shown):
    parts = ybnb.decompose(A, A)
    assert repr(parts).startswith(parts.description)
    assert ("block on" in repr(parts)) == ("blocks" in vars(parts)) == shown


def test_the_flags_of_a_complex_determinant_do_not_reach_the_reader(monkeypatch):
    def as_on_arm(function):
        def raising_flags(M):
            np.divide([1.0, 0.0], 0.0)  # "divide by zero" and "invalid value"
            return function(M)

        return raising_flags

    for name in ("det", "slogdet"):
        monkeypatch.setattr(np.linalg, name, as_on_arm(getattr(np.linalg, name)))
    A = np.diag([1j, 2, 0])
    with warnings.catch_warnings(action="error"):
        assert "braid part of order 2 with X = A" in repr(ybnb.decompose(A, A))
