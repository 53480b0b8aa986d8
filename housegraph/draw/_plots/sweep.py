"""A sweep at a glance."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ...model._display import counted
from ...model._errors import InvalidInput
from ...reduction import SweepRow
from .._render.charts import chart, finished, name_axes, plotted
from .._render.look import Look, with_options
from .._render.style import FIRST, INK, MEDIUM, MUTED, PALE, SECOND, Style, Width, style_named
from .._render.text import formula
from .statuses import statuses_by_size


class Decided(NamedTuple):
    """A graph's row, with its amounts multiplied by |V|."""

    cover_number: int
    vertices: int
    ok: bool
    subsidy: float
    threshold_below: float
    threshold: float


Slots = dict[tuple[int, int], tuple[float, float]]


@with_options
def sweep(
    rows: Iterable[SweepRow],
    *,
    ax: Axes | None = None,
    style: str | Style = "aaai",
    width: Width = "column",
    look: Look,
) -> Axes:
    """Plot a sweep. For any recipe, it counts the sources of each size by their status.

    For Theorem 3.1 it plots each graph's minimum subsidy against its cover number τ, between the
    thresholds for k = τ − 1 and k = τ. Subsidies are multiplied by |V|, so that graphs of all
    orders share them. Within a column the order rises from left to right. Undecided graphs are
    left out, and counted.

    Args:
        rows: What :func:`housegraph.reduction.sweep` returned.
        ax: The axes to draw on; by default those of a new figure.

    Returns:
        The axes.

    Examples:
        >>> import housegraph as hg
        >>> sweep(hg.reduction.sweep(3)).get_legend().get_texts()[-1].get_text()
        '4 graphs, ok'
    """
    rows = list(rows)
    style = style_named(style)
    known = list(_decided(rows))
    if not rows:
        raise InvalidInput("there is no decided graph to plot")
    if not known:
        return statuses_by_size(rows, chart(ax, style, width), style, look)
    ax = chart(ax, style, width, 0.95)
    orders = sorted({row.vertices for row in known})
    slots = _slots(known)
    _thresholds(ax, known, slots, style)
    for ok, verdict in ((True, "ok"), (False, "not ok")):
        chosen = [row for row in known if row.ok == ok]
        if not chosen:
            continue
        points = {(sum(slots[row.cover_number, row.vertices]) / 2, row.subsidy) for row in chosen}
        (marks,) = ax.plot(
            *zip(*sorted(points), strict=True), ls="", label=f"{len(chosen):,} {verdict}"
        )
        if ok:
            marks.set(marker="o", color=style._colour(FIRST), ms=2, mew=0)
        else:
            marks.set(marker="x", color=style._colour(SECOND), ms=4)
    if len(known) < len(rows):
        ax.plot([], [], " ", label=f"{len(rows) - len(known):,} undecided")
    ax.use_sticky_edges = False
    ax.margins(0.02)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(8, integer=True, min_n_ticks=1))
    tau = formula(r"\tau") if look.math else "τ"
    across = f"vertex cover number {tau}"
    if len(orders) > 1:
        across += ", then number of vertices"
    name_axes(ax, style, across, "minimum subsidy × number of vertices")
    if look.legend is True or isinstance(look.legend, Mapping):
        own = look.legend if isinstance(look.legend, Mapping) else {}
        look = replace(look, legend={**_entries(known, look), **own})
    return finished(ax, style, look, 1)


def _entries(known: list[Decided], look: Look) -> dict[str, str]:
    """The legend in words. Its short labels are the keys by which a user rewords it."""
    tau, less = (r"$\tau$", r"$\tau - 1$") if look.math else ("τ", "τ − 1")
    ok = sum(row.ok for row in known)
    return {
        "threshold, k = τ": f"threshold for a cover of {tau}: must be enough",
        "threshold, k = τ − 1": f"threshold for a cover of {less}: must be too little",
        f"{ok:,} ok": f"{counted(ok, 'graph')}, ok",
    }


def _decided(rows: list[SweepRow]) -> Iterator[Decided]:
    for row in rows:
        if row.minimum_subsidy is not None and row.cover_number is not None:
            amounts = row.minimum_subsidy, row.threshold_below or 0, row.threshold or 0
            scaled = (plotted(amount * row.vertices) for amount in amounts)
            yield Decided(row.cover_number, row.vertices, row.ok, *scaled)


def _slots(rows: list[Decided]) -> Slots:
    """The stretch of the x axis for each cover number and order."""
    slots: Slots = {}
    for tau in {row.cover_number for row in rows}:
        orders = sorted({row.vertices for row in rows if row.cover_number == tau})
        edges = np.linspace(tau - 0.42, tau + 0.42, len(orders) + 1).tolist()
        slots |= {(tau, order): span for order, span in zip(orders, pairwise(edges), strict=True)}
    return slots


def _thresholds(ax: Axes, rows: list[Decided], slots: Slots, style: Style) -> None:
    def band(row: Decided) -> tuple[float, ...]:
        """Its left and right, and its two thresholds."""
        return *slots[row.cover_number, row.vertices], row.threshold_below, row.threshold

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
