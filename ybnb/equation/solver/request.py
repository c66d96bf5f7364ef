"""What `solve` is asked for, and the formulas that serve both searches."""

import itertools
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ...linalg import Matrix, Spectrum
from ...linalg.summands import block_orders

#: How many projectors or summands of one kind are tried. Each costs O(n³).
ATTEMPTS = 12
#: The part D that comes from null vectors has a norm in this range, relative to ‖A‖. Then D is of
#: the size of A, and A ± D is neither near A nor 0.
SIZES = (0.6, 0.9)
#: If A + D is smaller than this, relative to ‖A‖, then A − D is taken, which is larger than A.
CANCELLED = 0.7


class Request(NamedTuple):
    """A matrix A ≠ 0, and the kind of solution that is wanted for it."""

    arithmetic: Any
    A: Matrix
    commuting: bool
    invertible: bool
    rng: np.random.Generator

    def sized(self, left: Matrix, right: Matrix) -> Matrix:
        """A multiple of left·right that is a little smaller than A."""
        arithmetic, norm = self.arithmetic, self.arithmetic.norm
        wanted = norm(self.A) * self.rng.uniform(*SIZES)
        if left.shape[1] > 1:
            D = arithmetic.product(left, right)
            return D * arithmetic.roughly(wanted / norm(D))
        factor = wanted / (norm(left) * norm(right))
        return arithmetic.product(left * arithmetic.roughly(factor), right)

    def from_null_vectors(self, N: Matrix, L: Matrix) -> Matrix:
        """The solution for a singular A, from columns with AN = 0 and LᵀA = 0.

        A + xy lies in (4.4) and commutes. So does A + NLᵀ, which is invertible if ind(A) = 1.
        And xw with wA ≠ 0 lies in (4.1) and does not commute.
        """
        arithmetic, A = self.arithmetic, self.A
        if not self.invertible:
            N, L = (
                arithmetic.product(M, arithmetic.random(M.shape[1], 1, self.rng)) for M in (N, L)
            )
            if not self.commuting:
                return self.sized(N, self._row_outside_left_null())
        D = self.sized(N, L.T)
        X = arithmetic.tidy(A + D)
        # xy can be a multiple of A, and then one of the two signs cancels.
        cancelled = arithmetic.norm(X) < CANCELLED * arithmetic.norm(A)
        return arithmetic.tidy(A - D) if cancelled else X

    def _row_outside_left_null(self) -> Matrix:
        """A row w with wA ≠ 0. The choice w = (Ag)* makes wA large, but would conjugate symbols."""
        arithmetic, A = self.arithmetic, self.A
        symbolic = getattr(A, "free_symbols", None)
        while True:
            g = arithmetic.random(A.shape[0], 1, self.rng)
            w = g.T if symbolic else arithmetic.adjoint(arithmetic.product(A, g))
            if not arithmetic.is_zero(arithmetic.product(w, A), 0):
                return w

    def jordan_choices(self, spectrum: Spectrum, positions: list[int]) -> Iterator[tuple[int, ...]]:
        """The `summands` among these eigenvalues that carry a solution of the requested kind.

        A commuting solution needs a block that leaves another of its eigenvalue behind. A braid
        needs two blocks of order 1 with distinct eigenvalues, or a longer one.
        """
        orders = {i: block_orders(self.arithmetic, self.A, spectrum, i) for i in positions}
        if self.commuting:
            return (
                (i,) * k for i in positions for k in orders[i] if k < spectrum.multiplicities[i]
            )
        pairs = itertools.combinations([i for i in positions if 1 in orders[i]], 2)
        blocks = ((i,) * k for i in positions for k in orders[i] if k > 1)
        return iter(sorted([*pairs, *blocks], key=len))
