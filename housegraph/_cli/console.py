"""Text for a console whose encoding lacks some characters, as cp1252 lacks ≤."""

import codecs
from typing import TextIO

HANDLER = "housegraph-spelling"
SPELLINGS = {
    "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "−": "-", "–": "-", "×": "x", "·": "*", "…": "...",
    "→": "->", "⇒": "=>", "⇐": "<=", "⇔": "<=>", "τ": "tau", "Δ": "Delta", "’": "'",
}  # fmt: skip
SUPERSCRIPTS = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
PLAIN_DIGITS = str.maketrans(SUPERSCRIPTS, "-0123456789")


def spell_what_it_lacks(stream: TextIO) -> None:
    """Our symbols are spelt out, and a label's letters are escaped, so that no result is lost."""
    codecs.register_error(HANDLER, _spelt)
    if hasattr(stream, "reconfigure"):
        stream.reconfigure(errors=HANDLER)


def _spelt(error: UnicodeError) -> tuple[str, int]:
    """The text for the first character that failed, and where to go on."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text, start = error.object, error.start
    character = text[start]
    if character in SUPERSCRIPTS:  # a whole exponent, though the console may have some of it
        end = start + 1
        while end < len(text) and text[end] in SUPERSCRIPTS:
            end += 1
        return "^" + text[start:end].translate(PLAIN_DIGITS), end
    escaped = character.encode("ascii", "backslashreplace").decode()
    return SPELLINGS.get(character, escaped), start + 1
