"""The checkers of chapters 0 to 3 and the appendix: right answers in any form, and near misses."""

import numpy as np
import pytest
import sympy as sp
from sympy import Matrix

import ybnb
from ybnb.course.exercises import check

b, c, d = sp.symbols("b c d")


def common_solution(A, B, C, D, Y):
    """A reader's answer in NumPy. It shares nothing with the formula that judges it."""
    A, B, C, D, Y = (np.array(M, dtype=complex) for M in (A, B, C, D, Y))
    Id, Ap, Cp = np.eye(len(A)), np.linalg.pinv(A, 1e-10), np.linalg.pinv(C, 1e-10)
    return Ap @ B + (Id - Ap @ A) @ (D @ Cp + Y @ (Id - C @ Cp))


def switch_off(A, eigenvalue):
    return ybnb.drazin_projector(A, A * A - eigenvalue**2 * A**0)


def with_exponent(k):
    def switch_off(A, eigenvalue):
        M = A * A - eigenvalue**2 * A**0
        return M ** (k + 1) * ybnb.pinv(M ** (2 * k + 1)) * M**k

    return switch_off


@pytest.mark.parametrize(
    "label, answer",
    [
        ("0.2", [[[2 * b, 0], [-b, 0]]]),
        ("0.3", [Matrix([[0, b], [0, d]]), Matrix([[0, 0], [c, d]])]),
        ("0.3", [[[0, b], [0, 0.5]], np.array([[0, 0], [0.25, 0]])]),
        ("0.3", [np.diag([1, 0]), np.diag([1.0, 0])]),
        ("0.4", [[[0, b], [0, d]]]),
        ("1.6", [np.array([[0.1, 0.7], [0, 0]])]),
        ("1.7", [common_solution]),
        ("2.1", [[[0, b], [0, 0]]]),
        ("2.4", [lambda A, B, Y: common_solution(A, B, B, B * A, Y)]),
        ("2.6", [[[0, b], [c, d]]]),
        ("3.6", [Matrix([[2, 1], [0, 1]]), np.array([[0.5, 0.5], [0, 0]])]),
        ("3.7", [switch_off]),
        ("3.7", [with_exponent(4)]),
        ("18.1", [Matrix([2, -2, 2])]),
        ("18.1", [np.array([2.0, -2, 2])]),
        ("18.2", [np.array([[1, 1, 1], [1, 0, 1], [0, 0, 1]]) / 3]),
    ],
)
def test_right_answers(label, answer):
    assert repr(check(label, *answer)) == f"Exercise {label}: correct."


@pytest.mark.parametrize(
    "label, answer, reason",
    [
        ("0.3", [[[0, b], [0, 0]], [[0, c], [0, d]]], "so is their sum"),
        ("0.3", [[[0, b], [c, 0]], [[0, 0], [c, 0]]], "X1 is not a solution"),
        ("0.3", [[["b", 0], [0, 0]], [[0, 0], [c, 0]]], "matrix of numbers"),
        ("0.3", [[[0, b], [0]], [[0, 0], [c, 0]]], "ragged"),
        ("1.7", [lambda *M: common_solution(*M[:4], 0 * M[4])], "term in Y"),
        ("2.4", [lambda A, B, Y: ybnb.split_solution(A, B, Y.T)], "term in Y"),
        ("2.6", [[[2, 0], [0, 0]]], "does not satisfy"),
        ("3.7", [lambda A, z: ybnb.drazin_projector(A, A - z * A**0)], "other eigenvalues"),
        ("3.7", [with_exponent(1)], "at least the index"),
        ("3.7", [with_exponent(2)], "at least the index"),
        ("18.1", [[2.00001, -2, 2]], "nearest"),
        ("18.2", [np.zeros((3, 3))], "not independent"),
        ("18.3", [lambda A, r: np.linalg.inv(A)], "raised LinAlgError"),
    ],
)
def test_near_misses(label, answer, reason):
    verdict = check(label, *answer)
    assert verdict.correct is False and reason in verdict.message
