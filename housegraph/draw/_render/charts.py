"""Axes for the plots, in a style."""

from fractions import Fraction

from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.ticker import ScalarFormatter

from ...model._errors import InvalidInput
from ...model._numbers import Number
from .figure import checked, new_figure, written
from .fonts import families
from .look import Look
from .style import FIRST, INK, MUTED, SECOND, THIN, THIRD, Style, Width, inches
from .text import text_width, wrapped

COLOURS = [FIRST, SECOND, THIRD, INK, MUTED]
MARKERS = "os^DvPX<>*"
DASHES = ["-", "--", "-.", ":"]


def series_style(number: int) -> tuple[str, str, str]:
    """A colour's role, a marker and dashes. The first forty differ in marker or dashes."""
    turn, marker = divmod(number, len(MARKERS))
    return COLOURS[number % len(COLOURS)], MARKERS[marker], DASHES[(marker + turn) % len(DASHES)]


def axes_width(ax: Axes) -> float:
    """In points."""
    return ax.get_position().width * ax.figure.bbox.width * 72 / ax.figure.dpi


def chart_size(style: Style, width: Width, shape: float = 0.72) -> tuple[float, float]:
    """In inches. A wide chart is no higher than one of a column."""
    across = inches(style, width)
    height = shape * min(across, style.font_size / 2)
    return across, min(height, style.height or height)


def chart(ax: Axes | None, style: Style, width: Width, shape: float = 0.72) -> Axes:
    if ax is None:
        ax = new_figure(style, *chart_size(style, width, shape), layout="constrained").add_subplot()
    return dressed(checked(ax), style)


def dressed(ax: Axes, style: Style) -> Axes:
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_linewidth(THIN)
    ax.tick_params(which="both", labelsize=style.font_size, width=THIN, pad=2)
    ax.tick_params(which="both", labelfontfamily=families(style))
    ax.tick_params(length=2.5)
    for axis in (ax.xaxis, ax.yaxis):
        axis.get_offset_text().set(**written("", style))
        formatter = axis.get_major_formatter()
        if isinstance(formatter, ScalarFormatter):
            vars(formatter)["_usetex"] = False  # it has a setter only from matplotlib 3.10 on
    return ax


def name_axes(ax: Axes, style: Style, x: str, y: str) -> None:
    ax.set_xlabel("", labelpad=2).set(**written(x, style))
    ax.set_ylabel("", labelpad=3).set(**written(y, style))


def fitting(text: str, ems: float, style: Style, look: Look, lines: int = 1) -> list[str]:
    room = ems * style.font_size
    return wrapped(text, room, lambda line: text_width(line, style), lines, look.names)


def finished(
    ax: Axes, style: Style, look: Look, columns: int, lower: Axes | None = None, caption: str = ""
) -> Axes:
    """With the legend and a title above it, and a caption below ``lower``, by default itself."""
    rows = legend_above(ax, style, look, columns)
    lower = lower or ax
    title = look.heading("")
    if title:
        pad = style.font_size * (0.5 + 1.3 * rows)
        ax.set_title("", loc="left", pad=pad).set(**written(title, style), weight="bold")
    caption = look.own(look.caption, caption)
    if caption:
        across = axes_width(lower)
        y = -4.0
        for line in fitting(caption, across / style.font_size, style, look, 99):
            text = lower.annotate("", (0.5, 0), (0, y), lower.xaxis.label, "offset points")
            text.set(**written(line, style), ha="center", va="top")
            y -= 1.22 * style.font_size
    return ax


def legend_above(ax: Axes, style: Style, look: Look, columns: int) -> int:
    """Outside the axes, where it can cover nothing. Returns its most lines of text."""
    pairs = zip(*ax.get_legend_handles_labels(), strict=True)
    entries = {handle: look.entry(text) for handle, text in pairs if look.entry(text)}
    if isinstance(look.legend, str):
        entries = {Line2D([], [], ls=""): look.own(look.legend, "")}
    if not entries:
        return 0
    legend = ax.legend(
        list(entries),
        ["-"] * len(entries),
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
    for text, said in zip(legend.get_texts(), entries.values(), strict=True):
        text.set(**written(said, style))
    return -(-len(entries) // columns) * max(said.count("\n") + 1 for said in entries.values())


def plotted(value: Number) -> float:
    try:
        return float(Fraction(value))
    except OverflowError:
        raise InvalidInput("these numbers are too large to plot") from None
