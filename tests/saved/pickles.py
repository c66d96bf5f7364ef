"""Pickle results with whichever ybnb is first on the path. `python pickles.py FILE` writes them.

Each result is saved twice: as it is returned, and after use, when it holds what it has cached.
"""

import pickle
import sys
import warnings
from contextlib import suppress
from itertools import islice
from pathlib import Path

import numpy as np
import sympy as sp

import ybnb

q = sp.Symbol("q")
SHEAR = sp.Matrix([[1, 1, 0], [0, 1, 1], [0, 0, 1]])
J2 = sp.Matrix([[0, 1], [0, 0]])

#: One matrix for each kind of piece and of frame. A release saves those that it can list.
FOR_COMPONENTS = {
    "distinct": SHEAR * sp.diag(1, 2, 0) * SHEAR.inv(),
    "repeated": SHEAR * sp.diag(1, 1, 0) * SHEAR.inv(),
    "Jordan block": sp.diag(J2 + sp.eye(2), 0),
    "irrational Jordan block": J2 + sp.sqrt(2) * sp.eye(2),
    "linked": sp.Matrix([[1, -1], [1, 2]]),
    "index 2": sp.diag(1, J2),
    "padded": sp.diag(1, J2, 0, 0),
    "symbols": sp.diag(q, 1),
    "four eigenvalues": sp.diag(1, 2, 3, 5),
    "floats": np.random.default_rng(0).standard_normal((3, 3)),
    "decimals": np.diag([0.5, 0.5, 0]),
}
FOR_THE_REST = {
    "exact": SHEAR * sp.diag(1, 2, 0) * SHEAR.inv(),
    "integers": np.array([[1, 1, 1], [0, 1, 0], [1, 1, 1]]),
    "whole floats": np.array([[2.0, 1, 0], [0, 0, 1], [0, 0, 0]]),
    "floats": np.array([[0.3, 0.7, 0], [0.1, 0.9, 0], [0.4, 1.6, 0]]),
}


def use_components(found):
    for piece in found:
        X = piece.sample(0)
        for name in ("description", "equations", "parametrisation"):
            with suppress(ValueError):  # there are no formulas
                getattr(piece, name)
        assert X in piece
        with suppress(TypeError):  # there are symbols, or this release places no floats
            assert np.array(X, complex) * (1 + 2e-16) in piece


def use_families(found):
    assert all(family.sample(0) in family for family in found)


def use_projectors(found):
    assert all(G.matrix.shape for G in found)


def refusal(function, *arguments):
    try:
        function(*arguments)
    except (ValueError, TypeError) as error:
        return error


def results():
    """The kind, the name and the matrix of each result, the result, and a way to use it."""
    for name, A in FOR_COMPONENTS.items():
        with suppress(ValueError, TypeError):
            yield "components", name, A, ybnb.components(A), use_components
    for name, A in FOR_THE_REST.items():
        yield "families", name, A, list(islice(ybnb.families(A), 3)), use_families
        yield "projectors", name, A, ybnb.spectral_projectors(A), use_projectors
        if hasattr(ybnb, "decompose"):
            yield "decomposition", name, A, ybnb.decompose(A, A), repr
    yield "error", "solve", None, refusal(ybnb.solve, [[1, 1], [0, 1]]), str
    yield "error", "components", None, refusal(ybnb.components, np.pi * np.eye(2)), str


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    saved = []
    for kind, name, A, result, use in results():
        with suppress(AttributeError, RuntimeError, TypeError):  # an early release cannot pickle it
            saved.append((kind, name, A, pickle.dumps(result)))
            use(result)
            saved.append((kind, f"{name}, used", A, pickle.dumps(result)))
    Path(sys.argv[1]).write_bytes(pickle.dumps((ybnb.__file__, saved)))
