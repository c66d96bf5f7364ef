"""What a reader does to a notebook, and what they then see in it."""

import json
import re
import subprocess
import sys

from nbformat.v4 import new_output

from ybnb.commands import material

START, NEW = material.START, material.START.replace(".ipynb", "-new.ipynb")
RIGHT = 'X = "[4 0; -2 0]"  # mine\ncheck("0.2", X)'


def copy_with(checkout, folder):
    """Run a release's own `ybnb copy`."""
    command = [sys.executable, "-m", "ybnb", "copy", folder]
    subprocess.run(command, cwd=checkout, check=True, capture_output=True)


def snapshot(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def cells_of(path):
    cells = json.loads(path.read_bytes())["cells"]
    return [cell | {"source": "".join(cell["source"])} for cell in cells]


def save(path, cells):
    path.write_bytes(json.dumps(json.loads(path.read_bytes()) | {"cells": cells}).encode())


def new_cell(source, kind="markdown"):
    cell = {"cell_type": kind, "id": "added", "metadata": {}, "source": source}
    return cell | ({"outputs": [], "execution_count": None} if kind == "code" else {})


def tags(cell):
    return cell["metadata"].get("tags", [])


def heading(cells, label):
    return next(k for k, cell in enumerate(cells) if f"### Exercise {label} " in cell["source"])


def insert(path, label, offset, *added):
    cells = cells_of(path)
    k = heading(cells, label) + offset
    cells[k:k] = (cell | {"id": f"added-{len(cells)}-{j}"} for j, cell in enumerate(added))
    save(path, cells)


def answer(path, label, source, printed=None):
    """Fill in the answer cell, or add one where the release had none."""
    cells = cells_of(path)
    k = heading(cells, label) + 1
    if "hint" in tags(cells[k]):
        cells.insert(k, new_cell(""))
    cells[k]["source"] = source
    if printed:
        cells[k]["outputs"] = [new_output("stream", text=printed)]
    save(path, cells)


def carried_into(path):
    """By exercise, the texts in a new version that today's chapter does not print."""
    name = re.sub(r"-new\d*", "", path.name)
    printed = {cell["source"] for cell in cells_of(material.ROOT / "notebooks" / name)}
    found, label = {}, None
    for cell in cells_of(path):
        if cell["source"] not in printed:
            found.setdefault(label, []).append(cell["source"])
        elif "exercise" in tags(cell):
            label = cell["source"].split()[2]
    return found
