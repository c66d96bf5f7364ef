"""Floating point: ranks, the staircase, clusters and the computed spectrum.

`factors` decides the rank of A once, and everything else builds on that decision: `staircase` gives
the index and the Drazin inverse, and `spectrum` the projectors. `entrywise` asks whether what was
dropped is rounding, and `integers` checks a rank exactly where the entries allow it.
"""

from .arithmetic import Floating

__all__ = ["Floating"]
