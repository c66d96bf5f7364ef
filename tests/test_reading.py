"""The matrix reader: every notation gives the matrix of a clean file, or names the trouble."""

import pickle

import numpy as np
import pytest
import scipy.io
import scipy.sparse
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from ybnb import parse_matrix, read_matrix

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
    "Matrix([\n[   1, -5/2],\n[1/10,    4]])",
    "Out[3]= {{1, -5/2}, {1.*^-1, 4.`16.}}",
    r"$$A = \begin{pmatrix} 1 & -\frac{5}{2} \\[2pt] 1 \times 10^{-1} & 4 \\ \end{pmatrix}.$$",
    r"P=\frac12\left[\begin{array}{rr} 2 & -5 \\ \tfrac{1}{5} & 8 \end{array}\right]",
    "1 −2.5\r\n\r\n0.1\u00a04\r\n",
    "1 -2.5; 0.1 4",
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
]
COMPLEX_TEXTS = [
    "[1+2i -0.5i; 3 0.5 - 3i]",
    "  1.0000 + 2.0000i   0.0000 - 0.5000i\n  3.0000 + 0.0000i   0.5000 - 3.0000i",
    "[[(1+2j), -0.5j], [3, (0.5-3j)]]",
    "[[1. +2.j  0. -0.5j]\n [3. +0.j  0.5-3.j ]]",
    "{{1 + 2 I, -I/2}, {3, 1/2 - (6 I)/2}}",
    r"\begin{bmatrix} 1 + 2\mathrm{i} & -\frac{1}{2} i \\ 3 & \frac{1}{2} - 3i \end{bmatrix}",
    " (1+2j)  (0-0.5j)\n (3+0j)  (0.5-3j)",
    "# name: A\n# type: complex matrix\n (1,2) (0,-0.5)\n (3,0) (0.5,-3)",
]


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
        (repr(np.zeros((50, 50))), "row 1.*left out"),
        (str(np.zeros((50, 50))), "row 1.*left out"),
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
        ("# name: A\n# type: diagonal matrix\n1\n2", "-v7"),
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


@given(st.text(alphabet='0123456789 \n\t,;.-+/*[]{}()ie"x=#&\\', max_size=25))
def test_any_text_gives_a_matrix_or_a_value_error(text):
    try:
        M = parse_matrix(text)
    except ValueError as problem:
        assert "unpack" not in str(problem) and "empty" not in str(problem)
    else:
        assert M.ndim == 2 and M.size and np.isfinite(M).all()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850"]
)
def test_encodings(tmp_path, encoding):
    path = tmp_path / "A.csv"
    path.write_bytes("Größe;Maß\r\n1;-2,5\r\n0,1;4\r\n".encode(encoding))
    assert read_matrix(path, exact=True) == REAL


@pytest.mark.parametrize("text", ["0,1\n1,-2.5\n0.1,4\n", "0,1,-2.5\n1,0.1,4\n"])
def test_pandas_numbering_is_dropped_with_a_warning(tmp_path, text):
    (tmp_path / "A.csv").write_text(text)
    with pytest.warns(UserWarning, match="labels"):
        assert read_matrix(tmp_path / "A.csv", exact=True) == REAL


WRITERS = {
    "A.npy": np.save,
    "single.npy": lambda path, A: np.save(path, A.astype("F" if A.dtype == complex else "f")),
    "A.mat": lambda path, A: scipy.io.savemat(path, {"A": A, "n": 2, "note": "text"}),
    "v4.mat": lambda path, A: scipy.io.savemat(path, {"A": A}, format="4"),
    "sparse.mat": lambda path, A: scipy.io.savemat(path, {"A": scipy.sparse.csc_array(A)}),
    "A.mtx": scipy.io.mmwrite,
    "sparse.mtx": lambda path, A: scipy.io.mmwrite(path, scipy.sparse.coo_array(A)),
    "A.txt": lambda path, A: np.savetxt(path, A, fmt="%g"),
}


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("expected", [REAL, COMPLEX])
def test_files_written_by_libraries(tmp_path, name, expected):
    A = np.array(expected, dtype=float if expected == REAL else complex)
    WRITERS[name](tmp_path / name, A)
    assert read_matrix(tmp_path / name, exact=True) == expected
    assert np.allclose(read_matrix(str(tmp_path / name)), A)


def test_bad_files(tmp_path):
    path = tmp_path / "A.npy"
    np.save(path, np.array([[{}, 1]], dtype=object), allow_pickle=True)
    with pytest.raises(ValueError, match="objects"):
        read_matrix(path)
    path.write_bytes(pickle.dumps([[1]]))
    with pytest.raises(ValueError, match="pickle"):
        read_matrix(path)
    np.save(path, [[1, np.nan]])
    with pytest.raises(ValueError, match="NaN in row 1, column 2"):
        read_matrix(path)
    path = tmp_path / "two.mat"
    scipy.io.savemat(path, {"A": np.eye(2), "B": np.ones((3, 3))})
    with pytest.raises(ValueError, match="variable="):
        read_matrix(path)
    assert read_matrix(path, variable="B").shape == (3, 3)
    path.write_bytes(path.read_bytes()[:200])
    with pytest.raises(ValueError, match="two.mat"):
        read_matrix(path, variable="A")


def test_matrix_market_entries_are_not_cut_short(tmp_path):
    path, banner = tmp_path / "A.mtx", "%%MatrixMarket matrix array {} general\n% note\n1 1\n{}"
    path.write_text(banner.format("real", "+1.5D+01"))
    assert read_matrix(path) == 15
    for kind, entry in (("real", "1,5"), ("integer", "1.5"), ("integer", "1e3")):
        path.write_text(banner.format(kind, entry))
        with pytest.raises(ValueError, match="line 4"):
            read_matrix(path)
