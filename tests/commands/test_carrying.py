"""An upgrade carries a reader's answers into the new version of a chapter, from every release."""

import re
import subprocess

import nbformat
import pytest

from tests.commands.editing import (
    NEW,
    RIGHT,
    START,
    answer,
    carried_into,
    cells_of,
    heading,
    insert,
    new_cell,
    save,
    tags,
)
from tests.saved.releases import RELEASES
from tools.released import tables
from ybnb.commands import copying, main, material, progress
from ybnb.commands.assignment import set_up

COURSE = {chapter.path.name: chapter for chapter in material.chapters()}
SECOND = "notebooks/02-splitting.ipynb"


def test_the_tables_of_the_releases_are_current(checkouts):
    for path, text in tables(list(checkouts.values())).items():
        assert path.read_text("utf-8") == text, "run: python -m tools.released"


@pytest.mark.parametrize("release", RELEASES)
def test_answers_are_carried_and_the_readers_file_stays(copy_of, release):
    old = copy_of(release)
    written = {
        "0.1": ["Only 0 and 1, *unless* $A^3 = 0$."],
        "0.2": [RIGHT],
        "0.3": ['X1, X2 = sp.eye(2), ...\ncheck("0.3", X1, X2)'],
    }
    for label, (text,) in written.items():
        answer(old / START, label, text, "Exercise 0.2: correct." if label == "0.2" else None)
    for path in old.glob("notebooks/*.ipynb"):
        save(path, [new_cell("A note in the margin"), *cells_of(path)])
    mine = (old / START).read_bytes()
    (old / copying.RECORD).unlink(missing_ok=True)  # so that an unchanged chapter is renewed too

    told = "\n".join(copying.copy(old))
    assert f"  {NEW}: 0.1, 0.2, 0.3\n" in told and "other edits were not carried" in told
    assert "ybnb copy --replace" in told and "left behind" not in told
    assert (old / START).read_bytes() == mine
    # In no other chapter was a released text taken for an answer.
    assert list(old.rglob("*-new*")) == [old / NEW]

    nbformat.validate(nbformat.read(old / NEW, as_version=4))
    carried, fresh = cells_of(old / NEW), cells_of(material.ROOT / START)
    assert carried_into(old / NEW) == written
    assert [cell["id"] for cell in carried] == [cell["id"] for cell in fresh]
    assert "raises-exception" in tags(carried[heading(carried, "0.2") + 1])

    assert "00-start-here" not in "".join(copying.copy(old))
    assert progress.report(old)[-1] == f"Next: do Exercise 0.3, in {NEW}."
    (old / START).unlink()
    assert "solved 0.2; written 0.1;" in progress.report(old)[0]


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


@pytest.fixture
def upgrade(copies, tmp_path):
    """One chapter of a release, and a function that upgrades it once it has been edited."""

    def start(name, release="a06e15a"):
        source, path = tmp_path / "source", tmp_path / "mine" / name
        copying.write(source / name, (material.ROOT / name).read_bytes())
        copying.write(path, (copies[release] / name).read_bytes())

        def finish():
            save(path, [new_cell("A note in the margin"), *cells_of(path)])
            told = "\n".join(copying.copy(tmp_path / "mine", beside=True, source=source))
            new = max(path.parent.glob("*-new*"), key=lambda path: path.stem)
            nbformat.validate(nbformat.read(new, as_version=4))
            return carried_into(new), told

        return path, finish

    return start


def remove(path, label, *offsets):
    cells = cells_of(path)
    k = heading(cells, label)
    save(path, [cell for j, cell in enumerate(cells) if j - k not in offsets])


def test_cells_that_the_reader_added_to_an_exercise_come_along_in_their_order(upgrade):
    path, finish = upgrade(START)
    picture = new_cell("![](attachment:a.png)") | {"attachments": {"a.png": {"image/png": "AA"}}}
    answer(path, "0.2", RIGHT)
    insert(path, "0.2", 1, new_cell("v = 2", "code"), new_cell("v = 2", "code"))
    insert(path, "0.3", 2, new_cell("", "code"))
    insert(path, "0.4", 5, picture)
    assert finish()[0] == {"0.2": ["v = 2", "v = 2", RIGHT], "0.4": [picture["source"]]}
    assert b'"a.png"' in path.with_stem("00-start-here-new").read_bytes()


def test_words_inside_the_blank_and_an_answer_made_raw_are_carried(upgrade):
    path, finish = upgrade(START)
    answer(path, "0.1", "*Your answer: 0 and 1*")
    cells = cells_of(path)
    k = heading(cells, "0.2") + 1
    cells[k] = new_cell(RIGHT, "raw") | {"metadata": cells[k]["metadata"]}
    save(path, cells)
    assert finish()[0] == {"0.1": ["*Your answer: 0 and 1*"], "0.2": [RIGHT]}
    cells = cells_of(path.with_stem("00-start-here-new"))
    assert cells[heading(cells, "0.2") + 1]["cell_type"] == "code"


@pytest.mark.parametrize("offset", range(3), ids=["task", "hint", "solution"])
def test_words_typed_into_our_own_text_are_carried_without_it(upgrade, offset):
    path, finish = upgrade(START, "96e9ffd")
    cells, words = cells_of(path), "Only\n\n$$\nc^2 = c\n$$"
    cells[heading(cells, "0.1") + offset]["source"] += f"\n\n{words}"
    save(path, cells)
    assert finish()[0] == {"0.1": [words]}


def test_a_pasted_heading_does_not_hide_the_answer_above_it(upgrade):
    path, finish = upgrade(START)
    answer(path, "0.2", RIGHT)
    cells = cells_of(path)
    insert(path, "0.2", 2, cells[heading(cells, "0.2")], new_cell("scratch", "code"))
    assert finish()[0] == {"0.2": [RIGHT, "scratch"]}


def test_a_link_of_the_readers_ends_nothing_and_neither_does_ours(upgrade):
    path, finish = upgrade(SECOND)
    notes = ["See [chapter 1](01-generalised-inverses.ipynb).", "## Open questions", "Why?"]
    insert(path, "2.4", 4, *map(new_cell, notes))
    save(path, [*cells_of(path), new_cell("below = 1", "code")])
    assert finish()[0] == {"2.4": notes, "2.6": ["below = 1"]}


@pytest.mark.parametrize("cut", [[0], [0, 2, 3]], ids=["heading", "all-around"])
def test_a_proof_keeps_its_exercise_when_our_cells_are_cut(upgrade, cut):
    path, finish = upgrade(SECOND)
    answer(path, "2.5", "My proof")
    remove(path, "2.5", *cut)
    assert finish()[0] == {"2.5": ["My proof"]}


@pytest.mark.parametrize("cut", [[0], [0, 2, 3]], ids=["heading", "all-around"])
def test_a_cell_under_no_clear_exercise_is_named_until_it_is_copied_over(upgrade, cut):
    path, finish = upgrade(SECOND, "dbb4eea")
    answer(path, "2.5", "My \x1b[2J proof, \ud800" + "and so on, " * 9)
    proof = cells_of(path)[heading(cells_of(path), "2.5") + 1]
    remove(path, "2.5", *cut)
    carried, told = finish()
    assert carried == {} and f'{SECOND}, under no clear exercise: "My [2J proof, and so' in told
    assert "left behind" in "".join(progress.report(path.parents[1]))
    answer(path.with_stem("02-splitting-new"), "2.5", proof["source"])
    assert "left behind" not in "".join(progress.report(path.parents[1]))


def test_an_answer_that_was_pasted_elsewhere_goes_by_its_check(upgrade):
    path, finish = upgrade(START)
    answer(path, "0.2", RIGHT)
    cells = cells_of(path)
    insert(path, "0.3", 2, cells[heading(cells, "0.2") + 1])
    remove(path, "0.2", 1)
    assert finish()[0] == {"0.2": [RIGHT]}


def test_our_cells_are_no_answer_when_they_are_cut_merged_or_pasted(upgrade):
    path, finish = upgrade(SECOND)
    remove(path, "2.6", 3)
    cells = cells_of(path)
    k = heading(cells, "2.5") + 1
    cells[k]["source"] += "\n\n" + cells.pop(k + 1)["source"]
    save(path, cells)
    insert(path, "2.1", 2, cells[0], cells[-1], cells[k])
    carried, told = finish()
    assert carried == {} and "carried" not in told and "left behind" not in told


def test_the_printed_solution_is_the_readers_answer_once_they_enter_it(upgrade):
    path, finish = upgrade(SECOND)
    cells = cells_of(path)
    (code,) = re.findall(r"(?s)```python\n(.*)```", cells[heading(cells, "2.4") + 3]["source"])
    answer(path, "2.4", code)
    assert finish()[0] == {"2.4": [code]}


@pytest.mark.parametrize(
    "verdicts, taken", [(["correct", "no", None], 0), (["no", "correct", "correct"], 2)]
)
def test_the_best_answer_is_taken_and_of_equals_the_latest(upgrade, verdicts, taken):
    path, finish = upgrade(START, "dad97cf")
    blank, printed = path.read_bytes(), {"correct": ": correct.", "no": ", not yet: no."}
    for k, end in enumerate(["", "-new", "-new2"]):
        version = path.with_stem(path.stem + end)
        version.write_bytes(blank)
        if verdicts[k]:
            answer(version, "0.2", f"X = {k}", f"Exercise 0.2{printed[verdicts[k]]}")
    path.with_stem("00-start-here-new3").write_bytes(b"damaged")
    carried, told = finish()
    assert carried == {"0.2": [f"X = {taken}"]} and "-new4.ipynb: 0.2" in told
    assert f'{NEW}, under 0.2: "X = 1"' in told and "-new3.ipynb cannot be read" in told


def test_todays_chapter_with_answers_needs_no_new_version(tmp_path):
    copying.copy(tmp_path)
    answer(tmp_path / START, "0.2", RIGHT)
    (tmp_path / copying.RECORD).unlink()
    assert copying.copy(tmp_path)[1:] == []


@pytest.mark.parametrize("command", ["copy", "progress"])
def test_a_checkout_that_holds_answers_is_pointed_to(copy_of, monkeypatch, capsys, command):
    checkout = copy_of("dbb4eea")
    monkeypatch.chdir(checkout)
    main(["copy"])
    assert "Your answers" not in capsys.readouterr().out
    answer(checkout / START, "0.2", RIGHT, "Exercise 0.2: correct.")
    main([command])
    told = capsys.readouterr().out
    assert "Your answers to 0.2 are not in this copy" in told
    main(list(re.search(r'run: ybnb (\w+) "(.*)"', told).groups()))
    assert re.search(r"solved 0\.2|-new\.ipynb: 0\.2", capsys.readouterr().out)
