"""In floating point `solve` returns something near a true solution, or says that it may not."""

import warnings

import numpy as np
import pytest
import scipy.linalg
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import ybnb
from tests.helpers.known_forms import plain_residual
from tests.helpers.true_distance import KINDS, laplacian, rotated, rounded_nullity, true_distance
from ybnb.course.gallery import graded, kahan, low_rank

norm = np.linalg.norm
either = pytest.mark.parametrize("commuting", [True, False])
placed_anywhere = pytest.mark.filterwarnings("ignore:the best solution found is poorly placed")


def test_the_true_distance_sees_what_the_residual_does_not():
    A, X = np.diag([1, 1e-20]), np.diag([1, 0.61])
    assert ybnb.residual(A, X) < 1e-16 and true_distance(A, X, True) > 0.5
    A, X = np.diag([1.0, 2]), np.array([[4.0, -3], [2, -1]])
    assert true_distance(A, X, False) < 1e-30 < 1e-7 < true_distance(A, X + 1e-6, False)


@pytest.mark.parametrize("corner", [1e8, 1e30, 1e-20])
@pytest.mark.parametrize("n", [2, 4])
def test_a_badly_scaled_jordan_block_has_no_commuting_solution(n, corner):
    with pytest.raises(ybnb.NoSolutionError, match="one Jordan block") as caught:
        ybnb.solve(np.eye(n) + corner * np.eye(n, k=1), rng=0)
    assert caught.value.proved


@placed_anywhere
def test_a_badly_scaled_jordan_block_gets_a_true_braid():
    A = np.array([[1, 1e8], [0, 1]])
    (a, b), (c, d) = ybnb.solve(A, commuting=False, rng=0)
    assert [a + d, 1e8 * c, a * d - b * c] == pytest.approx([2, -1, 1], rel=1e-8)


@pytest.mark.parametrize("small", [1e-10, 1e-20, 1e-100])
def test_a_tiny_eigenvalue_is_not_taken_for_zero(small):
    with pytest.warns(ybnb.AccuracyWarning, match="poorly placed"):
        assert ybnb.solve(np.diag([1, small]), rng=0).tolist() == [[1, 0], [0, 0]]
    A = np.diag([1, small])
    assert true_distance(A, ybnb.solve(A, commuting=False, rng=0), False) < 1e-14


@either
@pytest.mark.parametrize("n", [8, 12, 16])
def test_hilbert_matrices_get_true_solutions(n, commuting):
    A = scipy.linalg.hilbert(n)
    assert true_distance(A, ybnb.solve(A, commuting=commuting, rng=0), commuting) < 1e-10


@pytest.mark.parametrize("weight", [2.0**30, 2.0**40, 2.0**45])
def test_a_stiff_laplacian_gets_its_true_null_vector(weight):
    A = laplacian([weight, 1, 1])
    D = ybnb.solve(A, rng=0) - A
    assert abs(D[0, 0]) > weight / 20 and np.allclose(D, D[0, 0], rtol=1e-12, atol=0)
    X = ybnb.solve(A, commuting=False, rng=0)
    assert true_distance(A, X, False) < 1e-8


@placed_anywhere
@either
@pytest.mark.parametrize("large", [1e4, 1e12, 1e20])
def test_large_entries_above_the_diagonal_hide_no_eigenvalue(large, commuting):
    A = np.array([[1, large, 0], [0, 2, large], [0, 0, 3]])
    X = ybnb.solve(A, commuting=commuting, rng=0)
    assert true_distance(A, X, commuting) < 1e-12
    # In a basis in which the entries above the diagonal are 1, a braid has a large one below it.
    scales = large ** np.arange(3)
    assert (abs(np.tril(scales[:, None] * X / scales, -1)).max() < 1e-8) == commuting


@placed_anywhere
@either
def test_a_markov_chain_spoilt_by_cancellation_is_solved_as_given(commuting):
    A = np.eye(2) - [[0.99999, 0.00001], [0.00001, 0.99999]]
    assert true_distance(A, ybnb.solve(A, commuting=commuting, rng=0), commuting) < 1e-8


@pytest.mark.parametrize(
    ("A", "commuting", "digits"), [(graded(10, 7, 12), True, 3), (kahan(100), False, 0)]
)
def test_an_assumption_is_named_with_the_digits_to_trust(A, commuting, digits):
    with pytest.warns(ybnb.AccuracyWarning, match="treated as singular.*trust.*SymPy") as caught:
        ybnb.solve(A, commuting=commuting, rng=0)
    assert [warning.message.digits for warning in caught] == [digits]


@settings(max_examples=5)
@pytest.mark.parametrize("kind", KINDS)
@given(st.integers(2, 4), st.integers(2, 24), st.integers(0, 999), st.booleans())
def test_a_result_is_true_or_limits_its_digits(kind, n, decades, seed, commuting):
    A = KINDS[kind](n, decades, np.random.default_rng(seed))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ybnb.AccuracyWarning)
        try:
            X = ybnb.solve(A, commuting=commuting, rng=seed)
        except ybnb.NoSolutionError as error:
            assert kind in ("close eigenvalues", "nearly defective") and not error.proved
            return
    if all(warning.message.digits is None for warning in caught):
        assert true_distance(A, X, commuting, rounded_nullity(A)) < 1e-8


def _ordinary():
    rng = np.random.default_rng(0)
    G, ring = rng.standard_normal((4, 4)), scipy.linalg.circulant([3, -1, *[0] * 9, -1])
    u, steps = rng.standard_normal((40, 1)), laplacian(np.ones(149))
    return {
        "repeated block": np.kron(np.eye(2), G),
        "interleaved": np.kron(G, np.eye(3)),
        "ring": ring,
        "reflection": np.eye(40) - 2 * u @ u.T / norm(u) ** 2,
        "rotated": rotated(np.diag([1.0, 1, 2, 2]), rng),
        "shift": np.roll(np.eye(7), 1, axis=0),
        "Fourier": scipy.linalg.dft(8),
        "path": steps,
        "grounded path": steps[1:40, 1:40],
        "grid": np.kron(ring, np.eye(12)) + np.kron(np.eye(12), ring),
        "decimals": np.arange(1, 10).reshape(3, 3) / 10,
    }


@either
@pytest.mark.parametrize("A", _ordinary().values(), ids=_ordinary())
def test_ordinary_input_stays_quiet(A, commuting):
    assert plain_residual(A, ybnb.solve(A, commuting=commuting, rng=0)) < 1e-14


def test_a_matrix_near_the_identity_gets_a_true_projector():
    A = np.eye(4) + 1e-12 * np.random.default_rng(0).standard_normal((4, 4))
    assert true_distance(A, ybnb.solve(A, rng=0), True) < 1e-12


@either
def test_a_large_matrix_with_a_clear_gap_gets_its_null_vectors(commuting):
    A = low_rank(150, 120)
    X = ybnb.solve(A, commuting=commuting, rng=0)
    N = np.linalg.svd(A)[2][120:].T
    D = X - commuting * A
    assert norm(D - N @ N.T @ D) < 1e-10 * norm(X)


@pytest.mark.parametrize("A", [np.diag([1.0] * 119 + [1e-20]), np.diag(np.r_[1:120, 0] ** 8)])
def test_one_elimination_does_not_take_a_small_entry_for_zero(A):
    X = ybnb.solve(A, rng=0)
    assert np.allclose(X[:-1] @ X, A[:-1] @ X) and (abs(X[-1, -1]) < 1e-19 or not A[-1, -1])


def test_one_elimination_does_not_overlook_a_narrow_gap():
    A = rotated(np.diag([1.0] * 100 + [1e-11] * 10 + [0] * 10), np.random.default_rng(0))
    # The null vectors have only 5 digits, but a projector into the range of A has all.
    X = ybnb.solve(A, rng=0)
    assert norm(X @ X - A @ X) < 1e-8 * norm(X) ** 2


@placed_anywhere
@pytest.mark.unpermuted("the eigenvalues can be read off only while A is triangular")
@pytest.mark.parametrize(("n", "step"), [(2, 1e-12), (35, 1e-3)])
def test_distinct_entries_on_the_diagonal_are_not_one_jordan_block(n, step):
    A = np.diag(1 + step * np.arange(n)) + np.eye(n, k=1)
    X = ybnb.solve(A, rng=0)
    assert set((X.diagonal() / A.diagonal()).round(8)) == {0, 1}
    assert plain_residual(A, X) < 1e-14


@placed_anywhere
@pytest.mark.parametrize("invertible", [False, True])
def test_eigenvalues_that_are_equal_only_in_doubles_have_a_braid(invertible):
    A = sp.diag(1, 1 + sp.Rational(1, 10**20))
    X = ybnb.solve(A, commuting=False, invertible=invertible, rng=0)
    assert A * X * A == X * A * X and A * X != X * A
    A = np.array([[2, 2.49, 2.235], [0, 2.495, 0.7425], [0, -0.99, 0.515]])
    X = ybnb.solve(A, commuting=False, invertible=invertible, rng=0)
    assert plain_residual(A, X) < 1e-14 and norm(A @ X - X @ A) > 1e-3 * norm(A) * norm(X)


@pytest.mark.parametrize("n", [50, 120])
def test_crowded_large_eigenvalues_do_not_spoil_the_placement(n):
    A = 2 * np.eye(n) - np.eye(n, k=1) - np.eye(n, k=-1)
    X = ybnb.solve(A, commuting=False, rng=0)
    assert plain_residual(A, X) < 1e-14 and 0.1 < norm(X) / norm(A) < 10


def test_entries_lost_in_scaling_are_reported_only_if_they_matter():
    with pytest.warns(ybnb.AccuracyWarning, match="span more than the range"):
        ybnb.solve(np.diag([1e300, 1e-300]), rng=0)
    assert np.allclose(ybnb.solve([[30, 5e-324], [0, 20]], rng=0), np.diag([30, 0]))
