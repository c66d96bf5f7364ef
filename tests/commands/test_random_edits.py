"""Whatever a reader wrote among the exercises is carried under the right one, or is named.

The edits do to ids and tags what JupyterLab's do, which tests/browser/test_first_hour.py checks.
"""

import copy
import itertools
import random
import re

import nbformat
import pytest

from tests.commands.editing import carried_into, cells_of, new_cell, save, snapshot, tags
from tests.saved.releases import RELEASES
from ybnb.commands import copying, material

WORD = re.compile(r"mine\d+x")
OPENINGS = ["", "", "[Chapter 1](01-generalised-inverses.ipynb) ", "## Open questions ", "Next: "]


class Reader:
    """Edits the exercises of one chapter. Each thing that they write has a word of its own.

    Each cell knows the exercises that it is meant for. A cell that the reader adds or moves is
    meant for those of its neighbours, but not for one that only begins below it.
    """

    def __init__(self, path, rng, numbers):
        cells, self.rng, self.numbers = cells_of(path), rng, numbers
        start = next(k for k, cell in enumerate(cells) if "exercise" in tags(cell))
        self.lesson, self.cells, label = cells[:start], cells[start:], None
        for cell in self.cells:
            label = cell["source"].split()[2] if "exercise" in tags(cell) else label
            cell["meant"] = {label}

    def word(self):
        return f"mine{next(self.numbers)}x"

    def renamed(self, cell):
        return copy.deepcopy(cell) | {"id": f"new-{next(self.numbers)}"}

    def pick(self, wanted=lambda cell: True):
        return self.rng.choice([k for k, cell in enumerate(self.cells) if wanted(cell)] or [0])

    def put(self, cell):
        """Put a cell below another. A heading belongs to its own exercise, wherever it is."""
        k = self.pick() + 1
        if not cell["source"].startswith("### Exercise"):
            for neighbour in self.cells[k - 1 : k + 1]:
                if neighbour is self.cells[k - 1] or "exercise" not in tags(neighbour):
                    cell["meant"] = cell.get("meant", set()) | neighbour["meant"]
        self.cells.insert(k, {"meant": set()} | cell)

    def add(self):
        text = self.rng.choice(OPENINGS) + self.word()
        self.put(self.renamed(new_cell(text, self.rng.choice(["markdown", "code"]))))

    def fill_in(self):
        cell = self.cells[self.pick(is_blank)]
        kept = cell["source"] if cell["cell_type"] == "code" or not is_blank(cell) else ""
        cell["source"] = f"{self.word()}\n{kept}"

    def type_into(self):
        self.cells[self.pick()]["source"] += f"\n\n{self.word()}"

    def cut(self):
        del self.cells[self.pick()]

    def drag(self):
        self.put(self.cells.pop(self.pick()))

    def cut_and_paste(self):
        self.put(self.renamed(self.cells.pop(self.pick())))

    def copy_and_paste(self):
        self.put(self.renamed(self.cells[self.pick()]))

    def paste_from_the_lesson(self):
        cell = self.rng.choice(self.lesson[:-1])
        k = self.pick()
        self.cells.insert(k + 1, self.renamed(cell) | {"meant": self.cells[k]["meant"]})

    def split(self):
        """The second half keeps the id, and both keep the tags. The reader writes in each."""
        k = self.pick()
        first, _, second = self.cells[k]["source"].partition("\n\n")
        self.cells[k]["source"] = f"{second}\n\n{self.word()}"
        self.cells.insert(k, self.renamed(self.cells[k]) | {"source": f"{first}\n\n{self.word()}"})

    def merge(self):
        """The result has a new id, and the type and tags of the one that was selected."""
        k = self.rng.randrange(len(self.cells) - 1)
        first, second = self.cells[k : k + 2]
        merged = self.renamed(self.rng.choice([first, second]))
        merged["source"] = f"{first['source']}\n\n{second['source']}"
        self.cells[k : k + 2] = [merged | {"meant": first["meant"] | second["meant"]}]

    def edit(self):
        writing = [self.add, self.fill_in] * 3 + [self.type_into, self.split]
        moving = [self.cut, self.drag, self.cut_and_paste, self.copy_and_paste, self.merge]
        for _ in range(self.rng.randrange(1, 9)):
            self.rng.choice([*writing, *moving * 2, self.paste_from_the_lesson])()

    def saved(self):
        return self.lesson + [{k: v for k, v in c.items() if k != "meant"} for c in self.cells]


def is_blank(cell):
    return bool({"answer", "words"} & set(tags(cell)))


def is_named(cell, name, told):
    """Whether a line quotes words of the cell. The quotation may end within its last word."""
    lines = re.findall(rf'(?m)^  {re.escape(name)}, under [^:]*: "(.*?)(?:\S* \.\.\.)?"$', told)
    return any(set(quoted.split()) <= set(cell["source"].split()) for quoted in lines)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("release", RELEASES)
def test_random_edits(copy_of, release, seed):
    folder, rng, numbers = copy_of(release), random.Random(f"{release} {seed}"), itertools.count()
    readers = {}
    for path in sorted(folder.glob(f"notebooks/{material.CHAPTER}")):
        readers[path] = Reader(path, rng, numbers)
        readers[path].edit()
        save(path, readers[path].saved())
    (folder / copying.RECORD).unlink(missing_ok=True)  # so that an unchanged chapter is renewed too
    before = snapshot(folder / "notebooks")
    told = "\n".join(copying.copy(folder, beside=True))

    arrived = named = 0
    for path, reader in readers.items():
        new = path.with_stem(f"{path.stem}-new")
        if not new.exists():  # the edits left today's chapter, or an untouched one
            continue
        assert path.read_bytes() == before[path.name]
        nbformat.validate(nbformat.reads(new.read_text("utf-8"), as_version=4))
        found = [(label, text) for label, texts in carried_into(new).items() for text in texts]
        assert [text for _, text in found if not WORD.search(text)] == [], "ours was carried"
        for word in set(WORD.findall(" ".join(cell["source"] for cell in reader.cells))):
            holders = [cell for cell in reader.cells if word in cell["source"]]
            labels = {label for label, text in found if word in text}
            assert labels <= set().union(*(cell["meant"] for cell in holders)), (path.name, word)
            name = f"notebooks/{path.name}"
            assert labels or any(is_named(cell, name, told) for cell in holders), (name, word)
            arrived, named = arrived + bool(labels), named + (not labels)
    assert arrived > max(2 * named, 10), "naming everything would be no upgrade"
