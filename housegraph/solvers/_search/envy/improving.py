"""The first outcome of an envy search, and better ones by annealing between its trials."""

from functools import partial

import numpy as np

from ....graphs._matching import best_holdings
from ....model._numbers import integer_array
from ..core.auction import any_outcome, max_welfare_outcome, max_welfare_under
from ..core.improving import STEPS
from ..core.trial import LONGEST_ROUND, SHORTEST_ROUND
from ..core.types import Found
from .search import EnvySearch

FIRST_COOLING = 1000  # passes over the table
MOST_FIRST_COOLING = 10**8
# The heat at the start and at the end of a cooling, in ranges of utility or in counted envies.
HEAT_OF_AMOUNTS = 0.1, 0.001
HEAT_OF_COUNTS = 0.5, 0.1
COOLER = 0.15  # every second worker starts so much lower, to keep more of the best outcome


def begin(search: EnvySearch) -> None:
    """Find what takes polynomial time. With weights, that may be no outcome."""
    types = search.types
    if types.egalitarian:
        search.best = search.valued(types.by_types(types.egalitarian))
    elif types.numbers.weights:
        _begin_with_weights(search)
    else:
        _begin_by_auction(search)
    search.pool.end_grace()


def _begin_with_weights(search: EnvySearch) -> None:
    """Maximum welfare, and the most welfare per unit of weight, are often envy-freeable."""
    types = search.types
    guesses = [max_welfare_outcome(search).holdings]
    if not search.run.efficient:
        per_weight = types.utility.astype(object) * np.array(types.costs.factor, object)[:, None]
        guesses.append(best_holdings(types.merged(integer_array(per_weight))))
    first = min(map(search.valued, guesses), key=lambda found: found.value)
    search.best = first if first.value < search.never else None


def _begin_by_auction(search: EnvySearch) -> None:
    """An allocation without any envy if the auction finds one, and else one of maximum welfare.

    Both are envy-freeable in every network.
    """
    top = max_welfare_outcome(search)
    without_envy = None
    if top.largest == 0:
        without_envy = top
    elif not search.run.efficient:
        without_envy = max_welfare_under(search, 0)
    search.best = without_envy._replace(prices={}) if without_envy else search.valued(top.holdings)
    if search.arcs is None and without_envy is None and not search.types.is_rounded:
        search.bound = max(search.bound, 1)


def any_allocation(search: EnvySearch) -> Found | None:
    """For a search that was stopped before its first."""
    types = search.types
    found = search.valued(types.by_types(types.egalitarian) or any_outcome(search).holdings)
    return found if found.value < search.never else None


class EnvyAnnealer:
    """Each cooling starts from the best outcome, and is longer than the one before."""

    def __init__(self, search: EnvySearch) -> None:
        self.search = search
        self.length = min(FIRST_COOLING * search.cells, MOST_FIRST_COOLING)
        self.done = 0
        kernels = search.kernels
        kind = kernels.SeatAnnealing if search.arcs is None else kernels.NetworkAnnealing
        self.workers = [kind(rules, 12345 + 67891 * k) for k, rules in enumerate(search.rules)]

    def improve(self, work: float) -> None:
        search = self.search
        end = search.work + work
        while search.work < end and search.best and search.gap:
            if not self.done:
                start = search.seats_in if search.arcs is None else search.houses_in
                self._run_round(
                    [partial(each.restart, start(search.best)) for each in self.workers]
                )
            length = int(min(self.length // STEPS, LONGEST_ROUND, max(work / 2, SHORTEST_ROUND)))
            for at, worker in enumerate(self.workers):
                worker.heat = self._heat(COOLER if at % 2 else 1.0)
            self._run_round([partial(worker.advance, length) for worker in self.workers])
            self.done += length
            if self.done >= self.length:
                self.length *= 2
                self.done = 0

    def _heat(self, start: float) -> float:
        """As a share of the highest price, which keeps it within the range of a float."""
        types = self.search.types
        counts = self.search.run.objective.counts
        hottest, coldest = HEAT_OF_COUNTS if counts else HEAT_OF_AMOUNTS
        hottest = max(start * hottest, coldest)
        heat = hottest * (coldest / hottest) ** (self.done / self.length)
        return heat * (
            (1 if counts else types.costs.spread * min(types.costs.rate)) / types.highest_price
        )

    def _run_round(self, jobs: list[partial[None]]) -> None:
        self.search.run_for_records([worker.record for worker in self.workers], jobs)
