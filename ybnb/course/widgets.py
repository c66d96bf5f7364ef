"""Things to move. Each widget redraws a figure that its chapter has already shown at rest."""

from typing import Any

import ipywidgets as ui
import numpy as np
import sympy as sp
from IPython.display import display

from ..equation.family import Family
from ..equation.measures import residual
from ..equation.projectors import projector_family, spectral_sum
from ..equation.signs import shift_projectors
from ..linalg import spectral_projectors
from . import plots
from .display import show


def _slider(label: str, value: float, low: float, high: float, step: float = 1) -> Any:
    kind = ui.IntSlider if step == 1 else ui.FloatSlider
    layout = {
        "description": label,
        "continuous_update": False,
        "style": {"description_width": "initial"},
    }
    return kind(value=value, min=low, max=high, step=step, **layout)


def shift(A: sp.Matrix, alpha: float = -0.5) -> Any:
    """Slide α across the spectrum, and see the projector (I + sign(A + αI))/2 that it selects."""
    values = [G.eigenvalue for G in spectral_projectors(A)]
    parts = [complex(z).real for z in values]

    def draw(alpha: float) -> None:
        exact = sp.Rational(round(4 * alpha), 4)
        right = [part + alpha > 0 for part in parts]
        plots.spectra({f"α = {alpha:g}": values}, [right], [[-alpha]])
        try:
            P = shift_projectors(A, exact)[0]
            print(f"At α = {exact} the projector has rank {P.trace()}.")
            display(show(P=P))
        except ValueError:
            print("The line passes through an eigenvalue, so the sign is undefined.")

    low, high = np.floor(-max(parts) - 1), np.ceil(-min(parts) + 1)
    return ui.interactive(draw, alpha=_slider("α", alpha, low, high, 0.25))


def subset(A: sp.Matrix) -> Any:
    """Tick the eigenvalues in Γ, and see the family of their projector."""
    values = [G.eigenvalue for G in spectral_projectors(A)]

    def draw(**ticks: bool) -> None:
        chosen = [z for z, ticked in zip(values, ticks.values(), strict=True) if ticked]
        family = projector_family(A, spectral_sum(A, chosen))
        title = f"Γ = {{{', '.join(map(str, chosen))}}}\ndimension {family.dimension}"
        plots.patterns({title: family.general_member()})

    boxes = {
        f"z{k}": ui.Checkbox(k == len(values) - 1, description=f"eigenvalue {z}")
        for k, z in enumerate(values)
    }
    return ui.interactive(draw, **boxes)


def parameters(family: Family, start: list[int]) -> Any:
    """Move through an exact family: X changes, and it remains a solution."""

    def draw(**weights: int) -> None:
        A, X = family.A, family.member(sp.Matrix(*family.shape, list(weights.values())))
        plots.patterns(
            {"$X$": X, "$AXA$": A * X * A, "$XAX$": X * A * X, "$AX - XA$": A * X - X * A}
        )
        print(f"residual: {residual(A, X)}")

    sliders = {f"w{k}": _slider(f"w{k}", value, -3, 3) for k, value in enumerate(start, 1)}
    return ui.interactive(draw, **sliders)


def jordan_ring() -> Any:
    """Perturb the corner of a Jordan block by ε, and see its eigenvalues land on a ring."""

    def draw(order: int, exponent: int) -> None:
        J = np.eye(order, k=1)
        J[-1, 0] = 10.0**exponent
        radius = 10 ** (exponent / order)
        title = f"order {order}, ε = 1e{exponent}: radius {radius:.2g}"
        plots.spectra({title: list(np.linalg.eigvals(J))}, radius=radius)

    return ui.interactive(
        draw, order=_slider("order k", 4, 2, 16), exponent=_slider("log₁₀ ε", -16, -16, -1)
    )


def rank_tolerance(matrices: dict[str, np.ndarray]) -> Any:
    """Move the threshold through the singular values, and see the ranks change."""

    def draw(exponent: int) -> None:
        plots.singular_values(matrices, 10.0**exponent)

    return ui.interactive(draw, exponent=_slider("log₁₀ tol", -13, -18, -1))
