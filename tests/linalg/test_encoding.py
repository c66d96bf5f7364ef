"""What the package displays can be printed in any encoding."""

import contextlib
import io
from unittest.mock import patch

import nbformat
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from nbclient import NotebookClient

import ybnb
from ybnb.course.display import show, table
from ybnb.course.exercises import check
from ybnb.course.proof import assume, derive, letters
from ybnb.course.report import report
from ybnb.linalg.encoding import printable


def printed(thing, encoding, files="utf-8"):
    """What `print` writes to a terminal, on a machine whose files have the second encoding."""
    stream = io.TextIOWrapper(io.BytesIO(), encoding, newline="")
    with (
        contextlib.redirect_stdout(stream),
        patch("locale.getpreferredencoding", lambda **_: files),
    ):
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


def test_a_terminal_in_utf_8_gets_every_sign():
    assert "AX ≠ XA" in printed(decomposition(), "utf-8")


def test_a_program_on_windows_can_print_to_a_file(tmp_path):
    things = [decomposition(), *(make() for make in DISPLAYS.values())]
    with open(tmp_path / "out.txt", "w", encoding="cp1252") as file:
        printed(lambda: print(*things, file=file), "utf-8", files="cp1252")
    assert "AX != XA" in (tmp_path / "out.txt").read_text("cp1252")
    assert "AX ≠ XA" in things[0].description and "λ" in table(["λ"], [])._repr_markdown_()


def test_a_notebook_on_windows_shows_every_sign():
    cell = nbformat.v4.new_code_cell(
        "import locale, sympy, ybnb\n"
        "locale.getpreferredencoding = lambda do_setlocale=True: 'cp1252'\n"
        "parts = ybnb.decompose(sympy.diag(1, 2), sympy.Matrix([[4, -3], [2, -1]]))\n"
        "print(parts)\n"
        "parts"
    )
    NotebookClient(nbformat.v4.new_notebook(cells=[cell])).execute()
    assert "AX ≠ XA" in cell.outputs[0].text and "AX ≠ XA" in cell.outputs[-1].data["text/plain"]
