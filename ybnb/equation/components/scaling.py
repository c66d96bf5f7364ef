"""Divide A by a number, to leave eigenvalues that the case distinctions can work with.

The solutions for cA are c times those for A, so only the ratios of the eigenvalues count. Those of
J₂(a) and J₂(π) are 1. Those of the rotation by 30° need √−3 alone, and not both √3 and i.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from .component import Frame, exact
from .polynomials import QuadraticField
from .structure import first_nonzero, multiplicities_of


def _degree(frame: Frame) -> float:
    """1 if J's eigenvalues are rational, 2 if they share a square root, and otherwise infinity."""
    try:
        return 2 if QuadraticField(frame.multiplicities).square else 1
    except ValueError:
        return math.inf


def _divided(frame: Frame) -> Frame:
    """The frame whose J has eigenvalues that are no harder than their ratios, if they are found."""
    # The sum of the eigenvalues serves as well as one of them, and brings in no new root.
    scale = first_nonzero([frame.A.trace(), *frame.multiplicities])
    try:
        multiplicities = multiplicities_of(exact.tidy(frame.A / scale))
    except ValueError:  # they have no exact form, or are past a limit
        return frame
    return replace(frame, multiplicities=multiplicities, scale=scale)


def plain_frames(frame: Frame) -> Iterator[Frame]:
    """The frames whose eigenvalues the case distinctions can take, in the order in which to try.

    A's own comes first, because a scale would enter every formula that the reader sees.
    """
    degree = _degree(frame)
    if degree <= 2:
        yield frame
    if degree > 1 and _degree(divided := _divided(frame)) < degree:
        yield divided
