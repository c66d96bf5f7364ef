"""The four printed algorithms work where the paper says they do, and keep their weaknesses."""

import numpy as np
import pytest
import scipy.linalg

from tests.helpers.known_forms import array, close, known, plain_residual
from ybnb import paper
from ybnb.course.gallery import NILPOTENT_4, low_rank


def test_each_uses_the_B_of_its_case():
    case = known([(0, 1), (1, 1), (3, 1)], shears=1)
    A = array(case.A)
    for algorithm, chosen in (
        (paper.alg_case1, (1, 3)),
        (paper.alg_sign, (3,)),
        (paper.alg_schur, (1, 3)),
    ):
        X = algorithm(A, 0)
        assert close(A @ X, case.A**2 * case.projector(*chosen)) and plain_residual(A, X) < 1e-13
        assert not close(X, A)
    A = np.triu(np.ones((3, 3)), 1) + np.diag([0, 1, 3])
    X = paper.alg_spectral(A, 0)
    assert plain_residual(A, X) < 1e-13 and np.trace(A @ X) == pytest.approx(1)


def test_their_parts():
    case = known([(0, 2), (1, 1), (-2, 1)], shears=1)
    assert close(paper.drazin_by_powers(array(case.A)), case.drazin)
    assert close(
        paper.schur_sign(array(case.A) - np.eye(4) / 2), 2 * array(case.projector(1)) - np.eye(4)
    )


def test_the_weaknesses_are_kept():
    hilbert, nilpotent = scipy.linalg.hilbert(20), array(NILPOTENT_4)
    assert plain_residual(hilbert, paper.alg_case1(hilbert, 0)) > 1e-8
    assert plain_residual(hilbert, paper.alg_schur(hilbert, 0)) < 1e-14
    assert plain_residual(nilpotent, paper.alg_schur(nilpotent, 0)) > 1e-9


def test_refusals():
    with pytest.raises(ValueError, match="singular"):
        paper.alg_schur(np.eye(2))
    with pytest.raises(ValueError, match="two distinct real parts"):
        paper.alg_sign(np.zeros((2, 2)))
    with np.errstate(all="ignore"), pytest.raises(ValueError, match="overflows"):
        paper.alg_case1(low_rank(4, 2) * 1e160)
