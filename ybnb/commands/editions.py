"""What we have printed in each chapter, in any release. All else in a notebook is the reader's."""

import hashlib
import json
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from . import material
from .material import Cell

#: The released editions of each chapter, oldest first. `python -m tools.released` writes it.
RELEASED = Path(__file__).with_name("editions.json")


def paragraphs(text: str) -> list[str]:
    return [piece for piece in re.split(r"\n\s*\n", text) if piece.strip("# \t\r\n")]


def digest(text: str) -> str:
    """Blind to blank lines, and to the # that a digit puts before a cell in command mode."""
    plain = "\n\n".join(piece.lstrip("# \t\r\n").rstrip() for piece in paragraphs(text))
    return hashlib.sha256(plain.encode(errors="replace")).hexdigest()[:8]


class Place(NamedTuple):
    """One of our cells among the exercises."""

    label: str  # of the last heading so far, so that the closing link has the last exercise's
    part: str
    id: str
    digest: str


@dataclass
class Edition:
    """A chapter as one release printed it. Texts are kept as digests."""

    cells: set[str]
    #: From the cell that introduces the exercises, which has the label "", to the chapter's end.
    places: list[Place]
    #: Those of the tasks, hints and solutions, into which a reader may have typed.
    paragraphs: set[str]

    @classmethod
    def of(cls, cells: list[Cell]) -> "Edition":
        start = next((k - 1 for k, cell in enumerate(cells) if material.part(cell)), len(cells))
        edition, label = cls({digest(cell["source"]) for cell in cells}, [], set()), ""
        for cell in cells[start:]:
            label, part = material.announced(cell) or label, material.part(cell)
            edition.places.append(Place(label, part, cell["id"], digest(cell["source"])))
            if part not in material.BLANKS:
                edition.paragraphs.update(map(digest, paragraphs(cell["source"])))
        return edition

    def stored(self) -> dict[str, str]:
        return {
            "cells": " ".join(sorted(self.cells)),
            "places": " ".join(map(":".join, self.places)),
            "paragraphs": " ".join(sorted(self.paragraphs)),
        }

    @classmethod
    def from_stored(cls, stored: dict[str, str]) -> "Edition":
        places = [Place(*place.split(":")) for place in stored["places"].split()]
        return cls(set(stored["cells"].split()), places, set(stored["paragraphs"].split()))


#: The editions of each chapter by its path in a copy, with today's last.
Catalogue = dict[str, list[Edition]]


@cache
def _released() -> Catalogue:
    table = json.loads(RELEASED.read_bytes())
    return {name: list(map(Edition.from_stored, stored)) for name, stored in table.items()}


def catalogue(source: Path = material.ROOT) -> Catalogue:
    chapters = (name for name in material.files(source) if name.endswith(".ipynb"))
    today = {name: material.read_cells((source / name).read_bytes()) for name in chapters}
    return {name: [*_released().get(name, []), Edition.of(cells)] for name, cells in today.items()}
