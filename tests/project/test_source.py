"""Rules that the package's source keeps: no import cycle, few private names, short messages."""

import ast
import graphlib
import re
from importlib.util import resolve_name
from pathlib import Path

import flint
import pytest
import sympy as sp
from sympy.external.gmpy import GROUND_TYPES
from sympy.polys.domains.field import Field
from sympy.polys.matrices import DomainMatrix
from sympy.printing.latex import LatexPrinter

from ybnb.linalg.sympy_internals import NamePrinter, in_flint, is_rational

ROOT = Path(__file__).parents[2]
#: The syntax tree of each module, by its dotted path. A package's name ends in `.__init__`.
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text("utf-8"))
    for path in sorted(ROOT.glob("ybnb/**/*.py"))
}


def imported(name, tree):
    """The dotted names that a module imports, inside its functions too."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), name.rpartition(".")[0])
            yield from (f"{source}.{alias.name}" for alias in node.names)


def needed(name, modules):
    """The modules that must run first: those named, and the packages entered on the way."""
    for target in imported(name, modules[name]):
        parts = target.split(".")
        path = [".".join(parts[: k + 1]) for k in range(len(parts))]
        *packages, last = [p for p in path if {p, f"{p}.__init__"} & set(modules)] or [None]
        yield from (f"{p}.__init__" for p in packages if not name.startswith(f"{p}."))
        yield from {last, f"{last}.__init__"} & set(modules) - {name}


def import_order(modules):
    graph = {name: set(needed(name, modules)) for name in modules}
    return list(graphlib.TopologicalSorter(graph).static_order())


def test_no_import_cycle():
    order = import_order(MODULES)
    assert order.index("ybnb.linalg.checks") < order.index("ybnb.paper")


@pytest.mark.parametrize("way_back", ["p.q.b", "p.q.__init__"])
def test_a_cycle_is_found_inside_a_function_and_through_a_package(way_back):
    sources = dict.fromkeys(["p.__init__", "p.q.__init__", "p.q.b"], "")
    sources |= {"p.a": "def f():\n from .q.b import g", way_back: "from ..a import f"}
    with pytest.raises(graphlib.CycleError):
        import_order({name: ast.parse(source) for name, source in sources.items()})


def test_the_formulas_stand_alone():
    sources = {name.split(".")[0] for name in imported("ybnb.formulas", MODULES["ybnb.formulas"])}
    assert sources == {"itertools", "sympy"}


INTERNALS = "ybnb.linalg.sympy_internals"
#: SymPy's manual tells the author of an expression class to use these.
HOOKS = {"_eval_adjoint", "_sympystr", "_print", "_repr_latex_"}


def private_names(tree):
    """SymPy's private names that a module reads from an object, overrides or imports."""
    M = DomainMatrix.eye(2, sp.QQ).to_dense()
    objects = [sp.eye(2), sp.Symbol("x"), sp.S.Half, sp.QQ, M, M.rep, LatexPrinter(), Field]
    theirs = {name for thing in objects for name in dir(thing) if re.fullmatch(r"_[^_].*", name)}
    for node in ast.walk(tree):
        match node:
            case ast.Attribute(value=ast.Attribute(attr="rep"), attr="rep"):
                yield "rep.rep"
            case ast.Attribute(value=ast.Name(id="self")):
                pass
            case ast.Attribute(attr=name) | ast.Call(args=[_, ast.Constant(value=str(name)), *_]):
                yield from {name} & theirs - HOOKS
            case ast.ClassDef(bases=[_, *_], body=body):
                yield from {getattr(part, "name", "") for part in body} & theirs - HOOKS
            case ast.ImportFrom(module=str(module), names=names) if module.startswith("sympy"):
                yield from (alias.name for alias in names if alias.name.startswith("_"))


def test_the_private_names_of_sympy_are_used_in_one_place():
    found = {name: used for name, tree in MODULES.items() if (used := set(private_names(tree)))}
    assert found == {INTERNALS: {"_rep", "_deal_with_super_sub", "_hprint_Function"}}


@pytest.mark.parametrize(
    "source", ["M._fromrep(X)", "B.rep.rep", "hasattr(M, '_rep')", "from sympy.x import _y"]
)
def test_a_private_name_elsewhere_would_be_found(source):
    assert list(private_names(ast.parse(source)))


def test_the_private_names_still_do_their_work():
    assert is_rational(sp.eye(2)) and is_rational(sp.ImmutableMatrix([sp.S.Half]))
    assert not is_rational(sp.diag(1, sp.sqrt(2))) and not is_rational(sp.diag(1, 0.5))
    behind = in_flint(DomainMatrix.eye(2, sp.QQ).to_dense())
    assert behind == (flint.fmpq_mat([[1, 0], [0, 1]]) if GROUND_TYPES == "flint" else None)

    class Shouting(NamePrinter):
        def literal(self, name):
            return None if name == "mu" else name.upper()

    printed = Shouting().doprint(sp.Function("f")(*sp.symbols("x mu")))
    assert printed == r"F{\left(X,\mu \right)}"


def text_of(node):
    """The longest text that an expression can be seen to give. Any other part is one word."""
    match node:
        case ast.Constant(value=str(text)):
            return text
        case ast.JoinedStr(values=parts):
            return "".join(map(text_of, parts))
        case ast.BinOp(left=left, right=right):
            return text_of(left) + text_of(right)
        case ast.IfExp(body=one, orelse=other):
            return max(text_of(one), text_of(other), key=len)
    return "X"


def long_messages(tree):
    """What is raised or warned in more than two sentences, or more than 40 words."""
    for node in ast.walk(tree):
        match node:
            case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name), args=arguments):
                text = " ".join(map(text_of, arguments))
                if re.search("error|warn|refus|doubt", name, re.IGNORECASE) and (
                    len(text.split()) > 40 or len(re.findall(r"\w[.?] [A-Z]", text)) > 1
                ):
                    yield text


def test_messages_are_short():
    assert [(name, text) for name, tree in MODULES.items() for text in long_messages(tree)] == []
    for source in 'raise ValueError(f"No {x}. Do this. Or that")', f"warn('{'word ' * 41}')":
        assert list(long_messages(ast.parse(source)))
