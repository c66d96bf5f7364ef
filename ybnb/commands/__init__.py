"""The `ybnb` command: a reader's own copy of the course, their progress, and assignments."""

import argparse
import io
import sys
from importlib.metadata import PackageNotFoundError, version
from importlib.util import find_spec
from pathlib import Path

from . import copying, lab, progress

# As in pyproject.toml. We advise these by name: "ybnb[course]" would ask PyPI for a package
# called ybnb, which is not ours.
EXTRAS = {
    "course": "jupyterlab ipykernel<7 matplotlib mpmath ipywidgets tqdm nbclient nbconvert "
    "nbformat openpyxl",
    "grading": "nbgrader>=0.9.6",
}


def what_to_install(extra: str) -> str | None:
    """One line with the command that completes this environment, if it lacks the extra."""
    wanted = EXTRAS[extra].split()
    missing = [r for r in wanted if not find_spec(r.partition("<")[0].partition(">")[0])]
    if not missing:
        return None
    python = _quoted(sys.executable)
    # The environments that uv makes have no pip.
    pip = f"{python} -m pip install" if find_spec("pip") else f"uv pip install --python {python}"
    return f"The {extra} extra is missing. Install it with: {pip} {' '.join(map(_quoted, missing))}"


def _quoted(word: str) -> str:
    return f'"{word}"' if set(word) & set(" <>()&'") else word


def _version() -> str:
    try:
        return version("ybnb")
    except PackageNotFoundError:
        return "from a checkout that is not installed; pyproject.toml has its version"


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(prog="ybnb", description="A notebook course on AXA = XAX.")
    top.add_argument("--version", action="version", version=f"ybnb {_version()}")
    commands = top.add_subparsers(dest="command", title="commands")

    def command(name: str, purpose: str, epilog: str | None = None) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, epilog=epilog)

    opening = command(
        "lab",
        "make your own copy of the course, and open it in JupyterLab",
        "Further options, such as --port 8899 or --no-browser, go to JupyterLab.",
    )
    updating = command("copy", "make or update your own copy; your work is never lost")
    counting = command("progress", "show which exercises are solved, tried or open")
    for one in (opening, updating, counting):
        where = f"by default the copy that you are in, or else {copying.DEFAULT}"
        one.add_argument("folder", nargs="?", metavar="FOLDER", help=where)
    placing = updating.add_mutually_exclusive_group()
    placing.add_argument(
        "--beside",
        action="store_true",
        help="also put new versions beside edited files that hold no answer",
    )
    placing.add_argument(
        "--replace",
        action="store_true",
        help="leave one file for each chapter, the new version with your answers, "
        "and move your earlier files to backups/",
    )
    opening.set_defaults(beside=False, replace=False)
    setting = command("assignment", "write exercises to source/NAME/, for nbgrader")
    setting.add_argument("name", metavar="NAME", help="such as week1")
    setting.add_argument("labels", nargs="+", metavar="LABEL", help="an exercise, such as 3.1")
    setting.add_argument("--hints", action="store_true", help="include the hints")
    return top


def run(options: argparse.Namespace, for_jupyter: list[str]) -> None:
    if options.command == "assignment":
        from .assignment import assignment  # needs the course extra

        print(*assignment(options.name, options.labels, options.hints), sep="\n")
        if advice := what_to_install("grading"):
            print(advice, file=sys.stderr)
        return
    folder = copying.locate(options.folder)
    if options.command == "progress":
        # With no copy about, the reader may be working in a checkout.
        folder = folder if options.folder or folder.exists() else Path.cwd()
        lines = progress.report(folder)
    else:
        lines = copying.copy(folder, options.beside, replace=options.replace)
    if not options.folder:
        lines += progress.answers_elsewhere(folder, options.command)
    print(*lines, sep="\n", flush=True)
    if options.command == "lab":
        lab.serve(folder, for_jupyter, reminder="\n".join(lines))


def main(arguments: list[str] | None = None) -> int:
    ours, for_jupyter = list(sys.argv[1:] if arguments is None else arguments), []
    if ours[:1] == ["lab"] and not {"-h", "--help"} & set(ours):
        # Split by position: argparse would take the 8899 of --port 8899 for the folder.
        k = 2 if ours[1:] and not ours[1].startswith("-") else 1
        ours, for_jupyter = ours[:k], ours[k:]
    options = parser().parse_args(ours)
    if options.command is None:
        parser().print_help()
        return 0
    if isinstance(sys.stdout, io.TextIOWrapper):  # a folder's name may not fit its encoding
        sys.stdout.reconfigure(errors="backslashreplace")
    if advice := what_to_install("course"):
        print(advice, file=sys.stderr)
        if options.command in ("lab", "assignment"):
            return 1
    try:
        run(options, for_jupyter)
    except ValueError as error:
        problem = str(error)
    except OSError as error:
        problem = (
            f"cannot use {error.filename2 or error.filename or 'the folder'} ({error.strerror}). "
            "Nothing was lost; close any program that has it open, "
            "or use a folder that you can write to"
        )
    except KeyboardInterrupt:
        problem = "interrupted. Nothing was lost; run it again to finish"
    else:
        return 0
    print(f"ybnb {options.command}: {problem}.", file=sys.stderr)
    return 1
