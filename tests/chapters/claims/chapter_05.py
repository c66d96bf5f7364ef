"""Chapter 5: sign shifts."""

from itertools import pairwise

import sympy as sp

import ybnb
from ybnb import formulas
from ybnb.course.gallery import WORKED, jordan

from . import after


@after("c05-04")
def the_sign_by_hand_is_the_sign(A, S):
    M = A - sp.eye(3)
    assert S == formulas.sign(M) == ybnb.sign(M)


@after("c05-09")
def newtons_method_takes_three_to_one(prose):
    iterates = [prose.number("repeat: # becomes")]
    for _ in range(4):
        iterates.append((iterates[-1] + 1 / iterates[-1]) / 2)
    prose.quotes("# becomes #, #, #, #", iterates)


@after("c05-09")
def small_errors_are_roughly_squared(rows):
    errors = [error for _, error in rows]
    assert errors[-1] < 1e-27
    for error, following in pairwise(errors[1:]):
        assert error**2 / 100 < following < error**2


@after("c05-14")
def the_package_has_the_same_shift_rule(A, shifts, prose):
    assert shifts == formulas.shifts(A) == ybnb.sign_shifts(A)
    prose.quotes(r"the single shift \alpha = #", formulas.shifts(WORKED))


@after("c05-18")
def the_package_has_the_same_six_projectors(A, shifts, prose):
    for alpha in shifts:
        right, left = ybnb.shift_projectors(A, alpha)
        assert right == formulas.case_3_projector(A, alpha)
        assert right + left == sp.eye(5)
    prose.quotes("projectors, here #, out of", len(ybnb.sign_projectors(A)))


@after("c05-23")
def the_double_eigenvalue_splits_past_the_midpoint(A, nearby, rows, prose):
    root = sp.Rational(str(prose.number(r"we get \pm #")))
    prose.quotes(r"With \varepsilon = # we get", root**2)
    assert set(nearby.eigenvals()) == {-root, root, sp.Rational("0.01")}
    midpoint, line = prose.number("past the midpoint #"), prose.number("line at #")
    assert formulas.shifts(A) == [-sp.Rational(str(midpoint))]
    assert rows == [(midpoint, 1, 2), (line, 1, 1)]


@after("c05-27")
def the_corner_gives_a_block_the_eigenvalue_in_the_table(rows):
    for k, predicted, computed in rows:
        block, x = jordan((0, k)), sp.Rational(1, 10 ** (16 // k))
        block[k - 1, 0] = sp.Rational(1, 10**16)
        v = sp.Matrix([x**j for j in range(k)])
        assert block * v == x * v
        assert abs(predicted / x - 1) < 1e-12
        assert abs(computed / x - 1) < 1e-5


@after("c05-30")
def only_the_turned_matrix_has_shifts(A, turned, shifts, prose):
    assert ybnb.sign_shifts(A) == []
    assert shifts == ybnb.sign_shifts(turned)
    prose.quotes("# cuts give four", len(shifts))


@after("c05-34")
def the_package_turns_the_plane_and_finds_four_complex_projectors(A, P, prose):
    found = ybnb.sign_projectors(A)
    prose.quotes("cuts give # projectors", len(found))
    assert found[0] == P.expand()
    for projector in found:
        assert projector.has(sp.I)
        assert ybnb.residual(A, A * projector) == 0


@after("c05-34")
def turning_does_not_help_a_nilpotent_matrix():
    assert formulas.shifts(-sp.I * jordan((0, 3))) == []


@after("c05-37")
def the_package_moves_the_eigenvalue_alike(A, moved, G0, G2):
    assert moved == ybnb.move_eigenvalue(A, 0, -3)
    assert ybnb.sign(moved) == G2 - G0
    assert formulas.case_5_projector(A, 0, -3) == G2


@after("c05-39")
def the_package_moves_every_copy(A, moved):
    assert moved == ybnb.move_eigenvalue(A, 0, 5)
