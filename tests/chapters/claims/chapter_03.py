import sympy as sp

import ybnb
from ybnb import formulas

from . import after


@after("c03-12")
def the_package_finds_the_family_built_by_hand(A, P, X, prose):
    family = ybnb.projector_family(A, P)
    assert X in family and family.dimension == 2
    assert family == ybnb.split_family(A, A**2 * P)
    once, twice = prose.numbers("So AP = #P and B = #P")
    assert A * P == once * P and A**2 * P == twice * P
    assert (X * A * X).expand() == 8 * P


@after("c03-17")
def each_eigenvalue_switched_on_costs_a_column(members):
    assert [len(X.free_symbols) for X in members.values()] == [8, 6, 4]
    assert [title.split()[-1] for title in members] == ["8", "6", "4"]


@after("c03-24")
def only_the_second_row_gives_commuting_members(A, rows):
    (_, goes, _), (_, stays, _) = rows
    _, commuting = ybnb.commuting_families(A)
    assert stays in commuting and goes not in commuting and commuting.dimension == 1


@after("c03-26")
def the_two_pairs_have_different_solutions(A):
    X = sp.diag(1, 0)
    assert A * X == A**2 and X * A**2 == A**3 and X * A != A**2
    assert X == formulas.case_1_square(A, X) and X not in ybnb.commuting_families(A)[1]


@after("c03-33")
def each_projector_switches_off_one_eigenvalue(A, rows):
    for M, (_, P, _) in zip((A, A - 2 * sp.eye(3)), rows, strict=True):
        assert P == ybnb.drazin_projector(A, M) == formulas.case_2_projector(M)
    assert [row[2] for row in rows] == [sp.diag(1, 0, 0), sp.diag(0, 1, 1)]


@after("c03-35")
def the_four_choices_give_solutions_and_two_share_a_family(A, choices, rows, prose):
    families = [ybnb.projector_family(A, ybnb.drazin_projector(A, M)) for M in choices.values()]
    assert all(ybnb.residual(A, family.sample(0)) == 0 for family in families)
    assert [row[1] for row in rows] == [4, 4, 3, 6]
    prose.quotes("together, # dimensions in all", A.rows - rows[2][1])
    assert families[0] == families[3]
