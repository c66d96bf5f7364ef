"""Chapters 4 to 8: answers other than the printed ones, right and nearly right."""

import numpy as np
import pytest
import scipy.linalg
import sympy as sp

import ybnb
from ybnb.course.exercises import check

t = sp.Symbol("t")
A_42 = sp.Matrix([[1, 1, 0, 0], [0, 2, 1, 0], [0, 0, 4, 1], [0, 0, 0, 0]])
X_42, NULL_42 = A_42 * ybnb.spectral_sum(A_42, [1, 4]), A_42.nullspace()[0]


def by_multiplicity(A):
    multiplicities = A.eigenvals()
    return 2 ** (len(multiplicities) - (multiplicities.get(0) in (1, 2)))


def by_drazin_in_floats(A, lam):
    M = np.array(A, dtype=float) - lam * np.eye(A.rows)
    return np.eye(A.rows) - M @ ybnb.drazin(M)


def by_scipy(A, alpha):
    return (np.eye(len(A)) + scipy.linalg.signm(A + alpha * np.eye(len(A)))) / 2


def by_least_squares(B1, B2, Z1):
    B1, B2, Z1 = (np.array(M, dtype=float) for M in (B1, B2, Z1))
    last = np.linalg.lstsq(Z1 @ np.hstack([B1, B2]), B1 @ Z1 @ B2, rcond=1e-10)[0]
    return np.hstack([np.vstack([Z1, 0 * B2.T]), last])


@pytest.mark.parametrize(
    ("label", "answer"),
    [
        ("4.2", [X_42 + t * NULL_42 * ybnb.spectral_sum(A_42, [2])[1, :]]),
        ("4.2", [np.array(X_42, dtype=float)]),
        ("4.5", [2.0, [[0.5, 0], [3, 0.5]]]),
        ("4.5", [sp.S(2), sp.Matrix([[1, sp.I], [sp.I, -1]])]),
        ("4.6", [by_drazin_in_floats]),
        ("5.1", [-0.01 + 2j]),
        ("5.4", [np.int64(3), np.array([[1.0, 2], [0, -1]])]),
        ("5.5", [by_scipy]),
        ("6.4", [[[1.0, 2, 1], [0, 3, 0], [0, 0, 0]]]),
        ("7.5", [2, [[1, 0], [0.1, 7]], np.ones((2, 2))]),
        ("7.5", [2, [[1, 0], [1j, 0]], [[0, 1], [0, 0]]]),
        ("8.3", [sp.Matrix([[t, 0], [-t, 0]])]),
        ("8.4", [3, [[1, 0], [0, 0.5]], [[0, 1], [1, 0]]]),
        ("8.5", [by_least_squares]),
    ],
)
def test_other_right_answers_pass(label, answer):
    assert check(label, *answer)


@pytest.mark.parametrize(
    ("label", "answer", "reason"),
    [
        ("4.2", [X_42 + t * NULL_42 * sp.Matrix([[0, 0, 0, 1]])], "depend on its symbols"),
        ("4.2", [A_42], "other eigenvalues"),
        ("4.5", [3, [[0, 1], [0, 0]]], "step 3 follows"),
        ("4.5", [4, [[0, 1], [0, 0]]], "numbers 1, 2 and 3"),
        ("5.1", [-3], "hits the eigenvalue 3,"),
        ("5.1", [0], "hits the eigenvalue 0,"),
        ("5.1", [-8], "selects no eigenvalue"),
        ("5.4", [3, [[-1, -2], [0, 1]]], "must keep the eigenvectors"),
        ("6.4", [[[1, 2, 0], [0, 3, 0], [0, 0, 1]]], "more than one entry"),
        ("6.5", [by_multiplicity], "there are 2 families, not 4"),
        ("7.4", [lambda A, Z, V: Z], "return the pair"),
        ("7.5", [2, sp.eye(2), sp.ones(2)], "happens to satisfy"),
        ("7.5", [2, sp.ones(2), sp.ones(2)], "A²Y ≠ A"),
        ("8.3", [sp.Matrix([[0, t], [0, 1]])], "Z₃ is 0"),
        ("8.4", [3, sp.diag(1, 0), sp.ones(2)], "S is singular"),
        ("8.5", [lambda B1, B2, Z1: sp.zeros(B1.rows + B2.cols)], "not Z₁ above zeros"),
    ],
)
def test_near_misses_are_told_why(label, answer, reason):
    verdict = check(label, *answer)
    assert verdict.correct is False and reason in verdict.message


def by_newton(shifted):
    def right_of_the_line(A, alpha):
        S = shifted(A, alpha)
        for _ in range(60):
            S = (S + np.linalg.inv(S)) / 2
        return (np.eye(len(A)) + S) / 2

    return right_of_the_line


def test_a_slip_in_the_shift_is_named_and_its_remedy_works():
    assert "to every entry" in check("5.5", by_newton(lambda A, alpha: A + alpha)).message
    backwards = by_newton(lambda A, alpha: A - alpha * np.eye(len(A)))
    assert "the wrong way" in check("5.5", backwards).message
    assert check("5.5", by_newton(lambda A, alpha: A + alpha * np.eye(len(A))))
