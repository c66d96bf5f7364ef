"""Floating-point solutions VYW on a summand of A, each with an estimate of its true error."""

import itertools
import warnings
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
import scipy.linalg

from ...linalg.checks import EPS, AccuracyWarning
from ...linalg.floating import Floating
from ...linalg.floating.norms import frobenius, times
from ...linalg.floating.spectrum import FloatingSpectrum
from ...linalg.floating.staircase import Staircase
from ...linalg.summands import Summand, summands
from ...linalg.tolerance import PROMISED, Tolerance
from ..braids import braid_on
from .ranking import best_chain
from .request import ATTEMPTS, Request
from .sensitivity import jordan_error, newton_correction

#: The braid on a longer Jordan block is 1e10 times larger than the block.
MAX_BLOCK_ORDER = 14
#: A is shifted if it is this many times larger than its distance from a multiple of I.
NEARLY_SCALAR = 100
#: Braids on Jordan blocks are placed by `best_chain`, so other vectors are tried only this often.
BRAID_ROUNDS = 2
#: Braids are sought among this many real eigenvalues, and as many others: enough for `ATTEMPTS`.
FEW = 6
#: Two eigenvalues that differ by this fraction have a braid of about their own size.
FAR_APART = 0.5
#: Moduli or real parts that differ by less than this may belong to a conjugate pair.
TIE = 1e-9

SENSITIVE = "the eigenvectors of A are ill-conditioned"
MERGED = "close eigenvalues of A were treated as equal"


class Candidate(NamedTuple):
    """X, its distance from a true solution (on request), and what that may be due to."""

    X: np.ndarray
    error: Callable[[], float] = lambda: 0.0
    cause: str = SENSITIVE

    def relative_error(self) -> float:
        try:
            return min(1.0, self.error() / frobenius(self.X))  # 1 for NaN too
        except np.linalg.LinAlgError:
            return 1.0

    def plus(self, other: "Candidate") -> "Candidate":
        """The sum, which has this one's cause if that alone breaks the promise."""
        cause = self.cause if self.error() > PROMISED * frobenius(self.X) else other.cause
        return Candidate(self.X + other.X, lambda: self.error() + other.error(), cause)


class View:
    """A in the basis of the diagonal matrix `scales`, with its eigenvalues told apart at `tol`."""

    def __init__(self, request: Request, scales: np.ndarray, tol: float) -> None:
        self.request, self.scales = request, scales[:, None]
        self.arithmetic = Floating(Tolerance(tol, chosen=True))
        self.B = request.A / self.scales * scales

    @cached_property
    def spectrum(self) -> FloatingSpectrum:
        return self._spectrum_of(self.B)

    def _spectrum_of(self, M: np.ndarray) -> FloatingSpectrum:
        return FloatingSpectrum(Staircase(M, self.arithmetic.tolerance))

    def _back(self, V: np.ndarray, Y: np.ndarray, W: np.ndarray) -> np.ndarray:
        return times(V * self.scales, Y, W / self.scales.T)

    def _largest_first(self) -> list[int]:
        order = np.argsort(-np.abs(self.spectrum.eigenvalues), kind="stable")
        return [i for i in order if i != self.spectrum.zero]

    def as_given(self) -> Iterator[Candidate]:
        """Solutions on whole eigenvalues. They assume nothing about which of them are equal."""
        return self._projections() if self.request.commuting else self._planes()

    def _projections(self) -> Iterator[Candidate]:
        B, n, shift = self.B, len(self.B), self.B.trace() / len(self.B)
        # A matrix close to a multiple of I has the projectors of the small difference.
        if frobenius(B - shift * np.eye(n)) > frobenius(B) / NEARLY_SCALAR:
            shift = 0
        M = B - shift * np.eye(n)
        spectrum = self._spectrum_of(M) if shift else self.spectrum

        def error(part: Summand, Y: np.ndarray) -> float:
            dV, dC, dW = newton_correction(M, part)
            return self._first_order(part, Y, dV, dC, dW)

        for part in _splittings(M, spectrum, _subsets(spectrum)):
            Y = part.C + shift * np.eye(len(part.C))
            yield self._candidate(part, Y, partial(error, part, Y), SENSITIVE)

    def _planes(self) -> Iterator[Candidate]:
        def error(part: Summand, Y: np.ndarray, g: np.ndarray) -> float:
            dV, dC, dW = newton_correction(self.B, part)
            moved = np.linalg.eigvals(part.C + dC)
            moved = moved[np.argsort(abs(moved - part.eigenvalues[0]))]
            dY = braid_on(self.arithmetic, part.C + dC, list(moved), g) - Y
            return self._first_order(part, Y, dV, dY, dW)

        simple = [i for i in self._largest_first() if self.spectrum.multiplicities[i] == 1]
        pairs = self._most_promising(itertools.combinations(self._few(simple), 2))
        for V, C, W, _ in _splittings(self.B, self.spectrum, map(list, pairs)):
            C, Q = scipy.linalg.schur(C)
            C, Q = scipy.linalg.rsf2csf(C, Q) if C[1, 0] else (C, Q)
            part = Summand(V @ Q, C, Q.conj().T @ W, C.diagonal())
            for Y, g in self._braid(part):
                yield self._candidate(part, Y, partial(error, part, Y, g), SENSITIVE)

    def with_equal_eigenvalues(self) -> Iterator[Candidate]:
        """Solutions on Jordan blocks, of a matrix that may differ from A by rounding."""
        request = self.request._replace(arithmetic=self.arithmetic, A=self.B)
        spectrum, positions = self.spectrum, self._largest_first()
        multiple = [i for i in positions if spectrum.multiplicities[i] > 1][:ATTEMPTS]
        if not multiple:
            return
        choices = [
            choice
            for choice in request.jordan_choices(spectrum, [*{*multiple, *self._few(positions)}])
            if set(choice) & set(multiple) and (request.commuting or len(choice) <= MAX_BLOCK_ORDER)
        ]
        choices = self._most_promising(iter(choices))
        rounds = ATTEMPTS if request.commuting else BRAID_ROUNDS
        for _ in range(rounds):  # each round picks other vectors
            for part in summands(self.arithmetic, self.B, spectrum, choices, request.rng):
                for Y in [part.C] if request.commuting else [Y for Y, _ in self._braid(part)]:
                    error = partial(self._jordan_error, part, Y)
                    yield self._candidate(part, Y, error, MERGED)

    def _few(self, positions: list[int]) -> list[int]:
        """The first few real eigenvalues, and the first few others.

        The braid on two close ones is large, so the last of each few keeps away from the first.
        """
        values, few = np.array(self.spectrum.eigenvalues), []
        for real in (True, False):
            kind = [i for i in positions if (not values[i].imag) == real]
            few += kind[: FEW - 1]
            if rest := kind[FEW - 1 :]:
                apart = abs(values[rest] / values[kind[0]] - 1)
                few.append(rest[np.minimum(apart, FAR_APART).argmax()])
        return few

    def _most_promising(self, choices: Iterator[tuple[int, ...]]) -> list[tuple[int, ...]]:
        """Those that give a real X first, then short ones, then pairs that lie far apart."""

        def preference(choice: tuple[int, ...]) -> tuple[bool, int, float]:
            values = np.array([self.spectrum.eigenvalues[i] for i in choice])
            real = not values.imag.any() or self._has_twin(values)
            return not real, len(choice), -abs(values[0] - values[-1])

        return sorted(choices, key=preference)[:ATTEMPTS]

    def _has_twin(self, eigenvalues: np.ndarray) -> bool:
        """Whether A is real, and the conjugate summand is another one."""
        return np.isrealobj(self.B) and abs(np.sign(np.imag(eigenvalues)).sum()) == len(eigenvalues)

    def _braid(self, part: Summand) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """The best placed braid on the part and its g, unless it underflows."""
        outside = part._replace(V=part.V * self.scales, W=part.W / self.scales.T)
        g = best_chain(outside, frobenius(self.request.A), self.request.invertible)
        try:
            yield braid_on(self.arithmetic, part.C, part.eigenvalues, g), g
        except np.linalg.LinAlgError:
            return

    def _candidate(
        self, part: Summand, Y: np.ndarray, error: Callable[[], float], cause: str
    ) -> Candidate:
        """VYW, or what must be added to A for an invertible X. `error` gives an absolute error."""
        X = self._back(part.V, Y - self.request.invertible * part.C, part.W)
        twins = len(part.eigenvalues) and self._has_twin(np.array(part.eigenvalues))
        X = 2 * X.real if twins else X
        return Candidate(X, lambda: (2 if twins else 1) * error(), cause)

    def _first_order(
        self, part: Summand, Y: np.ndarray, dV: np.ndarray, dY: np.ndarray, dW: np.ndarray
    ) -> float:
        V, W = part.V, part.W
        Y = Y - self.request.invertible * part.C
        terms = (dV, Y, W), (V, dY, W), (V, Y, dW), (EPS * abs(V), abs(Y), abs(W))
        return sum(frobenius(self._back(*term)) for term in terms)

    def _jordan_error(self, part: Summand, Y: np.ndarray) -> float:
        values = list(part.eigenvalues)
        tolerance = self.arithmetic.tolerance
        error = max(jordan_error(self.B, tolerance, z, values.count(z)) for z in set(values))
        # That error is relative to the norm of each vector, so it falls on its small entries too.
        dV = error * np.ones_like(part.V) * np.linalg.norm(part.V, axis=0)
        dW = error * np.ones_like(part.W) * np.linalg.norm(part.W, axis=1)[:, None]
        return self._first_order(part, Y, dV, 0 * Y, dW) / np.sqrt(len(self.B))


def _subsets(spectrum: FloatingSpectrum) -> Iterator[list[int]]:
    """Proper subsets of the spectrum, those most likely to give a real, well-placed AP first."""
    values, positions = np.array(spectrum.eigenvalues), range(len(spectrum.eigenvalues))
    moduli = np.abs(values)
    order = np.argsort(-moduli, kind="stable")
    share = np.cumsum((moduli**2 * spectrum.multiplicities)[order])
    # Cutting between unequal moduli keeps conjugates together, so that a real A gets a real X.
    cuts = [k for k in range(1, len(order)) if moduli[order[k]] < moduli[order[k - 1]] * (1 - TIE)]
    for k in sorted(cuts, key=lambda k: abs(share[k - 1] - share[-1] / 2))[: ATTEMPTS // 2]:
        yield sorted(order[:k])
    if right := [i for i in positions if values[i].real > np.median(values.real) + TIE]:
        yield right
    yield from ([i] for i in order if len(values) > 1 and i != spectrum.zero)


def _splittings(
    M: np.ndarray, spectrum: FloatingSpectrum, subsets: Iterator[list[int]]
) -> Iterator[Summand]:
    """The summand of each of the first subsets, with an orthonormal V and no eigenvalues."""
    for subset in itertools.islice(subsets, ATTEMPTS):
        try:
            with warnings.catch_warnings(action="error", category=AccuracyWarning):
                P = spectrum.projector(subset)
        except (ValueError, AccuracyWarning):  # it overflows, or parts equal eigenvalues
            continue
        V = spectrum.invariant_basis(subset)
        yield Summand(V, times(V.conj().T, M, V), times(V.conj().T, P), [])
