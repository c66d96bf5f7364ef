"""`solve` and `refine`."""

import warnings

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings

import ybnb
from tests.helpers.known_forms import array, known, plain_residual, singular, solves
from tests.helpers.true_distance import rotated
from ybnb.course.gallery import floats, hard_matrices, jordan, low_rank
from ybnb.equation.solver import floating

norm = np.linalg.norm
either = pytest.mark.parametrize("commuting", [True, False])


def assert_good(A, X, commuting):
    A, X = (floats(M) if isinstance(M, sp.MatrixBase) else M for M in (A, X))
    A, X = A / np.abs(A).max(), X / np.abs(A).max()
    assert plain_residual(A, X) <= 1e-14
    assert 0.1 <= norm(X) / norm(A) <= 10 and norm(X - A) >= 0.1 * norm(A)
    gap = norm(A @ X - X @ A) / (norm(A) * norm(X))
    assert gap < 1e-12 if commuting else gap > 1e-4


@either
@pytest.mark.parametrize("group", hard_matrices().values(), ids=hard_matrices())
def test_hard_matrices(group, commuting):
    for seed, (name, A) in enumerate(group.items()):
        with warnings.catch_warnings():
            if name.endswith(("e-9", "e-12", "1.2")):  # no clear gap, or no braid of the size of A
                warnings.filterwarnings("ignore", "A was treated as singular")
            X = ybnb.solve(A, commuting=commuting, rng=seed)
        assert X.dtype == A.dtype
        assert_good(A, X, commuting)


@either
@pytest.mark.parametrize(
    "A",
    [
        np.eye(2, k=1),
        np.eye(60, k=1),
        np.diag([1, 0.0]) * 1e300,
        np.ones((3, 3)) * 1e-300,
        low_rank(250, 249),
        low_rank(250, 3, imaginary=True),
    ],
)
def test_awkward_and_large_singular_matrices(A, commuting):
    for seed in range(4):
        assert_good(A, ybnb.solve(A, commuting=commuting, rng=seed), commuting)


@either
@settings(max_examples=20)
@given(singular().filter(lambda case: not case.A.is_zero_matrix))
def test_exact(commuting, case):
    X = ybnb.solve(case.A, commuting=commuting, rng=0)
    assert solves(case.A, X) and not X.has(sp.Float)
    assert_good(case.A, X, commuting)


@either
@pytest.mark.parametrize("n", [3, 4, 10, 50, 220])
@pytest.mark.parametrize("kind", ["real", "complex", "symmetric", "orthogonal"])
def test_random_nonsingular(n, kind, commuting):
    G, H = np.random.default_rng(n).standard_normal((2, n, n))
    A = {"real": G, "complex": G + 1j * H, "symmetric": G + G.T, "orthogonal": np.linalg.qr(G)[0]}[
        kind
    ]
    assert_good(A, ybnb.solve(A, commuting=commuting, rng=0), commuting)


@either
@pytest.mark.parametrize(
    "blocks", [[(1, 2), (1, 1)], [(2, 2), (2, 2)], [(1, 1), (1, 1), (-2, 1)], [(1, 3), (3, 2)]]
)
def test_structured_nonsingular(blocks, commuting):
    A = known(blocks, shears=1).A
    assert solves(A, ybnb.solve(A, commuting=commuting, rng=0))
    assert_good(array(A), ybnb.solve(array(A), commuting=commuting, rng=0), commuting)


@either
def test_exact_with_cubic_eigenvalues(commuting):
    A = sp.Matrix([[0, 0, 1], [1, 0, 1], [0, 1, 0]])
    X = ybnb.solve(A, commuting=commuting, rng=0)
    assert ybnb.residual(A, X) == 0
    assert_good(A, X, commuting)


@pytest.mark.parametrize("kind", [sp.Matrix, array])
@pytest.mark.parametrize(
    ("A", "commuting"),
    [
        (sp.Matrix([[3]]), True),
        (sp.Matrix([[0]]), False),
        (sp.zeros(3), False),
        (2 * sp.eye(3), False),
        (known([(2, 3)]).A, True),
    ],
)
def test_no_solution(kind, A, commuting):
    with pytest.raises(ybnb.NoSolutionError, match="none exists") as caught:
        ybnb.solve(kind(A), commuting=commuting)
    assert caught.value.proved


@pytest.mark.parametrize("order", [2, 3, 5])
def test_a_rounded_jordan_block_has_no_solution_only_within_the_tolerance(order):
    A = rotated(floats(jordan((1, order))), np.random.default_rng(0))
    with pytest.raises(ybnb.NoSolutionError, match="one Jordan block .to within tol") as caught:
        ybnb.solve(A)
    assert not caught.value.proved


def test_zero_and_identity():
    assert ybnb.solve([[0]]).any() and ybnb.solve(np.zeros((3, 3))).any()
    assert_good(np.eye(4), ybnb.solve(np.eye(4), rng=0), True)


def test_the_seed_decides():
    A = low_rank(5, 2)
    first, again, other = (ybnb.solve(A, rng=rng) for rng in (1, np.random.default_rng(1), 2))
    assert (first == again).all() and not np.allclose(first, other)


def test_missed_promises_are_reported(monkeypatch):
    with pytest.warns(ybnb.AccuracyWarning, match="poorly placed"):
        ybnb.solve(np.diag([1, 1e-6]), rng=0)
    A = np.ones((3, 3))
    rough = floating.Candidate(ybnb.solve(A, rng=0) * (1 + 1e-11))
    monkeypatch.setattr(floating, "_candidates", lambda *_: iter([rough]))
    with pytest.warns(ybnb.AccuracyWarning, match="the residual is"):
        ybnb.solve(A)


@pytest.mark.parametrize("n", [5, 210])
def test_solve_rejects_a_wrong_candidate(monkeypatch, n):
    A = low_rank(n, n - 1)
    wrong = ybnb.solve(A, rng=0) * (1 + 1e-6)
    monkeypatch.setattr(floating, "_candidates", lambda *_: iter([floating.Candidate(wrong)]))
    with pytest.raises(ybnb.NoSolutionError, match="none was found"):
        ybnb.solve(A)


@either
@pytest.mark.parametrize(
    "A",
    [
        low_rank(3, 2),
        low_rank(8, 8),
        low_rank(8, 4, imaginary=True),
        low_rank(30, 27),
        low_rank(30, 30),
        np.eye(3, k=1) * 1e200,
    ],
)
def test_refine(A, commuting):
    exact, scale = ybnb.solve(A, commuting=commuting, rng=0), np.abs(A).max()
    start = exact * (1 + 1e-4 * np.random.default_rng(1).standard_normal(A.shape))
    start += 1e-5 * scale * np.random.default_rng(2).standard_normal(A.shape)
    X = ybnb.refine(A, start)
    assert plain_residual(A, start) > 1e-8 and plain_residual(A, X) <= 1e-14
    assert X.dtype == start.dtype and norm((X - exact) / scale) < 3e-3 * norm(exact / scale)


def test_refine_at_an_order_too_large_for_the_jacobian():
    A = low_rank(40, 35)
    X = ybnb.refine(A, ybnb.solve(A, rng=0).round(3))
    assert plain_residual(A, X) <= 1e-14


def test_refine_raises_rather_than_return_something_else():
    with pytest.raises(ybnb.ConvergenceError, match="nearby"):
        ybnb.refine([[1]], [[2.2]])
    with pytest.raises(ybnb.ConvergenceError, match="stalled"):
        ybnb.refine([[1]], [[0.5]])
    with pytest.raises(ValueError, match="limited to n = 300"):
        ybnb.refine(np.eye(301), 2 * np.eye(301))


@either
@pytest.mark.parametrize("corner", [0, 2])
def test_symbolic_entries(commuting, corner):
    A = sp.Matrix([[sp.Symbol("a"), 1], [0, corner]])
    X = ybnb.solve(A, commuting=commuting, rng=0)
    assert sp.simplify(A * X * A - X * A * X).is_zero_matrix and not X.has(sp.conjugate)
    assert (sp.simplify(A * X - X * A) == sp.zeros(2)) == commuting


@either
@pytest.mark.parametrize(("n", "rank"), [(3, 2), (4, 2), (5, 4)])
def test_a_matrix_singular_only_in_single_precision_gets_a_real_solution(n, rank, commuting):
    for seed in range(20):
        A = low_rank(n, rank, seed).astype(np.float32)
        X = ybnb.solve(A, commuting=commuting, rng=seed)
        assert X.dtype == float and plain_residual(A.astype(float), X) < 1e-6
