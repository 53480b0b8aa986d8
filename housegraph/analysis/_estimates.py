"""An experiment's rows, and their means."""

from __future__ import annotations

import math
import statistics
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import TypeAlias

import numpy as np

from .._batch import Rows
from .._writing import TextCell, csv_line, replace_file
from ..model._display import Printout, counted, shown_rows
from ..model._errors import InvalidInput
from ..model._numbers import Exact, exact, simplify
from ..model._types import FilePath, NumberLike
from ..model._warnings import warn

#: A number, a text, None, or a tuple of these.
Parameter: TypeAlias = Hashable

COLUMNS = (
    "family", "n", "m", "seed", "measure", "value", "as_float", "proved",
    "seeds", "mean", "low", "high", "unproved",
)  # fmt: skip


class ObjectiveName(str):
    """The name of a measure that is an objective, and not a user's function of the same name."""


@dataclass(frozen=True)
class Measurement:
    """One measure of the instance ``family(n, m, seed=seed, **parameters)``.

    Attributes:
        family: The family's name.
        n: The number of agents.
        m: The number of houses.
        seed: The seed.
        measure: The measure's name.
        value: What it gave.
        proved: False if a time limit cut a solver short, so that the value may be wrong.
        parameters: The keywords that the family was given.
    """

    family: str
    n: int
    m: int
    seed: int
    measure: str
    value: NumberLike
    proved: bool = True
    parameters: dict[str, Parameter] = field(default_factory=dict, hash=False)

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update({"parameters": {}, **state})  # version 0.3 pickled none


@dataclass(frozen=True)
class Estimate:
    """A measure's mean over the seeds, with a confidence interval.

    Attributes:
        family: The family's name.
        n: The number of agents.
        m: The number of houses.
        measure: The measure's name.
        seeds: How many instances were measured.
        mean: Their exact mean.
        low: The lower end of the interval; NaN after a single number.
        high: Its upper end.
        unproved: How many of the values are not proved. They count towards the mean.
        parameters: The keywords that the family was given.
    """

    family: str
    n: int
    m: int
    measure: str
    seeds: int
    mean: Exact
    low: float
    high: float
    unproved: int = 0
    parameters: dict[str, Parameter] = field(default_factory=dict, hash=False)

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update({"parameters": {}, **state})  # version 0.3 pickled none


class Experiment(Rows[Measurement]):
    """Tidy rows, one for each :class:`Measurement`. It prints as its summary."""

    def summary(self, confidence: float = 0.95) -> list[Estimate]:
        """Average each measure over the seeds.

        The interval is Wilson's for a measure that is true or false, and otherwise Student's.
        Values that are not proved are counted in, with a warning.

        Args:
            confidence: The chance that such an interval holds the true mean.

        Returns:
            An :class:`Estimate` for each family, size, choice of parameters and measure.

        Examples:
            >>> from housegraph.analysis import experiment
            >>> experiment(lambda instance: instance.m, sizes=[(2, 3)]).summary()[0].mean
            3
        """
        if self._unproved():
            warn(f"{self._unproved()}; each estimate's `unproved` says how many it has")
        return self._estimates(confidence)

    def to_csv(self, path: FilePath) -> None:
        """Write a line for each measurement, atomically.

        The column ``value`` is exact, such as 1/3, and ``as_float`` is for other programs. Each
        parameter has a column after ``m``.

        Args:
            path: The file to write.

        Returns:
            Nothing.

        Raises:
            InvalidInput: The file cannot be written.

        Examples:
            >>> import pathlib, tempfile
            >>> from housegraph.analysis import experiment
            >>> path = pathlib.Path(tempfile.mkdtemp(), "rows.csv")
            >>> experiment(sizes=[(1, 2)], seeds=1).to_csv(path)
            >>> print(path.read_text())
            family,n,m,seed,measure,value,as_float,proved
            uniform,1,2,0,minimum subsidy,0,0.0,True
        """
        names = _parameter_names(self)
        results = ["seed", "measure", "value", "as_float", "proved"]
        lines = [csv_line(["family", "n", "m", *map(TextCell, names), *results])]
        for row in self:
            place = [_csv_cell(cell) for cell in (*_place(row, names), row.seed, row.measure)]
            lines.append(csv_line([*place, row.value, float(exact(row.value)), row.proved]))
        try:
            replace_file(Path(path), "".join(lines).encode())
        except OSError as error:
            raise InvalidInput(f"{path}: {error.strerror}") from None

    def _unproved(self) -> str:
        count = sum(not row.proved for row in self)
        return (
            f"{count:,} of the {len(self):,} values in these means are not proved" if count else ""
        )

    def _header_and_rows(self) -> tuple[list[str], Sequence[Sequence[object]]]:
        """The column ``proved`` is there only if some row is not."""
        names = _parameter_names(self)
        header = ["family", "n", "m", *names, "seed", "measure", "value", "proved"]
        rows = [
            [*_place(row, names), row.seed, str(row.measure), row.value, row.proved] for row in self
        ]
        return (header, rows) if self._unproved() else (header[:-1], [row[:-1] for row in rows])

    def _estimates(self, confidence: float) -> list[Estimate]:
        if not 0 < exact(confidence, "confidence") < 1:
            raise InvalidInput(f"confidence is {confidence}, but must be between 0 and 1")
        names = _parameter_names(self)
        groups: dict[tuple[Hashable, ...], list[Measurement]] = {}
        for row in self:
            groups.setdefault((*_place(row, names), row.measure), []).append(row)
        return [_estimate(rows, confidence) for rows in groups.values()]

    def _printout(self, full: bool) -> Printout:
        notes = [self._unproved()] if self._unproved() else []
        header, rows = summary_table(self._estimates(0.95))
        size = counted(len(self), "row") + ("" if self.complete else ", interrupted")
        title = f"Experiment: {size}; rounded means and 95% intervals"
        return Printout(title, header, shown_rows(rows, full), notes=notes)


def summary_table(estimates: Sequence[Estimate]) -> tuple[list[str], list[list[object]]]:
    """A header, and a rounded row for each. ``unproved`` is there only if some value is."""
    names = _parameter_names(estimates)
    header = ["family", "n", "m", *names, "measure", "seeds", "mean", "low", "high", "unproved"]
    if not any(each.unproved for each in estimates):
        header.pop()
    rows = []
    for each in estimates:
        rounded = [float(f"{float(x):.4g}") for x in (each.mean, each.low, each.high)]
        row: list[object] = [
            *_place(each, names),
            each.measure,
            each.seeds,
            *rounded,
            each.unproved,
        ]
        rows.append(row[: len(header)])
    return header, rows


def _parameter_names(rows: Iterable[Measurement | Estimate]) -> list[str]:
    return list(dict.fromkeys(name for row in rows for name in row.parameters))


def _place(row: Measurement | Estimate, names: list[str]) -> list[Hashable]:
    return [row.family, row.n, row.m, *map(row.parameters.get, names)]


def _csv_cell(value: object) -> object:
    return TextCell(value) if isinstance(value, str | tuple) else value


def _estimate(rows: list[Measurement], confidence: float) -> Estimate:
    """Of rows that differ only in their seeds."""
    first = rows[0]
    mean, low, high = _interval([row.value for row in rows], confidence)
    return Estimate(
        first.family,
        first.n,
        first.m,
        first.measure,
        seeds=len(rows),
        mean=mean,
        low=low,
        high=high,
        unproved=sum(not row.proved for row in rows),
        parameters=dict(first.parameters),
    )


def _interval(values: list[NumberLike], confidence: float) -> tuple[Exact, float, float]:
    """The mean, and the two ends of its interval."""
    from scipy.special import ndtri, stdtrit

    count = len(values)
    numbers = [Fraction(exact(value)) for value in values]
    mean = sum(numbers) / Fraction(count)
    tail = (1 + float(confidence)) / 2
    centre = float(mean)
    half = math.nan
    if all(isinstance(value, bool | np.bool_) for value in values):
        z2 = float(ndtri(tail)) ** 2
        half = math.sqrt(z2 * (count * centre * (1 - centre) + z2 / 4)) / (count + z2)
        centre = (count * centre + z2 / 2) / (count + z2)
        # At 0 and at 1, rounding must not move the end off the mean.
        low = 0.0 if mean == 0 else max(centre - half, 0.0)
        high = 1.0 if mean == 1 else centre + half
        return simplify(mean), low, high
    if count > 1:
        half = float(stdtrit(count - 1, tail)) * math.sqrt(statistics.variance(numbers) / count)
    return simplify(mean), centre - half, centre + half
