"""What goes wrong in a real class, and the remedies of docs/teaching.md, with nbgrader itself."""

import copy
import csv
import re
import shlex
import shutil

import nbformat
import pytest
from nbgrader.api import Gradebook

from tests.grading.test_nbgrader import run

RIGHT = "X = sp.Matrix([[2, 0], [-1, 0]])"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    home = tmp_path_factory.mktemp("class")
    run(home, "ybnb", "assignment", "week1", "0.1", "0.2")
    run(home, "nbgrader", "generate_assignment", "week1")
    return home


@pytest.fixture
def home(course, tmp_path):
    return shutil.copytree(course, tmp_path / "class")


def hand_in(home, code, name="week1.ipynb", change=lambda cells: None):
    book = nbformat.read(home / "release/week1/week1.ipynb", as_version=4)
    next(cell for cell in book.cells if cell.id == "answer-0-2").source = code
    change(book.cells)
    folder = home / "submitted/student_a/week1"
    folder.mkdir(parents=True, exist_ok=True)
    nbformat.write(book, folder / name)
    return folder / name


def score(home):
    run(home, "nbgrader", "export")
    with (home / "grades.csv").open() as file:
        return float(next(csv.DictReader(file))["score"])


def paste_each_cell(cells):
    """C and then V. The words are written in the original, and its copy stays blank."""
    for k in reversed(range(len(cells))):
        cells.insert(k + 1, copy.deepcopy(cells[k]))
        cells[k + 1].id = f"pasted-{k}"
    next(cell for cell in cells if cell.id == "words-0-1").source = "0 and 1"


def test_pasted_cells_cost_nothing(home):
    hand_in(home, RIGHT, change=paste_each_cell)
    settings = (home / "nbgrader_config.py").rename(home / "aside")
    assert "Removing failed" in run(home, "nbgrader", "autograde", "week1", check=False)
    settings.rename(home / "nbgrader_config.py")
    run(home, "nbgrader", "autograde", "week1", "--force")
    assert score(home) == 1
    with Gradebook(f"sqlite:///{home / 'gradebook.db'}") as book:
        assert book.find_grade("words-0-1", "week1", "week1", "student_a").needs_manual_grade


def test_a_renamed_file_is_named_with_a_remedy_that_works(home):
    path = hand_in(home, RIGHT, "week1 (1).ipynb")
    assert "Keep the file's name" in path.read_text("utf-8")
    told = run(home, "nbgrader", "autograde", "week1", "--force", check=False)
    name, command = re.search(
        r'"week1 \(1\).ipynb".* rename it to (\S+) and run: (.*)', told
    ).groups()
    assert "rename it to" in told.splitlines()[-1]
    path.rename(path.with_name(name))
    run(home, *shlex.split(command))
    assert score(home) == 1


def test_force_renews_a_mark_and_its_feedback(home):
    def feedback():
        page = (home / "feedback/student_a/week1/week1.html").read_text("utf-8")
        return float(re.search(r"Score: ([\d.]+) /", page)[1])

    hand_in(home, f"import time\ntime.sleep(12)\n{RIGHT}")
    run(home, "nbgrader", "autograde", "week1", "--Execute.timeout=10")
    run(home, "nbgrader", "generate_feedback", "week1")
    run(home, "nbgrader", "autograde", "week1", "--Execute.timeout=120")
    assert score(home) == 0
    run(home, "nbgrader", "autograde", "week1", "--Execute.timeout=120", "--force")
    assert (score(home), feedback()) == (1, 0)

    with Gradebook(f"sqlite:///{home / 'gradebook.db'}") as book:
        book.find_grade("words-0-1", "week1", "week1", "student_a").manual_score = 1
        book.db.commit()
    hand_in(home, "X = sp.eye(2)")
    run(home, "nbgrader", "autograde", "week1", "--force")
    run(home, "nbgrader", "generate_feedback", "week1", "--force")
    assert score(home) == feedback() == 1  # the code's point has gone, and the marker's stays
