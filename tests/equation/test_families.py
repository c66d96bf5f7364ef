"""`Family`, and the families of sections 3 to 5."""

import itertools

import numpy as np
import pytest
import scipy.linalg
import sympy as sp
from hypothesis import given, settings

import ybnb
from tests.helpers.known_forms import array, close, known, plain_residual, product, singular, solves
from ybnb.course.gallery import EXAMPLE_1, EXAMPLE_2, floats, graded, hard_matrices, jordan

both = pytest.mark.parametrize("kind", [sp.Matrix, array], ids=["exact", "floating"])


@settings(max_examples=15)
@given(singular())
def test_families_against_the_jordan_form(case):
    A, n, values = case.A, case.A.rows, list(case.multiplicities)
    subsets = [c for k in range(len(values) + 1) for c in itertools.combinations(values, k)]
    expected = {sp.ImmutableMatrix(product(A, A, case.projector(*c))) for c in subsets}
    exact, rounded = list(ybnb.families(A)), list(ybnb.families(array(A)))
    assert len(exact) == len(expected) and exact == rounded
    for family, twin in zip(exact, rounded, strict=True):
        X = family.sample(0)
        B = sp.ImmutableMatrix(product(A, X))
        assert solves(A, X) and B in expected and X in family and X in twin
        assert family.dimension == (n - case.J.rank()) * (
            n - product(case.inverse, B, case.S).rank()
        )
        M, general = A.to_DM().unify(family.general_member().to_DM())
        assert family.commutes == twin.commutes == (M * general - general * M).is_zero_matrix
        assert plain_residual(A, twin.sample(0)) < 1e-13 and twin.sample(0) in family
        P = case.projector(*family.eigenvalues)
        for kind in (sp.Matrix, array):
            assert family == ybnb.projector_family(kind(A), kind(P))
            assert family == ybnb.split_family(kind(A), kind(B))


@both
def test_the_examples_of_the_paper(kind):
    first, second = (list(ybnb.families(kind(A))) for A in (EXAMPLE_1, EXAMPLE_2))
    assert [f.dimension for f in first] == [3, 2, 2, 1] and [f.dimension for f in second] == [6, 4]
    assert [f.commutes for f in first] == [False, False, False, True]
    assert len(set(first)) == 4 and first[1] != first[2] and first[0] != "a family"
    assert (
        first[1].sample(0) not in first[2]
        and first[1].sample(0) + kind(sp.eye(3)) / 10**6 not in first[1]
    )


def test_equality_needs_the_same_directions_and_the_same_matrix():
    A = sp.diag(1, 0)
    assert next(ybnb.families(A)) != next(ybnb.mirror_families(A))
    assert next(ybnb.families(A)) != next(ybnb.families(2 * A))


@both
def test_a_family_whose_directions_commute_without_being_null(kind):
    family = ybnb.commuting_families(kind(jordan((0, 2))))[1]
    assert family.commutes and not ybnb.trivial_families(kind(jordan((0, 2))))[1].commutes


def test_families_are_lazy():
    assert [f.dimension for f in itertools.islice(ybnb.families(np.diag(np.arange(100.0))), 3)] == [
        100,
        99,
        99,
    ]


def test_irrational_families():
    A = sp.Matrix.companion(sp.Poly(sp.Symbol("x") ** 5 - sp.Symbol("x") ** 2 - sp.Symbol("x")))
    found = list(ybnb.families(A))
    assert len(found) == 16
    for family in (found[1], found[6], found[-1]):
        X = family.sample(0)
        assert ybnb.residual(A, X) == 0 and X in family and plain_residual(A, floats(X)) < 1e-14
    assert found[6] == ybnb.projector_family(A, ybnb.spectral_sum(A, found[6].eigenvalues))
    assert found[6].sample(0) not in found[7]


@pytest.mark.filterwarnings("ignore::ybnb.AccuracyWarning")
@pytest.mark.parametrize("group", hard_matrices().values(), ids=hard_matrices())
def test_samples_on_hard_matrices(group):
    for A in group.values():
        for family in itertools.islice(ybnb.families(A), 60):
            X, scale = family.sample(0), np.abs(A).max()
            assert plain_residual(A, X) < 1e-13
            assert min(np.linalg.norm(M / scale) for M in (X, X - A)) > 0.1 * np.linalg.norm(
                A / scale
            )


def test_samples_avoid_zero_and_A_on_a_line_through_both():
    family = ybnb.commuting_families([[0, 1], [0, 0]])[1]
    assert all(min(abs(x := family.sample(seed)[0, 1]), abs(x - 1)) > 0.2 for seed in range(50))


@both
def test_corrected_formula(kind):
    A, B, Y = sp.Matrix([[0, 0], [1, 1]]), sp.Matrix([[0, 0], [1, 0]]), sp.Matrix([[1, 2], [5, 3]])
    expected = ybnb.formulas.solution(A, B, Y)
    assert solves(A, expected) and close(ybnb.split_solution(*map(kind, (A, B, Y))), expected)
    X = ybnb.paper.printed_formula(A, B, 0 * Y)
    assert close(array(A) @ X @ array(A) - X @ array(A) @ X, np.array([[0.5, 0], [-0.5, 0]]))


def test_splitting_stays_accurate_for_an_ill_conditioned_matrix():
    A = graded(8, 6, 5)
    with pytest.warns(ybnb.AccuracyWarning, match="trust about 5 digits"):
        X = ybnb.split_family(A, A @ A).sample(0)
    assert plain_residual(A, X) < 1e-14


@both
@pytest.mark.parametrize(
    ("A", "B", "condition"),
    [
        (sp.diag(1, 0), sp.diag(2, 0), "ABA = B²$"),
        (sp.diag(1, 0), sp.Matrix([[0, 0], [1, 0]]), r"satisfy AA⁺B = B \([^,]*$"),
        (jordan((0, 3)), jordan((0, 2), (0, 1)), "satisfy BAB⁺B = BA"),
    ],
)
def test_split_family_names_the_broken_condition(kind, A, B, condition):
    with pytest.raises(ValueError, match=condition):
        ybnb.split_family(kind(A), kind(B))


@both
def test_projector_family_names_the_broken_hypothesis(kind):
    with pytest.raises(ValueError, match="not idempotent"):
        ybnb.projector_family(kind(EXAMPLE_1), kind(2 * sp.eye(3)))
    with pytest.raises(ValueError, match="idempotent but does not commute"):
        ybnb.projector_family(kind(EXAMPLE_1), kind(sp.diag(1, 0, 0)))


def test_a_rough_projector_is_reported():
    with pytest.warns(ybnb.AccuracyWarning, match="residual"):
        ybnb.projector_family(np.diag([1.0, 0]), np.diag([1 + 3e-12, 0]))


@both
def test_cases_1_to_5(kind):
    case = known([(0, 2), (-2, 1), (1 + sp.I, 2), (3, 1)])
    A, I, P = kind(case.A), kind(sp.eye(6)), case.projector
    assert [f.dimension for f in ybnb.trivial_families(A)] == [6, 2]
    assert [f.dimension for f in ybnb.commuting_families(A)] == [1, 1]
    assert close(ybnb.drazin_projector(A, A - 3 * I), P(0, -2, 1 + sp.I))
    assert np.allclose(np.array(ybnb.sign_shifts(A), dtype=float), [1, -0.5, -2])
    assert close(ybnb.shift_projectors(A, -2)[0], P(3)) and len(ybnb.sign_projectors(A)) == 6
    assert close(ybnb.spectral_sum(A, [0, 3]), P(0, 3))
    assert close(ybnb.move_eigenvalue(A, 0, 7), case.A + 7 * P(0))
    assert close(ybnb.moved_sign_projectors(A, 0, -1)[1], P(0, -2))
    with pytest.raises(ValueError, match="not an eigenvalue"):
        ybnb.spectral_sum(A, [5])
    with pytest.raises(ValueError, match="M does not commute"):
        ybnb.drazin_projector(A, A.T)
    with pytest.raises(ValueError, match="imaginary axis"):
        ybnb.moved_sign_projectors(A, 3, 1)


@both
def test_case_3_turns_an_imaginary_spectrum(kind):
    case = known([(0, 1), (2 * sp.I, 2), (-sp.I, 1)])
    assert ybnb.sign_shifts(kind(case.A)) == []
    assert close(ybnb.sign_projectors(kind(case.A))[2], case.projector(2 * sp.I))


def test_displays():
    family = list(ybnb.families(sp.diag(1, 0)))[1]
    assert "w_{1}" in family._repr_latex_() and "[[1, 0], [0, w1]]" in repr(family)
    assert "L^*" in next(ybnb.families(scipy.linalg.circulant([1, -1] + [0] * 8)))._repr_latex_()
    taken = next(ybnb.families(sp.Matrix([[sp.Symbol("w1"), 1], [0, 0]])))
    assert len(taken.general_member().free_symbols) == 3
    with pytest.raises(ValueError, match="shape"):
        family.member([[1, 2]])


def test_a_huge_free_part_does_not_hide_a_wrong_fixed_part():
    family = ybnb.projector_family(np.diag([1.0, 2, 0]), np.diag([1.0, 0, 0]))
    assert [[1, 0, 0], [0, 0, 0], [0, 1e12, 0]] in family
    assert [[5, 0, 0], [0, 0, 0], [0, 1e12, 0]] not in family
