"""What Matrix Market and Octave's text format share: a declared shape, and entries by position."""

from typing import Any

import numpy as np
import sympy as sp

from .conversion import to_matrix
from .state import Reading, Rows, Shape

Positions = tuple[np.ndarray, np.ndarray]


def require_count(found: int, declared: int) -> None:
    """Refuse a file with another number of entries than its header gives."""
    if found != declared:
        cause = "The file may be cut short" if found < declared else "The header may be wrong"
        raise ValueError(
            f"the header promises {declared} entries, but there are {found}. {cause}: save it again"
        )


def positions(rows: Rows, shape: Shape) -> Positions:
    """The indices, from 0, of the entries whose lines start with a row and a column."""
    for i, j, *_ in rows:
        if not (1 <= int(i) <= shape[0] and 1 <= int(j) <= shape[1]):
            raise ValueError(
                f"the position ({i}, {j}) is outside the declared shape {shape}: "
                "count the rows and columns from 1, or correct the header"
            )
    indices = np.array([row[:2] for row in rows], int).reshape(-1, 2) - 1
    return indices[:, 0], indices[:, 1]


def placed(cells: list[str], at: Positions, shape: Shape, reading: Reading) -> np.ndarray:
    """An array with the cells' values at these positions. With `exact` it holds SymPy numbers."""
    if not cells:
        return np.zeros(shape, object if reading.exact else float)
    values = np.array(to_matrix([[cell] for cell in cells], reading))[:, 0]
    M = np.zeros(shape, values.dtype)
    with np.errstate(over="ignore"):
        np.add.at(M, at, values)
    if not reading.exact and not np.isfinite(M[at]).all():
        raise ValueError(
            "repeated entries add up to more than double precision holds; exact=True can read it"
        )
    return M


def as_result(M: np.ndarray, reading: Reading) -> Any:
    """The array of `placed`, as the kind of matrix that was asked for."""
    return sp.Matrix(M) if reading.exact else M
