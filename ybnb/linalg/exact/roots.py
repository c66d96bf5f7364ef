"""Write down the roots of a characteristic polynomial, as plainly as they allow.

Clearing the polynomial of irrational coefficients gives a multiple of it that FLINT can factor.
That multiple has further roots, which `ExactSpectrum` discards.
"""

import itertools
import math
import operator
import random
from collections.abc import Callable
from typing import Any

import flint
import sympy as sp
from sympy.polys.densetools import dup_eval, dup_shift
from sympy.polys.matrices import DomainMatrix

from .algebraic import by_powers, monic_gcd, rational, times
from .atoms import root_of_unity
from .fields import field_of, to_sympy
from .limits import WITHOUT_SYMBOLS, require_degree, require_size
from .symbolic import Quotient

#: Largest degree of a rational polynomial whose roots we look for.
MAX_FACTORED_DEGREE = 600

_x = sp.Dummy("x")


def eigenvalue_candidates(
    M: DomainMatrix, characteristic_in: Callable[[Any], list[Any]]
) -> list[sp.Expr]:
    """Distinct numbers among which are all the eigenvalues.

    `characteristic_in` gives the coefficients of M's polynomial, in a field that holds M.
    """
    if found := _of_circulant(M):
        return found
    if M.domain == sp.QQ:
        coefficients = characteristic_in(sp.QQ)
        return _of_rational(
            flint.fmpq_poly([flint.fmpq(c.numerator, c.denominator) for c in coefficients[::-1]])
        )
    atoms = M.domain.given
    K = field_of([_x, *atoms, *([sp.I] if any(atom.free_symbols for atom in atoms) else [])])
    polynomial = characteristic_in(K)
    return [z for f in _rational_factors(polynomial, K) for z in _of_factor(f, polynomial, K)]


def _of_circulant(M: DomainMatrix) -> list[sp.Expr]:
    """The Fourier transform of the first row, or nothing if M is no circulant."""
    rows, n = M.to_list(), M.shape[0]
    if n < 3 or any(row != above[-1:] + above[:-1] for above, row in itertools.pairwise(rows)):
        return []
    first, unit = to_sympy(M[:1, :]), root_of_unity(sp.Rational(1, n))
    if n in (3, 6) and not first.has(sp.exp):
        unit = unit.expand(complex=True)
    K = field_of([unit, *first])
    polynomial, values = [K.from_sympy(c) for c in first[::-1]], []
    for k in range(n):
        if (z := dup_eval(polynomial, K.from_sympy(unit) ** k, K)) not in values:
            values.append(z)
    return [K.to_sympy(z) for z in values]


def _of_rational(polynomial: flint.fmpq_poly) -> list[sp.Expr]:
    roots: list[sp.Expr] = []
    for factor, _ in polynomial.numer().factor()[1]:
        if factor.degree() > 2 and (n := factor.is_cyclotomic()):
            roots += [root_of_unity(sp.Rational(k, n)) for k in range(n) if math.gcd(k, n) == 1]
        else:
            require_degree(factor.degree(), MAX_FACTORED_DEGREE)
            poly = sp.Poly([int(c) for c in factor.coeffs()[::-1]], sp.Symbol("x"))
            # One by one, SymPy makes the roots without locating them.
            roots += [sp.rootof(poly, k, radicals=poly.degree() <= 2) for k in range(poly.degree())]
    return roots


def _rational_factors(polynomial: list[Quotient], K: Any) -> list[list[Quotient]]:
    """The monic irreducible factors of a multiple of the polynomial that is free of roots."""
    top = dup_eval(polynomial, K.from_sympy(_x), K).top
    degree = math.prod(int(K.relations[j].degrees()[j]) for j in K.roots_in(top))
    require_degree(degree * (len(polynomial) - 1), MAX_FACTORED_DEGREE)
    multiple, factors = K.rationalise(top)[1], []
    require_size(len(multiple), 1e5, "the characteristic polynomial has too many terms")
    for factor, _ in multiple.factor()[1]:
        if len(parts := by_powers(factor, K.variables[_x])) > 1:
            factors.append([Quotient(K, part, parts[-1]) for part in parts[::-1]])
    return factors


def _of_factor(factor: list[Quotient], polynomial: list[Quotient], K: Any) -> list[sp.Expr]:
    """Roots of an irreducible factor, among them those that it shares with the polynomial."""
    if len(factor) == 2:
        return [K.to_sympy(-factor[1])]
    constant = all(c.top.is_constant() and c.bottom.is_one() for c in factor)
    if len(factor) - 1 <= K.degree <= MAX_FACTORED_DEGREE / len(polynomial) and not (
        constant and len(factor) == 3
    ):
        # Trager: after a shift, factors over K belong to different rational factors.
        shared = monic_gcd(factor, polynomial, K)
        roots = K.atoms[: len(K.relations)]
        shift = K.from_sympy(sum((k + 3) * root for k, root in enumerate(roots)))
        moved = dup_shift(shared, shift, K)
        pieces = (
            [monic_gcd(f, moved, K) for f in _rational_factors(moved, K)]
            if len(moved) > 2
            else [moved]
        )
        if all(len(piece) <= 2 for piece in pieces):
            return [K.to_sympy(shift - piece[1]) for piece in pieces if len(piece) == 2]
    if constant:
        return _of_rational(flint.fmpq_poly([sum(c.top.coeffs()) for c in factor[::-1]]))
    if len(factor) == 3:
        return _of_quadratic(factor[1], factor[2], K)
    if found := _lifted(factor, K):
        return found
    shared = monic_gcd(factor, polynomial, K)
    if len(shared) == 1:
        return []
    taken = {symbol.name for atom in K.given for symbol in atom.free_symbols}
    name = next(name for k in itertools.count() if (name := "λ" + "′" * k) not in taken)
    if sum(len(c.top) for c in shared) > 50:
        equation = f"a long polynomial equation of degree {len(shared) - 1}"
    else:
        terms = (K.to_sympy(c) * sp.Symbol(name) ** k for k, c in enumerate(shared[::-1]))
        equation = f"{sum(terms)} = 0"
    raise ValueError(
        f"found no exact form for the eigenvalues {name} that solve {equation}. {WITHOUT_SYMBOLS}"
    )


def _of_quadratic(b: Quotient, c: Quotient, K: Any) -> list[sp.Expr]:
    """The roots of x² + bx + c, with all squares taken out of the square root."""
    middle = b * K.from_sympy(-sp.S.Half)
    square = middle * middle - c
    content, factors = (square.top * square.bottom).factor_squarefree()
    inside = Quotient(K, math.prod((f for f, k in factors if k % 2), start=K.unit), K.unit)
    outside = Quotient(
        K, math.prod((f ** (k // 2) for f, k in factors), start=K.unit), square.bottom
    )
    root = sp.sqrt(rational(content)) * K.to_sympy(outside) * sp.sqrt(K.to_sympy(inside))
    if K.angles and inside != K.one:  # in cos and sin, the whole is often the shorter
        root = min(root, sp.sqrt(K.to_sympy(square)), key=sp.count_ops)
    # SymPy takes a real square out as an absolute value. Both signs of the root are wanted anyway.
    root = root.replace(sp.Abs, sp.Id)
    return [K.to_sympy(middle) - root, K.to_sympy(middle) + root]


def _lifted(factor: list[Quotient], K: Any) -> list[sp.Expr]:
    """The roots, if they are rational functions with algebraic coefficients; else nothing.

    Times a common denominator they are then polynomials. Their values at one point are algebraic
    numbers, and from there each step of Newton's method gives the terms of one more degree.
    """
    scale = K.unit
    for c in factor:
        scale *= c.bottom / c.bottom.gcd(scale)
    monic = [c.top * scale**k / c.bottom for k, c in enumerate(factor)]
    degree = max(int(c.total_degree()) // k for k, c in enumerate(monic) if k)
    count, rng = len(K.atoms), random.Random(0)
    plain = ([int(i == j) for j in range(count)] for i in range(count))
    scattered = ([rng.randint(0, top) for _ in range(count)] for top in itertools.count(1))
    for point in itertools.chain(plain, scattered):
        values = flint.fmpq_poly([c(*point) for c in monic[::-1]])
        if values.gcd(values.derivative()).degree() == 0:
            break
    if len(values.factor()[1]) > 1:  # one polynomial root would be conjugate to all the others
        return []
    # Here θ stands for the value at the point, and the variables for the distance from the point.
    ring = flint.fmpq_mpoly_ctx.get(("theta", *K.context.names()), "lex")
    theta, *distances = ring.gens()
    moved = [c.compose(*map(operator.add, distances, point), ctx=ring) for c in monic]
    relation, inverse_slope = (
        sum(c * theta**k for k, c in enumerate(f.coeffs()))
        for f in (values, values.derivative().xgcd(values)[1])
    )
    root = theta
    for order in range(1, degree + 2):
        value = 0 * theta
        for c in moved:
            value = times(value, root, [relation]) + c
            if order <= degree:  # the last round keeps everything, as a check
                value = ring.from_dict({k: a for k, a in value.terms() if sum(k[1:]) <= order})
        root -= times(value, inverse_slope, [relation])
    if value != 0:
        return []
    back = [K.zero.top, *map(operator.sub, K.context.gens(), point)]
    parts = [
        K.to_sympy(Quotient(K, c.compose(*back, ctx=K.context), scale))
        for c in by_powers(root, theta)
    ]
    return [sum(c * z**k for k, c in enumerate(parts)) for z in _of_rational(values)]
