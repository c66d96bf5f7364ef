"""Real copies of the course, made by each release's own code. They need the git history."""

import shutil
import subprocess

import pytest

from tests.commands.editing import copy_with
from tests.saved.releases import RELEASES
from tools.released import unpack
from ybnb.commands import material


@pytest.fixture(scope="session")
def checkouts(tmp_path_factory):
    """The checkout of each release. Tests leave these unchanged."""
    try:
        return {release: unpack(release, tmp_path_factory.mktemp(release)) for release in RELEASES}
    except (subprocess.CalledProcessError, FileNotFoundError):
        pytest.skip("needs the git history")


@pytest.fixture(scope="session")
def copies(checkouts, tmp_path_factory):
    """What a reader of each release has: a checkout, until there was a command to copy it."""
    made = {}
    for release, checkout in checkouts.items():
        made[release] = checkout
        if (checkout / "ybnb/commands").is_dir():
            made[release] = tmp_path_factory.mktemp("copy")
            copy_with(checkout, made[release])
            start = (made[release] / material.START).read_bytes()
            assert start == (checkout / material.START).read_bytes()
    return made


@pytest.fixture
def copy_of(copies, tmp_path):
    """A reader's folder from a release, for one test to change."""
    return lambda release: shutil.copytree(
        copies[release], tmp_path / release, ignore=shutil.ignore_patterns("tests")
    )
