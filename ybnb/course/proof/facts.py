"""Equations, assumed or derived, and how they display."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import sympy as sp

from ...linalg.encoding import printable
from ...linalg.printing import safe_latex
from .expressions import Expression, I, expression
from .rendering import aligned, latex, text
from .symbols import declaration
from .words import Polynomial, add, cleared, difference

Step = tuple[Expression, tuple["Fact", ...]]


@dataclass(frozen=True, repr=False)
class Fact:
    """The equation left = right, assumed or derived. A step cites it by `name` if it has one."""

    left: Expression
    right: Expression
    name: str = ""
    #: For a derived fact: each new expression with the facts that it cites.
    steps: tuple[Step, ...] = ()
    #: The fact of which this one is the adjoint.
    adjoint_of: "Fact | None" = None
    #: Whether `prove` found the steps.
    automatic: bool = field(default=False, compare=False)
    _listed: bool = field(default=False, compare=False)

    def named(self, name: str) -> "Fact":
        """The same fact under a name."""
        return replace(self, name=name)

    def with_assumptions(self) -> "Fact":
        """The same fact, displayed with a list of the assumptions that it rests on."""
        return replace(self, _listed=True)

    @property
    def H(self) -> "Fact":
        """The adjoint of both sides. It rests on the same assumptions."""
        name = self.name and f"the adjoint of {self.name}"
        return self.adjoint_of or Fact(self.left.H, self.right.H, name, adjoint_of=self)

    def ancestry(self) -> Iterator["Fact"]:
        """This fact and all that it rests on, each once, in the order of citation."""
        facts, seen = [self], {id(self)}
        for fact in facts:
            yield fact
            for source in filter(None, [fact.adjoint_of, *(f for _, by in fact.steps for f in by)]):
                if id(source) not in seen:
                    seen.add(id(source))
                    facts.append(source)

    def _lines(self) -> list[Expression]:
        lines = (e for f in self.ancestry() for e in (f.left, f.right, *(e for e, _ in f.steps)))
        return list(map(expression, lines))

    @property
    def divisors(self) -> list[sp.Expr]:
        """The scalars that are divided by, here or in what is cited."""
        return sorted({d for line in self._lines() for d in line.divisors}, key=str)

    @property
    def symbols(self) -> set[sp.Symbol]:
        """The letters and scalars, here or in what is cited."""
        return {x for line in self._lines() for x in line.plain.free_symbols | line.scalars}

    @property
    def assumptions(self) -> set["Fact"]:
        """All that this rests on: assumed facts, non-zero divisors and declarations of scalars."""
        roots = {fact for fact in self.ancestry() if not (fact.steps or fact.adjoint_of)}
        # A divisor that SymPy knows to be non-zero is so by a declaration, which is listed.
        roots |= {nonzero(d) for d in self.divisors if d.is_zero is not False}
        # An exponent is a whole number from 0 on, and that goes without saying.
        declared = [x for x in self.symbols if x.is_commutative and declaration(x)]
        obvious = self._exponents("nonnegative")
        return Assumptions(roots | {Declared(x * I, x * I) for x in declared if x not in obvious})

    def _exponents(self, sign: str) -> set[sp.Symbol]:
        """The exponents that are declared to be integers of this sign, and nothing more."""
        powers = (p for line in self._lines() for p in line.plain.atoms(sp.Pow))
        return {
            x for p in powers for x in p.exp.free_symbols if declaration(x) == ("integer", sign)
        }

    def relations(self) -> list[Polynomial]:
        """The blocks of left − right, multiplied out."""
        return difference(expression(self.left), expression(self.right))

    def says(self, left: Any, right: Any) -> bool:
        """Whether this is the equation left = right, up to multiplying out and changing sides."""
        ours, theirs = self.relations(), difference(expression(left), expression(right))
        return len(ours) == len(theirs) and any(
            not any(cleared(add(p, q, times=sign))[0] for p, q in zip(ours, theirs, strict=True))
            for sign in (-1, 1)
        )

    @property
    def equation(self) -> str:
        return f"{latex(self.left)} = {latex(self.right)}"

    def _footnotes(self) -> list["Fact"]:
        """Every assumption if asked, and otherwise those that the chain would hide."""
        usual = {Declared(x * I, x * I) for x in self._exponents("positive")}
        hidden = {f for f in self.assumptions if isinstance(f, NonZero | Declared)} - usual
        return [f for f in _in_order(self.assumptions) if self._listed or f in hidden]

    def __repr__(self) -> str:
        if not self.steps:
            return printable(self.equation)
        lines = [
            f"  = {latex(value)}   [{', '.join(f.name or f.equation for f in cited) or 'algebra'}]"
            for value, cited in self.steps
        ]
        notes = [f"assuming {_labelled(fact)}" for fact in self._footnotes()]
        return printable("\n".join([latex(self.left), *lines, *notes]))

    def _repr_latex_(self) -> str:
        if not self.steps:
            return rf"$\displaystyle {self.equation}$"
        lines = [rf"& {latex(self.left)}"]
        for value, cited in self.steps:
            reasons = r",\ ".join(text(f.name) if f.name else f.equation for f in cited)
            reason = rf"\text{{by }} {reasons}" if cited else r"\text{by algebra alone}"
            lines.append(rf"={{}} & {latex(value)} && \quad {reason}")
        return aligned(lines + _assuming(self._footnotes()))


class NonZero(Fact):
    """The assumption that a scalar d is not zero. As an equation it is 1/d = 1/d."""

    @property
    def equation(self) -> str:
        return rf"{safe_latex(1 / self.left.plain)} \neq 0"


class Declared(Fact):
    """The assumption that a scalar x is what it was declared to be. As an equation it is x = x."""

    @property
    def equation(self) -> str:
        x = self.left.plain
        return safe_latex(x) + text(f" is declared {' and '.join(declaration(x))}")


def nonzero(scalar: Any) -> Fact:
    """The hypothesis that a scalar is not zero. A step that cites it may cancel that scalar."""
    if not expression(scalar).plain.is_commutative:
        raise ValueError("only a scalar can be assumed to be non-zero")
    reciprocal = expression(scalar) ** -1
    return NonZero(reciprocal, reciprocal)


class Assumptions(set[Fact]):
    """A set of facts that displays as a list, in a fixed order."""

    def __repr__(self) -> str:
        return printable("\n".join(map(_labelled, _in_order(self))) or "no assumptions")

    def _repr_latex_(self) -> str:
        return aligned(_assuming(_in_order(self)) or [text("no assumptions")])

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text(repr(self))


def _in_order(facts: set[Fact]) -> list[Fact]:
    return sorted(facts, key=lambda fact: (type(fact) is not Fact, fact.name, fact.equation))


def _labelled(fact: Fact) -> str:
    return f"{fact.equation}   [{fact.name}]" if fact.name else fact.equation


def _assuming(facts: list[Fact]) -> list[str]:
    return [
        rf"{text('and' if k else 'assuming')}\ \ & {fact.equation} && \quad {text(fact.name)}"
        for k, fact in enumerate(facts)
    ]
