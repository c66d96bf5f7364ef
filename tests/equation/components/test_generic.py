"""The components of generic matrices, against reference counts, Jacobians and Newton's method."""

import pickle
from collections import Counter
from math import comb

import numpy as np
import pytest
import scipy.linalg
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import ybnb
from tests.helpers.known_forms import array, known
from ybnb.equation.components.block_types import block_types, census


def gaussian(n, r=None, seed=0):
    rng = np.random.default_rng(seed)
    return rng.standard_normal((n, r or n)) @ (rng.standard_normal((r, n)) if r else np.eye(n))


def rotated(*values):
    Q = np.linalg.qr(gaussian(len(values)))[0]
    return Q @ np.diag(values) @ Q.T


def path_laplacian(n):
    return np.diag([1, *[2] * (n - 2), 1]) - np.eye(n, k=1) - np.eye(n, k=-1)


def jacobian(A, X):
    I = np.eye(len(A))
    return np.kron(A.T, A) - np.kron(I, X @ A) - np.kron((A @ X).T, I)


def tangent(A, X):
    return A.size - np.linalg.matrix_rank(jacobian(A, X), rtol=1e-12)


# Rank, components at nullity 0 and 1, and the dimensions of the blocks of full order. Singular
# confirms the blocks up to order 6, and the whole sets at rank 3 and of the invertible 4×4.
REFERENCE = [
    (3, 15, 21, {2: 1}),
    (4, 53, 73, {3: 2}),
    (5, 217, 297, {4: 5}),
    (6, 1008, 1374, {7: 1, 5: 8}),
    (7, 5210, 7065, {8: 7, 6: 7}),
]


@pytest.mark.parametrize(("r", "invertible", "singular", "blocks"), REFERENCE)
def test_reference_counts(r, invertible, singular, blocks):
    A = gaussian(r)
    pieces = ybnb.components(A)
    assert (len(pieces), len(ybnb.components(gaussian(r + 1, r)))) == (invertible, singular)
    whole = [c for c in pieces if c.description.partition(")")[0].count(",") == r - 1]
    assert Counter(c.dimension for c in whole) == blocks
    for piece in whole:
        X = piece.sample(0)
        assert tangent(A, X) == piece.dimension and [c for c in whole if X in c] == [piece]


def test_the_dimensions_of_a_typical_4x4():
    assert Counter(c.dimension for c in ybnb.components(gaussian(4))) == {3: 2, 2: 11, 1: 24, 0: 16}


@given(st.integers(0, 5), st.integers(0, 6))
def test_the_census_agrees_with_the_list(r, m):
    if r + m:
        pieces = ybnb.components(np.diag([*np.sqrt([2, 3, 7, 13, 29])[:r], *[0] * m]), tol=1e-14)
        assert census(r, m) == (len(pieces), pieces[0].dimension)


def test_the_census_counts_the_types_of_every_order():
    # The components that use the first eigenvalue in a block of order n make up the difference.
    counts = [census(r, 0)[0] for r in range(16)]
    for r in range(1, 16):
        used = (comb(r - 1, n - 1) * len(block_types(n)) * counts[r - n] for n in range(1, r + 1))
        assert counts[r] == counts[r - 1] + sum(used)


SPECTRA = {
    "real": np.diag([1, 2, 3, 4, 5]) / 2,
    "complex": gaussian(4) + 1j * gaussian(4, seed=1),
    "singular": gaussian(7, 4),
    "Hilbert": scipy.linalg.hilbert(4),
    "clustered": rotated(*(1 + 1e-3 * np.array([0, 1, 3.3, 7.1]))),
    "graded": np.diag([1, 1.3e-3, 2.9e-6, 7e-9]),
    "graded and dense": rotated(1, 1.3e-2, 2.9e-4, 7e-6, 0),
    "a pole of the construction": np.diag([0.5, 1, 2]),
    "huge": gaussian(4) * 1e150,
    "tiny": gaussian(3, 2) * 1e-200,
    "float32": gaussian(4).astype("float32"),
}


@pytest.mark.parametrize("A", SPECTRA.values(), ids=SPECTRA)
def test_samples_are_quiet_and_on_their_own_component(A):
    pieces = ybnb.components(A)
    for piece in pieces[:5] + pieces[5::17]:
        X = piece.sample(0)
        assert ybnb.residual(A, X) <= 1e-13 and [c for c in pieces if X in c] == [piece]


@settings(max_examples=15)
@given(st.integers(1, 5), st.integers(0, 3), st.integers(0, 999), st.data())
def test_tangent_dimensions_and_parts(r, m, seed, data):
    A = rotated(*np.sqrt([2, 3, 7, 13, 29])[:r] * np.exp(1j * seed * np.arange(r) ** 2), *[0] * m)
    piece = data.draw(st.sampled_from(ybnb.components(A)))
    X = piece.sample(seed)
    assert tangent(A, X) == piece.dimension
    parts = ybnb.decompose(A, X)
    assert parts.description.split("; ")[1] == piece.description.split("; ")[1]
    assert len(parts.blocks) == piece.description.count("(")
    assert piece.filled_by_paper == any(X in family for family in ybnb.families(A))


def test_a_sample_is_close_to_an_exact_block_where_residuals_say_little():
    # On two eigenvalues, y₁₁ = μ²/(μ − λ) and y₁₂y₂₁ = −λμ(λ² − λμ + μ²)/(λ − μ)².
    for lam, mu in ((1, 1 + 2.0**-16), (2.0**-30, 1)):
        X = ybnb.components(np.diag([lam, mu]))[0].sample(0)
        product = -lam * mu * (lam * lam - lam * mu + mu * mu) / (lam - mu) ** 2
        assert np.allclose([X[0, 0] * (mu - lam) / mu**2, X[0, 1] * X[1, 0] / product], 1, 1e-10, 0)


def newton(A, X):
    """Plain minimum-norm steps. None unless they settle."""
    for _ in range(80):
        R = A @ X @ A - X @ A @ X
        step = np.linalg.lstsq(jacobian(A, X), R.ravel("F"), rcond=1e-11)[0]
        X = X - step.reshape(A.shape, order="F")
        if np.linalg.norm(step) < 1e-12 * np.linalg.norm(X):
            return X if ybnb.residual(A, X) < 1e-15 else None
    return None


def homes_of_newton(A):
    """The components that Newton's limits lie on. Each must have one, of its tangent dimension."""
    pieces, rng, seen = ybnb.components(A), np.random.default_rng(0), set()
    for k in range(30):
        start = rng.standard_normal(A.shape) + 1j * rng.standard_normal(A.shape)
        if (X := newton(A, start * 3.0 ** (k % 4 - 1))) is not None:
            (piece,) = (c for c in pieces if X in c)
            assert tangent(A, X) == piece.dimension
            seen.add(piece)
    return seen


@pytest.mark.parametrize(
    "A",
    [
        gaussian(4),
        gaussian(5, 4),
        np.diag([1, 2, 3, 4, 5]),
        rotated(1, 1.1, 1.23, 1.37),
        rotated(1, 0.13, 0.029, 0.007),
    ],
    ids=["Gaussian", "singular", "real", "clustered", "graded"],
)
def test_newton_lands_on_exactly_one_component(A):
    assert len(homes_of_newton(A)) >= 3


def test_what_is_near_no_solution_is_on_no_component():
    A = np.diag([1, 2.5, 3, 4, 0])
    pieces = ybnb.components(A)
    for piece in pieces[::12]:
        X, E = piece.sample(0), gaussian(5)
        size = max(np.linalg.norm(X), 5)
        assert X + 1e-11 * size * E in piece and not any(X + 1e-5 * size * E in c for c in pieces)


def test_what_double_precision_cannot_place_is_reported():
    A = np.diag([1, 1.3e-10, 2.9e-20, 7e-30])
    piece = ybnb.components(A)[0]
    with pytest.warns(ybnb.AccuracyWarning, match="cannot tell"):
        X = piece.sample(0)
    with pytest.warns(ybnb.AccuracyWarning, match="which component"):
        assert (X in piece) in (True, False)
    with pytest.warns(ybnb.AccuracyWarning, match="has a residual"):
        ybnb.components(gaussian(6, 4).astype("float32"))[0].sample(0)


def test_the_nullity_follows_the_rank_rule():
    A = gaussian(5, 4).round(6)
    assert [len(ybnb.components(A, tol=tol)) for tol in (None, 1e-5)] == [217, 73]
    piece = ybnb.components(A, tol=1e-5)[0]
    assert piece.sample(0) in piece


@pytest.mark.parametrize(
    ("A", "count"),
    [
        (known([(z, 1) for z in (1, 2, 3, 4, 0, 0)], shears=1).A, 101),
        (2 * np.eye(4) - np.eye(4, k=1) - np.eye(4, k=-1), 53),
        (path_laplacian(5), 73),
    ],
)
def test_exact_matrices_give_exact_samples_up_to_blocks_of_order_3(A, count):
    pieces = ybnb.components(A)
    A = sp.Matrix(array(sp.Matrix(A)).astype(int))
    assert len(pieces) == count
    for piece in pieces[:3] + pieces[3::25]:
        X = piece.sample(0)
        assert isinstance(X, np.ndarray) == ("δ" in piece.description)
        assert ybnb.residual(A, X) <= (1e-13 if isinstance(X, np.ndarray) else 0)
        rounded = X if isinstance(X, np.ndarray) else array(X) * (1 + 2e-16)
        assert [c for c in pieces if X in c] == [c for c in pieces if rounded in c] == [piece]
    with pytest.raises(ValueError, match="use sample"):
        assert pieces[0].equations


def test_an_exact_block_of_order_4_is_placed_exactly():
    P = sp.Matrix(np.random.default_rng(1).integers(-9, 9, (4, 4)))
    S, T = P * sp.diag(1, 1, -1, -1) * P.inv(), sp.diag(1, 1, sp.Matrix([[0, -1], [1, -1]]))
    A, X = T.inv() * S, S * T.inv()
    pieces = ybnb.components(A)
    (piece,) = (c for c in pieces if X in c)
    assert "at δ ≈1;" in piece.description
    assert X + sp.eye(4) / 10**40 not in piece


def test_floats_are_placed_on_the_components_of_a_small_exact_matrix():
    A = ybnb.parse_matrix("[1 2 3; 4 5 6; 7 8 9]")
    pieces = ybnb.components(A)
    for piece in pieces:
        assert [c for c in pieces if array(piece.sample(0)) * (1 + 2e-16) in c] == [piece]


@pytest.mark.parametrize(
    ("A", "figures"),
    [
        (gaussian(8), "29,533 components, the largest of dimension 11"),
        (gaussian(9, 7), "10,187 components, the largest of dimension 28"),
        (np.random.default_rng(0).integers(-9, 9, (40, 40)), r"about 1.64e\+39 .* dimension 267"),
    ],
)
def test_past_the_limit_the_refusal_has_the_figures(A, figures):
    with pytest.raises(ValueError, match=figures):
        ybnb.components(A)


def test_generic_components_pickle_and_do_not_follow_their_input():
    A = gaussian(5, 4)
    piece = ybnb.components(A)[0]
    A *= 2
    X = piece.sample(0)
    copy = pickle.loads(pickle.dumps(piece))
    assert ybnb.residual(A / 2, X) <= 1e-13 and X in copy and np.array_equal(copy.sample(0), X)
