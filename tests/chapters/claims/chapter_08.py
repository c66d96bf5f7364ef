"""Chapter 8: similarity solutions."""

import sympy as sp

import ybnb
from ybnb.course.gallery import jordan

from . import after


@after("c08-01")
def the_opening_solution_comes_along(prose):
    S = sp.Matrix([[1, 1], [0, 1]])
    A, X = S * sp.diag(1, 0) * S.inv(), S * sp.diag(1, 5) * S.inv()
    prose.quotes(r"SBS^{-1} = \begin{bmatrix} # & # \\ # & # \end{bmatrix}", A)
    prose.quotes(r"SYS^{-1} = \begin{bmatrix} # & # \\ # & # \end{bmatrix}", X)
    assert A * X * A == X * A * X == A


@after("c08-15")
def the_basis_is_a_jordan_basis(A, S, J0):
    assert S.inv() * A * S == sp.diag(2, J0)


@after("c08-15")
def the_package_builds_the_same_solutions(A, S, rows):
    for Y4, X, block_commutes, whole_commutes in rows:
        assert X == ybnb.block_solution(A, S, sp.diag(2), Y4)
        assert block_commutes == whole_commutes


@after("small-schur-form")
def the_eigenvectors_are_not_perpendicular(A, prose):
    entries = prose.numbers("Its eigenvectors (#, #) and (#, #)")
    kept, dropped = sp.Matrix(entries[:2]), sp.Matrix(entries[2:])
    assert A * kept == kept and A * dropped == 0 * dropped
    assert kept.dot(dropped) != 0


@after("small-schur-form")
def the_small_matrix_has_the_form_2_3(A, U, T, prose):
    prose.quotes("In our example B_1 = # and B_2 = #", T[0, :])
    assert T[1, :].is_zero_matrix
    assert U * T * U.H == A


@after("c08-30")
def the_basis_is_perpendicular_and_gives_the_form_2_3(U, T):
    assert (U.T * U).is_diagonal()
    assert T.is_upper and T[2, :].is_zero_matrix and T.rank() == 2


@after("c08-32")
def the_system_is_one_equation(left, right, prose):
    prose.quotes("#z_1 - #z_2 - #z_3 = #", left[0], -left[1], -left[2], right[0])
    assert left[1, :].is_zero_matrix and right[1] == 0


@after("schur-blocks")
def sympy_finds_the_same_plane(Z2, Z4, z):
    assert Z2.col_join(Z4).subs({Z2[1]: z[1], Z4[0]: z[2]}) == z


@after("c08-36")
def the_package_finds_the_same_plane(family, X, form, B1):
    assert X in family and family.dimension == 2
    assert form.B1 != B1


@after("c08-40")
def only_q_zero_commutes(A, X, q):
    assert sp.solve(list(A * X - X * A), dict=True) == [{q: 0}]


@after("c08-38")
def the_blocks_are_those_of_a_jordan_block(B1, B2):
    assert B1.row_join(B2) == jordan((0, 3))[:2, :]
