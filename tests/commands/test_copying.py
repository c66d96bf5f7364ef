"""A reader's work is never lost: by a second run, an upgrade, an interruption or a bad folder."""

import json
import os
import shutil
import tempfile
from pathlib import Path

import nbformat
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.commands.editing import snapshot
from tests.saved.releases import RELEASES
from ybnb.commands import copying, main, material

FIRST, SECOND = material.START, "notebooks/01-next.ipynb"


def publish(source, version, result="42"):
    """A small course, in which every file names its version."""
    for name in (FIRST, SECOND):
        cell = nbformat.v4.new_code_cell(f"# version {version}\nX = ...", id="answer")
        cell.outputs = [nbformat.v4.new_output("stream", text=result)]
        copying.write(source / name, json.dumps(nbformat.v4.new_notebook(cells=[cell])).encode())
    copying.write(source / "docs/glossary.md", f"version {version}\n".encode())
    return source


def change(path, action):
    book = nbformat.read(path, as_version=4)
    action(book)
    nbformat.write(book, path)
    return path.read_bytes()


def answer(book):
    book.cells[0].source += "\nX = 'mine'"


def run_and_save(book):
    """What JupyterLab does to a chapter that is only read and run."""
    book.metadata.language_info = {"name": "python", "version": "3.12.1"}
    for cell in book.cells:
        cell.metadata.editable = True
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], 99
    book.cells.append(nbformat.v4.new_code_cell())


@pytest.fixture
def source(tmp_path):
    return publish(tmp_path / "source", 1)


@pytest.fixture
def folder(tmp_path, source):
    copying.copy(tmp_path / "mine", source=source)
    return tmp_path / "mine"


def test_a_name_with_spaces_and_accents(tmp_path, capsys):
    folder = tmp_path.resolve() / "Algèbre linéaire [1]" / "mes réponses"
    assert main(["copy", str(folder)]) == 0 == main(["progress", str(folder)])
    copied = snapshot(folder)
    assert all(copied[name] == (material.ROOT / name).read_bytes() for name in material.files())
    printed = capsys.readouterr().out
    assert str(folder) in printed and "Next: do Exercise 0.1" in printed


def test_a_second_run_restores_what_is_missing_and_changes_nothing_else(source, folder):
    change(folder / FIRST, answer)
    change(folder / SECOND, run_and_save)
    (folder / "notebooks/notes.txt").write_bytes(b"mine")
    before = snapshot(folder)
    (folder / "docs/glossary.md").unlink()
    assert copying.copy(folder, source=source)[1:] == ["Added docs/glossary.md."]
    assert snapshot(folder) == before


@pytest.mark.parametrize(
    "edit",
    [
        answer,
        lambda book: book.cells.append(nbformat.v4.new_markdown_cell("a note")),
        lambda book: book.cells.pop(),
    ],
    ids=["typed", "added", "cut"],
)
def test_an_upgrade_renews_the_untouched_and_offers_the_rest(source, folder, edit):
    work, saved = change(folder / FIRST, edit), change(folder / SECOND, run_and_save)
    new = snapshot(publish(source, 2))
    told = "\n".join(copying.copy(folder, source=source))
    now = snapshot(folder)
    assert now[FIRST] == work and f"  {FIRST}" in told and "ybnb copy --beside" in told
    assert all(now[name] == new[name] for name in (SECOND, "docs/glossary.md"))
    assert now["backups/notebooks/01-next-old.ipynb"] == saved

    (folder / "notebooks/00-start-here-new.ipynb").write_bytes(b"also mine")
    assert "00-start-here-new2.ipynb" in copying.copy(folder, beside=True, source=source)[-1]
    now = snapshot(folder)
    versions = [now[FIRST.replace("here", "here" + end)] for end in ("", "-new", "-new2")]
    assert versions == [work, b"also mine", new[FIRST]]
    (remark,) = copying.copy(folder, source=source)[1:]
    assert "00-start-here-new.ipynb cannot be read" in remark and snapshot(folder) == now


def test_an_upgrade_of_the_outputs_alone_reaches_only_the_untouched(source, folder):
    work = change(folder / FIRST, answer)
    new = snapshot(publish(source, 1, result="43"))
    assert "--beside" not in "".join(copying.copy(folder, source=source))
    assert (snapshot(folder)[FIRST], snapshot(folder)[SECOND]) == (work, new[SECOND])


@pytest.mark.parametrize("record", ["", "[]", '{"a": 1}'])
def test_a_damaged_record_or_chapter_loses_nothing(source, folder, record):
    work = change(folder / FIRST, answer)
    (folder / SECOND).write_bytes(b'{"cells": [{"source": "half of my wo')
    (folder / copying.RECORD).write_text(record, "utf-8")
    assert f"{SECOND} is damaged" in copying.copy(folder, source=publish(source, 2))[-1]
    assert snapshot(folder)[FIRST] == work and b"half of my" in snapshot(folder)[SECOND]


@pytest.mark.parametrize("upgrade", [False, True])
@pytest.mark.parametrize("step", range(5))
def test_an_interrupted_copy_is_finished_by_the_next(source, folder, monkeypatch, step, upgrade):
    if upgrade:
        change(folder / FIRST, answer)
    else:
        shutil.rmtree(folder)
    before, new, writes = snapshot(folder), snapshot(publish(source, 2)), iter(range(99))

    def cut_short(descriptor):
        if next(writes) == step:
            os.truncate(descriptor, 5)
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(os, "fsync", cut_short)
        copying.copy(folder, source=source)
    assert all(snapshot(folder).get(name) in (before.get(name), new[name]) for name in new)
    copying.copy(folder, source=source)
    after = snapshot(folder)
    assert {name: after[name] for name in new} == new | ({FIRST: before[FIRST]} if upgrade else {})
    assert not any("partial" in name for name in after)


@given(st.lists(st.sampled_from(["answer", "run", "upgrade", "copy", "beside", "forget"])))
def test_no_history_loses_an_answer(history):
    with tempfile.TemporaryDirectory() as scratch:
        source, folder, answers = publish(Path(scratch, "source"), 0), Path(scratch, "mine"), 0
        for k, event in enumerate(["copy", *history, "copy"]):
            if event in ("answer", "run"):
                change(folder / FIRST, answer if event == "answer" else run_and_save)
                answers += event == "answer"
            elif event == "upgrade":
                publish(source, k)
            elif event == "forget":
                (folder / copying.RECORD).unlink(missing_ok=True)
            else:
                copying.copy(folder, event == "beside", source)
        assert (folder / FIRST).read_text("utf-8").count("'mine'") == answers
        assert "forget" in history or snapshot(folder)[SECOND] == snapshot(source)[SECOND]


def test_a_read_only_folder(tmp_path, monkeypatch, capsys):
    folder, real = tmp_path / "mine", Path.open
    main(["copy", str(folder)])
    change(folder / FIRST, answer)
    (folder / "notebooks/03-commuting-projectors.ipynb").unlink()
    before = snapshot(folder)

    def refusing(path, mode="r", *arguments, **options):
        """Permission bits would stop neither root nor Windows."""
        if "w" in mode:
            raise PermissionError(13, "Permission denied", str(path))
        return real(path, mode, *arguments, **options)

    monkeypatch.setattr(Path, "open", refusing)
    for command in ("copy", "lab"):
        assert main([command, str(folder)]) == 1
        (line,) = capsys.readouterr().err.splitlines()
        assert "Permission denied" in line and "a folder that you can write to" in line
    assert main(["progress", str(folder)]) == 0 and snapshot(folder) == before


@pytest.mark.parametrize("release", RELEASES)
def test_a_released_checkout(checkouts, tmp_path, capsys, release):
    shutil.copytree(checkouts[release], tmp_path, dirs_exist_ok=True)
    named = "notebooks" if release == RELEASES[0] else "."
    main(["progress", str(tmp_path / named)])
    assert " 0 solved, 0 written, 0 tried" in capsys.readouterr().out

    change(tmp_path / FIRST, answer)
    change(tmp_path / "notebooks/02-splitting.ipynb", run_and_save)
    before = snapshot(tmp_path)
    assert main(["copy", str(tmp_path / named)]) == 0
    listed = [line for line in capsys.readouterr().out.splitlines() if line[0] == " "]
    assert listed == ["  " + FIRST]
    ours = {name: (material.ROOT / name).read_bytes() for name in material.files()}
    kept = {
        name: before[name]
        for name in (FIRST, "ybnb/paper.py", "ybnb/formulas.py")
        if name in before
    }
    assert (before | ours | kept).items() <= snapshot(tmp_path).items()


def test_the_default_folder_is_the_copy_that_we_are_in(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    main(["copy"])
    before = snapshot(tmp_path)
    monkeypatch.chdir(tmp_path / "ybnb-course/notebooks")
    assert main(["copy"]) == 0 == main(["progress"]) and snapshot(tmp_path) == before


def test_line_ends_changed_by_windows_are_no_edit(source, folder):
    (folder / "docs/glossary.md").write_bytes(b"version 1\r\n")
    copying.copy(folder, source=publish(source, 2))
    assert (folder / "docs/glossary.md").read_bytes() == b"version 2\n"


def test_a_file_is_no_folder(tmp_path, capsys):
    (tmp_path / "mine").write_bytes(b"mine")
    assert main(["copy", str(tmp_path / "mine")]) == 1
    assert capsys.readouterr().err.count("\n") == 1 and snapshot(tmp_path) == {"mine": b"mine"}
