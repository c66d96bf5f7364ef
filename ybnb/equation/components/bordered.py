"""From the components of an invertible C to those of C ⊕ 0, by the splitting theorem.

X = [[Y, U], [V, W]] solves the equation when Y solves it for C, U and V live on null(Y), and
VCU = 0. The corner W is free. A component fixes that of Y and the largest ranks of U and V.
"""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import sympy as sp

from ...linalg import Matrix
from .component import Piece, exact, full_rank
from .distances import Rounded
from .words import nilpotent_words


@dataclass(eq=False)
class Bordered(Piece):
    """Y on the piece `core`, rank U ≤ b and rank V ≤ c, for a null space of dimension m."""

    core: Piece
    m: int
    b: int
    c: int
    dimension: int

    def __post_init__(self) -> None:
        self.r = self.core.J.rows
        self.k = self.r - self.core.braid_order

    @property
    def braid_order(self) -> int:
        return self.core.braid_order

    @property
    def description(self) -> str:
        braid = self.core.description.partition(";")[0]
        return f"{braid}; {nilpotent_words(self.k + self.m, self.b, self.c)}"

    @property
    def filled_by_paper(self) -> bool:
        return self.b == 0 and self.core.filled_by_paper

    def _border(
        self, Y: sp.Matrix, T: sp.Matrix, R: sp.Matrix, Q: sp.Matrix, W: sp.Matrix
    ) -> sp.Matrix:
        """On null(Y), U is [I; T]R and V is Q[−T, I], in bases that absorb the C between them."""
        product, C = exact.product, self.core.J
        U, V = sp.zeros(self.r, self.m), sp.zeros(self.m, self.r)
        if self.k:
            N, L = exact.null_space(Y).basis, exact.null_space(Y.T).basis.T
            U = product(N, sp.eye(self.b).col_join(T), R)
            V = product(Q, (-T).row_join(sp.eye(T.rows)), exact.inverse(product(L, C, N)), L)
        return exact.block([[Y, U], [V, W]])

    def _shapes(self) -> list[tuple[int, int]]:
        m, b, rest = self.m, self.b, self.k - self.b
        return [(rest, b), (b, m), (m, rest), (m, m)]

    def point(self, parameters: Sequence[sp.Expr]) -> sp.Matrix:
        Y, rest = (
            self.core.point(parameters[: self.core.dimension]),
            iter(parameters[self.core.dimension :]),
        )
        parts = (sp.Matrix(p, q, list(itertools.islice(rest, p * q))) for p, q in self._shapes())
        return self._border(Y, *parts)

    def sample(self, rng: np.random.Generator) -> sp.Matrix:
        return self._border(self.core.sample(rng), *(full_rank(*s, rng) for s in self._shapes()))

    def _sides(self, X: Matrix) -> list[tuple[Matrix, int]]:
        return [(X[: self.r, self.r :], self.b), (X[self.r :, : self.r], self.c)]

    def conditions(self, X: sp.Matrix) -> list[sp.Expr]:
        minors = [
            M[list(rows), list(columns)].det(method="berkowitz")
            for M, most in self._sides(X)
            for rows in itertools.combinations(range(M.rows), most + 1)
            for columns in itertools.combinations(range(M.cols), most + 1)
        ]
        return [*minors, *self.core.conditions(X[: self.r, : self.r])]

    def holds(self, X: sp.Matrix) -> bool:
        return self.core.holds(X[: self.r, : self.r]) and all(
            exact.rank(M) <= most for M, most in self._sides(X)
        )

    def distance(self, X: Rounded) -> float:
        sides = (M.distance_to_rank(most) for M, most in self._sides(X))
        return max(self.core.distance(X[: self.r, : self.r]), *sides)


def borders(k: int, m: int) -> Iterator[tuple[int, int, int]]:
    """Every pair of ranks b, c ≤ m with b + c = min(k, 2m), and the dimension that it adds."""
    total = min(k, 2 * m)
    for b in range(max(total - m, 0), min(total, m) + 1):
        c = total - b
        yield b, c, m * m + b * (k + m - b) + c * (k - b + m - c)


def bordered(cores: Iterable[Piece], m: int) -> Iterator[Piece]:
    """Each piece with each of its borders. With m = 0 there is nothing to add."""
    for core in cores:
        for b, c, added in borders(core.J.rows - core.braid_order, m):
            yield Bordered(core, m, b, c, core.dimension + added) if m else core
