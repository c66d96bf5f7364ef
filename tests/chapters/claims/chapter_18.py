import numpy as np
import sympy as sp

import ybnb
from ybnb.course.gallery import WORKED, jordan

from . import after


@after("c18-07")
def the_inverse_by_hand_is_that_of_the_package(Ap, prose):
    assert Ap == ybnb.pinv(WORKED)
    b = sp.Matrix(prose.numbers("Ax = b for b = (#, #, #)"))
    prose.quotes("the shortest, x = (#, #, #)", Ap * b)


@after("c18-14")
def the_singular_values_are_as_stated(A, rows, prose):
    trace, product = prose.numbers("x(x^2 - #x + #)")
    assert (A.H * A).charpoly().all_coeffs() == [1, -trace, product, 0]
    assert [sigma for _, sigma, _ in rows] == [sp.sqrt(3) + 1, sp.sqrt(3) - 1, 0]
    assert all(sp.expand(sigma**2) == mu for mu, sigma, _ in rows)


@after("c18-16")
def the_ellipse_has_the_singular_values_as_half_axes(inputs, outputs, prose):
    drawn = np.array(outputs.T * WORKED * inputs, dtype=float)
    half_axes = np.linalg.svd(drawn, compute_uv=False)
    assert np.allclose(half_axes, [3**0.5 + 1, 3**0.5 - 1])
    prose.quotes(r"\sigma_1 \approx # and \sigma_2 \approx #", half_axes)


@after("c18-19")
def the_construction_agrees_with_the_libraries(A, Ap, sigma):
    assert np.allclose(Ap, ybnb.pinv(A))
    assert np.allclose(sigma, np.linalg.svd(A, compute_uv=False)[:2])


@after("c18-22")
def sympy_finds_the_same_blocks(A, J):
    assert A.jordan_form()[1] in (J, jordan((0, 2), (2, 1)))


@after("c18-24")
def the_rank_stops_falling_at_the_index(ranks, prose):
    assert ranks == [3, 2, 1, 1, 1]
    prose.quotes("The drops are #, #, #", -np.diff(ranks[:4]))
    prose.quotes("and here it is #", ybnb.index(WORKED))


@after("c18-27")
def the_index_is_the_number_of_factors_needed(rows):
    found = [(index, once.is_zero_matrix, twice.is_zero_matrix) for _, index, once, twice in rows]
    assert found == [(2, False, True), (1, True, True)]


@after("c18-30")
def only_the_drazin_inverse_commutes(A, AD, prose):
    Ap = ybnb.pinv(A)
    assert AD == ybnb.drazin(A) == A**2 / prose.number("so A^D = A^2/#")
    assert A * Ap != Ap * A
    prose.quotes("A^+ has rank #", Ap.rank())
    prose.quotes("A^D has rank #", AD.rank())


@after("c18-39")
def an_exponent_below_the_index_fails(A, rows):
    assert [X == ybnb.drazin(A) for _, X, _ in rows] == [False, True, True]


@after("c18-41")
def the_package_agrees_on_the_complex_matrix(A, from_formula):
    assert from_formula == ybnb.drazin(A)


@after("c18-43")
def the_schur_form_is_triangular_with_the_zeros_last(A, U):
    T = U.H * A * U
    assert T.is_upper and list(T.diagonal()) == [2, 0, 0]
