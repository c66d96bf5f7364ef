"""Checkers for chapters 4 to 8."""

from contextlib import suppress
from typing import Any

import numpy as np
import sympy as sp

from ... import formulas
from ...equation.projectors import families
from ...equation.similarity import transport
from ...linalg import rank, sign, spectral_projectors
from ...linalg.checks import float_matrix
from ..gallery import EXAMPLE_1_AMENDED, WORKED, floats, jordan, practice_matrix
from ..proof import I, letters
from .functions import results
from .verdicts import (
    commuting_projector,
    equal,
    exercise,
    matrix,
    noncommuting_solution,
    number,
    proof,
    require,
    solution,
)


def _false_step(step: Any, false: int) -> None:
    require(number(step) in (1, 2, 3), "the steps have the numbers 1, 2 and 3")
    require(number(step) == false, f"step {number(step).real:.0f} follows from what precedes it")


@exercise("4.1")
def _spectral_projector(P: Any) -> None:
    A = sp.Matrix([[1, 4], [0, 3]])
    P = commuting_projector(A, P)
    require(equal([A, P], 3 * P), "P commutes with A, but A does not act as 3 on its range")
    require(not equal(P, 0 * A), "P = 0 projects onto nothing")


@exercise("4.2")
def _chosen_spectrum(X: Any) -> None:
    A = sp.Matrix([[1, 1, 0, 0], [0, 2, 1, 0], [0, 0, 4, 1], [0, 0, 0, 0]])
    X = solution(A, X)
    found = X.charpoly().all_coeffs() if isinstance(X, sp.MatrixBase) else np.poly(X)
    require(sp.Matrix(found).free_symbols == set(), "the eigenvalues of X depend on its symbols")
    fits = np.allclose(np.array(found, dtype=complex), np.poly([0, 0, 1, 4]))
    require(fits, "X is a solution, with other eigenvalues")


@exercise("4.3")
def _complement(derivation: Any) -> None:
    G, H = letters(r"G_\lambda G_\mu")
    given = [(G * G, G), (H * H, H), (G * H, 0), (H * G, 0)]
    proof(derivation, (((I - G) * (I - H)) ** 2, (I - G) * (I - H)), *given)


@exercise("4.4")
def _not_spectral(P: Any) -> None:
    A = sp.diag(1, 1, 0)
    P = commuting_projector(A, P)
    spectral = equal([A, P], A) or equal([A, P], 0 * A)
    require(not spectral, "P is a commuting projector, but it is a sum of spectral projectors")


@exercise("4.5")
def _defective(step: Any, A: Any) -> None:
    _false_step(step, 2)
    A = matrix(A, 2, "A")
    parts = spectral_projectors(A)
    holds = all(equal([A, G.matrix], G.eigenvalue * G.matrix) for G in parts)
    require(not holds, "the step is the false one, but it holds for this diagonalisable A")


@exercise("4.6")
def _projector_from_bases(projector: Any) -> None:
    cases = [(sp.Matrix([[0, 2], [0, 2]]), 2), (sp.Matrix(WORKED), 2), (sp.Matrix(WORKED), 0)]
    cases.append((practice_matrix([(-1, 3), (2, 1)], seed=0).A, -1))
    ready_made = [formulas.spectral_projector, spectral_projectors]
    for result, (A, lam), where in results(projector, *cases, without=ready_made):
        G, wanted = matrix(result, A.rows, "the result"), formulas.spectral_projector(A, lam)
        require(equal(G, wanted), f"{where} the result is not the spectral projector")


@exercise("5.1")
def _separating_shift(alpha: Any) -> None:
    line, eigenvalues = 0 - number(alpha).real, (-2, 0, 3, 7)
    require(line not in eigenvalues, f"the line hits the eigenvalue {line:g}, so there is no sign")
    chosen = [z for z in eigenvalues if z > line]
    require(chosen == [3, 7], f"this shift selects {chosen or 'no eigenvalue'}")


@exercise("5.2")
def _case_five_fails(A: Any) -> None:
    A = matrix(A, 4, "A")
    values = np.array([complex(G.eigenvalue) for G in spectral_projectors(float_matrix(A))])
    on_axis = np.abs(values.real) <= 1e-10 * np.abs(values).max()
    require(rank(A) < 4, "A is nonsingular")
    require(on_axis.sum() > 1, "0 is the only eigenvalue on the imaginary axis, so Case 5 works")
    require(not on_axis.all(), "every eigenvalue is on the imaginary axis; one should lie off it")


@exercise("5.3")
def _middle_eigenvalue(M: Any) -> None:
    A, M = EXAMPLE_1_AMENDED, matrix(M, 3, "M")
    require(equal([A, M], [M, A]), "M does not commute with A")
    wanted = 2 * spectral_projectors(A)[1].matrix - sp.eye(3)
    require(equal(sign(M), wanted), "sign(M) exists, but it does not select the eigenvalue 1 alone")


@exercise("5.4")
def _sign_in_its_own_basis(step: Any, S: Any) -> None:
    _false_step(step, 3)
    M, S = sp.Matrix([[1, 4], [0, -3]]), matrix(S, 2, "S")
    require(equal([M, S], [S, M]), "S does not commute with M, as a sign must")
    require(equal(S, sign(M)), "S must keep the eigenvectors of 1 and reverse those of −3")


def _slip_in_the_shift(A: np.ndarray, alpha: float, P: np.ndarray) -> str | None:
    """The mistake, if P is the projector for another matrix than A + αI."""
    Id = np.eye(len(A))
    slips = {
        "it adds α to every entry, as A + alpha does: add alpha * np.eye(len(A))": A + alpha,
        "it shifts the wrong way: use A + αI, and not A − αI": A - alpha * Id,
    }
    for slip, M in slips.items():
        with suppress(ValueError):  # M may have no sign
            if np.allclose(2 * P - Id, sign(M), atol=1e-5):
                return slip
    return None


@exercise("5.5")
def _newton_for_the_sign(right_of_the_line: Any) -> None:
    cases = [
        (np.array([[4.0, 1], [0, -1]]), -2.0),  # first, since no usual slip makes it singular
        (floats(WORKED), -0.5),
        (np.array([[1.0, -2, 1], [2, 1, 0], [0, 0, -3]]), 2.0),
        (np.array([[1e6, 1e6], [0, 0]]), -1.0),
    ]
    for result, (A, alpha), where in results(right_of_the_line, *cases):
        P = float_matrix(matrix(result, len(A), "the result"))
        wanted = formulas.case_3_projector(sp.Matrix(A.astype(int)), sp.Rational(alpha))
        error = np.abs(P - float_matrix(wanted)).max()
        if error > 2e-6 and (slip := _slip_in_the_shift(A, alpha, P)):
            raise ValueError(f"{where} {slip}")
        require(error <= 2e-6, f"{where} an entry of the result is off by {error:.2g}")


@exercise("6.1")
def _twin(P: Any) -> None:
    A = EXAMPLE_1_AMENDED
    P, P4 = commuting_projector(A, P), spectral_projectors(A)[1].matrix
    require(equal([A, A, P], [A, A, P4]), "P is a commuting projector, but its B is another")
    require(not equal(P, P4), "that is P₄ itself")


@exercise("6.2")
def _counts(projectors: Any, distinct_families: Any) -> None:
    require(number(projectors) == 2**5, "each of the five eigenvalues is in the sum or out of it")
    expected = len(list(families(sp.diag(*range(5)))))
    require(number(distinct_families) == expected, "the projectors are right; now find A²G₀")


@exercise("6.3")
def _four_families(A: Any) -> None:
    A = matrix(A, 4, "A")
    require(rank(A) < 4, "A is nonsingular")
    count = len(spectral_projectors(A))
    require(count == 2, f"the number of distinct eigenvalues is {count}, not 2")
    require(len(list(families(A))) == 4, "A has only two families, because A²G₀ = 0")


@exercise("6.4")
def _misprint(A: Any) -> None:
    A = matrix(A, 3, "A")
    G1, G3 = sp.Matrix([[1, -1, 1], [0] * 3, [0] * 3]), sp.Matrix([[0, 1, 0], [0, 1, 0], [0] * 3])
    for lam, G in ((1, G1), (3, G3)):
        fits = equal([A, G], lam * G) and equal([G, A], lam * G)
        require(fits, f"the book's projector for the eigenvalue {lam} does not belong to this A")
    require(equal(A, G1 + 3 * G3), "the projectors fit, but you changed more than one entry")


@exercise("6.5")
def _count_of_families(count: Any) -> None:
    cases = [EXAMPLE_1_AMENDED, WORKED, sp.diag(1, 1, 0, 0), jordan((0, 3), (1, 1)), sp.diag(1, 2)]
    cases.append(jordan((0, 2), (0, 1), (1, 3)))  # index 2, despite a triple 0 and a long block
    for result, (A,), where in results(count, *((sp.Matrix(A),) for A in cases)):
        wanted = len(list(families(A)))
        require(number(result) == wanted, f"{where} there are {wanted} families, not {result}")


@exercise("7.1")
def _another_Y(Y: Any) -> None:
    A, Y = jordan((2, 1), (0, 2)), matrix(Y, 3, "Y")
    require(equal([A, A, A, Y], [A, A]), "A³Y ≠ A²")
    require(not equal(Y, formulas.drazin(A)), "that is the Drazin inverse itself")


@exercise("7.2")
def _index_one(derivation: Any) -> None:
    A, Y, V = letters("A Y V")
    X = (A * Y - I) * V
    proof(derivation, (A * X * A, X * A * X), (A * A * Y, A))


@exercise("7.3")
def _out_of_reach(X: Any) -> None:
    A, X = jordan((0, 2), (0, 1)), matrix(X, 3, "X")
    require(equal([A, X], 0 * A), "AX ≠ 0, so X is not in (4.1)")
    require(not equal([A, A.T, X], X), "the columns of X lie in range(A), so (6.2) reaches it")


@exercise("7.4")
def _part_two(part_two: Any) -> None:
    Z, V = sp.Matrix(3, 3, range(9)), sp.Matrix([[1, 2, 0], [0, 1, 3], [4, 0, 1]])
    cases = [(sp.Matrix(A), Z, V) for A in (EXAMPLE_1_AMENDED, WORKED, jordan((0, 3)))]
    ready_made = [formulas.mirrored_index_solution]
    for result, (A, _, _), where in results(part_two, *cases, without=ready_made):
        require(isinstance(result, tuple | list) and len(result) == 2, "return the pair Y, X")
        Y, X = matrix(result[0], 3, "Y"), matrix(result[1], 3, "X")
        wanted_Y, wanted_X = formulas.mirrored_index_solution(A, Z, V)
        require(equal(Y, wanted_Y), f"{where} Y is not that of (6.3)")
        require(equal(X, wanted_X), f"{where} Y is right, but X is not that of (6.4)")


@exercise("7.5")
def _one_sided(step: Any, Y: Any, V: Any) -> None:
    _false_step(step, 2)
    A, Y, V = sp.diag(1, 0), matrix(Y, 2, "Y"), matrix(V, 2, "V")
    require(equal([A, A, Y], A), "A²Y ≠ A")
    require(not equal([Y, A, A], A), "this Y happens to satisfy YA² = A as well")
    X = matrix(sp.Matrix(V) * (sp.Matrix(Y) * A - sp.eye(2)), 2, "X")
    require(not equal([A, X, A], [X, A, X]), "Y breaks the step, but this V still gives a solution")


@exercise("8.1")
def _transported(X: Any) -> None:
    noncommuting_solution(sp.Matrix([[2, -2], [1, -1]]), X)


@exercise("8.2")
def _shorter_system(derivation: Any) -> None:
    B1, B2, Z2, Z4 = letters("B_1 B_2 Z_2 Z_4")
    proof(derivation, (B1 * B1 * Z2 + B1 * B2 * Z4, B1 * B1 * B2), (B1 * Z2 + B2 * Z4, B1 * B2))


@exercise("8.3")
def _lower_corner(Z: Any) -> None:
    Z = solution(sp.Matrix([[1, 1], [0, 0]]), Z, "Z")
    corner = [sp.diag(0, 1), Z, sp.diag(1, 0)]
    require(not equal(corner, sp.zeros(2)), "Z is a solution, but its block Z₃ is 0")


@exercise("8.4")
def _carried_too_far(step: Any, X: Any, S: Any) -> None:
    _false_step(step, 3)
    A = sp.diag(1, 0)
    moved = transport(matrix(S, 2, "S"), solution(A, X))
    require(not equal([A, moved, A], [moved, A, moved]), "for this X and S, X′ is a solution")


@exercise("8.5")
def _linear_system(complete: Any) -> None:
    B1, B2 = sp.Matrix([[2, -1], [0, 0]]), sp.Matrix([-2, 2])
    C1, C2 = sp.diag(1, 2), sp.Matrix([[1, 2], [3, 5]])
    cases = [(B1, B2, B1), (C1, C2, sp.diag(1, 0)), (C1, C2, sp.Matrix([[4, -6], [1, -1]]))]
    for result, (B1, B2, Z1), where in results(complete, *cases):
        s, n = B1.rows, B1.rows + B2.cols
        Z, below = matrix(result, n, "Z"), sp.zeros(n - s, n)
        T, first = B1.row_join(B2).col_join(below), sp.diag(sp.eye(s), sp.zeros(n - s))
        starts_right = equal([Z, first], sp.diag(Z1, sp.zeros(n - s)))
        require(starts_right, f"{where} the first block column of Z is not Z₁ above zeros")
        require(equal([T, Z, T], [Z, T, Z]), f"{where} the blocks Z₂ and Z₄ do not satisfy (7.5)")
