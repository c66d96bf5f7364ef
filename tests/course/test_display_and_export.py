"""Widgets, display, practice matrices and export."""

import itertools

import matplotlib.pyplot as plt
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import ybnb
from ybnb.course import widgets
from ybnb.course.display import latex, refused, show, table, warned
from ybnb.course.export import save_matrix, to_latex, to_matlab
from ybnb.course.gallery import EXAMPLE_1_AMENDED, jordan, low_rank, practice_matrix

WIDGETS = {
    "shift": lambda: widgets.shift(sp.diag(sp.Matrix([[1, -1], [1, 1]]), 3, 0, -2)),
    "subset": lambda: widgets.subset(jordan((1, 2), (2, 1), (0, 1))),
    "parameters": lambda: widgets.parameters(list(ybnb.families(EXAMPLE_1_AMENDED))[2], [2, 1]),
    "ring": widgets.jordan_ring,
    "tolerance": lambda: widgets.rank_tolerance({"A": low_rank(5, 3), "zero": np.zeros((2, 2))}),
}


@pytest.mark.parametrize("name", WIDGETS)
def test_no_setting_of_a_widget_raises(monkeypatch, name):
    plt.switch_backend("agg")
    shown = []
    monkeypatch.setattr(plt, "show", lambda: shown.append(1))
    widget = WIDGETS[name]()
    ranges = {
        c._kwarg: np.arange(c.min, c.max + c.step, c.step).tolist()
        if hasattr(c, "step")
        else [False, True]
        for c in widget.kwargs_widgets
    }
    for values in itertools.product(*ranges.values()):
        shown.clear()
        widget.f(**dict(zip(ranges, values, strict=True)))  # the widget would swallow an error
        assert shown == [1]
    assert not plt.get_fignums()


def test_a_missing_error_or_warning_is_reported_and_does_not_stop_a_notebook(capsys):
    for expectation in (refused, warned):
        with expectation():
            pass
    assert capsys.readouterr().out == "Not refused\nNo warning\n"


def test_numbers_as_latex():
    assert (
        latex([1.5, -2j, 1 - 1e-20j, 3e-9 + 1e-9j])
        == r"1.5,\ -2\,i,\ 1,\ 3 \times 10^{-9} + 1 \times 10^{-9}\,i"
    )


@given(
    st.lists(st.tuples(st.integers(-3, 3), st.integers(1, 3)), min_size=1, max_size=3),
    st.integers(0, 10**9),
)
def test_practice_matrices(blocks, seed):
    A, S, J = practice_matrix(blocks, seed)
    assert A * S == S * J and J == jordan(*blocks) and abs(S.det()) == 1
    assert all(x.is_Integer and abs(x) <= 9 for x in A) and A == practice_matrix(blocks, seed).A


def test_each_student_gets_another_matrix():
    assert len({tuple(practice_matrix([(1, 1), (0, 2)], seed).A) for seed in range(40)}) >= 39
    for blocks in ([], [(1, 0)], [("1", 1)], [(0.5, 1)], [(1, 1000)]):
        with pytest.raises((ValueError, TypeError)):
            practice_matrix(blocks)


@pytest.mark.parametrize(
    "M", [low_rank(3, 2) * 1e-7, low_rank(3, 2, imaginary=True), np.diag([1, 1e-30])]
)
def test_exports_read_back_unchanged(tmp_path, M):
    assert (ybnb.parse_matrix(to_matlab(M)) == M).all() and (
        ybnb.parse_matrix(to_latex(M)) == M
    ).all()
    for name in ("X.npy", "X.mat"):
        save_matrix(tmp_path / name, M)
        with pytest.raises(FileExistsError):
            save_matrix(tmp_path / name, 0 * M)
        assert (ybnb.read_matrix(tmp_path / name) == M).all()


def test_exact_exports():
    M = sp.Matrix([[1, sp.Rational(-2, 3)], [0, 5]])
    assert (
        ybnb.parse_matrix(to_matlab(M), exact=True)
        == ybnb.parse_matrix(to_latex(M), exact=True)
        == M
    )
    with pytest.raises(ValueError, match="variable name"):
        to_matlab(M, "x; quit")


def test_rounding_for_export_loses_no_entry():
    M = np.array([[1, 1e-20], [1 + 1e-12j, 0]])
    assert (ybnb.parse_matrix(to_latex(M, 3)) == M).all()


def test_a_symbols_name_stays_text():
    x = sp.Symbol("x$ <b>y</b> $z")
    for source in (show(x=x).source, to_latex(sp.Matrix([x])), table(["a"], [[abs(x)]]).source):
        assert "<b>" not in source and r"x\$" in source
    assert table(["a"], [[abs(x)]]).source.splitlines()[-1].count("|") == 2
