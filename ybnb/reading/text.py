"""Recognise the notation of pasted text, and hand it to the module that reads it."""

import re
from itertools import islice
from typing import Any

from .console import printed_matrix
from .entries import plain
from .latex import latex
from .leftovers import doubt_leftovers
from .matrix_market import is_matrix_market, matrix_market
from .octave import is_octave, octave
from .state import MAX_EXACT_ENTRIES, Reading, in_one_line, require_short_text, shown
from .transcripts import output

#: One line of the length of a path, which ends like the name of a file.
_FILE_NAME = re.compile(r".{1,300}\.(?:csv|tsv|txt|mat|mtx|np[yz]|xlsx)")
_NUMERAL = re.compile("[0-9][-+/.0-9eE]*+")
#: No notation spends so many numerals on an entry. A complex one with its position takes four.
_NUMERALS_IN_AN_ENTRY = 5
#: Old programs on DOS and Windows end a file with this character.
_END_OF_FILE = "\x1a"


def parse_matrix(text: str, *, exact: bool = False, decimal: str | None = None) -> Any:
    """The matrix in pasted text: MATLAB, Python, Julia, R, Mathematica, LaTeX or plain rows.

    The result is a NumPy array, or with `exact` a SymPy matrix, in which 0.1 is 1/10. `decimal`
    ('.' or ',') names the decimal mark.

    >>> parse_matrix("[1 2; 3 -4.5]")
    array([[ 1. ,  2. ],
           [ 3. , -4.5]])
    >>> parse_matrix("{{0.1, 1/3}, {2 I, 0}}", exact=True).tolist()
    [[1/10, 1/3], [2*I, 0]]
    >>> parse_matrix("[1,5 2; 3 4,5]", decimal=",").tolist()
    [[1.5, 2.0], [3.0, 4.5]]
    """
    reading = Reading(exact, decimal)
    M = from_text(text, reading)
    reading.warn()
    return M


def from_text(text: str, reading: Reading) -> Any:
    """As `parse_matrix`, but what was skipped or guessed is left in `reading`."""
    try:
        _require_readable(text, reading)
        text = text.replace(_END_OF_FILE, "").replace("\r\n", "\n").replace("\r", "\n")
        M = _matrix_in(plain(text), reading)
    except ValueError as problem:
        in_one_line(problem)
        raise
    doubt_leftovers(M, reading)
    return M


def _require_readable(text: str, reading: Reading) -> None:
    if not isinstance(text, str):
        raise TypeError(
            f"parse_matrix takes text, not {type(text).__name__}: use read_matrix for a file"
        )
    require_short_text(len(text))
    if _FILE_NAME.fullmatch(text):
        raise ValueError(f"{shown(text)} names a file: use read_matrix, or give report a Path")
    if reading.exact:  # refuse a large matrix before the text is cut into cells
        numerals = islice(_NUMERAL.finditer(text), _NUMERALS_IN_AN_ENTRY * MAX_EXACT_ENTRIES + 1)
        reading.require_room(sum(1 for _ in numerals) / _NUMERALS_IN_AN_ENTRY)


def _matrix_in(text: str, reading: Reading) -> Any:
    if "\\begin" in text:
        return latex(text, reading)
    # Tabs stay, as they may part empty cells, and blank lines, as they may part two tables.
    lines = [line.strip(" ") if line.strip() else "" for line in text.split("\n")]
    if is_matrix_market(lines):
        return matrix_market(lines, reading)
    if is_octave(lines):
        return octave(lines, reading)
    return printed_matrix(output(lines, reading), reading)
