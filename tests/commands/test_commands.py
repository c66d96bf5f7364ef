"""`ybnb progress`, `ybnb assignment` and the refusals. tests/grading runs nbgrader itself."""

import re
import tomllib
from contextlib import nullcontext, suppress
from itertools import pairwise
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from ybnb import commands
from ybnb.commands import assignment, main, material, progress, quoting
from ybnb.course.exercises import CHECKERS, check

COURSE = material.chapters()
EXERCISES = {e.label: e for chapter in COURSE for e in material.exercises(chapter.cells)}


@pytest.fixture
def folder(tmp_path):
    main(["copy", str(tmp_path)])
    return tmp_path


def fill_in(folder, label, source, verdict=None):
    (path,) = folder.glob(f"notebooks/{int(float(label)):02}-*")
    book = nbformat.read(path, as_version=4)
    (cell,) = (c for c in book.cells if c.id == EXERCISES[label].cells["answer"]["id"])
    cell.source = source
    if verdict is not None:
        cell.outputs = [new_output("execute_result", {"text/plain": repr(verdict)})]
    nbformat.write(book, path)


def test_the_chapters_come_in_the_order_of_the_map():
    numbers = [chapter.number for chapter in COURSE]
    assert sorted(numbers) == list(range(len(COURSE))) and numbers[-1] == 18
    for chapter, following in pairwise(COURSE[:-1]):
        link = re.search(r"\]\((\d\d-.*?\.ipynb)", chapter.cells[-1]["source"])
        assert link[1] == following.path.name


def test_progress(folder):
    assert progress.report(folder)[-2].endswith(f"0 written, 0 tried, {len(EXERCISES)} open.")
    fill_in(folder, "0.1", "Only 0 and 1, unless $A^3 = 0$...")
    fill_in(folder, "0.2", "raise SystemExit", check("0.2", [[2, 0], [-1, 0]]))
    fill_in(folder, "0.3", "X1 = X2 = sp.zeros(2)", check("0.3", *[[[0, 0], [0, 0]]] * 2))
    fill_in(folder, "1.1", "X = sp.eye(2)  # not yet run...")
    fill_in(folder, "1.2", "")
    lines = progress.report(folder)
    assert lines[0].endswith("  solved 0.2; written 0.1; tried 0.3; open 0.4")
    assert "  tried 1.1; open 1.2 1.3" in lines[1]
    assert lines[-1] == "Next: finish Exercise 0.3, in notebooks/00-start-here.ipynb."


@pytest.mark.parametrize(
    "blank",
    [
        "*Your answer: double-click here, and write it in words.*",
        "*Your answer: click this line and press Enter. When a cursor blinks, type your words.*",
    ],
    ids=["dad97cf", "a06e15a"],
)
def test_each_released_request_for_words_is_blank(folder, blank):
    fill_in(folder, "0.1", blank)
    fill_in(folder, "1.5", f"## {blank}")
    fill_in(folder, "2.5", f"It follows. {blank}")
    assert " 0 solved, 1 written, 0 tried" in progress.report(folder)[-2]


def test_a_chapter_turned_to_raw_cells_is_named_and_is_no_progress(folder):
    (path,) = folder.glob("notebooks/01-*")
    book = nbformat.read(path, as_version=4)
    book.cells = [nbformat.v4.new_raw_cell(c.source, metadata=c.metadata) for c in book.cells]
    nbformat.write(book, path)
    *_, remark, totals, _ = progress.report(folder)
    assert path.name in remark and "raw text" in remark and " 0 written, 0 tried" in totals


def test_the_version(capsys):
    project = tomllib.loads((material.ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"ybnb {project['version']}\n"


def test_next_follows_the_map_and_any_notebook_counts(folder):
    def solve(labels):
        printed = "".join(f"Exercise {label}: correct.\n" for label in labels)
        cell = new_code_cell(outputs=[new_output("stream", text=printed)])
        quoted = new_markdown_cell("Exercise 16.1: correct.")
        nbformat.write(nbformat.v4.new_notebook(cells=[cell, quoted]), folder / "scratch.ipynb")
        return progress.report(folder)[-1]

    assert "Exercise 16.1," in solve(label for label in EXERCISES if float(label) < 16)
    assert "Exercise 19.1," in solve(label for label in EXERCISES if float(label) < 18)
    assert solve(EXERCISES).startswith("Nothing is left")


@pytest.mark.parametrize(
    "damage",
    [
        b"",
        b"\xff\xfe\x00",
        b'{"cells": [',
        b"[]",
        b'{"cells": [1]}',
        b'{"cells": [{}]}',
        b"[" * 9999,
    ],
    ids=range(7),
)
def test_a_damaged_notebook_is_named_and_the_others_count(folder, damage):
    fill_in(folder, "0.2", "X = mine", check("0.2", [[2, 0], [-1, 0]]))
    (folder / "notebooks/02-splitting.ipynb").write_bytes(damage)
    *_, named, totals, _ = progress.report(folder)
    assert "02-splitting.ipynb cannot be read" in named and ": 1 solved" in totals


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["progress"], "no notebooks"),
        (["progress", "elsewhere"], "no notebooks"),
        (["assignment", "week1", "1.1", "1.99", "x"], "no exercise 1.99, x"),
        (["assignment", "1.1", "1.2"], "cannot name"),
        (["assignment", "../week1", "1.2"], "cannot name"),
    ],
)
def test_a_refusal_is_one_line_and_writes_nothing(tmp_path, monkeypatch, capsys, arguments, cause):
    monkeypatch.chdir(tmp_path)
    assert main(arguments) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line and not list(tmp_path.iterdir())


@pytest.mark.parametrize("command", ["lab", "assignment week1 1.1"])
def test_a_missing_extra_is_advised_by_its_own_packages(monkeypatch, capsys, command):
    monkeypatch.setattr(commands, "find_spec", lambda name: name not in ("ipykernel", "tqdm"))
    assert main(command.split()) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert line.endswith('-m pip install "ipykernel<7" tqdm')


def test_an_assignment_is_not_overwritten_and_hints_are_optional(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["assignment", "plain", "0.2", "0.2"]) == 0
    assert main(["assignment", "helped", "0.2", "--hints"]) == 0
    assert main(["assignment", "plain", "0.3"]) == 1 and "exists" in capsys.readouterr().err
    plain, helped = (Path(f"source/{n}/{n}.ipynb").read_text("utf-8") for n in ("plain", "helped"))
    assert plain.count("### Exercise") == plain.count("### Exercise 0.2") == 1
    assert "<summary>Hint" in helped and "<summary>Hint" not in plain


def test_a_lecturers_own_settings_are_kept(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assignment.CONFIGURATION.write_text("# mine\n", "utf-8")
    main(["assignment", "week1", "0.1"])
    assert assignment.CONFIGURATION.read_text("utf-8") == "# mine\n"
    assert assignment.SETTINGS in capsys.readouterr().out
    assignment.CONFIGURATION.write_text("# mine\n" + assignment.SETTINGS, "utf-8")
    main(["assignment", "week2", "0.1"])
    assert "nbgrader_config" not in capsys.readouterr().out


@pytest.mark.parametrize(
    "answer, complaint",
    [
        ("X = sp.eye(2)", "not a solution"),
        ("X = 1 / 0", "stopped with an error"),
        ("X = sp.Matrix([[2, 0], [-1, 0]])", None),
    ],
)
def test_the_locked_test_fails_unless_the_answer_is_right(answer, complaint):
    book = nbformat.reads(assignment.contents("a", ["0.2"], False)["a.ipynb"].decode(), 4)
    set_up, _, test = (cell.source for cell in book.cells if cell.cell_type == "code")
    names = {}
    exec(set_up, names)
    with suppress(ZeroDivisionError):
        exec(answer, names)
    with pytest.raises(Exception, match=complaint) if complaint else nullcontext():
        exec(test, names)


def test_no_later_chapter_is_handed_out():
    assert "hapter 16" in EXERCISES["14.2"].cells["exercise"]["source"]
    assert [name for name in assignment.contents("a", ["14.2"], True) if name[8:10].isdigit()] == [
        "reading/14-braids.md"
    ]


def test_the_weekly_commands_set_what_the_plan_hands_in():
    text = (material.ROOT / "docs/teaching.md").read_text("utf-8")
    planned = re.findall(r"(?m)^\| (\d)\. .* \| ([\d., ]+\d).* \|$", text)
    commanded = re.findall(r"(?m)^ybnb assignment week(\d) (.*)", text)
    assert len(planned) == 6 and [(k, row.replace(",", "")) for k, row in planned] == commanded
    assert {label for _, row in commanded for label in row.split()} <= EXERCISES.keys()


def test_all_that_an_exercise_cites_can_be_quoted():
    for label, exercise in EXERCISES.items():
        text = exercise.cells["exercise"]["source"] + exercise.cells["hint"]["source"]
        for name in quoting.CITATION.findall(text):
            assert quoting.statement(name, COURSE), f"{name} in Exercise {label}"
    cited = (
        "(3.3), (gi.4), Lemma 4.3(a), Figure 6b, Exercise 3.3, Example 1, (3.3) again, and (9.9)"
    )
    quoted = list(quoting.quotations(cited, COURSE))
    assert [chapter.number for chapter, _ in quoted] == [2, 1, 4, 6, 3, 6]
    assert r"\tag{3.3}" in quoted[0][1].source and quoted[3][1].attachments
    assert r"A = \left[" in quoted[5][1].source


def test_an_assignment_of_every_exercise_stands_alone():
    files = assignment.contents("all", list(EXERCISES), hints=True)
    book = nbformat.reads(files.pop("all.ipynb").decode(), as_version=4)
    nbformat.validate(book)
    marked = {cell.id for cell in book.cells if cell.metadata.nbgrader.grade}
    explained = {k for k, e in EXERCISES.items() if "explain" in e.cells["exercise"]["tags"]}
    expected = [f"test-{label}" for label in CHECKERS]
    expected += [f"words-{label}" for label in EXERCISES.keys() - CHECKERS.keys() | explained]
    assert marked == {name.replace(".", "-") for name in expected}

    pages = {name: content.decode() for name, content in files.items() if name.endswith(".md")}
    assert not any("<summary>Solution" in text for text in pages.values())
    pages["all"] = "\n".join(cell.source for cell in book.cells if cell.cell_type == "markdown")
    for name, text in pages.items():
        for target in re.findall(r"\]\(([\w./\\-]+\.[a-z]+)(?:#[^)]*)?\)", text):
            assert (Path(name).parent / target).as_posix() in files, (name, target)
