"""Exercise 16.6 asks for an invertible solution, which takes a decision about a rank."""

import numpy as np
import pytest

from ybnb.course.exercises import check

A = np.array([[1, 1, -1], [2, 2, -2], [1, 1, -1]])
ONTO_NULL_SPACE = np.eye(3) - A / 2


@pytest.mark.parametrize("rounded", [np.asarray, np.float32, lambda X: X.round(11)])
def test_rounding_neither_spoils_nor_makes_an_invertible_solution(rounded):
    assert check("16.6", rounded(A + ONTO_NULL_SPACE / 3))
    singular = A + ONTO_NULL_SPACE @ np.outer([1, 0.3, 0], [0.7, 0, 1]) @ ONTO_NULL_SPACE / 3
    assert "its rank is 2" in check("16.6", rounded(singular)).message


def test_the_multiple_of_the_identity_is_refused():
    assert "a multiple of I" in check("16.6", 2 * np.eye(3)).message
