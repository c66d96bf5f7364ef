"""Components, against reference dimensions, counting modulo p, and tangent dimensions."""

import itertools
import pickle
from collections import Counter

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import ybnb
from tests.helpers.known_forms import array, block, known
from ybnb.course import atlas
from ybnb.course.gallery import jordan
from ybnb.equation.components import jordan_components


def diagonal(*values):
    return [(z, 1) for z in values]


def companion(*coefficients):
    return sp.Matrix.companion(sp.Poly([1, *coefficients], sp.Symbol("x")))


# The dimensions as computed independently with Singular's minAssGTZ.
REFERENCE = [
    ([(0, 2)], [2, 2]),
    (diagonal(1, 0), [2, 2, 1]),
    (diagonal(1, 2), [1, 0, 0, 0, 0]),
    ([(1, 2)], [1, 0, 0]),
    ([(0, 3)], [4]),
    ([(0, 2), (0, 1)], [6, 6]),
    ([(1, 1), (0, 2)], [4, 3, 3, 2, 2]),
    (diagonal(1, 0, 0), [6, 6, 4]),
    (diagonal(1, 1, 0), [4, 4, 4, 1]),
    ([(1, 2), (0, 1)], [4, 2, 1]),
    (diagonal(1, 2, 0), [4, 2, 2, 2, 2, 2, 1]),
    (diagonal(1, -1, 0), [4, 2, 2, 2, 2, 2, 1]),
    (diagonal(1, 2, 3), [2] + [1] * 6 + [0] * 8),
    (diagonal(1, 2, -4), [2] * 2 + [1] * 5 + [0] * 8),
    (diagonal(1, 1, 2), [3, 3, 2, 2, 0, 0, 0, 0]),
    ([(1, 3)], [2, 0, 0]),
    ([(1, 2), (1, 1)], [3, 3, 2, 2, 0, 0]),
    ([(1, 2), (2, 1)], [2, 1, 1, 0, 0, 0, 0]),
    ([(1, 2), (-1, 1)], [2, 2, 1, 1, 0, 0, 0, 0]),
    (diagonal(1, 2, 0, 0), [9, 8, 8, 6, 6, 6, 6, 5, 4]),
    (diagonal(1, 2, 3, 0), [6] + [4] * 3 + [3] * 7 + [2] * 9 + [1]),
    ([(0, 4)], [6, 5]),
    ([(0, 3), (0, 1)], [9, 8, 8]),
    ([(0, 2), (0, 2)], [9, 8, 8]),
    ([(0, 2), (0, 1), (0, 1)], [12, 12]),
    ([(0, 3), (1, 1)], [6, 5, 5, 5, 4]),
    ([(0, 2), (1, 1), (2, 1)], [6] + [5] * 4 + [4] * 2 + [3] * 6 + [2] * 2),
    ([(0, 2), (1, 1), (1, 1)], [6, 6, 6, 6, 5, 5, 2, 2]),
    ([(0, 2), (1, 1), (0, 1)], [9, 8, 8, 7, 7, 6, 6]),
    ([(0, 2), (1, 2)], [6, 5, 5, 3, 3, 2, 2]),
    ([(1, 3), (0, 1)], [6, 3, 1]),
]
# Where the equations vanish to second order on a whole component, its tangent spaces are too large.
# The excess comes from Singular too: the rank of the Jacobian modulo each component's ideal.
EXCESS = {
    ((0, 4),): [0, 2],
    ((0, 3), (1, 1)): [0, 0, 0, 0, 1],
    ((0, 2), (1, 2)): [0, 0, 0, 0, 0, 1, 1],
}


def check(A, dimensions=None, step=1, excess=None):
    """Each sample solves the equation, lies on one component, and has the right tangent space."""
    pieces = ybnb.components(A)
    assert dimensions in (None, [piece.dimension for piece in pieces])
    found = []
    for piece in pieces[::step]:
        X = piece.sample(0)
        assert ybnb.residual(A, X) == 0 and [other for other in pieces if X in other] == [piece]
        pair = (array(A), array(X)) if A.has(sp.I) or X.has(sp.CRootOf) else (A, X)
        found.append(ybnb.tangent_dimension(*pair, tol=1e-13) - piece.dimension)
    assert sorted(found) == (excess or [0] * len(found))
    return pieces


@pytest.mark.parametrize(("blocks", "dimensions"), REFERENCE)
def test_reference_dimensions_in_another_basis(blocks, dimensions):
    check(known(blocks, seed=1).A * sp.Rational(-3, 7), dimensions, 1, EXCESS.get(tuple(blocks)))


@pytest.mark.parametrize(
    ("A", "dimensions"),
    [
        ([[1, 1], [1, 0]], [1, 0, 0, 0, 0]),
        ([[0, -1], [1, 0]], [1, 0, 0, 0, 0]),
        ([[1, -1], [1, 2]], [1, 1, 0, 0, 0]),  # λ² − λμ + μ² = 0
        ([[5, 0], [0, 5]], [2, 0, 0]),
        ([[0, 0], [0, 0]], [4]),
        ([[2]], [0, 0]),
        (sp.diag(sp.I, 0), [2, 2, 1]),
        (sp.diag(sp.exp(2 * sp.pi * sp.I / 5), 1), [1, 0, 0, 0, 0]),
        (companion(0, -1, -1), [2] + [1] * 6 + [0] * 8),  # an irreducible cubic
        (sp.diag(companion(-1, -1), 1), [2] * 2 + [1] * 5 + [0] * 8),  # 1² + λμ = 0
        (sp.diag(companion(-3, 3), 1), [2] + [1] * 8 + [0] * 6),
        (companion(-2, 2, -1), [2] * 4 + [1] * 6 + [0] * 5),  # three special relations at once
        (sp.diag(companion(0, -2), block(0, 2)), [6] + [5] * 4 + [4] * 2 + [3] * 6 + [2] * 2),
    ],
)
def test_other_small_matrices(A, dimensions):
    check(sp.Matrix(A), dimensions, step=2)


def test_the_laplacian_of_the_petersen_graph():
    pairs = list(map(set, itertools.combinations(range(5), 2)))
    pieces = check(
        3 * sp.eye(10) - sp.Matrix([[int(not p & q) for p in pairs] for q in pairs]), step=26
    )
    assert (len(pieces), pieces[0].dimension) == (79, 36)


@settings(max_examples=12)
@given(
    st.sampled_from([(1,), (1, -1), (2, 3), (1, 2, 3), (1, -1, 2)]),
    st.lists(st.integers(1, 2), min_size=3, max_size=3),
    st.integers(0, 2),
)
def test_diagonalisable_matrices(values, multiplicities, nullity):
    spectrum = [z for z, a in zip(values, multiplicities, strict=False) for _ in range(a)]
    check(known(diagonal(*spectrum, *[0] * nullity), shears=1).A, step=7)


@pytest.mark.parametrize(
    "core", [jordan((1, 3)), jordan((1, 2), (-1, 1)), sp.diag(1, 2, -4), companion(-3, 3)]
)
def test_low_rank_with_a_large_null_space(core):
    S = known(diagonal(*range(core.rows + 3)), shears=1)
    check(S.back(sp.diag(core, 0, 0, 0)), step=5)


@pytest.mark.parametrize(
    "J", [sp.diag(1, 2, 3), sp.diag(1, 1, 2), sp.diag(1, 2, 0, 0), jordan((1, 2), (0, 1), (0, 1))]
)
def test_the_theorem_and_the_case_distinctions_agree(J):
    ours, theirs = ybnb.components(J), jordan_components(J)
    assert len(ours) == len(theirs)
    for piece in theirs:
        X = piece.sample(0)
        (twin,) = (other for other in ours if X in other)
        assert (twin.dimension, twin.filled_by_paper) == (piece.dimension, piece.filled_by_paper)
        assert twin.description.split("; ")[1] == piece.description.split("; ")[1]
        assert twin.sample(0) in piece


@pytest.mark.parametrize(
    ("blocks", "p"),
    [
        *((b, 3) for b, _ in REFERENCE[:12] if (2, 1) not in b and (-1, 1) not in b),
        (diagonal(1, 2, 0), 5),
        ([(0, 2), (1, 1), (0, 1)], 2),
        (diagonal(1, 1, 0, 0), 2),
    ],
)
def test_the_equations_cut_out_all_solutions_modulo_p(blocks, p):
    J = jordan(*blocks)
    parts = [atlas.points_modulo(piece, p) for piece in ybnb.components(J)]
    truth = atlas.solutions_modulo(J, p)
    assert set().union(*parts) == truth
    for k in range(len(parts)):  # so the count would notice any missing component
        assert set().union(*parts[:k], *parts[k + 1 :]) != truth


def test_counts_modulo_p():
    # An orbit of dimension d under the diagonal matrices has (p − 1)ᵈ points.
    A = sp.diag(1, 2, 3)
    assert len(atlas.solutions_modulo(A, 5)) == sum(4**c.dimension for c in ybnb.components(A))
    # 3 is a root of x² − x + 1 modulo 7: two crossing lines and three points, not a hyperbola.
    assert len(atlas.solutions_modulo(sp.diag(1, 3), 7)) == (2 * 7 - 1) + 3
    assert [c.dimension for c in jordan_components(sp.diag(1, atlas.OMEGA, 0))] == [4] + [2] * 6


@pytest.mark.parametrize(
    "A",
    [
        known(diagonal(1, 1, 2, 0), shears=1).A,
        known([(1, 2), (0, 1)]).A,
        known([(0, 3), (2, 1)], shears=1).A,
        sp.diag(companion(-1, -1), 0),
        known([(sp.I, 1), (1, 2)], shears=1).A,
    ],
)
def test_equations_and_parametrisations_describe_the_same_sets(A):
    pieces = ybnb.components(A)
    samples = [piece.sample(1) for piece in pieces]
    for piece in pieces:
        for X in samples:
            values = sp.Matrix(piece.equations).xreplace(dict(zip(piece.variables, X, strict=True)))
            assert values.expand().is_zero_matrix == (X in piece)
        X = piece.parametrisation
        t = sorted(X.free_symbols, key=str)
        point = dict(zip(t, map(sp.Integer, (2, 3, 7, 13, 5, 17, 11, 29, 19)), strict=False))
        assert len(t) == piece.dimension and X.xreplace(point) in piece
        if t:
            assert np.linalg.matrix_rank(array(X.vec().jacobian(t).xreplace(point))) == len(t)


def test_membership_takes_in_limit_points_and_no_other_matrix():
    pieces = ybnb.components(sp.diag(1, 2, 0))
    assert [sp.diag(1, 0, 5) in piece for piece in pieces].count(True) == 2
    assert not any([[1, 1, 0], [0, 0, 0], [0, 0, 0]] in piece for piece in pieces)
    assert sp.diag(1, 2, sp.Symbol("w")) in pieces[-1]
    with pytest.raises(ValueError, match="order 2"):
        assert sp.eye(2) in pieces[0]
    assert np.eye(3) / 2 not in pieces[0] and np.diag([1, 2, 0.5]) in pieces[-1]


@pytest.mark.parametrize(
    "A", [sp.diag(1, 2, 0), sp.diag(1, 1), jordan((0, 2)), jordan((1, 2), (0, 1))]
)
def test_components_pickle(A):
    pieces = ybnb.components(A)
    samples = [piece.sample(0) for piece in pieces]
    assert all(piece.equations and piece.description for piece in pieces)  # fills the caches
    for copy, piece, X in zip(pickle.loads(pickle.dumps(pieces)), pieces, samples, strict=True):
        assert (repr(copy), copy.sample(0)) == (repr(piece), X)
        assert [Y in copy for Y in samples] == [Y is X for Y in samples]


def test_a_caller_cannot_change_a_component():
    piece = ybnb.components(sp.diag(1, 2))[0]
    before = list(piece.equations), piece.parametrisation.copy()
    piece.equations.clear()
    piece.parametrisation[0, 0] = 7
    with pytest.raises(AttributeError):
        piece.equations = []
    assert (piece.equations, piece.parametrisation) == before


q, t = sp.symbols("q t")
SIX_VERTEX = sp.Matrix([[q, 0, 0, 0], [0, 0, 1, 0], [0, 1, q - 1 / q, 0], [0, 0, 0, q]])


@pytest.mark.parametrize(
    "A",
    [
        sp.Matrix([[1 - q, q, 0], [1, 0, 0], [0, 0, 1]]),  # Burau
        sp.Matrix([[t * q**2, 0, t * q * (q - 1)], [0, 0, q], [0, 1, 1 - q]]),  # Lawrence–Krammer
        sp.kronecker_product(SIX_VERTEX, sp.eye(2)),
        sp.diag(q, 0),
    ],
)
def test_symbols_count_as_generic(A):
    pieces, at_a_point = ybnb.components(A), ybnb.components(A.subs({q: 3, t: 5}))
    assert [c.dimension for c in pieces] == [c.dimension for c in at_a_point]
    X = pieces[0].sample(0)
    assert ybnb.residual(A, X) == 0 and [c for c in pieces[:8] if X in c] == pieces[:1]


def test_the_symbols_of_a_matrix_are_not_taken_for_unknowns_or_markup():
    piece = ybnb.components(sp.diag(*sp.symbols("t1 x11")))[0]
    assert piece.parametrisation in piece and len(piece.parametrisation.free_symbols) == 3
    assert sp.Symbol("x11") not in piece.variables
    assert "<b>" not in ybnb.components(sp.diag(sp.Symbol("<b>"), 1))[0]._repr_latex_()


def test_floats_that_are_whole_numbers_count_as_exact():
    A = ybnb.parse_matrix("[1 2 3; 4 5 6; 7 8 9]")
    pieces = ybnb.components(A)
    assert [piece.dimension for piece in pieces] == [4, 2, 2, 2, 2, 2, 1]
    assert [piece for piece in pieces if A in piece] == [pieces[-1]]


def test_a_large_projector():
    A = known(diagonal(*[1] * 20, *[0] * 10), shears=1).A
    pieces = ybnb.components(A)
    assert sum(piece.filled_by_paper for piece in pieces) == 11
    assert [piece for piece in pieces if A in piece] == [pieces[-1]]
    with pytest.raises(ValueError, match="up to order 4"):
        assert pieces[0].equations


@pytest.mark.parametrize("J", atlas.jordan_types(3).values(), ids=range(9))
def test_filled_by_paper_agrees_with_the_swept_dimensions(J):
    projector_families = atlas.constructions(J)["projector"]
    for piece in ybnb.components(J):
        assert piece.filled_by_paper == (atlas.reach(piece, projector_families) == "fill")


def test_fill_touch_and_miss():
    J = sp.diag(1, 2, 0)
    known_families = atlas.constructions(J)
    verdicts = [atlas.reach(piece, known_families["projector"]) for piece in ybnb.components(J)]
    assert Counter(verdicts) == {"fill": 3, "miss": 1, "touch": 3}
    # The projectors of rank 1 of a 2×2 identity form a surface, which one of them stands for.
    assert atlas.swept_dimension(ybnb.projector_family(sp.eye(2), sp.diag(1, 0))) == 2
