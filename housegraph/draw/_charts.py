"""Axes for the plots, in a style."""

from fractions import Fraction
from typing import Any

from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties

from ..model._errors import InvalidInput
from ._figure import checked, font, new_figure
from ._style import BLUE, GREEN, GREY, INK, RED, THIN, Style, inches
from ._text import families

SERIES = [(BLUE, "o", "-"), (RED, "s", "--"), (GREEN, "^", "-."), (INK, "D", ":"), (GREY, "v", "-")]


def chart(ax: Any, style: Style, width: Any, shape: float = 0.72) -> Axes:
    if ax is None:
        across = inches(style, width)
        height = shape * min(across, style.font_size / 2)
        ax = new_figure(across, height, layout="constrained").add_subplot()
    return dressed(checked(ax), style)


def dressed(ax: Axes, style: Style) -> Axes:
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_linewidth(THIN)
    ax.tick_params(which="both", labelsize=style.font_size, width=THIN, pad=2)
    ax.tick_params(which="both", labelfontfamily=families(style))
    ax.tick_params(length=2.5)
    for axis in (ax.xaxis, ax.yaxis):
        axis.get_offset_text().set(**font(style))
    return ax


def name_axes(ax: Axes, style: Style, x: str, y: str) -> None:
    ax.set_xlabel(x, labelpad=2, **font(style))
    ax.set_ylabel(y, labelpad=3, **font(style))


def legend_above(ax: Axes, style: Style, columns: int) -> None:
    """Outside the axes, where it can cover nothing."""
    legend = ax.legend(
        *ax.get_legend_handles_labels(),
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=columns,
        frameon=False,
        prop=FontProperties(family=families(style), size=style.font_size),
        borderpad=0,
        borderaxespad=0.3,
        labelspacing=0.25,
        columnspacing=1,
        handlelength=1.6,
        handletextpad=0.4,
    )
    for text in legend.get_texts():
        text.set(**font(style))


def plotted(value: Any) -> float:
    try:
        return float(Fraction(value))
    except OverflowError:
        raise InvalidInput("these numbers are too large to plot") from None
