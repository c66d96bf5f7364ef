"""What must run again after Run All, and which names the exercises may have spoilt by then."""

import ast
import re

DERIVATION = r"\b(derive|prove)\("


def tags(cell):
    return set(cell.metadata.get("tags", []))


def lesson(cells):
    """The cells above the exercises."""
    starts = (k for k, cell in enumerate(cells) if cell.source.startswith("## Exercises"))
    return cells[: next(starts, len(cells))]


def runs(cells):
    """Pairs of a name and some code cells: each section, and each widget and derivation alone."""
    sections = []
    for cell in lesson(cells):
        if cell.cell_type == "code":
            sections[-1][1].append(cell)
        elif headings := re.findall(r"(?m)^#+ .*", re.sub(r"(?s)```.*?```", "", cell.source)):
            sections.append((headings[-1], []))
    alone = [
        (f"cell {cell.id} on its own", [cell])
        for _, code in sections
        for cell in code
        if "widget" in tags(cell) or re.search(DERIVATION, cell.source)
    ]
    return [(name, code) for name, code in sections if code] + alone


def bound_names(node):
    """The global names that this code assigns or defines. Imports do no harm, and are left out."""
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        yield node.name
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        yield node.id
    elif not isinstance(node, ast.comprehension | ast.Lambda):
        for child in ast.iter_child_nodes(node):
            yield from bound_names(child)


def spoilt_names(cells):
    """The names in the blanks and the printed solutions, and all capitals but the identity."""
    code = [c.source for c in cells if "answer" in tags(c) and c.cell_type == "code"]
    for cell in cells:
        if "solution" in tags(cell):
            code += re.findall(r"(?s)```python\n(.*?)```", cell.source)
    names = {name for source in code for name in bound_names(ast.parse(source))}
    return sorted(names | set("ABCDEFGHJKLMNOPQRSTUVWXYZ"))
