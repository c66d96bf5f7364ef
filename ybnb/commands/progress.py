"""Which exercises a reader has done, read from saved notebooks. Nothing is run."""

from pathlib import Path

from . import answers, carrying, material
from .answers import STATES
from .shelf import Shelf, notebooks


def survey(shelf: Shelf) -> tuple[dict[str, str], dict[str, str]]:
    """The best state of each exercise, and the name of the file in which to go on with it."""
    best, holders = {}, {}
    for chapter, exercises in shelf.exercises.items():
        newest = shelf.newest(chapter)
        for exercise in exercises:
            work = carrying.best(shelf.works, exercise)
            best[exercise.label] = answers.state(work, exercise) if work else "open"
            holder = work or newest
            holders[exercise.label] = shelf.name(holder.path) if holder else chapter
    for work in reversed(shelf.works):  # `check` may have been called anywhere
        for label, state in answers.verdicts(work.cells):
            if label in best and STATES.index(state) < STATES.index(best[label]):
                best[label], holders[label] = state, shelf.name(work.path)
    return best, holders


def _remarks(shelf: Shelf) -> list[str]:
    remarks = shelf.remarks()
    for path in shelf.unreadable:
        remarks.append(f"{shelf.name(path)} cannot be read, and was not counted.")
    for work in shelf.works:
        if any(cell["cell_type"] == "raw" and material.part(cell) for cell in work.cells):
            remarks.append(
                f"In {shelf.name(work.path)}, the key R has made raw text of some exercises. "
                "Select such a cell and press Y for code or M for words, or rename the file to "
                "get a fresh one."
            )
    return remarks


def report(folder: Path) -> list[str]:
    """The lines of the report. Of several copies of a chapter, the best answer counts."""
    if not notebooks(folder):
        raise ValueError(
            f"there are no notebooks in {folder}. Name the folder of your copy, "
            "or make one with `ybnb copy`"
        )
    chapters, shelf = material.chapters(), Shelf(folder)
    best, holders = survey(shelf)
    lines, waiting = [], []
    width = max(len(chapter.title) for chapter in chapters)
    for chapter in chapters:
        own = {e.label: best[e.label] for e in material.exercises(chapter.cells)}
        groups = {state: [label for label in own if own[label] == state] for state in STATES}
        shown = (f"{state} {' '.join(labels)}" for state, labels in groups.items() if labels)
        lines.append(f"{chapter.title:{width}}  {'; '.join(shown)}")
        waiting += [
            f"Next: {'finish' if state == 'tried' else 'do'} Exercise {label}, in {holders[label]}."
            for label, state in own.items()
            if state in ("tried", "open")
        ]
    states = list(best.values())
    totals = ", ".join(f"{states.count(state)} {state}" for state in STATES)
    summary = f"Of {len(states)} exercises, as last saved: {totals}."
    advice = waiting[0] if waiting else "Nothing is left. Try a matrix of your own in chapter 15."
    return [*lines, "", *_remarks(shelf), summary, advice]


def answers_elsewhere(folder: Path, command: str) -> list[str]:
    """A pointer to the checkout that we are in, if it holds answers that the folder lacks."""
    here = Path.cwd()
    checkout = next((f for f in (here, *here.parents) if (f / material.START).is_file()), folder)
    if checkout == folder:
        return []
    there, ours = survey(Shelf(checkout))[0], survey(Shelf(folder))[0]
    labels = [label for label in there if STATES.index(there[label]) < STATES.index(ours[label])]
    if not labels:
        return []
    which = ", ".join(labels[:3]) + (f" and {len(labels) - 3} more" if labels[3:] else "")
    return [
        f"Your answers to {which} are not in this copy, but in {checkout / 'notebooks'}.",
        f'To use them, run: ybnb {command} "{checkout}"',
    ]
