"""What a release pickled, with its own code and in a process of its own, loads and works today."""

import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import sympy as sp

import ybnb
from tests.helpers.known_forms import array, close, plain_residual, solves
from tests.saved.releases import RELEASES, unpacked

#: The first two releases could pickle only some results. The later ones save at least 46.
SAVED = {"96e9ffd": 20, "dbb4eea": 20}


def has_never_loaded(commit, kind, A):
    """What the first release pickled with classes that no later one has."""
    is_exact_family = kind == "families" and isinstance(A, sp.MatrixBase)
    return commit == "96e9ffd" and (kind == "projectors" or is_exact_family)


def saved_by(commit, folder):
    subprocess.run(
        [sys.executable, Path(__file__).with_name("pickles.py"), "saved"],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(unpacked(commit, folder))},
        check=True,
        timeout=600,
    )
    source, saved = pickle.loads((folder / "saved").read_bytes())
    assert Path(source).is_relative_to(folder)
    return saved


def is_solution(A, X):
    if isinstance(A, sp.MatrixBase) and isinstance(X, sp.MatrixBase):
        return solves(A, X) or sp.simplify(A * X * A - X * A * X).is_zero_matrix
    return plain_residual(A, X) < 1e-12


def check_components(A, found):
    today = ybnb.components(A)
    assert [piece.dimension for piece in found] == [piece.dimension for piece in today]
    for piece in found[:: 1 + len(found) // 8]:
        X = piece.sample(1)
        assert is_solution(A, X) and [other for other in found if X in other] == [piece]
        (twin,) = (other for other in today if X in other)
        assert (repr(piece), piece.filled_by_paper) == (repr(twin), twin.filled_by_paper)
        if twin._repr_latex_():
            assert piece._repr_latex_() and piece.equations == twin.equations
            assert sp.simplify(piece.parametrisation - twin.parametrisation).is_zero_matrix
        if isinstance(X, sp.MatrixBase) and not X.free_symbols | sp.Matrix(A).free_symbols:
            assert [other for other in found if array(X) * (1 + 2e-16) in other] == [piece]


def check_families(A, found):
    for family, twin in zip(found, ybnb.families(A), strict=False):
        X = family.sample(1)
        assert is_solution(A, X) and X in family and family == twin and repr(family) == repr(twin)


def check_projectors(A, found):
    for G, twin in zip(found, ybnb.spectral_projectors(A), strict=True):
        assert G.multiplicity == twin.multiplicity and close(G.matrix, twin.matrix)
    assert close(sum((G.matrix for G in found[1:]), found[0].matrix), np.eye(A.shape[0]))


def check_decomposition(A, parts):
    twin = ybnb.decompose(A, A)
    assert close(parts.braid + parts.nilpotent, A) and close(parts.projector, twin.projector)
    if "_A" not in vars(parts):  # it was pickled before decompositions had blocks
        assert repr(parts) == twin.description
        return
    assert repr(parts) == repr(twin)
    first, *others = (block.projector for block in parts.blocks)
    assert close(sum(others, first), parts.projector)


def check_error(_, error):
    assert isinstance(error, ValueError | TypeError) and len(str(error).split()) > 5


CHECKS = {
    "components": check_components,
    "families": check_families,
    "projectors": check_projectors,
    "decomposition": check_decomposition,
    "error": check_error,
}


@pytest.mark.parametrize("name", ["rounded_basis\nRoundedBasis", "rounded_frame\nRoundedFrame"])
def test_a_former_name_is_found_before_ybnb_is_imported(name):
    data = f"cybnb.equation.components.{name}\n.".encode()
    subprocess.run([sys.executable, "-c", f"import pickle; pickle.loads({data})"], check=True)


@pytest.mark.parametrize("commit", RELEASES)
def test_what_a_release_pickled_still_works(commit, tmp_path, subtests):
    saved = saved_by(commit, tmp_path)
    assert len(saved) >= SAVED.get(commit, 46)
    for kind, name, A, data in saved:
        if not has_never_loaded(commit, kind, A):
            with subtests.test(f"{kind}: {name}"):
                CHECKS[kind](A, pickle.loads(data))
