"""The figures that docs/paper-map.md gives for the failures of the paper's Figure 1."""

import numpy as np
import pytest
import sympy as sp

import ybnb
from ybnb import paper
from ybnb.course.gallery import floats, jordan, kahan, known_matrices, practice_matrix

TWO_BLOCKS = jordan((1, 1), (0, 2), (0, 2))


def test_figure_1_drops_a_row_that_is_not_zero_although_nothing_is_rounded():
    A = floats(TWO_BLOCKS)
    U, T, r, epsilon = paper.ordered_schur(A)
    assert np.array_equal(U, np.eye(5)) and np.array_equal(T, A)
    assert (r, epsilon) == (3, 0) and T[3].any()


def test_a_solution_of_7_5_is_then_no_solution_of_the_equation():
    A, Z2, Z4 = TWO_BLOCKS, sp.zeros(3, 2), sp.eye(2)
    B1, B2 = A[:3, :3], A[:3, 3:]
    X = sp.diag(B1, Z4)
    assert B1**2 * Z2 + B1 * B2 * Z4 == B1**2 * B2
    assert A * X * A != X * A * X


@pytest.mark.parametrize("orders", [(1,), (3,), (1, 1), (1, 1, 1)], ids=str)
def test_with_one_block_at_0_or_index_1_the_dropped_rows_are_as_small_as_epsilon(orders):
    for seed in range(10):
        A = floats(practice_matrix([(2, 2), *((0, k) for k in orders)], seed=seed).A)
        _, T, r, epsilon = paper.ordered_schur(A)
        assert np.linalg.norm(T[r:]) <= epsilon + 1e-10 * np.linalg.norm(A)


def test_figure_1_has_a_large_residual_on_kahans_matrix():
    A = kahan(90)
    assert len(set(A.diagonal())) == 90  # distinct eigenvalues: it is not defective
    assert 1.5e-6 < ybnb.residual(A, paper.alg_schur(A, 0)) < 2.5e-6


@pytest.fixture(scope="module")
def graded_symmetric():
    return known_matrices()["graded symmetric"]


@pytest.mark.parametrize("k", range(10))
def test_figure_1_leaves_its_family_on_the_last_four_graded_matrices(graded_symmetric, k):
    exact = graded_symmetric[k]
    A, (null_vector,) = floats(exact), exact.nullspace()
    X, v = paper.alg_schur(A, 0), floats(null_vector.normalized())
    # The index is 1, so by chapter 8 the family is (4.4): A plus the multiples of vvᵀ.
    G0 = v @ v.T
    distance = np.linalg.norm(X - A - G0 @ (X - A) @ G0) / np.linalg.norm(X)
    assert ybnb.residual(A, X) < 1e-14
    assert distance > 0.01 if k >= 6 else distance < 1e-8
