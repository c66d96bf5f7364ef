"""Text that can be printed where the encoding has no λ, ≈ or ≠, as in a file on Windows."""

import locale
import re
import sys
import unicodedata

_SIGNS = {
    "−": "-",
    "–": "-",
    "×": "x",
    "·": "*",
    "±": "+-",
    "≈": "~",
    "≠": "!=",
    "≤": "<=",
    "≥": ">=",
    "→": "->",
    "‖": "||",
    "′": "'",
    "√": "sqrt ",
    "∞": "infinity",
    "⊕": "(+)",
    "⊗": "(x)",
    "§": "section ",
}
#: Characters that are spelled out together: an exponent, a product of Greek letters, or one sign.
_NOT_ASCII = re.compile("(?P<raised>[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᴰᵀᵏᵐⁿᵖ]+)|(?P<greek>[Α-Ωα-ω]+)|[^\0-\x7f]")


def _can_print(text: str) -> bool:
    """`print` does not tell an object where it will go, so we allow for the usual places.

    They are the standard output, and a file that was opened without an `encoding`. The file is
    left out in a notebook, whose output is no stream of bytes and can show every sign.
    """
    try:
        text.encode(getattr(sys.stdout, "encoding", None) or "utf-8")
        if sys.stdout is None or hasattr(sys.stdout, "buffer"):
            text.encode(locale.getpreferredencoding(do_setlocale=False))
    except UnicodeEncodeError:
        return False
    return True


def _greek_name(letter: str) -> str:
    name = unicodedata.name(letter, letter).split()[-1].replace("LAMDA", "LAMBDA")
    return name.title() if letter.isupper() else name.lower()


def _spelled(match: re.Match[str]) -> str:
    if _can_print(match[0]):
        return match[0]
    if match["greek"]:
        spelling = " ".join(map(_greek_name, match[0]))
    else:
        # Unicode knows the plain form of raised, lowered and ornate characters: ², ₁ and ℂ.
        plain = unicodedata.normalize("NFKC", match[0])
        spelling = ("^" if match["raised"] else "") + "".join(_SIGNS.get(c, c) for c in plain)
    return spelling.encode("ascii", "backslashreplace").decode()


def printable(text: str) -> str:
    """The text, with ASCII for each sign that could not be printed: A⁻¹ ≠ λ becomes A^-1 != lambda.

    Every `__repr__` that may hold such signs ends with this.
    """
    return text if _can_print(text) else _NOT_ASCII.sub(_spelled, text)
