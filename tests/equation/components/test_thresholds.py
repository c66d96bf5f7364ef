"""Each threshold and safeguard of the generic components and of `decompose`, where it decides."""

import re
import warnings

import numpy as np
import pytest
import sympy as sp
from flint import acb, ctx
from scipy.linalg import block_diag

import ybnb
from tests.helpers.known_forms import array
from ybnb.equation.components.block_types import block_point, block_types
from ybnb.equation.components.braid_parts import _block_on, order_of
from ybnb.equation.components.by_blocks import diagonal_block
from ybnb.equation.components.eigenbasis import GenericFrame, largest_eigenvalues
from ybnb.equation.components.generic import Eigenvalues, generic_pieces
from ybnb.equation.components.membership_by_pattern import rounded_place


def gaussian(n, seed):
    return np.random.default_rng(seed).standard_normal((n, n))


def skewed(M, condition):
    """M in a fixed basis with this condition number."""
    Q, R = (np.linalg.qr(gaussian(len(M), seed))[0] for seed in (0, 1))
    S = Q * np.geomspace(1, condition, len(M)) @ R
    return S @ np.array(M) @ np.linalg.inv(S)


def noisy(X, level):
    return X + level * np.linalg.norm(X) * gaussian(len(X), 7) / len(X)


def pair(lam, mu):
    """A braid block for diag(λ, μ)."""
    return np.array([[-mu * mu, lam * lam - lam * mu + mu * mu], [-lam * mu, lam * lam]]) / (
        lam - mu
    )


def spectrum(*values, error=0.0):
    return Eigenvalues(list(map(sp.sympify, values)), np.full(len(values), error))


# Which eigenvalues coincide.


def test_delta_has_six_times_the_error_of_an_eigenvalue():
    assert "repeated" in spectrum(1, 1.001, error=6e-4).coincidence(1)
    assert spectrum(1, 1.001, error=4e-4).coincidence(1) is None


def test_floats_coincide_if_delta_agrees_to_six_digits():
    assert "repeated" in spectrum(1, 1 + 1e-7).coincidence(1)
    assert spectrum(1, 1 + 3e-7).coincidence(1) is None


def test_exact_numbers_coincide_only_to_25_digits():
    linked = [sp.S(1), (1 + sp.sqrt(-3)) / 2]
    assert "linked" in Eigenvalues(linked).coincidence(1)
    assert Eigenvalues([sp.S(1), 1 + sp.Rational(1, 10**20)]).coincidence(1) is None


def test_eigenvalues_that_could_be_anything_are_not_harmless():
    assert spectrum(1, -1, error=0.2).coincidence(1)


def test_a_repeated_eigenvalue_is_named_before_a_link():
    assert "5 is repeated" in spectrum(1, np.exp(1j * np.pi / 3), 5, 5).coincidence(1)


def test_the_errors_of_eigenvalues_count_the_computing_and_the_entries():
    A = np.array([[1e6 + 1, 1e6], [1e6, 1e6]])
    (small, _), _, (error, _) = largest_eigenvalues(A, 2, 0)
    true = min(sp.Matrix(A.astype(int)).eigenvals())
    assert 0 < abs(sp.Rational(small.real) / true - 1).n(30) < 10 * error < 1e-7
    for scale in (1, 1e-307):
        assert np.allclose(largest_eigenvalues(np.diag([1, 2]) * scale, 2, 1e-3)[2], 1e-3)


def test_the_error_of_a_defective_eigenvalue_is_huge_but_finite():
    errors = largest_eigenvalues(np.eye(30) + np.eye(30, k=1), 30, 1e-14)[2]
    assert np.isfinite(errors).all()


# Samples.


def test_a_block_on_a_pole_of_its_construction():
    Y = block_point(block_types(3)[0], [acb(0), acb(-1), acb(1)], np.random.default_rng(0))
    assert ybnb.residual(np.diag(np.exp([0, -1, 1])), Y) < 1e-15


@pytest.mark.parametrize("powers", [(0, -40, -90), (0, -130, -290)])
def test_a_graded_block_gets_the_bits_that_it_needs(powers):
    values = [sp.Integer(10) ** (k + 150 * (powers[2] < -100)) for k in powers]
    with ctx.workprec(128):
        logs = [acb(str(z)).log() for z in values]
    Y = block_point(block_types(3)[0], logs, np.random.default_rng(0))
    assert np.allclose(Y.diagonal(), array(diagonal_block(*values)).diagonal(), 1e-12, 0)


def test_a_sample_is_balanced_and_real_where_it_can_be():
    X = ybnb.components(np.diag([1e-8, 1.5]))[0].sample(0)
    assert 1 / 100 < abs(X[0, 1] / X[1, 0]) < 100
    assert np.isrealobj(ybnb.components(np.diag([1.1, -2.5, 3.7]))[0].sample(0))


def test_samples_of_close_eigenvalues_are_large_but_keep_their_place():
    pieces = ybnb.components(skewed(np.diag([1, 1.0001, 1.00033, 1.00071, 2, 0]), 1), tol=1e-14)
    piece = next(c for c in pieces if "δ" in c.description and "rank AX = 1" in c.description)
    assert piece.sample(0) in piece
    piece = ybnb.components(skewed(np.diag([1, 1.0003, 1.001, 1.0021]), 1))[0]
    assert np.linalg.norm(piece.sample(0)) > 1e10 and piece.sample(0) in piece


def test_the_eigenvectors_follow_the_order_of_the_spectrum():
    A, values = np.diag([1.5, 2.5]), spectrum(2.5, 1.5)
    piece = next(p for p in generic_pieces(values) if [b for b, _ in p.blocks] == [(0,)])
    X = GenericFrame(A, {}, values).sample(piece, np.random.default_rng(0))
    assert np.allclose(X, np.diag([0, 2.5]))


def test_nearly_parallel_eigenvectors_are_still_a_basis():
    basis = GenericFrame(np.array([[1, 1e17], [0, 2.5]]), {}, spectrum(1, 2.5))._basis
    assert np.allclose(basis.inverse @ basis.vectors[:, 0], [1, 0])


def test_samples_are_exact_while_their_field_is_small():
    C = sp.Matrix(np.random.default_rng(0).integers(-3, 4, (5, 5)))
    pieces = ybnb.components(C)
    one, *_, five = sorted(
        (c for c in pieces if c.filled_by_paper and "(" in c.description),
        key=lambda c: c.description.count("("),
    )
    assert isinstance(one.sample(0), sp.MatrixBase) and isinstance(five.sample(0), np.ndarray)
    border = next(c for c in ybnb.components(sp.diag(C, 0)) if "no braid" in c.description)
    assert isinstance(border.sample(0), np.ndarray)


def test_samples_of_rank_three_are_always_exact():
    A = sp.diag(sp.cbrt(2), sp.cbrt(3), sp.cbrt(5))
    *_, piece = (c for c in ybnb.components(A) if c.description.count(" + ") == 2)
    assert piece.sample(0) == A


# Membership in floating point.


def located(values, X, condition=None):
    """The blocks and ranks of X for diag(values), or None; and whether they are in doubt."""
    A, X = np.diag(values), np.array(X, float)
    A = skewed(A, condition) if condition else A
    basis = GenericFrame(A, {}, spectrum(*filter(None, values)))._basis
    place, doubtful = rounded_place(basis, X, 1e-8)
    if place is None:
        return None, doubtful
    return (sorted(block for block, _ in place.choice), place.rank_U, place.rank_V), doubtful


def test_limit_points_lie_on_each_component_that_they_bound():
    pieces = ybnb.components(np.diag([np.pi, np.e, 0]))
    X = np.diag([np.pi, 0, 1])
    assert sorted(c.description.split(" with ")[1] for c in pieces if X in c) == [
        "AX = 0, rank XA = 1",
        "rank AX = 1, XA = 0",
    ]


def test_single_precision_is_placed():
    piece = ybnb.components(np.diag([np.pi, np.e]))[0]
    assert (piece.sample(0) * (1 + 1e-5)).astype("float32") in piece


@pytest.mark.parametrize("X", [[[0, 1], [1, 0]], [[1.5, 1], [0, 0]], [[1.5, 0], [1, 0]]])
def test_a_wrong_border_has_no_place(X):
    assert located([1.5, 0], X) == (None, False)


def test_the_right_traces_are_not_enough():
    Y = array(diagonal_block(*sp.S([1, 2, 3])))
    assert located([1, 2, 3], Y) == (([(0, 1, 2)], 0, 0), False)
    Y[0, 1], Y[1, 0] = 2 * Y[0, 1], Y[1, 0] / 2
    assert located([1, 2, 3], Y) == (None, False)


@pytest.mark.parametrize("level", np.geomspace(1e-14, 1e-10, 9))
def test_noise_does_not_join_blocks(level):
    # The first has the traces of one large block, and the second has its δ.
    one, two = block_diag(pair(2, 3), 0, 0), [[1.5, level], [level, -1.5]]
    assert located([2, 3, 1, 6], noisy(one, level)) == (([(0, 1)], 0, 0), False)
    assert located([1.5, -1.5], two) == (([(0,), (1,)], 0, 0), False)


@pytest.mark.parametrize(
    "X",
    [
        np.diag([1.4, 2.5, 1e7]),
        np.diag([1.499, 2.5, 1e9]),
        [[1.5, 1e-3, 0], [0, 2.5, 0], [0, 0, 1e9]],
        [[1.5, 0, 0], [0, 0, 0.05], [0, 0, 1e7]],
        [[1.499, 0, 0], [0, 0, 1e7], [0, 0, 0]],
    ],
)
def test_a_huge_entry_hides_no_error_in_silence(X):
    assert located([1.5, 2.5, 0], X)[1]


@pytest.mark.parametrize(
    ("values", "X", "place"),
    [
        ([1, 1e-7], np.diag([1 + 1e-13, 1e-7]), ([(0,), (1,)], 0, 0)),
        ([1.5, 2.5], np.diag([1.5 + 5e-8, 2.5]), ([(0,), (1,)], 0, 0)),
        ([1.5, 0], [[0, 1e-10], [0, 1]], ([], 0, 0)),
        ([1.5, 2.5], 1e-12 * np.ones((2, 2)), ([], 0, 0)),
    ],
    ids=["the least noise that will do", "the most noise", "a tiny border", "a tiny X"],
)
def test_what_counts_as_noise(values, X, place):
    assert located(values, X) == (place, False)


def test_a_skewed_basis_magnifies_the_noise():
    X = noisy(skewed(np.diag([1, 0, 0]), 1e3), 1e-8)
    assert located([1, 2.5, 0], X, 1e3)[0] == ([(0,)], 0, 0)


def test_an_eigenvalue_below_the_noise_leaves_doubt():
    assert located([1, 1e-14], np.diag([1, 1e-14])) == (([(0,), (1,)], 0, 0), True)
    assert located([1, 1e-14], np.diag([1, 1e-3])) == (None, True)


# `decompose` in floating point.

TINY = np.diag([1, 1e-20, 2e-20])
ONE_OFF = np.diag([1, 2, 0]), np.diag([1, 0, 5])
INDEX_TWO = block_diag(1, [[0, 1], [0, 0]]), np.array([[0, 1, 0], [0, 0, 0], [0, 0, 1]])


def spoiled(A, X, condition, level):
    if condition:
        A, X = skewed(A, condition), skewed(X, condition)
    return A, noisy(X, level)


@pytest.mark.parametrize(
    ("A", "X", "condition", "level"),
    [
        pytest.param(*ONE_OFF, 1, 1e-14, id="errors above the residual"),
        pytest.param(*ONE_OFF, 100, 1e-14, id="a large projector"),
        pytest.param(np.diag([1, 2, 0]), np.diag([1, 2, 0]), None, 1e-10, id="a large residual"),
        pytest.param(np.diag([1, 2, 3]), block_diag(pair(1, 2), 0), None, 1e-14, id="determinants"),
        pytest.param(*INDEX_TWO, 100, 1e-9, id="the last resort"),
        pytest.param(np.diag([1, 2, 0]), block_diag(pair(1, 2), 1e6), None, 1e-14, id="nilpotent"),
        pytest.param(np.diag([1, 1e-12]), pair(1, 1e-12), None, 0, id="rounding is no error"),
        pytest.param(np.diag([1, 1e-12]), pair(1, 1e-12), 1, 0, id="nothing left to hide"),
    ],
)
def test_noise_leaves_the_description_alone(A, X, condition, level):
    found = ybnb.decompose(*spoiled(A, X, condition, level)).description
    assert found == ybnb.decompose(A, X, tol=1e-14).description


def test_the_projector_gets_the_least_tolerance_that_will_do():
    A, X = spoiled(np.diag([1, 1e-4]), np.diag([1, 0]), 100, 1e-8)
    with pytest.warns(ybnb.AccuracyWarning) as told:
        ybnb.decompose(A, X)
    assert not any("close call" in str(warning.message) for warning in told)


@pytest.mark.parametrize(
    ("A", "X", "level", "message"),
    [
        pytest.param(np.diag([1, 1e-20]), pair(1, 1e-20), 1e-14, "order of the braid", id="hidden"),
        pytest.param(*ONE_OFF, 1e-12, "kind of this", id="finer"),
        pytest.param(np.diag([1, 0]), np.array([[0, 1e-9], [0, 1]]), 0, "kind of", id="coarser"),
        pytest.param(np.diag([1, 2, 3]), block_diag(pair(1, 2), 0), 1e-8, "split", id="commuting"),
        pytest.param(
            TINY, TINY + np.diag([0, 1e-3], 1), 0, "about [12]e-03", id="a tiny part of A"
        ),
        pytest.param(*[np.array([[1, 1e9], [0, 0]])] * 2, 0, "split", id="a huge projector"),
        pytest.param(np.diag([1, 1e-3]), np.diag([1, 2e-3]), 0, r"1e\+00", id="inconsistent"),
    ],
)
def test_each_doubt_about_the_split_is_told(A, X, level, message):
    with warnings.catch_warnings(record=True, action="always") as told:
        ybnb.decompose(A, noisy(X, level))
    assert any(re.search(message, str(warning.message)) for warning in told)


def orders_of_blocks(A, X):
    with warnings.catch_warnings(action="ignore"):
        parts = ybnb.decompose(A, X)
    return sorted(len(block.eigenvalues_of_A) for block in parts.blocks)


def test_close_values_of_delta_are_kept_apart():
    A = np.diag([1, -1 - 1e-6])
    assert orders_of_blocks(A, A) == [1, 1]


def test_noise_in_delta_is_bridged_no_further_than_it_must_be():
    values = np.array([1.1, 2.3, -1.1, -2.3001])
    X = block_diag(noisy(pair(*values[:2]), 1e-7), pair(*values[2:]))
    assert orders_of_blocks(np.diag(values), X.astype("float32")) == [2, 2]


@pytest.mark.parametrize(
    ("values", "X", "level", "orders"),
    [
        pytest.param([1, 1.001, 3], block_diag(pair(1, 1.001), 3), 1e-10, [1, 2], id="widest"),
        pytest.param([1, -1.000001], np.diag([1, -1.000001]), 1e-12, [1, 1], id="best"),
    ],
)
def test_blurred_blocks_are_the_best_attempt(values, X, level, orders):
    with pytest.warns(ybnb.AccuracyWarning, match="blurs"):
        assert orders_of_blocks(np.diag(values), noisy(X, level)) == orders


def test_a_block_with_the_wrong_determinant_is_blurred():
    A = np.diag([1, 2])
    assert _block_on(np.eye(2), np.log(-8 + 0j), A, pair(1, 2))[1] < 1e-14
    assert _block_on(np.eye(2), np.log(-8.1 + 0j), A, pair(1, 2))[1] > 1e-3


def test_a_graded_block_is_not_rotated():
    (block,) = ybnb.decompose(np.diag([1, 1e-20]), pair(1, 1e-20)).blocks
    assert isinstance(block.eigenvalue, float) and np.isclose(block.eigenvalue * 1e60, -1)


def test_a_ruined_projector_gives_a_large_error_and_no_crash():
    assert [order_of(np.diag([z, 0])) for z in (-1e12, 1e12)] == [0, 2]
    C = np.diag([2.0, 0])
    with np.errstate(all="ignore"):
        assert all(_block_on(G, 0, C, C)[1] > 0.1 for G in (np.zeros((2, 2)), np.eye(2)))
