"""The sliding window for identical utilities."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...model._instance import Instance
from ...model._limits import within
from ...model._numbers import Array
from ...model._outcome import Outcome, instance_of
from ...model._types import InstanceLike, Label
from ...model._view import view
from ...solvers._window import Window, window_costs
from .._render.charts import dressed, finished, fitting, legend_above, name_axes, plotted
from .._render.figure import figure_of, new_figure, two_axes, written
from .._render.look import Look, with_options
from .._render.picture import ORDINARY_WORD
from .._render.style import (
    FAINT,
    HELD,
    HIGHLIGHT,
    INK,
    MEDIUM,
    MUTED,
    PAID,
    PAPER,
    SUBSIDY,
    THIN,
    Style,
    Width,
    inches,
    style_named,
)
from .._render.text import for_matplotlib, number, text_width

MOST_BARS, MOST_POINTS, MOST_HOUSES = 40, 3000, 5 * 10**6


@with_options
def window(
    instance: Outcome | InstanceLike,
    *,
    ax: Axes | Sequence[Axes] | None = None,
    style: str | Style = "aaai",
    width: Width = "column",
    look: Look,
) -> Figure:
    """Plot the sorted houses with the best window, above the cost of every window (Section 4.2).

    Args:
        instance: An instance with identical utilities, or its outcome.
        ax: One Axes to share out, or two; by default those of a new figure.

    Returns:
        The figure.

    Raises:
        NotApplicable: The utilities are not identical.

    Examples:
        >>> from housegraph import Instance
        >>> upper, lower = window(Instance([[9, 1, 4, 6]], agent_counts=2)).axes
        >>> lower.lines[0].get_ydata().tolist()
        [3.0, 2.0, 3.0]
    """
    instance = instance_of(instance)
    style = style_named(style)
    windows = window_costs(instance).windows
    m = within(instance.m, MOST_HOUSES, "houses to draw")
    numbers = view(instance)
    order = np.argsort(numbers.units[0], kind="stable")
    order = np.repeat(order, numbers.houses.counts[order].astype(int))
    best = min(reversed(windows), key=lambda each: each.cost)
    inside = np.arange(best.start, best.start + instance.n)
    upper, lower = _panels(ax, style, width)
    across = 0.98 * upper.get_position().width * upper.figure.bbox.width * 72 / upper.figure.dpi

    def heights(places: Array) -> Array:
        return np.array([plotted(numbers.number(u)) for u in numbers.units[0, order[places]]])

    if m <= MOST_BARS:
        _bars(upper, heights(np.arange(m)), inside, style)
        _write_gaps(upper, instance, order[inside], inside, style, across / m)
    else:
        _curve(upper, heights, m, inside, style)
    name_axes(upper, style, "", "utility")
    _costs(lower, windows, best, instance, style)
    legend_above(lower, style, Look(legend=False) if isinstance(look.legend, str) else look, 1)
    for axes, ticks in ((upper, 5), (lower, 3)):
        axes.set_xlim(-0.7, m - 0.3)
        axes.yaxis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 5, 10]))
    named = _name_houses(upper, lower, instance, order, style, across, look)
    name_axes(
        lower, style, f"the window’s top house{'' if named else ', by rank'}", "total subsidy"
    )
    if look.highlight is not None:
        _highlight(upper, [("house", numbers.houses.label(h)) for h in order.tolist()], style, look)
    return figure_of(finished(upper, style, look, 3, lower))


def _panels(ax: Axes | Sequence[Axes] | None, style: Style, width: Width) -> tuple[Axes, Axes]:
    if ax is None:
        height = min(style.font_size / 2.5, style.height or math.inf)
        figure = new_figure(style, inches(style, width), height, layout="constrained")
        upper, lower = figure.subplots(2, 1, height_ratios=(2, 1))
    elif isinstance(ax, Axes):
        ax.set_axis_off()
        upper, lower = ax.inset_axes((0, 0.42, 1, 0.5)), ax.inset_axes((0, 0, 1, 0.28))
    else:
        upper, lower = two_axes(ax)
    return dressed(upper, style), dressed(lower, style)


def _bars(ax: Axes, values: Array, inside: Array, style: Style) -> None:
    """A bar for each house, and on those of the window the subsidy that tops them up."""
    colour = style._colour
    outside = np.delete(np.arange(len(values)), inside)
    held = values[inside]
    empty = "empty" if len(outside) else None
    ax.bar(
        outside, values[outside], 0.8, fc=colour(PAPER), ec=colour(FAINT), lw=MEDIUM, label=empty
    )
    ax.bar(inside, held, 0.8, fc=colour(HELD), ec=colour(HELD), lw=THIN, label="best window")
    gaps = held[-1] - held
    ax.bar(inside, gaps, 0.8, held, fc=colour(PAID), ec=colour(INK), lw=THIN, label="subsidy")


def _curve(
    ax: Axes, heights: Callable[[Array], Array], houses: int, inside: Array, style: Style
) -> None:
    """The same as areas, where the houses are too many for bars."""
    colour = style._colour
    everywhere = _sample(np.arange(houses))
    part = _sample(inside)
    held = heights(part)
    ax.plot(everywhere, heights(everywhere), color=colour(MUTED), lw=MEDIUM, label="houses")
    ax.fill_between(part, held, fc=colour(HELD), ec=colour(HELD), lw=THIN, label="best window")
    ax.fill_between(part, held, held[-1], fc=colour(PAID), ec=colour(INK), lw=THIN, label="subsidy")


def _costs(ax: Axes, windows: list[Window], best: Window, instance: Instance, style: Style) -> None:
    """Each window's cost, at the place of its top house."""
    colour = style._colour
    sampled = [windows[at] for at in _sample(np.arange(len(windows)))]
    shown = sorted({*sampled, best}, key=lambda each: each.start)
    tops = [each.start + instance.n - 1 for each in shown]
    costs = [plotted(each.cost) for each in shown]
    line = "o-" if instance.m <= MOST_BARS else "-"
    ax.plot(tops, costs, line, color=colour(MUTED), lw=THIN, ms=3, mfc=colour(PAPER), mew=MEDIUM)
    least = best.start + instance.n - 1, plotted(best.cost)
    label = f"least: {number(best.cost)}"
    ax.plot(*least, "D", color=colour(SUBSIDY), ms=4.5, label=label, clip_on=False)
    ax.set_ylim(0, 1.1 * max(costs) or 1)


def _highlight(ax: Axes, houses: list[tuple[str, Label]], style: Style, look: Look) -> None:
    for keys, *_ in look.marked(houses):
        for x, key in enumerate(houses):
            if key in keys:
                ax.axvspan(x - 0.5, x + 0.5, fc=style._colour(HIGHLIGHT), zorder=0)


def _sample(places: Array) -> Array:
    return places[np.unique(np.linspace(0, len(places) - 1, MOST_POINTS).astype(int))]


def _write_gaps(
    ax: Axes, instance: Instance, houses: Array, xs: Array, style: Style, pitch: float
) -> None:
    numbers = view(instance)
    row = numbers.units[0]
    texts = ["+" + number(numbers.number(int(row[houses[-1]]) - int(row[h]))) for h in houses]
    if max(text_width(text, style) for text in texts) + 2 <= pitch:
        top = plotted(numbers.number(row[houses[-1]]))
        for x, text in zip(xs, texts, strict=True):
            ax.annotate(
                "",
                (x, top),
                (0, 1.5),
                textcoords="offset points",
                ha="center",
                va="bottom",
                color=style._colour(SUBSIDY),
            ).set(**written(text, style))
        low, high = ax.get_ylim()
        ax.set_ylim(low, max(high, top + 0.16 * (high - low)))


def _name_houses(
    upper: Axes,
    lower: Axes,
    instance: Instance,
    order: Array,
    style: Style,
    across: float,
    look: Look,
) -> bool:
    pitch = across / len(order)
    if len(order) > MOST_BARS or pitch < 1.2 * style.font_size:
        ranks = [
            int(r)
            for r in MaxNLocator(3, integer=True).tick_values(1, len(order))
            if 1 <= r <= len(order)
        ]
        for ax in (upper, lower):
            ax.set_xticks([r - 1 for r in ranks], [f"{r:,}" for r in ranks])
        return False
    names = [look.name(view(instance).houses.label(h), kind="house") for h in order]
    names = [fitting(text, ORDINARY_WORD, style, look)[0] for text in names]
    level = max(text_width(text, style) for text in names) + 2 <= pitch
    named = [upper, lower] if level else [upper]
    for ax in named:
        ax.set_xticks(range(len(order)), map(for_matplotlib, names), rotation=0 if level else 90)
        for tick, text in zip(ax.get_xticklabels(), names, strict=True):
            tick.set(**written(text, style))
    if not level:  # the names stand between the panels, and serve both
        lower.set_xticks(range(len(order)), [""] * len(order))
    return True
