"""Every printed solution passes its checker, and a plausible wrong answer is told why it fails."""

import re
from pathlib import Path

import nbformat
import numpy as np
import pytest
import scipy.linalg
import sympy as sp
from sympy import Matrix, diag, eye, zeros

from ybnb.course.exercises import CHECKERS, check
from ybnb.course.gallery import EXAMPLE_1, EXAMPLE_1_AMENDED, jordan
from ybnb.course.proof import I, assume, derive, letters

CHAPTERS = sorted(Path(__file__).parents[1].glob("notebooks/[0-9][0-9]-*.ipynb"))
HEADING = r"### Exercise (\d+\.\d+) \((pen|computer), (warm-up|standard|challenge)\)\n"


def exercises_of(path):
    cells, found = nbformat.read(path, as_version=4).cells, {}
    setup = "\n".join(
        c.source
        for c in cells
        if c.cell_type == "code"
        and "import " in c.source
        and "answer" not in c.metadata.get("tags", [])
    )
    for cell in cells:
        for tag in set(cell.metadata.get("tags", [])) & {"exercise", "answer", "hint", "solution"}:
            if tag == "exercise":
                current = found[re.match(HEADING, cell.source)[1]] = {"setup": setup}
            current[tag] = cell.source
    return found


BY_CHAPTER = [exercises_of(path) for path in CHAPTERS]
EXERCISES = {label: parts for chapter in BY_CHAPTER for label, parts in chapter.items()}


def cheat(left, right):
    """A derivation that assumes its own conclusion."""
    return derive(left, (right, assume(left, right)))


A, B, P, X, Y, V, Ap, G, H, B1, B2, Z2, Z4 = letters(
    r"A B P X Y V A^+ G_\lambda G_\mu B_1 B_2 Z_2 Z_4"
)
WRONG = {
    "0.2": ([[[1, 2], [2, 4]]], "trivial"),
    "0.3": ([diag(0, 1), diag(1, 0)], "so is their sum"),
    "1.1": ([diag(1, 0)], "(gi.4) fails"),
    "1.2": ([diag(1, 1, 1, 0)], "index is 1"),
    "1.3": ([cheat((I - Ap * A) ** 2, I - Ap * A)], "not among the hypotheses"),
    "1.4": ([diag(sp.S.Half, 0, 0)], "does not commute"),
    "2.1": ([diag(2, 0)], "ABA = B²"),
    "2.2": ([derive(A * B * A, (A * X * B, assume(X * B, B * A)))], "not what was asked"),
    "2.3": ([diag(1, 2, 0), diag(1, 0, 0)], "printed formula is right"),
    "3.1": ([diag(1, 0, 0)], "P is idempotent but does not commute with A"),
    "3.2": ([7], "multiply"),
    "3.3": ([cheat(A * A * P * A, A * P * A * A * P)], "not among the hypotheses"),
    "3.4": ([jordan((0, 3)) + Matrix(3, 3, [0, 0, 1] + [0] * 6)], "commutes with A"),
    "4.1": ([[[1, -2], [0, 0]]], "does not act as 3"),
    "4.2": ([diag(1, 0, 4, 0)], "not a solution"),
    "4.3": ([derive((I - G) * (I - H), (I - G - H, assume(G * H, 0)))], "not what was asked"),
    "4.4": ([diag(1, 1, 0)], "is a sum of spectral"),
    "5.1": ([1.5], "selects [0, 3, 7]"),
    "5.2": ([diag(0, 0, 1, 2)], "Case 5 works"),
    "5.3": ([EXAMPLE_1_AMENDED - eye(3) / 2], "eigenvalue 1 alone"),
    "6.1": ([eye(3)], "its B is another"),
    "6.2": ([32, 32], "A²G₀"),
    "6.3": ([jordan((0, 2), (1, 2))], "only two families"),
    "7.1": ([diag(sp.S.Half, 0, 0)], "Drazin inverse itself"),
    "7.2": ([derive(A * (A * Y - I) * V * A, (0, assume(A * A * Y, A)))], "not what was asked"),
    "7.3": ([diag(1, 0, 0)], "(6.2) reaches it"),
    "8.1": ([[[0, 1], [0, 0]]], "not a solution"),
    "8.2": ([cheat(B1 * B1 * Z2 + B1 * B2 * Z4, B1 * B1 * B2)], "not among the hypotheses"),
    "8.3": ([[[1, 1], [0, 0]]], "Z₃ is 0"),
    "9.1": ([1e-8], "eighth power"),
    "9.3": ([np.eye(4) * 5e-9], "move only"),
    "9.2": ([1e-3], "gives rank 4"),
    "10.1": ([1 / 3], "that is the residual"),
    "10.2": ([np.ones((6, 6))], "copes"),
    "10.3": ([np.diag([0.5, 100])], "gives X away"),
    "11.2": ([scipy.linalg.hilbert(16)], "commutes"),
    "11.1": ([[3, 3, 1]], "each block"),
    "11.3": ([scipy.linalg.hilbert(20)], "does show"),
    "12.1": ([105], "counted twice"),
    "12.2": ([[[0, 1], [0, 0]]], "dimension there is 2"),
    "12.3": ([diag(1, 2)], "is 3"),
    "13.1": ([EXAMPLE_1], "projector family as well"),
    "13.2": ([derive(A * X * P * A, (X * P * A * X * P, assume(P, 0)))], "assumes P = 0"),
    "13.3": ([diag(1, 0, 0)], "projector or mirror"),
    "14.1": ([[[1, 0], [1, 1]]], "not a solution"),
    "14.2": ([derive(A * (A * X) ** 3, ((A * X) ** 3 * A, assume(A * X, X * A)))], "not among"),
    "14.3": ([zeros(3)], "commutes"),
    "15.1": ([eye(2)], "must be 3×3"),
    "15.3": ([[1 / 3] * 3], "left eigenvector"),
}


def test_every_chapter_has_labelled_exercises_with_folded_help():
    assert len(EXERCISES) >= 45
    for number, chapter in enumerate(BY_CHAPTER):
        assert len(chapter) >= 3
        assert list(chapter) == [f"{number}.{k + 1}" for k in range(len(chapter))]
    for parts in EXERCISES.values():
        for name in ("hint", "solution"):
            assert parts[name].startswith(f"<details>\n<summary>{name.title()}</summary>\n\n")
    assert (
        {label for label, parts in EXERCISES.items() if "answer" in parts}
        == set(CHECKERS)
        == set(WRONG)
    )


@pytest.mark.parametrize("label", CHECKERS)
def test_printed_solution(label):
    parts, names, verdicts = EXERCISES[label], {}, []
    exec(parts["setup"], names)
    names["check"] = lambda *arguments: verdicts.append(check(*arguments))
    exec(re.search(r"```python\n(.*)```", parts["solution"], re.S)[1], names)
    assert list(map(repr, verdicts)) == [f"Exercise {label}: correct."]


@pytest.mark.parametrize("label", CHECKERS)
def test_wrong_answers(label):
    answer, reason = WRONG[label]
    verdict = check(label, *answer)
    assert verdict.correct is False and reason in verdict.message
    assert check(label, *[...] * len(answer)).correct is None
    for nonsense in (
        None,
        "1",
        [],
        np.nan,
        [[1, 2, 3]],
        sp.Symbol("a"),
        sp.Matrix([[sp.Symbol("a")]]),
    ):
        assert check(label, *[nonsense] * len(answer)).correct is False


def test_other_right_answers_pass_in_any_number_type():
    for answer in (
        [[0.2, 0], [0.4, 0]],
        np.array([[1, 0], [2, 0]]) / 5,
        Matrix([[0.2, 0], [0.4, 0]]),
    ):
        assert check("1.1", answer)
    assert check("0.2", [[2, -1], [4, -2]]) and check("0.2", Matrix([[2, 2 * sp.I], [-1, -sp.I]]))
    assert check("5.1", sp.Rational(-1, 10)) and check("3.2", np.int64(10))
    assert check("14.1", [[2, 1], [-1, 0]]) and check("15.3", [0.4, 0.2, 0.4])


def test_misuse():
    with pytest.raises(ValueError, match="no checker"):
        check(3.1, 0)
    with pytest.raises(TypeError, match="takes X1, X2"):
        check("0.3", 0)
