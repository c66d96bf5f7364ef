"""Divide A by a number, to leave eigenvalues that the case distinctions can work with.

The solutions for cA are c times those for A, so only the ratios of the eigenvalues count. Those of
J₂(a) and J₂(π) are 1. Those of the rotation by 30° need √−3 alone, and not both √3 and i.
"""

import math
from dataclasses import replace

from .component import Frame, exact
from .polynomials import QuadraticField
from .refusals import Declined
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


def with_plain_eigenvalues(frame: Frame) -> Frame:
    """The frame, with a scale if that leaves fewer irrational numbers in its Jordan matrix."""
    if _degree(frame) > 1:
        frame = min(frame, _divided(frame), key=_degree)
    if _degree(frame) > 2:
        raise Declined(
            "such a matrix is tried only if the ratios of its eigenvalues are rational, or share "
            "one square root"
        )
    return frame
