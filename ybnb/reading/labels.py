"""Tell a table's title, header and row labels from its numbers."""

import re
import warnings
from itertools import takewhile

from .entries import Rows, is_number, shown

_SUMS = re.compile(r"(grand )?totals?:?|sum|all", re.I)


def _counts(cells: list[str], starts: tuple[int, ...] = (0, 1)) -> bool:
    return any(cells == [str(k) for k in range(s, s + len(cells))] for s in starts)


def _words(cells: list[str]) -> bool:
    """Whether the cells are labels. Among other labels, i and j are labels too."""
    named = [cell for cell in cells if cell and cell not in ("i", "j", "I", "J")]
    return bool(named) and not any(map(is_number, named))


def _is_heading(row: list[str], width: int, labelled: bool) -> bool:
    """Whether a line above the data is a title or a header, rather than a damaged row."""
    if _words(row):
        return True
    like_a_row = sum(map(is_number, row)) >= max(width, 2) or labelled and not _words(row[1:2])
    return _words(row[:1]) and len(row) != width and not like_a_row


def _is_numbering(top: list[str], first: list[str], width: int) -> bool:
    """Whether the top row numbers the columns of a square table, as pandas and spreadsheets do."""
    corner, names = (top[0], top[1:]) if len(top) == width else ("", top)
    if not len(names) == len(first) == width - 1 > 0 or corner and (is_number(corner) or width < 3):
        return False
    consecutive = names[0].isdecimal() and len(names[0]) < 10 and _counts(names, (int(names[0]),))
    if _words(first):
        return consecutive
    return names == first or not corner and _counts(names) and _counts(first)


def without_labels(rows: Rows) -> Rows:
    """The rows without their title, footnote, header and first column of labels."""
    rows = list(rows)
    while len(rows) > 2 and len(rows[-1]) != len(rows[-2]) and _words(rows[-1][:2]):
        rows.pop()
    width, labelled = len(rows[-1]), _words(rows[-1][:1])
    headings = list(takewhile(lambda row: _is_heading(row, width, labelled), rows[:-1]))
    # pandas puts the name of the index on a line of its own, below the header.
    header = next((row for row in reversed(headings) if len(row) > 1 or width < 3), [])
    rows = rows[len(headings) :]
    if _is_numbering(rows[0], [row[0] for row in rows[1:]], width):
        header, rows = ["", *rows[0][1 - width :]], rows[1:]
    if len(header) > width and len(rows) > width - labelled:
        raise ValueError(f"row 1: the entries under the heading {shown(header[-1])} are missing")
    for label in (rows[-1][0], *header[1:][-1:]):
        if _SUMS.fullmatch(label):
            raise ValueError(
                f"{shown(label)} may label a row or column of sums: delete or rename it"
            )
    header = header if len(header) in (width, width - 1) else []
    first, spare_column = [row[0] for row in rows], width == len(rows) + 1 > 2
    if width > 1 and (
        _words(first)
        or (header and not header[0])
        or (spare_column and len(header) == width - 1)
        or (spare_column and len(header) == width and _counts(first))
    ):
        if not header and width == len(rows):
            raise ValueError(f"row 1, column 1: {shown(first[0])} is neither a number nor a label")
        return [row[1:] for row in rows]
    if len(header) == width == len(rows) + 1 and all(map(is_number, rows[-1])):
        raise ValueError(
            f"row 1: {shown(header[0])} is not a number, and as a header it leaves a row too few"
        )
    return rows


def without_numbering(rows: Rows) -> Rows:
    """Drop a row or column 0, 1, 2, … if that alone keeps a file's matrix from being square."""
    if len(rows) > 1 and len(rows) == len(rows[0]) + 1 > 2 and _counts(rows[0], (0,)):
        what, rows = "row", rows[1:]
    elif len(rows) > 1 and len(rows[0]) == len(rows) + 1 and _counts([r[0] for r in rows], (0,)):
        what, rows = "column", [row[1:] for row in rows]
    else:
        return rows
    warnings.warn(f"took the first {what}, which counts 0, 1, …, for labels", stacklevel=4)
    return rows
