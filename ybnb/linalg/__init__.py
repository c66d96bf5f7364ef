"""Linear algebra, once exact and once in floating point, behind the same few names.

A SymPy matrix gives exact results; symbols in it are taken at generic values. Anything else
gives NumPy arrays in double precision, where `tol` overrides the rule of `Tolerance`.
"""

from dataclasses import replace
from typing import Any

from .arithmetic import Arithmetic, SpectralProjector, Spectrum, Subspace
from .checks import AccuracyWarning, Matrix, NotSquareError, Seed, is_exact, require_square
from .entries import Entries
from .exact.arithmetic import Exact
from .floating import Floating
from .floating.integers import ExactEntries
from .tolerance import Tolerance

__all__ = [
    "AccuracyWarning",
    "Arithmetic",
    "Matrix",
    "Seed",
    "SpectralProjector",
    "Spectrum",
    "Subspace",
    "drazin",
    "index",
    "pinv",
    "prepare",
    "rank",
    "sign",
    "spectral_projectors",
]


def prepare(A: Any, tol: float | None = None, **others: Any) -> tuple[Any, ...]:
    """Check the square matrices A and `others`; return their arithmetic and them, converted.

    The arithmetic is exact if some matrix is SymPy's and none of the rest holds floats.
    """
    given = {name: Entries(M, name) for name, M in {"A": A, **others}.items()}
    arrays = [entries for entries in given.values() if not is_exact(entries.given)]
    precision = max((entries.precision for entries in arrays), default=0)
    arithmetic: Arithmetic
    if len(arrays) < len(given) and not precision:
        arithmetic = Exact()
        matrices = [arithmetic.matrix(entries.given, name) for name, entries in given.items()]
    else:
        matrices = [entries.values for entries in given.values()]
        unrounded = given["A"].unrounded if tol is None else None
        integers = None if unrounded is None else ExactEntries(unrounded, matrices[0])
        tolerance = Tolerance.for_order(len(matrices[0]), precision, tol)
        arithmetic = Floating(replace(tolerance, noiseless=bool(integers)), integers)
    for name, M in zip(given, matrices, strict=True):
        require_square(M.shape, name)
        if M.shape != matrices[0].shape:
            order = matrices[0].shape[0]
            raise ValueError(f"{name} has order {M.shape[0]}, but A has order {order}")
    return (arithmetic, *matrices)


def _prepare_or_refer(A: Any, tol: float | None, in_numpy: str, in_sympy: str) -> tuple[Any, ...]:
    """`prepare`, for a question that NumPy and SymPy answer for a matrix of any shape."""
    try:
        return prepare(A, tol)
    except NotSquareError as refusal:
        other = f"A.{in_sympy}()" if is_exact(A) else f"numpy.linalg.{in_numpy} on a dense array"
        raise NotSquareError(f"{refusal}. For other shapes, use {other}") from None


def rank(A: Matrix, *, tol: float | None = None) -> int:
    """The rank of a square matrix.

    >>> rank([[1, 2], [2, 4]])
    1
    """
    arithmetic, A = _prepare_or_refer(A, tol, "matrix_rank", "rank")
    return arithmetic.rank(A)


def pinv(A: Matrix, *, tol: float | None = None) -> Matrix:
    """The Moore–Penrose inverse of a square matrix: the one solution of (gi.1)–(gi.4).

    >>> from sympy import Matrix
    >>> pinv(Matrix([[1, 1], [0, 0]]))
    Matrix([
    [1/2, 0],
    [1/2, 0]])
    """
    arithmetic, A = _prepare_or_refer(A, tol, "pinv", "pinv")
    return arithmetic.pinv(A)


def index(A: Matrix, *, tol: float | None = None) -> int:
    """The least k ≥ 0 with rank Aᵏ = rank Aᵏ⁺¹.

    >>> index([[0, 1], [0, 0]])
    2
    """
    arithmetic, A = prepare(A, tol)
    return len(arithmetic.nullities(A))


def drazin(A: Matrix, *, tol: float | None = None) -> Matrix:
    """The Drazin inverse: the one solution of (gi.2), (gi.5) and (gi.6).

    >>> from sympy import Matrix
    >>> drazin(Matrix([[2, 2], [0, 0]]))
    Matrix([
    [1/2, 1/2],
    [  0,   0]])
    """
    arithmetic, A = prepare(A, tol)
    return arithmetic.drazin(A)


def sign(A: Matrix, *, tol: float | None = None) -> Matrix:
    """The matrix sign function. An eigenvalue on the imaginary axis is refused.

    >>> from sympy import Matrix
    >>> sign(Matrix([[1, 3], [0, -2]]))
    Matrix([
    [1,  2],
    [0, -1]])
    """
    arithmetic, A = prepare(A, tol)
    return 2 * arithmetic.spectrum(A).sign_projector() - arithmetic.eye(A.shape[0])


def spectral_projectors(A: Matrix, *, tol: float | None = None) -> list[SpectralProjector]:
    """One item for each distinct eigenvalue, in order of real part, then imaginary part.

    >>> from sympy import Matrix
    >>> [(G.eigenvalue, G.multiplicity) for G in spectral_projectors(Matrix([[1, 1], [1, 1]]))]
    [(0, 1), (2, 1)]
    """
    arithmetic, A = prepare(A, tol)
    spectrum = arithmetic.spectrum(A)
    spectrum.report_conditioning()
    pairs = zip(spectrum.eigenvalues, spectrum.multiplicities, strict=True)
    return [SpectralProjector(z, m, spectrum, i) for i, (z, m) in enumerate(pairs)]
