"""The reader's small rules, each with a text that is read otherwise without it."""

from unittest import mock

import numpy as np
import pytest
import sympy as sp

from ybnb import parse_matrix
from ybnb.reading import Reading, conversion, from_text, tables, text

pytestmark = pytest.mark.filterwarnings("error")

SQUARE = [[1, 5], [7, 3]]
MARKET = "%%MatrixMarket matrix "
SPARSE = "# type: sparse matrix\n# nnz: 1\n# rows: 2\n# columns: 2\n"
PMATRIX = r"\begin{pmatrix} 1 & 5 \\ 7 & 3 \end{pmatrix}"

#: For each rule, a way to write SQUARE.
SQUARES = {
    "old line ends, and the mark at the end of a file": "1 5\r7 3\r\x1a",
    "Fortran's exponent": "1D0 5\n7 6/2",
    "spaces around a slash": "2 / 2 5\n7 3",
    "Octave's prompt": "octave:1> A = [1 5; 7 3]",
    "a bare prompt is no command": "1 5\n7 3\n>> \n",
    "a bare prompt amid R's output": ">\n## 1 5\n## 7 3",
    "blank lines are no output": "\n>> A = [1 5; 7 3]\n\n",
    "blank lines after typed rows": "\n> 1 5\n> 7 3\n",
    "typed rows and then a command": "> 1 5\n7 3\n> quit\n",
    "one typed command after another": ">>> A = [[1, 5],\n>>> [7, 3]]",
    "a heading # before a tab": "#\t1\t2\n1\t1\t5\n2\t7\t3",
    "a comment with tabs for spaces": "#\trun\t2\n\t[,1]\t[,2]\n[1,]\t1\t5\n[2,]\t7\t3",
    "a heading # is a word": "a,#\n1,5\n7,3",
    "quarters are labels": "2020Q1,2020Q2\n1,5\n7,3",
    "so are letters in parentheses": "(a),(b)\n1,5\n7,3",
    "a phrase is no formula": "Result of A*B,Result of B*A\n1,5\n7,3",
    "i and j among labels": "h,i\n1,5\n7,3",
    "the name of pandas' index": "   7  8\nid\nx  1  5\ny  7  3",
    "columns from 0, and rows from 1": ",0,1\n1,1,5\n2,7,3",
    "a title is no header": "The weights of our samples\n1,5\n7,3",
    "a heading on two lines": '"mass\n1,2",b\n1,5\n7,3',
    "Excel's hint": "sep=:\n1:5\n7:3",
    "a semicolon ends the only line": "1 5; 7 3; ",
    "tabs beside commas": "1\t,5\n7,3",
    "quotes and spaces": '"a"\t"b"\n1 5\n7 3',
    "every cell in quotes": '"1","5"\n"7","3"',
    "footnotes choose no separator": "1,5\n7,3\nours; not,at,all\nsee; it\nand; so,on,too",
    "nor do titles": "Mass; net\nMass; dry\nMass; wet\n1 5\n7 3",
    "a title left of the margin": "Weights\n,,1,5\n,,7,3",
    "a continuation after several spaces": "[1   ...\n 5; 7 3]",
    "SymPy's fractions": "Matrix([[Rational(2, 2), 5], [7, 3]])",
    "a comma after the last entry": "[[1, 5, ], [7, 3,\n]]",
    "whole numbers keep their type": "array([[1.0, 5], [7, 3]], int)",
    "rows in brackets, evenly spaced": "[1 5]\n\n[7 3]",
    "blank lines inside brackets": "[[1, 5],\n\n\n [7, 3]]",
    "LaTeX's outer environment": rf"\begin{{equation*}} {PMATRIX} \end{{equation*}}",
    "LaTeX's spaces": rf"\[ ~ \quad {PMATRIX} \, \]",
    "a comment among Octave's entries": "# type: matrix\n1 5\n% checked\n7 3",
    "dashes with a bar are a rule": "1 | 5\n--|--\n7 | 3",
    "a long rule": "1 5\n-----\n7 3",
    "dashes under words": "Title\na b\n-- --\n1 5\n7 3",
    "dashes above words": "1 5\n7 3\n-- --\nour data here",
    "short dashes under a header": "8 9\n-- --\n1 5\n7 3",
}


@pytest.mark.parametrize("rule", SQUARES)
def test_another_way_to_write_a_square(rule):
    assert parse_matrix(SQUARES[rule]).tolist() == SQUARE


#: For each rule, a text and its matrix.
OTHERS = {
    "a structural zero is no label": ("⋅ ⋅\n1 2", [[0, 0], [1, 2]]),
    "i/2 is no label": ("i/2 i/4\n1 2", [[0.5j, 0.25j], [1, 2]]),
    "nor is i alone": ("i i\n1 2", [[1j, 1j], [1, 2]]),
    "real parts alone give a real matrix": ("1+0j 2", [[1, 2]]),
    "a header with an empty cell": ("a,,b\n1,5,7\n3,2,2\n1,5,7", [[1, 5, 7], [3, 2, 2], [1, 5, 7]]),
    "a title with a number": ("Run 2\n1 5 9", [[1, 5, 9]]),
    "a last semicolon, and decimal commas": ("1,5 2; 3 4,5; ", [[1.5, 2], [3, 4.5]]),
    "a label that ends in a number": ("Q1 2020 wk 3,5\n" * 3, [[5]] * 3),
    "a factor scales plain decimals": ("1e3 *\n1 2", [[1000, 2000]]),
    "a vector does not count": ("0\n7", [[0], [7]]),
    "a year alone is data": ("2020 7\n1 5\n7 3", [[2020, 7], [1, 5], [7, 3]]),
    "a header settles the first row": ("a,b\n0,1\n1,5\n7,3", [[0, 1], [1, 5], [7, 3]]),
    "a single column has no labels": ('"7"\n"8"\n9', [[7], [8], [9]]),
    "a single word heads a column": ("mass\n0,7", [[0, 7]]),
    "a label in brackets, above a column": ("mass[kg]\n7\n8", [[7], [8]]),
    "numbers under a header that has no corner": ("a b\n8 1 5\n9 7 3", SQUARE),
    "one quoted number is no header": ('"8",9\n1,5\n7,3', [[8, 9], [1, 5], [7, 3]]),
    "nor is the last one": ('8,"9"\n1,5\n7,3', [[8, 9], [1, 5], [7, 3]]),
    "nor are quoted entries": ('"8","9"\n"1","5"\n"7","3"', [[8, 9], [1, 5], [7, 3]]),
    "thousands in quotes": ('"1,234.5",2', [[1234.5, 2]]),
    "a blank line in a list of rows": ("[[1, 5], [7, 3],\n\n [2, 2]]", [*SQUARE, [2, 2]]),
    "no entries at all": (MARKET + "coordinate real general\n1 2 0", [[0, 0]]),
    "a pattern": (MARKET + "coordinate pattern general\n1 2 1\n1 2", [[0, 1]]),
    "Hermitian": (MARKET + "array complex hermitian\n2 2\n1 0\n0 2\n3 0", [[1, -2j], [2j, 3]]),
    "skew": (MARKET + "array real skew-symmetric\n2 2\n5", [[0, -5], [5, 0]]),
    "Octave's single truth value": ("# type: bool\n1", [[1]]),
}


@pytest.mark.parametrize("rule", OTHERS)
def test_other_matrices(rule):
    written, expected = OTHERS[rule]
    M = parse_matrix(written)
    assert M.tolist() == expected and M.dtype.kind == ("c" if np.iscomplexobj(expected) else "f")
    exact = parse_matrix(written, exact=True)
    assert np.array(exact, complex).tolist() == expected and not exact.has(sp.Float)


@pytest.mark.parametrize(
    ("written", "expected", "guess"),
    [
        ("mass,2*x\n1,5\n7,3", SQUARE, r"'2\*x' for a label"),
        ("north,1,2\nsouth,1,5\neast,7,3", SQUARE, "'north 1 2' for a header"),
        (",2*x,3*x\na,1,5\nb,7,3", SQUARE, "for a label"),
        ("My weights\n0 1 2 3\n" + "1 5 7 3\n" * 4, [[1, 5, 7, 3]] * 4, "counts 0, 1"),
        ("name,mass\nfirst,7", [[7]], "first row and column"),
        ("2020Q1,a,b\nx,1,5\ny,7,3", SQUARE, "first row and column"),
        ("1\t5\n\n7\t3\n\n\n2\t2", [*SQUARE, [2, 2]], "joined"),
    ],
)
def test_guesses(written, expected, guess):
    with pytest.warns(UserWarning, match=guess):
        assert parse_matrix(written).tolist() == expected


FORMULAS = ["rate*time", "-rate", "np.sqrt(rate)", "zero(2)", r"\hbar/2", "pi"]


@pytest.mark.parametrize("formula", FORMULAS)
def test_a_formula_in_words_is_no_header(formula):
    with pytest.raises(ValueError, match="row 1, column 1.*formulas"):
        parse_matrix(f"{formula}\t{formula}\n1\t5\n7\t3")


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("[1 ⋯ 2]", "left out"),
        ("{{1, <<8>>, 2}}", "left out"),
        ("1 ∞", "not finite"),
        ("1 ⋅\n⋅ 1\n\n2 ⋅\n⋅ 2", "several matrices"),
        ("1 i/2\ni/2 1\n\n2 i/2\ni/2 2", "several matrices"),
        ("[,]", "missing"),
        ("abc", "formulas"),
        ("1 1\n\n- -\n\n2 3", "stacked"),
        ("[*i]", "not a number"),
        ("[1++2j]", "not a number"),
        ("[(2) 1j]", "negative number"),
        ("1 2\n3\n4 5 6", "row 2 has 1"),
        (r"\begin{pmatrix} 1,5 \end{pmatrix}", "not a number"),
        (r"\begin{pmatrix} 1 \\ & \end{pmatrix}", "missing"),
        ("[1,,2]", "column 2.*missing"),
        ("####\t1\n2\t3", "row 1, column 1.*missing"),
        ("1,5;2\n1.5;3", "ambiguous"),
        ("1 5\n7 3\n2", "row 3 has 1"),
        ("x 8\ny 1 5\nz 7 3", "row 1, column 1"),
        ("x,8,9\n1,1,5\n2,7,3", "row 1, column 1"),
        ("x,0,1\n1,1,5\n2,7,3", "row 1, column 1"),
        ("5,9\nx,1,5\ny,7,3", "row 2, column 1"),
        ("1.5,2.5\nx,1,5\ny,7,3", "row 2, column 1"),
        ("5 9\n1 1 5\n2 7 3", "ragged"),
        ("1 2\n5 1 5\n9 7 3", "ragged"),
        ("1 2\n4\n1 1 5\n2 7 3", "ragged"),
        ("1 2\nx y\n1 1 5\n2 7 3", "not a number"),
        ("0 1\n1 5 9\n7 3", "row 2 has 3"),
        ("id,a,b\n8,1,5\n9,7,3", "a row too few"),
        ("a,b,c\n1,2,3\n4,5,x", "row 2, column 3"),
        ("Title\nx 1 5 9\ny 7 3", "ragged"),
        ("n,a,b,c\nx,1,7\ny,3,4\nz,5,6", "'c' are missing"),
        ('""\n","', "no numbers"),
        ("sep=:\n\t", "no numbers"),
        ("sep=:\n::", "no numbers"),
        ("[1 2]\n3 4\n5 6", "after the matrix"),
        ("zeros(3)\neye(2, 2)", r"2\)' is never evaluated"),
        ("Matrix(2, 2, [])", "no numbers"),
        ("[[1 2; 3 4]]", "blocks"),
        (PMATRIX + PMATRIX, "exactly one"),
        (MARKET + "coordinate real general\n1 1 1\n1 2 5", "outside"),
        (MARKET + "coordinate real general\n1 1 2\n1 1 1e308\n1 1 1e308", "add up"),
        (MARKET + "array real symmetric\n1 2\n5", "cannot be 1×2"),
        (MARKET + "array real general\n1 2\n5", "promises 2"),
        (MARKET + "array real general", "size is missing"),
        (MARKET + "array pattern general\n1 1", "no Matrix Market type"),
        (MARKET + "array real generalised\n1 1\n5", "no Matrix Market type"),
        ("# type: matrix\n# rows: 1\n# columns: 10001\n1", "1 to 10000"),
        ("# type: matrix\n# rows: 0\n# columns: 0", "1 to 10000"),
        ("# type: matrix\n# ndims: 3\n1 1 1\n5", "1 to 10000"),
        ("# type: diagonal matrix\n# rows: 2\n# columns: 2\n5", "promises 2"),
        (SPARSE + "1 1 5\n2 2 5", "promises 1"),
        (SPARSE + "1 1", "a row, a column and an entry"),
        (SPARSE + "1 1.5 5", "a row, a column and an entry"),
        ("1 2\nColumn 1\n3", "above the first"),
        ("Column 1\nColumn 2", "does not continue"),
        ("Column 1\n1\n2\nColumn 2\n3", "does not continue"),
        ("Columns 1 and 2\n1 2\n3", "row 2 does not fill"),
        ("1 2\n1e3 *\n3 4", "before the matrix"),
        ("[1,] 1\n[1,] 2", "console has wrapped"),
        ("  a \\\n0 1", "console has wrapped"),
        ("1 1\n-- --\n2 3\n1 1\n-- --\n4 5", "stacked"),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_refusals(written, cause):
    with pytest.raises(ValueError, match=cause):
        parse_matrix(written)


def test_bad_arguments():
    with pytest.raises(TypeError, match="use read_matrix"):
        parse_matrix(b"1 2")
    with pytest.raises(ValueError, match="decimal must be"):
        parse_matrix("1 2", decimal=";")


@pytest.mark.parametrize(
    ("written", "skipped"),
    [
        ("```\nWelcome\n>> A\n1 5\n7 3\n```", ["the title 'Welcome'"]),
        ('"8","9"\n1,5\n7,3', ["the header '8 9'"]),
        ("0,1\n1,5\n7,3", ["the header '0 1'"]),
        ("Weights\n,,1,5\n,,7,3", ["the title 'Weights'"]),
        ("# type: matrix\n1 5\n7 3", []),
        (
            "# name: n\n# type: scalar\n2\n# name: A\n# type: matrix\n1 5\n7 3",
            ["the other numeric variables 'n'"],
        ),
    ],
)
def test_the_record_of_what_was_skipped(written, skipped):
    reading = Reading()
    assert from_text(written, reading).tolist() == SQUARE and reading.skipped == skipped


@pytest.mark.parametrize(
    ("order", "module", "later_step"), [(1200, text, "plain"), (600, tables, "trimmed")]
)
def test_a_large_matrix_is_refused_early_for_exact_work(order, module, later_step):
    too_late = mock.patch.object(module, later_step, side_effect=AssertionError)
    with too_late, pytest.raises(ValueError, match="250000"):
        parse_matrix(("0 " * order + "\n") * order, exact=True)


def test_a_large_matrix_is_read_in_floating_point():
    assert parse_matrix(("0 " * 501 + "\n") * 501).shape == (501, 501)


@pytest.mark.parametrize("written", ["1e100 1", "1e-99 0", "1 2j"])
def test_plain_entries_are_read_at_once(written):
    with mock.patch.object(conversion, "number", side_effect=AssertionError):
        assert parse_matrix(written).tolist() == [list(map(complex, written.split()))]
