"""Claims of chapter 17, Counting components."""

import numpy as np
import sympy as sp

import ybnb

from . import after


@after("three-borders")
def the_borders_of_example_1_are_those_of_chapter_16(borders):
    assert borders(1, 1) == [(0, 1, 2), (1, 0, 2)]
    assert borders(2, 1) == [(1, 1, 4)]


@after("projector-tangents")
def the_tangent_dimensions_are_the_counted_ones(A, rows):
    tangents = [ybnb.tangent_dimension(A, piece.sample(0)) for piece in ybnb.components(A)]
    assert sorted(tangents) == sorted(row[-1] for row in rows)


@after("7a8ec9bf")
def the_example_falls_into_1_and_a_braid_block(v, w, Y, Z, prose):
    assert (w * v)[0] == 1
    prose.quotes("or v_3w_3 = #", v[2] * w[2])
    prose.quotes("for v = (#, #, #) and w = (#, #, #)", v, w)
    assert Z.inv() * Y * Z == sp.diag(1, sp.Matrix([[4, -2], [3, -1]]))


@after("same-by-cases")
def blocks_and_cases_give_the_same_eight_components(C, rows, jordan_components, prose):
    by_cases = [piece.dimension for piece in jordan_components(C)]
    assert [dimension for _, dimension in rows] == by_cases == [3, 3, 2, 2, 0, 0, 0, 0]
    prose.quotes("there are # choices of blocks", len(rows))


@after("c17-13")
def the_smaller_blocks_are_solutions_too(block, lam, mu):
    assert ybnb.residual(*block(lam)) == ybnb.residual(*block(lam, mu)) == 0


@after("c17-21")
def the_formula_gives_what_we_found_by_hand(listing):
    assert sorted(row[0] for row in listing([2, 1], 0)) == [0, 0, 0, 0, 2, 2, 3, 3]


@after("petersen-components")
def the_count_fits_the_petersen_graph(A, X, found, dimensions, prose):
    first, often, second, less = prose.numbers("the eigenvalue # # times, # # times, and 0 once")
    assert A.eigenvals() == {first: often, second: less, 0: 1}
    assert [piece.dimension for piece in found] == dimensions
    assert dimensions[:3] == [36, 36, 35]
    prose.quotes("one of the # largest", dimensions.count(dimensions[0]))
    assert ybnb.tangent_dimension(A, X) == 36


@after("c17-25")
def the_count_grows_until_the_nullity_reaches_the_rank(counts, ranks, nullities):
    for grid in counts.values():
        for r, row in zip(ranks, grid, strict=True):
            for m in nullities[:-1]:
                assert row[m] < row[m + 1] if m < r else row[m] == row[r]


@after("c17-25")
def at_rank_12_a_second_eigenvalue_gives_over_ten_times_as_many(counts, ranks, prose):
    one, two = counts.values()
    rank, factor = prose.numbers("At rank #, a second eigenvalue multiplies it by more than #")
    assert ranks[-1] == rank
    assert (np.array(two[-1]) > factor * np.array(one[-1])).all()


@after("c17-28")
def the_package_agrees_on_what_the_paper_fills(reach):
    found = ybnb.components(sp.diag(1, 1, 2, 2, 0, 0))
    _, filled, _ = reach(2, 2)
    assert sorted(filled) == sorted(piece.dimension for piece in found if piece.filled_by_paper)


@after("c17-28")
def families_of_dimension_2_fill_a_component_of_dimension_4(prose):
    A = sp.diag(3, 3, 0)
    family = ybnb.projector_family(A, sp.diag(1, 0, 0))
    (piece,) = (piece for piece in ybnb.components(A) if family.sample(0) in piece)
    prose.quotes(
        "dimension #, and together they fill dimension #", family.dimension, piece.dimension
    )
    assert piece.filled_by_paper


@after("order-24")
def the_largest_component_is_left_unfilled(rows):
    assert all(largest_filled < largest for *_, largest, largest_filled in rows)


@after("c17-29")
def the_share_falls_and_faster_with_more_eigenvalues(curves):
    one, two, three = (shares for _, shares in curves.values())
    assert all(shares == sorted(shares, reverse=True) for shares in (one, two, three))
    assert one[-1] > two[-1] > three[-1]


@after("c17-29")
def for_a_large_projector_the_shares_are_near_4_and_8_over_n(reach, prose):
    n = 400
    every, filled, mirrored = map(len, reach(1, n // 2))
    quoted = prose.numbers("close to #/n, or #/n with")
    assert np.allclose([n * filled / every, n * mirrored / every], quoted, rtol=0.02)


@after("c17-16")
def the_words_fall_short_only_in_a_special_relation(rows, prose):
    two, three = prose.number("the words span at most #"), prose.number("then span at most #")
    assert [span for _, span in rows] == [1, two, three, 17]


@after("beyond-the-count")
def the_special_relation_splits_the_surface_and_absorbs_a_curve(rows, prose):
    (_, usual), (_, special) = rows[:2]
    assert (usual.count(2), usual.count(1)) == (1, prose.number("One of the # curves"))
    assert (special.count(2), special.count(1)) == (2, 5)
    on_the_curve = sp.Matrix([[-16, 0, 7], [0, 10, 0], [12, 0, 1]]) / 5
    found = ybnb.components(sp.diag(1, 2, -4))
    assert [piece.dimension for piece in found if on_the_curve in piece] == [2, 2]


@after("beyond-the-count")
def the_case_distinctions_finish_for_a_matrix_of_order_4():
    shear = sp.Matrix.jordan_block(2, 1)
    found = ybnb.components(sp.diag(shear, 1, 1))
    assert [piece.dimension for piece in found] == [7, 5, 5, 4, 4, 4, 4, 0, 0]  # as Singular finds
