"""The components of the solution set, against reference dimensions and against counting."""

import pytest
import sympy as sp
from truth import known, solves

import ybnb
from ybnb.course import atlas
from ybnb.course.gallery import jordan
from ybnb.equation.components import jordan_components

# The dimensions over ℂ as computed independently with Singular's minAssGTZ.
REFERENCE = [
    ([(0, 2)], [2, 2]),
    ([(1, 1), (0, 1)], [2, 2, 1]),
    ([(1, 1), (2, 1)], [1, 0, 0, 0, 0]),
    ([(1, 2)], [1, 0, 0]),
    ([(0, 3)], [4]),
    ([(0, 2), (0, 1)], [6, 6]),
    ([(1, 1), (0, 2)], [4, 3, 3, 2, 2]),
    ([(1, 1), (0, 1), (0, 1)], [6, 6, 4]),
    ([(1, 1), (1, 1), (0, 1)], [4, 4, 4, 1]),
    ([(1, 2), (0, 1)], [4, 2, 1]),
    ([(1, 1), (2, 1), (0, 1)], [4, 2, 2, 2, 2, 2, 1]),
    ([(1, 1), (-1, 1), (0, 1)], [4, 2, 2, 2, 2, 2, 1]),
]


def check(A, dimensions):
    pieces = ybnb.components(A)
    assert [piece.dimension for piece in pieces] == dimensions
    for piece in pieces:
        X = piece.sample(0)
        assert solves(A, X) and [other for other in pieces if X in other] == [piece]
        assert ybnb.tangent_dimension(A, X) == piece.dimension


@pytest.mark.parametrize(("blocks", "dimensions"), REFERENCE)
def test_reference_dimensions_in_another_basis(blocks, dimensions):
    check(known(blocks, seed=1).A * sp.Rational(-3, 7), dimensions)


@pytest.mark.parametrize(
    ("A", "dimensions"),
    [
        ([[1, 1], [1, 0]], [1, 0, 0, 0, 0]),
        ([[0, -1], [1, 0]], [1, 0, 0, 0, 0]),
        ([[1, -1], [1, 2]], [1, 1, 0, 0, 0]),  # λ² − λμ + μ² = 0
        ([[5, 0], [0, 5]], [2, 0, 0]),
        ([[0, 0], [0, 0]], [4]),
        ([[2]], [0, 0]),
    ],
)
def test_other_small_matrices(A, dimensions):
    check(sp.Matrix(A), dimensions)


@pytest.mark.parametrize(
    "blocks", [blocks for blocks, _ in REFERENCE if (2, 1) not in blocks and (-1, 1) not in blocks]
)
def test_the_equations_cut_out_all_solutions_modulo_3(blocks):
    J = jordan(*blocks)
    parts = [atlas.points_modulo(piece, 3) for piece in ybnb.components(J)]
    truth = atlas.solutions_modulo(J, 3)
    assert set().union(*parts) == truth
    for k in range(len(parts)):  # so the count would notice any missing component
        assert set().union(*parts[:k], *parts[k + 1 :]) != truth


def test_the_special_ratio_modulo_7():
    # 3 is a root of x² − x + 1 modulo 7: two crossing lines and three points, not a hyperbola.
    assert len(atlas.solutions_modulo(sp.diag(1, 3), 7)) == (2 * 7 - 1) + 3
    assert len(atlas.solutions_modulo(sp.diag(1, 2), 7)) == (7 - 1) + 4
    assert [c.dimension for c in jordan_components(sp.diag(1, atlas.OMEGA, 0))] == [4] + [2] * 6


@pytest.mark.parametrize(
    ("A", "cause"),
    [
        (sp.zeros(4), "shape"),
        (sp.eye(3), "nonsingular"),
        (sp.diag(sp.Matrix([[0, 2], [1, 0]]), 0), "irrational"),
        (sp.diag(sp.I, 0), "not rational"),
        ([[0.5, 0], [0, 0]], "floats"),
    ],
)
def test_outside_the_range(A, cause):
    with pytest.raises((ValueError, TypeError), match=f"{cause}.*singular rational 3×3"):
        ybnb.components(A)


def test_fill_touch_and_miss():
    J = sp.diag(1, 2, 0)
    known_families = atlas.constructions(J)
    verdicts = [atlas.reach(piece, known_families["projector"]) for piece in ybnb.components(J)]
    assert sorted(verdicts) == ["fill"] * 3 + ["miss"] + ["touch"] * 3
    # The projectors of rank 1 of a 2×2 identity form a surface, which one of them stands for.
    assert atlas.swept_dimension(ybnb.projector_family(sp.eye(2), sp.diag(1, 0))) == 2
