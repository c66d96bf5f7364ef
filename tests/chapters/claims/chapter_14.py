"""Chapter 14: braids."""

from itertools import pairwise

import numpy as np
import sympy as sp

import ybnb

from . import after


@after("two-shears")
def the_shears_see_the_twist_and_the_swaps_do_not(A):
    assert A**2 != sp.eye(2)
    swap = sp.Matrix([[0, 1], [1, 0]])
    first, second = sp.diag(swap, 1), sp.diag(1, swap)
    assert first * second * first == second * first * second == sp.eye(3)[::-1, :]
    assert first**2 == sp.eye(3)


@after("two-shears")
def the_first_shear_has_a_parabola_of_solutions(A, X):
    a = sp.Symbol("a")
    parabola = sp.Matrix([[a, (a - 1) ** 2], [-1, 2 - a]])
    assert ybnb.residual(A, parabola) == 0
    assert parabola.subs(a, 1) == X


@after("c14-07")
def the_burau_matrices_share_their_eigenvalues_and_do_not_commute(A, X, t):
    assert A.eigenvals() == X.eigenvals() == {1: 2, -t: 1}
    assert A * X != X * A


@after("c14-17")
def the_upper_matrix_is_one_jordan_block_and_does_not_commute_with_the_lower(U, L, prose):
    assert (U - sp.eye(4)).rank() == 3
    assert list(U[:, 3]) == [1, *prose.numbers("x^3 + #x^2y + #xy^2 + y^3"), 1]
    assert (U * L)[0, 0] != (L * U)[0, 0]


@after("c14-21")
def each_solution_is_of_the_kind_asked_for(rows, prose):
    _, ranks, failures, residuals = zip(*rows, strict=True)
    n = prose.number("has the full rank #")
    assert 0 < ranks[0] < n and ranks[1:] == (2, n)
    assert 0 < failures[0] < 1e-13 and min(failures[1:]) > 1e-3
    assert all(0 < residual < 1e-14 for residual in residuals)


@after("c14-26")
def newton_doubles_the_digits_and_ends_at_another_solution(rows, prose):
    _, residuals, distances = zip(*rows, strict=True)
    prose.quotes("The residual goes from about # to #", residuals[:2])
    third = prose.number("and #, and then to the level of rounding")  # rounding shows already
    assert third / 1.5 < residuals[2] < third * 1.7
    assert residuals[3] < 2e-16
    assert 6.1e-4 < distances[0] < 6.3e-4
    for distance in distances[1:]:
        prose.quotes("the distance stays near #", distance)


@after("three-starts")
def newton_is_slow_only_where_the_planes_meet(history, prose):
    isolated, conic, crossing = history.values()
    assert max(len(isolated), len(conic)) <= 8 and len(crossing) > 15
    assert all(min(residuals) < 1e-15 for residuals in history.values())
    factors = [before / following for before, following in pairwise(crossing)]
    assert abs(np.median(factors) - prose.number("falls by a factor of #")) < 0.1
