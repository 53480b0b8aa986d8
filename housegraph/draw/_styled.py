"""Our style for a user's own matplotlib figures."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import matplotlib as mpl
from matplotlib.rcsetup import cycler

from ..model._types import Unchecked
from ._render.charts import MARKERS, chart_size, series_style
from ._render.figure import FOR_PRINT, PRINT_DPI, SCREEN_DPI
from ._render.fonts import families
from ._render.style import INK, MEDIUM, PAPER, THIN, Style, Width, style_named
from ._render.text import math_font

TEXT_SIZES = (
    "font.size", "axes.labelsize", "axes.titlesize", "xtick.labelsize", "ytick.labelsize",
    "legend.fontsize", "legend.title_fontsize", "figure.titlesize", "figure.labelsize",
)  # fmt: skip
THIN_LINES = (
    "axes.linewidth", "grid.linewidth", "patch.linewidth", "xtick.major.width",
    "ytick.major.width", "xtick.minor.width", "ytick.minor.width",
)  # fmt: skip
INKED = ("text.color", "axes.edgecolor", "axes.labelcolor", "xtick.color", "ytick.color")


@contextmanager
def styled(style: str | Style = "aaai", *, width: Width = "column") -> Iterator[Style]:
    """Give the figures that you make in a ``with`` block the size, fonts and colours of ours.

    Lines differ by their dashes too, so that they survive print in grey. matplotlib's settings are
    restored when the block ends, after an error too. Save the figure inside the block or with
    :func:`save`, so that a PDF has no Type 3 fonts.

    Args:
        style: A name in :data:`STYLES`, or a :class:`Style`.
        width: ``"column"``, ``"full"``, or a number of inches.

    Returns:
        A context manager, which gives the :class:`Style`.

    Examples:
        >>> from matplotlib import pyplot
        >>> with styled("aaai", width="full"):
        ...     figure, ax = pyplot.subplots()
        >>> float(figure.get_figwidth())
        7.0
    """
    from matplotlib import pyplot

    style = style_named(style)
    settings: Unchecked = FOR_PRINT | _settings(style, width)
    pyplot.draw_if_interactive()  # loads the backend, whose own settings must outlast the block
    with mpl.rc_context(settings):
        yield style


def _settings(style: Style, width: Width) -> dict[str, object]:
    roles, _, dashes = zip(*map(series_style, range(len(MARKERS))), strict=True)
    return {
        **dict.fromkeys(TEXT_SIZES, style.font_size),
        **dict.fromkeys(THIN_LINES, THIN),
        **dict.fromkeys(INKED, style._colour(INK)),
        "figure.figsize": chart_size(style, width),
        "figure.dpi": SCREEN_DPI,
        "figure.facecolor": style._colour(PAPER),
        "figure.constrained_layout.use": True,
        "savefig.dpi": PRINT_DPI,
        "savefig.bbox": "standard",
        "font.family": families(style),
        "mathtext.fontset": math_font(style),
        "text.usetex": False,
        "axes.facecolor": style._colour(PAPER),
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.prop_cycle": cycler(color=list(map(style._colour, roles)), linestyle=dashes),
        "xtick.major.size": 2.5,
        "ytick.major.size": 2.5,
        "lines.linewidth": 1.3 * MEDIUM,
        "lines.markersize": 3,
        "legend.frameon": False,
    }
