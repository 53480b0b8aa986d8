"""The solutions on which a forward map is tried."""

import random
from collections.abc import Callable, Hashable, Iterator, Sequence, Set
from itertools import chain, combinations, islice
from math import comb
from typing import NamedTuple

from ..problems._problem import Witness
from .findings import Effort

MOST_ITEMS = 14  # of which every subset is looked at
MOST_LOOKED_AT = 2**MOST_ITEMS
STEPS_PER_ITEM = 3  # of the random walk, between one solution that it gives and the next
Accepts = Callable[[Witness], bool]


class Sample(NamedTuple):
    """The oracle's solution comes first. ``complete`` says that there are no others."""

    solutions: list[Witness]
    complete: bool


def among_listed(found: Witness, listed: Iterator[Witness], effort: Effort) -> Sample:
    """From a problem's own list, which may be too long to finish."""
    seen = list(islice(listed, max(MOST_LOOKED_AT, effort.few) + 1))
    others = [solution for solution in seen if not _same(solution, found)]
    # A list that lacks the oracle's solution is not the list of all.
    return _chosen(found, others, len(others) < len(seen), effort)


def among_subsets(
    found: Set[Hashable], items: Sequence[Hashable], accepts: Accepts, effort: Effort
) -> Sample:
    """From the sets of items: all are looked at if they are few, and else a random choice."""
    kind = frozenset if isinstance(found, frozenset) else set
    if len(items) <= MOST_ITEMS:
        subsets = chain.from_iterable(combinations(items, size) for size in range(len(items) + 1))
        others = [each for each in map(kind, subsets) if each != found and accepts(each)]
        return _chosen(found, others, True, effort)
    reached = dict.fromkeys(_walk(found, items, accepts, effort.spread))
    if comb(len(items), len(found)) <= MOST_LOOKED_AT:  # some may lie where no walk leads
        as_large = map(frozenset, combinations(items, len(found)))
        reached |= dict.fromkeys(each for each in as_large if accepts(kind(each)))
    return _chosen(found, [kind(each) for each in reached if each != found], False, effort)


def _chosen(found: Witness, others: list[Witness], are_all: bool, effort: Effort) -> Sample:
    if len(others) < effort.few:
        return Sample([found, *others], are_all)
    return Sample([found, *evenly(others, effort.spread - 1)], False)


def evenly(things: Sequence[Witness], most: int) -> list[Witness]:
    """At most so many, at even distances from the last back to the first."""
    if len(things) <= most:
        return list(things)
    last = len(things) - 1
    return [things[last - step * last // max(most - 1, 1)] for step in range(most)]


def _walk(
    start: Set[Hashable], items: Sequence[Hashable], accepts: Accepts, stops: int
) -> Iterator[frozenset[Hashable]]:
    """A seeded walk among the solutions. A step puts in or takes out one item, or swaps two."""
    draw = random.Random(0)
    current = set(start)
    for _ in range(stops):
        for _ in range(STEPS_PER_ITEM * len(items)):
            change = {draw.choice(items)}
            if draw.random() < 0.5 and current:
                change.add(draw.choice([item for item in items if item in current]))
            if accepts(current ^ change):
                current ^= change
        yield frozenset(current)


def _same(first: Witness, second: Witness) -> bool:
    equal = first == second
    if type(equal) is bool:
        return equal
    return bool(equal.all() if hasattr(equal, "all") else equal)  # arrays compare cell by cell
