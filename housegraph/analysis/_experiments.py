"""Measures of random instances, over families, sizes and seeds."""

import math
import statistics
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np

from .._batch import Rows, run_batch
from ..generate import FAMILIES
from ..model._display import Printout, counted, shown_rows
from ..model._errors import InvalidInput
from ..model._instance import as_instance
from ..model._numbers import Exact, exact, simplify
from ..model._side import whole
from ..solvers._run import Bar, in_batch
from ._measures import minimum_subsidy


@dataclass(frozen=True)
class Measurement:
    """One measure of the instance ``family(n, m, seed=seed)``."""

    family: str
    n: int
    m: int
    seed: int
    measure: str
    value: Any


@dataclass(frozen=True)
class Estimate:
    """The exact mean over the seeds, and a confidence interval (NaN after a single number)."""

    family: str
    n: int
    m: int
    measure: str
    seeds: int
    mean: Exact
    low: float
    high: float


class Experiment(Rows[Measurement]):
    """Tidy rows, one for each :class:`Measurement`. It prints as its summary."""

    def summary(self, confidence: float = 0.95) -> list[Estimate]:
        """Wilson's interval for a measure that is true or false, and else Student's."""
        if not 0 < exact(confidence, "confidence") < 1:
            raise InvalidInput(f"confidence is {confidence}, but must be between 0 and 1")
        groups: dict[tuple[str, int, int, str], list[Any]] = {}
        for row in self:
            groups.setdefault((row.family, row.n, row.m, row.measure), []).append(row.value)
        return [
            Estimate(*key, len(values), *_estimate(values, confidence))
            for key, values in groups.items()
        ]

    def _printout(self, full: bool) -> Printout:
        header, rows = Rows(self.summary())._header_and_rows()
        rows = [[*row[:5], *(float(f"{float(x):.4g}") for x in row[5:])] for row in rows]
        size = counted(len(self), "row") + ("" if self.complete else ", interrupted")
        title = f"Experiment: {size}; rounded means and 95% intervals"
        return Printout(title, header, shown_rows(rows, full))


def experiment(
    measures: Any = minimum_subsidy,
    *,
    sizes: Iterable[tuple[int, int]],
    families: Any = "uniform",
    seeds: int | Iterable[int] = 20,
    nested: bool = False,
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> Experiment:
    """Measure a random instance for each family, size and seed. Ctrl-C returns the rows so far.

    Args:
        measures: A function of an instance, or several, in a list or a dict by name.
        sizes: Pairs (n, m).
        families: Names in ``generate.FAMILIES``, or functions ``(n, m, *, seed)``, given likewise.
        seeds: The seeds, or how many.
        nested: For each n and seed, draw the largest m only, and take its first houses for the
            others. A larger m then adds houses to the same instance.
        n_jobs: joblib's number of workers, as in ``reduction.sweep``.

    >>> [row.value for row in experiment(lambda instance: instance.m, sizes=[(2, 3)], seeds=2)]
    [3, 3]
    """
    measures, families = _named(measures, {}, "measure"), _named(families, FAMILIES, "family")
    seeds = list(seeds) if isinstance(seeds, Iterable) else list(range(whole(seeds, "seeds")))
    sizes = list(sizes)
    if not all(isinstance(size, Iterable) and np.shape(size) == (2,) for size in sizes):
        raise InvalidInput("sizes must be pairs (n, m), such as [(10, 15), (10, 20)]")
    # A repeated instance would narrow the intervals.
    sizes = list(dict.fromkeys((whole(n, "n"), whole(m, "m", least=n)) for n, m in sizes))
    cases = product(families.items(), sizes, dict.fromkeys(seeds))
    drawn = {(n, m): max(b for a, b in sizes if a == n) if nested else m for n, m in sizes}
    tasks = [(*family, *size, drawn[size], seed, measures) for family, size, seed in cases]
    rows: list[Measurement] = []
    bar = Bar(progress, total=len(tasks), unit=" instances")
    complete = run_batch(_measure, tasks, rows.extend, n_jobs, bar)
    return Experiment(rows, complete)


def _measure(
    name: str, family: Any, n: int, m: int, drawn: int, seed: int, measures: Any
) -> list[Measurement]:
    instance, rows = family(n, drawn, seed=seed), []
    if drawn > m:
        instance = as_instance(instance)
        counts = instance._houses.counts
        kept = np.clip(m - (counts.cumsum() - counts), 0, counts)
        instance = instance.replace(house_counts=kept)
    for title, measure in measures.items():
        with in_batch():
            value = measure(instance)
        exact(value, f"the measure {title!r} of {name} {n}×{m} with seed {seed}")
        rows.append(Measurement(name, n, m, seed, title, value))
    return rows


def _named(given: Any, known: Mapping[str, Any], kind: str) -> dict[str, Callable[..., Any]]:
    if not isinstance(given, Mapping):
        items = (
            [given] if isinstance(given, str) or not isinstance(given, Iterable) else list(given)
        )
        names = [
            item if isinstance(item, str) else getattr(item, "__name__", kind) for item in items
        ]
        given = {
            name.replace("<lambda>", kind).replace("_", " "): item
            for name, item in zip(names, items, strict=True)
        }
        if len(given) < len(items):
            raise InvalidInput(f"two have the same name, so give each {kind} one in a dict")
    found = {
        str(name): known.get(item, item) if isinstance(item, str) else item
        for name, item in given.items()
    }
    for item in found.values():
        if not callable(item):
            raise InvalidInput(
                f"the {kind} {item!r:.60} is not a function"
                + f", or one of {', '.join(known)}" * bool(known)
            )
    return found


def _estimate(values: list[Any], confidence: float) -> tuple[Exact, float, float]:
    from scipy.special import ndtri, stdtrit

    count, numbers = len(values), [Fraction(exact(value)) for value in values]
    mean, tail = sum(numbers) / Fraction(count), (1 + float(confidence)) / 2
    centre, half = float(mean), math.nan
    if all(isinstance(value, bool | np.bool_) for value in values):
        z2 = float(ndtri(tail)) ** 2
        half = math.sqrt(z2 * (count * centre * (1 - centre) + z2 / 4)) / (count + z2)
        centre = (count * centre + z2 / 2) / (count + z2)
        return (
            simplify(mean),
            max(centre - half, 0.0) * bool(mean),
            1.0 if mean == 1 else centre + half,
        )
    if count > 1:
        half = float(stdtrit(count - 1, tail)) * math.sqrt(statistics.variance(numbers) / count)
    return simplify(mean), centre - half, centre + half
