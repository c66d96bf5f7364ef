"""A limit on the work of the case distinctions, which ends them at the same step on every machine.

Work is counted from the sizes of the polynomials, never from a clock. A call into FLINT cannot be
interrupted, so no polynomial that goes into one may be large.
"""

from typing import Any, TypeAlias

Polynomial: TypeAlias = Any

#: A unit of work takes about a microsecond. The prices beside each step were fitted to timings.
MAX_WORK = 7_000_000
#: No polynomial may have more terms, or a higher degree.
MAX_TERMS, MAX_DEGREE = 1000, 64
#: A coefficient of this many bits costs about as much as a term.
BITS_PER_TERM = 500
TOO_MUCH = "solving its equations completely would take too long"


def size_of(poly: Polynomial) -> int:
    """The number of terms, with a long coefficient counted as several."""
    return len(poly) + sum(c.height_bits() for c in poly.coeffs()) // BITS_PER_TERM


class Work:
    """What is spent on one matrix. If it is `limited`, a `ValueError` ends it at the limit."""

    def __init__(self, limited: bool) -> None:
        self.limited, self.spent = limited, 0

    def spend(self, amount: int) -> None:
        self.spent += amount
        if self.limited and self.spent > MAX_WORK:
            raise ValueError(TOO_MUCH)

    def admit(self, poly: Polynomial) -> None:
        """Refuse to go on with a polynomial on which a single step could take long."""
        if self.limited and (len(poly) > MAX_TERMS or poly.total_degree() > MAX_DEGREE):
            raise ValueError(TOO_MUCH)
