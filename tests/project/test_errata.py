"""The figures that docs/paper-map.md gives for the failures of the paper's Figure 1."""

import numpy as np
import pytest

import ybnb
from ybnb import paper
from ybnb.course.gallery import floats, kahan, known_matrices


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
