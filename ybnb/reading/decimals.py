"""Decide whether the point or the comma is the decimal mark, and write entries with points."""

import re
from contextlib import suppress
from fractions import Fraction
from itertools import chain

from .entries import is_number, number
from .state import Reading, Rows, shown

_OTHER = {".": ",", ",": "."}
#: For each decimal mark, a number with its thousands set off: 1,234.5, or 1.234,5 and 1 234,5.
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9][0-9]{{0,2}}(?:[{other} '][0-9]{{3}})+(?:[{mark}][0-9]*)?")
    for mark, other in _OTHER.items()
}

_COMMA_BEFORE_DIGIT = re.compile(",[0-9]")
#: A comma that cannot be a decimal mark, and so parts two entries, as in "1,5, 2,5".
PARTING_COMMA = re.compile(",(?![0-9])")
_QUOTED_DECIMAL_COMMA = re.compile(r'"[-+.0-9 ]*[0-9],[0-9][^",]*"')
#: Commas that part entries without a space, so that those before digits may do so too.
_TIGHT_SEPARATOR = re.compile(
    r"""
    (?<![0-9]) , \S       # a,1
    | , [^\s0-9]          # 1,-2
    | , [0-9]+ , [0-9]    # 1,2,3
    """,
    re.VERBOSE,
)
_THOUSANDS_WITH_POINTS = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?![0-9.])")
_POINT_IN_NUMBER = re.compile(r"[0-9]\.|\.[0-9]")


def has_decimal_commas(text: str, reading: Reading) -> bool:
    """Whether the commas between digits are decimal marks, in text where commas may part entries.

    They are if the caller says so. Only text that cannot be read that way is read with its
    commas as separators, and never in silence.
    """
    if reading.decimal != ",":
        return False
    if _QUOTED_DECIMAL_COMMA.search(text):  # a CSV file, whose decimal commas are all in quotes
        return False
    if _POINT_IN_NUMBER.search(_THOUSANDS_WITH_POINTS.sub("0", text)):
        note_decimal_points([text], reading)
        return False
    if _COMMA_BEFORE_DIGIT.search(text) and _TIGHT_SEPARATOR.search(text):
        reading.guess(
            "took every comma for a separator, as some cannot be decimal marks. "
            "With decimal=',', part the entries by spaces"
        )
        return False
    return True


def note_decimal_points(cells: list[str], reading: Reading) -> None:
    """Say so if decimal=',' cannot apply, since the text has to be read with decimal points."""
    if reading.decimal == "," and any(map(_POINT_IN_NUMBER.search, cells)):
        reading.guess(
            "took the point for the decimal mark, as the text cannot be read with decimal commas. "
            "Leave out decimal=',' if that is right"
        )


def doubt_column(rows: Rows, reading: Reading) -> None:
    """Say so if decimal commas make a column of 1,2 over 3,4, where others would make a square."""
    if [[cell.count(",") for cell in row] for row in rows] == [[1], [1]]:
        reading.guess(
            "took the commas for decimal marks, which leaves a single column. "
            "If they part the entries, leave out decimal=','"
        )


def as_declared(rows: Rows, reading: Reading) -> Rows:
    """Cells that were not parted by commas, with the decimal commas that the caller declared."""
    if has_decimal_commas(" ".join(chain(*rows)), reading):
        return with_decimal_points(rows, ",")
    return rows


def real_factor(text: str, reading: Reading) -> Fraction | int:
    """The number in front of a matrix."""
    with suppress(ValueError):
        [[written]] = as_declared([[text]], reading)
        real, imag = number(written)
        if not imag:
            return real
    raise ValueError(
        f"cannot read {shown(text)} before the matrix as a real factor: "
        "paste the matrix alone, and multiply it afterwards"
    )


def with_decimal_points(rows: Rows, decimal: str | None, usual: str = ".") -> Rows:
    """Rewrite 1.234,5 or 1,234.5 as 1234.5.

    Without `decimal`, the cells must show their mark, or else hold none but the `usual` one.
    """
    if not decimal:
        cells = list(chain(*rows))
        if usual == "." and "," not in "".join(cells):
            return rows
        decimal = _mark_shown_by(cells)
    if not decimal:
        _refuse_ambiguous(rows, _OTHER[usual])
        decimal = usual
    return [[_with_point(cell, decimal, i) for cell in row] for i, row in enumerate(rows, 1)]


def _mark_shown_by(cells: list[str]) -> str | None:
    """The one mark that stands somewhere where it cannot set off thousands."""
    marks = [
        mark
        for mark, other in _OTHER.items()
        if any(mark in cell and not _GROUPED[other].fullmatch(cell) for cell in cells)
    ]
    return marks[0] if len(marks) == 1 else None


def _refuse_ambiguous(rows: Rows, mark: str) -> None:
    for i, row in enumerate(rows, 1):
        for cell in row:
            if mark in cell:
                raise ValueError(
                    f"row {i}: {shown(cell)} is ambiguous, as the table does not show its "
                    "decimal mark. Pass decimal='.' or decimal=','"
                )


def _with_point(cell: str, decimal: str, row: int) -> str:
    other = _OTHER[decimal]
    if _GROUPED[decimal].fullmatch(cell):
        cell = re.sub(f"[{other} ']", "", cell)
    elif other in cell and is_number(cell) and "..." not in cell:
        raise ValueError(
            f"row {row}: {shown(cell)} does not fit the decimal mark {decimal!r}. "
            "Write every entry with one mark, and pass that as decimal="
        )
    return cell.replace(decimal, ".")
