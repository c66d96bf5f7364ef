"""The Matrix Market format.

It is read here, as SciPy would pad a short file, ignore extra fields, and read 1,5 as 1.
"""

import re
from typing import Any, NamedTuple

import numpy as np

from .decimals import note_decimal_points
from .declared import Positions, as_result, placed, positions, require_count
from .entries import REAL
from .state import Reading, Rows, Shape, shown

_SIGNATURE = "%%matrixmarket"
_BANNER = re.compile(
    rf"""
    {_SIGNATURE} \s+ matrix
    \s+ (?P<layout> array | coordinate )
    \s+ (?P<field> (?:unsigned-)?integer | real | double | complex | pattern )
    \s+ (?P<symmetry> general | symmetric | skew-symmetric | hermitian )
    (?!\S)
    """,
    re.VERBOSE,
)
#: An index must fit NumPy's integers. A size may be longer, to be refused as too large.
_INDEX, _SIZE = "[0-9]{1,9}", "[0-9]{1,12}"


class _Banner(NamedTuple):
    is_sparse: bool
    field: str
    symmetry: str


def is_matrix_market(lines: list[str]) -> bool:
    first = next(filter(None, lines), "").lstrip()
    return first[: len(_SIGNATURE)].lower() == _SIGNATURE


def matrix_market(lines: list[str], reading: Reading) -> Any:
    """The matrix of any field and symmetry, dense or sparse."""
    banner = _banner(next(filter(None, lines)).strip())
    sizes, rows = _sizes_and_rows(lines, banner, reading)
    shape = (sizes[0], sizes[1])
    if banner.symmetry != "general" and shape[0] != shape[1]:
        raise ValueError(
            f"a {banner.symmetry} matrix cannot be {shape[0]}×{shape[1]}: "
            "correct the size, or declare it general"
        )
    if banner.is_sparse:
        require_count(len(rows), sizes[2])
        at = _listed_positions(rows, shape, reading)
    else:
        at = _positions_by_columns(len(rows), shape, banner.symmetry)
    cells = _cells(rows, banner.field)
    note_decimal_points(cells, reading)
    M = placed(cells, at, shape, reading)
    if banner.symmetry != "general":
        _mirror(M, at, banner.symmetry)
    return as_result(M, reading)


def _banner(line: str) -> _Banner:
    found = _BANNER.match(line.lower())
    if not found or (found["layout"], found["field"]) == ("array", "pattern"):
        raise ValueError(
            f"{shown(line[len(_SIGNATURE) :].strip())} is no Matrix Market type: "
            "write one such as 'matrix array real general'"
        )
    return _Banner(found["layout"] == "coordinate", found["field"], found["symmetry"])


def _sizes_and_rows(lines: list[str], banner: _Banner, reading: Reading) -> tuple[list[int], Rows]:
    """The numbers of the line that gives the size, and the fields of each line after it."""
    numbered = enumerate(map(str.strip, lines), 1)
    data = ((k, line) for k, line in numbered if line and not line.startswith("%"))
    size_line = next(data, None)
    if not size_line:
        raise ValueError(
            "the line with the size is missing, so the file is cut short: save it again"
        )
    size_form = _line_of([_SIZE] * (3 if banner.is_sparse else 2))
    sizes = list(map(int, _fields(*size_line, size_form)))
    reading.require_shape((sizes[0], sizes[1]))

    value = "[+-]?[0-9]++" if "integer" in banner.field else f"[+-]?{REAL}"
    values = {"complex": [value, value], "pattern": []}.get(banner.field, [value])
    entry_form = _line_of([_INDEX, _INDEX, *values] if banner.is_sparse else values)
    return sizes, [_fields(k, line, entry_form) for k, line in data]


def _line_of(fields: list[str]) -> re.Pattern[str]:
    return re.compile(r"\s++".join(fields))


def _fields(line_number: int, line: str, form: re.Pattern[str]) -> list[str]:
    if not form.fullmatch(line):
        raise ValueError(
            f"line {line_number}: {shown(line)} does not hold the numbers that the first line "
            "declares. Correct one of the two"
        )
    return line.split()


def _listed_positions(rows: Rows, shape: Shape, reading: Reading) -> Positions:
    at = positions(rows, shape)
    if len(np.unique(np.ravel_multi_index(at, shape))) < len(rows):
        reading.guess(
            "added up the entries that the file gives for the same position. "
            "If one should replace the other, delete it"
        )
    return at


def _positions_by_columns(count: int, shape: Shape, symmetry: str) -> Positions:
    """Where a dense file's entries go. With a symmetry it holds only the lower triangle."""
    m, n = shape
    if symmetry == "general":
        require_count(count, m * n)
        j, i = np.divmod(np.arange(count), m)
    else:
        offset = 1 if symmetry == "skew-symmetric" else 0  # its diagonal is zero, and not stored
        require_count(count, (n - offset) * (n - offset + 1) // 2)
        j, i = np.triu_indices(n, offset)
    return i, j


def _cells(rows: Rows, field: str) -> list[str]:
    if field == "complex":
        return [f"{row[-2]}+{row[-1].lstrip('+')}i" for row in rows]
    return ["1" if field == "pattern" else row[-1] for row in rows]


def _mirror(M: np.ndarray, at: Positions, symmetry: str) -> None:
    """Fill in the other triangle. An entry that the file gives in both must agree."""
    i, j = at
    mirrored = M[i, j]
    if symmetry == "skew-symmetric":
        mirrored = -mirrored
    elif symmetry == "hermitian":
        mirrored = mirrored.conj()
    is_given = np.isin(np.ravel_multi_index((j, i), M.shape), np.ravel_multi_index(at, M.shape))
    clashes = is_given & (M[j, i] != mirrored)
    if clashes.any():
        k = clashes.argmax()
        raise ValueError(
            f"row {i[k] + 1}, column {j[k] + 1}: the entries are not {symmetry}. "
            "Correct them, or declare the matrix general"
        )
    M[j, i] = mirrored
