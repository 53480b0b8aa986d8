"""Sizes and colours. The colours are Okabe and Ito's, and never the only cue."""

from dataclasses import dataclass
from typing import Any

from ..model._errors import InvalidInput

INK, GREY, FAINT, PALE, WHITE = "#000000", "#666666", "#B4B4B4", "#EDEDED", "#FFFFFF"
BLUE, SKY, ORANGE, RED, GREEN = "#0072B2", "#A9D5EE", "#F3C566", "#C24F00", "#009E73"
THIN, MEDIUM, THICK = 0.5, 0.8, 1.6  # points, at a text size of 9


@dataclass(frozen=True)
class Style:
    """A venue's column and full width in inches, and the text's size in points and its font.

    STIXGeneral comes with matplotlib and matches Times.
    """

    column: float
    full: float
    font_size: float = 9
    font: str = "STIXGeneral"


STYLES = {
    "aaai": Style(3.3, 7.0),
    "ijcai": Style(3.375, 7.0),
    "acm": Style(5.48, 5.48),
    "elsevier": Style(90 / 25.4, 190 / 25.4, 8),
    "slides": Style(6.0, 12.0, 14, "DejaVu Sans"),
}


def style_named(style: str | Style) -> Style:
    if isinstance(style, Style):
        return style
    if str(style).lower() not in STYLES:
        raise InvalidInput(f"there is no style {style!r}; choose from {', '.join(STYLES)}")
    return STYLES[style.lower()]


def inches(style: Style, width: Any) -> float:
    if width in ("column", "full"):
        return getattr(style, width)
    if not isinstance(width, int | float) or not style.font_size / 5 <= width <= 100:
        raise InvalidInput(
            f"width is {width!r}, not 'column', 'full' or from {style.font_size / 5} to 100 inches"
        )
    return width
