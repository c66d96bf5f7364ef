"""Matrices of small rank at any order, against formulas and the unpadded case distinctions."""

import pickle

import numpy as np
import pytest
import sympy as sp

import ybnb
from tests.equation.components.test_components import check
from tests.helpers.known_forms import known
from ybnb.course.gallery import jordan
from ybnb.equation.components import jordan_components


def padded(core, n):
    return core + [(0, 1)] * (n - sum(order for _, order in core))


def dimensions(core, n):
    """Singular confirms these up to n = 7."""
    t = (n - 1) ** 2
    if core == [(0, 2)]:
        return [n * n - n] * 2
    if any(z for z, _ in core):
        return [t, *[t - 1] * 2, *[t - n + 2] * 2, *[t - n + 1] * 2]
    return [t, t - 1, t - 1]


CORES = [[(0, 2)], [(0, 3)], [(0, 2), (0, 2)], [(-3, 1), (0, 2)]]


@pytest.mark.parametrize("n", [5, 7])
@pytest.mark.parametrize("core", CORES, ids=str)
def test_rank_two_with_an_index_above_1(core, n):
    check(known(padded(core, n), seed=n, shears=1).A / 7, dimensions(core, n))


@pytest.mark.parametrize("core", CORES, ids=str)
def test_padding_agrees_with_the_case_distinctions_on_the_whole_matrix(core):
    J = jordan(*padded(core, 7))
    ours, theirs = ybnb.components(J), jordan_components(J)
    assert len(ours) == len(theirs)
    for piece in theirs:
        X = piece.sample(0)
        (twin,) = (other for other in ours if X in other)
        assert (repr(twin), twin.filled_by_paper) == (repr(piece), piece.filled_by_paper)
        Y = twin.sample(0)
        assert [other for other in theirs if Y in other] == [piece]
        for special in (0 * J, J, sp.diag(sp.zeros(6), 1)):
            assert (special in twin) == (special in piece)


def test_a_large_order_and_pickling():
    core = CORES[-1]
    A = known(padded(core, 40), shears=1).A
    pieces = pickle.loads(pickle.dumps(ybnb.components(A)))
    assert [piece.dimension for piece in pieces] == dimensions(core, 40)
    X = pieces[3].sample(0)
    assert ybnb.residual(A, X) == 0 and [piece for piece in pieces if X in piece] == [pieces[3]]


def test_a_core_of_rank_3():
    # With three zeros the case distinctions alone, which take over 10 s, give the same list.
    check(known(padded([(0, 4)], 7), shears=1).A, [30, 30, 28, 28, 26], excess=[0, 0, 0, 0, 2])


@pytest.mark.parametrize("core", CORES, ids=str)
def test_no_sparse_solution_is_left_out(core):
    A = np.array(jordan(*padded(core, 7)), dtype=int)
    pieces, rng = ybnb.components(A), np.random.default_rng(0)
    X = rng.choice([0, 1, -3], (3000, 7, 7), p=[0.8, 0.1, 0.1])
    solutions = X[(A @ X @ A == X @ A @ X).all(axis=(1, 2))][:30]
    assert len(solutions) == 30 and all(any(X in piece for piece in pieces) for X in solutions)
