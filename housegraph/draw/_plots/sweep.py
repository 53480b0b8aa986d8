"""A sweep at a glance."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ...model._errors import InvalidInput
from ...reduction import SweepRow
from .._render.charts import chart, finished, name_axes, plotted
from .._render.look import Look, with_options
from .._render.style import FIRST, INK, MEDIUM, MUTED, PALE, SECOND, Style, style_named
from .._render.text import formula

LOOKS: dict[bool, Any] = {
    True: {"marker": "o", "color": FIRST, "ms": 2, "mew": 0},
    False: {"marker": "x", "color": SECOND, "ms": 4},
}
Slots = dict[tuple[int, int], tuple[float, float]]


@with_options
def sweep(
    rows: Iterable[SweepRow],
    *,
    ax: Axes | None = None,
    style: str | Style = "aaai",
    width: Any = "column",
    look: Look,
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
    _thresholds(ax, known, slots, style)
    for ok, pen in LOOKS.items():
        chosen = [row for row in known if row.ok == ok]
        points = {
            (sum(slots[r.cover_number, r.vertices]) / 2, plotted(r.minimum_subsidy * r.vertices))
            for r in chosen
        }
        if chosen:
            label = f"{len(chosen):,} {'ok' if ok else 'not ok'}"
            ax.plot(
                *zip(*sorted(points), strict=True),
                ls="",
                label=label,
                **pen | {"color": style._colour(pen["color"])},
            )
    if len(known) < len(rows):
        ax.plot([], [], " ", label=f"{len(rows) - len(known):,} undecided")
    ax.use_sticky_edges = False
    ax.margins(0.02)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(8, integer=True, min_n_ticks=1))
    order, across = formula("|V|"), f"cover number τ, in graphs of {orders[0]} vertices"
    if len(orders) > 1:
        across = f"cover number τ; within each, {order} rises up to {orders[-1]}"
    name_axes(ax, style, across, f"minimum subsidy × {order}")
    return finished(ax, style, look, 2)


def _slots(rows: list[Any]) -> Slots:
    """The stretch of the x axis for each cover number and order."""
    slots: Slots = {}
    for tau in {row.cover_number for row in rows}:
        orders = sorted({row.vertices for row in rows if row.cover_number == tau})
        edges = np.linspace(tau - 0.42, tau + 0.42, len(orders) + 1).tolist()
        slots |= {(tau, order): span for order, span in zip(orders, pairwise(edges), strict=True)}
    return slots


def _thresholds(ax: Axes, rows: list[Any], slots: Slots, style: Style) -> None:
    def band(row: Any) -> tuple[float, ...]:
        limits = row.threshold_below or 0, row.threshold
        return *slots[row.cover_number, row.vertices], *(plotted(t * row.vertices) for t in limits)

    bands: list[tuple[float, ...]] = []
    for left, right, *limits in sorted(set(map(band, rows))):
        if bands and bands[-1][1:] == (left, *limits):  # joined, so that the dots stay even
            left = bands.pop()[0]
        bands.append((left, right, *limits))
    lefts, rights, lows, highs = np.transpose(bands)
    ax.bar(lefts, highs - lows, rights - lefts, lows, align="edge", fc=style._colour(PALE), lw=0)
    ax.hlines(highs, lefts, rights, style._colour(INK), lw=MEDIUM, label="threshold, k = τ")
    ax.hlines(
        lows, lefts, rights, style._colour(MUTED), ":", lw=MEDIUM, label="threshold, k = τ − 1"
    )
