"""Calls whose right answers are known by construction. Nothing here asks ybnb."""

import io
import random
from collections.abc import Callable
from functools import cache, partial
from itertools import cycle
from typing import NamedTuple

import numpy as np
import scipy.io
import scipy.sparse
import sympy as sp

from tests.equation.components.test_components import REFERENCE
from tests.helpers.known_forms import array, close, known, plain_residual, solves
from tests.saved.texts import texts


class Question(NamedTuple):
    """A call, as `calls.py` takes it, and the test of its value."""

    topic: str
    call: tuple
    is_right: Callable


def ask(topic, is_right, name, *arguments, **options):
    return Question(topic, (name, arguments, options), is_right)


def is_exact(M):
    return isinstance(M, sp.MatrixBase)


def equal(truth, M, tol=1e-8):
    if truth.shape != M.shape:
        return False
    return (truth - M).expand().is_zero_matrix if is_exact(M) else close(M, truth, tol)


def reading(count):
    for k, (text, M) in enumerate(texts(count, seed=0)):
        exact = k % 7 == 0
        yield ask("reading", partial(equal, M, tol=1e-15), "parse_matrix", text, exact=exact)
    encodings = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
    for k, (text, M) in enumerate(texts(count // 10, seed=1)):
        data = text.encode(encodings[k % (len(encodings) - (not text.isascii()))])
        yield ask("reading", partial(equal, M, tol=1e-15), "read", data, "A.txt")
    writers = [
        ("A.npy", np.save),
        ("A.npz", np.savez),
        ("A.txt", np.savetxt),
        ("A.mtx", scipy.io.mmwrite),
        ("A.mtx", lambda file, A: scipy.io.mmwrite(file, scipy.sparse.coo_array(A))),
        ("A.mat", lambda file, A: scipy.io.savemat(file, {"A": A})),
        ("A.mat", lambda file, A: scipy.io.savemat(file, {"A": scipy.sparse.csc_array(A)})),
    ]
    for k, (_, M) in enumerate(texts(70, seed=2)):
        (name, write), file = writers[k % len(writers)], io.BytesIO()
        write(file, array(M))
        yield ask("reading", partial(equal, M, tol=1e-15), "read", file.getvalue(), name)


def exports():
    """Matrices for a release to write, and the names of the files."""
    for _, M in texts(12, seed=3):
        for name in ("X.npy", "X.mat", "X.m", "X.tex"):
            yield from ((M, name), (array(M) / 7, name))


PLAIN = [[0, 1, -2, 3], [0, 0, 2, -1], [1, -1, 2], [0, 1 + sp.I, -2]]
#: Spectra that are rounded when stored, clustered, or spread over many orders of magnitude.
AWKWARD = [[0, "1/3", "-7/10"], [0, 1, "65/64"], [0, "1/1000", -1], [0, 1, 10**4], [1, "-1/10**6"]]


def jordan_forms(count, seed, spectra=PLAIN, sizes=(2, 3), orders=(1, 1, 2, 3)):
    rng = random.Random(seed)
    for k in range(count):
        values = spectra[k % len(spectra)]
        blocks = [(sp.S(rng.choice(values)), rng.choice(orders)) for _ in range(rng.choice(sizes))]
        yield known(blocks, seed=k, shears=rng.choice([0, 1, 2]))


def graded(truth, step):
    """The same map, with its coordinates in very different units."""
    D = sp.diag(*(sp.S(step) ** k for k in range(truth.J.rows)))
    return truth._replace(S=D * truth.S, inverse=truth.inverse * D.inv())


def rank_of(blocks):
    return sum(k - (z == 0) for z, k in blocks)


def is_solution(A, X):
    if is_exact(A) != is_exact(X):
        return False
    return solves(A, X) if is_exact(A) else plain_residual(A + np.float64(0), X) < 1e-12


def are_families(A, dimensions, found):
    """Whether the samples are solutions, and members, of sets with these dimensions."""
    return [d for d, _, _ in found] == dimensions and all(
        is_solution(A, X) and member for _, X, member in found
    )


def are_projectors(truth, scale, found):
    expected = truth.multiplicities.items()
    return len(found) == len(expected) and all(
        abs(complex(w) / scale - complex(z)) < 1e-8 and k == m and equal(truth.projector(z), G)
        for (z, m), (w, k, G) in zip(expected, found, strict=True)
    )


def is_wanted(A, commuting, invertible, X):
    """Whether X is a solution other than 0 and A, of the kind that was asked for."""
    if not is_solution(A, X):
        return False
    A, X = (array(M) if is_exact(M) else M + np.float64(0) for M in (A, X))
    size = np.abs(A).max() or 1
    A, X = A / size, X / size
    return (
        not (close(X, A, 1e-3) or close(X, 0 * A, 1e-3))
        and close(A @ X, X @ A) == commuting
        and (not invertible or np.linalg.cond(X) < 1e8)
    )


def solving(topic, A):
    for commuting in (True, False):
        is_right = partial(is_wanted, A, commuting, False)
        yield ask(topic, is_right, "solve", A, commuting=commuting, rng=0)


def about(truth, A, scale):
    """The questions about A, which is the known matrix times the scale."""
    n, blocks, pinv = truth.J.rows, truth.blocks, cache(lambda: truth.A.pinv())
    yield ask("rank", lambda r: r == rank_of(blocks), "rank", A)
    yield ask("index", lambda k: k == truth.index, "index", A)
    yield ask("drazin", lambda M: equal(truth.drazin, M * scale), "drazin", A)
    yield ask("pinv", lambda M: equal(pinv(), M * scale), "pinv", A)
    if all(z for z, _ in blocks):
        signs = sp.diag(*(sp.sign(sp.re(z)) for z in truth.J.diagonal()))
        yield ask("sign", lambda M: equal(truth.back(signs), M), "sign", A)
    is_right = partial(are_projectors, truth, scale)
    yield ask("projectors", is_right, "spectral_projectors", A)
    yield ask("pickling", is_right, "spectral_projectors", A, pickled=True)

    # With AX = B = A²P, the free part maps into null(A), and vanishes on range(B).
    last = blocks[-1][0]
    P, nullity = truth.projector(last), n - rank_of(blocks)
    rank_B = sum(k if z else max(k - 2, 0) for z, k in blocks if z == last)
    is_right = partial(are_families, A, [nullity * (n - rank_B)])
    arguments = ("families", "projector_family", A, P if is_exact(A) else array(P))
    yield ask("families", is_right, *arguments)
    yield ask("pickling", is_right, *arguments, pickled=True)
    rank_square = sum(k if z else max(k - 2, 0) for z, k in blocks)
    is_right = partial(are_families, A, [nullity * n, nullity * (n - rank_square)])
    yield ask("families", is_right, "families", "trivial_families", A)
    for name in ("families", "mirror_families", "commuting_families", "braid_families"):
        yield ask("families", partial(hold_solutions, A), "families", name, A)
    yield from solving("solve", A)
    is_right = partial(is_wanted, A, False, True)
    yield ask("solve", is_right, "solve", A, commuting=False, invertible=True, rng=0)


def hold_solutions(A, found):
    return bool(found) and are_families(A, [d for d, _, _ in found], found)


def matrices(count):
    for k, truth in enumerate(jordan_forms(count, seed=0)):
        scale = [1, 2.0**-70, 1e12][k % 3]
        yield from about(truth, array(truth.A) * scale, scale)
        if k % 5 == 0:
            yield from about(truth, truth.A, 1)
    harder = [
        *jordan_forms(count, seed=1, spectra=AWKWARD, sizes=(3, 4), orders=(1, 1, 1, 2)),
        *(graded(truth, 8) for truth in jordan_forms(count // 2, seed=2)),
        *jordan_forms(count // 8, seed=3, sizes=(8,)),
    ]
    for truth in harder:
        yield from about(truth, array(truth.A), 1)
    integers = jordan_forms(count // 2, seed=4, spectra=PLAIN[:3])
    for truth, kind in zip(integers, cycle([np.int64, np.float32])):
        yield from about(truth, array(truth.A).astype(kind), 1)


def components():
    for k, (blocks, dimensions) in enumerate(REFERENCE[:12] + REFERENCE[12::4]):
        A = known([(sp.S(z), order) for z, order in blocks], seed=k, shears=1).A
        yield ask("components", partial(are_families, A, dimensions), "components", A)
        yield ask("pickling", partial(are_families, A, dimensions), "components", A, pickled=True)


def without_flint():
    """What is asked again with SymPy's own integers, which it uses beside a newer python-flint."""
    for A in ([[1.0, 1], [0, 1]], [[2.0, 1, 0], [0, 2, 1], [0, 0, 2]], sp.Matrix([[1, 2], [3, 4]])):
        yield from solving("Python's ground types", A if is_exact(A) else np.array(A))
    for truth in jordan_forms(2, seed=2):
        for question in (*about(truth, truth.A, 1), *about(truth, array(truth.A), 1)):
            yield question._replace(topic="Python's ground types")
