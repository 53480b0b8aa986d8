"""The cells of tables of data: an experiment's means, and a DataFrame."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from ..analysis import Estimate, Experiment, Measurement
from ..analysis._estimates import summary_table
from ..model._display import Printout
from ..model._errors import InvalidInput
from ..model._numbers import Exact, exact, is_absent
from ..model._types import DataFrame
from ._render.latex import in_math
from ._render.look import Look
from ._series import estimates_of, measure_title, parameter_title, series_of, titles_of, x_of, xs_of

DAGGER = r"{}^{\dagger}"
MISSING = "–"
MOST_DECIMALS = 8  # beyond them, powers of ten are easier to read


class Digits(str):
    """A number that is already written in LaTeX's math."""


class Worded(str):
    """A text to which the user's ``labels`` have already been applied."""


def is_experiment(source: object) -> bool:
    """Also some of its rows, or its summary."""
    if isinstance(source, list | tuple) and source:
        return isinstance(source[0], Estimate | Measurement)
    return isinstance(source, Experiment)


def means_table(
    rows: Sequence[Estimate] | Sequence[Measurement],
    x: str | None,
    decimals: int | None,
    look: Look,
) -> Printout:
    """A row for each x and a column for each series, or without x a row for each mean."""
    estimates = estimates_of(rows)
    if not estimates:
        raise InvalidInput("there is no table for this Experiment, which has no rows")
    if x is None:
        return _row_for_each(estimates)
    series = series_of(estimates, x, None, look)
    xs = xs_of(series, x)
    columns = [_aligned(xs, None)]
    for each in series:
        by_x = {x_of(mean, x): mean for mean in each.means}
        column = [by_x.get(value) for value in xs]
        cells = _aligned([mean and Fraction(mean.mean) for mean in column], decimals, Fraction)
        columns.append(_with_daggers(cells, [bool(mean and mean.unproved) for mean in column]))
    titles = titles_of(series, look)
    if len(series) == 1:
        titles = [measure_title(series[0].measure, look)]
    header = [Worded(title) for title in (parameter_title(x, look), *titles)]
    return Printout("", header, list(zip(*columns, strict=True)))


def _row_for_each(estimates: list[Estimate]) -> Printout:
    header, rows = summary_table(estimates)
    at = header.index("mean")
    means = [Digits(in_math(float(str(row[at])))) for row in rows]
    marked = _with_daggers(list(means), [each.unproved > 0 for each in estimates])
    for row, mean in zip(rows, marked, strict=True):
        row[at] = mean
    return Printout("", header, [[_present(cell) for cell in row] for row in rows])


def _with_daggers(cells: list[object], unproved: list[bool]) -> list[object]:
    """The other numbers get a space as wide as the dagger, so that the digits stay aligned."""
    if not any(unproved):
        return cells
    marks = [DAGGER if flag else r"\phantom{{}^\dagger}" for flag in unproved]
    return [
        Digits(cell + mark) if isinstance(cell, Digits) else cell
        for cell, mark in zip(cells, marks, strict=True)
    ]


def frame_table(frame: DataFrame, decimals: int | None) -> Printout:
    """The index comes first, unless it only numbers the rows from 0."""
    if not len(frame.columns):
        raise InvalidInput("there is no table for this DataFrame, which has no columns")
    header: list[object] = []
    columns = []
    index = frame.index
    if any(name is not None for name in index.names) or list(index) != list(range(len(index))):
        for level, name in enumerate(index.names):
            header.append("" if name is None else name)
            columns.append(_aligned(list(index.get_level_values(level)), None))
    for name, column in frame.items():
        is_nested = frame.columns.nlevels > 1 and isinstance(name, tuple)
        header.append(", ".join(str(part) for part in name if part != "") if is_nested else name)
        columns.append(_aligned(list(column), decimals))
    return Printout("", header, list(zip(*columns, strict=True)))


def _present(cell: object) -> object:
    """A plain Python value, or a dash for one that is missing."""
    if isinstance(cell, np.number | np.bool_):
        cell = cell.item()
    if is_absent(cell) or type(cell).__name__ == "NaTType":
        return MISSING
    return cell


def _aligned(values: Sequence[object], decimals: int | None, kind: type = float) -> list[object]:
    """The finite numbers of this kind get the same decimal places. Other values stay."""
    cells = [_present(value) for value in values]
    numbers = {
        at: exact(cell)
        for at, cell in enumerate(cells)
        if type(cell) is kind and cell not in (math.inf, -math.inf)
    }
    places = _places(list(numbers.values())) if decimals is None else decimals
    for at, number in numbers.items():
        if decimals is None and places > MOST_DECIMALS:
            cells[at] = Digits(in_math(float(f"{float(number):.4g}")))
            continue
        whole, part = divmod(abs(round(number * 10**places)), 10**places)
        sign = "-" if number < 0 else ""
        cells[at] = Digits(f"{sign}{whole}" + (f".{part:0{places}}" if places else ""))
    return cells


def _places(numbers: list[Exact]) -> int:
    """As few as are exact, or else four digits of the largest number and one of the smallest."""
    for places in range(4):
        if all((number * 10**places).denominator == 1 for number in numbers):
            return places
    powers = [math.floor(math.log10(abs(float(number)))) for number in numbers if number]
    return max(0, 3 - max(powers), -min(powers))
