"""A student's first hour, with real clicks and keys, following chapter 0's own instructions."""

import json
import subprocess
import sys
import time

import nbformat
from jupyterlab_driver import ROOT, choose, open_chapter, save, serving, wait_until_idle
from playwright.sync_api import expect

from tests.commands.editing import answer, carried_into, cells_of, copy_with, tags
from tools.released import unpack

START = "notebooks/00-start-here.ipynb"
YBNB = sys.executable, "-m", "ybnb"
# Most of these letters are shortcuts in command mode.
WORDS = "rank aside, c = 0 and c = 1, or any c if A cubed vanishes"


def arrive(page, server):
    page.goto(f"{server['url']}?token={server['token']}")
    expect(page.locator(".jp-Notebook h1")).to_contain_text("0. Start here")
    wait_until_idle(page)


def answer_cell(page, label):
    return page.locator(".jp-CodeCell", has_text=f'check("{label}"')


def answer_in_words(page, blank, words):
    blank.click()
    page.keyboard.press("Enter")
    expect(page.locator(".jp-Notebook.jp-mod-editMode .cm-focused")).to_be_visible()
    page.keyboard.type(words)
    page.keyboard.press("Shift+Enter")


def answer_in_code(page, label, first_line):
    answer_cell(page, label).locator(".cm-line").first.click()
    for key in ("Control+Home", "Shift+End"):
        page.keyboard.press(key)
    page.keyboard.type(first_line)
    page.keyboard.press("Shift+Enter")


def run_all(page):
    last = answer_cell(page, "0.4").locator(".jp-InputPrompt")
    before = last.inner_text()
    choose(page, "Run", "Run All Cells")
    expect(last).not_to_have_text(before)
    wait_until_idle(page)


def shut_down(page, home):
    choose(page, "File", "Shut Down")
    page.locator(".jp-Dialog").get_by_role("button", name="Shut Down").click()
    expect(page.locator(".jp-Dialog")).to_contain_text("Server stopped")
    for _ in range(240):
        if not list(home.glob("runtime/jpserver-*")):
            return
        time.sleep(0.25)
    raise AssertionError("the server is still running")


def progress(home):
    lines = subprocess.check_output([*YBNB, "progress"], cwd=home, encoding="utf-8").splitlines()
    return lines[0].split("  ")[-1].strip(), lines[-1]


def test_the_first_hour(page, tmp_path, screenshots):
    original = nbformat.read(ROOT / START, as_version=4).cells
    cells = page.locator(".jp-Notebook .jp-Cell")
    with serving(tmp_path, *YBNB, "lab", "--no-browser", cwd=tmp_path) as server:
        arrive(page, server)
        run_all(page)

        # The code of a figure is folded, and a click opens it.
        figure = page.locator(".jp-CodeCell", has_text="plots.braids")
        expect(figure.locator(".cm-content")).to_be_hidden()
        figure.locator(".jp-Placeholder-content").first.click()
        expect(figure.locator(".cm-content")).to_be_visible()

        blanks = page.locator(".jp-RenderedMarkdown em", has_text="Your answer:")
        answer_in_words(page, blanks.last, "The factor AX stands on different sides. ")
        answer_in_words(page, blanks.first, WORDS)
        answer_in_code(page, "0.2", 'X = "[2 0; -1 0]"')
        expect(answer_cell(page, "0.2")).to_contain_text("Exercise 0.2: correct.")
        answer_in_code(page, "0.4", 'X = "[0 1; 0 1]"')

        # Letters typed in command mode add a cell and spoil it. Esc and Z undo that.
        page.locator(".jp-Notebook h1").click()
        page.keyboard.type("br")
        expect(page.locator(".jp-RawCell")).to_have_count(1)
        for key in ("Escape", "z", "z"):
            page.keyboard.press(key)
        expect(cells).to_have_count(len(original))

        # A cell that never ends is interrupted, and then an error stops nothing else.
        answer_in_code(page, "0.3", "while True: pass")
        expect(page.locator("#jp-main-statusbar")).to_contain_text("Busy")
        page.wait_for_timeout(2000)
        page.locator("[data-command='notebook:interrupt-kernel']").click()
        expect(answer_cell(page, "0.3")).to_contain_text("KeyboardInterrupt")
        answer_in_code(page, "0.3", "X1, X2 = sp.Matrx, 0")
        run_all(page)
        expect(answer_cell(page, "0.3")).to_contain_text("AttributeError")
        expect(answer_cell(page, "0.4")).to_contain_text("Exercise 0.4: correct.")
        page.screenshot(path=screenshots / "lab-first-hour.png")
        save(page)
        shut_down(page, tmp_path)

    saved = nbformat.read(tmp_path / "ybnb-course" / START, as_version=4).cells
    assert [(c.id, c.cell_type) for c in saved] == [(c.id, c.cell_type) for c in original]
    assert progress(tmp_path) == (
        "solved 0.2 0.4; written 0.1; tried 0.3",
        f"Next: finish Exercise 0.3, in {START}.",
    )

    with serving(tmp_path, *YBNB, "lab", "--no-browser", cwd=tmp_path) as server:
        arrive(page, server)
        expect(page.locator(".jp-RenderedMarkdown", has_text=WORDS)).to_have_count(1)
        run_all(page)
        answer_in_code(page, "0.3", 'X1, X2 = "[0 1; 0 0]", "[0 0; 1 0]"')
        expect(answer_cell(page, "0.3")).to_contain_text("Exercise 0.3: correct.")
        save(page)
    states, advice = progress(tmp_path)
    assert states == "solved 0.2 0.3 0.4; written 0.1" and "Exercise 1.1" in advice


def test_what_edits_do_to_ids_and_tags(page, tmp_path):
    """tests/commands/test_random_edits.py imitates these. A cell is (id, tag, text); "?" is new."""
    a, b, c = (("a", "a", "text a"), ("b", "b", "text b"), ("c", "c", "text c"))
    edits = {
        "x v": [a, c, ("?", "b", "text b")],
        "c v": [a, b, ("?", "b", "text b"), c],
        "Control+Shift+ArrowDown": [a, c, b],
        "Enter End ArrowLeft Control+Shift+Minus": [a, ("?", "b", "text "), ("b", "b", "b"), c],
        "Shift+M": [a, ("?", "b", "text b\n\ntext c")],
        "Control+Backspace": [("?", "b", "text a\n\ntext b"), c],
    }
    book = nbformat.read(ROOT / START, as_version=4)
    book.cells[1:] = [
        nbformat.v4.new_markdown_cell(text, id=name, metadata={"tags": [tag]})
        for name, tag, text in (a, b, c)
    ]
    with serving(tmp_path, *YBNB, "lab", "--no-browser", cwd=tmp_path) as server:
        for k, (keys, expected) in enumerate(edits.items()):
            path = tmp_path / f"ybnb-course/notebooks/00-edit-{k}.ipynb"
            nbformat.write(book, path)
            open_chapter(page, server, path.name)
            wait_until_idle(page)
            page.locator(".jp-RenderedMarkdown p", has_text="text b").click()
            for key in keys.split():
                page.keyboard.press(key, delay=300)
            save(page)
            found = [(cell["id"], *tags(cell), cell["source"]) for cell in cells_of(path)[1:]]
            assert [(name if len(name) == 1 else "?", *rest) for name, *rest in found] == expected


def test_an_upgrade_while_the_old_chapter_is_open(page, tmp_path):
    folder = tmp_path / "ybnb-course"
    copy_with(unpack("dad97cf", tmp_path / "release"), folder)
    answer(folder / START, "0.1", WORDS)
    with serving(tmp_path, *YBNB, "lab", "--no-browser", cwd=tmp_path) as server:
        arrive(page, server)  # in the old file, although the command has made a new one
        answer_in_code(page, "0.2", 'X = "[2 0; -1 0]"')
        run_all(page)
        save(page)
        told = subprocess.check_output([*YBNB, "copy"], cwd=tmp_path, encoding="utf-8")
        assert f"  {START}: 0.2" in told and "ybnb copy --replace" in told
        page.wait_for_timeout(1000)  # JupyterLab overlooks a change within 500 ms of its own
        subprocess.run([*YBNB, "copy", "--replace"], cwd=tmp_path, check=True)

        page.keyboard.press("Control+s")
        expect(page.locator(".jp-Dialog")).to_contain_text("File Changed")
        page.locator(".jp-Dialog").get_by_role("button", name="Reload from Disk").click()
        expect(page.locator(".jp-RenderedMarkdown em", has_text="click this line")).to_have_count(1)
        run_all(page)
        expect(answer_cell(page, "0.2")).to_contain_text("Exercise 0.2: correct.")
        save(page)
    assert [path.name for path in folder.glob("notebooks/00-*")] == ["00-start-here.ipynb"]
    assert list(carried_into(folder / START)) == ["0.1", "0.2"]
    assert "ybnb" in json.loads((folder / START).read_bytes())["metadata"]
    assert progress(tmp_path)[0] == "solved 0.2; written 0.1; open 0.3 0.4"
