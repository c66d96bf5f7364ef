"""What the package displays can be printed in any encoding."""

import contextlib
import io
import locale

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import ybnb
from ybnb.course.display import show, table
from ybnb.course.exercises import check
from ybnb.course.proof import assume, derive, letters
from ybnb.course.report import report
from ybnb.linalg.encoding import printable


class NotebookStream(io.TextIOWrapper):
    __module__ = "ipykernel.iostream"


def printed(thing, encoding):
    kind = NotebookStream if encoding == "utf-8" else io.TextIOWrapper
    stream = kind(io.BytesIO(), encoding, newline="")
    with contextlib.redirect_stdout(stream):
        print(thing() if callable(thing) else thing, end="", flush=True)
    return stream.buffer.getvalue().decode(encoding)


def decomposition():
    return ybnb.decompose(sp.diag(1, 2), sp.Matrix([[4, -3], [2, -1]]))


def derivation():
    A, G = letters("A Γ")
    return derive(A * G * A * G, (A * G, assume(A * G * A, A, "A⁺ is an inner inverse")))


DISPLAYS = {
    "components": lambda: ybnb.components([[1, 2], [3, 4]]),
    "decomposition": decomposition,
    "blocks": lambda: decomposition().blocks,
    "derivation": derivation,
    "assumptions": lambda: derivation().assumptions,
    "assumption": lambda: assume(*letters("A Γ")),
    "families": lambda: list(ybnb.families(np.diag([1, 0]))),
    "verdict": lambda: check("3.1", sp.diag(2, 0, 0)),
    "report": lambda: report([[1, 2], [2, 4]]),
    "table": lambda: table(["λ"], [[1]]),
    "formula": lambda: show(λ=1),
}


@pytest.mark.parametrize("make", DISPLAYS.values(), ids=DISPLAYS)
def test_displays_print_in_narrow_encodings(make):
    thing = make()
    full = printed(thing, "utf-8")
    assert not full.isascii()
    for encoding in ("cp1252", "cp437", "ascii"):
        text = printed(thing, encoding)
        assert text.count("\n") == full.count("\n") and text.count("\\") == full.count("\\")


def test_only_what_the_encoding_lacks_is_spelled_out():
    text = "A⁻¹B₁ ≠ (λμ)³ − Γ ≈ 2×ℂ, é, 中"
    assert [printed(lambda: printable(text), name) for name in ("utf-8", "cp1252", "ascii")] == [
        text,
        r"A^-1B1 != (lambda mu)³ - Gamma ~ 2×C, é, \u4e2d",
        r"A^-1B1 != (lambda mu)^3 - Gamma ~ 2xC, \xe9, \u4e2d",
    ]


@given(st.text())
def test_any_text_can_be_printed(text):
    assert (printed(lambda: printable(text), "ascii") == text) == text.isascii()


def test_a_notebook_allows_for_the_default_encoding_of_files(monkeypatch):
    monkeypatch.setattr(locale, "getpreferredencoding", lambda do_setlocale: "cp1252")
    assert "AX != XA" in printed(decomposition(), "utf-8")


def test_a_file_in_the_encoding_of_windows(tmp_path):
    parts = decomposition()
    with open(tmp_path / "out.txt", "w", encoding="cp1252") as file:
        print(parts, *(make() for make in DISPLAYS.values()), file=file)
    assert "AX != XA" in (tmp_path / "out.txt").read_text("cp1252")
    assert "AX ≠ XA" in parts.description and "λ" in table(["λ"], [])._repr_markdown_()
