"""A claim reads a quoted number from the chapter, and fails when that number is changed."""

from fractions import Fraction

import nbformat
import pytest

from tests.chapters.claims import chapter_09, hold
from tests.chapters.claims.prose import Prose
from tests.chapters.plugin import ROOT


@pytest.mark.parametrize(
    ("written", "right", "wrong"),
    [
        (r"2.8 \times 10^{-4}", 2.76e-4, 2.74e-4),
        (r"6 \times 10^{-15}", 5.6e-15, 6.6e-15),
        ("10^{-17}", 3e-17, 4e-17),
        ("10^8", 10**8, 0),
        ("1.008", 1.0078, 1.0074),
        (r"-\tfrac32", -1.5, -1.49),
        ("7,065", 7065, 7066),
        ("-2", -2, Fraction(-9, 4)),
        ("Eight", 8, 7),
    ],
    ids=range(9),
)
def test_a_value_must_round_to_what_is_written(written, right, wrong):
    prose = Prose(f"It is ${written}$ here.")
    prose.quotes("It is # here", right)
    with pytest.raises(AssertionError, match="has .* for"):
        prose.quotes("It is # here", wrong)


def test_a_phrase_must_be_there_and_right_each_time():
    prose = Prose("The rank is 3. The line through $(0, 1, -1)$. The rank is 4.")
    assert prose.numbers("through (#, #, #)") == [0, 1, -1]
    with pytest.raises(AssertionError, match="does not say"):
        prose.number("The index is #")
    with pytest.raises(AssertionError, match="disagrees with itself"):
        prose.number("The rank is #")
    with pytest.raises(AssertionError, match="has 4 for 3"):
        prose.quotes("The rank is #", 3)


def test_a_changed_number_in_a_chapter_fails_its_claim(tmp_path, monkeypatch):
    monkeypatch.setattr(chapter_09.the_predicted_radius_is_as_quoted, "cell_id", "alone")
    original = ROOT / "notebooks" / "09-numerical-issues.ipynb"
    hold(original, "alone", {})
    book = nbformat.read(original, as_version=4)
    for cell in book.cells:
        cell.source = cell.source.replace(r"2.8 \times 10^{-4}", "10^{-2}")
    nbformat.write(book, tmp_path / original.name)
    with pytest.raises(AssertionError, match="fourth root"):
        hold(tmp_path / original.name, "alone", {})
