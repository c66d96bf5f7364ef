"""Matrices written in LaTeX."""

import re
from typing import Any

from .conversion import to_matrix
from .decimals import as_declared, real_factor
from .leftovers import without_comments
from .state import Marked, Reading, shown
from .tables import trimmed

#: Stands for the end of a row while the other backslashes are dealt with.
_ROW_END = "\0"

#: Copied from a web page, the source may follow the same formula in plain text.
_PLAIN_TEXT_COPY = re.compile(r"\A[^\\]*[\])][^\\]*(?=\{\\displaystyle)")
_COMMENT = re.compile(r"(?<!\\)%.*")
_LINE_BREAK = re.compile(r"\\\\(?:\[[^\]]{0,20}\])?|\\cr\b")  # \\, \\[2pt] and \cr
_OUTER_ENVIRONMENT = re.compile(
    r"\\(?:begin|end)\{(?:equation|displaymath|align|table|center)\*?\}"
)
_LAYOUT = re.compile(
    r"""
    \\ (?: left | right | [bB]igg?[lr]? | displaystyle )    # sizes
    | \\ (?: hline | (?:top|mid|bottom)rule )               # rules
    | \\ (?: quad | [,;:!\ ] | phantom\{[^{}]{0,20}\} )     # spaces
    | ~
    | \\ [\[\]()]                                           # the ends of a formula
    | \$
    """,
    re.VERBOSE,
)
_FONT = re.compile(r"\\(?:mathrm|mathbf|text) ?\{([^{}]{0,20})\}")
_POWER_OF_TEN = re.compile(r" ?\\(?:times|cdot) ?10\^(?:\{([-+]?[0-9]++)\}|([0-9]))")
_FRACTION_IN_BRACES = re.compile(r"\{(\\[dt]?frac ?\{[^{}]*+\} ?\{[^{}]*+\})\}")
#: A number in braces, or a single digit as in \frac12. Only one of the two groups matches.
_ARGUMENT = r"(?: \{ \ ? ([-+]?[0-9.,]*+ \ ?[ij]?) \ ? \} | ([0-9]) )"
_FRACTION = re.compile(
    rf"""
    (?<![0-9./^]) (?<![0-9]\ )    # after a number it is a mixed fraction or a product: refused
    \\[dt]?frac \ ? {_ARGUMENT} \ ? {_ARGUMENT}
    """,
    re.VERBOSE,
)
_MATRIX_ENVIRONMENT = re.compile(
    r"""
    \\begin \{(?:array|tabular)\} \ ? \{[^{}]*+\}                   # with its columns, {rrr}
    | \\(?:begin|end) \{(?:\w*matrix\*?|array|tabular)\} (?:\[[lcr]\])?
    """,
    re.VERBOSE,
)


def latex(text: str, reading: Reading) -> Any:
    """A matrix, array or tabular environment, times the factor in front of it."""
    text = _without_surroundings(text, reading)
    pieces = _MATRIX_ENVIRONMENT.split(_with_plain_entries(text))
    if len(pieces) != 3:
        raise ValueError(
            "the text does not hold exactly one LaTeX matrix or array environment: "
            "paste one, from its \\begin to its \\end"
        )
    before, body, after = pieces
    if after.strip(" )]},."):
        raise ValueError(
            f"cannot read {shown(after.strip())} after the matrix: paste the matrix alone"
        )
    lines = [line for line in body.split(_ROW_END) if line.strip()]
    rows = [[" ".join(cell.split()) for cell in line.split("&")] for line in lines]
    if "{tabular}" in text:
        rows = trimmed(rows, reading, Marked(row="\\midrule" in text))
    return to_matrix(as_declared(rows, reading), reading, real_factor(_factor(before), reading))


def _without_surroundings(text: str, reading: Reading) -> str:
    """The source without its comments, and without what a web page adds to it."""
    if copy := _PLAIN_TEXT_COPY.match(text):
        reading.leave_out(copy[0].strip().split("\n")[:-1])  # the last line is the formula
        text = text[copy.end() :]
    text = without_comments(text, _COMMENT, reading).replace("&amp;", "&")
    left_side = _MATRIX_ENVIRONMENT.split(text)[0].rpartition("=")[0]
    reading.leave_out(left_side.split("\n"))
    return text


def _with_plain_entries(text: str) -> str:
    """The source on one line, without layout, and with its numbers written as on a keyboard."""
    text = _LINE_BREAK.sub(_ROW_END, text)
    text = _OUTER_ENVIRONMENT.sub("", text)
    text = " ".join(_LAYOUT.sub(" ", text).split())
    text = text.replace("{,}", ",")  # a decimal comma, in braces so that no space follows it
    text = _FONT.sub(r"\1", text)
    text = _POWER_OF_TEN.sub(r"e\1\2", text)
    text = _FRACTION_IN_BRACES.sub(r"\1", text)
    return _FRACTION.sub(r"\1\2/\3\4 ", text)


def _factor(before: str) -> str:
    """The factor in what stands before the matrix, such as 1/2 in "P = 1/2 \\cdot ["."""
    factor = before.rpartition("=")[2].strip(" ([{").removesuffix("\\cdot").strip()
    return {"": "1", "-": "-1"}.get(factor, factor)
