"""Everything that the course can say about one matrix, on one page."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from tqdm import tqdm

from ...equation.components import Component, components
from ...equation.components.refusals import OutOfRangeError
from ...equation.measures import residual
from ...equation.solver import TARGET, NoSolutionError, solve
from ...linalg import AccuracyWarning, Matrix, Seed, prepare, spectral_projectors
from ...linalg.checks import is_exact
from ...linalg.encoding import printable
from ...linalg.printing import safe_markdown
from ...linalg.tolerance import PROMISED, digits_of, trust
from ...reading import Reading
from . import sections
from .loading import (
    Loaded,
    has_heavy_roots,
    in_doubles,
    load,
    rank_before_rounding,
)
from .sections import SHOWN_ITEMS

#: Seconds after which the report starts to show its progress.
PROGRESS_DELAY = 3.0
SHOWN_CAUTIONS = 5


@dataclass(frozen=True, repr=False)
class Report:
    """The matrix as it was read, a solution of each kind, the text, and the components.

    What was not found is None. The text says how far to trust the rest.
    """

    A: Matrix
    commuting: Matrix | None
    noncommuting: Matrix | None
    text: str
    components: list[Component] | None = None

    def __repr__(self) -> str:
        return printable(self.text)

    def _repr_markdown_(self) -> str:
        return self.text


@dataclass
class _Part:
    """Some paragraphs, the doubts that came up in computing them, and their result."""

    title: str
    lines: list[str] = field(default_factory=list)
    doubts: list[Any] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    value: Any = None


class _Page(list[_Part]):
    """The parts so far. A progress bar names the one that is being computed."""

    def __init__(self, bar: Any) -> None:
        self.bar = bar

    @contextmanager
    def part(self, title: str, optional: bool = True) -> Iterator[_Part]:
        """Add a part. If it is optional, its refusal spoils no other."""
        self.bar.set_description(title.lower(), refresh=False)
        self.bar.update(bool(self))
        self.append(part := _Part(title))
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", AccuracyWarning)
            try:
                yield part
            except NoSolutionError as error:  # its remedy is the other kind, which we try anyway
                part.lines = [f"**{title}.** Apart from 0 and A, {safe_markdown(error.reason)}."]
            except ValueError as error:
                if not optional:
                    raise
                part.value = None
                part.lines = [f"**{title}.** Not available: {safe_markdown(str(error))}."]
        for warning in caught:
            if "poorly placed" in str(warning.message):  # X is a true solution all the same
                part.remarks.append(f"Note that {safe_markdown(str(warning.message))}.")
            elif issubclass(warning.category, AccuracyWarning | RuntimeWarning):
                part.doubts.append(warning.message)


def _rounding(A: Matrix, nullities: list[int]) -> list[str]:
    """A note, if the last digits of the entries may be all that keeps the rank so high."""
    found = rank_before_rounding(A)
    if not found or found[0] >= A.shape[0] - sum(nullities[:1]):
        return []
    return [
        "**Are the entries rounded?** Changes in their last digits could make A singular, of rank "
        f"{found[0]}. To treat it so, pass `tol={found[1]:.0e}`."
    ]


def _introduction(loaded: Loaded, nullities: list[int], tol: float | None) -> list[str]:
    A, _, reading = loaded
    n, r = A.shape[0], A.shape[0] - sum(nullities[:1])
    kind = "exact arithmetic" if is_exact(A) else "floating point"
    if is_exact(A) and A.free_symbols:
        kind += ", for generic values of the symbols"
    elif tol is not None and not is_exact(A):
        kind += f", where whatever is below {tol:g}·‖A‖ counts as zero"
    notes = [f"**A guess:** the reader {safe_markdown(g)}." for g in dict.fromkeys(reading.guesses)]
    skipped = safe_markdown("; ".join(reading.skipped[:SHOWN_ITEMS]))
    return [
        f"**The matrix** is {n}×{n} and {'singular' if r < n else 'nonsingular'}, of rank {r} "
        f"and index {len(nullities)}. The work is in {kind}.",
        *sections.echo(A),
        *([f"**Skipped in reading:** {skipped}."] if skipped else []),
        *notes,
    ]


def _components(loaded: Loaded, tol: float | None) -> list[Component]:
    try:
        return components(loaded.A if loaded.exact is None else loaded.exact, tol=tol)
    except OutOfRangeError as refusal:  # its remedy is what the report does next
        raise ValueError(refusal.cause) from None


def _digits(doubts: list[Any]) -> int | None:
    return min((w.digits for w in doubts if getattr(w, "digits", None) is not None), default=None)


def _verdict(X: Matrix, error: Any, doubts: list[Any], settled: bool, tol: float | None) -> str:
    """A small residual verifies nothing by itself: `solve` must vouch for the distance too."""
    if is_exact(X):
        return "Verified: AXA = XAX exactly." if error == 0 else "It fails its check."
    size = f"at most {TARGET:.0e}" if error <= TARGET else f"{error:.0e}"
    if (digits := _digits(doubts)) is not None:
        return f"Its residual is {size}, but {trust(0.5 / 10**digits)} of it: see the cautions."
    if doubts or error > TARGET or not settled:
        return (
            f"Its residual is {size}. It rests on what was counted as zero, so "
            f"{trust(max(error, PROMISED, tol or 0))} at best."
        )
    return (
        f"Verified: the residual is {size}, and X is estimated to lie within {PROMISED:.0e}·‖X‖ of "
        f"a true solution, for A or a rounding of A. Trust about {digits_of(PROMISED)} digits."
    )


def _cautions(page: list[_Part]) -> list[str]:
    """Each doubt once, gravest first, with the parts that it concerns."""
    titles: dict[str, dict[str, None]] = {}
    pairs = [(doubt, part.title) for part in page for doubt in part.doubts]
    for doubt, title in sorted(
        pairs, key=lambda pair: (_digits([pair[0]]) is None, _digits([pair[0]]))
    ):
        titles.setdefault(str(doubt), {})[title.lower()] = None
    lines = [
        f"**Caution** ({', '.join(where)}): {safe_markdown(doubt)}."
        for doubt, where in titles.items()
    ]
    left = len(lines) - SHOWN_CAUTIONS
    return lines[:SHOWN_CAUTIONS] + [f"Further cautions, none graver: {left}."] * (left > 0)


def report(
    source: Any,
    *,
    exact: bool | None = None,
    tol: float | None = None,
    most: int = SHOWN_ITEMS,
    rng: Seed = 0,
    decimal: str | None = None,
    variable: str | None = None,
) -> Report:
    """Rank, spectrum, families, components and solutions of a matrix, pasted text or a `Path`.

    Small rational input is treated exactly, unless `exact=False` or a `tol` says otherwise.
    `decimal` and `variable` are those of `read_matrix`.

    >>> report("[1 1; 1 1]").A
    Matrix([
    [1, 1],
    [1, 1]])
    """
    if not isinstance(most, int) or most < 1:
        raise ValueError(f"most must be a positive whole number, not {most!r}")
    exact = False if exact is None and tol is not None else exact
    reading = Reading(decimal=decimal, variable=variable)
    with tqdm(total=6, leave=False, file=sys.stdout, delay=PROGRESS_DELAY, mininterval=0) as bar:
        page = _Page(bar)
        with page.part("Rank and index", optional=False) as part:
            A = (loaded := load(source, exact, reading)).A
            arithmetic, M = prepare(A, tol)
            nullities = arithmetic.nullities(M)
            rounded = _rounding(A, nullities) if tol is None else []
            part.lines = _introduction(loaded, nullities, tol) + rounded
        with page.part("Spectrum") as spectrum:
            found = spectral_projectors(A, tol=tol)
            spectrum.value = sections.labels_of([G.eigenvalue for G in found])
            spectrum.lines = sections.spectrum(found, spectrum.value)
        with page.part("Families") as part:
            if spectrum.value:
                part.lines = sections.spectral_families(found, nullities, most, spectrum.value)
            else:
                part.lines = sections.plain_families(A, tol)
        with page.part("Components") as whole:
            whole.value = _components(loaded, tol)
            whole.lines = sections.solution_set(whole.value, most)
        heavy = exact is None and is_exact(A) and not nullities and bool(spectrum.value)
        if heavy := heavy and has_heavy_roots(list(spectrum.value)):
            whole.lines.append(
                "Exact solutions would take long, so they are sought in floating point. "
                "`exact=True` insists on exact ones."
            )
        for commuting in (True, False):
            with page.part(f"A {'' if commuting else 'non-'}commuting solution") as part:
                M = in_doubles(A) if heavy else A
                X = solve(M, commuting=commuting, rng=rng, tol=tol)
                part.value = X, residual(M, X)
    settled = tol is None and not any(part.doubts for part in page)
    for part in (part for part in page[-2:] if part.value):
        X, error = part.value
        verdict = _verdict(X, error, part.doubts, settled, tol)
        if rounded and not is_exact(X) and verdict.startswith("Verified"):
            verdict = "It solves the equation for the digits as given, which may be rounded."
        verdict = " ".join([verdict, *part.remarks])
        part.lines = [f"**{part.title}.** {verdict}", *sections.shown_solution(X)]
    text = "\n\n".join([line for part in page for line in part.lines] + _cautions(page))
    first, second = (part.value and part.value[0] for part in page[-2:])
    return Report(A, first, second, text, whole.value)
