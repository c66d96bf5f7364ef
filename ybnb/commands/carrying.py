"""How the answers from a reader's files get into the new version of a chapter."""

import json

from . import answers, material
from .answers import STATES, Work
from .material import Cell, Exercise


def best(works: list[Work], exercise: Exercise) -> Work | None:
    """The file with the answer that got furthest, and of equals the freshest, or else the last."""
    label = exercise.label
    rivals = [work for work in works if work.written(label)]

    def knows(one: Work, other: Work) -> bool:
        """Whether one file holds all of the other's answer, or an upgrade weighed it for that."""
        return other.written(label).keys() <= one.written(label).keys() | one.carried | one.left

    def rank(k: int) -> tuple[int, bool, bool, int]:
        work, earlier, later = rivals[k], rivals[:k], rivals[k + 1 :]
        is_old_news = any(knows(other, work) for other in later) or any(
            knows(other, work) and not knows(work, other) for other in earlier
        )
        is_as_carried = work.written(label).keys() <= work.carried
        return STATES.index(answers.state(work, exercise)), is_old_news, is_as_carried, -k

    return rivals[min(range(len(rivals)), key=rank)] if rivals else None


def superseded(works: list[Work]) -> set[str]:
    """The marks of the cells that were carried, and that the reader has since changed there."""
    return set[str]().union(*(work.carried - work.marks() for work in works if work.carried))


def carry(works: list[Work], new: bytes) -> tuple[bytes, list[str]]:
    """The new chapter with the best answer to each exercise, and the labels of those answered."""
    book, labels = json.loads(new), []
    printed = {cell["id"]: cell for cell in book["cells"]}
    replacements: dict[str, list[Cell]] = {}
    carried, found = superseded(works), set[str]()
    for exercise in material.exercises(material.read_cells(new)):
        if chosen := best(works, exercise):
            labels.append(exercise.label)
            carried.update(chosen.written(exercise.label))
            found.update(*(work.written(exercise.label) for work in works))
            blanks = {material.part(blank): printed[blank["id"]] for blank in exercise.blanks}
            replacements |= {blank["id"]: [] for blank in exercise.blanks}
            replacements[blanks["answer"]["id"]] = _filled(blanks, chosen, exercise.label)
    if not labels:
        return new, []
    book["cells"] = [c for cell in book["cells"] for c in replacements.get(cell["id"], [cell])]
    # By this a later run tells an old draft from what was written after the upgrade.
    history = {"carried": carried, "left": found - carried}
    book["metadata"]["ybnb"] = {key: " ".join(sorted(marks)) for key, marks in history.items()}
    return json.dumps(book, indent=1).encode() + b"\n", labels


def _filled(blanks: dict[str, Cell], work: Work, label: str) -> list[Cell]:
    """The new workspace: the reader's cells in their order, and the blanks that are still open."""
    workspace, still_open, filled = work.workspaces[label], dict(blanks), list[Cell]()
    # Where a release had no cell for words, the reader had to add one.
    present = set(map(material.part, workspace))
    lacking = [p for p in blanks if p not in present and blanks[p]["cell_type"] == "markdown"]
    for cell in workspace:
        part = material.part(cell) or next(iter(lacking), "")
        blank = still_open.get(part)
        # The key R makes a cell raw. Otherwise words take no place of code, nor code of words.
        if blank and cell["cell_type"] not in (blank["cell_type"], "raw"):
            blank = None
        if blank:
            del still_open[part]
        if cell["is_own"]:
            filled.append(_moved(cell, blank, f"own-{label.replace('.', '-')}-{len(filled)}"))
        elif blank:
            filled.append(blank)
    return filled + list(still_open.values())


def _moved(cell: Cell, blank: Cell | None, spare_id: str) -> Cell:
    """The reader's cell, ready to replace a blank, or else to stand among the new cells."""
    kind = (blank or cell)["cell_type"]
    given = blank["metadata"]["tags"] if blank else cell["tags"]
    tags = [tag for tag in given if tag != "raises-exception"]
    moved = {
        "cell_type": kind,
        "id": blank["id"] if blank else spare_id,
        "metadata": {"tags": tags + ["raises-exception"] * (kind == "code")},
        "source": cell["source"].splitlines(keepends=True),
    }
    if kind == "code":
        moved["execution_count"] = cell.get("execution_count")
        moved["outputs"] = cell.get("outputs", [])
    elif "attachments" in cell:
        moved["attachments"] = cell["attachments"]
    return moved
