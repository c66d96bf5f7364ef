"""Claims of chapter 16, Every solution splits."""

import re

import numpy as np
import sympy as sp

import ybnb
from ybnb.course.gallery import jordan

from . import after

OMEGA = (1 + sp.sqrt(3) * sp.I) / 2
TIMES = {"": 1, "twice": 2, "four times": 4}
RANK_TWO_CORES = {
    "diag(1, 1)": sp.diag(1, 1),
    "diag(1, ω)": sp.diag(1, OMEGA),
    "diag(1, μ)": sp.diag(1, -3),
    "J₂(1)": jordan((1, 2)),
    "1 ⊕ J₂(0)": jordan((1, 1), (0, 2)),
    "J₂(0) ⊕ J₂(0)": jordan((0, 2), (0, 2)),
    "J₃(0)": jordan((0, 3)),
}


def rank_two_table(n, prose):
    """The dimensions that the chapter's table gives, for each core."""
    t, table = (n - 1) ** 2, {}
    always = [t - k for k in (0, *prose.numbers("of dimensions t, t - # and t - #"))]
    lines = prose.text.partition("| Dimensions of the other components |\n")[2].splitlines()
    for name, line in zip(RANK_TWO_CORES, lines[1:], strict=False):
        table[name] = list(always)
        for factor, constant, times in re.findall(r"t - (\d?)n \+ (\d) ?(twice|four times)?", line):
            table[name] += [t - int(factor or 1) * n + int(constant)] * TIMES[times]
    return table


def padded(core, n):
    return sp.diag(core, sp.zeros(n - core.rows))


def dimensions_of(A):
    return [piece.dimension for piece in ybnb.components(A)]


@after("c16-03")
def the_cube_has_the_stated_range_and_null_space(A, X, prose):
    cube, v = (A * X) ** 3, sp.Matrix(prose.numbers("spanned by v = (#, #, #)"))
    assert A * X != X * A
    assert cube == 32 * v * sp.Matrix([[1, prose.number("the plane x + #y + z = 0"), 1]])
    assert A * v == X * v == prose.number("Av = Xv = #v") * v


@after("c16-05")
def both_matrices_fall_into_two_blocks(new_A, new_X):
    for M in (new_A, new_X):
        assert M == sp.diag(M[0, 0], M[1:, 1:]) and M[0, 0] != 0
    assert ((new_A * new_X)[1:, 1:] ** 2).is_zero_matrix


@after("decompose")
def the_package_follows_the_recipe(A, X, P):
    parts = ybnb.decompose(A, X)
    assert (parts.projector, parts.braid, parts.nilpotent) == (P, X * P, X - X * P)


@after("c16-25")
def the_paper_fills_three_of_the_seven_components(rows, prose):
    assert [row[0] for row in rows] == [4, 2, 2, 2, 2, 2, 1]
    prose.quotes("become the # of Example 1", len(rows))
    prose.quotes("The # on the right with a solid frame", sum(row[-1] for row in rows))


@after("c16-27")
def just_the_components_of_dimension_3_have_sides_that_are_not_zero(WORKED, rows, prose):
    assert WORKED.jordan_form(calc_transform=False) == jordan((0, 2), (2, 1))
    count, dimension = prose.numbers("The # components of dimension # are those")
    assert [d for d, _, nilpotent in rows if "AXA ≠ 0" in nilpotent] == [dimension] * count


@after("rank-one")
def the_components_of_rank_one_are_those_found_by_hand(v, rows):
    n = v.rows
    for w, trace, dimensions in rows:
        A, zero = v * w, sp.zeros(n)
        assert ybnb.index(A) == (1 if trace else 2)
        assert dimensions == [n * n - n] * 2 + [(n - 1) ** 2] * bool(trace)
        first, second, *third = (piece.sample(0) for piece in ybnb.components(A))
        assert zero == A * first == second * A or zero == first * A == A * second
        assert all(A * X == X * A == A**2 for X in third)


@after("padded-diagonal")
def the_count_settles_when_m_reaches_the_rank(rows, prose):
    assert [count for _, count, _ in rows] == [5, 7, 9, 9, 9]
    X = ybnb.components(sp.diag(1, 2, 0, 0))[0].sample(0)
    assert X[:2, 2:].rank() == X[2:, :2].rank() == prose.number("has both ranks #")
    prose.quotes("and goes from # to #", rows[2][2][0], rows[3][2][0])


@after("order-100")
def the_table_for_rank_two_holds(A, prose):
    assert dimensions_of(A) == rank_two_table(100, prose)["1 ⊕ J₂(0)"]
    prose.quotes("where t = #", max(dimensions_of(A)))
    for n in (4, 5, 6):
        for name, dimensions in rank_two_table(n, prose).items():
            assert dimensions_of(padded(RANK_TWO_CORES[name], n)) == sorted(dimensions)[::-1]


@after("order-100")
def three_components_have_both_sides_zero():
    for core in RANK_TWO_CORES.values():
        A = padded(core, 6)
        sides = [(c.dimension, (A * c.sample(0) * A).expand()) for c in ybnb.components(A)]
        assert [dimension for dimension, side in sides if side.is_zero_matrix] == [25, 24, 24]


@after("order-100")
def the_rule_for_one_more_zero_gives_the_next_row_of_the_table(prose):
    m = 2
    for name, core in RANK_TWO_CORES.items():
        p, grown = core.rows, []
        for piece in ybnb.components(padded(core, p + m)):
            X = piece.sample(0)
            ranks = (core * X[:p, p:]).rank() + (X[p:, :p] * core).rank()
            grown.append(piece.dimension + 2 * m + 1 + ranks + 2 * (p - core.rank()))
        assert sorted(grown) == sorted(rank_two_table(p + m + 1, prose)[name])


@after("c16-29")
def solve_returns_the_two_extremes(A):
    for commuting, braid_order in ((True, 6), (False, 0)):
        parts = ybnb.decompose(A, ybnb.solve(A, commuting=commuting, rng=0))
        assert round(np.trace(parts.projector)) == braid_order


@after("order-100")
def the_last_zero_serves_only_the_solutions_with_a_zero_side():
    for core in RANK_TWO_CORES.values():
        p, A = core.rows, padded(core, core.rows + 2)
        samples = [piece.sample(0) for piece in ybnb.components(A)]
        full_U = [X for X in samples if (core * X[:p, p:]).rank() == 2]
        full_V = [X for X in samples if (X[p:, :p] * core).rank() == 2]
        assert [(X * A).expand().is_zero_matrix for X in full_U] == [True]
        assert [(A * X).expand().is_zero_matrix for X in full_V] == [True]
