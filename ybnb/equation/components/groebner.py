"""Buchberger's algorithm, one reduction at a time, so that its work can be counted and stopped.

FLINT's own runs in a single call, which can take minutes. The order of its result also changes
from one version to the next, and with it the cases that follow.
"""

import heapq
import operator

import flint

from .work import Polynomial, Work, size_of

#: The exponents of a term. As tuples they compare in the lexicographic order.
Monomial = tuple[int, ...]


def _leading(poly: Polynomial) -> Monomial:
    return tuple(map(int, poly.monomial(0)))


def _divides(one: Monomial, other: Monomial) -> bool:
    return all(map(operator.le, one, other))


class _Basis:
    """The polynomials so far, and the pairs of them that are still to be reduced."""

    def __init__(self, work: Work) -> None:
        self.work, self.size = work, 0
        self.polys: list[Polynomial] = []
        self.leads: list[Monomial] = []
        #: A heap of pairs, each behind the least common multiple of its leading terms.
        self.waiting: list[tuple[Monomial, int, int]] = []
        #: For each polynomial, the others with which it needs no reduction, or has had it.
        self.settled: list[set[int]] = []
        #: Those whose leading term no later one divides. Only they enter new pairs.
        self.active: list[int] = []

    def add(self, poly: Polynomial) -> None:
        self.work.admit(poly)
        self.work.spend(10 * len(self.active))
        new, lead = len(self.polys), _leading(poly)
        self.settled.append(set())
        for old in self.active:
            other = self.leads[old]
            if any(map(operator.mul, lead, other)):
                heapq.heappush(self.waiting, (tuple(map(max, lead, other)), old, new))
            else:  # Buchberger's first criterion: the leading terms are coprime
                self.settle(old, new)
        self.active = [old for old in self.active if not _divides(lead, self.leads[old])] + [new]
        self.polys.append(poly)
        self.leads.append(lead)
        self.size += size_of(poly)

    def settle(self, i: int, j: int) -> None:
        self.settled[i].add(j)
        self.settled[j].add(i)

    def is_implied(self, multiple: Monomial, i: int, j: int) -> bool:
        """Buchberger's second criterion: two settled pairs form a chain from i to j."""
        between = self.settled[i] & self.settled[j]
        self.work.spend(5 + len(between) // 2)
        return any(_divides(self.leads[k], multiple) for k in between)

    def vector(self) -> flint.fmpz_mpoly_vec:
        return flint.fmpz_mpoly_vec(self.polys, self.polys[0].context())

    def remainder(self, i: int, j: int) -> Polynomial:
        difference = self.polys[i].spoly(self.polys[j])
        self.work.spend(20 + 2 * len(self.polys) + size_of(difference) * self.size // 20)
        return difference.reduction_primitive_part(self.vector())


def counted_basis(polys: list[Polynomial], work: Work) -> list[Polynomial]:
    """The reduced Gröbner basis of integer polynomials, for the lexicographic order."""
    basis = _Basis(work)
    for poly in filter(None, polys):
        basis.add(poly)
    while basis.waiting:
        multiple, i, j = heapq.heappop(basis.waiting)
        if not basis.is_implied(multiple, i, j) and (remainder := basis.remainder(i, j)):
            basis.add(remainder)
        basis.settle(i, j)
    return sorted(basis.vector().autoreduction(), key=_leading)
