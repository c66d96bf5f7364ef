"""Where no solution of the requested kind exists, `solve` names a kind that does."""

import itertools
import pickle

import pytest

import ybnb
from tests.helpers.known_forms import array, known, plain_residual

CALLS = {"solve(A)": {}, "solve(A, commuting=False)": {"commuting": False}}
LACKING_A_KIND = {
    "one Jordan block": [(1, 2)],
    "a longer one": [(-3, 3)],
    "nonsingular": [(1, 1), (2, 1)],
    "scalar": [(2, 1), (2, 1)],
    "zero": [(0, 1)],
    "projector": [(1, 1), (0, 1)],
    "index 2": [(0, 2), (1, 1)],
}


def refusals(A):
    for commuting, invertible in itertools.product([True, False], repeat=2):
        try:
            ybnb.solve(A, commuting=commuting, invertible=invertible, rng=0)
        except ybnb.NoSolutionError as refusal:
            yield pickle.loads(pickle.dumps(refusal))


@pytest.mark.filterwarnings("ignore:.*poorly placed")
@pytest.mark.parametrize("is_exact", [True, False])
@pytest.mark.parametrize("blocks", LACKING_A_KIND.values(), ids=LACKING_A_KIND)
def test_the_kind_that_is_named_exists(blocks, is_exact):
    A = known(blocks, shears=1).A
    A = A if is_exact else array(A) / 7
    (call,) = {str(refusal).rpartition("use ")[2] for refusal in refusals(A)}
    X = ybnb.solve(A, rng=0, **CALLS[call])
    assert plain_residual(A, X) < 1e-12


def test_a_number_has_no_other_kind():
    assert ["use solve" in str(refusal) for refusal in refusals([[3]])] == [False] * 4
