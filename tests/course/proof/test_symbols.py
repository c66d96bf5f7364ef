"""The checker heeds what a symbol is declared to be, and what a letter's name displays."""

import pytest
import sympy as sp

from tests.course.proof.test_proof import failure, holds, refutes
from ybnb.course.exercises import check
from ybnb.course.proof import I, StepError, assume, derive, letters, prove

A, B, L, P, X, Y = letters("A B L P X Y")
HALF = sp.Rational(1, 2)
NUMBERS = [*map(sp.S, (0, 1, 2, 3, 4, -1, -2)), HALF, sp.I, -2 * sp.I, 1 + sp.I]

#: Each declaration, and what it means, said without SymPy's assumptions.
SCALARS = [
    ({}, lambda z: True),
    ({"complex": True}, lambda z: True),
    ({"real": True}, lambda z: z.imag == 0),
    ({"real": False}, lambda z: z.imag != 0),
    ({"nonzero": True}, lambda z: z.imag == 0 != z),
    ({"zero": False}, lambda z: z != 0),
    ({"negative": True}, lambda z: z.imag == 0 > z.real),
    ({"imaginary": True}, lambda z: z.real == 0 != z),
    ({"even": True}, lambda z: z.imag == 0 == z.real % 2),
]
EXPONENTS = [
    ({"integer": True, "nonnegative": True}, lambda k: k >= 0),
    ({"integer": True, "positive": True}, lambda k: k > 0),
    ({"even": True, "positive": True}, lambda k: k > 0 == k % 2),
    ({"even": True, "nonnegative": True}, lambda k: k % 2 == 0),
    ({"odd": True, "positive": True}, lambda k: k % 2 == 1),
    ({"prime": True}, lambda k: k in (2, 3, 5, 7)),
    ({"composite": True}, lambda k: k in (4, 6, 8, 9)),
]


def counterexample_or_proof(*claim):
    try:
        return None, prove(*claim)
    except StepError as error:
        return error.counterexample, None


@pytest.mark.parametrize(("declared", "allows"), SCALARS)
@pytest.mark.parametrize(
    "claim",
    [
        lambda t: ((t * A).H, t * A.H),
        lambda t: ((t * A).H, -t * A.H),
        lambda t: ((t * I).H * A - t * A, 0),
        lambda t: (t * A, A),
        lambda t: (A / t * t, A),
    ],
)
def test_a_verdict_on_a_scalar_holds_for_what_it_lists(claim, declared, allows):
    t, free = sp.Symbol("t", **declared), sp.Symbol("t")
    values, proof = counterexample_or_proof(*claim(t))
    assert values or proof
    if values:
        assert allows(complex(values[t])) and refutes(values, *claim(t))
        return
    listed, M = repr(proof.assumptions), sp.Matrix([[1, sp.I], [2, 3]])
    for z in NUMBERS:
        if ("declared" not in listed or allows(complex(z))) and (z or "neq" not in listed):
            assert holds(*claim(z), {A: M, free: z})


@pytest.mark.parametrize(("declared", "allows"), EXPONENTS)
def test_a_counterexample_obeys_the_declaration_of_an_exponent(declared, allows):
    k = sp.Symbol("k", **declared)
    for claim in ((A**k, A), (A**k * B, B * A**k)):
        values = failure(prove, *claim).counterexample
        assert allows(int(values[k])) and refutes(values, *claim)


def test_a_true_claim_about_even_powers_is_not_called_false():
    k = sp.Symbol("k", even=True, positive=True)
    assert failure(prove, A**k, I, assume(A * A, I)).verdict == "undecided"
    assert failure(derive, A**k, (I, assume(A * A, I))).verdict == "undecided"
    assert failure(prove, A ** (20 * k), A).verdict == "undecided"


def test_declarations_are_listed():
    lam = sp.Symbol("lambda", nonzero=True)
    lemma = prove((lam * A).H, lam * A.H)
    for proof in (lemma, derive(B * (lam * A).H, (lam * B * A.H, lemma)), prove(A / lam * lam, A)):
        assert len(proof.assumptions) == 1
        for shown in (repr(proof.assumptions), repr(proof), proof._repr_latex_()):
            assert r"\lambda\text{ is declared real and not zero}" in shown


def test_an_exponent_is_listed_unless_it_may_be_any_whole_number():
    k, m = (sp.Symbol("k", integer=True, **{sign: True}) for sign in ("positive", "nonnegative"))
    assert "positive" in repr(prove(A**k * X, 0, assume(A * X, 0)).assumptions)
    assert not prove(A**m * A, A * A**m).assumptions


def test_different_symbols_that_display_alike_are_refused():
    k, m = (sp.Dummy("k", integer=True, positive=True) for _ in range(2))
    t, real = sp.Symbol("t"), sp.Symbol("t", real=True)
    for left, right in ((A**k, A**m), (t * A, real * A), (t * I, *letters("t"))):
        assert not assume(left, left).says(left, right)
        for attempt in (prove, lambda p, q: derive(p, (q,))):
            with pytest.raises(ValueError, match="both shown as"):
                attempt(left, right)
    assert prove(A**k * A, A * A**k)


@pytest.mark.parametrize(
    ("symbol", "cause"),
    [
        (sp.Symbol("H", commutative=False, hermitian=True), "assume its laws"),
        (sp.Dummy("H", commutative=False), "assume its laws"),
        (sp.Symbol("t", infinite=True), "no complex number"),
    ],
)
def test_a_declaration_that_cannot_be_obeyed_is_refused(symbol, cause):
    with pytest.raises(ValueError, match=cause):
        prove(A * symbol, A)


@pytest.mark.parametrize(
    ("name", "starred"),
    [
        ("L", "L^*"),
        ("L", "L^{*}"),
        ("L", r"L^{\ast}"),
        ("L_1", "L^*_{1}"),
        ("A^+", "(A^{+})^*"),
        ("L^*", "(L^*)^*"),
    ],
)
def test_what_displays_like_an_adjoint_is_one(name, starred):
    M, Mh = letters(f"{name} {starred}")
    assert prove(M.H, Mh) and prove(Mh.H, M)
    assert prove((M * Mh).subs(M, A * B), A * B * B.H * A.H)
    values = failure(prove, M, Mh).counterexample
    assert values[M] != values[Mh] == values[M].H


@pytest.mark.parametrize("starred", letters("X^* X^{*}"))
def test_a_definition_cannot_carry_a_hypothesis_behind_a_star(starred):
    left, right = A * A * P * A, A * P * A * A * P
    smuggled = assume(X, Y + left - right), assume(Y, starred.H)
    answer = derive(left, (X - Y + right, smuggled[0]), (right, smuggled[1]))
    assert "not among the hypotheses" in check("3.3", answer).message
