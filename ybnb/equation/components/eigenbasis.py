"""The frame for distinct eigenvalues with no link: exact where it can be, and otherwise rounded.

`sampling` builds the rounded samples, and `membership_by_pattern` places a solution.
"""

import functools
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import scipy.linalg
import sympy as sp
from scipy.optimize import linear_sum_assignment

from ...linalg import Matrix, prepare
from ...linalg.checks import float_matrix, is_exact, warn
from ...linalg.exact.fields import field_of
from ...linalg.floating.norms import unit_of
from ...linalg.tolerance import PROMISED, digits_of, trust
from ..measures import residual
from .braid_parts import accuracy_for
from .component import Frame, Piece
from .generic import Eigenvalues
from .membership_by_pattern import SOLVED, exact_place, rounded_place
from .sampling import Place, RoundedBasis

#: Blocks have exact formulas up to this order. Up to this rank, so have whole components.
MAX_EXACT_ORDER = 3
#: An exact sample is given if its eigenvalues generate a field of at most this degree, as those of
#: any rational 4×4 matrix do. Beyond it, each use of the sample would take many seconds.
MAX_SAMPLE_DEGREE = 24


def largest_eigenvalues(A: np.ndarray, r: int, tol: float) -> tuple[np.ndarray, ...]:
    """The r largest eigenvalues, their vectors, and the relative error that each may have.

    To first order, a change E of A moves λ by wEv / wv, for its left and right eigenvectors.
    """
    unit = unit_of(A)
    A = A / unit
    values, W, V = scipy.linalg.eig(A, left=True)
    largest = np.argsort(-abs(values))[:r]
    kept = sorted(largest, key=lambda i: (values[i].real, values[i].imag))
    values, W, V = values[kept], W[:, kept].conj(), V[:, kept]
    by_computing = abs((W * (A @ V - V * values)).sum(0))
    by_entries = tol * (abs(W) * (abs(A) @ abs(V))).sum(0)
    # For a defective eigenvalue wv can be 0. The error is then huge, but should not overflow.
    scale = np.maximum(abs(values * (W * V).sum(0)), 1e-300)
    return values * unit, V, (by_computing + by_entries) / scale


def _place_of(piece: Any) -> Place:
    """The place of a general member of the piece, which may have a border or not."""
    if hasattr(piece, "core"):
        return Place(piece.core.choice, piece.b, piece.c)
    return Place(piece.choice, 0, 0)


@dataclass(frozen=True, eq=False)
class GenericFrame(Frame):
    """A frame for distinct eigenvalues with no link. If A holds floats, it has no exact bases."""

    spectrum: Eigenvalues

    @cached_property
    def _basis(self) -> RoundedBasis:
        A, r = float_matrix(self.A), self.spectrum.rank
        found, vectors, _ = largest_eigenvalues(A, r, 0)
        # Exact eigenvalues come in an order of their own.
        _, order = linear_sum_assignment(abs(self.spectrum.rounded()[:, None] - found))
        null_space = scipy.linalg.svd(A)[2][r:].conj().T
        return RoundedBasis(A, self.spectrum, np.hstack([vectors[:, order], null_space]))

    def _has_exact_sample(self, place: Place) -> bool:
        if not is_exact(self.A) or any(len(block) > MAX_EXACT_ORDER for block, _ in place.choice):
            return False
        if self.spectrum.rank <= MAX_EXACT_ORDER:
            return True
        # A border mixes the eigenvectors that the blocks leave unused.
        needed = range(self.spectrum.rank) if place.rank_U or place.rank_V else sorted(place.used)
        field = field_of([self.spectrum.values[i] for i in needed])
        return getattr(field, "degree", 1) <= MAX_SAMPLE_DEGREE

    def sample(self, piece: Piece, rng: np.random.Generator) -> Matrix:
        place = _place_of(piece)
        if self._has_exact_sample(place):
            return super().sample(piece, rng)
        X = self._basis.random_solution(place, rng)
        error = residual(self._basis.A, X)
        if error > max(SOLVED, self.tolerance.value if self.tolerance.chosen else 0):
            cause = "A is not quite singular, or its eigenvectors are nearly dependent"
            message = f"this sample has a residual of {error:.0e}, so {trust(error)}: {cause}"
            warn(message, digits_of(error))
            return X
        found, doubtful = rounded_place(self._basis, X, PROMISED)
        if doubtful or found != place:
            warn("double precision cannot tell this sample from one of another component", digits=0)
        return X

    def _contains_exactly(self, piece: Piece, solution: sp.ImmutableMatrix) -> bool:
        if self.spectrum.rank <= MAX_EXACT_ORDER:
            return super()._contains_exactly(piece, solution)
        return self._exact_place(solution).lies_on(_place_of(piece))

    def _contains_rounded(self, piece: Piece, X: Matrix) -> bool:
        arithmetic, _, X = prepare(self._basis.A, X=X)
        limit = accuracy_for(max(arithmetic.tolerance, self.tolerance))
        found, doubtful = self._rounded_place(X.astype(complex).tobytes(), limit)
        if doubtful:
            warn("rounding hides which component X is on: pass exact A and X", digits=0)
        return found is not None and found.lies_on(_place_of(piece))

    # One X is usually tried on every component, so its place is remembered.

    @functools.lru_cache(maxsize=4)  # noqa: B019
    def _exact_place(self, X: sp.ImmutableMatrix) -> Place:
        return exact_place(self._basis, self.A, X)

    @functools.lru_cache(maxsize=4)  # noqa: B019
    def _rounded_place(self, entries: bytes, limit: float) -> tuple[Place | None, bool]:
        X = np.frombuffer(entries, complex).reshape(self.A.shape)
        return rounded_place(self._basis, X, limit)
