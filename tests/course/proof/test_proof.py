"""The derivation checker accepts what follows from the cited facts, and nothing else."""

import math
import operator
import os
import subprocess
import sys
from functools import cache, reduce

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.polys.matrices import DomainMatrix

from ybnb.course.proof import I, StepError, assume, blocks, derive, letters, nonzero, prove
from ybnb.course.proof.rendering import Blocks

A, B, P, X, Y, Ap, Bp = letters("A B P X Y A^+ B^+")
lam, mu = sp.symbols("lambda mu")
ell = sp.Symbol("ell", integer=True, positive=True)
idempotent, commutes = assume(P * P, P), assume(A * P, P * A)


def failure(action, *arguments):
    with pytest.raises(StepError) as caught:
        action(*arguments)
    return caught.value


def leftover(*chain):
    return failure(derive, *chain).leftover


def test_letters_do_not_commute_and_only_cited_facts_count():
    assert leftover(A * B, (B * A,)) == A * B - B * A
    assert derive(P * A * P, (A * P, idempotent, commutes)).says(A * P, P * A * P)
    assert leftover(P * A * P, (A * P, idempotent)) != 0
    assert leftover(P * A * P, (A * P, commutes)) != 0
    with pytest.raises(StepError, match="step 2"):
        derive(P**3, (P**2, idempotent), (P,))


def test_nothing_is_cancelled_or_divided():
    assert leftover(X, (Y, assume(A * X, A * Y))) != 0
    assert leftover(X, (0, assume(lam * X, 0))) == X
    assert leftover(B * A, (I, assume(A * B, I))) != 0
    for bad in (
        lambda: A**-1,
        lambda: A / A,
        lambda: derive((A + B) ** -1, (A,)),
    ):
        with pytest.raises(ValueError, match="inverse|cannot expand"):
            bad()


def test_the_printed_formula_fails_and_the_corrected_one_passes():
    facts = [
        assume(*pair)
        for pair in [
            (A * Ap * A, A),
            (B * Bp * B, B),
            (A * B * A, B * B),
            (A * Ap * B, B),
            (B * A * Bp * B, B * A),
        ]
    ]

    def formula(middle):
        return Ap * B + (I - Ap * A) * middle * Bp + (I - Ap * A) * Y * (I - B * Bp)

    assert derive(formula(B * A) * B, (B * A, *facts)).assumptions == set(facts)
    rest = leftover(formula(A * B) * B, (B * A, *facts))
    assert derive(rest, ((I - Ap * A) * (A * B - B * A), *facts))


words = st.lists(st.sampled_from([A, P, X]), max_size=4).map(lambda w: sp.Mul(*w))
polynomials = st.lists(st.tuples(st.integers(-2, 2), words), max_size=3).map(
    lambda t: sp.Add(*(c * w for c, w in t))
)
MODEL = {
    A: sp.Matrix([[2, 1, 0], [3, 5, 0], [0, 0, 7]]),
    P: sp.diag(1, 1, 0),
    X: sp.Matrix(3, 3, [1, 4, 2, 8, 5, 7, 3, 6, 11]),
}


def exact(M):
    return DomainMatrix.from_Matrix(M.expand()).convert_to(sp.QQ_I).to_dense()


def evaluate(e, values=MODEL):
    """The value of an expression by SymPy's own matrix arithmetic."""
    n = max(getattr(M, "rows", 1) for M in values.values())
    scalars = {x: v for x, v in values.items() if x.is_commutative}

    @cache
    def value(e):
        if e.is_commutative:
            return exact(sp.expand_complex(e.subs(scalars)) * sp.eye(n))
        if e.is_Symbol:
            return exact(values[e])
        if isinstance(e, Blocks):
            return DomainMatrix.vstack(*(DomainMatrix.hstack(*map(value, row)) for row in e.args))
        if e.is_Pow:
            return value(e.base) ** int(e.exp.subs(scalars))
        if e.is_Add or e.is_Mul:
            return reduce(operator.add if e.is_Add else operator.mul, map(value, e.args))
        return exact(value(e.args[0]).to_Matrix().H)

    return value(sp.S(getattr(e, "plain", e))).to_Matrix()


def holds(left, right, values):
    return evaluate(left, values) == evaluate(right, values)


@given(polynomials, words, words, polynomials)
def test_verdicts_agree_with_real_matrices(p, u, v, error):
    true_step = p + u * (P * P - P) * v - v * (A * P - P * A) * u
    derive(p, (true_step, idempotent, commutes))
    if not evaluate(error).is_zero_matrix:
        assert evaluate(leftover(p + error, (true_step, idempotent, commutes))) == evaluate(error)


def test_symbolic_powers():
    with pytest.raises(ValueError, match="positive=True"):  # false for the exponent 0
        derive(A ** sp.Symbol("m") * X, (0, assume(A * X, 0)))
    fact = assume(A ** (ell + 1) * Y, A**ell)
    derive(A * A ** (ell - 1) * (A * Y - I), (0, fact))
    assert leftover(A ** (ell - 1) * (A * Y - I), (0, fact)) != 0
    with pytest.raises(ValueError, match="cannot expand"):
        derive(A ** (ell - 2), (0,))


def test_blocks():
    row, column = blocks([A, B]), blocks([X], [Y])
    derive(row * column, (blocks([A * X + B * Y]),))
    assert leftover(row * column, (blocks([X * A + B * Y]),)) == A * X - X * A
    for bad in (row * row, column * row):
        with pytest.raises(ValueError, match="partitioned"):
            derive(bad, (row,))


def test_a_derived_fact_remembers_its_assumptions():
    lemma = derive(P**3, (P, idempotent)).named("the lemma")
    assert derive(A * P**3, (P * A, lemma, commutes)).assumptions == {idempotent, commutes}


def test_display_shows_what_was_checked():
    shown = derive(X * (I - P) * P, (0, idempotent.named("<b>$x$")))._repr_latex_()
    assert r"X (I - P) P \\ ={} & 0" in shown and r"\text{bx}" in shown


def test_a_name_cannot_bring_markup_into_the_display():
    (M,), t = letters("x$<b>y</b>$z"), sp.Symbol("t$<i>")
    shown = derive(M / t, (M / t,))._repr_latex_()
    assert shown.replace(r"\$", "").count("$") == 2 and "<b>" not in shown and "<i>" not in shown
    assert assume(*letters(r"A^\dagger (A^{\ell})^+")).equation == r"A^\dagger = (A^{\ell})^+"


def test_text_is_refused_and_sizes_are_limited():
    with pytest.raises(TypeError, match="expression"):
        derive("A", (A,))
    with pytest.raises(TypeError, match="cites"):
        derive(A, (A, "because"))
    with pytest.raises(ValueError, match="5000 terms"):
        derive((A + B + X) ** 20, (0,))


def penrose(M, G):
    pairs = (M * G * M, M), (G * M * G, G), ((M * G).H, M * G), ((G * M).H, G * M)
    return [assume(*pair) for pair in pairs]


def drazin_laws(G):
    return [assume(G * A * G, G), assume(A * G, G * A), assume(A ** (ell + 1) * G, A**ell)]


def printed_formula(middle, G=Ap, H=Bp):
    conditions = (A * B * A, B * B), (A * G * B, B), (B * A * H * B, B * A)
    formula = G * B + (I - G * A) * middle * H + (I - G * A) * Y * (I - B * H)
    return [*penrose(A, G), *penrose(B, H), *(assume(*c) for c in conditions), assume(X, formula)]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("(I - P)**-1 * (I - P)", "I - P may have no inverse"),
        ("(2 * A)**-1 * A", "no inverse"),
        ("(A * B) / (A * B)", "no inverse"),
        ("1 / (A + B).H * (A + B).H", "no inverse"),
        ("blocks([A])**-1 * blocks([A])", "no inverse"),
        ("sp.Pow(A, -1, evaluate=False) * A", "no inverse"),
        ("(A * B + I).subs(B, X).expand()**-1", "no inverse"),
        ("A**-ell * A**ell", "no inverse"),
        ("sp.sqrt(A) * sp.sqrt(A)", "no power 1/2"),
        ("sp.sqrt(I - P)**2", "no power 1/2"),
        ("sp.cbrt(A**3)", "no power 1/3"),
        ("(A**(ell / 2))**2", "cannot expand"),
        ("A**(ell - 2) * A**2", "cannot be negative"),
        ("A**B", "exponent"),
        ("2**A", "exponent"),
        ("sp.exp(A)", "cannot expand"),
        ("sp.conjugate(A).expand() * I", "cannot expand"),
        ("sp.sin(A) / sp.sin(A)", "holds no matrix"),
        ("A / ((lam + 1)**2 - lam**2 - 2 * lam - 1)", "divides by zero"),
        ("(A / lam).subs(lam, 0)", "divides by zero"),
        ("0.5 * A", "exact"),
        ("lam * mu - mu * lam", "commute"),
        ("sp.Symbol('C') * A", "commutes with everything"),
        ("sp.eye(2) * A", "declare it again"),
    ],
)
def test_what_sympy_would_simplify_is_refused_with_the_cause(source, cause):
    with pytest.raises((ValueError, TypeError), match=cause) as caught:
        derive(eval(source), (I,))
    assert not isinstance(caught.value, StepError)


def test_commuting_symbols_do_not_pass_for_matrices():
    for names in ("A B", "a b"):
        a, b = sp.symbols(names)
        for attempt in (lambda p, q: derive(p, (q,)), prove):
            with pytest.raises(ValueError, match="commute"):
                attempt(a * b, b * a)


def test_notation():
    assert A @ B == A * B and sp.expand((A + I) ** 2) == A**2 + 2 * A + 1
    assert derive((sp.I * lam * A @ B).H, (-sp.I * sp.conjugate(lam) * B.H @ A.H,))
    assert derive(A ** (2 * ell + 1), (A**ell * A * A**ell,))
    assert derive(A / lam + A / mu, ((lam + mu) / (lam * mu) * A,))
    assert derive(A / (1 + sp.I), ((1 - sp.I) * A / 2,))
    assert derive(blocks([A, B]).H + blocks([X], [0]), (blocks([A.H + X], [B.H]),))
    assert derive(A.H * letters("A^*")[0].H, (A.H * A,))
    assert penrose(A, Ap)[2].equation == "(A A^+)^* = A A^+"
    _, gi_5, gi_6 = drazin_laws(X)
    assert derive(X * A ** (ell + 1), (A ** (ell + 1) * X, gi_5), (A**ell, gi_6))


def test_the_adjoint_of_a_fact_rests_on_that_fact():
    assert derive(P.H * P.H, (P.H, idempotent.H)).assumptions == {idempotent}
    assert "adjoint (.H) of P² = P" in str(failure(derive, P.H * P.H, (P.H, idempotent)))


def test_a_divisor_is_listed_even_if_it_cancels():
    eigen = assume(X * A, lam * X), assume(A * Y, mu * Y)
    lemma = derive(X * Y, (0, *eigen, nonzero(lam - mu)))
    assert derive(B * X * Y, (0, lemma)).assumptions == {*eigen, nonzero(lam - mu)}
    assert repr(derive(A / (mu - lam) * (mu - lam), (A,))).endswith(
        r"assuming \lambda - \mu \neq 0"
    )
    found = failure(derive, X * Y, (0, *eigen)).counterexample
    assert found[lam] == found[mu]


def test_a_proof_can_list_its_assumptions():
    proof = derive(A * P**2, (P * A, derive(P**2, (P, idempotent.named("(1)"))), commutes))
    assert repr(proof.assumptions) == "A P = P A\nP^{2} = P   [(1)]"
    listed = proof.with_assumptions()
    assert listed == proof and "assuming" not in repr(proof) + proof._repr_latex_()
    assert "assuming A P = P A" in repr(listed) and "& P^{2} = P" in listed._repr_latex_()


TRUE = [
    (A * A * P * A, A * P * A * A * P, idempotent, commutes),
    (X, Y, *penrose(A, X), *penrose(A, Y)),
    (A.H * A * Ap, A.H, *penrose(A, Ap)),
    (A * X * A, X * A * X, *printed_formula(B * A)),
    (A * (A * X) ** 3, (A * X) ** 3 * A, assume(A * X * A, X * A * X)),
    (P * P, P, assume(Y * A, I), commutes, assume(A * A * P * A, A * P * A * A * P)),
    (A ** (2 * ell + 1) * X**2, A ** (2 * ell - 1), *drazin_laws(X)),
    (((A - mu) / (lam - mu)) ** 2, (A - mu) / (lam - mu), assume((A - lam) * (A - mu), 0)),
    (X * Y, 0, assume(X * A, lam * X), assume(A * Y, mu * Y), nonzero(lam - mu)),
    (blocks([P, 0], [0, I - P]) ** 2, blocks([P, 0], [0, I - P]), idempotent),
    (X, -sp.I * Y, assume(sp.I * X, Y)),
]
FALSE = [
    (A * B, B * A),
    (A * X * A, X * A * X, *printed_formula(A * B)),
    (A * X * A, X * A * X, *printed_formula(A * B, *letters("G H"))),
    (A * X, X * A, assume(A * X * A, X * A * X)),
    (X, Bp * Ap, *penrose(A, Ap), *penrose(B, Bp), *penrose(A * B, X)),
    (A * X * A, A, *drazin_laws(X)),
    (P.H, P, idempotent),
    (X, 0, assume(X, sp.I * Y), assume(Y.H, Y)),
    ((lam * A).H, lam * A.H),
    (A / (lam - mu), A),
    (blocks([A, B]) * blocks([X], [Y]), blocks([X * A + B * Y])),
]


@pytest.mark.parametrize("claim", TRUE)
def test_prove_finds_steps_that_use_one_fact_each(claim):
    left, right, *hypotheses = claim
    proof = prove(*claim)
    assert (proof.left, proof.right) == (left, right)
    declared = derive(A**ell, (A**ell,)).assumptions
    assert proof.assumptions <= {*hypotheses, nonzero(lam - mu), *declared}
    assert all(sum(any(f.relations()) for f in cited) <= 1 for _, cited in proof.steps)
    assert derive(left, *((value, *cited) for value, cited in proof.steps)) == proof


def refutes(values, left, right, *hypotheses):
    assert all(M.rows <= 4 and not M.has(sp.Float) for M in values.values() if M.is_Matrix)
    return not holds(left, right, values) and all(
        holds(h.left, h.right, values) for h in hypotheses
    )


@pytest.mark.parametrize("claim", FALSE)
def test_prove_finds_a_counterexample_and_shows_it(claim):
    error = failure(prove, *claim)
    assert error.verdict == "false" and refutes(error.counterexample, *claim)
    assert str(error).count("\n  ") == len(error.counterexample)


def test_a_counterexample_respects_what_a_symbol_is_declared_to_be():
    t = sp.Symbol("t", negative=True)
    assert failure(prove, t * A, A).counterexample[t] < 0
    assert failure(prove, X, 0, assume(t * X, 0)).verdict == "undecided"


def test_what_needs_more_than_algebra_is_undecided():
    for claim in [(B * A, I, assume(A * B, I)), (A, 0, assume(A.H * A, 0))]:
        for error in (failure(prove, *claim), failure(derive, claim[0], claim[1:])):
            assert "undecided" in str(error) and error.counterexample is None


def test_a_failing_step_says_which_kind_of_failure_it_is():
    error = failure(derive, P * A * P, (A, commutes), (A * P, idempotent))
    assert error.verdict == "false"
    assert refutes(error.counterexample, P * A * P, A, commutes, idempotent)
    error = failure(derive, P * A * P, (A * P, commutes), (A * P * P, idempotent))
    assert error.verdict == "does not follow" and "true if you add P² = P" in str(error)
    assert refutes(error.counterexample, P * A * P, A * P, commutes)
    error = failure(derive, TRUE[5][0], TRUE[5][1:])
    assert error.verdict == "too long" and error.counterexample is None


def test_a_chain_too_long_to_read_is_not_shown():
    assert failure(prove, A**15 * P**15, P**15 * A**15, commutes).verdict == "too long"


def test_outcomes_do_not_depend_on_the_hash_seed():
    code = (
        "from tests.course.proof.test_proof import *\n"
        "print(prove(*TRUE[1]), prove(*TRUE[5]), prove(*TRUE[3]), failure(prove, *FALSE[1]))"
    )
    paths = os.pathsep.join(sys.path)
    environments = [os.environ | {"PYTHONHASHSEED": s, "PYTHONPATH": paths} for s in "12"]
    first, second = (
        subprocess.check_output([sys.executable, "-X", "utf8", "-c", code], env=e)
        for e in environments
    )
    assert first == second and b"is false" in first


@cache
def random_model(seed):
    """Complex matrices for which P is a projector that commutes with A, and X is A⁺."""
    L, M, N = map(sp.Matrix, np.random.default_rng(seed).integers(-2, 3, (3, 3, 3)))
    S = exact((sp.eye(3) + L.lower_triangular(-1)) * (sp.eye(3) + sp.I * L.upper_triangular(1)))
    core = M[:2, :2] + 5 * sp.eye(2)
    a, p = ((S * exact(D) * S.inv()).to_Matrix() for D in (sp.diag(core, 0), sp.diag(1, 1, 0)))
    C, R = exact(S.to_Matrix()[:, :2].H), exact(S.inv().to_Matrix()[:2, :].H)
    plus = (R * (C * exact(a) * R).inv() * C).to_Matrix()
    return {A: a, P: p, X: plus, Y: N, lam: 2 + sp.I, mu: sp.S(-1), ell: sp.S(seed % 3 + 1)}


HYPOTHESES = [idempotent, commutes, *penrose(A, X)]
factors = st.sampled_from(
    [A, P, X, Y, A.H, X.H, I - P, (A * X).H, A**ell, sp.I * I, I / (lam - mu)]
)
products = st.lists(factors, max_size=3).map(lambda parts: math.prod(parts, start=I))
uses = st.tuples(products, st.sampled_from(HYPOTHESES + [h.H for h in HYPOTHESES]), products)


@settings(max_examples=16)
@given(products, st.lists(uses, max_size=2), st.just(0) | products, st.integers(0, 99))
def test_whatever_passes_holds_and_whatever_is_refuted_fails(start, uses, error, seed):
    model = random_model(seed)
    assert all(holds(h.left, h.right, model) for h in HYPOTHESES)
    end = start + sum(u * (h.left - h.right) * v for u, h, v in uses) + error * (A * Y - I)
    try:
        proof = prove(start, end, *HYPOTHESES)
    except StepError as refusal:
        assert error and refusal.verdict in ("false", "undecided")
        assert refusal.verdict == "undecided" or refutes(
            refusal.counterexample, start, end, *HYPOTHESES
        )
    else:
        assert all(holds(start, line, model) for line, _ in proof.steps)


def test_the_identity_leaves_a_matrix_of_numbers_as_it_is():
    M = sp.Matrix([[1, 2], [3, 4]])
    assert I * M == M * I == M


@pytest.mark.parametrize(
    ("slip", "advice"),
    [
        (lambda A, rule: derive(A * A, [(A, rule)]), "argument of its own"),
        (lambda A, rule: derive(A * A, A, rule), "goes in brackets"),
        (lambda A, rule: derive(A * A, (rule, A)), "expression first"),
        (lambda A, rule: prove(A * A == A, 0, rule), "not with =="),
        (lambda A, rule: I - sp.eye(2), "sp.eye"),
        (lambda A, rule: A ^ 3, "two stars"),
        (lambda A, rule: A(A + I), "needs its sign"),
        (lambda A, rule: (A + I).inv(), "may have no inverse"),
        (lambda A, rule: (A * A).T, "no transpose"),
    ],
)
def test_a_beginners_slip_gets_its_own_advice(slip, advice):
    A, B = letters("A, B")
    assert (A, B, I) == letters("A B I")
    with pytest.raises((TypeError, ValueError, AttributeError), match=advice):
        slip(A, assume(A * A, A))


@pytest.mark.parametrize("function", [assume, prove])
def test_an_equation_written_with_two_equals_signs_is_told_the_form(function):
    (P,) = letters("P")
    for arguments in ([P * P == P], [P * P == P, "idempotent"], [P * P - P]):
        with pytest.raises(TypeError, match=rf"write {function.__name__}\(P \* P, P\)"):
            function(*arguments)
