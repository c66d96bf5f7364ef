"""What a reader has written in a notebook, and under which exercise.

The notebook is compared with the editions that we printed. A text that we printed is ours wherever
it stands, and any other is the reader's. Ids and tags cannot decide that: JupyterLab gives a cell a
new id when it is pasted, split or merged, and hands its tags on to whatever is then typed into it.
"""

import json
import re
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

from . import material
from .editions import Catalogue, Edition, Place, digest, paragraphs
from .material import Cell, Exercise

#: From best to worst. An answer in words cannot be checked, so it is at best "written".
STATES = ("solved", "written", "tried", "open")
VERDICT = re.compile(
    r"(?m)^Exercise (\d+\.\d+)(?:(: correct\.)|, not yet: (?!the function returns nothing yet))"
)
BLANK_CODE = re.compile(r"(?m)^[^#\n]*\.\.\.")
CHECK = re.compile(r"""\bcheck\(\s*["'](\d+\.\d+)["']""")
#: The label of a cell that stands among the exercises, but not clearly under one.
UNCLEAR = ""


@dataclass(eq=False)
class Work:
    """One notebook of the reader's."""

    path: Path
    cells: list[Cell]
    #: The chapter that it is a version of, if any, and whether today's edition fits it best.
    chapter: str | None
    fits_today: bool
    #: If an upgrade wrote this file: the marks of the cells that it carried, and that it left.
    carried: set[str]
    left: set[str]
    #: By label, the reader's cells and the blanks between them. "is_own" tells which is which.
    workspaces: dict[str, list[Cell]]

    def written(self, label: str) -> dict[str, Cell]:
        """The reader's own cells under an exercise, by their marks."""
        return {mark(label, c): c for c in self.workspaces.get(label, []) if c["is_own"]}

    def marks(self) -> set[str]:
        """The marks of all that the file holds. An unclear cell may have been put anywhere."""
        anywhere = {mark(UNCLEAR, cell) for cell in self.cells}
        return anywhere.union(*map(self.written, self.workspaces))


def mark(label: str, cell: Cell) -> str:
    """What tells a piece of work from any other, in whichever file it stands."""
    pictures = json.dumps(cell.get("attachments") or None, sort_keys=True)
    return digest(f"{label}\n\n{cell['source']}\n\n{pictures}")


def read(path: Path, catalogue: Catalogue, chapter: str | None = None) -> Work:
    """The work in a notebook, which its name may show to be a chapter. `ValueError` if damaged."""
    content = path.read_bytes()
    cells = material.read_cells(content)
    texts = {digest(cell["source"]) for cell in cells}
    ids = {(cell["id"], material.part(cell)) for cell in cells}

    def fit(edition: Edition) -> tuple[int, int]:
        return len(edition.cells & texts), sum((p.id, p.part) in ids for p in edition.places)

    def is_quoted(edition: Edition) -> bool:
        """Whether the file has a part of an exercise. A blank's text occurs in any chapter."""
        return any(
            (p.id, p.part) in ids or (p.digest in texts and p.part not in material.BLANKS)
            for p in edition.places
            if p.part
        )

    closest = {
        name: max(reversed(editions), key=fit)
        for name, editions in catalogue.items()
        if name == chapter or any(map(is_quoted, editions))
    }
    renamed = (name for name, one in closest.items() if 2 * fit(one)[0] > len(one.cells))
    chapter = chapter or next(renamed, None)
    fits_today = chapter is not None and closest[chapter] is catalogue[chapter][-1]
    printed = [edition for name in closest for edition in catalogue[name]]
    places = [place for edition in closest.values() for place in edition.places]
    workspaces = _workspaces(cells, printed, places)
    return Work(path, cells, chapter, fits_today, *_history(content), workspaces)


def _workspaces(
    cells: list[Cell], printed: list[Edition], places: list[Place]
) -> dict[str, list[Cell]]:
    """Sort the cells by exercise. Any of the editions makes a text ours; the places are of one."""
    workspaces: dict[str, list[Cell]] = {}
    our_cells = set[str]().union(*(edition.cells for edition in printed))
    our_paragraphs = set[str]().union(*(edition.paragraphs for edition in printed))
    positions = [_position(cell, places) for cell in cells]
    for k, (cell, position) in enumerate(zip(cells, positions, strict=True)):
        if _is_printed(cell["source"], our_cells):
            if position is not None and places[position].part in material.BLANKS:
                blank = cell | {"is_own": False}
                workspaces.setdefault(places[position].label, []).append(blank)
            continue
        label = _checked(cell, places) or _label_at(k, positions, places)
        part = material.part(cell)
        is_our_link = position is not None and not places[position].part
        if is_our_link or (part and part not in material.BLANKS):
            cell = _typed_into(cell, our_paragraphs)
        if label is not None and cell["source"]:
            workspaces.setdefault(label, []).append(cell | {"is_own": True})
    return workspaces


def _history(content: bytes) -> tuple[set[str], set[str]]:
    try:
        history = json.loads(content)["metadata"]["ybnb"]
        return set(history["carried"].split()), set(history["left"].split())
    except (KeyError, TypeError, AttributeError):
        return set(), set()


def _is_printed(text: str, our_cells: set[str]) -> bool:
    """Whether the text is empty, or one of our cells, or several of them that were merged."""
    run: list[str] = []
    for paragraph in paragraphs(text):
        run.append(paragraph)
        if digest("\n\n".join(run)) in our_cells:
            run = []
        elif len(run) > 100:  # more than a cell of ours has, and the search is quadratic
            break
    return not run or digest(text) in our_cells


def _typed_into(cell: Cell, our_paragraphs: set[str]) -> Cell:
    """A cell of the paragraphs that the reader has added to a text of ours, or changed in it."""
    typed = (piece for piece in paragraphs(cell["source"]) if digest(piece) not in our_paragraphs)
    words = {"source": "\n\n".join(typed), "cell_type": "markdown", "is_code": False, "tags": []}
    return cell | words


def _position(cell: Cell, places: list[Place]) -> int | None:
    """Which of our cells this is: by its text, or else its heading, or else its id and its tag."""
    text, part = digest(cell["source"]), material.part(cell)
    same_text = [k for k, place in enumerate(places) if place.digest == text]
    if len(same_text) == 1:  # the blanks for words all read alike
        return same_text[0]
    label = material.announced(cell)
    same_heading = [k for k, p in enumerate(places) if (p.label, p.part) == (label, "exercise")]
    same_id = [k for k, p in enumerate(places) if (p.id, p.part) == (cell["id"], part)]
    return next(iter(same_heading + same_id), None)


def _checked(cell: Cell, places: list[Place]) -> str | None:
    """The exercise that the cell's code checks, if there is just one."""
    labels = set(CHECK.findall(cell["source"])) & {place.label for place in places}
    return labels.pop() if len(labels) == 1 and cell["cell_type"] != "markdown" else None


def _label_at(k: int, positions: list[int | None], places: list[Place]) -> str | None:
    """The exercise under which cell k stands, or `UNCLEAR`, or None above the exercises.

    It is clear if all that we printed between its two neighbours belongs to one exercise.
    """
    above = next((p for p in reversed(positions[: k + 1]) if p is not None), None)
    below = next((p for p in positions[k:] if p is not None), None)
    if above is None:
        is_in_the_lesson = not places or (below is not None and places[below].label == UNCLEAR)
        return None if is_in_the_lesson else UNCLEAR
    if below is None:
        between = list(takewhile(lambda place: place.label, places[above:]))
    else:
        between = places[above:below] if above != below else [places[above]]
    labels = {place.label for place in between}
    return labels.pop() if len(labels) == 1 else UNCLEAR


def verdicts(cells: list[Cell]) -> list[tuple[str, str]]:
    """The label and the state in each saved output of `check`."""
    found = (verdict for cell in cells for verdict in VERDICT.findall(cell["printed"]))
    return [(label, "solved" if correct else "tried") for label, correct in found]


def state(work: Work, printed: Exercise) -> str:
    """How far the reader has come. Whether code is wanted is read from the printed exercise."""
    label, own = printed.label, work.written(printed.label).values()
    states = [state for named, state in verdicts(work.workspaces.get(label, [])) if named == label]
    if not printed.cells["answer"]["is_code"]:
        states += ["written" for cell in own if not cell["is_code"] or "answer" in cell["tags"]]
    elif any("answer" in c["tags"] and not BLANK_CODE.search(c["source"]) for c in own):
        states.append("tried")
    return min(states, key=STATES.index, default="open")
