"""Exact eigenvalues and spectral projectors, with no Jordan form and no cubic formula.

If the characteristic polynomial is (x − λ)ᵐ r(x), the projector of λ is r(A)·s(A), where s is
the Taylor polynomial of 1/r at λ to order m − 1.
"""

from collections.abc import Sequence
from typing import Any

import sympy as sp
from sympy.polys.densearith import dup_mul
from sympy.polys.densetools import dup_shift
from sympy.polys.matrices import DomainMatrix

from ..arithmetic import Spectrum, Subspace
from .algebraic import NumberField
from .atoms import atoms_of
from .enclosures import approximate
from .fields import (
    characteristic,
    field_of,
    identity,
    in_field,
    multiply,
    null_basis,
    to_field,
    to_sympy,
)
from .limits import advises_when_interrupted
from .roots import eigenvalue_candidates


@advises_when_interrupted
class ExactSpectrum(Spectrum):
    """Eigenvalues of degree 3 or more are `CRootOf` objects; quadratic ones show square roots."""

    def __init__(self, A: sp.Matrix) -> None:
        self.A = A
        (M,) = to_field(A)
        self._coefficients = [M.domain.to_sympy(c) for c in characteristic(M)]
        self._atoms = atoms_of(A.flat())
        self._powers: list[DomainMatrix] = []
        candidates = eigenvalue_candidates(M, self._characteristic_in)
        found = [(z, self._deflate(z)[1]) for z in candidates]
        found = sorted(((z, m) for z, m in found if m), key=lambda pair: _order(pair[0]))
        self.eigenvalues = [z for z, _ in found]
        self.multiplicities = [m for _, m in found]
        self.zero = self.eigenvalues.index(0) if 0 in self.eigenvalues else None
        self._projectors: dict[int, sp.Matrix] = {}
        self._left_spaces: dict[tuple[int, int], sp.Matrix] = {}

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_powers": []}  # FLINT's polynomials cannot be pickled

    # SymPy writes the square of ⁶√2 as ∛2, which another field may not know although it holds A.
    # What cannot be moved to that field is computed there afresh.

    def _characteristic_in(self, K: Any) -> list[Any]:
        try:
            return [K.from_sympy(c) for c in self._coefficients]
        except sp.CoercionFailed:
            return characteristic(in_field(self.A, K))

    def _power_in(self, K: Any, k: int) -> DomainMatrix:
        power = self._powers[k]
        try:
            return power if power.domain == K else in_field(to_sympy(power), K)
        except sp.CoercionFailed:
            return in_field(self.A, K) ** k

    def _deflate(self, z: sp.Expr) -> tuple[Any, int, list[Any]]:
        """A field holding z and A, the multiplicity m of z, and the cofactor r."""
        K = field_of([z, *self._atoms])
        cofactor, m = self._characteristic_in(K), 0
        while not (divided := _horner(cofactor, K.from_sympy(z)))[-1]:
            cofactor, m = divided[:-1], m + 1
        return K, m, cofactor

    def _single(self, position: int) -> sp.Matrix:
        if position not in self._projectors:
            K, m, cofactor = self._deflate(self.eigenvalues[position])
            z = K.from_sympy(self.eigenvalues[position])
            taylor = dup_shift(cofactor, z, K)[::-1] + [K.zero] * m
            series = [K.one / taylor[0]]
            for k in range(1, m):
                terms = (taylor[j] * series[k - j] for j in range(1, k + 1))
                series.append(-sum(terms, K.zero) * series[0])
            polynomial = dup_mul(cofactor, dup_shift(series[::-1], -z, K), K)
            self._projectors[position] = to_sympy(self._at_matrix(polynomial, K))
        return self._projectors[position]

    def _at_matrix(self, polynomial: list[Any], K: Any) -> DomainMatrix:
        """The value at A. All eigenvalues share the powers of A, formed in its own small field."""
        if not self._powers:
            (M,) = to_field(self.A)
            self._powers = [identity(self.A.rows, M.domain), M]
        while len(self._powers) < len(polynomial):
            self._powers.append(multiply(self._powers[-1], self._powers[1]))
        total = in_field(sp.zeros(self.A.rows), K)
        for k, c in enumerate(polynomial[::-1]):
            total += self._power_in(K, k).mul(c)
        return total

    def projector(self, subset: Sequence[int], times_matrix: bool = False) -> sp.Matrix:
        n = self.A.rows
        if len(subset) == 1 and not times_matrix:
            return self._single(subset[0]).copy()
        if 2 * len(subset) > len(self.eigenvalues):  # the complement has fewer roots
            total = sp.eye(n) - self.projector(self._complement(subset))
        else:
            total = sum((self._single(i) for i in subset), sp.zeros(n))
        if not times_matrix:
            return to_sympy(to_field(total)[0])
        A, P = to_field(self.A, total)
        return to_sympy(multiply(A, P))

    def _complement(self, subset: Sequence[int]) -> list[int]:
        return [i for i in range(len(self.eigenvalues)) if i not in subset]

    def left_null_of_square(self, subset: Sequence[int]) -> Subspace:
        # One eigenvalue at a time, so that no elimination has to mix two irrational roots.
        pieces = [self._left_space(i, self.multiplicities[i]) for i in self._complement(subset)]
        if self.zero is not None and self.zero in subset:
            pieces.append(self._left_space(self.zero, 2))
        A, AP = to_field(self.A, self.projector(subset, times_matrix=True))
        return Subspace(
            sp.Matrix.hstack(sp.zeros(self.A.rows, 0), *pieces), to_sympy(multiply(A, AP)).T
        )

    def _left_space(self, position: int, power: int) -> sp.Matrix:
        if (position, power) not in self._left_spaces:
            (M,) = to_field(self.A.T - self.eigenvalues[position] * sp.eye(self.A.rows))
            self._left_spaces[position, power] = to_sympy(null_basis(M**power)[0])
        return self._left_spaces[position, power]

    def sign_projector(self) -> sp.Matrix:
        signs = [real_sign(z) for z in self.eigenvalues]
        if 0 in signs:
            z = self.eigenvalues[signs.index(0)]
            raise ValueError(f"sign is undefined: the eigenvalue {z} is on the imaginary axis")
        return self.projector([i for i, sign in enumerate(signs) if sign > 0])


def _horner(coefficients: list[Any], z: Any) -> list[Any]:
    """The quotient by x − z, followed by the remainder. Leading coefficient first."""
    result = [coefficients[0]]
    for c in coefficients[1:]:
        result.append(result[-1] * z + c)
    return result


def _order(z: sp.Expr) -> tuple[Any, ...]:
    if not z.is_number:
        return (1, sp.default_sort_key(z))
    # Rounded, so that the two halves of a conjugate pair tie on the real part.
    real, imag = approximate(z).as_real_imag()
    return (0, sp.Float(real, 20) if abs(real) > abs(imag) * 1e-25 else 0, imag)


def real_sign(z: sp.Expr) -> int:
    """The sign of the real part of an exact number: −1, 0 or 1."""
    twice = z + z.conjugate()
    K = field_of([twice])
    if not (value := K.from_sympy(twice)):
        return 0
    if isinstance(K, NumberField):
        return 1 if K.rounded(value).real > 0 else -1
    if twice.is_positive or twice.is_negative:
        return 1 if twice.is_positive else -1
    raise ValueError(f"the sign of the real part of {z} depends on its symbols: give them values")
