"""Every envy-freeable allocation, cheapest first: the sets of houses, then each one's matchings."""

from collections.abc import Iterator
from functools import partial
from itertools import chain

import numpy as np

from ....graphs._envy import priced
from ....graphs._flows import other_flows
from ....model._allocation import Holding
from ....model._instance import Instance
from ....model._numbers import with_room
from ....model._outcome import Outcome
from ....model._view import made, view
from ..._run import Run
from ..core.search import GRACE_SECONDS
from ..core.trial import SHORTEST_ROUND
from ..core.types import BARRED, Found, Types
from .methods import minimise_total
from .partner import LevelsPartner
from .search import PriceSearch, cheapest_windows, start
from .tactics import Trial, tactics_for

MOST_HELD_BACK = 32  # sets of houses, to be sorted; it grows with those that were asked for


def list_outcomes(
    instance: Instance, run: Run, within: int | None, only_optima: bool, agent: int | None = None
) -> Iterator[Outcome]:
    """Up to a total of ``within`` units. If the list is cut short, ``run.stopped`` says why.

    With an ``agent``, only one outcome is given for each set of houses and each house of hers.
    """
    types = Types(instance)
    most = instance.n * types.highest_price
    most = most if within is None else min(most, within // types.step)
    ties = cheapest_windows(types) if types.are_identical else None
    with PriceSearch(types, run, GRACE_SECONDS) as first:
        if ties:
            first.best = ties[0]
        else:
            _find_optimum(first, most)
    if run.stopped or not first.best or first.best.value > most:
        return
    lister = SetLister(first, run)
    dearer = lister.above(first.best.value, first.best.value if only_optima else most)
    for found in chain(ties or lister.tied_with(first.best), dearer):
        for outcome in _matchings(types, found, agent):
            yield outcome
            if run.must_stop():
                return


def _find_optimum(search: PriceSearch, most: int) -> None:
    """Unless it is above ``most``."""
    start(search)
    if search.best and search.best.value > most:
        search.threshold = most
        minimise_total(search)
    if search.bound <= most:
        search.threshold = None
        minimise_total(search, partner=LevelsPartner(search))


class SetLister:
    """One worker, in short rounds between which the clock is read, so that it can wait."""

    def __init__(self, solved: PriceSearch, run: Run) -> None:
        self.run = run
        self.search = PriceSearch(solved.types, Run(progress=False), alone=True)
        self.search.peak = solved.peak
        self.trial = Trial(self.search, solved.leader or tactics_for(solved)[0])
        self.tree = self.trial.trees[0]
        self.tree.listing = True

    def tied_with(self, best: Found) -> Iterator[Found]:
        yield best
        known = _copies(best)
        yield from (each for each in self._within(best.value) if _copies(each) != known)

    def above(self, level: int, most: int) -> Iterator[Found]:
        """By rising total. Ties can be countless, so a level with many is passed on as it comes."""
        step = 1 + level // 100
        held_back = MOST_HELD_BACK
        while level < most and not self.run.stopped:
            budget = min(level + step, most)
            found = []
            for each in self._within(budget):
                if each.value > level:
                    found.append(each)
                if len(found) > held_back:
                    self.tree.budget = max(each.value for each in found) - 1
                    found = [each for each in found if each.value <= self.tree.budget]
            if self.run.stopped:
                return
            yield from sorted(found, key=lambda each: each.value)
            level = self.tree.budget
            held_back += len(found)
            step = 2 * step if level == budget else 1 + step // 2
            if level < budget:
                level += 1
                yield from (each for each in self._within(level) if each.value == level)

    def _within(self, budget: int) -> Iterator[Found]:
        self.trial.begin(budget)
        self.tree.budget = budget
        while self.tree.depth and not self.run.must_stop():
            self.tree.has_set = False
            self.trial.make_room()
            self.search.run_round(partial(self.tree.advance, 10 * SHORTEST_ROUND))
            if self.tree.has_set:
                yield self.search.found(self.tree.record)


def _copies(found: Found) -> dict[int, int]:
    taken = dict.fromkeys(found.prices, 0)
    for row in found.holdings:
        taken[row.house] += row.copies
    return taken


def _matchings(types: Types, found: Found, agent: int | None) -> Iterator[Outcome]:
    """At the set's least prices, every way to give each agent a house that she likes best.

    These are all its envy-freeable allocations (Lemmas 4.3 and 4.4). Equal houses are told apart
    again here, so each has an edge to its kind, of which a fixed number of copies is taken.
    """
    instance = types.instance
    kinds = list(found.prices)
    holdings = types.answer(found).holdings
    yield types.outcome(found)
    numbers = view(instance)
    supply = numbers.agents.counts.tolist()
    capacity = numbers.houses.counts.tolist()
    utility = with_room(types.utility[:, kinds], 4 * len(kinds))
    worth = np.where(
        utility == BARRED, BARRED, utility + np.array([*found.prices.values()], utility.dtype)
    )
    pairs = [
        (i, h)
        for row, k in np.argwhere(worth == worth.max(axis=1, keepdims=True)).tolist()
        for i in types.agents[row]
        for h in types.houses[kinds[k]]
    ]
    pairs.sort(key=lambda pair: (pair[0] != agent, pair))
    n, m = len(supply), len(capacity)
    edges = [(i, n + h, min(supply[i], capacity[h])) for i, h in pairs]
    held = {(i, h): copies for i, h, copies, _ in holdings}
    taken = [0] * m
    for (_, h), copies in held.items():
        taken[h] += copies
    flow = [held.get(pair, 0) for pair in pairs]
    prices = {}
    for kind in kinds:
        for h in types.houses[kind]:
            edges.append((n + h, n + m + kind, capacity[h]))
            flow.append(taken[h])
            prices[h] = found.prices[kind] * types.step
    telling = sum(agent in (None, i) for i, _ in pairs)
    for other in other_flows(edges, flow, telling):
        rows = [
            Holding(i, h, copies) for (i, h), copies in zip(pairs, other, strict=False) if copies
        ]
        yield made(Outcome, instance, priced(rows, prices, numbers.scale))
