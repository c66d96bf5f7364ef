"""Polynomials over ℚ or a quadratic field, on FLINT's polynomials over ℚ.

A last variable θ stands for the field's square root, and θ² is replaced by its value.
"""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import flint
import sympy as sp

from ...linalg.exact.arithmetic import Exact
from ...linalg.exact.enclosures import approximate
from .groebner import counted_basis
from .words import name_of
from .work import TOO_MUCH, Polynomial, Work, size_of

#: Where work is not counted, FLINT gives up at so many polynomials, terms and bits.
GROEBNER_LIMITS = (500, 2000, 100_000)


def coefficients(poly: Polynomial, i: int) -> list[Polynomial]:
    """The coefficients of 1, xᵢ, xᵢ², …"""
    x = poly.context().gen(i)
    parts: list[Polynomial] = []
    while poly or not parts:
        poly, part = divmod(poly, x)
        parts.append(part)
    return parts


def _rational(z: sp.Expr, eigenvalue: sp.Expr) -> flint.fmpq:
    if not (z := Exact().tidy(sp.Matrix([z]))[0]).is_Rational:
        raise ValueError(
            "the case distinctions need eigenvalues that are rational or share one square root, "
            f"and cannot take the eigenvalue {name_of(eigenvalue)}"
        )
    return flint.fmpq(z.p, z.q)


class QuadraticField:
    """ℚ with the one square root θ that the `numbers` need. A `ValueError` if they need more."""

    def __init__(self, numbers: Iterable[sp.Expr]) -> None:
        split = {z: z.expand().as_coeff_Add() for z in numbers}
        first = next((z for z, (_, rest) in split.items() if rest != 0), None)
        self.root = sp.S.Zero if first is None else split[first][1]
        self.square = _rational(self.root**2, first)
        #: For each number, the rationals a and b that make it a + bθ.
        self.parts = {
            z: (_rational(a, z), _rational(rest and rest / self.root, z))
            for z, (a, rest) in split.items()
        }


def _flint_basis(polys: list[Polynomial]) -> list[Polynomial]:
    vector = flint.fmpz_mpoly_vec(polys, polys[0].context())
    basis, done = vector.buchberger_naive(GROEBNER_LIMITS)
    if not done:
        raise ValueError(TOO_MUCH)
    return list(basis.autoreduction())


class Ring:
    """Polynomials in the `symbols`, over ℚ with the one square root that the `numbers` need."""

    def __init__(
        self, symbols: Sequence[sp.Symbol], numbers: Iterable[sp.Expr], work: Work
    ) -> None:
        self.symbols, self.work = list(symbols), work
        self.context = flint.fmpq_mpoly_ctx.get(("x", len(self.symbols) + 1), "lex")
        *self.variables, self.theta = self.context.gens()
        field = QuadraticField(numbers)
        self.root, self.square = field.root, field.square
        self.relation = self.theta**2 - self.square if self.square else self.theta
        self.constants = {z: a + b * self.theta for z, (a, b) in field.parts.items()}
        self._factors: dict[str, list[Polynomial]] = {}
        self._keys: dict[int, tuple[str, Polynomial]] = {}

    def _key(self, poly: Polynomial) -> str:
        """Polynomials have no hash, so their text stands in. Most pass through many cases."""
        if id(poly) not in self._keys:
            self.work.admit(poly)
            self.work.spend(15 + 4 * size_of(poly))
            self._keys[id(poly)] = str(poly), poly  # keeping it alive keeps its id unique
        return self._keys[id(poly)][0]

    def forget(self) -> None:
        """Let go of the polynomials that were met on the way. They can take many megabytes."""
        self._keys.clear()
        self._factors.clear()

    def distinct(self, polys: Iterable[Polynomial]) -> tuple[Polynomial, ...]:
        return tuple({self._key(poly): poly for poly in polys}.values())

    def reduce(self, poly: Polynomial) -> Polynomial:
        return poly % self.relation

    def product(self, factors: Sequence[Polynomial]) -> Polynomial:
        result = factors[0]
        for factor in factors[1:]:
            self.work.spend(10 + size_of(result) * size_of(factor) // 10)
            self.work.admit(result := self.reduce(result * factor))
        return result

    def monic(self, poly: Polynomial) -> Polynomial:
        lead = poly.monomial(0)[:-1]
        conjugate = poly[(*lead, 0)] - poly[(*lead, 1)] * self.theta
        poly = self.reduce(poly * conjugate)
        return poly / poly.leading_coefficient()

    def factors(self, poly: Polynomial) -> list[Polynomial]:
        """Distinct monic factors. FLINT takes θ for a variable, so they may factor further."""
        if (key := self._key(poly)) not in self._factors:
            self.work.spend(len(self.variables) * (10 + 2 * size_of(poly)))
            found = (self.monic(f) for f, _ in poly.factor()[1] if any(f.degrees()[:-1]))
            self._factors[key] = sorted(self.distinct(found), key=len)
        return self._factors[key]

    def factor_further(self, poly: Polynomial) -> bool:
        """Have SymPy, which is far slower, improve on `factors`, and say whether it could."""
        before = self.factors(poly)
        if self.square:
            finer = (self.monic(g) for f in before for g in self._over_field(f))
            self._factors[self._key(poly)] = sorted(self.distinct(finer), key=len)
        return self.factors(poly) != before

    def _over_field(self, poly: Polynomial) -> list[Polynomial]:
        x, used = sp.Dummy(), [i for i, degree in enumerate(poly.degrees()[:-1]) if degree]
        self.work.spend(1000 * size_of(poly) * len(used) * int(poly.total_degree()) ** 2)
        field = sp.QQ.algebraic_field((sp.Poly(x**2 - self.root**2, x, domain=sp.QQ), self.root))
        _, *variables = sp.ring([self.symbols[i] for i in used], field)
        small: Any = sum(
            math.prod(v ** int(m[i]) for v, i in zip(variables, used, strict=True))
            * field([c, 0] if m[-1] else [c])
            for m, c in poly.terms()
        )
        return [
            sum(
                part
                * self.theta**k
                * math.prod(self.variables[i] ** e for i, e in zip(used, powers, strict=True))
                for powers, c in factor.terms()
                for k, part in enumerate(reversed(c.to_list()))
            )
            for factor, _ in small.factor_list()[1]
        ]

    def _basis(self, polys: list[Polynomial], names: list[str]) -> list[Polynomial]:
        """The reduced lexicographic Gröbner basis, with the variables ranked as in `names`."""
        rational = flint.fmpq_mpoly_ctx.get(names, "lex")
        integral = flint.fmpz_mpoly_ctx.get(names, "lex")
        cleared = []
        for poly in (*polys, self.relation):
            self.work.spend(100 + 40 * size_of(poly))  # there and back
            poly = poly.project_to_context(rational) * math.lcm(*(int(c.q) for c in poly.coeffs()))
            cleared.append(integral.from_dict({m: c.p for m, c in poly.terms()}))
        basis = counted_basis(cleared, self.work) if self.work.limited else _flint_basis(cleared)
        return [rational.from_dict(g.to_dict()) for g in basis]

    def _back(self, polys: Iterable[Polynomial]) -> list[Polynomial]:
        reduced = (self.reduce(g.project_to_context(self.context)) for g in polys)
        return [self.monic(g) for g in reduced if g]

    def groebner(self, polys: list[Polynomial]) -> list[Polynomial]:
        return self._back(self._basis(polys, list(self.context.names())))

    def saturate(
        self, ideal: list[Polynomial], f: Polynomial, ranking: list[int]
    ) -> list[Polynomial]:
        """The equations of what remains, with its limit points, once the zeros of f are removed."""
        # tf = 1 says that f ≠ 0, and a lexicographic basis then eliminates t.
        names = ["t", *(self.context.names()[i] for i in (*ranking, -1))]
        larger = flint.fmpq_mpoly_ctx.get(names, "lex")
        basis = self._basis([*ideal, larger.gen(0) * f.project_to_context(larger) - 1], names)
        return self._back(g for g in basis if g.degrees()[0] < 1)

    def to_sympy(self, poly: Polynomial) -> sp.Expr:
        atoms = [*self.symbols, self.root]
        terms = (
            sp.Mul(
                sp.Rational(int(c.p), int(c.q)),
                *(x ** int(k) for x, k in zip(atoms, m, strict=True)),
            )
            for m, c in poly.terms()
        )
        return sp.Add(*terms).expand()

    @cached_property
    def _rounded_root(self) -> flint.acb:
        return flint.acb(*map(str, approximate(self.root).as_real_imag())).mid()

    def to_ball(self, poly: Polynomial, point: Sequence[flint.acb]) -> flint.acb:
        """A ball that holds the values of the polynomial on these balls."""
        atoms = [*point, self._rounded_root]
        terms = (
            math.prod((x ** int(k) for x, k in zip(atoms, m, strict=True) if k), start=flint.acb(c))
            for m, c in poly.terms()
        )
        return sum(terms, flint.acb(0))
