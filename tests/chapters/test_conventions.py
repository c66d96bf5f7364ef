"""The conventions that every chapter keeps, as docs/maintaining.md lists them."""

import ast
import re
from itertools import pairwise
from pathlib import Path

import nbformat
import pytest

from tests.chapters.claims import claims_of
from tests.chapters.rerun import DERIVATION, tags

CHAPTERS = sorted(Path(__file__).parents[2].glob("notebooks/[0-9][0-9]-*.ipynb"))
# The cursor arrives on the empty first line, so the words do not run into the request.
BLANK = "\n\n*Your answer: click this line and press Enter. When a cursor blinks, type your words.*"
TOLERANCE = r"\d[eE]-\d|allclose|isclose|finfo"

pytestmark = pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.name)


def cells(path):
    return nbformat.read(path, as_version=4).cells


def code_cells(path):
    return [cell for cell in cells(path) if cell.cell_type == "code"]


def assertions(cell):
    return [node for node in ast.walk(ast.parse(cell.source)) if isinstance(node, ast.Assert)]


def test_outputs_are_stored_and_clean(path):
    assert "widgets" not in nbformat.read(path, as_version=4).metadata
    for cell in code_cells(path):
        # nbval compares nothing in a cell that has no count, or one of its own comments.
        assert cell.execution_count and "sys.path" not in cell.source and "NBVAL" not in cell.source
        assert all(o.output_type != "error" and o.get("name") != "stderr" for o in cell.outputs)


def test_an_output_that_is_not_compared_has_a_claim(path):
    claimed = {claim.cell_id for claim in claims_of(path.name)}
    assert claimed <= {cell.id for cell in code_cells(path)}
    for cell in code_cells(path):
        assert {tag for tag in tags(cell) if "nbval" in tag} <= {"nbval-ignore-output"}
        assert (
            "nbval-ignore-output" not in tags(cell)
            or "widget" in tags(cell)
            or (cell.id in claimed)
        ), cell.source


def test_the_lesson_holds_no_tests(path):
    for cell in code_cells(path):
        assert "bracket(" not in cell.source
        for assertion in assertions(cell):
            assert not re.search(TOLERANCE, ast.unparse(assertion)), cell.source
            assert cell.outputs or cell.source.startswith("def "), cell.source
            assert "hide-input" not in tags(cell), cell.source


def test_figures_are_numbered(path):
    captions = [
        following.source
        for cell, following in pairwise(cells(path))
        if any("image/png" in output.get("data", {}) for output in cell.get("outputs", []))
    ]
    assert captions
    for letter, caption in zip("abcdefg", captions, strict=False):
        assert caption.startswith(f"**Figure {int(path.name[:2])}{letter}.**")


def test_a_widget_follows_a_figure_and_says_how_to_wake_it(path):
    pictured = False
    for before, cell in pairwise(cells(path)):
        pictured |= "caption" in tags(cell)
        is_widget = "widget" in tags(cell)
        assert is_widget == (cell.cell_type == "code" and "widgets." in cell.source)
        if is_widget:
            assert pictured and "nbval-ignore-output" in tags(cell)
            assert "widget-note" in tags(before) and "Run All Cells" in before.source


def test_the_code_of_derivations_and_plots_is_folded(path):
    for cell in code_cells(path):
        if re.search(DERIVATION + r"|\bplots\.\w+\(|\bpanels\(", cell.source):
            assert tags(cell) & {"hide-input", "show-input", "answer"}, cell.source
        folded_in_lab = cell.metadata.get("jupyter", {}).get("source_hidden", False)
        assert folded_in_lab == ("hide-input" in tags(cell)), cell.source


def test_only_an_answer_may_raise_without_stopping_run_all(path):
    for cell in code_cells(path):
        assert ("answer" in tags(cell)) == ("raises-exception" in tags(cell)), cell.source


def test_every_request_for_words_has_a_cell_for_them(path):
    book = cells(path)
    for k, cell in enumerate(book):
        if "explain" in tags(cell):
            assert "answer" in tags(book[k + 1]) and "words" in tags(book[k + 2])
        if cell.cell_type == "markdown" and tags(cell) & {"answer", "words"}:
            assert cell.source == BLANK


def test_a_link_within_a_chapter_has_a_target_that_jupyterlab_finds(path):
    """The site writes the name of a heading in lower case, and JupyterLab keeps its capitals."""
    text = "\n\n".join(cell.source for cell in cells(path))
    for anchor in re.findall(r"\]\(#([^)]*)\)", text):
        assert f'<div id="{anchor}"></div>\n\n## ' in text
