"""Floating-point samples for distinct eigenvalues, and the eigenbasis in which they are built.

In this basis A is C ⊕ 0 with a diagonal C, and a solution is [Y U; V W], as in `bordered`.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from flint import acb

from ...linalg.checks import EPS
from ...linalg.floating.norms import frobenius, unit_of
from .block_types import Block, Choice, block_point
from .generic import Eigenvalues

#: An imaginary part below this fraction of X is what rounding leaves on a real solution.
IMAGINARY_NOISE = 10 * EPS


class Place(NamedTuple):
    """Where a solution lies: the blocks of Y, and the ranks of U and V."""

    choice: Choice
    rank_U: int
    rank_V: int

    @property
    def used(self) -> list[int]:
        """The positions of the eigenvalues that are not switched off."""
        return [i for block, _ in self.choice for i in block]

    def lies_on(self, component: "Place") -> bool:
        """In a limit the blocks stay as they are, but the ranks can drop."""
        return (
            self.choice == component.choice
            and self.rank_U <= component.rank_U
            and self.rank_V <= component.rank_V
        )


def _orthonormal(rows: int, columns: int, rng: np.random.Generator) -> np.ndarray:
    return np.linalg.qr(rng.standard_normal((rows, columns)))[0]


@dataclass(frozen=True, eq=False)
class RoundedBasis:
    """Eigenvectors of length 1 for the `spectrum` of A, followed by a basis of its null space.

    Inside the basis, every number is measured in the `unit` of A, so that no power overflows.
    """

    A: np.ndarray
    spectrum: Eigenvalues
    vectors: np.ndarray

    @cached_property
    def unit(self) -> float:
        return unit_of(self.A)

    @cached_property
    def values(self) -> np.ndarray:
        """The diagonal of C."""
        return self.spectrum.rounded() / self.unit

    @cached_property
    def inverse(self) -> np.ndarray:
        # No singular value is cut off. Unlike `inv`, this also survives dependent vectors.
        return np.linalg.pinv(self.vectors, rtol=1e-30)

    def logs(self, block: Block) -> list[acb]:
        return [z - acb(self.unit).log() for z in self.spectrum.logs(block)]

    def coordinates(self, X: np.ndarray) -> np.ndarray:
        """[Y U; V W]."""
        return self.inverse @ (X / self.unit) @ self.vectors

    def random_solution(self, place: Place, rng: np.random.Generator) -> np.ndarray:
        """A solution for A with these blocks and ranks."""
        Z = np.zeros(self.A.shape, complex)
        for block, kind in sorted(place.choice):
            Z[np.ix_(block, block)] = block_point(kind, self.logs(block), rng)
        # A border as large as Y keeps its ranks when X is rounded.
        Z += self._random_border(place, max(frobenius(Z), 1), rng)
        X = self.vectors @ Z @ self.inverse * self.unit
        return X.real if frobenius(X.imag) <= IMAGINARY_NOISE * frobenius(X) else X

    def _random_border(self, place: Place, size: float, rng: np.random.Generator) -> np.ndarray:
        """[0 U; V W], with U and V on the eigenvalues that are switched off, and VCU = 0."""
        _, b, c = place
        r, m = self.spectrum.rank, len(self.A) - self.spectrum.rank
        off = np.setdiff1d(np.arange(r), place.used)
        columns = _orthonormal(len(off), b, rng)
        complete = np.linalg.qr(self.values[off, None] * columns, mode="complete")[0]
        rows = complete[:, b:].conj().T  # these are normal to the columns of CU
        border = np.zeros(self.A.shape, complex)
        border[off, r:] = size * columns @ _orthonormal(m, b, rng).T
        border[r:, off] = size * _orthonormal(m, c, rng) @ _orthonormal(len(rows), c, rng).T @ rows
        border[r:, r:] = size * rng.standard_normal((m, m)) / max(m, 1)
        return border
