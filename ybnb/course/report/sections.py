"""The paragraphs of a report, in Markdown."""

import itertools
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import sympy as sp

from ...equation.components import Component
from ...equation.projectors import trivial_families
from ...linalg import Matrix, SpectralProjector
from ...linalg.checks import float_matrix, is_exact
from ...linalg.exact.enclosures import approximate
from ...linalg.printing import safe_markdown
from ..display import FULL_DIGITS, latex, table
from ..export import to_latex
from .loading import in_doubles

#: Matrices are printed up to this order, and lists up to this length.
SHOWN_ORDER, SHOWN_ITEMS = 8, 16
#: An exact number is shown in full up to this many characters of LaTeX.
SHOWN_LENGTH = 100
FILLED = "filled by projector families"
#: What the reader of a report needs, to follow the description of a component.
PARTS = (
    "A solution has two parts. On its *braid part*, A and X are invertible: those eigenvalues of A "
    'are *switched on*. On its *nilpotent part*, a power of AX is 0, and what follows "with" holds.'
)


def counted(count: int, one: str, many: str) -> str:
    """The count with its noun in the singular or the plural."""
    return f"{count:,} {one if count == 1 else many}"


def echo(A: Matrix) -> list[str]:
    """A, with enough digits that no entry vanishes and no two different ones look the same."""
    if A.shape[0] > SHOWN_ORDER:
        return []
    if is_exact(A):
        return [f"$$A = {latex(A)}$$"]
    values = float_matrix(A)
    parts = np.unique(np.abs([values.real, values.imag])).tolist()
    short = [float(f"{x:.6g}") for x in parts]
    if short == parts or len(set(short)) < len(parts):
        return [f"$$A = {to_latex(values)}$$"]
    return [rf"$$A \approx {to_latex(values, 6)}$$"]


def _is_short(x: sp.Expr) -> bool:
    try:
        return not x.has(sp.CRootOf) and len(latex(x)) <= SHOWN_LENGTH * (1 if x.is_number else 5)
    except ValueError:  # Python prints no integer of over 4,300 digits
        return False


def shown_solution(X: Matrix) -> list[str]:
    """X in full, or rounded entry by entry. Nothing if that would not fit on the page."""
    if X.shape[0] > SHOWN_ORDER:
        return []
    if is_exact(X) and all(map(_is_short, X)):
        return [f"$$X = {latex(X)}$$"]
    try:
        return [rf"$$X \approx {to_latex(in_doubles(X), 5)}$$"]
    except (TypeError, ValueError):
        return ["Its entries are too long to show."]


def labels_of(eigenvalues: list[Any]) -> dict[Any, str]:
    """LaTeX for each eigenvalue, with enough digits to tell them apart."""

    def label(z: Any, digits: int) -> str:
        if not isinstance(z, sp.Expr) or not z.is_number or _is_short(z):
            return latex(z, digits)
        value = approximate(z)
        within_doubles = 1e-300 < abs(value) < 1e300
        return rf"\approx {latex(complex(value) if within_doubles else value.n(digits), digits)}"

    for digits in (6, 15, FULL_DIGITS):
        labels = {z: label(z, digits) for z in eigenvalues}
        if len(set(labels.values())) == len(labels):
            break
    return {z: text.replace("|", r"\vert ") for z, text in labels.items()}


def spectrum(found: list[SpectralProjector], labels: dict[Any, str]) -> list[str]:
    """The eigenvalues and their multiplicities."""
    rows = [(f"${labels[G.eigenvalue]}$", G.multiplicity) for G in found[:SHOWN_ITEMS]]
    more = f" The first {SHOWN_ITEMS} are shown." if len(found) > SHOWN_ITEMS else ""
    return [
        f"**Spectrum.** Distinct eigenvalues: {len(found)}.{more}",
        table(["eigenvalue", "multiplicity"], rows).source,
    ]


def family_sizes(
    found: list[SpectralProjector], nullities: list[int]
) -> Iterator[tuple[list[Any], int, bool]]:
    """The eigenvalues, `dimension` and `commutes` of each of `families(A)`, in the same order.

    They follow from the rank of B = A²P, so no projector is formed: exactly, that can take minutes.
    """
    n, d = sum(G.multiplicity for G in found), sum(nullities[:1])
    ranks = {G.eigenvalue: G.multiplicity for G in found}
    if d:
        ranks[next(z for z in ranks if z == 0)] = sum(nullities[2:])
    switches = [z for z, rank in ranks.items() if rank]
    for size in range(len(switches) + 1):
        for chosen in itertools.combinations(switches, size):
            free = n - sum(ranks[z] for z in chosen)
            yield list(chosen), d * free, d in (0, free)


def spectral_families(
    found: list[SpectralProjector], nullities: list[int], most: int, labels: dict[Any, str]
) -> list[str]:
    """The first families of sums of spectral projectors."""
    remaining, rows = family_sizes(found, nullities), []
    for eigenvalues, *about in itertools.islice(remaining, most):
        chosen = r",\ ".join(labels[z] for z in eigenvalues)
        rows.append((f"${chosen}$" if chosen else "none", *about))
    count, more = counted(len(rows), "family", "families"), ""
    if next(remaining, None):
        count, more = f"more than {count}", f" The first {most} follow, and `most=` lists more."
    return [
        f"**Families.** Sums of spectral projectors give {count}. "
        f"There may be other solutions.{more}",
        table(["eigenvalues in the sum", "dimension", "all commute with A"], rows).source,
    ]


def plain_families(A: Matrix, tol: float | None) -> list[str]:
    """The two families that need no eigenvalue."""
    pairs = zip(("(4.1), around 0", "(4.2), around A"), trivial_families(A, tol=tol), strict=True)
    rows = [(name, family.dimension, family.commutes) for name, family in pairs]
    return [
        "**Families.** These two need no eigenvalues. There may be other solutions.",
        table(["family", "dimension", "all commute with A"], rows).source,
    ]


def typical_member(component: Component) -> str:
    """Its description. A braid part that is known only by its order is told in eigenvalues."""

    def braid_part(found: re.Match[str]) -> str:
        switched_on = counted(int(found["order"]), "eigenvalue", "eigenvalues")
        mixed = "" if found["relation"] == "X = A" else ", where X does not commute with A"
        return f"braid part: {switched_on} switched on{mixed}"

    by_order = r"braid part of order (?P<order>\d+) with (?P<relation>X = A|AX ≠ XA)"
    return safe_markdown(re.sub(by_order, braid_part, component.description))


def solution_set(found: list[Component], most: int) -> list[str]:
    """The components, or their numbers by dimension if there are more than `most`."""
    count = counted(len(found), "component", "components")
    opening = (
        f"**Components.** The whole solution set has {count}. The paper's projector families, for "
        f"all projectors that commute with A, fill {sum(c.filled_by_paper for c in found):,} of "
        "them. Its other methods are not counted."
    )
    if len(found) <= most:
        rows = [(c.dimension, typical_member(c), c.filled_by_paper) for c in found]
        return [opening, table(["dimension", "a typical member", FILLED], rows).source, PARTS]
    groups = [list(group) for _, group in itertools.groupby(found, lambda c: c.dimension)]
    sizes = [(g[0].dimension, len(g), sum(c.filled_by_paper for c in g)) for g in groups[:most]]
    which = (
        f"Here are the largest dimensions, {most} of {len(groups)}"
        if len(groups) > most
        else "Here they are by dimension"
    )
    return [
        f"{opening} {which}; `.components` has the list.",
        table(["dimension", "components", FILLED], sizes).source,
    ]
