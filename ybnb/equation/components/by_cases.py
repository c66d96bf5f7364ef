"""The components for a small Jordan matrix: the closures of the largest cells."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import flint
import numpy as np
import sympy as sp

from ...linalg.floating.norms import frobenius
from .cells import Cell, cells
from .component import Piece, exact, unknowns
from .decomposition import Decomposition, decompose
from .distances import Rounded
from .polynomials import Polynomial, Ring
from .work import Work

#: What holds at a point with parameters this large is taken to hold at a general point.
GENERAL = 10**9
#: The relative error whose effect is measured, and enough bits to keep rounding far below it.
STEP, BITS = 1e-17, 128


@dataclass(eq=False)
class CellClosure(Piece):
    """One cell with its limit points."""

    J: sp.Matrix
    cell: Cell
    ideal: list[Polynomial]
    #: For each other component, one of its equations that does not hold on this one.
    apart: list[Polynomial]
    position: int

    def __post_init__(self) -> None:
        self.dimension = len(self.cell.free)

    def __reduce__(self) -> tuple[Any, ...]:
        # FLINT's polynomials cannot be pickled, so the receiver finds the piece again.
        return _piece, (self.J.as_immutable(), self.position, self.cell.ring.work.limited)

    def point(self, parameters: Sequence[sp.Expr]) -> sp.Matrix:
        ring = self.cell.ring
        values = {ring.symbols[i]: t for i, t in zip(self.cell.free, parameters, strict=True)}
        for i, a, b in reversed(self.cell.solved):
            quotient = -ring.to_sympy(b).xreplace(values) / ring.to_sympy(a).xreplace(values)
            values[ring.symbols[i]] = exact.tidy(sp.Matrix([quotient]))[0]
        return unknowns(self.J.rows).xreplace(values)

    def sample(self, rng: np.random.Generator, largest: int = 30) -> sp.Matrix:
        while True:
            sizes = rng.integers(1, largest, self.dimension)
            values = (sizes * rng.choice([-1, 1], self.dimension)).tolist()
            point = dict(zip(self.cell.free, values, strict=True))
            if all(f.subs(point) for f in (*self.cell.nonzero, *self.apart)):
                return self.point(list(map(sp.Integer, values)))

    @cached_property
    def _equations(self) -> list[sp.Expr]:
        return list(map(self.cell.ring.to_sympy, self.ideal))

    def conditions(self, X: sp.Matrix) -> list[sp.Expr]:
        point = dict(zip(self.cell.ring.symbols, X, strict=True))
        return [equation.xreplace(point) for equation in self._equations]

    def distance(self, X: Rounded) -> float:
        # On very small balls, the radius of a value shows how sensitive it is.
        with flint.ctx.workprec(BITS):
            step = flint.arb(STEP) * frobenius(X.X)
            point = X.balls(step)
            values = [self.cell.ring.to_ball(equation, point) for equation in self.ideal]
            errors = [abs(z.mid()) / z.rad() * step for z in values if z.mid() != 0]
        return max(map(float, errors), default=0.0)

    @cached_property
    def general_point(self) -> sp.Matrix:
        return self.sample(np.random.default_rng(0), GENERAL)

    @cached_property
    def _parts(self) -> Decomposition:
        return decompose(self.J, self.general_point)

    @property
    def braid_order(self) -> int:
        return exact.rank(self._parts.projector)

    @property
    def description(self) -> str:
        return self._parts.description

    @cached_property
    def filled_by_paper(self) -> bool:
        # We need a P with JP = PJ, J²P = B and BP = B, which is a linear system. Such a P is
        # idempotent up to matrices that J² annihilates, and then a true projector is near at hand.
        J, I, kron = self.J, sp.eye(self.J.rows), sp.kronecker_product
        B = exact.product(J, self.general_point)
        left = sp.Matrix.vstack(kron(I, J) - kron(J.T, I), kron(I, J * J), kron(I, B))
        right = sp.Matrix.vstack(0 * B.vec(), B.vec(), B.vec())
        return exact.rank(left) == exact.rank(left.row_join(right))


def pieces_by_cases(J: sp.Matrix, limited: bool = False) -> list[CellClosure]:
    """Partition the solutions into cells, and keep those that no larger one's closure holds.

    If the work is `limited`, a `ValueError` ends it within seconds.
    """
    ring = Ring(unknowns(J.rows).flat(), J, Work(limited))
    A, X = (
        np.fromiter(entries, dtype=object).reshape(J.shape)
        for entries in ([ring.constants[z] for z in J], ring.variables)
    )
    equations = list(map(ring.reduce, (A @ X @ A - X @ A @ X).flat))
    found: list[tuple[Cell, list[Polynomial]]] = []
    for cell in sorted(cells(equations, Cell(ring)), key=lambda cell: -len(cell.free)):
        if all(any(map(cell.restrict, ideal)) for _, ideal in found):
            found.append((cell, cell.closure()))
    pieces: list[CellClosure] = []
    for cell, ideal in found:
        others = [other for _, other in found if other is not ideal]
        apart = [next(filter(None, map(cell.restrict, other))) for other in others]
        pieces.append(CellClosure(J, cell, ideal, apart, len(pieces)))
    ring.forget()
    return pieces


@lru_cache(maxsize=1)
def _pieces(J: sp.ImmutableMatrix, limited: bool) -> list[CellClosure]:
    return pieces_by_cases(J.as_mutable(), limited)


def _piece(J: sp.ImmutableMatrix, position: int, limited: bool = False) -> Piece:
    return _pieces(J, limited)[position]
