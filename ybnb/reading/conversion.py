"""From rows of text to a matrix of numbers: quickly by NumPy, or else entry by entry."""

from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np
import sympy as sp

from .entries import number
from .state import Reading, Rows, shown

#: Entries go to NumPy in batches of this size, so that one odd entry slows only its own batch.
BATCH = 10_000
#: All that NumPy is trusted with. It would also read nan, inf and 1_000.
_PLAIN_CHARACTERS = b"0123456789.eE+-j(),"
#: A shorter entry can leave the range of doubles, 1e±308, only by an exponent of three digits.
_LONG_ENTRY = 200
_LONG_EXPONENT = 3


def to_matrix(rows: Rows, reading: Reading, scale: Fraction | int = 1) -> Any:
    """A SymPy matrix or a NumPy array, or an error that names the row."""
    if not any(rows):
        raise ValueError("the text holds no numbers outside its comments: paste the matrix itself")
    height, width = len(rows), len(rows[0])
    reading.require_room(height * width)
    if reading.exact:
        return sp.Matrix(height, width, _one_by_one(rows, 0, width, scale, exact=True))
    rows_in_batch = 1 + BATCH // (width + 1)
    parts = []
    for start in range(0, height, rows_in_batch):
        batch = rows[start : start + rows_in_batch]
        values: Any = _at_once(batch, width) if scale == 1 else None
        if values is None:
            values = _one_by_one(batch, start, width, scale, exact=False)
        parts.append(values)
    return np.concatenate(parts).reshape(height, width)


def _one_by_one(rows: Rows, above: int, width: int, scale: Fraction | int, exact: bool) -> list:
    """The entries in one list. `above` rows of the matrix come before these."""
    convert = _exact_entry if exact else _rounded_entry
    values = []
    for i, row in enumerate(rows, above + 1):
        for j, cell in enumerate(row, 1):
            try:
                real, imag = number(cell)
                values.append(convert(real * scale, imag * scale))
            except ValueError as problem:
                raise ValueError(f"row {i}, column {j}: {shown(cell)} {problem}") from None
        if len(row) != width:
            raise ValueError(
                f"the rows are ragged: row {i} has {len(row)} entries, but row 1 has {width}. "
                "Give every row the same number"
            )
    return values


def _exact_entry(real: Fraction | int, imag: Fraction | int) -> sp.Expr:
    return sp.Rational(real) + sp.I * sp.Rational(imag) if imag else sp.Rational(real)


def _rounded_entry(real: Fraction | int, imag: Fraction | int) -> complex:
    return complex(_double(real), _double(imag)) if imag else _double(real)


def _double(value: Fraction | int) -> float:
    with suppress(OverflowError):
        rounded = float(value)
        underflows = value != 0 and rounded == 0
        if not underflows:
            return rounded
    raise ValueError("is outside the range of double precision; exact=True can read it")


def _at_once(rows: Rows, width: int) -> np.ndarray | None:
    """Plain decimals, read by NumPy. None wherever `_one_by_one` might judge them otherwise."""
    if any(len(row) != width for row in rows):
        return None
    line = ",".join(map(",".join, rows)).replace("i", "j").replace("D", "e")
    data = f",{line},".encode(errors="replace")
    if data.translate(None, _PLAIN_CHARACTERS):
        return None
    codes = np.frombuffer(data, np.uint8)
    lengths = np.diff(np.flatnonzero(codes == ord(","))) - 1
    a_cell_holds_a_comma = len(lengths) != width * len(rows)
    if a_cell_holds_a_comma or lengths.min() == 0 or lengths.max() >= _LONG_ENTRY:
        return None
    is_complex = "j" in line
    # NumPy would read 1++2j, and a real number in parentheses.
    if is_complex and ("++" in line or line.count("(") != line.count("j)")):
        return None
    try:
        values = np.loadtxt([line], complex if is_complex else float, delimiter=",", ndmin=1)
    except ValueError:
        return None
    parts = values.view(float)
    may_be_out_of_range = not (parts.all() and np.isfinite(parts).all())
    if may_be_out_of_range and _has_long_exponent(codes):
        return None
    return values if values.imag.any() else values.real


def _has_long_exponent(codes: np.ndarray) -> bool:
    """Whether three digits follow some e. A regular expression takes several times as long."""
    starts = np.flatnonzero((codes == ord("e")) | (codes == ord("E"))) + 1
    is_signed = codes[starts] < ord("0")
    places = (starts + is_signed)[:, None] + np.arange(_LONG_EXPONENT)
    exponents = codes.take(places, mode="clip").view(f"S{_LONG_EXPONENT}")
    return bool(np.char.isdigit(exponents).any())
