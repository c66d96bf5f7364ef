"""One look for all figures. Series differ in marker and dash as well as in colour."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.pyplot as plt

# The Okabe–Ito colours, which readers with colour blindness can tell apart.
BLUE, RED, BLACK = "#0072B2", "#D55E00", "#000000"
COLOURS = (BLUE, RED, "#009E73", "#CC79A7", BLACK, "#E69F00")
GREY, PALE_BLUE, PALE_ORANGE = "#777777", "#D6E8F5", "#FBE3B8"
MARKERS, DASHES = "os^vD*", ("-", "--", "-.", ":", "-", "--")

_SETTINGS: Any = {
    "font.size": 10.5,
    "axes.titlesize": 10.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "legend.fontsize": 9.5,
    "lines.markersize": 5,
    "mathtext.fontset": "dejavusans",
}


@contextmanager
def panels(
    columns: int = 1, rows: int = 1, size: tuple[float, float] = (7.5, 3.4), **options: Any
) -> Iterator[list[Any]]:
    """The axes of a new figure, which is shown when the block ends."""
    with plt.rc_context(_SETTINGS):
        figure, axes = plt.subplots(
            rows, columns, figsize=size, dpi=100, layout="constrained", squeeze=False, **options
        )
        try:
            yield list(axes.flat)
            plt.show()
        finally:
            plt.close(figure)


def series(k: int) -> dict[str, Any]:
    """Colour, marker and dash of the k-th series."""
    return {"color": COLOURS[k % 6], "marker": MARKERS[k % 6], "linestyle": DASHES[k % 6]}
