"""Split a braid part further, by the spectral projectors of (AX)³."""

import functools
import itertools
import operator
import warnings
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from scipy.sparse.csgraph import connected_components

from ...linalg import AccuracyWarning, Matrix, prepare, spectral_projectors
from ...linalg.checks import is_exact, warn
from ...linalg.encoding import printable
from ...linalg.exact.arithmetic import Exact
from ...linalg.floating.norms import frobenius, unit_of
from ...linalg.tolerance import PROMISED, Tolerance, digits_of, svd, trust
from .words import name_of, names_of

#: In floating point, eigenvalues of (AX)³ are one if they differ by less than the first of these
#: fractions that gives projectors which commute with A and X.
#: The first keeps close blocks apart, and the others join what noise in X has pulled apart.
SAME = 1e-7, 1e-5, 1e-3
#: X was computed, so its errors may be this multiple of its residual, or of those in A's entries.
GROWTH = 10
#: The logarithm of a double lies within this bound, with a little to spare.
MAX_LOG = 700
exact = Exact()


class Eigenspace(NamedTuple):
    """An eigenvalue of A, with the projector onto its generalised eigenspace or a part of that."""

    eigenvalue: Any
    projector: Matrix


@dataclass(frozen=True, eq=False, repr=False)
class BraidBlock:
    """The part of a solution on which (AX)³ has one non-zero `eigenvalue`."""

    eigenvalue: Any
    #: Those of A on this part, each as often as it occurs there.
    eigenvalues_of_A: tuple[Any, ...]
    _factors: tuple[Matrix, ...]

    @property
    def projector(self) -> Matrix:
        """The spectral projector of (AX)³. It commutes with A and X."""
        return functools.reduce(operator.matmul, self._factors).copy()

    def __repr__(self) -> str:
        names = ", ".join(names_of(self.eigenvalues_of_A))
        return printable(f"block on ({names}), where (AX)³ is {name_of(self.eigenvalue)}")


def accuracy_for(tolerance: Tolerance) -> float:
    """The relative error to expect in a result: the usual promise, unless the data are coarser."""
    return max(PROMISED, GROWTH * tolerance.value)


def order_of(P: Matrix) -> int:
    """The rank of a projector."""
    if is_exact(P):
        return exact.rank(P)
    # The trace is the safer guide. But that of a projector which rounding has ruined is anything.
    return min(max(round(P.trace().real), 0), len(P))


def groups_of(joined: np.ndarray) -> list[list[int]]:
    """The indices, grouped so that i and j are together whenever `joined[i, j]` is true."""
    count, labels = connected_components(joined, directed=False)
    return [np.flatnonzero(labels == label).tolist() for label in range(count)]


def doubled(A: np.ndarray, X: np.ndarray) -> np.ndarray:
    """Z = [0 A; X 0], scaled. Z² holds AX, but Z has the singular values of A and X themselves."""
    return np.block([[0 * A, A / unit_of(A)], [X / unit_of(X), 0 * A]])


def _eigenspaces_by_delta(A: Matrix, X: Matrix) -> dict[Any, list[Eigenspace]]:
    """For each non-zero eigenvalue δ of (AX)³, the parts of A's eigenspaces on which it holds.

    We take one eigenspace of A at a time, because on a line δ is a trace, and needs no root.
    """
    found: dict[Any, list[Eigenspace]] = {}
    cube = exact.product(*[A, X] * 3)
    for G in spectral_projectors(A):
        M = exact.product(cube, G.matrix)
        if G.multiplicity == 1:
            parts = [(exact.tidy(sp.Matrix([M.trace()]))[0], G.matrix)]
        else:
            parts = [(part.eigenvalue, part.matrix) for part in spectral_projectors(M)]
        for delta, P in parts:
            same = (z for z in (0, *found) if exact.is_zero(sp.Matrix([z - delta])))
            if (delta := next(same, delta)) != 0:
                found.setdefault(delta, []).append(Eigenspace(G.eigenvalue, P))
    return found


def _exact_block(delta: Any, spaces: list[Eigenspace]) -> BraidBlock:
    values = tuple(z for z, P in spaces for _ in range(exact.rank(P)))
    projector = functools.reduce(operator.add, (P for _, P in spaces))
    return BraidBlock(delta, values, (exact.tidy(projector),))


def _exact_blocks(A: Matrix, X: Matrix) -> list[BraidBlock]:
    return [_exact_block(*pair) for pair in _eigenspaces_by_delta(A, X).items()]


def simple_blocks(A: Matrix, X: Matrix) -> list[BraidBlock]:
    """The blocks of an exact X, kept apart even if they share δ. A's eigenvalues are distinct.

    Two eigenvectors lie in one block if X leads from the one to the other, in one step or more.
    """
    found = []
    for delta, spaces in _eigenspaces_by_delta(A, X).items():
        joined = np.zeros((len(spaces), len(spaces)), bool)
        for i, j in itertools.permutations(range(len(spaces)), 2):
            entry = exact.product(spaces[i].projector, X, spaces[j].projector)
            joined[i, j] = not exact.is_zero(entry)
        found += [_exact_block(delta, [spaces[i] for i in group]) for group in groups_of(joined)]
    return found


def _block_on(
    G: np.ndarray, log: complex, C: np.ndarray, Y: np.ndarray
) -> tuple[BraidBlock, float]:
    """The block with the projector G and this logarithm of its eigenvalue, and its error."""
    n, m = len(G), max(order_of(G), 1)
    # G = VW, where V is an orthonormal basis of the block.
    if m < n:
        V = np.linalg.qr(G @ np.random.default_rng(0).standard_normal((n, m)))[0]
    else:
        V = np.eye(m)  # a rotation would spoil a graded matrix
    W = V.conj().T @ G
    values = [z.eigenvalue for z in spectral_projectors(W @ C @ V) for _ in range(z.multiplicity)]
    delta = complex(np.exp(log))
    delta = delta.real if abs(delta.imag) <= PROMISED * abs(delta.real) else delta

    commutators = [frobenius(M @ V @ W - V @ (W @ M)) / frobenius(M) for M in (C, Y)]
    # On the block, δᵐ = det (CY)³ = det C⁶. Each of the 6m factors takes a share of the error.
    log_of_det = np.log(np.array(values, complex)).sum()
    determinant = abs(np.expm1(m * log - 6 * log_of_det)) / (6 * m)
    error = np.max([*commutators, determinant])
    return BraidBlock(delta, tuple(values), (V, W)), np.nan_to_num(error, nan=1)


def _invertible_blocks(
    C: np.ndarray, Y: np.ndarray, accuracy: float
) -> tuple[list[BraidBlock], float]:
    """The blocks of an invertible solution, and their largest error.

    The eigenvalues of Z are sixth roots of those of (CY)³, and far better conditioned.
    """
    arithmetic, Z = prepare(doubled(C, Y))
    spectrum, n = arithmetic.spectrum(Z), len(C)
    logs = 6 * np.log(np.array(spectrum.eigenvalues, complex))
    logs += 3 * np.log([unit_of(C), unit_of(Y)]).sum()  # undo the scaling of Z
    if not (abs(logs.real) < MAX_LOG).all():
        raise ValueError("doubles cannot hold the eigenvalues of (AX)³: pass exact matrices")
    attempts = []
    for same in SAME:
        groups = groups_of(abs(np.expm1(logs[:, None] - logs)) < same)
        found = [_block_on(spectrum.projector(g)[:n, :n], logs[g[0]], C, Y) for g in groups]
        blocks, errors = zip(*found, strict=True)
        attempts.append((list(blocks), max(errors)))
        if max(errors) <= accuracy:
            break
    return min(attempts, key=lambda attempt: attempt[1])


def _floating_blocks(
    A: np.ndarray, X: np.ndarray, P: np.ndarray, accuracy: float
) -> list[BraidBlock]:
    """Find the blocks in a basis of the braid part, and move them back."""
    basis = svd(P)[0][:, : order_of(P)]
    C, Y = (basis.conj().T @ M @ basis for M in (A, X))
    # Each block is checked afterwards, which says more than warnings about Z.
    with (
        warnings.catch_warnings(action="ignore", category=AccuracyWarning),
        np.errstate(all="ignore"),
    ):
        blocks, error = _invertible_blocks(C, Y, accuracy)
    if error > accuracy:
        warn(f"rounding blurs the blocks, so {trust(error)}: pass exact matrices", digits_of(error))
    moved, coordinates = [], basis.conj().T @ P
    for block in blocks:
        V, W = block._factors
        moved.append(replace(block, _factors=(basis @ V, W @ coordinates)))
    return sorted(moved, key=lambda block: (block.eigenvalue.real, block.eigenvalue.imag))


def braid_blocks(A: Matrix, X: Matrix, P: Matrix, accuracy: float) -> tuple[BraidBlock, ...]:
    """The blocks of the braid part X with the projector P. Floats warn beyond the `accuracy`."""
    if not order_of(P):
        return ()
    return tuple(_exact_blocks(A, X) if is_exact(A) else _floating_blocks(A, X, P, accuracy))
