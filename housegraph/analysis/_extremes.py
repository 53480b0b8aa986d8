"""Searches over instances: for the largest value of a function, or for a counterexample."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, count, filterfalse, islice, product

from ..model._display import Displayed, Printout, cell_text, counted
from ..model._errors import HousegraphError, InvalidInput
from ..model._instance import Instance
from ..model._numbers import Exact, Number, exact
from ..model._side import whole
from ..model._types import NumberLike, Unchecked
from ..solvers._run import Bar, Run, in_batch
from ._classes import Pattern, canonical_patterns, instance_of_pattern, sorted_values
from ._draws import Draws, Family

FOUR_VALUES = range(4)
MOST_SHRINKING_TRIES = 1000  # for a drawn instance, whose large numbers may shrink only slowly


@dataclass(frozen=True, repr=False)
class Extreme(Displayed):
    """The instance that :func:`maximise` or :func:`refute` found.

    Attributes:
        instance: The instance.
        value: The function's value on it.
        exhaustive: Whether the search covers every instance, up to the order of agents and houses.
            Only then is a maximum proved.
        searched: What was searched, in words.
    """

    instance: Instance
    value: NumberLike
    exhaustive: bool
    searched: str

    def _printout(self, full: bool) -> Printout:
        facts = [("Value", cell_text(self.value)), ("Searched", self.searched)]
        return replace(self.instance._printout(full), facts=facts)


def maximise(
    function: Callable[[Instance], NumberLike],
    n: int,
    m: int,
    *,
    values: Iterable[NumberLike] = FOUR_VALUES,
    family: Family | None = None,
    tries: int = 10_000,
    seed: int = 0,
    progress: bool | None = None,
) -> Extreme:
    """Look for the n×m instance on which a function is highest.

    If there are at most ``tries`` instances up to the order of agents and houses, all are tried, so
    the function should not depend on that order. Otherwise a local search tries that many. The
    utilities found are then lowered as far as the value stays.

    Args:
        function: Gives a number for an instance.
        n: The number of agents.
        m: The number of houses, at least n.
        values: The utilities to choose from.
        family: A name in ``generate.FAMILIES``, or a function ``(n, m, *, seed)``, in place of
            ``values``. Only instances that it draws are tried. They are changed afterwards only
            where we know the whole class: uniform, binary, identical, common_ranking and
            single_peaked.
        tries: The most instances to try.
        seed: For the local search, or the family's draws.
        progress: True always shows progress and False never; by default long runs do.

    Returns:
        The best instance found, with its value and what was searched.

    Examples:
        >>> from housegraph.analysis import minimum_subsidy
        >>> worst = maximise(minimum_subsidy, 2, 3, values=range(3))
        >>> worst.value, worst.exhaustive, worst.instance.utilities
        (1, True, [[0, 1, 2], [0, 1, 2]])
    """
    if family is not None:
        return _highest_drawn(function, _draws(family, values, n, m, tries, seed), progress)
    space = _Space(function, n, m, values, tries, seed)
    with Bar(progress, total=space.size, unit=" instances") as bar, in_batch():
        pattern, best = max(space.search(bar), key=lambda pair: pair[1])
        pattern = _shrunk(pattern, _lowered, lambda smaller: space.value(smaller) >= best)
        return space.result(pattern)


def refute(
    predicate: Callable[[Instance], object],
    n: int,
    m: int,
    *,
    values: Iterable[NumberLike] = FOUR_VALUES,
    family: Family | None = None,
    tries: int = 10_000,
    seed: int = 0,
    keep_shape: bool = False,
    progress: bool | None = None,
) -> Extreme | None:
    """Look for a small instance on which a claim is false. It searches as :func:`maximise` does.

    The counterexample is then shrunk: utilities are lowered, and agents and houses are removed. A
    square instance stays square. With a family, up to half of the tries go to smaller sizes first.

    Args:
        predicate: Says whether the claim holds for an instance.
        n: The number of agents.
        m: The number of houses, at least n.
        values: The utilities to choose from.
        family: A name in ``generate.FAMILIES``, or a function ``(n, m, *, seed)``, in place of
            ``values``. Only instances that it draws are tried. They are changed afterwards only
            where we know the whole class: uniform, binary, identical, common_ranking and
            single_peaked.
        tries: The most instances to try.
        seed: For the local search, or the family's draws.
        keep_shape: Remove no agent or house.
        progress: True always shows progress and False never; by default long runs do.

    Returns:
        The counterexample, or None. With None, standard error says what was searched.

    Examples:
        >>> from housegraph.analysis import needs_no_subsidy
        >>> refute(needs_no_subsidy, 3, 3).instance.utilities
        [[0, 1], [0, 1]]
    """

    def smaller(pattern: Pattern) -> Iterable[Pattern]:
        return _lowered(pattern) if keep_shape else chain(_cut(pattern, n == m), _lowered(pattern))

    if family is not None:
        draws = _draws(family, values, n, m, tries, seed)
        return _refute_drawn(predicate, draws, smaller, keep_shape, progress)
    space = _Space(lambda instance: not predicate(instance), n, m, values, tries, seed)

    def fails(pattern: Pattern) -> bool:
        try:
            return space.value(pattern) > 0
        except (HousegraphError, LookupError):  # the predicate is not for this shape
            if (len(pattern), len(pattern[0])) == (n, m):
                raise
            return False

    with Bar(progress, total=space.size, unit=" instances") as bar, in_batch():
        for pattern, failed in space.search(bar):
            if failed > 0:
                return replace(space.result(_shrunk(pattern, smaller, fails)), value=False)
    proof = "" if space.all else "; that is no proof"
    Run(progress=progress).say(f"no counterexample among {space.searched()}{proof}")
    return None


def _draws(
    family: Family, values: Iterable[NumberLike], n: int, m: int, tries: int, seed: int
) -> Draws:
    if values is not FOUR_VALUES:
        raise InvalidInput("a family draws its own utilities, so give values or family, not both")
    return Draws(family, n, m, tries, seed)


def _highest_drawn(
    function: Callable[[Instance], NumberLike], draws: Draws, progress: bool | None
) -> Extreme:
    def value(instance: Instance) -> Exact:
        return exact(function(instance), "the function's value")

    with Bar(progress, total=draws.size, unit=" instances") as bar, in_batch():
        best = max(_counting(draws.of_full_size(), bar), key=value)
        highest = value(best)
        best = _shrunk_in_class(best, draws, _lowered, lambda other: value(other) >= highest)
        return Extreme(best, function(best), False, draws.searched())


def _refute_drawn(
    predicate: Callable[[Instance], object],
    draws: Draws,
    smaller: Callable[[Pattern], Iterable[Pattern]],
    keep_shape: bool,
    progress: bool | None,
) -> Extreme | None:
    def fails_if_it_applies(instance: Instance) -> bool:
        try:
            return not predicate(instance)
        except (HousegraphError, LookupError):  # the predicate is not for this shape
            return False

    with Bar(progress, total=draws.size, unit=" instances") as bar, in_batch():
        small = filter(fails_if_it_applies, _counting([] if keep_shape else draws.smaller(), bar))
        full = filterfalse(predicate, _counting(draws.of_full_size(), bar))
        for found in chain(small, full):
            found = _shrunk_in_class(found, draws, smaller, fails_if_it_applies)
            return Extreme(found, False, False, draws.searched())
    Run(progress=progress).say(f"no counterexample among {draws.searched()}; that is no proof")
    return None


def _counting(instances: Iterable[Instance], bar: Bar) -> Iterator[Instance]:
    for instance in instances:
        bar.update()
        yield instance


def _shrunk_in_class(
    instance: Instance,
    draws: Draws,
    smaller: Callable[[Pattern], Iterable[Pattern]],
    keeps: Callable[[Instance], bool],
) -> Instance:
    is_member = draws.is_member
    if is_member is None:
        return instance
    tries = count(1)

    def candidates(table: Pattern) -> Iterable[Pattern]:
        return filter(is_member, chain(_rescaled(table), _gaps_narrowed(table), smaller(table)))

    def is_kept(table: Pattern) -> bool:
        return next(tries) <= MOST_SHRINKING_TRIES and keeps(Instance(table))

    drawn = tuple(tuple(map(int, row)) for row in instance.utilities)
    return Instance(_shrunk(drawn, candidates, is_kept))


def _rescaled(table: Pattern) -> Iterator[Pattern]:
    """About the same proportions in smaller numbers, the smallest first. Each order is kept."""

    def shrunk(row: tuple[int, ...], divisor: int) -> tuple[int, ...]:
        rank = {u: at for at, u in enumerate(sorted(set(row)))}
        return tuple(rank[u] + (u - min(row) - rank[u]) // divisor for u in row)

    tables = (tuple(shrunk(row, divisor) for row in table) for divisor in (100, 30, 10, 5, 3, 2))
    return (other for other in tables if other != table)


def _gaps_narrowed(table: Pattern) -> Iterator[Pattern]:
    """One gap between houses that are next in rank is narrowed, for all agents or for one."""
    n, m = len(table), len(table[0])
    ranked = [sorted(row) for row in table]
    groups = [range(n), *([i] for i in range(n))]
    for part, agents, k in product((1, 2, 8), groups, range(1, m)):
        least_gap = min(ranked[i][k] - ranked[i][k - 1] for i in agents)
        step = (least_gap - 1) // part
        if step > 0:
            rows = list(table)
            for i in agents:
                rows[i] = tuple(u - step if u >= ranked[i][k] else u for u in table[i])
            yield tuple(rows)


class _Space:
    """The instances to search: ``all`` of them if they are few, or else those of a local search."""

    def __init__(
        self,
        function: Callable[[Instance], Unchecked],
        n: int,
        m: int,
        values: Iterable[NumberLike],
        tries: int,
        seed: int,
    ) -> None:
        self.function = function
        self.n = whole(n, "n")
        self.m = whole(m, "m", least=n)
        self.values = sorted_values(values)
        self.size = whole(tries, "tries")
        self.tried = 0
        self.random = random.Random(seed)
        self.all: list[Pattern] = []
        symmetries = math.lgamma(self.n + 1) + math.lgamma(self.m + 1)
        log_of_fewest_classes = self.n * self.m * math.log(len(self.values)) - symmetries
        if log_of_fewest_classes <= math.log(self.size):
            patterns = list(
                islice(canonical_patterns(self.n, self.m, len(self.values)), self.size + 1)
            )
            if len(patterns) <= self.size:
                self.all = patterns
                self.size = len(patterns)

    def value(self, pattern: Pattern) -> Number:
        """Below every other where not everybody can be housed."""
        instance = instance_of_pattern(pattern, self.values)
        if instance is None:
            return -math.inf
        value = self.function(instance)
        exact(value, "the function's value")
        return value

    def search(self, bar: Bar) -> Iterator[tuple[Pattern, Number]]:
        every = ((pattern, self.value(pattern)) for pattern in self.all)
        valued = every if self.all else islice(self._climb(), self.size)
        for pair in valued:
            self.tried += 1
            bar.update()
            yield pair

    def _climb(self) -> Iterator[tuple[Pattern, Number]]:
        """Takes every step that is no worse, and starts afresh when it has long stopped rising."""
        while True:
            levels = range(len(self.values))
            idle = 0
            pattern = tuple(tuple(self.random.choices(levels, k=self.m)) for _ in range(self.n))
            value = self.value(pattern)
            yield pattern, value
            while idle < 25 * self.n * self.m:
                other = self._neighbour(pattern)
                new = self.value(other)
                yield other, new
                idle = 0 if new > value else idle + 1
                if new >= value:
                    pattern, value = other, new

    def _neighbour(self, pattern: Pattern) -> Pattern:
        rows = [list(row) for row in pattern]
        pick = self.random.randrange
        top = len(self.values) - 1
        i = pick(self.n)
        h = pick(self.m)
        move = self.random.random()
        step = self.random.choice((-1, 1)) * max(1, top >> pick(1, 6))
        if move < 0.1:  # copy another agent
            rows[i] = list(rows[pick(self.n)])
        elif move < 0.4:
            rows[i][h] = pick(top + 1)
        else:  # move one house's value, for everybody or for her
            movers = rows if move < 0.6 else [rows[i]]
            for row in movers:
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

    def result(self, pattern: Pattern) -> Extreme:
        instance = instance_of_pattern(pattern, self.values)
        if instance is None:
            raise InvalidInput("in no instance that was tried can everybody be housed")
        return Extreme(instance, self.value(pattern), bool(self.all), self.searched())


def _shrunk(
    pattern: Pattern,
    smaller: Callable[[Pattern], Iterable[Pattern]],
    keeps: Callable[[Pattern], bool],
) -> Pattern:
    """Take a smaller pattern that ``keeps`` the property, for as long as there is one."""
    while True:
        found = next(filter(keeps, smaller(pattern)), None)
        if found is None:
            return pattern
        pattern = found


def _cut(pattern: Pattern, square: bool) -> Iterator[Pattern]:
    """Without one agent, one house, or one of each."""
    n, m = len(pattern), len(pattern[0])
    for i, h in product([*range(n), None], [*range(m), None]):
        rows = n if i is None else n - 1
        columns = m if h is None else m - 1
        is_instance = 0 < rows <= columns and (rows == columns or not square)
        if is_instance and (rows, columns) != (n, m):
            yield tuple(
                tuple(u for g, u in enumerate(row) if g != h)
                for k, row in enumerate(pattern)
                if k != i
            )


def _lowered(pattern: Pattern) -> Iterator[Pattern]:
    """Order-preserving changes first, since they keep the most; then one cell at a time."""
    levels = sorted(set(chain(*pattern)))
    for other in (
        tuple(tuple(levels.index(u) for u in row) for row in pattern),
        tuple(tuple(u - min(row) for u in row) for row in pattern),
        tuple(tuple(u // 2 for u in row) for row in pattern),
    ):
        if other != pattern:
            yield other
    for i, row in enumerate(pattern):
        for h, u in enumerate(row):
            for lower in sorted({0, u // 2, u - 1} - {u, -1}):
                yield (*pattern[:i], (*row[:h], lower, *row[h + 1 :]), *pattern[i + 1 :])
