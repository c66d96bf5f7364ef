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
def newtons_method_takes_three_to_one():
    x, iterates = 3, []
    for digits in (2, 2, 3, 5):
        x = (x + 1 / x) / 2
        iterates.append(round(x, digits))
    assert iterates == [1.67, 1.13, 1.008, 1.00003]


@after("c05-09")
def small_errors_are_roughly_squared(rows):
    errors = [error for _, error in rows]
    assert errors[-1] < 1e-27
    for error, following in pairwise(errors[1:]):
        assert error**2 / 100 < following < error**2


@after("c05-14")
def the_package_has_the_same_shift_rule(A, shifts):
    assert shifts == formulas.shifts(A) == ybnb.sign_shifts(A)
    assert formulas.shifts(WORKED) == [-1]


@after("c05-18")
def the_package_has_the_same_six_projectors(A, shifts):
    for alpha in shifts:
        right, left = ybnb.shift_projectors(A, alpha)
        assert right == formulas.case_3_projector(A, alpha)
        assert right + left == sp.eye(5)
    assert len(ybnb.sign_projectors(A)) == 6


@after("c05-23")
def the_double_eigenvalue_splits_past_the_midpoint(A, nearby, rows):
    root = sp.Rational("0.006")
    assert set(nearby.eigenvals()) == {-root, root, sp.Rational("0.01")}
    assert formulas.shifts(A) == [sp.Rational("-0.005")]
    assert rows == [(0.005, 1, 2), (0.008, 1, 1)]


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
def only_the_turned_matrix_has_shifts(A, turned, shifts):
    assert ybnb.sign_shifts(A) == []
    assert shifts == ybnb.sign_shifts(turned) and len(shifts) == 2


@after("c05-34")
def the_package_turns_the_plane_and_finds_four_complex_projectors(A, P):
    found = ybnb.sign_projectors(A)
    assert len(found) == 4 and found[0] == P.expand()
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
