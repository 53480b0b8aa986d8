"""The minimum subsidy against one utility."""

from __future__ import annotations

import math

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ...analysis import Sensitivity
from ...model._errors import InvalidInput
from ...model._objectives import objective_named
from .._render.charts import axes_width, chart, finished, fitting, name_axes, plotted
from .._render.look import Look, with_options
from .._render.picture import ORDINARY_WORD
from .._render.style import FIRST, MEDIUM, MUTED, SECOND, Style, Width, style_named
from .._render.text import number


@with_options
def sensitivity(
    rows: Sensitivity,
    *,
    ax: Axes | None = None,
    style: str | Style = "aaai",
    width: Width = "column",
    look: Look,
) -> Axes:
    """Plot the minimum of an objective against one utility, with its present value marked.

    Args:
        rows: What :func:`housegraph.analysis.sensitivity` returned.
        ax: The axes to draw on; by default those of a new figure.

    Returns:
        The axes.

    Examples:
        >>> import housegraph as hg
        >>> rows = hg.analysis.sensitivity([[25, 75], [0, 100]], "a1", "h1", [0, 50, 100])
        >>> sensitivity(rows).get_xlabel()
        'utility of a1 for h1'
    """
    if not isinstance(rows, Sensitivity):
        raise InvalidInput(f"expected the rows of analysis.sensitivity, not {type(rows).__name__}")
    finite = sorted(row for row in rows if row.value != -math.inf)
    style = style_named(style)
    if not finite:
        raise InvalidInput("there is no finite value to plot")
    ax = chart(ax, style, width, 0.75)
    xs = [plotted(row.value) for row in finite]
    ys = [plotted(row.total) for row in finite]
    ax.plot(xs, ys, "o-", color=style._colour(FIRST), lw=MEDIUM, ms=2.5, label="solved values")
    now = rows.instance.utility(rows.agent, rows.house)
    objective = objective_named(rows.objective)
    noun = "subsidy" if objective.pays else objective.meaning
    if objective.counts:
        ax.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    for value, total in dict(rows).items():
        if value == -math.inf and total != math.inf:
            text = f"unacceptable: {number(total)}"
            ax.axhline(plotted(total), color=style._colour(MUTED), ls=":", lw=MEDIUM, label=text)
        elif value == now != -math.inf:
            text = f"now: utility {number(value)}, {noun} {number(total)}"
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
    agent, house = (fitting(text, 2 * ORDINARY_WORD, style, look)[0] for text in names)
    if look.paper and agent.isdigit():
        agent = f"agent {agent}"
    room = axes_width(ax) / style.font_size
    across = fitting(f"utility of {agent} for {house}", room, style, look, lines=3)
    name_axes(ax, style, "\n".join(across), rows.quantity)
    return finished(ax, style, look, 1)
