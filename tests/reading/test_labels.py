"""Titles, labels and frames are skipped, and a label does not become data in silence."""

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ybnb import parse_matrix, read_matrix
from ybnb.reading import Reading, from_text

pytestmark = pytest.mark.filterwarnings("error")

SQUARE = [[7, -2], [3, 4.5]]
NAMES = ["north", "south", "east", "west"]
LABELS = {
    "names": NAMES,
    "letters": list("abcd"),
    "count": list("0123"),
    "years": ["2019", "2020", "2021", "2022"],
}


def as_printed(cells):
    """As pandas prints a frame: the index flush left, and the other columns flush right."""
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in cells
    )


def as_csv(cells):
    return "\n".join(map(",".join, cells))


@st.composite
def matrices(draw):
    height, width = draw(st.integers(2, 4)), draw(st.integers(2, 4))
    row = st.lists(st.integers(-120, 120), min_size=width, max_size=width)
    return draw(st.lists(row, min_size=height, max_size=height))


@pytest.mark.parametrize("write", [as_printed, as_csv])
@pytest.mark.parametrize("index", LABELS)
@pytest.mark.parametrize("columns", LABELS)
@settings(max_examples=10)
@given(matrices())
def test_a_frame_of_any_shape_loses_its_labels(write, index, columns, M):
    header = ["", *LABELS[columns][: len(M[0])]]
    rows = [[label, *map(str, row)] for label, row in zip(LABELS[index], M, strict=False)]
    assert parse_matrix(write([header, *rows])).tolist() == M


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("    a  b\n11  1  2\n0   3  4\n5   5  6", [[1, 2], [3, 4], [5, 6]]),
        ("Table  3\n2  4  4\n1  4  1\n0  3  1", [[2, 4, 4], [1, 4, 1], [0, 3, 1]]),
        ("Table 3\n2 0 2\n0 0 2\n4 2 3", [[2, 0, 2], [0, 0, 2], [4, 2, 3]]),
        ("region,2000,2010,2020\nnorth,1,2,3\nsouth,4,5,6", [[1, 2, 3], [4, 5, 6]]),
        (",10,20\nnorth,1,2\nsouth,3,4", [[1, 2], [3, 4]]),
        ("Matrix A:\n1 2 3\n2 4 6\n3 6 9", [[1, 2, 3], [2, 4, 6], [3, 6, 9]]),
        ("Matrix A:\n5 2 3\n2 4 6", [[5, 2, 3], [2, 4, 6]]),
        ("Transition matrix\n5 2 3\n2 4 6\n3 6 9", [[5, 2, 3], [2, 4, 6], [3, 6, 9]]),
        ("north\n-----\n7\n2", [[7], [2]]),
    ],
)
def test_labels_are_told_from_entries(text, expected):
    assert parse_matrix(text).tolist() == expected


@pytest.mark.parametrize(
    ("text", "shape", "doubt"),
    [
        ("a b\n0 10 20\n1 30 40\n2 50 60", (3, 3), "first column, '0 1 2', for entries"),
        ("  a b\n1 1 2\n2 3 4\n3 5 6", (3, 3), "first column, '1 2 3', for entries"),
        ("   a\n0  7\n1  2", (2, 2), "first column, '0 1', for entries"),
        ("year,a,b\n2019,1,2\n2020,3,4\n2021,5,6", (3, 3), "first column, '2019"),
        ("2019,2020,2021\n1,2,3\n4,5,6", (3, 3), "first row, '2019"),
        (",1.5,2\nnorth,3,4\nsouth,5,6", (2, 2), "'1.5 2' for a header"),
        ("10,20,\n1,2,north\n3,4,south\n5,6,east\n7,8,west", (5, 2), "kept '10 20' as a row"),
        ("1 2 million\n3 4 million", (2, 2), "ends every row"),
    ],
)
def test_a_doubt_about_labels_is_named(text, shape, doubt):
    with pytest.warns(UserWarning, match=doubt):
        assert parse_matrix(text).shape == shape


LAST_LABELS = [
    "7,-2,north\n3,4.5,south",
    "a,b,region\n7,-2,north\n3,4.5,south",
    "a,b,\n7,-2,a\n3,4.5,b",
    "Table 3\na,b,region\n7,-2,north\n3,4.5,south\nSource: our own count",
    ",a,b,region\n0,7,-2,north\n1,3,4.5,south",
    "a,b,region,kind\n7,-2,north,wet\n3,4.5,south,dry",
    "name,a,b,region\nx1,7,-2,north\nx2,3,4.5,south",
]


@pytest.mark.parametrize("text", LAST_LABELS)
def test_labels_in_the_last_column(tmp_path, text):
    book = openpyxl.Workbook()
    for line in text.split("\n"):
        book.active.append(
            [float(x) if x[-1:].isdigit() and x[0] < "A" else x for x in line.split(",")]
        )
    book.save(tmp_path / "A.xlsx")
    assert parse_matrix(text).tolist() == read_matrix(tmp_path / "A.xlsx").tolist() == SQUARE


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,2,x\n3,4,y\n5,6,z", "column 3: 'x' is not a number, and as a label it leaves"),
        ("1 a b\n2 c d\n3 e f", "column 3: 'b' is not a number"),
        ("1,2,pi\n3,4,2*pi", "formulas are not evaluated"),
        ("1,2,3\n4,5,x", "row 2, column 3"),
        ("1,2,north\n3,4,south\n4,6,Total\n", "label"),
        ("1,2,3,north\n3,4,5,south\n4,6,8,Total\n", "sums"),
        ("1,2,north\n3,4,south\n\n5,6,north\n7,8,south", "several matrices"),
        ("1 2\n- -\n3 4\n- -", "missing"),
    ],
)
def test_what_is_no_label_and_no_rule_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_matrix(text)


@pytest.mark.parametrize(
    "text",
    [
        "-  ---\n7  -2\n3  4.5\n-  ---",
        "-  -\n7  -2\n3  4.5\n-  -",
        "--------\n7 -2\n3 4.5\n--------",
        "Weights\n= =\n7 -2\n3 4.5\n= =",
        "┌───┬─────┐\n│ 7 │  -2 │\n├───┼─────┤\n│ 3 │ 4.5 │\n└───┴─────┘",
        "╔═══╦═════╗\n║ a ║  b  ║\n╠═══╬═════╣\n║ 7 ║  -2 ║\n║ 3 ║ 4.5 ║\n╚═══╩═════╝",
        "╭────┬─────╮\n│ 10 │  20 │\n├────┼─────┤\n│  7 │  -2 │\n│  3 │ 4.5 │\n╰────┴─────╯",
        "+--------+\n| 7   -2 |\n| 3  4.5 |\n+--------+",
        "┌        ┐\n│ 7   -2 │\n│ 3  4.5 │\n└        ┘",
    ],
)
def test_rules_and_boxes(text):
    assert parse_matrix(text).tolist() == SQUARE


@pytest.mark.parametrize("top", ["", "+---+---+\n"])
def test_the_rules_of_a_grid_make_no_header_of_its_first_row(top):
    text = top + "\n+---+---+\n".join(["| 7 | 5 |", "| 3 | 4 |", "| 9 | 1 |"])
    assert parse_matrix(text).tolist() == [[7, 5], [3, 4], [9, 1]]


@pytest.mark.parametrize(
    "title", ["Matrix A:\n", "Matrix A: ", "Example 1\n\n", "inv(A @ B):\n", "Weights (net)\nA:\n"]
)
@pytest.mark.parametrize(
    "code", ["[[ 7.  -2. ]\n [ 3.   4.5]]", "array([[7, -2], [3, 4.5]])", "A = [7 -2; 3 4.5];"]
)
def test_a_title_above_brackets_is_skipped_and_listed(title, code):
    reading = Reading()
    assert from_text(title + code, reading).tolist() == SQUARE
    assert not reading.guesses and title[:5] in reading.skipped[0]


@pytest.mark.parametrize(
    "before",
    ["2 *\n", "B -\n", "B @\n", "n = 2\n", "for k in rows:\n", "return\n", "f(x)\n", "inv(\n"],
)
def test_code_above_brackets_is_no_title(before):
    with pytest.raises(ValueError, match="never evaluated"):
        parse_matrix(before + "[[1, 2], [3, 4]]")
