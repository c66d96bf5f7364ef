"""The blocks of every order, for distinct eigenvalues. Chapter 19 has the reasons.

On a block, S = CYC and T = CY have S² = T³ = γ⁶I. With ω = e^(iπ/3), its type says how often S
has the eigenvalues ±γ³, how often T has γ², ω²γ² and ω⁴γ², and which root of the determinant γ is.
"""

import contextlib
import functools
import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy.linalg
from flint import acb, acb_mat, ctx

from .bordered import borders


class BlockType(NamedTuple):
    """The multiplicities (a, b) for S and (x, y, z) for T; γⁿ is ω^turn·det C."""

    of_S: tuple[int, int]
    of_T: tuple[int, int, int]
    turn: int

    @property
    def dimension(self) -> int:
        return 2 * math.prod(self.of_S) + 1 - sum(x * x for x in self.of_T)

    def gamma(self, logs: Sequence[acb]) -> acb:
        """γ, from the logarithms of the eigenvalues of C."""
        return ((sum(logs) + acb(0, self.turn) * acb.pi() / 3) / len(logs)).exp()

    def eigenvalues(self, logs: Sequence[acb]) -> tuple[acb, np.ndarray]:
        """γ³, and the eigenvalues of T, from the logarithms of those of C."""
        gamma = self.gamma(logs)
        cube_roots = [(acb(2 * k) / 3).exp_pi_i() for k in range(3)]
        return gamma**3, np.repeat(cube_roots, self.of_T) * gamma**2


def link(one: BlockType, other: BlockType, k: int) -> int:
    """In how many ways two simple blocks can be joined, if the other's γ is ωᵏ times the one's.

    They are joined through the corners of a block triangular S and T. S² = γ⁶I makes the corner of
    S zero between equal eigenvalues, and leaves it free elsewhere. The same holds for T, and a
    change of basis removes nn′ of these entries. A repeated eigenvalue gives −1.
    """
    corner = sum(one.of_S) * sum(other.of_S)
    free_in_S = corner - np.dot(one.of_S, np.roll(other.of_S, k))
    free_in_T = corner - np.dot(one.of_T, np.roll(other.of_T, k))
    return int(free_in_S + free_in_T - corner)


#: The positions of a block's eigenvalues.
Block = tuple[int, ...]
#: Disjoint blocks, each with its type.
Choice = frozenset[tuple[Block, BlockType]]


@functools.cache
def block_types(n: int) -> list[BlockType]:
    """One type for each component of the blocks of order n."""
    found = []
    for b, x, y in itertools.product(range(n + 1), repeat=3):
        z = n - x - y
        if z >= 0 and (n == 1 or max(x, y, z) <= min(b, n - b)):
            # Adding n to the turn multiplies γ by ω, and gives the same blocks.
            turns = range((3 * b + 2 * y + 4 * z) % 6, n, 6)
            found += [BlockType((n - b, b), (x, y, z), turn) for turn in turns]
    return [kind for kind in found if kind.dimension >= n - 1]


def _number_of_types(n: int) -> int:
    """`len(block_types(n))` without the list. From n = 3 on, 1 ≤ x, y, z ≤ min(a, b) is all."""
    triples = (
        (-1) ** j * math.comb(3, j) * math.comb(max(n - 1 - j * min(b, n - b), 0), 2)
        for b, j in itertools.product(range(n + 1), range(4))
    )
    return n * sum(triples) // 6 if n > 2 else 1


def census(r: int, m: int) -> tuple[int, int]:
    """The number of components and their largest dimension, for generic rank r and nullity m."""
    types, covers = [_number_of_types(n) for n in range(r + 1)], [1]
    for n in range(1, r + 1):  # the first of n eigenvalues lies in a block of some order j
        covers.append(
            sum(math.comb(n - 1, j - 1) * types[j] * covers[n - j] for j in range(1, n + 1))
        )
    count = largest = 0
    for n in range(r + 1):
        even = BlockType((n // 2, (n + 1) // 2), (n // 3, (n + 1) // 3, (n + 2) // 3), 0)
        added = [dimension for _, _, dimension in borders(r - n, m)]
        count += math.comb(r, n) * covers[n] * len(added)
        largest = max(largest, max(added) + (even.dimension if n else 0))
    return count, largest


def _inverse(M: np.ndarray) -> np.ndarray:
    return np.array(acb_mat(M.tolist()).inv().tolist())


def _point(kind: BlockType, logs: Sequence[acb], rng: np.random.Generator) -> np.ndarray:
    """T⁻¹S has the eigenvalue λ just when K(λ) maps part of S's second eigenspace to its first."""
    (a, b), n, values = kind.of_S, len(logs), [z.exp() for z in logs]
    (s, t), U, I = kind.eigenvalues(logs), rng.standard_normal((n, b)), np.eye(n)
    KU = [((t * z + s) / (-t * z + s))[:, None] * U for z in values[:-1]]
    chosen = [M @ rng.standard_normal(b) for M in KU[: a - 1]]
    # With a random last column, the last row of the inverse is normal to the other columns.
    W = np.array([_inverse(np.c_[*chosen, M, rng.standard_normal(n)])[-1] for M in KU[a - 1 :]])
    S = (I - 2 * U @ _inverse(W @ U) @ W) * s
    C, V = S / t[:, None], rng.standard_normal((n, n)).astype(object)
    for i, j in itertools.permutations(range(n), 2):  # leave only the i-th eigenvector
        V[:, i] = (C @ V[:, i] - V[:, i] * values[j]) / (values[i] - values[j])
    return _inverse(V) @ (S / t) @ V


def block_point(kind: BlockType, logs: Sequence[acb], rng: np.random.Generator) -> np.ndarray:
    """A random block Y for the diagonal C with these logarithms, balanced to keep it small.

    Clustered and graded eigenvalues cancel many digits, so the work is in ball arithmetic.
    """
    if len(logs) == 1:
        return np.array([[complex(logs[0].exp())]])
    for bits in (512, 2048, 8192, 32768):
        with ctx.workprec(bits), contextlib.suppress(ZeroDivisionError):
            # An invisible change keeps the eigenvalues off the poles of K.
            balls = _point(kind, [z.mid() + 1e-45 * rng.normal() for z in logs], rng)
            if all(z.rel_accuracy_bits() > 60 for z in balls.flat):
                break
    Y = balls.astype(complex)
    scale = scipy.linalg.matrix_balance(Y - np.diag(Y.diagonal()), permute=False, separate=True)
    # A real first row makes the whole block real, if it is the only one of a real type.
    D = np.exp(1j * np.angle([1, *Y[0, 1:]])) * rng.uniform(0.5, 2, len(Y)) / scale[1][0]
    return D[:, None] * Y / D
