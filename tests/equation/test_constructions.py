"""The constructions of sections 6 and 7, and those that are not in the paper."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings

import ybnb
from tests.helpers.known_forms import array, close, known, plain_residual, product, singular, solves
from ybnb.course.gallery import EXAMPLE_1, jordan

both = pytest.mark.parametrize("kind", [sp.Matrix, array], ids=["exact", "floating"])
few = settings(max_examples=12)


def times(*factors):
    return np.linalg.multi_dot(factors) if isinstance(factors[0], np.ndarray) else product(*factors)


def assert_solution(A, X):
    assert solves(A, X) if isinstance(X, sp.MatrixBase) else plain_residual(A, X) < 1e-13


@both
@few
@given(singular(most_blocks=2))
def test_index_solutions(kind, case):
    A, n = case.A, case.A.rows
    Z, V = sp.ones(n), sp.diag(*range(1, n + 1))
    top = A ** (case.index - 1) * case.projector(0)
    assert close(ybnb.index_solution(*map(kind, (A, Z, V)), tol=1e-12), -top * V)
    assert close(ybnb.index_solution(*map(kind, (A, Z, V)), mirror=True, tol=1e-12), -V * top)


@both
def test_similarity(kind):
    case, Y4 = known([(2, 1), (0, 2)]), sp.Matrix([[1, 2], [0, 0]])
    A, S = kind(case.A), kind(case.S)
    expected = case.back(sp.diag(2, Y4))
    assert solves(case.A, expected) and close(ybnb.transport(S, kind(sp.diag(2, Y4))), expected)
    assert close(ybnb.block_solution(A, S, [[2]], kind(Y4)), expected)
    for arguments, cause in [
        ((A, S, [[1]], kind(Y4)), "Y1 does not solve"),
        ((A, S, [[2]], kind(sp.eye(2))), "Y4 does not solve"),
        ((A, kind(sp.eye(3)), [[2]], kind(Y4)), "not block diagonal"),
        ((A, 0 * S, [[2]], kind(Y4)), "S is singular"),
    ]:
        with pytest.raises(ValueError, match=cause):
            ybnb.block_solution(*arguments)
    with pytest.raises(ValueError, match="nonsingular"):
        ybnb.index_solution(S, S, S)


@both
@few
@given(singular())
def test_schur_families(kind, case):
    A, r = kind(case.A), case.J.rank()
    U, B1, B2 = ybnb.range_form(A)
    assert (
        B1.shape == (r, r)
        and close(times(A, U[:, :r]), times(U[:, :r], B1))
        and close(times(A, U[:, r:]), times(U[:, :r], B2))
    )
    family = ybnb.schur_family(A)
    assert A in family and family.dimension > 0
    assert_solution(case.A, family.sample(0))
    assert ybnb.schur_family(A, 0 * B1) == next(ybnb.mirror_families(A))
    if case.index == 1:
        assert family == ybnb.commuting_families(A)[1]


def test_an_inconsistent_schur_system():
    with pytest.raises(ValueError, match="inconsistent"):
        ybnb.schur_family(jordan((0, 3)), sp.Matrix([[0, 1], [0, 1]]))


@both
@few
@given(singular())
def test_mirrors_and_zero_sides(kind, case):
    A, P, n = case.A, case.projector(0, 1), case.A.rows
    X = ybnb.mirror_family(kind(A), kind(P)).sample(0)
    assert_solution(A, X)
    assert close(times(X, kind(A)), product(A, A, P))
    X = ybnb.zero_sides_family(kind(A), kind(sp.Matrix(n, n, lambda i, j: i * j * j + 1))).sample(0)
    assert_solution(A, X)
    assert close(times(kind(A), X, kind(A)), 0 * A)


@both
@pytest.mark.parametrize(
    "C",
    [[[1, 0], [0, 2]], [[3, 1], [0, 3]], [[0, -1], [1, 0]], [[1, 1], [1, 0]], [[1, -1], [1, 2]]],
)
def test_braid_blocks(kind, C):
    C = sp.Matrix(C)
    for swap in (False, True):
        Y = ybnb.braid_block(kind(C), 3, swap=swap)
        assert_solution(C, Y)
        assert not close(kind(C) @ Y, Y @ kind(C))
        assert complex((kind(C) @ Y).trace()) == pytest.approx(complex(C.det()))


@pytest.mark.parametrize(
    ("C", "t", "cause"),
    [
        (np.eye(2), 1, "multiple of I"),
        (np.ones((2, 2)), 1, "singular"),
        (np.eye(3), 1, "2×2"),
        (np.diag([1, 2]), 0, "eigenvector"),
    ],
)
def test_braid_block_refusals(C, t, cause):
    with pytest.raises(ValueError, match=cause):
        ybnb.braid_block(C, t)


@both
@pytest.mark.parametrize(
    ("blocks", "count"),
    [
        ([(1, 1), (2, 1), (5, 1), (0, 2)], 3),
        ([(1, 3), (1, 2), (2, 1)], 1),
        ([(1, 3), (1, 1), (2, 1), (2, 1)], 1),
        ([(1, 3), (2, 1), (0, 1)], 0),
    ],
)
def test_braid_families(kind, blocks, count):
    A = known(blocks).A
    found = list(ybnb.braid_families(kind(A)))
    assert len(found) == count
    for family in found:
        assert_solution(A, family.sample(0))
        assert not family.commutes


def test_the_constructions_reach_all_seven_components_of_example_1():
    A = EXAMPLE_1
    found = [*ybnb.families(A), *ybnb.mirror_families(A), *ybnb.braid_families(A)]
    samples = [f.sample(1) for f in (*found, ybnb.zero_sides_family(A, sp.diag(1, 2, 3)))]
    pieces = ybnb.components(A)
    homes = [[k for k, piece in enumerate(pieces) if X in piece] for X in samples]
    assert {home[0] for home in homes if len(home) == 1} == set(range(7))


@pytest.mark.parametrize("seed", range(6))
def test_rounding_errors_do_not_pass_for_a_block_of_order_1(seed):
    A = array(known([(1, 2), (1, 2), (3, 1)], seed, shears=9).A)
    assert len(list(ybnb.braid_families(A))) == 1


def test_a_matrix_within_rounding_of_a_scalar_has_no_braid_block():
    A = np.diag([0.1 + 0.2, 0.3])
    assert list(ybnb.braid_families(A)) == []
    with pytest.raises(ybnb.NoSolutionError):
        ybnb.solve(A, commuting=False)
    with pytest.raises(ValueError, match="t must lie"):
        ybnb.braid_families(np.diag([1, 2]), t=1e12)


def test_swap_reaches_both_lines_at_the_special_ratio():
    C = sp.Matrix([[1, -1], [1, 2]])
    blocks = [ybnb.braid_block(C, 3, swap=swap) for swap in (False, True)]
    lines = ybnb.components(C)[:2]
    assert sorted([Y in line for line in lines] for Y in blocks) == [[False, True], [True, False]]
