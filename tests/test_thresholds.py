"""Each threshold and heuristic of the floating-point linear algebra has a case that needs it.

A test's name says what would be lost without it. Others are held by test_promise and test_advice.
"""

import warnings

import numpy as np
import pytest
import scipy.linalg
import sympy as sp
from promise import AWKWARD, JOBS, SPECTRAL_JOBS, Case, floats, judge
from true_distance import rotated

import ybnb
from ybnb.linalg.floating import Floating, clusters, factors, norms
from ybnb.linalg.floating.entrywise import Elimination
from ybnb.linalg.floating.integers import ExactEntries
from ybnb.linalg.tolerance import EXACTLY, Tolerance, svd

norm, ALL_JOBS = np.linalg.norm, JOBS | SPECTRAL_JOBS
unheeded = pytest.mark.filterwarnings("ignore::ybnb.AccuracyWarning")


def turned(*diagonal):
    return rotated(np.diag(np.array(diagonal, float)), np.random.default_rng(0))


def said(function, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as told:
        function(*arguments, **options)
    return " | ".join(str(warning.message) for warning in told)


def drawn(kind, seed):
    """One of the awkward matrices of promise.py, by a word of its kind."""
    (make,) = (make for name, make in AWKWARD.items() if kind in name)
    return make(np.random.default_rng(seed))


def written(*rows):
    """A matrix of decimals, which are meant exactly."""
    return Case(sp.Matrix(rows).applyfunc(lambda x: sp.Rational(repr(float(x)))))


#: Without the device that is named, each of these is wrong, or draws a needless warning.
RIGHT_AND_QUIET = {
    "balancing before the later steps": ("index", drawn("similarity", 10)),
    "the null space of a nonsingular square": ("trivial_families", drawn("columns", 0)),
    "errors within a subspace do no harm": ("trivial_families", drawn("triangular", 4)),
    "the fit of the scales": ("pinv", drawn("Hilbert", 6)),
    "an index near 2 gets the staircase": ("drazin", drawn("similarity", 1)),
    "pivots that suit the unscaled matrix": ("index", drawn("columns", 6)),
    "noise stands apart from other entries": ("drazin", drawn("Laplacian", 9)),
    "polishing of lifted zeros": ("index", drawn("similarity", 6)),
    "balancing only where it gains": ("index", drawn("close to 0", 13)),
    # QUIET
}
#: Without the device that is named, each of these is wrong in silence.
WARNED = {
    "a small part of a product": ("split_family", drawn("sparse", 12)),
    "errors magnified on the way back": ("spectral_projectors", drawn("similarity", 8)),
    "only the staircase says what is 0": ("spectral_projectors", drawn("close to 0", 4)),
    "the error of a Drazin inverse": ("drazin", drawn("close to 0", 10)),
    "the error of the projector of 0": ("drazin_projector", drawn("close to 0", 4)),
    # WARNED
}


@pytest.mark.parametrize("device", RIGHT_AND_QUIET)
def test_right_and_quiet(device):
    job, case = RIGHT_AND_QUIET[device]
    assert judge(ALL_JOBS[job], case).kind == "right"


@pytest.mark.parametrize("device", WARNED)
def test_warned(device):
    job, case = WARNED[device]
    assert said(ALL_JOBS[job], floats(case.meant))


# The rank rule


@unheeded
def test_a_large_order_does_not_raise_the_tolerance_past_1e_13():
    assert ybnb.rank(turned(*[1] * 99, 1.5e-12)) == 100


def test_a_value_dropped_just_below_the_tolerance_is_a_close_call():
    assert "close call" in said(ybnb.rank, [[1, 1], [1, 1 + 1.4e-14]])
    assert "close call" in said(ybnb.spectral_projectors, np.diag([1, 1 + 1e-14]))


def test_a_chosen_tolerance_makes_no_close_call():
    assert ybnb.rank(np.diag([1, 1e-14]), tol=5e-15) == 2


def test_what_is_dropped_limits_the_digits_of_doubles_but_not_of_singles():
    H = scipy.linalg.hadamard(4) / 2
    assert "trust about 7 digits" in said(ybnb.pinv, H * [1, 1, 1e-7, 5e-15] @ H)
    assert ybnb.rank(turned(1, 1e-2, 0).astype("f")) == 2


def test_a_barely_nonsingular_matrix_is_told_its_digits():
    assert "trust about 2 digits" in said(ybnb.pinv, scipy.linalg.hilbert(10))


def test_the_advice_for_a_singular_matrix_looks_among_what_was_kept():
    assert said(ybnb.pinv, turned(1, 1e-3, 5e-9, 0)).endswith("for rank 2")


def test_a_computed_matrix_is_doubted_only_for_what_is_asked_of_it():
    def about(method, small):
        return said(method, Floating(Tolerance.for_order(2)), np.diag([1, small]), 1.0)

    assert not about(Floating.null_space, 1e-9) and about(Floating.pinv, 1e-9)
    assert about(Floating.null_space, 1e-11) and "close call" in about(Floating.rank, 1e-13)


@pytest.mark.parametrize(("tol", "noise"), [(None, 1e-11), (1e-6, 1e-7)])
def test_an_identity_may_miss_by_the_errors_of_its_data(tol, noise):
    family = ybnb.commuting_families(np.diag([1.0, 0]), tol=tol)[1]
    assert family.sample(0) + noise in family and family.sample(0) + 1e4 * noise not in family


def test_subnormal_entries_are_scaled_without_overflow():
    assert ybnb.rank(np.full((2, 2), 5e-324j)) == 1


def test_the_svd_falls_back_on_the_slower_driver(monkeypatch):
    def fails_unless_asked(M, lapack_driver=None):
        if not lapack_driver:
            raise np.linalg.LinAlgError
        return np.linalg.svd(M)

    monkeypatch.setattr(scipy.linalg, "svd", fails_unless_asked)
    assert svd(np.diag([2.0, 3]))[1].tolist() == [3, 2]


# Pivoted QR, and elimination


@pytest.mark.parametrize(
    ("last", "tol"),
    [([1, 2e-14], 9e-14), ([1, 6e-15], 1e-15), ([1, 1e-9], 9e-14), ([1e-7, 1e-14], 9e-14)]
    + [([1, 1e-2], 1e-3)],
    ids=["drops much", "drops nearly tol", "ill-conditioned", "narrow gap", "keeps nearly tol"],
)
def test_pivoted_qr_yields_where_the_rank_is_in_doubt(last, tol):
    def attempt(tail):
        M = np.diag([1.0] * 38 + tail)
        return factors._pivoted_qr(M, 1, Tolerance(tol), norm(M))

    assert attempt([1, 0]).rank == 39 and attempt(last) is None


def test_pivoted_qr_finds_the_left_null_vectors_as_well_as_the_svd():
    A = np.eye(200) - (1 - 2e-14) / 200  # the least singular value is 2e-14
    found = factors._pivoted_qr(A, 1, Tolerance.for_order(200), norm(A))
    assert norm(found.left.basis.T @ A) < 4e-14


def test_the_power_method_finds_extreme_singular_values_that_stand_alone():
    T = np.diag([3, *[1] * 200, 1 / 3])
    assert factors._extreme_singular_values(T) == pytest.approx((3, 1 / 3), rel=0.1)


def test_a_residual_that_rounds_to_zero_does_not_hide_an_error():
    null = np.array([[0.0], [1]])
    found = Elimination(np.array([[3.0, 1], [3, 1]]), null, null)
    assert 0 < abs(sp.Rational(found.N[0, 0]) + sp.Rational(1, 3)) < found.errors()[0][0, 0]


def test_random_probes_do_not_fall_far_short():
    rng, M = np.random.default_rng(0), np.diag([1.0, 0])
    estimates = [norms.probed_distance([M], [0 * M], rng) for _ in range(300)]
    assert norms.PROBE_SAFETY * min(estimates) > 1 and 0.9 < np.mean(estimates) < 1.1


# Eigenvalues


@unheeded
def test_an_eigenvalue_beside_a_long_chain_is_not_swallowed():
    A = scipy.linalg.block_diag(2 * np.eye(14) + np.eye(14, k=1), 2.27)
    assert [G.multiplicity for G in ybnb.spectral_projectors(A, tol=1e-12)] == [14, 1]


def test_a_resolvent_that_overflows_means_an_eigenvalue():
    assert clusters.Resolvent(np.eye(30, k=1))(1e-20) == 0


def test_equal_real_parts_are_sorted_by_imaginary_part_and_real_eigenvalues_are_real():
    M = scipy.linalg.block_diag([[1, 2], [-2, 1]], 1)
    for seed in range(5):
        found = ybnb.spectral_projectors(rotated(M, np.random.default_rng(seed)))
        assert np.allclose([G.eigenvalue for G in found], [1 - 2j, 1, 1 + 2j])
        assert isinstance(found[1].eigenvalue, float)


@unheeded
def test_a_projector_that_overflows_is_refused():
    A = np.diag(1 + 1e-13 * np.arange(16)) + np.eye(16, k=1)
    with pytest.raises(ValueError, match="overflows"):
        _ = ybnb.spectral_projectors(A, tol=0)[0].matrix


def test_uncoupled_eigenvalues_need_not_be_moved_apart():
    A = np.diag([1e-20, 2e-20, 1])
    assert "moved apart" not in said(lambda: ybnb.spectral_projectors(A, tol=0)[0].matrix)


def test_a_real_reordering_that_fails_is_done_in_complex_numbers(monkeypatch):
    def failing(name, arrays, get=scipy.linalg.get_lapack_funcs):
        if name == "trsen" and np.isrealobj(arrays[0]):
            return lambda select, T, Q, job: (T, Q, 1)
        return get(name, arrays)

    monkeypatch.setattr(scipy.linalg, "get_lapack_funcs", failing)
    A = scipy.linalg.block_diag([[0, 1], [-1, 0]], 3)
    assert np.allclose(ybnb.spectral_sum(A, [3]), np.diag([0, 0, 1]))


def test_the_sign_on_one_side_of_the_axis_is_doubted_only_within_noise_of_it():
    assert (ybnb.sign([[1e-10, 1], [-1, 1e-10]]) == np.eye(2)).all()
    assert "sign is ill-conditioned" in said(ybnb.sign, [[1e-13, 1], [-1, 1e-13]])


def test_the_lifting_of_small_eigenvalues_ends():
    assert "ill-conditioned" in said(ALL_JOBS["sign"], floats(drawn("columns", 10).meant))


# What a warning says


def test_a_doubt_is_not_repeated_for_what_follows_from_it():
    assert "Drazin" not in said(ybnb.drazin, floats(drawn("graded", 9).meant))
    told = said(ALL_JOBS["families"], floats(drawn("two close", 5).meant))
    assert "spectral projector" in told and "free part" not in told


def test_no_tol_is_advised_that_cannot_be_read_off_a_gap():
    beside_zero = floats(drawn("close to 0", 10).meant)
    scales = np.array([1, 1e4, 1e8])
    close = rotated(np.array([[1, 1, 0], [1e-11, 1, 0], [0, 0, 3]]), np.random.default_rng(0))
    assert "pass tol" in said(ybnb.spectral_projectors, close)
    for A in beside_zero, scales[:, None] * close / scales:
        told = said(ybnb.spectral_projectors, A)
        assert EXACTLY in told and "pass tol" not in told


# Work that is saved


def test_clearly_distinct_neighbours_cost_one_estimate(monkeypatch):
    points = []
    monkeypatch.setattr(clusters.Resolvent, "__call__", lambda _, z: points.append(z) or 0.1)
    ybnb.spectral_projectors(np.diag([1.0, 2, 3]))
    assert len(points) == 2


@unheeded
def test_a_large_staircase_is_not_polished(monkeypatch):
    monkeypatch.delattr(scipy.linalg, "lstsq")
    M = scipy.linalg.block_diag([[0, 1], [0, 1e-11]], np.eye(448))
    assert ybnb.index(M) == 1


def test_small_matrices_take_the_short_ways(monkeypatch):
    monkeypatch.delattr(ExactEntries, "_has_whole_null_vectors")
    monkeypatch.delattr(scipy.linalg, "get_blas_funcs")
    assert ybnb.rank([[1, 2], [2, 4]]) == 1
