"""The matrix reader: every notation gives the matrix of a clean file, or names the trouble."""

import textwrap
import warnings
from unittest import mock

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from ybnb import parse_matrix, read_matrix
from ybnb.reading import Reading, conversion, from_text

REAL = sp.Matrix([[1, sp.Rational(-5, 2)], [sp.Rational(1, 10), 4]])
COMPLEX = sp.Matrix([[1 + 2 * sp.I, -sp.I / 2], [3, sp.Rational(1, 2) - 3 * sp.I]])

REAL_TEXTS = [
    "[1 -2.5; 0.1 4]",
    "A = [1, -5/2;\n     .1, 4];  % a comment",
    ">> A = [1 ...\n -2.5\n 1e-1 +4]",
    "A =\n\n    1.0000   -2.5000\n    0.1000    4.0000\n\n>> ",
    ">> A\n\nans =\n\n   1.0e-03 *\n\n   1000   -2500\n   100   4000\n",
    "A =\n 1.0e+01 *\n\n Column 1\n\n 0.1\n 0.01\n\n Column 2\n\n -0.25\n 0.4\n",
    "A =\n\n  2×2 single matrix\n\n  1 -2.5\n  0.1 4",
    "[[1, -2.5], [0.1, 4]]",
    "np.array([[1, -2.5],  # first\n [Fraction(1, 10), np.int64(4)],])",
    "array([[ 1. , -2.5],\n       [ 0.1,  4. ]], dtype=float32)",
    "[[ 1.  -2.5]\n [ 0.1  4. ]]",
    "[1 -5/2]\n[1/10 4]",
    "[(1, -2.5), (0.1, 4)]",
    "(1 -2.5)\n(0.1 4)",
    ">>> np.array(((1, -2.5), (0.1, 4)), float)",
    "import numpy as np\nfrom fractions import Fraction\n\nA = np.array([[1, -2.5], [0.1, 4]])",
    "Matrix(2, 2, [1, -5/2,\n 1/10, 4])",
    "matrix(QQ, [[1, -5/2], [1/10, 4]])",
    "matrix(QQ, 2, [1, -5/2, 1/10, 4])",
    "A: matrix([1, -5/2], [1/10, 4])$",
    "Values in [-3; 4]\nmass [kg],load [kg]\n1,-2.5\n0.1,4\nOur own [1]",
    '"",a,b\n"age (0, 5]",1,-2.5\n"age (5, 9]",0.1,4',
    "\timport\texport\nimport\t1\t-2.5\nexport\t0.1\t4",
    "Matrix([\n[   1, -5/2],\n[1/10,    4]])",
    "Out[3]= {{1, -5/2}, {1.*^-1, 4.`16.}}",
    r"$$A = \begin{pmatrix} 1 & -\frac{5}{2} \\[2pt] 1 \times 10^{-1} & 4 \\ \end{pmatrix}.$$",
    r"P=\frac12\left[\begin{array}{rr} 2 & -5 \\ \tfrac{1}{5} & 8 \end{array}\right]",
    "1 −2.5\r\n\r\n0.1\u00a04\r\n",
    "1 -2.5; 0.1 4",
    "A = [1 ...\n% the second entry\n -2.5; 0.1 4]",
    "Loads [kg\n1 -2.5\n0.1 4",
    "#\tfrom the lab\nA = [1 -2.5; 0.1 4]",
    "1,\t-2.500\n0.100,\t4",
    "1, -2.5;\n0.1, 4",
    "1 -2,5\n0,1 4",
    "1\t-2,5\n0,1\t4",
    '"1","-2,5"\n"0,1","4"',
    "Messung 3, Tabelle 1;;\n;;\n;a;b\nx;1;-2,5\ny;0,1;4\n;;\n",
    "A = 2×2\n10⁻¹ ×\n 10 -25\n 1 40",
    "Out[3]//MatrixForm= 1 -2.5\n\n 0.1 4",
    "{{1, -(5/2)}, {1/10, 4}}",
    "    a  b\nid      \n10  1  -2.5\n20  0.1  4",
    "  [,1] [,2]\na 1 -2.5\nb 0.1 4",
    "     a b\n[1,] 1 -2.5\n[2,] 0.1 4",
    "id,1,2\n1,1,-2.5\n2,0.1,4",
    "year,2020,2021\nx,1,-2.5\ny,0.1,4",
    "sep=;\n1;-2.5\n0.1;4",
    ",,\n,1,-2.5,\n,0.1,4,\n",
    ",0,1\n0,1.0,-2.5\n1,0.1,4.0\n",
    "id,a,b\n1,1.0,-2.5\n2,0.1,4.0\n",
    "     0    1\n0  1.0 -2.5\n1  0.1  4.0",
    '"","V1","V2"\n"1",1,-2.5\n"2",0.1,4\n',
    '"V1" "V2"\n"1" 1 -2.5\n"2" 0.1 4\n',
    "     [,1] [,2]\n[1,]  1.0 -2.5\n[2,]  0.1  4.0",
    "# Created by Octave\n# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 1 -2.5\n 0.1 4\n\n",
    "| a | b |\n|---|---|\n| 1 | -2.5 |\n| 0.1 | 4 |",
    "| 0 | 1 |\n|--:|--:|\n| 1 | -2.5 |\n| 0.1 | 4 |",
    "| 1 | -2.5 |\n|--:|--:|\n| 0.1 | 4 |",
    '"7","8"\n1,-2.5\n0.1,4',
    '"mass\n(kg)",b\n1,-2.5\n0.1,4',
    "Welcome\n>> A^2\nA^2 =\n 1 -2.5\n 0.1 4",
    "Result of A*B,\n1,-2.5\n0.1,4",
    '"1" 1 -2.5\n"2" 0.1 4',
    "state   a    b\n  0   1 -2.5\n  1 0.1    4\n\n[2 rows x 3 columns]",
    "[ 1    -5/2]\n[          ]\n[1/10   4  ]",
    "⎡ 1    -5/2⎤\n⎢          ⎥\n⎣1/10   4  ⎦",
    "julia> A = [1 -5//2; 1//10 4]\n2×2 Matrix{Rational{Int64}}:\n 1  -5//2\n 1//10  4\n\njulia>",
    "sage: matrix(QQ, 2, [1, -5/2, 1/10, 4])\n[   1 -5/2]\n[1/10    4]",
    ">>> A = np.array([[1, -2.5],\n...               [0.1, 4]])",
    "In [2]: A\nOut[2]:\narray([[ 1. , -2.5],\n       [ 0.1,  4. ]])",
    "> A\n     [,1] [,2]\n[1,]  1.0 -2.5\n[2,]  0.1  4.0\n> ",
    "print(A)\n##      [,1] [,2]\n## [1,]  1.0 -2.5\n## [2,]  0.1  4.0",
    "## Run 2\n## of 3\n1 -2.5\n0.1 4",
    r"[ 1 … ] {\displaystyle \mathbf {B} ={\begin{bmatrix}1&-{\frac {5}{2}}\\.1&4\end{bmatrix}},}",
    r"\begin{tabular}{lrr} \toprule & a & b \\ id & & \\ \midrule x & 1 & -2.5 \\ y & 0.1 & 4 \\"
    r" \bottomrule \end{tabular}",
    "# name: n\n# type: scalar\n2\n# name: A\n# type: sparse matrix\n# nnz: 4\n# rows: 2\n"
    "# columns: 2\n1 1 1\n2 1 0.1\n1 2 -2.5\n2 2 4",
]
COMPLEX_TEXTS = [
    "[1+2i -0.5i; 3 0.5 - 3i]",
    "  1.0000 + 2.0000i   0.0000 - 0.5000i\n  3.0000 + 0.0000i   0.5000 - 3.0000i",
    "[[(1+2j), -0.5j], [3, (0.5-3j)]]",
    "[[1. +2.j  0. -0.5j]\n [3. +0.j  0.5-3.j ]]",
    "{{1 + 2 I, -I/2}, {3, 1/2 - (6 I)/2}}",
    r"\begin{bmatrix} 1 + 2\mathrm{i} & -\frac{1}{2} i \\ 3 & \frac{1}{2} - 3i \end{bmatrix}",
    "1+2im 0-0.5im\n3+0im 0.5-3im",
    "[1 + 2*1i -1i/2; 3 1/2 - 3*1i]",
    "[1 + 2 * im -0.5 * im;\n3 1 // 2 - 3 * im]",
    "⎡1 + 2⋅ⅈ   -0.5⋅ⅈ  ⎤\n⎢                  ⎥\n⎣   3     1/2 - 3⋅ⅈ⎦",
    " (1+2j)  (0-0.5j)\n (3+0j)  (0.5-3j)",
    "# name: A\n# type: complex matrix\n (1,2) (0,-0.5)\n (3,0) (0.5,-3)",
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("text", "expected"), [(t, REAL) for t in REAL_TEXTS] + [(t, COMPLEX) for t in COMPLEX_TEXTS]
)
def test_notations(text, expected):
    assert parse_matrix(text, exact=True) == expected
    M = parse_matrix(text)
    assert M.dtype == (float if expected == REAL else complex)
    assert (np.array(expected, dtype=complex) == M).all()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no numbers"),
        ("[]", "no numbers"),
        ("1 2\n3", "row 2 has 1"),
        ("[[1, 2], [3, 4, 5]]", "row 2 has 3"),
        ("1,,3\n4,5,6\n7,8,9", "row 1, column 2.*missing"),
        (",2\n3,4", "row 1, column 1.*missing"),
        ("1,2\n3,", "row 2 has 1"),
        ("NaN NaN\n1 2\n3 4", "row 1.*not finite"),
        ("1 x\n3 4", "row 1, column 2.*not a number"),
        ("x 1\n3 4", "row 1, column 1"),
        ("x 1\ny 4", "row 1, column 1"),
        ("a b\n3 4", "row 1.*not a number"),
        ("1 2\n3 4\nx y", "row 3"),
        (repr(np.zeros((50, 50))), "left out"),
        (str(np.zeros((50, 50))), "left out"),
        ("[[1, 2], ..., [3, 4]]", "row 2.*left out"),
        ("[1 2\n...\n3 4]", "row 2.*left out"),
        (r"\begin{pmatrix} 1 & \cdots \\ 2 & 3\end{pmatrix}", "row 1.*left out"),
        (r"\begin{pmatrix} 1 & 2 \\ 2 & 3\end{pmatrix}^T", "after the matrix"),
        (r"\begin{pmatrix} 1\frac12 & 2 \\ 2 & 3\end{pmatrix}", "row 1, column 1"),
        ("[1 2; 3 4]'", "after the matrix"),
        ("inv([1 2; 3 4])", "never evaluated"),
        ("[[1, 2], [3, 4]", "do not match"),
        ("[[[1, 2]], [[3, 4]]]", "two deep"),
        ("[[1, 2], 3]", "row 2"),
        ("[1 - 2; 3]", "not a number"),
        ("[2² 1; 1½ 3]", "row 1, column 1"),
        ("[1/2i 1; 1 1]", "ambiguous"),
        ("1,(2)\n3,4", "row 1, column 2.*negative"),
        ("n,a,b\nx,1,2\ny,3,4\nTotal,4,6", "'Total'.*sums"),
        (",a,b,All\na,1,2,3\nb,3,4,7\n,4,6,10", "'All'.*sums"),
        ("A = -[\n1 2\n3 4\n];", "before the matrix"),
        ("1.0e+03 * [\n1 2\n3 4\n]", "before the matrix"),
        ("103 ×\n1 2\n3 4", "before the matrix"),
        ("sqrt(2) sqrt(3)\n1 2", "row 1.*formulas"),
        ("x y\n1 2", "row 1"),
        ("A =\n *  1/3\n 2 3", "row 1.*missing"),
        ("########,1\n2,3", "row 1.*missing"),
        ("result: 1 2\n3 4", "row 1"),
        ("  [,1]\n[1,] 1\n  [,2]\n[1,] 2", "wrapped"),
        ("a,b,c\n1,2,\n3,4,\n5,6,", "'c' are missing"),
        ("[1/0]", "divides by zero"),
        ("1\t1,234\n2\t3", "row 1.*ambiguous.*decimal="),
        ("1;2\n1.234;3", "row 2.*ambiguous"),
        ("1,5;2\n1.5;3", "row 2.*ambiguous"),
        ("[[__import__('os').getcwd()]]", "not a number"),
        ("[9**9**9]", "not a number"),
        ("[1e999999999]", "limit of ±1000"),
        ("[" + "9" * 2000 + "]", "limit of 1000 characters"),
        ("Columns 3 through 4\n1 2\n3 4", "does not continue"),
        ("# name: A\n# type: cell\n# name: <cell-element>\n# type: scalar\n2", "-v7"),
        ("# name: A\n# type: matrix\n# rows: 3\n# columns: 2\n1 2\n3 4", "cut short"),
        ("3×3 Matrix{Int64}:\n 1 2 3\n 4 5 6", "another size"),
        (">> A\n 1 2\n>> B\n 3 4", "several commands"),
        ("[ 11    ]\n[ --  2 ]\n[ 16    ]\n[       ]\n[ 1   2 ]", "stacked"),
        ("1 1\n- -\n2 3", "stacked"),
        ("  Coords\tValues\n  (0, 0)\t2\n  (1, 1)\t5", "one by one"),
        ("A[1,1]=2\nA[1,2]=5", "one by one"),
        ("structure(c(1, 2, 3, 4), dim = c(2L, 2L))", "never evaluated"),
        ("  A B\na 1 2\nb 3 4\n  C\na 5\nb 6", "wrapped"),
        ("day 1  day 2\n 1  2\n 3  4", "Labels that hold spaces"),
        ("TRUE FALSE\nFALSE TRUE", "truth value"),
        ("pi *\n1 2\n3 4", "before the matrix"),
        ("{{2(1/2), 1}, {1, 1}}", "not a number"),
        ("{{1/(1/2), 1}, {1, 1}}", "not a number"),
        (r"\begin{bmatrix} 2{\frac {1}{2}} \end{bmatrix}", "not a number"),
        ("a b\nc 4", "not a number"),
    ],
    ids=lambda value: value[:30],
)
@pytest.mark.parametrize("exact", [False, True])
def test_refusals_name_the_cause(text, cause, exact):
    with pytest.raises(ValueError, match=cause):
        parse_matrix(text, exact=exact)


def test_decimal_option_and_thousands():
    assert parse_matrix("1\t1,234\n2\t3", decimal=",")[0, 1] == 1.234
    assert parse_matrix("1\t1,234\n2\t3", decimal=".")[0, 1] == 1234
    assert parse_matrix("1.234,5;2\n1.000;3").tolist() == [[1234.5, 2], [1000, 3]]


@pytest.mark.parametrize("text", ["1e400", "1e-400"])
def test_numbers_past_double_precision_need_exact(text):
    with pytest.raises(ValueError, match="exact=True"):
        parse_matrix(text)
    assert parse_matrix(text, exact=True)[0] == sp.Integer(10) ** int(text[2:])


def test_limits_on_size(tmp_path):
    with pytest.raises(ValueError, match="64 MiB"):
        parse_matrix("1" * (64 * 2**20 + 1))
    with pytest.raises(ValueError, match="250000"):
        parse_matrix(("0 " * 501 + "\n") * 501, exact=True)
    path = tmp_path / "huge.mtx"
    path.write_text("%%MatrixMarket matrix coordinate real general\n900000 900000 1\n1 1 1\n")
    with pytest.raises(ValueError, match="10000"):
        read_matrix(path)


@given(
    arrays(st.sampled_from([float, complex]), (3, 3), elements=st.floats(-1e6, 1e6)), st.booleans()
)
def test_numpy_printing_round_trips(A, turn):
    A = A * (1 - 0.5j) if turn else A
    with np.printoptions(floatmode="unique", linewidth=40):
        for text in (repr(A), str(A), str(A.tolist())):
            assert np.allclose(parse_matrix(text), A, rtol=1e-15, atol=0)


@pytest.mark.filterwarnings("ignore:the reader")
@given(st.text(alphabet='0123456789 \n\t,;.-+/*[]{}()ie"x=#&\\', max_size=25))
def test_any_text_gives_a_matrix_or_a_value_error(text):
    try:
        M = parse_matrix(text)
    except ValueError as problem:
        assert "unpack" not in str(problem) and "empty seq" not in str(problem)
    else:
        assert M.ndim == 2 and M.size and np.isfinite(M).all()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850"]
)
def test_encodings(tmp_path, encoding):
    path = tmp_path / "A.csv"
    path.write_bytes("Größe;Maß\r\n1;-2,5\r\n0,1;4\r\n".encode(encoding))
    assert read_matrix(path, exact=True) == REAL


@pytest.mark.parametrize(
    "text",
    [
        "0,1\n1,-2.5\n0.1,4\n",
        "1 2\n1 -2.5\n0.1 4",
        "2019\t2020\n1\t-2.5\n0.1\t4",
        "0,1,-2.5\n1,0.1,4\n",
        "1;1;-2,5\n2;0,1;4",
        "n,a,b\nx,1,-2.5\ny,0.1,4",
        ",t,t+1\nt,1,-2.5\nt+1,0.1,4",
    ],
)
def test_text_and_files_warn_alike_where_labels_are_a_guess(tmp_path, text):
    (tmp_path / "A.csv").write_text(text)
    for read, source in ((parse_matrix, text), (read_matrix, tmp_path / "A.csv")):
        with pytest.warns(UserWarning, match="label") as caught:
            assert read(source, exact=True) == REAL
        assert caught[0].filename == __file__


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", ["[0 1; 1 0; 2 2]", "1 2\n3 4\n5 6", "0 1 2\n1 0 1\n2 1 0"])
def test_a_first_row_that_counts_can_be_data(text):
    assert len(parse_matrix(text)) == 3


FORMULAS = "pi π 2*pi √2 -a x^2 a+b 1-p 1/x 2x sqrt(2) cos(t) \\alpha 5% 0x1F ½x a*b".split()  # noqa: SIM905


@given(st.lists(st.sampled_from(FORMULAS), min_size=5, max_size=5), st.sampled_from(" ,\t"))
def test_mathematics_is_never_dropped_as_a_label(cells, mark):
    bordered = [cells[:3], [cells[3], "1", "2"], [cells[4], "3", "4"]]
    for rows in (bordered, [row[1:] for row in bordered], bordered[1:]):
        with pytest.raises(ValueError, match="row 1"):
            parse_matrix("\n".join(map(mark.join, rows)))


def test_what_was_skipped_is_recorded():
    from_text("# run 7\nPrices\n,a,b\nx,1,2\ny,3,4\nSource: us", reading := Reading())
    assert sorted(reading.skipped) == [
        "the comment '# run 7'",
        "the footnote 'Source: us'",
        "the header 'a b'",
        "the row labels 'x y'",
        "the title 'Prices'",
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (" 2  ⋅\n ⋅  3", [[2, 0], [0, 3]]),
        ("# type: diagonal matrix\n# rows: 2\n# columns: 2\n2\n3", [[2, 0], [0, 3]]),
        ("# type: bool matrix\n# rows: 2\n# columns: 2\n 1 1\n 0 1", [[1, 1], [0, 1]]),
        ("# type: int8 matrix\n# ndims: 2\n 2 2\n 1\n 2\n 3\n 4", [[1, 3], [2, 4]]),
    ],
)
def test_matrices_with_a_structure(text, expected):
    assert parse_matrix(text).tolist() == expected
    assert parse_matrix(text, exact=True) == sp.Matrix(expected)


def outcome(text):
    try:
        M = parse_matrix(text)
    except ValueError as problem:
        return str(problem)
    return M.dtype, M.tolist()


PIECES = [*"0127.eE+-ji()", "e-400", "e308", "e-323", "e1001", "0" * 330, "9" * 1001, "nan", "_"]
CELLS = st.one_of(
    st.lists(st.sampled_from(PIECES), max_size=6).map("".join),
    st.from_regex(r"\(?[-+]?[019]\.?(e-?[0-9]{1,4})?([-+]{1,2}[05]?[ij])?\)?", fullmatch=True),
    st.floats().map(repr),
    st.complex_numbers().map(repr),
)


@settings(max_examples=400)
@given(CELLS, CELLS, st.sampled_from(["0", "1", "2j", "(0+0j)"]), st.sampled_from(" ,"))
def test_the_fast_path_agrees_with_the_slow_one(a, b, c, mark):
    for text in (f"[{c}{mark}{a}]", f"3{mark}{c}\n{a}{mark}{b}"):
        with mock.patch.object(conversion, "_at_once", return_value=None):
            slow = outcome(text)
        assert outcome(text) == slow


@pytest.mark.parametrize("unit", [1, 1 - 2j])
def test_plain_tables_take_the_fast_path_and_errors_keep_their_place(tmp_path, unit):
    A = np.random.default_rng(0).standard_normal((150, 150)).round(1) * unit
    np.savetxt(path := tmp_path / "A.txt", A)
    with mock.patch.object(conversion, "number", side_effect=AssertionError):
        assert (read_matrix(path) == A).all()
    with pytest.raises(ValueError, match="row 151, column 2: '1e-400'"):
        parse_matrix(path.read_text() + "1 1e-400")


@pytest.mark.parametrize(
    "text", [";aa\naa;0,75", ";1\n1;0,75", '"V1"\n"1" 0.75', '"1"\n0.75', "|1|\n|-|\n|0.75|"]
)
def test_a_labelled_table_of_one_entry(text):
    assert parse_matrix(text).tolist() == [[0.75]]


def test_a_lone_number_above_a_row_is_a_header_only_by_a_guess():
    with pytest.warns(UserWarning, match="for a header"):
        assert parse_matrix("1\n1 5").tolist() == [[5]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[1 2] [3 4]; [5 6] [7 8]]", "blocks"),
        ("A = [1 2; 3 4]\nB = [5 6; 7 8]", "several matrices"),
        ("A = [[1, 2], [3, 4]]\nB = [[5, 6], [7, 8]]", "several matrices"),
        ("-[1 2; 3 4]", "before the matrix"),
        ("A = 1/2 * [1 2; 3 4]", "before the matrix"),
        ("data/A.csv", "names a file"),
        ("1 2\n3 4\n\n5 6\n7 8", "several matrices"),
        ("1 2\n\n3 4\n\n\n5 6\n\n7 8", "several matrices"),
        ("a,b\n1,2\n3,4\n,\na,b,c\n1,2,3\n4,5,6\n7,8,9", "several matrices"),
        ("# A\n1 2\n3 4\n# B\n5 6\n7 8", "several matrices"),
        ("[1 2]\n[3 4]\n\n[5 6]\n[7 8]", "several matrices"),
        ("⎡1 2⎤\n⎢   ⎥\n⎣3 4⎦\n\n⎡5 6⎤\n⎢   ⎥\n⎣7 8⎦", "several matrices"),
        ("[[1, 2], [3, 4]]\n\n[[5, 6], [7, 8]]", "several matrices"),
        ("n = 1\nA = [1 2; 3 4]", "'1 A =' before the matrix"),
        ("np.array([1, 2, 3, 4]).reshape(2, 2)", "reshape.* after the matrix"),
        ("np.array([[1, 2], [3, 4]], order='F')", "argument 'order=F'"),
        ("matrix(GF(2), [[1, 2], [3, 4]])", "GF.* never evaluated"),
        ("matrix(c(1, 2, 3, 4), 2)", "never evaluated"),  # R fills it column by column
        ("DiagonalMatrix([1, 2])", "never evaluated"),
        ("Matrix(2, 2, lambda i, j: i + j)", "never evaluated"),
        ("Matrix(2, 3, [1, 2, 3, 4])", r"size \[2, 3\]"),
        ("Matrix(2, 2, [1, 2, 3, 4, 5])", r"size \[2, 2\]"),
        ("[(1,2) (3,4); (5,6) (7,8)]", "outside the brackets"),  # C++ prints complex numbers so
        ("np.array([1, 2, 3, 4], 2)", "argument '2'"),
        ("[1 2] + [3 4]", "outside the brackets"),
        ("[[1, 2], [], [3, 4]]", "ragged"),
    ],
)
def test_what_is_more_than_one_matrix_is_refused_by_its_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_matrix(text)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("margin", ["\t", "  \t ", "    "])
@pytest.mark.parametrize("text", REAL_TEXTS)
def test_indentation_changes_nothing(text, margin):
    assert parse_matrix(textwrap.indent(text, margin), exact=True) == REAL


@pytest.mark.parametrize("width", [30, 75, 1000])
def test_long_code_below_an_import(width):
    A = np.random.default_rng(0).integers(-999, 999, (14, 14))
    with np.printoptions(linewidth=width):
        assert (parse_matrix(f"import numpy as np\nA = np.{A!r}") == A).all()


def test_a_flat_list_fills_the_rows_first():
    assert parse_matrix("Matrix(2, 3, [1, 2, 3, 4, 5, 6])").tolist() == [[1, 2, 3], [4, 5, 6]]


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("array([[1, -2.5]], int)", [1, -2.5]),
        ("array([[1, -5/2]], dtype=np.int64)", [1, -2.5]),
        ("array([[0, 2]], dtype=bool)", [0, 2]),
    ],
)
def test_a_type_that_would_change_the_entries_is_pointed_out(text, written):
    with pytest.warns(UserWarning, match="as written"):
        assert parse_matrix(text).tolist() == [written]


def test_rows_are_joined_across_a_gap_only_with_a_warning():
    with pytest.warns(UserWarning, match="blank line"):
        assert parse_matrix("4 1 0\n1 4 1\n\n0 1 4").shape == (3, 3)
    with warnings.catch_warnings(action="error"):
        for text in ("4 1 0\n\n1 4 1\n\n0 1 4", "[4 1 0\n1 4 1\n\n0 1 4]"):
            assert parse_matrix(text).shape == (3, 3)
