"""An experiment's means, with confidence bands."""

from __future__ import annotations

import math
from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ...analysis import Estimate, Experiment
from ...model._errors import InvalidInput
from ...model._types import Unchecked
from .._render.charts import SERIES, chart, finished, fitting, name_axes, plotted
from .._render.look import Look, with_options
from .._render.style import INK, MEDIUM, PAPER, Style, Width, style_named

ACROSS = {"m/n": "houses per agent", "n": "agents", "m": "houses"}
LEGEND_COLUMNS = [(10, 3), (18, 2), (math.inf, 1)]  # for names of up to so many letters


@with_options
def experiment(
    rows: Experiment,
    measure: str | None = None,
    *,
    x: str = "m/n",
    confidence: float = 0.95,
    ax: Axes | None = None,
    style: str | Style = "aaai",
    width: Width = "column",
    look: Look,
) -> Axes:
    """Plot the mean of one measure, with a line and a confidence band for each family.

    If no value is negative, the bands stop at 0. A mean over unproved values is drawn hollow.

    Args:
        rows: What :func:`housegraph.analysis.experiment` returned.
        measure: The measure's name; it can be left out if there is only one.
        x: What runs across: ``"m/n"``, ``"n"`` or ``"m"``.
        confidence: Of the bands, as in ``rows.summary``.
        ax: The axes to draw on; by default those of a new figure.

    Returns:
        The axes.

    Examples:
        >>> import housegraph as hg
        >>> rows = hg.analysis.experiment(sizes=[(2, 2), (2, 4)], seeds=5)
        >>> experiment(rows).get_ylabel()
        'minimum subsidy'
    """
    if x not in ACROSS:
        raise InvalidInput(f"x is {x!r}, not one of {', '.join(ACROSS)}")
    rows = Experiment(rows)
    estimates = rows.summary(confidence)
    measures = list(dict.fromkeys(each.measure for each in estimates))
    if measure not in measures and (measure is not None or len(measures) != 1):
        raise InvalidInput(f"name one of the measures: {', '.join(measures) or 'there are none'}")
    measure = measure or measures[0]
    style = style_named(style)
    ax = chart(ax, style, width, 0.8)
    series = _series([each for each in estimates if each.measure == measure], x, look)
    floor = 0 if all(row.value >= 0 for row in rows if row.measure == measure) else -math.inf
    hollow = []
    for (title, line), (colour, marker, dashes) in zip(series.items(), cycle(SERIES), strict=False):
        line = sorted(line, key=lambda each: _across(each, x))
        xs = [_across(each, x) for each in line]
        means = [plotted(each.mean) for each in line]
        title = fitting(title, 11, style, look)[0]
        colour = style._colour(colour)
        if title.startswith("_"):  # matplotlib would hide it
            title = f" {title}"
        ax.plot(
            xs, means, lw=1.3 * MEDIUM, ms=3, color=colour, marker=marker, ls=dashes, label=title
        )
        lows = [max(each.low, floor) for each in line]
        ax.fill_between(xs, lows, [each.high for each in line], fc=colour, alpha=0.18, lw=0)
        hollow += [(_across(each, x), plotted(each.mean)) for each in line if each.unproved]
    if hollow:
        ring: dict[str, Unchecked] = {
            "mfc": style._colour(PAPER),
            "mec": style._colour(INK),
            "ms": 5,
        }
        ax.plot(*zip(*hollow, strict=True), "o", label="not all proved", **ring)
    ax.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=x != "m/n"))
    title = fitting(look.name(measure), 15, style, look)[0]
    across = f"{ACROSS[x]}, {look.symbol(x)}"
    if look.caption is True:
        across += f" (bands: {100 * confidence:g}% confidence)"
    name_axes(ax, style, across, title)
    longest = max(map(len, series))
    columns = next(columns for most, columns in LEGEND_COLUMNS if longest <= most)
    return finished(ax, style, look, columns)


def _across(estimate: Estimate, x: str) -> float:
    return estimate.m / estimate.n if x == "m/n" else getattr(estimate, x)


def _series(estimates: list[Estimate], x: str, look: Look) -> dict[str, list[Estimate]]:
    """A family is split by size where one line would have two points above one x."""
    split = len({(each.family, _across(each, x)) for each in estimates}) < len(estimates)
    series: dict[str, list[Estimate]] = {}
    for each in estimates:
        size = look.symbol(f"m/n = {each.m / each.n:.3g}" if x == "n" else f"n = {each.n}")
        title = look.registered(look.name(each.family) + (f", {size}" if split else ""))
        series.setdefault(title, []).append(each)
    return series
