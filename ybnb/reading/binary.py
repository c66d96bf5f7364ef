"""NumPy's and MATLAB's files. Each is loaded only once its header has shown a safe size."""

import io
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np
import scipy.io
import scipy.sparse
from numpy.lib import format as npy

from .state import MAX_ORDER, MAX_TEXT, MIB, Reading, Shape
from .workbooks import load_workbook

#: NumPy's kinds of truth values, integers, and real and complex floats.
NUMERIC_KINDS = "biufc"
#: Room for two complex matrices of the largest order, at 16 bytes an entry.
_MAX_UNPACKED_ARRAYS = 2 * 16 * MAX_ORDER**2
#: A workbook is text, and its XML takes several times the room of the numbers.
_MAX_UNPACKED_WORKBOOK = 4 * MAX_TEXT

#: A MAT file from version 5 on has a header, which ends in a mark of the byte order.
_MAT_HEADER = 128
#: Each element after it has a tag of its type and size, and is padded to a multiple of that.
_TAG = 8
#: So many bytes of a variable hold its name and shape, even when it is compressed.
_START_OF_VARIABLE = 1024
#: The codes in a tag: of a compressed element, and of the types of numbers.
_COMPRESSED = 15
_NUMBER_TYPES = {
    **{1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 12: "i8", 13: "u8"},
    **{7: "f4", 9: "f8"},
}
_CLASSES_WITHOUT_NUMBERS = ("cell", "struct", "char", "object", "function", "opaque")


def load_npy(path: Path, reading: Reading) -> Any:
    """The array in a .npy file."""
    mapped = np.load(path, mmap_mode="r", allow_pickle=False)
    reading.require_shape(mapped.shape)
    return np.array(mapped)


def load_zip(path: Path, reading: Reading) -> Any:
    """The array in a .npz file, or the cells of a workbook."""
    with zipfile.ZipFile(path) as archive:
        names = archive.namelist()
        workbooks = [name for name in names if name.endswith("workbook.xml")]
        limit = _MAX_UNPACKED_WORKBOOK if workbooks else _MAX_UNPACKED_ARRAYS
        if sum(member.file_size for member in archive.infolist()) > limit:
            raise ValueError(
                f"the file unpacks to more than the limit of {limit // MIB} MiB: "
                "save the matrix by itself, as a .npy file"
            )
        if workbooks:
            return load_workbook(path, archive.read(workbooks[0]), reading)
        if not all(name.endswith(".npy") for name in names):
            raise ValueError("this zip archive is neither .npz nor .xlsx: save it as one of them")
        shapes = dict(_numeric_members(archive))
    with np.load(path, allow_pickle=False) as arrays:
        is_sparse = "format.npy" in names and "data" in shapes and shapes.get("shape") == (2,)
        if is_sparse:
            reading.require_shape(tuple(arrays["shape"].tolist()))
            return _with_sound_indices(scipy.sparse.load_npz(path))
        name = reading.choose(shapes)
        reading.require_shape(shapes[name])
        return arrays[name]


def _numeric_members(archive: zipfile.ZipFile) -> Iterator[tuple[str, Shape]]:
    """The name and shape of each array of numbers, from its header alone."""
    for name in archive.namelist():
        with archive.open(name) as member:
            if npy.read_magic(member) == (1, 0):
                shape, _, dtype = npy.read_array_header_1_0(member)
            else:
                shape, _, dtype = npy.read_array_header_2_0(member)
        if dtype.kind in NUMERIC_KINDS:
            yield name.removesuffix(".npy"), shape


def _with_sound_indices(M: Any) -> Any:
    if hasattr(M, "check_format"):
        M.check_format()  # SciPy would follow a damaged sparse index out of the array
    return M


class _Variable(NamedTuple):
    """A variable of a MAT file, and from version 5 on, where its bytes are."""

    name: str
    shape: Shape
    matlab_class: str
    start: int = 0
    size: int = 0


def load_mat(path: Path, reading: Reading) -> Any:
    """One numeric variable of a MAT file."""
    with path.open("rb") as file:
        header = file.read(_MAT_HEADER)
        is_version_4 = not header.startswith(b"MATLAB")
        if is_version_4:
            listed = [_Variable(*about) for about in scipy.io.whosmat(path)]
        else:
            listed = list(_variables(file, header, path.stat().st_size))
        numeric = {variable.name: variable for variable in listed if _holds_numbers(variable)}
        chosen = numeric[reading.choose({v.name: v.shape for v in numeric.values()})]
        reading.require_shape(chosen.shape)
        # Unless it is told which kind of sparse matrix to return, SciPy 1.18 warns.
        M = scipy.io.loadmat(path, variable_names=[chosen.name], spmatrix=False)[chosen.name]
        was_rounded = M.dtype == np.complex64 and chosen.matlab_class not in ("single", "sparse")
        if was_rounded and not is_version_4:
            file.seek(chosen.start)
            entries = _complex_in_full(file.read(chosen.size), _byte_order(header))
            return entries.reshape(M.shape, order="F")
    return _with_sound_indices(M)


def _byte_order(header: bytes) -> str:
    return "<" if header.endswith(b"IM") else ">"


def _holds_numbers(variable: _Variable) -> bool:
    is_internal = variable.name.startswith("__")  # SciPy's name for the workspace of objects
    return not is_internal and variable.matlab_class not in _CLASSES_WITHOUT_NUMBERS


def _variables(file: BinaryIO, header: bytes, file_size: int) -> Iterator[_Variable]:
    """`whosmat` fails on a MATLAB object, so it is shown the start of each variable alone."""
    start = _MAT_HEADER
    while start < file_size:
        file.seek(start)
        beginning = file.read(_START_OF_VARIABLE)
        _, size_of_data = struct.unpack_from(_byte_order(header) + "II", beginning)
        size = _TAG + size_of_data
        if start + size > file_size:
            raise EOFError("its last variable is incomplete")
        with suppress(TypeError):  # an object
            name, shape, matlab_class = scipy.io.whosmat(io.BytesIO(header + beginning[:size]))[0]
            yield _Variable(name, shape, matlab_class, start, size)
        start += size


def _complex_in_full(variable: bytes, order: str) -> np.ndarray:
    """The entries of a variable, which loadmat rounds to single if the real parts take 4 bytes."""
    (code,) = struct.unpack_from(order + "I", variable)
    if code == _COMPRESSED:
        variable = zlib.decompress(variable[_TAG:])
    _flags, _shape, _name, *parts = _elements(variable, order)
    real, imag = (np.frombuffer(data, order + _NUMBER_TYPES[code]) for code, data in parts)
    return real.astype(float) + 1j * imag.astype(float)


def _elements(variable: bytes, order: str) -> Iterator[tuple[int, bytes]]:
    """The code and the bytes of each element inside a variable."""
    tag = _TAG
    while tag < len(variable):
        code, size = struct.unpack_from(order + "II", variable, tag)
        start = tag + _TAG
        # A small element packs its size and code into half a tag, and its data into the rest.
        small_size, code = divmod(code, 2**16)
        if small_size:
            size, start = small_size, tag + _TAG // 2
        yield code, variable[start : start + size]
        end = start + size
        tag = end + -end % _TAG
