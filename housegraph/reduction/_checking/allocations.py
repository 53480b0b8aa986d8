"""The allocations within a threshold, for a measure of envy or on a network.

One agent after another is housed in every way that stays within it. If those ways are too many,
a sample goes on, and random walks add to what it finds. Neither uses the solvers.
"""

from collections import Counter
from functools import cached_property
from math import floor, perm
from typing import NamedTuple

import numpy as np

from ...graphs._envy import completed
from ...model._allocation import Holding
from ...model._features import NETWORK
from ...model._instance import Instance
from ...model._numbers import Array, Exact, magnitude, with_room
from ...model._objectives import Objective
from ...model._outcome import Outcome
from ...model._view import made, numbers_of, view
from ...solvers._run import Run
from .findings import Effort
from .solutions import evenly

MOST_PAIRS_COMPARED = 3 * 10**5  # in one step, for the usual effort
MOST_AGENTS = 500  # beyond so many, only the solver's allocation is tried
FEW_ALLOCATIONS = 10**4  # so many are all valued once, whatever the threshold
WALKERS, MOST_STEPS = 32, 60


class Valued(NamedTuple):
    """A row of houses for each allocation, by rising value."""

    houses: Array
    values: Array
    are_all: bool


class Space:
    """Copies of one agent hold their houses in rising order, so each allocation has one form."""

    def __init__(self, instance: Instance, target: Objective) -> None:
        self.instance = instance
        self._target = target
        self._numbers = view(instance, NETWORK)

    def some_within(
        self, found: Outcome, threshold: Exact, effort: Effort, run: Run
    ) -> tuple[list[Outcome], bool]:
        """The solver's outcome and others, and whether those are all. The worst met are there."""
        instance = self.instance
        if instance.n > MOST_AGENTS or not self._target.shape:
            return [found], False
        limit = min(floor(threshold * self._target.scale(instance)), self._never - 1)
        held = numbers_of(found).holdings
        start = np.array([row.house for row in held for _ in range(row.copies)])
        houses, values, are_all = self._within(limit, start, effort, run)
        others = np.flatnonzero((values <= limit) & (houses != start).any(axis=1)).tolist()
        if len(others) >= effort.few:
            worst = others[int(np.searchsorted(values[others], values[others[-1]])) :]
            spread = [*evenly(worst, effort.allocations), *evenly(others, 2 * effort.allocations)]
            others = list(dict.fromkeys(spread))
            are_all = False
        return [self._outcome(each) for each in (start, *houses[others])], are_all

    def _within(self, limit: int, start: Array, effort: Effort, run: Run) -> Valued:
        if perm(int(self._seats.sum()), len(start)) <= FEW_ALLOCATIONS:
            return self._everything
        work = MOST_PAIRS_COMPARED * max(effort.allocations, 10) // 10
        houses, are_all = self._searched(limit, work, run)
        if not are_all:
            houses = np.unique(np.vstack([houses, self._walked(start, limit, work)]), axis=0)
        return self._sorted(houses, are_all)

    @cached_property
    def _everything(self) -> Valued:
        return self._sorted(*self._searched(self._never - 1, None, Run()))

    def _sorted(self, houses: Array, are_all: bool) -> Valued:
        values = self._values(houses)
        order = np.argsort(values, kind="stable")
        return Valued(houses[order], values[order], are_all)

    def _outcome(self, houses: Array) -> Outcome:
        copies = Counter(zip(self._rows.tolist(), houses.tolist(), strict=True))
        holdings = (Holding(*pair, count) for pair, count in copies.items())
        return completed(made(Outcome, self.instance, holdings), self._target)

    @cached_property
    def _rows(self) -> Array:
        """Each single agent's row."""
        agents = self._numbers.agents
        return np.repeat(range(agents.size), agents.counts.tolist())

    @cached_property
    def _seats(self) -> Array:
        return np.minimum(self._numbers.houses.counts, self.instance.n).astype(int)

    @cached_property
    def _accepts(self) -> Array:
        barred = self._numbers.barred
        return (np.ones(self._numbers.units.shape, bool) if barred is None else ~barred)[self._rows]

    @cached_property
    def _utility(self) -> Array:
        return with_room(self._numbers.units, 4 * self.instance.n**2)[self._rows]

    @cached_property
    def _never(self) -> int:
        """Above the value of every outcome."""
        return 2 * self.instance.n**2 * max(magnitude(self._utility), 1) + 1

    @cached_property
    def _arcs(self) -> Array:
        arcs = self._numbers.arcs
        return np.argwhere(~np.eye(self.instance.n, dtype=bool)) if arcs is None else arcs

    def _values(self, houses: Array) -> Array:
        """Among the first agents, in units or as a count. More agents only add to a value."""
        target = self._target
        assert target.shape
        own = np.zeros(houses.shape, self._utility.dtype)
        tails, heads = self._arcs[self._arcs.max(axis=1, initial=0) < houses.shape[1]].T
        if len(tails) == 0:
            return own[:, 0]
        envied = houses[:, heads]
        gain = self._utility[tails, envied] - self._utility[tails, houses[:, tails]]
        gain[~self._accepts[tails, envied]] = -self._never
        seers, starts = np.unique(tails, return_index=True)
        joined = np.sum if target.shape.sums_over_agents else np.max
        if not target.pays:
            felt = (gain > 0).astype(int) if target.counts else np.maximum(gain, 0)
            gathered = np.add if target.shape.sums_over_envied else np.maximum
            return joined(gathered.reduceat(felt, starts, axis=1), axis=1)

        for _ in range(houses.shape[1]):
            needed = np.maximum(np.maximum.reduceat(gain + own[:, heads], starts, axis=1), 0)
            is_rising = (needed > own[:, seers]).any(axis=1)
            own[:, seers] = needed
            if not is_rising.any():
                break
        values = joined(own, axis=1)
        values[is_rising] = self._never  # only a positive cycle rises for so long
        return values

    def _searched(self, limit: int, work: int | None, run: Run) -> tuple[Array, bool]:
        """The allocations that it finds, and whether it left none out."""
        draw = np.random.default_rng(0)
        n = self.instance.n
        cells = n + len(self._arcs) + len(self._seats)  # of work, for each allocation
        most = max(work // cells, 2) if work else FEW_ALLOCATIONS
        houses = np.zeros((1, 0), int)
        are_all = True
        for _ in range(n):
            if run.must_stop() or len(houses) == 0:
                return np.zeros((0, n), int), are_all and not run.stopped
            houses = self._extended(houses)
            if len(houses) > most:
                houses = houses[np.sort(draw.choice(len(houses), most, replace=False))]
                are_all = False
            houses = houses[self._values(houses) <= limit]
        return houses, are_all

    def _extended(self, houses: Array) -> Array:
        """With the next agent, in each house that she can get."""
        agent = houses.shape[1]
        is_open = self._accepts[agent] & (self._filled(houses) < self._seats)
        if agent and self._rows[agent - 1] == self._rows[agent]:
            is_open &= np.arange(len(self._seats)) >= houses[:, -1:]
        parents, added = np.nonzero(is_open)
        return np.column_stack([houses[parents], added])

    def _filled(self, houses: Array) -> Array:
        kinds = len(self._seats)
        cells = houses + kinds * np.arange(len(houses))[:, None]
        return np.bincount(cells.ravel(), minlength=kinds * len(houses)).reshape(-1, kinds)

    def _walked(self, start: Array, limit: int, work: int) -> Array:
        """Seeded walks that stay within the threshold."""
        draw = np.random.default_rng(0)
        moves = max(work // (len(start) + len(self._arcs)), 50)
        houses = np.tile(start, (min(WALKERS, moves // 25), 1))
        visited = []
        for step in range(min(moves // len(houses), MOST_STEPS)):
            moved = self._moved(self._moved(houses, draw) if step % 3 == 2 else houses, draw)
            houses = np.where((self._values(moved) <= limit)[:, None], moved, houses)
            visited.append(houses)
        kinds = len(self._seats)
        return np.sort(np.vstack(visited) + kinds * self._rows, axis=1) % kinds

    def _moved(self, houses: Array, draw: np.random.Generator) -> Array:
        """In each row, one agent takes a free seat or exchanges with another, if all accept."""
        walkers, agents = houses.shape
        each = np.arange(walkers)
        mover, other = draw.integers(agents, size=(2, walkers))
        wanted = draw.integers(len(self._seats), size=walkers)
        is_free = self._filled(houses)[each, wanted] < self._seats[wanted]
        is_alone = is_free & (draw.random(walkers) < 0.7)
        moved = houses.copy()
        moved[each, other] = np.where(is_alone, houses[each, other], houses[each, mover])
        moved[each, mover] = np.where(is_alone, wanted, houses[each, other])
        is_accepted = self._accepts[np.arange(agents), moved].all(axis=1, keepdims=True)
        return np.where(is_accepted, moved, houses)
