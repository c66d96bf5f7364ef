"""Matrices, tables and expected errors, shown alike in JupyterLab and on the site.

Each object also has a plain-text form with all its content, which is what nbval compares.
"""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..linalg import AccuracyWarning
from ..linalg.encoding import printable
from ..linalg.printing import safe_latex

#: With this many digits a double is written without loss, and nothing is left out as noise.
FULL_DIGITS = 17


def decimal(z: complex, digits: int = 4, *, denoised: bool = True) -> str:
    """A number as LaTeX. If `denoised`, a part too small to show in these digits is left out."""

    def part(x: float) -> str:
        text = f"{x + 0.0:.{digits}g}" if digits < FULL_DIGITS else repr(x + 0.0).removesuffix(".0")
        mantissa, _, exponent = text.partition("e")
        return rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else mantissa

    z = complex(z)
    floor = abs(z) * 10.0 ** -(digits + 1) if denoised and digits < FULL_DIGITS else 0
    if abs(z.imag) <= floor:
        return part(z.real)
    imaginary = rf"{part(abs(z.imag))}\,i"
    if abs(z.real) <= floor:
        return "-" * (z.imag < 0) + imaginary
    return f"{part(z.real)} {'-' if z.imag < 0 else '+'} {imaginary}"


def latex(value: Any, digits: int = 4, *, denoised: bool = True) -> str:
    """LaTeX for a number, a matrix or a list. If `denoised`, entries like rounding errors are 0."""
    if isinstance(value, np.ndarray):
        M = np.atleast_2d(value)
        if denoised and digits < FULL_DIGITS:
            M = np.where(np.abs(M) > 1e-14 * np.abs(M).max(initial=0), M, 0)
        rows = r" \\ ".join(
            " & ".join(decimal(z, digits, denoised=denoised) for z in row) for row in M
        )
        return rf"\begin{{bmatrix}} {rows} \end{{bmatrix}}"
    if isinstance(value, list | tuple):
        return r",\ ".join(latex(item, digits, denoised=denoised) for item in value)
    if isinstance(value, float | complex):
        return decimal(value, digits, denoised=denoised)
    return safe_latex(value)


@dataclass(frozen=True, repr=False)
class Math:
    """One line of mathematics."""

    source: str

    def __repr__(self) -> str:
        return printable(self.source)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.source}$"


@dataclass(frozen=True, repr=False)
class Markdown:
    """A passage of Markdown."""

    source: str

    def __repr__(self) -> str:
        return printable(self.source)

    def _repr_markdown_(self) -> str:
        return self.source


def show(labelled: Mapping[str, Any] | None = None, /, **named: Any) -> Math:
    r"""Values side by side. Labels that are not Python names go in a dictionary, as LaTeX.

    >>> from sympy import Rational
    >>> show({"A^+": Rational(1, 2)}, n=3)
    A^+ = \frac{1}{2}, \qquad n = 3
    """
    items = {**(labelled or {}), **named}
    return Math(r", \qquad ".join(f"{label} = {latex(value)}" for label, value in items.items()))


def table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> Markdown:
    """A table. Strings are Markdown, truth values become yes or no, and the rest is mathematics.

    >>> table(["n", "even"], [(2, True)])
    | n | even |
    |---|---|
    | 2 | yes |
    """

    def cell(value: Any) -> str:
        if isinstance(value, bool | np.bool_):
            return "yes" if value else "no"
        if isinstance(value, str | int | np.integer):
            return str(value)
        source = latex(value).replace(r"\|", r"\Vert ").replace("|", r"\vert ")  # | ends a cell
        return f"${source}$" if source else "none"

    lines = [f"| {' | '.join(map(cell, row))} |" for row in (header, *rows)]
    return Markdown("\n".join([lines[0], "|" + "---|" * len(header), *lines[1:]]))


@contextmanager
def refused() -> Iterator[None]:
    """Print the error that the block raises, or "Not refused".

    It does not fail in that case, so that a saved notebook still runs once a limit is lifted.

    >>> with refused():
    ...     raise ValueError("P is not idempotent")
    Refused: P is not idempotent
    """
    try:
        yield
    except (ValueError, TypeError) as error:
        print(printable(f"Refused: {error}"))
    else:
        print("Not refused")


@contextmanager
def warned() -> Iterator[None]:
    """Print the accuracy warnings of the block, or "No warning"."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", AccuracyWarning)
        yield
    if not caught:
        print("No warning")
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        print(printable(f"Warning: {message}"))
