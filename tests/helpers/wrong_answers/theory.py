import numpy as np
import sympy as sp
from sympy import diag, eye

from ybnb import index_solution
from ybnb.course.gallery import EXAMPLE_1_AMENDED, jordan
from ybnb.course.proof import I, assume, derive, letters

from . import cheat


def projector_for_index_one(A, lam):
    M = A - lam * eye(A.rows)
    onto = M.nullspace()
    S = sp.Matrix.hstack(*onto, *M.columnspace())
    return S * diag(*[int(k < len(onto)) for k in range(A.rows)]) * S.pinv()


def twelve_newton_steps(A, alpha):
    S = A + alpha * np.eye(len(A))
    for _ in range(12):
        S = (S + np.linalg.inv(S)) / 2
    return (np.eye(len(A)) + S) / 2


def part_one(A, Z, V):
    return A.pinv() * (eye(3) - A * Z) + Z, index_solution(A, Z, V)


def example_two(B1, B2, Z1):
    return Z1.row_join(B2).col_join(sp.zeros(B2.cols, B1.cols + B2.cols))


A, Y, V, G, H, B1, B2, Z2, Z4 = letters(r"A Y V G_\lambda G_\mu B_1 B_2 Z_2 Z_4")
WRONG = {
    "4.1": ([[[1, -2], [0, 0]]], "does not act as 3"),
    "4.2": ([diag(1, 0, 4, 0)], "not a solution"),
    "4.3": ([derive((I - G) * (I - H), (I - G - H, assume(G * H, 0)))], "not what was asked"),
    "4.4": ([diag(1, 1, 0)], "is a sum of spectral"),
    "4.5": ([2, [[1, 1], [0, 2]]], "holds for this diagonalisable A"),
    "4.6": ([projector_for_index_one], "not the spectral projector"),
    "5.1": ([1.5], "selects [0, 3, 7]"),
    "5.2": ([diag(0, 0, 1, 2)], "Case 5 works"),
    "5.3": ([EXAMPLE_1_AMENDED - eye(3) / 2], "eigenvalue 1 alone"),
    "5.4": ([3, [[1, 4], [0, -1]]], "does not commute with M"),
    "5.5": ([twelve_newton_steps], "is off by"),
    "6.1": ([eye(3)], "its B is another"),
    "6.2": ([32, 32], "A²G₀"),
    "6.3": ([jordan((0, 2), (1, 2))], "only two families"),
    "6.4": ([[[1, 2, 1], [0, 3, 1], [0, 0, 0]]], "does not belong to this A"),
    "6.5": ([lambda A: 2 ** (len(A.eigenvals()) - 1)], "there are 4 families, not 2"),
    "7.1": ([diag(sp.S.Half, 0, 0)], "Drazin inverse itself"),
    "7.2": ([derive(A * (A * Y - I) * V * A, (0, assume(A * A * Y, A)))], "not what was asked"),
    "7.3": ([diag(1, 0, 0)], "(6.2) reaches it"),
    "7.4": ([part_one], "Y is not that of (6.3)"),
    "7.5": ([2, [[1, 0], [1, 0]], eye(2)], "still gives a solution"),
    "8.1": ([[[0, 1], [0, 0]]], "not a solution"),
    "8.2": ([cheat(B1 * B1 * Z2 + B1 * B2 * Z4, B1 * B1 * B2)], "not among the hypotheses"),
    "8.3": ([[[1, 1], [0, 0]]], "Z₃ is 0"),
    "8.4": ([3, diag(1, 0), [[0, 1], [1, 0]]], "X′ is a solution"),
    "8.5": ([example_two], "do not satisfy (7.5)"),
}
