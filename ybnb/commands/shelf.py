"""The notebooks in a reader's folder: which is a chapter's newest, and what work that one lacks."""

import re
import textwrap
from pathlib import Path
from typing import NamedTuple

from . import answers, carrying, editions, material
from .answers import UNCLEAR, Work
from .material import Cell


def notebooks(folder: Path) -> list[Path]:
    """The notebooks that count, with the versions of each chapter from oldest to newest."""
    found = [*folder.glob("notebooks/*.ipynb"), *folder.glob("*.ipynb")]
    visible = (path for path in found if not path.name.startswith("."))
    return sorted(visible, key=lambda path: (generation(path), path.as_posix()))


def generation(path: Path) -> int:
    """0 for a chapter's own name, 1 for NAME-new, 2 for NAME-new2, and so on."""
    match = re.search(r"-new([0-9]*)$", path.stem)
    return int(match[1] or 1) if match else 0


class Missing(NamedTuple):
    """A cell of the reader's that is not in its chapter's newest file."""

    work: Work
    label: str
    cell: Cell
    can_be_carried: bool


class Shelf:
    """The work in each notebook of a folder. The files under names of ours come last."""

    def __init__(self, folder: Path, source: Path = material.ROOT) -> None:
        self.folder, self.catalogue = folder, editions.catalogue(source)
        self.exercises = {
            name: material.exercises(material.read_cells((source / name).read_bytes()))
            for name in self.catalogue
        }
        self.works: list[Work] = []
        self.unreadable: list[Path] = []
        for path in sorted(notebooks(folder), key=lambda path: bool(self.named_after(path))):
            try:
                self.add(path)
            except (ValueError, OSError):
                self.unreadable.append(path)

    def add(self, path: Path) -> None:
        self.works.append(answers.read(path, self.catalogue, self.named_after(path)))

    def name(self, path: Path) -> str:
        return path.relative_to(self.folder).as_posix()

    def named_after(self, path: Path) -> str | None:
        """The chapter, if the file has its name or one that an upgrade gives."""
        name = re.sub(r"-new[0-9]*\.ipynb$", ".ipynb", self.name(path))
        return name if name in self.catalogue else None

    def newest(self, chapter: str) -> Work | None:
        """The file in which the reader is meant to go on."""
        return next((w for w in reversed(self.works) if self.named_after(w.path) == chapter), None)

    def missing(self, chapter: str) -> list[Missing]:
        """What the reader wrote among a chapter's exercises, and its newest file lacks."""
        if not (newest := self.newest(chapter)):
            return []
        chosen = {e.label: carrying.best(self.works, e) for e in self.exercises[chapter]}
        settled, found = newest.marks() | carrying.superseded(self.works), []
        for label in [*chosen, UNCLEAR]:
            # Of a cell that several files hold, the one that would be carried is named.
            for work in filter(None, [chosen.get(label), *reversed(self.works)]):
                if label == UNCLEAR and work.chapter != chapter:
                    continue
                for mark, cell in work.written(label).items():
                    if mark not in settled:
                        settled.add(mark)
                        found.append(Missing(work, label, cell, work is chosen.get(label)))
        return found

    def remarks(self, advise: bool = False) -> list[str]:
        """Lines that name all missing work. `advise` names the remedy even if there is none."""
        waiting: dict[str, dict[str, None]] = {}
        left, lines = [], []
        for chapter in self.catalogue:
            for work, label, cell, can_be_carried in self.missing(chapter):
                if can_be_carried:
                    waiting.setdefault(self.name(work.path), {})[label] = None
                else:
                    where = f"under {label}" if label else "under no clear exercise"
                    left.append(f'  {self.name(work.path)}, {where}: "{_opening(cell)}"')
        if left:
            lines.append("These cells were left behind. Copy over any that you want:")
            lines += left
        if waiting:
            lines.append(
                "Your work on these exercises is not in its chapter's newest file, but in:"
            )
            lines += [f"  {name}: {', '.join(labels)}" for name, labels in waiting.items()]
        if waiting or advise:
            lines.append(
                "To have one file for each chapter, which has your answers and which links open, "
                f'save and close your notebooks and run: ybnb copy --replace "{self.folder}"'
            )
        return lines


def _opening(cell: Cell) -> str:
    """The first words of a cell, with nothing in them that a terminal would obey."""
    printable = "".join(c if c.isprintable() else " " for c in cell["source"])
    first, *more = textwrap.wrap(" ".join(printable.split()), 60) or [""]
    return f"{first} ..." if more else first
