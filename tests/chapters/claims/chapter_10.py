"""Chapter 10: each prediction, and each finding of the paper's §9 that the prose confirms."""

import numpy as np
import pytest

import ybnb
from ybnb import paper
from ybnb.course.comparison import scaled
from ybnb.course.gallery import hard_matrices

from . import after

#: Places in the gallery, counted from 0. Matrix 6 is in none: its fate depends on the processor.
ILL_CONDITIONED = np.array([7, 8]) - 1
DEFECTIVE_AT_0 = np.array([9, 11, 14, 15]) - 1
THE_REST = np.array([1, 2, 3, 4, 5, 10, 12, 13]) - 1


@after("c10-03")
def the_jacobian_acts_on_stacked_columns(A, X, M):
    E = np.array([[1, 2], [3, 4]])
    assert np.array_equal(M @ E.ravel("F"), (A @ E @ A - X @ A @ E - E @ A @ X).ravel("F"))


@after("c10-05")
def the_package_computes_the_same_estimate(A, X, by_hand):
    assert by_hand == pytest.approx(ybnb.error_estimate(A, X))


@after("c10-05")
def nine_small_terms_give_the_norm_of_the_jacobian():
    real, imaginary = np.random.default_rng(0).standard_normal((2, 2, 3, 3))
    (A, X), I = real + 1j * imaginary, np.eye(3)
    terms = [(A.T, A), (-I, X @ A), (-(A @ X).T, I)]
    M = sum(np.kron(F, G) for F, G in terms)
    nine = [np.vdot(F, F2) * np.vdot(G, G2) for F, G in terms for F2, G2 in terms]
    assert sum(nine) == pytest.approx(np.linalg.norm(M) ** 2)


@after("case1-on-ones")
def our_alg_case1_is_the_packages(A, X, prose):
    assert np.allclose(X, paper.alg_case1(A, 0))
    assert np.allclose(A @ X, A @ A)
    assert np.allclose(X.sum(axis=0), prose.number("each column adds up to #"))


@after("c10-15")
def alg_case1_fails_just_where_kappa_is_large(errors, prose):
    case1 = np.array(errors["alg-Case1"])
    prose.quotes("except on matrices # and #", ILL_CONDITIONED + 1)
    assert np.delete(case1, ILL_CONDITIONED).max() < 1e-12
    assert case1[ILL_CONDITIONED].min() > 1e-8


@after("c10-15")
def alg_schur_fails_just_where_zero_is_defective(errors):
    schur = np.array(errors["alg-schur"])
    assert max(*schur[ILL_CONDITIONED], *schur[THE_REST]) < 1e-12 < schur[DEFECTIVE_AT_0].min()


@after("c10-15")
def alg_schur_moves_in_step_with_epsilon(errors, epsilons):
    logarithms = np.log(np.array([errors["alg-schur"], epsilons]) + 1e-17)
    assert np.corrcoef(logarithms)[0, 1] > 0.9


@after("c10-15")
def the_other_two_fail_there_and_elsewhere(errors, prose):
    sign, spectral = np.array(errors["alg-sign"]), np.array(errors["alg-spectral"])
    assert min(*sign[ILL_CONDITIONED], *spectral[ILL_CONDITIONED]) > 1e-8
    assert sign[prose.number("what happens on matrix # of") - 1] > 1e-12
    assert np.sum(spectral > 1e-8) > np.sum(sign > 1e-8)


@after("without-inverses")
def the_inverses_are_to_blame(rows):
    for _, printed, rebuilt in rows:
        assert 1e-8 < printed < 1e-3 and rebuilt < 1e-13


@after("epsilon-predicted")
def epsilon_is_the_kth_root_of_u(rows, prose):
    assert [row[:2] for row in rows] == [(14, 2), (11, 3), (9, 4), (15, 5), (6, 4)]
    count, factor = prose.numbers("first # rows the prediction is right to within a factor of #")
    prose.quotes("On matrix # it may be far too gloomy", [row[0] for row in rows[count:]])
    for _, _, predicted, epsilon, error in rows[:count]:
        assert predicted / factor < epsilon < predicted * factor
        assert epsilon / 1e4 < error < epsilon
    assert rows[4][3] < 10 * rows[4][2]


@after("epsilon-fails")
def the_error_follows_the_dropped_rows_and_not_epsilon(rows, prose):
    (_, _, kind_rows, small_error), (_, epsilon, dropped, error) = rows
    assert small_error < kind_rows < 1e-4
    prose.quotes("computed exactly, and `epsilon` is #", epsilon)
    prose.quotes("it holds the # of a Jordan block", dropped)
    assert error > 1e-4


@after("epsilon-fails")
def no_matrix_of_the_gallery_breaks_the_rule(errors, epsilons):
    assert np.all(np.array(errors["alg-schur"]) < np.array(epsilons) + 1e-12)


@after("c10-25")
def kahans_matrix_defeats_both(A, sigma, error_of, prose):
    assert sigma[-1] < 1e-14
    assert 1e5 < np.linalg.norm(A) / sigma[-2] < 1e7
    assert paper.ordered_schur(A).epsilon == pytest.approx(6e-6, abs=5e-7)
    for name in ("alg-Case1", "alg-schur"):
        lost = prose.number("Both lose at least # digits")
        assert 10.0 ** (lost - 16) < error_of(name, A) < 1e-8


@after("c10-27")
def each_misses_about_half_and_the_pairing_about_ten(rows, total, prose):
    case1, schur, pairing = total
    assert 25 <= case1 <= 35 and 25 <= schur <= 35
    assert abs(pairing - prose.number("the pairing misses on about #")) <= 4
    assert next(row[3] for row in rows if row[0] == "Kahan") > pairing / 2


@after("c10-27")
def each_group_defeats_the_predicted_algorithm(rows):
    counts = {name: (case1, schur) for name, case1, schur, _ in rows}
    for name in ("graded", "Hilbert, Lotkin"):
        assert counts[name][0] >= 6 and counts[name][1] <= 1
    for name in ("defective", "nilpotent"):
        assert counts[name][0] <= 1 and counts[name][1] >= 6


@after("c10-27")
def three_complex_matrices_are_defective_at_zero(prose):
    count = sum(ybnb.index(A) > 1 for A in hard_matrices()["complex"].values())
    prose.quotes("# of the complex matrices are defective", count)


@after("c10-27")
def the_pairing_leaves_no_large_residual():
    for group in hard_matrices().values():
        for A in map(scaled, group.values()):
            results = paper.alg_case1(A, 0), paper.alg_schur(A, 0)
            assert min(ybnb.residual(A, X) for X in results) < 1e-8


@after("c10-31")
def accuracy_falls_off_a_cliff_at_the_ring(cuts, by_cut, ring, prose):
    by_cut = np.array(by_cut)
    radius = prose.number(r"u^{1/4} \approx #")
    assert radius / 5 < ring < radius * 5
    assert by_cut[cuts > 10 * ring].max() < 1e-13
    assert np.median(by_cut[cuts < ring / 10]) > 1e-11


@after("c10-35")
def a_large_y_spoils_the_estimate_but_not_the_residual(large_estimates, large_residuals):
    assert large_estimates[-1] > 1e-8 and max(large_residuals) < 1e-13


@after("c10-35")
def a_hidden_large_part_costs_a_digit_for_each_factor_of_ten(sizes, hidden_residuals):
    assert hidden_residuals[-1] > 1e-8
    slope = np.polyfit(np.log(sizes[2:]), np.log(hidden_residuals[2:]), 1)[0]
    assert slope == pytest.approx(1, abs=0.1)
