"""Claims of chapter 19, Almost every matrix."""

from collections import Counter
from itertools import combinations, product

import numpy as np
import sympy as sp

import ybnb

from . import after


def order(numbers):
    return numbers[0] + numbers[1]


def link(one, other):
    return order(one) * order(other) - int(np.dot(one, other))


def is_root(a, b, x, y, z):
    """Katz's reduction, on the multiplicities of S, of T, and of C with distinct eigenvalues."""
    legs = [[a, b], [x, y, z], [1] * (a + b)]
    while min(map(min, legs)) >= 0:
        n = sum(legs[0])
        excess = sum(map(max, legs)) - n
        if n == 1 or excess <= 0:
            return True
        for leg in legs:
            leg[leg.index(max(leg))] -= excess
    return False


def passes_by_lowering(of_S, of_T):
    """The chapter's rule for telling a root."""
    (b, a), (z, y, x) = sorted(of_S), sorted(of_T)
    if a + b == 1 or x < b:
        return True
    return x == b and passes_by_lowering((a - 1, b), (x - 1, y, z))


def unlinked_sets(lists, room):
    """Every choice of pairwise unlinked lists, repeats allowed, of total order at most `room`."""
    yield []
    for k, first in enumerate(lists):
        if order(first) <= room:
            partners = [other for other in lists[k:] if link(first, other) == 0]
            for rest in unlinked_sets(partners, room - order(first)):
                yield [first, *rest]


@after("fc4c1160")
def the_jacobian_confirms_the_largest_dimensions(rows, prose):
    quoted = prose.numbers("accounts for #, #, #, #. But then come # and #")
    assert [row[2:] for row in rows] == [(d, d) for d in quoted]


@after("02396ac6")
def the_pair_gives_a_solution_that_does_not_commute(S, T, C, Y):
    assert S**2 == T**3 == sp.eye(2)
    assert C * Y * C == S and C * Y != Y * C


@after("74d72f01")
def the_two_blocks_have_the_predicted_delta(C, Y):
    deltas = [block.eigenvalue for block in ybnb.decompose(C, Y).blocks]
    assert deltas == [(2 * 3 * 5) ** 2, -((7 * 11) ** 3)]


@after("table-of-types")
def the_types_are_those_that_the_prose_counts(types, prose):
    assert types(4) == {3: 2} and types(6) == {7: 1, 5: 8}
    largest = max(types(12))
    prose.quotes("leave # parameters free", largest)
    prose.quotes("the # parameters that we promised", largest)
    prose.quotes("one of the # largest", types(12)[largest])


@after("c1bbd6cc")
def the_largest_dimension_is_within_1_of_a_sixth_of_n_squared(orders, largest, prose):
    assert max(abs(largest - orders**2 / 6)) == prose.number("stays within # of n^2/6")
    assert (
        (largest == orders - 1) == (orders <= prose.number("Up to order #, it all comes"))
    ).all()


@after("type-of-order-3")
def the_block_of_order_3_has_the_stated_type(C, of_S, of_T, t):
    assert sp.expand(of_S - (t + C.det()) ** 2 * (t - C.det())) == 0
    assert sp.expand(of_T - (t**3 - C.det() ** 2)) == 0


@after("b08044bc")
def up_to_order_20_the_roots_are_the_admissible_lists(admissible):
    for n in range(1, 21):
        triples = product(range(n + 1), repeat=3)
        lists = [(a, n - a, x, y, n - x - y) for a, x, y in triples if x + y <= n]
        assert [numbers for numbers in lists if is_root(*numbers)] == admissible(n)
        for numbers in lists:
            assert passes_by_lowering(numbers[:2], numbers[2:]) == is_root(*numbers)


@after("b08044bc")
def the_53_components_have_the_counted_dimensions(A, found, by_dimension, prose):
    rows = [
        "# types | #",
        "2 states = # | #",
        "# pairings | #",
        "4 states = # | #",
        "| # states | #",
    ]
    counted = Counter()
    for ways, dimension in map(prose.numbers, rows):
        counted[dimension] += ways
    assert by_dimension == counted
    prose.quotes("That makes #. The package agrees", len(found))
    for piece in found:
        assert ybnb.tangent_dimension(A, piece.sample(0)) == piece.dimension


@after("18d372de")
def newton_often_converges_and_always_to_one_component(homes):
    assert 20 <= len(homes) <= 80
    assert set(homes) == {1}


@after("joined-by-a-corner")
def the_corner_is_free_just_when_the_link_is_1(C, Y, lam, mu, u, prose):
    corner = (C * Y * C - Y * C * Y)[0, 1]
    omega = (1 + sp.sqrt(3) * sp.I) / 2
    rows = {1: "| no | no | 1 - 0 - 0 = #", 2: "| yes | no | 1 - 1 - 0 = #"}
    rows |= {3: "| no | yes | 1 - 0 - 1 = #", 4: rows[2], 5: rows[1]}
    for k, row in rows.items():
        other = (1 - k % 2, k % 2, *np.roll([1, 0, 0], k))
        is_free = corner.subs({lam: 1, mu: omega**k, u: 1}).expand() == 0
        assert link((1, 0, 1, 0, 0), other) == prose.number(row) == int(is_free)


@after("8b83a445")
def up_to_order_12_unlinked_lists_never_add_up_to_an_admissible_one(admissible, prose):
    prose.quotes("**checked exactly** up to order #", most := 12)
    lists = [numbers for n in range(1, most + 1) for numbers in admissible(n)]
    sums = {tuple(np.sum(parts, axis=0)) for parts in unlinked_sets(lists, most) if len(parts) > 1}
    assert sums and sums.isdisjoint(lists)


@after("8b83a445")
def a_harmless_coincidence_leaves_the_generic_list():
    found = ybnb.components(sp.diag(3, -3, 5, 7))
    assert Counter(piece.dimension for piece in found) == {3: 2, 2: 11, 1: 24, 0: 16}


@after("8b83a445")
def one_corner_joins_2_to_the_braid_block_on_1_and_minus_4(prose):
    C = sp.diag(2, 1, -4)
    Y = sp.diag(2, sp.Matrix([[-16, 7], [12, 1]]) / 5)
    assert (C * Y) ** 3 == prose.number(r"share \delta = #") * sp.eye(3)
    corner = sp.symbols("y:2")
    Y[0, 1], Y[0, 2] = corner
    conditions = (C * Y * C - Y * C * Y).reshape(9, 1).jacobian(corner)
    prose.quotes("with link #", len(conditions.nullspace()))


@after("8b83a445")
def the_sketch_of_open_question_2_gives_singulars_count(prose):
    """For 1, 2, −4, 3 the only link is between (2) and (1, −4), which replace (1, 2, −4)."""
    values, linked = {1, 2, -4, 3}, [{2}, {1, -4}]
    subsets = [set(chosen) for n in (1, 2, 3, 4) for chosen in combinations(values, n)]
    simple = [block for block in subsets if block != {1, 2, -4}] + [values]  # two types of order 4
    counts = Counter()
    for number in range(5):
        for blocks in combinations(simple, number):
            if sum(map(len, blocks)) == len(set().union(*blocks)):
                links = all(block in blocks for block in linked)
                counts[sum(len(block) - 1 for block in blocks) + links] += 2**links
    assert counts == dict(enumerate(prose.numbers("Singular's #, #, # and # components")))


@after("d3b1ae74")
def the_recipe_gives_a_solution_up_to_rounding(A, X):
    assert 0 < ybnb.residual(A, X) < 1e-14


@after("every-list")
def every_admissible_list_occurs(misses):
    assert len(misses) == 188
    assert 1e-16 < np.median(misses) < 1e-10
    assert max(misses) < 1e-5


@after("545e7d80")
def the_paper_fills_one_more_component_than_the_rank(rows):
    assert all(filled == r + 1 for r, _, filled, *_ in rows)


@after("a96c1831")
def the_figure_is_as_its_caption_says(found, every, filled, prose):
    prose.quotes("The # components for a typical", len(every))
    prose.quotes("fill #, all of dimension # or #", len(filled), sorted(set(filled)))
    assert every.count(max(every)) == 1
    assert found[0].description.startswith("no braid part")
