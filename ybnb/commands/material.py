"""The files of the course, and the chapters and exercises in them.

setup.py runs this file to learn what to ship, so it imports only the standard library.
"""

import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

Cell = dict[str, Any]

CHAPTER = "[0-9][0-9]-*.ipynb"
START = "notebooks/00-start-here.ipynb"
PATTERNS = [
    f"notebooks/{CHAPTER}",
    "README.md",
    "docs/*.md",
    "docs/figures/*.*",
    "ybnb/formulas.py",
    "ybnb/paper.py",
]

#: The tags that give a cell its part in an exercise, and those of the cells to be filled in.
PARTS = ("exercise", "answer", "words", "hint", "solution")
BLANKS = ("answer", "words")

# A wheel has the files in ybnb/shipped/, laid out as they are in a checkout.
_PACKAGE = Path(__file__).resolve().parents[1]
ROOT = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parent


def files(root: Path = ROOT) -> list[str]:
    """The chapters and all that they link to, as paths below the root."""
    found = (path for pattern in PATTERNS for path in sorted(root.glob(pattern)))
    return [path.relative_to(root).as_posix() for path in found]


def read_cells(content: bytes) -> list[Cell]:
    """The cells of a notebook, each with its source as one string. `ValueError` if damaged."""
    try:
        return [
            cell
            | {
                "id": str(cell.get("id", "")),
                "source": "".join(cell["source"]),
                "tags": list(cell["metadata"].get("tags", [])),
                "is_code": cell["cell_type"] == "code",
                "printed": "\n".join(map(_text, cell.get("outputs", []))),
            }
            for cell in json.loads(content)["cells"]
        ]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise ValueError("it is not a valid notebook") from error


def _text(output: dict[str, Any]) -> str:
    return "".join(output.get("text") or output.get("data", {}).get("text/plain", ""))


def part(cell: Cell) -> str:
    """The cell's part in an exercise, or "" if it has none."""
    return next((tag for tag in PARTS if tag in cell["tags"]), "")


@dataclass
class Exercise:
    """A run of cells, by their parts."""

    label: str
    cells: dict[str, Cell] = field(default_factory=dict)

    @property
    def blanks(self) -> list[Cell]:
        return [cell for name, cell in self.cells.items() if name in BLANKS]


def announced(cell: Cell) -> str | None:
    """The label of the exercise whose heading begins the cell."""
    heading = re.match(r"#+ Exercise (\d+\.\d+)", cell["source"])
    return heading[1] if heading else None


def exercises(cells: list[Cell]) -> list[Exercise]:
    """The exercises of a chapter as we print it. A reader's file is read by `answers.read`.

    Where the package is a checkout, a reader may have cut or pasted cells in these chapters too.
    """
    found: dict[str, Exercise] = {}
    current = None
    for cell in cells:
        if part(cell) == "exercise" and (label := announced(cell)):
            current = found.setdefault(label, Exercise(label))
        if current and part(cell):
            current.cells.setdefault(part(cell), cell)
    return [exercise for exercise in found.values() if "answer" in exercise.cells]


@dataclass
class Chapter:
    path: Path
    cells: list[Cell]

    @property
    def number(self) -> int:
        return int(self.path.name[:2])

    @property
    def title(self) -> str:
        return self.cells[0]["source"].partition("\n")[0].removeprefix("# ")


def chapters() -> list[Chapter]:
    """The chapters, in the order of the map in chapter 0."""
    prose = "\n".join(cell["source"] for cell in read_cells((ROOT / START).read_bytes()))
    rows = re.findall(r"(?m)^\|.*\[\d+\. .*?\]\((\d\d-[\w-]+\.ipynb)\)", prose)
    paths = sorted((ROOT / "notebooks").glob(CHAPTER))
    order = [Path(START).name, *rows, *(path.name for path in paths)]
    paths.sort(key=lambda path: order.index(path.name))
    return [Chapter(path, read_cells(path.read_bytes())) for path in paths]
