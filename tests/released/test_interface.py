"""Every released name is still there, and still accepts the calls that it accepted."""

import json
import pkgutil
from pathlib import Path

import pytest

from tests.released.interface import breaks, describe

RELEASED = json.loads(Path(__file__).with_name("interface.json").read_text())


@pytest.mark.parametrize("name", RELEASED)
def test_released_name(name):
    assert list(breaks(name, RELEASED[name], pkgutil.resolve_name(name))) == []


@pytest.mark.parametrize(
    ("successor", "harmless"),
    [
        (lambda A, t=1, *, tol=None, new=0: 0, True),
        (lambda A, t=1, new=0, *, tol=None: 0, True),
        (lambda A, t=1: 0, False),
        (lambda M, t=1, *, tol=None: 0, False),
        (lambda A, t=2, *, tol=None: 0, False),
        (lambda A, new=0, t=1, *, tol=None: 0, False),
        (lambda A, t=1, *, new, tol=None: 0, False),
    ],
)
def test_the_check_tells_an_addition_from_a_break(successor, harmless):
    promised = describe(lambda A, t=1, *, tol=None: 0)
    assert (list(breaks("f", promised, successor)) == []) == harmless


def test_the_check_notices_a_lost_member_and_a_lost_base():
    found = list(breaks("E", describe(type("E", (ValueError,), {"why": 0})), Exception))
    assert found == ["E is no longer a ValueError", "E has lost why"]
