"""Chapter 12: an atlas of all solutions."""

import sympy as sp

import ybnb

from . import after


@after("a9494dae")
def the_basis_finds_the_missing_equation(closure, w, x, y, z):
    assert closure == [w - x * z, y - z]


@after("c12-05")
def each_piece_has_a_point_that_lies_on_no_other(seven_pieces, prose):
    prose.quotes("# components, where the paper has", len(seven_pieces))
    for piece in seven_pieces:
        point = piece.sample(0)
        assert sum(point in other for other in seven_pieces) == 1


@after("c12-07")
def the_basis_does_not_change_the_dimensions(dimensions, seven_pieces):
    assert dimensions == [piece.dimension for piece in seven_pieces]


@after("c12-09")
def the_count_is_as_predicted(by_trial, predicted):
    assert len(by_trial) == predicted


@after("c12-12")
def the_rule_holds_entry_by_entry(left, right):
    assert (left - right).expand().is_zero_matrix


@after("c12-12")
def the_determinant_of_a_sum(C, Y):
    formula = C.det() + Y.det() + C.trace() * Y.trace() - (C * Y).trace()
    assert sp.expand((C + Y).det() - formula) == 0


@after("c12-16")
def the_product_vanishes_only_at_the_special_ratio(product, lam, mu):
    special = lam**2 - lam * mu + mu**2
    assert sp.cancel(product / special) == sp.cancel(-lam * mu / (lam - mu) ** 2)


@after("c12-18")
def the_figure_has_four_dots_and_a_conic_of_trace_three(points, conic, prose):
    traces = prose.numbers("with traces #, #, # and #")
    assert sorted(points) == [(trace, 0, 0) for trace in traces]
    trace, y12, y21 = conic
    assert (trace, y12 * y21) == (prose.number("shaded plane of trace #"), -6)


@after("c12-25")
def the_last_row_but_one_is_as_the_text_reads_it(rows, prose):
    assert rows[-2][1:] == [[4, 2, 2, 2, 2, 2, 1], [1], [2, 2], [2, 2], [4], [2]]
    _, every, both, by_4, by_7, touched, _ = rows[-2]
    prose.quotes("fill # of its # components", len(both + by_4), len(every))
    prose.quotes("(7.5) fills # more", len(by_7))
    prose.quotes("only a part of the component of dimension #", touched)


@after("c12-27")
def the_cone_consists_of_solutions(x31, x32, x23):
    A, X = sp.diag(1, 2, 0), sp.Matrix([[0, 0, x31], [0, 0, x23], [x31, x32, 0]])
    assert sp.simplify(A * X * A - X * A * X).is_zero_matrix


@after("c12-30")
def all_eight_families_fill_their_components(rows, prose):
    prose.quotes("each of the # families", len(rows))
    assert all(dimension == tangent for _, dimension, tangent in rows)


@after("c12-32")
def the_family_that_falls_short_is_4_1(A, family, X):
    assert abs(A @ X).max() < 1e-12 * abs(X).max()
    assert family.dimension < ybnb.tangent_dimension(A, X)


@after("c12-34")
def only_the_last_tangent_dimension_is_too_large(rows):
    assert [tangent - dimension for _, dimension, tangent in rows] == [0, 0, 0, 0, 2]
