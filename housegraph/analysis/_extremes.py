"""Searches over instances: for the largest value of a function, or for a counterexample."""

import math
import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice, product
from typing import Any

from ..model._display import Displayed, Printout, cell_text, counted
from ..model._errors import HousegraphError, InvalidInput
from ..model._instance import Instance
from ..model._numbers import exact
from ..model._side import whole
from ..solvers._run import Bar, Run, in_batch
from ._classes import Entries, canonical_grids, instance_of_grid, sorted_values


@dataclass(frozen=True, repr=False)
class Extreme(Displayed):
    """The ``instance`` found and the function's ``value`` on it.

    ``exhaustive`` is true if the search covers the whole grid, up to the order of agents and
    houses; only then is a maximum proved.
    """

    instance: Instance
    value: Any
    exhaustive: bool
    searched: str

    def _printout(self, full: bool) -> Printout:
        facts = [("Value", cell_text(self.value)), ("Searched", self.searched)]
        return replace(self.instance._printout(full), facts=facts)


def maximise(
    function: Callable[[Instance], Any],
    n: int,
    m: int,
    *,
    values: Iterable[Any] = range(4),
    tries: int = 10_000,
    seed: int = 0,
    progress: bool | None = None,
) -> Extreme:
    """The n×m instance over ``values`` with the highest value of ``function`` that is found.

    If the grid has at most ``tries`` instances up to the order of agents and houses, all are
    tried, so the function should not depend on that order. Otherwise a seeded local search
    tries that many. The utilities found are then lowered while the value stays.

    >>> from housegraph.analysis import minimum_subsidy
    >>> worst = maximise(minimum_subsidy, 2, 3, values=range(3))
    >>> worst.value, worst.exhaustive, worst.instance.utilities
    (1, True, [[0, 1, 2], [0, 1, 2]])
    """
    space = _Space(function, n, m, values, tries, seed)
    with Bar(progress, total=space.size, unit=" instances") as bar, in_batch():
        grid, best = max(space.search(bar), key=lambda pair: pair[1])
        grid = _shrunk(grid, _lowered, lambda smaller: space.value(smaller) >= best)
        return space.result(grid)


def refute(
    predicate: Callable[[Instance], Any],
    n: int,
    m: int,
    *,
    values: Iterable[Any] = range(4),
    tries: int = 10_000,
    seed: int = 0,
    keep_shape: bool = False,
    progress: bool | None = None,
) -> Extreme | None:
    """An instance on which ``predicate`` is false, or None. Searches as :func:`maximise` does.

    The counterexample is shrunk: utilities are lowered and, unless ``keep_shape``, agents and
    houses are removed (a square instance stays square). With None, what was searched is said on
    standard error.

    >>> from housegraph.analysis import needs_no_subsidy
    >>> refute(needs_no_subsidy, 3, 3).instance.utilities
    [[0, 1], [0, 1]]
    """
    space = _Space(lambda instance: not predicate(instance), n, m, values, tries, seed)

    def smaller(grid: Entries) -> Iterable[Entries]:
        return _lowered(grid) if keep_shape else chain(_cut(grid, n == m), _lowered(grid))

    def fails(grid: Entries) -> bool:
        try:
            return space.value(grid) > 0
        except (HousegraphError, LookupError):  # the predicate is not for this shape
            if (len(grid), len(grid[0])) == (n, m):
                raise
            return False

    with Bar(progress, total=space.size, unit=" instances") as bar, in_batch():
        for grid, failed in space.search(bar):
            if failed > 0:
                return replace(space.result(_shrunk(grid, smaller, fails)), value=False)
    proof = "" if space.all else "; that is no proof"
    Run(progress=progress).say(f"no counterexample among {space.searched()}{proof}")
    return None


class _Space:
    def __init__(self, function: Any, n: int, m: int, values: Any, tries: int, seed: int) -> None:
        self.function, self.n, self.m = function, whole(n, "n"), whole(m, "m", least=n)
        self.values = sorted_values(values)
        self.size, self.tried, self.random = whole(tries, "tries"), 0, random.Random(seed)
        self.all: list[Entries] = []
        symmetries = math.lgamma(self.n + 1) + math.lgamma(self.m + 1)
        if self.n * self.m * math.log(len(self.values)) - symmetries <= math.log(self.size):
            grids = list(islice(canonical_grids(self.n, self.m, len(self.values)), self.size + 1))
            if len(grids) <= self.size:
                self.all, self.size = grids, len(grids)

    def value(self, grid: Entries) -> Any:
        """Below every other where not everybody can be housed."""
        if (instance := instance_of_grid(grid, self.values)) is None:
            return -math.inf
        value = self.function(instance)
        exact(value, "the function's value")
        return value

    def search(self, bar: Bar) -> Iterator[tuple[Entries, Any]]:
        every = ((grid, self.value(grid)) for grid in self.all)
        for pair in every if self.all else islice(self._climb(), self.size):
            self.tried += 1
            bar.update()
            yield pair

    def _climb(self) -> Iterator[tuple[Entries, Any]]:
        """Takes every step that is no worse, and starts afresh when it has long stopped rising."""
        while True:
            levels, idle = range(len(self.values)), 0
            grid = tuple(tuple(self.random.choices(levels, k=self.m)) for _ in range(self.n))
            yield grid, (value := self.value(grid))
            while idle < 25 * self.n * self.m:
                other = self._neighbour(grid)
                yield other, (new := self.value(other))
                idle = 0 if new > value else idle + 1
                if new >= value:
                    grid, value = other, new

    def _neighbour(self, grid: Entries) -> Entries:
        rows, pick, top = [list(row) for row in grid], self.random.randrange, len(self.values) - 1
        i, h, move = pick(self.n), pick(self.m), self.random.random()
        step = self.random.choice((-1, 1)) * max(1, top >> pick(1, 6))
        if move < 0.1:
            rows[i] = list(rows[pick(self.n)])
        elif move < 0.4:
            rows[i][h] = pick(top + 1)
        else:
            for row in rows if move < 0.6 else [rows[i]]:
                row[h] = min(max(row[h] + step, 0), top)
        return tuple(map(tuple, rows))

    def searched(self) -> str:
        what = (
            f"{counted(self.tried, 'instance')} of {self.n}×{self.m} over {len(self.values)} values"
        )
        if not self.all:
            return f"{what}, by local search"
        return (
            f"{what}, {'which is all' if self.tried == self.size else 'in order,'} up to symmetry"
        )

    def result(self, grid: Entries) -> Extreme:
        if (instance := instance_of_grid(grid, self.values)) is None:
            raise InvalidInput("in no instance that was tried can everybody be housed")
        return Extreme(instance, self.value(grid), bool(self.all), self.searched())


def _shrunk(grid: Entries, smaller: Any, keeps: Callable[[Entries], bool]) -> Entries:
    while (found := next(filter(keeps, smaller(grid)), None)) is not None:
        grid = found
    return grid


def _cut(grid: Entries, square: bool) -> Iterator[Entries]:
    n, m = len(grid), len(grid[0])
    for i, h in product([*range(n), None], [*range(m), None]):
        rows = n - (i is not None)
        columns = m - (h is not None)
        if (rows, columns) != (n, m) and 0 < rows <= columns and (rows == columns or not square):
            yield tuple(
                tuple(u for g, u in enumerate(row) if g != h)
                for k, row in enumerate(grid)
                if k != i
            )


def _lowered(grid: Entries) -> Iterator[Entries]:
    """Order-preserving changes first, since they keep the most; then one cell at a time."""
    levels = sorted(set(chain(*grid)))
    for other in (
        tuple(tuple(levels.index(u) for u in row) for row in grid),
        tuple(tuple(u - min(row) for u in row) for row in grid),
        tuple(tuple(u // 2 for u in row) for row in grid),
    ):
        if other != grid:
            yield other
    for i, row in enumerate(grid):
        for h, u in enumerate(row):
            for lower in sorted({0, u // 2, u - 1}) if u else ():
                yield (*grid[:i], (*row[:h], lower, *row[h + 1 :]), *grid[i + 1 :])
