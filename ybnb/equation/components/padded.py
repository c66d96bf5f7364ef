"""From the components of A₀ ⊕ 0 to those with any larger block of zeros. Chapter 16 has the proof.

X = [[Y, U], [V, W]] solves the equation when Y solves it for A₀, and YA₀U, VA₀Y and VA₀U are 0.
So W is free, U counts only through the column space of A₀U, and V through the row space of VA₀.
Once there are rank A₀ zeros, U and V have room for any such spaces, and more zeros change nothing.
"""

from dataclasses import dataclass

import numpy as np
import sympy as sp

from ...linalg.exact.fields import row_basis, to_field
from .by_cases import CellClosure
from .component import Piece, exact, full_rank
from .words import nilpotent_words


def _spanning_columns(M: sp.Matrix) -> list[int]:
    return list(row_basis(to_field(M)[0])[1])


@dataclass(eq=False)
class Padded(Piece):
    """The piece `small` of A₀ ⊕ 0, where A₀ has order `k`, carried over to `m` zeros."""

    small: CellClosure
    k: int
    m: int

    def __post_init__(self) -> None:
        k, m, X = self.k, self.m, self.small.general_point
        self.core, self.kept = self.small.J[:k, :k], X.rows - k
        # A new column of U is any vector that A₀ maps into the column space of A₀U; so for rows.
        ranks = exact.rank(self.core * X[:k, k:]) + exact.rank(X[k:, :k] * self.core)
        for_each_zero = ranks + 2 * (k - exact.rank(self.core))
        corner = m * m - self.kept**2
        self.dimension = self.small.dimension + (m - self.kept) * for_each_zero + corner

    @property
    def braid_order(self) -> int:
        return self.small.braid_order

    @property
    def description(self) -> str:
        J, X, order = self.small.J, self.small.general_point, self.braid_order
        left, right, sides = (exact.rank(M) - order for M in (J * X, X * J, J * X * J))
        braid = self.small.description.partition(";")[0]
        return f"{braid}; {nilpotent_words(self.k + self.m - order, left, right, not sides)}"

    @property
    def filled_by_paper(self) -> bool:
        # AX = A²P asks that A₀U = 0, and otherwise concerns Y alone.
        return self.small.filled_by_paper

    def sample(self, rng: np.random.Generator) -> sp.Matrix:
        k, m, X = self.k, self.m, self.small.sample(rng)
        N, L = exact.null_space(self.core).basis, exact.null_space(self.core.T).basis
        U = X[:k, k:] * full_rank(self.kept, m, rng) + N * exact.random(N.cols, m, rng)
        V = full_rank(m, self.kept, rng) * X[k:, :k] + exact.random(m, L.cols, rng) * L.T
        return exact.block([[X[:k, :k], U], [V, exact.random(m, m, rng)]])

    def holds(self, X: sp.Matrix) -> bool:
        k, smaller = self.k, sp.zeros(self.small.J.rows)
        U, V = X[:k, k:], X[k:, :k]
        columns, rows = _spanning_columns(self.core * U), _spanning_columns((V * self.core).T)
        smaller[:k, : k + len(columns)] = X[:k, :k].row_join(U[:, columns])
        smaller[: k + len(rows), :k] = X[:k, :k].col_join(V[rows, :])
        return self.small.holds(smaller)
