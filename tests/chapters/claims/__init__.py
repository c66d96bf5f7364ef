"""The claims of each chapter's prose, tested on the chapter's own variables.

`chapter_09.py` belongs to `notebooks/09-*.ipynb`. A claim names the id of a code cell, and runs in
the chapter's kernel just after that cell. Its parameters are variables of the chapter:

    @after("c09-03")
    def the_eigenvalues_lie_on_a_ring(values):
        assert np.ptp(abs(values)) < 1e-6

The parameter `prose` is the chapter's text. A number that the text quotes is read from it:

    @after("c09-03")
    def the_radius_is_as_quoted(values, prose):
        prose.quotes("a ring of radius #", abs(values[0]))
"""

import importlib
import inspect
from importlib.util import find_spec
from pathlib import Path

from .prose import Prose


def after(cell_id):
    def mark(claim):
        claim.cell_id = cell_id
        return claim

    return mark


def claims_of(notebook_name):
    name = f"{__name__}.chapter_{notebook_name[:2]}"
    if not find_spec(name):
        return []
    return [f for f in vars(importlib.import_module(name)).values() if hasattr(f, "cell_id")]


def hold(notebook, cell_id, variables):
    """Raise unless every claim about this cell holds."""
    variables = variables | {"prose": Prose.of(notebook)}
    for claim in claims_of(Path(notebook).name):
        if claim.cell_id == cell_id:
            claim(*(variables[name] for name in inspect.signature(claim).parameters))
