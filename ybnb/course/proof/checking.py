"""`derive` checks a chain, `prove` looks for one, and both say why when there is none."""

from dataclasses import replace
from typing import Any

import sympy as sp

from .counterexamples import counterexample
from .expressions import Expression, expression
from .facts import Fact, NonZero, Step, nonzero
from .rendering import Star, latex, listing, readable
from .search import remainder
from .symbols import require_distinct
from .words import Polynomial, add, difference, entries, expand, fitted, to_blocks, to_expression

MAX_USES = 200


class StepError(ValueError):
    """A step or a claim was not proved. `leftover` is the unexplained difference.

    `verdict` is "false", "does not follow" (from what the step cites), "too long" or "undecided".
    For the first two, `counterexample` maps each letter to an exact matrix; otherwise it is None.
    """

    def __init__(
        self,
        message: str,
        leftover: sp.Expr,
        counterexample: dict[sp.Symbol, Any] | None = None,
        verdict: str = "undecided",
    ) -> None:
        super().__init__(message)
        self.leftover, self.counterexample, self.verdict = leftover, counterexample, verdict

    def _render_traceback_(self) -> list[str]:
        return [f"StepError: {self}"]  # Jupyter shows this; the checker's frames tell nothing


def _require_two_sides(function: str, left: Any, right: Any) -> None:
    """Python has turned `P * P == P` into False before we see it."""
    if right is None or isinstance(left, bool):
        raise TypeError(
            f"{function} takes the two sides of an equation, joined by a comma and not with ==. "
            f"For P² = P, write {function}(P * P, P)"
        )


def assume(left: Any, right: Any = None, name: str = "") -> Fact:
    """The hypothesis left = right."""
    _require_two_sides("assume", left, right)
    fact = Fact(expression(left), expression(right), name)
    fact.relations()  # refuses now what it could not use later
    return fact


def _lines(*values: Any) -> list[Expression]:
    lines = list(map(expression, values))
    bare = [v for v in values if isinstance(v, sp.Expr) and not isinstance(v, Expression)]
    if bare and all(line.plain.is_commutative for line in lines):
        raise ValueError(
            f"{bare[0]} holds no matrix, and SymPy's own symbols commute and cancel: "
            'make matrices with letters("A B")'
        )
    return lines


def _facts(cited: Any, culprit: str) -> tuple[Fact, ...]:
    if not all(isinstance(fact, Fact) for fact in cited):
        raise TypeError(f"{culprit} cites something that is not from assume or derive")
    return tuple(cited)


def _step(left: Expression, right: Expression, cited: tuple[Fact, ...]) -> Fact:
    return Fact(left, right, steps=((right, cited),))


def unexplained(left: Expression, right: Expression, *cited: Fact, **effort: Any) -> Polynomial:
    """What the cited facts leave of left − right; nothing if the step is right."""
    relations = [p for fact in cited for p in fact.relations()]
    divisors = [expand(1 / d) for d in _step(left, right, cited).divisors]
    rests = (remainder(gap, relations, divisors, **effort)[0] for gap in difference(left, right))
    return next(filter(None, rests), {})


def derive(start: Any, *steps: tuple[Any, ...]) -> Fact:
    """Check a chain of equalities. Each step is a tuple: the next expression, then what it cites.

    The result is the fact start = last expression. It displays as the chain, and can be cited.
    """
    given = [step if isinstance(step, tuple) else (step,) for step in steps]
    if not given or not all(given):
        raise ValueError("a derivation needs at least one step, and each step an expression")
    lines = _lines(start, *(step[0] for step in given))
    cited = [_facts(step[1:], f"step {k}") for k, step in enumerate(given, 1)]
    fact = Fact(lines[0], lines[-1], steps=tuple(zip(lines[1:], cited, strict=True)))
    require_distinct(fact.symbols)
    for k, (left, (right, by)) in enumerate(zip(lines, fact.steps, strict=False), 1):
        if rest := unexplained(left, right, *by):
            leftover = to_expression(rest)
            message = f"step {k} was not derived from {_names(by) or 'algebra alone'}."
            verdict, reason, values = _diagnosis(left, right, by, fact)
            message += f"\nLeft over: {latex(leftover)}\n{reason}"
            raise _error(message, leftover, values, verdict)
    return fact


def _names(facts: Any) -> str:
    return ", ".join(dict.fromkeys(fact.name or fact.equation for fact in facts))


def _error(message: str, leftover: Expression, values: Any, verdict: str) -> StepError:
    shown = readable(
        message if values is None else f"{message}\n{listing(values) or '  I of any order'}"
    )
    leftover = leftover.plain if leftover.plain.is_commutative else leftover
    return StepError(shown, leftover, values, verdict)


def _refutation(left: Expression, right: Expression, facts: tuple[Fact, ...]) -> Any:
    equations = [(expression(fact.left), expression(fact.right)) for fact in facts]
    return counterexample((left, right), equations, _step(left, right, facts).divisors)


UNDECIDED = "undecided: the search found neither a proof nor a small counterexample."


def _diagnosis(
    left: Expression, right: Expression, cited: tuple[Fact, ...], whole: Fact
) -> tuple[str, str, Any]:
    """The verdict on a step that failed, the words for it, and the counterexample if any."""
    roots = [f for f in whole.ancestry() if not (f.steps or f.adjoint_of)]
    everything = tuple(dict.fromkeys([*cited, *roots, *map(nonzero, whole.divisors)]))
    if (values := _refutation(left, right, cited)) is None:
        if (steps := _chain(left, right, cited)) is not None:
            reason = "The step is true, but too long to check at once. Split it, or ask prove."
            if missing := [f for _, by in steps for f in by if f.adjoint_of and f not in cited]:
                names = _names(fact.H for fact in missing)
                reason = f"The step is true, but too long: cite also the adjoint (.H) of {names}."
            return "too long", reason, None
        return "undecided", f"The step is {UNDECIDED}", None
    more = len(everything) > len(set(cited))
    steps = _chain(left, right, everything) if more else None
    worse = None if steps is not None else _refutation(left, right, everything) if more else values
    if worse is not None:
        reason = "The step is false, even with every fact cited in this derivation. Counterexample:"
        return "false", reason if everything else "The step is false. Counterexample:", worse
    reason = "The step does not follow from what it cites"
    if missing := [f for _, by in steps or () for f in by if f not in cited]:
        reason += f", but it is true if you add {_names(missing)}"
    return "does not follow", f"{reason}. These satisfy what it cites, and break it:", values


def _chain(left: Expression, right: Expression, facts: tuple[Fact, ...]) -> list[Step] | None:
    """Steps from left to right that use one fact each: None if none are found, [] if too many."""
    if any(e.has(Star) for f in (Fact(left, right), *facts) for e in (f.left, f.right)):
        facts += tuple(
            f.H for f in facts if not (isinstance(f, NonZero) or f.says(f.left.H, f.right.H))
        )
    owners = [(fact, p) for fact in facts for p in fact.relations()]
    divisors = _step(left, right, facts).divisors
    uses = []
    for block, gap in enumerate(difference(left, right)):
        inverses = [expand(1 / d) for d in divisors]
        rest, multiples = remainder(gap, [p for _, p in owners], inverses, thorough=True)
        uses += [((owners[k][0],) if k >= 0 else (), block, m) for k, m in multiples]
        if rest:
            return None
    if len(uses) > MAX_USES:
        return []
    table = fitted(entries(left), entries(right))
    line = sum(table, [])
    steps: list[Step] = []
    if uses and (first := to_blocks(line, len(table[0]))) != left:
        steps.append((first, ()))
    while uses:
        # Take the multiple that leaves the shortest line, and with it those of the same fact
        # that rewrite other terms of the line.
        uses.sort(key=lambda u: len(add(line[u[1]], u[2], times=-1)) - len(line[u[1]]) - len(u[2]))
        by, before, later = uses[0][0], list(line), []
        touched: set[Any] = set()
        for owner, block, multiple in uses:
            words = {(block, word) for _, word in multiple}
            visible = multiple.keys() & before[block].keys()
            if not touched or owner == by and visible and not words & touched:
                line[block] = add(line[block], multiple, times=-1)
                touched |= words
            else:
                later.append((owner, block, multiple))
        uses, value = later, to_blocks(line, len(table[0]))
        previous = steps[-1][0] if steps else left
        cancels = divisors and unexplained(previous, value, *by)
        if value != previous:
            steps.append((value, (*by, *map(nonzero, divisors if cancels else ()))))
    return steps if steps and steps[-1][0] == right else [*steps, (right, ())]


def prove(left: Any, right: Any = None, *hypotheses: Fact) -> Fact:
    """Find a chain of small steps from left to right, and check it with `derive`.

    Otherwise raise `StepError`: with a `counterexample` if the claim is false, or "undecided".
    """
    _require_two_sides("prove", left, right)
    (left, right), facts = _lines(left, right), _facts(hypotheses, "prove")
    require_distinct(_step(left, right, facts).symbols)
    if steps := _chain(left, right, facts):
        return replace(derive(left, *((value, *by) for value, by in steps)), automatic=True)
    claim = Fact(left, right).equation
    leftover = to_expression(next(filter(None, difference(left, right))))
    if steps is not None:
        reason = f"the proof that was found takes more than {MAX_USES} substitutions"
        raise _error(f"{claim} is true, but too long: {reason}.", leftover, None, "too long")
    if (values := _refutation(left, right, facts)) is None:
        raise _error(f"{claim} is {UNDECIDED}", leftover, None, "undecided")
    reason = "These satisfy the hypotheses, and break it:" if facts else "These break it:"
    raise _error(f"{claim} is false. {reason}", leftover, values, "false")
