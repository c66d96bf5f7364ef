"""Tell a cell that names something from one that may be mathematics."""

import re
from typing import Literal

from .entries import is_number
from .state import Reading, shown

Kind = Literal["number", "formula", "symbol", "word"]

_GREEK = (
    "alpha|beta|gamma|delta|(?:var)?epsilon|eps|zeta|eta|theta|kappa|lamb?da|lam|mu|nu|xi|pi|rho"
    "|sigma|tau|phi|chi|psi|omega"
)
_FUNCTIONS = "sqrt|exp|log|ln|(?:a|arc)?(?:sin|cos|tan)h?|abs|im"
#: These may be labels or the imaginary unit, so the cells beside them decide.
_IMAGINARY_UNITS = ("i", "j", "I", "J")

_SUMS = re.compile(r"(?:grand )?totals?:?|sum|all", re.IGNORECASE)
_RUN_OF_LETTERS = re.compile(r"[^\W\d_]+")
_MATHEMATICAL_NAME = re.compile(rf"[^\W\d_]|{_GREEK}|{_FUNCTIONS}", re.IGNORECASE)
_SYMBOL = re.compile(
    r"""
    (?! (?:pi|Pi|π)$ )    # this has a value
    \$? \\?               # LaTeX's $\alpha$
    [^\W\d_]++
    [_.\ ]? [0-9]*+       # an index: x1, x_1, or R's X.1
    '? \$? :?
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


def skip_labels(what: str, cells: list[str], reading: Reading) -> None:
    """Record the labels, and say so if one of them may be an entry."""
    reading.skip(what, cells)
    if formulas := [cell for cell in cells if cell and kind(cell) == "formula"]:
        reading.guess(
            f"took {shown(formulas[0])} for a label, although it may be an entry. "
            "If it is one, write its value"
        )


def refuse_sums(label: str) -> None:
    """Refuse a last label such as "Total", whose numbers may be no part of the matrix."""
    if _SUMS.fullmatch(label):
        raise ValueError(f"{shown(label)} may label a row or column of sums: delete or rename it")
