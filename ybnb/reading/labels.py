"""Tell a table's title, header and row labels from its numbers.

Most matrices here are square. Where the cells leave a doubt, the reading that is square wins.
"""

from itertools import takewhile

from .entries import is_number
from .numbering import (
    doubt_kept_labels,
    doubt_numbered_header,
    numbers_the_columns,
    without_numbering,
)
from .row_labels import without_first_labels, without_last_labels
from .state import Marked, Reading, Rows, shown
from .words import are_labels, refuse_sums, skip_labels

#: So many columns at the right may hold labels. Each costs a pass over the table.
MOST_LAST_LABELS = 5


def without_labels(rows: Rows, reading: Reading, marked: Marked) -> Rows:
    """The rows without their title, footnote, header and columns of labels."""
    rows = _without_footnotes(rows, reading)
    for _ in range(MOST_LAST_LABELS):
        rows = without_last_labels(rows, reading, marked)
    width = len(rows[-1])
    headings, header, rows = _split_headings(rows, reading, marked)
    _refuse_damage(headings, header, rows)
    # R and pandas leave out the corner, so a header may be one cell short.
    is_title = len(header) == width - 1 > 0 and header[-1].endswith(":")  # Matrix A:
    if len(header) not in (width, width - 1) or (is_title and is_number(rows[-1][0])):
        header = []
    for row in headings:
        if len(row) >= max(width - 1, 2):
            skip_labels("the header", row, reading)
        else:
            reading.skip("the title", row)
    rows = without_first_labels(rows, header, marked, reading)
    if len(header) < 2:
        rows = without_numbering(rows, reading, marked.row and not header)
    doubt_kept_labels(rows, header, width, reading)
    return rows


def _without_footnotes(rows: Rows, reading: Reading) -> Rows:
    """A footnote starts with two words, and has another length than the line above it."""
    while len(rows) > 2 and len(rows[-1]) != len(rows[-2]) and are_labels(rows[-1][:2]):
        footnote = rows.pop()
        skip_labels("the footnote", footnote, reading)
        reading.leave_out([" ".join(footnote)])
    return rows


def _split_headings(rows: Rows, reading: Reading, marked: Marked) -> tuple[Rows, list[str], Rows]:
    """The lines above the data, the one of them that names the columns, and the data."""
    width, has_row_labels = len(rows[-1]), are_labels(rows[-1][:1])
    headings = list(takewhile(lambda row: _is_heading(row, width, has_row_labels), rows[:-1]))
    reading.leave_out(" ".join(row) for row in headings if any(map(is_number, row)))
    rows = rows[len(headings) :]

    # pandas puts the name of the index on a line of its own, below the header.
    has_index_name = len(rows) > 2 and len(rows[1]) == 1 < width and are_labels(rows[1])
    start = 2 if has_index_name else 1
    if not numbers_the_columns(rows[0], [row[0] for row in rows[start:]], width, marked):
        # A single word heads a single column, which may have labels beside it.
        headers = [row for row in headings if len(row) > 1 or width <= 2]
        return headings, headers[-1] if headers else [], rows
    doubt_numbered_header(rows[0], rows[start], reading)
    names = rows[0][-(width - 1) :]
    return headings + rows[:start], ["", *names], rows[start:]


def _is_heading(row: list[str], width: int, has_row_labels: bool) -> bool:
    """Whether a line above the data is a title or a header, rather than a damaged row."""
    if are_labels(row, by_empty_corner=not row[0]):
        return True
    # What is left is a title with numbers in it, such as "Table 3". No row may pass for one.
    if len(row) == width or sum(map(is_number, row)) >= max(width, 2):
        return False
    return are_labels(row[:1]) and (not has_row_labels or are_labels(row[1:2]))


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
        refuse_sums(label)
