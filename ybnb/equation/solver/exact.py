"""The search of `solve` in exact arithmetic. It finds a solution whenever one exists."""

import itertools
import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import flint
import numpy as np
import sympy as sp

from ...linalg import Matrix, Spectrum
from ...linalg.checks import float_matrix, is_rational
from ...linalg.exact.fields import characteristic, to_field
from ...linalg.exact.limits import WAY_OUT, require_degree
from ...linalg.floating.norms import frobenius
from ...linalg.summands import Summand, summands
from ..braids import braid_on
from .errors import refuse_if_impossible
from .ranking import SPREAD, Placement, best_chain
from .request import ATTEMPTS, Request

#: The largest degree of the field of a braid block. Two roots of one polynomial of degree 14
#: reach it.
MAX_DEGREE = 14 * 13
#: The largest degree of a single eigenvalue that a solution may hold.
MAX_EIGENVALUE_DEGREE = 40
#: A better placement is worth a field of this degree: that of two roots of a cubic.
CHEAP_DEGREE = 6
#: At most this many solutions are compared, before the best placed one is taken.
MAX_CANDIDATES = 2 * ATTEMPTS
#: A placement is measured only for norms within this factor of 1, whose squares doubles can hold.
MAX_PLACED_NORM = 1e150


class Candidate(NamedTuple):
    """A solution, multiplied out only on request, and its value in doubles if it has one."""

    build: Callable[[], Matrix]
    rounded: np.ndarray | None


def search(request: Request) -> Matrix:
    """The first well-placed solution, or else the best placed one with a warning."""
    try:
        X, placement = best(request)
    except KeyboardInterrupt as stop:
        stop.__notes__ = [f"Exact arithmetic can be very slow: {WAY_OUT}."]
        raise
    if placement:
        placement.report()
    return X


@np.errstate(all="ignore")
def best(request: Request) -> tuple[Matrix, Placement | None]:
    """A solution and its placement. Symbols, and numbers beyond doubles, have none."""
    A, found = _rounded(request.A), []
    for candidate in itertools.islice(_candidates(request), MAX_CANDIDATES):
        if A is None or candidate.rounded is None:
            return candidate.build(), None
        unit = frobenius(A)
        found.append(
            (Placement.of(A / unit, candidate.rounded / unit, request.commuting), candidate)
        )
        if found[-1][0].misfit <= SPREAD:
            break
    placement, candidate = min(found, key=lambda pair: pair[0].misfit)
    return candidate.build(), placement


def _rounded(M: Matrix) -> Any:
    """M in doubles, or None if they cannot carry it."""
    try:
        rounded = float_matrix(M)
    except (OverflowError, TypeError, ValueError):
        return None
    return rounded if 1 / MAX_PLACED_NORM < frobenius(rounded) < MAX_PLACED_NORM else None


def _ready(X: Matrix) -> Candidate:
    return Candidate(lambda: X, _rounded(X))


def _candidates(request: Request) -> Iterator[Candidate]:
    arithmetic, A, commuting, invertible, _ = request
    N = arithmetic.null_space(A).basis
    if invertible or not N.cols:
        refuse_if_impossible(request, arithmetic.nullities(A) if N.cols else [])
    base = request.from_null_vectors(N, arithmetic.null_space(A.T).basis) if N.cols else A
    if N.cols and (commuting or not invertible):
        yield _ready(base)
    elif commuting:
        yield from map(_ready, _projections(request, _spectrum(request)))
    else:
        yield from _braids(request, _spectrum(request), base)


def degrees(A: Matrix) -> list[int]:
    """The degrees of the non-zero eigenvalues of a rational A."""
    found = characteristic(to_field(A)[0])  # SymPy's numbers need not be FLINT's
    p = flint.fmpq_poly([flint.fmpq(int(c.numerator), int(c.denominator)) for c in found[::-1]])
    return [f.degree() for f, _ in p.factor()[1] if f[0]]


def _spectrum(request: Request) -> Spectrum:
    """The spectrum, unless the characteristic polynomial shows that it would be of no use."""
    if is_rational(request.A):
        require_degree(min(degrees(request.A)), MAX_EIGENVALUE_DEGREE)
    return request.arithmetic.spectrum(request.A)


def _degree(z: sp.Expr) -> float:
    """About the degree of the field that holds z."""
    return math.prod(root.poly.degree() for root in z.atoms(sp.CRootOf)) + (not z.is_Rational) / 2


def _plainest_first(spectrum: Spectrum) -> list[int]:
    """The positions of the non-zero eigenvalues, by degree and then by decreasing modulus."""

    def preference(i: int) -> tuple[float, float]:
        rounded = _rounded(sp.Matrix([spectrum.eigenvalues[i]]))
        return _degree(spectrum.eigenvalues[i]), 0 if rounded is None else -frobenius(rounded)

    return sorted(set(range(len(spectrum.eigenvalues))) - {spectrum.zero}, key=preference)


def _projections(request: Request, spectrum: Spectrum) -> Iterator[Matrix]:
    """AP for spectral projectors P, then for projectors onto single Jordan blocks."""
    arithmetic, A, positions = request.arithmetic, request.A, _plainest_first(spectrum)
    for i in positions[:ATTEMPTS] if len(positions) > 1 else ():
        yield spectrum.projector([i], times_matrix=True)
    choices = list(request.jordan_choices(spectrum, positions))
    for _ in range(ATTEMPTS):  # each round picks other vectors
        for V, C, W, _ in summands(arithmetic, A, spectrum, choices, request.rng):
            yield arithmetic.product(V, C, W)


def _braids(request: Request, spectrum: Spectrum, base: Matrix) -> Iterator[Candidate]:
    """Braids on summands, in the smallest fields first."""

    def degree(choice: tuple[int, ...]) -> int:
        degrees = [int(_degree(spectrum.eigenvalues[i])) for i in set(choice)]
        return max(math.prod(degrees) - (degrees[0] if degrees[:1] == degrees[1:] else 0), 1)

    choices = sorted(request.jordan_choices(spectrum, _plainest_first(spectrum)), key=degree)
    require_degree(degree(choices[0]), MAX_DEGREE)
    choices = [c for c in choices if degree(c) <= max(degree(choices[0]), CHEAP_DEGREE)][:ATTEMPTS]
    for part in summands(request.arithmetic, request.A, spectrum, choices, request.rng):
        yield _placed_braid(request, part, base)


def _placed_braid(request: Request, part: Summand, base: Matrix) -> Candidate:
    arithmetic, k = request.arithmetic, len(part.eigenvalues)
    A, V, C, W = rounded = [_rounded(M) for M in (request.A, *part[:3])]
    placeable = all(M is not None for M in rounded)
    g = np.ones(k)
    if placeable:
        g = best_chain(Summand(V, C, W, C.diagonal()), frobenius(A), request.invertible).ravel()
        if part.eigenvalues[0] != part.eigenvalues[1]:  # though they may be equal in doubles
            g[0] = g[0] or 1
    Y = braid_on(arithmetic, part.C, part.eigenvalues, sp.Matrix([sp.Rational(t) for t in g]))
    Y -= int(request.invertible) * part.C
    # One product, since each passage through SymPy's expressions costs as much as the arithmetic.
    I = sp.eye(base.rows)
    factors = (part.V, Y, part.W)
    if request.invertible:
        factors = (part.V.row_join(base), sp.diag(Y, I), part.W.col_join(I))
    build, middle = partial(arithmetic.product, *factors), _rounded(Y)
    if not placeable or middle is None:
        return Candidate(build, None)
    return Candidate(build, V @ middle @ W + (_rounded(base) if request.invertible else 0))
