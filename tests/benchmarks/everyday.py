"""Everyday calls beside the last release, so that a slowdown shows as a missed target.

Each version runs in a process of its own. RELEASE=commit and TODAY=commit in the environment choose
other versions: RELEASE=dbb4eea TODAY=dad97cf shows that the target can be missed.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from ..saved.releases import RELEASES, ROOT, unpacked
from .harness import section, target

#: CPU time varies by less than this between runs, once the best of several counts.
MAX_SLOWDOWN = 1.5
#: A call that seems slower is timed again on both sides, up to this many times.
RETRIES = 2


def timed(package, names=()):
    """The CPU seconds of each call, on one thread, since idle BLAS threads spin."""
    threads = ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"]
    output = subprocess.check_output(
        [sys.executable, Path(__file__).with_name("everyday_calls.py"), *names],
        env=os.environ | dict.fromkeys(threads, "1") | {"PYTHONPATH": str(package)},
    )
    source, times = json.loads(output)
    assert Path(source).is_relative_to(package)
    return times


def slower(before, now):
    return [name for name in now if now[name] > MAX_SLOWDOWN * before[name]]


def against_the_last_release():
    release, today = os.environ.get("RELEASE", RELEASES[-1]), os.environ.get("TODAY")
    with tempfile.TemporaryDirectory() as old, tempfile.TemporaryDirectory() as new:
        packages = unpacked(release, Path(old)), unpacked(today, Path(new)) if today else ROOT
        before, now = map(timed, packages)
        for _ in range(RETRIES):
            if not (suspects := slower(before, now)):
                break
            for times, package in zip((before, now), packages, strict=True):
                times |= {name: min(t, times[name]) for name, t in timed(package, suspects).items()}
    for name in now:
        target(f"{name} keeps the speed of {release}", name not in slower(before, now))
    rows = [
        (name, f"{1000 * before[name]:.2f}", f"{1000 * t:.2f}", f"{t / before[name]:.1f}")
        for name, t in now.items()
    ]
    section("Everyday calls", ["CPU milliseconds", release, today or "today", "ratio"], rows)


BENCHMARKS = [against_the_last_release]
