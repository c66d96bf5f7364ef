"""The case distinctions beyond order 3, and their limit on work."""

import pickle

import flint
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import ybnb
from tests.equation.components.test_components import check
from tests.equation.components.test_generic import jacobian, newton
from tests.helpers.known_forms import array, known
from ybnb.course.gallery import jordan
from ybnb.equation.components import jordan_components, work
from ybnb.equation.components.by_cases import pieces_by_cases
from ybnb.equation.components.groebner import counted_basis


def regular_limits(A, starts):
    """Newton's limits of modest size, with a clear gap in the Jacobian. Others can be far off."""
    rng = np.random.default_rng(0)
    for k in range(starts):
        start = rng.standard_normal(A.shape) + 1j * rng.standard_normal(A.shape)
        if (X := newton(A, start * 3.0 ** (k % 4 - 1))) is not None:
            sizes = np.linalg.svdvals(jacobian(A, X))
            has_gap = not any(1e-14 < size < 1e-6 for size in sizes / sizes[0])
            if has_gap and np.linalg.norm(X) < 10 * np.linalg.norm(A):
                yield X


# Singular confirms the first two. On some components the tangent spaces are too large.
@pytest.mark.parametrize(
    ("blocks", "dimensions", "excess"),
    [
        ([(1, 2), (1, 1), (1, 1)], [7, 5, 5, 4, 4, 4, 4, 0, 0], None),
        (
            [(1, 1), (2, 1), (0, 2), (0, 1)],
            [12] * 2 + [10] * 4 + [9] * 6 + [8] * 4 + [7] * 6 + [6] * 2,
            None,
        ),
        ([(1, 2), (1, 2)], [5, 5, 4, 4, 0, 0], None),
        ([(1, 3), (1, 1)], [4, 4, 4, 2, 2, 0, 0], None),
        ([(0, 3), (0, 2)], [12, 12, 11, 11], [0, 0, 1, 1]),
        ([(0, 4), (0, 1)], [12, 12, 10], [0, 0, 2]),
    ],
    ids=str,
)
def test_larger_jordan_types(blocks, dimensions, excess):
    A = known(blocks, shears=1).A
    pieces = check(A, dimensions, excess=excess)
    for piece in pieces[::5]:
        assert piece.description == ybnb.decompose(A, piece.sample(1)).description
    if not excess:  # otherwise Newton's method stops short, near where the tangents are too many
        limits = list(regular_limits(array(A), 64))
        assert limits and all(any(X in piece for piece in pieces) for X in limits)


def test_counted_and_uncounted_work_give_the_same_components():
    J = jordan((0, 3), (0, 2))
    ours, theirs = pickle.loads(pickle.dumps(ybnb.components(J))), jordan_components(J)
    assert sorted(map(repr, ours)) == sorted(map(repr, theirs))
    for piece in theirs:
        X = piece.sample(0)
        assert [repr(other) for other in ours if X in other] == [repr(piece)]


TERMS = st.dictionaries(
    st.tuples(*[st.integers(0, 2)] * 3), st.sampled_from([-2, -1, 1, 3]), min_size=1, max_size=3
)


@given(st.lists(TERMS, min_size=1, max_size=3))
def test_the_counted_groebner_basis_is_sympys(systems):
    context, symbols = flint.fmpz_mpoly_ctx.get(("x", 3), "lex"), sp.symbols("x y z")
    ours = counted_basis([context.from_dict(terms) for terms in systems], work.Work(False))
    theirs = sp.groebner([sp.Poly(terms, symbols) for terms in systems], *symbols, order="lex")
    found = [{tuple(map(int, m)): int(c) for m, c in poly.terms()} for poly in ours]
    assert {sp.Poly(terms, symbols).monic() for terms in found} == {g.monic() for g in theirs.polys}


def test_the_work_is_the_same_each_time_and_ends_at_its_limit(monkeypatch):
    J = jordan((0, 3), (0, 1))
    spent = pieces_by_cases(J, limited=True)[0].cell.ring.work.spent
    monkeypatch.setattr(work, "MAX_WORK", spent)
    assert len(pieces_by_cases(J, limited=True)) == 3
    monkeypatch.setattr(work, "MAX_WORK", spent - 1)
    with pytest.raises(ValueError, match="too long"):
        pieces_by_cases(J, limited=True)
    assert len(ybnb.components(J)) == 3  # up to order 4, an index above 1 is never refused


def test_a_large_polynomial_goes_into_no_call():
    x, y, z = flint.fmpz_mpoly_ctx.get(("x", 3), "lex").gens()
    for poly in (x + y + z + 1) ** 20, x**100 - y:
        with pytest.raises(ValueError, match="too long"):
            counted_basis([poly], work.Work(True))
