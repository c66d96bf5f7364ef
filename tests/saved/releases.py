"""The released commits, taken from the git history."""

import subprocess
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
RELEASES = ["96e9ffd", "dbb4eea", "dad97cf", "a06e15a"]


def git(*arguments):
    return subprocess.check_output(["git", *arguments], cwd=ROOT, encoding="utf-8")


def unpacked(commit, folder):
    """A folder from which `import ybnb` gives the package of that commit."""
    git("archive", "--output", folder / "package.zip", commit, "ybnb")
    with zipfile.ZipFile(folder / "package.zip") as archive:
        archive.extractall(folder)
    return folder
