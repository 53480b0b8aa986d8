"""Welfare against subsidy, or against envy."""

from __future__ import annotations

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ... import analysis
from ...model._errors import InvalidInput
from ...model._objectives import TOTAL, objective_named
from ...model._types import InstanceLike
from .._render.charts import chart, finished, name_axes, plotted
from .._render.look import Look, with_options
from .._render.style import (
    FIRST,
    MEDIUM,
    MUTED,
    PAPER,
    SECOND,
    THIN,
    THIRD,
    Style,
    Width,
    style_named,
)
from .._render.text import number


@with_options
def frontier(
    source: analysis.Frontier | InstanceLike,
    *,
    objective: str | None = None,
    ax: Axes | None = None,
    style: str | Style = "aaai",
    width: Width = "column",
    look: Look,
) -> Axes:
    """Plot the best welfare that each total subsidy buys, or each value of another objective.

    Args:
        source: An instance, or what :func:`housegraph.analysis.frontier` returned.
        objective: For an instance, as for that function; by default the total subsidy.
        ax: The axes to draw on; by default those of a new figure.

    Returns:
        The axes.

    Examples:
        >>> frontier([[9, 5, 4], [9, 4, 5]]).lines[0].get_xydata().tolist()
        [[0.0, 10.0], [4.0, 14.0]]
    """
    if isinstance(source, analysis.Frontier):
        found = source
    else:
        found = analysis.frontier(source, objective=objective or TOTAL.name)
    if objective not in (None, found.objective):
        raise InvalidInput(f"this frontier is for {found.objective!r}, and not for {objective!r}")
    chosen_objective = objective_named(found.objective)
    style = style_named(style)
    ax = chart(ax, style, width, 0.8)
    points = [
        (plotted(x), plotted(each.welfare)) for x, each in zip(found.values, found, strict=True)
    ]
    xs, ys = zip(*points, strict=True)
    ax.step(
        xs, ys, "-" if found.complete else ":", where="post", color=style._colour(MUTED), lw=MEDIUM
    )
    for proved, fill, label in ((True, FIRST, None), (False, PAPER, "not proved undominated")):
        chosen = [
            point for point, known in zip(points, found.proved, strict=True) if known == proved
        ]
        if chosen:
            edge, inside = style._colour(FIRST), style._colour(fill)
            ax.plot(
                *zip(*chosen, strict=True),
                "o",
                color=edge,
                mfc=inside,
                ms=3.5,
                mew=THIN,
                label=label,
            )
    noun = "subsidy " if chosen_objective.pays else ""
    for at, title, marker, colour in (
        (0, "cheapest" if chosen_objective.pays else "least envy", "s", style._colour(SECOND)),
        (-1, "efficient", "D", style._colour(THIRD)),
    ):
        text = f"{title}{'' if found.proved[at] else ' found'}: "
        text += f"{noun}{number(found.values[at])}, welfare {number(found[at].welfare)}"
        ax.plot(*points[at], marker, color=colour, mfc="none", ms=7, mew=1.2, label=text)
    for axis, values in ((ax.xaxis, xs), (ax.yaxis, ys)):
        whole = all(value.is_integer() for value in values)
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1))
    ax.margins(0.06)
    unit = None if chosen_objective.counts else found[0].instance.unit
    quantity = chosen_objective.meaning + (f", in {look.name(unit)}" if unit else "")
    name_axes(ax, style, quantity, "welfare")
    return finished(ax, style, look, 1)
