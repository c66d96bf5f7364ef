"""Print constraints.txt, with each dependency moved down to its lower bound in pyproject.toml."""

import re
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]


def lowest_pins(dependencies: list[str], pins: list[str]) -> list[str]:
    """The pins of all other packages, and then each dependency at exactly its lower bound."""
    bounds = {}
    for dependency in dependencies:
        bounded = re.fullmatch(r"([\w-]+)>=([0-9.]+)", dependency)
        if not bounded:
            raise ValueError(f"{dependency!r} has no plain lower bound: write it as name>=1.2")
        bounds[bounded[1]] = bounded[2]
    others = [pin for pin in pins if pin.partition("==")[0] not in bounds]
    return others + [f"{name}=={version}" for name, version in bounds.items()]


if __name__ == "__main__":
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    pins = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
    print(*lowest_pins(project["dependencies"], pins), sep="\n")
