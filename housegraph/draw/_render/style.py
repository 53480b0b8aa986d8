"""Sizes, and colours by role. The colours are Okabe and Ito's, and never the only cue."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from matplotlib.colors import is_color_like, to_hex

from ...model._errors import InvalidInput

COLORS = {
    (INK := "ink"): "#000000",
    (MUTED := "muted"): "#666666",
    (FAINT := "faint"): "#B4B4B4",
    (PALE := "pale"): "#EDEDED",
    (PAPER := "paper"): "#FFFFFF",
    (AGENT := "agent"): "#000000",
    (HOUSE := "house"): "#A9D5EE",
    (HELD := "held"): "#0072B2",
    (UTILITY := "utility"): "#5BA3D0",
    (SUBSIDY := "subsidy"): "#C24F00",
    (PAID := "paid"): "#F3C566",
    (ENVY := "envy"): "#C24F00",
    (PATH := "path"): "#0072B2",
    (CHOSEN := "chosen"): "#F3C566",
    (HIGHLIGHT := "highlight"): "#E3A6C8",
    (FIRST := "first"): "#0072B2",
    (SECOND := "second"): "#C24F00",
    (THIRD := "third"): "#009E73",
}
THIN, MEDIUM, THICK = 0.5, 0.8, 1.6  # points, at a text size of 9


@dataclass(frozen=True)
class Style:
    """A venue's column and full width in inches, and the text's size in points and its font.

    ``colors`` maps roles, such as ``"held"`` and ``"subsidy"``, to colours of matplotlib.
    ``height`` is the most that a picture may take. STIXGeneral comes with matplotlib and matches
    Times.
    """

    column: float = 3.3
    full: float = 7.0
    font_size: float = 9
    font: str = "STIXGeneral"
    colors: Mapping[str, Any] = field(default_factory=dict, hash=False, repr=False)
    height: float | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        for role, colour in self.colors.items():
            if role not in COLORS:
                raise InvalidInput(f"there is no role {role!r}; choose from {', '.join(COLORS)}")
            if not is_color_like(colour):
                raise InvalidInput(f"the colour of {role!r} is {colour!r}, which is none")

    def _colour(self, role: str) -> str:
        return to_hex(self.colors.get(role, COLORS[role]))


STYLES = {
    "aaai": Style(3.3, 7.0),
    "ijcai": Style(3.375, 7.0),
    "acm": Style(5.48, 5.48),
    "elsevier": Style(90 / 25.4, 190 / 25.4, 8),
    "slides": Style(6.0, 12.0, 14, "DejaVu Sans"),
    "beamer": Style(3.3, 5.5, 8, "DejaVu Sans", height=2.75),  # a 16:9 frame, below its title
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
