"""The components of cA are c times those of A, which settles every kind of 2×2 matrix."""

import pickle

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import ybnb
from tests.equation.components.test_components import REFERENCE, diagonal
from tests.helpers.known_forms import array, known

a, b = sp.symbols("a b")
OMEGA = (1 + sp.sqrt(-3)) / 2
#: The values at which a claim about symbols is checked, with SymPy's own arithmetic.
POINT = {a: sp.Rational(3, 7), b: sp.Rational(-5, 11)}

#: Chapter 12 finds these dimensions by hand.
KINDS = {
    "zero": (sp.zeros(2), [4]),
    "scalar": (sp.eye(2), [2, 0, 0]),
    "nilpotent": (sp.Matrix([[0, 1], [0, 0]]), [2, 2]),
    "singular": (sp.diag(1, 0), [2, 2, 1]),
    "Jordan block": (sp.Matrix([[1, 1], [0, 1]]), [1, 0, 0]),
    "distinct": (sp.diag(1, -2), [1, 0, 0, 0, 0]),
    "degenerate": (sp.diag(1, OMEGA), [1, 1, 0, 0, 0]),
}
FACTORS = [a, a * b / (a + 1), sp.pi, sp.E, sp.cbrt(2), sp.cos(a), sp.sqrt(a), a + sp.I]


def rotation(angle):
    return sp.rot_axis3(-angle)[:2, :2]


def nearly_solves(A, X):
    A, X = (M.xreplace(POINT).n(50) for M in (A, X))
    return (A * X * A - X * A * X).n(50).norm() <= 1e-40 * (1 + A.norm() + X.norm()) ** 3


def check(A, dimensions):
    pieces = pickle.loads(pickle.dumps(ybnb.components(A)))
    assert [piece.dimension for piece in pieces] == dimensions
    for piece in pieces:
        X = piece.sample(0)
        assert nearly_solves(A, X) and [other for other in pieces if X in other] == [piece]
        if not A.free_symbols:
            assert [other for other in pieces if array(X) * (1 + 2e-16) in other] == [piece]
    return pieces


@pytest.mark.parametrize(
    ("A", "dimensions"),
    [
        (sp.Matrix([[a, 1], [0, a]]), [1, 0, 0]),
        (sp.Matrix([[sp.pi, 1], [0, sp.pi]]), [1, 0, 0]),
        (sp.Matrix([[a - b, 1], [-(b**2), a + b]]), [1, 0, 0]),
        (sp.Matrix([[sp.cos(a) ** 2 + sp.sin(a) ** 2, 1], [0, 1]]), [1, 0, 0]),
        (sp.Matrix([[sp.root(2, 4), 1], [0, sp.root(2, 4)]]), [1, 0, 0]),
        (rotation(sp.pi / 6), [1, 1, 0, 0, 0]),
        (a * rotation(5 * sp.pi / 6), [1, 1, 0, 0, 0]),
        (sp.sqrt(a) * sp.Matrix([[1, -1], [1, 2]]), [1, 1, 0, 0, 0]),
        (sp.diag(1, sp.exp(sp.I * sp.pi / 3)), [1, 1, 0, 0, 0]),
        (sp.Matrix([[sp.pi, -sp.pi], [sp.pi, 2 * sp.pi]]), [1, 1, 0, 0, 0]),
    ],
)
def test_jordan_blocks_and_degenerate_conics(A, dimensions):
    pieces = check(A, dimensions)
    for piece in pieces:
        assert piece._repr_latex_() and piece.parametrisation in piece
        for other in pieces:
            values = dict(zip(piece.variables, other.sample(1), strict=True))
            misfit = sp.Matrix(piece.equations).xreplace(values).xreplace(POINT).n(50).norm()
            assert (misfit < 1e-30) == (other is piece)


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=4)
@given(st.sampled_from(FACTORS), st.integers(0, 99))
def test_every_kind_of_order_2_in_any_basis(kind, factor, seed):
    J, dimensions = KINDS[kind]
    check(factor * known(diagonal(1, 2), seed).back(J), dimensions)


@pytest.mark.parametrize("factor", [a, sp.pi * sp.sqrt(2)], ids=["symbol", "number"])
@pytest.mark.parametrize(
    "blocks",
    [[(1, 3)], [(1, 2), (2, 1)], diagonal(1, 2, -4), [(1, 1), (0, 2)], [(1, 2), (0, 1)]],
    ids=str,
)
def test_multiples_at_order_3(blocks, factor):
    (dimensions,) = (found for form, found in REFERENCE if form == blocks)
    check(factor * known(blocks, shears=1).A, dimensions)


@pytest.mark.parametrize(
    "blocks", [[(1, 2), (-2, 1)], [(1, 1), (0, 2), *diagonal(0, 0)]], ids=["trace 0", "padded"]
)
def test_the_components_of_a_multiple_are_the_multiples_of_the_components(blocks):
    A = known(blocks, shears=1).A
    multiples = ybnb.components(a * A)
    homes = []
    for piece in ybnb.components(A):
        (home,) = (other for other in multiples if a * piece.sample(0) in other)
        assert (repr(home), home.filled_by_paper) == (repr(piece), piece.filled_by_paper)
        homes.append(home)
    assert len(set(homes)) == len(multiples)


def test_a_factor_with_one_square_root_is_divided_out_if_it_stands_in_the_way():
    A = known([(1, 3), (1, 1)], shears=1).A
    check((1 + sp.I) * A, [piece.dimension for piece in ybnb.components(A)])


def test_eigenvalues_with_no_exact_form_are_refused_and_floats_will_do():
    A = sp.Matrix([[sp.pi, 1], [sp.sqrt(2), 0]])
    with pytest.raises(ValueError, match="no exact form .* pass NumPy arrays"):
        ybnb.components(A)
    assert [piece.dimension for piece in ybnb.components(array(A))] == [1, 0, 0, 0, 0]
