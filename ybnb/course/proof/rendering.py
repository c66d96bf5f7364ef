"""Expressions and chains as LaTeX, and as plain text for messages."""

import re
from typing import Any

import sympy as sp

from ...linalg.printing import safe_latex

#: A letter's name is its LaTeX, unless it could end the formula or bring markup into the page.
_MARKUP = re.compile(
    r"[$<>%&`]|\\([][()\\]|href|url|html|style|class|cssId|data|mml|require|[gex]?def|let|(re)?new|end)"
)


class Star(sp.Expr):
    """An adjoint that stays as it was written."""

    is_commutative = False

    def _sympystr(self, printer: Any) -> str:
        return f"{printer.parenthesize(self.args[0], 100)}.H"


class Blocks(sp.Expr):
    """A block matrix that stays unmultiplied in a product, so that the product can be shown."""

    is_commutative = False


def _sum(value: sp.Expr) -> str:
    """Positive terms come first, and short ones before long ones."""
    terms = sorted(map(latex, value.args), key=lambda term: (term[0] == "-", len(term), term))
    return " + ".join(terms).replace("+ -", "- ")


def _base(value: sp.Expr) -> str:
    """What an exponent or a star stands on, in brackets if it needs them."""
    base = latex(value)
    return f"({base})" if "^" in base or value.is_Add or value.is_Mul else base


def _product(value: sp.Expr) -> str:
    """A sign, a scalar, and the matrices in their order. A scalar alone is a multiple of I."""
    scalars, factors = value.args_cnc()
    scalar, sign = sp.Mul(*scalars), ""
    if not scalar.is_Add and scalar.could_extract_minus_sign():
        scalar, sign = -scalar, "-"
    words = [f"({latex(f)})" if f.is_Add else latex(f) for f in factors] or ["I"]
    if scalar != 1:
        words.insert(0, f"({safe_latex(scalar)})" if scalar.is_Add else safe_latex(scalar))
    return sign + " ".join(words)


def latex(value: sp.Expr) -> str:
    """LaTeX that keeps the order of factors and writes the identity as I."""
    value = getattr(value, "plain", value)
    if isinstance(value, Blocks):
        rows = r" \\ ".join(" & ".join(map(latex, row)) for row in value.args)
        return rf"\begin{{bmatrix}} {rows} \end{{bmatrix}}"
    if value == 0:
        return "0"
    if value.is_commutative or value.is_Mul:
        return _product(value)
    if value.is_Add:
        return _sum(value)
    if value.is_Symbol:
        return safe_latex(value) if _MARKUP.search(value.name) else value.name
    if value.is_Pow:
        return f"{_base(value.base)}^{{{safe_latex(value.exp)}}}"
    if isinstance(value, Star):
        return f"{_base(value.args[0])}^*"
    return safe_latex(value)


def text(name: str) -> str:
    """A name as LaTeX text, without the characters that would be taken for markup."""
    return r"\text{" + "".join(c for c in name if c not in "\\{}$<>&%#^_") + "}"


def aligned(lines: list[str]) -> str:
    """Lines of LaTeX, one below the other."""
    tall = any("matrix" in line or "frac" in line for line in lines)
    body = (r" \\[6pt] " if tall else r" \\ ").join(lines)
    return rf"$\displaystyle \begin{{aligned}} {body} \end{{aligned}}$"


_SIGNS = {
    r"\lambda": "λ",
    r"\mu": "μ",
    r"\ell": "ℓ",
    r"\neq": "≠",
    "^*": "*",
    r" \\": ";",
    " &": ",",
    r"\begin{bmatrix} ": "[",
    r" \end{bmatrix}": "]",
    r"\left(": "(",
    r"\right)": ")",
}


def readable(source: str) -> str:
    """LaTeX made readable where it cannot be typeset: A^+ A^{2} becomes A⁺ A²."""
    for command, sign in _SIGNS.items():
        source = source.replace(command, sign)
    source = re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", r"\1/\2", source)
    source = re.sub(r"\\frac\{([^{}]+)\}\{([^{}]+)\}", r"(\1)/(\2)", source)
    raised = str.maketrans("0123456789+-D", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᴰ", "^{}")
    return re.sub(r"\^(\{-?[0-9]+\}|[+D])", lambda power: power[0].translate(raised), source)


def listing(values: dict[sp.Symbol, Any]) -> str:
    """One line for each matrix or number: A = [0 0; 1 1]."""

    def written(value: Any) -> str:
        if not value.is_Matrix:
            return str(value).replace(" ", "").replace("*I", "i").replace("I", "i")
        return "[" + "; ".join(" ".join(map(written, row)) for row in value.tolist()) + "]"

    return "\n".join(
        f"  {symbol.name if value.is_Matrix else safe_latex(symbol)} = {written(value)}"
        for symbol, value in values.items()
    )
