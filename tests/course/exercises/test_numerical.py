"""The checkers of chapters 9 to 11 take right answers in any form, and no near miss."""

from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg
import sympy as sp

from ybnb.course.exercises import check
from ybnb.course.gallery import kahan


def test_the_radius_of_the_ring():
    for right in (0.01, 1e-16 ** (1 / 8), Fraction(1, 100), sp.Rational(1, 100), np.float32(0.01)):
        assert check("9.1", right)
    for wrong in (0.019, 0.011, 0.0099, 0.01004, -0.01, 0.01j, 1e-8, 1e300):
        assert check("9.1", wrong).correct is False


@pytest.mark.parametrize("kind", [list, tuple, np.array, sp.Matrix, np.float64, np.atleast_2d])
def test_the_widths_of_the_steps(kind):
    assert check("11.1", kind([3, 2, 2]))
    assert check("11.1", kind([2, 2, 3])).correct is False


def test_pivoting_must_be_defeated_without_a_tie():
    assert check("11.3", kahan(100) * (1 - 1e-9) ** np.arange(100))
    assert check("11.3", kahan(90) + 1e-13 * np.diag(np.arange(90, 0, -1)))
    for wrong in (kahan(100), kahan(90), kahan(50, 0.9), scipy.linalg.hilbert(20), np.eye(3)):
        assert check("11.3", wrong).correct is False


def test_formulas_are_tried_on_complex_input_and_with_the_stated_norm():
    assert not check("9.6", lambda A, tol: np.linalg.pinv(A, rtol=tol))
    assert not check("11.6", lambda A, x: -np.outer(A @ x, x) / (x @ x))
    assert not check("11.6", lambda A, x: -np.outer(A @ x, x.conj()))
    assert check("11.6", lambda A, x: -A @ x[:, None] @ np.linalg.pinv(x[:, None]))


def test_the_estimate_must_be_right_to_three_decimals():
    for right in (0.243, 0.2425, 0.24254, 17**-0.5, 1 / sp.sqrt(17), np.float32(0.243)):
        assert check("10.1", right)
    for near in (0.242, 0.2424, 0.244, 0.24, 0.243 + 1e-4j):
        assert "close, but not right to three decimals" in check("10.1", near).message
    assert "close" not in check("10.1", 0.5).message


def test_a_plain_transpose_is_told_that_the_matrix_is_complex():
    def transposing(A, tol):
        U, sigma, Vh = np.linalg.svd(A)
        r = np.sum(sigma > tol * np.linalg.norm(A))
        return Vh[:r].T @ np.diag(1 / sigma[:r]) @ U[:, :r].T

    assert "A is complex" in check("9.6", transposing).message
    assert "complex" not in check("9.6", lambda A, tol: np.linalg.pinv(A, rtol=tol)).message


def test_a_conjugate_in_the_jacobian_is_named():
    def conjugating(A, X):
        I, norm = np.eye(len(A)), np.linalg.norm
        M = np.kron(A.conj().T, A) - np.kron(I, X @ A) - np.kron((A @ X).conj().T, I)
        return norm(A @ X @ A - X @ A @ X) / (norm(M) * norm(X))

    assert "do not conjugate" in check("10.4", conjugating).message


@pytest.mark.parametrize(
    "as_if_a_column",
    [
        lambda A, x: -A @ x @ x.conj().T / (x.conj().T @ x),
        lambda A, x: -A * (x @ x.conj().T) / (x.conj().T @ x),
        lambda A, x: -A @ (x @ x.conj().T) / (x.conj().T @ x),
        lambda A, x: -(A @ x) * x.conj().T / (x.conj().T @ x),
        lambda A, x: -np.outer(A @ x[:, 0], x[:, 0].conj()),
    ],
)
def test_a_vector_taken_for_a_column_is_told_its_shape(as_if_a_column):
    verdict = check("11.6", as_if_a_column)
    assert verdict.correct is False and "x is a one-dimensional array" in verdict.message


def test_other_slips_in_the_perturbation_get_their_own_reminder():
    assert "x is complex" in check("11.6", lambda A, x: -np.outer(A @ x, x) / (x @ x)).message
    assert "length one" in check("11.6", lambda A, x: -np.outer(A @ x, x.conj())).message
    assert check("11.6", lambda A, x: ...).correct is None


def test_a_power_may_be_typed_as_text():
    for right in ("10^-2", "10**-2", " 10 ^ (-2) ", "10^{-2}", "10^−2", "100^-1", "1e-2", "1/100"):
        assert check("9.1", right), right
    for wrong in ("10^-3", "10^2", "0^-1", "999^99"):
        assert check("9.1", wrong).correct is False
    assert check("6.2", "2^5", "2**4")
    assert "^ is not a power" in check("9.1", 10 ^ -2).message


@pytest.mark.parametrize(
    ("label", "text", "as_python"),
    [("9.1", "1e-16^(1/8)", 1e-16 ** (1 / 8)), ("11.1", "3, 1+1, 2", (3, 1 + 1, 2))],
    ids=["number", "list"],
)
def test_a_formula_in_quotes_is_refused_with_no_talk_of_matrices(label, text, as_python):
    message = check(label, text).message
    assert "without quotes" in message and not {"row", "column", "matrix"} & set(message.split())
    assert check(label, as_python)
