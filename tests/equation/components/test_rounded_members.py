"""`X in component` for a floating-point X, where A has repeated eigenvalues or Jordan blocks."""

import pickle
import warnings

import numpy as np
import pytest
import sympy as sp

import ybnb
from tests.equation.components.test_components import companion, diagonal
from tests.helpers.known_forms import array, known

MATRICES = {
    "nilpotent": sp.Matrix([[0, 1], [0, 0]]),
    "zero": sp.zeros(2),
    "projector": known(diagonal(1, 1, 0, 0)).A,
    "three eigenvalues": known(diagonal(1, 1, 2, 3, 0), shears=1).A,
    "defective": known([(2, 1), (1, 2), (0, 1)], shears=1).A,
    "a square root": sp.diag(companion(-3, 3), 0),
    "index 2": known([(1, 2), (0, 2)], shears=1).A,
    "padded": known([(3, 1), (0, 2), *diagonal(0, 0, 0)], shears=1).A,
    "padded and complex": known([(0, 3), *diagonal(0, 0, 0)], shears=1).A * (1 + sp.I),
}
each_matrix = pytest.mark.parametrize("A", MATRICES.values(), ids=MATRICES)


def holders(pieces, X):
    return [piece for piece in pieces if X in piece]


@each_matrix
def test_a_rounded_sample_lies_where_the_exact_one_does(A):
    pieces, noise = ybnb.components(A), np.random.default_rng(0).standard_normal(A.shape)
    size = np.linalg.norm(array(A))
    for piece in pieces[:: 1 + len(pieces) // 10]:
        X = array(piece.sample(0))
        assert holders(pieces, X * (1 + 2e-16)) == [piece]
        assert holders(pieces, X + 1e-11 * size * noise) == [piece]
        assert not size or not holders(pieces, X + 1e-4 * np.linalg.norm(X + array(A)) * noise)


@each_matrix
@pytest.mark.parametrize("scale", [1, 1e-40, 1e40])
def test_what_solve_gives_lies_on_a_component(A, scale):
    A = A * sp.Rational(str(scale))
    pieces = pickle.loads(pickle.dumps(ybnb.components(A)))
    for commuting in (True, False) if any(A) else (True,):
        assert holders(pieces, ybnb.solve(array(A), commuting=commuting, rng=0))


def test_limit_points_lie_on_every_component_that_has_them():
    A = MATRICES["padded"]
    pieces = ybnb.components(A)
    for X in (A, *(family.sample(0) for family in ybnb.trivial_families(A))):
        assert holders(pieces, array(X) * (1 + 2e-16)) == holders(pieces, X) != []


def test_single_precision():
    pieces = ybnb.components(MATRICES["projector"])
    X = ybnb.solve(array(MATRICES["projector"]), commuting=False, rng=0)
    assert holders(pieces, X.astype("float32")) == holders(pieces, X) != []


def with_entries(diagonal, **entries):
    X = np.diag(diagonal).astype(float)
    for name, value in entries.items():
        X[int(name[1]), int(name[2])] = value
    return X


@pytest.mark.parametrize("basis", [0, 2], ids=["diagonal", "dense"])
@pytest.mark.parametrize("repeated", [True, False])
@pytest.mark.parametrize(
    "X",
    [
        with_entries([1.4, 2.5, 0, 1e7]),
        with_entries([1.4, 2.5, 0, 1e13]),
        with_entries([1.4, 2.5, 0, 1e300]),
        with_entries([1.4, 0, 0, 0], x13=1e7),
        with_entries([1.4, 0, 0, 0], x31=1e7),
        with_entries([0, 0, 0, 1e7], x03=0.01, x30=0.01),
    ],
)
def test_a_huge_entry_excuses_no_error_elsewhere(X, repeated, basis):
    values = sp.Rational(3, 2), sp.Rational(5, 2), sp.Rational(5, 2) * int(repeated), 0
    truth = known(diagonal(*values), shears=basis)
    pieces, X = ybnb.components(truth.A), array(truth.S) @ X @ array(truth.inverse)
    with warnings.catch_warnings(record=True, action="always") as told:
        found = holders(pieces, X)
    assert told or not found
    assert all(warning.category is ybnb.AccuracyWarning for warning in told)


def test_a_huge_entry_hides_no_small_one():
    pieces = ybnb.components(sp.diag(1, 1, 0))
    small, huge = (with_entries([1, 0, corner], x12=0.05) for corner in (0.5, 1e7))
    assert holders(pieces, huge) == holders(pieces, small) and len(holders(pieces, huge)) == 1


def test_a_near_miss_beside_a_huge_entry_can_be_refined():
    A, X = sp.diag(1, 1, 0), np.diag([1.0001, 0, 1e5])
    pieces = ybnb.components(A)
    with pytest.warns(ybnb.AccuracyWarning, match=r"pass refine\(A, X\)"):
        assert not holders(pieces, X)
    assert holders(pieces, ybnb.refine(A, X))


@pytest.mark.parametrize(
    ("A", "X"),
    [
        (sp.diag(1, 1, 0), with_entries([1, 0, 0.5], x12=1e-9)),
        (sp.diag(1, 1, sp.Rational(1, 10**20)), np.diag([1, 1, 1e-20])),
    ],
)
def test_a_close_call_is_reported(A, X):
    with pytest.warns(ybnb.AccuracyWarning, match="which component"):
        assert len(holders(ybnb.components(A), X)) > 1


def test_floats_cannot_be_placed_beside_symbols():
    with pytest.raises(TypeError, match="symbols"):
        assert np.eye(2) / 2 in ybnb.components(sp.Symbol("q") * sp.eye(2))[0]
