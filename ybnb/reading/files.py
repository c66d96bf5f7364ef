"""Recognise a file by its first bytes, and read the matrix in it."""

import codecs
import io
import os
import re
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse

from ..linalg.checks import float_matrix
from .entries import REAL, require_exact_size, shown, to_matrix
from .labels import without_numbering
from .text import MAX_TEXT, cut

MAX_ORDER = 10_000

_FOREIGN = {
    b"PK\x03\x04": "a zip archive such as .xlsx or .npz",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"\x89HDF": "an HDF5 file",
    b"MATLAB 7.3": "a MATLAB v7.3 file (save with -v7)",
    b"\x1f\x8b": "compressed",
    b"\x80\x03": "a pickle",
    b"\x80\x04": "a pickle",
    b"\x80\x05": "a pickle",
}


def read_matrix(
    path: str | os.PathLike[str],
    *,
    exact: bool = False,
    decimal: str | None = None,
    variable: str | None = None,
) -> Any:
    """The matrix in a .npy, .mat, Matrix Market, CSV or TSV file, or in text for `parse_matrix`.

    `variable` picks one of several matrices in a .mat file. With `exact`, a stored binary number
    becomes the shortest decimal that rounds to it, so that 0.1 is 1/10 here too.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = Path(folder, "A.csv").write_text("x;y\\n1,5;2\\n3;4\\n")
    ...     read_matrix(Path(folder, "A.csv"), exact=True).tolist()
    [[3/2, 2], [3, 4]]
    """
    path = Path(path)
    with path.open("rb") as file:
        data = file.read(128)
        binary = data.startswith((b"\x93NUMPY", b"MATLAB 5.0"))
        binary |= path.suffix.lower() == ".mat" and b"\0\0\0" in data[:20]  # version 4
        data += b"" if binary else file.read(MAX_TEXT)
    try:
        for magic, kind in _FOREIGN.items():
            if data.startswith(magic):
                raise ValueError(f"this is {kind}; save the matrix as .csv, .npy or .mat")
        if len(data) > MAX_TEXT:
            raise ValueError(f"a text file is limited to {MAX_TEXT // 2**20} MiB: use a .npy file")
        text = "" if binary else _decode(data)
        if binary or text[:14].lower() == "%%matrixmarket":
            return _converted(_load(path, data, text, variable), exact)
        rows, scale = cut(text, decimal)
        return to_matrix(
            rows if "[" in text or "{" in text else without_numbering(rows), exact, scale
        )
    except ValueError as problem:
        raise ValueError(f"{path.name}: {problem}") from None


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    if b"\0" in data[:2] and len(data) % 2 == 0:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le")
    if b"\0" in data:
        raise ValueError("this is neither text nor a .npy or .mat file")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        # Digits are the same in every legacy code page, so a wrong guess garbles only labels.
        return data.decode("cp1252", errors="replace")


def _require_shape(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or not 0 < min(shape) <= max(shape) <= MAX_ORDER:
        raise ValueError(f"the shape is {shape}; the limit is a matrix of order 1 to {MAX_ORDER}")


def _checked_market(text: str) -> str:
    """Matrix Market text in which every entry is well formed: SciPy would read 1,5 as 1."""
    banner, *lines = text.splitlines()
    entry = r"[+-]?[0-9]++" if "integer" in banner.lower() else rf"[+-]?{REAL}"
    well_formed, kept = re.compile(rf"(\s*+{entry}(?!\S))++\s*+"), [banner]
    for number, line in enumerate(lines, 2):
        if line.strip() and not line.lstrip().startswith("%"):
            if not well_formed.fullmatch(line):
                raise ValueError(f"line {number}: {shown(line)} does not hold the declared numbers")
            kept.append(line.lower().replace("d", "e").replace("+", ""))
    return "\n".join(kept) + "\n"


def _load(path: Path, data: bytes, text: str, variable: str | None) -> Any:
    """Let NumPy or SciPy read the file, once its header has shown that the size is safe."""
    try:
        if data.startswith(b"\x93NUMPY"):
            mapped = np.load(path, mmap_mode="r", allow_pickle=False)
            _require_shape(mapped.shape)
            return np.array(mapped)
        if text:
            content = _checked_market(text).encode()
            rows, columns, stored, *_ = scipy.io.mminfo(io.BytesIO(content))
            _require_shape((rows, columns))
            if stored > 2 * len(content):
                raise ValueError(f"the header promises {stored} entries, more than the file holds")
            return scipy.io.mmread(io.BytesIO(content))
        found = {
            n: s
            for n, s, kind in scipy.io.whosmat(path)
            if kind not in ("cell", "struct", "char", "object")
        }
        names = [variable] if variable else [n for n in found if min(found[n]) > 1] or list(found)
        if len(names) != 1 or names[0] not in found:
            raise ValueError(f"the numeric variables are {list(found)}: name one with variable=")
        _require_shape(found[names[0]])
        return scipy.io.loadmat(path, variable_names=names)[names[0]]
    except ValueError:
        raise
    except Exception as problem:  # these libraries report a damaged file in many ways
        raise ValueError(f"the file is damaged or cut short ({problem})") from None


def _converted(M: Any, exact: bool) -> Any:
    require_exact_size(M.shape[0] * M.shape[1], exact)
    M = M.toarray() if scipy.sparse.issparse(M) else M
    if M.dtype.kind not in "biufc":
        raise ValueError("the array does not hold numbers")
    doubles = float_matrix(M, "the matrix")
    if not exact:
        return doubles
    return to_matrix([[str(x) for x in row] for row in (M * 1 if M.dtype == bool else M)], exact)
