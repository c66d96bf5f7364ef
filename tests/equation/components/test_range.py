"""What `components` makes of decimals, and what it says of a matrix that it cannot list."""

import pickle
import warnings

import numpy as np
import pytest
import sympy as sp

import ybnb
from tests.helpers.known_forms import known
from ybnb.course.gallery import jordan

q = sp.Symbol("q")
COSINE, SINE = np.cos(np.pi / 6), np.sin(np.pi / 6)
RANDOM = np.random.default_rng(0).standard_normal((10, 10))


@pytest.mark.parametrize(
    ("A", "denominator", "count"),
    [
        ([[0.5, 0.25, 0.25], [0.25, 0.5, 0.25], [0.25, 0.25, 0.5]], 4, 8),
        ([[0.5, 1], [0, 0.5]], 2, 3),
        ([[0, 0.5j], [0, 0]], 2, 2),
        (np.float32([[0.1, 0], [0, 0.1]]), 10, 3),
        (np.eye(10) - 0.1, 10, 11),
        ((4 * np.eye(4) - 1) / 3, 3, 5),
        (np.diag([0.05, 1 - 0.95, 0]), 20, 4),
    ],
)
def test_typed_decimals_are_taken_as_fractions(A, denominator, count):
    whole = (np.array(A, complex) * denominator).round()
    meant = (
        sp.Matrix(whole.real.astype(int)) + sp.I * sp.Matrix(whole.imag.astype(int))
    ) / denominator
    pieces = ybnb.components(A)
    assert len(pieces) == count and ybnb.residual(meant, pieces[0].sample(0)) == 0


def test_a_tolerance_is_not_overruled_by_fractions():
    A = np.diag([0.5, 0.5, 1e-6])
    assert len(ybnb.components(A)) == len(ybnb.components(A, tol=1e-9)) == 8
    with pytest.raises(ValueError, match="tol changes their rank"):
        ybnb.components(A, tol=1e-3)


@pytest.mark.parametrize(("A", "tol"), [(np.zeros((3, 3)), 1e-10), (np.eye(3), 0.9)])
def test_rank_0_under_a_tolerance(A, tol):
    (piece,) = ybnb.components(A, tol=tol)
    assert piece.dimension == 9 and piece.sample(0).shape == (3, 3)


@pytest.mark.parametrize("entry", [q, sp.pi])
def test_only_the_eigenvalues_must_be_plain(entry):
    A = sp.Matrix([[0, entry], [0, 0]])
    pieces = ybnb.components(A)
    assert [[c.sample(0) in other for other in pieces] for c in pieces] == [[1, 0], [0, 1]]


@pytest.mark.parametrize(
    ("A", "cause"),
    [
        (jordan((1, 4)), "not diagonalisable; solving its equations .* would take too long"),
        (jordan((2, 1), (1, 3)), "not diagonalisable; its equations do not break up"),
        (np.eye(25) + np.eye(25, k=1), "^A is not diagonalisable; .* A has rank 25"),
        (jordan((0, 7)), "index above 1; .* up to order 6, and A has order 7 and rank 6"),
        (sp.diag(1, 1, 2, 3, 4), "the eigenvalue 1 is repeated"),
        (sp.diag(*[1, 2, 3, 4, 5] * 2), "5 distinct non-zero eigenvalues, and some are repeated"),
        (sp.diag(*range(1, 9)) * sp.I, "rank 8, and more than three non-zero eigenvalues"),
        (sp.diag(*[1, 2, -4] * 3), "λ² \\+ μν = 0"),
        (jordan((q, 2), (1, 1)), "ratios of its eigenvalues are rational"),
        (jordan((sp.pi, 2), (1, 1)), "^(?!.*symbol).*ratios of its eigenvalues are rational"),
        (sp.diag(q, 1, 2, 3), "holds symbols"),
        (sp.diag(10**200, 0), "100 digits"),
        (jordan((sp.sqrt(2), 2), (sp.sqrt(3), 1), (1, 1)), "share one square root"),
        ([[0, np.pi], [0, 0]], "index above 1; .* exact entries"),
        ([[COSINE, -SINE], [SINE, COSINE]], "are linked"),
        (np.diag([1, 1 + 1e-8, 2.5, 3.7]), "repeated, or nearly"),
        (np.pi * np.eye(2), "≈3.142 is repeated"),
        (np.float16([[0.5, 0], [0, 0.5]]), "repeated, or nearly; only exact entries"),
        (RANDOM, "^10 distinct [^;]* the limit is 10,000. For single"),
        (RANDOM.round(1), "^10 distinct [^;]* the limit is 10,000. For single"),
    ],
)
def test_a_refusal_names_the_cause_and_its_remedy_works(A, cause):
    with warnings.catch_warnings(action="ignore", category=ybnb.AccuracyWarning):
        with pytest.raises(ValueError, match=cause) as refusal:
            ybnb.components(A)
        keywords = {"solve(A)": {}, "solve(A, commuting=False)": {"commuting": False}}
        X = ybnb.solve(A, rng=0, **keywords[str(refusal.value).rpartition("use ")[2]])
    assert ybnb.residual(A, X) < 1e-13 and "case distinctions" not in str(refusal.value)
    assert isinstance(refusal.value, TypeError) == (not isinstance(A, sp.MatrixBase))
    assert str(pickle.loads(pickle.dumps(refusal.value))) == str(refusal.value)


@pytest.mark.parametrize(
    ("A", "cause"),
    [
        (sp.diag(*[1, 2, 3] * 20), "limit of 10,000"),
        (np.zeros((2000, 2000), dtype=int), "limit of order 300"),
        ([[1, 2, 3]], "square"),
    ],
)
def test_other_limits(A, cause):
    with pytest.raises(ValueError, match=cause):
        ybnb.components(A)


def test_eigenvalues_of_a_hundred_digits_are_within_the_limit_on_work():
    A = known([(sp.Rational(10**90 + 7, 10**89 + 1), 1), (0, 2), *[(0, 1)] * 3], shears=1).A
    assert [piece.dimension for piece in ybnb.components(A)] == [25, 24, 24, 21, 21, 20, 20]
