"""The report says only what is so, and gives every part that it can."""

import re

import numpy as np
import pytest
import scipy.linalg
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import ybnb
from tests.helpers.known_forms import known, plain_residual, solves
from tests.helpers.true_distance import KINDS, rounded_nullity, true_distance
from ybnb.course import report as report_module
from ybnb.course.gallery import EXAMPLE_1, graded, jordan, low_rank
from ybnb.course.report import loading, report
from ybnb.course.report.sections import family_sizes


@pytest.mark.parametrize(
    "source",
    [
        "0.1 0.2\n0.3 0.6",
        [[1, 2], [3, 6]],
        np.array([[1.0, 2], [3, 6]]),
        sp.Matrix([[1, 2], [3, 6]]),
    ],
)
def test_small_rational_input_is_exact(source):
    found = report(source)
    assert (
        "rank 1 and index 1. The work is in exact" in found.text and "give 2 families" in found.text
    )
    assert solves(found.A, found.commuting) and solves(found.A, found.noncommuting)


def test_report_in_floating_point(tmp_path):
    np.save(tmp_path / "A.npy", A := low_rank(10, 7))
    found = report(tmp_path / "A.npy", most=3)
    assert "rank 7" in found.text and "floating point" in found.text and "The first 3" in found.text
    assert plain_residual(A, found.noncommuting) < 1e-14
    assert "Caution" in report(np.diag([1, 1e-14])).text
    assert "rank 1" in report("1 0; 0 0.0001", tol=1e-3).text


def test_report_on_awkward_matrices():
    assert report("5").commuting is None and "none exists" in report("1 0; 0 1").text
    assert r"\approx 1.32472" in report("0 0 1; 1 0 1; 0 1 0").text
    assert "floating point" not in report("[1+2i 2 0; 0 1 3i; 1 0 2]").text
    assert "exact arithmetic" in report("[1 i; 0 0]").text
    assert "1.0000001" in report(np.diag([1, 1 + 1e-7, 0])).text
    with pytest.raises(ValueError, match="square"):
        report("1 2 3; 4 5 6")


def test_a_long_loop_shows_progress(monkeypatch, capsys):
    report("1 1; 1 1")
    assert capsys.readouterr().out == ""
    monkeypatch.setattr(report_module, "PROGRESS_DELAY", 0)
    report("1 1; 1 1")
    assert "families" in capsys.readouterr().out


def displayed(text, name):
    return [ybnb.parse_matrix(m) for m in re.findall(rf"\$\${name} (?:=|\\approx) (.*)\$\$", text)]


@pytest.mark.parametrize(
    "A", [np.diag([1, 1e-20]), np.diag([1, 1 + 1e-9]), np.array([[1 + 1e-20j, 0.1], [0, 0]])]
)
def test_no_entry_is_lost_in_display(A):
    found = report(A)
    assert (displayed(found.text, "A")[0] == A).all()
    solutions = [X for X in (found.commuting, found.noncommuting) if X is not None]
    for shown, X in zip(displayed(found.text, "X"), solutions, strict=True):
        assert np.allclose(shown, X, rtol=1e-4, atol=0)


@pytest.mark.parametrize(
    ("source", "entry"),
    [
        ("[1 100000000; 0 1]", 10**8),
        ("[1 100000000.5; 0 1]", sp.Rational(200000001, 2)),
        ("[1 1e400; 0 1]", 10**400),
        ("[1 1e-30; 0 1]", sp.Rational(1, 10**30)),
        (np.array([[1, 1e30], [0, 1]]), 10**30),
        ([[1, 3**700], [0, 1]], 3**700),
    ],
    ids=range(6),
)
def test_small_input_is_exact_at_any_size(source, entry):
    found = report(source)
    assert found.A == sp.Matrix([[1, entry], [0, 1]]) and "| $1$ | 2 |" in found.text
    assert found.commuting is None and solves(found.A, found.noncommuting)


def test_doubles_printed_in_full_stay_doubles():
    A = low_rank(3, 2)
    for source in (str(A.tolist()), A * 1e30):
        assert "rank 2 and index 1. The work is in floating point" in report(source).text


@pytest.mark.parametrize("layout", [".4f", ".8f", ".4e"])
@pytest.mark.parametrize(("n", "rank"), [(3, 2), (7, 3), (30, 29)])
def test_rounded_decimals_that_hide_a_singular_matrix_are_pointed_out(n, rank, layout):
    def printed(A):
        return "\n".join(" ".join(format(x, layout) for x in row) for row in A)

    text = printed(low_rank(n, rank))
    found = report(text).text
    assert f"of rank {n} and" in found and f"could make A singular, of rank {rank}." in found
    assert "Verified: the residual" not in found
    followed = report(text, tol=float(re.search("pass `tol=([^`]+)`", found)[1])).text
    assert f"rank {rank} and index 1" in followed and "rounded?" not in followed
    full = np.random.default_rng(0).standard_normal((n, n))
    assert loading.rank_before_rounding(ybnb.parse_matrix(printed(full))) is None


def test_arrays_may_be_rounded_too_but_short_entries_are_meant():
    assert "of rank 4. To treat" in report(low_rank(9, 4, imaginary=True).round(3)).text
    for A in np.diag([1, 1e-5]), np.array([[1000, 999], [999, 998]]), low_rank(4, 2), np.eye(2) * 0:
        assert loading.rank_before_rounding(A) is None


def test_no_entry_vanishes_on_the_way_to_floating_point():
    with pytest.raises(ValueError, match="beyond the range"):
        report(sp.diag(1, sp.Rational(1, 10**400)), exact=False)


def test_heavy_roots_leave_only_the_solutions_to_floating_point():
    rng = np.random.default_rng(0)
    found = report([[int(x) ** 5 for x in row] for row in rng.integers(-(10**18), 10**18, (6, 6))])
    assert isinstance(found.A, sp.Matrix) and "sought in floating point" in found.text
    assert plain_residual(np.array(found.A, float) / 1e90, found.noncommuting / 1e90) < 1e-14
    assert not loading.has_heavy_roots([1, 2, *found.A.charpoly().real_roots()[:1]])


@settings(max_examples=30)
@given(st.sampled_from(sorted(KINDS)), st.integers(3, 4), st.integers(2, 20), st.integers(0, 99))
def test_verified_means_near_a_true_solution(kind, n, decades, seed):
    A = KINDS[kind](n, decades, np.random.default_rng(seed))
    found = report(A, exact=False)
    assert not ("Verified" in found.text and "Caution" in found.text)
    for commuting, X in ((True, found.commuting), (False, found.noncommuting)):
        if f"A {'' if commuting else 'non-'}commuting solution.** Verified" in found.text:
            assert true_distance(A, X, commuting, rounded_nullity(A)) < 1e-7


def test_a_small_residual_is_not_enough():
    assert report(low_rank(7, 5)).text.count("Trust about 8 digits") == 2
    with pytest.warns(ybnb.AccuracyWarning) as caught:
        ybnb.solve(A := graded(10, 7, 12), rng=0)
    text = report(A).text
    assert f"at most 1e-14, but trust about {caught[0].message.digits} digits" in text
    others = [report(scipy.linalg.hilbert(12)).text, report("1 0; 0 1e-9", tol=1e-3).text]
    assert not any("Verified" in page for page in [text, *others])


@given(
    st.lists(st.tuples(st.sampled_from([0, 0, 1, -2]), st.integers(1, 4)), min_size=1, max_size=3)
)
def test_the_table_of_families_is_that_of_the_families(blocks):
    for A in (exact := known(blocks, shears=1).A, np.array(exact, float)):
        arithmetic, A = ybnb.linalg.prepare(A)
        rows = family_sizes(ybnb.spectral_projectors(A), arithmetic.nullities(A))
        assert list(rows) == [
            (list(f.eigenvalues), f.dimension, f.commutes) for f in ybnb.families(A)
        ]


def test_components():
    found = report(EXAMPLE_1)
    assert len(found.components) == 7 and "has 7 components" in found.text
    assert "fill 3 of them" in found.text and "All 4" not in found.text
    larger = report(np.ones((8, 8)), most=1)  # in floating point, but its entries are exact
    assert len(larger.components) == len(ybnb.components(sp.ones(8, 8))) > 1
    assert "| 56 | 2 | 1 |" in larger.text and "dimensions, 1 of 2" in larger.text
    typical = report(np.random.default_rng(0).standard_normal((4, 4)))
    assert len(typical.components) == 53 and "| 2 | 11 | 0 |" in typical.text
    rounded = (G := np.random.default_rng(0).standard_normal((7, 3))) @ G.T
    assert len(report(rounded.round(6), tol=1e-5).components) == 15 + 6 + 6 + 3
    assert len(report((4 * np.eye(4) - 1) / 3).components) == 5
    assert (
        "has 7 components"
        in report(np.diag([0.5, 0, 0, 0, 0, 0]) + np.diag([0, 0.25, 0, 0, 0], 1)).text
    )
    refused = report(jordan((1, 4))).text
    assert "would take too long." in refused and "use solve" not in refused
    thirds = "\n".join(" ".join("1" if i == j else "-1/3" for j in range(4)) for i in range(4))
    assert len(report(thirds).components) == 5
    assert "29,533 components" in report(low_rank(8, 8)).text


def test_the_column_names_the_method_that_it_counts():
    A = sp.diag(3, 3, 0)
    found = report(A)
    X = ybnb.schur_family(A, Z1=sp.diag(3, 0)).sample(0)
    assert [piece.filled_by_paper for piece in found.components if X in piece] == [False]
    for text in (found.text, report(A, most=1).text):
        assert "| filled by projector families |" in text and "filled by the paper" not in text


@pytest.mark.parametrize(
    ("blocks", "words"),
    [
        ([(2, 1), (0, 2)], "braid part: 1 eigenvalue switched on; nilpotent part of order 2"),
        ([(1, 2), (0, 1)], "braid part: 2 eigenvalues switched on; nilpotent part of order 1"),
        ([(1, 2), (0, 1)], "2 eigenvalues switched on, where X does not commute with A;"),
    ],
    ids=["one", "two", "mixed"],
)
def test_a_braid_part_is_told_in_eigenvalues_and_explained(blocks, words):
    text = report(jordan(*blocks)).text
    assert words in text and "braid part of order" not in text
    assert "On its *braid part*, A and X are invertible" in text


def test_a_refused_part_spoils_no_other_and_names_stay_text():
    a, b = sp.Symbol("x$ <b>y</b> $z"), sp.Symbol("b")
    found = report(A := sp.diag(sp.Matrix([[0, 1, 0], [0, 0, 1], [a, 1, 0]]), 0))
    assert "rank 3" in found.text and "**Spectrum.** Not available" in found.text
    assert "| (4.1), around 0 | 4 | no |" in found.text and "<b>" not in found.text
    assert solves(A, found.commuting) and solves(A, found.noncommuting)
    assert "Distinct eigenvalues: 3" in report(sp.Matrix([[-a, a, 0], [0, -b, b], [1, 0, -1]])).text


def test_what_the_reader_skipped_is_listed(tmp_path):
    text = report("<b>Costs</b>\n;a;b\nx;1;1.000\ny;1;1", decimal=",").text
    assert "the title '&lt;b&gt;Costs&lt;/b&gt;'; the header 'a b'; the row labels 'x y'" in text
    assert "**A guess:** the reader took the first row" in report("Run\n0,1\n1,1\n1,1").text
    assert "Skipped" not in report("1 1\n1 1").text
    np.savez(tmp_path / "two.npz", A=np.eye(2), B=np.ones((2, 2)))
    assert report(tmp_path / "two.npz", variable="B").A == sp.ones(2, 2)


def test_a_tolerance_limits_the_digits_to_trust():
    text = report("0.3333 0.1429 0.4762; 0.2222 0.5714 0.7937; 0.1111 0.7143 0.8254", tol=1e-3).text
    digits = list(map(int, re.findall(r"trust about (\d+) digit", text)))
    assert digits and max(digits) <= 4
