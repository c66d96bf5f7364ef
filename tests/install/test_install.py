"""The package installs from a wheel and from a git URL, and works outside the checkout."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
USE = """
import pathlib, sympy, ybnb
from ybnb.course import exercises, plots, report
assert pathlib.Path.cwd() in pathlib.Path(ybnb.__file__).resolve().parents
A = ybnb.parse_matrix("[1 2; 2 4]", exact=True)
assert exercises.check("0.2", ybnb.solve(A))
"""


def run(*command, **options):
    subprocess.run(list(map(str, command)), check=True, **options)


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_install(tmp_path, route):
    pip, source = (sys.executable, "-m", "pip", "--quiet"), f"git+{ROOT.as_uri()}"
    if route == "wheel":
        run(*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, source)
        (source,) = tmp_path.glob("ybnb-*.whl")
    run(*pip, "install", "--no-deps", "--target", tmp_path / "site", source)
    run(sys.executable, "-c", USE, cwd=tmp_path, env=os.environ | {"PYTHONPATH": "site"})
