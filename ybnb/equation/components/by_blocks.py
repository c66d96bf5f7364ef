"""The components for an invertible diagonal C with at most three distinct eigenvalues.

Unless the eigenvalues are in a special relation, every solution is, in some basis of
eigenvectors, a direct sum of zeros and of blocks. There is one block for each non-empty set of
eigenvalues, and a component is a choice of how often each occurs. Chapter 17 has the reasons.
"""

import functools
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import sympy as sp

from ...linalg import Matrix
from ...linalg.exact.fields import to_complex
from ...linalg.floating.norms import frobenius
from .block_types import Block, Choice, block_types
from .component import Piece, exact, full_rank
from .distances import Rounded, error_for
from .words import name_of, nilpotent_words


def special_relation(values: Sequence[sp.Expr]) -> str | None:
    """The relation, if any, under which the blocks of these eigenvalues are not enough."""
    relations = {
        "λ² − λμ + μ² = 0": [x * x - x * y + y * y for x, y in itertools.combinations(values, 2)],
        "λ² + μν = 0": [x * x + y * z for x, y, z in itertools.permutations(values, 3)],
    }
    holding = (name for name, zs in relations.items() for z in zs if exact.is_zero(sp.Matrix([z])))
    return next(holding, None)


def triangular_pair(*values: sp.Expr) -> tuple[sp.Matrix, sp.Matrix]:
    """An upper triangular matrix with these one to three eigenvalues, and a solution for it."""
    if len(values) == 1:
        return sp.Matrix(values), sp.Matrix(values)
    if len(values) == 2:
        lam, mu = values
        return sp.Matrix([[lam, 1], [0, mu]]), sp.Matrix([[mu, 0], [-lam * mu, lam]])
    lam, mu, nu = values
    s = lam * nu / mu + mu
    return (
        sp.Matrix([[lam, s, mu], [0, mu, mu], [0, 0, nu]]),
        sp.Matrix([[nu, 0, 0], [-mu, mu, 0], [mu, -s, lam]]),
    )


@functools.lru_cache(maxsize=256)
def diagonal_block(*values: sp.Expr) -> sp.Matrix:
    """The solution of `triangular_pair` in the basis in which its partner is diagonal."""
    C, Y = triangular_pair(*values)
    S = sp.Matrix.hstack(*(exact.null_space(C - z * sp.eye(C.rows)).basis for z in values))
    return exact.product(exact.inverse(S), Y, S)


class Eigenspaces:
    """The distinct eigenvalues of C, and the rows that each occupies."""

    def __init__(self, values: list[sp.Expr], multiplicities: list[int]) -> None:
        self.values, self.multiplicities = values, multiplicities
        ends = [0, *itertools.accumulate(multiplicities)]
        self.rows = [slice(*pair) for pair in itertools.pairwise(ends)]
        self.owners = [i for i, a in enumerate(multiplicities) for _ in range(a)]
        self.C = sp.diag(*(values[i] for i in self.owners))
        positions = range(len(values))
        self.blocks = [b for size in (3, 2, 1) for b in itertools.combinations(positions, size)]

    def cycle(self, Y: Matrix, block: Block) -> list[Matrix]:
        """Y₁₂, Y₂₃ and Y₃₁ for the block (1, 2, 3), and likewise for a shorter one."""
        return [Y[self.rows[i], self.rows[j]] for i, j in itertools.pairwise((*block, block[0]))]

    def traces(self, Y: sp.Matrix) -> sp.Matrix:
        """tr Y₁₂Y₂₃Y₃₁, each tr YᵢⱼYⱼᵢ and each tr Yᵢᵢ. In this order they reveal the counts."""
        found = [0]
        for block in self.blocks:
            factors = self.cycle(Y, block)
            found.append(
                sp.prod(factors).trace() if Y.free_symbols else exact.product(*factors).trace()
            )
        return sp.Matrix(found)

    def direct_sum(self, counts: Sequence[int]) -> sp.Matrix:
        Y, unused = sp.zeros(self.C.rows), [itertools.count(rows.start) for rows in self.rows]
        for block, count in zip(self.blocks, counts, strict=True):
            for _ in range(count):
                places = [next(unused[i]) for i in block]
                entries = diagonal_block(*(self.values[i] for i in block))
                for place, entry in zip(itertools.product(places, repeat=2), entries, strict=True):
                    Y[place] = entry
        return Y

    @cached_property
    def block_traces(self) -> sp.Matrix:
        """The traces of each block on its own, as columns."""
        choices = np.eye(len(self.blocks), dtype=int).tolist()
        columns = (self.traces(self.direct_sum(counts)) for counts in choices)
        return sp.Matrix.hstack(sp.zeros(len(self.blocks) + 1, 0), *columns)

    @cached_property
    def rounded_block_traces(self) -> np.ndarray:
        return np.array(to_complex(self.block_traces)).reshape(self.block_traces.shape)


@functools.lru_cache(maxsize=4)  # one Y is usually tried on every component
def _traces(spaces: Eigenspaces, Y: sp.ImmutableMatrix) -> sp.Matrix:
    return spaces.traces(Y)


@functools.lru_cache(maxsize=4)
def _rounded_traces(spaces: Eigenspaces, Y: Rounded) -> list[tuple[complex, float]]:
    """Each of `Eigenspaces.traces`, with a bound on its derivative with respect to X."""
    found = [(0j, 0.0)]
    for block in spaces.blocks:
        factors, derivative = spaces.cycle(Y, block), 0.0
        for k, factor in enumerate(factors):
            others = [M.value for M in (*factors[k + 1 :], *factors[:k])]
            derivative += frobenius(np.linalg.multi_dot([factor.columns, *others, factor.rows]))
        product = functools.reduce(np.matmul, (M.value for M in factors))
        found.append((product.trace(), derivative))
    return found


@dataclass(eq=False)
class BlockOrbit(Piece):
    """All ZYZ⁻¹, where Y is one direct sum of blocks and Z commutes with C."""

    spaces: Eigenspaces
    counts: tuple[int, ...]
    #: How many copies of each eigenvalue no block uses.
    unused: tuple[int, ...]

    def __post_init__(self) -> None:
        self.J = self.spaces.C
        stabiliser = sum(k * k for k in (*self.counts, *self.unused))
        self.dimension = sum(a * a for a in self.spaces.multiplicities) - stabiliser

    def _present(self) -> list[tuple[Block, int]]:
        return [(b, k) for b, k in zip(self.spaces.blocks, self.counts, strict=True) if k]

    @property
    def choice(self) -> Choice:
        return frozenset((block, block_types(len(block))[0]) for block, _ in self._present())

    @property
    def braid_order(self) -> int:
        return self.J.rows - sum(self.unused)

    @property
    def description(self) -> str:
        names = [
            f"{k}×" * (k > 1)
            + f"({', '.join(sorted(name_of(self.spaces.values[i]) for i in block))})"
            for block, k in self._present()
        ]
        braid = f"braid part {' + '.join(names)}" if names else "no braid part"
        return f"{braid}; {nilpotent_words(sum(self.unused), 0, 0)}"

    @property
    def filled_by_paper(self) -> bool:
        return all(len(block) == 1 for block, _ in self._present())

    def point(self, parameters: Sequence[sp.Expr]) -> sp.Matrix:
        # Shears and scalings that move Y in independent directions sweep out the orbit.
        Y = start = self.spaces.direct_sum(self.counts)
        n, owners, remaining = Y.rows, self.spaces.owners, list(parameters)
        directions = sp.zeros(n * n, 0)
        for i, j in sorted(itertools.product(range(n), repeat=2), key=lambda ij: ij[0] == ij[1]):
            E = sp.zeros(n)
            E[i, j] = int(owners[i] == owners[j])
            wider = directions.row_join((E * start - start * E).vec())
            if exact.rank(wider) > directions.cols:
                t, I, directions = remaining.pop(0), sp.eye(n), wider
                forward, back = (t - 1, 1 / t - 1) if i == j else (t, -t)
                Y = ((I + forward * E) * Y * (I + back * E)).expand()
        return Y

    def sample(self, rng: np.random.Generator) -> sp.Matrix:
        Z = sp.diag(*(full_rank(a, a, rng) for a in self.spaces.multiplicities))
        return exact.product(Z, self.spaces.direct_sum(self.counts), exact.inverse(Z))

    def conditions(self, X: sp.Matrix) -> list[sp.Expr]:
        expected = self.spaces.block_traces * sp.Matrix(len(self.counts), 1, self.counts)
        return list(_traces(self.spaces, X.as_immutable()) - expected)

    def distance(self, X: Rounded) -> float:
        expected = self.spaces.rounded_block_traces @ np.array(self.counts)
        pairs = zip(_rounded_traces(self.spaces, X), expected, strict=True)
        return max(error_for(abs(trace - own), derivative) for (trace, derivative), own in pairs)


def pieces_by_blocks(values: list[sp.Expr], multiplicities: list[int]) -> Iterator[Piece]:
    """One piece for each way to fit blocks into the eigenspaces, lazily."""
    spaces = Eigenspaces(values, multiplicities)

    def choices(counts: tuple[int, ...], unused: tuple[int, ...]) -> Iterator[Piece]:
        if len(counts) == len(spaces.blocks):
            yield BlockOrbit(spaces, counts, unused)
            return
        block = spaces.blocks[len(counts)]
        for k in range(min(unused[i] for i in block) + 1):
            left = tuple(a - k * (i in block) for i, a in enumerate(unused))
            yield from choices((*counts, k), left)

    return choices((), tuple(multiplicities))
