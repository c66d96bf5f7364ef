"""Tell a cell that names something from one that may be mathematics."""

import re
from typing import Literal

from .entries import is_number

Kind = Literal["number", "formula", "symbol", "word"]

_GREEK = (
    "alpha|beta|gamma|delta|(?:var)?epsilon|eps|zeta|eta|theta|kappa|lamb?da|lam|mu|nu|xi|pi|rho"
    "|sigma|tau|phi|chi|psi|omega"
)
_FUNCTIONS = "sqrt|exp|log|ln|(?:a|arc)?(?:sin|cos|tan)h?|abs|im"
#: These may be labels or the imaginary unit, so the cells beside them decide.
_IMAGINARY_UNITS = ("i", "j", "I", "J")

_RUN_OF_LETTERS = re.compile(r"[^\W\d_]+")
_MATHEMATICAL_NAME = re.compile(rf"[^\W\d_]|{_GREEK}|{_FUNCTIONS}", re.IGNORECASE)
_SYMBOL = re.compile(
    r"""
    (?! (?:pi|Pi|π)$ )    # this has a value
    \$? \\?               # LaTeX's $\alpha$
    [^\W\d_]++
    [_.\ ]? [0-9]*+       # an index: x1, x_1, or R's X.1
    '? \$?
    """,
    re.VERBOSE,
)
_OPERATION = re.compile(
    rf"""
    [\w)] [*^⋅+]++ [-\w(]                        # rate*time
    | ^ [-+√] [\w(]                              # -rate
    | ^ (?:[\w.]+\.)? (?:{_FUNCTIONS}) [(\[]     # np.sqrt(rate)
    | ^ [\w.]+ \( [-+]?[0-9]                     # gamma(2), unlike mass(kg)
    | \\\w                                       # a LaTeX command
    """,
    re.VERBOSE,
)
#: A word and then another, as in "Result of A*B".
_PHRASE = re.compile(r"[^\W\d]{3,}:? [\w(\[]")
_SERIAL_LABEL = re.compile(
    r"""
    \[ ,? [0-9]+ ,? \]               # R's [,1] and [1,]
    | [0-9]{4} [-\ ]? [A-Z][0-9]+    # 2020Q1
    | \( [a-z] \)                    # (a)
    | \#                             # the heading of a column that counts
    """,
    re.VERBOSE,
)


def kind(cell: str) -> Kind:
    """A formula is like 2*pi, and a symbol like x1, which may be a label or an unknown."""
    if is_number(cell):
        return "number"
    if _SERIAL_LABEL.fullmatch(cell):
        return "word"
    if all(map(_MATHEMATICAL_NAME.fullmatch, _RUN_OF_LETTERS.findall(cell))):
        return "symbol" if _SYMBOL.fullmatch(cell) else "formula"
    if _OPERATION.search(cell) and not _PHRASE.match(cell):
        return "formula"
    return "word"


def are_labels(cells: list[str], *, by_empty_corner: bool = False) -> bool:
    """Whether the cells are labels. A formula is one only among words or by an empty corner."""
    if is_number(cells[-1]):  # settles a row of data without a look at every cell
        return False
    kinds = {kind(cell) for cell in cells if cell and cell not in _IMAGINARY_UNITS}
    if not kinds or "number" in kinds:
        return False
    return "formula" not in kinds or "word" in kinds or by_empty_corner
