"""Every printed solution passes its checker, and a plausible wrong answer is told why it fails."""

import re
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import mpmath
import nbformat
import numpy as np
import pytest
import scipy.sparse
import sympy as sp
from sympy import Matrix

import ybnb
from tests.helpers.wrong_answers import beyond, foundations, generic, numerical, theory
from ybnb import formulas
from ybnb.course.exercises import CHECKERS, check, verdicts
from ybnb.course.exercises.functions import results

CHAPTERS = sorted(Path(__file__).parents[3].glob("notebooks/[0-9][0-9]-*.ipynb"))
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
WRONG = foundations.WRONG | theory.WRONG | numerical.WRONG | beyond.WRONG | generic.WRONG


def test_every_chapter_has_labelled_exercises_with_folded_help():
    assert len(EXERCISES) >= 45
    for path, chapter in zip(CHAPTERS, BY_CHAPTER, strict=True):
        number = int(path.name[:2])
        assert len(chapter) >= (5 if 1 <= number <= 11 else 3 if number <= 15 else 0), path.name
        assert list(chapter) == [f"{number}.{k + 1}" for k in range(len(chapter))]
    for parts in EXERCISES.values():
        for name in ("hint", "solution"):
            assert parts[name].startswith(f"<details>\n<summary>{name.title()}</summary>\n\n")
    checked = {label for label, parts in EXERCISES.items() if "check(" in parts["answer"]}
    assert checked == set(CHECKERS) == set(WRONG)


@pytest.mark.parametrize("label", CHECKERS)
def test_printed_solution(label):
    parts, names, found = EXERCISES[label], {}, []
    exec(parts["setup"], names)
    names["check"] = lambda *arguments: found.append(check(*arguments))
    exec(re.search(r"```python\n(.*)```", parts["solution"], re.S)[1], names)
    assert list(map(repr, found)) == [f"Exercise {label}: correct."]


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


THIRDS = [[Fraction(1, 3), Fraction(2, 3)], [Fraction(1, 3), Fraction(2, 3)]]


@pytest.mark.parametrize(
    "convert",
    [
        list,
        Matrix,
        sp.ImmutableSparseMatrix,
        sp.Array,
        np.array,
        lambda M: Matrix(M).tolist(),
        lambda M: Matrix(M).evalf(),
        lambda M: np.array(M, dtype=float),
        lambda M: np.array(M, dtype=np.float32),
        lambda M: np.array(M, dtype=complex),
        lambda M: list(np.array(M, dtype=float)),
        lambda M: scipy.sparse.csr_array(np.array(M, dtype=float)),
        lambda M: mpmath.matrix(np.array(M, dtype=float).tolist()),
    ],
)
def test_a_matrix_may_come_in_any_type(convert):
    A = Matrix(THIRDS)
    verdicts.commuting_projector(A, convert(THIRDS))
    with pytest.raises(ValueError, match="not a solution"):
        verdicts.solution(A, convert((np.array(THIRDS) * Fraction(101, 100)).tolist()))


def test_whole_floats_and_symbols_are_exact():
    t = sp.Symbol("t")
    assert verdicts.matrix(np.array([[2.0, 0], [1j, -1]]), 2, "X") == Matrix([[2, 0], [sp.I, -1]])
    assert verdicts.solution(sp.diag(1, 0), [[0, 0.5], [0, t]]) == Matrix([[0, sp.S.Half], [0, t]])
    assert verdicts.matrix([[1 / 3, 0], [0, t]], 2, "X")[0] == sp.Rational(1, 3)
    for wrong in ([[t, 0], [0, 0]], [[1.00000001, 0], [0, t]]):
        with pytest.raises(ValueError, match="all values"):
            verdicts.solution(sp.diag(1, 0), wrong)


def test_numbers_may_come_in_any_type():
    halves = (
        0.5,
        Fraction(1, 2),
        Decimal("0.5"),
        sp.cos(sp.pi / 3),
        mpmath.mpf(0.5),
        np.float32(0.5),
    )
    for half in (*halves, np.array(0.5), np.array([0.5]), Matrix([[0.5]])):
        assert verdicts.number(half) == 0.5
    for row in ([1, 2], (1.0, 2), np.array([1, 2]), Matrix([1, 2]), range(1, 3), iter([1, 2])):
        assert verdicts.numbers(row) == [1, 2]
    for wrong in (["1"], np.eye(2), [np.inf], [sp.Symbol("t")], None, []):
        for read in (verdicts.number, verdicts.numbers):
            with pytest.raises(ValueError, match="the answer"):
                read(wrong)


def is_matrix(part):
    return isinstance(part, sp.MatrixBase) or isinstance(part, list) and np.ndim(part) == 2


@pytest.mark.parametrize("label", [k for k in WRONG if any(map(is_matrix, WRONG[k][0]))])
def test_at_every_scale_floats_get_the_verdict_of_fractions(label):
    def changed(answer, change):
        return [change(Matrix(part)) if is_matrix(part) else part for part in answer]

    wrong = changed(WRONG[label][0], lambda M: sp.nsimplify(M, rational=True))
    for answer in (wrong, changed(wrong, lambda M: sp.eye(*M.shape))):
        for scale in (sp.Rational(5, 2) * sp.S(10) ** k for k in (-20, -4, -2, 3, 12)):
            exact = changed(answer, lambda M, scale=scale: scale * M)
            floats = changed(exact, lambda M: np.array(M, dtype=complex))
            assert check(label, *floats).correct == check(label, *exact).correct, floats


def test_small_and_large_answers_are_judged_at_their_own_scale():
    assert "not nilpotent" in check("16.4", 0.01 * np.eye(3), 0.01 * np.eye(3)).message
    for size in (1e-30, 1e-3, 1e30):
        assert check("0.2", size * np.array([[2, 0], [-1, 0]]))
    assert not verdicts.equal(1e-30 * np.eye(2), np.zeros((2, 2)))
    A, X = np.diag([1.0, 0]), np.diag([0.5, 1e20])
    assert not verdicts.equal([A, X, A], [X, A, X])
    rounded = np.array([[2, 0], [-1, 0]]) * 1e-9 + np.diag([1e-24, 0])
    assert "use fractions, or rescale" in check("0.2", rounded).message
    assert check("0.2", 1e9 * rounded)


def test_rounding_is_forgiven_and_is_never_the_difference_that_was_asked_for():
    rng = np.random.default_rng(0)
    shear, other = np.array([[1.0, 1], [0, 1]]), np.array([[2.0, 1], [-1, 0]])
    assert check("14.1", other + 1e-11 * rng.standard_normal((2, 2)))
    assert "give exact entries" in check("14.1", other + 1e-7 * np.eye(2)).message
    for size in np.logspace(-12, -7, 40):
        assert not check("14.1", shear + size * rng.standard_normal((2, 2)))
    X = np.array(sp.diag(Matrix([[4, -3], [2, -1]]), 0, 0, 0), float)  # its nilpotent part is 0
    for _ in range(5):
        assert "AX = 0" in check("17.4", X + 1e-16 * rng.standard_normal((5, 5))).message


def test_answers_may_be_text_and_it_is_not_evaluated(tmp_path):
    for text in (
        "[2 0; -1 0]",
        "X = [2/3 0; -1/3 0]",
        "[[0.6666666666667, 0], [-0.3333333333333, 0]]",
    ):
        assert check("0.2", text)
    assert check("3.2", "10") and check("15.3", "[2/5 1/5 2/5]")
    assert "not a solution" in check("0.2", "[1 0; 0 1]").message
    assert "ragged" in check("0.2", "[2 0; -1]").message
    assert "must be a function" in check("16.3", "my_function").message
    assert not check("0.2", f"open({str(tmp_path / 'written')!r}, 'w')")
    assert not any(tmp_path.iterdir())


def test_feedback_on_a_function_names_its_inputs():
    def complaint(function):
        return check("9.6", function).message

    assert "for M = [2 0; 0 0], cut = 1e-10 it raised" in complaint(lambda M, cut: 1 / 0)
    assert "for input 1 = [2 0; 0 0], input 2 = 1e-10" in complaint(lambda *given: 1 / 0)
    ((_, _, where),) = results(lambda A, k: 0, (sp.eye(22), sp.S.Half))
    assert where == "for A = (a 22×22 matrix), k = 1/2"


def test_a_blank_function_is_unattempted_and_not_wrong(monkeypatch):
    monkeypatch.setitem(CHECKERS, "0.0", lambda f: list(results(f, (np.eye(2),))))
    answers = lambda A: ..., lambda A: 1 / 0, lambda A: A
    assert [check("0.0", f).correct for f in answers] == [None, False, True]


@pytest.mark.parametrize(
    "label, ready_made, wrapper",
    [
        ("1.7", formulas.common_solution, lambda *case: formulas.common_solution(*case)),
        ("2.4", formulas.solution, lambda *case: ybnb.formulas.solution(*case)),
        ("4.6", formulas.spectral_projector, lambda *case: formulas.spectral_projector(*case)),
    ],
)
def test_the_packages_own_function_is_no_answer(label, ready_made, wrapper):
    assert "the package's own" in check(label, ready_made).message
    assert "write the formula yourself" in check(label, wrapper).message


def test_a_rounded_answer_is_told_so_and_a_wrong_one_is_not():
    X = ybnb.solve([[8, 1, 6], [3, 5, 7], [11, 6, 13]], commuting=False, rng=0)
    assert check("15.1", X)
    for decimals in (3, 4, 5):
        verdict = check("15.1", X.round(decimals))
        assert verdict.correct is False and "as it was computed" in verdict.message
    assert "not a solution" in check("15.1", (X + np.eye(3)).round(4)).message
    assert "right but for rounding" in check("0.2", "[0.667 0; -0.333 0]").message
    assert check("0.2", "[2/3 0; -1/3 0]")


def test_misuse():
    with pytest.raises(ValueError, match="no checker"):
        check(3.1, 0)
    with pytest.raises(TypeError, match="takes X1, X2"):
        check("0.3", 0)
