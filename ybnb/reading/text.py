"""Recognise the notation of pasted text, and cut it into rows of entries."""

import re
import unicodedata
from fractions import Fraction
from typing import Any

from .entries import REAL, Rows, number, shown, to_matrix
from .tables import console_blocks, split_at_spaces

MAX_TEXT = 64 * 2**20

_PLAIN_MARKS = str.maketrans(
    {**dict.fromkeys("−–—‐‑", "-"), **dict.fromkeys("“”", '"'), "⁄": "/", "’": "'", "\r": "\n"}
    | dict.fromkeys("\ufeff\u200b\x1a⎡⎢⎣⎤⎥⎦")
)


def parse_matrix(text: str, *, exact: bool = False, decimal: str | None = None) -> Any:
    """The matrix in pasted text: MATLAB, Python, NumPy, Mathematica, LaTeX or plain rows.

    The result is a NumPy array, or with `exact` a SymPy matrix, in which 0.1 is 1/10. `decimal`
    ('.' or ',') settles a table whose decimal mark is ambiguous.

    >>> parse_matrix("[1 2; 3 -4.5]")
    array([[ 1. ,  2. ],
           [ 3. , -4.5]])
    >>> parse_matrix("{{0.1, 1/3}, {2 I, 0}}", exact=True).tolist()
    [[1/10, 1/3], [2*I, 0]]
    """
    rows, scale = cut(text, decimal)
    return to_matrix(rows, exact, scale)


def cut(text: str, decimal: str | None) -> tuple[Rows, Fraction | None]:
    """The entries as text, and a factor common to them all."""
    if not isinstance(text, str):
        raise TypeError(f"expected text, not {type(text).__name__}; read_matrix reads files")
    if len(text) > MAX_TEXT:
        raise ValueError(f"the text is past the limit of {MAX_TEXT // 2**20} MiB: use a .npy file")
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}")
    if not text.isascii():
        # NFKC would turn 2² into 22 and 1½ into 11/2; these must stay wrong.
        text = re.sub(r"(?<=[0-9.])(?=[¹²³¼-¾⁰-₉⅐-⅞])", "^", text)
        text = unicodedata.normalize("NFKC", text)
    text = re.sub(" +", " ", text.replace("\r\n", "\n").translate(_PLAIN_MARKS))
    if "\\begin" in text:
        return _latex(text)
    if "# type:" in text:
        text = _octave(text)
    text = re.sub(r"(?m)^ ?(#(?![A-Z/0]{3}|#+[,;\t])|%|>>(?!.*\[)|```).*$", "", text)
    name = r"Out\[[0-9]+\](//\w+)? ?[:=]|(?!sep=)[A-Za-z_]\w*+ ?:?="
    text = re.sub(rf"\A\s*+(>>>? ?)?({name})", "", text).strip("\n ")
    if re.search(r"\[,1\]|(?m:^ ?\[1,\])", text):  # R's console
        if text.count("[1,]") > 1:
            raise ValueError("R has wrapped the columns: print again after options(width = 10000)")
        text = re.sub(r"\[,?([0-9]+),?\]", r"n\1", text)
    text = re.sub(r"(?m)^ ?10\^([-+]?[0-9]+) ?× ?$", r"1e\1 *", text)  # MATLAB's Live Editor
    if re.match(r"\s*+([\w.]++\(\s*+)?[\[{]", text):
        return _bracketed(text), None
    factor = re.search(rf"(?m)^ ?({REAL}) ?\* ?$", text)
    if factor and not re.search(r"(?m)^ ?[-+]?[0-9.]+( |$)", text[: factor.start()]):
        return console_blocks(text[factor.end() :], decimal), _factor(factor[1])
    return console_blocks(text, decimal), None


def _factor(text: str) -> Fraction:
    try:
        real, imag = number(text)
        if not imag:
            return real
    except ValueError:
        pass
    raise ValueError(f"cannot read {shown(text)} before the matrix as a real factor")


def _octave(text: str) -> str:
    """Octave's own text format: one dense matrix, with complex entries as (real,imag)."""
    kinds = re.findall(r"# type: (.*)", text)
    if (
        len(kinds) > 1
        or "# ndims" in text
        or not re.fullmatch(r"(float )?(complex )?(matrix|scalar)", kinds[0])
    ):
        raise ValueError(
            f"this Octave file holds {shown(', '.join(kinds))}, not one dense matrix of doubles: "
            "save it with -v7"
        )
    return re.sub(r"\(([^(),]*+),([^(),]*+)\)", r"\1+\2i", text).replace("+-", "-")


def _bracketed(text: str) -> Rows:
    """[1 2; 3 4], [[1, 2], [3, 4]] and {{1, 2}, {3, 4}}, perhaps inside array(…)."""
    text = re.sub(r"[%#].*", "", text).replace("{", "[").replace("}", "]").replace("*^", "e")
    text = re.sub(r"(?:Fraction|Rational)\((-?[0-9]++), ?([0-9]++)\)", r"\1/\2", text)
    text = re.sub(r"np\.(?:float|int|complex)[0-9]++\(([^()]*+)\)|`[0-9.]*+", r"\1", text)
    start, end = text.index("["), text.rfind("]")
    call, body, tail = text[:start].strip(), text[start + 1 : end], text[end + 1 :]
    if not re.fullmatch(r"((\w+\.)*(array|asarray|matrix|Matrix|ImmutableMatrix|tensor)\()?", call):
        raise ValueError(f"{shown(call)} is a function call, and text is never evaluated")
    if end < 0 or body.count("[") != body.count("]"):
        raise ValueError("the brackets do not match: is the end of the matrix missing?")
    if not re.fullmatch(r"(,(dtype=[\w.]+|shape=\([0-9,]+\)))*,?\)?;?", "".join(tail.split())):
        raise ValueError(f"cannot read {shown(tail.strip())} after the matrix")
    if "[" not in body:
        body = re.sub(r"(?<=[0-9.,;ij]) ?\.\.\. ?\n", " ", body)  # MATLAB's continuation
        lines = [line.strip(" \t,") for line in re.split(r"[;\n]", body) if line.strip()]
        return [
            [e for part in line.split(",") for e in split_at_spaces(part) or [""]] for line in lines
        ]
    if body.index("]") < body.index("["):  # one pair of brackets to each row
        body = f"[{body}]"
    rows: Rows = []
    for k, part in enumerate(re.split(r"\[([^\[\]]*+)\]", body)):
        part = " ".join(part.split())
        if k % 2 == 0:
            if "[" in part or "]" in part:
                raise ValueError("the brackets nest more than two deep, so this is not a matrix")
            if stray := part.strip(" ,;"):
                rows.append(
                    [stray] * max(2, len(rows[0]) if rows else 2)
                    if "..." in stray
                    else [f"{stray}]"]
                )
        elif "," in part:
            rows.append([entry.strip() for entry in part.removesuffix(",").split(",")])
        else:  # NumPy pads the real part: 1. +2.j is one entry
            rows.append(split_at_spaces(re.sub(rf" (?=[+-]{REAL}j( |$))", "", part)))
    return rows


def _latex(text: str) -> tuple[Rows, Fraction | None]:
    text = re.sub(r"\\\\(\[[^\]]{0,20}\])?|\\cr\b", "\0", re.sub(r"%.*", "", text))
    text = re.sub(r"\\(begin|end)\{(equation|displaymath|align)\*?\}", "", text)
    text = re.sub(
        r"\\(left|right|displaystyle|hline|phantom\{[^{}]{0,20}\}|[,;:! \[\]()])|[$~]", " ", text
    )
    text = re.sub(r"\\(?:mathrm|mathbf|text) ?\{([^{}]{0,20})\}", r"\1", " ".join(text.split()))
    text = re.sub(r" ?\\(?:times|cdot) ?10\^(?:\{([-+]?[0-9]++)\}|([0-9]))", r"e\1\2", text)
    part = r"(?:\{ ?([-+]?[0-9.]*+ ?[ij]?) ?\}|([0-9]))"
    text = re.sub(rf"(?<![0-9])(?<![0-9] )\\[dt]?frac ?{part} ?{part}", r"\1\2/\3\4 ", text)
    pieces = re.split(r"\\begin\{array\} ?\{[^{}]*+\}|\\(?:begin|end)\{(?:\w*matrix|array)\}", text)
    if len(pieces) != 3:
        raise ValueError("expected exactly one LaTeX matrix or array environment, with its \\end")
    before, body, after = pieces
    if after.strip(" )],."):
        raise ValueError(f"cannot read {shown(after.strip())} after the matrix")
    factor = before.rpartition("=")[2].strip(" ([").removesuffix("\\cdot").strip()
    rows = [
        [" ".join(e.split()) for e in line.split("&")] for line in body.split("\0") if line.strip()
    ]
    return rows, _factor("-1" if factor == "-" else factor) if factor else None
