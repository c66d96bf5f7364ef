"""Chapter 11: the solver against exact arithmetic, and the error analysis against 60 digits."""

import warnings

import numpy as np
import pytest
import scipy.linalg

import ybnb
from ybnb import paper
from ybnb.course import comparison
from ybnb.course.gallery import floats, graded, practice_matrix

from . import after

U = np.finfo(float).eps
norm = np.linalg.norm


@after("rule-of-thumb")
def the_formula_follows_kappa_squared_and_the_rebuilt_family_does_not(kappa, printed, rebuilt):
    assert np.all(printed < U * np.square(kappa))
    assert np.polyfit(np.log(kappa[:7]), np.log(printed[:7]), 1)[0] == pytest.approx(2, abs=0.4)
    assert min(printed[6:]) > 1e-9
    assert max(rebuilt) < 1e-14


@after("c11-11")
def the_steps_count_the_chains(exact, steps, prose):
    assert steps == [3, 2, 1]
    orders = [sum(width > k for width in steps) for k in range(steps[0])]
    prose.quotes("has blocks of orders #, # and #", orders)
    assert ybnb.index(exact) == len(steps)


@after("c11-11")
def the_steps_are_zero(T, steps):
    for k, width in enumerate(steps):
        start = sum(steps[:k])
        assert norm(T[start:, start : start + width]) < 1e-13 * norm(T)


@after("c11-15")
def the_sylvester_equation_gives_the_spectral_projector(exact, P):
    assert norm(P - floats(ybnb.spectral_sum(exact, [0]))) < 1e-11 * norm(P)


@after("c11-18")
def the_code_finds_what_we_found_by_hand(A, V, L, staircase, prose):
    prose.quotes("its steps are # and #", staircase(A)[1])
    assert np.allclose(V.T / V[-1], prose.numbers("(A^2) is the line through (#, #, #)"))
    by_hand = np.reshape(prose.numbers("The vectors (#, #, #) and (#, #, #)"), (2, 3)).T
    assert np.allclose(L @ L.T @ by_hand, by_hand)
    assert np.allclose(L.T @ A @ A, 0)
    assert L.shape[1] == ybnb.trivial_families(A)[1].shape[1] == 2


@after("stable-case1")
def the_solver_samples_the_exact_family(stable_case1, split_by_range_of_square):
    rng = np.random.default_rng(0)
    for blocks in ([(0, 1), (2, 2)], [(0, 2)], [(0, 3), (0, 2), (0, 1), (2, 2), (-1, 1)]):
        exact = practice_matrix(blocks, seed=0).A
        A, family = floats(exact), ybnb.trivial_families(exact)[1]
        X = stable_case1(A, rng)
        assert comparison.distance(X, family) < 1e-11 and norm(X - A) > 0.01
        assert split_by_range_of_square(A)[1].shape[1] == family.shape[1]


@after("solver-trial")
def the_solver_mends_the_residual(by_formula, by_staircase):
    assert 1e-13 < by_formula < 1e-6
    assert by_staircase < 1e-15


@after("perfect-residual")
def the_residual_is_perfect_and_the_sides_differ_by_a_quarter(A, X):
    assert ybnb.residual(A, X) < 1e-15
    assert norm(A @ X @ A - X @ A @ X) == pytest.approx(norm(A @ X @ A) / 4)


@after("perfect-residual")
def the_nearby_matrix_has_a_new_corner(A, x, y, prose):
    nearby = A - np.outer(y, y @ A @ x * x)  # what the two projections remove, without cancellation
    assert nearby[1, 0] == pytest.approx(prose.number("has # in the place of the 0"), rel=1e-6)


@after("perfect-residual")
def the_simple_method_takes_complex_matrices(simple):
    A = np.outer([1, 2j, 3], [1j, 1, 2 - 1j])
    X, x, y = simple(A)
    assert np.allclose(A @ x, 0) and np.allclose(y.conj() @ A, 0)
    assert np.allclose(A @ X, X @ A) and ybnb.residual(A, X) < 1e-15


@after("c11-29")
def every_residual_is_tiny_and_four_answers_are_wrong(rows, prose):
    _, residuals, distances, bounds = map(np.array, zip(*rows, strict=True))
    assert residuals.max() < 1e-12
    prose.quotes("# of the # answers have no correct digit", sum(distances > 0.1), len(rows))
    assert np.allclose(distances[:4], 0.5, atol=0.05) and bounds[:4].min() >= 1.99
    assert 1e-6 < distances[4] < 1e-3


@after("c11-30")
def condition_times_backward_error_bounds_every_answer(answers, others):
    assert all(distance <= bound for distance, _, bound in [*answers.values(), *others])


@after("markov-as-meant")
def the_markov_answer_suits_the_matrix_that_was_meant(meant, X, distance):
    assert 1e-15 < distance(meant, X) < 1e-10


@after("markov-as-meant")
def both_ways_to_say_what_we_meant_work(examples, meant, distance):
    A = examples["Markov"]
    for X in (ybnb.solve(A, tol=2e-10, rng=0), ybnb.solve(A - np.diag(A.sum(axis=1)), rng=0)):
        assert distance(meant, X) < 1e-10
        assert min(norm(X), norm(X - A)) > norm(A) / 4


@after("warned-distance")
def the_warning_is_deserved(A, X, distance, prose):
    kappa = norm(A) * 2.0**36
    prose.quotes(r"has \kappa \approx #, so u\kappa \approx #", kappa, U * kappa)
    assert ybnb.residual(A, X) < 1e-14
    assert 1e-8 < distance(A, X) < 10.0 ** -prose.number("its # digits were on the safe side")


@after("warned-distance")
def the_package_warns_once_u_kappa_passes_its_threshold(prose):
    threshold = prose.number("warns when its estimate is above #")
    for decades in range(1, 14):
        with warnings.catch_warnings(record=True, action="always") as caught:
            ybnb.trivial_families(graded(10, 7, decades))
        assert bool(caught) == (U * 10.0**decades > threshold)


@after("1c1ebc20")
def the_counts_are_about_equal_and_the_last_group_is_our_lead(pairing_passes, we_pass, prose):
    prose.quotes("We take # matrices", len(we_pass))
    assert 56 <= sum(pairing_passes) <= 62 and 62 <= sum(we_pass) <= 66
    assert abs(sum(pairing_passes[:70]) - sum(we_pass[:70])) <= 4
    assert sum(pairing_passes[70:]) <= 6 and we_pass[70:].all()


@after("eight-misses")
def the_pairing_misses_by_far_more(rows, found, prose):
    large, small = prose.numbers("off by about # or more, and we by about # or less")
    prose.quotes("off by # or more where we are off by about # or less", large, small)
    prose.quotes("Here are # of them", len(rows))
    for number, pairing, ours in rows:
        assert pairing > large / 3 and 1e-11 < ours < 3 * small
        assert found.warned[number - 1]


@after("eight-misses")
def we_lose_what_kappa_costs(rows, matrices):
    for number, _, ours in rows:
        sigma = scipy.linalg.svdvals(floats(matrices[number - 1]))
        assert ours < U * norm(sigma) / sigma[-2]


@after("eight-misses")
def the_tiny_eigenvalue_drowns_in_either_square(rows, matrices):
    for number, _, _ in rows:
        A = floats(matrices[number - 1])
        _, T, r, _ = paper.ordered_schur(A)
        assert r == 7
        assert np.linalg.matrix_rank(A @ A) < r
        assert np.linalg.matrix_rank(T[:r, :r] @ T[:r]) < r


@after("8990c805")
def both_pass_the_easy_matrices_and_neither_39_or_40(found, prose):
    tiny = np.r_[30:40, 50:60]  # the two groups with a tiny eigenvalue
    corner = np.flatnonzero(np.minimum(found.printed, found.ours) > 1e-3)
    prose.quotes("lower left corner are matrices # and #", np.intersect1d(corner, tiny) + 1)
    neither = ~np.any(found.passes, axis=0)
    prose.quotes("# matrices with a tiny eigenvalue beside", neither[tiny].sum())
    for distances in (found.printed, found.ours):
        assert distances[:30].max() < 1e-10


@after("8990c805")
def the_other_matrices_lie_near_the_diagonal(theirs, ours, eight, scaled):
    others = ~eight & ~scaled
    assert others.sum() == 62 and np.mean(abs(theirs - ours)[others] < 2) > 0.85


@after("8990c805")
def a_skewed_basis_costs_both_alike(found):
    slopes = [np.polyfit(range(10), np.log10(side[60:70]), 1)[0] for side in found[:2]]
    assert min(slopes) > 0.8 and abs(slopes[0] - slopes[1]) < 0.3


@after("8990c805")
def balancing_helps_alg_case1_as_much(groups):
    for exact in groups["badly scaled"]:
        C, D = scipy.linalg.matrix_balance(floats(exact), permute=False)  # A = DCD⁻¹
        X = D @ paper.alg_case1(C, 0) @ np.linalg.inv(D)
        assert comparison.distance(X, ybnb.trivial_families(exact)[1]) < 1e-8
