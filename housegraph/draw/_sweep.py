"""A sweep at a glance."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..model._errors import InvalidInput
from ..reduction import SweepRow
from ._charts import chart, legend_above, name_axes, plotted
from ._style import BLUE, GREY, INK, MEDIUM, PALE, RED, Style, style_named

LOOKS: dict[bool, Any] = {
    True: {"marker": "o", "color": BLUE, "ms": 2, "mew": 0},
    False: {"marker": "x", "color": RED, "ms": 4},
}
Slots = dict[tuple[int, int], tuple[float, float]]


def sweep(
    rows: Iterable[SweepRow],
    *,
    ax: Axes | None = None,
    style: str | Style = "aaai",
    width: Any = "column",
) -> Axes:
    """Minimum subsidy against cover number τ, between the thresholds for k = τ − 1 and k = τ.

    Subsidies are multiplied by |V|, so that graphs of all orders share the thresholds. Within a
    column the order rises from left to right. Undecided graphs are left out, and counted.
    """
    rows, style = list(rows), style_named(style)
    known: list[Any] = [
        r for r in rows if r.minimum_subsidy is not None and r.cover_number is not None
    ]
    if not known:
        raise InvalidInput("there is no decided graph to plot")
    ax, orders = chart(ax, style, width, 0.85), sorted({row.vertices for row in known})
    slots = _slots(known)
    _thresholds(ax, known, slots)
    for ok, look in LOOKS.items():
        chosen = [row for row in known if row.ok == ok]
        points = {
            (sum(slots[r.cover_number, r.vertices]) / 2, plotted(r.minimum_subsidy * r.vertices))
            for r in chosen
        }
        if chosen:
            label = f"{len(chosen):,} {'ok' if ok else 'not ok'}"
            ax.plot(*zip(*sorted(points), strict=True), ls="", label=label, **look)
    if len(known) < len(rows):
        ax.plot([], [], " ", label=f"{len(rows) - len(known):,} undecided")
    ax.use_sticky_edges = False
    ax.margins(0.02)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(8, integer=True, min_n_ticks=1))
    span = f"{orders[0]}" + (f" to {orders[-1]}" if len(orders) > 1 else "")
    name_axes(ax, style, f"cover number τ, in graphs of {span} vertices", "minimum subsidy × |V|")
    legend_above(ax, style, 2)
    return ax


def _slots(rows: list[Any]) -> Slots:
    """The stretch of the x axis for each cover number and order."""
    slots: Slots = {}
    for tau in {row.cover_number for row in rows}:
        orders = sorted({row.vertices for row in rows if row.cover_number == tau})
        edges = np.linspace(tau - 0.42, tau + 0.42, len(orders) + 1).tolist()
        slots |= {(tau, order): span for order, span in zip(orders, pairwise(edges), strict=True)}
    return slots


def _thresholds(ax: Axes, rows: list[Any], slots: Slots) -> None:
    def band(row: Any) -> tuple[float, ...]:
        limits = row.threshold_below or 0, row.threshold
        return *slots[row.cover_number, row.vertices], *(plotted(t * row.vertices) for t in limits)

    bands: list[tuple[float, ...]] = []
    for left, right, *limits in sorted(set(map(band, rows))):
        if bands and bands[-1][1:] == (left, *limits):  # joined, so that the dots stay even
            left = bands.pop()[0]
        bands.append((left, right, *limits))
    lefts, rights, lows, highs = np.transpose(bands)
    ax.bar(lefts, highs - lows, rights - lefts, lows, align="edge", fc=PALE, lw=0)
    ax.hlines(highs, lefts, rights, INK, lw=MEDIUM, label="threshold, k = τ")
    ax.hlines(lows, lefts, rights, GREY, ":", lw=MEDIUM, label="threshold, k = τ − 1")
