import sympy as sp
from sympy import Matrix, diag

from ybnb import pinv
from ybnb.course.gallery import jordan
from ybnb.course.proof import I, assume, derive, letters
from ybnb.paper import printed_formula

from . import cheat

A, B, P, X, Ap = letters("A B P X A^+")
WRONG = {
    "0.2": ([[[1, 2], [2, 4]]], "trivial"),
    "0.3": ([diag(0, 1), diag(1, 0)], "so is their sum"),
    "0.4": ([diag(1, 5)], "holds for it"),
    "1.1": ([diag(1, 0)], "(gi.4) fails"),
    "1.2": ([diag(1, 1, 1, 0)], "index is 1"),
    "1.3": ([cheat((I - Ap * A) ** 2, I - Ap * A)], "not among the hypotheses"),
    "1.4": ([diag(sp.S.Half, 0, 0)], "does not commute"),
    "1.6": ([[[1, 1], [1, 1]]], "does hold"),
    "1.7": ([lambda A, B, C, D, Y: pinv(A) * B], "XC ≠ D"),
    "2.1": ([diag(2, 0)], "ABA = B²"),
    "2.2": ([derive(A * B * A, (A * X * B, assume(X * B, B * A)))], "not what was asked"),
    "2.3": ([diag(1, 2, 0), diag(1, 0, 0)], "printed formula is right"),
    "2.4": ([printed_formula], "middle term"),
    "2.6": ([diag(1, 3)], "X is a solution"),
    "3.1": ([diag(1, 0, 0)], "P is idempotent but does not commute with A"),
    "3.2": ([7], "multiply"),
    "3.3": ([cheat(A * A * P * A, A * P * A * A * P)], "not among the hypotheses"),
    "3.4": ([jordan((0, 3)) + Matrix(3, 3, [0, 0, 1] + [0] * 6)], "commutes with A"),
    "3.6": ([diag(1, 2), diag(1, 0)], "does commute"),
    "3.7": ([lambda A, z: (M := A * A - z * z * A**0) * pinv(M)], "does not commute"),
    "18.1": ([[2, 0, 4]], "a shorter x"),
    "18.2": ([[[0, 1, 1], [0, 0, 1], [1, 0, 0]]], "reverse order"),
    "18.3": ([lambda A, r: pinv(A).conj()], "conjugate transpose"),
}
