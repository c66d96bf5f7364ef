"""What goes wrong in a real class, and the remedies of docs/teaching.md, with nbgrader itself."""

import copy
import csv
import re
import shlex
import shutil

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from nbgrader.api import Gradebook

from tests.grading.test_nbgrader import ROOT, run
from tools.released import unpack
from ybnb.commands.assignment import SETTINGS, graded

RIGHT = "X = sp.Matrix([[2, 0], [-1, 0]])"


def set_week1(home, package=ROOT):
    home.mkdir(exist_ok=True)
    run(home, "ybnb", "assignment", "week1", "0.1", "0.2", package=package)
    run(home, "nbgrader", "generate_assignment", "week1", package=package)
    return home


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return set_week1(tmp_path_factory.mktemp("class"))


@pytest.fixture
def home(course, tmp_path):
    return shutil.copytree(course, tmp_path / "class")


def hand_in(home, code, name="week1.ipynb", change=lambda cells: None, student="student_a"):
    book = nbformat.read(home / "release/week1/week1.ipynb", as_version=4)
    next(cell for cell in book.cells if cell.id == "answer-0-2").source = code
    change(book.cells)
    folder = home / "submitted" / student / "week1"
    folder.mkdir(parents=True, exist_ok=True)
    nbformat.write(book, folder / name)
    return folder / name


def score(home):
    run(home, "nbgrader", "export")
    with (home / "grades.csv").open(encoding="utf-8") as file:
        return float(next(csv.DictReader(file))["score"])


def paste_each_cell(cells):
    """C and then V. The words are written in the original, and its copy stays blank."""
    for k in reversed(range(len(cells))):
        cells.insert(k + 1, copy.deepcopy(cells[k]))
        cells[k + 1].id = f"pasted-{k}"
    next(cell for cell in cells if cell.id == "words-0-1").source = "0 and 1"


def test_pasted_cells_cost_nothing(home):
    hand_in(home, RIGHT, change=paste_each_cell)
    run(home, "nbgrader", "autograde", "week1", "--force")
    assert score(home) == 1
    with Gradebook(f"sqlite:///{home / 'gradebook.db'}") as book:
        assert book.find_grade("words-0-1", "week1", "week1", "student_a").needs_manual_grade


def test_a_class_without_our_settings_stops_with_the_error_that_the_page_quotes(tmp_path):
    home = set_week1(tmp_path / "class", unpack("dad97cf", tmp_path / "release"))
    hand_in(home, RIGHT, change=paste_each_cell)
    hand_in(home, RIGHT, student="student_b")
    told = " ".join(run(home, "nbgrader", "autograde", "week1", check=False).split())
    page = (ROOT / "docs/teaching.md").read_text("utf-8")
    assert re.search(r'pasted a copy of a cell.*?"(.*?)"', page)[1] in told
    assert not (home / "autograded/student_b").exists()
    (home / "nbgrader_config.py").write_text(SETTINGS, "utf-8")
    run(home, "nbgrader", "autograde", "week1", "--force")
    assert score(home) == 1 and (home / "autograded/student_b").exists()


@pytest.mark.parametrize("release", ["today", "a06e15a"])
def test_words_in_an_added_cell_reach_the_marker(home, tmp_path, release):
    if release != "today":
        home = set_week1(tmp_path / "earlier", unpack(release, tmp_path / "release"))

    def adding(cell, offset):
        def change(cells):
            blank = next(k for k, other in enumerate(cells) if other.id == "words-0-1")
            cells.insert(blank + offset, cell or nbformat.from_dict({**cells[blank], "id": "new"}))

        return change

    changes = {
        "below": adding(new_markdown_cell("Only 0 and 1."), 1),
        "as_code_at_the_end": adding(new_code_cell("Only 0 and 1."), 99),
        "silent_with_an_empty_cell": adding(new_code_cell(), 1),
        "silent_with_a_pasted_blank": adding(None, 1),
    }
    for student, change in changes.items():
        hand_in(home, RIGHT, change=change, student=student)
    run(home, "nbgrader", "autograde", "week1", "--force")
    with Gradebook(f"sqlite:///{home / 'gradebook.db'}") as book:
        for student in changes:
            answer, wrote = ("words-0-1", "week1", "week1", student), "silent" not in student
            assert book.find_grade(*answer).needs_manual_grade == wrote
            assert book.find_comment(*answer).comment == (None if wrote else "No response.")
            assert book.find_submission("week1", student).score == 1
            shown = (home / "autograded" / student / "week1/week1.ipynb").read_text("utf-8")
            assert ("Only 0 and 1." in shown) == wrote


def test_a_lecturers_own_assignment_is_compared_with_its_source(home):
    with (home / "nbgrader_config.py").open("a", encoding="utf-8") as settings:
        settings.write('get_config().CourseDirectory.source_directory = "masters"\n')
    (home / "masters/ps1").mkdir(parents=True)
    for name in ("problem1", "problem2"):
        cells = [
            new_markdown_cell("A task in a cell that nbgrader does not know"),
            graded(new_markdown_cell("A proof"), "proof", grade=True, answer=True),
            graded(new_code_cell("assert 1 + 1 == 2"), "test", grade=True),
        ]
        kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
        book = new_notebook(cells=cells, metadata={"kernelspec": kernel})
        nbformat.write(book, home / f"masters/ps1/{name}.ipynb")
    run(home, "nbgrader", "generate_assignment", "ps1")
    folder = shutil.copytree(home / "release/ps1", home / "submitted/student_a/ps1")
    (folder / "problem2.ipynb").rename(folder / "ps1.ipynb")
    told = run(home, "nbgrader", "autograde", "ps1", "--force")
    assert set(re.findall(r'handed in "(.*?)".* rename it to (.*) and run', told)) == {
        ("ps1.ipynb", "problem2.ipynb")
    }
    (folder / "ps1.ipynb").rename(folder / "problem2.ipynb")
    assert "not marked" not in run(home, "nbgrader", "autograde", "ps1", "--force")
    with Gradebook(f"sqlite:///{home / 'gradebook.db'}") as book:
        submission = book.find_submission("ps1", "student_a")
        assert submission.score == 2 and not submission.needs_manual_grade


def test_a_second_file_is_not_to_be_renamed_over_the_first(home):
    marked, second = hand_in(home, "X = sp.eye(2)"), hand_in(home, RIGHT, "final.ipynb")
    told = run(home, "nbgrader", "autograde", "week1", "--force").splitlines()[-1]
    assert "move the marked one out of its folder, then rename it to week1.ipynb" in told
    marked.rename(home / marked.name)
    second.rename(marked)
    run(home, *shlex.split(told.partition("and run: ")[2]))
    assert score(home) == 1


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
