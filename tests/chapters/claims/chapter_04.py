import pytest
import sympy as sp

import ybnb
from ybnb import formulas
from ybnb.course.gallery import WORKED, jordan

from . import after


def projectors_of(A):
    return [G.matrix for G in ybnb.spectral_projectors(A)]


@after("c04-03")
def the_drawn_projectors_are_spectral_and_one_lengthens_the_vector(G0, G2, v):
    assert [G0, G2] == projectors_of(sp.Matrix([[0, 2], [0, 2]]))
    assert (G2 * sp.Matrix(v)).norm() > sp.Matrix(v).norm()


@after("1ee3c94f")
def close_lines_magnify_only_the_vector_across_them(rows):
    for t, between, across in rows:
        A = sp.Matrix([[1, 1 / t], [t, 1]])
        assert ybnb.spectral_sum(A, [2]) == A / 2
        assert between == pytest.approx(float(sp.sqrt(1 + t**2) / 2), rel=1e-14)
        assert across == pytest.approx(between / float(t), rel=1e-14)


@after("c04-06")
def the_switches_by_hand_are_those_of_the_package(S, G0, G2, prose):
    assert S.inv() * WORKED * S == jordan((2, 1), (0, 2))
    assert [G0, G2] == projectors_of(WORKED)
    assert G2 == WORKED**2 / prose.number("so G_2 = A^2/#")


@after("c04-09")
def the_formula_finds_both_switches(by_formula, G0, G2, prose):
    assert [by_formula(WORKED, 0), by_formula(WORKED, 2)] == [G0, G2]
    assert formulas.spectral_projector(WORKED, 0) == G0
    assert ybnb.drazin(WORKED) == WORKED**2 / prose.number("and A^D = A^2/#")


@after("c04-11")
def the_formula_switches_on_the_segment_of_its_eigenvalue(by_formula, A, S, J):
    for lam in (0, sp.I, 3):
        switch = sp.diag(*[int(entry == lam) for entry in J.diagonal()])
        assert by_formula(A, lam) == S * switch * S.inv() == ybnb.spectral_sum(A, [lam])


@after("c04-13")
def the_moore_penrose_projector_fails_in_two_ways(rows, prose):
    pairs = [(Q, G) for *_, Q, G in rows]
    same_null_space = [Q.rank() == G.rank() == Q.col_join(G).rank() for Q, G in pairs]
    prose.quotes("the ranks are # and #", [M.rank() for M in pairs[0]])
    assert [(Q.rank(), G.rank()) for Q, G in pairs[1:]] == [(1, 1), (2, 2)]
    assert same_null_space == [False, True, True]
    assert [Q == G for Q, G in pairs] == [False, False, True]


@after("c04-24")
def the_switches_multiply_to_zero_and_add_up_to_the_identity(G0, G2):
    assert G0 * G2 == G2 * G0 == sp.zeros(3) and G0 + G2 == sp.eye(3)


@after("c04-28")
def the_worked_matrix_has_four_sums(A, G0, G2):
    sums = [formulas.case_4_projector(A, Gamma) for Gamma in (set(), {0, 2})]
    assert sums == [sp.zeros(3), sp.eye(3)] and [G0, G2] == projectors_of(A)
    assert (A * G0).is_nilpotent()


@after("c04-30")
def a_block_that_is_off_frees_its_entries_of_the_last_row(members):
    free = [[k for k, x in enumerate(X[3, :]) if x.free_symbols] for X in members.values()]
    assert free == [[0, 1, 2, 3], [2, 3], [0, 1, 3], [3]]


@after("c04-38")
def the_projector_of_the_real_root_gives_a_solution(A, G, theta, prose):
    degree, constant = prose.numbers("polynomial x(x^# - x - #)")
    x = sp.Symbol("x")
    assert A.charpoly(x).as_expr() == sp.expand(x * (x**degree - x - constant))
    assert theta.is_real and theta != 0
    assert ybnb.residual(A, A * G) == 0
