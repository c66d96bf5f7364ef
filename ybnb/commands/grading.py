"""Settings that keep nbgrader from giving a silent 0. A class's nbgrader_config.py loads them."""

import atexit
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbgrader import utils
from nbgrader.converters import Autograde
from nbgrader.preprocessors import DeduplicateIds, NbGraderPreprocessor
from traitlets.log import get_logger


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
    settings = cell.metadata.nbgrader
    filled_in = utils.is_solution(cell) and utils.compute_checksum(cell) != settings.get("checksum")
    is_original = cell.get("id") == settings.grade_id
    return filled_in, is_original and not filled_in


def name_renamed_files(notebooks: list[str], **_: Any) -> None:
    """Say what to do about each notebook of a submission that nbgrader is about to skip."""
    for path in map(Path, notebooks):
        assignment, student = path.parent.name, path.parent.parent.name
        if path.stem != assignment:
            remedy = (
                f'{student} handed in "{path.name}", which is not marked. If it is their work, '
                f"rename it to {assignment}.ipynb and run: "
                f'nbgrader autograde {assignment} --student "{student}" --force'
            )
            get_logger().error(remedy)
            # Again as the last line, after nbgrader's traceback and its own advice.
            atexit.register(get_logger().error, remedy)


def configure(config: Any) -> None:
    """Add the settings to the result of `get_config()`."""
    usual = Autograde.sanitize_preprocessors.default()
    steps = [PastedCells if step is DeduplicateIds else step for step in usual]
    config.Autograde.sanitize_preprocessors = steps
    config.Autograde.pre_convert_hook = name_renamed_files
