"""An experiment's means as series, which a plot draws as lines and a table as columns."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..analysis import Estimate, Experiment, Measurement
from ..analysis._estimates import ObjectiveName, Parameter
from ..model._display import in_order
from ..model._errors import InvalidInput
from ..model._objectives import OBJECTIVES
from ._render.look import Look

SIZES = {"m/n": "houses per agent", "n": "agents", "m": "houses"}


class Series(NamedTuple):
    """The means that differ only in x. ``setting`` words their sizes and parameters."""

    family: str
    measure: str
    setting: tuple[str, ...]
    means: list[Estimate]


def estimates_of(
    rows: Iterable[Measurement | Estimate], confidence: float = 0.95
) -> list[Estimate]:
    """Of an experiment, some of its rows, or its summary."""
    listed = list(rows)
    estimates = [row for row in listed if isinstance(row, Estimate)]
    measurements = [row for row in listed if isinstance(row, Measurement)]
    if len(listed) not in (len(estimates), len(measurements)):
        raise InvalidInput(f"expected an experiment or its summary, not {rows!r:.60}")
    return estimates or Experiment(measurements).summary(confidence)


def x_of(estimate: Estimate, x: str) -> Parameter:
    sizes = {"m/n": estimate.m / estimate.n, "n": estimate.n, "m": estimate.m}
    return sizes[x] if x in sizes else estimate.parameters.get(x)


def series_of(
    estimates: list[Estimate], x: str, measure: str | Iterable[str] | None, look: Look
) -> list[Series]:
    """The series of these measures, or by default of all."""
    parameters = list(dict.fromkeys(name for each in estimates for name in each.parameters))
    if x not in [*SIZES, *parameters]:
        raise InvalidInput(f"x is {x!r}, not one of {', '.join([*SIZES, *parameters])}")
    varied = [name for name in parameters if len({x_of(each, name) for each in estimates}) > 1]
    series = []
    for name in _chosen(estimates, measure):
        means = [each for each in estimates if each.measure == name]
        series += _split(means, x, [each for each in varied if each != x], look)
    return series


def _chosen(estimates: list[Estimate], measure: str | Iterable[str] | None) -> list[str]:
    known = list(dict.fromkeys(each.measure for each in estimates))
    if measure is None:
        chosen = known
    elif isinstance(measure, str) or not isinstance(measure, Iterable):
        chosen = [measure]
    else:
        chosen = list(dict.fromkeys(measure))
    if not chosen or any(name not in known for name in chosen):
        raise InvalidInput(f"name one of the measures: {', '.join(known) or 'there are none'}")
    return chosen


def _split(means: list[Estimate], x: str, varied: list[str], look: Look) -> list[Series]:
    """By family and the ``varied`` parameters, and by size unless x accounts for the sizes."""
    if x in SIZES:
        places = {(each.family, x_of(each, x), *_settings(each, varied, look)) for each in means}
        by_size = len(places) < len(means)
    else:
        by_size = len({(each.n, each.m) for each in means}) > 1
    groups: dict[tuple[str, tuple[str, ...]], list[Estimate]] = {}
    digits = _digits_of_ratios(means)
    for each in means:
        setting = _settings(each, varied, look)
        if by_size:
            setting.insert(0, _size(each, x, digits, look))
        groups.setdefault((each.family, tuple(setting)), []).append(each)
    series = []
    for (family, shared), group in groups.items():
        if len({x_of(each, x) for each in group}) < len(group):
            raise InvalidInput(f"two means of the family {family!r} have the same {x}")
        series.append(Series(family, group[0].measure, shared, group))
    return series


def _settings(estimate: Estimate, names: list[str], look: Look) -> list[str]:
    return [f"{parameter_title(name, look)} = {look.name(x_of(estimate, name))}" for name in names]


def _digits_of_ratios(means: list[Estimate]) -> int:
    """Three, or as many more as tell apart the values of m/n for one n."""
    ratios = {(each.n, each.m / each.n) for each in means}
    digits = 3
    while len({(n, f"{ratio:.{digits}g}") for n, ratio in ratios}) < len(ratios):
        digits += 1
    return digits


def _size(estimate: Estimate, x: str, digits: int, look: Look) -> str:
    if x == "n":
        return look.symbol(f"m/n = {estimate.m / estimate.n:.{digits}g}")
    if x in SIZES:
        return look.symbol(f"n = {estimate.n}")
    return f"{estimate.n} × {estimate.m}"


def parameter_title(name: str, look: Look) -> str:
    """A single letter is a symbol, unless ``labels`` renames it."""
    is_symbol = name in SIZES or (len(name) == 1 and name.isascii() and name.isalpha())
    if is_symbol and name not in (look.labels or {}):
        return look.symbol(name)
    return look.name(name)


def measure_title(measure: str, look: Look) -> str:
    if isinstance(measure, ObjectiveName) and measure not in (look.labels or {}):
        return OBJECTIVES[measure].meaning
    return look.name(measure)


def titles_of(series: Sequence[Series], look: Look) -> list[str]:
    """What tells each series from the others. With one measure, that begins with the family."""
    has_measures = len({each.measure for each in series}) > 1
    has_families = len({each.family for each in series}) > 1
    titles = []
    for each in series:
        parts = []
        if has_measures:
            parts.append(measure_title(each.measure, look))
        if has_families or not has_measures:
            parts.append(look.name(each.family))
        titles.append(look.registered(", ".join([*parts, *each.setting])))
    return titles


def xs_of(series: Sequence[Series], x: str) -> list[Parameter]:
    """Numbers rise. Other values stay in the order in which they were given."""
    values = list(dict.fromkeys(x_of(mean, x) for each in series for mean in each.means))
    return in_order(values) if are_numbers(values) else values


def are_numbers(values: Iterable[Parameter]) -> bool:
    return all(type(value) in (int, float, Fraction) for value in values)
