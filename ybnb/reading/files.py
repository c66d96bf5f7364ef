"""Recognise a file by its first bytes, and read the matrix in it."""

import json
import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import scipy.sparse

from ..linalg.checks import float_matrix
from .binary import NUMERIC_KINDS, load_mat, load_npy, load_zip
from .conversion import to_matrix
from .leftovers import doubt_leftovers
from .state import MAX_TEXT, Reading, in_one_line, require_short_text
from .text import from_text

Loader = Callable[[Path, Reading], Any]

#: The first bytes of the formats that are read, and of those that can only be named.
_LOADERS: dict[bytes, Loader] = {
    b"\x93NUMPY": load_npy,
    b"MATLAB 5.0": load_mat,
    b"PK\x03\x04": load_zip,
}
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook",
    b"\x89HDF": "an HDF5 file",
    b"MATLAB 7.3": "a MATLAB v7.3 file (save with -v7)",
    b"Octave-1-": "in Octave's binary format (save with -v7)",
    b"\x1f\x8b": "compressed",
    **dict.fromkeys((b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"), "a pickle"),
}
#: A MAT file of version 4 has no signature. It starts with five small integers of four bytes.
_FIRST_BYTES = 20
_CURLY_QUOTES_IN_CP1252 = b"\x93\x94"


def read_matrix(
    path: str | os.PathLike[str],
    *,
    exact: bool = False,
    decimal: str | None = None,
    variable: str | None = None,
) -> Any:
    """The matrix in a .npy, .npz, .mat or .xlsx file, or in any text that `parse_matrix` reads.

    `variable` picks one of several matrices or sheets. With `exact`, a stored binary number
    becomes the shortest decimal that rounds to it, so that 0.1 is 1/10 here too.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = Path(folder, "A.csv").write_text("x;y\\n1,5;2\\n3;4\\n")
    ...     read_matrix(Path(folder, "A.csv"), exact=True).tolist()
    [[3/2, 2], [3, 4]]
    """
    reading = Reading(exact, decimal, variable)
    M = from_file(path, reading)
    reading.warn()
    return M


def from_file(path: str | os.PathLike[str], reading: Reading) -> Any:
    """As `read_matrix`, but what was skipped or guessed is left in `reading`."""
    path = Path(path)
    try:
        with path.open("rb") as file:
            start = file.read(_FIRST_BYTES)
            load = _loader(start, path.suffix)
            if not load:
                require_short_text(path.stat().st_size)
                return from_text(_decoded(start + file.read(MAX_TEXT)), reading)
        return _from_binary(load, path, reading)
    except ValueError as problem:
        raise in_one_line(ValueError(f"{path.name}: {problem}")) from None
    except OSError as problem:
        raise in_one_line(_unopened(path, problem)) from None


def _unopened(path: Path, problem: OSError) -> OSError:
    """The same kind of error, with the folder in which a relative path was sought."""
    name, folder = repr(path.name), path.absolute().parent
    if os.path.isdir(path):
        message = f"{name} is a folder: name the file in it that holds the matrix"
    elif isinstance(problem, FileNotFoundError):
        message = f"there is no {name} in the folder {folder}: put it there, or give its full path"
    else:
        message = f"cannot read {name} in the folder {folder}: {problem.strerror or problem}"
    return type(problem)(problem.errno, message, problem.filename)


def _loader(start: bytes, suffix: str) -> Loader | None:
    """The function that loads a file with these first bytes, or None for text."""
    for signature, kind in _FOREIGN.items():
        if start.startswith(signature):
            raise ValueError(
                f"this is {kind}, which is not read: save the matrix as .csv, .xlsx, .npy or .mat"
            )
    for signature, load in _LOADERS.items():
        if start.startswith(signature):
            return load
    is_mat_version_4 = suffix.lower() == ".mat" and b"\0\0\0" in start
    return load_mat if is_mat_version_4 else None


def _decoded(data: bytes) -> str:
    encoding = json.detect_encoding(data)  # tells UTF-16 and UTF-32, even without their marks
    if not encoding.startswith("utf-8"):
        with suppress(UnicodeDecodeError):
            return data.decode(encoding)
    if b"\0" in data:
        raise ValueError(
            "this is neither text nor a .npy, .npz, .mat or .xlsx file: save it as one of them"
        )
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        # Digits are the same in every legacy code page, so a wrong guess garbles only labels.
        # But a letter of another page must not become a quote, which would join cells.
        return data.translate(None, _CURLY_QUOTES_IN_CP1252).decode("cp1252", errors="replace")


def _from_binary(load: Loader, path: Path, reading: Reading) -> Any:
    try:
        loaded = load(path, reading)
    except (ValueError, MemoryError):
        raise
    except Exception as problem:  # the libraries report a damaged file in many ways
        raise ValueError(f"the file is damaged or cut short ({problem}): save it again") from None
    if not isinstance(loaded, list):
        return _from_array(loaded, reading)
    M = to_matrix(loaded, reading)  # the cells of a workbook
    doubt_leftovers(M, reading)
    return M


def _from_array(M: Any, reading: Reading) -> Any:
    if scipy.sparse.issparse(M):
        M = M.toarray()
    if M.dtype.kind not in NUMERIC_KINDS:
        raise ValueError("the array does not hold numbers: convert it to floats, and save it again")
    doubles = float_matrix(M, "the matrix")  # refuses NaN and Inf, for exact work too
    if not reading.exact:
        return doubles
    if M.dtype == bool:
        M = M.astype(int)
    # NumPy prints the shortest decimal that rounds to the number, in the number's own precision.
    return to_matrix([[str(entry) for entry in row] for row in M], reading)
