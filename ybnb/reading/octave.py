"""The text format of Octave's `save`."""

import re
from typing import Any, NamedTuple

import numpy as np

from .conversion import to_matrix
from .decimals import note_decimal_points
from .declared import as_result, placed, positions, require_count
from .state import Reading, Rows, Shape, shown

_FIELD = re.compile(r"# (?P<key>\w+): (?:global )?(?P<value>.*)")
_NUMERIC_TYPE = re.compile(
    r"""
    (?: sparse\  | float\  | u?int[0-9]+\  )?
    (?: complex\  | bool\  )?
    (?: diagonal\  )?
    (?: matrix | scalar )
    | bool
    """,
    re.VERBOSE,
)
#: Types that can be passed over. The members of a cell or a struct would pass for variables.
_FLAT_TYPE = re.compile("string|range")
#: A size may be far too large, and is then refused as such.
_SIZE = re.compile("[0-9]{1,12}")
_COMPLEX = re.compile(r"\(([^(),]*+),([^(),]*+)\)")


class _Variable(NamedTuple):
    header: dict[str, str]
    body: list[str]


def is_octave(lines: list[str]) -> bool:
    return any(line.lstrip().startswith("# type:") for line in lines)


def octave(lines: list[str], reading: Reading) -> Any:
    """A dense, diagonal, sparse, logical or integer variable."""
    variables = _numeric_variables(lines, reading)
    shapes = {name: _shape(variable) for name, variable in variables.items()}
    name = reading.choose(shapes)
    (header, body), shape = variables[name], shapes[name]
    reading.require_shape(shape)

    is_by_columns = "ndims" in header  # the sizes come first, and then one entry to a line
    rows = [_COMPLEX.sub(r"\1+\2i", line).split() for line in (body[1:] if is_by_columns else body)]
    cells = [cell for row in rows for cell in row]
    note_decimal_points(cells, reading)
    if "sparse" in header["type"]:
        require_count(len(rows), int(header.get("nnz", len(rows))))
        return _sparse(rows, shape, reading)
    if "diagonal" in header["type"]:
        require_count(len(cells), min(shape))
        diagonal = np.arange(len(cells))
        return as_result(placed(cells, (diagonal, diagonal), shape, reading), reading)
    height, width = shape
    require_count(len(cells), height * width)
    return to_matrix([cells[i::height] for i in range(height)] if is_by_columns else rows, reading)


def _numeric_variables(lines: list[str], reading: Reading) -> dict[str, _Variable]:
    numeric = {}
    for name, variable in _variables(lines, reading).items():
        kind = variable.header.get("type", "")
        if _NUMERIC_TYPE.fullmatch(kind):
            numeric[name] = variable
        elif not _FLAT_TYPE.search(kind):
            raise ValueError(
                f"this Octave file holds a {shown(kind)}, which is not read from text: "
                "save it with -v7"
            )
    return numeric


def _variables(lines: list[str], reading: Reading) -> dict[str, _Variable]:
    """Each variable starts at its name, or if that was not pasted, at the first field."""
    variables: dict[str, _Variable] = {}
    current = None
    for line in filter(None, map(str.strip, lines)):
        if field := _FIELD.fullmatch(line):
            if field["key"] == "name" or not current:
                current = variables[field["value"]] = _Variable({}, [])
            current.header[field["key"]] = field["value"]
        elif current and not line.startswith(("#", "%")):
            current.body.append(line)
        else:
            reading.leave_out([line])
    return variables


def _shape(variable: _Variable) -> Shape:
    """The shape that the header declares, or else that of the lines."""
    header, body = variable
    first_line = body[0] if body else ""
    if "ndims" in header:
        declared = first_line
    else:
        declared = f"{header.get('rows', '')} {header.get('columns', '')}"
    return tuple(map(int, _SIZE.findall(declared))) or (len(body), len(first_line.split()))


def _sparse(rows: Rows, shape: Shape, reading: Reading) -> Any:
    if any(len(row) != 3 or not (row[0] + row[1]).isdecimal() for row in rows):
        raise ValueError(
            "a line of this sparse matrix does not hold a row, a column and an entry: save it again"
        )
    cells = [entry for _, _, entry in rows]
    return as_result(placed(cells, positions(rows, shape), shape, reading), reading)
