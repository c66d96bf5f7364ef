"""Chapter 13: the missing families."""

import sympy as sp

import ybnb

from . import after


@after("c13-03")
def no_example_lies_in_a_projector_family(A, examples):
    for family in ybnb.families(A):
        assert not any(X in family for X in examples)


@after("c13-07")
def the_mirror_is_a_transposed_projector_family_and_a_new_one(A, P, X, mirror):
    assert mirror == ybnb.projector_family(A.T, P.T).transposed()
    assert mirror != ybnb.projector_family(A, P)
    assert ybnb.residual(A, X) == 0


@after("c13-19")
def the_only_braid_family_holds_the_third_example(block, examples):
    assert list(ybnb.braid_families(sp.diag(1, 2, 0), t=1)) == [block]
    assert examples[2] in block


@after("seven-labels")
def each_of_the_seven_is_filled(labels, prose):
    prose.quotes("The # components of Example 1 in", len(labels))
    assert all(labels)


@after("c13-26")
def the_residuals_are_rounding_errors(rows, prose):
    assert len(rows) == 3
    near = prose.number("has a residual near #")
    assert all(near / 10 < residual < near * 10 for _, residual in rows)


@after("c13-28")
def two_components_are_left(rows, prose):
    assert [name for name, _, _ in rows] == [r"$1 \oplus J_2(0)$"] * prose.number(
        "but # components of"
    )
