"""Eigenvalues of matrices whose entries SymPy rewrites when they are multiplied."""

import pytest
import sympy as sp

import ybnb

t = sp.Symbol("t", real=True)
#: The square of each holds a radical that the number itself does not show as a factor.
RADICALS = [
    sp.root(2, 4),
    sp.root(2, 6),
    sp.sqrt(1 + sp.sqrt(2)),
    sp.sqrt(1 + sp.cbrt(2)),
    t * sp.root(2, 6),
]


def assert_spectral_decomposition(A, count):
    found = ybnb.spectral_projectors(A)
    total = sum((G.eigenvalue * G.matrix for G in found), sp.zeros(A.rows))
    assert len(found) == count and (total - A).subs(t, 2).n(40).norm() < 1e-30


@pytest.mark.parametrize("z", RADICALS, ids=str)
def test_powers_of_a_radical(z):
    assert_spectral_decomposition(z * sp.eye(2), 1)
    assert_spectral_decomposition(sp.diag(z, -z), 2)
    assert_spectral_decomposition(sp.Matrix([[z, 1, 0], [0, 2 * z, 1], [0, 0, 1]]), 3)


def test_an_irrational_eigenvalue_beside_such_powers():
    assert_spectral_decomposition(sp.diag(sp.root(2, 6), sp.Matrix([[1, 1], [1, 0]])), 3)


@pytest.mark.parametrize("z", [sp.tan(t / 2), sp.tan(t), 1 / sp.cos(t)], ids=str)
def test_a_real_square_under_the_root(z):
    assert_spectral_decomposition(sp.Matrix([[z, 1], [1, 0]]), 2)
