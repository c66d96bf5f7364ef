"""Search the lines that were left out for rows of numbers, so that none is lost in silence."""

import re
from typing import Any, NamedTuple

import numpy as np

from .entries import number, split_at_spaces
from .state import Reading, shown

#: MATLAB prints four decimals of the largest entry, so an echo is at least as close as this.
_ECHO_TOLERANCE = 1e-3

_LEAD = re.compile(
    r"""
    [\s#%>`]*+                  # the marks of comments, prompts and fences
    (?: [A-Za-z_]\w*+ \s*+ :?= )?   # a name
    """,
    re.VERBOSE,
)
_COMMENT_AT_END = re.compile(r"[#%].*")
_OPENS = re.compile(r"[\[{(]")
_ENDS_CLOSED = re.compile(r"[\]})$][;.\s]*+$")
_SEPARATORS = str.maketrans(dict.fromkeys(',;|&\\="', " "))
_BRACKETS = str.maketrans(dict.fromkeys("[]{}()", " "))


class Numbers(NamedTuple):
    """The numbers in which a line ends, and whether it holds nothing else."""

    values: list[complex]
    alone: bool


def numbers_in(line: str) -> Numbers:
    """The numbers of a line. After words, those in brackets do not count: "Values in [0, 1]"."""
    lead = _LEAD.match(line)
    line = _COMMENT_AT_END.sub("", line[lead.end() if lead else 0 :]).translate(_SEPARATORS)
    cells = split_at_spaces(line.translate(_BRACKETS))
    values = _numbers_at_end(cells)
    if len(values) == len(cells):
        return Numbers(values, alone=True)
    return Numbers(_numbers_at_end(split_at_spaces(line)), alone=False)


def _numbers_at_end(cells: list[str]) -> list[complex]:
    values = []
    for cell in reversed(cells):
        try:
            values.append(complex(*number(cell)))
        except OverflowError:
            values.append(np.inf)
        except ValueError:
            break
    return values[::-1]


def leave_out_comments(code: list[str], comments: list[str], reading: Reading) -> None:
    """Each line is its code and then its comment. Outside a matrix's brackets, words are no row."""
    filled = [k for k, line in enumerate(code) if line.strip()]
    inside = range(len(code))
    if filled and _ENDS_CLOSED.search(_COMMENT_AT_END.sub("", code[filled[-1]])):
        inside = range(next((k for k in filled if _OPENS.search(code[k])), 0), filled[-1])
    reading.leave_out(
        comment
        for k, comment in enumerate(comments)
        if comment and (k in inside or numbers_in(comment).alone)
    )


def without_comments(text: str, comment: re.Pattern[str], reading: Reading) -> str:
    """The text without the comments in which its lines end."""
    lines = text.split("\n")
    code = [comment.sub("", line) for line in lines]
    comments = [line[len(kept) :] for line, kept in zip(lines, code, strict=True)]
    leave_out_comments(code, comments, reading)
    return "\n".join(code)


def doubt_leftovers(M: Any, reading: Reading) -> None:
    """Warn of the first line that was left out although it could be a row of M."""
    width = M.shape[1]
    for line in reading.leftovers:
        values, alone = numbers_in(line)
        # Two numbers alone are a row of any matrix. After words, as in "Run 2", it takes more.
        enough = min(width, 2) if alone else max(width, 2)
        is_size = tuple(values) == M.shape
        if len(values) >= enough and not is_size and not _is_echo(values, M):
            reading.guess(
                f"left out {shown(line.strip())}, although it may be a row of the matrix. "
                "Write it like the other rows if it is one, and delete it if not"
            )
            return


def _is_echo(values: list[complex], M: Any) -> bool:
    """Whether the numbers are those of the whole matrix, as in a command and its output."""
    if len(values) != M.shape[0] * M.shape[1]:
        return False
    entries = np.array(M, dtype=complex).ravel()
    with np.errstate(all="ignore"):  # either may be beyond the range of doubles
        return bool(abs(entries - values).max() <= _ECHO_TOLERANCE * abs(entries).max())
