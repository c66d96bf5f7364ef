"""In a notebook, input that cannot be read gets one line, and no traceback."""

import pickle
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from ybnb import read_matrix


def test_a_notebook_shows_one_line(tmp_path):
    sources = [
        "from pathlib import Path\nfrom ybnb.course.report import report",
        'report(Path("missing.csv"))',
        'report(Path("."))',
        'report("[1 2; 3]")',
    ]
    book = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    NotebookClient(book, allow_errors=True, resources={"metadata": {"path": tmp_path}}).execute()
    [missing], [folder], [ragged] = (cell.outputs[-1].traceback for cell in book.cells[1:])
    assert missing.startswith("FileNotFoundError: there is no 'missing.csv' in the folder")
    assert tmp_path.name in missing and "is a folder" in folder and "ragged" in ragged


def test_a_program_still_gets_the_usual_error(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(FileNotFoundError) as caught:
        read_matrix(Path("data", "missing.csv"))
    error = pickle.loads(pickle.dumps(caught.value))
    assert Path(error.filename).name == "missing.csv" and str(Path.cwd() / "data") in str(error)
