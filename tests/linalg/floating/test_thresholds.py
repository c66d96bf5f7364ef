"""Each threshold and heuristic of the floating-point linear algebra has a case that needs it.

A test's name says what would be lost without it. Others are held by the tests beside it.
"""

import warnings

import numpy as np
import pytest
import scipy.linalg
import sympy as sp

import ybnb
from tests.helpers.accuracy import AWKWARD, JOBS, SPECTRAL_JOBS, TEN, Case, chain, floats, judge
from tests.helpers.known_forms import plain_residual
from tests.helpers.true_distance import rotated
from ybnb.linalg import Subspace, prepare
from ybnb.linalg.floating import Floating, clusters, factors, norms
from ybnb.linalg.floating.balancing import Balancing
from ybnb.linalg.floating.entrywise import Elimination
from ybnb.linalg.tolerance import EXACTLY, Tolerance

norm, ALL_JOBS = np.linalg.norm, JOBS | SPECTRAL_JOBS
unheeded = pytest.mark.filterwarnings("ignore::ybnb.AccuracyWarning")


def turned(*diagonal):
    return rotated(np.diag(np.array(diagonal, float)), np.random.default_rng(0))


def said(function, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as told:
        function(*arguments, **options)
    return " | ".join(str(warning.message) for warning in told)


def drawn(kind, seed):
    """One of the awkward matrices of helpers/accuracy.py, by a word of its kind."""
    (make,) = (make for name, make in AWKWARD.items() if kind in name)
    return make(np.random.default_rng(seed))


def written(*rows):
    """A matrix of decimals, which are meant exactly."""
    return Case(sp.Matrix([[sp.Rational(x) for x in row.split()] for row in rows]))


#: Without the device that is named, each of these is wrong, or draws a needless warning.
RIGHT_AND_QUIET = {
    "balancing before the later steps": ("index", drawn("similarity", 10)),
    "the null space of a nonsingular square": ("trivial_families", drawn("columns", 0)),
    "errors within a subspace do no harm": ("trivial_families", drawn("triangular", 4)),
    "the fit of the scales": ("pinv", drawn("Hilbert", 6)),
    "an index near 2 gets the staircase": ("drazin", drawn("similarity", 1)),
    "pivots that suit the unscaled matrix": ("index", drawn("columns", 6)),
    "noise stands apart from other entries": ("drazin", drawn("sparse", 105)),
    "polishing of lifted zeros": ("index", drawn("similarity", 62)),
    "balancing only where it gains": ("index", drawn("close to 0", 13)),
    "refining the null vectors of the scaled matrix": (
        "trivial_families",
        written(
            "-2.1 0 0 0.42 0",
            "-0.0035 -1.4 0.7 0.0007 0",
            "-0.0007 0 0 0.00014 0",
            "-21 0 0 4.2 0",
            "-1.4000007 -1400.0007 700 0.28000014 7e-7",
        ),
    ),
}
UNEXPLAINED = "rounding of its entries does not explain that"
DRAZIN = "the Drazin inverse is ill-conditioned"
PROJECTOR_OF_0 = "the projector of the eigenvalue 0 is ill-conditioned"
FREE_PART = "the free part of this family is ill-conditioned"
#: Without the device that is named, each of these is wrong in silence. Last comes what it is told.
WARNED = {
    "a small part of a product": (
        "split_family",
        drawn("sparse", 12),
        "may have been taken as zero",
    ),
    "errors magnified on the way back": (
        "spectral_projectors",
        drawn("similarity", 8),
        "spectral projector is ill-conditioned",
    ),
    "only the staircase says what is 0": (
        "spectral_projectors",
        drawn("close to 0", 4),
        "is ill-conditioned, so trust no digit",
    ),
    "the error of a Drazin inverse": ("drazin", drawn("close to 0", 10), DRAZIN),
    "the error of the projector of 0": ("drazin_projector", drawn("close to 0", 4), PROJECTOR_OF_0),
    "room to spare after scaling a noisy row": (
        "rank",
        chain(sp.Rational("3.3e-11"), 3 / TEN),
        UNEXPLAINED,
    ),
    "the gap of the square of A": (
        "trivial_families",
        written("-0.7 0.7 0 0", "-0.7 2.8 0.7 1.4", "2.1 -2.1 0 -14e-6", "0 0 0 7e-6"),
        FREE_PART,
    ),
}
#: Here a first-order bound passes 1e-8, though the result itself may be lucky.
STEEP = written("0 -2e-5 -0.002 3e5", "0 -3e-6 -30 0.3", "0 0 -3e4 300", "0 0 0 0.03")
DOUBTED = {
    "the angle of the null spaces, in the Drazin inverse": ("drazin", STEEP, DRAZIN),
    "that angle in the projector of 0": ("drazin_projector", drawn("columns", 8), PROJECTOR_OF_0),
    "cancellation in a power of the nilpotent part": (
        "index_solution",
        written(
            "0.7 -7e-4 14e-6 7 0",
            "2100 -1.4 0.035 21000 -0.007",
            "28e4 -420 6.3 28e5 -0.7",
            "-0.21 49e-5 -56e-7 -2.1 7e-7",
            "139930 -419.86 4.1986 1399300 -0.6993",
        ),
        PROJECTOR_OF_0,
    ),
    "the way back from scaled rows and columns": (
        "drazin",
        written("-3 1e7 1000 1", "-1e-7 1 1e-4 0", "-0.004 1e4 1 0.002", "-3 1e7 1000 1"),
        UNEXPLAINED,
    ),
    "unitary steps on null vectors that scaling found": (
        "index",
        written("0 -3e-4 0", "0 0 0", "1e-30 -3e-5 3e-12"),
        "digits of its inverse and null spaces",
    ),
    "an entry like noise, which balancing would hide": (
        "drazin",
        written("0 1 -1e-13", "0 0 1e-13", "0 0 0"),
        "that rank is a close call",
    ),
    "the gap of the image under A": (
        "trivial_families",
        written(
            "1 1e12 1000 0 -1e8",
            "0 -0.999999999999 1e-21 0 0",
            "0 0 0 0 0",
            "0 0 0 0 1e-4",
            "0 0 0 0 0",
        ),
        FREE_PART,
    ),
    "a small eigenvalue that the second step drops": (
        "index",
        written("0 1 0", "0 1e-20 0", "0 0 1"),
        "does not explain the ranks of its powers",
    ),
    "small eigenvalues in a family": ("families", drawn("triangular", 9), "AP for these small"),
}


def permutations(case):
    """The case in several orders of its rows and columns, each of which rounds in its own way."""
    rng, n = np.random.default_rng(0), case.meant.rows
    for order in [list(range(n)), *(rng.permutation(n).tolist() for _ in range(4))]:
        computed = None if case.computed is None else case.computed[np.ix_(order, order)]
        yield Case(case.meant.extract(order, order), computed)


@pytest.mark.parametrize("device", RIGHT_AND_QUIET)
def test_right_and_quiet(device):
    job, case = RIGHT_AND_QUIET[device]
    assert {judge(ALL_JOBS[job], each).kind for each in permutations(case)} == {"right"}


@pytest.mark.parametrize("device", WARNED | DOUBTED)
def test_the_warning_names_its_cause(device):
    job, case, cause = (WARNED | DOUBTED)[device]
    for meant, computed, *_ in permutations(case):
        assert cause in said(ALL_JOBS[job], floats(meant) if computed is None else computed)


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

    assert not about(Floating.null_space, 1e-9) and "ill-conditioned" in about(Floating.pinv, 1e-9)
    assert "ill-conditioned" in about(Floating.null_space, 1e-11)
    assert "close call" in about(Floating.rank, 1e-13)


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
    assert np.allclose(ybnb.pinv(np.diag([2.0, 0])), np.diag([0.5, 0]))


def test_entries_that_were_computed_as_sums_still_count_as_rounded():
    assert ybnb.rank([[1, 1e-2], [1e-2, 1e-4 * (1 + 1e-13)]]) == 1


def test_a_chosen_tolerance_also_decides_the_index():
    assert ybnb.index([[1e-6, 1], [0, 0]], tol=1e-4) == 2


@pytest.mark.parametrize(
    "rows",
    [("1.01 1.01 0", "-2.01 -2.01 1", "-3 -3 3"), ("-117 171 10", "-12 20 1", "-1170 1710 100")],
)
def test_the_particular_solution_takes_nothing_from_dropped_singular_values(rows):
    A = written(*rows).meant
    found, exact = (ybnb.split_family(M, M @ M).offset for M in (floats(A), A))
    assert norm(found - floats(exact)) < 1e-8 * norm(found)


@unheeded
def test_a_weak_link_in_a_chain_does_not_spoil_the_residual():
    for weak in 1e-9, 1e-10, 1e-11, 1e-12:
        M = scipy.linalg.block_diag(np.diag([weak, 1], 1), 0, 1)
        A = rotated(M, np.random.default_rng(1))
        assert plain_residual(A, ybnb.trivial_families(A)[1].sample(0)) < 1e-14


# Balancing


@unheeded
def test_balancing_does_not_decide_the_rank_again():
    A = [[-2, 1e-4, 0], [-20000.01, 1.000001, 0], [0, 0, 2]]
    assert (ybnb.rank(A) == 3) == (ybnb.index(A) == 0)


def test_a_balanced_matrix_whose_own_rank_is_in_doubt_is_not_used():
    arithmetic, A = prepare([[-0.375, 0, 0], [0, -0.375, -2e4], [0, -2e23, -0.365]])
    assert Balancing.of(A) and not arithmetic.staircase(A, balance=True).balancing


def test_scaling_never_lowers_the_rank():
    plain, none = factors.factorise(np.eye(2), Tolerance.for_order(2)), np.zeros((2, 1), int)
    assert factors._balanced(np.eye(2), none, none, plain)
    assert not factors._balanced(np.ones((2, 2)), none, none, plain)


def test_no_balancing_leaves_the_range_of_doubles():
    def balanced(large, corner):
        return Balancing.of(np.array([[1, large, corner], [1 / large, 1, 1], [1 / large, 1, 1]]))

    assert balanced(1e100, 1) and not balanced(1e100, 1e-300) and not balanced(1e155, 1)


@unheeded
def test_entries_from_the_whole_range_of_doubles_break_nothing():
    A = [[1e299, 1e175, -3e-118, 0], [1e-189, 2e-218, 0, 0], [0, 0, -3e230, 2e-100], [0, 0, 0, 0]]
    assert "treated as singular" in said(ybnb.rank, A)
    A = [[-2e190, 1e105, 0], [-1e96, -2e13, -3e108], [3e-211, 3e-257, -1e250]]
    assert ybnb.spectral_projectors(A)[0].eigenvalue == pytest.approx(-1e250)


def test_the_error_of_a_subspace_is_magnified_on_the_way_back():
    balancing, line = Balancing(np.eye(2), np.array([[0], [-30]])), np.array([[1.0], [0]])
    off = line + [[0], [1e-16]]
    (found, error), (moved, _) = (
        balancing.left(Subspace(y, line[::-1].T), 1e-16) for y in (line, off)
    )
    assert error == pytest.approx(norm(found.normals @ moved.basis), rel=0.1)


def test_the_errors_of_a_given_projector_are_not_magnified_in_silence():
    rng, J = np.random.default_rng(0), scipy.linalg.block_diag(np.eye(2, k=1), 1, 2)
    S = rng.standard_normal((4, 4)) * 10.0 ** rng.integers(-4, 5, (4, 1))
    A, P = (S @ M @ np.linalg.inv(S) for M in (J, np.diag([1, 1, 0, 1])))
    assert "digits of its inverse and null spaces" in said(
        ybnb.projector_family, A, P + 1e-15 * norm(P) * rng.standard_normal((4, 4))
    )


def test_a_projector_that_does_not_quite_commute_loses_no_more_than_its_rank():
    arithmetic, A = prepare(np.diag([0.0, 1]))
    assert arithmetic.left_null_of_square(A, np.array([[2.0, -2], [1, -1]])).dimension == 2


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


def test_the_inverse_of_a_graded_pivot_block_is_right_in_its_small_entries():
    M, none = np.array([[3, 7e11], [1, 1]]), np.zeros((2, 0))
    inverse = np.array([[1, -7e11], [-1, 3]]) / (3 - 7e11)
    assert np.allclose(Elimination(M, none, none).inverse, inverse, rtol=1e-13, atol=0)


def test_errors_of_the_null_vectors_do_not_refute_a_rank():
    null = np.array([[0.0], [1]])
    found = Elimination(np.ones((2, 2)), null, null)
    found.N[0] += 1e-6
    found.L[0] += 1e-6
    assert found.vanishes(np.zeros((2, 2)))


def test_a_scaled_null_vector_keeps_its_zeros():
    rng = np.random.default_rng(4787)
    n = rng.integers(3, 9)
    U, V = (rng.random((2, n, n - 2)) < 0.5) * rng.integers(-9, 10, (2, n, n - 2))
    rows, columns = 10.0 ** rng.integers(-20, 21, (2, n))
    assert ybnb.rank(rows[:, None] * (U @ V.T) * columns) == sp.Matrix(U @ V.T).rank()


@pytest.mark.parametrize(
    "N", [[[7e-8, 3e-9], [0, -4e6], [-4e3, -9e8]], [[-7e4, -7e-9], [6, 0], [0.02, 2e8]]]
)
def test_the_span_of_graded_columns_is_right_in_its_small_entries(N):
    ratios = factors.span(np.array(N)).normals[0] / np.cross(*np.transpose(N))
    assert np.allclose(ratios, ratios[0], rtol=1e-11, atol=0)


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


def test_rounding_of_an_eigenvalue_reaches_a_diagonal_entry_that_is_zero():
    A = [[0, 0.007, 0], [0, 1.4, 70], [0, -0.006999993, 7e-7]]
    assert [G.multiplicity for G in ybnb.spectral_projectors(A)] == [1, 2]


def test_a_lifted_matrix_keeps_the_digits_of_its_sign():
    A = [
        [-2e7, 0.09, 600, -5],
        [7e16, 7e7, -2e11, 6e9],
        [2e20, -2e11, -2e15, 0],
        [-5, 3e-9, 6e-5, -1e-6],
    ]
    assert np.trace(ybnb.sign(A - np.eye(4) * 3 / 8)) == pytest.approx(0, abs=1e-6)  # by mpmath


def test_a_lifted_matrix_that_is_itself_in_doubt_decides_no_sign():
    with pytest.raises(ValueError, match="imaginary axis"):
        ybnb.sign(
            [[0.0, -50.0, 0.0], [-2e-11, -1e-11, -2e-11], [-30000000000.0, 0.0, -60000000000.0]]
        )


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


# Short cuts change no answer. The benchmark `everyday` measures what they save.


@unheeded
def test_a_staircase_too_large_to_polish_keeps_a_small_eigenvalue():
    M = scipy.linalg.block_diag([[0, 1], [0, 1e-11]], np.eye(448))
    assert ybnb.index(M) == 1


@unheeded
def test_small_eigenvalues_that_outnumber_the_null_vectors_are_kept():
    assert ybnb.index(np.diag([0, 1e-11, 1e-11, 1]), tol=1e-14) == 1


def test_eigenvalues_that_agree_to_rounding_are_one():
    assert [G.multiplicity for G in ybnb.spectral_projectors(np.diag([1, 1 + 1e-15]))] == [2]


# Entries that a norm cannot see


def test_the_square_is_tested_as_well_as_the_last_power():
    A = [
        [0, -2e-18, 0, -2.00000001, -1e-08],
        [0, -2, 2, 0, 2],
        [0, -2, 2, 1.999999987845058e-08, 2.00000001],
        [0, 0, 0, 2e-18, 2e-18],
        [0, 0, 0, 1, 1],
    ]
    assert ybnb.index(sp.Matrix(A).applyfunc(sp.Rational)) == 4
    assert "does not explain the ranks of its powers" in said(ybnb.index, A)


def test_refinement_finds_an_entry_that_elimination_has_buried():
    A = [[1, -1, 2e-05, 3], [0, -1e-14, -1, 1e-05], [-1, 0, 0, 0], [1, 0, 2e-25, 0]]
    assert sp.Matrix(A).applyfunc(sp.Rational).rank() == 4
    assert UNEXPLAINED in said(ybnb.rank, A)
