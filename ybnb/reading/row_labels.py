"""Take the labels of the rows from a table's first column, or from its last."""

from .entries import is_number
from .numbering import counts, is_index
from .state import Marked, Reading, Rows, shown
from .words import are_labels, kind, refuse_sums, skip_labels


def without_first_labels(rows: Rows, header: list[str], marked: Marked, reading: Reading) -> Rows:
    """The rows without a first column of labels."""
    height, width = len(rows), len(rows[-1])
    first_column = [row[0] for row in rows]
    is_square_with_header = len(header) == width == height + 1
    if not _has_row_labels(first_column, width, header, marked):
        if is_square_with_header and all(map(is_number, rows[-1])):
            raise ValueError(
                f"row 1: {shown(header[0])} is not a number, and as a header it leaves a row too "
                "few. Write the entries as numbers, or add the missing row"
            )
        return rows
    if not header and width == height:
        raise _too_few_columns(first_column[0], 1)
    if is_square_with_header and header[0]:
        _doubt_symbols(header[0], height, reading)
    skip_labels("the row labels", first_column, reading)
    return [row[1:] for row in rows]


def _has_row_labels(first_column: list[str], width: int, header: list[str], marked: Marked) -> bool:
    height = len(first_column)
    if width < 2:
        return False
    if are_labels(first_column) or header[:1] == [""]:
        return True
    header_lacks_corner = len(header) == width - 1
    if header_lacks_corner and marked.corner and is_index(first_column):
        return True
    # Other numbers are labels only if the rest is square, and something in the table says so.
    if width != height + 1:
        return False
    if marked.column:
        return True
    is_headed_count = len(header) == width and counts(first_column)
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


def without_last_labels(rows: Rows, reading: Reading, marked: Marked) -> Rows:
    """The rows without a last column of labels, and without the name above it."""
    width = len(rows[-1])
    if width < 2 or not are_labels(rows[-1][-1:]):
        return rows
    full_rows = (k for k, row in enumerate(rows) if len(row) == width)
    top = next((k for k in full_rows if any(map(is_number, rows[k]))), len(rows))
    above, body = rows[:top], rows[top:]
    labels = [row[-1] for row in body if len(row) == width]
    if len(labels) < 2 or not all(labels) or not are_labels(labels):
        return rows
    if not above and len(body) == width and not are_labels(body[-1][:1]):
        raise _too_few_columns(labels[0], width)
    refuse_sums(labels[-1])
    skip_labels("the row labels", labels, reading)
    if len(set(labels)) == 1:
        reading.guess(
            f"took {shown(labels[0])} for a label, although it ends every row. "
            "If it is a factor, multiply the matrix by it"
        )
    if above and len(above[-1]) == width - 1 and all(map(is_number, above[-1])):
        reading.guess(
            f"kept {shown(' '.join(above[-1]))} as a row, although it has no label. "
            "If it is a header, delete it"
        )
    # A header that is one cell short lacks its first corner, if labels stand below that.
    first_column = [row[0] for row in body]
    is_indexed = marked.corner or are_labels(first_column) or counts(first_column)

    def reaches_labels(row: list[str]) -> bool:
        lacks_first_corner = is_indexed and len(row) == width - 1 > 1 and row[0] != ""
        return len(row) == width or (lacks_first_corner and are_labels(row[-1:]))

    return [row[:-1] if reaches_labels(row) else row for row in rows]


def _too_few_columns(label: str, column: int) -> ValueError:
    return ValueError(
        f"row 1, column {column}: {shown(label)} is not a number, and as a label it leaves "
        "a column too few. Write the entries as numbers, or delete the labels"
    )
