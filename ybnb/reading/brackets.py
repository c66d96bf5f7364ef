"""Matrices written with brackets, as in MATLAB, Python, Julia, Sage, Maxima and Mathematica."""

import re

from .decimals import PARTING_COMMA, doubt_column, has_decimal_commas, with_decimal_points
from .entries import REAL, gap, split_at_spaces
from .leftovers import without_comments
from .state import Reading, Rows, shown
from .tables import require_one_table

#: What parts two entries, and so tells the list (1, 2) or (1 2) from the number (1 -2i).
_BETWEEN_ENTRIES = r"(?: [,;] | [0-9]\ ++-?[0-9.]++ (?![^()]{0,40}[ijIJ]) )"
_HAS_SEVERAL_ENTRIES = re.compile(_BETWEEN_ENTRIES, re.VERBOSE)
_ONE_ENTRY_IN_PARENTHESES = re.compile(rf"\( ((?: (?!{_BETWEEN_ENTRIES}) [^()\n] )*+) \)", re.X)
_TUPLE = re.compile(
    r"""
    \(
    (?! [-+.0-9e]++ j\) )                  # not Python's (1+2j), of which there may be millions,
    (?<! [\w)\]]\( )                       # nor the arguments of a call;
    ( (?: [^()]++ | \([^(),;]*+\) )*+ )    # entries, which may be in parentheses themselves
    \)
    (?= [\ \t]*+ (?:[,;)\]\n]|$) )         # and then the end of an item
    """,
    re.VERBOSE,
)

_STARTS_AS_CODE = re.compile(r"(?:[\w.]++\(\s*+)?[\[{]")
_INNERMOST_BRACKETS = re.compile(r"[\[{(][^][{}()]*+[\]})]")
#: As deep as the brackets go in Matrix([[Rational(1, 2)]]).
_DEEPEST_NESTING = 4
_ROW_OF_A_TABLE = re.compile(
    r"""
    ^ (?!.*=) .*? \d\.? [^\w.\n/*^]++ \.?\d    # two numbers side by side, and no assignment
    | \n [^=\n]* \d $                          # or a number at the end, below a header
    """,
    re.VERBOSE | re.MULTILINE,
)

_IMPORT = re.compile(r"^[ \t]*+(?:from [\w.]+ )?import [^;\n]*+;?", re.MULTILINE)
_COMMENT = re.compile(r"[%#].*")
#: What each language adds to a plain list of numbers, and what is left of it.
_SPELLINGS = [
    (re.compile(r"shape=\([0-9, ]+\)"), ""),  # NumPy adds it where it leaves entries out
    (re.compile(r"`[0-9.]*+"), ""),  # Mathematica's precision: 4.`16.
    (re.compile(r"\*\^"), "e"),  # Mathematica's exponent: 1.5*^-3
    (re.compile(r"\{"), "["),
    (re.compile(r"\}"), "]"),
    (re.compile("  +"), " "),
    (re.compile(r"Fraction\((-?[0-9]++), ?([0-9]++)\)"), r"\1/\2"),
    (re.compile(r"Rational\((-?[0-9]++), ?([0-9]++)\)"), r"\1/\2"),
    (re.compile(r"np\.(?:float|int|complex)[0-9]++\(([^()]*+)\)"), r"\1"),
]

_BEFORE_THE_LISTS = re.compile(
    r"""
    (?: [\w.]+ \ ? (?::?=|:) \ ? )?      # A =, or Maxima's A:
    (?: (?:\w+\.)* (?P<function>\w+)     # np.array
        \( (?P<arguments>[^(]*)          # its first arguments
    )?
    """,
    re.VERBOSE,
)
_AFTER_THE_LISTS = re.compile(r"(?P<arguments>,[^()]*)?\)? ?[;$]?")
_CONSTRUCTORS = ("array", "asarray", "tensor", "matrix", "Matrix", "ImmutableMatrix")
#: Arguments that leave the entries as they are written. A ring such as GF(2) would not.
_TYPE = re.compile(
    r"""
    dtype=[\w.]+
    | (?:\w+\.)? (?:float|complex|int) [0-9]*
    | ZZ | QQ | RR | CC | [RC]DF | SR            # Sage's rings
    """,
    re.VERBOSE,
)
#: A number of rows or columns. The largest order that is read has five digits.
_SIZE = re.compile("[1-9][0-9]{0,4}")
_NOT_WHOLE = re.compile(r"\.0*+[1-9]|/")

_CONTINUATION = re.compile(r"(?<=[0-9.,;ij]) ?\.\.\.\s*\n")
_INNER_LIST = re.compile(r"\[([^\[\]]*+)\]")
_TIGHT_PAIR = re.compile(r"\s*+[^\s,]++,[0-9][^\s,]*+\s*+")
_EMPTY_LIST = re.compile(r"\[\s*+\]")
#: NumPy pads the real part, so that 1. +2.j is one entry.
_PADDING_BEFORE_IMAGINARY_PART = re.compile(rf" (?=[+-]{REAL}j(?: |$))")


def is_code(text: str) -> bool:
    """Whether the numbers stand in brackets. A table has rows outside any that its labels hold."""
    if _STARTS_AS_CODE.match(text):
        return True
    text = _ONE_ENTRY_IN_PARENTHESES.sub(r"\1", text)  # (1+2j) is no list
    outside = text
    for _ in range(_DEEPEST_NESTING):
        outside = _INNERMOST_BRACKETS.sub(" ", outside)
    return outside != text and not _ROW_OF_A_TABLE.search(outside)


def bracketed(text: str, reading: Reading) -> Rows:
    """Lists of entries, alone or in a call whose other arguments are only sizes and a type."""
    text = _as_plain_lists(text, reading)
    if text.count("[") != text.count("]"):
        raise ValueError("the brackets do not match: paste the matrix from its start to its end")
    head, _, rest = text.partition("[")
    body, _, tail = rest.rpartition("]")
    head, tail = " ".join(head.split()), " ".join(tail.split())
    if not rest:
        raise _never_evaluated(shown(head))
    sizes = _sizes_in_call(head, tail)
    if "bool" in tail or ("int" in tail and _NOT_WHOLE.search(body)):
        reading.guess(
            "kept the entries as written, although their type may round them. "
            "Delete the type, or paste the values that it gives"
        )
    rows = _nested_rows(body, reading) if "[" in body else _matlab_rows(body, reading)
    return _in_shape(rows, sizes)


def _as_plain_lists(text: str, reading: Reading) -> str:
    """The code without imports and comments, and with square brackets around every list."""
    text = _IMPORT.sub("", text)
    if "%" in text or "#" in text:
        text = without_comments(text, _COMMENT, reading)
    for spelling, replacement in _SPELLINGS:
        text = spelling.sub(replacement, text)
    text = _TUPLE.sub(_as_list, text)  # the rows
    return _TUPLE.sub(_as_list, text)  # the tuple of the rows


def _as_list(group: re.Match[str]) -> str:
    return f"[{group[1]}]" if _HAS_SEVERAL_ENTRIES.search(group[1]) else group[0]


def _never_evaluated(what: str) -> ValueError:
    return ValueError(f"{what} is never evaluated: paste the matrix alone, with all its entries")


def _sizes_in_call(head: str, tail: str) -> list[int]:
    """The sizes before the entries. Any other code around them, but for a type, is refused."""
    before = _BEFORE_THE_LISTS.fullmatch(head)
    if not before or before["function"] not in (None, *_CONSTRUCTORS):
        raise _never_evaluated(f"{shown(head)} before the matrix")
    after = _AFTER_THE_LISTS.fullmatch(tail)
    if not after:
        raise _never_evaluated(f"{shown(tail)} after the matrix")
    first, last = _arguments(before), _arguments(after)
    sizes = list(filter(_SIZE.fullmatch, first))
    for argument in first + last:
        if argument not in sizes and not _TYPE.fullmatch(argument):
            raise _never_evaluated(f"the argument {shown(argument)}")
    return list(map(int, sizes))


def _arguments(call: re.Match[str]) -> list[str]:
    bare = re.sub("[ '\"]", "", call["arguments"] or "")
    return list(filter(None, bare.split(",")))


def _in_shape(rows: Rows, sizes: list[int]) -> Rows:
    """The rows, if they have the given sizes. One flat list fills the matrix row by row."""
    if not sizes or not rows:
        return rows
    if len(rows) == 1 and (width := len(rows[0]) // sizes[0]):
        rows = [rows[0][k : k + width] for k in range(0, len(rows[0]), width)]
    if sizes not in ([len(rows)], [len(rows), len(rows[0])]):
        raise ValueError(
            f"the entries do not fill a matrix of the size {sizes} that is given: "
            "correct the size, or complete the entries"
        )
    return rows


def _matlab_rows(body: str, reading: Reading) -> Rows:
    """The rows of [1 2; 3 4], in which spaces and commas both part entries."""
    lines = re.split(r"[;\n]", _CONTINUATION.sub(" ", body))
    lines = [line.strip(" \t,") for line in lines if line.strip()]
    decimal_commas = has_decimal_commas("\n".join(lines), reading)
    rows = []
    for line in lines:
        parts = PARTING_COMMA.split(line) if decimal_commas else line.split(",")
        rows.append([entry for part in parts for entry in split_at_spaces(part) or [""]])
    doubt_column(rows, reading)
    return with_decimal_points(rows, ",") if decimal_commas else rows


def _nested_rows(body: str, reading: Reading) -> Rows:
    """The rows of [[1, 2], [3, 4]], or of [1 2] [3 4], which has no outer pair of brackets."""
    is_bare = body.index("]") < body.index("[")
    parts = _INNER_LIST.split(f"[{body}]" if is_bare else body)
    joints, lists = parts[::2], parts[1::2]
    _require_one_matrix(joints, lists)
    if "," in body and _EMPTY_LIST.search(body):  # without commas, it is pprint's spacing
        raise ValueError("the rows are ragged, as one of them is empty: fill it in or delete it")
    decimal_commas = has_decimal_commas("\n".join(lists), reading)
    every_comma_parts = not decimal_commas or _commas_part_entries(joints, lists, reading)
    rows: Rows = []
    for joint, entries in zip(joints, [*lists, ""], strict=True):
        if stray := joint.strip(" \t\n,;"):
            raise _stray_text(stray, row=sum(map(bool, rows)) + 1)
        if is_bare and joint.count("\n") > 1:  # a blank line, which may part two matrices
            rows.append([])
        if entries.strip():
            rows.append(_entries_of_list(entries, every_comma_parts))
    require_one_table(rows, reading)
    rows = list(filter(None, rows))
    doubt_column(rows, reading)
    return with_decimal_points(rows, ",") if decimal_commas else rows


def _commas_part_entries(joints: list[str], lists: list[str], reading: Reading) -> bool:
    """Where commas part the rows they part the entries, in a row that nothing else would part."""
    if not any("," in joint for joint in joints[1:-1]) or not all("," in row for row in lists):
        return False
    if not any(map(_TIGHT_PAIR.fullmatch, lists)):
        return False
    if len(lists) != 2:
        reading.guess(
            "took the commas for separators, as they part the rows too. "
            "For a column with decimal commas, part the rows by semicolons"
        )
    return True


def _require_one_matrix(joints: list[str], lists: list[str]) -> None:
    """`joints` is the text around and between the innermost lists."""
    is_deeper_or_named = re.search(r"[][=]", "".join(joints))
    # Rows are all parted alike, whereas blocks stand side by side and above each other.
    has_blocks = len({";" in joint for joint in joints[1:-1]}) > 1
    a_list_has_rows = any(";" in entries for entries in lists)
    if is_deeper_or_named or has_blocks or a_list_has_rows:
        raise ValueError(
            "the text holds several matrices, or blocks of one, or lists more than two deep: "
            "paste a single matrix, row by row"
        )


def _stray_text(stray: str, row: int) -> ValueError:
    cause = "stands outside the brackets of a row: move it inside, or delete it"
    return ValueError(f"row {row}: {shown(stray)} {gap(stray) if '...' in stray else cause}")


def _entries_of_list(text: str, every_comma_parts: bool) -> list[str]:
    """The entries of one list, which commas part if it has any, and otherwise spaces."""
    text = " ".join(text.split())
    parts = text.split(",") if every_comma_parts else PARTING_COMMA.split(text)
    if len(parts) == 1:
        return split_at_spaces(_PADDING_BEFORE_IMAGINARY_PART.sub("", text))
    if not parts[-1]:  # Python allows a comma after the last entry
        parts.pop()
    return [part.strip() for part in parts]
