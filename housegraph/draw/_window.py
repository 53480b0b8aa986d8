"""The sliding window for identical utilities."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..model._instance import Instance
from ..model._limits import within
from ..model._outcome import instance_of
from ..solvers._window import window_costs
from ._charts import dressed, legend_above, name_axes, plotted
from ._figure import checked, font, new_figure
from ._style import (
    BLUE,
    FAINT,
    GREY,
    INK,
    MEDIUM,
    ORANGE,
    RED,
    THIN,
    WHITE,
    Style,
    inches,
    style_named,
)
from ._text import name, number, shortened, text_width

MOST_BARS, MOST_POINTS, MOST_HOUSES = 40, 3000, 5 * 10**6


def window(
    instance: Any, *, ax: Any = None, style: str | Style = "aaai", width: Any = "column"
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
            fc=WHITE,
            ec=FAINT,
            lw=MEDIUM,
            label="empty" if m > n else None,
        )
        upper.bar(inside, values[inside], 0.8, fc=BLUE, ec=BLUE, lw=THIN, label="best window")
        upper.bar(
            inside,
            top - values[inside],
            0.8,
            values[inside],
            fc=ORANGE,
            ec=INK,
            lw=THIN,
            label="subsidy",
        )
        _write_gaps(upper, instance, order[inside], inside, style, across / m)
    else:
        everywhere, part = _sample(np.arange(m)), _sample(inside)
        upper.plot(everywhere, heights(everywhere), color=GREY, lw=MEDIUM, label="houses")
        upper.fill_between(part, heights(part), fc=BLUE, ec=BLUE, lw=THIN, label="best window")
        upper.fill_between(part, heights(part), top, fc=ORANGE, ec=INK, lw=THIN, label="subsidy")
    name_axes(upper, style, "", "utility")
    legend_above(upper, style, 3)

    shown = [windows.windows[at] for at in _sample(np.arange(len(windows.windows)))]
    shown = sorted({*shown, best}, key=lambda each: each.start)
    tops, costs = [each.start + n - 1 for each in shown], [plotted(each.cost) for each in shown]
    lower.plot(
        tops,
        costs,
        "o-" if m <= MOST_BARS else "-",
        color=GREY,
        lw=THIN,
        ms=3,
        mfc=WHITE,
        mew=MEDIUM,
    )
    label = f"least: {number(best.cost)}"
    lower.plot(inside[-1], plotted(best.cost), "D", color=RED, ms=4.5, label=label, clip_on=False)
    lower.set_ylim(0, 1.1 * max(costs) or 1)
    legend_above(lower, style, 1)
    for each in (upper, lower):
        each.set_xlim(-0.7, m - 0.3)
        each.yaxis.set_major_locator(MaxNLocator(5 if each is upper else 3, steps=[1, 2, 5, 10]))
    named = _name_houses(upper, lower, instance, order, style, across)
    name_axes(
        lower, style, f"the window’s top house{'' if named else ', by rank'}", "total subsidy"
    )
    return upper.figure  # type: ignore[return-value]


def _panels(ax: Any, style: Style, width: Any) -> tuple[Axes, Axes]:
    if ax is None:
        figure = new_figure(inches(style, width), style.font_size / 2.7, layout="constrained")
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
                text,
                (x, top),
                (0, 1.5),
                textcoords="offset points",
                ha="center",
                va="bottom",
                color=RED,
                **font(style),
            )
        low, high = ax.get_ylim()
        ax.set_ylim(low, max(high, top + 0.16 * (high - low)))


def _name_houses(
    upper: Axes, lower: Axes, instance: Instance, order: Any, style: Style, across: float
) -> bool:
    pitch = across / len(order)
    upper.tick_params(labelbottom=False)
    if len(order) > MOST_BARS or pitch < 1.2 * style.font_size:
        ranks = [
            int(r)
            for r in MaxNLocator(3, integer=True).tick_values(1, len(order))
            if 1 <= r <= len(order)
        ]
        upper.set_xticks([r - 1 for r in ranks])
        lower.set_xticks([r - 1 for r in ranks], [f"{r:,}" for r in ranks])
        return False
    names = [name(instance._houses.label(h)) for h in order]
    names = [shortened(text, 6 * style.font_size, lambda t: text_width(t, style)) for text in names]
    level = max(text_width(text, style) for text in names) + 2 <= pitch
    upper.set_xticks(range(len(order)))
    lower.set_xticks(range(len(order)), names, rotation=0 if level else 90, **font(style))
    return True
