"""Chapter 7: families from the index."""

import sympy as sp

import ybnb
from ybnb import formulas
from ybnb.course.gallery import practice_matrix

from . import after


@after("c07-05")
def the_y_by_hand_is_6_1_and_not_the_drazin_inverse(A, Y):
    assert Y == ybnb.pinv(A**3) * A**2
    assert Y != ybnb.drazin(A)


@after("c07-07")
def the_x_by_hand_is_6_2(A, X, Y):
    assert (Y, X) == formulas.index_solution(A, Z=sp.zeros(3), V=sp.eye(3))
    assert A * X == sp.zeros(3)


@after("c07-27")
def the_index_is_the_right_exponent(by_the_index, A, Z, V, rows, prose):
    prose.quotes("a complex matrix of index #", ybnb.index(A))
    assert by_the_index(A, 3, Z, V) == ybnb.index_solution(A, Z, V)
    assert by_the_index(A, 4, Z, V).is_zero_matrix
    assert [residual == 0 for _, residual, _ in rows] == [False, False, True, True]


@after("c07-30")
def the_symbols_cancel(A, X):
    assert X == -A * ybnb.spectral_sum(A, [0])


@after("c07-37")
def part_one_lies_in_4_1_and_counts_the_longest_blocks(rows):
    for orders, n, dimension_62, dimension_41 in rows:
        A = practice_matrix([(2, 1), *((0, k) for k in orders)], seed=0).A
        family, _ = ybnb.trivial_families(A)
        assert ybnb.index_solution(A, sp.ones(n), sp.eye(n)) in family
        assert dimension_41 == family.dimension
        assert dimension_62 == n * orders.count(max(orders))


@after("three-pieces")
def the_figure_shows_the_three_pieces_of_chapter_0(V, first, second, through_A):
    _, b, c, d = V
    assert first == -sp.Matrix([[0, 0], [c, d]])
    assert second == -sp.Matrix([[0, b], [0, d]])
    assert through_A == sp.diag(1, d)


@after("three-pieces")
def only_part_two_leaves_the_projector_families(A, Z, V, first, second):
    assert first == ybnb.index_solution(A, Z, V)
    assert second == ybnb.index_solution(A, Z, V, mirror=True)
    assert any(first in family for family in ybnb.families(A))
    assert not any(second in family for family in ybnb.families(A))
