"""A reader's saved copy of a released chapter runs to its end, and its solutions still pass."""

import re

import nbformat
import pytest

from tests.saved.releases import RELEASES, ROOT, git
from tools.notebooks import run

SAVED = [
    f"{release}:{path}"
    for release in RELEASES
    for path in git("ls-tree", "--name-only", release, "notebooks/").split()
]


@pytest.mark.parametrize("name", SAVED)
def test_saved_chapter(tmp_path, name):
    assert (ROOT / name.partition(":")[2]).is_file()
    book = nbformat.reads(git("show", name), as_version=4)
    printed = (c.source for c in book.cells if "solution" in c.metadata.get("tags", []))
    solutions = [
        nbformat.v4.new_code_cell(code)
        for text in printed
        for code in re.findall(r"(?s)```python\n(.*check\(.*)```", text)
    ]
    book.cells += solutions
    run(book, tmp_path)
    verdicts = [cell.outputs[-1].data["text/plain"] for cell in solutions]
    assert verdicts and all(": correct." in verdict for verdict in verdicts), verdicts
