"""Move a component's equations from the Jordan basis to the reader's, and make them readable."""

import math

import numpy as np
import sympy as sp
from sympy.polys.rings import PolyElement, PolyRing

from ...linalg.exact.fields import field_of


def equations_in_basis(
    conditions: list[sp.Expr], X: sp.Matrix, A: sp.Matrix, S: sp.Matrix, inverse: sp.Matrix
) -> list[sp.Expr]:
    """The entries of AXA − XAX, with the conditions on the unknowns X applied to S⁻¹XS."""
    terms = [sp.Poly(c, *X, domain=sp.EXRAW).terms() for c in conditions]
    field = field_of([*A, *S, *inverse, *(c for poly in terms for _, c in poly)])
    ring = PolyRing(X.flat(), field, "grlex")
    A, S, inverse = (
        np.fromiter((ring.ground_new(field.from_sympy(z)) for z in M), object).reshape(X.shape)
        for M in (A, S, inverse)
    )
    Z = np.fromiter(ring.gens, object).reshape(X.shape)
    moved = list((inverse @ Z @ S).flat)

    def term(powers: tuple[int, ...], coefficient: sp.Expr) -> PolyElement:
        # SymPy's own powers multiply by plain integers, which our number fields do not take.
        factors = (entry for entry, k in zip(moved, powers, strict=True) for _ in range(k))
        return math.prod(factors, start=ring.ground_new(field.from_sympy(coefficient)))

    polys = [sum((term(*pair) for pair in poly), ring.zero) for poly in terms]
    pending = sorted(filter(None, [*polys, *(A @ Z @ A - Z @ A @ Z).flat]), key=lambda g: sum(g.LM))
    # Reducing each by the others changes no common zero.
    for _ in range(3 * len(pending)):
        g, *pending = pending
        if g := g.rem(pending) if pending else g:
            pending.append(g.monic())
    return [g.as_expr() for g in sorted(pending, key=lambda g: (sum(g.LM), g.LM[::-1]))]
