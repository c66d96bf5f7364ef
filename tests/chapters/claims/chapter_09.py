"""Chapter 9. The size of a ring depends on the processor, so its bounds are wide."""

import numpy as np
import pytest
import sympy as sp

import ybnb
from ybnb import paper
from ybnb.course.gallery import NILPOTENT_4, floats, jordan

from . import after

U = np.finfo(float).eps
norm = np.linalg.norm


@after("c09-04")
def the_matrix_has_one_block_of_order_four(A, prose):
    prose.quotes("with one Jordan block of order #", ybnb.index(A))


@after("c09-06")
def each_computation_gives_an_even_ring(by_paper, by_numpy, transposed):
    for ring in (by_paper, by_numpy, transposed):
        assert np.all((3e-5 < abs(ring)) & (abs(ring) < 1e-3))
        assert np.allclose(ring**4 / ring[0] ** 4, 1, atol=0.02)
        assert abs(ring.mean()) < 1e-13


@after("c09-06")
def the_papers_digits_are_copied_rightly(by_paper, prose):
    prose.quotes(r"very numbers, \pm # \pm #", by_paper[-1].real, by_paper[-1].imag)
    assert np.allclose(abs(by_paper.real), 2.2968e-4, rtol=1e-9, atol=0)
    assert np.allclose(by_paper.imag, [-2.2963e-4, 2.2963e-4, -2.2974e-4, 2.2974e-4], 1e-9, 0)


@after("c09-10")
def the_condition_number_is_huge(ring_radius, ring_condition, paper_condition, prose):
    assert 1e-4 < ring_radius < 1e-3
    factor = prose.number("A factor of # or so")
    assert factor / 10 < ring_condition < factor * 1000 and factor < paper_condition < factor * 10


@after("shorter-cycles")
def a_cycle_of_length_m_moves_m_eigenvalues(rows, z, epsilon):
    for m, polynomial, _ in rows:
        assert sp.expand(polynomial - z ** (4 - m) * (z**m - epsilon)) == 0


@after("shorter-cycles")
def other_entries_close_shorter_cycles_or_none(z, epsilon):
    for i, j in np.ndindex(4, 4):
        J = sp.Matrix.jordan_block(4, 0)
        J[i, j] += epsilon
        change = epsilon * z ** (3 - i + j) if i >= j else 0
        assert sp.expand(J.charpoly(z).as_expr() - z**4 + change) == 0


@after("shorter-cycles")
def the_predicted_radius_is_as_quoted(prose):
    noise = U * norm(floats(NILPOTENT_4))
    prose.quotes(r"\rVert = #. The fourth root of that is #", noise, noise**0.25)
    prose.quotes(r"2^{-52} \approx #", U)


@after("c09-15")
def the_radius_is_the_kth_root(radii):
    for k, (sizes, moves) in zip((1, 2, 4, 8), radii.values(), strict=True):
        assert np.all(abs(np.log10(moves / sizes ** (1 / k))) < 0.4)


@after("ring-invariants")
def condition_times_radius_cubed_is_the_papers(
    paper_radius, paper_condition, ring_radius, ring_condition
):
    constant = norm(floats(NILPOTENT_4**3)) / 4  # ‖adj(zI − A)‖ / |p′(z)| is about ‖A³‖ / 4|z|³
    assert paper_condition * paper_radius**3 == pytest.approx(constant, rel=0.002)
    assert ring_condition * ring_radius**3 == pytest.approx(constant, rel=0.01)


@after("c09-21")
def only_the_hilbert_matrix_has_no_gap(rows, prose):
    r = prose.number("so has a random matrix of rank #")
    assert rows == [("nilpotent", 3, 3, 3), ("random", r, r, r), ("Hilbert", 6, 9, 11)]


@after("c09-32")
def the_ring_is_hundreds_of_times_wider_than_the_gap(z, prose):
    lower, upper = prose.numbers("two distinct eigenvalues # and #")
    assert abs(z[7] - z[6]) == pytest.approx(upper - lower, rel=1e-6)
    assert 2e-3 < abs(z[5] - z[0]) < 1e-2


@after("c09-35")
def a_valley_joins_the_ring_and_a_ridge_parts_the_others(across, between, level):
    assert max(across) < level < max(between) / 1e6


@after("c09-38")
def the_clusters_are_the_true_eigenvalues(rows):
    assert rows == [("1", 6), ("2", 1), ("2.00001", 1)]


@after("c09-41")
def only_the_random_matrix_gets_a_zero_row(forms):
    tame, nilpotent = (abs(T[3, 3]) for T in forms.values())
    assert tame < 1e-14 and 1e-5 < nilpotent < 1e-3


@after("c09-45")
def figure_1_loses_ten_digits_on_the_nilpotent_matrix(rows, prose):
    (_, tame_epsilon, good), (_, epsilon, bad) = rows
    assert tame_epsilon < 1e-14 and good < 1e-14
    lost = prose.number("has lost about # digits")
    assert 1e-5 < epsilon < 1e-3 and abs(np.log10(bad / U) - lost) < 2


@after("c09-45")
def our_steps_are_those_of_the_packages_figure_1(pair, reorder):
    A = pair["a random matrix of rank 3"]
    _, T, r = reorder(A)
    form = paper.ordered_schur(A)
    assert r == form.rank == 3
    assert np.allclose(np.sort(abs(np.diag(T))), np.sort(abs(np.diag(form.T))))


@after("exact-failure")
def the_hand_made_blocks_solve_7_5_and_not_the_equation(A, X, prose):
    B1, B2, Z2, Z4 = A[:3, :3], A[:3, 3:], X[:3, 3:], X[3:, 3:]
    prose.quotes("J_2(0), of order # and rank #", A.rows, A.rank())
    assert A.is_upper and B2.is_zero_matrix and A[3:, 3:] == jordan((0, 2))
    assert B1**2 * Z2 + B1 * B2 * Z4 == B1**2 * B2
    assert A * X * A - X * A * X == sp.diag(sp.zeros(3), -jordan((0, 2)))
    assert ybnb.residual(A, sp.diag(B1, sp.zeros(2))) == 0


@after("script-failure")
def the_script_fails_although_epsilon_is_zero(A, T, rows, prose):
    ((epsilon, dropped, residual),) = rows
    prose.quotes("`epsilon` is exactly #", epsilon)
    assert np.array_equal(T, A) and dropped == 1
    assert residual > 1e-4


@after("exact-remedy")
def the_range_comes_first_and_the_same_blocks_solve_7_5(A, U, T, X):
    assert A.rank() == A.row_join(U[:, :3]).rank() == 3
    assert T[3:, :].is_zero_matrix and (T[:3, :3] * T[:3, 3:]).is_zero_matrix
    assert X not in (0 * A, A)


@after("c09-47")
def the_svd_mends_both(failures, rows, figure_1):
    assert len(rows) == 2 and all(residual < 1e-14 for _, residual in rows)
    for exact in failures.values():
        A, rng = floats(exact), np.random.default_rng(0)
        basis = np.linalg.svd(A)[0]
        X = figure_1(basis, basis.T @ A @ basis, exact.rank(), rng)
        assert min(norm(X), norm(X - A)) > 1e-3 * norm(A)


@after("schulz")
def schulz_squares_its_error_and_then_doubles_it(errors, prose):
    for k in (10, 11, 12):
        assert errors[k + 1] == pytest.approx(errors[k] ** 2, rel=0.5)
    best = prose.number("step # has nearly all of them")
    assert errors[best - 1] > 1e-8 and errors[best] < 1e-13
    assert errors[60] / errors[40] == pytest.approx(2**20, rel=0.1)
    assert errors[60] > 1e-3
