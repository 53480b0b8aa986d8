"""An experiment's means, with confidence bands."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import cast

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ...analysis import Estimate, Measurement
from ...model._numbers import Number, exact
from ...model._types import Unchecked
from .._render.charts import axes_width, chart, finished, fitting, name_axes, plotted, series_style
from .._render.figure import written
from .._render.look import Look, with_options
from .._render.style import INK, MEDIUM, PAPER, Style, Width, style_named
from .._render.text import text_width
from .._series import (
    SIZES,
    Series,
    are_numbers,
    estimates_of,
    measure_title,
    parameter_title,
    series_of,
    titles_of,
    x_of,
    xs_of,
)

HOLLOW = "not all proved"
KEY = 3  # ems that a legend's entry takes besides its text


@with_options
def experiment(
    rows: Iterable[Measurement] | Iterable[Estimate],
    measure: str | Iterable[str] | None = None,
    *,
    x: str = "m/n",
    confidence: float = 0.95,
    ax: Axes | None = None,
    style: str | Style = "aaai",
    width: Width = "column",
    look: Look,
) -> Axes:
    """Plot means, with a line and a confidence band for each family and measure.

    Sizes and parameters that do not run across get lines of their own. Each line has its own
    marker and dashes, also after an earlier call on the same axes.
    If no value is negative, the bands stop at 0. A mean over unproved values is drawn hollow.

    Args:
        rows: What :func:`housegraph.analysis.experiment` returned, or its summary.
        measure: A measure's name, or a list of them; by default all are drawn.
        x: What runs across: ``"m/n"``, ``"n"``, ``"m"``, or the name of a parameter.
        confidence: Of the bands, as in ``rows.summary``. A summary has its own.
        ax: The axes to draw on; by default those of a new figure.

    Returns:
        The axes.

    Examples:
        >>> import housegraph as hg
        >>> rows = hg.analysis.experiment(sizes=[(2, 2), (2, 4)], seeds=5)
        >>> experiment(rows).get_ylabel()
        'minimum subsidy'
    """
    listed: list[Unchecked] = list(rows) if isinstance(rows, Iterable) else [rows]
    series = series_of(estimates_of(listed, confidence), x, measure, look)
    style = style_named(style)
    ax = chart(ax, style, width, 0.8)
    xs = xs_of(series, x)
    places: dict[Unchecked, float] = {}
    for at, value in enumerate(xs):
        places[value] = plotted(cast(Number, value)) if are_numbers(xs) else at
    drawn: list[tuple[Series, Line2D]] = vars(ax).setdefault("_housegraph_series", [])
    is_first_call = not drawn
    for each in series:
        means = sorted(each.means, key=lambda mean: places[x_of(mean, x)])
        across = [places[x_of(mean, x)] for mean in means]
        floor = -math.inf if _has_negatives(listed, each.measure) else 0
        drawn.append((each, _line(ax, across, means, floor, len(drawn), style)))

    if are_numbers(xs):
        is_whole = x != "m/n" and all(type(value) is int for value in xs)
        ax.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=is_whole))
    else:
        ax.set_xticks(range(len(xs)))
        texts = [written(look.name(value), style) for value in xs]
        ax.set_xticklabels([str(text["text"]) for text in texts])
        for label, text in zip(ax.get_xticklabels(), texts, strict=True):
            label.set(**text)
    measures = {each.measure for each, _ in drawn}
    up = measure_title(series[0].measure, look) if len(measures) == 1 else "mean"
    along = parameter_title(x, look)
    if x in SIZES and x not in (look.labels or {}):
        along = f"{SIZES[x]}, {along}"
    name_axes(ax, style, along, "\n".join(fitting(up, 15, style, look, lines=2)))

    level = "" if isinstance(listed[0], Estimate) else f"{100 * confidence:g}% "
    caption = f"Bands are {level}confidence intervals of the mean." if is_first_call else ""
    return finished(ax, style, look, _name_lines(ax, drawn, style, look), caption=caption)


def _has_negatives(rows: Iterable[Measurement | Estimate], measure: str) -> bool:
    own = (row for row in rows if row.measure == measure)
    return any((row.mean if isinstance(row, Estimate) else exact(row.value)) < 0 for row in own)


def _line(
    ax: Axes, xs: list[float], means: list[Estimate], floor: float, number: int, style: Style
) -> Line2D:
    """One series, with its band and with rings on the means that are not proved."""
    role, marker, dashes = series_style(number)
    colour = style._colour(role)
    ys = [plotted(each.mean) for each in means]
    (line,) = ax.plot(xs, ys, lw=1.3 * MEDIUM, ms=3, color=colour, marker=marker, ls=dashes)
    lows = [max(each.low, floor) for each in means]
    ax.fill_between(xs, lows, [each.high for each in means], fc=colour, alpha=0.18, lw=0)
    hollow = [(x, y) for x, y, each in zip(xs, ys, means, strict=True) if each.unproved]
    if hollow:
        is_explained = HOLLOW in ax.get_legend_handles_labels()[1]
        (rings,) = ax.plot(*zip(*hollow, strict=True), "o", ms=5, zorder=3)
        rings.set(mfc=style._colour(PAPER), mec=style._colour(INK))
        rings.set_label("_" if is_explained else HOLLOW)
    return line


def _name_lines(ax: Axes, drawn: list[tuple[Series, Line2D]], style: Style, look: Look) -> int:
    """Label the lines for the legend, and return how many columns of it fit above the axes."""
    room = 1.05 * axes_width(ax) / style.font_size
    titles = titles_of([each for each, _ in drawn], look)
    for (_, line), title in zip(drawn, titles, strict=True):
        title = "\n".join(fitting(title, room - KEY, style, look, lines=2))
        line.set_label(f" {title}" if title.startswith("_") else title)  # or it would be hidden
    entries = ax.get_legend_handles_labels()[1]
    lines = [line for entry in entries for line in look.entry(entry).split("\n")]
    widest = max(text_width(line, style) for line in lines) / style.font_size
    return max(1, int(room / (widest + KEY)))
