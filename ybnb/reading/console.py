"""What a console prints around a matrix: its name, its size, a common factor, blocks of columns."""

import re
from fractions import Fraction
from itertools import dropwhile, pairwise
from keyword import iskeyword
from typing import Any

from .brackets import bracketed, is_code
from .conversion import to_matrix
from .decimals import real_factor, with_decimal_points
from .entries import REAL, split_at_spaces
from .state import Reading, Rows, shown
from .tables import HEAD_LINES, table

_NAME = re.compile(
    r"""
    \s*
    (?: Out\[\d+\] (?://\w+)? \ * [:=]    # Out[2]: and Out[2]//MatrixForm=
    | (?!sep=) [A-Za-z_]                  # Excel's sep=; is no name
      (?: \w* \s* :?=                     # A = and A :=
      | [^=]{1,40} =$                     # a short expression on a line of its own: A^2 =
      )
    )
    \s*
    """,
    re.VERBOSE,
)
#: MATLAB's "2×2 single matrix" and Julia's "2×2 Matrix{Int64}:".
_SIZE = re.compile(r"\s*+(?P<rows>[0-9]{1,9})×(?P<columns>[0-9]{1,9})(?: +[A-Za-z].*|\s*)$")
_PANDAS_SIZE = re.compile(r"\s*\[[0-9]+ rows x [0-9]+ columns\]\s*")
_R_LABEL = re.compile(r"\[,?([0-9]+),?\]")
_COMMON_FACTOR = re.compile(
    r"""
    (?P<factor> [.0-9][.,0-9]*+ (?:[eEdD][+-]?[0-9]++)? ) \s* \*    # 1.0e+03 *
    | 10\^ (?P<exponent> [-+]?[0-9]+ ) \ * ×                    # 10³ ×, in the Live Editor
    """,
    re.VERBOSE,
)
_STARTS_WITH_A_NUMBER = re.compile(rf"\s*[+-]?{REAL}(?:\s|$)")
_COLUMNS = re.compile(
    r"\s*+Columns? +(?P<first>[0-9]+)(?: +(?:through|and) +(?P<last>[0-9]+))?:?\s*"
)

_LISTED_ENTRY = re.compile(
    r"""
    \( [0-9]+ ,\ ? [0-9]+ \) \s+ [-0-9]    # (1, 2)  5, from a sparse matrix
    | \w+ \[1,1\] =                        # A[1,1]=5, from Singular
    """,
    re.VERBOSE,
)
#: How pandas, SymPy and Maxima end a line that is continued below.
_WRAP_MARKS = (" \\", "↪", " >")
#: The bar of a fraction of single digits, at the start of a line. Longer ones hold "--".
_SHORT_BAR = re.compile(r"\[? *-(?: -|  |$)")
_RULE_OF_A_TABLE = re.compile(r"[|+]|^-{4,}$")
_NUMERATORS = re.compile(r"[-+*⋅/.\[\] 0-9iI]*[0-9iI][\] ]*")

_TITLE = re.compile(
    r"""
    \s*+ (?= (?P<first_word> [^\W\d_]\w*+ ) )
    (?: (?: [^=:\[\]{}()] | \([^()]*+\) )++ : (?!=)             # up to a colon: inv(A @ B):
    | (?: [\w\s,.'-] | (?<=\ ) \([^()]*+\) )++ (?<![-,]) $    # or a line of words, but no call
    )
    """,
    re.VERBOSE,
)
_ENDS_A_LIST = re.compile(r"[\]})] ?[;$]?$")

#: The lines at each end that tell code from a table. Between them, both have only rows.
_OPENING_LINES, _CLOSING_LINES = 8, 4


def printed_matrix(lines: list[str], reading: Reading) -> Any:
    """The matrix in lines from which the comments and prompts are gone."""
    _, lines = _leading(_NAME, lines, reading)
    size, lines = _leading(_SIZE, lines, reading)
    if _PANDAS_SIZE.fullmatch(lines[-1]):
        lines = lines[:-1]
    rows, factor = _rows_and_factor(lines, reading)
    M = to_matrix(rows, reading, factor)
    if size and M.shape != (int(size["rows"]), int(size["columns"])):
        raise ValueError(
            f"{shown(size[0])} announces another size than the {M.shape} that follows: "
            "paste the whole matrix"
        )
    return M


def _leading(
    form: re.Pattern[str], lines: list[str], reading: Reading
) -> tuple[re.Match[str] | None, list[str]]:
    """What the form matches at the very start, if anything, and the lines without it."""
    first, *rest = list(dropwhile(lambda line: not line, lines)) or [""]
    found = form.match(first)
    if found:
        reading.leave_out([found[0]])
        first = first[found.end() :]
    return found, [first, *rest]


def _rows_and_factor(lines: list[str], reading: Reading) -> tuple[Rows, Fraction | int]:
    filled = [line.strip() for line in lines if line]
    _refuse_rare_layouts(filled)
    if any(line.startswith(("[,1]", "[1,]")) for line in filled[:HEAD_LINES]):
        lines = [_R_LABEL.sub(r"[\1]", line) for line in lines]  # their commas part nothing
    elif code := _code(lines, reading):
        return bracketed(code, reading), 1
    factor, lines = _common_factor(lines, reading)
    return _blocks_of_columns(lines, reading) or table(lines, reading), factor


def _code(lines: list[str], reading: Reading) -> str | None:
    """The text below any title, if its numbers stand in brackets."""
    titles, rest = _split_titles(lines)
    filled = [line.strip() for line in rest if line.strip()]
    if titles and not (filled and _ENDS_A_LIST.search(filled[-1])):  # they head a table
        titles, rest, filled = [], lines, [line.strip() for line in lines if line]
    ends = filled[:_OPENING_LINES] + filled[_OPENING_LINES:][-_CLOSING_LINES:]
    if not is_code("\n".join(ends)):
        return None
    if titles:
        reading.skip("the title", titles)
        reading.leave_out(titles)
    return "\n".join(rest)


def _split_titles(lines: list[str]) -> tuple[list[str], list[str]]:
    """The words before the first bracket, and the lines without them. "for x in y:" is code."""
    titles, rest = [], list(lines)
    for k, line in enumerate(lines[:HEAD_LINES]):
        if (title := _TITLE.match(line)) and not iskeyword(title["first_word"]):
            titles.append(title[0].strip())
            rest[k] = line[title.end() :]
        if rest[k].strip():
            break
    return titles, rest


def _common_factor(lines: list[str], reading: Reading) -> tuple[Fraction | int, list[str]]:
    """The factor that MATLAB prints above the rows, and the lines below it."""
    for k, line in enumerate(lines[:HEAD_LINES]):
        if found := _COMMON_FACTOR.fullmatch(line.strip()):
            reading.leave_out(lines[:k])
            return real_factor(found["factor"] or f"1e{found['exponent']}", reading), lines[k + 1 :]
        if _STARTS_WITH_A_NUMBER.match(line):
            break
    return 1, lines


def _blocks_of_columns(lines: list[str], reading: Reading) -> Rows | None:
    """The rows, if MATLAB or Octave has broken them into "Columns 1 through 6" and so on."""
    headings = {k: found for k, line in enumerate(lines) if (found := _COLUMNS.fullmatch(line))}
    if not headings:
        return None
    above = lines[: min(headings)]
    if any(map(_STARTS_WITH_A_NUMBER.match, above)):
        raise ValueError(
            "there are numbers above the first 'Columns' heading: "
            "paste one matrix, from the heading of its first column on"
        )
    reading.leave_out(above)
    rows: Rows = []
    for start, end in pairwise([*headings, len(lines)]):
        block = [split_at_spaces(line) for line in lines[start + 1 : end] if line]
        rows = _extended(rows or [[] for _ in block], block, headings[start])
    return with_decimal_points(rows, reading.decimal)


def _extended(rows: Rows, block: Rows, heading: re.Match[str]) -> Rows:
    """The rows with one more block of columns, which must be what its heading says."""
    first, last = int(heading["first"]), int(heading["last"] or heading["first"])
    if not block or len(block) != len(rows) or first != len(rows[0]) + 1:
        raise ValueError(
            f"the block from column {first} does not continue the one before it: "
            "paste all the blocks, each with all its rows"
        )
    for i, (row, cells) in enumerate(zip(rows, block, strict=True), 1):
        row.extend(cells)
        if len(row) != last:
            raise ValueError(
                f"the rows are ragged: row {i} does not fill the block from column {first}. "
                "Paste the output as it was printed"
            )
    return rows


def _refuse_rare_layouts(lines: list[str]) -> None:
    """Name the cause, where the complaint about a single entry would mislead."""
    if any(map(_LISTED_ENTRY.match, lines[:HEAD_LINES])):
        raise ValueError("the entries are listed one by one: print the matrix in full, row by row")
    first_rows_in_r = sum(line.startswith("[1,]") for line in lines)
    if first_rows_in_r > 1 or any(line.endswith(_WRAP_MARKS) for line in lines):
        raise ValueError("the console has wrapped the columns: widen it and print again")
    if _has_stacked_fractions(lines):
        raise ValueError("the fractions are stacked over several lines: print them as 1/2")


def _has_stacked_fractions(lines: list[str]) -> bool:
    """Whether dashes stand between two lines of numbers, other than as a rule under a header."""
    bars = [
        k
        for k in range(1, len(lines) - 1)
        if ("--" in lines[k] or _SHORT_BAR.match(lines[k]))
        and not _RULE_OF_A_TABLE.search(lines[k])
        and _NUMERATORS.fullmatch(lines[k - 1])
        and _NUMERATORS.fullmatch(lines[k + 1])
    ]
    # One row of fractions takes three lines. With more, dashes in the second underline a header.
    underlines_header = bars == [1] and len(lines) > 3 and not lines[1].strip("- ")
    return bool(bars) and not underlines_header
