"""`solve` finds a solution of each kind when one exists, and refuses only when none does."""

import itertools
import warnings

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import ybnb
from tests.helpers.known_forms import array, block, known, plain_residual, solves
from tests.helpers.true_distance import laplacian, rational, rotated, true_distance
from ybnb.course.gallery import floats, kahan, low_rank
from ybnb.equation.braids import shear_solution
from ybnb.linalg import prepare
from ybnb.linalg.exact.limits import TooLargeError

pytestmark = pytest.mark.filterwarnings("ignore:the best solution found is poorly placed")
KINDS = list(itertools.product([True, False], repeat=2))
norm = np.linalg.norm


def jordan_types(n, values):
    blocks = list(itertools.product(values, range(1, n + 1)))
    for count in range(1, n + 1):
        for chosen in itertools.combinations_with_replacement(blocks, count):
            if sum(k for _, k in chosen) == n:
                yield list(chosen)


def exists_modulo_3(J, commuting, invertible):
    n = len(J)
    X = np.array(list(itertools.product(range(3), repeat=n * n))).reshape(-1, n, n)
    X = X[~((J @ X @ J - X @ J @ X) % 3).any(axis=(1, 2))]
    wanted = X.any(axis=(1, 2)) & (X != J).any(axis=(1, 2))
    wanted &= ((J @ X - X @ J) % 3).any(axis=(1, 2)) != commuting
    if invertible:
        wanted &= np.linalg.det(X).round() % 3 != 0
    return wanted.any()


def assert_exact(A, X, commuting, invertible):
    assert solves(A, X) and X != A and not X.is_zero_matrix
    assert (A * X - X * A).expand().is_zero_matrix == commuting
    assert not invertible or X.det() != 0


def assert_rounded(A, X, commuting, invertible):
    assert plain_residual(A, X) < 1e-14 and norm(X - A) > 1e-3 * norm(A)
    assert (norm(A @ X - X @ A) <= 1e-10 * norm(A) * norm(X)) == commuting
    assert not invertible or np.linalg.cond(X) < 1e12


@pytest.mark.parametrize(
    "blocks", [b for n in (1, 2, 3) for b in jordan_types(n, (0, 1, 2))], ids=str
)
def test_existence_agrees_with_brute_force(blocks):
    case = known(blocks, shears=1)
    rounded = rotated(array(case.J), np.random.default_rng(0))
    for commuting, invertible in KINDS:
        kind = {"commuting": commuting, "invertible": invertible, "rng": 0}
        if exists_modulo_3(np.array(case.J, dtype=int), commuting, invertible):
            assert_exact(case.A, ybnb.solve(case.A, **kind), commuting, invertible)
            assert_rounded(rounded, ybnb.solve(rounded, **kind), commuting, invertible)
            continue
        for A in (case.A, rounded):
            with pytest.raises(ybnb.NoSolutionError, match="none exists") as caught:
                ybnb.solve(A, **kind)
            assert caught.value.proved or A is rounded


@pytest.mark.parametrize("lam", [1, -3, sp.I, sp.Symbol("a")])
@pytest.mark.parametrize("k", [2, 3, 4, 7])
def test_shears(lam, k):
    arithmetic, J = prepare(block(lam, k))
    Y = shear_solution(arithmetic, sp.S(lam), k)
    assert solves(J, Y) and Y[k - 1, 0] != 0 and sp.expand(Y.det() - lam**k) == 0
    if not J.free_symbols:
        rounded = shear_solution(prepare(array(J))[0], complex(lam), k)
        assert norm(rounded - array(Y)) < 1e-11 * norm(rounded)


@settings(max_examples=15)
@given(
    st.lists(st.tuples(st.sampled_from([1, -2, sp.I]), st.integers(1, 4)), min_size=1, max_size=3),
    st.booleans(),
)
def test_every_matrix_but_a_scalar_one_has_a_braid(blocks, invertible):
    A = known([*blocks, (1, 3)], shears=1).A
    X = ybnb.solve(A, commuting=False, invertible=invertible, rng=0)
    assert solves(A, X) and not (A * X - X * A).expand().is_zero_matrix
    assert not invertible or X.to_DM().to_field().rank() == A.rows


@pytest.mark.parametrize("invertible", [False, True])
@pytest.mark.parametrize("polynomial", ["(x**2 - 2)**3", "(x**2 + x + 1)**2", "(x**3 - x - 1)**3"])
def test_long_blocks_of_irrational_eigenvalues(polynomial, invertible):
    A = sp.Matrix.companion(sp.Poly(polynomial))
    X = ybnb.solve(A, commuting=False, invertible=invertible, rng=0)
    assert ybnb.residual(A, X) == 0
    assert_rounded(array(A), floats(X), False, invertible)


def test_symbols_and_numbers_beyond_double_precision():
    for A in block(sp.Symbol("a"), 3), block(sp.Integer(10) ** 400, 3), sp.diag(1, 10**400, 0):
        X = ybnb.solve(A, commuting=False, invertible=True, rng=0)
        assert sp.simplify(A * X * A - X * A * X).is_zero_matrix and A * X != X * A
        assert sp.simplify(X.det()) != 0


@pytest.mark.parametrize("lam", [1, -0.3, 1 + 1j])
@pytest.mark.parametrize("k", [3, 4, 5, 6])
def test_rounded_jordan_blocks_get_true_braids(k, lam):
    J, I = lam * np.eye(k) + np.eye(k, k=1), np.eye(k)
    Q = np.linalg.qr(np.random.default_rng(k).standard_normal((k, k)))[0]
    Y = Q.T @ ybnb.solve(Q @ J @ Q.T, commuting=False, rng=0) @ Q
    # These solutions form a smooth set of dimension k − 1, so a Newton step measures the distance.
    R = array(
        (rational(J) * rational(Y) * rational(J) - rational(Y) * rational(J) * rational(Y)).expand()
    )
    U, sigma, _ = np.linalg.svd(np.kron(J, J.T) - np.kron(Y @ J, I) - np.kron(I, (J @ Y).T))
    step = (U.conj().T @ R.ravel() / sigma)[: k * k - k + 1]
    assert norm(step) < 1e-8 * norm(Y) and np.trace(Y) == pytest.approx(k * lam)
    assert abs(Y[-1, 0]) == pytest.approx(float(sp.factorial(k - 1)) * abs(lam) ** k)


@pytest.mark.parametrize("blocks", [[(1, 5), (1, 3)], [(1, 3), (2, 4)], [(1, 5), (-1, 1)]])
@pytest.mark.parametrize("invertible", [False, True])
def test_rounded_matrices_with_only_long_blocks_to_offer(blocks, invertible):
    A = rotated(array(known(blocks).J), np.random.default_rng(0))
    assert_rounded(
        A, ybnb.solve(A, commuting=False, invertible=invertible, rng=0), False, invertible
    )


@pytest.mark.parametrize(
    ("A", "commuting"),
    [(low_rank(n, r), c) for n, r in [(6, 4), (120, 100)] for c in (True, False)]
    + [(low_rank(30, 30), False), (low_rank(8, 5, imaginary=True), False)],
)
def test_invertible_solutions_of_random_matrices(A, commuting):
    with warnings.catch_warnings(action="error"):
        X = ybnb.solve(A, commuting=commuting, invertible=True, rng=0)
    assert_rounded(A, X, commuting, True)


def test_invertible_solutions_of_badly_scaled_matrices():
    with pytest.raises(ybnb.NoSolutionError, match="none was found.*rank or the index in doubt"):
        ybnb.solve(kahan(100), invertible=True)
    with pytest.raises(ybnb.NoSolutionError, match="A is nonsingular"):
        ybnb.solve(np.diag([1, 1e-20]), invertible=True)
    with pytest.warns(ybnb.AccuracyWarning, match="singular to working precision"):
        X = ybnb.solve(A := laplacian([2.0**60, 0, 1]), invertible=True, rng=0)
    assert true_distance(A, X, True) < 1e-12


@pytest.mark.parametrize(("n", "commuting"), [(15, False), (41, True)])
def test_exact_work_that_would_take_minutes_is_refused(n, commuting):
    A = sp.Matrix(np.random.default_rng(0).integers(-9, 10, (n, n)))
    with pytest.raises(TooLargeError, match="floating point"):
        ybnb.solve(A, commuting=commuting)


@pytest.mark.parametrize(("n", "unit"), [(5, 0), (3, sp.I)])
def test_exact_braids_on_two_irrational_eigenvalues(n, unit):
    real, imaginary = map(sp.Matrix, np.random.default_rng(0).integers(-9, 10, (2, n, n)))
    A = real + unit * imaginary
    X = ybnb.solve(A, commuting=False, rng=0)
    assert ybnb.residual(A, X) == 0 and true_distance(array(A), floats(X), False) < 1e-13
