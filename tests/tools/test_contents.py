"""What is made from the notebooks: the order of chapters, the front picture and the manuscript."""

import re
import shutil

import nbformat
import pytest
from PIL import Image

from tools import readme_figure
from tools.book.__main__ import BookError, build
from tools.book.figures import redrawn
from tools.book.manuscript import Manuscript
from tools.contents import ROOT, parts, reading_order

ORDER = reading_order()
CELLS = [nbformat.read(path, as_version=4).cells for path in ORDER]


def test_the_map_follows_the_numbers_and_ends_with_the_appendix():
    *numbers, appendix = (int(path.name[:2]) for path in ORDER)
    assert numbers == sorted(numbers) and appendix == 18


def test_a_chapter_that_the_map_lacks_is_named(tmp_path):
    shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks")
    (tmp_path / "notebooks" / "77-new.ipynb").touch()
    with pytest.raises(ValueError, match="once: 77-new.ipynb"):
        parts(tmp_path)


def test_each_chapter_leads_to_the_next_in_the_map():
    links = [re.search(r"\]\((.*?\.ipynb)", cells[-1].source)[1] for cells in CELLS[:-1]]
    assert links == [path.name for path in ORDER[1:]]


def test_the_front_picture_shows_the_stored_outputs():
    with Image.open(readme_figure.TARGET) as picture:
        current = picture.info["Source"] == readme_figure.fingerprint()
    assert current, "run python -m tools.readme_figure"


def test_the_manuscript_has_every_figure_and_keeps_the_help_at_the_back():
    cells = [cell for chapter in CELLS for cell in chapter]
    files = Manuscript(ROOT, figures=lambda path: {cell.id: b"%PDF" for cell in cells}).files
    figures = [o for c in cells for o in c.get("outputs", []) if "image/png" in o.get("data", {})]
    chapters = "\n".join(files[f"notebooks/{path.stem}.md"] for path in ORDER)
    shown = re.findall(r"!\[\]\((.*?)\)", chapters)
    assert len(set(shown)) == len(figures) and all(f"notebooks/{name}" in files for name in shown)
    labels = re.findall(r"### Exercise (\S+)", chapters)
    assert len(labels) == sum("exercise" in c.metadata.get("tags", []) for c in cells)
    for kind in ("hint", "solution"):
        assert re.findall(rf"{{{kind}}}{{(.*?)}}", files[f"notebooks/{kind}s.md"]) == labels
    assert "Both sides are multiples" in files["notebooks/hints.md"]
    assert "Both sides are multiples" not in chapters
    assert "(../ybnb/formulas.md)" in chapters and "(`docs/reading.md`)" in chapters
    assert "(#the-report)" in chapters and "<div" not in chapters  # TeX takes no HTML


def test_the_books_figures_are_drawn_as_lines_and_not_as_pixels():
    figures = redrawn(ORDER[0])
    assert len(figures) == 2
    assert all(
        pdf.startswith(b"%PDF") and b"/Subtype /Image" not in pdf for pdf in figures.values()
    )


def test_each_chapter_number_of_the_glossary_links_to_its_chapter():
    rows = re.findall(r"(?m)^\|.*\| (.*) \|$", (ROOT / "docs/glossary.md").read_text("utf-8"))[1:]
    entries = [entry for row in rows for entry in row.split(", ")]
    links = {f"[{int(path.name[:2])}](../notebooks/{path.name})" for path in ORDER}
    assert len(entries) > 90 and set(entries) <= links


def test_without_tex_the_book_says_in_one_line_what_to_install(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(BookError, match=r"\Athe book needs .* install .*\Z"):
        build(ROOT, tmp_path)
