"""Which installed fonts print a text."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache

from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font

from ...model._warnings import warn
from .style import Style

BUNDLED = "DejaVu Sans"  # comes with matplotlib, and has most alphabets


def families(style: Style, text: str = "") -> list[str]:
    """The style's font first, and then those that have the letters which it lacks."""
    found = [style.font, BUNDLED]
    for letter in "" if text.isascii() else filter(str.isprintable, text):
        if not any(_has(family, letter) for family in found):
            other = _family_with(letter)
            if other:
                found.append(other)
    return found


def warn_of_missing(texts: Iterable[tuple[str, list[str]]]) -> None:
    """Once, for the letters of these texts that none of their fonts has."""
    missing = {
        letter: None
        for text, fonts in texts
        if not text.isascii()
        for letter in filter(str.isprintable, text)
        if not any(_has(family, letter) for family in fonts)
    }
    if missing:
        warn(
            f"no font that matplotlib knows has {' '.join(list(missing)[:5])}, so the picture "
            "shows boxes; add such a font with matplotlib.font_manager.fontManager.addfont(path) "
            'and give style=Style(font="its name"), or give other names with labels='
        )


@contextmanager
def without_glyph_warnings() -> Iterator[None]:
    """matplotlib warns for each letter, each time; :func:`warn_of_missing` speaks for them all."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not sup")
        yield


def _has(family: str, letter: str) -> bool:
    return _file_has(findfont(FontProperties(family=[family])), letter)


@cache
def _file_has(path: str, letter: str) -> bool:
    try:
        return bool(get_font(path).get_char_index(ord(letter)))
    except (OSError, RuntimeError):  # it was removed since matplotlib listed it, or is damaged
        return False


def _family_with(letter: str) -> str | None:
    """TrueType comes first, since every version of matplotlib embeds it well in a PDF."""
    fonts = [font for font in fontManager.ttflist if not font.name.startswith("Last Resort")]
    fonts.sort(key=lambda font: (not font.fname.lower().endswith(".ttf"), font.name))
    for font in fonts:
        if _file_has(font.fname, letter) and _has(font.name, letter):
            return font.name
    return None
