"""Better outcomes between the trials: annealing, and exact searches near the best outcome."""

import random
from collections.abc import Callable
from functools import partial
from itertools import cycle

import numpy as np

from ..core.improving import STEPS, Account, Improver
from ..core.trial import LONGEST_ROUND, SHORTEST_ROUND
from .search import PriceSearch
from .tactics import PROBING, Trial

HEAT = 0.03  # at the start of a cooling, relative to the total
FIRST_COOLING = 300  # passes over the table


def subsidy_improver(search: PriceSearch, least_share: float = 0.0) -> Improver:
    """With the ways that suit the least total subsidy of this instance."""
    accounts = []
    if search.needed_welfare < 0:
        accounts.append(Account(partial(Annealer, search), max(least_share, 0.03)))
    if 2 * search.types.capacity.count(1) >= len(search.types.capacity):
        accounts.append(Account(partial(Neighbourhoods, search), max(least_share, 0.12)))
    return Improver(search, accounts)


class Annealer:
    """Each cooling starts from the best outcome, and is longer than the one before."""

    def __init__(self, search: PriceSearch) -> None:
        self.search = search
        self.length = FIRST_COOLING * search.cells
        self.done = 0
        self.workers = [
            search.kernels.Annealing(market, 12345 + 67891 * k)
            for k, market in enumerate(search.markets)
        ]
        for worker in self.workers:
            worker.stride = max(2, search.types.widest // 10)
        # The auction's outcome can be cheaper under a ceiling above the least one.
        ceiling = search.peak
        houses = len(search.types.capacity)
        while ceiling <= search.types.highest_price:
            self._restart([[ceiling] * houses, [ceiling + 1 + ceiling // 2] * houses])
            ceiling = 2 * ceiling + 2

    def improve(self, work: float) -> None:
        search = self.search
        end = self.search.work + work
        while search.work < end and search.best and search.gap:
            if not self.done:
                prices = search.best.prices
                self._restart([[prices.get(h, -1) for h in range(len(search.types.capacity))]])
            length = min(self.length // STEPS, LONGEST_ROUND, max(work / 2, SHORTEST_ROUND))
            for worker in self.workers:
                worker.heat = HEAT * (1 - self.done / self.length) ** 2 + 1e-9
            self._run_round([partial(worker.advance, int(length)) for worker in self.workers])
            self.done += int(length)
            if self.done >= self.length:
                self.length = 2 * self.length
                self.done = 0

    def _restart(self, prices: list[list[int]]) -> None:
        for worker, each in zip(self.workers, cycle(prices), strict=False):
            np.asarray(worker.price)[:] = np.minimum(each, self.search.types.highest_price)
        self._run_round([worker.restart for worker in self.workers])

    def _run_round(self, jobs: list[Callable[[], None]]) -> None:
        self.search.run_for_records([worker.record for worker in self.workers], jobs)


class Neighbourhoods:
    """Solves exactly over the best outcome's houses and a few others."""

    def __init__(self, search: PriceSearch) -> None:
        self.search = search
        self.trial = Trial(search, PROBING)
        self.others = 2
        self.random = random.Random(0)

    def improve(self, work: float) -> None:
        search, capacity = self.search, self.search.types.capacity
        end = search.work + work
        while search.work < end and search.best and search.gap:
            known = search.best
            high = [0] * len(capacity)
            for row in known.holdings:
                high[row.house] = capacity[row.house]
            unused = [h for h, copies in enumerate(high) if not copies]
            for h in self.random.sample(unused, min(self.others, len(unused))):
                high[h] = capacity[h]
            finished = self.trial.begin(known.value - 1, high=high).advance(2000 * search.cells)
            search.work += SHORTEST_ROUND // 10  # for setting it up
            if finished and high == capacity:
                search.bound = search.best.value
            elif not finished:
                self.others = max(1, self.others - 1)
            elif search.best is known:
                self.others += 1
