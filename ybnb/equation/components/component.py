"""`Component`: a piece of the solution set for a Jordan matrix, moved to the reader's basis."""

import functools
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np
import sympy as sp

from ...linalg import Matrix, Seed, prepare
from ...linalg.checks import float_matrix, is_exact
from ...linalg.encoding import printable
from ...linalg.entries import Entries
from ...linalg.exact.arithmetic import Exact
from ...linalg.exact.jordan import jordan_chains
from ...linalg.printing import safe_latex
from ...linalg.tolerance import Tolerance
from .distances import Rounded
from .equations import equations_in_basis
from .membership_by_distance import DistanceTest

#: Equations and parametrisations are written out up to this order.
MAX_FORMULA_ORDER = 4
NO_FORMULAS = (
    f"equations and parametrisations are written out up to order {MAX_FORMULA_ORDER}, for an exact "
    "A with at most three non-zero eigenvalues: use sample() and `X in component`"
)
exact = Exact()


def unknowns(n: int) -> sp.Matrix:
    """The matrix of the symbols x11, x12, …, xnn."""
    return sp.Matrix(n, n, lambda i, j: sp.Symbol(f"x{i + 1}{'_' * (n > 9)}{j + 1}"))


def full_rank(rows: int, columns: int, rng: np.random.Generator) -> sp.Matrix:
    """A random integer matrix of the largest possible rank."""
    while exact.rank(M := exact.random(rows, columns, rng)) < min(rows, columns):
        pass
    return M


class Piece(ABC):
    """A component for the Jordan matrix J. Each way of finding components has its own kind."""

    J: sp.Matrix
    dimension: int

    @property
    @abstractmethod
    def braid_order(self) -> int:
        """The order of the braid part at a general point."""

    @property
    @abstractmethod
    def description(self) -> str: ...

    @property
    @abstractmethod
    def filled_by_paper(self) -> bool: ...

    def point(self, parameters: Sequence[sp.Expr]) -> sp.Matrix:
        """The parametrisation, at as many values as the dimension says."""
        raise ValueError(NO_FORMULAS)

    @abstractmethod
    def sample(self, rng: np.random.Generator) -> sp.Matrix:
        """A point that lies on no other piece."""

    def conditions(self, X: sp.Matrix) -> list[sp.Expr]:
        """Polynomials in the entries of a solution X that vanish just when it lies on the piece."""
        raise ValueError(NO_FORMULAS)

    def holds(self, X: sp.Matrix) -> bool:
        """Whether the solution X lies on the piece."""
        return exact.is_zero(sp.Matrix([0, *self.conditions(X)]))

    def distance(self, X: Rounded) -> float:
        """The error that it takes to put a rounded solution on the piece, to first order."""
        raise NotImplementedError  # a `GenericFrame` has its own way


@dataclass(frozen=True, eq=False)
class Frame:
    """A = cSJS⁻¹, whose solutions are cSYS⁻¹ for the solutions Y of the Jordan matrix J.

    Listing components seldom needs S, so it is found on request.
    """

    A: Matrix
    #: The eigenvalues of J, in the order in which it is to have them.
    multiplicities: dict[sp.Expr, int]
    _: KW_ONLY
    #: The number c.
    scale: sp.Expr = sp.S.One
    #: That of the reader's matrix, if it held rounded data. A is then known no better.
    tolerance: Tolerance = Tolerance(0)

    @cached_property
    def _chains(self) -> list[tuple[sp.Matrix, ...]]:
        return [jordan_chains(self.A / self.scale, z, a) for z, a in self.multiplicities.items()]

    @cached_property
    def J(self) -> sp.Matrix:
        return sp.diag(*(J for _, _, J in self._chains))

    @cached_property
    def bases(self) -> tuple[sp.Matrix, sp.Matrix]:
        """S and S⁻¹."""
        V, W, _ = zip(*self._chains, strict=True)
        return sp.Matrix.hstack(*V), sp.Matrix.vstack(*W)

    @property
    def to_jordan(self) -> tuple[sp.Matrix, sp.Matrix]:
        """The factors on the left and the right of X that give Y."""
        S, inverse = self.bases
        return inverse / self.scale, S

    def from_jordan(self, Y: sp.Matrix) -> sp.Matrix:
        S, inverse = self.bases
        return exact.product(S * self.scale, Y, inverse)

    @property
    def has_formulas(self) -> bool:
        few = sum(z != 0 for z in self.multiplicities) <= 3
        return few and is_exact(self.A) and self.A.rows <= MAX_FORMULA_ORDER

    def unused(self, symbols: Sequence[sp.Symbol]) -> Sequence[sp.Symbol]:
        """The symbols, with primes if A has one of that name."""
        taken = {symbol.name for symbol in getattr(self.A, "free_symbols", ())}
        while any(symbol.name in taken for symbol in symbols):
            symbols = [sp.Symbol(symbol.name + "'") for symbol in symbols]
        return symbols

    def sample(self, piece: Piece, rng: np.random.Generator) -> Matrix:
        return self.from_jordan(piece.sample(rng))

    @cached_property
    def _in_doubles(self) -> DistanceTest:
        inverse, S = self.to_jordan
        return DistanceTest(*map(float_matrix, (self.A, S, self.J, inverse)))

    def contains(self, piece: Piece, X: Matrix) -> bool:
        if is_exact(self.A) and (whole := Entries(X, "X").exact()) is not None:
            whole = prepare(self.A, X=whole)[2].as_immutable()
            if _solves(self, whole):
                return self._contains_exactly(piece, whole)
            # If A is only our reading of floats, X may solve the equation for the floats.
            if not self.tolerance.value or whole.free_symbols:
                return False
        return self._contains_rounded(piece, X)

    def _contains_exactly(self, piece: Piece, solution: sp.ImmutableMatrix) -> bool:
        return piece.holds(_in_jordan_basis(self, solution))

    def _contains_rounded(self, piece: Piece, X: Matrix) -> bool:
        return self._in_doubles.contains(piece.distance, X, self.tolerance)


# One X is usually tried on every component, so what is found about it is remembered.


@functools.lru_cache(maxsize=4)
def _solves(frame: Frame, X: sp.ImmutableMatrix) -> bool:
    AX = exact.product(frame.A, X)
    return exact.is_zero(exact.product(AX, frame.A) - exact.product(X, AX))


@functools.lru_cache(maxsize=4)
def _in_jordan_basis(frame: Frame, X: sp.ImmutableMatrix) -> sp.Matrix:
    inverse, S = frame.to_jordan
    return exact.product(inverse, X, S)


@dataclass(frozen=True, eq=False, repr=False)
class Component:
    """An irreducible component of the solution set over ℂ.

    `X in component` is decided exactly if A and X are exact, and otherwise to about 8 digits.
    """

    _piece: Piece
    _frame: Frame

    @property
    def dimension(self) -> int:
        """The dimension over ℂ."""
        return self._piece.dimension

    @property
    def description(self) -> str:
        """The braid part and the nilpotent part of a general member, in one line of plain text."""
        return self._piece.description

    @property
    def filled_by_paper(self) -> bool:
        """Whether a general member lies in the family (3.3) of some commuting projector.

        Only these projector families count. The paper's Schur families can reach other components.
        """
        return self._piece.filled_by_paper

    @property
    def variables(self) -> sp.Matrix:
        """The symbols x11, x12, … that stand for the entries of X in `equations`."""
        X = unknowns(self._frame.A.shape[0])
        return sp.Matrix(*X.shape, self._frame.unused(X.flat()))

    def _require_formulas(self) -> None:
        if not self._frame.has_formulas:
            raise ValueError(NO_FORMULAS)

    @cached_property
    def _equations(self) -> list[sp.Expr]:
        self._require_formulas()
        X, (inverse, S) = self.variables, self._frame.to_jordan
        return equations_in_basis(self._piece.conditions(X), X, self._frame.A, S, inverse)

    @cached_property
    def _parametrisation(self) -> sp.Matrix:
        self._require_formulas()
        Y = self._piece.point(self._frame.unused(sp.symbols(f"t1:{self.dimension + 1}", seq=True)))
        X, (S, _) = self._frame.from_jordan(Y), self._frame.bases
        return X.applyfunc(sp.factor) if all(x.is_Rational for x in S) else X

    @property
    def equations(self) -> list[sp.Expr]:
        """Polynomials whose common zeros are exactly this component. For n ≤ 4."""
        return self._equations.copy()

    @property
    def parametrisation(self) -> sp.Matrix:
        """A matrix in the symbols t1, t2, … whose values are dense in the component. For n ≤ 4."""
        return self._parametrisation.copy()

    def sample(self, rng: Seed = None) -> Matrix:
        """A point of this component that lies on no other.

        It is exact for an exact A, unless A has four or more non-zero eigenvalues and the point
        needs a block of order 4 or more, or a number field of degree above 24. Then it is an array.
        """
        return self._frame.sample(self._piece, np.random.default_rng(rng))

    def __contains__(self, X: Matrix) -> bool:
        return self._frame.contains(self._piece, X)

    def __repr__(self) -> str:
        return printable(f"<Component of dimension {self.dimension}: {self.description}>")

    def _repr_latex_(self) -> str | None:
        frame = self._frame
        if not frame.has_formulas or (frame.bases[0] * frame.scale).has(sp.CRootOf):
            return None
        X = safe_latex(self.parametrisation)
        return rf"$\displaystyle X = {X} \qquad \text{{dimension }} {self.dimension}$"
