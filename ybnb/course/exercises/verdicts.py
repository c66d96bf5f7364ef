"""`check`, and the questions that several checkers ask."""

import inspect
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from itertools import islice
from numbers import Number
from typing import Any

import mpmath
import numpy as np
import scipy.sparse
import sympy as sp

from ...equation.measures import residual
from ...equation.projectors import require_commuting_projector
from ...linalg import AccuracyWarning, Matrix, prepare
from ...linalg.checks import float_matrix
from ...linalg.encoding import printable
from ...reading import parse_matrix
from ..proof import Fact
from .proofs import proof as proof

Checker = Callable[..., None]
CHECKERS: dict[str, Checker] = {}

#: Floats are taken to be right to nine digits, and a miss up to `UNCLEAR` times that is not judged.
PRECISION, UNCLEAR = 1e-9, 100
#: The exercises' own matrices have a size near 1. Beside them, floats that are this many times
#: larger or smaller can hide an error in the rounding of any function that a checker calls.
FAR = 1e4
#: Rounding a solution to three or more decimals leaves a residual below this.
NEARLY = 1e-3
UNROUND = "Pass the matrix as it was computed, or type fractions such as 1/3"
#: A power of a whole number, as in 10^-2, 10**-2 or 10^{-2}.
POWER = re.compile(r"(\d{1,3}) *(?:\^|\*\*) *[({]?([-+]?\d{1,2})[)}]?")


@dataclass(frozen=True, repr=False)
class Verdict:
    """`correct` is True, False, or None for an exercise not yet attempted."""

    correct: bool | None
    message: str

    def __bool__(self) -> bool:
        return bool(self.correct)

    def __repr__(self) -> str:
        return printable(self.message)


class Unattempted(ValueError):
    """The answer is still the blank that the chapter printed."""


def exercise(label: str) -> Callable[[Checker], Checker]:
    """Register a function that raises `ValueError`, with the reason, for a wrong answer."""
    return lambda checker: CHECKERS.setdefault(label, checker)


def check(label: str, *answer: Any) -> Verdict:
    """Judge an answer, and say what is wrong with it. `...` stands for no answer yet.

    >>> check("3.1", sp.diag(1, 0, 0))
    Exercise 3.1, not yet: P is idempotent but does not commute with A.
    >>> check("0.2", "[1 2; 2 4]")
    Exercise 0.2, not yet: X = A is a solution, but a trivial one.
    """
    if label not in CHECKERS:
        raise ValueError(f"there is no checker for {label!r}; a label is a string like '3.1'")
    wanted = list(inspect.signature(CHECKERS[label]).parameters)
    if len(wanted) == 1 < len(answer) and all(isinstance(part, Fact) for part in answer):
        answer = (answer,)  # two derivations that meet
    if len(answer) != len(wanted):
        raise TypeError(f"Exercise {label} takes {', '.join(wanted)}")
    if any(part is ... for part in answer):
        return Verdict(None, f"Exercise {label}: replace ... by your answer.")
    answer = tuple(map(_read_if_possible, answer))
    if not any(map(_is_far_from_one, answer)):
        verdict = _judge(label, *answer)
        if not verdict and any(map(_decimals, answer)) and _judge(label, *map(_unrounded, answer)):
            return Verdict(
                False, f"Exercise {label}, not yet: it is right but for rounding. {UNROUND}."
            )
        return verdict
    verdict = _judge(label, *map(_as_written, answer))
    if not verdict and _judge(label, *answer):
        note = "Floats this far from 1 are judged as written: use fractions, or rescale."
        return Verdict(False, f"{verdict.message} {note}")
    return verdict


def _judge(label: str, *answer: Any) -> Verdict:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", AccuracyWarning)
            CHECKERS[label](*answer)
    except (ValueError, TypeError) as reason:
        correct = None if isinstance(reason, Unattempted) else False
        return Verdict(correct, f"Exercise {label}, not yet: {str(reason).rstrip('.')}.")
    return Verdict(True, f"Exercise {label}: correct.")


def require(condition: Any, complaint: str) -> None:
    if not condition:
        raise ValueError(complaint)


def _read(answer: Any) -> Any:
    """Text as the matrix that it spells, exact unless it has decimals. Nothing is evaluated."""
    return parse_matrix(answer, exact="." not in answer) if isinstance(answer, str) else answer


def _read_if_possible(answer: Any) -> Any:
    """Other text is left to the checker, which may want a function or a derivation instead."""
    with suppress(ValueError):
        return _read(answer)
    return answer


def entries_of(answer: Any) -> np.ndarray:
    """The entries of an array, matrix, sequence or single value, each as it was given."""
    answer = _read(answer)
    if scipy.sparse.issparse(answer):
        answer = answer.toarray()
    if isinstance(answer, Iterator):
        answer = list(islice(answer, 10_000))
    return np.array(answer.tolist() if hasattr(answer, "tolist") else answer, dtype=object)


def _floats(answer: Any) -> np.ndarray | None:
    """The answer as an array, if it is a matrix of finite numbers with floats among them."""
    if isinstance(answer, Iterator):  # looking would use it up
        return None
    with suppress(ValueError, TypeError):
        entries = entries_of(answer)
        inexact = (float, complex, np.inexact, sp.Float)
        if entries.ndim == 2 and any(isinstance(x, inexact) for x in entries.flat):
            return float_matrix(entries.astype(complex))
    return None


def _is_far_from_one(answer: Any) -> bool:
    M = _floats(answer)
    return M is not None and bool(M.any()) and not 1 / FAR <= np.abs(M).max() <= FAR


def _fraction(x: float) -> sp.Rational:
    """The simple fraction that rounds to this float, or else the decimal that it prints as."""
    simple = sp.Rational(x).limit_denominator(1000)
    return simple if simple.p / simple.q == x else sp.Rational(str(x))


def _as_written(answer: Any) -> Any:
    """A matrix of floats as an exact one, and anything else as it is."""
    if (M := _floats(answer)) is None:
        return answer
    exact = [_fraction(z.real) + sp.I * _fraction(z.imag) for z in M.flat]
    return sp.Matrix(*M.shape, exact)


def _decimals(answer: Any) -> int | None:
    """To how many decimals a matrix of floats was rounded, if it looks so."""
    if (M := _floats(answer)) is None:
        return None
    decimals = next((d for d in range(9) if (M.round(d) == M).all()), 0)
    return decimals if decimals >= 2 else None


def _unrounded(answer: Any) -> Any:
    """A rounded matrix with the simplest fractions that round to it, and anything else as it is."""
    if (decimals := _decimals(answer)) is None:
        return answer

    def simplest(x: float) -> sp.Rational:
        fractions = (sp.Rational(round(x * q), q) for q in range(1, 100))
        return next((f for f in fractions if round(float(f), decimals) == x), _fraction(x))

    M = float_matrix(entries_of(answer).astype(complex))
    return sp.Matrix(*M.shape, [simplest(z.real) + sp.I * simplest(z.imag) for z in M.flat])


def is_scalar(entry: Any) -> bool:
    return isinstance(entry, Number) or isinstance(entry, sp.Expr) and entry.is_commutative


def _is_number(entry: Any) -> bool:
    return is_scalar(entry) and not getattr(entry, "free_symbols", None)


def matrix(answer: Any, order: int, name: str) -> Matrix:
    """The answer as a matrix of the right order: exact unless it holds floats that are not whole.

    An array keeps its precision, so that it is judged by its own rounding errors.
    """
    entries = entries_of(answer)
    require(entries.ndim, f"{name} must be a {order}×{order} matrix, such as sp.zeros({order})")
    if entries.ndim == 2 and all(map(is_scalar, entries.flat)):
        M = sp.Matrix(*entries.shape, [x + 0 for x in entries.flat])
        M = M.xreplace({x: int(x) for x in M.atoms(sp.Float) if abs(x) < 2**24 and not x % 1})
        if M.has(sp.Float) and M.free_symbols:
            M = M.xreplace({x: _fraction(float(x)) for x in M.atoms(sp.Float)})
        if not M.has(sp.Float):
            answer = M
        elif getattr(answer, "dtype", np.dtype(object)) == np.dtype(object):
            answer = float_matrix(M, name)
    shape = answer.shape if isinstance(answer, sp.MatrixBase) else float_matrix(answer, name).shape
    require(shape == (order, order), f"{name} must be {order}×{order}, not {shape[0]}×{shape[1]}")
    M = prepare(sp.eye(order), **{name if name != "A" else "M": answer})[2]
    single = getattr(answer, "dtype", None) in (np.float32, np.complex64)
    return M.astype(answer.dtype) if single else M


def _written_numbers(answer: Any) -> np.ndarray:
    """The entries, where numbers are wanted. Text may be a power, and is not called a matrix."""
    if not isinstance(answer, str):
        return entries_of(answer)
    if power := POWER.fullmatch(answer.strip().replace("−", "-")):
        return entries_of(sp.Integer(power[1]) ** int(power[2]))
    try:
        return entries_of(answer)
    except ValueError:
        raise ValueError(
            "text is not evaluated, so it must hold plain numbers such as 0.5 or 1/2. "
            "Type a formula as Python, without quotes and with ** for a power"
        ) from None


def numbers(answer: Any) -> list[complex]:
    """The answer as finite numbers, from a list, tuple, array, row or column."""
    entries = _written_numbers(answer)
    require(
        0 < entries.size in (1, *entries.shape) and all(map(_is_number, entries.flat)),
        "the answer must be a list of numbers",
    )
    return list(map(complex, float_matrix([list(map(complex, entries.flat))], "the answer")[0]))


def number(answer: Any) -> complex:
    """The answer as one finite number."""
    entries = _written_numbers(answer)
    require(
        entries.size == 1 and _is_number(entries.item()),
        "the answer must be one number",
    )
    return numbers(entries)[0]


def _uncertainty(M: Matrix) -> Any:
    """How far each entry may be from the one that was meant.

    It shrinks with a small matrix, and a huge entry excuses no error in the others.
    """
    sizes = np.abs(float_matrix(M))
    if not isinstance(M, np.ndarray) or M.dtype.kind not in "fc":
        return np.finfo(float).eps * sizes
    eps = float(np.finfo(M.dtype).eps)
    return max(PRECISION, 10 * eps) * min(1, sizes.max()) + 10 * eps * sizes


def _product(factors: list[Matrix]) -> tuple[np.ndarray, np.ndarray]:
    """The product in mpmath's numbers, and the first-order effect of its factors' uncertainty."""
    wide = [np.vectorize(mpmath.mpmathify, [object])(float_matrix(M)) for M in factors]

    def times(part: list[np.ndarray], order: int) -> np.ndarray:
        return reduce(np.matmul, part, np.eye(order, dtype=object))

    rows, columns = zip(*(M.shape for M in wide), strict=True)
    effects = (
        abs(times(wide[:k], rows[0])) @ _uncertainty(M) @ abs(times(wide[k + 1 :], columns[k]))
        for k, M in enumerate(factors)
    )
    return times(wide, rows[0]), reduce(np.add, effects)


def equal(left: Any, right: Any) -> bool:
    """Whether two matrices agree. Each may be a list of factors.

    Floats agree if their uncertainty explains the difference, entry by entry and at any scale. So
    pass a product that may vanish as its factors: once multiplied out, its noise counts as data.
    """
    sides = [side if isinstance(side, list) else [side] for side in (left, right)]
    first, *rest = sides[0] + sides[1]
    arithmetic, *factors = prepare(first, **{f"factor {k}": M for k, M in enumerate(rest)})
    if arithmetic.exact:
        cut = len(sides[0])
        gap = arithmetic.product(*factors[:cut]) - arithmetic.product(*factors[cut:])
        return arithmetic.is_zero(gap, 1)
    with mpmath.workdps(100):  # our own products add no rounding, and cannot overflow
        (p, p_error), (q, q_error) = map(_product, sides)
        gap, allowed = abs(p - q), p_error + q_error + PRECISION * abs(p)
        agree, differ = (gap <= allowed).all(), (gap > UNCLEAR * allowed).any()
    # Without this margin, A plus a little noise could count as a solution and as different from A.
    require(agree or differ, "rounding makes this too close to call: give exact entries")
    return bool(agree)


def solution(A: Matrix, answer: Any, name: str = "X") -> Matrix:
    """The answer, provided that it solves the equation."""
    X = matrix(answer, A.shape[0], name)
    if not equal([A, X, A], [X, A, X]):
        require(
            not getattr(X, "free_symbols", None),
            f"{name} is not a solution for all values of its symbols",
        )
        miss = float(residual(A, X))
        require(
            miss > NEARLY or not _decimals(X),
            f"{name} is nearly a solution, with a residual of {miss:.2g}, but looks rounded. "
            + UNROUND,
        )
        raise ValueError(f"{name} is not a solution: its residual is {miss:.2g}")
    return X


def nontrivial_solution(A: Matrix, answer: Any) -> Matrix:
    X = solution(A, answer)
    require(not equal(X, 0 * A), "X = 0 is a solution, but a trivial one")
    require(not equal(X, A), "X = A is a solution, but a trivial one")
    return X


def noncommuting_solution(A: Matrix, answer: Any) -> Matrix:
    X = solution(A, answer)
    require(not equal([A, X], [X, A]), "X is a solution, but it commutes with A")
    return X


def commuting_projector(A: Matrix, answer: Any) -> Matrix:
    P = matrix(answer, A.shape[0], "P")
    require_commuting_projector(*prepare(A, P=P))
    # The package lets a tiny P pass as a computed 0. An answer is judged at its own scale.
    require(equal([P, P], P), "P is not idempotent: P² ≠ P")
    require(equal([A, P], [P, A]), "P is idempotent but does not commute with A")
    return P
