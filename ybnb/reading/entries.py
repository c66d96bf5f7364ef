"""The text of a single entry: its value, or the reason why it has none."""

import re
import unicodedata
from fractions import Fraction

#: Limits that keep an entry such as 1e999999999 from taking minutes of exact arithmetic.
MAX_ENTRY_LENGTH = 1000
MAX_EXPONENT = 1000

#: A decimal without a sign: 12, 1., .5 or 1e-3, and also Fortran's 1D-3.
REAL = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eEdD][+-]?[0-9]++)?+"
#: What Julia prints for a zero that the type of the matrix implies.
_STRUCTURAL_ZEROS = ("⋅", "·")

_SIGNED_REAL = re.compile(rf"[+-]?{REAL}")
_REAL_IN_PARENTHESES = re.compile(rf"\({REAL}\)")
_TERM = re.compile(
    rf"""
    (?P<sign> [+-]? )
    (?: (?P<top> {REAL} ) (?: / (?P<bottom> {REAL} ) )? )?          # 3 or 3/4
    (?: (?P<unit> \*?[ijIJ]m? ) (?: / (?P<late_bottom> {REAL} ) )? )?  # i, *I or im, or I/4
    """,
    re.VERBOSE,
)
#: The place before the sign of a second term. The sign of an exponent follows an e instead.
_BETWEEN_TERMS = re.compile(r"(?<=[0-9.ijIJm])(?=[+-])")

#: Other spellings of a sum of terms, and the plain one. They are replaced in this order.
_SPELLINGS = [
    (re.compile(r"^\(\s*([^()]*?)\s*\)$"), r"\1"),  # Python's (1+2j)
    (re.compile("⋅"), "*"),  # SymPy's 2⋅I
    (re.compile("//"), "/"),  # Julia's 1//2
    (re.compile(r" ?([-+*/]) ?"), r"\1"),  # 1 + 2i
    (re.compile(r"(?<=[0-9.)]) (?=[ijIJ])"), "*"),  # Mathematica's 2 I
    # Mathematica's -(3 I)/4 and -(1/2). In 2(1/2) or 1/(1/2) the parentheses matter, and stay.
    (re.compile(r"(?<![^-+])\(([0-9]+\*?I|[0-9]+/[0-9]+)\)(?![^-+*/])"), r"\1"),
    (re.compile(r"\*1(?=[ij])"), "*"),  # MATLAB's 2*1i
    (re.compile(r"\+-"), "-"),  # 1+-2i, from a program that joins the parts with a plus
]

_ELLIPSIS = re.compile(
    r"""
    \.\.\.
    | [⋮⋯⋱]
    | \\[cdlv]?dots    # LaTeX
    | <<[0-9]+>>       # Mathematica
    """,
    re.VERBOSE | re.IGNORECASE,
)
_MISSING = re.compile(
    r"""
    [+-]?
    (?: na | n/a | <na> | null | none
    | (?:nan|inf) (?: [+-].* | [ij] )?    # also as a part of a complex number
    | infinity | ∞
    | [-*.?]                              # what people and programs put in an empty place
    | \#[\#\w/]+[!?]?                     # a spreadsheet's #DIV/0! and ####
    )?
    """,
    re.VERBOSE | re.IGNORECASE,
)
_LIKE_A_NUMBER = re.compile(
    r"""
    [-+(]*+
    (?: [.0-9]                            # it starts with a digit,
    | [ijIJ]m? (?=[-+/*][.0-9])           # or like I/2,
    )
    (?: [-+().,/*⋅'0-9eEdD\ ] | [ijIJ]m? )*+  # and has only what numbers are written with
    """,
    re.VERBOSE,
)

_KEYBOARD_MARKS = str.maketrans(
    {
        **dict.fromkeys(map(chr, range(0x2500, 0x2580)), "+"),  # the pieces of a drawn box,
        **dict.fromkeys("│┃║┆┇┊┋╎╏", "|"),  # of which these are upright,
        **dict.fromkeys("─━═┄┅┈┉╌╍", "-"),  # and these level
        **dict.fromkeys("−–—‐‑", "-"),
        **dict.fromkeys("“”", '"'),
        "⁄": "/",
        "’": "'",
        **dict.fromkeys("\ufeff\u200b"),  # the byte-order mark and the space without width
        **dict.fromkeys("⎡⎢⎣⎤⎥⎦⎛⎜⎝⎞⎟⎠"),  # the pieces of a tall bracket
    }
)
_BEFORE_RAISED_DIGITS = re.compile(r"(?<=[0-9.])(?=[¹²³¼-¾⁰-₉⅐-⅞])")
_EMPTY_LINE_IN_TALL_BRACKETS = re.compile(r"[⎢⎜]\s++[⎥⎟][^\n]*+\n")


def plain(text: str) -> str:
    """The text with typographic digits, signs and spaces replaced by those of a keyboard."""
    if text.isascii():
        return text
    # NFKC would turn 2² into 22 and 1½ into 11/2. With a ^ between, they are refused.
    text = _BEFORE_RAISED_DIGITS.sub("^", text)
    # Without its brackets, pprint's spacing would look like a blank line.
    text = _EMPTY_LINE_IN_TALL_BRACKETS.sub("", text)
    return unicodedata.normalize("NFKC", text).translate(_KEYBOARD_MARKS)


def split_at_spaces(line: str) -> list[str]:
    """Split like MATLAB: "1 + 2i" and "1 / 2" are one entry each, and "1 +2i" is two."""
    cells = line.split()
    has_product = "/" in line or "*" in line
    if not (has_product or "+ " in line or "- " in line):
        return cells
    line = " ".join(cells)
    for sign in "+-":
        line = line.replace(f" {sign} ", sign).replace(f"{sign} ", sign)
    if has_product:
        line = re.sub(r"(?<=[0-9.m]) ?(//?) ?", r"\1", line)  # 1 / 2 and im // 2
        line = re.sub(r"(?<=[0-9.)]) \* (?=[ijIJ])", "*", line)  # 2 * im
    return line.split()


def gap(cell: str) -> str | None:
    """Why the cell stands for no entry, if it is a known mark for one."""
    if _ELLIPSIS.search(cell):
        return "marks entries that were left out: print the matrix in full"
    if _MISSING.fullmatch(cell):
        return "is missing or not finite: put a number in its place"
    if cell.lower() in ("true", "false"):
        return "is a truth value: convert the matrix to 0 and 1"
    return None


def is_number(cell: str) -> bool:
    """Whether the cell is a number, or so like one that it cannot be a label."""
    if not cell:
        return False
    return bool(_LIKE_A_NUMBER.fullmatch(cell) or cell in _STRUCTURAL_ZEROS or gap(cell))


def number(cell: str) -> tuple[Fraction | int, Fraction | int]:
    """The real and imaginary parts of an entry such as −2, 1e-3, 3/4 or (1+2j).

    The message of a `ValueError` continues a sentence that begins with the cell.
    """
    if len(cell) > MAX_ENTRY_LENGTH:
        raise ValueError(
            f"is longer than the limit of {MAX_ENTRY_LENGTH} characters: "
            "round it, or build the matrix in SymPy"
        )
    if _SIGNED_REAL.fullmatch(cell):
        return _real(cell), 0
    if cell in _STRUCTURAL_ZEROS:
        return 0, 0
    if _REAL_IN_PARENTHESES.fullmatch(cell):
        raise ValueError(
            "is ambiguous, as spreadsheets may write a negative number that way: "
            "write it without the parentheses, and with its sign"
        )
    text = cell
    for spelling, replacement in _SPELLINGS:
        text = spelling.sub(replacement, text)
    parts: dict[str, Fraction] = {}
    for piece in _BETWEEN_TERMS.split(text):
        term = _TERM.fullmatch(piece)
        if not term or not (part := _part_of(term)) or part in parts:
            raise ValueError(
                gap(cell)
                or "is not a number, and formulas are not evaluated: "
                "write its value, or build the matrix in SymPy"
            )
        parts[part] = _coefficient(term)
    return parts.get("real", 0), parts.get("imaginary", 0)


def _part_of(term: re.Match[str]) -> str | None:
    """Which part of a complex number the term is. A lone sign is none, and neither is *i."""
    if term["top"]:
        return "imaginary" if term["unit"] else "real"
    return "imaginary" if term["unit"] and not term["unit"].startswith("*") else None


def _coefficient(term: re.Match[str]) -> Fraction:
    if term["bottom"] and term["unit"] and not term["unit"].startswith("*"):
        raise ValueError("is ambiguous, as i may be in the denominator: write a/b*i or -a/b*i")
    divisor = _real(term["bottom"] or "1") * _real(term["late_bottom"] or "1")
    if not divisor:
        raise ValueError("divides by zero: put a number in its place")
    return _real(term["sign"] + (term["top"] or "1")) / divisor


def _real(text: str) -> Fraction:
    text = text.lower().replace("d", "e")
    exponent = text.partition("e")[2]
    if exponent and abs(int(exponent)) > MAX_EXPONENT:
        raise ValueError(
            f"has an exponent past the limit of ±{MAX_EXPONENT}: "
            "scale the matrix, or build it in SymPy"
        )
    return Fraction(text)
