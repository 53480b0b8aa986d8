"""Measures of random instances, over families, sizes and seeds."""

from __future__ import annotations

import math
import statistics
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from itertools import product
from pathlib import Path
from typing import TypeAlias, TypeVar

import numpy as np

from .._batch import Rows, run_batch
from .._writing import TextCell, csv_line, replace_file
from ..generate import FAMILIES
from ..model._display import Printout, counted, shown_rows
from ..model._errors import InvalidInput
from ..model._instance import Instance, as_instance
from ..model._numbers import Exact, exact, simplify
from ..model._side import whole
from ..model._types import FilePath, NumberLike, Unchecked
from ..model._view import numbers_of
from ..model._warnings import warn
from ..solvers._run import Bar, Run, allowing, in_batch
from ._measures import minimum_subsidy

#: Gives a number or a truth value for an instance.
Measure: TypeAlias = Callable[[Instance], NumberLike]
#: ``family(n, m, *, seed)`` gives an instance.
Family: TypeAlias = Callable[..., Instance]
Function = TypeVar("Function")


@dataclass(frozen=True)
class Measurement:
    """One measure of the instance ``family(n, m, seed=seed)``.

    Attributes:
        family: The family's name.
        n: The number of agents.
        m: The number of houses.
        seed: The seed.
        measure: The measure's name.
        value: What it gave.
        proved: False if a time limit cut a solver short, so that the value may be wrong.
    """

    family: str
    n: int
    m: int
    seed: int
    measure: str
    value: NumberLike
    proved: bool = True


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


class Experiment(Rows[Measurement]):
    """Tidy rows, one for each :class:`Measurement`. It prints as its summary."""

    def summary(self, confidence: float = 0.95) -> list[Estimate]:
        """Average each measure over the seeds.

        The interval is Wilson's for a measure that is true or false, and otherwise Student's.
        Values that are not proved are counted in, with a warning.

        Args:
            confidence: The chance that such an interval holds the true mean.

        Returns:
            An :class:`Estimate` for each family, size and measure.

        Examples:
            >>> experiment(lambda instance: instance.m, sizes=[(2, 3)]).summary()[0].mean
            3
        """
        if self._unproved():
            warn(f"{self._unproved()}; each estimate's `unproved` says how many it has")
        return self._estimates(confidence)

    def to_csv(self, path: FilePath) -> None:
        """Write a line for each measurement, atomically.

        The column ``value`` is exact, such as 1/3, and ``as_float`` is for other programs.

        Args:
            path: The file to write.

        Returns:
            Nothing.

        Raises:
            InvalidInput: The file cannot be written.

        Examples:
            >>> import pathlib, tempfile
            >>> path = pathlib.Path(tempfile.mkdtemp(), "rows.csv")
            >>> experiment(sizes=[(1, 2)], seeds=1).to_csv(path)
            >>> print(path.read_text())
            family,n,m,seed,measure,value,as_float,proved
            uniform,1,2,0,minimum subsidy,0,0.0,True
        """
        lines = ["family,n,m,seed,measure,value,as_float,proved\n"]
        for row in self:
            place = TextCell(row.family), row.n, row.m, row.seed, TextCell(row.measure)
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
        header, rows = super()._header_and_rows()
        return (header, rows) if self._unproved() else (header[:-1], [row[:-1] for row in rows])

    def _estimates(self, confidence: float) -> list[Estimate]:
        if not 0 < exact(confidence, "confidence") < 1:
            raise InvalidInput(f"confidence is {confidence}, but must be between 0 and 1")
        groups: dict[tuple[str, int, int, str], list[Measurement]] = {}
        for row in self:
            groups.setdefault((row.family, row.n, row.m, row.measure), []).append(row)
        estimates = []
        for key, rows in groups.items():
            interval = _estimate([row.value for row in rows], confidence)
            unproved = sum(not row.proved for row in rows)
            estimates.append(Estimate(*key, len(rows), *interval, unproved))
        return estimates

    def _printout(self, full: bool) -> Printout:
        notes = [self._unproved()] if self._unproved() else []
        header = [field.name for field in fields(Estimate)][: None if notes else -1]
        rows = []
        for each in self._estimates(0.95):
            rounded = [float(f"{float(x):.4g}") for x in (each.mean, each.low, each.high)]
            row = [each.family, each.n, each.m, each.measure, each.seeds, *rounded, each.unproved]
            rows.append(row[: len(header)])
        size = counted(len(self), "row") + ("" if self.complete else ", interrupted")
        title = f"Experiment: {size}; rounded means and 95% intervals"
        return Printout(title, header, shown_rows(rows, full), notes=notes)


def experiment(
    measures: Measure | Iterable[Measure] | Mapping[str, Measure] = minimum_subsidy,
    *,
    sizes: Iterable[tuple[int, int]],
    families: str | Family | Iterable[str | Family] | Mapping[str, str | Family] = "uniform",
    seeds: int | Iterable[int] = 20,
    nested: bool = False,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> Experiment:
    """Measure a random instance for each family, size and seed. Ctrl-C returns the rows so far.

    Args:
        measures: A function of an instance, or several, in a list or a dict by name.
        sizes: Pairs (n, m).
        families: Names in ``generate.FAMILIES``, or functions ``(n, m, *, seed)``: one, a list, or
            a dict by name.
        seeds: The seeds, or how many.
        nested: For each n and seed, draw the largest m only, and take its first houses for the
            others. A larger m then adds houses to the same instance.
        time_limit: Seconds for each instance and measure, shared by the calls of ``solve`` and
            ``least_envy`` that the measure makes. A row that it cuts short has ``proved`` false.
        n_jobs: The number of processes, or -1 for one on each core. By default there is only this
            one.
        progress: True always shows progress and False never; by default long runs do.

    Returns:
        A :class:`Measurement` for each instance and measure. It prints as its summary.

    Examples:
        >>> [row.value for row in experiment(lambda instance: instance.m, sizes=[(2, 3)], seeds=2)]
        [3, 3]
    """
    Run(time_limit=time_limit)  # which refuses a bad limit
    measures = _named(measures, {}, "measure")
    families = _named(families, FAMILIES, "family")
    seeds = list(seeds) if isinstance(seeds, Iterable) else list(range(whole(seeds, "seeds")))
    sizes = list(sizes)
    if not all(isinstance(size, Iterable) and np.shape(size) == (2,) for size in sizes):
        raise InvalidInput("sizes must be pairs (n, m), such as [(10, 15), (10, 20)]")
    # A repeated instance would narrow the intervals.
    sizes = list(dict.fromkeys((whole(n, "n"), whole(m, "m", least=n)) for n, m in sizes))
    cases = product(families.items(), sizes, dict.fromkeys(seeds))
    drawn = {(n, m): max(b for a, b in sizes if a == n) if nested else m for n, m in sizes}
    tasks = [
        (name, family, n, m, drawn[n, m], seed, measures, time_limit)
        for (name, family), (n, m), seed in cases
    ]
    rows: list[Measurement] = []
    bar = Bar(progress, total=len(tasks), unit=" instances")
    complete = run_batch(_measure, tasks, rows.extend, n_jobs, bar)
    return Experiment(rows, complete)


def _measure(
    name: str,
    family: Family,
    n: int,
    m: int,
    drawn: int,
    seed: int,
    measures: Mapping[str, Measure],
    time_limit: float | None,
) -> list[Measurement]:
    """The instance is drawn with ``drawn`` houses, of which the first m are kept."""
    instance = family(n, drawn, seed=seed)
    rows = []
    if drawn > m:
        instance = as_instance(instance)
        counts = numbers_of(instance).houses.counts
        kept = np.clip(m - (counts.cumsum() - counts), 0, counts)
        instance = instance.replace(house_counts=kept)
    for title, measure in measures.items():
        with in_batch(), allowing(time_limit) as allowance:
            value = measure(instance)
        exact(value, f"the measure {title!r} of {name} {n}×{m} with seed {seed}")
        rows.append(Measurement(name, n, m, seed, title, value, not allowance.cut_short))
    return rows


def _named(given: Unchecked, known: Mapping[str, Function], kind: str) -> dict[str, Function]:
    """One function, several, or a dict of them, by name. A text stands for a ``known`` one."""
    if not isinstance(given, Mapping):
        is_one = isinstance(given, str) or not isinstance(given, Iterable)
        items = [given] if is_one else list(given)
        given = {_name_of(item, kind): item for item in items}
        if len(given) < len(items):
            raise InvalidInput(f"two have the same name, so give each {kind} one in a dict")
    found = {}
    for name, item in given.items():
        function = known.get(item) if isinstance(item, str) else item
        if not callable(function):
            names = f", or one of {', '.join(known)}" if known else ""
            raise InvalidInput(f"the {kind} {item!r:.60} is not a function{names}")
        found[str(name)] = function
    return found


def _name_of(item: object, kind: str) -> str:
    name = item if isinstance(item, str) else getattr(item, "__name__", kind)
    return name.replace("<lambda>", kind).replace("_", " ")


def _estimate(values: list[NumberLike], confidence: float) -> tuple[Exact, float, float]:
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
