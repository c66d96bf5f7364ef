"""Names and words that come from the user are displayed as text."""

import html
import re

import pytest
import sympy as sp
from hypothesis import example, given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from ybnb.linalg.printing import safe_latex, safe_markdown

MARKUP = st.lists(st.sampled_from([*"$\\<>&#%{}[]()|*_^`~! \nb1", r"\href", "<b>"])).map("".join)


@pytest.mark.parametrize(
    "name", ["x", "x_1", "lamda", "w_{1,2}", r"\lambda", r"\hat{x}_1", "x'", "α", "a^2", "x__1"]
)
def test_ordinary_names_print_as_in_sympy(name):
    M = sp.Matrix([[sp.Symbol(name) ** 2, sp.Function(name)(1) / 2]])
    assert safe_latex(M) == sp.latex(M)


@given(MARKUP)
@example("x$ <b>y</b> $z")
def test_no_name_leaves_its_formula(name):
    for thing in (sp.Symbol(name), sp.Function(name)(1), sp.MatrixSymbol(name, 2, 2)):
        source = safe_latex(thing)
        bare = re.sub(r"\\[^a-zA-Z]", "", source)
        assert not re.search(r"[$&#%|`\n]|<[^}]|\\href", bare)
        assert bare.count("{") == bare.count("}")


@given(MARKUP)
@example("x$ <b>y</b> $z [a](b)")
def test_markdown_shows_the_words_themselves(text):
    page = MarkdownIt().renderInline(safe_markdown(text))
    assert not re.search(r"[<$\\]", re.sub(r"<code>[$\\]+</code>", "", page))
    assert html.unescape(re.sub("</?code>", "", page)) == " ".join(text.split())
