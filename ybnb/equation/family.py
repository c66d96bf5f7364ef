"""`Family`: an affine set of solutions."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import sympy as sp

from ..linalg import Arithmetic, Matrix, Seed, Subspace, prepare
from ..linalg.encoding import printable
from ..linalg.floating import Floating
from ..linalg.printing import safe_latex
from .measures import report_inexact

#: Larger families are displayed without their entries.
MAX_DISPLAY_ORDER = 8


@dataclass(frozen=True, eq=False, repr=False)
class Family:
    """The solutions `offset` + N W L* of AXA = XAX, where W is free.

    The columns of N are the basis of `columns`, and the rows of L* are the basis of `rows`.
    Functions such as `split_family`, `projector_family` and `families` build these.

    >>> from ybnb import projector_family
    >>> family = projector_family(sp.diag(1, 0), sp.eye(2))
    >>> family.dimension, family.commutes, sp.diag(1, 7) in family
    (1, True, True)
    >>> family.general_member()
    Matrix([
    [1,  0],
    [0, w1]])
    """

    arithmetic: Arithmetic
    A: Matrix
    offset: Matrix
    columns: Subspace
    rows: Subspace
    #: For the items of `families`: the eigenvalues whose projectors were summed.
    eigenvalues: tuple[Any, ...] | None = None

    def __post_init__(self) -> None:
        # The arithmetic that built it remembers factorisations, several times the size of A.
        if not self.arithmetic.exact:
            object.__setattr__(self, "arithmetic", Floating(self.arithmetic.tolerance))

    @property
    def shape(self) -> tuple[int, int]:
        """The shape of the free matrix W."""
        return self.columns.dimension, self.rows.dimension

    @property
    def dimension(self) -> int:
        """The number of free parameters."""
        return self.columns.dimension * self.rows.dimension

    def _direction(self, W: Matrix) -> Matrix:
        return self.arithmetic.product(self.columns.basis, W, self.rows.basis.T)

    def member(self, W: Matrix) -> Matrix:
        """The member `offset` + N W L*."""
        W = self.arithmetic.matrix(W, "W")
        if W.shape != self.shape:
            raise ValueError(f"W must have shape {self.shape}, not {W.shape}")
        return self.arithmetic.tidy(self.offset + self._direction(W))

    def sample(self, rng: Seed = None) -> Matrix:
        """A random member. In floating point its free part has about the size of A."""
        rng, arithmetic = np.random.default_rng(rng), self.arithmetic
        if self.dimension == 0:
            return self.offset.copy()
        size = arithmetic.size(self.A) or 1.0
        for _ in range(20):  # a line through 0 and A offers many members close to them
            W = arithmetic.random(*self.shape, rng)
            if not arithmetic.exact:
                W *= size * rng.uniform(0.5, 1) / arithmetic.norm(W)
            X = self.member(W)
            if all(_apart(arithmetic, M, size) for M in (X, X - self.A)):
                break
        return X

    def general_member(self) -> sp.Matrix:
        """The member whose parameters are the symbols w1, w2, …, as a SymPy matrix."""
        offset, N, K = map(sp.Matrix, (self.offset, self.columns.basis, self.rows.basis.T))
        taken = {symbol.name for M in (offset, N, K) for symbol in M.free_symbols}
        names = (f"w{k}" for k in range(1, self.dimension + len(taken) + 1))
        free = [sp.Symbol(name) for name in names if name not in taken][: self.dimension]
        return (offset + N @ sp.Matrix(*self.shape, free) @ K).expand() if free else offset

    @property
    def commutes(self) -> bool:
        """Whether every member commutes with A."""
        arithmetic, N, K = self.arithmetic, self.columns.basis, self.rows.basis.T
        if not arithmetic.commute(self.A, self.offset, arithmetic.size(self.A)):
            return False
        if self.dimension == 0:
            return True
        # With K = L*: A(NWK) = (NWK)A for all W just when AN = cN and KA = cK for some c.
        A, product = self.A / arithmetic.unit(self.A), arithmetic.product
        i = arithmetic.largest(N[:, :1])
        c = product(A, N)[i, 0] / N[i, 0]
        gaps = (product(A, N) - c * N, product(K, A) - c * K)
        return all(arithmetic.is_zero(gap, arithmetic.size(A)) for gap in gaps)

    def transposed(self) -> "Family":
        """The transposes of the members, which solve the equation for Aᵀ."""
        return replace(self, A=self.A.T, offset=self.offset.T, columns=self.rows, rows=self.columns)

    def checked(self, source: str) -> "Family":
        """This family, with a warning if the inexact data `source` have left it inexact."""
        if not self.arithmetic.exact:
            cause = f"{source} meets its conditions only roughly"
            report_inexact(self.arithmetic, self.A, self.sample(0), cause)
        return self

    def __contains__(self, X: Matrix) -> bool:
        arithmetic, A, X = prepare(self.A, X=X)
        if not self.arithmetic.exact and self.arithmetic.tolerance > arithmetic.tolerance:
            arithmetic = self.arithmetic  # the family came from coarser data than X
        offset = arithmetic.matrix(self.offset, "the family")
        # The offset carries the errors of a projector, whereas X may only have been rounded.
        size = 100 * max(map(arithmetic.size, (A, offset))) + arithmetic.size(X) / 100
        return _inside(arithmetic, X - offset, self.columns, size) and _inside(
            arithmetic, (X - offset).T, self.rows, size
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Family):
            return NotImplemented
        if (self.A.shape, self.dimension) != (other.A.shape, other.dimension):
            return False
        arithmetic, A, B = prepare(self.A, B=other.A)
        pairs = [(self.columns, other.columns), (self.rows, other.rows)] if self.dimension else []
        return (
            arithmetic.is_zero(A - B, arithmetic.size(A))
            and other.offset in self
            and all(_inside(arithmetic, theirs.basis, ours) for ours, theirs in pairs)
        )

    def __hash__(self) -> int:
        return hash((self.A.shape, self.dimension))

    def __repr__(self) -> str:
        n = self.A.shape[0]
        text = f"Family of {n}×{n} solutions, dimension {self.dimension}"
        if self.arithmetic.exact and n <= MAX_DISPLAY_ORDER:
            text += f": {self.general_member().tolist()}"
        return printable(f"<{text}>")

    def _repr_latex_(self) -> str:
        size = rf"\qquad \text{{dimension }} {self.dimension}"
        if self.A.shape[0] > MAX_DISPLAY_ORDER:
            free = rf"W \in \mathbb{{C}}^{{{self.shape[0]} \times {self.shape[1]}}}"
            return rf"$\displaystyle X = X_0 + N W L^*, \quad {free} {size}$"
        X = self.general_member()
        if not self.arithmetic.exact:
            X = X.xreplace({x: sp.Float(x, 4) for x in X.atoms(sp.Float)})
        return rf"$\displaystyle X = {safe_latex(X)} {size}$"


def _apart(arithmetic: Arithmetic, M: Matrix, size: float) -> bool:
    return not arithmetic.is_zero(M, 0) if arithmetic.exact else arithmetic.norm(M) >= size / 4


def _inside(arithmetic: Arithmetic, M: Matrix, space: Subspace, size: float | None = None) -> bool:
    """Whether the columns of M lie in the subspace."""
    if 0 in space.normals.shape:
        return True
    M, normals = (arithmetic.matrix(part, "the family") for part in (M, space.normals))
    normals = normals / arithmetic.unit(normals)
    size = 100 * arithmetic.size(M) if size is None else size
    return arithmetic.is_zero(arithmetic.product(normals, M), size)
