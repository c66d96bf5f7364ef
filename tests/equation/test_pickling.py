"""Results can be sent to another process, and hold on to no more than they need."""

import gc
import os
import pickle
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
import sympy as sp

import ybnb
from tests.helpers.known_forms import array, close, known
from ybnb.course.gallery import low_rank

DEFECTIVE = known([(0, 2), (1, 1), (3, 1)]).A
MATRICES = {
    "exact": DEFECTIVE,
    "irrational": sp.Matrix([[1, 1, 0], [1, 0, 0], [0, 0, 0]]),
    "defective": array(DEFECTIVE),
    "balanced": np.array([[1, 1e8], [0, 2]]),
    "graded": np.diag([1, 1e-20]),
    "large": low_rank(40, 35, imaginary=True),
}


def sent(result):
    return pickle.loads(pickle.dumps(result))


@pytest.mark.filterwarnings("ignore::ybnb.AccuracyWarning")
@pytest.mark.parametrize("A", MATRICES.values(), ids=MATRICES)
def test_families_and_projectors(A):
    P = ybnb.drazin_projector(A, A)
    lazy = ybnb.families, ybnb.mirror_families, ybnb.braid_families
    for family in [
        *ybnb.trivial_families(A),
        *ybnb.commuting_families(A),
        *(f(A, P) for f in (ybnb.projector_family, ybnb.mirror_family, ybnb.zero_sides_family)),
        ybnb.split_family(A, 0 * A),
        ybnb.schur_family(A),
        ybnb.spectral_family(A, [ybnb.spectral_projectors(A)[-1].eigenvalue]),
        *(family for f in lazy for _, family in zip(range(2), f(A), strict=False)),
    ]:
        assert sent(family) == family and close(sent(family).sample(0), family.sample(0))
    found = ybnb.spectral_projectors(A)
    for G, H in zip(sent(found), found, strict=True):
        assert G.eigenvalue == H.eigenvalue and close(G.matrix, H.matrix, 1e-14)
    assert close(sent(ybnb.range_form(A)).U, ybnb.range_form(A).U)


def test_errors_and_warnings():
    with pytest.raises(ybnb.NoSolutionError) as refusal:
        ybnb.solve([[1]])
    with pytest.warns(ybnb.AccuracyWarning) as told:
        ybnb.pinv([[1, 1], [1, 1 + 1e-11]])
    assert sent(refusal.value).proved and sent(told[0].message).digits == 4


@pytest.mark.parametrize("build", [ybnb.trivial_families, ybnb.commuting_families])
def test_a_family_is_four_matrices(build):
    A = low_rank(200, 180)
    build(A)
    tracemalloc.start()
    family = build(A)[1]
    gc.collect()
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert family.dimension == 400 and held < 4.2 * A.nbytes


def test_solving_does_not_need_sympy_to_use_flint():
    code = """import ybnb, sympy
for A in [[1.0, 1], [0, 1]], sympy.Matrix([[1, 2], [3, 4]]) / 3:
    assert ybnb.residual(A, ybnb.solve(A, commuting=False, rng=0)) == 0"""
    environment = os.environ | {"SYMPY_GROUND_TYPES": "python"}
    subprocess.run([sys.executable, "-c", code], env=environment, check=True)
