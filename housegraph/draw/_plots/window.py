"""The sliding window for identical utilities."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...model._instance import Instance
from ...model._limits import within
from ...model._outcome import instance_of
from ...solvers._window import window_costs
from .._render.charts import dressed, finished, fitting, legend_above, name_axes, plotted
from .._render.figure import checked, new_figure, written
from .._render.look import Look, with_options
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
    inches,
    style_named,
)
from .._render.text import for_matplotlib, number, text_width

MOST_BARS, MOST_POINTS, MOST_HOUSES = 40, 3000, 5 * 10**6


@with_options
def window(
    instance: Any, *, ax: Any = None, style: str | Style = "aaai", width: Any = "column", look: Look
) -> Figure:
    """The sorted houses with the best window and its subsidies, above the cost of every window.

    Takes an instance with identical utilities, or its outcome. ``ax`` is one Axes to share out,
    or two.
    """
    instance = instance_of(instance)
    style, windows, n = style_named(style), window_costs(instance), instance.n
    m = within(instance.m, MOST_HOUSES, "houses to draw")
    order = np.argsort(instance._units[0], kind="stable")
    order = np.repeat(order, instance._houses.counts[order].astype(int))
    best = min(reversed(windows.windows), key=lambda each: each.cost)
    inside = np.arange(best.start, best.start + n)
    upper, lower = _panels(ax, style, width)
    across = 0.98 * upper.get_position().width * upper.figure.bbox.width * 72 / upper.figure.dpi

    def heights(places: Any) -> Any:
        return np.array([plotted(instance._number(u)) for u in instance._units[0, order[places]]])

    top = heights(inside[-1:])[0]
    if m <= MOST_BARS:
        values = heights(np.arange(m))
        upper.bar(
            np.delete(np.arange(m), inside),
            np.delete(values, inside),
            0.8,
            fc=style._colour(PAPER),
            ec=style._colour(FAINT),
            lw=MEDIUM,
            label="empty" if m > n else None,
        )
        upper.bar(
            inside,
            values[inside],
            0.8,
            fc=style._colour(HELD),
            ec=style._colour(HELD),
            lw=THIN,
            label="best window",
        )
        upper.bar(
            inside,
            top - values[inside],
            0.8,
            values[inside],
            fc=style._colour(PAID),
            ec=style._colour(INK),
            lw=THIN,
            label="subsidy",
        )
        _write_gaps(upper, instance, order[inside], inside, style, across / m)
    else:
        everywhere, part = _sample(np.arange(m)), _sample(inside)
        upper.plot(
            everywhere, heights(everywhere), color=style._colour(MUTED), lw=MEDIUM, label="houses"
        )
        upper.fill_between(
            part,
            heights(part),
            fc=style._colour(HELD),
            ec=style._colour(HELD),
            lw=THIN,
            label="best window",
        )
        upper.fill_between(
            part,
            heights(part),
            top,
            fc=style._colour(PAID),
            ec=style._colour(INK),
            lw=THIN,
            label="subsidy",
        )
    name_axes(upper, style, "", "utility")

    shown = [windows.windows[at] for at in _sample(np.arange(len(windows.windows)))]
    shown = sorted({*shown, best}, key=lambda each: each.start)
    tops, costs = [each.start + n - 1 for each in shown], [plotted(each.cost) for each in shown]
    lower.plot(
        tops,
        costs,
        "o-" if m <= MOST_BARS else "-",
        color=style._colour(MUTED),
        lw=THIN,
        ms=3,
        mfc=style._colour(PAPER),
        mew=MEDIUM,
    )
    label = f"least: {number(best.cost)}"
    lower.plot(
        inside[-1],
        plotted(best.cost),
        "D",
        color=style._colour(SUBSIDY),
        ms=4.5,
        label=label,
        clip_on=False,
    )
    lower.set_ylim(0, 1.1 * max(costs) or 1)
    legend_above(lower, style, Look(legend=False) if isinstance(look.legend, str) else look, 1)
    for each in (upper, lower):
        each.set_xlim(-0.7, m - 0.3)
        each.yaxis.set_major_locator(MaxNLocator(5 if each is upper else 3, steps=[1, 2, 5, 10]))
    named = _name_houses(upper, lower, instance, order, style, across, look)
    name_axes(
        lower, style, f"the window’s top house{'' if named else ', by rank'}", "total subsidy"
    )
    houses = (
        [("house", instance._houses.label(h)) for h in order] if look.highlight is not None else []
    )
    for keys, *_ in look.marked(houses):
        for x in (x for x, key in enumerate(houses) if key in keys):
            upper.axvspan(x - 0.5, x + 0.5, fc=style._colour(HIGHLIGHT), zorder=0)
    return finished(upper, style, look, 3, lower).figure  # type: ignore[return-value]


def _panels(ax: Any, style: Style, width: Any) -> tuple[Axes, Axes]:
    if ax is None:
        height = min(style.font_size / 2.5, style.height or 99)
        figure = new_figure(style, inches(style, width), height, layout="constrained")
        upper, lower = figure.subplots(2, 1, height_ratios=(2, 1))
    elif np.size(ax) == 2:
        upper, lower = map(checked, np.ravel(ax))
    else:
        checked(ax).set_axis_off()
        upper, lower = ax.inset_axes((0, 0.42, 1, 0.5)), ax.inset_axes((0, 0, 1, 0.28))
    return dressed(upper, style), dressed(lower, style)


def _sample(places: Any) -> Any:
    return places[np.unique(np.linspace(0, len(places) - 1, MOST_POINTS).astype(int))]


def _write_gaps(
    ax: Axes, instance: Instance, houses: Any, xs: Any, style: Style, pitch: float
) -> None:
    row = instance._units[0]
    texts = ["+" + number(instance._number(int(row[houses[-1]]) - int(row[h]))) for h in houses]
    if max(text_width(text, style) for text in texts) + 2 <= pitch:
        top = plotted(instance._number(row[houses[-1]]))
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
    order: Any,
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
    names = [look.name(instance._houses.label(h), kind="house") for h in order]
    names = [fitting(text, 4.5, style, look)[0] for text in names]
    level = max(text_width(text, style) for text in names) + 2 <= pitch
    for ax in (upper, lower) if level else (upper,):
        ax.set_xticks(range(len(order)), map(for_matplotlib, names), rotation=90 * (not level))
        for tick, text in zip(ax.get_xticklabels(), names, strict=True):
            tick.set(**written(text, style))
    if not level:  # the names stand between the panels, and serve both
        lower.set_xticks(range(len(order)), [""] * len(order))
    return True
