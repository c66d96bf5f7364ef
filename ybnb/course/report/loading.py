"""What the user passed to `report`, as a matrix in the arithmetic that suits it."""

import math
import os
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import scipy.linalg
import sympy as sp

from ...linalg import Matrix, prepare
from ...linalg.checks import EPS, exact_matrix, float_matrix, is_exact, precision_of
from ...linalg.entries import Entries
from ...linalg.floating.norms import frobenius
from ...reading import Reading, from_file, from_text

#: Input is treated exactly up to the first order, and for its components alone up to the second.
EXACT_ORDER, COMPONENTS_ORDER = 6, 100
#: A decimal fraction with more digits is taken for a double that was printed in full.
MOST_DIGITS = 12
#: Degree⁴ × bits of a root's polynomial, at which a solution and its check take about 5 s.
MAX_WORK = 10**6


class Loaded(NamedTuple):
    """The matrix to work on, its exact value if it has one, and the record of reading it."""

    A: Matrix
    exact: sp.Matrix | None
    reading: Reading


def load(source: Any, exact: bool | None, reading: Reading) -> Loaded:
    """Read the source. If `exact` is None, a small matrix that is not rounded becomes exact."""
    read = from_file if isinstance(source, os.PathLike) else from_text
    written, A = isinstance(source, str | os.PathLike), source
    if written:
        try:
            A = read(source, reading := replace(reading, exact=bool(exact)))
        except ValueError as problem:
            if exact is not None or "exact=True can read it" not in str(problem):
                raise
            return load(source, True, replace(reading, skipped=[], guesses=[]))
    if exact is None and isinstance(A, list) and len(A) <= EXACT_ORDER:
        cells = np.array(A, object)
        if cells.ndim == 2 and all(type(x) is int for x in cells.flat):  # perhaps beyond doubles
            A = sp.Matrix(A)
    order = prepare(A)[1].shape[0]
    if exact or (exact is None and is_exact(A)):
        return Loaded(A := exact_matrix(A), A, reading)
    if is_exact(A) or not hasattr(A, "dtype"):
        A = in_doubles(A) if is_exact(A) or precision_of(A) else np.asarray(A)
    if exact is False or order > COMPONENTS_ORDER:
        return Loaded(A, None, reading)
    if written:
        M = read(source, replace(reading, exact=True, skipped=[], guesses=[]))
        M = None if any(_is_rounded(x) for z in M for x in z.as_real_imag()) else M
    else:
        M = Entries(A).whole()
    return Loaded(M if M is not None and order <= EXACT_ORDER else A, M, reading)


def in_doubles(M: Matrix) -> np.ndarray:
    """M rounded entry by entry, or an error if some entry would overflow or vanish."""
    if is_exact(M) and not M.free_symbols and not M.has(sp.CRootOf):
        sizes = [abs(x.n()) for x in M.values()]
        if not all(1e-305 < size < 1e305 for size in sizes):
            raise ValueError("an entry is beyond the range of double precision")
    return float_matrix(M)


def has_heavy_roots(eigenvalues: list[Any]) -> bool:
    """Whether an exact solution on the two plainest eigenvalues would take over a few seconds."""

    def work(z: Any) -> int:
        polynomials = [root.poly for root in sp.sympify(z).atoms(sp.CRootOf)]
        return sum(p.degree() ** 4 * int(p.max_norm()).bit_length() for p in polynomials)

    return sorted(map(work, eigenvalues))[:2][-1] > MAX_WORK


def _is_rounded(x: sp.Rational) -> bool:
    return abs(x.p) > 10**MOST_DIGITS and x.q > 1 and not 10 ** x.q.bit_length() % x.q


def _last_places(A: np.ndarray, precision: float) -> np.ndarray | None:
    """A unit in the last printed place of each entry; None unless they look like rounded decimals.

    Data are printed to a fixed number of decimals, or of digits, and may lose their trailing zeros.
    """
    parts = abs(np.stack([A.real, A.imag]))
    x = parts[present := parts > 1e-300]
    exponents = np.floor(np.log10(x))
    mantissas, digits = x / 10**exponents, np.zeros(len(x), int)
    for k in range(MOST_DIGITS, 0, -1):
        digits[abs(mantissas.round(k - 1) - mantissas) <= 4 * precision * mantissas] = k
        if not digits.all():
            return None
    # 0.25 and 1e-5 are more likely meant as they stand.
    if not x.size or digits.max() < 3 or (places := (digits - 1 - exponents).max()) < 2:
        return None
    parts[present] = 10 ** (exponents + 1 - digits.max())
    return np.maximum(parts.max(axis=0), 10**-places)


def rank_before_rounding(A: Matrix) -> tuple[int, float] | None:
    """The rank that is left without what rounding can have added, and the `tol` that gives it."""
    try:
        values = in_doubles(A)
    except (TypeError, ValueError):  # symbols, or beyond doubles
        return None
    units = _last_places(values, EPS if is_exact(A) else max(precision_of(A), EPS))
    if units is None:
        return None
    # Independent errors of up to half a unit have a 2-norm near 0.6 times that of a row of units.
    size, sigma = frobenius(values), scipy.linalg.svdvals(values)
    noise = max(np.linalg.norm(units / size, axis=k).max() for k in (0, 1))
    sigma /= size
    if not sigma[-1] <= noise < sigma[0] / 100:
        return None
    # Room above the noise serves the index and the eigenvalues, whose errors are larger.
    tol = float(f"{min(10 * noise, math.sqrt(noise * sigma[sigma > noise][-1])):.0e}")
    return int((sigma > tol).sum()), tol
