"""Blocks that share δ: harmless unless they are linked."""

import itertools
import pickle
from collections import Counter

import numpy as np
import pytest
import scipy.linalg
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import ybnb
from tests.equation.components.test_generic import (
    homes_of_newton,
    jacobian,
    path_laplacian,
    rotated,
    tangent,
)
from tests.helpers.known_forms import array
from ybnb.equation.components.block_types import BlockType, block_types, link
from ybnb.equation.components.generic import Eigenvalues

OMEGA = np.exp(1j * np.pi / 3)
MAGIC = [
    [17, 24, 1, 8, 15],
    [23, 5, 7, 14, 16],
    [4, 6, 13, 20, 22],
    [10, 12, 19, 21, 3],
    [11, 18, 25, 2, 9],
]


def cycle(n):
    return np.roll(np.eye(n, dtype=int), 1, axis=0)


def path(n):
    return np.eye(n, k=1, dtype=int) + np.eye(n, k=-1, dtype=int)


def in_floats(A):
    """A multiple of A that no fractions describe."""
    return np.array(A) * np.pi / 3


def random_block(kind, rng):
    """S and T of this type for γ = 1, each in a random basis."""
    diagonals = np.repeat([1, -1], kind.of_S), np.repeat(OMEGA ** np.array([0, 2, 4]), kind.of_T)
    bases = (np.linalg.qr(rng.standard_normal((len(d), len(d))))[0] for d in diagonals)
    return [Q * d @ Q.T for Q, d in zip(bases, diagonals, strict=True)]


@settings(max_examples=40)
@given(st.integers(1, 4), st.integers(1, 3), st.integers(0, 5), st.data())
def test_the_link_counts_the_corners_that_the_jacobian_allows(n, m, k, data):
    one, other = (data.draw(st.sampled_from(block_types(order))) for order in (n, m))
    rng = np.random.default_rng(0)
    (S1, T1), (S2, T2) = random_block(one, rng), random_block(other, rng)
    S = scipy.linalg.block_diag(S1, S2 * OMEGA ** (3 * k))
    T = scipy.linalg.block_diag(T1, T2 * OMEGA ** (2 * k))
    C, Y = np.linalg.solve(T, S), S @ np.linalg.inv(T)
    corner = [i + (n + m) * j for i in range(n) for j in range(n, n + m)]
    free = n * m - np.linalg.matrix_rank(jacobian(C, Y)[:, corner], tol=1e-9)
    repeated = (n, m, k) == (1, 1, 0)
    assert link(one, other, k) == link(other, one, -k) == (-1 if repeated else free)


def test_unlinked_blocks_never_add_up_to_an_admissible_type():
    # So a simple block cannot fall apart in a limit, and a coincidence removes no type.
    kinds = [kind for n in range(1, 9) for kind in block_types(n)]
    for one, other, k in itertools.product(kinds, kinds, range(6)):
        if (n := sum(one.of_S + other.of_S)) <= 9 and link(one, other, k) == 0:
            of_S = one.of_S + np.roll(other.of_S, k)
            of_T = one.of_T + np.roll(other.of_T, k)
            assert max(of_T) > min(of_S) or BlockType(of_S, of_T, 0).dimension < n - 1


@given(st.lists(st.tuples(st.sampled_from([1, 2, 4]), st.integers(0, 5)), max_size=3, unique=True))
def test_up_to_three_eigenvalues_the_links_are_the_special_relations(polar):
    values = [size * OMEGA**k for size, k in polar]
    relations = [x * x - x * y + y * y for x, y in itertools.combinations(values, 2)]
    relations += [x * x + y * z for x, y, z in itertools.permutations(values, 3)]
    spectrum = Eigenvalues(list(map(sp.sympify, values)), np.zeros(len(values)))
    assert bool(spectrum.coincidence(3)) == any(abs(z) < 1e-9 for z in relations)


# Singular gives these dimensions for the first two, modulo a prime.
HARMLESS = {
    "3, -3, 5, 7": (np.diag([3, -3, 5, 7]), 53),
    "1, 2, 3, 6": (np.diag([1, 2, 3, 6]), 53),
    "1, -1, 2, -2": (np.diag([1, -1, 2, -2]), 53),
    "1 to 6": (np.diag(range(1, 7)), 1008),
    "Pascal": (scipy.linalg.pascal(4).astype(int), 53),
    "magic": (np.array(MAGIC), 217),
    "4-cycle": (cycle(4), 53),
    "5-cycle": (cycle(5), 217),
    "path of 4": (path(4), 53),
    "path of 5": (path(5), 73),
}
harmless = pytest.mark.parametrize(("A", "count"), HARMLESS.values(), ids=HARMLESS)


@harmless
def test_a_harmless_coincidence_gives_the_generic_list(A, count):
    exact, rounded = ([c.dimension for c in ybnb.components(M)] for M in (A, in_floats(A)))
    assert exact == rounded and len(exact) == count
    assert count != 53 or Counter(exact) == {0: 16, 1: 24, 2: 11, 3: 2}


@harmless
def test_samples_have_the_tangent_dimension_and_one_home(A, count):
    A = in_floats(A)
    pieces = ybnb.components(A)
    for piece in pieces[:2] + pieces[2 :: count // 12]:
        X = piece.sample(0)
        assert tangent(A, X) == piece.dimension and [c for c in pieces if X in c] == [piece]
        parts = ybnb.decompose(A, X)
        assert parts.description.split("; ")[1] == piece.description.split("; ")[1]
        cube = sum(block.eigenvalue * block.projector for block in parts.blocks)
        error = np.linalg.norm(cube - np.linalg.matrix_power(A @ X, 3))
        assert error <= 1e-12 * (np.linalg.norm(A) * np.linalg.norm(X)) ** 3


@pytest.mark.parametrize("name", ["1, 2, 3, 6", "1, -1, 2, -2", "4-cycle", "path of 5"])
def test_exact_membership_tells_apart_blocks_that_share_delta(name):
    A = HARMLESS[name][0]
    pieces = ybnb.components(A)
    whole = [c for c in pieces if "δ" not in c.description and c.description.count("(") > 1]
    for piece in whole[:3] + whole[3::6]:
        X = piece.sample(0)
        assert isinstance(X, sp.MatrixBase)
        rounded = array(X) * (1 + 2e-16)
        assert [c for c in pieces if X in c] == [c for c in pieces if rounded in c] == [piece]


def test_a_matrix_is_one_of_its_own_isolated_solutions():
    A = sp.Matrix(cycle(4))
    pieces = ybnb.components(A)
    (home,) = (c for c in pieces if A in c)
    assert (home.dimension, home.filled_by_paper, home.description.count("(")) == (0, True, 4)
    assert A in pickle.loads(pickle.dumps(home))
    assert sum(c.filled_by_paper for c in pieces) == 2**4


def test_decompose_joins_the_blocks_that_share_delta():
    A = sp.diag(1, 2, 3, 6)
    (piece,) = (c for c in ybnb.components(A) if "(1, 6) + (2, 3)" in c.description)
    (block,) = ybnb.decompose(A, piece.sample(0)).blocks
    assert (block.eigenvalue, block.eigenvalues_of_A) == (-216, (1, 2, 3, 6))


@pytest.mark.parametrize(
    "A", [rotated(1, -1, 2, -2), rotated(1, 2, 3, 6), cycle(4), path(5), [[0, 1], [1, 0]]]
)
def test_newton_finds_nothing_else(A):
    assert len(homes_of_newton(in_floats(A))) >= 3


@pytest.mark.parametrize(
    ("A", "cause"),
    [
        (np.diag([1, 2, -4, 3]), r"\(2\) and \(-4, 1\) are linked"),
        (np.diag([3, 6, 12, 96, 7]), r"\(12\) and \(3, 6, 96\) are linked"),
        (in_floats(np.diag([1, OMEGA, 5])), "are linked"),
        (path(6), "are linked"),
        (path_laplacian(8), "are linked"),
        (np.diag([1, 2, -4, 5, 5]), "5 is repeated"),
    ],
)
def test_a_link_is_refused_by_name(A, cause):
    with pytest.raises(ValueError, match=cause):
        ybnb.components(A)


@pytest.mark.parametrize(("n", "adjacency", "laplacian"), [(4, 9, 11), (5, 49, 18)])
def test_undirected_cycles_have_few_eigenvalues(n, adjacency, laplacian):
    edges = cycle(n) + cycle(n).T
    for A, count in (edges, adjacency), (2 * np.eye(n, dtype=int) - edges, laplacian):
        pieces = ybnb.components(A)
        assert len(pieces) == count
        assert all(tangent(A, array(c.sample(0))) == c.dimension for c in pieces[::5])
