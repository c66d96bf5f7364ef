"""The one rule for what floats stand for: whole numbers, rounded data or short fractions."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from ybnb.linalg.entries import Entries


@pytest.mark.parametrize(
    ("kind", "limit"),
    [(np.float16, 2**10), (np.float32, 2**23), (np.complex64, 2**23), (float, 2**52)],
)
def test_whole_floats_are_exact_while_their_type_could_hold_a_half(kind, limit):
    assert kind(limit - 0.5) != limit and kind(limit + 0.5) == limit
    assert Entries(np.array([[limit - 1, -3]], kind)).exact() == sp.Matrix([[limit - 1, -3]])
    assert Entries(np.array([[limit, -3]], kind)).exact() is None
    assert Entries(np.array([[0.5, -3]], kind)).exact() is None


def test_long_doubles_count_only_with_the_digits_of_a_double():
    assert Entries(np.array([[2**60 + 1]], np.longdouble)).exact() is None


@given(
    st.integers(-99_999, 99_999),
    st.sampled_from([1, 3, 7, 100, 100_000]),
)
def test_short_fractions_are_recognised(numerator, denominator):
    found = Entries([[numerator / denominator]]).fractions()
    assert found.matrix[0] == sp.Rational(numerator, denominator) and not found.drops_noise


@pytest.mark.parametrize("kind", [float, np.float32, np.complex64])
@pytest.mark.parametrize("factor", ["10**17", "10**23", "10**-17", "2**70", "2**-70"])
def test_they_may_share_a_power_of_ten_or_of_two(factor, kind):
    meant = sp.Matrix([[3, 1], [0, sp.Rational(-1, 2)]]) * sp.S(factor)
    assert Entries(np.array(meant, float).astype(kind)).fractions().matrix == meant


def test_round_numbers_are_whole_at_any_size():
    assert Entries([[1e23, 2.5e17j, 3.0]]).whole() == sp.Matrix([[10**23, 25 * 10**16 * sp.I, 3]])
    assert Entries([[1e23 / 3, 3.0]]).whole() is None


def test_other_numbers_seldom_pass_for_fractions():
    others = 10 ** np.random.default_rng(0).uniform(-9, 9, 2000)
    assert sum(Entries([[x]]).fractions() is not None for x in others) <= 10
    for x in np.sqrt(3) / 2, np.pi, 1 + 1e-8, 0.25 + 1e-14, 1e-13:
        assert Entries([[0.5, x]]).fractions() is None


def test_noise_is_rounding_only_beside_its_own_entry():
    noise = np.cos(np.pi / 2)
    assert Entries([[noise + 1j, 0.5]]).fractions() == (sp.Matrix([[sp.I, sp.S.Half]]), False)
    assert Entries([[noise, 0.5]]).fractions() == (sp.Matrix([[0, sp.S.Half]]), True)
