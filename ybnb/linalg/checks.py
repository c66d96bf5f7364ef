"""Input checks, and the warning that floating-point routines give."""

import math
import numbers
import sys
import warnings
from typing import Any, TypeAlias

import numpy as np
import scipy.sparse
import sympy as sp

from .exact.atoms import atoms_of
from .exact.fields import to_complex
from .sympy_internals import is_rational

#: A NumPy array or a SymPy matrix. Formulas use only what the two have in common.
Matrix: TypeAlias = Any
#: Whatever ``numpy.random.default_rng`` accepts.
Seed: TypeAlias = Any

EPS = float(np.finfo(float).eps)
MAX_SPARSE_ORDER = 10_000


class AccuracyWarning(UserWarning):
    """A floating-point result rests on a close call, or is less accurate than promised."""

    #: How many significant digits of the result to trust, where the warning limits them.
    digits: int | None = None


class NotSquareError(ValueError):
    """A matrix has entries, but not as many rows as columns."""


def warn(message: str, digits: int | None = None) -> None:
    """Issue an `AccuracyWarning` that points at the caller's line, not at ours."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(("ybnb.", "functools")):
        level, frame = level + 1, frame.f_back
    warning = AccuracyWarning(message)
    warning.digits = digits
    warnings.warn(warning, stacklevel=level)


def is_exact(M: Any) -> bool:
    """Whether M is a SymPy matrix, and so asks for exact arithmetic."""
    return isinstance(M, sp.MatrixBase)


def require_square(shape: tuple[int, ...], name: str) -> None:
    """Refuse any shape but n×n with n ≥ 1."""
    if 0 in shape:
        raise ValueError(f"{name} is empty")
    if shape[0] != shape[1]:
        raise NotSquareError(f"{name} must be square, but it is {shape[0]}×{shape[1]}")


def float_matrix(M: Any, name: str = "A") -> np.ndarray:
    """M as a finite two-dimensional array of doubles. The result may share memory with M."""
    if isinstance(M, str | bytes):
        raise TypeError(f"{name} is text, not a matrix: read it with ybnb.parse_matrix")
    if scipy.sparse.issparse(M):
        if (order := max(M.shape)) > MAX_SPARSE_ORDER:
            raise ValueError(
                f"{name} has order {order}. The methods are dense, "
                f"so sparse input is limited to order {MAX_SPARSE_ORDER}"
            )
        M = M.toarray()
    if np.ma.is_masked(M):
        raise ValueError(f"{name} has masked (missing) entries")
    if is_exact(M):
        M = _numbers_of(M, name)
    try:
        array = _array(M)
    except ValueError:
        raise ValueError(f"{name} is ragged: its rows differ in length") from None
    given = array
    if array.dtype == object and all(isinstance(x, numbers.Number) for x in array.flat):
        real = all(getattr(x, "imag", 0) == 0 for x in array.flat)
        try:
            array = array.astype(float if real else complex)
        except TypeError:  # complex entries whose imaginary parts are all 0
            array = array.astype(complex).real
        except OverflowError:
            raise ValueError(f"{name} is too large for double precision: use SymPy") from None
    if array.dtype.kind not in "biufc":
        raise TypeError(f"{name} must be a matrix of numbers (for symbols, use sympy.Matrix)")
    if array.ndim != 2:
        problem = "is empty" if array.size == 0 else f"must have 2 dimensions, not {array.ndim}"
        raise ValueError(f"{name} {problem}")
    with np.errstate(over="ignore"):
        array = array.astype(complex if array.dtype.kind == "c" else float, copy=False)
    if not np.can_cast(given.dtype, complex):  # objects, and long doubles
        _report_rounding(given, array, name)
    if not np.isfinite(array).all():
        i, j = np.argwhere(~np.isfinite(array))[0]
        what = "NaN" if np.isnan(array[i, j]) else "an infinite entry"
        raise ValueError(f"{name} holds {what} in row {i + 1}, column {j + 1}")
    return array


def _array(M: Any) -> np.ndarray:
    """NumPy would take an mpmath matrix for one long row."""
    if type(M).__module__.startswith("mpmath.") and hasattr(M, "tolist"):
        return np.array(M.tolist(), dtype=object)
    return np.asarray(M)


def dense(M: Any) -> np.ndarray:
    """M as an array, in the number type that it came in."""
    return M.toarray() if scipy.sparse.issparse(M) else _array(M)


def _in_mpmath(x: Any) -> bool:
    return type(x).__name__ in ("mpf", "mpc", "constant") and hasattr(x, "context")


def _report_rounding(given: np.ndarray, rounded: np.ndarray, name: str) -> None:
    """Refuse numbers that doubles cannot hold, and warn of mpmath's that they shorten."""
    pairs = zip(given.flat, rounded.ravel().tolist(), strict=True)
    changed = [(x, y) for x, y in pairs if y == y and x != y]
    if any(x and not sys.float_info.min <= abs(y) < math.inf for x, y in changed):
        raise ValueError(f"{name} has an entry beyond the range of double precision: rescale it")
    if any(_in_mpmath(x) for x, _ in changed):
        warn(
            f"the mpmath entries of {name} were rounded to double precision, about 16 digits. "
            "For more, pass a SymPy matrix of exact entries"
        )


def _numbers_of(M: sp.MatrixBase, name: str) -> np.ndarray:
    if not is_rational(M) and any(atom.free_symbols for atom in atoms_of(M.flat())):
        raise TypeError(f"{name} holds symbols, which floating point cannot carry")
    array = np.array(to_complex(M)).reshape(M.shape)
    if np.isinf(array).any() and not M.has(sp.oo, -sp.oo, sp.zoo):
        raise ValueError(f"{name} has an entry beyond the range of double precision: rescale it")
    return array if array.imag.any() else array.real


def exact_matrix(M: Any, name: str = "A") -> sp.Matrix:
    """A copy of M as a SymPy matrix with no rounded entry. Integer arrays and lists qualify."""
    if not is_exact(M):
        float_matrix(M, name)  # refuses text before SymPy can evaluate it
        M = dense(M).tolist()
        M = [[int(x) if isinstance(x, bool) else x for x in row] for row in M]
    # Copying what SymPy has stored saves it from examining every entry again.
    M = M.copy() if type(M) is sp.Matrix else sp.Matrix(M)
    sound: set[sp.Basic] = set()
    for position, entry in enumerate(() if is_rational(M) else M.flat()):
        if not _may_be_inexact(entry, sound):
            continue
        place = f"in row {position // M.cols + 1}, column {position % M.cols + 1}"
        if entry.has(sp.nan):
            raise ValueError(f"{name} holds NaN {place}")
        if entry.has(sp.oo, -sp.oo, sp.zoo):
            raise ValueError(f"{name} holds an infinite entry {place}")
        if entry.has(sp.Float):
            raise TypeError(
                f"{name} holds the Float {entry} {place}, which is not exact: "
                'write it as a fraction, such as sympy.Rational("0.25"), '
                "or pass NumPy arrays to work in floating point"
            )
    return M


def _may_be_inexact(entry: sp.Basic, sound: set[sp.Basic]) -> bool:
    """Whether it holds a Float, NaN or infinity. Parts found `sound` are not searched again."""
    if entry.is_Rational or entry in sound:
        return False
    if entry.is_Number or entry is sp.zoo or any(_may_be_inexact(x, sound) for x in entry.args):
        return True
    sound.add(entry)
    return False


def precision_of(M: Any) -> float:
    """Machine epsilon of the number type that M arrives in; 0 for integers and fractions."""
    array = M if scipy.sparse.issparse(M) else _array(M)
    if array.dtype == object:
        if all(isinstance(x, numbers.Rational) for x in array.flat):
            return 0.0
        # mpmath may be set to fewer digits than a double has. More are not used.
        return max([EPS, *(float(x.context.eps) for x in array.flat if _in_mpmath(x))])
    return float(np.finfo(array.dtype).eps) if array.dtype.kind in "fc" else 0.0


def require_tolerance(tol: float) -> float:
    """Refuse a relative tolerance outside [0, 1)."""
    if not isinstance(tol, numbers.Real) or math.isnan(tol) or not 0 <= tol < 1:
        raise ValueError(f"tol is relative to ‖A‖ and must be a number in [0, 1), not {tol!r}")
    return float(tol)
