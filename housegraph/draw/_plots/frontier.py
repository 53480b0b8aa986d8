"""Welfare against total subsidy."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ... import analysis
from .._render.charts import chart, finished, name_axes, plotted
from .._render.look import Look, with_options
from .._render.style import FIRST, MEDIUM, MUTED, PAPER, SECOND, THIN, THIRD, Style, style_named
from .._render.text import number


@with_options
def frontier(
    source: Any,
    *,
    ax: Axes | None = None,
    style: str | Style = "aaai",
    width: Any = "column",
    look: Look,
) -> Axes:
    """The best welfare that each total subsidy buys. Takes an instance, or its frontier."""
    found = source if isinstance(source, analysis.Frontier) else analysis.frontier(source)
    style = style_named(style)
    ax = chart(ax, style, width, 0.8)
    points = [(plotted(outcome.total), plotted(outcome.welfare)) for outcome in found]
    xs, ys = zip(*points, strict=True)
    ax.step(
        xs, ys, "-" if found.complete else ":", where="post", color=style._colour(MUTED), lw=MEDIUM
    )
    for proved in (True, False):
        if chosen := [point for point, p in zip(points, found.proved, strict=True) if p == proved]:
            pen: Any = (
                {"mfc": style._colour(FIRST)}
                if proved
                else {"mfc": style._colour(PAPER), "label": "not proved undominated"}
            )
            ax.plot(
                *zip(*chosen, strict=True),
                "o",
                color=style._colour(FIRST),
                ms=3.5,
                mew=THIN,
                **pen,
            )
    for at, title, marker, colour in (
        (0, "cheapest", "s", style._colour(SECOND)),
        (-1, "efficient", "D", style._colour(THIRD)),
    ):
        text = f"{title}{'' if found.proved[at] else ' found'}: "
        text += f"subsidy {number(found[at].total)}, welfare {number(found[at].welfare)}"
        ax.plot(*points[at], marker, color=colour, mfc="none", ms=7, mew=1.2, label=text)
    for axis, values in ((ax.xaxis, xs), (ax.yaxis, ys)):
        whole = all(value.is_integer() for value in values)
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1))
    ax.margins(0.06)
    unit = found[0].instance.unit
    name_axes(ax, style, "total subsidy" + (f", in {look.name(unit)}" if unit else ""), "welfare")
    return finished(ax, style, look, 1)
