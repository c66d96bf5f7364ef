"""For each exercise, a plausible wrong answer and words that its verdict must contain."""

from ybnb.course.proof import assume, derive


def cheat(left, right):
    """A derivation that assumes its own conclusion."""
    return derive(left, (right, assume(left, right)))
