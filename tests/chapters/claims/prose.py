"""The numbers that a chapter's text quotes, so that a claim tests the text and not a copy of it."""

import math
import re
from collections.abc import Iterator
from numbers import Rational
from pathlib import Path
from typing import Any

import nbformat
import numpy as np

WORDS = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]
NUMBER = "|".join(
    [
        r"(?:-?\d+(?:\.\d+)? \\times )?10\^(?:\d|\{-?\d+\})",
        r"-?\\tfrac\d\d",
        r"-?\d{1,3}(?:,\d{3})+",
        r"-?\d+(?:\.\d+)?",
        rf"\b(?i:{'|'.join(WORDS)})\b",
    ]
)


def value_of(written: str) -> float:
    if written.lower() in WORDS:
        return WORDS.index(written.lower())
    if fraction := re.fullmatch(r"(-?)\\tfrac(\d)(\d)", written):
        return int(fraction[1] + fraction[2]) / int(fraction[3])
    if power := re.fullmatch(r"(?:(.*) \\times )?10\^\{?(-?\d+)\}?", written):
        return float(f"{power[1] or 1}e{power[2]}")
    return float(written) if "." in written else int(written.replace(",", ""))


def rounds_to(value: Any, written: str) -> bool:
    """Whether the value has the digits that are written. A bare power of ten is the nearest one."""
    is_exact, value, quoted = isinstance(value, Rational), float(value), value_of(written)
    if "tfrac" in written or (is_exact and isinstance(quoted, int)):
        return value == quoted
    if written.startswith("10^"):
        return value > 0 and abs(math.log10(value / quoted)) <= 0.5
    digits, _, power = written.partition(r" \times ")
    last_place = 10.0 ** -len(digits.partition(".")[2]) * (value_of(power) if power else 1)
    return abs(value - quoted) <= last_place / 2


def flat(values: Any) -> Iterator[Any]:
    for value in values:
        yield from np.ravel(np.array(value, dtype=object))


class Prose:
    """A text without its dollar signs. A phrase is a piece of it, with # in place of numbers."""

    def __init__(self, text: str) -> None:
        self.text = text.replace("$", "")

    @classmethod
    def of(cls, notebook: Path) -> "Prose":
        cells = nbformat.read(notebook, as_version=4).cells
        tasks = {"exercise", "hint", "solution"}
        lesson = (c for c in cells if tasks.isdisjoint(c.metadata.get("tags", [])))
        return cls("\n\n".join(c.source for c in lesson if c.cell_type == "markdown"))

    def places(self, phrase: str) -> list[re.Match[str]]:
        pattern = f"({NUMBER})".join(map(re.escape, phrase.split("#")))
        found = list(re.finditer(pattern, self.text))
        assert found, f"the text does not say: {phrase}"
        return found

    def numbers(self, phrase: str) -> list[float]:
        """The numbers at the marks. If the phrase is repeated, they must be the same each time."""
        first, *others = (list(map(value_of, place.groups())) for place in self.places(phrase))
        assert all(other == first for other in others), f"the text disagrees with itself: {phrase}"
        return first

    def number(self, phrase: str) -> float:
        (only,) = self.numbers(phrase)
        return only

    def quotes(self, phrase: str, *values: Any) -> None:
        """Raise unless these values, or their entries, round to the numbers at the marks."""
        for place in self.places(phrase):
            for value, written in zip(flat(values), place.groups(), strict=True):
                assert rounds_to(value, written), f'"{place[0]}" has {written} for {value}'
