from sympy import diag, eye, zeros

from ybnb.course.gallery import EXAMPLE_1
from ybnb.course.proof import assume, derive, letters

from . import cheat

A, C, N, P, X, Y = letters("A C N P X Y")
WRONG = {
    "12.1": ([105], "counted twice"),
    "12.2": ([[[0, 1], [0, 0]]], "dimension there is 2"),
    "12.3": ([diag(1, 2)], "is 3"),
    "13.1": ([EXAMPLE_1], "projector family as well"),
    "13.2": ([derive(A * X * P * A, (X * P * A * X * P, assume(P, 0)))], "assumes P = 0"),
    "13.3": ([diag(1, 0, 0)], "projector or mirror"),
    "14.1": ([[[1, 0], [1, 1]]], "not a solution"),
    "14.2": ([derive(A * (A * X) ** 3, ((A * X) ** 3 * A, assume(A * X, X * A)))], "not among"),
    "14.3": ([zeros(3)], "commutes"),
    "15.1": ([eye(2)], "must be 3×3"),
    "15.3": ([[1 / 3] * 3], "pT ≠ p"),
    "16.1": ([eye(4)], "not both invertible"),
    "16.2": ([cheat(Y * C * N, 0)], "not among the hypotheses"),
    "16.3": ([lambda A, X: ((A * X) ** 10).rank()], "the order is 0, not 2"),
    "16.4": ([diag(1, 2, 0), diag(0, 0, 1)], "just as the argument claims"),
    "16.6": ([[[1, 1, -1], [2, 2, -2], [1, 1, -1]]], "its rank is 1"),
    "17.1": ([[4, 8, 8, 8, 8, 8]], "not all of their dimensions"),
    "17.2": ([lambda r, m: (r + 1) * (r + 2) // 2], "there are 4 components, not 6"),
    "17.4": ([diag(1, 2, 3, 4, 0)], "no braid block"),
    "17.5": ([[[2, 2, -2], [1, 3, -2], [1, 2, -1]]], "its rank is 3"),
}
