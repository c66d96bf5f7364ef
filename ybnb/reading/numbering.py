"""Tell numbers that label the rows or columns of a table from its entries."""

import re
from itertools import chain

from .entries import is_number
from .state import Marked, Reading, Rows, shown
from .words import are_labels

_YEAR = re.compile("(?:19|20)[0-9][0-9]")
#: A number that could head a column. A longer one is data.
_COLUMN_NUMBER = re.compile("[0-9]{1,9}")


def _counts_from(start: int, cells: list[str]) -> bool:
    return all(cell == str(k) for k, cell in enumerate(cells, start))


def counts(cells: list[str]) -> bool:
    """Whether they count up from 0 or from 1."""
    return _counts_from(0, cells) or _counts_from(1, cells)


def is_index(cells: list[str]) -> bool:
    """Whether they may number the rows of a frame, also one that was sorted or filtered."""
    return all(map(_COLUMN_NUMBER.fullmatch, cells)) and len(set(cells)) == len(cells)


def are_years(cells: list[str]) -> bool:
    """Whether they are several years, in rising order."""
    return len(cells) > 1 and all(map(_YEAR.fullmatch, cells)) and cells == sorted(set(cells))


def numbers_the_columns(
    top: list[str], first_column: list[str], width: int, marked: Marked
) -> bool:
    """Whether the top row numbers the columns of a table that has row labels too."""
    corner, names = (top[0], top[1:]) if len(top) == width else ("", top)
    if not names or len(names) != width - 1 or not first_column or not is_number(names[0]):
        return False
    # With one name beside it, a word in the corner may be a symbol in a 2×2 matrix.
    if corner and (len(names) == 1 or not are_labels([corner])):
        return False
    is_square = len(names) == len(first_column)
    corner_is_empty = not top[0] or (not corner and marked.corner)
    is_count = bool(_COLUMN_NUMBER.fullmatch(names[0])) and _counts_from(int(names[0]), names)
    if are_labels(first_column):
        return corner_is_empty or are_years(names) or (is_count and (is_square or len(top) == 1))
    # Without a separator to mark the corner, the top row may as well have lost an entry.
    is_numbered = is_index(first_column) if not top[0] else counts(first_column)
    if corner_is_empty and len(first_column) > 1 and (is_numbered or are_years(first_column)):
        return is_count or are_years(names) or names == first_column
    both_count = not corner and counts(names) and counts(first_column)
    return is_square and (names == first_column or both_count)


def doubt_numbered_header(top: list[str], first_row: list[str], reading: Reading) -> None:
    """Say so if the numbers that were taken for a header may as well be a row."""
    if len(top) == 1:  # 1, then 1 5, may be a matrix that lacks an entry
        reading.guess(
            f"took {shown(top[0])} for a header, and not for a short row. "
            "If it is a row, complete it"
        )
    elif not is_index(names := list(filter(None, top))) and not are_labels(top[:1]):
        reading.guess(
            f"took {shown(' '.join(names))} for a header, as it has no label. "
            "If it is a row, give it one"
        )
    elif are_labels(top[:1]) and are_labels(first_row[:1]) and not _YEAR.fullmatch(top[1]):
        reading.guess(  # north 1 2, then south 5 7
            f"took {shown(' '.join(top))} for a header, as it counts and the rest is square. "
            "If it is a row, delete the labels and put the matrix in square brackets"
        )


def without_numbering(rows: Rows, reading: Reading, header_is_marked: bool) -> Rows:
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
    if not (are_years(labels) or counts(labels)):
        return False
    counts_throughout = _counts_from(1, list(chain(*rows)))  # a textbook's 1 2; 3 4; 5 6
    # With a word in the last place the table is refused, and its rows should keep their numbers.
    return not counts_throughout and is_number(rows[-1][-1])


def doubt_kept_labels(rows: Rows, header: list[str], width: int, reading: Reading) -> None:
    """Say so if years, or a count that a header leaves out, have been kept as entries."""
    if len(rows) < 2 or not all(rows):
        return
    first_column = [row[0] for row in rows]
    has_lost_no_column = len(rows[-1]) == width
    is_uncovered_count = len(header) == width - 1 > 0 and counts(first_column)
    if has_lost_no_column and width > 1 and (are_years(first_column) or is_uncovered_count):
        line, cells = "column", first_column
    elif len(header) < 2 and are_years(rows[0]):
        line, cells = "row", rows[0]
    else:
        return
    reading.guess(
        f"took the first {line}, {shown(' '.join(cells))}, for entries and not for labels. "
        "If they are labels, delete them"
    )
