"""The components for distinct eigenvalues with no link: disjoint subsets, a block on each."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import sympy as sp
from flint import acb, ctx

from ...linalg.exact.enclosures import approximate
from .block_types import Block, BlockType, Choice, block_types, link
from .by_blocks import diagonal_block
from .component import Piece, exact, full_rank
from .words import name_of, names_of, nilpotent_words

#: Two values of δ that differ by less than this fraction coincide: for floats, and for exact A.
#: Exact eigenvalues are taken to 30 digits.
NEAR, EXACTLY_NEAR = 1e-6, 1e-25
#: Enough to hold those 30 digits through logarithms and sixth powers.
BITS = 128


class _Link(NamedTuple):
    ways: int
    one: Block
    other: Block


class Eigenvalues:
    """The non-zero eigenvalues of A, exact or with bounds on their relative `errors`."""

    def __init__(self, values: Sequence[sp.Expr], errors: np.ndarray | None = None) -> None:
        self.values, self.rank = values, len(values)
        #: The relative error in δ that each eigenvalue may cause. δ is a sixth power.
        self.slack = np.full(len(values), EXACTLY_NEAR) if errors is None else NEAR / 2 + 6 * errors
        self._digits = [tuple(map(str, approximate(z).as_real_imag())) for z in values]

    @cached_property
    def names(self) -> list[str]:
        return names_of(self.values)

    def logs(self, block: Block) -> list[acb]:
        with ctx.workprec(BITS):
            return [acb(*self._digits[i]).mid().log() for i in block]

    def rounded(self) -> np.ndarray:
        return np.array([complex(z.exp()) for z in self.logs(tuple(range(self.rank)))])

    def delta(self, block: Block, kind: BlockType) -> acb:
        """The eigenvalue of (CY)³ on the block."""
        with ctx.workprec(BITS):
            return kind.eigenvalues(self.logs(block))[0] ** 2

    def name(self, block: Block) -> str:
        return f"({', '.join(self.names[i] for i in block)})"

    def coincidence(self, largest: int) -> str | None:
        """Why the generic list fails, as far as blocks up to the order `largest` show; or None.

        Blocks on disjoint subsets may share their δ. Unless they are linked, every solution is
        still a direct sum of simple blocks, and the list stands.
        """
        links = self._links(largest)
        if not links:
            return None
        # A repeated eigenvalue is the plainest cause. After it come the smallest linked blocks.
        ways, one, other = min(links, key=lambda pair: (pair.ways > 0, len(pair.one + pair.other)))
        if ways < 0:
            return f"the eigenvalue {self.names[one[0]]} is repeated, or nearly"
        return (
            f"the blocks on the eigenvalues {self.name(one)} and {self.name(other)} are linked, or "
            "nearly: they give (AX)³ the same eigenvalue, and can be joined into further solutions"
        )

    def _links(self, largest: int) -> list[_Link]:
        """Each two blocks on disjoint subsets that may have the same δ, and a link other than 0."""
        found = []
        with ctx.workprec(BITS):
            blocks = [
                (block, kind, kind.gamma(self.logs(block)), float(self.slack[list(block)].mean()))
                for n in range(1, largest + 1)
                for block in itertools.combinations(range(self.rank), n)
                for kind in block_types(n)
            ]
            for first, second in itertools.combinations(blocks, 2):
                one, kind, gamma, slack = first
                other, other_kind, other_gamma, other_slack = second
                if set(one).isdisjoint(other):
                    for k in _turns(gamma / other_gamma, slack + other_slack):
                        found.append(_Link(link(kind, other_kind, k), one, other))
        return [pair for pair in found if pair.ways]


def _turns(ratio: acb, slack: float) -> list[int]:
    """Each k for which ωᵏ·ratio may be 1, if ratio⁶ may be. A small slack leaves at most one."""
    if not abs(ratio**6 - 1) < slack:
        return []
    return [k for k in range(6) if abs(ratio * (acb(k) / 3).exp_pi_i() - 1) < slack]


@dataclass(eq=False)
class BlockSum(Piece):
    """All Y with these blocks, and zeros for the other eigenvalues."""

    J: sp.Matrix
    spectrum: Eigenvalues
    blocks: tuple[tuple[Block, BlockType], ...]

    def __post_init__(self) -> None:
        self.dimension = sum(kind.dimension for _, kind in self.blocks)

    @property
    def choice(self) -> Choice:
        return frozenset(self.blocks)

    @property
    def braid_order(self) -> int:
        return sum(len(block) for block, _ in self.blocks)

    @property
    def description(self) -> str:
        names = [
            self.spectrum.name(block)
            + (f" at δ {name_of(self.spectrum.delta(block, kind))}" if len(block) > 3 else "")
            for block, kind in sorted(self.blocks, key=lambda pair: -len(pair[0]))
        ]
        braid = f"braid part {' + '.join(names)}" if names else "no braid part"
        return f"{braid}; {nilpotent_words(self.J.rows - self.braid_order, 0, 0)}"

    @property
    def filled_by_paper(self) -> bool:
        return len(self.blocks) == self.braid_order

    def sample(self, rng: np.random.Generator) -> sp.Matrix:
        """An exact point, for blocks of order at most 3."""
        Y = sp.zeros(self.J.rows)
        for block, _ in self.blocks:
            entries = diagonal_block(*(self.spectrum.values[i] for i in block))
            for place, entry in zip(itertools.product(block, repeat=2), entries, strict=True):
                Y[place] = entry
        Z = sp.diag(*full_rank(1, Y.rows, rng))
        return exact.product(Z, Y, Z.inv())


def generic_pieces(spectrum: Eigenvalues) -> Iterator[Piece]:
    """The first eigenvalue that is left is switched off, or starts a block with some others."""

    def choices(left: Block) -> Iterator[tuple[tuple[Block, BlockType], ...]]:
        if not left:
            yield ()
            return
        yield from choices(left[1:])
        for n in range(len(left)):
            for others in itertools.combinations(left[1:], n):
                rest = tuple(i for i in left[1:] if i not in others)
                for kind, blocks in itertools.product(block_types(n + 1), choices(rest)):
                    yield (((left[0], *others), kind), *blocks)

    C = sp.diag(*spectrum.values)
    return (BlockSum(C, spectrum, blocks) for blocks in choices(tuple(range(spectrum.rank))))
