"""The reader's own copy of the course. A file that the reader has changed is never written to."""

import hashlib
import json
import os
import re
from contextlib import suppress
from itertools import count
from pathlib import Path

from . import answers, material

DEFAULT = "ybnb-course"
# Says which version of each file the copy was given, so that a change to it can be told.
RECORD = ".ybnb.json"
# The fingerprints of the released files, for a checkout, which has no record.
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


def write(path: Path, content: bytes) -> None:
    """Write all of the content or none, whenever we are interrupted."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.ybnb-partial")
    with partial.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    partial.replace(path)


def write_beside(path: Path, content: bytes, suffix: str) -> Path:
    """Write under the first name like NAME-suffix that holds nothing else."""
    stems = (f"{path.stem}-{suffix}{k if k > 1 else ''}" for k in count(1))
    free = next(
        p for p in map(path.with_stem, stems) if not p.exists() or p.read_bytes() == content
    )
    write(free, content)
    return free


def versions(path: Path) -> list[Path]:
    """The reader's file, and the new versions that were put beside it, oldest first."""
    pattern = re.compile(re.escape(path.stem) + r"(-new\d*)?")
    found = [p for p in path.parent.glob(f"*{path.suffix}") if pattern.fullmatch(p.stem)]
    return sorted(found, key=lambda p: (len(p.stem), p.stem))


def with_answers(path: Path, new: bytes) -> tuple[bytes, list[str]]:
    """The new version of a file, with any answers from the reader's versions, and their labels."""
    if path.suffix != ".ipynb":
        return new, []
    readable = []
    for content in map(Path.read_bytes, versions(path)):
        with suppress(ValueError):  # `ybnb progress` names a damaged one
            material.read_cells(content)
            readable.append(content)
    return answers.carry(readable, new)


def read_record(folder: Path) -> dict[str, tuple[str, str]]:
    """Fingerprint and digest by file. Without a record, whatever differs counts as edited."""
    try:
        record = json.loads((folder / RECORD).read_bytes())
        return {name: (text, whole) for name, (text, whole) in record.items()}
    except (FileNotFoundError, ValueError, TypeError, AttributeError):
        return {}


def copy(folder: Path, beside: bool = False, source: Path = material.ROOT) -> list[str]:
    """Add what is missing, renew what is untouched, and carry answers into new versions.

    Returns the lines to tell the reader.
    """
    record, released = read_record(folder), json.loads(RELEASED.read_bytes())
    added, renewed, outdated, carried, notes = [], [], [], [], []
    for name in material.files(source):
        path, new = folder / name, (source / name).read_bytes()
        if name.startswith("ybnb/") and path.exists() and (folder / "ybnb/__init__.py").exists():
            continue  # in a checkout this is part of a working package
        version, given = (fingerprint(name, new), digest(new)), record.get(name, ("", ""))
        old = path.read_bytes() if path.exists() else None
        try:
            text = None if old is None else fingerprint(name, old)
        except ValueError:
            notes.append(f"{name} is damaged. Rename it and run this again to get a fresh one.")
            continue
        untouched = text in (version[0], given[0], *released.get(name, []))
        if old is None:
            write(path, new)
            added.append(name)
        elif untouched and old != new and (text, given) != (version[0], version):
            if name.endswith(".ipynb"):  # it may hold the reader's own outputs
                write_beside(folder / "backups" / name, old, "old")
            write(path, new)
            renewed.append(name)
        elif not untouched and given[0] != version[0]:
            content, labels = with_answers(path, new)
            if fingerprint(name, content) == text:
                pass  # it is the new version already, with answers
            elif labels:
                target = write_beside(path, content, "new")
                carried.append(f"  notebooks/{target.name}: {', '.join(labels)}")
            elif beside:
                target = write_beside(path, content, "new")
                notes.append(f"The new {name} is beside yours, as {target.name}.")
            else:
                outdated.append(name)
                continue
        if given != version:
            record[name] = version
            write(folder / RECORD, json.dumps(record, indent=1).encode())

    lines = [f"The course is in {folder}."]
    if added:
        lines.append(f"Added {_listed(added)}.")
    if renewed:
        lines.append(f"Renewed {_listed(renewed)}, in which you had written nothing.")
    if carried:
        lines.append("Your answers to these exercises were carried into new versions:")
        lines += carried
        lines.append(
            "Go on in those. Your other edits were not carried, such as notes or functions above "
            "the exercises. They are in your own files, which stay as they are."
        )
    if outdated:
        lines.append("These differ from the new version, and were left as they are:")
        lines += [f"  {name}" for name in outdated]
        lines.append(f'To get the new ones beside them, run: ybnb copy --beside "{folder}"')
    if added and any(folder.glob(material.CHAPTER)):
        lines.append("The notebooks that were here were left alone. The copy is in notebooks/.")
    return lines + notes


def _listed(names: list[str]) -> str:
    return ", ".join(names) if len(names) <= 3 else f"{len(names)} files"
