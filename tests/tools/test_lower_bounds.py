"""The environment of `make test-lowest` follows pyproject.toml."""

import pytest

from tools.lower_bounds import lowest_pins


def test_a_dependency_moves_down_to_its_bound_and_other_pins_stay():
    pins = ["numpy==2.4.6", "numpydoc==1.8", "python-flint==0.9.0"]
    lowest = lowest_pins(["numpy>=2.0", "python-flint>=0.8"], pins)
    assert lowest == ["numpydoc==1.8", "numpy==2.0", "python-flint==0.8"]


def test_a_dependency_without_a_bound_is_refused():
    with pytest.raises(ValueError, match="'scipy' has no plain lower bound"):
        lowest_pins(["scipy"], [])
