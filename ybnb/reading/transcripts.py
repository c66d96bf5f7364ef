"""Take the comments, prompts and commands out of a pasted session, and leave its matrix.

Lines that go are replaced by blank ones, since a gap may part two tables.
"""

import re

from .entries import is_number, split_at_spaces
from .leftovers import leave_out_comments, numbers_in
from .state import Reading

_FENCE = "```"
_COMMENT = re.compile(
    r"""
    (?: \s++ (?![^\t]*+\t) )?    # indentation, unless it is the empty first cell of a row
    (?: % | ```
    | \# (?!                     # but a # starts a cell of a spreadsheet in
        [A-Z/0]{3}               # #N/A and #DIV/0!,
        | \#*+ [,;]              # a heading # or a narrow cell ####, before a separator,
        | \#++ \t                # a narrow cell before a tab,
        | \t (?![^\W\d].*\t[0-9]+$) .*\t    # and a heading before others, unlike "run 2"
    ) )
    """,
    re.VERBOSE,
)
_PROMPT = re.compile(
    r"""
    \s*+
    (?: >{1,3}                       # R, MATLAB and Python
    | julia>
    | sage:
    | octave:[0-9]+>
    | In\ ?\[[0-9]+\]\ ?:=?          # IPython and Mathematica
    )
    \s*
    """,
    re.VERBOSE,
)
_CONTINUATION_PROMPT = re.compile(r"^\s*\.\.\.+:? +(?=[\[(])")
_ASSIGNMENT = re.compile(r"^[A-Za-z_]\w*\s*:?=")
_OPENS_A_LIST = re.compile(r"[\[{]|\(\(")
_STARTS_OR_ENDS_IN_A_NUMBER = re.compile(r"[-\[\s]*[0-9]|.*[0-9\]]$")

#: R's output in a document: knitr and reprex mark it, and people do so by hand with one #.
_KNITTED = re.compile(r"\s*+#[#>](?=[\s\[]) *")
_COMMENTED = re.compile(r"\s*+#(?=[\s\[]) *")
_R_COMMAND = re.compile(
    r"""
    (?: >\s* )?
    (?: [\w.]+ \ * <- .*                   # A <- t(B)
    | [A-Za-z][\w.]*+ (?: \(.*\) )?        # A, or print(A)
    )
    """,
    re.VERBOSE,
)
#: A list that spells out entries, unlike the index in A[1:2, ].
_LIST_OF_ENTRIES = re.compile(r"(?<![\w)\]])[\[{]|\(\([-0-9]")


def output(lines: list[str], reading: Reading) -> list[str]:
    """The lines without comments and prompts. Commands count only where they printed nothing."""
    marked = _marked_output(lines, reading)
    if marked is not None:
        return marked
    lines = _without_comments(lines, reading)
    lines = _with_typed_rows(lines)
    commands = _commands(lines)
    printed = [k for k, line in enumerate(lines) if line and k not in commands]
    is_continued = any(command.count("[") > command.count("]") for command in commands.values())
    if is_continued or not printed:
        return _typed_matrix(lines, commands, reading)
    return _last_output(lines, commands, printed, reading)


def _marked_output(lines: list[str], reading: Reading) -> list[str] | None:
    """R's output from behind its marks, if all the other lines are commands or comments."""
    mark = _KNITTED if any(map(_KNITTED.match, lines)) else _COMMENTED
    marked = {k: line[found.end() :] for k, line in enumerate(lines) if (found := mark.match(line))}
    others = {k: line.strip() for k, line in enumerate(lines) if k not in marked}
    commands = {k: line for k, line in others.items() if not _is_no_statement(lines[k])}
    if not all(map(_R_COMMAND.fullmatch, commands.values())):
        return None
    rows = (k for k, line in marked.items() if len(numbers_in(line).values) > 1)
    first_row, second_row = next(rows, None), next(rows, None)
    literals = [k for k, command in commands.items() if _LIST_OF_ENTRIES.search(command)]
    if mark is _COMMENTED:  # most such lines are comments, so it takes more to be sure
        has_labels = any(line.lstrip().startswith("[1,]") for line in marked.values())
        if literals or (second_row is None and not has_labels):
            return None
    elif literals and literals[-1] > max(marked):  # the marked lines are not its output
        return None
    start = max((k for k in commands if k < (first_row or 0)), default=0)
    reading.leave_out(lines[k] for k in range(len(lines)) if k < start or k not in marked)
    return [marked.get(k, "") for k in range(start, len(lines))]


def _is_no_statement(line: str) -> bool:
    return not line or bool(_COMMENT.match(line) or _PROMPT.fullmatch(line))


def _without_comments(lines: list[str], reading: Reading) -> list[str]:
    """The lines without comments, fences and prompts at which nothing was typed."""
    code = ["" if _is_no_statement(line) else line for line in lines]
    comments = [line if _COMMENT.match(line) else "" for line in lines]
    leave_out_comments(code, comments, reading)
    if worded := [line for line in comments if line and _FENCE not in line]:
        reading.skip("the comment", worded)
    return code


def _commands(lines: list[str]) -> dict[int, str]:
    """What was typed at each prompt, by the number of its line."""
    prompts = enumerate(map(_PROMPT.match, lines))
    return {k: lines[k][prompt.end() :] for k, prompt in prompts if prompt}


def _is_bare_row(text: str) -> bool:
    """Whether the text is several numbers without brackets, perhaps with a name: B = 1 2."""
    cells = split_at_spaces(re.sub("[,;|]", " ", _ASSIGNMENT.sub("", text)))
    return len(cells) > 1 and all(map(is_number, cells)) and not _OPENS_A_LIST.search(text)


def _with_typed_rows(lines: list[str]) -> list[str]:
    """Take the prompt from rows of numbers. They are data, unless a command comes after them."""
    commands = _commands(lines)
    rows = [k for k, command in commands.items() if _is_bare_row(command)]
    printed = [k for k, line in enumerate(lines) if line and k not in commands]
    end = printed[-1] if printed else len(lines)
    start = max((k for k in commands.keys() - rows if k < end), default=-1)
    typed = {k: commands[k] for k in rows if start < k < end}
    return [typed.get(k, line) for k, line in enumerate(lines)]


def _typed_matrix(lines: list[str], commands: dict[int, str], reading: Reading) -> list[str]:
    """The commands that spell out a matrix, with the lines that continue them."""
    literals = {k: command for k, command in commands.items() if _OPENS_A_LIST.search(command)}
    reading.leave_out(commands[k] for k in commands if k not in literals)
    kept = (literals.get(k, "") if k in commands else line for k, line in enumerate(lines))
    return [_CONTINUATION_PROMPT.sub("", line) for line in kept]


def _last_output(
    lines: list[str], commands: dict[int, str], printed: list[int], reading: Reading
) -> list[str]:
    """What the last command printed. Before it there may be a greeting, but no other output."""
    last = max((k for k in commands if k < printed[-1]), default=-1)
    if earlier := [lines[k] for k in printed if k < last]:
        if any(map(_STARTS_OR_ENDS_IN_A_NUMBER.match, earlier)):
            raise ValueError("the text holds the output of several commands: paste only one")
        reading.skip("the title", earlier)
        reading.leave_out(earlier)
    # A matrix in an earlier command is the input from which the output was computed.
    inputs = {k for k, command in commands.items() if k < last and _OPENS_A_LIST.search(command)}
    reading.leave_out(command for k, command in commands.items() if k not in inputs)
    return lines[last + 1 : printed[-1] + 1]
