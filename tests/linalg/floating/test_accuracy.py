"""A floating-point result has about eight right digits, or a warning says how many it has."""

import mpmath
import numpy as np
import pytest
import scipy.linalg
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import ybnb
from tests.helpers.accuracy import (
    AWKWARD,
    JOBS,
    ORDINARY,
    TEN,
    Case,
    chains,
    distance,
    judge,
    verdicts,
)
from tests.helpers.known_forms import array, known, plain_residual
from ybnb import paper
from ybnb.course.gallery import graded, kahan, low_rank
from ybnb.equation.projectors import spectral_family
from ybnb.linalg.floating import factors
from ybnb.linalg.tolerance import Tolerance

norm, seeds = np.linalg.norm, st.integers(0, 10**6)


def near(X, Y, tol=1e-13):
    return norm(X - Y) <= tol * norm(Y)


@pytest.mark.parametrize("kind", AWKWARD)
def test_nothing_is_silently_wrong(kind):
    for seed in range(6):
        found = verdicts(AWKWARD[kind](np.random.default_rng(seed)))
        assert found and not [name for name, v in found.items() if v.kind == "silently wrong"]


@pytest.mark.parametrize("kind", ORDINARY)
@settings(max_examples=10)
@given(seeds)
def test_ordinary_matrices_are_right_and_quiet(kind, seed):
    found = verdicts(ORDINARY[kind](np.random.default_rng(seed)))
    assert {verdict.kind for verdict in found.values()} == {"right"}


def test_the_judge_catches_a_silent_error():
    def careless(A):
        return ybnb.pinv(A) if isinstance(A, sp.MatrixBase) else np.linalg.pinv(A)

    assert judge(careless, Case(sp.diag(1, TEN**-20))).kind == "silently wrong"
    family = ybnb.commuting_families(np.diag([1.0, 0]))[1]
    assert distance(family, ybnb.commuting_families(sp.Matrix([[1, 1], [0, 0]]))[1]) > 0.1


@pytest.mark.parametrize("rate", [TEN**-5, TEN**-6])
@pytest.mark.parametrize("job", ["rank", "index", "pinv", "drazin", "commuting_families"])
def test_the_81_chains(rate, job):
    assert {judge(JOBS[job], case).kind for case in chains(rate)} <= {"right", "warned"}


@pytest.mark.parametrize("phase", [1, 0.6 + 0.8j])
def test_balancing_finds_the_true_answer(phase):
    for small in (1e-10, 1e-20, 1e-200):
        A, inverse = phase * np.diag([1, small, 0]), np.diag([1, 1 / small, 0]) / phase
        assert (ybnb.rank(A), ybnb.index(A), ybnb.rank(A[:2, :2])) == (2, 1, 2)
        assert np.allclose([ybnb.pinv(A), ybnb.drazin(A)], inverse, rtol=1e-14, atol=0)
        assert ybnb.commuting_families(A)[1].dimension == 1
    assert ybnb.rank(phase * np.diag([1e300, 1e-300])) == 2
    assert near(ybnb.pinv(phase * np.array([[1, 1e8], [0, 1]])) * phase, [[1, -1e8], [0, 1]])
    assert ybnb.index(phase * np.array([[1e-20, 1], [0, 0]])) == 1
    assert near(ybnb.sign(phase * np.array([[1, 1e8], [0, -1]])), [[1, 1e8], [0, -1]])
    A = sp.Matrix([[1, 10**4, 0], [0, 2, 10**4], [0, 0, 3]])
    for G, H in zip(*map(ybnb.spectral_projectors, (phase * array(A), A)), strict=True):
        assert near(G.matrix, array(H.matrix))
    with pytest.raises(ValueError, match="not an eigenvalue"):
        ybnb.spectral_sum(phase * np.array([[1, 1e8], [0, 2]]), [5])


@pytest.mark.parametrize("imaginary", [False, True])
@pytest.mark.parametrize("n", [5, 36])
def test_a_scaled_product_against_mpmath(n, imaginary):
    rng = np.random.default_rng(n)
    U, V = rng.standard_normal((2, n, n - 2))
    U = U + 1j * rng.standard_normal(U.shape) if imaginary else U
    U, V = (M * 10.0 ** rng.uniform(-8, 8, (n, 1)) for M in (U, V))
    with mpmath.workdps(80):
        F, G = mpmath.matrix(U.tolist()), mpmath.matrix(V.tolist())
        exact = G * mpmath.inverse(F.H * F * (G.H * G)) * F.H
    assert ybnb.rank(U @ V.T) == n - 2
    assert near(ybnb.pinv(U @ V.T), np.array(exact.tolist(), dtype=complex), 1e-9)


@pytest.mark.parametrize("function", [ybnb.rank, ybnb.index, ybnb.pinv, ybnb.commuting_families])
@pytest.mark.parametrize(
    ("A", "words"),
    [
        (scipy.linalg.hilbert(12), "close call"),
        (kahan(100), "rounding of its entries does not explain"),
        (kahan(250, 1.3) * 1j, "rounding of its entries does not explain"),
    ],
    ids=["Hilbert", "Kahan", "Kahan, far below rounding"],
)
def test_an_assumption_is_named(function, A, words):
    with pytest.warns(ybnb.AccuracyWarning, match=f"^A was treated as singular.*{words}") as told:
        function(A)
    assert [w.message.digits for w in told] == [0] and "tol=" in str(told[0].message)


def test_an_entry_that_looks_like_noise_is_pointed_out():
    with pytest.warns(ybnb.AccuracyWarning, match="as small as rounding noise"):
        assert ybnb.rank(np.diag([1, 0.1 + 0.2 - 0.3])) == 2


def test_small_eigenvalues_are_not_merged_in_silence():
    with pytest.warns(ybnb.AccuracyWarning) as told:
        ybnb.spectral_projectors(np.diag([1, 1e-20, 2e-20]))
    assert any("taken as one" in str(w.message) for w in told)


@pytest.mark.parametrize("decades", [9, 10, 11])
def test_the_digits_of_a_warning_are_right(decades):
    A = graded(6, 6, decades)
    with pytest.warns(ybnb.AccuracyWarning, match=f"trust about {15 - decades} digits") as told:
        X = ybnb.pinv(A)
    with mpmath.workdps(50):
        error = norm(X - np.array(mpmath.inverse(A.tolist()).tolist(), dtype=float)) / norm(X)
    assert 1e-4 < error * 10 ** told[0].message.digits < 1


@settings(max_examples=15)
@given(st.integers(2, 90), st.floats(0, 1), seeds, st.booleans())
def test_gaussian_products_are_quiet_and_lose_nothing_to_the_svd(n, share, seed, imaginary):
    r = 1 + round(share * (n - 2))
    A = low_rank(n, r, seed, imaginary)
    assert (ybnb.rank(A), ybnb.index(A)) == (r, 1)
    assert near(ybnb.pinv(A), np.linalg.pinv(A, rtol=1e-12), 1e-10)
    D = ybnb.drazin(A)
    assert norm(A @ D - D @ A) < 1e-11 * norm(A) * norm(D) and near(A @ D @ A, A, 1e-8)
    for family in (ybnb.commuting_families(A)[1], ybnb.trivial_families(A)[1]):
        assert family.dimension == (n - r) ** 2 and plain_residual(A, family.sample(0)) < 1e-15


@given(seeds)
def test_sparse_integer_matrices_are_quiet(seed):
    rng = np.random.default_rng(seed)
    n = rng.integers(3, 60)
    A = (rng.random((n, n)) < 2.5 / n) * rng.integers(-3, 4, (n, n))
    assert ybnb.rank(A) == sp.Matrix(A).to_DM().rank()


def test_pivoted_qr_yields_to_the_svd_on_kahans_matrix():
    A = kahan(100) * (1 - 1e-7) ** np.arange(100)  # with these columns nothing is swapped
    assert abs(scipy.linalg.qr(A, pivoting=True)[1][-1, -1]) > 1e-4
    found = factors.factorise(A, Tolerance(1e-13, chosen=True))
    assert found.rank == 99 and norm(A @ found.right.basis) < 1e-14


def test_a_perturbed_sylvester_equation_is_reported():
    with pytest.warns(ybnb.AccuracyWarning, match="moved them apart"):
        paper.schur_sign(np.array([[1e-20, 1, 0], [0, -1e-20, 1], [0, 0, -1]]))
    A = [[1, 1, 0], [0, 1 + 2.0**-50, 1], [0, 0, 8]]
    with pytest.warns(ybnb.AccuracyWarning) as told:
        assert np.isfinite(ybnb.spectral_projectors(A, tol=0)[0].matrix).all()
    assert any("moved apart" in str(w.message) for w in told)


@pytest.mark.parametrize("kind", [sp.Matrix, array])
def test_spectral_family(kind):
    case = known([(0, 2), (1, 1), (3, 2)])
    for chosen in ([], [3], [0, 1]):
        expected = ybnb.projector_family(case.A, case.projector(*chosen))
        assert spectral_family(kind(case.A), chosen) == expected


@pytest.mark.parametrize(
    "A",
    [
        [[-1.2e-4, -0.5], [1.2e5, -5e8]],
        [[0, -2000], [3e-5, 1e5]],
        [[3e8, 1000, 0], [3e-4, -1000, -1e-5], [20, -3e-5, 0]],
    ],
)
def test_the_small_eigenvalue_of_a_graded_matrix_keeps_its_digits(A):
    with mpmath.workdps(80):
        values, left, right = mpmath.eig(mpmath.matrix(A), left=True)
        i = min(range(len(A)), key=lambda i: abs(values[i]))
        AP = values[i] * right[:, i] * left[i, :] / (left[i, :] * right[:, i])[0]
    singles = [family for family in ybnb.families(A) if len(family.eigenvalues) == 1]
    family = min(singles, key=lambda family: abs(family.eigenvalues[0]))
    assert abs(family.eigenvalues[0] / complex(values[i]) - 1) < 1e-9
    assert near(family.sample(), np.array(AP.tolist(), complex), 1e-9)


@pytest.mark.parametrize(
    "A",
    [
        [[0, 0, -1e5], [2e-9, 3e7, 0], [0, 3e-8, 0]],
        [
            [1e-6, 70, 0, -1.7e-7],
            [-100, 1.5e10, -4e4, 8],
            [-200, -4e9, 0, 20],
            [0, -2, -6e-5, -5e-9],
        ],
        [
            [0.6, -8e4, 8e8, -1.6],
            [1e-5, -0.2, 3e3, -4e-6],
            [-1, 9e5, 1.7e10, 15],
            [2e-8, 2e-3, 90, 4e-8],
        ],
    ],
)
def test_small_distinct_eigenvalues_are_not_merged_silently(A):
    assert sp.Matrix(A).applyfunc(sp.Rational).charpoly().is_sqf
    with pytest.warns(ybnb.AccuracyWarning, match="taken as one"):
        ybnb.spectral_projectors(A)


def test_a_small_multiple_eigenvalue_stays_quiet():
    found = ybnb.spectral_projectors([[1, 0, 0], [0, 1e-12, 1e-12], [0, 0, 1e-12]])
    assert [G.multiplicity for G in found] == [2, 1]


def test_an_index_that_rests_on_a_drowned_entry_is_not_silent():
    A = [[0, -20, 3], [0, 0, 0], [-2e-7, 2, -2e7]]
    assert ybnb.index(sp.Matrix(A).applyfunc(sp.Rational)) == 1
    with pytest.warns(ybnb.AccuracyWarning, match="ranks of its powers"):
        ybnb.index(A)


def test_eigenvalues_that_differ_in_the_thirteenth_digit_are_not_merged_silently():
    A = np.diag([5e-7, -3e-3, 0.6 + 3e-13, 0.6, 1.196])
    A[0, 1:], A[1, 2:] = [0.6, 3e-13, -7e-5, 0.6], [-6e-12, -8e-10, -6e-12]
    A[2, 3:] = [9e-9, 8e-9]
    with pytest.warns(ybnb.AccuracyWarning, match="taken as one"):
        ybnb.spectral_projectors(A)
