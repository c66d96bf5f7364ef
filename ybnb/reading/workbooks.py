"""Excel's workbooks, through openpyxl."""

import re
import warnings
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from .decimals import with_decimal_points
from .entries import plain
from .state import Marked, Reading, Rows, Shape, shown
from .tables import trimmed

#: So many filled rows of a sheet get past its titles, and show whether it holds a matrix.
_TOP_ROWS = 20
#: XlsxWriter stores 0 as the value of every formula, and leaves one of these signs.
_NEVER_CALCULATED = re.compile(
    rb"""
    fullCalcOnLoad=.[1t]        # it asks for a calculation,
    | 124519.\ calcMode=.m      # or has turned that off, after its own calcId
    """,
    re.VERBOSE,
)


class _Stored(str):
    """A workbook's number. Unlike text that was typed into a cell, it has no decimal mark."""


def load_workbook(path: Path, settings: bytes, reading: Reading) -> Rows:
    """The entries on one sheet. `settings` is the XML that describes the whole workbook."""
    try:
        import openpyxl
    except ImportError:
        raise ValueError(
            "a workbook needs openpyxl: pip install openpyxl, or save the sheet as .csv"
        ) from None

    placeholders = (None, 0) if _NEVER_CALCULATED.search(settings) else (None,)
    with path.open("rb") as file, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles
        values = openpyxl.load_workbook(file, read_only=True, data_only=True)
        formulas = openpyxl.load_workbook(file, read_only=True, data_only=False)
        extents = {sheet.title: _extent(sheet) for sheet in values.worksheets}
        filled = {name: extent for name, extent in extents.items() if extent}
        name = reading.choose(filled, "sheets with data")
        rows = reading.gather(_written_rows(values[name], formulas[name], placeholders))
    return _with_decimal_points(trimmed(rows, reading, Marked()), reading.decimal)


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # some programs declare a wrong size
    return sheet.iter_rows(values_only=True)


def _extent(sheet: Any) -> Shape:
    """The rows and columns of numbers near the top, to tell a matrix from a page of notes."""
    filled = (row for row in _rows(sheet) if any(value is not None for value in row))
    top = islice(filled, _TOP_ROWS)
    counts = [sum(isinstance(value, int | float) for value in row) for row in top]
    return (sum(map(bool, counts)), max(counts)) if counts else ()


def _written_rows(values: Any, formulas: Any, placeholders: tuple[Any, ...]) -> Iterator[list[str]]:
    """The cells of a sheet as text. It is open twice, for its values and for its formulas."""
    for row, sources in zip(_rows(values), _rows(formulas), strict=True):
        for value, source in zip(row, sources, strict=False):
            if value in placeholders:
                _refuse_formula(source)
        yield list(map(_written, row))


def _refuse_formula(source: Any) -> None:
    formula = str(getattr(source, "text", source))  # an array formula is an object
    if formula.startswith("="):
        raise ValueError(
            f"the formula {shown(formula)} has no stored value: "
            "open the workbook, recalculate it and save it again"
        )


def _written(value: Any) -> str:
    if isinstance(value, float):
        return _Stored(value)
    return "" if value is None else plain(str(value)).strip()


def _with_decimal_points(rows: Rows, decimal: str | None) -> Rows:
    """Settle the decimal mark of the typed cells, on which the stored numbers have no bearing."""
    typed = [["" if isinstance(cell, _Stored) else cell for cell in row] for row in rows]
    rewritten = with_decimal_points(typed, decimal)
    return [
        [text or stored for text, stored in zip(texts, row, strict=True)]
        for texts, row in zip(rewritten, rows, strict=True)
    ]
