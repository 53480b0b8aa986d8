"""Welfare against total subsidy."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from .. import analysis
from ._charts import chart, legend_above, name_axes, plotted
from ._style import BLUE, GREEN, GREY, MEDIUM, RED, THIN, WHITE, Style, style_named
from ._text import name, number


def frontier(
    source: Any, *, ax: Axes | None = None, style: str | Style = "aaai", width: Any = "column"
) -> Axes:
    """The best welfare that each total subsidy buys. Takes an instance, or its frontier."""
    found = source if isinstance(source, analysis.Frontier) else analysis.frontier(source)
    style = style_named(style)
    ax = chart(ax, style, width, 0.8)
    points = [(plotted(outcome.total), plotted(outcome.welfare)) for outcome in found]
    xs, ys = zip(*points, strict=True)
    ax.step(xs, ys, "-" if found.complete else ":", where="post", color=GREY, lw=MEDIUM)
    for proved in (True, False):
        if chosen := [point for point, p in zip(points, found.proved, strict=True) if p == proved]:
            look = {"mfc": BLUE} if proved else {"mfc": WHITE, "label": "not proved undominated"}
            ax.plot(*zip(*chosen, strict=True), "o", color=BLUE, ms=3.5, mew=THIN, **look)  # type: ignore[arg-type]
    for at, title, marker, colour in ((0, "cheapest", "s", RED), (-1, "efficient", "D", GREEN)):
        text = f"{title}{'' if found.proved[at] else ' found'}: "
        text += f"subsidy {number(found[at].total)}, welfare {number(found[at].welfare)}"
        ax.plot(*points[at], marker, color=colour, mfc="none", ms=7, mew=1.2, label=text)
    for axis, values in ((ax.xaxis, xs), (ax.yaxis, ys)):
        whole = all(value.is_integer() for value in values)
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1))
    ax.margins(0.06)
    unit = found[0].instance.unit
    name_axes(ax, style, "total subsidy" + (f", in {name(unit)}" if unit else ""), "welfare")
    legend_above(ax, style, 1)
    return ax
