import sympy as sp

import ybnb
from ybnb import formulas
from ybnb.course.gallery import WORKED
from ybnb.course.proof import I, assume, derive, letters, prove

from . import after


@after("c01-01")
def each_short_cut_gives_the_stated_product():
    A, X, P = letters("A X P")
    short_cuts = [
        (0, [assume(A * X, 0)]),
        (A**3, [assume(A * X, A**2), assume(X * A, A**2)]),
        (A**3 * P, [assume(X, A * P), assume(P * P, P), assume(A * P, P * A)]),
    ]
    for product, hypotheses in short_cuts:
        prove(A * X * A, product, *hypotheses)
        prove(X * A * X, product, *hypotheses)


@after("pinv-by-hand")
def the_inverse_by_hand_is_that_of_the_package(A, Ap, prose):
    assert Ap == ybnb.pinv(A) == A.pinv()
    b = sp.Matrix(prose.numbers("and try b = (#, #)"))
    prose.quotes("**nearest** output, (#, #)", A * Ap * b)
    prose.quotes("**shortest**, x = (#, #)", Ap * b)


@after("first-solutions")
def the_first_short_cut_gives_solutions(A, X):
    assert (A * X * A).expand() == (X * A * X).expand() == sp.zeros(2)


@after("second-solutions")
def the_second_short_cut_finds_the_first_solution_of_the_course(A, X, t, prose):
    assert (A * X).expand() == (X * A).expand() == A**2
    first = X.subs(t, prose.number("At t = # this is the first solution"))
    assert first == sp.Matrix([[4, -2], [-2, 4]])


@after("second-solutions")
def the_diagonal_pair_has_three_pieces():
    A = C = sp.diag(1, 0)
    B, D = sp.Matrix([[1, 2], [0, 0]]), sp.Matrix([[1, 0], [3, 0]])
    Y = sp.Matrix(2, 2, sp.symbols("y1:5"))
    X = formulas.common_solution(A, B, C, D, Y)
    assert A * X == B and X * C == D
    assert X == sp.Matrix([[1, 2], [3, Y[1, 1]]])


@after("c01-26")
def the_formula_answers_a_pair_without_solutions(prose):
    one = sp.eye(1)
    B, D = (k * one for k in prose.numbers("B = # and D = # ask for"))
    prose.quotes("ask for X = # and X = # at once", B, D)
    prose.quotes("(2.4) returns # without", formulas.common_solution(one, B, one, D, Y=one))


@after("wrong-projector")
def the_orthogonal_projector_gives_no_solution(A, P, X, prose):
    null_vector = sp.Matrix(prose.numbers("follow the null vector (#, #)"))
    assert A * X * A != X * A * X
    assert (P * A * null_vector).is_zero_matrix
    assert P * null_vector == A * P * null_vector
    prose.quotes("it becomes (#, #)", P * null_vector)


@after("wrong-projector")
def the_projector_onto_the_null_space_is_orthogonal():
    A, Ap = letters("A A^+")
    derive((I - Ap * A).H, (I - Ap * A, assume((Ap * A).H, Ap * A)))


@after("c01-09")
def only_the_oblique_projector_commutes(A, orthogonal, oblique):
    assert orthogonal**2 == orthogonal and oblique**2 == oblique
    assert A * oblique == oblique * A and A * orthogonal != orthogonal * A
    assert oblique == A * ybnb.drazin(A) == ybnb.drazin(A) == A


@after("third-solution")
def the_null_space_lies_in_the_range_but_not_for_the_square(A, X, prose):
    null_vector = sp.Matrix(prose.numbers("null space is the line through (#, #, #)"))
    line = sp.Matrix(prose.numbers("range is the line through (#, #, #)"))
    assert A.nullspace() == [null_vector] and A.row_join(null_vector).rank() == 2
    assert A**2 == line * sp.Matrix([[2, 1, -1]])
    assert A**2 * line == prose.number("multiplies that line by #") * line
    prose.quotes("A^3 are #, #, #, #", [(A**k).rank() for k in range(4)])
    assert A**3 == prose.number("A^3 = #A^2") * A**2 and X not in (0 * A, A)


@after("c01-16")
def the_worked_matrix_is_defective(A):
    assert not A.is_diagonalizable()


@after("c01-12")
def each_curve_turns_flat_at_the_index(examples, prose):
    first, second, _ = examples.values()
    prose.quotes("at the index, here #, # and #", [ybnb.index(M) for M in examples.values()])
    assert first.eigenvals() == second.eigenvals()


@after("ab587b97")
def blocks_formula_and_package_give_one_drazin_inverse(AD):
    assert AD == formulas.drazin(WORKED) == ybnb.drazin(WORKED)


@after("c01-05")
def all_three_are_outer_inverses_and_only_the_first_has_rank_two(rows):
    met = [[k for k, holds in enumerate(row[2:], 1) if holds] for row in rows]
    assert met == [[1, 2, 3, 4], [2, 5, 6], [2]]
    assert [row[1].rank() for row in rows] == [2, 1, 1]


@after("third-solution")
def no_scaled_power_of_diag_1_2_0_is_a_proper_projector():
    c = sp.Symbol("c")
    for k in range(1, 6):
        P = c * sp.diag(1, 2, 0) ** k
        assert sp.solve(list(P * P - P), c, dict=True) == [{c: 0}]


@after("c01-12")
def the_drazin_projector_keeps_the_range_of_the_power_and_drops_its_null_space(examples):
    for A in (WORKED, sp.diag(1, 2, 0), *examples.values()):
        power, P = A ** ybnb.index(A), A * ybnb.drazin(A)
        assert sp.Matrix.hstack(power, *power.nullspace()).rank() == A.rows
        assert P * power == power and all((P * v).is_zero_matrix for v in power.nullspace())
