"""Which exercises a reader has done, read from saved notebooks. Nothing is run."""

from pathlib import Path

from . import answers, copying, material
from .answers import STATES
from .material import Chapter


def survey(folder: Path, chapters: list[Chapter]) -> tuple[dict[str, str], list[str]]:
    """The best state of each exercise in the folder's notebooks, and remarks on damaged ones."""
    printed = {e.label: e for chapter in chapters for e in material.exercises(chapter.cells)}
    best = dict.fromkeys(printed, "open")
    remarks = []
    for path in _notebooks(folder):
        name = path.relative_to(folder).as_posix()
        try:
            cells = material.read_cells(path.read_bytes())
        except (ValueError, OSError):
            remarks.append(f"{name} cannot be read, and was not counted.")
            continue
        exercises = [mine for mine in material.exercises(cells) if mine.label in printed]
        evidence = [(mine.label, answers.state(mine, printed[mine.label])) for mine in exercises]
        for label, state in evidence + answers.verdicts(cells):
            if label in best:
                best[label] = min(state, best[label], key=STATES.index)
        if any(c["cell_type"] == "raw" for mine in exercises for c in mine.cells.values()):
            remarks.append(
                f"In {name}, the key R has made raw text of some exercises. Select such a cell "
                "and press Y for code or M for words, or rename the file to get a fresh one."
            )
    return best, remarks


def _notebooks(folder: Path) -> list[Path]:
    return sorted([*folder.glob("notebooks/*.ipynb"), *folder.glob("*.ipynb")])


def _latest(folder: Path, chapter: Chapter) -> str:
    """The name of the newest version of the chapter that the reader has."""
    path = folder / "notebooks" / chapter.path.name
    return [path, *copying.versions(path)][-1].name


def report(folder: Path) -> list[str]:
    """The lines of the report. Of several copies of a chapter, the best answer counts."""
    if not _notebooks(folder):
        raise ValueError(
            f"there are no notebooks in {folder}. Name the folder of your copy, "
            "or make one with `ybnb copy`"
        )
    chapters = material.chapters()
    best, remarks = survey(folder, chapters)
    lines, waiting = [], []
    width = max(len(chapter.title) for chapter in chapters)
    for chapter in chapters:
        own = {e.label: best[e.label] for e in material.exercises(chapter.cells)}
        groups = {state: [label for label in own if own[label] == state] for state in STATES}
        shown = (f"{state} {' '.join(labels)}" for state, labels in groups.items() if labels)
        lines.append(f"{chapter.title:{width}}  {'; '.join(shown)}")
        waiting += [
            f"Next: {'finish' if state == 'tried' else 'do'} Exercise {label}, "
            f"in notebooks/{_latest(folder, chapter)}."
            for label, state in own.items()
            if state in ("tried", "open")
        ]
    states = list(best.values())
    totals = ", ".join(f"{states.count(state)} {state}" for state in STATES)
    advice = waiting[0] if waiting else "Nothing is left. Try a matrix of your own in chapter 15."
    return [*lines, "", *remarks, f"Of {len(states)} exercises, as last saved: {totals}.", advice]


def answers_elsewhere(folder: Path, command: str) -> list[str]:
    """A pointer to the checkout that we are in, if it holds answers that the folder lacks."""
    here = Path.cwd()
    checkout = next((f for f in (here, *here.parents) if (f / material.START).is_file()), folder)
    if checkout == folder:
        return []
    chapters = material.chapters()
    there, ours = survey(checkout, chapters)[0], survey(folder, chapters)[0]
    labels = [label for label in there if STATES.index(there[label]) < STATES.index(ours[label])]
    if not labels:
        return []
    which = ", ".join(labels[:3]) + (f" and {len(labels) - 3} more" if labels[3:] else "")
    return [
        f"Your answers to {which} are not in this copy, but in {checkout / 'notebooks'}.",
        f'To use them, run: ybnb {command} "{checkout}"',
    ]
