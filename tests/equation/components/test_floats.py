"""`components`, `rank` and `solve` take the same floats for the same matrix, or else one warns."""

import pickle
import warnings

import numpy as np
import pytest
import scipy.linalg
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import ybnb
from tests.equation.components.test_components import diagonal
from tests.helpers.known_forms import array, known

QUARTER_TURN = np.array([[np.cos(np.pi / 2), -1], [1, np.cos(np.pi / 2)]])
JORDAN_FORMS = {
    "projector": diagonal(1, 1, 0),
    "repeated": diagonal(1, 1, 2),
    "defective": [(1, 2), (0, 1)],
    "index 2": [(1, 1), (0, 2)],
    "linked": diagonal(1, 2, -4),
}


def dimensions(A):
    return [piece.dimension for piece in ybnb.components(A)]


@pytest.mark.filterwarnings("ignore:.*poorly placed")
@pytest.mark.parametrize(
    ("kind", "factor"),
    [(np.float32, 0.1), (np.complex64, 1j / 3), (np.float32, 1e12), (float, 1e17 / 3)],
    ids=["float32", "complex64", "large float32", "large doubles"],
)
@pytest.mark.parametrize("shears", [0, 1])
@pytest.mark.parametrize("blocks", JORDAN_FORMS.values(), ids=JORDAN_FORMS)
def test_solutions_are_placed_to_the_precision_of_the_matrix(blocks, shears, kind, factor):
    truth = known(blocks, shears=shears).A
    A = (array(truth) * factor).astype(kind)
    pieces = pickle.loads(pickle.dumps(ybnb.components(A)))
    assert [piece.dimension for piece in pieces] == dimensions(truth)
    stored = A.astype(complex)
    for X in (stored, ybnb.solve(A, rng=0), ybnb.solve(A, commuting=False, rng=0)):
        assert any(X in piece for piece in pieces)
    assert not any(1.01 * stored in piece for piece in pieces if "no nilpotent" in repr(piece))


def test_a_coarse_matrix_does_not_blur_its_own_samples():
    pieces = ybnb.components(np.diag(np.float32([0.1, 0.1, 0])))
    for piece in pieces:
        assert [other for other in pieces if array(piece.sample(0)) in other] == [piece]


def test_whole_numbers_are_exact_in_any_type():
    pieces = ybnb.components(np.diag(np.float32([1, 1, 0])))
    assert not any(np.diag([1 + 1e-6, 0, 0]) in piece for piece in pieces)


@given(
    st.sampled_from([(np.float16, 5e2), (np.float32, 1e6), (np.complex64, 4e6), (float, 1e14)]),
    st.integers(0, 999),
)
def test_large_whole_floats_have_one_rank_or_a_warning(kind_and_size, seed):
    (kind, size), rng = kind_and_size, np.random.default_rng(seed)
    singular = rng.standard_normal((3, 2)) @ rng.standard_normal((2, 3))
    whole = (singular * size / abs(singular).max()).round()
    true_rank = sp.Matrix(whole.astype(int)).rank()
    with warnings.catch_warnings(record=True, action="always") as told:
        assert ybnb.rank(whole.astype(kind)) == true_rank or told
    assert dimensions(whole.astype(kind)) == dimensions(sp.Matrix(whole.astype(int)))


def test_fractions_of_another_rank_than_their_floats_are_reported():
    # The block has the determinant −1, and passes for singular.
    A = scipy.linalg.block_diag([[39088169, 24157817], [24157817, 14930352]], 1e7 / 3, 1e7 / 3)
    with pytest.warns(ybnb.AccuracyWarning, match="read as fractions"):
        assert dimensions(A) == dimensions(sp.diag(1, 1, 2, 3))


@pytest.mark.parametrize("kind", [complex, np.complex64])
@pytest.mark.parametrize("scale", [None, "sqrtn", "n"])
def test_the_fourier_matrix(scale, kind):
    A = scipy.linalg.dft(4, scale).astype(kind)
    pieces = ybnb.components(A)
    assert [c.dimension for c in pieces] == dimensions(sp.diag(1, 1, -1, -sp.I))
    assert len(pieces) == 26 and any(ybnb.solve(A, rng=0) in piece for piece in pieces)


def test_whole_entries_of_noise_are_dropped_with_a_warning():
    A = np.kron(np.eye(2), QUARTER_TURN)
    with pytest.warns(ybnb.AccuracyWarning, match="taken as 0"):
        assert dimensions(A) == dimensions(sp.diag(sp.I, sp.I, -sp.I, -sp.I))
    assert ybnb.components(A, tol=1e-12)


def test_a_tiny_entry_that_counts_for_the_rank_is_not_dropped():
    A = np.diag([1, 1, 1e-20])
    assert ybnb.rank(A) == 3
    with pytest.raises(ValueError, match="rests on entries as small as rounding noise"):
        ybnb.components(A)


def test_a_small_whole_number_beside_huge_ones_is_no_noise():
    assert dimensions(np.diag([1e20, 1e20, 1])) == dimensions(sp.diag(2, 2, 1))


@pytest.mark.parametrize("scale", [1e15, 1e17, 1e23, 2.0**70, 1e-17])
def test_a_multiple_of_the_identity_at_any_scale(scale):
    A = scale * np.eye(2)
    pieces = ybnb.components(A)
    assert [piece.dimension for piece in pieces] == [2, 0, 0]
    assert [A in piece for piece in pieces].count(True) == 1
