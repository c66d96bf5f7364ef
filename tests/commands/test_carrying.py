"""An upgrade carries a reader's answers into the new version of a chapter, from every release."""

import io
import re
import subprocess
import sys
import zipfile

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output, new_raw_cell

from tests.saved.releases import RELEASES
from ybnb.commands import answers, copying, main, material, progress
from ybnb.commands.assignment import set_up

START, NEW = material.START, material.START.replace(".ipynb", "-new.ipynb")
RIGHT = 'X = "[4 0; -2 0]"  # mine\ncheck("0.2", X)'
COURSE = {chapter.path.name: chapter for chapter in material.chapters()}


def checkout(release, folder):
    command = ["git", "archive", "--format=zip", release]
    archive = subprocess.run(command, cwd=material.ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip("needs the git history")
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder)
    return folder


def read(path):
    return nbformat.read(path, as_version=4)


def position(book, label):
    return next(k for k, c in enumerate(book.cells) if f"### Exercise {label} " in c.source)


def answer(path, label, source, printed=None):
    """Fill in the answer cell, or add one where the release had none."""
    book = read(path)
    k = position(book, label) + 1
    if "answer" not in book.cells[k].metadata.get("tags", []):
        book.cells.insert(k, new_markdown_cell())
    book.cells[k].source = source
    if printed:
        book.cells[k].outputs = [new_output("stream", text=printed)]
    nbformat.write(book, path)


def workspace(content, label):
    (found,) = (e for e in material.exercises(material.read_cells(content)) if e.label == label)
    return [cell["source"] for cell in found.workspace]


@pytest.fixture(params=[*RELEASES, "a copy made by dad97cf"])
def old(request, tmp_path):
    folder = checkout(request.param[-7:], tmp_path / "checkout")
    if request.param in RELEASES:
        return folder
    command = [sys.executable, "-m", "ybnb", "copy", tmp_path / "copy"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    assert (tmp_path / "copy" / START).read_bytes() == (folder / START).read_bytes()
    return tmp_path / "copy"


def test_answers_are_carried_and_the_readers_file_stays(old):
    answer(old / START, "0.1", "Only 0 and 1, *unless* $A^3 = 0$.")
    answer(old / START, "0.2", RIGHT, "Exercise 0.2: correct.")
    answer(old / START, "0.3", 'X1, X2 = sp.eye(2), ...\ncheck("0.3", X1, X2)')
    book = read(old / START)
    book.cells.insert(2, new_markdown_cell("A note in the margin"))
    nbformat.write(book, old / START)
    mine = (old / START).read_bytes()

    told = "\n".join(copying.copy(old))
    assert f"  {NEW}: 0.1, 0.2, 0.3\n" in told and "other edits were not carried" in told
    assert (old / START).read_bytes() == mine
    assert [path.name for path in old.rglob("*-new*")] == [NEW.removeprefix("notebooks/")]

    carried, fresh = read(old / NEW), read(material.ROOT / START)
    nbformat.validate(carried)
    changed = [c.source for c, f in zip(carried.cells, fresh.cells, strict=True) if c != f]
    assert changed == [workspace(mine, label)[0] for label in ("0.1", "0.2", "0.3")]
    assert "raises-exception" in carried.cells[position(carried, "0.2") + 1].metadata.tags

    assert copying.copy(old)[1:] == []
    assert progress.report(old)[-1] == f"Next: do Exercise 0.3, in {NEW}."
    (old / START).unlink()
    assert "solved 0.2; written 0.1;" in progress.report(old)[0]


@pytest.mark.parametrize("release", RELEASES)
def test_a_released_blank_is_no_answer(tmp_path, release):
    for path in checkout(release, tmp_path).glob("notebooks/*.ipynb"):
        content = path.read_bytes()
        _, labels = answers.carry([content], COURSE[path.name].path.read_bytes())
        reworded = (
            e for e in material.exercises(material.read_cells(content)) if e.label in labels
        )
        cells = [cell for e in reworded for cell in (e.cells["exercise"], *e.workspace)]
        digests = {answers.digest(cell["source"].strip()) for cell in cells}
        assert labels == [], f"add to ybnb/commands/reworded.txt: {digests - answers.REWORDED}"


@pytest.mark.parametrize("name", COURSE)
def test_the_released_solutions_pass_in_todays_chapter(name):
    """Only those that today's chapter does not print: test_exercises.py has the others."""

    def solutions(content):
        cells = (c for c in material.read_cells(content) if "solution" in c["tags"])
        pattern = r"(?s)```python\n(.*check\(.*)```"
        return {code for cell in cells for code in re.findall(pattern, cell["source"])}

    earlier = set()
    for release in RELEASES:
        command = ["git", "show", f"{release}:notebooks/{name}"]
        shown = subprocess.run(command, cwd=material.ROOT, capture_output=True)
        earlier |= set() if shown.returncode else solutions(shown.stdout)
    for code in earlier - solutions(COURSE[name].path.read_bytes()):
        names, verdicts = {}, []
        exec(set_up(COURSE[name]), names)
        exec(code.replace("check(", "keep("), names | {"keep": lambda *a, v=verdicts: v.append(a)})
        assert verdicts and all(names["check"](*arguments) for arguments in verdicts), code


def edited(*changes):
    book = read(material.ROOT / START)
    for change in changes:
        change(book)
    return nbformat.writes(book).encode()


def put(label, offset, cell, replacing=False):
    def change(book):
        k = position(book, label) + offset
        if replacing:
            cell.metadata = book.cells[k].metadata
        book.cells[k : k + replacing] = [cell]

    return change


def carried(*earlier):
    content, labels = answers.carry(earlier, (material.ROOT / START).read_bytes())
    nbformat.validate(nbformat.reads(content.decode(), as_version=4))
    return content, labels


def test_cells_that_the_reader_added_to_an_exercise_come_along_in_their_order():
    picture = new_markdown_cell("![](attachment:a.png)", attachments={"a.png": {"image/png": "AA"}})
    content, labels = carried(
        edited(
            put("0.2", 1, new_code_cell(RIGHT), replacing=True),
            put("0.2", 1, new_code_cell("v = 2")),
            put("0.2", 1, new_code_cell("v = 2")),
            put("0.3", 2, new_code_cell("")),
            put("0.4", 5, picture),
        )
    )
    assert labels == ["0.2", "0.4"] and workspace(content, "0.2") == ["v = 2", "v = 2", RIGHT]
    assert workspace(content, "0.4")[1:] == ["\n\n" + answers.BLANK_WORDS[-1], picture.source]
    assert b'"a.png"' in content


def test_words_inside_the_blank_and_an_answer_made_raw_are_carried():
    words = "*Your answer: 0 and 1*"
    content, _ = carried(
        edited(
            put("0.1", 1, new_markdown_cell(words), replacing=True),
            put("0.2", 1, new_raw_cell(RIGHT), replacing=True),
        )
    )
    book = nbformat.reads(content.decode(), as_version=4)
    assert book.cells[position(book, "0.2") + 1].cell_type == "code"
    assert workspace(content, "0.1") + workspace(content, "0.2") == [words, RIGHT]


def test_words_typed_into_the_exercise_itself_are_carried(tmp_path):
    book = read(checkout("dbb4eea", tmp_path) / START)
    book.cells[position(book, "0.1")].source += "\n\nOnly 0 and 1."
    content, labels = carried(nbformat.writes(book).encode())
    (words,) = workspace(content, "0.1")
    assert labels == ["0.1"] and words.endswith("Only 0 and 1.") and "###" not in words


def test_a_pasted_heading_does_not_hide_the_answer_above_it():
    book = read(material.ROOT / START)
    heading = book.cells[position(book, "0.2")]
    content, _ = carried(
        edited(
            put("0.2", 1, new_code_cell(RIGHT), replacing=True),
            put("0.2", 2, new_code_cell("scratch")),
            put("0.2", 2, new_markdown_cell(heading.source, metadata=heading.metadata)),
        )
    )
    assert workspace(content, "0.2") == [RIGHT, "scratch"]


def test_the_best_answer_is_taken_and_of_equals_the_latest():
    def version(source, verdict):
        cell = new_code_cell(source, outputs=[new_output("stream", text=f"Exercise 0.2{verdict}")])
        return edited(put("0.2", 1, cell, replacing=True))

    solved, again = version("X = 1", ": correct."), version("X = 2", ": correct.")
    tried = version("X = 3", ", not yet: no.")
    assert workspace(carried(solved, tried, edited())[0], "0.2") == ["X = 1"]
    assert workspace(carried(tried, solved, again)[0], "0.2") == ["X = 2"]


def test_a_second_upgrade_takes_the_answers_of_the_first_new_version_too(tmp_path):
    old = checkout("dad97cf", tmp_path)
    answer(old / START, "0.1", "first")
    (old / NEW).write_bytes((old / START).read_bytes())
    answer(old / NEW, "0.1", "second")
    answer(old / NEW, "0.2", RIGHT)
    (old / NEW.replace("new", "new2")).write_text("damaged")
    copying.copy(old)
    content = (old / NEW.replace("new", "new3")).read_bytes()
    assert workspace(content, "0.1") + workspace(content, "0.2") == ["second", RIGHT]


def test_todays_chapter_with_answers_needs_no_new_version(tmp_path):
    copying.copy(tmp_path)
    answer(tmp_path / START, "0.2", RIGHT)
    (tmp_path / copying.RECORD).unlink()
    assert copying.copy(tmp_path)[1:] == []


@pytest.mark.parametrize("command", ["copy", "progress"])
def test_a_checkout_that_holds_answers_is_pointed_to(tmp_path, monkeypatch, capsys, command):
    monkeypatch.chdir(checkout("dbb4eea", tmp_path))
    main(["copy"])
    assert "Your answers" not in capsys.readouterr().out
    answer(tmp_path / START, "0.2", RIGHT, "Exercise 0.2: correct.")
    main([command])
    told = capsys.readouterr().out
    assert "Your answers to 0.2 are not in this copy" in told
    main(list(re.search(r'run: ybnb (\w+) "(.*)"', told).groups()))
    assert re.search(r"solved 0\.2|-new\.ipynb: 0\.2", capsys.readouterr().out)
