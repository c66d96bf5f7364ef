"""Rows of text as spreadsheets and consoles write them: find the cells."""

import csv
import re

from .entries import REAL, Rows, is_number, shown
from .labels import without_labels


def split_at_spaces(line: str) -> list[str]:
    """Split like MATLAB: "1 + 2i" and "1 / 2" are one entry each, and "1 +2i" is two."""
    return re.sub(r" ?([-+]) |(?<=[0-9.]) ?(/) ?", r"\1\2", " ".join(line.split())).split()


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
    for line in lines[:5]:
        if line.rstrip().endswith(("[", "{", "×")):  # a factor or a sign must not pass for a title
            raise ValueError(f"cannot read {shown(line.strip())} before the matrix")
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
    return _with_decimal_points(without_labels(rows), mark, decimal)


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
