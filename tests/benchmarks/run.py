"""`make bench`: every figure of docs/performance.md. Name modules to run only those."""

import importlib
import platform
import sys
import warnings
from pathlib import Path

import numpy as np
import scipy
import sympy as sp

from .harness import missed

HELPERS = {"run", "harness", "everyday_calls"}

if __name__ == "__main__":
    print(
        f"Python {platform.python_version()},",
        *(f"{m.__name__} {m.__version__}" for m in (np, scipy, sp)),
    )
    warnings.simplefilter("ignore")
    modules = {path.stem for path in Path(__file__).parent.glob("*.py")} - HELPERS
    for name in sys.argv[1:] or sorted(modules):
        for benchmark in importlib.import_module(f".{name}", __package__).BENCHMARKS:
            benchmark()
    sys.exit(f"\nTargets missed: {'; '.join(missed)}" if missed else 0)
