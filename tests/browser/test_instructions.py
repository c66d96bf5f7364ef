"""Instructions of chapters 0, 1 and 15, followed with real clicks and keys."""

import sys

import pytest
from jupyterlab_driver import choose, open_chapter, serving, wait_until_idle
from playwright.sync_api import expect

OWN_MATRIX = "15-your-own-matrix.ipynb"


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    home = tmp_path_factory.mktemp("lab")
    with serving(home, sys.executable, "-m", "ybnb", "lab", "--no-browser", cwd=home) as server:
        yield server


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_shift_z_brings_back_an_answer_that_one_z_too_many_took(page, lab):
    open_chapter(page, lab, "00-start-here.ipynb")
    wait_until_idle(page)
    answer = page.locator(".jp-Notebook .jp-Cell", has_text="my own answer")
    page.locator(".jp-Notebook h1").click()
    press(page, "b", "Enter")
    expect(page.locator(".jp-Notebook.jp-mod-editMode .cm-focused")).to_be_visible()
    page.keyboard.type("my own answer")
    press(page, "Escape", "b", "z")
    expect(answer).to_have_count(1)
    press(page, "z")
    expect(answer).to_have_count(0)
    press(page, "Control+z")
    expect(answer).to_have_count(0)
    press(page, "Shift+Z")
    expect(answer).to_have_count(1)


def test_the_link_leads_to_the_report(page, lab):
    open_chapter(page, lab, OWN_MATRIX)
    wait_until_idle(page)
    heading = page.locator(".jp-Notebook h2", has_text="The report").filter(has_not_text="Reading")
    expect(heading).not_to_be_in_viewport()
    page.get_by_role("link", name="the report", exact=True).click()
    expect(heading).to_be_in_viewport()


@pytest.mark.parametrize("heading", ["Jordan chains", "Why formula (2.1) works"])
def test_a_link_leads_to_a_section_of_another_chapter(page, lab, heading):
    open_chapter(page, lab, "01-generalised-inverses.ipynb")
    wait_until_idle(page)
    page.locator(f".jp-Notebook a[href*='18-appendix'][href*='#{heading[:3]}']").first.click()
    expect(page.locator(".jp-Notebook h2", has_text=heading)).to_be_in_viewport()


def test_an_uploaded_file_reaches_the_report(page, lab, tmp_path, screenshots):
    (tmp_path / "my-matrix.csv").write_text("1,2\n2,4\n", "utf-8")
    open_chapter(page, lab, OWN_MATRIX)
    wait_until_idle(page)
    files = page.locator(".jp-DirListing-itemText")
    folder_icon = page.locator(".jp-SideBar .lm-TabBar-tab[data-id='filebrowser']")
    folder_icon.click()
    expect(files.first).to_be_hidden()
    folder_icon.click()
    page.locator(".jp-BreadCrumbs-home").click()
    files.get_by_text("notebooks", exact=True).dblclick()
    expect(files.filter(has_text="15-your-own")).to_be_visible()
    with page.expect_file_chooser() as chooser:
        page.get_by_title("Upload Files").first.click()
    chooser.value.set_files(tmp_path / "my-matrix.csv")
    expect(files.filter(has_text="my-matrix.csv")).to_be_visible()
    tabs = page.locator(".lm-DockPanel-tabBar .lm-TabBar-tab")
    expect(tabs.filter(has_text="my-matrix.csv")).to_be_visible()
    tabs.filter(has_text="15-your-own").click()

    cell = page.locator(".jp-CodeCell", has_text="mine = report(")
    cell.locator(".cm-line").first.click()
    press(page, "Control+End", "ArrowUp", "End", "Control+Shift+Home")
    page.keyboard.insert_text('mine = report(Path("my-matrix.csv"))')
    choose(page, "Run", "Run All Cells")
    expect(cell).to_contain_text("is 2×2 and singular, of rank 1")
    wait_until_idle(page)
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    page.screenshot(path=screenshots / "lab-upload.png")
