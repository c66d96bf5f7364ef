"""The options and limits of one reading, and its record of what was left out."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

MIB = 2**20
#: Text is held in memory several times over while it is cut into cells.
MAX_TEXT = 64 * MIB
#: A dense complex matrix of this order takes 1.6 GB, however small its file is.
MAX_ORDER = 10_000
#: Each exact entry is a SymPy object. This many, a matrix of order 500, take seconds to make.
MAX_EXACT_ENTRIES = 250_000
#: At least this share of a large table's cells are entries. The rest may be labels.
LEAST_SHARE_OF_ENTRIES = 0.9
#: So many characters of the user's text are enough to find the place again.
SHOWN_LENGTH = 40

Rows = list[list[str]]
Shape = tuple[int, ...]
Error = TypeVar("Error", bound=Exception)


class Marked(NamedTuple):
    """Whether quotes or a rule set off the first row, and the first column."""

    row: bool = False
    column: bool = False
    #: Whether spaces leave the corner empty, above the first column.
    corner: bool = False


def shown(text: str) -> str:
    """The user's text, quoted and short enough for a message."""
    return repr(text if len(text) <= SHOWN_LENGTH else text[:SHOWN_LENGTH] + "…")


def in_one_line(error: Error) -> Error:
    """The error, which Jupyter now shows without its frames: they tell nothing about the input."""
    line = f"{type(error).__name__}: {getattr(error, 'strerror', None) or error}"
    vars(error)["_render_traceback_"] = [line].copy  # unlike a lambda, this can be pickled
    return error


def require_short_text(length: int) -> None:
    """Refuse a text, or a file of text, that is too long to read."""
    if length > MAX_TEXT:
        raise ValueError(
            f"the text is past the limit of {MAX_TEXT // MIB} MiB: save the matrix as a .npy file"
        )


@dataclass
class Reading:
    """What the caller asked for, what the reader skipped, and where it had to guess."""

    exact: bool = False
    decimal: str | None = None
    variable: str | None = None
    skipped: list[str] = field(default_factory=list)
    #: Each continues a sentence that begins with "the reader".
    guesses: list[str] = field(default_factory=list)
    #: The lines that were left out, to be searched for rows once the matrix is known.
    leftovers: list[str] = field(default_factory=list, init=False)

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.' or ',', not {self.decimal!r}")

    def skip(self, what: str, cells: list[str]) -> None:
        """Record text that is no part of the matrix, for `report` to list."""
        self.skipped.append(f"{what} {shown(' '.join(filter(None, cells)))}")

    def leave_out(self, lines: Iterable[str]) -> None:
        """Every step that drops lines passes them here, so that no row can vanish unnoticed."""
        self.leftovers.extend(filter(None, lines))

    def guess(self, what: str) -> None:
        """Record a choice that the text did not settle."""
        self.guesses.append(what)

    def warn(self) -> None:
        """Pass the guesses on to the caller of `parse_matrix` or `read_matrix`."""
        for guess in dict.fromkeys(self.guesses):
            warnings.warn(f"the reader {guess}", stacklevel=3)

    def require_room(self, entries: float) -> None:
        """Refuse an exact matrix too large to compute with."""
        if self.exact and entries > MAX_EXACT_ENTRIES:
            raise ValueError(
                f"the matrix is past the limit of {MAX_EXACT_ENTRIES} entries for exact=True: "
                "read it in floating point"
            )

    def gather(self, rows: Iterable[list[str]]) -> Rows:
        """A table's rows as a list. One too large for `exact` is refused before its end."""
        if not self.exact:
            return list(rows)
        gathered, cells = [], 0
        for row in rows:
            gathered.append(row)
            cells += sum(map(bool, row))
            self.require_room(LEAST_SHARE_OF_ENTRIES * cells)
        return gathered

    def require_shape(self, shape: Shape) -> None:
        """Check a declared shape, before any memory is spent on it."""
        if len(shape) != 2 or min(shape) < 1 or max(shape) > MAX_ORDER:
            raise ValueError(
                f"the array has the shape {shape}, which cannot be read: "
                f"save a matrix with 1 to {MAX_ORDER} rows and columns"
            )
        self.require_room(shape[0] * shape[1])

    def choose(self, shapes: dict[str, Shape], kind: str = "numeric variables") -> str:
        """The name that was asked for, or else that of the file's only matrix."""
        if not shapes:
            raise ValueError(
                f"the file holds no {kind}, and structs and objects are not opened: "
                "save the matrix by itself"
            )
        matrices = [name for name, shape in shapes.items() if len(shape) > 1 and min(shape) > 1]
        candidates = [self.variable] if self.variable else matrices or list(shapes)
        if len(candidates) != 1 or candidates[0] not in shapes:
            raise ValueError(f"the {kind} are {list(shapes)}: name one of them with variable=")
        (chosen,) = candidates
        if not self.variable and len(shapes) > 1:
            self.skip(f"the other {kind}", [name for name in shapes if name != chosen])
        return chosen
