"""The notebooks and their stored outputs as Markdown, with hints and solutions at the back."""

import posixpath
import re
import textwrap
from collections.abc import Callable, Iterator
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from ..contents import LISTINGS, listing, parts, reading_order, with_site_anchors
from .figures import redrawn

#: The pages of docs/ that a reader of the chapters needs.
PAGES = ("docs/glossary.md", "docs/paper-map.md", "docs/references.md")
PREFACE = Path(__file__).with_name("preface.md")
#: The lines of an answer cell that say nothing on paper: a blank to fill, and the call of `check`.
BLANK = re.compile(r"(?m)^(?:\w[\w, ]* = [., ]+(?:#.*)?|check\(.*\))$")


def fenced(language: str, text: str) -> str:
    return f"`````{language}\n{text.rstrip()}\n`````"


def latex(text: str) -> str:
    return fenced("{raw} latex", text)


def toctree(names: list[str]) -> str:
    return fenced("{toctree}", "\n".join(name.removesuffix(".md") for name in names))


class Manuscript:
    """`files` maps a name in Sphinx's source folder to its text, or to a figure's bytes."""

    def __init__(self, root: Path, figures: Callable[[Path], dict[str, bytes]] = redrawn) -> None:
        self.figures = figures
        self.files: dict[str, str | bytes] = {}
        self.back = {"hint": ["# Hints"], "solution": ["# Solutions"]}
        order = reading_order(root)
        self.included = {f"notebooks/{path.name}" for path in order} | {*PAGES, *LISTINGS}
        for path in order:
            self.add(f"notebooks/{path.stem}.md", "\n\n".join(self.chapter(path)))
        for kind, entries in self.back.items():
            self.add(f"notebooks/{kind}s.md", "\n\n".join(entries))
        for name in PAGES:
            self.add(name, (root / name).read_text("utf-8"))
        listings = {name.replace(".py", ".md"): listing(name, root) for name in LISTINGS}
        self.files |= listings

        groups = {k: [f"notebooks/{path.stem}" for path in v] for k, v in parts(root).items()}
        groups["At the back"] = ["notebooks/hints", "notebooks/solutions", *PAGES, *listings]
        self.files["preface.md"] = PREFACE.read_text("utf-8")
        index = ["# Contents", toctree(["preface", f"notebooks/{order[0].stem}"])]
        for title, names in groups.items():
            index += [latex(rf"\coursepart{{{title}}}"), toctree(names)]
        self.files["index.md"] = "\n\n".join(index)

    def add(self, name: str, text: str) -> None:
        """Keep a page. A link to a file that is not in the book gives way to that file's name."""

        def link(found: re.Match[str]) -> str:
            words, target, anchor = found.groups("")
            path = posixpath.normpath(posixpath.join(posixpath.dirname(name), target))
            if path in self.included:
                return f"[{words}]({posixpath.splitext(target)[0]}.md{anchor})"
            return words if path in words else f"{words} (`{path}`)"

        pattern = r"(?<!!)\[([^\[\]]+)\]\(([\w./-]+\.[a-z]+)(#[^)]*)?\)"
        self.files[name] = re.sub(pattern, link, with_site_anchors(text))

    def chapter(self, path: Path) -> Iterator[str]:
        cells = nbformat.read(path, as_version=4).cells
        title = cells[0].source.partition("\n")[0].removeprefix("# ")
        if cells[-1].source.startswith("Next:"):
            cells.pop()
        label, started, figures = "", set(), self.figures(path)
        for cell in cells:
            tags = set(cell.metadata.get("tags", []))
            if "exercise" in tags:
                label = re.search(r"Exercise (\d+\.\d+)", cell.source)[1]
                yield from (cell.source, latex(rf"\exercisemark{{{label}}}"))
            elif kinds := tags & self.back.keys():
                (kind,) = kinds
                if kind not in started:
                    self.back[kind].append(latex(rf"\backchapter{{{title}}}"))
                    started.add(kind)
                body = re.fullmatch(r"(?s)<details>.*?</summary>(.*)</details>\s*", cell.source)[1]
                self.back[kind] += [latex(rf"\backentry{{{kind}}}{{{label}}}"), body.strip()]
                if kind == "solution":
                    yield latex(rf"\exercisehelp{{{label}}}")
            elif tags & {"words", "widget-note"}:  # they tell the reader where to click
                continue
            elif "answer" in tags:
                if cell.cell_type == "code" and (given := BLANK.sub("", cell.source).strip()):
                    yield fenced("python", given)
            elif "caption" in tags:
                yield from (latex(r"\begin{figuretext}"), cell.source, latex(r"\end{figuretext}"))
            elif cell.cell_type == "code":
                if "hide-input" not in tags:
                    yield fenced("python", cell.source)
                yield from (self.output(o, path.name, figures.get(cell.id)) for o in cell.outputs)
            else:
                yield cell.source

    def output(self, output: NotebookNode, chapter: str, figure: bytes | None) -> str:
        data = output.get("data", {"text/plain": output.get("text")})
        if figure and "image/png" in data:
            name = f"figure{len(self.files)}.pdf"
            self.files[f"notebooks/{name}"] = figure
            return f"![]({name})"
        if "text/markdown" in data:
            return data["text/markdown"]
        if found := re.fullmatch(r"(?s)\$+(.*?)\$+", data.get("text/latex", "")):
            return f"$${found[1]}$$"
        if list(data) == ["text/plain"] and data["text/plain"]:
            lines = data["text/plain"].splitlines()
            wrapped = (textwrap.fill(line, 100, subsequent_indent="  ") for line in lines)
            return fenced("text", "\n".join(wrapped))
        raise ValueError(f"{chapter} has an output that cannot be printed: {output.output_type}")
