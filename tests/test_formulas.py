"""The paper's formulas agree with known Jordan forms, and the package agrees with the formulas."""

from functools import partial

import numpy as np
import pytest
import sympy as sp
from hypothesis import example, given, settings
from hypothesis import strategies as st

import ybnb
from tests.helpers.known_forms import array, close, known, product, singular, solves
from ybnb import formulas, shift_projectors, split_solution

few = settings(max_examples=10)
cases = singular(values=(0, 1, -2, 3)).filter(lambda case: case.J.rows <= 6)
seeds = st.integers(0, 999)
#: Small, because plain SymPy is slow with complex entries.
COMPLEX = known([(0, 2), (1 + sp.I, 1)], seed=1, shears=1)
#: Of index 3, with two other eigenvalues and oblique projectors, so that each term counts.
RICH = known([(0, 3), (1, 1), (-2, 1)], seed=2, shears=2)


def arbitrary(case, seed):
    return sp.Matrix(np.random.default_rng(seed).integers(-3, 4, case.J.shape))


def assert_gives(expected, function, *matrices):
    """The package's function gives this exactly, and to eight digits in floating point."""
    assert function(*matrices) == expected
    assert close(function(*map(array, matrices)), expected)


def assert_is_family(formula, Y, function, *matrices):
    """The package's family is the set of all formula(Y). Each member is its own Y."""
    exact, rounded, X = function(*matrices), function(*map(array, matrices)), formula(Y)
    assert solves(matrices[0], X) and X in exact and array(X) in rounded
    assert formula(member := exact.sample(0)) == member and rounded.dimension == exact.dimension


@few
@given(cases)
@example(RICH)
@example(COMPLEX)
def test_inverses(case):
    A = case.A
    assert formulas.index(A) == case.index == ybnb.index(A) == ybnb.index(array(A))
    assert formulas.drazin(A) == case.drazin
    assert_gives(formulas.drazin(A), ybnb.drazin, A)
    assert_gives(formulas.pinv(A), ybnb.pinv, A)


@few
@given(cases, seeds)
@example(RICH, 0)
@example(COMPLEX, 0)
def test_common_solution(case, seed):
    A, C, X, Y = case.A, case.J, arbitrary(case, seed), arbitrary(case, seed + 1)
    B, D = product(A, X), product(X, C)
    found = formulas.common_solution(A, B, C, D, Y)
    assert product(A, found) == B and product(found, C) == D
    assert formulas.common_solution(A, B, C, D, X) == X  # so no solution is missed


@few
@given(cases, seeds)
@example(RICH, 0)
@example(COMPLEX, 0)
def test_splitting(case, seed):
    A, Y, P = case.A, arbitrary(case, seed), case.projector(0, -2)
    B = product(A, formulas.solution(A.T, (A * A * P).T, Y).T)  # need not commute with A
    assert formulas.consistent(A, B)
    assert_gives(formulas.solution(A, B, Y), ybnb.split_solution, A, B, Y)
    assert_is_family(partial(formulas.solution, A, B), Y, ybnb.split_family, A, B)


sparse = st.lists(st.sampled_from([0, 0, 0, 1]), min_size=9, max_size=9).map(
    partial(sp.Matrix, 3, 3)
)


@given(sparse, sparse)
@example(sp.diag(1, 0), sp.diag(2, 0))  # each of these breaks one condition alone
@example(sp.diag(1, 0), sp.Matrix([[0, 0], [1, 0]]))
@example(sp.Matrix.jordan_block(3, 0), sp.diag(sp.Matrix.jordan_block(2, 0), 0))
def test_consistency(A, B):
    X = sp.Matrix(*A.shape, sp.symbols(f"x:{len(A)}"))
    solvable = bool(sp.linsolve([*(A * X - B), *(X * B - B * A)], list(X)))
    assert formulas.consistent(A, B) == solvable
    for pair in (A, B), (array(A), array(B)):
        if solvable:
            ybnb.split_family(*pair)
        else:
            with pytest.raises(ValueError, match=r"\(3.2\)"):
                ybnb.split_family(*pair)


@few
@given(cases, seeds)
@example(RICH, 0)
@example(COMPLEX, 0)
def test_case_1(case, seed):
    A, Y = case.A, arbitrary(case, seed)
    for formula, family in [
        (formulas.case_1_zero, lambda A: ybnb.trivial_families(A)[0]),
        (formulas.case_1_square, lambda A: ybnb.trivial_families(A)[1]),
        (formulas.commuting_zero, lambda A: ybnb.commuting_families(A)[0]),
        (formulas.commuting_square, lambda A: ybnb.commuting_families(A)[1]),
    ]:
        assert_is_family(partial(formula, A), Y, family, A)


@few
@given(cases, seeds)
@example(RICH, 0)
@example(COMPLEX, 0)
def test_cases_2_and_4(case, seed):
    A, values = case.A, list(case.multiplicities)
    lam, Gamma = values[seed % len(values)], set(values[seed % 2 :][:2])
    M, E = A - lam * sp.eye(A.rows), formulas.case_4_projector(A, Gamma)
    assert E == case.projector(*Gamma)
    assert_gives(formulas.case_2_projector(M), ybnb.drazin_projector, A, M)
    assert_gives(E, partial(ybnb.spectral_sum, eigenvalues=Gamma), A)
    formula, Y = partial(formulas.solution, A, A * A * E), arbitrary(case, seed)
    assert_is_family(formula, Y, ybnb.projector_family, A, E)
    assert_is_family(formula, Y, partial(ybnb.spectral_family, eigenvalues=Gamma), A)


@few
@given(cases, st.sampled_from([-4, 2]))
@example(RICH, -4)
@example(COMPLEX, -4)
def test_cases_3_and_5(case, alpha):
    A, values, shifts = case.A, list(case.multiplicities), formulas.shifts(case.A)
    assert shifts == ybnb.sign_shifts(A)
    assert ybnb.sign_shifts(array(A)) == pytest.approx(list(map(float, shifts)))
    for shift in shifts:
        P = formulas.case_3_projector(A, shift)
        assert P == case.projector(*(z for z in values if sp.re(z) + shift > 0))
        assert_gives(P, lambda A, shift=shift: ybnb.shift_projectors(A, shift)[0], A)
    for M, lam in (A, 0), (A + 7 * sp.eye(A.rows), 7):
        P = formulas.case_5_projector(M, lam, alpha)
        assert P == case.projector(*(z for z in values if sp.re(z + lam if z else alpha) > 0))
        assert_gives(P, lambda M, lam=lam: ybnb.moved_sign_projectors(M, lam, alpha)[0], M)


@few
@given(cases, seeds)
@example(RICH, 0)
@example(COMPLEX, 0)
def test_index_solutions(case, seed):
    A, Z, V, power = case.A, arbitrary(case, seed), arbitrary(case, seed + 1), case.A**case.index
    Y, X = formulas.index_solution(A, Z, V)
    assert product(power, A, Y) == power.expand() and solves(A, X)
    assert formulas.index_solution(A, case.drazin, V)[0] == case.drazin  # a Y is its own Z
    assert_gives(X, partial(ybnb.index_solution, tol=1e-12), A, Z, V)
    Y, X = formulas.mirrored_index_solution(A, Z, V)
    assert Y == formulas.index_solution(A.T, Z.T, V)[0].T
    assert_gives(X, partial(ybnb.index_solution, mirror=True, tol=1e-12), A, Z, V)


@few
@given(cases, seeds)
@example(RICH, 1)
@example(COMPLEX, 1)
def test_schur_blocks(case, seed):
    A, r, P = case.A, case.J.rank(), case.projector(0, 1)
    U, B1, B2 = ybnb.range_form(A)
    inverse, default = formulas.pinv(U), seed % 2
    Z1 = B1 if default else product(inverse, P, A, U)[:r, :r]
    Z2, Z4 = formulas.schur_blocks(B1, B2, Z1)
    Z = sp.Matrix.vstack(Z1.row_join(Z2), sp.zeros(A.rows - r, r).row_join(Z4))
    free = sorted(Z.free_symbols, key=str)
    X = product(U, Z.xreplace(dict(zip(free, arbitrary(case, seed), strict=False))), inverse)
    assert solves(A, X)
    Q, C1, _ = ybnb.range_form(array(A))  # floating point has a basis of its own
    rounded = ybnb.schur_family(
        array(A), None if default else (Q.conj().T @ array(P) @ Q)[:r, :r] @ C1
    )
    for family in ybnb.schur_family(A, Z1), rounded:
        assert X in family and family.dimension == len(free)


def test_what_the_formulas_refuse():
    with pytest.raises(ValueError, match="no solution"):
        formulas.schur_blocks(
            sp.Matrix([[0, 1], [0, 0]]), sp.Matrix([0, 1]), sp.Matrix([[0, 1], [0, 1]])
        )
    with pytest.raises(ValueError, match="Rational"):
        formulas.drazin(sp.diag(0.5, 0))
    assert formulas.drazin(sp.diag(sp.Rational(1, 2), 0)) == sp.diag(2, 0)
    assert formulas.sign(sp.diag(sp.I, 1)).has(sp.nan)


def printed(A, B, Y):
    """The paper's slip in (3.3), in either arithmetic."""
    slip = (A @ B - B @ A) @ ybnb.pinv(B)
    X = split_solution(A, B, Y) + slip - ybnb.pinv(A) @ A @ slip
    return X.expand() if isinstance(X, sp.MatrixBase) else X


@pytest.mark.parametrize("kind", [sp.MatrixBase, np.ndarray], ids=["exact", "floating"])
@pytest.mark.parametrize(
    ("test", "arguments", "name", "mistake"),
    [
        (test_inverses, [], "drazin", ybnb.pinv),
        (test_splitting, [0], "split_solution", printed),
        (test_case_1, [0], "trivial_families", ybnb.commuting_families),  # too small
        (test_case_1, [0], "commuting_families", ybnb.trivial_families),  # too large
        (test_cases_2_and_4, [0], "drazin_projector", lambda A, M: M @ ybnb.pinv(M)),
        (test_cases_3_and_5, [-4], "shift_projectors", lambda A, s: shift_projectors(A, s)[::-1]),
        (test_index_solutions, [0], "index_solution", lambda A, Z, V, **_: 0 * A),
        (test_schur_blocks, [1], "schur_family", lambda A, Z1: ybnb.commuting_families(A)[1]),
    ],
)
def test_a_mistake_in_either_arithmetic_is_noticed(
    monkeypatch, kind, test, arguments, name, mistake
):
    right = getattr(ybnb, name)

    def function(A, *rest, **options):
        return (mistake if isinstance(A, kind) else right)(A, *rest, **options)

    monkeypatch.setattr(ybnb, name, function)
    with pytest.raises(AssertionError):
        test.hypothesis.inner_test(RICH, *arguments)
