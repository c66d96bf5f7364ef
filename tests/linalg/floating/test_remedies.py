"""Rounded data: each remedy that a warning names is tested by following it."""

import re
import warnings

import numpy as np
import pytest
import scipy.linalg
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import ybnb
from tests.helpers.known_forms import array, known, plain_residual
from tests.helpers.true_distance import laplacian, rational, rotated
from ybnb.course.gallery import low_rank

norm, seeds = np.linalg.norm, st.integers(0, 999)


def said(function, *arguments):
    with warnings.catch_warnings(record=True, action="always") as told:
        function(*arguments)
    return [str(warning.message) for warning in told]


def advised_tol(function, A):
    return float(re.search(r"pass tol=(\S+)", said(function, A)[0])[1])


def test_the_advice_names_the_gap_and_not_the_smallest_singular_value():
    G = np.random.default_rng(0).standard_normal((8, 3))
    A = (G @ G.T).round(6)
    assert said(ybnb.rank, A)[0].endswith("pass tol=8e-06 for rank 3")
    assert ybnb.rank(A, tol=8e-06) == 3


@given(st.integers(2, 12), st.floats(0, 1), st.integers(9, 12), seeds)
def test_the_advised_tol_undoes_the_rounding_for_every_function(n, share, places, seed):
    r = 1 + round(share * (n - 2))
    meant = low_rank(n, r, seed)
    A = meant.round(places)
    tol = advised_tol(ybnb.rank, A)
    assert (ybnb.rank(A, tol=tol), ybnb.index(A, tol=tol)) == (r, 1)
    assert norm(ybnb.pinv(A, tol=tol) @ meant - np.linalg.pinv(meant, 1e-12) @ meant) < 1e-5
    assert ybnb.commuting_families(A, tol=tol)[1].dimension == (n - r) ** 2
    for commuting in (True, False):
        assert plain_residual(meant, ybnb.solve(A, commuting=commuting, tol=tol, rng=0)) < tol


def test_the_advice_for_a_chain_gives_the_singular_answer():
    A = np.eye(2) - [[0.99999, 0.00001], [0.00001, 0.99999]]
    tol = advised_tol(ybnb.pinv, A)
    assert np.allclose(ybnb.pinv(A, tol=tol), np.array([[1, -1], [-1, 1]]) * 25000, rtol=1e-10)
    D = ybnb.solve(A, tol=tol, rng=0) - A
    assert abs(D[0, 0]) > 1e-6 and np.allclose(D, D[0, 0], rtol=1e-9, atol=0)


@pytest.mark.parametrize("small", [0.1 + 0.2 - 0.3, 3e-15, 3e-14])
def test_the_advice_drops_an_entry_that_looks_like_noise(small):
    A = np.diag([1, small, 0])
    assert ybnb.rank(A, tol=advised_tol(ybnb.rank, A)) == 1


@pytest.mark.parametrize("places", [9, 12])
@pytest.mark.parametrize("lam", [0, 2])
@pytest.mark.parametrize("k", [2, 3])
def test_the_advice_restores_a_rounded_jordan_block(k, lam, places):
    J = array(known([(lam, k), (-1, 1), (-3, 1)]).J)
    A = rotated(J, np.random.default_rng(k)).round(places)
    tol = advised_tol(ybnb.spectral_projectors, A)
    assert [G.multiplicity for G in ybnb.spectral_projectors(A, tol=tol)] == [1, 1, k]
    assert ybnb.index(A, tol=tol) == (0 if lam else k)


def test_the_advice_settles_a_later_step_of_the_staircase():
    A = np.array([[0, 1, 0], [0, 1e-11, 0], [0, 0, 1]])
    A = rotated(A, np.random.default_rng(0))
    assert "power of A" in said(ybnb.index, A)[0]
    assert ybnb.index(A, tol=advised_tol(ybnb.index, A)) == 2


@pytest.mark.parametrize(
    ("function", "A"),
    [
        (ybnb.rank, scipy.linalg.hilbert(12)),
        (ybnb.pinv, scipy.linalg.hilbert(8)),
        (ybnb.spectral_projectors, np.diag([1, 1e-20, 2e-20])),
        (lambda A: ybnb.split_family(A, A @ A), np.diag([1, 1e-8, 0])),
        (ybnb.solve, np.diag([1e300, 1e-300, 1e300])),
    ],
)
def test_without_a_gap_the_remedy_is_exact_arithmetic(function, A):
    assert said(function, A)[0].endswith("pass a SymPy matrix of exact entries")
    assert not said(function, rational(A))


def follows_the_advice_in_silence(A):
    """The multiplicities that each advised tol gives without a warning."""
    for message in said(ybnb.spectral_projectors, A):
        for tol in map(float, re.findall(r"pass tol=(\S+)", message)):
            with warnings.catch_warnings(record=True, action="always") as told:
                found = ybnb.spectral_projectors(A, tol=tol)
            if not told:
                yield [G.multiplicity for G in found]


@pytest.mark.parametrize("divisor", [1, 7])
@pytest.mark.parametrize("shears", [9, 14])
def test_no_advice_merges_the_eigenvalues_of_a_skewed_matrix(shears, divisor):
    for seed in range(25):
        case = known([(-1, 2), (seed % 3, 1 + seed % 2), (3, 3)], seed, shears)
        for found in follows_the_advice_in_silence(array(case.A) / divisor):
            assert found == list(case.multiplicities.values())


def test_exact_entries_have_no_noise_to_advise_on():
    A = np.array([[10**10, 10**10], [10**10, 10**10 + 1]])
    assert said(ybnb.pinv, A)[0].endswith("pass a SymPy matrix of exact entries")
    assert advised_tol(ybnb.pinv, A / 7) < 1e-8


def test_a_gap_far_above_any_noise_is_not_advised():
    A = rotated(np.diag([1, 1e-4, 1e-7, 1e-10]), np.random.default_rng(0))
    assert said(ybnb.pinv, A)[0].endswith("pass a SymPy matrix of exact entries")


def test_no_advice_merges_only_part_of_a_rounded_eigenvalue():
    A = scipy.linalg.block_diag([[1, 1], [1e-11, 1]], [[3, 1], [1e-5, 3]])
    assert said(ybnb.spectral_projectors, A)[0].endswith("pass a SymPy matrix of exact entries")


def test_a_rank_has_no_digits():
    for A in scipy.linalg.hilbert(12), np.diag([1, 3e-14]), laplacian(np.ones(499)).astype("f"):
        assert "digit" not in said(ybnb.rank, A)[0]


def test_single_precision_has_room_for_a_clear_gap():
    assert [ybnb.rank(laplacian(np.ones(n)).astype("f")) for n in (69, 199)] == [69, 199]
    A = laplacian(np.ones(499)).astype("f")
    assert ybnb.rank(A, tol=advised_tol(ybnb.rank, A)) == 499
    assert "close call" in said(ybnb.rank, scipy.linalg.hilbert(10).astype("f"))[0]


@settings(max_examples=15)
@given(st.integers(2, 12), st.floats(0, 1), seeds, st.booleans())
def test_single_precision_is_solved_quietly_to_its_own_accuracy(n, share, seed, commuting):
    meant = low_rank(n, 1 + round(share * (n - 2)), seed)
    X = ybnb.solve(meant.astype("f"), commuting=commuting, rng=0)
    assert plain_residual(meant, X) < 1e-7


@pytest.mark.parametrize("places", [5, 8, 12])
def test_the_tangent_dimension_of_a_rounded_solution(places):
    X = np.array([[16, -13], [4, -1]]) / 3
    assert ybnb.tangent_dimension(np.diag([1.0, 4]), X.round(places)) == 1
    A = sp.diag(1, 2, 0)
    for piece in ybnb.components(A):
        X = piece.sample(0)
        pair = (rotated(array(M), np.random.default_rng(0)).round(places) for M in (A, X))
        assert ybnb.tangent_dimension(*pair) == ybnb.tangent_dimension(A, X)


@pytest.mark.parametrize("kind", [sp.Matrix, array])
def test_a_near_miss_has_no_tangent_space_until_it_is_refined(kind):
    A, X = kind(sp.diag(1, 4)), kind(sp.Matrix([[54, -43], [13, -3]]) / 10)
    assert said(ybnb.tangent_dimension, A, X)[0].endswith("pass refine(A, X)")
    assert ybnb.tangent_dimension(A, ybnb.refine(A, X)) == 1
