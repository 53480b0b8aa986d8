"""The minimum subsidy against one utility."""

import math
from typing import Any

from matplotlib.axes import Axes

from ...analysis import Sensitivity
from ...model._errors import InvalidInput
from .._render.charts import chart, finished, fitting, name_axes, plotted
from .._render.look import Look, with_options
from .._render.style import FIRST, MEDIUM, MUTED, SECOND, Style, style_named
from .._render.text import number


@with_options
def sensitivity(
    rows: Sensitivity,
    *,
    ax: Axes | None = None,
    style: str | Style = "aaai",
    width: Any = "column",
    look: Look,
) -> Axes:
    """The rows of ``analysis.sensitivity``, with the present utility marked."""
    if not isinstance(rows, Sensitivity):
        raise InvalidInput(f"expected the rows of analysis.sensitivity, not {type(rows).__name__}")
    finite, style = sorted(row for row in rows if row.value != -math.inf), style_named(style)
    if not finite:
        raise InvalidInput("there is no finite value to plot")
    ax = chart(ax, style, width, 0.75)
    xs, ys = ([plotted(row[k]) for row in finite] for k in (0, 1))
    ax.plot(xs, ys, "o-", color=style._colour(FIRST), lw=MEDIUM, ms=2.5, label="solved values")
    now = rows.instance.utility(rows.agent, rows.house)
    for value, total in dict(rows).items():
        if value == -math.inf and total != math.inf:
            text = f"unacceptable: {number(total)}"
            ax.axhline(plotted(total), color=style._colour(MUTED), ls=":", lw=MEDIUM, label=text)
        elif value == now != -math.inf:
            text = f"now: utility {number(value)}, subsidy {number(total)}"
            ax.plot(
                plotted(value),
                plotted(total),
                "s",
                color=style._colour(SECOND),
                mfc="none",
                ms=7,
                label=text,
            )
    names = look.name(rows.agent, kind="agent"), look.name(rows.house, kind="house")
    agent, house = (fitting(text, 7, style, look)[0] for text in names)
    name_axes(ax, style, f"utility of {agent} for {house}", "minimum subsidy")
    return finished(ax, style, look, 1)
