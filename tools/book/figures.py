"""A chapter's figures as PDF. The stored ones are made for a screen, and blur in print."""

import base64
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from ..notebooks import run

# Type 42 embeds real fonts, where the default draws each letter.
AS_PDF = """%config InlineBackend.figure_formats = ["pdf"]
import matplotlib
matplotlib.rcParams["pdf.fonttype"] = 42"""


def pictures(cell: NotebookNode, kind: str) -> list[bytes]:
    outputs = (output.get("data", {}) for output in cell.get("outputs", []))
    return [base64.b64decode(data[kind]) for data in outputs if kind in data]


def redrawn(path: Path) -> dict[str, bytes]:
    """Run the chapter as far as its last figure. Returns each figure by the id of its cell."""
    book = nbformat.read(path, as_version=4)
    drawing = [cell for cell in book.cells if pictures(cell, "image/png")]
    if not drawing:
        return {}
    above = book.cells[: book.cells.index(drawing[-1]) + 1]
    needed = [cell for cell in above if "widget" not in cell.metadata.get("tags", [])]
    book.cells = [nbformat.v4.new_code_cell(AS_PDF), *needed]
    run(book, path.parent)
    return {cell.id: pictures(cell, "application/pdf")[0] for cell in drawing}
