"""Tell a table's title, header and row labels from its numbers.

Most matrices here are square. Where the cells leave a doubt, the reading that is square wins.
"""

import re
from itertools import chain, takewhile
from typing import NamedTuple

from .entries import is_number
from .state import Reading, Rows, shown
from .words import are_labels, kind

_SUMS = re.compile(r"(?:grand )?totals?:?|sum|all", re.IGNORECASE)
_YEAR = re.compile("(?:19|20)[0-9][0-9]")
#: A number that could head a column. A longer one is data.
_COLUMN_NUMBER = re.compile("[0-9]{1,9}")


class Marked(NamedTuple):
    """Whether quotes or a rule set off the first row, and the first column."""

    row: bool = False
    column: bool = False


def without_labels(rows: Rows, reading: Reading, marked: Marked) -> Rows:
    """The rows without their title, footnote, header and first column of labels."""
    rows = _without_footnotes(rows, reading)
    width = len(rows[-1])
    headings, header, rows = _split_headings(rows, reading)
    _refuse_damage(headings, header, rows)
    # R and pandas leave out the corner, so a header may be one cell short.
    if len(header) not in (width, width - 1):
        header = []
    for row in headings:
        if len(row) >= max(width - 1, 2):
            _skip_labels("the header", row, reading)
        else:
            reading.skip("the title", row)
    rows = _without_row_labels(rows, header, marked.column, reading)
    return rows if len(header) > 1 else _without_numbering(rows, reading, marked.row)


def _without_footnotes(rows: Rows, reading: Reading) -> Rows:
    """A footnote starts with two words, and has another length than the line above it."""
    while len(rows) > 2 and len(rows[-1]) != len(rows[-2]) and are_labels(rows[-1][:2]):
        footnote = rows.pop()
        _skip_labels("the footnote", footnote, reading)
        reading.leave_out([" ".join(footnote)])
    return rows


def _split_headings(rows: Rows, reading: Reading) -> tuple[Rows, list[str], Rows]:
    """The lines above the data, the one of them that names the columns, and the data."""
    width, has_row_labels = len(rows[-1]), are_labels(rows[-1][:1])
    headings = list(takewhile(lambda row: _is_heading(row, width, has_row_labels), rows[:-1]))
    reading.leave_out(" ".join(row) for row in headings if any(map(is_number, row)))
    rows = rows[len(headings) :]

    # pandas puts the name of the index on a line of its own, below the header.
    has_index_name = len(rows) > 2 and len(rows[1]) == 1 < width and are_labels(rows[1])
    start = 2 if has_index_name else 1
    if not _numbers_the_columns(rows[0], [row[0] for row in rows[start:]], width):
        # A single word heads a single column, which may have labels beside it.
        headers = [row for row in headings if len(row) > 1 or width <= 2]
        return headings, headers[-1] if headers else [], rows
    _doubt_numbered_header(rows[0], rows[start], reading)
    names = rows[0][-(width - 1) :]
    return headings + rows[:start], ["", *names], rows[start:]


def _doubt_numbered_header(top: list[str], first_row: list[str], reading: Reading) -> None:
    """Say so if the numbers that were taken for a header may as well be a row."""
    if len(top) == 1:  # 1, then 1 5, may be a matrix that lacks an entry
        reading.guess(
            f"took {shown(top[0])} for a header, and not for a short row. "
            "If it is a row, complete it"
        )
    elif are_labels(top[:1]) and are_labels(first_row[:1]) and not _YEAR.fullmatch(top[1]):
        reading.guess(  # north 1 2, then south 5 7
            f"took {shown(' '.join(top))} for a header, as it counts and the rest is square. "
            "If it is a row, delete the labels and put the matrix in square brackets"
        )


def _is_heading(row: list[str], width: int, has_row_labels: bool) -> bool:
    """Whether a line above the data is a title or a header, rather than a damaged row."""
    if are_labels(row, by_empty_corner=not row[0]):
        return True
    # What is left is a title with numbers in it, such as "Table 3". No row may pass for one.
    if len(row) == width or sum(map(is_number, row)) >= max(width, 2):
        return False
    return are_labels(row[:1]) and (not has_row_labels or are_labels(row[1:2]))


def _numbers_the_columns(top: list[str], first_column: list[str], width: int) -> bool:
    """Whether the top row numbers the columns of a square table that has row labels too."""
    corner, names = (top[0], top[1:]) if len(top) == width else ("", top)
    if not names or not len(names) == len(first_column) == width - 1:
        return False
    # With one name beside it, a word in the corner may be a symbol in a 2×2 matrix.
    if corner and (len(names) == 1 or not are_labels([corner])):
        return False
    if are_labels(first_column):
        return bool(_COLUMN_NUMBER.fullmatch(names[0])) and _counts_from(int(names[0]), names)
    return names == first_column or (not corner and _counts(names) and _counts(first_column))


def _counts_from(start: int, cells: list[str]) -> bool:
    return all(cell == str(k) for k, cell in enumerate(cells, start))


def _counts(cells: list[str]) -> bool:
    return _counts_from(0, cells) or _counts_from(1, cells)


def _refuse_damage(headings: Rows, header: list[str], rows: Rows) -> None:
    """Name the cause, where the complaint about a single entry would mislead."""
    width = len(rows[-1])
    if headings and (second_header := next(filter(are_labels, rows[1:]), None)):
        raise ValueError(
            f"{shown(' '.join(second_header))} holds no numbers, and may head a second table. "
            "Paste only one, and widen the console if it has wrapped the columns"
        )
    if not headings and len(rows[0]) > width and are_labels(rows[0][:1]):
        raise ValueError(
            f"row 1: {shown(' '.join(rows[0]))} has too many cells for a row or a header. "
            "Labels that hold spaces need commas or tabs between the cells"
        )
    columns_of_entries = width - 1 if are_labels(rows[-1][:1]) else width
    if len(header) > width and len(rows) > columns_of_entries:
        raise ValueError(
            f"row 1: the entries under the heading {shown(header[-1])} are missing. "
            "Fill them in, or delete the heading"
        )
    last_labels = [rows[-1][0], header[-1]] if len(header) > 1 else [rows[-1][0]]
    for label in last_labels:
        if _SUMS.fullmatch(label):
            raise ValueError(
                f"{shown(label)} may label a row or column of sums: delete or rename it"
            )


def _without_row_labels(rows: Rows, header: list[str], is_marked: bool, reading: Reading) -> Rows:
    height, width = len(rows), len(rows[-1])
    first_column = [row[0] for row in rows]
    is_square_with_header = len(header) == width == height + 1
    if not _has_row_labels(first_column, width, header, is_marked):
        if is_square_with_header and all(map(is_number, rows[-1])):
            raise ValueError(
                f"row 1: {shown(header[0])} is not a number, and as a header it leaves a row too "
                "few. Write the entries as numbers, or add the missing row"
            )
        return rows
    if not header and width == height:
        raise ValueError(
            f"row 1, column 1: {shown(first_column[0])} is not a number, and as a label it leaves "
            "a column too few. Write the entries as numbers, or delete the labels"
        )
    if is_square_with_header and header[0]:
        _doubt_symbols(header[0], height, reading)
    _skip_labels("the row labels", first_column, reading)
    return [row[1:] for row in rows]


def _has_row_labels(first_column: list[str], width: int, header: list[str], marked: bool) -> bool:
    height = len(first_column)
    if width < 2:
        return False
    if are_labels(first_column) or header[:1] == [""]:
        return True
    # Numbers are labels only if the rest is square, and something in the table says so.
    if width != height + 1:
        return False
    if marked:
        return True
    header_lacks_corner = len(header) == width - 1
    is_headed_count = len(header) == width and _counts(first_column)
    return height > 1 and (header_lacks_corner or is_headed_count)


def _doubt_symbols(corner: str, order: int, reading: Reading) -> None:
    """With its labels the table is square too, and might be a matrix that holds symbols."""
    is_word = kind(corner) == "word"
    if order > 1 and is_word and corner[0].isalpha():
        return
    if order == 1 and not is_word:
        raise ValueError(
            f"row 1, column 1: {shown(corner)} is not a number, and symbols are not read: "
            "build the matrix in SymPy"
        )
    reading.guess(
        f"took the first row and column, from {shown(corner)} on, for labels and not for entries. "
        "If they are entries, build the matrix in SymPy"
    )


def _skip_labels(what: str, cells: list[str], reading: Reading) -> None:
    reading.skip(what, cells)
    if formulas := [cell for cell in cells if cell and kind(cell) == "formula"]:
        reading.guess(
            f"took {shown(formulas[0])} for a label, although it may be an entry. "
            "If it is one, write its value"
        )


def _without_numbering(rows: Rows, reading: Reading, header_is_marked: bool) -> Rows:
    """Drop a first row or column that counts, if it alone keeps the matrix from being square."""
    height, width = len(rows), len(rows[0])
    if any(len(row) != width for row in rows):
        return rows
    if height == width + 1 and header_is_marked:
        reading.skip("the header", rows[0])
        return rows[1:]
    is_vector = min(height, width) == 1
    if is_vector or abs(height - width) != 1:
        return rows
    if height > width:
        line, what, labels, rest = "row", "the header", rows[0], rows[1:]
    else:
        line, what = "column", "the row labels"
        labels, rest = [row[0] for row in rows], [row[1:] for row in rows]
    if not _is_numbering(labels, rows):
        return rows
    reading.guess(
        f"took the first {line}, which counts {labels[0]}, {labels[1]}, …, for labels. "
        "If it holds entries, put the matrix in square brackets"
    )
    reading.skip(what, labels)
    return rest


def _is_numbering(labels: list[str], rows: Rows) -> bool:
    counts_years = _YEAR.fullmatch(labels[0]) and _counts_from(int(labels[0]), labels)
    if not (counts_years or _counts(labels)):
        return False
    counts_throughout = _counts_from(1, list(chain(*rows)))  # a textbook's 1 2; 3 4; 5 6
    # With a word in the last place the table is refused, and its rows should keep their numbers.
    return not counts_throughout and is_number(rows[-1][-1])
