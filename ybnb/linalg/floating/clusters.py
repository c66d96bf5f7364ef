"""Decide which computed eigenvalues are copies of one true eigenvalue."""

import numpy as np
import scipy.linalg
from scipy.sparse import csgraph, csr_array

from ..tolerance import CLOSE_ABOVE, Tolerance
from .norms import TINY, frobenius

#: Two neighbours on a diagonal, and the least change of the matrix, relatively, that joins them.
Edge = tuple[int, int, float]
#: Where the way between two neighbours is sampled. The ridge between them is usually halfway, but
#: lies nearer to the one that is better conditioned.
WAYPOINTS = (0.5, 0.25, 0.75)
#: The solves of inverse iteration, in BLAS's code: 0 with T, and 2 with T*.
SOLVES = (0, 2, 0)


class Resolvent:
    """Estimates σ_min(T − zI)/‖T‖ for a triangular T by inverse iteration, in O(n²) a point."""

    def __init__(self, T: np.ndarray) -> None:
        self.work = np.array(T, dtype=complex, order="F")
        self.diagonal, self.size = T.diagonal().copy(), frobenius(T) or 1.0
        self.start = np.random.default_rng(0).standard_normal(len(T)) + 0j

    def __call__(self, z: complex) -> float:
        shifted = self.diagonal - z
        bound = float(np.abs(shifted).min())
        np.fill_diagonal(self.work, shifted)
        x = self.start / scipy.linalg.norm(self.start)
        for transpose in SOLVES if bound else ():
            x = scipy.linalg.blas.ztrsv(self.work, x, trans=transpose)
            growth = scipy.linalg.norm(x, check_finite=False)
            if not np.isfinite(growth):
                return 0.0
            x, bound = x / growth, min(bound, 1 / growth)
        return bound / self.size


def cluster(T: np.ndarray, zeros: int, tolerance: Tolerance) -> tuple[np.ndarray, list[Edge]]:
    """Label the diagonal of T, whose first `zeros` entries are the eigenvalue 0.

    Two neighbours in a minimum spanning tree share a label when every point between them is an
    eigenvalue of some matrix within the tolerance of T. Also returns all pairs of neighbours.
    """
    points, sigma_min, tol = T.diagonal(), Resolvent(T), tolerance.value
    labels, gaps = np.zeros(len(T), dtype=int), []
    # SciPy would take the distance 0 between equal eigenvalues for a missing edge.
    distances = csr_array(np.triu(abs(points[:, None] - points) + TINY, 1))
    order, parents = csgraph.breadth_first_order(csgraph.minimum_spanning_tree(distances), 0, False)
    for i, j in zip(parents[order[1:]], order[1:], strict=True):
        ridge = 0.0
        for t in WAYPOINTS if j >= zeros else ():
            ridge = max(ridge, sigma_min(points[i] + t * (points[j] - points[i])))
            if ridge > CLOSE_ABOVE * tol:  # they are clearly apart
                break
        # The staircase has already decided which eigenvalues are 0.
        labels[j] = labels[i] if j < zeros or (ridge <= tol and i >= zeros) else j
        gaps.append((i, j, ridge))
    return labels, gaps
