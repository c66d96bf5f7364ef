"""Rows of text as spreadsheets and consoles write them: find the cells, drop the labels."""

import csv
import re
import warnings

from .entries import REAL, is_number, shown

Rows = list[list[str]]


def split_at_spaces(line: str) -> list[str]:
    """Split like MATLAB: "1 + 2i" and "1 / 2" are one entry each, and "1 +2i" is two."""
    return re.sub(r" ?([-+]) | ?([*/]) ?", r"\1\2", " ".join(line.split())).split()


def _delimiter(lines: list[str]) -> str:
    """The separator that the last lines use; titles come first and may use any."""
    data = [line for line in lines if not re.search(r"[^\W\d]{3}", line)] or lines
    bare = [re.sub(r'"[^"]*+"', "0", line) for line in data[-5:]]
    for mark in "\t;|":
        if 2 * sum(mark in line.strip(" ;\t") for line in bare) > len(bare):
            return mark
    # "1,5 2,5" has decimal commas; "1, 5" and "1,5,2" have not.
    spaced = all(
        re.search("[0-9] +[-+]?[0-9]", line) and not re.search(",[^ ]*,|, ", line) for line in bare
    )
    return "," if any("," in line for line in bare) and not spaced else " "


def table(text: str, decimal: str | None) -> Rows:
    """The numeric cells of a table, without its title, header, row labels or empty margins."""
    lines = [line for line in text.split("\n") if line.strip(' \t,;"')]
    if declared := lines and re.fullmatch(r'"?sep=(.)"?', lines[0]):  # Excel's hint
        lines, mark = lines[1:], declared[1]
    else:
        if len(lines) == 1:  # 1 2; 3 4
            lines = [line for line in lines[0].split(";") if line.strip()]
        mark = _delimiter(lines) if lines else " "
    if mark != ";":
        lines = [line.rstrip("; ") for line in lines]
    if mark == " ":
        lines = [" ".join(split_at_spaces(line)) for line in lines]
    try:
        rows = [
            [c.strip() for c in r] for r in csv.reader(lines, delimiter=mark, skipinitialspace=True)
        ]
    except csv.Error as problem:
        raise ValueError(f"cannot split the rows into entries: {problem}") from None
    rows = [row for row in rows if any(row) and not re.fullmatch(r"(:?--+:?)+", "".join(row))]
    if not rows:
        return rows
    margin = min(next(j for j, cell in enumerate(row) if cell) for row in rows[-2:])
    rows = [row[margin:] if not any(row[:margin]) else row for row in rows]
    for row in rows:
        while not row[-1]:
            row.pop()
    return _with_decimal_points(_without_labels(rows), mark, decimal)


def _counts(cells: list[str], starts: tuple[int, ...] = (0, 1)) -> bool:
    return any(cells == [str(k) for k in range(s, s + len(cells))] for s in starts)


def _words(cells: list[str]) -> bool:
    """Whether the cells are labels. Among other labels, i and j are labels too."""
    named = [cell for cell in cells if cell and cell not in ("i", "j", "I", "J")]
    return bool(named) and not any(map(is_number, named))


def _without_labels(rows: Rows) -> Rows:
    while len(rows) > 2 and len(rows[-1]) != len(rows[-2]) and _words(rows[-1][:2]):
        rows = rows[:-1]  # a footnote
    width, labelled = len(rows[-1]), _words(rows[-1][:1])
    header: list[str] = []
    while len(rows) > 1 and (
        _words(rows[0])
        or (
            _words(rows[0][:1])
            and len(rows[0]) != width
            and not (labelled and not _words(rows[0][1:2]))
        )
    ):
        header, *rows = rows
    top, first = rows[0], [row[0] for row in rows[1:]]
    names = top[1:] if not top[0] else top if len(top) == width - 1 else []
    if len(names) == len(first) == width - 1 > 0 and (
        names == first or _counts(names) and (_counts(first) or _words(first))
    ):
        header, rows = ["", *names], rows[1:]  # numbered columns, as pandas writes them
    if len(header) > width and len(rows) > width - labelled:
        raise ValueError(f"row 1: the entries under the heading {shown(header[-1])} are missing")
    if re.fullmatch(r"(grand )?totals?:?|sum", rows[-1][0].lower()):
        raise ValueError(
            f"row {len(rows)}: {shown(rows[-1][0])} may be a row of sums: delete or rename it"
        )
    header = header if len(header) in (width, width - 1) else []
    first, spare_column = [row[0] for row in rows], width == len(rows) + 1
    if width > 1 and (
        _words(first)
        or (header and not header[0])
        or (spare_column and len(header) == width - 1 > 1)
        or (spare_column and len(header) == width and _counts(first))
    ):
        if not header and width == len(rows):
            raise ValueError(f"row 1, column 1: {shown(first[0])} is neither a number nor a label")
        rows = [row[1:] for row in rows]
    elif len(header) == width == len(rows) + 1 > 1 and all(map(is_number, rows[-1])):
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


def _with_decimal_points(rows: Rows, delimiter: str, decimal: str | None) -> Rows:
    """Rewrite 1.234,5 or 1,234.5 as 1234.5, where the table shows which mark is the decimal one."""
    if not decimal and delimiter != ";" and not any("," in cell for row in rows for cell in row):
        return rows
    cells = [(i, cell) for i, row in enumerate(rows, 1) for cell in row]
    grouped = {
        mark: re.compile(rf"[+-]?[1-9][0-9]{{0,2}}([{other} '][0-9]{{3}})+([{mark}][0-9]*)?")
        for mark, other in (".,", ",.")
    }
    if not decimal:
        sure = [
            m
            for m, other in (".,", ",.")
            if any(m in c and not grouped[other].fullmatch(c) for _, c in cells)
        ]
        usual = "," if delimiter == ";" else "."
        decimal = sure[0] if len(sure) == 1 else usual
        doubtful = [(i, c) for i, c in cells if {".": ",", ",": "."}[decimal] in c]
        if len(sure) != 1 and doubtful:
            raise ValueError(
                f"row {doubtful[0][0]}: {shown(doubtful[0][1])} is ambiguous, as the table "
                "does not show its decimal mark. Pass decimal='.' or decimal=','"
            )
    other = "," if decimal == "." else "."

    def rewritten(row: int, cell: str) -> str:
        if grouped[decimal].fullmatch(cell):
            cell = re.sub(f"[{other} ']", "", cell)
        elif other in cell and is_number(cell) and "..." not in cell:
            raise ValueError(f"row {row}: {shown(cell)} does not fit the decimal mark {decimal!r}")
        return cell.replace(decimal, ".")

    return [[rewritten(i, cell) for cell in row] for i, row in enumerate(rows, 1)]


def console_blocks(text: str, decimal: str | None) -> Rows:
    """A table that MATLAB or Octave may have broken into "Columns 1 through 6" and so on."""
    heading = r"(?m)^ *Columns? ([0-9]+)(?: (?:through|and) ([0-9]+))?:? *$"
    before, *parts = re.split(heading, text)
    if not parts:
        return table(text, decimal)
    if re.search(rf"(?m)^ *[+-]?{REAL}( |$)", before):
        raise ValueError("there are numbers above the first 'Columns' heading")
    rows: Rows = []
    for first, last, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        block, done = table(body, decimal), len(rows[0]) if rows else 0
        rows = rows or [[] for _ in block]
        if int(first) != done + 1 or len(block) != len(rows):
            raise ValueError(f"the block from column {first} does not continue the one before it")
        for i, (row, cells) in enumerate(zip(rows, block, strict=True), 1):
            if done + len(cells) != int(last or first):
                raise ValueError(f"ragged: row {i} does not fill the block from column {first}")
            row += cells
    return rows
