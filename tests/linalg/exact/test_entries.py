"""Roots of unity, angles, exponentials and square roots of symbols, against independent truth.

The truth is a known construction, or arithmetic in mpmath after numbers replace the symbols.
"""

import itertools
import pickle

import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import I, Matrix, Rational, cos, cosh, exp, pi, sin, sinh, sqrt, tan, tanh

import ybnb
from tests.helpers.known_forms import known
from ybnb.linalg.exact import arithmetic
from ybnb.linalg.exact.algebraic import NumberField
from ybnb.linalg.exact.arithmetic import Exact
from ybnb.linalg.exact.enclosures import approximate
from ybnb.linalg.exact.limits import TooLargeError

a, b, c, x, z = sp.symbols("a b c x z")
s, t = sp.symbols("s t", real=True)
POINT = {s: Rational(-23, 10), t: Rational(41, 10), z: Rational(3, 10) + I / 2}
POINT |= {a: Rational(-7, 5) + I / 3, b: Rational(5, 7), c: Rational(13, 4), x: Rational(2, 9) - I}
exact = Exact()


@pytest.fixture(autouse=True)
def thirty_digits():
    with mpmath.workdps(30):
        yield


def at_point(M):
    roots = {root: root.eval_approx(40) for root in M.atoms(sp.CRootOf)}
    rows = M.xreplace(POINT | roots).n(30).tolist()
    return mpmath.matrix([[mpmath.mpc(*y.as_real_imag()) for y in row] for row in rows])


def small(M):
    return mpmath.mnorm(M, 1) < 1e-18


def rotation(angle):
    return Matrix([[cos(angle), -sin(angle)], [sin(angle), cos(angle)]])


def check_pinv(A):
    M, X = at_point(A), at_point(ybnb.pinv(A))
    assert all(map(small, [M * X * M - M, X * M * X - X, (M * X).H - M * X, (X * M).H - X * M]))


def check_projectors(A):
    M, total = at_point(A), -mpmath.eye(A.rows)
    found = ybnb.spectral_projectors(A)
    values = at_point(Matrix([G.eigenvalue for G in found]))
    assert all(abs(v - w) > 1e-9 for v, w in itertools.combinations(values, 2))
    for G, value in zip(found, values, strict=True):
        P = at_point(G.matrix)
        assert small((M - value * mpmath.eye(A.rows)) ** G.multiplicity * P)
        assert abs(sum(P[i, i] for i in range(A.rows)) - G.multiplicity) < 1e-18
        total += P
    assert small(total)


def check_solutions(A):
    M = at_point(A)
    samples = [family.sample(0) for family in itertools.islice(ybnb.families(A), 3)]
    solved = [at_point(ybnb.solve(A, commuting=wanted, rng=0)) for wanted in (True, False)]
    assert all(small(M * X * M - X * M * X) for X in [*map(at_point, samples), *solved])
    assert [small(M * X - X * M) for X in solved] == [True, False]


ROOTS = {
    "exp": lambda k, n: exp(-2 * pi * I * k / n),
    "power of -1": lambda k, n: (-1) ** Rational(-2 * k, n),
    "cos and sin": lambda k, n: cos(2 * pi * k / n) - I * sin(2 * pi * k / n),
}


@pytest.mark.parametrize("n", range(3, 17))
@pytest.mark.parametrize("form", ROOTS)
def test_fourier_matrices(form, n):
    F = Matrix(n, n, lambda i, j: ROOTS[form](i * j % n, n) / sqrt(n))
    assert ybnb.rank(F) == n
    multiplicities = {1: n // 4 + 1, -1: (n + 2) // 4, -I: (n + 1) // 4, I: (n - 1) // 4}
    found = {G.eigenvalue: G.multiplicity for G in ybnb.spectral_projectors(F)}
    assert found == {value: m for value, m in multiplicities.items() if m}
    assert ybnb.rank(F - sp.eye(n)) == n - multiplicities[1]


def test_the_inverse_fourier_matrix_is_written_like_the_matrix():
    F = Matrix(7, 7, lambda i, j: exp(2 * pi * I * i * j / 7))
    assert ybnb.pinv(F) == ybnb.drazin(F) == F.H / 7
    for angle in (pi / 5, pi / 7, pi / 8, pi / 9):
        assert ybnb.pinv(rotation(angle)) == rotation(-angle)


def test_circulants_and_permutations():
    row = [3, -1, 0, 0, 2, -4, 0]
    for G in ybnb.spectral_projectors(Matrix(7, 7, lambda i, j: row[(j - i) % 7])):
        step = 7 * G.matrix[1, 0]
        assert G.matrix == Matrix(7, 7, lambda i, j, step=step: step ** (i - j) / 7)
        value = sum(entry * step**k for k, entry in enumerate(row))
        assert small(at_point(Matrix([value - G.eigenvalue])))
    cycles = sp.diag(*(sp.eye(n)[[*range(1, n), 0], :] for n in (5, 7)))
    expected = {exp(2 * pi * I * k / n) for n in (5, 7) for k in range(n)}
    assert {G.eigenvalue for G in ybnb.spectral_projectors(cycles)} == expected


ZEROS = [
    sum(exp(2 * pi * I * k / 9) for k in range(9)),
    cos(pi / 7) - cos(2 * pi / 7) + cos(3 * pi / 7) - Rational(1, 2),
    tan(3 * pi / 11) + 4 * sin(2 * pi / 11) - sqrt(11),
    sqrt(I) - (1 + I) / sqrt(2),
    (-8) ** Rational(1, 3) - 1 - sqrt(3) * I,
    (-2) ** Rational(2, 3) - 2 ** Rational(2, 3) * exp(2 * pi * I / 3),
    (-I) ** Rational(1, 3) - exp(-I * pi / 6),
    sqrt(10 + 2 * sqrt(5)) * I / 2 - exp(2 * pi * I / 5) + exp(-2 * pi * I / 5),
    sqrt(5 - 2 * sqrt(5)) * cos(pi / 5) - sin(pi / 5),
    2 * cos(pi / 16) ** 2 - 1 - sqrt(2 + sqrt(2)) / 2,
    sqrt(5 + 2 * sqrt(6)) * a - sqrt(2) * a - sqrt(3) * a,
    cosh(I * t, evaluate=False) - cos(t),
    sin(3 * t) - 3 * sin(t) + 4 * sin(t) ** 3,
    cos(t / 2) * cos(t / 3) - (cos(5 * t / 6) + cos(t / 6)) / 2,
    tan(s + t) * (1 - tan(s) * tan(t)) - tan(s) - tan(t),
    exp(I * z) - cos(z) - I * sin(z),
    exp(-2 * I * t) - cos(2 * t) + I * sin(2 * t),
    cos(s + I * t) - cos(s) * cosh(t) + I * sin(s) * sinh(t),
    tanh(t) - (exp(2 * t) - 1) / (exp(2 * t) + 1),
    sin(t * (s + 1)) - sin(s * t) * cos(t) - cos(s * t) * sin(t),
    cos(t) + cos(t + 2 * pi / 3) + cos(t - 2 * pi / 3),
    cos(2 * pi * t) - 1 + 2 * sin(pi * t) ** 2,
    exp(t + 1) - exp(t) * (cosh(1) + sinh(1)),
    (sqrt(a + 1) - sqrt(a)) * (sqrt(a + 1) + sqrt(a)) - 1,
    (sqrt(a / b) + 1) ** 2 - a / b - 2 * sqrt(a / b) - 1,
]


@pytest.mark.parametrize("zero", ZEROS, ids=str)
def test_identities_are_seen_and_near_misses_are_not(zero):
    assert small(at_point(Matrix([zero])))
    assert ybnb.rank(Matrix([zero])) == 0
    assert ybnb.rank(Matrix([zero + Rational(1, 10**80)])) == 1


PIECES = [
    *(cos(t), sin(2 * t), tan(t / 2), exp(I * t), cos(s - t), sinh(s), exp(-s), exp(z), t, a),
    *(sqrt(a), sqrt(1 / (2 + cos(t))), I, sqrt(2), sqrt(3), sqrt(5), sin(pi / 5), cos(pi / 9)),
    *(exp(3 * pi * I / 4), (-1) ** Rational(1, 3), 2 ** Rational(1, 3)),
]


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from(PIECES), min_size=3, max_size=3))
def test_rewriting_keeps_the_value(pieces):
    p, q, r = pieces
    M = Matrix([p * q - r, (p + 1) / (q + 5), 1 / (p - 3 * r + 7)])
    assert small(at_point(exact.tidy(M)) - at_point(M))


MATRICES = {
    "rotation": rotation(t),
    "complex angle": rotation(z),
    "spiral": sqrt(2) * exp(s) * rotation(2 * t + pi / 3),
    "projection": Matrix([[1 + cos(t), sin(t)], [sin(t), 1 - cos(t)]]),
    "complex projection": Matrix([[1 + cos(z), sin(z)], [sin(z), 1 - cos(z)]]),
    "boost": Matrix([[cosh(t), sinh(t)], [sinh(t), cosh(t)]]),
    "phase": Matrix([[exp(I * t), 1, 0], [0, cos(t), tan(t)], [0, 0, 0]]),
    "skew": Matrix([[0, a], [-a, 0]]),
    "square root": Matrix([[x, 1], [1, 0]]),
    "square root of pi": Matrix([[pi, 1], [1, 0]]),
    "Markov": Matrix([[-a, a, 0], [0, -b, b], [c, 0, -c]]),
    "circulant": Matrix([[a, b, c], [c, a, b], [b, c, a]]),
    "cube root": Matrix([[b, x, 0], [0, b, x], [2 * x, 0, b]]),
    "Fourier, shifted": Matrix(5, 5, lambda i, j: (-1) ** Rational(2 * i * j, 5))
    - sqrt(5) * sp.eye(5),
    "clock": Matrix([[exp(2 * pi * I / 7), 1, 0], [0, sqrt(2), cos(pi / 7)], [0, 0, 0]]),
    "Gaussian": Matrix([[1, I, 0], [2, 3, 1], [1 + I, 0, 2]]),
    "surds": Matrix([[1, sqrt(2), 0], [2, 3, 1], [I, 0, 2]]),
}


@pytest.mark.filterwarnings("ignore:the best solution")
@pytest.mark.parametrize("check", [check_pinv, check_projectors, check_solutions])
@pytest.mark.parametrize("name", MATRICES)
def test_against_mpmath(name, check):
    check(MATRICES[name])


@pytest.mark.parametrize("value", [cos(t) + exp(I * t), sinh(t), sqrt(a), (-1) ** Rational(2, 7)])
def test_known_jordan_forms(value):
    case = known([(0, 2), (value, 2), (1, 1)])
    assert ybnb.index(case.A) == 2
    assert small(at_point(ybnb.drazin(case.A)) - at_point(case.drazin))
    found = ybnb.spectral_projectors(case.A)
    assert {G.matrix.as_immutable() for G in found} == {
        case.projector(y).as_immutable() for y in (0, 1, value)
    }


def test_results_keep_the_functions_of_the_entries():
    def eigenvalues(name):
        return {G.eigenvalue for G in ybnb.spectral_projectors(MATRICES[name])}

    assert ybnb.rank(MATRICES["projection"]) == 1
    assert ybnb.pinv(MATRICES["projection"]) == MATRICES["projection"] / 4
    assert ybnb.pinv(rotation(t)) == rotation(-t)
    assert eigenvalues("rotation") == {cos(t) + I * sin(t), cos(t) - I * sin(t)}
    assert eigenvalues("boost") == {cosh(t) + sinh(t), cosh(t) - sinh(t)}
    assert eigenvalues("skew") == {I * a, -I * a}
    assert ybnb.drazin(sp.diag(exp(I * t), 0)) == sp.diag(exp(-I * t), 0)


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (sp.log(a * b) - sp.log(a), "no sure test"),
        (sp.Abs(t), "no sure test"),
        (a ** Rational(1, 3), "no sure test"),
        (sqrt(1 + sqrt(a)), "no sure test"),
        (cos(sin(t)), "not a polynomial"),
        (exp(a / (a + 1)), "not a polynomial"),
        (exp(2 * pi * I * sp.Symbol("k", integer=True) / 3), "π in its argument"),
        (sp.E + pi, "not known"),
        (sqrt(a * b) - sqrt(a) * sqrt(b), "its sign"),
        (sqrt(-a) - I * sqrt(a), "its sign"),
        (sqrt(1 - cos(t) ** 2) - sin(t), "its sign"),
        (sqrt(a + I), "rational coefficients"),
        (1 / (cos(t) ** 2 + sin(t) ** 2 - 1), "division by"),
    ],
    ids=str,
)
def test_what_cannot_be_decided_is_refused(entry, cause):
    with pytest.raises(ValueError, match=cause):
        ybnb.rank(Matrix([entry]))


def test_unwritten_eigenvalues_are_described_in_a_fresh_variable():
    with pytest.raises(ValueError, match="λ′ that solve -λ \\+ λ′\\*\\*3 - λ′ = 0"):
        ybnb.spectral_projectors(Matrix([[0, 1, 0], [0, 0, 1], [sp.Symbol("λ"), 1, 0]]))


@settings(max_examples=6, deadline=None, derandomize=True)
@given(st.lists(st.integers(-5, 5), min_size=4, max_size=5), st.integers(1, 3))
def test_roots_are_numbered_as_in_sympy(coefficients, lead):
    for root in sp.Poly([lead, *coefficients], x).all_roots(radicals=False):
        assert abs(approximate(root) - root.n(3)) <= 1e-2 * abs(root.n(3))


@pytest.mark.parametrize(
    "A",
    [
        Matrix([[exp(2 * pi * I / 10007), 1], [0, 1]]),
        Matrix([[2 ** Rational(1, 10**6)]]),
        Matrix([[cos(t), cos(10**6 * t)], [1, 1]]),
        Matrix([[(1 + sqrt(2)) ** 10**10]]),
        Matrix([[(1 + a + b + c + x) ** 1000]]),
        Matrix([[1 + a**10**9, 1], [1, a]]),
        Matrix([[sum(map(sqrt, sp.primerange(60)))]]),
    ],
)
def test_long_work_is_refused(A):
    with pytest.raises(TooLargeError, match="floating point"):
        ybnb.drazin(A)


def test_an_eigenvalue_of_a_complex_matrix_solves_only_half_of_its_real_polynomial():
    A = MATRICES["Gaussian"]
    root = ybnb.spectral_projectors(A)[0].eigenvalue
    assert root.poly.degree() == 6 and NumberField([root, I]).degree == 3 * 2


def test_projectors_can_be_pickled():
    found = ybnb.spectral_projectors(Matrix([[sqrt(2), 1], [0, t]]))
    assert found[0].matrix[0, 0] == 1
    assert pickle.loads(pickle.dumps(found))[1].matrix[1, 1] == 1


def test_an_interruption_names_the_way_out(monkeypatch):
    def stop(M):
        raise KeyboardInterrupt

    monkeypatch.setattr(arithmetic, "rank_of", stop)
    with pytest.raises(KeyboardInterrupt) as caught:
        ybnb.rank(sp.eye(2))
    assert "floating point" in caught.value.__notes__[0]


def test_long_entries_are_solved_a_few_columns_at_a_time():
    rng = np.random.default_rng(0)
    u, v = (Matrix(rng.integers(1, 9, 40).tolist()) for _ in range(2))
    v[0] = -(u[1:, :].T * v[1:, :])[0] / u[0]
    N = 2**2000 * u * v.T  # N² = 0
    assert exact.inverse(sp.eye(40) + N) == sp.eye(40) - N
