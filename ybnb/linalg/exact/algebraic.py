"""Exact arithmetic with several algebraic numbers at once, as a domain for `DomainMatrix`.

SymPy's `AlgebraicField` first looks for one primitive element, which is too slow already for the
roots of a quartic. Here each irrational number keeps a variable of its own, and python-flint
reduces polynomials in these variables by their minimal polynomials. Roots of unity share one
variable for each prime that divides their orders, so they hide no relations from each other.
"""

import functools
import math
import operator
from collections.abc import Iterable
from typing import Any

import flint
import sympy as sp
from sympy.polys.densearith import dup_rem
from sympy.polys.densetools import dup_shift
from sympy.polys.domains.field import Field

from .atoms import PAIRS, as_sine, atoms_of, parts_of, root_of_unity, turn_of
from .enclosures import enclosure, minimal_polynomial
from .limits import require_degree, require_size

#: Largest degree of a number field in which we test for zero, and in which we divide.
MAX_DEGREE, MAX_DIVISION_DEGREE = 40_320, 400
#: Largest product of the degrees of a `CRootOf` and of a field over which we factor its polynomial.
MAX_SHARPENED_DEGREE = 128
#: Most pairs of terms in one product, and most bits in one power or one reciprocal.
MAX_TERM_PAIRS, MAX_BITS = 5e6, 1e8
#: Up to this degree, sums of roots of unity are rewritten to look like the entries.
MAX_NAMED_DEGREE = 100


class Element:
    """What follows in any field from sums, negatives, products, powers and the test for zero."""

    __slots__ = ()

    def __sub__(self: Any, other: Any) -> Any:
        return self + -other

    def __truediv__(self: Any, other: Any) -> Any:
        return self * other**-1

    def __eq__(self: Any, other: object) -> bool:
        return isinstance(other, type(self)) and not self - other

    def __hash__(self: Any) -> int:
        return hash(self.field)  # equal numbers may be different polynomials


class AlgebraicNumber(Element):
    """An element of a `NumberField`: a polynomial in the field's atoms."""

    __slots__ = ("field", "poly")

    def __init__(self, field: "NumberField", poly: flint.fmpq_mpoly) -> None:
        self.field, self.poly = field, poly

    def __add__(self, other: "AlgebraicNumber") -> "AlgebraicNumber":
        return AlgebraicNumber(self.field, self.poly + other.poly)

    def __neg__(self) -> "AlgebraicNumber":
        return AlgebraicNumber(self.field, -self.poly)

    def __mul__(self, other: "AlgebraicNumber") -> "AlgebraicNumber":
        return AlgebraicNumber(self.field, times(self.poly, other.poly, self.field.relations))

    def __pow__(self, exponent: int) -> "AlgebraicNumber":
        poly = self.poly if exponent >= 0 else self.field.invert(self.poly)
        return AlgebraicNumber(self.field, power(poly, abs(exponent), self.field.relations))

    def __bool__(self) -> bool:
        return not self.field.vanishes(self.poly)


def reduced(poly: flint.fmpq_mpoly, relations: Iterable[flint.fmpq_mpoly]) -> flint.fmpq_mpoly:
    """The remainder."""
    for relation in relations:
        poly %= relation
    return poly


def times(a: flint.fmpq_mpoly, b: flint.fmpq_mpoly, relations: Iterable[Any] = ()) -> Any:
    """The product of two reduced polynomials, reduced."""
    require_size(len(a) * len(b), MAX_TERM_PAIRS, "its expressions grow to thousands of terms")
    return a * b if a.is_constant() or b.is_constant() else reduced(a * b, relations)


def power(poly: flint.fmpq_mpoly, exponent: int, relations: Iterable[Any] = ()) -> Any:
    """The power, by repeated squaring, so that each step is reduced and of known size."""
    result = poly if exponent else poly**0
    for place in reversed(range(exponent.bit_length() - 1)):
        if (bits := _bits(result)) > 1000:  # then each squaring doubles it
            require_size(len(result) * bits << place, MAX_BITS, "a power has millions of digits")
        result = times(result, result, relations)
        if exponent >> place & 1:
            result = times(result, poly, relations)
    return result


def _bits(poly: flint.fmpq_mpoly) -> int:
    return max((c.height_bits() for c in poly.coeffs()), default=0)


def grouped(poly: flint.fmpq_mpoly, inner: Iterable[int]) -> dict[tuple[int, ...], Any]:
    """For each monomial in the other variables, its coefficient: a polynomial in `inner`."""
    groups: dict[tuple[int, ...], Any] = {}
    inner = set(inner)
    for powers, c in poly.terms():
        outside = tuple(0 if i in inner else int(k) for i, k in enumerate(powers))
        inside = tuple(k - j for k, j in zip(powers, outside, strict=True))
        groups.setdefault(outside, {})[inside] = c
    return {outside: poly.context().from_dict(terms) for outside, terms in groups.items()}


@functools.lru_cache(maxsize=4096)
def monomial(atoms: tuple[sp.Expr, ...], powers: tuple[int, ...]) -> sp.Expr:
    """The product of powers, in SymPy."""
    return sp.Mul(*(atom ** int(k) for atom, k in zip(atoms, powers, strict=True) if k))


def rational(c: flint.fmpq) -> sp.Rational:
    """FLINT's fraction as SymPy's."""
    return sp.Rational.from_coprime_ints(int(c.p), int(c.q))


def _term(c: flint.fmpq, product: sp.Expr) -> sp.Expr:
    """The multiple. SymPy's own multiplication would sort the factors all over again."""
    factors = sp.Mul.make_args(product)
    if c == 1 or factors[0].is_Number or product.is_Add:
        return rational(c) * product
    return sp.Mul(rational(c), *factors, evaluate=False)


def by_powers(poly: flint.fmpq_mpoly, variable: flint.fmpq_mpoly) -> list[flint.fmpq_mpoly]:
    """The coefficients of 1, of the variable, of its square, …"""
    parts = []
    while poly != 0:
        poly, part = divmod(poly, variable)
        parts.append(part)
    return parts


def monic_gcd(f: list[Any], g: list[Any], K: Any) -> list[Any]:
    """Euclid's algorithm for polynomials over the field K, leading coefficient first."""
    while g:
        inverse = g[0] ** -1
        g = [c * inverse for c in g]
        f, g = g, dup_rem(f, g, K)
    return f


class Extension(Field):
    """A field that is known by the atoms `given` to it, and builds its elements from theirs."""

    def __init__(self, given: Iterable[sp.Expr]) -> None:
        self.given = frozenset(given)
        self._known: dict[sp.Expr, Any] = {}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self.given == other.given

    def __hash__(self) -> int:
        return hash(self.given)

    def _remember(self, entry: sp.Expr, value: Any) -> None:
        """Most results come straight back as the next operands."""
        if len(self._known) > 4096:
            self._known.clear()
        self._known[entry] = value

    def to_sympy(self, value: Any) -> sp.Expr:
        self._remember(entry := self._written(value), value)
        return entry

    def from_sympy(self, entry: sp.Expr) -> Any:
        if entry.is_Rational:
            return self._from_atom(entry)
        if (value := self._known.get(entry)) is None:
            if (parts := parts_of(entry)) is None:
                value = self._from_atom(entry)
            else:
                values = (
                    self.from_sympy(x) if k == 1 else self.from_sympy(x) ** k for x, k in parts
                )
                value = functools.reduce(operator.add if entry.is_Add else operator.mul, values)
            if not entry.is_Mul:
                self._remember(entry, value)
        return value


class NumberField(Extension):
    """The rationals with the given algebraic numbers adjoined.

    >>> K = NumberField([sp.sqrt(2), sp.sqrt(3)])
    >>> K.to_sympy(K.from_sympy(1 / (sp.sqrt(2) + sp.sqrt(3))))
    -sqrt(2) + sqrt(3)
    """

    dtype = AlgebraicNumber
    rep = "NumberField"

    def __init__(self, atoms: Iterable[sp.Expr]) -> None:
        super().__init__(atoms)
        self.sines = sorted((a for a in self.given if a.func in PAIRS or as_sine(a)), key=str)
        plain = atoms_of(as_sine(atom) or atom for atom in self.given)
        turns = {atom: turn for atom in plain if (turn := turn_of(atom)) is not None}
        order = math.lcm(*(turn.q for turn in turns.values()), 4 if self.sines else 1)
        require_size(order, 1e12, "the roots of unity have a huge order")
        #: The primes whose square roots are sums of these roots of unity, and perhaps of i.
        self.surds = [
            p for p in sp.primefactors(order) if sp.sqrt(p) in plain and (p > 2 or order % 8 == 0)
        ]
        self.order = math.lcm(order, *(4 for p in self.surds if p % 4 == 3))
        periods = [p**k for p, k in sp.factorint(self.order).items() if p**k > 2]
        others = sorted(plain.difference(turns, map(sp.sqrt, self.surds)), key=sp.default_sort_key)
        roots = [atom for atom in others if isinstance(atom, sp.CRootOf)]
        radicals = [atom for atom in others if atom not in roots]
        # A relation may hold later atoms, but no earlier ones.
        self.atoms = (*roots, *(root_of_unity(sp.Rational(1, q)) for q in periods), *radicals)
        #: The order of each root of unity, by its position among the atoms.
        self.periods = dict(enumerate(periods, start=len(roots)))
        #: Whether the atoms are known to have no relations but their own: then forms are unique.
        self.independent = len(self.atoms) == 1 or all(
            atom.is_Pow and atom.exp == sp.S.Half and atom.base.is_prime for atom in others
        )
        self.context = flint.fmpq_mpoly_ctx.get(("t", len(self.atoms)), "lex")
        self.variables = self.context.gens()
        self.minimal = [minimal_polynomial(atom) for atom in self.atoms]
        self.relations: list[flint.fmpq_mpoly] = [
            sum(c * t**k for k, c in enumerate(f))
            for t, f in zip(self.variables, self.minimal, strict=True)
        ]
        #: Equal for roots that solve the same relation.
        self._kinds: list[Any] = self.minimal[: len(roots)]
        if 0 < len(roots) < len(self.atoms):
            self._sharpen(self.given.difference(roots))
        self.degree = self._degree(tuple(range(len(self.atoms))))
        self.zero, self.one = self.from_sympy(sp.S.Zero), self.from_sympy(sp.S.One)

    def _sharpen(self, ground: frozenset[sp.Expr]) -> None:
        """Give each `CRootOf` the factor of its polynomial that it solves over the other atoms.

        The eigenvalues of a complex matrix, for example, solve only half of their real polynomial.
        """
        later = self.variables[len(self._kinds) :]
        for i, t in enumerate(self.variables[: len(self._kinds)]):
            factors = [
                sum(c.poly.compose(*later, ctx=self.context) * t**k for k, c in enumerate(f[::-1]))
                for f in _factors_over(ground, self.minimal[i])
            ]
            bits = 256
            while len(factors) > 1:
                factors, bits = [f for f in factors if self.enclose(f, bits).contains(0)], 2 * bits
            if factors:
                self.relations[i] = factors[0]
                self._kinds[i] = by_powers(factors[0], t)

    def _from_atom(self, atom: sp.Expr) -> AlgebraicNumber:
        if atom.is_Rational:
            return AlgebraicNumber(self, self.context.constant(flint.fmpq(atom.p, atom.q)))
        if atom in self.atoms:
            t = self.variables[self.atoms.index(atom)]
            return AlgebraicNumber(self, reduced(t, self.relations))
        if (turn := turn_of(atom)) is not None:
            if atom.func is sp.sin:
                return self._cosine(turn - sp.Rational(1, 4))
            return self._cosine(turn) if atom.func is sp.cos else self._root_of_unity(turn)
        if sine := as_sine(atom):
            return self.from_sympy(sine)
        if not (atom**2).is_prime:
            raise sp.CoercionFailed(f"{atom} is not among the atoms of the field")
        if (p := int(atom**2)) == 2:
            return self._cosine(sp.Rational(1, 8)) * self.from_sympy(sp.Integer(2))
        # Gauss: the sum is √p if p ≡ 1 mod 4, and i√p if p ≡ 3.
        gauss = sum((self._root_of_unity(sp.Rational(k * k, p)) for k in range(p)), self.zero)
        return gauss if p % 4 == 1 else gauss * self.from_sympy(-sp.I)

    def _cosine(self, turn: sp.Rational) -> AlgebraicNumber:
        twice = self._root_of_unity(turn) + self._root_of_unity(-turn)
        return AlgebraicNumber(self, twice.poly / 2)

    def _root_of_unity(self, turn: sp.Rational) -> AlgebraicNumber:
        """By partial fractions, the turn is a sum of multiples of 1/q for the periods q, and ½."""
        order, poly = math.lcm(self.order, 2), self.context.constant(1)
        steps = turn * order
        for i, q in self.periods.items():
            k = int(steps) * pow(order // q, -1, q) % q
            poly, turn = poly * self.variables[i] ** k, turn - sp.Rational(k, q)
        if turn.q > 2:
            raise sp.CoercionFailed("this root of unity is not in the field")
        return AlgebraicNumber(self, reduced(poly if turn.q == 1 else -poly, self.relations))

    def _written(self, number: AlgebraicNumber) -> sp.Expr:
        poly = number.poly
        if not self.independent and self._degree(used := self._used(poly)) <= 720:
            poly = min(poly, reduced(poly, self._tower(used)), key=len)
        if self.order in (1, 2, 4) or sp.totient(self.order) > MAX_NAMED_DEGREE:
            return sp.Add(*(_term(c, monomial(self.atoms, k)) for k, c in poly.terms()))
        return sp.Add(
            *(
                _term(c, term * monomial(self.atoms, powers))
                for powers, part in grouped(poly, self.periods).items()
                for c, name in self._in_names(part)
                for term in sp.Add.make_args(name)
            )
        )

    def _in_names(self, poly: flint.fmpq_mpoly) -> list[tuple[flint.fmpq, sp.Expr]]:
        """A sum of roots of unity as a multiple of one familiar number, or else of a few."""
        single, monomials, basis, inverse = self._names
        lead = poly.leading_coefficient()
        if found := single.get(str(poly / lead)):
            return [(lead / found[0], found[1])]
        column = inverse * flint.fmpq_mat([[poly[powers]] for powers in monomials])
        return [(c, name) for c, name in zip(column.entries(), basis, strict=True) if c]

    @functools.cached_property
    def _names(self) -> tuple[Any, ...]:
        """Numbers in the style of the entries, and a basis from the first independent ones."""
        turns = [sp.Rational(k, self.order) for k in range(self.order)]
        if self.sines:  # real and imaginary names, so that a real number looks real
            cosines = [sp.cos(2 * sp.pi * turn) for turn in turns[: self.order // 4]]
            units = [unit * x for unit in (1, sp.I) for x in (sp.S.One, *self.sines, *cosines)]
        else:
            units = [root_of_unity(turn) for turn in sorted(turns, key=lambda turn: turn.q)]
        surds = [sp.sqrt(d) for d in sp.divisors(math.prod(self.surds))]
        names = [(surd * unit).expand() for unit in units for surd in surds]
        values = [self.from_sympy(name).poly for name in names]
        single: dict[str, Any] = {}
        for name, value in zip(names, values, strict=True):
            lead = value.leading_coefficient()
            single.setdefault(str(value / lead), (lead, name))
        monomials = sorted({powers for value in values for powers in value.monoms()})
        table = [[value[powers] for value in values] for powers in monomials]
        echelon = flint.fmpq_mat(table).rref()[0].tolist()
        chosen = [next(j for j, x in enumerate(row) if x) for row in echelon]
        inverse = flint.fmpq_mat([[row[j] for j in chosen] for row in table]).inv()
        return single, monomials, [names[j] for j in chosen], inverse

    def dot(self, xs: list[AlgebraicNumber], ys: list[AlgebraicNumber]) -> AlgebraicNumber:
        """The sum of the products."""
        total = sum((times(x.poly, y.poly) for x, y in zip(xs, ys, strict=True)), self.zero.poly)
        return AlgebraicNumber(self, reduced(total, self.relations))

    def _used(self, poly: flint.fmpq_mpoly) -> tuple[int, ...]:
        return self._with_ground(i for i, degree in enumerate(poly.degrees()) if degree > 0)

    def _with_ground(self, used: Iterable[int]) -> tuple[int, ...]:
        """These atoms, and those in their relations."""
        found = {j for i in used for j, k in enumerate(self.relations[i].degrees()) if k > 0}
        return tuple(sorted(found))

    def _room(self, used: tuple[int, ...]) -> list[int]:
        """The degree of each atom, less one for each later root of the same polynomial."""
        return [
            int(self.relations[i].degrees()[i]) - len(self._later_siblings(i, used)) for i in used
        ]

    def _degree(self, used: tuple[int, ...]) -> int:
        return math.prod(self._room(used))

    def _later_siblings(self, i: int, used: tuple[int, ...]) -> list[int]:
        # Only CRootOf guarantees that different atoms of one polynomial are different roots.
        return [j for j in used if i < j < len(self._kinds) and self._kinds[j] == self._kinds[i]]

    def _tower(self, used: tuple[int, ...]) -> list[flint.fmpq_mpoly]:
        """The relations, sharpened: a second root s of f also solves (f(s) − f(t))/(s − t) = 0."""
        tower = []
        for i in used:
            relation = self.relations[i]
            for j in self._later_siblings(i, used):
                relation //= self.variables[i] - self.variables[j]
            tower.append(relation)
        return tower

    def enclose(self, poly: flint.fmpq_mpoly, bits: int) -> flint.acb:
        """A complex ball that holds the number."""
        values = {i: enclosure(self.atoms[i], bits) for i, k in enumerate(poly.degrees()) if k > 0}
        with flint.ctx.workprec(bits):
            terms = (
                math.prod((z ** int(powers[i]) for i, z in values.items()), start=flint.acb(c))
                for powers, c in poly.terms()
            )
            return sum(terms, flint.acb(0))

    def rounded(self, number: AlgebraicNumber) -> flint.acb:
        """The number to 19 digits, however much its terms cancel. A part within the error is 0."""
        bits = 256
        while number:
            if (z := self.enclose(number.poly, bits)).rel_accuracy_bits() > 64:
                return flint.acb(*(0 if x.contains(0) else x.mid() for x in (z.real, z.imag)))
            bits *= 2
        return flint.acb(0)

    def vanishes(self, poly: flint.fmpq_mpoly) -> bool:
        """Decide rigorously whether the number is zero."""
        if self.independent or len(used := self._used(poly)) <= 1:
            return poly.is_zero()
        if not self.enclose(poly, 256).contains(0):
            return False
        degree = self._degree(used)
        require_degree(degree, MAX_DEGREE)
        poly = reduced(poly, self._tower(used))
        if poly.is_zero():
            return True
        # The atoms may satisfy relations that we do not know. Liouville's inequality settles it:
        # scaled to an algebraic integer, a non-zero number has conjugates with product ≥ 1.
        scale = math.lcm(*(int(c.q) for c in poly.coeffs()))
        height = sum(abs(int((c * scale).p)) for c in poly.coeffs())
        for i in used:
            height *= (2 * max(map(abs, self.minimal[i]))) ** int(poly.degrees()[i])
        floor = degree * height.bit_length()
        require_size(floor, MAX_BITS / 10, "a test for zero needs millions of digits")
        bits = 256
        while (ball := self.enclose(poly, bits)).contains(0):
            if abs(ball) < flint.arb(2) ** -(floor + scale.bit_length()):
                return True
            bits *= 2
        return False

    def invert(self, poly: flint.fmpq_mpoly) -> flint.fmpq_mpoly:
        """The reciprocal, from the matrix of multiplication by the number."""
        if self.vanishes(poly):
            raise ZeroDivisionError("division by an algebraic number that is zero")
        used = self._used(poly)
        require_degree(self._degree(used), MAX_DIVISION_DEGREE)
        size = self._degree(used) ** 2 * _bits(poly)
        require_size(size, MAX_BITS, "a reciprocal has millions of digits")
        tower, basis = self._tower(used), [self.one.poly]
        for i, room in zip(used, self._room(used), strict=True):
            basis = [b * self.variables[i] ** k for k in range(room) for b in basis]
        images = [reduced(poly * b, tower).to_dict() for b in basis]
        matrix = flint.fmpq_mat([[image.get(b.monomial(0), 0) for image in images] for b in basis])
        one = flint.fmpq_mat([[int(b == 1)] for b in basis])
        try:
            return sum(c * b for c, b in zip(matrix.solve(one).entries(), basis, strict=True))
        except ZeroDivisionError:
            # Unknown relations make the matrix singular; its minimal polynomial still serves.
            coefficients: list[Any] = matrix.minpoly().coeffs()
            while coefficients[0] == 0:
                coefficients.pop(0)
            total = self.zero.poly
            for c in reversed(coefficients[1:]):
                total = reduced(total * poly + c, tower)
            return -total / coefficients[0]


@functools.lru_cache(maxsize=256)
def _factors_over(atoms: frozenset[sp.Expr], f: tuple[int, ...]) -> list[list[AlgebraicNumber]]:
    """Factors of f over the field of the atoms, by Trager's method; none if that is too costly."""
    K, degree = NumberField(atoms), len(f) - 1
    if (
        not K.independent
        or math.gcd(K.degree, degree) == 1
        or K.degree * degree > MAX_SHARPENED_DEGREE
    ):
        return []
    ring = K.context.append_gens("x")
    *_, x = ring.gens()
    shift = AlgebraicNumber(K, sum((k + 3) * t for k, t in enumerate(K.variables)))
    moved = dup_shift([K.from_sympy(sp.Integer(c)) for c in f[::-1]], shift, K)
    norm: Any = sum(c.poly.project_to_context(ring) * x**k for k, c in enumerate(moved[::-1]))
    for name, relation in zip(K.context.names(), K.relations, strict=True):
        norm = norm.resultant(relation.project_to_context(ring), name)
    if len(pieces := norm.factor()[1]) == 1:
        return []
    lists = (
        [AlgebraicNumber(K, c.project_to_context(K.context)) for c in by_powers(piece, x)[::-1]]
        for piece, _ in pieces
    )
    return [dup_shift(monic_gcd(piece, moved, K), -shift, K) for piece in lists]
