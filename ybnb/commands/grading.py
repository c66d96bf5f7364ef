"""Settings that keep nbgrader from giving a silent 0. A class's nbgrader_config.py loads them."""

import atexit
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbgrader import utils
from nbgrader.converters import Autograde
from nbgrader.coursedir import CourseDirectory
from nbgrader.preprocessors import DeduplicateIds, NbGraderPreprocessor
from traitlets.log import get_logger

from . import material

LOOK_ELSEWHERE = "*Note for the marker: this cell was left blank. See the cells that were added.*"


class PastedCells(NbGraderPreprocessor):
    """Of a cell and its pasted copies, one is marked. The others run as the student's own cells.

    nbgrader's `DeduplicateIds` leaves them with empty metadata, and then rejects the notebook.
    """

    def preprocess(self, book: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        copies: dict[str, list[NotebookNode]] = {}
        for cell in book.cells:
            if name := cell.metadata.get("nbgrader", {}).get("grade_id"):
                copies.setdefault(name, []).append(cell)
        for cells in copies.values():
            marked = max(reversed(cells), key=_claim_to_be_marked)  # of equals, the last
            for cell in cells:
                if cell is not marked:
                    del cell.metadata["nbgrader"]
        return book, resources


def _claim_to_be_marked(cell: NotebookNode) -> tuple[bool, bool]:
    """A filled-in answer comes first, since a blank one is never shown to the marker."""
    filled_in = utils.is_solution(cell) and _is_filled(cell)
    is_original = cell.get("id") == cell.metadata.nbgrader.grade_id
    return filled_in, is_original and not filled_in


def _is_filled(cell: NotebookNode) -> bool:
    return utils.compute_checksum(cell) != cell.metadata.nbgrader.get("checksum")


class AddedCells(NbGraderPreprocessor):
    """If a student wrote in cells of their own, each blank answer in words goes to the marker.

    nbgrader gives an unchanged answer cell 0 unseen. The answer may be in any added cell, even
    one for code, which is what the + button makes. Only the marker can tell.
    """

    def preprocess(self, book: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        names, course = resources["nbgrader"], CourseDirectory(config=self.config)
        folder = course.format_path(course.release_directory, ".", names["assignment"])
        release = Path(folder, f"{names['notebook']}.ipynb")
        handed_out = material.read_cells(release.read_bytes()) if release.is_file() else []
        known = {"", *(cell["source"].strip() for cell in handed_out)}
        if any("nbgrader" not in c.metadata and c.source.strip() not in known for c in book.cells):
            for cell in book.cells:
                if (
                    cell.cell_type == "markdown"
                    and utils.is_solution(cell)
                    and not _is_filled(cell)
                ):
                    cell.source += f"\n\n{LOOK_ELSEWHERE}"
        return book, resources


def name_renamed_files(notebooks: list[str], config: Any = None, **_: Any) -> None:
    """Say what to do about each notebook of a submission that has no namesake in source/."""
    course = CourseDirectory(config=config)
    for path in map(Path, notebooks):
        assignment, student = path.parent.name, path.parent.parent.name
        source = Path(course.format_path(course.source_directory, ".", assignment))
        expected = {original.name for original in source.glob("*.ipynb")}
        if not expected or path.name in expected:
            continue
        absent = expected - {other.name for other in path.parent.iterdir()}
        # Renaming must not overwrite a file that was handed in.
        first = "" if absent else "move the marked one out of its folder, then "
        remedy = (
            f'{student} handed in "{path.name}", which is not marked. If it is their work, '
            f"{first}rename it to {' or '.join(sorted(absent or expected))} and run: "
            f'nbgrader autograde {assignment} --student "{student}" --force'
        )
        get_logger().error(remedy)
        # Again as the last line, after nbgrader's traceback and its own advice.
        atexit.register(get_logger().error, remedy)


def configure(config: Any) -> None:
    """Add the settings to the result of `get_config()`."""
    usual = Autograde.sanitize_preprocessors.default()
    steps = [PastedCells if step is DeduplicateIds else step for step in usual]
    config.Autograde.sanitize_preprocessors = [*steps, AddedCells]
    config.Autograde.pre_convert_hook = lambda **found: name_renamed_files(config=config, **found)
