"""Solve a small polynomial system completely, by case distinctions alone.

Two moves suffice for our systems. A product is zero: one case for each factor. An equation
ax + b = 0 is linear in x: either a ≠ 0 and x = −b/a, or a = b = 0. No move loses or adds a
solution, so the final cases (cells) partition the solution set. Each cell comes with a rational
parametrisation by its free variables, which shows that it is irreducible over ℂ and gives its
dimension.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from .polynomials import Polynomial, Ring, coefficients
from .refusals import StalledError

#: (i, a, b), which stands for xᵢ = −b/a.
Substitution = tuple[int, Polynomial, Polynomial]


@dataclass(frozen=True, eq=False)
class Cell:
    """Variables solved for in turn, each in terms of those not yet solved for."""

    ring: Ring
    solved: tuple[Substitution, ...] = ()
    nonzero: tuple[Polynomial, ...] = ()

    @property
    def free(self) -> list[int]:
        taken = {i for i, _, _ in self.solved}
        return [i for i in range(len(self.ring.variables)) if i not in taken]

    def restrict(self, equation: Polynomial) -> Polynomial:
        """The equation in the free variables: 0 just when it holds on the whole cell."""
        for step in self.solved:
            equation = _substitute(self.ring, equation, step)
        return equation

    def closure(self) -> list[Polynomial]:
        """Generators of the prime ideal of all polynomials that vanish on the cell."""
        ring, ideal = self.ring, []
        ranking = [i for i, _, _ in self.solved] + self.free
        for i, a, b in reversed(self.solved):
            ideal.append(ring.reduce(a * ring.variables[i] + b))
            for factor in ring.factors(a):
                ideal = ring.saturate(ideal, factor, ranking)
        return ideal


def _substitute(ring: Ring, poly: Polynomial, step: Substitution) -> Polynomial:
    """The numerator of the polynomial at xᵢ = −b/a."""
    i, a, b = step
    ring.work.spend(3)
    if not poly.derivative(i):
        return poly
    parts = coefficients(poly, i)
    if not b:
        return parts[0]
    degree = len(parts) - 1
    return sum(ring.product([c, *[-b] * k, *[a] * (degree - k)]) for k, c in enumerate(parts) if c)


def cells(equations: list[Polynomial], cell: Cell) -> Iterator[Cell]:
    """Partition the points of `cell` that satisfy the equations."""
    ring = cell.ring
    ring.work.spend(50 + 20 * len(equations) + 4 * len(cell.nonzero))
    if not all(cell.nonzero):
        return
    nonzero = ring.distinct(f for poly in cell.nonzero for f in ring.factors(poly))
    factored = [
        [f for f in ring.factors(e) if f not in nonzero] for e in ring.distinct(equations) if e
    ]
    if not all(factored):
        return
    cell = replace(cell, nonzero=nonzero)
    if not factored:
        yield cell
        return
    equations = [ring.product(factors) for factors in factored]

    def cost(k: int, i: int) -> tuple[int, ...]:
        """Few cases first, and then short denominators."""
        a = factored[k][0].derivative(i)
        may_vanish = any(f not in nonzero for f in ring.factors(a))
        return (len(factored[k]) > 1) + 2 * may_vanish, len(a)

    moves = [
        (k, i)
        for k, factors in enumerate(factored)
        for i, degree in enumerate(factors[0].degrees()[:-1])
        if degree == 1
    ]
    if not moves:
        basis = ring.groebner(equations)
        if all(g in equations for g in basis) and not any(
            map(ring.factor_further, sorted(basis, key=len))
        ):
            raise StalledError("the case distinctions stall: no equation factors or is linear")
        yield from cells(basis, cell)
        return
    # Substituting a long factor makes every equation swell.
    shortest = min(len(factored[k][0]) for k, _ in moves)
    k, i = min(
        ((k, i) for k, i in moves if len(factored[k][0]) == shortest), key=lambda m: cost(*m)
    )
    (first, *others), rest = factored[k], equations[:k] + equations[k + 1 :]
    if others:
        yield from cells([first, *rest], cell)
        yield from cells(equations, replace(cell, nonzero=(*nonzero, first)))
        return
    b, a = coefficients(first, i)
    step = (i, a, b)
    inequations = tuple(_substitute(ring, f, step) for f in (*nonzero, a))
    yield from cells(
        [_substitute(ring, e, step) for e in rest], Cell(ring, (*cell.solved, step), inequations)
    )
    yield from cells([a, b, *rest], cell)
