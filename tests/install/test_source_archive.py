"""The source archive of the last commit holds its tests, and all that they need."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
#: Files that serve only the repository.
NOT_SHIPPED = (".ci/", ".github/", ".gitignore")


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    home = tmp_path_factory.mktemp("sdist")
    subprocess.run(["git", "clone", "--quiet", ROOT, home / "clone"], check=True)
    build = [sys.executable, "-m", "build", "--sdist", "-o", "dist", "clone"]
    subprocess.run(build, cwd=home, check=True)
    (archive,) = home.glob("dist/*.tar.gz")
    shutil.unpack_archive(archive, home / "unpacked")
    (folder,) = (home / "unpacked").iterdir()
    return folder


def test_no_committed_file_is_missing(unpacked):
    listing = ["git", "ls-tree", "-r", "--name-only", "HEAD"]
    committed = subprocess.check_output(listing, cwd=ROOT, text=True).splitlines()
    wanted = [name for name in committed if not name.startswith(NOT_SHIPPED)]
    assert [name for name in wanted if not (unpacked / name).is_file()] == []


def test_a_test_that_needs_helpers_runs_there(unpacked):
    command = [sys.executable, "-m", "pytest", "tests/equation/test_measures.py"]
    environment = os.environ | {"PYTHONPATH": str(unpacked)}
    subprocess.run(command, cwd=unpacked, env=environment, check=True, timeout=600)
