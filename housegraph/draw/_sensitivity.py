"""The minimum subsidy against one utility."""

import math
from typing import Any

from matplotlib.axes import Axes

from ..analysis import Sensitivity
from ..model._errors import InvalidInput
from ._charts import chart, legend_above, name_axes, plotted
from ._style import BLUE, GREY, MEDIUM, RED, Style, style_named
from ._text import name, number


def sensitivity(
    rows: Sensitivity, *, ax: Axes | None = None, style: str | Style = "aaai", width: Any = "column"
) -> Axes:
    """The rows of ``analysis.sensitivity``, with the present utility marked."""
    if not isinstance(rows, Sensitivity):
        raise InvalidInput(f"expected the rows of analysis.sensitivity, not {type(rows).__name__}")
    finite, style = sorted(row for row in rows if row.value != -math.inf), style_named(style)
    if not finite:
        raise InvalidInput("there is no finite value to plot")
    ax = chart(ax, style, width, 0.75)
    xs, ys = ([plotted(row[k]) for row in finite] for k in (0, 1))
    ax.plot(xs, ys, "o-", color=BLUE, lw=MEDIUM, ms=2.5, label="solved values")
    now = rows.instance.utility(rows.agent, rows.house)
    for value, total in dict(rows).items():
        if value == -math.inf and total != math.inf:
            text = f"unacceptable: {number(total)}"
            ax.axhline(plotted(total), color=GREY, ls=":", lw=MEDIUM, label=text)
        elif value == now != -math.inf:
            text = f"now: utility {number(value)}, subsidy {number(total)}"
            ax.plot(plotted(value), plotted(total), "s", color=RED, mfc="none", ms=7, label=text)
    name_axes(ax, style, f"utility of {name(rows.agent)} for {name(rows.house)}", "minimum subsidy")
    legend_above(ax, style, 1)
    return ax
