"""Work that is spread over several files is named, and `ybnb copy --replace` gathers it in one."""

import itertools
import os
import re
import shutil
from pathlib import Path

import pytest

from tests.commands.editing import (
    NEW,
    RIGHT,
    START,
    answer,
    carried_into,
    cells_of,
    copy_with,
    heading,
    insert,
    new_cell,
    save,
    snapshot,
)
from tests.saved.releases import RELEASES
from ybnb.commands import copying, main, material, progress

CHECKPOINT = "notebooks/.ipynb_checkpoints/00-start-here-checkpoint.ipynb"
TRIED = 'X1, X2 = sp.eye(2), sp.eye(2)\ncheck("0.3", X1, X2)'


def follow_the_advice(lines, capsys):
    (arguments,) = re.findall(r'run: ybnb (copy) (--replace) "(.*)"', "\n".join(lines))
    assert main(list(arguments)) == 0
    return capsys.readouterr().out


def versions(folder):
    return sorted(path.name for path in folder.glob("notebooks/00-*"))


def add_a_note(path):
    save(path, [new_cell("A note in the margin"), *cells_of(path)])


@pytest.fixture
def source(tmp_path):
    """Today's course, cut down to chapter 0."""
    copying.write(tmp_path / "source" / START, (material.ROOT / START).read_bytes())
    return tmp_path / "source"


@pytest.fixture
def folder(copies, tmp_path, source):
    """A chapter with two answers, just after an upgrade."""
    folder = tmp_path / "my course"
    copying.write(folder / START, (copies["dad97cf"] / START).read_bytes())
    answer(folder / START, "0.1", "first")
    answer(folder / START, "0.2", RIGHT, "Exercise 0.2: correct.")
    copying.copy(folder, source=source)
    return folder


@pytest.mark.parametrize("release", RELEASES)
def test_one_file_is_left_and_the_earlier_one_is_whole_in_backups(copy_of, capsys, release):
    folder = copy_of(release)
    answer(folder / START, "0.2", RIGHT)
    add_a_note(folder / START)
    (folder / copying.RECORD).unlink(missing_ok=True)  # so that an unchanged chapter is renewed too
    mine = (folder / START).read_bytes()
    assert main(["copy", "--replace", str(folder)]) == 0
    told = capsys.readouterr().out
    ((origin, backup),) = re.findall(r"(?m)^  (.*) -> (.*)", told)
    assert origin == START and (folder / backup).read_bytes() == mine
    assert f"  {START}: 0.2\n" in told and "notes and changes outside the exercises" in told
    assert versions(folder) == ["00-start-here.ipynb"]
    assert carried_into(folder / START) == {"0.2": [RIGHT]}
    after = snapshot(folder)
    assert copying.copy(folder, replace=True)[1:] == [] and snapshot(folder) == after


def test_two_files_that_a_release_left_and_that_were_both_written_in(checkouts, copy_of, capsys):
    folder = copy_of("dad97cf")
    answer(folder / START, "0.1", "first")
    copy_with(checkouts["a06e15a"], folder)
    answer(folder / NEW, "0.2", RIGHT)
    answer(folder / START, "0.3", TRIED)
    insert(folder / START, "0.1", 2, new_cell("second"))
    mine = {(folder / name).read_bytes() for name in (START, NEW)}
    lines = copying.copy(folder)
    assert re.search(r"\.ipynb: 0\.1, (0\.2, )?0\.3", "".join(lines))
    assert "left behind" not in follow_the_advice(lines, capsys)
    assert versions(folder) == ["00-start-here.ipynb"]
    gathered = {"0.1": ["first", "second"], "0.2": [RIGHT], "0.3": [TRIED]}
    assert carried_into(folder / START) == gathered
    assert mine <= set(snapshot(folder / "backups").values())


def test_work_in_the_old_file_is_named_by_both_commands(folder, source, capsys):
    answer(folder / START, "0.1", "first, and better")
    answer(folder / START, "0.3", TRIED)
    before = snapshot(folder)
    for lines in (copying.copy(folder, source=source), progress.report(folder)):
        assert f"  {START}: 0.1, 0.3" in lines
    assert lines[-1] == f"Next: finish Exercise 0.3, in {START}." and snapshot(folder) == before
    follow_the_advice(lines, capsys)
    gathered = {"0.1": ["first, and better"], "0.2": [RIGHT], "0.3": [TRIED]}
    assert carried_into(folder / START) == gathered


def test_a_new_version_that_lacks_nothing_keeps_its_notes_and_improved_answers(folder, source):
    answer(folder / NEW, "0.1", "first, and better")
    add_a_note(folder / NEW)
    mine = (folder / NEW).read_bytes()
    assert copying.copy(folder, source=source)[1:] == []
    assert "left behind" not in "".join(copying.copy(folder, source=source, replace=True))
    assert (folder / START).read_bytes() == mine and versions(folder) == ["00-start-here.ipynb"]


def test_of_two_fresh_answers_one_is_carried_and_the_other_named(folder, source):
    answer(folder / START, "0.1", "in the old file")
    answer(folder / NEW, "0.1", "in the new file")
    lines = copying.copy(folder, source=source, replace=True)
    assert carried_into(folder / START)["0.1"] == ["in the new file"]
    assert '  backups/notebooks/00-start-here-old.ipynb, under 0.1: "in the old file"' in lines


@pytest.mark.parametrize("name", ["notebooks/00-start-here mine.ipynb", "first steps.ipynb"])
def test_a_renamed_chapter_is_named_and_gathered(copies, tmp_path, capsys, name):
    copying.write(tmp_path / name, (copies["dad97cf"] / START).read_bytes())
    answer(tmp_path / name, "0.2", RIGHT)
    lines = copying.copy(tmp_path)
    assert f"  {name}: 0.2" in lines and carried_into(tmp_path / START) == {}
    assert f"  {name} -> backups/" in follow_the_advice(lines, capsys)
    assert carried_into(tmp_path / START) == {"0.2": [RIGHT]} and not (tmp_path / name).exists()


def test_a_notebook_that_only_quotes_an_exercise_gives_its_answer_and_stays(folder, source):
    own = Path(shutil.copy(folder / NEW, folder / "notebooks/00-start-here notes.ipynb"))
    task = next(cell for cell in cells_of(own) if "### Exercise 0.3" in cell["source"])
    save(own, [new_cell("My project"), task, new_cell(TRIED, "code") | {"id": "try"}])
    mine = own.read_bytes()
    assert "left behind" not in "".join(copying.copy(folder, source=source, replace=True))
    assert own.read_bytes() == mine and carried_into(folder / START)["0.3"] == [TRIED]
    assert copying.copy(folder, source=source)[1:] == []


def test_an_old_version_that_an_open_tab_saves_again_is_upgraded_again(folder, source):
    old = (folder / START).read_bytes()
    copying.copy(folder, source=source, replace=True)
    (folder / START).write_bytes(old)
    assert f"  {NEW}: 0.1, 0.2" in copying.copy(folder, source=source)


@pytest.mark.parametrize("offset", [0, 1], ids=["heading", "blank"])
def test_a_reader_who_works_in_the_installed_checkout_may_cut_a_cell(source, offset):
    cells = cells_of(source / START)
    del cells[heading(cells, "0.1") + offset]
    save(source / START, cells)
    answer(source / START, "0.2", RIGHT)
    mine = (source / START).read_bytes()
    assert copying.copy(source, source=source, replace=True)[1:] == []
    assert (source / START).read_bytes() == mine


def test_a_damaged_chapter_keeps_all_its_files(folder, source):
    (folder / START).write_bytes(b'{"cells": [{"source": "half of my wo')
    before = snapshot(folder)
    assert "is damaged" in copying.copy(folder, source=source, replace=True)[-1]
    assert snapshot(folder) == before


@pytest.mark.parametrize("error", [KeyboardInterrupt, PermissionError])
def test_an_interruption_at_any_step_loses_nothing(folder, source, tmp_path, monkeypatch, error):
    """Windows raises the `PermissionError` when another program has the file open."""
    renamed = shutil.copy(folder / START, folder / "notebooks/mine.ipynb")
    copying.write(folder / CHECKPOINT, (folder / START).read_bytes())
    answer(Path(renamed), "0.3", TRIED)
    answer(folder / START, "0.1", "first, and better")
    insert(folder / NEW, "0.4", 1, new_cell("fourth"))
    mine = {content for name, content in snapshot(folder).items() if name.endswith(".ipynb")}
    gathered = {"0.1": ["first, and better"], "0.2": [RIGHT], "0.3": [TRIED], "0.4": ["fourth"]}

    def failing(action, steps, last):
        def attempt(*arguments, **options):
            if next(steps) == last:
                raise error
            return action(*arguments, **options)

        return attempt

    for last in itertools.count():
        trial, steps = shutil.copytree(folder, tmp_path / str(last)), itertools.count()
        with monkeypatch.context() as patch:
            for owner, name in [(os, "fsync"), (Path, "replace"), (Path, "unlink")]:
                patch.setattr(owner, name, failing(getattr(owner, name), steps, last))
            try:
                copying.copy(trial, source=source, replace=True)
                break
            except error:
                pass
        whole = {content for name, content in snapshot(trial).items() if name.endswith(".ipynb")}
        assert mine <= whole and cells_of(trial / START), last
        copying.copy(trial, source=source, replace=True)
        assert mine <= set(snapshot(trial / "backups").values()), last
        assert list(snapshot(trial / "notebooks")) == ["00-start-here.ipynb"], last
        assert carried_into(trial / START) == gathered, last
    assert last > len(mine) and carried_into(trial / START) == gathered
