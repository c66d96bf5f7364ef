"""The project holds together: pins, layers, links, notebook conventions and the notebook tools."""

import ast
import importlib
import inspect
import itertools
import re
import shutil
import subprocess
import sys
import tomllib
from importlib.util import resolve_name
from pathlib import Path

import nbformat
import pytest
import yaml
from packaging.requirements import Requirement

import ybnb
from tools import notebooks, wheels
from tools.contents import ANCHOR, with_site_anchors
from ybnb import commands

ROOT = Path(__file__).parents[2]
CHAPTERS = sorted(ROOT.glob("notebooks/[0-9][0-9]-*.ipynb"))
PYTHONS = ["3.11", "3.12", "3.13", "3.14", "3.15"]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def prose(path):
    if path.suffix == ".md":
        return path.read_text("utf-8")
    cells = nbformat.read(path, as_version=4).cells
    return "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def test_conda_environment_and_pins_follow_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = project["optional-dependencies"]
    lines = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
    for version, machine in itertools.product(PYTHONS, wheels.MACHINES):
        pins = [pin.split("==") for pin in wheels.pins_for(lines, version, machine)]
        assert len(dict(pins)) == len(pins), "a package is pinned twice"
        for wanted in map(Requirement, sum(extras.values(), project["dependencies"])):
            assert dict(pins)[wanted.name] in wanted.specifier
    conda = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))
    python, _, listed = conda["dependencies"]
    assert listed["pip"] == ["-c constraints.txt", "-e .[course,test]"]
    assert all(wanted.split() == extras[name] for name, wanted in commands.EXTRAS.items())
    assert python.startswith("python" + project["requires-python"])


def test_the_workflow_runs_every_python_that_the_readme_names():
    workflow = ROOT / ".github/workflows/ci.yml"
    if not workflow.exists():
        pytest.skip("the source archive has no workflow")
    jobs = yaml.safe_load(workflow.read_text("utf-8"))["jobs"]
    assert jobs["test"]["strategy"]["matrix"]["python"] == PYTHONS
    assert f"Python {PYTHONS[0]} to {PYTHONS[-1]}" in prose(ROOT / "README.md")


def test_windows_can_name_every_test(request):
    """pytest puts the name into an environment variable, in the machine's own encoding."""
    names = [item.nodeid for item in request.session.items]
    assert [name for name in names if not name.isascii() or len(name) > 30_000] == []


def imported_from_ybnb(path):
    """The names directly below ybnb that the file imports, or imports from."""
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            names = [alias.name for alias in node.names]
            if isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                names = [f"{module}.{name}" for name in names]
            yield from (f"{n}.".split(".")[1] for n in names if n.split(".")[0] == "ybnb")


def test_layers():
    allowed = {
        "formulas": set(),
        "linalg": set(),
        "paper": {"linalg"},
        "equation": {"linalg"},
        "reading": {"linalg"},
        "course": {"formulas", "linalg", "paper", "equation", "reading", "__init__"},
        "commands": set(),  # they read the notebooks, and work without the course's libraries
    }
    for path in ROOT.glob("ybnb/**/*.py"):
        layer = path.relative_to(ROOT).with_suffix("").parts[1]
        if not layer.startswith("__"):
            used = {name if name in allowed else "__init__" for name in imported_from_ybnb(path)}
            assert used <= allowed[layer] | {layer}, path


def test_importing_loads_no_notebook_machinery():
    code = "import sys, ybnb; sys.exit(bool({'matplotlib', 'IPython'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_every_public_function_has_an_example():
    functions = [f for name in ybnb.__all__ if inspect.isfunction(f := getattr(ybnb, name))]
    assert functions and all(">>>" in f.__doc__ for f in functions)


@pytest.mark.parametrize("module", re.findall(r"automodule:: (\S+)", prose(ROOT / "docs/api.md")))
def test_the_api_page_has_a_line_for_each_name_with_a_call_that_fits(module):
    page, names = prose(ROOT / "docs/api.md"), vars(importlib.import_module(module))
    own = [name for name in names if getattr(names[name], "__module__", None) == module]
    for name in names.get("__all__", own):
        if inspect.isclass(names[name]) and name[0] != "_":
            assert f"`{name}`" in page
        elif inspect.isfunction(names[name]) and name[0] != "_":
            parameters = list(inspect.signature(names[name]).parameters)
            calls = [re.findall(r"\w+", c) for c in re.findall(rf"(?m)^\| `{name}(\(.*?\))`", page)]
            assert any(call == parameters[: len(call)] for call in calls), name


def broken_links(text, folder):
    for target, anchor in re.findall(
        r"\]\(([\w./-]+\.\w+)(?:#([^)]*))?\)", with_site_anchors(text)
    ):
        if not (folder / target).is_file():
            yield target
        elif anchor and anchor not in sections(folder / target):
            yield f"{target}#{anchor}"


def sections(path):
    _, *parts = re.split(r"(?m)^#{1,2} (.*)\n", prose(path))
    slugs = (re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in parts[::2])
    return dict(zip(slugs, map(str.__add__, parts[::2], parts[1::2]), strict=True))


@pytest.mark.parametrize("path", PAGES + CHAPTERS, ids=lambda path: path.name)
def test_links(path):
    assert list(broken_links(prose(path), path.parent)) == []


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.name)
def test_a_link_to_another_chapter_spells_the_heading_as_jupyterlab_does(path):
    for target, anchor in re.findall(rf"\]\(([\w-]+\.ipynb)#({ANCHOR})", prose(path)):
        headings = re.findall(r"(?m)^#+ (.*)", prose(path.with_name(target)))
        assert anchor in [heading.replace(" ", "-") for heading in headings]


def test_links_work_in_a_readers_copy(tmp_path):
    commands.main(["copy", str(tmp_path)])
    for original in PAGES + CHAPTERS:
        path = tmp_path / original.relative_to(ROOT)
        assert list(broken_links(prose(path), path.parent)) == [], path


def test_the_link_check_can_fail():
    assert len(list(broken_links("[a](gone.md) [b](README.md#gone) [c](README.md)", ROOT))) == 2


def test_the_paper_map_is_complete_and_its_sections_treat_their_items():
    rows = re.findall(
        r"(?m)^\| (.*?) \| \[.*?\]\((.*?)#(.*?)\) \|", prose(ROOT / "docs/paper-map.md")
    )
    counts = {
        "Lemma ": {2: 3, 3: 1, 4: 3, 7: 1},
        "Proposition ": {4: 3, 6: 1, 7: 2},
        "(": {1: 1, 2: 4, 3: 3, 4: 5, 6: 4, 7: 5, 9: 1},
    }
    expected = {
        f"{kind}{s}.{k + 1}{')' * (kind == '(')}"
        for kind, by in counts.items()
        for s, n in by.items()
        for k in range(n)
    }
    expected |= {
        f"{kind} {k + 1}"
        for kind, n in (("Case", 5), ("Example", 2), ("Figure", 2))
        for k in range(n)
    }
    assert expected <= {item for item, _, _ in rows}
    for item, target, anchor in rows:
        section = sections(ROOT / "docs" / target)[anchor]
        assert item not in expected or item in section or rf"\tag{{{item[1:-1]}}}" in section, item


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_python_in_the_docs_runs(path):
    for code in re.findall(r"(?s)```python\n(.*?)```", prose(path)):
        exec(code, {})


def test_handouts_lack_solutions_and_keep_a_readers_work(tmp_path, capsys):
    shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks")
    notebooks.main(["handouts"], tmp_path)
    written = sorted((tmp_path / "handouts").iterdir())
    assert [path.name for path in written] == [path.name for path in CHAPTERS]
    assert all("<summary>Hint" in prose(p) and "<summary>Solution" not in prose(p) for p in written)
    work = written[0].read_text("utf-8").replace("X = ...", "X = my_answer")
    written[0].write_text(work, "utf-8")
    capsys.readouterr()
    notebooks.main(["handouts"], tmp_path)
    (backup,) = tmp_path.glob("backups/handouts/*")
    assert backup.read_text("utf-8") == work and backup.name in capsys.readouterr().out


def test_an_unknown_chapter_is_refused_before_anything_is_written(tmp_path, capsys):
    shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks")
    with pytest.raises(SystemExit, match="2"):
        notebooks.main(["handouts", "3", "99"], tmp_path)
    assert "no chapter 99" in capsys.readouterr().err and not (tmp_path / "handouts").exists()


def test_executing_keeps_a_readers_work(tmp_path, capsys):
    path = tmp_path / "notebooks" / "00-mine.ipynb"
    path.parent.mkdir()
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("6 * 7")]), path)
    before = path.read_bytes()
    notebooks.main(["execute"], tmp_path)
    assert nbformat.read(path, as_version=4).cells[0].outputs[0].data["text/plain"] == "42"
    (backup,) = tmp_path.glob("backups/notebooks/*")
    assert backup.read_bytes() == before and backup.name in capsys.readouterr().out
