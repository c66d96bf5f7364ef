"""Index, Drazin inverse, projectors and sign, against matrices of known Jordan form."""

import numpy as np
import pytest
import scipy.linalg
import sympy as sp
from hypothesis import given

import ybnb
from tests.helpers.known_forms import array, close, known, product, singular
from ybnb.course.gallery import GALLERY_5, chow
from ybnb.linalg.exact.algebraic import NumberField
from ybnb.linalg.exact.arithmetic import Exact
from ybnb.linalg.exact.limits import TooLargeError

x = sp.Symbol("x")
exact = Exact()


@given(singular())
def test_exact(case):
    A = case.A
    assert ybnb.index(A) == case.index and ybnb.drazin(A) == case.drazin
    found = ybnb.spectral_projectors(A)
    assert [(G.eigenvalue, G.multiplicity) for G in found] == list(case.multiplicities.items())
    assert all(G.matrix == case.projector(G.eigenvalue) for G in found)
    assert ybnb.sign(A - sp.eye(A.rows) / 2) == 2 * case.projector(1, 3) - sp.eye(A.rows)


def check_floating(case):
    A = array(case.A)
    assert ybnb.index(A) == case.index and close(ybnb.drazin(A), case.drazin)
    for G, (z, m) in zip(ybnb.spectral_projectors(A), case.multiplicities.items(), strict=True):
        assert G.multiplicity == m and abs(G.eigenvalue - complex(z)) < 1e-8
        assert close(G.matrix, case.projector(z))
    I = np.eye(len(A))
    assert close(ybnb.sign(A - I / 2), 2 * array(case.projector(1, 3)) - I)


@given(singular(most_blocks=7, longest=4))
def test_floating(case):
    check_floating(case)


@pytest.mark.parametrize("seed", range(5))
def test_floating_at_order_20(seed):
    check_floating(known([(0, 4), (0, 3), (0, 1), (1, 4), (1, 2), (-2, 4), (3, 2)], seed))


def test_a_staircase_step_that_needs_polishing():
    # The last zero of this chain comes out above the tolerance unless all steps are adjusted.
    for seed in range(40):
        assert ybnb.index(array(known([(0, 4), (0, 4), (1, 2)], seed, shears=7).A)) == 4


@pytest.mark.parametrize("scale", [1e-150, 1e150])
def test_scaling(scale):
    case = known([(0, 2), (3, 2)])
    A = array(case.A) * scale
    assert ybnb.index(A) == 2 and close(ybnb.drazin(A) * scale, case.drazin)
    assert close(ybnb.spectral_projectors(A)[1].matrix, case.projector(3))


def test_classical_values():
    assert ybnb.index(GALLERY_5) == ybnb.index(array(GALLERY_5)) == 5
    assert not ybnb.drazin(array(GALLERY_5)).any()
    # The Chow matrix has the eigenvalues 4 cos²(kπ/(n + 2)), and 0 with multiplicity n/2.
    found = ybnb.spectral_projectors(chow(8))
    assert np.allclose(
        [G.eigenvalue for G in found], 4 * np.cos(np.arange(5, 0, -1) * np.pi / 10) ** 2
    )
    assert found[0].multiplicity == 4


@given(singular(most_blocks=2))
def test_moore_penrose(case):
    A, X = case.A, ybnb.pinv(case.A)
    AX, XA = product(A, X), product(X, A)
    assert (product(AX, A), product(XA, X), AX.H, XA.H) == (A, X, AX, XA)
    assert close(ybnb.pinv(array(A)), X)


COMPANION = sp.Matrix.companion
IRRATIONAL = {
    "quintic": COMPANION(sp.Poly(x**6 - x**2 - x)),
    "repeated cubic": COMPANION(sp.Poly((x**3 - 2) ** 2 * x)),
    "two quadratics": COMPANION(sp.Poly((x**2 - 2) * (x**2 + x + 2) * x)),
    "Gaussian entries": sp.Matrix([[1, sp.I, 0], [2, 3, 1], [0, 0, 0]]),
    "surd entries": sp.Matrix([[sp.sqrt(2), 1, 0], [sp.sqrt(3), 0, 1], [0, 0, 0]]),
}


@pytest.mark.parametrize("name", IRRATIONAL)
def test_irrational_eigenvalues(name):
    A = IRRATIONAL[name]
    found, rounded = ybnb.spectral_projectors(A), ybnb.spectral_projectors(array(A))
    assert exact.is_zero(sum((G.matrix for G in found), -sp.eye(A.rows)))
    for G, H in zip(found, rounded, strict=True):
        assert G.multiplicity == H.multiplicity
        assert exact.is_zero(exact.product(G.matrix, G.matrix) - G.matrix)
        assert close(ybnb.course.gallery.floats(G.matrix), H.matrix)


def test_zero_test_sees_hidden_relations_and_tiny_numbers():
    r2, r3, nested = sp.sqrt(2), sp.sqrt(3), sp.sqrt(5 + 2 * sp.sqrt(6))
    assert exact.is_zero(sp.Matrix([nested - r2 - r3]))
    assert not exact.is_zero(sp.Matrix([nested - r2 - r3 + sp.Rational(1, 10**200)]))
    assert ybnb.rank(sp.Matrix([[nested, 1], [r2 + r3, 1]])) == 1
    assert close(exact.inverse(sp.Matrix([nested + r2 + r3])), sp.Matrix([1 / (2 * nested)]))
    roots = sp.Poly(x**3 - 3 * x + 1).all_roots()  # each is a polynomial in any other
    assert exact.is_zero(sp.Matrix([roots[2] ** 2 - 2 - roots[1]]))
    assert not exact.is_zero(sp.Matrix([roots[2] ** 2 - 2 - roots[0]]))


def test_too_many_roots_are_refused():
    roots = [sp.sqrt(p) for p in sp.primerange(30)]
    with pytest.raises(TooLargeError, match="1024"):
        NumberField(roots).from_sympy(1 / sum(roots))


def test_symbols_are_generic():
    a = sp.Symbol("a")
    A = sp.Matrix([[a, sp.sqrt(2)], [0, 0]])
    assert ybnb.index(A) == 1 and ybnb.drazin(A) == A / a**2
    assert [G.eigenvalue for G in ybnb.spectral_projectors(A)] == [0, a]
    assert [family.dimension for family in ybnb.families(A)] == [2, 1]
    with pytest.raises(ValueError, match="Substitute numbers"):
        ybnb.spectral_projectors(sp.Matrix([[0, 1, 0], [0, 0, 1], [a, 1, 0]]))
    with pytest.raises(ValueError, match="depends on its symbols"):
        ybnb.sign(sp.Matrix([[a]]))


@pytest.mark.parametrize(
    "A", [sp.diag(0, 1), known([(sp.I, 3), (2, 1)]).A, COMPANION(sp.Poly(x**4 + 3 * x**2 + 1))]
)
def test_sign_refuses_the_imaginary_axis(A):
    for M in (A, array(A)):
        with pytest.raises(ValueError, match="imaginary axis"):
            ybnb.sign(M)


def test_real_matrices_get_real_results_where_possible():
    found = ybnb.spectral_projectors([[0, -1, 1], [1, 0, 1], [0, 0, 2]])
    assert [np.isrealobj(G.matrix) for G in found] == [False, False, True]
    assert np.isrealobj(ybnb.sign([[1, -1, 1], [1, 1, 1], [0, 0, -2]]))


@pytest.mark.parametrize(
    ("function", "A", "words"),
    [
        (ybnb.index, np.diag([1, 1e-14]), "rank is a close call.*tol="),
        (ybnb.index, np.diag([1, 3e-15]), "rank is a close call.*tol="),
        (ybnb.drazin, [[1, 1], [1, 1 + 1e-11]], "ill-conditioned.*tol="),
        (ybnb.spectral_projectors, [[1, 1], [0, 1 + 1e-6]], "equal is a close call.*tol="),
        (ybnb.spectral_projectors, [[1, 1], [0, 1 + 1e-5]], "ill-conditioned.*tol="),
        (
            ybnb.spectral_projectors,
            np.diag(np.linspace(3, 3.01, 12)) + np.eye(12, k=1),
            "taken as one",
        ),
        (lambda A: list(ybnb.families(A)), [[1, 1], [0, 1 + 1e-5]], "ill-conditioned"),
        (ybnb.index, [[0, 1, 0], [0, 0, 0], [0, 1, 1e-20]], "treated as"),
        (lambda A: ybnb.tangent_dimension(A, 0 * A), np.diag([1, 1e-8]), "square of the singular"),
        (lambda A: ybnb.split_family(A, A @ A), np.diag([1, 1e-8, 0]), "square of the singular"),
        (ybnb.sign, [[1, 1], [-1 + 1e-12, -1]], "ill-conditioned"),
        (ybnb.rank, scipy.linalg.hilbert(20), "close call"),
    ],
)
@pytest.mark.filterwarnings("ignore::ybnb.AccuracyWarning")
def test_close_calls_are_reported(function, A, words):
    with pytest.warns(ybnb.AccuracyWarning, match=words):
        function(A)


def test_the_keyword_settles_a_close_call():
    assert [ybnb.index(np.diag([1, 1e-14]), tol=tol) for tol in (1e-12, 1e-16)] == [1, 0]
    assert len(ybnb.spectral_projectors([[1, 1], [0, 1 + 1e-5]], tol=1e-9)) == 1
