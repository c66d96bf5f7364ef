"""Matrices whose answers are known by construction, without any help from ybnb's algorithms."""

from contextlib import suppress
from functools import reduce
from operator import mul
from typing import NamedTuple

import numpy as np
import sympy as sp
from hypothesis import strategies as st


def _gaussian(M):
    """M in SymPy's own field of numbers a + bi, which is far quicker than `expand`; or None."""
    with suppress(sp.CoercionFailed):
        return None if M.has(sp.Float) else M.to_DM(sp.QQ_I)


def product(*factors):
    """The product, expanded."""
    if any(M.has(sp.I) for M in factors) and None not in (quick := [*map(_gaussian, factors)]):
        return reduce(mul, quick).to_Matrix()
    return reduce(lambda left, right: (left * right).expand(), factors)


class Known(NamedTuple):
    """A = S J S⁻¹ for integer S and S⁻¹."""

    blocks: list
    S: sp.Matrix
    inverse: sp.Matrix
    J: sp.Matrix

    def back(self, M):
        return product(self.S, M, self.inverse)

    @property
    def A(self):
        return self.back(self.J)

    @property
    def index(self):
        return max((k for z, k in self.blocks if z == 0), default=0)

    @property
    def drazin(self):
        parts = [block(z, k).inv() if z else sp.zeros(k) for z, k in self.blocks]
        return self.back(sp.diag(*parts))

    def projector(self, *eigenvalues):
        return self.back(sp.diag(*[int(z in eigenvalues) for z in self.J.diagonal()]))

    @property
    def multiplicities(self):
        diagonal = list(self.J.diagonal())
        return {z: diagonal.count(z) for z in sorted(set(diagonal), key=lambda z: z.as_real_imag())}


def block(z, k):
    return sp.Matrix.jordan_block(k, z)


def known(blocks, seed=0, shears=3):
    J, rng = sp.diag(*(block(z, k) for z, k in blocks)), np.random.default_rng(seed)
    S, inverse = np.eye(J.rows, dtype=int), np.eye(J.rows, dtype=int)
    for _ in range(shears * J.rows if J.rows > 1 else 0):
        (i, j), c = rng.choice(J.rows, 2, replace=False), rng.choice([-1, 1])
        S[i] += c * S[j]
        inverse[:, j] -= c * inverse[:, i]
    return Known(blocks, sp.Matrix(S), sp.Matrix(inverse), J)


def singular(most_blocks=3, longest=3, values=(0, 1, -2, 3, sp.I)):
    """A Hypothesis strategy for `Known` matrices that have the eigenvalue 0."""
    orders = st.integers(1, longest)
    others = st.lists(st.tuples(st.sampled_from(values), orders), max_size=most_blocks - 1)
    return st.builds(
        lambda k, rest, seed: known([(0, k), *rest], seed), orders, others, st.integers(0, 999)
    )


def _rounded(q):
    return int(q.numerator) / int(q.denominator)  # python-flint 0.8 has no float() of a fraction


def array(M):
    if (quick := _gaussian(M)) is not None:
        entries = [complex(_rounded(z.x), _rounded(z.y)) for z in quick.to_list_flat()]
        M = np.reshape(entries, M.shape)
    else:
        M = np.array(M.n(), dtype=complex)
    return M if M.imag.any() else M.real


def close(X, Y, tol=1e-8):
    X, Y = (array(M) if isinstance(M, sp.MatrixBase) else M for M in (X, Y))
    return np.linalg.norm(X - Y) <= tol * max(np.linalg.norm(Y), 1)


def plain_residual(A, X):
    """The residual from its definition. It is scaled first, but takes no other care."""
    A, X = (array(M) if isinstance(M, sp.MatrixBase) else np.asarray(M) for M in (A, X))
    scale = np.abs(A).max() or 1
    A, X, norm = A / scale, X / scale, np.linalg.norm
    return norm(A @ X @ A - X @ A @ X) / (norm(A) * norm(X) * (norm(A) + norm(X)) or 1)


def solves(A, X):
    return (product(A, X, A) - product(X, A, X)).is_zero_matrix
