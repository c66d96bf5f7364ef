"""The residual, the estimate (9.1) and the tangent dimension, against their definitions."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import ybnb
from tests.helpers.known_forms import array, plain_residual

norm = np.linalg.norm


def estimate_by_definition(A, X):
    I = np.eye(len(A))
    M = np.kron(A.T, A) - np.kron(I, X @ A) - np.kron((A @ X).T, I)
    return norm(A @ X @ A - X @ A @ X) / (norm(M) * norm(X))


@given(
    st.integers(1, 6),
    st.integers(0, 999),
    st.sampled_from([0, 1j]),
    st.sampled_from([1e-5, 1, 1e5]),
)
def test_definitions_and_scaling(n, seed, imaginary, ratio):
    parts = np.random.default_rng(seed).standard_normal((2, 2, n, n))
    A, X = parts[0] + imaginary * parts[1]
    X = X * ratio
    for scale in (1, 1e200, 1e-200):
        assert ybnb.residual(A * scale, X * scale) == pytest.approx(plain_residual(A, X))
        assert ybnb.error_estimate(A * scale, X * scale) == pytest.approx(
            estimate_by_definition(A, X)
        )


def test_the_estimate_survives_cancellation():
    A, X = np.eye(3), np.eye(3) / 2 + 1e-9 * np.arange(9).reshape(3, 3)
    assert ybnb.error_estimate(A, X) == pytest.approx(estimate_by_definition(A, X), rel=1e-6)
    assert ybnb.error_estimate(A, A / 2) == np.inf


def test_exact_and_zero_cases():
    A, X = sp.Matrix([[1, sp.I], [2, 0]]), sp.Matrix([[1, 2], [3, sp.sqrt(2)]])
    assert float(ybnb.residual(A, X)) == pytest.approx(plain_residual(A, X))
    assert float(ybnb.error_estimate(A, X)) == pytest.approx(
        estimate_by_definition(array(A), array(X))
    )
    assert ybnb.residual(A, A + sp.eye(2) / 10**400) > 0
    for M in (A, array(A)):
        for measure in (ybnb.residual, ybnb.error_estimate):
            assert measure(M, 0 * M) == measure(0 * M, M) == measure(0 * M, 0 * M) == 0
    assert ybnb.residual([[1e200]], [[1e-200]]) == pytest.approx(1)


def test_the_jacobian_is_the_derivative():
    A, X = sp.Matrix([[1, 2], [sp.I, 4]]), sp.Matrix(2, 2, sp.symbols("x:4"))
    assert ybnb.jacobian(A, X) == (A * X * A - X * A * X).vec().jacobian(X.vec()).expand()


@pytest.mark.parametrize(
    ("X", "expected"), [([[0, 0], [0, 1]], 3), ([[0, 1], [0, 1]], 2), ([[1, 0], [0, 5]], 1)]
)
def test_tangent_dimension(X, expected):
    A = sp.diag(1, 0)
    assert ybnb.tangent_dimension(A, X) == expected
    assert ybnb.tangent_dimension(array(A) * 1e200, np.array(X) * 1e200) == expected


def test_a_large_jacobian_is_refused():
    with pytest.raises(ValueError, match="up to n = 60"):
        ybnb.tangent_dimension(np.eye(61), np.eye(61))
