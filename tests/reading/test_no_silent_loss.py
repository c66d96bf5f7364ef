"""The reader obeys `decimal=`, drops no row in silence, and finds R's output behind its marks."""

import warnings
from decimal import Decimal

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from ybnb import parse_matrix

pytestmark = pytest.mark.filterwarnings("error")

#: What stands at the start, between entries, between rows and at the end.
LAYOUTS = [
    ("[", " ", "; ", "]"),
    ("A = [", ", ", ";\n", "];"),
    ("[", "\t", "\n", "]"),
    ("[[", " ", "]\n [", "]]"),
    ("[[", ", ", "], [", "]]"),
    ("np.array([[", ", ", "],[", "]])"),
    ("{{", ", ", "}, {", "}}"),
    ("[", " ", "]\n[", "]"),
    (r"\begin{pmatrix}", " & ", r"\\", r"\end{pmatrix}"),
    (r"\begin{tabular}{rrr}", "&", r"\\", r"\end{tabular}"),
    ("", " ", "; ", ""),
    *(("", separator, "\n", "") for separator in (" ", "\t", " | ", ", ")),
    (">> A\nA =\n\n  ", "   ", "\n  ", "\n"),
    ("Weights, net\n", " ", "\n", ""),
    ("## ", " ", "\n## ", ""),
]


def written(rows, layout):
    start, between_entries, between_rows, end = layout
    return start + between_rows.join(map(between_entries.join, rows)) + end


def squares(entries):
    def of_order(n):
        row = st.lists(entries, min_size=n, max_size=n)
        return st.lists(row, min_size=n, max_size=n)

    return st.integers(1, 3).flatmap(of_order)


def outcome(text, **options):
    """The exact matrix, or None if it is refused, and whether the reader said anything."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            return parse_matrix(text, exact=True, **options), bool(caught)
        except ValueError:
            return None, True


#: With three places, 1,234 and 1.234 can each be read in two ways.
DECIMALS = st.builds(Decimal.scaleb, st.integers(-99999, 99999).map(Decimal), st.integers(-3, 0))


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: written([["a", "b"]] * 2, layout))
@settings(max_examples=15)
@given(squares(DECIMALS), st.booleans())
def test_a_decimal_comma_is_always_obeyed(layout, rows, has_thousands):
    form, swap = ",f" if has_thousands else "f", str.maketrans(".,", ",.")
    cells = [[format(x, form).translate(swap) for x in row] for row in rows]
    expected = sp.Matrix([[sp.Rational(str(x)) for x in row] for row in rows])
    assert parse_matrix(written(cells, layout), exact=True, decimal=",") == expected


@pytest.mark.parametrize(
    "text", ["[[1,2],[3,4]]", "{{1,2},{3,4}}", "np.array([[1,2],\n [3, 4]])", "((1,2),(3,4))"]
)
def test_where_commas_part_the_rows_they_part_the_entries(text):
    assert parse_matrix(text, decimal=",").tolist() == [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    "text", ["1,2\n3,4", "Weights\n1,2\n3,4", "1,2; 3,4", "[1,2; 3,4]", "[1,2]\n[3,4]"]
)
def test_decimal_commas_turn_no_square_into_a_column_in_silence(text):
    with pytest.warns(UserWarning, match="single column.*leave out decimal"):
        assert parse_matrix(text, decimal=",").tolist() == [[1.2], [3.4]]
    assert parse_matrix(text).tolist() == [[1, 2], [3, 4]]


@settings(max_examples=100)
@given(squares(DECIMALS), st.sampled_from(LAYOUTS))
def test_a_decimal_point_is_always_obeyed(rows, layout):
    cells = [[format(x, "f") for x in row] for row in rows]
    expected = sp.Matrix([list(map(sp.Rational, row)) for row in cells])
    assert parse_matrix(written(cells, layout), exact=True, decimal=".") == expected


@settings(max_examples=100)
@given(squares(st.integers(0, 99)), st.sampled_from(LAYOUTS), st.sampled_from([".,", ",."]))
def test_the_other_mark_is_never_taken_for_the_decimal_one_in_silence(rows, layout, marks):
    used, declared = marks
    M, is_told = outcome(
        written([[f"{k}{used}5" for k in r] for r in rows], layout), decimal=declared
    )
    assert is_told or all(entry.is_integer for entry in M)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[1,5 2,5; 3,5 4,5]", [[1.5, 2.5], [3.5, 4.5]]),
        ("1,5\n2", [[1.5], [2]]),
        ("1,5\n2,5\n3,5", [[1.5], [2.5], [3.5]]),
        ("[[1,5];[2,5];[3,5]]", [[1.5], [2.5], [3.5]]),
        ("[[1,5], [2]]", [[1.5], [2]]),
        ("[[1,5 2,5],[3,5 4,5]]", [[1.5, 2.5], [3.5, 4.5]]),
        ("1,5 2,5,\n3,5 4,5,", [[1.5, 2.5], [3.5, 4.5]]),
        ("1,5;2\n3;4", [[1.5, 2], [3, 4]]),
        ("1,5, 2 i\n3, 4", [[1.5, 2j], [3, 4]]),
        ("1.000 2", [[1000, 2]]),
        ("# type: scalar\n2", [[2]]),
        ("1,5 -i\n2 3", [[1.5, -1j], [2, 3]]),
        ("[1,5+2,5i 1.000]", [[1.5 + 2.5j, 1000]]),
        ("((1,5 2), (3 4,5))", [[1.5, 2], [3, 4.5]]),
        ('"1,5",2\n3,4', [[1.5, 2], [3, 4]]),
        ("1,-2\n3,-4", [[1, -2], [3, -4]]),
        ("1,0e+03 *\n1,5 2", [[1500, 2000]]),
        ("Columns 1 and 2\n1,234 2\nColumn 3\n3", [[1.234, 2, 3]]),
        (r"0{,}5 \begin{pmatrix} 1{,}5 & \frac{1,5}{2} \end{pmatrix}", [[0.75, 0.375]]),
    ],
)
def test_decimal_commas(text, expected):
    assert parse_matrix(text, decimal=",").tolist() == expected


@pytest.mark.parametrize(
    ("text", "expected", "guess"),
    [
        ("1,2,3", [[1, 2, 3]], "every comma"),
        ("a,1,2\nb,3,4", [[1, 2], [3, 4]], "every comma"),
        ("[1,2; 3 ,4]", [[1, 2], [3, 4]], "every comma"),
        ("[[1,2], [3,-4]]", [[1, 2], [3, -4]], "every comma"),
        ("[[1,5],[2,5],[3,5]]", [[1, 5], [2, 5], [3, 5]], "part the rows too"),
        ("[[1.5, 2]]", [[1.5, 2]], "took the point"),
        (r"\begin{pmatrix} 0.125 \end{pmatrix}", [[0.125]], "took the point"),
        ("%%MatrixMarket matrix array real general\n1 1\n1.500", [[1.5]], "took the point"),
        ("# type: scalar\n1.500", [[1.5]], "took the point"),
    ],
)
def test_text_that_cannot_have_decimal_commas_is_read_with_a_warning(text, expected, guess):
    with pytest.warns(UserWarning, match=guess):
        assert parse_matrix(text, decimal=",").tolist() == expected
    assert parse_matrix(text).tolist() == expected


@pytest.mark.parametrize(
    ("entry", "cause"), [("1.5", "does not fit"), ("...", "left out"), ("np.pi", "not a number")]
)
def test_a_point_in_a_table_with_decimal_commas_is_refused(entry, cause):
    with pytest.raises(ValueError, match=cause):
        parse_matrix(f"1,5 {entry}\n3 4,5", decimal=",")


#: What may come to stand before a row, by accident or by design.
PROMPTS = [">> ", "\t>> B = ", ">>> ", "> ", "julia> A = ", "In [1]: ", "sage: "]
MARKS = ["# ", "% ", "## ", "#> ", "```", "B = ", ""]
WORDS = [">> x ", "# old: ", "Row one ", "see also "]
ODD_ROWS = [
    *(lead + row for lead in PROMPTS + MARKS + WORDS for row in ("{}", "{};")),
    # After words, a list is a range or an argument, and a line that ends in words is a header.
    *(lead + row for lead in PROMPTS + MARKS for row in ("[{}]", "{} % note")),
]
BODIES = [
    ("", "\n", ""),
    (">> A\n", "\n", "\n>> "),
    ("1.0e+00 *\n", "\n", ""),
    ("Columns 1 through {n}\n", "\n", ""),
    ("[", "\n", "]"),
    (">> A = [", "\n", "]"),
    ("print(A)\n## ", "\n## ", ""),
]


@settings(max_examples=300)
@given(
    st.integers(2, 3),
    st.sampled_from(BODIES),
    st.sampled_from([" ", ",", "\t"]),
    st.sampled_from(ODD_ROWS),
    st.integers(0, 5),
)
def test_no_row_of_numbers_is_ever_dropped_in_silence(n, body, separator, form, place):
    start, between_rows, end = body
    rows = [[str(17 + 10 * i + 3 * j) for j in range(n)] for i in range(n)]
    lines = written(rows, (start.format(n=n), separator, between_rows, end)).split("\n")
    odd_row = separator.join(str(701 + 2 * j) for j in range(n))
    lines.insert(place, form.format(odd_row))
    M, is_told = outcome("\n".join(lines))
    is_input = (
        place == 0 and form.endswith("[{}]") and lines[1].startswith(">> A")
    )  # to a later command
    is_remark = form.startswith("# old") and end == "]" and not 0 < place < len(lines) - 1
    assert is_told or is_input or is_remark or {17, 703, int(rows[-1][-1])} <= set(M)


@pytest.mark.parametrize(
    "text",
    [
        "\t>> B = 1 2\n\t3 4",
        ">> 1,2\n3,4",
        "> 1 2\n> 3 4",
        ">> B = 1 2; 3 4",
        ">> clear\n>> B = 1 2\n3 4",
    ],
)
def test_rows_typed_at_a_prompt_are_data(text):
    assert parse_matrix(text).tolist() == [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    "text",
    [
        "# 7 8\n1 2\n3 4",
        "1 2\n3 4\n% 7, 8e400",
        "% 7 8 9 10\n1 2\n3 4",
        "[1 2 % 7 8\n3 4]",
        "[1 2 % or 7 8\n3 4]",
        "[1 2\n% or 7 8\n3 4]",
        "# 7 8\n[[1, 2], [3, 4]]",
        "# or 7 8\n1 2\n3 4",
        "Row one 7 8\n[[1 2]\n [3 4]]",
        ">> [7 8]\n1 2\n3 4",
        ">> 7 8 % first\n1 2\n3 4",
        ">> 7 8\n>> A\n1 2\n3 4",
        ">> 7 8\n>> A = [1 2; 3 4]",
        ">> A\n1 2\n3 4\n>> 7 8",
        "x 7 8;\n>> A\n1 2\n3 4",
        "1 2\n3 4\nsee also 7 8",
        "see also 7 8\nx 1 2\ny 3 4",
        "x 7 8 =\n1 2\n3 4",
        "x 7 8\n1.0e+00 *\n1 2\n3 4",
        "x 7 8\nColumns 1 and 2\n1 2\n3 4",
        "# 7 8\nA\n## 1 2\n## 3 4",
        "## 1 2\n## 3 4\n# 7 8",
        ">>> ((7, 8))\n1 2\n3 4",
        "7 8\n# type: matrix\n1 2\n3 4",
        "7 8\nA = \\begin{pmatrix} 1 & 2 \\\\ 3 & 4 \\end{pmatrix}",
        "7 8\n[1 2 3 4] {\\displaystyle \\begin{pmatrix} 1 & 2 \\\\ 3 & 4 \\end{pmatrix}}",
        "\\begin{pmatrix} 1 & 2 \\\\\n% 7 & 8 \\\\\n3 & 4 \\end{pmatrix}",
    ],
)
def test_a_row_that_is_left_out_is_named(text):
    with pytest.warns(UserWarning, match="left out '.*7.*8"):
        assert parse_matrix(text).tolist() == [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    "text", [">> B = 7\n1\n2", "## 7\nA\n## [,1]\n## [1,] 1\n## [2,] 2", "# 7 8\n1 2 3"]
)
def test_a_row_of_another_length_or_of_one_entry_is_named_too(text):
    with pytest.warns(UserWarning, match="left out '.*7"):
        assert parse_matrix(text)[0, 0] == 1


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        (">> A = [1/3 2; 3 4]\nA =\n 0.3333 2.0000\n 3.0000 4.0000", (2, 2)),
        (">> A = [5 6; 7 8];\n>> inv(A)\n -4 3\n 3.5 -2.5", (2, 2)),
        (">> n = 2\n>> A = [1 2; 3 4]", (2, 2)),
        ("# 2020-01-01 2020-12-31\n1 2\n3 4", (2, 2)),
        ("# Values in [0, 1]\n1,2\n3,4", (2, 2)),
        ("# March 3, 2020\n1 2 3", (1, 3)),
        ("# run 2\n1\n2", (2, 1)),
        ("# 3 3\n1 2 3\n4 5 6\n7 8 9", (3, 3)),
        ("% 2, 3\n[1 2 3; 4 5 6]", (2, 3)),
        ("# eigenvalues: 1, 3\n[[2, 1], [1, 2]]", (2, 2)),
        ("A = [2 1\n1 2];  % eigenvalues: 1, 3\n% trace and determinant: 4 3", (2, 2)),
        ("% eigenvalues: 1, 3\n$\\begin{pmatrix} 2 & 1 \\\\ 1 & 2 \\end{pmatrix}$", (2, 2)),
        (">>> 1/2\n0.5", (1, 1)),
    ],
)
def test_numbers_that_are_no_row_draw_no_warning(text, shape):
    assert parse_matrix(text).shape == shape


R_OUTPUTS = [
    ["     [,1] [,2]", "[1,]    1    2", "[2,]    3    4"],
    ["  a b", "x 1 2", "y 3 4"],
    ["[1,]\t1\t2", "[2,]\t3\t4"],
]


@pytest.mark.parametrize("mark", ["# ", "#\t", "  # ", "## ", "#> "])
@pytest.mark.parametrize("lines", R_OUTPUTS)
@pytest.mark.parametrize(
    "around",
    [
        "{}",
        "# in step 1\nA <- rbind(1:2, 3:4)\nA\n{}\n",
        "> A\n{}",
        "```\nprint(A[1:2, ])\n{}\n```\nsummary(A)",
    ],
)
def test_output_of_r_behind_any_mark(mark, lines, around):
    text = around.format("\n".join(mark + line for line in lines))
    assert parse_matrix(text).tolist() == [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    "text", ["#     [,1]\n#[1,]    5", "## 5", "print(np.array([[5]]))\n## [[5]]"]
)
def test_a_single_entry_behind_a_mark(text):
    assert parse_matrix(text).tolist() == [[5]]


@pytest.mark.parametrize(
    "text",
    [
        "## 5 6\n## 7 8\nnp.array([[1, 2], [3, 4]])",
        "np.array([[1, 2], [3, 4]])\n# 5 6\n# 7 8",
        "np.array(((1, 2), (3, 4)))\n# 5 6\n# 7 8",
    ],
)
def test_comments_do_not_displace_code_that_spells_out_a_matrix(text):
    with pytest.warns(UserWarning, match="left out"):
        assert parse_matrix(text).tolist() == [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("# March 3, 2020\nmatrix(c(1, 2, 3, 4), 2)", "never evaluated"),
        ("A\n## 1 2\n## 3 4\nB\n## 5 6\n## 7 8", "several matrices"),
    ],
)
def test_what_is_not_one_output_of_r_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_matrix(text)
