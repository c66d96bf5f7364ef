"""Rows of text as spreadsheets and consoles write them: find the cells."""

import csv
import re
from itertools import pairwise

from .decimals import PARTING_COMMA, doubt_column, has_decimal_commas, with_decimal_points
from .entries import is_number, split_at_spaces
from .labels import without_labels
from .state import Marked, Reading, Rows, shown

#: Titles, headers and factors are sought in so many lines, which leaves room for blank ones.
HEAD_LINES = 12
#: The separator is judged by a few rows from the end, since titles come first and may use any.
#: They are sought in more lines than that, because footnotes follow them.
_SAMPLE_ROWS, _TAIL_LINES = 5, 20
#: Three letters in a row, which no number has. The longest unit is Julia's im.
_WORD = re.compile(r"[^\W\d]{3}")

_RULE = re.compile(
    r"""
    [\ |+:\t]*+
    (?: -- | == | :- | -: | (?<=\|)-\| )    # more than a minus sign: ----, |:-| or |-|
    [-=|+:\ \t]*+
    """,
    re.VERBOSE,
)
#: The top or the bottom of a table needs no more than this: "-  -", or a tall bracket's corners.
_BORDER = re.compile(r"[-=+ ]++")
_BETWEEN_BARS = re.compile(r"\|[^|]*+\|")
_WORD_IN_LINE = re.compile(r"\S+")
_WIDELY_SPACED = re.compile(r"\S++(?:  ++\S++)++")
_QUOTED = re.compile(r'"[^"]*+"')
_QUOTED_LABEL = re.compile(r'\s*"[^",]*+"')
_EXCEL_HINT = re.compile(r'"?sep=(?P<separator>.)"?')
_FACTOR_OR_BRACKET = re.compile(r".*[×\[{]|[^,;\s]+ *\*")

_SPACE_BETWEEN_NUMBERS = re.compile("[0-9] +[-+]?[0-9]")
_COMMA_BETWEEN_CELLS = re.compile(
    r"""
    ,\                       # 1, 5
    | , [^\ ]* ,             # 1,5,2
    | [^\W\d]{2} \ [0-9]+ ,  # a label that ends in a number: Q1 2020 wk 3,5
    """,
    re.VERBOSE,
)


def table(lines: list[str], reading: Reading) -> Rows:
    """The numeric cells of a table, without its title, header, row labels or empty margins."""
    lines = _with_headings_on_one_line(lines)
    is_ruled = _has_rule_under_first_line(lines)
    lines = _without_frame(lines)
    lines = [line if line.lstrip(' \t,;"') else "" for line in lines if not _RULE.fullmatch(line)]
    _refuse_factor_as_title(lines)
    lines = _with_rows_on_their_own_lines(lines)
    if not any(lines):
        return []
    separator, lines = _separator(lines, reading)
    rows = reading.gather(_cells(line, separator) for line in lines)
    rows = trimmed(rows, reading, _marked_labels(lines, is_ruled, separator))
    # Spreadsheets part their cells by semicolons where the comma is the decimal mark.
    if separator == ";":
        return with_decimal_points(rows, reading.decimal, usual=",")
    if separator == " " and reading.decimal == ",":
        doubt_column(rows, reading)
    # This only saves a pass over the cells.
    a_cell_may_hold_a_comma = any(('"' if separator == "," else ",") in line for line in lines)
    if reading.decimal or a_cell_may_hold_a_comma:
        return with_decimal_points(rows, reading.decimal)
    return rows


def _with_headings_on_one_line(lines: list[str]) -> list[str]:
    """Join what a line break inside quotes has parted."""
    if not any(line.count('"') % 2 for line in lines[:HEAD_LINES]):
        return lines
    return _QUOTED.sub(lambda cell: cell[0].replace("\n", " "), "\n".join(lines)).split("\n")


def _without_frame(lines: list[str]) -> list[str]:
    """The lines without a border above and below, and without bars that only enclose each row."""
    borders = [k for k, line in enumerate(lines) if _BORDER.fullmatch(line)]
    if len(borders) > 1 and lines[borders[0]] == lines[borders[-1]]:
        top, bottom = borders[0], borders[-1]
        # Between rows of numbers, "- -" is a row whose entries are missing.
        if not any(map(_ends_in_number, lines[:top] + lines[bottom + 1 :])):
            lines = [line for k, line in enumerate(lines) if k not in (top, bottom)]
    rows = (line for line in lines if line and not _RULE.fullmatch(line))
    if all(map(_BETWEEN_BARS.fullmatch, rows)):
        return [line if _RULE.fullmatch(line) else line[1:-1].strip() for line in lines]
    return lines


def _ends_in_number(line: str) -> bool:
    return bool(line) and all(map(is_number, split_at_spaces(line)[-2:]))


def _has_rule_under_first_line(lines: list[str]) -> bool:
    """Whether a rule sets off the first line. In a grid, every line has one."""
    is_rule = [bool(_RULE.fullmatch(line)) for line in lines[:HEAD_LINES] if line]
    if is_rule[:1] == [True]:  # in a box, it takes two rows below the rule to tell
        return is_rule[1:5] == [False, True, False, False]
    return is_rule[1:3] == [True, False] and is_rule[3:5] != [True, False]


def _refuse_factor_as_title(lines: list[str]) -> None:
    for line in lines[:HEAD_LINES]:
        if _FACTOR_OR_BRACKET.fullmatch(line.strip()):
            raise ValueError(
                f"cannot read {shown(line)} before the matrix: "
                "paste the matrix alone, and multiply it afterwards"
            )


def _with_rows_on_their_own_lines(lines: list[str]) -> list[str]:
    """In a single line such as 1 2; 3 4, the semicolons end the rows."""
    filled = list(filter(None, lines))
    if len(filled) != 1:
        return lines
    return filled[0].split(";")


def _separator(lines: list[str], reading: Reading) -> tuple[str, list[str]]:
    """The character between the cells, and the lines to be split at it."""
    filled = list(filter(None, lines))
    if hint := _EXCEL_HINT.fullmatch(filled[0]):
        return hint["separator"], lines[lines.index(filled[0]) + 1 :]
    sample = _sample_rows(filled)
    separator = _likely_separator(sample)
    if separator != "," or not has_decimal_commas("\n".join(filled), reading):
        return separator, lines
    if any(PARTING_COMMA.search(line.rstrip(", ")) for line in sample):  # 1,5, 2,5
        return ";", [PARTING_COMMA.sub(";", line) for line in lines]
    return " ", [PARTING_COMMA.sub(" ", line) for line in lines]


def _sample_rows(lines: list[str]) -> list[str]:
    """The last rows, with a 0 for each quoted cell, whose marks part nothing."""
    rows = [line for line in lines[-_TAIL_LINES:] if not _WORD.search(line)] or lines
    return [_QUOTED.sub("0", line).replace(",\t", ", ") for line in rows[-_SAMPLE_ROWS:]]


def _likely_separator(sample: list[str]) -> str:
    insides = [line.lstrip(" \t").rstrip(" ;\t") for line in sample]
    for separator in "\t;|":
        if sum(separator in line for line in insides) > len(sample) / 2:
            return separator
    if not any("," in line for line in sample):
        return " "
    is_spaced = all(map(_SPACE_BETWEEN_NUMBERS.search, sample))  # 1,5 2,5
    return " " if is_spaced and not any(map(_COMMA_BETWEEN_CELLS.search, sample)) else ","


def _cells(line: str, separator: str) -> list[str]:
    if separator != "\t":  # a tab at either end parts an empty cell
        line = line.strip()
    if separator != ";":  # as in MATLAB, a semicolon may end the row
        line = line.rstrip("; ")
    if '"' in line:
        return _quoted_cells(line, separator)
    if separator == " ":
        return split_at_spaces(line)
    cells = line.split(separator)
    is_padded = " " in line or (separator != "\t" and "\t" in line)
    return list(map(str.strip, cells)) if is_padded else cells


def _quoted_cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        line = " ".join(split_at_spaces(line))
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error as problem:
        raise ValueError(
            f"cannot split {shown(line)} into entries ({problem}): check its quotation marks"
        ) from None
    return [cell.strip() for cell in cells]


def _marked_labels(lines: list[str], is_ruled: bool, separator: str) -> Marked:
    """Quotes mark numbers as labels, unless the entries have them too."""
    filled = list(filter(None, lines))
    if not filled or filled[-1].rstrip().endswith('"'):
        return Marked(row=is_ruled)
    header_is_quoted = bool(_QUOTED_LABEL.match(filled[0])) and filled[0].endswith('"')
    return Marked(
        row=is_ruled or header_is_quoted,
        column=all(map(_QUOTED_LABEL.match, filled)),
        corner=separator == " " and _has_empty_corner(filled),
    )


def _has_empty_corner(lines: list[str]) -> bool:
    """Whether a line stands flush right over all columns but the first, as pandas prints it."""

    def right_edges(line: str) -> list[int]:
        return [word.end() - len(line) for word in _WORD_IN_LINE.finditer(line)]

    edges = right_edges(lines[-1])[1:]
    # A title may be flush by chance, but its words are not set two spaces apart.
    headers = filter(_WIDELY_SPACED.fullmatch, lines[:-2][:HEAD_LINES])
    fitting = (line for line in headers if len(line) < len(lines[-1].partition(" ")[2]))
    return edges in map(right_edges, fitting) and right_edges(lines[-2])[1:] == edges


def trimmed(rows: Rows, reading: Reading, marked: Marked) -> Rows:
    """The rows without empty margins and labels."""
    require_one_table(rows, reading)
    rows = [row for row in rows if any(row)]
    if not rows:
        return rows
    # The last line may be a footnote, so the one above it is asked too.
    margin = min(next(j for j, cell in enumerate(row) if cell) for row in rows[-2:])
    if margin:
        rows = [row if any(row[:margin]) else row[margin:] for row in rows]
    for row in rows:
        while not row[-1]:
            row.pop()
    return without_labels(rows, reading, marked)


def require_one_table(rows: Rows, reading: Reading) -> None:
    """Rows of numbers belong together if evenly spaced. A wider gap may part two tables."""
    tables = _evenly_spaced_runs(rows)
    if len(tables) < 2:
        return
    squares = [run for run in tables if 1 < len(run) == sum(map(is_number, run[-1]))]
    if len(squares) > 1:
        raise ValueError("a blank line or a comment parts several matrices: keep only one")
    reading.guess(
        "joined the rows across a blank line or a comment, as one matrix. "
        "Delete that line if they belong together"
    )


def _holds_data(cells: list[str]) -> bool:
    """Whether two numbers end the row, or stand before its label. "Run 2" has only one."""
    return all(map(is_number, cells[-2:])) or (len(cells) > 2 and all(map(is_number, cells[-3:-1])))


def _evenly_spaced_runs(rows: Rows) -> list[Rows]:
    """The rows of numbers, cut wherever more blank lines part them than elsewhere."""
    data: Rows = []
    blanks_above, blanks = [], 0
    for row in rows:
        cells = list(filter(None, row))
        if not cells:
            blanks += 1
        elif _holds_data(cells):
            data.append(cells)
            blanks_above.append(blanks)
            blanks = 0
    usual = min(blanks_above[1:], default=0)
    cuts = [k for k in range(1, len(data)) if blanks_above[k] > usual]
    return [data[start:end] for start, end in pairwise([0, *cuts, len(data)])]
