"""Each check of a chapter can fail: its outputs, its claims, and the second run of its parts."""

import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

ROOT = Path(__file__).parents[2]
VARYING = "nbval-ignore-output"


def code(source, printed="", *tags):
    outputs = [new_output("stream", text=printed + "\n")] if printed else []
    return new_code_cell(source, outputs=outputs, execution_count=1, metadata={"tags": list(tags)})


def failures(folder, name, cells):
    nbformat.write(new_notebook(cells=cells), folder / name)
    command = [sys.executable, "-m", "pytest", "-c", ROOT / "pyproject.toml", folder / name]
    return subprocess.run(command, capture_output=True, encoding="utf-8").stdout


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    cells = [
        new_markdown_cell("# Outputs"),
        code("print(6 * 7)", "43"),
        code("print('error', 2e-16)", "error 0", VARYING),
        code("print('Warning', 2e-16)", "No warning 2e-16", VARYING),
        new_markdown_cell("## First"),
        code("A = 1\nsteps = iter(range(9))\nproof = 5"),
        new_markdown_cell("## Needs a capital"),
        code("print(A)", "1"),
        new_markdown_cell("## Needs what an exercise binds"),
        code("print(proof)", "5"),
        new_markdown_cell("## Uses up its input"),
        code("print(next(steps))", "0"),
        new_markdown_cell("## Widget"),
        code("B = 2"),
        code("print(B)", "", "widget", VARYING),
        new_markdown_cell("## Exercises"),
        code("proof = ...", "", "answer"),
    ]
    for k, cell in enumerate(cells):
        cell.id = f"cell-{k}"
    return failures(tmp_path_factory.mktemp("chapter"), "99-faulty.ipynb", cells)


@pytest.mark.parametrize(
    "complaint",
    [
        "Cell outputs differ",
        "only the numbers of cell cell-3 may vary",
        "cell cell-7 fails when it is run again",
        "cell cell-9 fails when it is run again",
        "run again, cell cell-11 shows",
        "cell cell-14 fails when it is run again",
    ],
)
def test_a_fault_is_named_and_nothing_else_fails(report, complaint):
    assert complaint in report and " 6 failed" in report


def test_a_changed_entry_fails_a_claim_where_no_output_is_compared(tmp_path):
    name = "09-numerical-issues.ipynb"
    cells = nbformat.read(ROOT / "notebooks" / name, as_version=4).cells
    last = next(k for k, cell in enumerate(cells) if VARYING in cell.metadata.get("tags", []))
    cells[last].source = cells[last].source.replace("(NILPOTENT_4)", "(NILPOTENT_4) + 1e-9")
    report = failures(tmp_path, name, cells[: last + 1])
    assert f"a claim about cell {cells[last].id} fails" in report and " 1 failed" in report
