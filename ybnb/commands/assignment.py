"""A set of exercises as the source of an nbgrader assignment."""

import ast
import re
import tempfile
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from . import material, quoting
from .material import Chapter, Exercise

INTRODUCTION = """# {name}

Exercises on the equation $AXA = XAX$. Each names its chapter, whose text came with this notebook,
as did the [glossary](glossary.md). What an exercise cites by number is folded under it.

Where the answer is code, run the set-up cell above it. Then replace each `...` by your answer, and
delete the line `raise NotImplementedError()`. The locked cell below it is the test that marks it.
For an answer in words, click "YOUR ANSWER HERE" and press Enter, and type once a cursor blinks. It
is marked by hand. For more room, add a cell with the + button, and keep code above its test. A
pasted copy of an answer cell can confuse the marking.

Before you hand in, restart the kernel, run all cells and save. **Keep the file's name,
`{name}.ipynb`.** Under any other, such as `{name} (1).ipynb`, it is not marked.
"""

# The import undoes any `check` of the student's own. nbgrader gives no marks to a cell that
# writes to stderr, as a right answer does if it causes a warning.
TEST = """import contextlib, sys
from ybnb.course.exercises import check

with contextlib.redirect_stderr(sys.stdout):
    verdict = {call}
if verdict.correct is None:
    raise ValueError("The answer cell above is blank, or it stopped with an error.")
assert verdict, verdict
print(verdict)"""

CONFIGURATION = Path("nbgrader_config.py")
SETTINGS = """from ybnb.commands.grading import configure

configure(get_config())  # so that a pasted cell or a renamed file costs no marks unnoticed
"""


def graded(
    cell: NotebookNode, name: str, grade: bool = False, answer: bool = False
) -> NotebookNode:
    """The cell with nbgrader's metadata. All but the answers are locked."""
    cell.id = name.replace(".", "-")
    cell.metadata.nbgrader = {
        "schema_version": 3,
        "grade_id": cell.id,
        "grade": grade,
        "solution": answer,
        "locked": not answer,
        "task": False,
    } | ({"points": 1} if grade else {})
    if cell.cell_type == "code" and (grade or answer):
        cell.metadata.tags = ["raises-exception"]  # Run All goes on to the next exercise
    return cell


def split_at_check(code: str) -> tuple[str, list[str]]:
    """The code before its last call of `check`, and the answers that the call passes."""
    statements = (s.value for s in ast.parse(code).body if isinstance(s, ast.Expr))
    *_, call = (s for s in statements if isinstance(s, ast.Call) and ast.unparse(s.func) == "check")
    before = "\n".join(code.split("\n")[: call.lineno - 1]).rstrip()
    return before, [ast.unparse(argument) for argument in call.args[1:]]


def set_up(chapter: Chapter) -> str:
    """The cell that imports `check`, after the imports of the cells above it."""
    code = [cell["source"] for cell in chapter.cells if cell["is_code"]]
    k = next(k for k, source in enumerate(code) if "ybnb.course.exercises import" in source)
    earlier = re.findall(r"(?m)^(?:from \S+ )?import .*", "\n".join(code[:k]))
    return "\n".join([*earlier, code[k]])


def answer_cells(exercise: Exercise, chapter: Chapter) -> list[NotebookNode]:
    """The set-up, and the cells for the answer, which hold the model solution."""
    label, cells = exercise.label, exercise.cells
    solution = re.sub(r"</?details>|<summary>.*</summary>", "", cells["solution"]["source"]).strip()
    words = graded(new_markdown_cell(solution), f"words-{label}", grade=True, answer=True)
    preparation = graded(new_code_cell(set_up(chapter)), f"set-up-{label}")
    if not cells["answer"]["is_code"]:
        return [preparation, words]

    blank, names = split_at_check(cells["answer"]["source"])
    model, values = split_at_check("\n".join(re.findall(r"(?s)```python\n(.*?)```", solution)))
    if values != names:
        model += f"\n{', '.join(names)} = {', '.join(values)}"
    preparation.source += f"\n\n{' = '.join(names)} = ...  # forget any earlier answer"
    answer = f"{blank}\n### BEGIN SOLUTION\n{model.strip()}\n### END SOLUTION"
    test = TEST.format(call=f'check("{label}", {", ".join(names)})')
    result = [
        preparation,
        graded(new_code_cell(answer), f"answer-{label}", answer=True),
        graded(new_code_cell(test), f"test-{label}", grade=True),
    ]
    if "explain" in cells["exercise"]["tags"]:
        request = new_markdown_cell("Answer the rest of the exercise in words.")
        result += [graded(request, f"request-{label}"), words]
    return result


def contents(name: str, labels: list[str], hints: bool) -> dict[str, bytes]:
    """The files of the assignment: one notebook, and the pages that it refers to."""
    course = material.chapters()
    known = {e.label: (e, chapter) for chapter in course for e in material.exercises(chapter.cells)}
    if unknown := [label for label in labels if label not in known]:
        raise ValueError(
            f"there is no exercise {', '.join(unknown)}. A label is the number in an exercise's "
            "heading, such as 3.1"
        )
    cells, needed = [graded(new_markdown_cell(INTRODUCTION.format(name=name)), "start")], set()
    for label in dict.fromkeys(labels):
        exercise, chapter = known[label]
        heading, _, text = exercise.cells["exercise"]["source"].partition("\n")
        hint = exercise.cells["hint"]["source"] if hints else ""
        origin = f"From chapter [{chapter.title}]({quoting.page(chapter)})."
        task = new_markdown_cell(f"{heading}\n\n{origin}\n{text}\n\n{hint}".strip())
        cells.append(graded(task, f"exercise-{label}"))
        # A later chapter is never needed, and may give the answer away.
        earlier = {c.number for c in course[: course.index(chapter)]}
        mentioned = set(map(int, re.findall(r"[Cc]hapter (\d+)", text + hint)))
        needed |= {chapter.number} | (mentioned & earlier)
        for k, (cited, quotation) in enumerate(quoting.quotations(text + hint, course)):
            cells.append(graded(quotation, f"quotation-{label}-{k}"))
            needed.add(cited.number)
        cells += answer_cells(exercise, chapter)

    reading = [chapter for chapter in course if chapter.number in needed]
    for cell in cells:
        if cell.cell_type == "markdown":
            cell.source = quoting.relink(cell.source, reading, f"{quoting.FOLDER}/")
    metadata = nbformat.read(course[0].path, as_version=4).metadata
    book = nbformat.v4.new_notebook(cells=cells, metadata=metadata)
    return {f"{name}.ipynb": nbformat.writes(book).encode(), **dict(quoting.pages(reading))}


def assignment(name: str, labels: list[str], hints: bool = False) -> list[str]:
    """Write source/NAME/ in the current folder. Returns the lines to tell the lecturer."""
    if not re.fullmatch(r"\w[\w-]*", name):
        raise ValueError(
            f"{name!r} cannot name an assignment. Put a name of letters, digits, - and _ first, "
            "such as week1"
        )
    target = Path("source", name)
    if target.exists():
        raise ValueError(
            f"{target} exists, and may hold your changes. Move it, or use another name"
        )
    files = contents(name, labels, hints)
    target.parent.mkdir(exist_ok=True)
    # The folder appears whole or not at all.
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".") as scratch:
        for file, content in files.items():
            path = Path(scratch, name, file)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        Path(scratch, name).rename(target)
    return [
        f"Wrote {target}.",
        *configure_nbgrader(),
        f"Next: nbgrader generate_assignment {name}",
        f"To mark: nbgrader autograde {name} --force",
        f"After marking the words: nbgrader generate_feedback {name} --force",
        "Without --force, nbgrader keeps its earlier marks and feedback.",
    ]


def configure_nbgrader() -> list[str]:
    """Write our settings, unless the lecturer has some. Returns the lines to tell the lecturer."""
    if not CONFIGURATION.exists():
        CONFIGURATION.write_text(SETTINGS, "utf-8")
        return [f"Wrote {CONFIGURATION}."]
    if b"ybnb.commands.grading" in CONFIGURATION.read_bytes():
        return []
    return [f"Add these lines at the end of your {CONFIGURATION}:", "", SETTINGS]
