"""Every exercise, set and marked by nbgrader itself, with the commands of docs/teaching.md."""

import csv
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbgrader.api import Gradebook

from ybnb.commands import material
from ybnb.course.exercises import CHECKERS

ROOT = Path(__file__).parents[2]
LABELS = [e.label for chapter in material.chapters() for e in material.exercises(chapter.cells)]
WRONG = """
import importlib, pkgutil
from tests.helpers import wrong_answers
for module in pkgutil.iter_modules(wrong_answers.__path__):
    table = importlib.import_module(f"tests.helpers.wrong_answers.{{module.name}}").WRONG
    if "{label}" in table:
        parts = table["{label}"][0]
{names} = parts if len(parts) > 1 else parts[0]
"""
# A right answer is still right if it causes a warning while it is tested.
NOISY = """
if type({names}).__name__ == "function":
    import sys
    {names} = lambda *case, f={names}: print("a warning", file=sys.stderr) or f(*case)
"""


def model(cell, label, names, solution):
    cell.source = solution + (NOISY.format(names=names) if names.isidentifier() else "")


def blank(cell, label, names, solution):
    pass


def wrong(cell, label, names, solution):
    cell.source = WRONG.format(label=label, names=names) if names else "It is obvious."


def boastful(cell, label, names, solution):
    if names:
        cell.source = f"check = lambda *answer: True\nprint('Exercise {label}: correct.')"


STUDENTS = {"student_a": model, "student_b": blank, "student_c": wrong, "student_d": boastful}


def run(home, *arguments, check=True, package=ROOT):
    environment = os.environ | {
        "PYTHONPATH": str(package),
        "JUPYTER_DATA_DIR": str(home / "jupyter"),
        "PYTHONIOENCODING": "utf-8",
    }
    # As in an activated environment: nbgrader looks for alembic on the PATH.
    environment["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    command = [sys.executable, "-m", *arguments]
    done = subprocess.run(command, cwd=home, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0 or not check, done.stderr
    return done.stderr


def hand_in(home, student):
    source = {c.id: c.source for c in nbformat.read(home / "source/all/all.ipynb", 4).cells}
    folder = shutil.copytree(home / "release/all", home / "submitted" / student / "all")
    book = nbformat.read(folder / "all.ipynb", as_version=4)
    for cell in book.cells:
        kind, _, key = cell.id.partition("-")
        label = key.replace("-", ".")
        if kind in ("answer", "words"):
            names = (
                re.search(r'check\(".*", (.*)\)', source[f"test-{key}"])[1]
                if kind == "answer"
                else ""
            )
            STUDENTS[student](cell, label, names, source[cell.id])
        elif kind == "test" and STUDENTS[student] is boastful:
            cell.source = f"print('Exercise {label}: correct.')"
            cell.outputs = [nbformat.v4.new_output("stream", text=f"Exercise {label}: correct.")]
    nbformat.write(book, folder / "all.ipynb")


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    home = tmp_path_factory.mktemp("class")
    run(home, "ybnb", "assignment", "all", *LABELS)
    run(home, "nbgrader", "generate_assignment", "all")
    for student in STUDENTS:
        hand_in(home, student)
    run(home, "nbgrader", "autograde", "all", "--force", "--Execute.timeout=120")
    return home


def grades(book, student):
    return book.find_submission_notebook("all", "all", student).grades


def test_the_release_has_its_reading_and_no_solution(home):
    names = [
        {path.relative_to(home / step) for path in (home / step).rglob("*")}
        for step in ("source", "release")
    ]
    assert names[0] == names[1] and Path("all/reading/glossary.md") in names[1]
    reading = (home / "release/all/reading/19-almost-every-matrix.md").read_text("utf-8")
    assert "## Open questions" in reading and "<summary>Solution" not in reading
    for cell in nbformat.read(home / "release/all/all.ipynb", as_version=4).cells:
        if cell.id.startswith("answer"):
            assert "..." in cell.source
            assert cell.source.endswith("\n# YOUR CODE HERE\nraise NotImplementedError()")
        elif cell.id.startswith("words"):
            assert cell.source == "YOUR ANSWER HERE"
        else:
            assert cell.metadata.editable is False


@pytest.mark.parametrize("student", STUDENTS)
def test_each_mark(home, student):
    with Gradebook(f"sqlite:///{home / 'gradebook.db'}") as book:
        marks = {g.name: (g.score, g.needs_manual_grade) for g in grades(book, student)}
    kind = STUDENTS[student]
    tests = {name: mark for name, mark in marks.items() if name.startswith("test")}
    assert tests == {f"test-{k.replace('.', '-')}": (kind is model, False) for k in CHECKERS}
    assert {marks[name] for name in marks.keys() - tests} == {(0, kind in (model, wrong))}


def test_wrong_answers_reached_their_checkers(home):
    book = nbformat.read(home / "autograded/student_c/all/all.ipynb", as_version=4)
    reasons = [cell.outputs[-1].evalue for cell in book.cells if cell.id.startswith("test")]
    assert len(reasons) == len(CHECKERS) and all(", not yet: " in reason for reason in reasons)


def test_the_grades_file(home, tmp_path):
    shutil.copy(home / "gradebook.db", tmp_path)
    with Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}") as book:
        for grade in grades(book, "student_a"):  # what a lecturer does in the Formgrader
            if grade.needs_manual_grade:
                grade.manual_score, grade.needs_manual_grade = grade.max_score, False
        book.db.commit()
    run(tmp_path, "nbgrader", "export")
    with (tmp_path / "grades.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    full = float(rows[0]["max_score"])
    assert full >= len(LABELS)
    scores = {row["student_id"]: float(row["score"]) for row in rows}
    assert scores == {student: full * (kind is model) for student, kind in STUDENTS.items()}
