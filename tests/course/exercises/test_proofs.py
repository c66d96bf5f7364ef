"""An exercise accepts a right proof in any arrangement, and no leap or borrowed hypothesis."""

import pytest
import sympy as sp

from ybnb.course.exercises import CHECKERS, check, verdicts
from ybnb.course.proof import Fact, I, StepError, assume, derive, letters, nonzero, prove

A, P, X, Y, Z = letters("A P X Y Z")
idempotent, commutes, named = assume(P * P, P), assume(A * P, P * A), assume(X, A * P)
LEFT, RIGHT = A * (A * P) * A, (A * P) * A * (A * P)
one = derive(LEFT, (A**3 * P, commutes))
other = derive(RIGHT, (A**3 * P * P, commutes), (A**3 * P, idempotent))


def posed(checker):
    """The claim and hypotheses of a proof exercise, or None for an exercise of another kind."""
    if "proof" not in checker.__code__.co_names:
        return None
    found = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(checker.__globals__, "proof", lambda _, *equations: found.extend(equations))
        checker(None)
    return found


RELEASED = {"1.3", "2.2", "3.3", "4.3", "7.2", "8.2", "13.2", "14.2"}
PROOFS = {label: found for label, checker in CHECKERS.items() if (found := posed(checker))}


def test_the_proof_exercises_are_found():
    assert RELEASED <= set(PROOFS)


@pytest.mark.parametrize("label", PROOFS)
def test_the_bare_goal_is_a_leap_however_it_is_wrapped(label):
    (left, right), *equations = PROOFS[label]
    cited = [fact for pair in equations for fact in (assume(*pair), assume(*pair).H)]
    assert "prove found" in check(label, prove(left, right, *cited)).message
    try:
        leap = derive(left, (right, *cited))
    except StepError as error:  # the leap does not even reach the exercise's checker
        assert error.verdict == "too long" and label not in RELEASED
        return
    (W,) = letters("W_0")
    for answer in (
        leap,
        derive(right, (left, *cited)),
        derive(left - right, (0, *cited)),
        derive(left, (left,), (right, *cited), (right,)),
        derive(left, (right, leap)),
        derive(W, (left, assume(W, left)), (right, *cited)),
        (leap, derive(right, (right,))),
    ):
        assert "true, but show the steps" in check(label, answer).message


@pytest.mark.parametrize(
    "answer",
    [
        [one, other],
        [(other, one)],
        [derive(LEFT, (A**3 * P, one), (RIGHT, other))],
        [derive(RIGHT, (A**3 * P, commutes, idempotent), (LEFT, commutes))],
        [derive(LEFT - RIGHT, (A**3 * P - A**3 * P * P, commutes), (0, idempotent))],
        [derive(A * X * A, (A**3 * P, named, commutes), (X * A * X, named, commutes, idempotent))],
        [
            derive(A * X * A, (LEFT, named), (A**3 * P, one)),
            derive(X * A * X, (A**3 * P, named, other)),
        ],
        [
            derive(
                LEFT,
                (Z, assume(Z, A * Y), assume(A * X, Y), named, commutes),
                (RIGHT, assume(Z, A**3 * P), other),
            )
        ],
    ],
)
def test_right_proofs_pass(answer):
    assert check("3.3", *answer).correct


def test_a_factored_hypothesis_is_one_substitution():
    (V,) = letters("V")
    X, gap = (A * Y - I) * V, A * A * Y - A
    factored = derive(
        A * X * A - X * A * X, (gap * V * A - X * gap * V,), (0, assume(A * A * Y, A))
    )
    assert check("7.2", factored)


@pytest.mark.parametrize(
    "smuggled",
    [
        [assume(X, LEFT), assume(X, RIGHT)],
        [assume(X, Y), assume(Y, LEFT), assume(RIGHT, X)],
        [assume(X, X + LEFT - RIGHT)],
        [assume(X, Y + LEFT), assume(Y, X - RIGHT)],
        [assume(P, I)],
        [assume(X, P), assume(X, 0)],
    ],
)
def test_a_definition_cannot_carry_a_hypothesis(smuggled):
    message = check("3.3", derive(LEFT, (RIGHT, *smuggled))).message
    assert "not among the hypotheses (P² = P, P A = A P)" in message


def test_a_divisor_must_be_given():
    t = sp.Symbol("t")
    answer = derive(t * LEFT / t, (A**3 * P, commutes, nonzero(t)), (RIGHT, other))
    assert "it assumes t ≠ 0" in check("3.3", answer).message


def test_a_refusal_says_what_was_wanted():
    for answer in (one, commutes, 1, (one, one)):
        assert "A² P A = A P A² P" in check("3.3", answer).message


def test_a_step_with_many_facts_and_hidden_lines_is_a_leap():
    (left, right), *equations = PROOFS["13.2"]
    cited = [assume(*pair) for pair in equations]
    message = check("13.2", derive(left, (A * X * A * P, *cited), (right, *cited))).message
    assert "show the steps. Step 2" in message


def test_only_checked_steps_count():
    lemma = prove(RIGHT, A**3 * P, commutes, idempotent).named("mine")
    assert "prove found" in check("3.3", one, lemma).message
    with pytest.raises(ValueError, match="Step 1"):
        verdicts.proof(Fact(LEFT, RIGHT, steps=((LEFT, ()),)), (LEFT, RIGHT))


def test_exercise_1_3_gives_only_the_first_of_the_four_conditions():
    A, Ap = letters("A A^+")
    projector = I - Ap * A
    expanded = (I - 2 * Ap * A + Ap * A * Ap * A,)
    assert check("1.3", derive(projector**2, expanded, (projector, assume(A * Ap * A, A))))
    from_gi_2 = derive(projector**2, expanded, (projector, assume(Ap * A * Ap, Ap)))
    assert "not among the hypotheses" in check("1.3", from_gi_2).message
