"""Each threshold and heuristic of `solve` and `refine` has a case that needs it.

A test's name says what would be lost without it. Others are held by the other tests of `solve`.
"""

import numpy as np
import pytest
import scipy.linalg
import sympy as sp

import ybnb
from tests.helpers.known_forms import plain_residual, solves
from tests.helpers.true_distance import rotated
from ybnb.course.gallery import kahan, low_rank
from ybnb.equation.solver import floating, newton, ranking, sensitivity, spectral
from ybnb.equation.solver.request import Request
from ybnb.equation.solver.spectral import Candidate
from ybnb.linalg import prepare
from ybnb.linalg.summands import Summand
from ybnb.linalg.tolerance import Tolerance

norm, I = np.linalg.norm, np.eye(2)
stood_in = pytest.mark.unpermuted("the candidates are written for this A")
ROOT_OF_2 = sp.Matrix([[0, 2], [1, 0]])


def turned(M, seed=0):
    return rotated(np.array(M, float), np.random.default_rng(seed))


def request(A, commuting=True):
    return Request(*prepare(A), commuting, False, np.random.default_rng(0))


def chosen_among(monkeypatch, A, *candidates):
    monkeypatch.setattr(floating, "_candidates", lambda _: iter(candidates))
    return ybnb.solve(A)


# Choosing among candidates


@stood_in
def test_a_residual_near_the_target_does_not_end_the_search(monkeypatch):
    A, X = np.diag([1.0, 0]), np.diag([0, 1.0])
    rough = X + np.diag([1.4e-14, 0])
    assert 5e-15 < ybnb.residual(A, rough) < 1e-14
    assert (chosen_among(monkeypatch, A, Candidate(rough), Candidate(X)) == X).all()


@stood_in
def test_a_small_residual_counts_for_more_than_a_good_place(monkeypatch):
    A, rough, small = np.diag([1.0, 0]), np.diag([1e-11, 1]), np.diag([0, 1e-3])
    with pytest.warns(ybnb.AccuracyWarning, match="poorly placed"):
        assert (chosen_among(monkeypatch, A, Candidate(rough), Candidate(small)) == small).all()


def test_a_poorly_placed_candidate_with_no_digit_is_no_answer(monkeypatch):
    with pytest.raises(ybnb.NoSolutionError, match="none was found"):
        chosen_among(monkeypatch, np.diag([1.0, 0]), Candidate(np.diag([0, 1e-3]), lambda: 1.0))


def test_a_doubtful_candidate_does_not_outweigh_a_jordan_block(monkeypatch):
    A = np.array([[1.0, 1], [0, 1]])
    with pytest.raises(ybnb.NoSolutionError, match="none exists"):
        chosen_among(monkeypatch, A, Candidate(A * (1 + 1e-12), lambda: 1e-3))


def test_the_rounding_of_a_multiple_of_the_identity_has_no_braid():
    with pytest.raises(ybnb.NoSolutionError, match="multiple of I"):
        ybnb.solve(np.diag([1, 1 + 2**-52]), commuting=False)


def test_a_sum_names_the_cause_that_breaks_the_promise():
    bad, good = Candidate(I, lambda: 1.0, "bad"), Candidate(I, cause="good")
    assert bad.plus(good).cause == good.plus(bad).cause == "bad"


def test_a_solution_that_overflows_is_refused():
    with pytest.raises(ValueError, match="rescale A"):
        ybnb.solve(np.full((2, 2), 1.7e308), rng=0)


# Null vectors


def test_a_part_that_cancels_a_changes_its_sign():
    assert all(norm(ybnb.solve(np.eye(2, k=1), rng=seed)) > 1 for seed in range(10))


def test_a_solution_of_rank_one_is_far_from_commuting():
    A = low_rank(90, 1)
    X = ybnb.solve(A, commuting=False, rng=0)
    assert norm(A @ X - X @ A) > 0.9 * norm(A) * norm(X)


def test_a_large_matrix_with_a_pivot_that_is_exactly_zero():
    A = scipy.linalg.block_diag(low_rank(119, 119), 0)
    assert np.allclose((ybnb.solve(A, rng=0) - A)[:-1], 0)


@pytest.mark.parametrize("tail", [[1e-8] * 10 + [0] * 10, [3e-12] * 10 + [0] * 10], ids=str)
def test_one_elimination_yields_without_a_clear_gap(tail):
    assert floating._quick_null_vectors(request(turned(np.diag([1] * 110 + [0] * 10))))
    assert not floating._quick_null_vectors(request(turned(np.diag([1] * 100 + tail))))


def test_inverse_iteration_recovers_from_an_unlucky_start():
    A = turned(np.diag([1] * 50 + [1e-5] * 50 + [0]), 14)
    assert floating._quick_null_vectors(request(A))


# Projectors and braids


@pytest.mark.parametrize("moduli", [[1] * 5, [1, 2, 3, 4, 5]], ids=["equal", "distinct"])
def test_conjugate_eigenvalues_stay_together(moduli):
    for seed in range(12):
        angles = np.random.default_rng(seed).uniform(0.2, 3, 5)
        blocks = [[[np.cos(t), np.sin(t)], [-np.sin(t), np.cos(t)]] for t in angles]
        M = scipy.linalg.block_diag(*(r * np.array(B) for r, B in zip(moduli, blocks, strict=True)))
        assert np.isrealobj(ybnb.solve(turned(M, seed), rng=0))


def test_a_projector_takes_about_half_of_a():
    A = np.diag(np.arange(1.0, 41))
    assert norm(ybnb.solve(A, rng=0)) ** 2 == pytest.approx(norm(A) ** 2 / 2, rel=0.1)


def test_the_eigenvalues_of_a_braid_lie_far_apart():
    X = ybnb.solve(np.diag([-5.0, 4, 3, 2, 1]) + 10 * np.eye(5), commuting=False, rng=0)
    assert np.trace(X) == pytest.approx(14 + 5)


@pytest.mark.parametrize(
    ("A", "commuting"),
    [
        ([[0, -3e18, 0], [-3e21, 0, -3e25], [0, -0.02, 3e-31]], True),
        ([[1.0, -1.0, 0.0], [0.0, -200.0, 0.0003], [100.0, 0.0, 0.0]], False),
    ],
    ids=["balancing does harm", "the first chain is poor"],
)
def test_a_second_attempt_gives_a_quiet_solution(A, commuting):
    assert plain_residual(A, ybnb.solve(A, commuting=commuting, rng=0)) < 1e-14


def test_the_tiny_eigenvalues_of_a_graded_matrix_are_told_apart():
    A = [[0, 0, 3e-40], [0, -3e-37, 0], [-2e22, -3e6, -1e-23]]
    with pytest.warns(ybnb.AccuracyWarning, match="poorly placed") as told:
        ybnb.solve(A, commuting=False, rng=0)
    assert [warning.message.digits for warning in told] == [None]


def test_they_are_not_told_apart_where_null_vectors_have_taken_them_for_zero():
    A = [[0, 20, -0.6], [-10, 3e-4, -3e-6], [1e7, -400, 6]]
    with pytest.warns(ybnb.AccuracyWarning, match="poorly placed"):
        X = ybnb.solve(A, commuting=False, invertible=True, rng=0)
    assert np.linalg.cond(X) < 1e15


def test_a_coarse_tolerance_merges_no_eigenvalues_that_doubles_can_tell_apart():
    (view,) = floating._views(request(np.diag([1, 1 + 2**-22]).astype("f")))
    assert view.spectrum.multiplicities == [1, 1]


def test_a_projector_that_parts_equal_eigenvalues_is_passed_over():
    A = np.array([[1, 1, 0], [0, 1 + 2.0**-50, 1], [0, 0, 8]])
    spectrum = spectral.View(request(A), np.ones(3), 0).spectrum
    found = spectral._splittings(A, spectrum, iter([[0], [2]]))
    assert [part.C.item() for part in found] == [pytest.approx(8)]


@pytest.mark.parametrize(
    "A",
    [
        [[-1, 1.000001, 0, 0, 0], [0] * 5, [0, -1, 1, 1, 1], [0, -1, 1, 1, 2], [0] * 5],
        turned([[0, 1, 0], [0, 0, 0], [0, 0, 1e-9]]),
    ],
)
def test_an_index_of_2_that_is_in_doubt_gets_no_invertible_solution(A):
    with pytest.raises(ybnb.NoSolutionError):
        ybnb.solve(A, commuting=False, invertible=True, rng=0)
    with pytest.raises(ybnb.NoSolutionError):
        ybnb.solve(A, invertible=True, rng=0)


def test_an_invertible_braid_does_not_build_on_a_rank_that_rounding_does_not_explain():
    A = np.kron([[0, 1], [0, 0]], kahan(100))
    with pytest.warns(ybnb.AccuracyWarning, match="singular to working precision") as told:
        ybnb.solve(A + A.T, commuting=False, invertible=True, rng=0)
    assert [warning.message.digits for warning in told] == [None]


def test_a_solution_that_nearly_commutes_is_poorly_placed():
    with pytest.warns(ybnb.AccuracyWarning, match="nearly commutes"):
        ranking.Placement(size=1, distance=1, commutator=1e-4).report()


def test_a_chain_finds_the_scale_of_a_graded_summand():
    V, C = np.diag([1, 2.0**30]), np.diag([1.0, -1])
    g = ranking.best_chain(Summand(V, C, np.linalg.inv(V), [1, -1]), 1, False)
    assert 2**28 <= abs(g[0, 0]) <= 2**32


def test_a_chain_that_is_good_is_left_alone():
    C = np.diag([1.0, -1])
    assert ranking.best_chain(Summand(I, C, I, [1, -1]), 1, False).tolist() == [[1], [1]]


@pytest.mark.parametrize(("shear", "g"), [(0, [0, 0, 1]), (1, [1, -1, 1])])
def test_a_chain_takes_the_steps_that_help_and_no_others(shear, g):
    V, C = np.eye(3) + shear * np.eye(3, k=1), 2 * np.eye(3) + np.eye(3, k=1)
    part = Summand(V, C, np.linalg.inv(V), C.diagonal())
    assert ranking.best_chain(part, norm(V @ C @ part.W), False).ravel().tolist() == g


def test_a_chain_whose_braid_underflows_is_left_alone():
    C = 1e-200 * np.eye(3) + np.eye(3, k=1)
    g = ranking.best_chain(Summand(np.eye(3), C, np.eye(3), C.diagonal()), 1, False)
    assert g.ravel().tolist() == [0, 0, 1]


def test_a_multiple_eigenvalue_offers_braids_on_other_vectors():
    view = spectral.View(request(np.diag([1.0, 1, -1]), False), np.ones(3), 1e-14)
    first, second, *_ = (candidate.X for candidate in view.with_equal_eigenvalues())
    assert not np.allclose(first, second)


@pytest.mark.unpermuted("a permutation would hide the Jordan block")
def test_a_very_long_block_gets_a_braid_that_is_poorly_placed():
    A = np.eye(15) + np.eye(15, k=1)
    with pytest.warns(ybnb.AccuracyWarning, match="poorly placed"):
        X = ybnb.solve(A, commuting=False, rng=0)
    assert plain_residual(A, X) < 1e-14 and np.tril(X, -1).any()


@pytest.mark.parametrize("A", [[[1, 2], [3, 4.0]], [[1, 2j], [3, 4]]])
def test_exact_arithmetic_is_not_tried_where_it_needs_irrational_numbers(A):
    assert not list(floating._exactly(request(A)))


# Error estimates


def test_an_error_estimate_has_a_margin_and_is_never_zero_by_luck():
    A, C, W = np.array([[1.0, 1], [1, 1]]), np.array([[2.0]]), np.full((1, 2), 0.5**0.5)
    assert (A @ W.T == W.T @ C).all()
    assert any(
        change.any() for change in sensitivity.newton_correction(A, Summand(W.T, C, W, []))[:2]
    )
    dV = sensitivity.newton_correction(A, Summand(W.T + [[1e-6], [-1e-6]], C, W, []))[0]
    assert (abs(dV) > 2e-6).all()


def test_forming_the_product_has_an_error_of_its_own():
    view = spectral.View(request(I), np.ones(2), 0)
    assert view._first_order(Summand(I, I, I, []), I, 0 * I, 0 * I, 0 * I) > 1e-16


def test_a_summand_that_shares_its_eigenvalue_has_no_error_estimate():
    with pytest.raises(np.linalg.LinAlgError):
        sensitivity.newton_correction(
            np.array([[1.0, 1], [0, 1]]), Summand(I[:, :1], I[:1, :1], I[:1], [])
        )


def test_a_jordan_chain_is_as_good_as_its_gap_and_only_if_rounding_explains_it():
    def error(A):
        return sensitivity.jordan_error(np.array(A), Tolerance.for_order(2), 1, 2)

    assert error([[1, 1], [0, 1.0]]) < 1e-14 < 1e-10 < error([[1, 1e-6], [0, 1]]) < 1e-8
    assert error([[1, 1], [1e-20, 1]]) == 1


# Exact arithmetic


def test_the_largest_of_the_plainest_eigenvalues_comes_first():
    assert ybnb.solve(sp.diag(1, ROOT_OF_2)) == sp.diag(1, 0, 0)
    assert ybnb.solve(sp.diag(1, 2, 3)) == sp.diag(0, 0, 3)


@pytest.mark.parametrize("commuting", [True, False])
def test_a_good_place_is_worth_a_cube_root(commuting):
    A = sp.diag(
        sp.Rational(1, 1000), sp.Rational(1, 500), sp.Matrix([[0, 0, 2], [1, 0, 0], [0, 1, 0]])
    )
    assert ybnb.residual(A, ybnb.solve(A, commuting=commuting, rng=0)) == 0  # and no warning


def test_entries_whose_squares_overflow_are_solved_without_a_placement():
    A = sp.Matrix([[1, 10**200], [0, 2]])
    assert solves(A, ybnb.solve(A, commuting=False, rng=0))


# Newton's method


def near_a_solution(A, commuting, noise, seed=0):
    X = ybnb.solve(A, commuting=commuting, rng=0)
    E = np.random.default_rng(seed).standard_normal(A.shape)
    return X + noise * norm(X) / norm(E) * E


#: Without the device that is named, `refine` does not converge from these starts.
STARTS = {
    "many steps, some of them refused": (low_rank(5, 5), True, 0.2, 1),
    "patience while the residual rises": (np.eye(2, k=1), True, 0.01, 1),
    "accurate inner solves": (low_rank(25, 24), False, 1e-5),
    "no basis of nearly parallel eigenvectors": (
        np.diag(np.arange(25) / 20) + np.eye(25, k=1),
        False,
        1e-8,
    ),
    "the coupling between columns": (np.eye(25, k=1), True, 1e-5),
}


@pytest.mark.filterwarnings("ignore::ybnb.AccuracyWarning")  # only a start is wanted of `solve`
@pytest.mark.parametrize("device", STARTS)
def test_refine_converges(device):
    A, *start = STARTS[device]
    assert plain_residual(A, ybnb.refine(A, near_a_solution(A, *start))) <= 1e-14


def test_a_defective_eigenvalue_does_not_slow_the_iteration():
    block = 0.1 * np.eye(3) + np.diag([1, 0], 1)
    A = turned(scipy.linalg.block_diag(np.diag(np.arange(1, 23) / 4), block), 2)
    assert len(list(ybnb.newton_iterates(A, near_a_solution(A, False, 1e-5)))) < 7


def test_the_transposed_equation_converges_as_quickly():
    A = low_rank(25, 24)
    assert len(list(ybnb.newton_iterates(A, near_a_solution(A.T, False, 1e-5).T))) < 6


@pytest.mark.parametrize(("start", "steps"), [(1 + 1e-15, 1), (1 + 1e-8, newton.PATIENCE + 1)])
def test_an_iteration_that_stalls_ends(monkeypatch, start, steps):
    monkeypatch.setattr(newton, "_dense_step", lambda A: lambda X, damping: 0 * X)
    assert len(list(ybnb.newton_iterates([[1.0]], [[start]]))) == 1 + steps


def test_the_damping_never_vanishes():
    assert newton._mu(I, I, 0 * I, 1) > 1e-13
