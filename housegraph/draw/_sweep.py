"""A sweep at a glance."""

from collections.abc import Iterable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..model._errors import InvalidInput
from ..reduction import SweepRow
from ._charts import chart, legend_above, name_axes, plotted
from ._style import BLUE, GREY, INK, MEDIUM, PALE, RED, Style, style_named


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
    slots = {}
    for tau in {row.cover_number for row in known}:
        present = sorted({row.vertices for row in known if row.cover_number == tau})
        for at, order in enumerate(present):
            slots[tau, order] = tau - 0.42 + 0.84 * at / len(present), 0.84 / len(present)
    bands = {
        (
            *slots[r.cover_number, r.vertices],
            *(plotted((t or 0) * r.vertices) for t in (r.threshold_below, r.threshold)),
        )
        for r in known
    }
    lefts, widths, lows, highs = zip(*sorted(bands), strict=True)
    rights = [left + each for left, each in zip(lefts, widths, strict=True)]
    ax.bar(
        lefts,
        [b - a for a, b in zip(lows, highs, strict=True)],
        widths,
        lows,
        align="edge",
        fc=PALE,
        lw=0,
    )
    ax.hlines(highs, lefts, rights, INK, lw=MEDIUM, label="threshold, k = τ")
    ax.hlines(lows, lefts, rights, GREY, ":", lw=MEDIUM, label="threshold, k = τ − 1")
    for ok, look in (
        (True, {"marker": "o", "color": BLUE, "ms": 2, "mew": 0}),
        (False, {"marker": "x", "color": RED, "ms": 4}),
    ):
        if chosen := [row for row in known if row.ok == ok]:
            points = {
                (
                    slots[r.cover_number, r.vertices][0] + slots[r.cover_number, r.vertices][1] / 2,
                    plotted(r.minimum_subsidy * r.vertices),
                )
                for r in chosen
            }
            label = f"{len(chosen):,} {'ok' if ok else 'not ok'}"
            ax.plot(*zip(*sorted(points), strict=True), ls="", label=label, **look)  # type: ignore[arg-type]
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
