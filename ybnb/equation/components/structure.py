"""What the routes need to know about an exact A. Each fact is found when it is first asked for."""

from collections.abc import Iterable
from functools import cached_property

import flint
import numpy as np
import sympy as sp

from ...linalg.exact.fields import to_field
from ...linalg.sympy_internals import is_rational
from ...linalg.tolerance import Tolerance
from .component import Frame, exact

#: Modulo a prime this large, distinct eigenvalues all but certainly stay distinct.
PRIME = 2**61 - 1


def multiplicities_of(A: sp.Matrix) -> dict[sp.Expr, int]:
    """The eigenvalue 0 comes last. The case distinctions are quickest with simple ones first."""
    spectrum = exact.spectrum(A)
    pairs = zip(spectrum.eigenvalues, spectrum.multiplicities, strict=True)
    return dict(sorted(pairs, key=lambda pair: (pair[0] == 0, pair[1])))


def first_nonzero(numbers: Iterable[sp.Expr]) -> sp.Expr:
    return next(z for z in numbers if not exact.is_zero(sp.Matrix([z])))


def _multiplicities_of_a_multiple(A: sp.Matrix) -> dict[sp.Expr, int] | None:
    """A common factor such as √a can hide the eigenvalues. None if it is not to blame."""
    factor = first_nonzero([A.trace(), *A])
    try:
        found = multiplicities_of(exact.tidy(A / factor))
    except ValueError:
        return None
    return {exact.tidy(sp.Matrix([factor * z]))[0]: count for z, count in found.items()}


class Structure:
    """The ranks, eigenvalues and Jordan form of an exact square matrix."""

    def __init__(self, A: sp.Matrix, tolerance: Tolerance) -> None:
        #: That of the floats from which A was read, or 0.
        self.tolerance = tolerance
        self.A, self.order, self.rank = A, A.rows, exact.rank(A)
        self.nullity = self.order - self.rank
        #: The number of Jordan blocks for 0 that are longer than 1. With none, the index is ≤ 1.
        self.long_zero_blocks = self.rank - exact.rank(exact.product(A, A))
        #: A is similar to A₀ ⊕ 0. This is the order of the smallest such core A₀.
        self.core_order = self.rank + self.long_zero_blocks
        self.has_symbols = not is_rational(A) and any(x.free_symbols for x in set(A.flat()))

    @cached_property
    def frame(self) -> Frame:
        try:
            multiplicities = multiplicities_of(self.A)
        except ValueError:
            # At a higher rank, a second search would only delay the refusal.
            if self.rank > 3 or (found := _multiplicities_of_a_multiple(self.A)) is None:
                raise
            multiplicities = found
        return Frame(self.A, multiplicities, tolerance=self.tolerance)

    @cached_property
    def nonzero(self) -> dict[sp.Expr, int]:
        """The non-zero eigenvalues, with their multiplicities."""
        return {z: a for z, a in self.frame.multiplicities.items() if z != 0}

    @cached_property
    def is_diagonalisable(self) -> bool:
        """Whether ∏(A − λI) = 0. Its coefficients lie in A's field, where products are quick."""
        x, I = sp.Dummy(), sp.eye(self.order)
        polynomial = sp.prod(x - z for z in self.frame.multiplicities).expand()
        value = I
        for k in reversed(range(len(self.frame.multiplicities))):
            coefficient = exact.number(polynomial.coeff(x, k), "c")
            value = exact.tidy(exact.product(value, self.A) + coefficient * I)
        return exact.is_zero(value)

    def may_satisfy_a_quartic(self) -> bool:
        """One vector shows up most of the matrices that do not, long before the spectrum would."""
        powers = [exact.random(self.order, 1, np.random.default_rng(0))]
        for _ in range(4):
            powers.append(exact.product(self.A, powers[-1]))
        return exact.rank(sp.Matrix.hstack(*powers)) <= 4

    def count_nonzero_eigenvalues(self) -> int | None:
        """How many distinct ones a rational A has, without finding them. None for any other A."""
        if not is_rational(self.A):
            return None
        numerators = to_field(self.A)[0].clear_denoms(convert=True)[1].to_list()
        reduced = flint.nmod_mat([[int(x) % PRIME for x in row] for row in numerators], PRIME)
        polynomial = reduced.charpoly()
        repeats = polynomial.gcd(polynomial.derivative()).degree()
        return self.order - repeats - bool(self.nullity)
