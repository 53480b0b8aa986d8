"""The least subsidy at a needed welfare, for one welfare after another."""

import math

from ....graphs._envy import least_prices
from ....model._instance import Instance
from ....model._outcome import Outcome
from ....model._view import view
from ..._run import Run
from ..core.auction import any_outcome, max_welfare_outcome
from ..core.search import GRACE_SECONDS
from ..core.staircase import ANY_WELFARE
from ..core.types import Found, Types
from ..core.welfare import FIRST_LIMIT, GROWTH, Attempts
from .methods import minimise_total
from .partner import LevelsPartner
from .search import PriceSearch, require, start


class PriceAttempts(Attempts):
    """Each attempt inherits the peak of any lower welfare, and the auction's outcomes."""

    search: PriceSearch

    def __init__(self, instance: Instance, run: Run) -> None:
        super().__init__(PriceSearch(Types(instance), run, GRACE_SECONDS))
        self._partner = LevelsPartner(self.search, self.known.add)
        self._peaks = {ANY_WELFARE: 0}

    def begin(self) -> None:
        """An efficient outcome, and the auction's."""
        search = self.search
        self._add_top(max_welfare_outcome(search))
        if sum(search.types.capacity) == search.types.instance.n:  # Proposition 4.2
            self.known.raise_bound(ANY_WELFARE, self.known.outcomes[0].value)
        else:
            start(search)
            self._keep(ANY_WELFARE)

    def add_any(self) -> None:
        self._add_top(any_outcome(self.search))

    def _add_top(self, found: Found) -> None:
        self.known.add(found)
        self.known.top = self.search.types.welfare(found)

    def adopt(self, optimum: Outcome) -> None:
        super().adopt(optimum)
        found = self.known.outcomes[0]
        found.prices.update(least_prices(view(self.search.types.merged()).units, found.holdings))

    def maximise(self, budget: int) -> None:
        """By bisection. A welfare that is not settled within the limit waits for a lower one."""
        known = self.known
        limit = FIRST_LIMIT
        too_hard = math.inf
        is_tight = known.bound(ANY_WELFARE) == budget  # then more welfare is unlikely
        while best := known.best_within(budget):
            reached = self.search.types.welfare(best)
            most = known.most_welfare_within(budget)
            if reached == most:
                return
            if too_hard <= reached + 1:
                too_hard = math.inf
                limit *= GROWTH
            if is_tight:
                is_tight = False
                self.minimise(reached + 1, enough=budget)
                continue
            welfare = (reached + int(min(most, too_hard - 1)) + 1) // 2
            self.minimise(welfare, limit, enough=budget)
            if known.bound(welfare) <= budget < self.search.best_value:
                too_hard = welfare

    def _close_gap(self, welfare: int, limit: float) -> None:
        search = self.search
        search.peak = max(peak for less, peak in self._peaks.items() if less <= welfare)
        self._partner.begin_again()
        require(search, welfare)
        minimise_total(search, search.work + limit, partner=self._partner)

    def _keep(self, welfare: int) -> None:
        super()._keep(welfare)
        for found in filter(None, self.search.max_welfare_by_ceiling.values()):
            self.known.add(found)
        self._peaks[welfare] = self.search.peak
