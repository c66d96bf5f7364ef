"""Membership for repeated or linked eigenvalues and Jordan blocks: how far is X from one piece?

Such components can meet, so a floating-point X is held against the equations of each in turn. That
needs an exact A. `membership_by_pattern` serves where there are no equations.
"""

import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...linalg import Matrix, prepare
from ...linalg.checks import warn
from ...linalg.floating.norms import frobenius, unit_of
from ...linalg.tolerance import Tolerance
from .braid_parts import accuracy_for
from .distances import Rounded, distance_to_solving, lengths, orthonormal

#: X is held to 8 digits of its norm, up to this multiple of ‖A‖. Parts of a solution are free to
#: be as large as they like, and beyond that they excuse nothing but their own rounding.
HEADROOM = 10
#: Rounding moves a computed X by up to this multiple of the rank rule's tolerance.
ROUNDING = 10
#: Noise that the equation shows may be this much larger in the directions that it does not show.
UNSEEN = 1000
#: Components differ by about the size of an eigenvalue. Rounding must stay below this part of it.
MOST_BLUR = 1e-2


class _Errors(NamedTuple):
    """Errors in X, in the Frobenius norm."""

    #: What rounding alone may have done.
    rounding: float
    #: What X may have, and still count as a member.
    allowed: float
    #: What it would be allowed if its largest entries set the scale.
    lenient: float
    #: What it takes to explain AXA − XAX.
    seen: float


class DistanceTest:
    """The test for J = `inverse`·A·S, with each matrix rounded from its exact value."""

    def __init__(self, A: np.ndarray, S: np.ndarray, J: np.ndarray, inverse: np.ndarray) -> None:
        self.A, self.S, self.inverse = A, S, inverse
        # Orthonormal bases of null(A) and null(A*).
        self.N = orthonormal(S[:, ~J.any(axis=0)])
        self.L = orthonormal(inverse[~J.any(axis=1)].conj().T)
        smallest = min((abs(z) for z in J.diagonal() if z), default=frobenius(A))
        magnification = (lengths(S, 0) * lengths(inverse, 1)).max()
        #: An error in X from which on components cannot be told apart.
        self.resolution = MOST_BLUR * smallest / magnification

    @functools.lru_cache(maxsize=4)  # noqa: B019 (one X is usually tried on every component)
    def _examine(self, entries: bytes, of_A: Tolerance, of_X: Tolerance) -> tuple[Rounded, _Errors]:
        A, X = self.A, np.frombuffer(entries, complex).reshape(self.A.shape)
        size, accuracy = max(frobenius(A), frobenius(X)), accuracy_for(max(of_A, of_X))
        rounding = ROUNDING * max(of_A.value * frobenius(A), of_X.value * size)
        allowed = max(accuracy * min(size, HEADROOM * frobenius(A)), rounding)
        # NWL* is free on every component. If it is huge, it only adds rounding to XAX.
        X = X - self.N @ (self.N.conj().T @ X @ self.L) @ self.L.conj().T
        unit = max(unit_of(A), unit_of(X))
        seen = distance_to_solving(A / unit, X / unit) * unit
        return Rounded(self.inverse, X, self.S), _Errors(rounding, allowed, accuracy * size, seen)

    def contains(
        self, distance_to_piece: Callable[[Rounded], float], X: Matrix, of_A: Tolerance
    ) -> bool:
        """Whether X is near enough. If A was read from floats, `of_A` is their tolerance."""
        arithmetic, _, X = prepare(self.A, X=X)
        if not self.A.any():  # every X solves the equation
            return True
        Y, errors = self._examine(X.astype(complex).tobytes(), of_A, arithmetic.tolerance)
        if errors.seen > errors.allowed:
            if errors.seen <= errors.lenient:
                warn(
                    "X misses the equation by little beside its largest entries, but by too much "
                    "beside A. If it is meant to be a solution, pass refine(A, X)"
                )
            return False
        with np.errstate(over="ignore", invalid="ignore"):
            distance = distance_to_piece(Y)
        is_member = bool(distance <= errors.allowed)
        noise = max(errors.rounding, UNSEEN * errors.seen)
        if errors.rounding > self.resolution or (is_member and distance > noise):
            warn("rounding hides which component X is on: pass exact A and X", digits=0)
        return is_member
