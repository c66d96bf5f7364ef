"""What every public function accepts, and how it refuses the rest."""

import re
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.sparse
import sympy as sp

import ybnb
from tests.helpers.known_forms import plain_residual

OF_ONE_MATRIX = [
    ybnb.index,
    ybnb.drazin,
    ybnb.sign,
    ybnb.spectral_projectors,
    ybnb.families,
    ybnb.solve,
    ybnb.components,
    ybnb.braid_families,
    ybnb.mirror_families,
    lambda A: ybnb.residual(A, A),
    lambda A: ybnb.error_estimate(A, A),
    lambda A: ybnb.split_family(A, A),
    lambda A: ybnb.projector_family(A, A),
    lambda A: ybnb.tangent_dimension(A, A),
    lambda A: ybnb.refine(A, A),
    ybnb.paper.alg_schur,
]
BAD = [
    ([[1, 2, 3], [4, 5, 6]], "square"),
    (sp.ones(2, 3), "square"),
    ([], "empty"),
    (np.zeros((0, 0)), "empty"),
    (sp.zeros(0), "empty"),
    ([[1, np.nan], [0, 1]], "NaN in row 1, column 2"),
    (sp.Matrix([[1, sp.nan], [0, 1]]), "NaN in row 1, column 2"),
    ([[1, 0], [np.inf, 1]], "infinite"),
    ([[1, 2], [3]], "ragged"),
    ([1, 2], "2 dimensions"),
    ("[[1, 2], [3, 4]]", "parse_matrix"),
    ([["1", "2"], ["3", "4"]], "numbers"),
    (None, "numbers"),
    (np.ma.masked_equal([[1, 2], [3, 4]], 2), "masked"),
]


@pytest.mark.parametrize(("A", "cause"), BAD)
def test_bad_matrices(A, cause):
    for function in OF_ONE_MATRIX:
        with pytest.raises((ValueError, TypeError), match=cause):
            function(A)


def test_other_refusals():
    with pytest.raises(TypeError, match="Float.*Rational"):
        ybnb.drazin(sp.Matrix([[0.5, 1], [0, 0]]))
    with pytest.raises(ValueError, match="X has order 3, but A has order 2"):
        ybnb.residual(np.eye(2), np.eye(3))
    with pytest.raises(ValueError, match="beyond the range"):
        ybnb.residual(sp.Matrix([[10**400]]), [[1.0]])
    with pytest.raises(ValueError, match="tol"):
        ybnb.index(np.eye(2), tol=-1)
    with pytest.raises(ValueError, match="cannot compute exactly with log"):
        ybnb.rank(sp.Matrix([[sp.log(sp.Symbol("x"))]]))
    with pytest.raises(ValueError, match="limited to order"):
        ybnb.solve(scipy.sparse.eye_array(10**6))


ROWS = [[100, 20, 120], [30, 90, 120], [5, 7, 12]]


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize(
    "convert",
    [
        list,
        lambda A: np.array(A, dtype=np.int8),
        lambda A: np.array(A, dtype=np.int64) * 2**55,
        lambda A: [[x * 10**30 for x in row] for row in A],
        lambda A: [[Fraction(x, 7) for x in row] for row in A],
        lambda A: np.array(A, dtype=np.float32),
        lambda A: np.asfortranarray(A, dtype=float),
        np.matrix,
        scipy.sparse.csr_array,
        scipy.sparse.coo_matrix,
    ],
)
def test_input_types(convert):
    A = convert(ROWS)
    assert ybnb.index(A) == 1 and ybnb.rank(A) == 2
    for commuting in (True, False):
        X = ybnb.solve(A, commuting=commuting, rng=0)
        assert type(X) is np.ndarray and X.dtype == float
        dense = A.toarray() if scipy.sparse.issparse(A) else np.array(A, dtype=float)
        assert plain_residual(dense, X) < 1e-14


def test_the_rank_rule_follows_the_input_precision():
    rng = np.random.default_rng(0)
    A = (rng.standard_normal((6, 4)) @ rng.standard_normal((4, 6))).astype(np.float32)
    assert ybnb.rank(A) == 4
    with pytest.warns(ybnb.AccuracyWarning, match="treated as nonsingular"):
        assert ybnb.rank(A.astype(float)) == 6
    assert next(ybnb.families(A)).dimension == next(ybnb.mirror_families(A)).dimension == 12
    assert plain_residual(A.astype(float), ybnb.solve(A, rng=0)) < 1e-14


def test_inputs_are_neither_modified_nor_kept():
    A = np.asfortranarray([[1.0, 2], [2, 4]])
    A.flags.writeable = False
    ybnb.solve(A), ybnb.drazin(A), ybnb.spectral_projectors(A), ybnb.paper.alg_schur(A)
    A = A.copy()
    lazy, family = ybnb.families(A), ybnb.projector_family(A, np.eye(2))
    A[:] = 0
    assert family.A[1, 1] == next(lazy).A[1, 1] == 4


def test_mpmath_matrices():
    assert ybnb.pinv(mpmath.matrix([[1, 2], [3, 4]])) == pytest.approx(
        np.array([[-2, 1], [1.5, -0.5]])
    )
    assert ybnb.rank(mpmath.matrix([[1, 1j], [1j, -1]])) == 1
    assert ybnb.drazin(mpmath.matrix([[mpmath.mpc(2, 0)]])).dtype == float
    with mpmath.workdps(50):
        assert ybnb.rank(mpmath.eye(2) / 4) == 2  # nothing is lost, so nothing is said
        with pytest.warns(ybnb.AccuracyWarning, match="rounded to double"):
            assert ybnb.pinv(mpmath.eye(2) / 3) == pytest.approx(3 * np.eye(2))
    with mpmath.workdps(6):
        assert ybnb.rank(mpmath.matrix([[1, 3, 7]]).T * mpmath.matrix([[1, 5, 11]]) / 13) == 1
    for entry, cause in [
        ("1e400", "range"),
        ("1e-400", "range"),
        ("nan", "NaN"),
        ("inf", "infinite"),
    ]:
        with pytest.raises(ValueError, match=cause):
            ybnb.rank(mpmath.matrix([[mpmath.mpf(entry)]]))


@pytest.mark.parametrize("entry", [Fraction(1, 10**400), Decimal("1e-400"), Decimal("1e400")])
def test_an_entry_that_doubles_cannot_hold_is_refused(entry):
    with pytest.raises(ValueError, match="beyond the range of double"):
        ybnb.rank([[entry]])


@pytest.mark.skipif(np.finfo(np.longdouble).maxexp <= 1024, reason="long doubles are doubles")
@pytest.mark.parametrize("entry", ["1e-400", "1e400"])
def test_a_long_double_that_doubles_cannot_hold_is_refused(entry):
    with pytest.raises(ValueError, match="beyond the range of double"):
        ybnb.rank(np.array([[np.longdouble(entry)]]))


@pytest.mark.parametrize("shape", [(4, 3), (1, 2)])
def test_other_shapes_are_referred_to_a_function_that_takes_them(shape):
    A = np.ones(shape, int)
    for ours, truth in (ybnb.rank, 1), (ybnb.pinv, A.T / A.size):
        with pytest.raises(ValueError, match="must be square") as refusal:
            ours(A.tolist())
        (name,) = re.findall(r"use numpy\.linalg\.(\w+)", str(refusal.value))
        assert np.allclose(getattr(np.linalg, name)(A), truth)

        with pytest.raises(ValueError, match="must be square") as refusal:
            ours(sp.Matrix(A))
        (name,) = re.findall(r"use A\.(\w+)\(\)", str(refusal.value))
        assert np.allclose(np.array(getattr(sp.Matrix(A), name)(), float), truth)
