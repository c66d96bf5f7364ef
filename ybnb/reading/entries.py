"""From the text of single entries to a matrix of numbers."""

import math
import re
from fractions import Fraction
from typing import Any

import numpy as np
import sympy as sp

MAX_ENTRY_LENGTH, MAX_EXPONENT, MAX_EXACT_ENTRIES = 1000, 1000, 250_000

REAL = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eEdD][+-]?[0-9]++)?+"
PLAIN = re.compile(rf"[+-]?{REAL}")
_TERM = re.compile(rf"([+-]?)(?:({REAL})(?:/({REAL}))?)?(?:(\*?[ijIJ](?:m)?)(?:/({REAL}))?)?")
ELLIPSIS = re.compile(r"\.\.\.|[⋮⋯⋱]|\\[cdlv]?dots|<<[0-9]+>>")
MISSING = re.compile(r"[+-]?(nan|na|n/a|inf|infinity|null|none|true|false|\*|#[#\w/]+[!?]?)", re.I)

FORMULA = re.compile(r"[+-]?(sqrt|sin|cos|tan|exp|log)[(\[]", re.I)

Number = tuple[Any, Any]
Rows = list[list[str]]


def shown(text: str) -> str:
    """The user's text, quoted and short enough for a message."""
    return repr(text if len(text) <= 40 else text[:40] + "…")


def _real(text: str, exact: bool) -> Any:
    text = text.lower().replace("d", "e")
    digits, _, exponent = text.partition("e")
    if exponent and abs(int(exponent)) > MAX_EXPONENT:
        raise ValueError(f"has an exponent past the limit of ±{MAX_EXPONENT}")
    if exact:
        return Fraction(text)
    value = float(text)
    if math.isinf(value) or (value == 0 and digits.strip("+-0.")):
        raise ValueError("is outside the range of double precision; exact=True can read it")
    return value


def number(cell: str, exact: bool = True) -> Number:
    """The real and imaginary parts of an entry such as −2, 1e-3, 3/4 or (1+2j)."""
    if len(cell) > MAX_ENTRY_LENGTH:
        raise ValueError(f"is longer than the limit of {MAX_ENTRY_LENGTH} characters")
    if PLAIN.fullmatch(cell):
        return _real(cell, exact), 0
    if ELLIPSIS.search(cell):
        raise ValueError("stands for entries that were left out: print the matrix in full")
    if not cell or MISSING.fullmatch(cell):
        raise ValueError("is missing or not finite")
    if re.fullmatch(rf"\({REAL}\)", cell):
        raise ValueError("is ambiguous: spreadsheets may write a negative number that way")
    text = re.sub(r"^\(([^()]*)\)$", r"\1", cell)
    text = re.sub(r"\(([0-9]+ ?\*? ?I|[0-9]+/[0-9]+)\)", r"\1", text)  # (3 I)/4 and -(1/2)
    text = re.sub(r"(?<=[0-9.]) (?=[ijIJ])", "*", re.sub(r" ?([-+*/]) ?", r"\1", text.strip()))
    parts: dict[bool, Fraction] = {}
    for piece in re.split(r"(?<=[0-9.ijIJm])(?=[+-])", text):
        term = _TERM.fullmatch(piece)
        sign, top, bottom, unit, late_bottom = term.groups() if term else [None] * 5
        if not (top or unit) or bool(unit) in parts or (unit and unit[0] == "*" and not top):
            raise ValueError("is not a number (formulas are not evaluated)")
        if bottom and unit and unit[0] != "*":
            raise ValueError("is ambiguous: write a/b*i if that is meant")
        divisor = _real(bottom or "1", True) * _real(late_bottom or "1", True)
        if not divisor:
            raise ValueError("divides by zero")
        parts[bool(unit)] = _real((sign or "") + (top or "1"), True) / divisor
    return parts.get(False, 0), parts.get(True, 0)


def is_number(cell: str) -> bool:
    """Whether the cell is a number, or so like one that it cannot be a label."""
    if MISSING.fullmatch(cell) or ELLIPSIS.search(cell) or FORMULA.match(cell):
        return True
    return bool(re.fullmatch(r"[-+(.0-9][-+().,/*'0-9eEdDijIJ ]*|[iIjJ]([-+/][0-9.]+)?", cell))


def _double(value: Any) -> float:
    if value and not Fraction(1, 10**323) < abs(value) < 1.797e308:
        raise ValueError("is outside the range of double precision; exact=True can read it")
    return float(value)


def to_matrix(rows: Rows, exact: bool, scale: Fraction | None = None) -> Any:
    """A SymPy matrix or a NumPy array, or an error that names the row."""
    if not any(rows):
        raise ValueError("found no matrix: there are no numbers")
    require_exact_size(len(rows) * len(rows[0]), exact)
    values = []
    for i, row in enumerate(rows, 1):
        for j, cell in enumerate(row, 1):
            try:
                real, imag = number(cell, exact or scale is not None)
                if scale is not None:
                    real, imag = real * scale, imag * scale
                if exact:
                    values.append(sp.Rational(real) + sp.I * sp.Rational(imag))
                elif isinstance(real, float):
                    values.append(real)
                else:
                    values.append(complex(_double(real), _double(imag)) if imag else _double(real))
            except ValueError as problem:
                raise ValueError(f"row {i}, column {j}: {shown(cell)} {problem}") from None
        if len(row) != len(rows[0]):
            raise ValueError(
                f"ragged: row {i} has {len(row)} entries, but row 1 has {len(rows[0])}"
            )
    shape = (len(rows), len(rows[0]))
    return sp.Matrix(*shape, values) if exact else np.array(values).reshape(shape)


def require_exact_size(entries: int, exact: bool) -> None:
    """Refuse an exact matrix too large to compute with."""
    if exact and entries > MAX_EXACT_ENTRIES:
        raise ValueError(
            f"{entries} entries are past the limit of {MAX_EXACT_ENTRIES} for exact=True"
        )
