"""From the components of A₀ ⊕ 0 to those with any larger block of zeros. Chapter 16 has the proof.

X = [[Y, U], [V, W]] solves the equation when Y solves it for A₀, and YA₀U, VA₀Y and VA₀U are 0.
So W is free, U counts only through the column space of A₀U, and V through the row space of VA₀.

Let A₀ have rank r. If A₀U has rank r too, then XA = 0; and if VA₀ has, then AX = 0. Those are two
linear spaces of solutions. For all other solutions, r − 1 zeros give U and V room enough.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import scipy.linalg
import sympy as sp

from ...linalg.exact.fields import row_basis, to_field
from .by_cases import CellClosure
from .component import Piece, exact, full_rank
from .distances import Rounded, orthonormal
from .words import nilpotent_words


def zeros_needed(rank: int) -> int:
    """How many zeros beside a core of this rank show all that `padded` needs."""
    return rank - 1


def _live_rows(core: sp.Matrix) -> list[int]:
    """For a Jordan matrix, core·U holds these rows of U up to factors and sums, and no others."""
    return [j for j in range(core.cols) if any(core[:, j])]


def _spanning_columns(M: sp.Matrix) -> list[int]:
    return list(row_basis(to_field(M)[0])[1])


@dataclass(eq=False)
class OneSideZero(Piece):
    """All X with AX = 0, for A = `core` ⊕ 0 of this `order`; or if `mirrored`, with XA = 0."""

    core: sp.Matrix
    order: int
    mirrored: bool

    def __post_init__(self) -> None:
        #: The rows of X that are 0; or if mirrored, its columns.
        self.zeros = _live_rows(self.core.T if self.mirrored else self.core)
        self.rank = len(self.zeros)
        self.dimension = self.order * (self.order - self.rank)

    @property
    def braid_order(self) -> int:
        return 0

    @property
    def description(self) -> str:
        ranks = (self.rank, 0) if self.mirrored else (0, self.rank)
        return f"no braid part; {nilpotent_words(self.order, *ranks)}"

    @property
    def filled_by_paper(self) -> bool:
        return not self.mirrored  # AX = 0 is the family (4.1)

    def sample(self, rng: np.random.Generator) -> sp.Matrix:
        k, core = self.core.rows, self.core.T if self.mirrored else self.core
        X = exact.random(self.order, self.order, rng)
        while exact.rank(X[k:, :k] * core) < self.rank:
            X = exact.random(self.order, self.order, rng)
        for i in self.zeros:
            X[i, :] = sp.zeros(1, self.order)
        return X.T if self.mirrored else X

    def holds(self, X: sp.Matrix) -> bool:
        return exact.is_zero(X[:, self.zeros] if self.mirrored else X[self.zeros, :])

    def distance(self, X: Rounded) -> float:
        X = X.transposed() if self.mirrored else X
        return Rounded(X.rows[self.zeros], X.X, X.columns).distance_to_rank(0)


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
        k, m = self.k, self.m
        X = self.small.sample(rng)
        while _has_a_zero_side(self.small.J, X):  # it would lie on a `OneSideZero` too
            X = self.small.sample(rng)
        N, L = exact.null_space(self.core).basis, exact.null_space(self.core.T).basis
        U = X[:k, k:] * full_rank(self.kept, m, rng) + N * exact.random(N.cols, m, rng)
        V = full_rank(m, self.kept, rng) * X[k:, :k] + exact.random(m, L.cols, rng) * L.T
        return exact.block([[X[:k, :k], U], [V, exact.random(m, m, rng)]])

    def holds(self, X: sp.Matrix) -> bool:
        k, smaller = self.k, sp.zeros(self.small.J.rows)
        U, V = X[:k, k:], X[k:, :k]
        columns, rows = _spanning_columns(self.core * U), _spanning_columns((V * self.core).T)
        if max(len(columns), len(rows)) > self.kept:
            return False
        smaller[:k, : k + len(columns)] = X[:k, :k].row_join(U[:, columns])
        smaller[: k + len(rows), :k] = X[:k, :k].col_join(V[rows, :])
        return self.small.holds(smaller)

    def _fewer_columns(self, X: Rounded, core: sp.Matrix) -> tuple[np.ndarray, float]:
        """Basis vectors for the core and for the largest part of A₀U; and the size of the rest."""
        rows, columns = (
            orthonormal(X.rows[_live_rows(core)].T).T,
            orthonormal(X.columns[:, self.k :]),
        )
        _, sizes, directions = scipy.linalg.svd(rows @ X.X @ columns, full_matrices=False)
        largest = columns @ directions[: self.kept].conj().T
        return np.hstack([X.columns[:, : self.k], largest]), sizes[self.kept]

    def distance(self, X: Rounded) -> float:
        columns, rest_of_U = self._fewer_columns(X, self.core)
        rows, rest_of_V = self._fewer_columns(X.transposed(), self.core.T)
        return max(rest_of_U, rest_of_V, self.small.distance(Rounded(rows.T, X.X, columns)))


def _has_a_zero_side(J: sp.Matrix, X: sp.Matrix) -> bool:
    return exact.is_zero(J * X) or exact.is_zero(X * J)


def padded(small: Sequence[CellClosure], k: int, m: int) -> Iterator[Piece]:
    """The pieces for m zeros, from those for fewer: as many as `zeros_needed` says."""
    for mirrored in (False, True):
        yield OneSideZero(small[0].J[:k, :k], k + m, mirrored)
    for piece in small:
        if not _has_a_zero_side(piece.J, piece.general_point):
            yield Padded(piece, k, m)
