"""An experiment's means, with confidence bands."""

from itertools import cycle
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ...analysis import Estimate, Experiment
from ...model._errors import InvalidInput
from .._render.charts import SERIES, chart, finished, fitting, name_axes, plotted
from .._render.look import Look, with_options
from .._render.style import MEDIUM, Style, style_named

ACROSS = {"m/n": "houses per agent, m/n", "n": "agents, n", "m": "houses, m"}


@with_options
def experiment(
    rows: Experiment,
    measure: str | None = None,
    *,
    x: str = "m/n",
    confidence: float = 0.95,
    ax: Axes | None = None,
    style: str | Style = "aaai",
    width: Any = "column",
    look: Look,
) -> Axes:
    """The mean of one measure against ``"m/n"``, ``"n"`` or ``"m"``, a line for each family.

    The bands are the intervals of ``rows.summary(confidence)``.
    """
    if x not in ACROSS:
        raise InvalidInput(f"x is {x!r}, not one of {', '.join(ACROSS)}")
    estimates = Experiment(rows).summary(confidence)
    measures = list(dict.fromkeys(each.measure for each in estimates))
    if measure not in measures and (measure is not None or len(measures) != 1):
        raise InvalidInput(f"name one of the measures: {', '.join(measures) or 'there are none'}")
    measure, style = measure or measures[0], style_named(style)
    ax = chart(ax, style, width, 0.8)
    series = _series([each for each in estimates if each.measure == measure], x, look)
    for (title, line), (colour, marker, dashes) in zip(series.items(), cycle(SERIES), strict=False):
        line = sorted(line, key=lambda each: _across(each, x))
        xs, means = [_across(each, x) for each in line], [plotted(each.mean) for each in line]
        title, colour = fitting(title, 11, style, look)[0], style._colour(colour)
        # matplotlib hides a label that starts with an underscore.
        pen: Any = {
            "color": colour,
            "marker": marker,
            "ls": dashes,
            "label": title.replace("_", " _", title[:1] == "_"),
        }
        ax.plot(xs, means, lw=1.3 * MEDIUM, ms=3, **pen)
        ax.fill_between(
            xs, [e.low for e in line], [e.high for e in line], fc=colour, alpha=0.18, lw=0
        )
    ax.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=x != "m/n"))
    title = fitting(look.name(measure), 15, style, look)[0]
    name_axes(ax, style, f"{ACROSS[x]} (bands: {100 * confidence:g}% confidence)", title)
    return finished(
        ax,
        style,
        look,
        3 if max(map(len, series)) <= 10 else 2 if max(map(len, series)) <= 18 else 1,
    )


def _across(estimate: Estimate, x: str) -> float:
    return estimate.m / estimate.n if x == "m/n" else getattr(estimate, x)


def _series(estimates: list[Estimate], x: str, look: Look) -> dict[str, list[Estimate]]:
    """A family is split by size where one line would have two points above one x."""
    split = len({(each.family, _across(each, x)) for each in estimates}) < len(estimates)
    series: dict[str, list[Estimate]] = {}
    for each in estimates:
        size = f"m/n = {each.m / each.n:.3g}" if x == "n" else f"n = {each.n}"
        title = look.registered(look.name(each.family) + f", {size}" * split)
        series.setdefault(title, []).append(each)
    return series
