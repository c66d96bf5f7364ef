"""Files that NumPy, SciPy, MATLAB and spreadsheets write."""

import pickle
import re
import struct
import sys
import zipfile
import zlib

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from tests.reading.test_text import COMPLEX, REAL
from ybnb import parse_matrix, read_matrix
from ybnb.reading import Reading, binary, from_file

WRITERS = {
    "A.npy": np.save,
    "single.npy": lambda path, A: np.save(path, A.astype("F" if A.dtype == complex else "f")),
    "A.npz": lambda path, A: np.savez_compressed(path, A=A, n=2, note="text"),
    "sparse.npz": lambda path, A: scipy.sparse.save_npz(path, scipy.sparse.csr_array(A)),
    "coo.npz": lambda path, A: scipy.sparse.save_npz(path, scipy.sparse.coo_matrix(A)),
    "A.mat": lambda path, A: scipy.io.savemat(path, {"A": A, "n": 2, "note": "text"}),
    "v4.mat": lambda path, A: scipy.io.savemat(path, {"A": A}, format="4"),
    "sparse.mat": lambda path, A: scipy.io.savemat(path, {"A": scipy.sparse.csc_array(A)}),
    "A.mtx": scipy.io.mmwrite,
    "sparse.mtx": lambda path, A: scipy.io.mmwrite(path, scipy.sparse.coo_array(A)),
    "A.txt": lambda path, A: np.savetxt(path, A, fmt="%g"),
}


@pytest.mark.filterwarnings("error:::ybnb")  # such as SciPy's notice of a changing default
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


@given(arrays(int, (2, 3, 3), elements=st.integers(-2, 2)), st.booleans())
def test_matrix_market_symmetries_as_scipy_writes_them(tmp_path_factory, parts, sparse):
    path, Z = tmp_path_factory.getbasetemp() / "A.mtx", parts[0] + 1j * parts[1]
    for A in (Z, Z[:2], Z + Z.T, Z + Z.conj().T, parts[0] - parts[0].T):
        scipy.io.mmwrite(path, scipy.sparse.coo_array(A) if sparse else A)
        assert np.array_equal(read_matrix(path), A)
        assert np.array_equal(np.array(read_matrix(path, exact=True), complex), A)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("array real symmetric\n3 3\n1\n2\n3\n4", "promises 6 entries, but there are 4"),
        ("coordinate real general\n2 2 1\n1 1 5\n2 2 6", "promises 1 entries, but there are 2"),
        ("coordinate real general\n2 2 1\n1 1 5 7", "line 3"),
        ("coordinate real general\n2 2 1\n0 1 5", "outside"),
        ("coordinate real symmetric\n2 2 2\n1 2 5\n2 1 6", "not symmetric"),
        ("coordinate real skew-symmetric\n2 2 1\n1 1 5", "not skew"),
        ("array real general\n1 1\n1e-400", "exact=True"),
        ("array real upper\n1 1\n1", "no Matrix Market type"),
    ],
)
def test_unsound_matrix_market(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_matrix("%%MatrixMarket matrix " + text)


def test_matrix_market_entries_given_twice():
    start = "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n"
    assert parse_matrix(start + "1 2 5\n2 1 5").tolist() == [[0, 5], [5, 0]]
    with pytest.warns(UserWarning, match="added up"):
        M = parse_matrix(start + "2 1 1\n2 1 1e-400", exact=True)
    assert M[0, 1] == M[1, 0] == 1 + sp.Rational(1, 10**400)


def element(code, data):
    return struct.pack("<II", code, len(data)) + data + bytes(-len(data) % 8)


def variable(flags, *parts):
    return element(14, element(6, struct.pack("<II", flags, 0)) + b"".join(parts))


def mat_file(path, *variables):
    path.write_bytes(b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM" + b"".join(variables))
    return path


SQUARE = element(5, struct.pack("<ii", 2, 2))


def test_mat_files_that_hold_objects(tmp_path):
    workspace = variable(9, SQUARE, element(1, b""), element(2, bytes(4)))
    table = variable(17, element(1, b"t"), element(1, b"MCOS"), element(1, b"table"), workspace)
    A = variable(6, SQUARE, element(1, b"A"), element(2, bytes([1, 2, 3, 4])))
    path = mat_file(tmp_path / "A.mat", table, A, workspace)
    assert read_matrix(path).tolist() == [[1, 3], [2, 4]]
    with pytest.raises(ValueError, match="no numeric variables"):
        read_matrix(mat_file(path, table, workspace))


@pytest.mark.parametrize("compressed", [False, True])
def test_complex_mat_with_integer_real_parts(tmp_path, compressed):
    real, imag = struct.pack("<4i", 2**24 + 1, 2, 3, 4), struct.pack("<4d", 0.1, 0, 0, 0)
    data = variable(0x806, SQUARE, b"\1\0\1\0A\0\0\0", element(5, real), element(9, imag))
    if compressed:
        data = struct.pack("<II", 15, len(packed := zlib.compress(data))) + packed
    M = read_matrix(mat_file(tmp_path / "A.mat", data))
    assert M.tolist() == [[2**24 + 1 + 0.1j, 3], [2, 4]]


@pytest.mark.parametrize("name", ["A.npy", "A.npz", "sparse.npz", "A.mat", "sparse.mtx", "A.txt"])
def test_too_large_for_exact_work(tmp_path, name):
    WRITERS[name](tmp_path / name, np.eye(501))
    with pytest.raises(ValueError, match="250000 entries.*floating point"):
        read_matrix(tmp_path / name, exact=True)


def workbook(path, **sheets):
    book = openpyxl.Workbook()  # its first sheet stays empty
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_workbooks(tmp_path, monkeypatch):
    path, rows = (
        tmp_path / "A.xlsx",
        [["Title"], [], [None, "a", "b"], ["x", 1, -2.5], ["y", 0.1, "4"]],
    )
    assert read_matrix(workbook(path, notes=[["by us"]], one=rows), exact=True) == REAL
    workbook(
        path, one=rows, two=[[1.125, "2,5"]], sums=[[1, "=A1"], [2, "=A2"]], gap=[[1, None, 2]]
    )
    assert read_matrix(path, variable="two", decimal=",").tolist() == [[1.125, 2.5]]
    for name, cause in (
        ("three", "sheets.*variable="),
        ("sums", "no stored value"),
        ("gap", "missing"),
    ):
        with pytest.raises(ValueError, match=cause):
            read_matrix(path, variable=name)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ValueError, match="pip install openpyxl"):
        read_matrix(path)
    path.write_bytes(path.read_bytes()[:500])
    with pytest.raises(ValueError, match="damaged"):
        read_matrix(path)


@pytest.mark.parametrize("typed", ["2,5", "2.5", "1.002,5", "1,002.5"])
@pytest.mark.parametrize("stored", [1.125, 1234.5, 1.5e-7])
def test_a_workbooks_numbers_do_not_depend_on_its_text(tmp_path, stored, typed):
    M = read_matrix(workbook(tmp_path / "A.xlsx", A=[[stored, typed], [3, 4]]))
    assert M.tolist() == [[stored, 2.5 + 1000 * (len(typed) > 3)], [3, 4]]


def with_stored_value(path, value, settings):
    """A workbook whose one formula has this value, and whose calculation has these settings."""
    with zipfile.ZipFile(workbook(path, A=[[0, "=A1+A1"], [3, 4]])) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, xml in members.items():
            xml = re.sub("</f><v.*?></c>", f"</f><v>{value}</v></c>", xml)
            archive.writestr(name, re.sub("<calcPr.*?>", f"<calcPr {settings}/>", xml))
    return path


@pytest.mark.parametrize("settings", ['fullCalcOnLoad="1"', 'calcMode="manual"'])
def test_the_zero_that_xlsxwriter_stores_for_a_formula_is_no_value(tmp_path, settings):
    path, settings = tmp_path / "A.xlsx", f'calcId="124519" {settings}'
    with pytest.raises(ValueError, match="A1.* no stored value"):
        read_matrix(with_stored_value(path, 0, settings))
    assert read_matrix(with_stored_value(path, 7, settings))[0, 1] == 7
    assert read_matrix(with_stored_value(path, 0, 'calcId="191029"'))[0, 1] == 0  # Excel's own


def test_two_tables_on_a_sheet(tmp_path):
    with pytest.raises(ValueError, match="several matrices"):
        read_matrix(workbook(tmp_path / "A.xlsx", A=[[1, 2], [3, 4], [], [5, 6], [7, 8]]))


def zipped(path, **members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)


def with_damaged_index(path):
    parts = {"data": [1.0], "indices": [7], "indptr": [0, 1, 1], "shape": [2, 2]}
    np.savez(path, format="csr", **parts)


def cut_short(path):
    scipy.io.savemat(path, {"A": np.eye(2), "B": np.eye(30)})
    path.write_bytes(path.read_bytes()[:-8])


WIDE = np.zeros((1, 10_001))


@pytest.mark.parametrize(
    ("name", "write", "cause"),
    [
        ("A.npy", lambda path: np.save(path, WIDE), "1 to 10000"),
        ("A.npz", lambda path: np.savez(path, WIDE), "1 to 10000"),
        ("sparse.npz", lambda path: WRITERS["sparse.npz"](path, WIDE), "1 to 10000"),
        ("A.mat", lambda path: scipy.io.savemat(path, {"A": WIDE}), "1 to 10000"),
        ("A.npz", with_damaged_index, "must be < 2"),
        ("A.mat", cut_short, "last variable is incomplete"),
        ("A.mat", lambda path: scipy.io.savemat(path, {"A": {"x": 1}}), "no numeric variables"),
        ("A.zip", lambda path: zipped(path, notes="1 2"), "neither .npz nor .xlsx"),
        ("A.npy", lambda path: np.save(path, [["1"]]), "does not hold numbers"),
        ("A.bin", lambda path: path.write_bytes(b"12345\0"), "neither text"),
    ],
)
def test_a_file_that_is_refused_names_the_cause(tmp_path, name, write, cause):
    write(tmp_path / name)
    with pytest.raises(ValueError, match=cause):
        read_matrix(tmp_path / name)


def test_limits_on_the_bytes_of_a_file(tmp_path, monkeypatch):
    with (tmp_path / "A.txt").open("wb") as file:
        file.truncate(64 * 2**20 + 1)
    with pytest.raises(ValueError, match="64 MiB"):
        read_matrix(tmp_path / "A.txt")
    monkeypatch.setattr(binary, "_MAX_UNPACKED_WORKBOOK", 1000)
    with pytest.raises(ValueError, match="unpacks to more"):
        read_matrix(workbook(tmp_path / "A.xlsx", A=[[1]]))


@pytest.mark.parametrize(
    "others",
    [{"data": 1, "shape": [2, 2]}, {"format": "x", "shape": [2, 2]}, {"format": "x", "data": 1}],
)
def test_an_archive_is_sparse_only_with_all_the_parts(tmp_path, others):
    np.savez(tmp_path / "A.npz", A=np.eye(2), **others)
    assert (read_matrix(tmp_path / "A.npz") == np.eye(2)).all()


@pytest.mark.parametrize("version", ["4", "5"])
def test_single_precision_keeps_its_short_decimals(tmp_path, version):
    scipy.io.savemat(tmp_path / "A.mat", {"A": np.complex64(0.1 + 1j)}, format=version)
    assert read_matrix(tmp_path / "A.mat", exact=True)[0] == sp.Rational(1, 10) + sp.I
    assert read_matrix(tmp_path / "A.mat").item() == complex(np.complex64(0.1 + 1j))


def test_truth_values_and_text_under_the_name_of_a_mat_file(tmp_path):
    np.save(tmp_path / "A.npy", np.eye(2, dtype=bool))
    assert read_matrix(tmp_path / "A.npy", exact=True) == sp.eye(2)
    assert read_matrix(tmp_path / "A.npy").dtype == float
    (tmp_path / "A.mat").write_text("1 0\n0 1")  # as Octave's save -ascii writes it
    assert read_matrix(tmp_path / "A.mat", exact=True) == sp.eye(2)


def test_a_chosen_variable_skips_nothing(tmp_path):
    np.savez(tmp_path / "A.npz", A=np.eye(2), B=np.eye(3))
    reading = Reading(variable="B")
    assert from_file(tmp_path / "A.npz", reading).shape == (3, 3) and not reading.skipped


def test_a_row_below_a_sheets_table_is_named(tmp_path):
    path = workbook(tmp_path / "A.xlsx", A=[[1, 2], [3, 4], ["see", "also", 7, 8]])
    with pytest.warns(UserWarning, match="left out 'see also 7 8'"):
        assert read_matrix(path).shape == (2, 2)


@pytest.mark.filterwarnings("error")
def test_a_sheet_far_down_with_a_wrong_size_and_no_styles(tmp_path):
    path = workbook(tmp_path / "A.xlsx", A=[[]] * 30 + [[1, 2], [3, 4]], notes=[["by us"]])
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    for name, xml in members.items():
        members[name] = re.sub("<cellStyles.*</cellStyles>", "", xml).replace("A31:B32", "A31:A31")
    zipped(path, **members)
    assert read_matrix(path).tolist() == [[1, 2], [3, 4]]


def test_empty_sheets_are_not_offered(tmp_path):
    with pytest.raises(ValueError, match=r"are \['A', 'B'\]"):
        read_matrix(workbook(tmp_path / "A.xlsx", A=[[1]], B=[[2]]))
