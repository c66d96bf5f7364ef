"""Read a matrix from pasted text or from a file. Nothing is evaluated or unpickled."""

from .files import read_matrix
from .text import parse_matrix

__all__ = ["parse_matrix", "read_matrix"]
