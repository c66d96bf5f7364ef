"""The two sides of each job sample the same family, which exact arithmetic names."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import ybnb
from ybnb.course.comparison import (
    JOBS,
    PAIRING,
    Job,
    compare,
    distance,
    pairing_distances,
    scaled,
    true_distances,
)
from ybnb.course.gallery import (
    NILPOTENT_4,
    floats,
    graded,
    jordan,
    kahan,
    known_matrices,
    practice_matrix,
)


def exact_family(name, A):
    if name == "alg-schur":
        return ybnb.schur_family(A)
    values = [G.eigenvalue for G in ybnb.spectral_projectors(A)]
    last = np.linalg.eigvals(floats(A))[-1]
    chosen = {
        "alg-Case1": values,
        "alg-sign": [max(values)],
        "alg-spectral": [z for z in values if abs(complex(z) - last) > 0.5],
    }
    return ybnb.projector_family(A, ybnb.spectral_sum(A, chosen[name]))


@pytest.mark.parametrize("name", JOBS)
@settings(max_examples=8, derandomize=True, deadline=None)
@given(seed=st.integers(0, 1000))
def test_both_sides_sample_the_same_family(name, seed):
    # Triangular, so that alg-spectral subtracts an exact eigenvalue and is not left to luck.
    rng = np.random.default_rng(seed)
    A = sp.Matrix(np.triu(rng.integers(-2, 3, (4, 4)), 1) + np.diag(rng.permutation([-2, 0, 1, 3])))
    truth, job = exact_family(name, A), JOBS[name]
    ours = job.family(floats(A))
    assert ours.dimension == truth.dimension and job.family(A) == truth
    assert distance(ours.sample(seed), truth) < 1e-9
    assert distance(job.printed(floats(A), seed), truth) < 1e-9
    assert distance(floats(A) + 1, truth) > 1e-3


def test_alg_sign_gets_a_cut_between_true_eigenvalues():
    A = practice_matrix([(0, 1), (1, 1), (2, 3)], seed=0).A
    X = JOBS["alg-sign"].printed(floats(A), 0)
    assert distance(X, exact_family("alg-sign", A)) < 1e-8


def test_a_matrix_without_a_cut_is_left_out_of_that_job_alone():
    outcomes = compare([floats(NILPOTENT_4), floats(jordan((0, 1), (1, 1)))])
    assert [outcome.counts[0] for outcome in outcomes.values()] == [2, 1, 2, 2, 2]


def test_scale_decides_nothing():
    A = graded(6, 4, 3)
    assert np.array_equal(scaled(A * 2.0**500), scaled(A * 2.0**-500))
    assert all(np.isfinite(outcome.printed[0]) for outcome in compare([A * 1e150]).values())


def test_the_pairing_misses_only_where_both_do():
    outcomes = compare([graded(6, 5, 9), floats(jordan((0, 1), (1, 1))), kahan(50, 0.9)])
    assert list(outcomes["alg-Case1"].printed > 1e-12) == [True, False, True]
    assert list(outcomes[PAIRING].printed > 1e-12) == [False, False, True]


def test_warnings_are_counted():
    outcome = compare([graded(6, 4, 2), graded(6, 4, 11)])["alg-Case1"]
    assert list(outcome.warned) == [0, 1] and list(outcome.passes[1]) == [True, False]


@settings(max_examples=10, derandomize=True, deadline=None)
@given(seed=st.integers(0, 1000))
def test_distance_is_that_of_least_squares_over_the_jordan_basis(seed):
    # For J₃(0) ⊕ 0 ⊕ 2, (4.2) is J plus anything in the rows 0, 3 and the columns 1, 2, 3.
    A, S, _ = practice_matrix([(0, 3), (0, 1), (2, 1)], seed)
    X = np.random.default_rng(seed).standard_normal((5, 5))
    free = sp.Matrix([list(S[:, i] * S.inv()[j, :]) for i in (0, 3) for j in (1, 2, 3)]).T
    squares = np.linalg.lstsq(floats(free), (X - floats(A)).ravel())[1][0]
    expected = np.sqrt(squares) / np.linalg.norm(X)
    assert distance(X, JOBS["alg-Case1"].family(A)) == pytest.approx(expected, rel=1e-9)


@pytest.fixture(scope="module")
def known():
    return known_matrices()


def test_doubles_hold_the_known_matrices_exactly(known):
    cases = [A for group in known.values() for A in group]
    assert len(cases) == 80 and all(A.to_DM().det() == 0 for A in cases)
    assert all(sp.Rational(float(x)) == x for A in cases for x in A)


def test_distance_is_accurate_in_an_ill_conditioned_basis(known):
    family = JOBS["alg-schur"].family(known["skewed basis"][-1])
    assert distance(floats(family.sample(0)), family) < 1e-15


def test_a_result_with_a_warning_does_not_pass_however_close(known):
    job = true_distances(known["graded symmetric"][::9])["alg-Case1"]
    assert list(job.warned) == [0, 1]
    assert list(job._replace(ours=np.zeros(2)).passes[1]) == [True, False]


def test_a_member_of_too_small_a_family_does_not_pass(monkeypatch):
    def family(A):  # (4.4) lies in (4.2), and is smaller if the index is 2
        exact = isinstance(A, sp.Matrix)
        return (ybnb.trivial_families if exact else ybnb.commuting_families)(A)[1]

    monkeypatch.setitem(JOBS, "alg-Case1", Job(JOBS["alg-Case1"].printed, family))
    job = true_distances([jordan((0, 2), (1, 1))])["alg-Case1"]
    assert [side[0] for side in job.passes] == [True, False]


def test_the_pairing_keeps_the_smaller_residual_and_we_do_that_job(known):
    found = true_distances([known["defective at 0"][-1], known["graded symmetric"][4]])
    for k, name in enumerate(["alg-Case1", "alg-schur"]):
        assert np.array_equal(np.array(found[PAIRING])[:, k], np.array(found[name])[:, k])
    assert list(found["alg-Case1"].passes[0]) == [True, False]
    assert list(found["alg-schur"].passes[0]) == [False, True]


def test_the_pairing_alone_is_the_pairing_of_the_whole_comparison():
    cases = [practice_matrix(blocks, seed=0).A for blocks in ([(0, 3), (1, 1)], [(0, 1), (2, 2)])]
    assert np.array_equal(pairing_distances(cases, 1), true_distances(cases, 1)[PAIRING])
