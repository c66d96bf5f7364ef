"""In floating point, all functions hold one opinion of a matrix, or else a warning says so."""

import warnings
from decimal import Decimal

import mpmath
import numpy as np
import pytest
import scipy.linalg
import scipy.sparse
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import ybnb
from tests.helpers.accuracy import AWKWARD, ORDINARY, floats
from tests.helpers.known_forms import known
from tests.helpers.true_distance import KINDS

FIBONACCI = [[39088169, 24157817], [24157817, 14930352]]


def computed(rng):
    """Small integers after a linear solve, so that noise stands where zeros should."""
    n = rng.integers(2, 5)
    S = rng.integers(-3, 4, (n, n))
    while abs(np.linalg.det(S)) < 0.5:
        S = rng.integers(-3, 4, (n, n))
    return np.linalg.solve(S, np.diag(rng.integers(0, 2, n)))


def steep(rng):
    n = rng.integers(2, 7)
    return np.diag(rng.integers(0, 9, n)) + np.triu(np.full((n, n), 10.0 ** rng.integers(9)), 1)


MAKERS = {
    "computed": computed,
    "steep": steep,
    **{name: lambda rng, f=f: floats(f(rng).meant) for name, f in (ORDINARY | AWKWARD).items()},
    **{
        name: lambda rng, f=f: f(int(rng.integers(2, 5)), int(rng.integers(2, 25)), rng)
        for name, f in KINDS.items()
    },
}


def outcome(function, *arguments, **keywords):
    """The result or the refusal, and whether it came without a doubt."""
    with warnings.catch_warnings(record=True, action="always") as told:
        try:
            result = function(*arguments, **keywords)
        except ValueError as error:
            result = error
    return result, all("poorly placed" in str(w.message) for w in told)


def disagreements(A):
    n, rank, (index, sure) = len(A), outcome(ybnb.rank, A)[0], outcome(ybnb.index, A)
    if (rank == n) != (index == 0):
        yield "index"
    if outcome(ybnb.commuting_families, A)[0][0].shape != (n - rank, n - rank):
        yield "commuting_families"
    found, quiet = outcome(ybnb.spectral_projectors, A)
    zeros = sum(G.multiplicity for G in found if G.eigenvalue == 0)
    if quiet and sure and not (zeros == n - rank if index < 2 else zeros >= n - rank + index - 1):
        yield "spectral_projectors"
    if quiet and sure:
        off_axis = all(abs(G.eigenvalue.real) > abs(G.eigenvalue) / 1e3 for G in found)
        refused = isinstance(outcome(ybnb.sign, A)[0], ValueError)
        if (off_axis and refused) or (zeros and not refused):
            yield "sign"
    X, quiet = outcome(ybnb.solve, A, invertible=True, rng=0)
    exists = not isinstance(X, ValueError)
    if sure and exists != (index == 1):
        yield "solve"
    if exists and quiet and outcome(ybnb.rank, X)[0] < n:
        yield "the rank of an invertible solution"


@pytest.mark.unpermuted("it compares functions, and only some of them would be permuted")
@pytest.mark.parametrize("kind", MAKERS)
@settings(max_examples=8)
@given(st.integers(0, 10**6))
def test_functions_agree(kind, seed):
    assert not list(disagreements(MAKERS[kind](np.random.default_rng(seed))))


def test_a_disagreement_is_noticed(monkeypatch):
    monkeypatch.setattr(ybnb, "index", lambda A: 0)
    assert {"index", "solve"} <= set(disagreements(np.diag([1.0, 0])))


def test_a_steep_triangular_matrix_is_nonsingular_to_all():
    A = np.diag([1.0, 2, 3, 4]) + np.triu(np.full((4, 4), 1e5), 1)
    assert (ybnb.rank(A), ybnb.index(A)) == (4, 0)
    assert np.allclose(ybnb.pinv(A), floats(sp.Matrix(A.astype(int)).inv()), rtol=1e-10)


@pytest.mark.parametrize("diagonal", [[1, 1e-20], [1, -1e-20, 1e-20], [-1, 1e-20, -1e-40, 1e-200]])
def test_a_tiny_eigenvalue_has_a_sign(diagonal):
    assert np.allclose(ybnb.sign(np.diag(diagonal)), np.diag(np.sign(diagonal)))
    with pytest.raises(ValueError, match="imaginary axis"):
        ybnb.sign(np.diag([*diagonal, 1e-10j]))


@pytest.mark.parametrize("commuting", [True, False])
def test_exact_arithmetic_does_not_take_noise_for_data(commuting):
    A = np.array([[-2, 6, 0], [1, -3, 0], [1, 5, 0]]) / 8
    A[0, :2] = -0.2499999999999999, 0.7499999999999996  # as a linear solve leaves them
    assert ybnb.index(A) == 2
    with pytest.raises(ybnb.NoSolutionError, match="index 2"):
        ybnb.solve(A, commuting=commuting, invertible=True)


@pytest.mark.parametrize(
    "A",
    [
        FIBONACCI,
        np.array(FIBONACCI, float),
        np.array(FIBONACCI) * 1e6,
        np.array(FIBONACCI) * 1e8j,
        [[int(sp.fibonacci(200 + i + j)) for j in range(2)] for i in range(2)],
        [[sp.Rational(x, 7) for x in row] for row in FIBONACCI],
        np.array(FIBONACCI) * [[10**4, 10**8], [1, 10**4]],
        np.array(FIBONACCI) * (1 + 0j),
        np.array(FIBONACCI) * 1j,
        np.array(FIBONACCI) * [[2 + 1j], [1 - 3j]],
        [[complex(x) for x in row] for row in FIBONACCI],
        scipy.sparse.csr_array(np.array(FIBONACCI) * 1j),
        mpmath.matrix(FIBONACCI),
        [[Decimal(x) for x in row] for row in FIBONACCI],
    ],
)
def test_integers_are_not_rounded(A):
    for job in (
        ybnb.rank,
        ybnb.index,
        ybnb.spectral_projectors,
        lambda A: next(ybnb.mirror_families(A)),
    ):
        with pytest.warns(ybnb.AccuracyWarning, match="entries are exact"):
            job(A)
    assert ybnb.rank(A, tol=1e-12) == 1
    X, quiet = outcome(ybnb.solve, A, rng=0)
    assert not quiet or np.linalg.matrix_rank(X, rtol=1e-10) == 1  # AP, and not A + xy


def test_integers_are_not_rounded_in_a_power():
    A = np.outer([FIBONACCI[0][0], FIBONACCI[0][1]], [FIBONACCI[1][1], -FIBONACCI[0][1]])
    assert A.trace() == -1 and ybnb.rank(A) == 1
    with pytest.warns(ybnb.AccuracyWarning, match="ranks of its powers. For the exact answer"):
        ybnb.index(A)


def test_a_singular_matrix_of_gaussian_integers_is_quiet():
    assert ybnb.rank([[1, 1j], [1j, -1]]) == 1 and ybnb.index([[1, 1j], [1j, -1]]) == 2


@pytest.mark.parametrize("A", [np.array(FIBONACCI) * 1e9, np.array(FIBONACCI) + 0.25j * 1e-8])
def test_floats_are_not_exact_by_being_large_or_nearly_whole(A):
    assert ybnb.rank(A) == 1


def graph_laplacian(n, parts):
    edges = np.triu(np.random.default_rng(0).random((n, n)) < 0.5, 1)
    edges &= np.equal.outer(np.arange(n) % parts, np.arange(n) % parts)
    return np.diag((edges + edges.T).sum(axis=1)) - (edges + edges.T)


def with_a_dependent_row(n):
    A = np.random.default_rng(0).integers(-9, 10, (n, n))
    A[0] = 3 * A[1] - 7 * A[2]
    return A


@pytest.mark.parametrize(
    ("A", "nullity"),
    [
        (graph_laplacian(120, 1), 1),
        (graph_laplacian(120, 3) * (1 + 2j), 3),
        (with_a_dependent_row(120), 1),
        (with_a_dependent_row(120).T, 1),
    ],
)
def test_a_large_singular_matrix_of_integers_is_quiet(A, nullity):
    assert ybnb.rank(A) == 120 - nullity and ybnb.residual(A, ybnb.solve(A, rng=0)) < 1e-14


@pytest.mark.parametrize("unit", [1, 1j])
def test_a_large_matrix_does_not_hide_its_exact_entries(unit):
    block = [[98321, 76543, 54311], [45677, 99991, 87013], [2820, -117337, -113059]]
    assert sp.Matrix(block).det() == 22
    A = scipy.linalg.block_diag(10**5 * np.eye(117, dtype=int), block) * unit
    with pytest.warns(ybnb.AccuracyWarning, match="entries are exact"):
        ybnb.rank(A)
    X, quiet = outcome(ybnb.solve, A, rng=0)
    assert not quiet or np.allclose(X @ X, A @ X, rtol=0, atol=1)  # AP, and not A + xy


@pytest.mark.parametrize("entry", [2**60 + 1, 1 + sp.Rational(1, 10**20)])
def test_null_vectors_of_the_rounded_matrix_prove_nothing(entry):
    whole = int(float(entry))
    A = (whole * np.eye(40, dtype=int)).tolist()
    A[0][:2], A[1][:2] = [whole, whole], [whole, entry]
    with pytest.warns(ybnb.AccuracyWarning, match="entries are exact"):
        ybnb.rank(A)


@pytest.mark.parametrize("invertible", [False, True])
def test_a_braid_is_real_if_two_eigenvalues_lie_above_the_axis(invertible):
    A = np.kron(np.diag([1, 2]), [[1, -1], [1, 1]])
    assert np.isrealobj(ybnb.solve(A, commuting=False, invertible=invertible, rng=0))


@pytest.mark.parametrize("A", [[[0.0, 1, -1], [0, -1, 1], [-1, -2, 1]], [[-10.0, 25], [-4, 10]]])
def test_schur_family_uses_the_basis_of_range_form(A):
    assert ybnb.schur_family(A, ybnb.range_form(A).B1) == ybnb.schur_family(A)


def test_a_projector_is_judged_in_the_basis_that_gave_the_index():
    case = known([(0, 1), (-2, 1), (1, 1), (3, 1), (5, 1)])
    for seed in range(10):
        d = 2.0 ** np.random.default_rng(seed).integers(-16, 17, 5)
        A = d[:, None] * floats(case.A) / d
        P = outcome(ybnb.spectral_sum, A, [5])[0]
        assert outcome(ybnb.projector_family, A, P)[0].dimension == 4


def test_the_zero_matrix_has_its_spectral_family():
    assert ybnb.spectral_family(np.zeros((2, 2)), [0]).dimension == 4
