"""Re-execute the notebooks, or write handouts: `python -m tools.notebooks execute|handouts`.

Before a file is replaced, its old content is copied to backups/ and the copy is announced.
"""

import argparse
import hashlib
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode

ROOT = Path(__file__).resolve().parents[1]


def save(book: NotebookNode, path: Path, root: Path) -> None:
    """Write the notebook. Whatever different content the file held is kept, and reported."""
    new, name = (nbformat.writes(book) + "\n").encode(), path.relative_to(root)
    old = path.read_bytes() if path.exists() else None
    if old == new:
        print(f"{name}: unchanged")
        return
    note = ""
    if old is not None:
        digest = hashlib.sha256(old).hexdigest()[:8]
        backup = root / "backups" / name.with_suffix(f".{digest}.ipynb")
        backup.parent.mkdir(parents=True, exist_ok=True)
        backup.write_bytes(old)
        note = f"; the previous version is now {backup.relative_to(root)}"
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(new)
    print(f"{name}: written{note}")


def run(book: NotebookNode, folder: Path) -> None:
    """Execute the notebook in place, in a kernel that starts in this folder."""
    resources = {"metadata": {"path": str(folder)}}
    client = NotebookClient(
        book, timeout=600, resources=resources, record_timing=False, coalesce_streams=True
    )
    # nbclient would answer a widget as a browser does, and the next cell then stalls at times.
    client.comm_open_handlers.clear()
    client.execute()


def executed(path: Path) -> NotebookNode:
    """The notebook with fresh outputs, and nothing that belongs to this machine or this run."""
    book = nbformat.read(path, as_version=4)
    run(book, path.parent)
    book.metadata.pop("widgets", None)
    book.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    for cell in book.cells:
        if "widget" in cell.metadata.get("tags", []):
            cell.outputs = []  # a saved widget cannot work without its kernel
    return book


def handout(path: Path) -> NotebookNode:
    """The notebook without its solutions. Links to the docs still work from handouts/."""
    book = nbformat.read(path, as_version=4)
    book.cells = [cell for cell in book.cells if "solution" not in cell.metadata.get("tags", [])]
    return book


def main(arguments: list[str] | None = None, root: Path = ROOT) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=["execute", "handouts"])
    parser.add_argument("chapters", nargs="*", type=int, help="their numbers; by default all")
    options = parser.parse_args(arguments)
    paths = {int(p.name[:2]): p for p in sorted((root / "notebooks").glob("[0-9][0-9]-*.ipynb"))}
    for number in set(options.chapters) - set(paths):
        parser.error(f"there is no chapter {number}; they run from {min(paths)} to {max(paths)}")
    for path in map(paths.get, options.chapters or paths):
        if options.task == "execute":
            save(executed(path), path, root)
        else:
            save(handout(path), root / "handouts" / path.name, root)


if __name__ == "__main__":
    main()
