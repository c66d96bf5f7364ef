from sympy import diag

from ybnb.course.proof import letters

from . import cheat

A, B = letters("A B")
WRONG = {
    "19.1": ([[[2, -2], [2, 0]], [[1, 0], [0, 1]]], "CYC is not S"),
    "19.2": ([cheat(A * B**3, B**3 * A)], "not among the hypotheses"),
    "19.3": ([18, 11], "8/6 times"),
    "19.4": ([diag(1, 2, 3, 4)], "not a positive multiple"),
}
