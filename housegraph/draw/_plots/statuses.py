"""The sweep of any recipe: its sources by size and status."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ...reduction import SweepRow
from .._render.charts import finished, name_axes
from .._render.figure import written
from .._render.look import Look
from .._render.style import HOUSE, INK, PAID, PALE, PAPER, SECOND, THIN, Style

PAINTS = {  # a colour, and a hatching for print in grey
    "ok": (HOUSE, ""),
    "broken": (SECOND, "xxxx"),
    "proof fails": (PAID, "////"),
    "undecided": (PAPER, "...."),
    "unchecked": (PALE, ""),
}
MOST_COUNTS = 12  # that are written above their bars


def statuses_by_size(rows: Sequence[SweepRow], ax: Axes, style: Style, look: Look) -> Axes:
    """Each bar is 100%, so that a fault among a few small sources shows beside many large ones."""
    totals = Counter(row.vertices for row in rows)
    counts = Counter((row.vertices, row.status) for row in rows)
    sizes = sorted(totals)
    bottom = np.zeros(len(sizes))
    for status, (colour, hatch) in PAINTS.items():
        count = sum(counts[size, status] for size in sizes)
        if not count:
            continue
        shares = np.array([100 * counts[size, status] / totals[size] for size in sizes])
        bars = ax.bar(sizes, shares, 0.7, bottom, label=f"{count:,} {status}", hatch=hatch)
        for bar in bars:
            bar.set(fc=style._colour(colour), ec=style._colour(INK), lw=THIN)
        bottom += shares
    for size in sizes if len(sizes) <= MOST_COUNTS else ():
        ax.text(size, 101, "", ha="center", va="bottom").set(**written(f"{totals[size]:,}", style))
    ax.set(ylim=(0, 112), yticks=range(0, 101, 25))
    ax.xaxis.set_major_locator(MaxNLocator(MOST_COUNTS, integer=True, min_n_ticks=1))
    are_graphs = all(row.edges is not None for row in rows)
    noun, size_noun = ("graphs", "vertices") if are_graphs else ("sources", "items")
    name_axes(ax, style, size_noun, f"share of the {noun}, in %")
    caption = f"Above each bar is its number of {noun}." if len(sizes) <= MOST_COUNTS else ""
    return finished(ax, style, look, 3, caption=caption)
