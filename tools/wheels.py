"""Ask pip whether every pin has a wheel for these Pythons, on Linux, macOS and Windows.

`python -m tools.wheels 3.14 3.15` needs the network. It installs nothing.
"""

import subprocess
import sys
from pathlib import Path

from packaging.requirements import Requirement
from packaging.tags import mac_platforms

ROOT = Path(__file__).parents[1]


def linux(machine: str) -> list[str]:
    """pip does not take one manylinux tag to include the older ones."""
    versions = ["2014", *(f"_2_{glibc}" for glibc in range(17, 35))]
    return [f"manylinux{version}_{machine}" for version in versions]


#: For each kind of machine: sys.platform, the processor, and the tags of its wheels.
MACHINES = {
    "Linux x86-64": ("linux", "x86_64", linux("x86_64")),
    "Linux ARM": ("linux", "aarch64", linux("aarch64")),
    "macOS ARM": ("darwin", "arm64", list(mac_platforms((14, 0), "arm64"))),
    "Windows x86-64": ("win32", "AMD64", ["win_amd64"]),
}


def pins_for(lines: list[str], python: str, machine: str) -> list[str]:
    """The pins that apply there. pip itself would judge their markers by the running Python."""
    platform, processor, _ = MACHINES[machine]
    environment = {
        "python_version": python,
        "python_full_version": f"{python}.0",
        "sys_platform": platform,
        "os_name": "nt" if platform == "win32" else "posix",
        "platform_machine": processor,
    }
    pins = (Requirement(line) for line in lines if not line.startswith("#"))
    return [
        f"{pin.name}{pin.specifier}"
        for pin in pins
        if not pin.marker or pin.marker.evaluate(environment)
    ]


def complaint(pins: list[str], python: str, machine: str) -> str | None:
    """pip's words about the first pin that has no wheel."""
    command = [sys.executable, "-m", "pip", "install", "--dry-run", "--ignore-installed"]
    command += ["--no-deps", "--only-binary=:all:", "--target=unused", f"--python-version={python}"]
    command += [f"--platform={tag}" for tag in MACHINES[machine][2]]
    result = subprocess.run([*command, *pins], capture_output=True, text=True)
    return result.stderr.splitlines()[-1] if result.returncode else None


def main(pythons: list[str]) -> int:
    lines = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
    failed = False
    for python in pythons:
        for machine in MACHINES:
            pins = pins_for(lines, python, machine)
            problem = complaint(pins, python, machine)
            print(f"Python {python}, {machine}: {problem or f'{len(pins)} wheels'}", flush=True)
            failed |= problem is not None
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]) if sys.argv[1:] else "Name a Python version, such as 3.15.")
