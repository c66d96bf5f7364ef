"""The speed of the matrix reader."""

import ast
import tempfile
from pathlib import Path

import numpy as np
import scipy.io

import ybnb

from .harness import peak_bytes, seconds, section, target

ORDER, LIST_ORDER = 1000, 300


def tables():
    rng = np.random.default_rng(0)
    A, B = rng.standard_normal((2, ORDER, ORDER))
    return {
        "real": (A, {}),
        "real, CSV": (A, {"delimiter": ","}),
        "real, four decimals": (A, {"fmt": "%9.4f"}),
        "real, mostly zero": (A * (B > 1), {}),
        "small integers": ((10 * A).round(), {"fmt": "%d"}),
        "complex": (A + 1j * B, {}),
        "complex, CSV": (A + 1j * B, {"delimiter": ","}),
    }


def plain_table(path, name, A, options):
    np.savetxt(path, A, **options)
    jobs = (
        lambda: ybnb.read_matrix(path),
        lambda: np.loadtxt(path, A.dtype, delimiter=options.get("delimiter")),
    )
    assert (jobs[0]() == jobs[1]()).all()
    ours, theirs = map(seconds, jobs)
    target(f"a table ({name}) is read within 3 times numpy.loadtxt", ours < 3 * theirs)
    return name, f"{ours:.2f} s", f"{theirs:.2f} s", f"{ours / theirs:.1f}"


def plain_tables():
    with tempfile.TemporaryDirectory() as folder:
        rows = [plain_table(Path(folder, "A.txt"), k, *table) for k, table in tables().items()]
    header = ["entries", "`read_matrix`", "`numpy.loadtxt`", "ratio"]
    section(f"Reading a plain table, n = {ORDER}", header, rows)


def python_list(name, A):
    text = str(A.tolist())
    jobs = (lambda: ybnb.parse_matrix(text), lambda: np.array(ast.literal_eval(text)))
    assert (jobs[0]() == jobs[1]()).all()
    ours, theirs = map(seconds, jobs)
    target(f"a Python list ({name}) is read faster than by ast.literal_eval", ours < theirs)
    return name, f"{ours:.2f} s", f"{theirs:.2f} s", f"{ours / theirs:.1f}"


def python_lists():
    A, B = np.random.default_rng(0).standard_normal((2, LIST_ORDER, LIST_ORDER))
    rows = [python_list("real", A), python_list("complex", A + 1j * B)]
    header = ["entries", "`parse_matrix`", "`ast.literal_eval`", "ratio"]
    section(f"Reading a pasted Python list, n = {LIST_ORDER}", header, rows)


def refusal(path):
    def attempt():
        try:
            ybnb.read_matrix(path, exact=True)
        except ValueError as problem:
            assert "entries for exact=True" in str(problem)
        else:
            raise AssertionError("not refused")

    time, memory, size = seconds(attempt), peak_bytes(attempt) / 1e6, path.stat().st_size / 1e6
    target(f"exact=True refuses {path.name} at once", time < 1 and memory < 3 * size + 30)
    return path.name, f"{size:.1f} MB", f"{time:.2f} s", f"{memory:.0f} MB"


def exact_refusals():
    A, large = np.random.default_rng(0).standard_normal((ORDER, ORDER)), np.zeros((5000, 5000), "b")
    writers = {
        "n1000.txt": lambda path: np.savetxt(path, A),
        "n5000.txt": lambda path: path.write_text(("0 " * 5000 + "\n") * 5000),
        "n5000.npy": lambda path: np.save(path, large),
        "n5000.npz": lambda path: np.savez_compressed(path, large),
        "n5000.mat": lambda path: scipy.io.savemat(path, {"A": large}, do_compression=True),
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, write in writers.items():
            write(Path(folder, name))
        rows = [refusal(Path(folder, name)) for name in writers]
    section(
        "Refusing a matrix too large for `exact=True`", ["file", "size", "time", "memory"], rows
    )


BENCHMARKS = [plain_tables, python_lists, exact_refusals]
