"""The parts of the course and their chapters, in reading order, as chapter 0's map gives them."""

import re
from pathlib import Path

import nbformat

ROOT = Path(__file__).parents[1]
#: The two files that a student reads. The site and the book show them as pages.
LISTINGS = ("ybnb/formulas.py", "ybnb/paper.py")
#: JupyterLab's name for a section is its heading with hyphens, and may hold a number such as (2.1).
ANCHOR = r"(?:[\w.-]|\([\w.]+\))+"


def course_map(root: Path = ROOT) -> str:
    """The Markdown table in chapter 0."""
    cells = nbformat.read(root / "notebooks" / "00-start-here.ipynb", as_version=4).cells
    text = "\n\n".join(cell.source for cell in cells)
    found = re.search(r"(?m)^## A map of the course\n(?s:.*?)((?:^\|.*\n?)+)", text)
    if not found:
        raise ValueError("chapter 0 has no table under the heading 'A map of the course'")
    return found[1]


def parts(root: Path = ROOT) -> dict[str, list[Path]]:
    """Each part's title, with its notebooks. Chapter 0 comes before them all."""
    found: dict[str, list[Path]] = {}
    for title, name in re.findall(r"(?m)^\| *(.*?) *\| *\[.*?\]\((.*?\.ipynb)\)", course_map(root)):
        found.setdefault(title or list(found)[-1], []).append(root / "notebooks" / name)
    listed = [path.name for chapters in found.values() for path in chapters]
    present = sorted(path.name for path in root.glob("notebooks/[0-9][0-9]-*.ipynb"))[1:]
    if wrong := {n for n in listed + present if (listed.count(n), present.count(n)) != (1, 1)}:
        raise ValueError(
            f"chapter 0's map must list each notebook once: {', '.join(sorted(wrong))}"
        )
    return found


def reading_order(root: Path = ROOT) -> list[Path]:
    rest = (path for chapters in parts(root).values() for path in chapters)
    return [root / "notebooks" / "00-start-here.ipynb", *rest]


def with_site_anchors(text: str) -> str:
    """Links to a section of a chapter, from JupyterLab's #The-SVD to Sphinx's #the-svd.

    An empty <div> that gives JupyterLab such a name is dropped, since Sphinx has the name already.
    """

    def slug(anchor: re.Match[str]) -> str:
        return re.sub(r"[^\w-]", "", anchor[0].lower())

    text = re.sub(r"<div id=\S+></div>", "", text)
    return re.sub(rf"(?<=\.ipynb#){ANCHOR}", slug, text)


def listing(name: str, root: Path = ROOT) -> str:
    """A Python file as a Markdown page."""
    return f"# {name}\n\n````python\n{(root / name).read_text('utf-8')}````\n"
