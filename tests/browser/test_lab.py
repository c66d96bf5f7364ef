"""JupyterLab as `ybnb lab` and `make lab` start it, on a copy so that no notebook is changed."""

import re
import sys
import urllib.error
import urllib.request
from pathlib import Path

import pytest
from jupyterlab_driver import ROOT, choose, open_chapter, save, serving
from playwright.sync_api import expect

from ybnb.commands import main
from ybnb.commands.copying import fingerprint

CHAPTERS = sorted(path.name for path in ROOT.glob("notebooks/[0-9]*.ipynb"))


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    home = tmp_path_factory.mktemp("lab")
    folder = home / "mon cours d'été"
    with serving(home, sys.executable, "-m", "ybnb", "lab", folder, "--no-browser") as server:
        yield server


def run_all(page):
    expect(page.locator("#jp-main-statusbar")).to_contain_text("Idle")
    page.locator(".jp-Notebook h1").click()
    choose(page, "Edit", "Clear Outputs of All Cells")
    choose(page, "Run", "Run All Cells")
    expect(page.locator(".jp-CodeCell").last).to_contain_text(
        re.compile("by your answer|nothing yet")
    )
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0


def test_loopback_and_token(lab):
    assert lab["url"].startswith("http://127.0.0.1:") and lab["token"]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct.open(lab["url"] + "api/contents", timeout=30)


def test_chapter_0_opens_runs_and_unfolds(page, lab, screenshots):
    page.goto(f"{lab['url']}?token={lab['token']}")
    expect(page.locator(".jp-Notebook h1")).to_contain_text("0. Start here")
    expect(page.locator(".jp-Notebook mjx-container").first).to_be_visible()
    page.screenshot(path=screenshots / "lab-first-screen.png")
    run_all(page)
    expect(page.locator(".jp-OutputArea", has_text="Exercise 0.2")).to_have_count(1)
    solution = page.locator("details", has_text="Solution").last
    expect(solution.locator("pre")).to_be_hidden()
    solution.locator("summary").click()
    expect(solution.locator("pre")).to_be_visible()
    page.screenshot(path=screenshots / "lab-solution.png")


def asks_about_news(page, server):
    page.goto(f"{server['url']}?token={server['token']}")
    expect(page.locator(".jp-Notebook h1")).to_contain_text("0. Start here")
    expect(page.locator("#jp-main-statusbar")).to_contain_text("Idle")
    page.wait_for_timeout(3000)
    return page.get_by_text("Jupyter news").count() > 0


def test_ybnb_lab_does_not_ask_about_news(page, lab):
    assert not asks_about_news(page, lab)


@pytest.mark.parametrize("ours", [True, False], ids=["make lab", "plain JupyterLab"])
def test_only_plain_jupyterlab_asks_about_news(page, tmp_path, ours):
    main(["copy", str(tmp_path)])
    options = ["--no-browser", f"--ServerApp.root_dir={tmp_path}"]
    start = f"--LabApp.default_url=/lab/tree/notebooks/{CHAPTERS[0]}"
    make = ["make", "lab", f"LAB_ARGS={' '.join(options)}"]
    plain = [sys.executable, "-m", "jupyterlab", "--allow-root", start, *options]
    with serving(tmp_path, *(make if ours else plain)) as server:
        assert asks_about_news(page, server) != ours


def test_a_chapter_saved_by_jupyterlab_counts_as_untouched(page, lab):
    open_chapter(page, lab, CHAPTERS[0])
    run_all(page)
    save(page)
    ours, saved = (
        (Path(f) / "notebooks" / CHAPTERS[0]).read_bytes() for f in (ROOT, lab["root_dir"])
    )
    assert ours != saved and fingerprint(CHAPTERS[0], ours) == fingerprint(CHAPTERS[0], saved)


def test_links_lead_to_the_glossary_and_back(page, lab):
    open_chapter(page, lab, CHAPTERS[0])
    page.get_by_role("link", name="glossary").first.click()
    glossary = page.locator(".jp-MarkdownViewer")
    expect(glossary.locator("h1")).to_contain_text("Glossary")
    glossary.get_by_role("link", name="Chapter 0").first.click()
    page.get_by_role("link", name="2. The splitting lemma").first.click()
    expect(page.locator(".jp-Notebook h1:visible")).to_contain_text("2. The splitting lemma")


def test_a_slider_redraws_its_figure(page, lab, screenshots):
    open_chapter(page, lab, "05-sign-shifts.ipynb")
    run_all(page)
    widget = page.locator(".widget-interact")
    before = widget.locator("img").get_attribute("src")
    widget.locator(".noUi-handle").click()
    for _ in range(4):
        page.keyboard.press("ArrowLeft")
    expect(widget.locator(".widget-readout")).to_have_text("−1.50")
    expect(widget).to_contain_text("At α = -3/2 the projector has rank 1")
    expect(widget.locator("img")).not_to_have_attribute("src", before)
    expect(widget.locator("img")).to_have_count(1)
    page.screenshot(path=screenshots / "lab-slider.png")


def test_a_reopened_widget_says_what_to_do_and_that_works(page, tmp_path):
    command = sys.executable, "-m", "ybnb", "lab", tmp_path / "course", "--no-browser"
    with serving(tmp_path, *command) as server:
        open_chapter(page, server, CHAPTERS[4])
        run_all(page)
        save(page)
    with serving(tmp_path, *command) as server:
        open_chapter(page, server, CHAPTERS[4])
        broken = page.locator(".jp-OutputArea", has_text="Error displaying widget")
        expect(broken).to_have_count(1)
        expect(page.locator(".jp-MarkdownCell", has_text="Error displaying")).to_contain_text(
            "Run All"
        )
        choose(page, "Run", "Run All Cells")
        expect(page.locator(".widget-interact img")).to_have_count(1)
        expect(broken).to_have_count(0)


@pytest.mark.parametrize("name", CHAPTERS)
def test_mathematics_renders(page, lab, name):
    open_chapter(page, lab, name)
    prose = page.locator(".jp-Notebook .jp-RenderedMarkdown, .jp-Notebook .jp-RenderedLatex")
    expect(prose.last).to_contain_text(re.compile("Next:|the last chapter|Back to"))
    expect(prose.filter(has_text="$")).to_have_count(0)
    assert page.locator("mjx-merror, details[open]").count() == 0
