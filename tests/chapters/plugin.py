"""Adds to the nbval run, in each chapter's kernel: its claims, and a second run of its parts."""

import re
from pathlib import Path

import pytest
from nbval.plugin import IPyNbCell, IPyNbFile

from . import rerun
from .claims import claims_of

ROOT = Path(__file__).parents[2]
HOLD = """
__import__("sys").path.insert(0, {root!r})
__import__("importlib").import_module("tests.chapters.claims").hold({path!r}, {id!r}, globals())
__import__("sys").path.remove({root!r})
"""
REMEMBER = "_after_run_all = dict(globals())"
RESTORE = """
globals().update(_after_run_all)
for _name in {spoilt!r}:
    globals().pop(_name, None)
"""


class ChapterError(Exception):
    pass


def execute(chapter, code):
    """The outputs of this code in the chapter's kernel."""
    messages = []
    timeout = chapter.config.option.nbval_cell_timeout
    chapter.kernel.kc.execute_interactive(
        code, output_hook=messages.append, timeout=timeout, allow_stdin=False, stop_on_error=False
    )
    return [m["content"] for m in messages if m["msg_type"] != "execute_input"]


def require_no_error(outputs, what):
    for output in outputs:
        if "traceback" in output:
            lines = re.sub(r"\x1b\[[\d;]*m", "", "\n".join(output["traceback"]))
            raise ChapterError(f"{what}\n{lines}")


def shown(outputs):
    """All the text that a reader sees, and the pictures."""
    data = [output.get("data", {}) for output in outputs]
    printed = "".join(output.get("text", "") for output in outputs)
    displayed = "\n".join(entry["text/plain"] for entry in data if "text/plain" in entry)
    return f"{printed}\n{displayed}", [entry["image/png"] for entry in data if "image/png" in entry]


def words(outputs):
    """What is left of the text without its numbers, however they are written."""
    return re.findall(r"\b[^\W\d_]{2,}\b", shown(outputs)[0].replace(r"\times", ""))


def check_cell(item):
    cell, chapter = item.cell, item.parent
    varying = rerun.tags(cell) & {"nbval-ignore-output", "widget"} == {"nbval-ignore-output"}
    if varying and words(item.test_outputs) != words(cell.outputs):
        raise ChapterError(
            f"only the numbers of cell {cell.id} may vary. It was stored as "
            f"{shown(cell.outputs)[0]}\nand now shows {shown(item.test_outputs)[0]}"
        )
    if any(claim.cell_id == cell.id for claim in claims_of(chapter.path.name)):
        code = HOLD.format(root=str(ROOT), path=str(chapter.path), id=cell.id)
        require_no_error(execute(chapter, code), f"a claim about cell {cell.id} fails")


class RunAgain(pytest.Item):
    """Some cells, run after Run All and the exercises, show what they showed the first time."""

    def __init__(self, *, first_runs, **options):
        super().__init__(**options)
        self.first_runs = first_runs

    def runtest(self):
        chapter = self.parent
        if any(first.test_outputs is None for first in self.first_runs):
            pytest.skip("the cells were not selected for their first run")
        if not hasattr(chapter, "spoilt"):
            chapter.spoilt = rerun.spoilt_names(chapter.nb.cells)
            execute(chapter, REMEMBER)
        execute(chapter, RESTORE.format(spoilt=chapter.spoilt))
        for first in self.first_runs:
            outputs = execute(chapter, first.cell.source)
            require_no_error(outputs, f"cell {first.cell.id} fails when it is run again")
            before, now = shown(first.test_outputs), shown(outputs)
            if before != now:
                change = "another picture" if before[0] == now[0] else f"{now[0]}\nfor {before[0]}"
                raise ChapterError(f"run again, cell {first.cell.id} shows {change}")

    def repr_failure(self, excinfo):
        ours = excinfo.errisinstance(ChapterError)
        return str(excinfo.value) if ours else super().repr_failure(excinfo)

    def reportinfo(self):
        return self.path, 0, f"{self.path.name}::{self.name}"


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    result = yield
    if isinstance(item, IPyNbCell):
        check_cell(item)
    return result


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    report = yield
    if isinstance(collector, IPyNbFile) and report.passed:
        items = {item.cell.id: item for item in report.result}
        for name, cells in rerun.runs(collector.nb.cells):
            first_runs = [items[cell.id] for cell in cells]
            # pytest puts the name into an environment variable, where Windows may lack an α.
            plain = re.sub(r"[^\w .-]", "", name).strip().encode("ascii", "namereplace").decode()
            again = RunAgain.from_parent(collector, name=f"Again {plain}", first_runs=first_runs)
            report.result.append(again)
    return report
