"""The reader's own copy of the course. A file that the reader has changed is never lost."""

import hashlib
import json
import os
from pathlib import Path

from . import carrying, material
from .answers import UNCLEAR, Work
from .shelf import Shelf, generation
from .writing import back_up, write, write_beside

DEFAULT = "ybnb-course"
# Says which version of each file the copy was given, so that a change to it can be told.
RECORD = ".ybnb.json"
# The fingerprints of the released files, for a checkout, which has no record.
# `python -m tools.released` writes it.
RELEASED = Path(__file__).with_name("released.json")


def locate(named: str | None) -> Path:
    """The folder that was named, or else the copy that we are in, or else the default."""
    if named is None:
        here = Path.cwd()
        return next((f for f in (here, *here.parents) if (f / RECORD).is_file()), here / DEFAULT)
    folder = Path(os.path.expanduser(named)).resolve()
    in_a_course = folder.name == "notebooks" and (folder.parent / "docs/glossary.md").is_file()
    return folder.parent if in_a_course else folder


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def fingerprint(name: str, content: bytes) -> str:
    """What is written in a file. Running a notebook and saving it does not change this."""
    if not name.endswith(".ipynb"):
        return digest(content.replace(b"\r\n", b"\n"))
    written = [
        [cell["cell_type"], cell["source"], cell.get("attachments") or None]
        for cell in material.read_cells(content)
        if cell["source"].strip()  # Shift+Enter in the last cell adds an empty one
    ]
    return digest(json.dumps(written).encode())


def read_record(folder: Path) -> dict[str, tuple[str, str]]:
    """Fingerprint and digest by file. Without a record, whatever differs counts as edited."""
    try:
        record = json.loads((folder / RECORD).read_bytes())
        return {name: (text, whole) for name, (text, whole) in record.items()}
    except (FileNotFoundError, ValueError, TypeError, AttributeError):
        return {}


def copy(
    folder: Path, beside: bool = False, source: Path = material.ROOT, replace: bool = False
) -> list[str]:
    """Add what is missing, renew what is untouched, and carry answers into new versions.

    With `replace`, one file is left of each chapter. Returns the lines to tell the reader.
    """
    update = Update(folder, source, beside, replace)
    for name in material.files(source):
        update.renew(name)
    # Only now, since an exercise's answer may be in any notebook.
    shelf = Shelf(folder, source)
    for name in shelf.catalogue:
        update.upgrade(name, shelf)
    return update.lines(shelf)


class Update:
    """One run of `copy`, and what it has done so far."""

    def __init__(self, folder: Path, source: Path, beside: bool, replace: bool) -> None:
        self.folder, self.beside, self.replace = folder, beside, replace
        self.new = {name: (source / name).read_bytes() for name in material.files(source)}
        self.versions = {n: (fingerprint(n, new), digest(new)) for n, new in self.new.items()}
        self.released = json.loads(RELEASED.read_bytes())
        self.record = read_record(folder)
        self.given = {name: self.record.get(name, ("", "")) for name in self.new}
        self.added: list[str] = []
        self.renewed: list[str] = []
        self.carried: list[str] = []
        self.moved: list[str] = []
        self.outdated: list[str] = []
        self.notes: list[str] = []

    def renew(self, name: str) -> None:
        """Write a file that is missing or untouched. An edited chapter is left to `upgrade`."""
        path, new = self.folder / name, self.new[name]
        version, given = self.versions[name], self.given[name]
        in_a_checkout = (self.folder / "ybnb/__init__.py").exists()
        if name.startswith("ybnb/") and path.exists() and in_a_checkout:
            return  # there it is part of a working package
        old = path.read_bytes() if path.exists() else None
        try:
            text = None if old is None else fingerprint(name, old)
        except ValueError:
            self.notes.append(
                f"{name} is damaged. Rename it and run this again to get a fresh one."
            )
            return
        if old is None:
            write(path, new)
            self.added.append(name)
        elif text in (version[0], given[0], *self.released.get(name, [])):
            if old != new and (text, given) != (version[0], version):
                if name.endswith(".ipynb"):  # it may hold the reader's own outputs
                    back_up(path, self.folder)
                write(path, new)
                self.renewed.append(name)
        elif name.endswith(".ipynb"):
            return
        elif given[0] != version[0] and self.beside:
            self._note_beside(name, write_beside(path, new, "new"))
        elif given[0] != version[0]:
            self.outdated.append(name)
            return
        self._record(name)

    def upgrade(self, name: str, shelf: Shelf) -> None:
        """See that the reader has today's version of a chapter, with their answers in it."""
        newest = shelf.newest(name)
        if not newest or self.folder / name in shelf.unreadable:
            return
        # The record alone cannot tell: a tab that was left open may have saved an old version.
        was_given = self.given[name][0] == self.versions[name][0]
        is_current = (was_given and newest.fits_today) or _reads_as(newest.path, self.new[name])
        if self.replace:
            is_complete = not any(missing.can_be_carried for missing in shelf.missing(name))
            if is_current and is_complete:  # so the reader's notes in it can stay
                self._replace(name, shelf, newest.path.read_bytes(), [])
            else:
                self._replace(name, shelf, *carrying.carry(shelf.works, self.new[name]))
        elif not is_current:
            self._put_beside(name, shelf, newest)
        if name not in self.outdated:
            self._record(name)

    def _put_beside(self, name: str, shelf: Shelf, newest: Work) -> None:
        content, labels = carrying.carry(shelf.works, self.new[name])
        if _reads_as(newest.path, content):
            return  # it is the new version already, with answers
        if not (labels or newest.written(UNCLEAR) or self.beside):
            self.outdated.append(name)
            return
        target = write_beside(self.folder / name, content, "new", generation(newest.path) + 1)
        shelf.add(target)
        if labels:
            self.carried.append(f"  {shelf.name(target)}: {', '.join(labels)}")
        else:
            self._note_beside(name, target)

    def _replace(self, name: str, shelf: Shelf, content: bytes, labels: list[str]) -> None:
        """Give the chapter's name to the content, and put the chapter's other files away."""
        path = self.folder / name
        earlier = {work.path: work for work in shelf.works if work.chapter == name}
        if path.read_bytes() == content:
            del earlier[path]
        # Each file has its backup before any changes, and the chapter is written before any goes.
        for origin, work in earlier.items():
            work.path = back_up(origin, self.folder)
            self.moved.append(f"  {shelf.name(origin)} -> {shelf.name(work.path)}")
        if earlier.pop(path, None):
            write(path, content)
            shelf.add(path)
        for origin in earlier:
            origin.unlink()
        if labels:
            self.carried.append(f"  {name}: {', '.join(labels)}")

    def _note_beside(self, name: str, target: Path) -> None:
        self.notes.append(f"The new {name} is beside yours, as {target.name}.")

    def _record(self, name: str) -> None:
        if self.record.get(name) != self.versions[name]:
            self.record[name] = self.versions[name]
            write(self.folder / RECORD, json.dumps(self.record, indent=1).encode())

    def lines(self, shelf: Shelf) -> list[str]:
        """What to tell the reader."""
        lines = [f"The course is in {self.folder}."]
        if self.added:
            lines.append(f"Added {_listed(self.added)}.")
        if self.renewed:
            lines.append(f"Renewed {_listed(self.renewed)}, in which you had written nothing.")
        if self.carried:
            lines.append("Your answers to these exercises were carried into new versions:")
            lines += self.carried
        if self.moved:
            lines.append("Go on under each chapter's usual name. Your earlier files moved, whole:")
            lines += self.moved
            lines.append(
                "Your notes and changes outside the exercises are in those. If JupyterLab still "
                "shows one, close its tab without saving, and open the chapter again."
            )
        elif self.carried:
            lines.append(
                "Go on in those. Your other edits were not carried, such as notes or functions "
                "above the exercises. They are in your own files, which stay as they are."
            )
        lines += shelf.remarks(advise=bool(self.carried) and not self.replace)
        if self.outdated:
            lines.append("These differ from the new version, and were left as they are:")
            lines += [f"  {name}" for name in self.outdated]
            lines.append(
                f'To get the new ones beside them, run: ybnb copy --beside "{self.folder}"'
            )
        if self.added and any(self.folder.glob(material.CHAPTER)):
            lines.append("The notebooks that were here were left alone. The copy is in notebooks/.")
        unreadable = (name for name in map(shelf.name, shelf.unreadable) if name not in self.new)
        lines += [f"{name} cannot be read, and was left alone." for name in unreadable]
        return lines + self.notes


def _reads_as(path: Path, content: bytes) -> bool:
    return fingerprint(path.name, path.read_bytes()) == fingerprint(path.name, content)


def _listed(names: list[str]) -> str:
    return ", ".join(names) if len(names) <= 3 else f"{len(names)} files"
