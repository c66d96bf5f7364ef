"""Split Jordan blocks off a matrix, without computing a Jordan form."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from .arithmetic import Arithmetic, Spectrum
from .checks import Matrix, is_rational

#: Null vectors of a defective matrix are far less accurate than its entries, so a pairing counts as
#: zero this much sooner: below about 1e-6. Its block would give a uselessly large W in any case.
PAIRING_SLACK = 1e5


class Summand(NamedTuple):
    """A part C of A that splits off: AV = VC, WA = CW and WV = I."""

    V: Matrix
    C: Matrix
    W: Matrix
    #: The eigenvalues of C, each as often as it occurs.
    eigenvalues: Sequence[Any]


def chain_basis(arithmetic: Arithmetic, C: Matrix, eigenvalues: Sequence[Any], g: Matrix) -> Matrix:
    """The basis, ending in g, in which C has its eigenvalues on the diagonal and ones above it."""
    chain = [g]
    for z in eigenvalues[:0:-1]:
        chain.insert(0, arithmetic.product(C - z * arithmetic.eye(len(eigenvalues)), chain[0]))
    return arithmetic.block([chain])


def block_orders(arithmetic: Arithmetic, A: Matrix, spectrum: Spectrum, position: int) -> list[int]:
    """The distinct orders of the Jordan blocks of one eigenvalue, shortest first."""
    if spectrum.multiplicities[position] == 1:
        return [1]
    M = A - spectrum.eigenvalues[position] * arithmetic.eye(A.shape[0])
    drops = [*arithmetic.nullities(M, arithmetic.size(A)), 0]
    return [k for k in range(1, len(drops)) if drops[k - 1] > drops[k]]


def summands(
    arithmetic: Arithmetic,
    A: Matrix,
    spectrum: Spectrum,
    choices: Iterable[tuple[int, ...]],
    rng: np.random.Generator,
) -> Iterator[Summand]:
    """The summands that A has among `choices`, lazily, each with C in Jordan form.

    A choice lists positions in the spectrum: (i, j) asks for two blocks of order 1, and (i, i, i)
    for one of order 3.
    """

    @cache
    def block(i: int, order: int) -> tuple[Matrix, Matrix] | None:
        if order > spectrum.multiplicities[i]:
            return None
        return jordan_summand(arithmetic, A, spectrum.eigenvalues[i], order, rng)

    for choice in choices:
        wanted = [(i, choice.count(i)) for i in dict.fromkeys(choice)]
        if all(block(*item) for item in wanted):
            Vs, Ws = zip(*(block(*item) for item in wanted), strict=True)
            values, one = [spectrum.eigenvalues[i] for i in choice], arithmetic.eye(1)
            rows = [
                [(z if p == q else int(q == p + 1 and i == j)) * one for q, j in enumerate(choice)]
                for p, (i, z) in enumerate(zip(choice, values, strict=True))
            ]
            V, C, W = map(arithmetic.block, ([Vs], rows, [[W] for W in Ws]))
            yield Summand(V, C, W, values)


def jordan_summand(
    arithmetic: Arithmetic, A: Matrix, eigenvalue: Any, order: int, rng: np.random.Generator
) -> tuple[Matrix, Matrix] | None:
    """V and W with AV = VJ, WA = JW and WV = I for the Jordan block J; None if A has no such block.

    A block of order k exists just when wMᵏ⁻¹v ≠ 0 for some v and w that Mᵏ = (A − λI)ᵏ annihilates.
    """
    product, size = arithmetic.product, arithmetic.size
    M = A - eigenvalue * arithmetic.eye(A.shape[0])
    below = product(arithmetic.eye(A.shape[0]), *[M] * (order - 1))
    if order > 1 and arithmetic.is_zero(M, size(A)):
        return None
    power, scale = product(below, M), size(A) * size(below)
    right, left = (arithmetic.null_space(N, scale).basis for N in (power, power.T))
    pairing = product(left.T, below, right)
    if arithmetic.is_zero(pairing, PAIRING_SLACK * size(below)):
        return None
    while True:
        x = arithmetic.random(right.shape[1], 1, rng)
        image = product(pairing, x)
        if not arithmetic.is_zero(image, 0):
            break
    # A chain that starts near an eigenvector is nearly dependent. This step turns away from those.
    if order > 1 and (not arithmetic.exact or is_rational(pairing)):
        x = product(arithmetic.adjoint(pairing), image)
        image = product(pairing, x)
    # The largest entry of the image picks a w that keeps WV well away from singular.
    v, best = product(right, x), arithmetic.largest(image)
    chain = [arithmetic.tidy(v / v[arithmetic.largest(v), 0])]
    cochain = [left[:, best : best + 1].T]
    for _ in range(order - 1):
        chain.insert(0, product(M, chain[0]))
        cochain.append(product(cochain[-1], M))
    V, W = arithmetic.block([chain]), arithmetic.block([[w] for w in cochain])
    return V, product(arithmetic.inverse(product(W, V)), W)
