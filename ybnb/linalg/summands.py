"""Split one Jordan block off a matrix, without computing a Jordan form."""

from typing import Any

import numpy as np

from .arithmetic import Arithmetic
from .checks import Matrix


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
    # Null vectors of a defective matrix are far less accurate than its entries, and a block
    # whose pairing is below about 1e-6 would give a uselessly large W in any case.
    if arithmetic.is_zero(pairing, 1e5 * size(below)):
        return None
    while True:
        x = arithmetic.random(right.shape[1], 1, rng)
        image = product(pairing, x)
        if not arithmetic.is_zero(image, 0):
            break
    # The largest entry of the image picks a w that keeps WV well away from singular.
    v, best = product(right, x), arithmetic.largest(image)
    chain = [arithmetic.tidy(v / v[arithmetic.largest(v), 0])]
    cochain = [left[:, best : best + 1].T]
    for _ in range(order - 1):
        chain.insert(0, product(M, chain[0]))
        cochain.append(product(cochain[-1], M))
    V, W = arithmetic.block([chain]), arithmetic.block([[w] for w in cochain])
    return V, product(arithmetic.inverse(product(W, V)), W)
