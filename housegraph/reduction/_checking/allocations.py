"""The allocations within a threshold, for a measure of envy or on a network.

A backtracking search lists them all if it can. Otherwise a random walk adds to what it has found.
Neither uses the solvers.
"""

import random
from collections import Counter
from collections.abc import Iterator
from itertools import permutations
from math import floor, inf

import numpy as np

from ...graphs._envy import completed
from ...model._allocation import Holding
from ...model._features import NETWORK
from ...model._instance import Instance
from ...model._numbers import Exact
from ...model._objectives import Objective
from ...model._outcome import Outcome
from ...model._view import made, numbers_of, view
from ...solvers._run import Run
from .findings import Effort
from .solutions import evenly

Houses = tuple[int, ...]  # of the first so many agents, copies included
MOST_PAIRS_COMPARED = 60_000  # by the search, and by the walk, for each allocation that is wanted
MOST_AGENTS = 500  # beyond so many, only the solver's allocation is tried


def some_within(
    found: Outcome, target: Objective, threshold: Exact, effort: Effort, run: Run
) -> tuple[list[Outcome], bool]:
    """The solver's outcome and others, and whether those are all. The worst met are among them."""
    instance = found.instance
    if instance.n > MOST_AGENTS or not target.shape:
        return [found], False
    space = _Space(
        instance, target, threshold, MOST_PAIRS_COMPARED * max(effort.allocations, 10) // 10
    )
    start = space.houses_of(found)
    values, are_all = space.searched(run)
    if not are_all:
        values |= space.walked(start)
    values.pop(start, None)
    others = sorted(values, key=values.__getitem__)
    if len(others) >= effort.few:
        worst = [houses for houses in others if values[houses] == values[others[-1]]]
        spread = [*evenly(worst, effort.allocations), *evenly(others, 2 * effort.allocations)]
        others = list(dict.fromkeys(spread))
        are_all = False
    allocations = (space.outcome_of(houses) for houses in (start, *others))
    return [completed(each, target) for each in allocations], are_all


class _Space:
    """Copies of one agent hold their houses in rising order, so each allocation has one form."""

    def __init__(self, instance: Instance, target: Objective, threshold: Exact, work: int) -> None:
        numbers = view(instance, NETWORK)
        self._instance = instance
        self._target = target
        self._limit = floor(threshold * target.scale(instance))
        self._work = work
        self._rows = np.repeat(range(numbers.agents.size), numbers.agents.counts.tolist()).tolist()
        self._seats = numbers.houses.counts.tolist()
        table = numbers.units.tolist()
        self._utility = [
            {h: units for h, units in enumerate(table[row]) if numbers.accepts(row, h)}
            for row in self._rows
        ]
        everybody = permutations(range(instance.n), 2)
        arcs = everybody if numbers.arcs is None else map(tuple, numbers.arcs.tolist())
        self._arcs = sorted(arcs, key=max)  # so those among the first agents come first
        ends = np.bincount([max(arc) for arc in self._arcs], minlength=instance.n)
        self._arcs_among = [0, *ends.cumsum().tolist()]

    def houses_of(self, outcome: Outcome) -> Houses:
        holdings = numbers_of(outcome).holdings
        return tuple(row.house for row in holdings for _ in range(row.copies))

    def outcome_of(self, houses: Houses) -> Outcome:
        copies = Counter(zip(self._rows, houses, strict=True))
        return made(Outcome, self._instance, (Holding(*pair, k) for pair, k in copies.items()))

    def value(self, houses: Houses) -> float:
        """Among the agents who are housed, in units or as a count. More agents only add to it."""
        gains = []
        for i, j in self._arcs[: self._arcs_among[len(houses)]]:
            utility = self._utility[i]
            if houses[j] in utility:
                gains.append((i, j, utility[houses[j]] - utility[houses[i]]))
        target = self._target
        assert target.shape
        joined = sum if target.shape.sums_over_agents else max
        own = [0] * len(houses)
        if not target.pays:
            for i, _, gain in gains:
                if gain > 0:
                    felt = 1 if target.counts else gain
                    own[i] = own[i] + felt if target.shape.sums_over_envied else felt
            return joined(own)
        for _ in range(len(houses) + 1):
            before = sum(own)
            for i, j, gain in gains:
                own[i] = max(own[i], gain + own[j])
            if sum(own) == before or joined(own) > self._limit:
                return joined(own)
        return inf  # there is a positive cycle

    def searched(self, run: Run) -> tuple[dict[Houses, float], bool]:
        """The value of each allocation that it finds, and whether it came to the end."""
        values = {}
        work = self._work
        stack: list[Houses] = [()]
        while stack and work > 0 and not run.must_stop():
            for houses in self._extensions(stack.pop()):
                work -= 1 + self._arcs_among[len(houses)]
                value = self.value(houses)
                if value <= self._limit and len(houses) == len(self._rows):
                    values[houses] = value
                elif value <= self._limit:
                    stack.append(houses)
        return values, not stack

    def _extensions(self, houses: Houses) -> Iterator[Houses]:
        agent = len(houses)
        is_copy = agent > 0 and self._rows[agent - 1] == self._rows[agent]
        for h in self._utility[agent]:
            if houses.count(h) < self._seats[h] and not (is_copy and h < houses[-1]):
                yield (*houses, h)

    def walked(self, houses: Houses) -> dict[Houses, float]:
        """A seeded walk that stays within the threshold."""
        draw = random.Random(0)
        values = {}
        for _ in range(max(self._work // (len(houses) + len(self._arcs)), 50)):
            moved = self._moved(self._moved(houses, draw) if draw.random() < 0.3 else houses, draw)
            value = self.value(moved)
            if value <= self._limit:
                houses = moved
                values[houses] = value
        return values

    def _moved(self, houses: Houses, draw: random.Random) -> Houses:
        """One agent takes another house. If it is full, a holder who accepts hers takes that."""
        agent = draw.randrange(len(houses))
        house = draw.choice(list(self._utility[agent]))
        moved = list(houses)
        moved[agent] = house
        holders = [other for other, held in enumerate(houses) if held == house]
        if len(holders) == self._seats[house] or (holders and draw.random() < 0.5):
            other = draw.choice(holders)
            moved[other] = houses[agent]
            if moved[other] not in self._utility[other]:
                return houses
        return tuple(held for _, held in sorted(zip(self._rows, moved, strict=True)))
