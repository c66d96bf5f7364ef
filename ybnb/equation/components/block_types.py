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

#: A block is built at each of these precisions in turn, until each entry has more correct bits
#: than a double holds.
PRECISIONS, CORRECT_BITS = (512, 2048, 8192, 32768), 60
#: The construction has poles, as at diag(1/2, 1, 2). A relative change of the eigenvalues that is
#: far below their 30 digits keeps it off them.
NUDGE = 1e-45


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
    if n <= 2:
        return 1
    lists = 0
    for b, j in itertools.product(range(n + 1), range(4)):
        # Inclusion and exclusion: the ways to write n = x + y + z with j given parts too large.
        ways = math.comb(max(n - 1 - j * min(b, n - b), 0), 2)
        lists += (-1) ** j * math.comb(3, j) * ways
    return n * lists // 6


def census(r: int, m: int) -> tuple[int, int]:
    """The number of components and their largest dimension, for generic rank r and nullity m."""
    types = [_number_of_types(n) for n in range(r + 1)]
    covers = [1]  # the ways to cover n given eigenvalues with blocks
    for n in range(1, r + 1):  # the first of them lies in a block of some order j
        covers.append(
            sum(math.comb(n - 1, j - 1) * types[j] * covers[n - j] for j in range(1, n + 1))
        )
    count = largest = 0
    for n in range(r + 1):  # the order of the braid part
        added = [dimension for _, _, dimension in borders(r - n, m)]
        count += math.comb(r, n) * covers[n] * len(added)
        # The largest braid part is a single block with even shares.
        even = BlockType((n // 2, (n + 1) // 2), (n // 3, (n + 1) // 3, (n + 2) // 3), 0)
        largest = max(largest, max(added) + (even.dimension if n else 0))
    return count, largest


def _inverse(M: np.ndarray) -> np.ndarray:
    return np.array(acb_mat(M.tolist()).inv().tolist())


def _involution(
    kind: BlockType, s: acb, t: np.ndarray, values: Sequence[acb], rng: np.random.Generator
) -> np.ndarray:
    """A random S/s for which T⁻¹S has these eigenvalues, where T = diag(t) and s = γ³.

    λ is an eigenvalue just when K(λ) = (s − λT)⁻¹(s + λT) maps a vector of S's eigenspace for −s
    into that for s. The columns of E span the first, and the rows of N are normal to the second.
    """
    (a, b), n = kind.of_S, len(values)
    E = rng.standard_normal((n, b))
    # The determinant places the last eigenvalue.
    images = [((t * z + s) / (-t * z + s))[:, None] * E for z in values[:-1]]
    chosen = [KE @ rng.standard_normal(b) for KE in images[: a - 1]]
    # With a random last column, the last row of the inverse is normal to the other columns.
    N = np.array(
        [_inverse(np.c_[*chosen, KE, rng.standard_normal(n)])[-1] for KE in images[a - 1 :]]
    )
    return np.eye(n) - 2 * E @ _inverse(N @ E) @ N


def _eigenvectors(C: np.ndarray, values: Sequence[acb], rng: np.random.Generator) -> np.ndarray:
    """Each is a random vector, with the parts along the other eigenvectors taken out."""
    V = rng.standard_normal(C.shape).astype(object)
    for i, j in itertools.permutations(range(len(C)), 2):
        V[:, i] = (C @ V[:, i] - V[:, i] * values[j]) / (values[i] - values[j])
    return V


def _point(kind: BlockType, logs: Sequence[acb], rng: np.random.Generator) -> np.ndarray:
    """Y = ST⁻¹, in a basis of eigenvectors of T⁻¹S."""
    values, (s, t) = [z.exp() for z in logs], kind.eigenvalues(logs)
    S = _involution(kind, s, t, values, rng) * s
    V = _eigenvectors(S / t[:, None], values, rng)
    return _inverse(V) @ (S / t) @ V


def _rescaled(Y: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """DYD⁻¹, for a diagonal D that keeps it small, and is random within a factor of 2."""
    off_diagonal = Y - np.diag(Y.diagonal())
    _, (balance, _) = scipy.linalg.matrix_balance(off_diagonal, permute=False, separate=True)
    # A real first row makes the whole block real, if it is the only one of a real type.
    phases = np.exp(1j * np.angle([1, *Y[0, 1:]]))
    D = phases * rng.uniform(0.5, 2, len(Y)) / balance
    return D[:, None] * Y / D


def block_point(kind: BlockType, logs: Sequence[acb], rng: np.random.Generator) -> np.ndarray:
    """A random block Y for the diagonal C with these logarithms.

    Clustered and graded eigenvalues cancel many digits, so the work is in ball arithmetic.
    """
    if len(logs) == 1:
        return np.array([[complex(logs[0].exp())]])
    for bits in PRECISIONS:
        # With too few bits, a matrix may pass for singular.
        with ctx.workprec(bits), contextlib.suppress(ZeroDivisionError):
            balls = _point(kind, [z.mid() + NUDGE * rng.normal() for z in logs], rng)
            if all(z.rel_accuracy_bits() > CORRECT_BITS for z in balls.flat):
                break
    return _rescaled(balls.astype(complex), rng)
