"""Writing and putting away files, so that an interruption at any point loses nothing."""

import os
from itertools import count
from pathlib import Path


def write(path: Path, content: bytes) -> None:
    """Write all of the content or none, whenever we are interrupted."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.ybnb-partial")
    with partial.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    partial.replace(path)


def write_beside(path: Path, content: bytes, suffix: str, first: int = 1) -> Path:
    """Write under the first name like NAME-suffix or NAME-suffix2 that holds nothing else."""
    stems = (f"{path.stem}-{suffix}{k if k > 1 else ''}" for k in count(first))
    free = next(
        p for p in map(path.with_stem, stems) if not p.exists() or p.read_bytes() == content
    )
    write(free, content)
    return free


def back_up(path: Path, folder: Path) -> Path:
    """Copy a notebook to backups/, where its checkpoint moves too.

    Left here, the checkpoint would let JupyterLab revert a new version to the old one.
    """
    backup = write_beside(folder / "backups" / path.relative_to(folder), path.read_bytes(), "old")
    if _checkpoint(path).is_file():
        write(_checkpoint(backup), _checkpoint(path).read_bytes())
        _checkpoint(path).unlink()
    return backup


def _checkpoint(path: Path) -> Path:
    return path.parent / ".ipynb_checkpoints" / f"{path.stem}-checkpoint.ipynb"
