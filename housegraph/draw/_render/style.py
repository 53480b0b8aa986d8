"""Sizes, and colours by role. The colours are Okabe and Ito's, and never the only cue."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from matplotlib.colors import is_color_like, to_hex
from matplotlib.typing import ColorType

from ...model._errors import InvalidInput

#: ``"column"``, ``"full"``, or a number of inches.
Width: TypeAlias = str | float

INK = "ink"
MUTED = "muted"
FAINT = "faint"
PALE = "pale"
PAPER = "paper"
AGENT = "agent"
HOUSE = "house"
HELD = "held"
UTILITY = "utility"
SUBSIDY = "subsidy"
PAID = "paid"
ENVY = "envy"
PATH = "path"
CHOSEN = "chosen"
HIGHLIGHT = "highlight"
FIRST = "first"
SECOND = "second"
THIRD = "third"
COLORS = {
    INK: "#000000",
    MUTED: "#666666",
    FAINT: "#B4B4B4",
    PALE: "#EDEDED",
    PAPER: "#FFFFFF",
    AGENT: "#000000",
    HOUSE: "#A9D5EE",
    HELD: "#0072B2",
    UTILITY: "#5BA3D0",
    SUBSIDY: "#C24F00",
    PAID: "#F3C566",
    ENVY: "#C24F00",
    PATH: "#0072B2",
    CHOSEN: "#F3C566",
    HIGHLIGHT: "#E3A6C8",
    FIRST: "#0072B2",
    SECOND: "#C24F00",
    THIRD: "#009E73",
}
THIN, MEDIUM, THICK = 0.5, 0.8, 1.6  # points, at a text size of 9


@dataclass(frozen=True)
class Style:
    """The sizes, font and colours of a venue. :data:`STYLES` has ready ones.

    Attributes:
        column: The width of a column, in inches.
        full: The width of the page's text, in inches.
        font_size: The size of all text, in points.
        font: A font that matplotlib knows. STIXGeneral comes with it, and matches Times.
        colors: Maps roles, such as ``"held"`` and ``"subsidy"``, to colours of matplotlib.
        height: The most inches that a picture may take, or None.

    Examples:
        >>> Style(column=4, colors={"held": "black"})
        Style(column=4, full=7.0, font_size=9, font='STIXGeneral')
    """

    column: float = 3.3
    full: float = 7.0
    font_size: float = 9
    font: str = "STIXGeneral"
    colors: Mapping[str, ColorType] = field(default_factory=dict, hash=False, repr=False)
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


def inches(style: Style, width: Width) -> float:
    if width == "column":
        return style.column
    if width == "full":
        return style.full
    if not isinstance(width, int | float) or not style.font_size / 5 <= width <= 100:
        raise InvalidInput(
            f"width is {width!r}, not 'column', 'full' or from {style.font_size / 5} to 100 inches"
        )
    return width
