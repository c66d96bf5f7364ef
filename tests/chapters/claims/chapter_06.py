"""Chapter 6: from projectors to families."""

from itertools import combinations

import sympy as sp

import ybnb
from ybnb import formulas
from ybnb.course.gallery import EXAMPLE_1, EXAMPLE_1_AMENDED, jordan

from . import after

PAPERS_PAIRS = [(1, 6), (2, 5), (3, 8), (4, 7)]


def five_cases(A, extra_shifts):
    """The projectors of each case, by the package. The chapter uses the plain formulas."""
    Id, values = sp.eye(3), list(A.eigenvals())
    drazin = [ybnb.drazin_projector(A, A - z * Id) for z in values]
    subsets = [subset for size in (1, 2, 3) for subset in combinations(values, size)]
    return {
        "Case 1": [0 * Id, Id],
        "Case 2": drazin + [Id - P for P in drazin],
        "Case 3, shift rule": ybnb.sign_projectors(A),
        "Case 3, more shifts": [P for a in extra_shifts for P in ybnb.shift_projectors(A, a)],
        "Case 4": [ybnb.spectral_sum(A, subset) for subset in subsets],
        "Case 5": [P for a in (1, -1) for P in ybnb.moved_sign_projectors(A, 0, a)],
    }


@after("c06-08")
def the_projectors_belong_to_a_matrix_one_entry_away(P2, P3, P4, prose):
    assert P3.rank() == P4.rank() == 1 and P3 + P4 == P2
    assert P4 + 2 * P3 == EXAMPLE_1_AMENDED
    ((i, j),) = (EXAMPLE_1 - EXAMPLE_1_AMENDED).todok()
    prose.quotes("in row # and column #", i + 1, j + 1)
    prose.quotes("entry (#, #) set to #", i + 1, j + 1, EXAMPLE_1_AMENDED[i, j])


@after("c06-11")
def three_entries_stay_free(P, prose):
    prose.quotes("# of them remain free", len(P.free_symbols))


@after("c06-15")
def brute_force_finds_just_the_eight_sums(commuting_projectors, P_amended, P_printed, prose):
    for A, numbered in ((EXAMPLE_1_AMENDED, P_amended), (EXAMPLE_1, P_printed)):
        found = commuting_projectors(A)
        prose.quotes("Example 1 has # commuting projectors", len(found))
        assert all(P in found for P in numbered.values())


@after("c06-17")
def the_criterion_picks_the_papers_pairs_and_the_equal_families(P_amended, P_printed):
    for A, P in ((EXAMPLE_1_AMENDED, P_amended), (EXAMPLE_1, P_printed)):
        family = {k: ybnb.projector_family(A, P[k]) for k in P}
        for j, k in combinations(P, 2):
            paired = (j, k) in PAPERS_PAIRS
            assert (A**2 * (P[j] - P[k])).is_zero_matrix == paired
            assert (family[j] == family[k]) == paired
        assert all(P[k] - P[j] == ybnb.spectral_sum(A, [0]) for j, k in PAPERS_PAIRS)


@after("c06-21")
def the_families_of_the_printed_matrix_are_solutions_of_the_same_dimension(rows):
    for _, dimension, _, X in rows:
        assert ybnb.residual(EXAMPLE_1, X) == 0
        assert len(X.free_symbols) == dimension


@after("c06-23")
def the_member_is_a_solution_of_3_3_that_does_not_commute(A, X, P_amended):
    assert X == formulas.solution(A, A**2 * P_amended[3], Y=X)
    assert A * X * A == X * A * X
    assert A * X != X * A


@after("c06-29")
def the_package_gives_this_table_for_both_matrices(rows, papers_shifts, P_amended, P_printed):
    for A, P in ((EXAMPLE_1_AMENDED, P_amended), (EXAMPLE_1, P_printed)):
        expected = []
        for case, found in five_cases(A, papers_shifts).items():
            products = [A**2 * Q for Q in found]
            projectors = [k for k in P if P[k] in found]
            families = [k for k in (1, 2, 3, 4) if A**2 * P[k] in products]
            expected.append((case, projectors, families))
        assert rows == expected


@after("c06-29")
def the_rule_gives_only_two_of_the_papers_shifts(papers_shifts, prose):
    lowest, low, high, highest = papers_shifts
    for A in (EXAMPLE_1_AMENDED, EXAMPLE_1):
        assert ybnb.sign_shifts(A) == [high, low]
        prose.quotes("the rule gives only # and #", high, low)
        assert ybnb.shift_projectors(A, lowest)[0] == sp.zeros(3)
        assert ybnb.shift_projectors(A, highest)[0] == sp.eye(3)


@after("c06-34")
def only_the_first_row_and_column_are_tied(J, Q, prose):
    assert J == sp.diag(*prose.numbers(r"one for J = \operatorname{diag}(#, #, #)"))
    assert Q[0, 1:].is_zero_matrix and Q[1:, 0].is_zero_matrix
    assert len(Q.free_symbols) == 5


@after("c06-36")
def it_is_a_projector_for_every_t(P, mu):
    for value in (0, 1):
        assert (P * P - P).subs(mu, value).expand().is_zero_matrix


@after("c06-38")
def every_case_finds_both_families_of_example_2(A):
    for found in five_cases(A, [1, -1]).values():
        assert {sp.ImmutableMatrix(A**2 * P) for P in found} == {0 * A, A**2}
    assert list(ybnb.families(A)) == list(ybnb.trivial_families(A))


@after("c06-40")
def only_the_square_erases_the_nilpotent_part(A, G0, dimensions):
    assert A**2 * G0 == sp.zeros(3) != A * G0
    assert dimensions == [3, 2]


@after("c06-42")
def the_count_doubles_at_index_three(rows):
    assert rows == [(1, 4), (2, 4), (3, 8), (4, 8)]


@after("c06-44")
def a_repeated_eigenvalue_gives_an_unlisted_family(A, P, t):
    assert ybnb.projector_family(A, P.subs(t, 5)) not in list(ybnb.families(A))


@after("9b9612bb")
def t_survives_only_with_two_long_blocks(pictures, t):
    P_long, B_long, P_short, B_short = pictures.values()
    long, short = jordan((0, 3), (0, 3)), jordan((0, 3), (0, 2))
    assert list(B_long).count(t) == 1
    assert ybnb.projector_family(long, P_long.subs(t, 5)) not in list(ybnb.families(long))
    assert P_short.has(t) and B_short == short**2


@after("9b9612bb")
def with_one_long_block_every_commuting_matrix_gives_a_multiple_of_the_square():
    A, P = jordan((0, 3), (0, 2)), sp.Matrix(5, 5, sp.symbols("p:25"))
    P = P.subs(sp.solve(list(A * P - P * A), list(P)))
    assert (A**2).todok() == {(0, 2): 1}
    assert A**2 * P == P[0, 0] * A**2


@after("9b9612bb")
def two_surviving_blocks_give_a_new_B_for_every_t(t):
    for eigenvalue, longer, shorter in [(0, 4, 3), (0, 5, 3), (2, 2, 1), (2, 3, 3)]:
        A = jordan((eigenvalue, longer), (eigenvalue, shorter))
        P = sp.diag(sp.eye(longer), sp.zeros(shorter))
        P[:longer, longer:] = t * sp.eye(longer, shorter)
        assert P * P == P and A * P == P * A
        assert not (A**2 * P).diff(t).is_zero_matrix
