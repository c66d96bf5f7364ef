"""The interface that programs and saved notebooks may rely on, and what would break it.

`python -m tests.released.interface` prints the current one, in the format of `interface.json`.
"""

import dataclasses
import inspect
import json
import pkgutil

#: Everything on the API page, and everything that a released notebook imports.
WHOLE_MODULES = [
    "ybnb",
    "ybnb.formulas",
    "ybnb.paper",
    *(
        f"ybnb.course.{name}"
        for name in ("atlas", "display", "exercises", "export", "gallery", "plots", "report")
    ),
    "ybnb.course.comparison",
    "ybnb.course.widgets",
]
SINGLE_NAMES = [
    *(
        f"ybnb.course.proof:{name}"
        for name in ("I", "letters", "blocks", "assume", "derive", "Fact", "StepError")
    ),
    "ybnb.course.proof:nonzero",
    "ybnb.course.proof:prove",
    *(
        f"ybnb.course.gallery:{name}"
        for name in ("EXAMPLE_1", "EXAMPLE_1_AMENDED", "EXAMPLE_2", "GALLERY_5", "NILPOTENT_4")
    ),
    "ybnb.course.gallery:WORKED",
    "ybnb.course.atlas:OMEGA",
    "ybnb.course.plots.projectors:ring_and_lines",
    *(
        f"ybnb.course.plots.style:{name}"
        for name in ("BLUE", "GREY", "PALE_ORANGE", "RED", "panels", "series")
    ),
    "ybnb.course.sizes:bracket",
    "ybnb.equation.components:jordan_components",
]
OPERATORS = {"__contains__", "__bool__", "_repr_latex_", "_repr_markdown_"}


def parameters(function):
    """[name, kind, default] for each parameter."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def members(cls):
    fields = [f.name for f in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    names = {*vars(cls), *fields}
    return sorted(name for name in names if name[0] != "_" or name in OPERATORS)


def describe(value):
    if inspect.isfunction(value):
        return {"parameters": parameters(value)}
    if not inspect.isclass(value):
        return {}
    found = {
        "bases": [base.__name__ for base in value.__mro__ if base.__module__ == "builtins"],
        "members": {name: describe(getattr(value, name, None)) for name in members(value)},
    }
    # A class with private fields is built by the package alone.
    if "__init__" in vars(value) and all(p[0][0] != "_" for p in parameters(value)):
        found["parameters"] = parameters(value)
    return found


def current():
    names = list(SINGLE_NAMES)
    for path in WHOLE_MODULES:
        module = pkgutil.resolve_name(path)
        own = [
            name
            for name, value in vars(module).items()
            if name[0] != "_" and getattr(value, "__module__", None) == path
        ]
        names += [f"{path}:{name}" for name in getattr(module, "__all__", own)]
    return {name: describe(pkgutil.resolve_name(name)) for name in sorted(names)}


def breaks(name, promised, value):
    """The ways in which `value` would break a program written against `promised`."""
    if "parameters" in promised:
        old, new = promised["parameters"], parameters(value)
        for position, parameter in enumerate(old):
            candidates = new if parameter[1] == "KEYWORD_ONLY" else new[position : position + 1]
            if not any(
                other[:2] == parameter[:2] and parameter[2] in (None, other[2])
                for other in candidates
            ):
                yield f"{name} has lost, moved or changed its parameter {parameter[0]}"
        for added, kind, default in new:
            if default is None and not kind.startswith("VAR") and added not in [p[0] for p in old]:
                yield f"{name} requires the new parameter {added}"
    for base in promised.get("bases", []):
        if base not in [cls.__name__ for cls in value.__mro__]:
            yield f"{name} is no longer a {base}"
    for member, promise in promised.get("members", {}).items():
        if hasattr(value, member) or member in members(value):
            yield from breaks(f"{name}.{member}", promise, getattr(value, member, None))
        else:
            yield f"{name} has lost {member}"


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(entry)}" for name, entry in current().items())
    print("{\n" + ",\n".join(lines) + "\n}")
