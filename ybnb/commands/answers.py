"""What a reader has written under an exercise, and how it gets into a chapter's new version."""

import hashlib
import json
import re
from collections.abc import Iterable
from pathlib import Path

from . import material
from .material import Cell, Exercise

#: From best to worst. An answer in words cannot be checked, so it is at best "written".
STATES = ("solved", "written", "tried", "open")
VERDICT = re.compile(
    r"(?m)^Exercise (\d+\.\d+)(?:(: correct\.)|, not yet: (?!the function returns nothing yet))"
)
BLANK_CODE = re.compile(r"(?m)^[^#\n]*\.\.\.")
#: The request for words, as each release has put it.
BLANK_WORDS = (
    "*Your answer: double-click here, and write it in words.*",
    "*Your answer: click this line and press Enter. When a cursor blinks, type your words.*",
)
#: Digests of the released exercises and blanks that have since been reworded. Without them, the
#: old wording would pass for the reader's own. A test names any that are missing.
REWORDED = set(Path(__file__).with_name("reworded.txt").read_text("ascii").split())


def digest(source: str) -> str:
    return hashlib.sha256(source.encode()).hexdigest()[:8]


def has_words(cell: Cell) -> bool:
    """Whether the cell holds more than the request for words, or a shortcut's stray #."""
    text = cell["source"]
    for blank in BLANK_WORDS:
        text = text.replace(blank, "")
    return bool(text.strip("# \t\r\n"))


def written(mine: Exercise, printed: Exercise) -> list[Cell]:
    """The cells under an exercise that hold the reader's own text."""
    blanks = REWORDED | {digest(cell["source"].strip()) for cell in printed.workspace}
    # The key M makes a code cell Markdown, and a digit then puts # before it.
    return [
        cell
        for cell in mine.workspace
        if has_words(cell) and digest(cell["source"].lstrip("# ").strip()) not in blanks
    ]


def verdicts(cells: list[Cell]) -> list[tuple[str, str]]:
    """The label and the state in each saved output of `check`."""
    found = (verdict for cell in cells for verdict in VERDICT.findall(cell["printed"]))
    return [(label, "solved" if correct else "tried") for label, correct in found]


def state(mine: Exercise, printed: Exercise) -> str:
    """How far the reader has come. Whether code is wanted is read from the printed exercise."""
    own = written(mine, printed)
    states = [state for label, state in verdicts(mine.workspace) if label == mine.label]
    if not printed.cells["answer"]["is_code"]:
        states += ["written" for cell in own if not cell["is_code"] or "answer" in cell["tags"]]
    elif any("answer" in c["tags"] and not BLANK_CODE.search(c["source"]) for c in own):
        states.append("tried")
    return min(states, key=STATES.index, default="open")


def _as_stored(cell: Cell) -> Cell:
    return {key: value for key, value in cell.items() if key not in material.DERIVED}


def _moved(cell: Cell, blank: Cell | None, spare_id: str) -> Cell:
    """The reader's cell, ready to replace a blank, or else to stand among the new cells."""
    kind = cell["cell_type"]
    if blank and kind == "raw":  # the key R did that, not the reader
        kind = blank["cell_type"]
    tags = [tag for tag in (blank or cell)["tags"] if tag != "raises-exception"]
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


def _roles(cells: list[Cell]) -> set[str]:
    return {"answer", "words"} & {tag for cell in cells for tag in cell["tags"]}


def _filled(printed: Exercise, mine: Exercise) -> list[Cell]:
    """The new workspace: the reader's cells in their order, and the blanks that are still open."""
    own, blanks, filled = written(mine, printed), list(printed.workspace), list[Cell]()
    # Where a release had no cell for words, the reader had to add one.
    lacking = _roles([b for b in blanks if not b["is_code"]]) - _roles(mine.workspace)
    for cell in mine.workspace:
        roles = _roles([cell]) or (lacking if cell in own and not cell["is_code"] else set())
        blank = next((blank for blank in blanks if roles & _roles([blank])), None)
        if cell in own:
            spare_id = f"own-{mine.label.replace('.', '-')}-{len(filled)}"
            filled.append(_moved(cell, blank, spare_id))
        elif blank:
            filled.append(_as_stored(blank))
        if blank:
            blanks.remove(blank)
    return filled + [_as_stored(blank) for blank in blanks]


def _typed_into_the_task(mine: Exercise, printed: Exercise) -> list[Cell]:
    """A cell with the lines that the reader has changed in the exercise's own text, if any."""
    task, printed_lines = mine.cells["exercise"], printed.cells["exercise"]["source"].splitlines()
    if digest(task["source"].strip()) in REWORDED:
        return []
    lines = [line for line in task["source"].splitlines() if line not in printed_lines]
    words = {"source": "\n\n".join(lines), "cell_type": "markdown", "is_code": False, "tags": []}
    return [task | words] if lines else []


def carry(earlier: Iterable[bytes], new: bytes) -> tuple[bytes, list[str]]:
    """The new chapter with the answers from its earlier versions, and the labels of those.

    Of several answers to one exercise the best is taken, and of equally good ones the last.
    """
    cells = material.read_cells(new)
    printed = {exercise.label: exercise for exercise in material.exercises(cells)}
    candidates: dict[str, list[Exercise]] = {}
    for content in earlier:
        for mine in material.exercises(material.read_cells(content)):
            if mine.label not in printed:
                continue
            mine.workspace += _typed_into_the_task(mine, printed[mine.label])
            if written(mine, printed[mine.label]):
                candidates.setdefault(mine.label, []).insert(0, mine)
    if not candidates:
        return new, []

    replacements: dict[str, list[Cell]] = {}
    for label, found in candidates.items():
        exercise = printed[label]
        best = min(found, key=lambda mine: STATES.index(state(mine, printed[mine.label])))
        replacements |= {blank["id"]: [] for blank in exercise.workspace}
        replacements[exercise.cells["answer"]["id"]] = _filled(exercise, best)
    book = json.loads(new)
    book["cells"] = [c for cell in book["cells"] for c in replacements.get(cell["id"], [cell])]
    content = json.dumps(book, indent=1).encode() + b"\n"
    return content, [label for label in printed if label in candidates]
