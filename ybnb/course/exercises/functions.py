"""Exercises that ask for a function: running it on some cases, and naming a case that fails."""

import copy
import inspect
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from .verdicts import Unattempted, entries_of, is_scalar, require


def _shown(value: Any) -> str:
    """An input as it could be typed back, if that is short."""
    entries = np.atleast_2d(entries_of(value))
    rows = ([f"{x:.6g}" if type(x) in (float, complex) else str(x) for x in row] for row in entries)
    text = "; ".join(" ".join(x.replace(" ", "") for x in row) for row in rows)
    if is_scalar(value):
        return text
    return f"[{text}]" if len(text) <= 80 else f"(a {len(entries)}×{entries.shape[1]} matrix)"


def _naming(function: Any, case: tuple[Any, ...]) -> str:
    """The case, under the names that the reader gave to the function's parameters."""
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):  # some built-in functions have no signature
        parameters = []
    names = [p.name for p in parameters if p.kind <= p.POSITIONAL_OR_KEYWORD]
    names += [f"input {k + 1}" for k in range(len(names), len(case))]
    return "for " + ", ".join(f"{n} = {_shown(x)}" for n, x in zip(names, case, strict=False))


def _named_in(function: Any) -> list[Any]:
    """The objects that a function's code names, directly or as in `ybnb.formulas.solution`."""
    if not inspect.isfunction(function):
        return []
    names, scope = function.__code__.co_names, inspect.getclosurevars(function)
    found = [*scope.nonlocals.values(), *scope.globals.values()]
    for value in found:  # the list grows as modules are looked into
        if inspect.ismodule(value) and value.__name__.partition(".")[0] == "ybnb":
            inside = (vars(value)[name] for name in names if name in vars(value))
            found += [item for item in inside if not any(item is seen for seen in found)]
    return found


def results(
    function: Any, *cases: tuple[Any, ...], without: Iterable[Any] = ()
) -> Iterator[tuple[Any, tuple[Any, ...], str]]:
    """Run the reader's function on each case: its result, the case, and words that name it.

    It may not be one of the package's own, nor call those that `without` lists.
    """
    require(callable(function), "the answer must be a function: pass its name, without calling it")
    for case in cases:
        where = _naming(function, case)
        try:
            result = function(*map(copy.deepcopy, case))
        except Exception as error:  # whatever the reader's code raises is feedback
            raise ValueError(f"{where} it raised {type(error).__name__}: {error}") from error
        if result is None or result is ...:
            raise Unattempted("the function returns nothing yet")
        yield result, case, where
    # Last, because a wrong result is the more useful thing to be told.
    home = getattr(getattr(function, "func", function), "__module__", None) or ""
    require(home.partition(".")[0] != "ybnb", "that function is the package's own: write yours")
    for ready_made in without:
        require(
            not any(value is ready_made for value in _named_in(function)),
            f"it leaves the work to {ready_made.__name__}: write the formula yourself",
        )
