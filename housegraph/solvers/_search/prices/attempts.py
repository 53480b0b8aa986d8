"""The least subsidy at a needed welfare, for one welfare after another."""

from ....model._instance import Instance
from ..._run import Run
from ..core.auction import max_welfare_outcome
from ..core.search import GRACE_SECONDS
from ..core.staircase import ANY_WELFARE
from ..core.types import Types
from ..core.welfare import Attempts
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
        self.known.add(max_welfare_outcome(search))
        if sum(search.types.capacity) == search.types.instance.n:  # Proposition 4.2
            self.known.raise_bound(ANY_WELFARE, self.known.outcomes[0].value)
        else:
            start(search)
            self._keep(ANY_WELFARE)

    def _close_gap(self, welfare: int, limit: float) -> None:
        search = self.search
        search.peak = max(peak for less, peak in self._peaks.items() if less <= welfare)
        self._partner.begin_again()
        before = search.work
        require(search, welfare)
        minimise_total(search, limit + search.work - before, partner=self._partner)

    def _keep(self, welfare: int) -> None:
        super()._keep(welfare)
        for found in filter(None, self.search.max_welfare_by_ceiling.values()):
            self.known.add(found)
        self._peaks[welfare] = self.search.peak
