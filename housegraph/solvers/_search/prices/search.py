"""What the search over prices knows besides, and the ceilings that the auction finds for it."""

from typing import TYPE_CHECKING

from ..._run import Run, cost
from ..._window import cheapest_of_each_top
from ..core.auction import max_welfare_outcome, max_welfare_under, settled
from ..core.search import MULTIPLIER_BITS, Search
from ..core.types import Found, Types

if TYPE_CHECKING:
    from ..kernels.record import Record
    from .tactics import Tactic


class PriceSearch(Search):
    """A search in which each house has one price, which its holders are paid."""

    def __init__(self, types: Types, run: Run, grace: float = 0.0, alone: bool = False) -> None:
        super().__init__(types, run, grace, alone)
        self.peak = 0  # no envy-free outcome has a lower largest price
        self.highest = types.highest_price  # and no least price is higher
        self.leader: Tactic | None = None  # the one that finished the last trial
        self.shift = min(MULTIPLIER_BITS, self.spare_factor.bit_length() - 1)  # of penalties
        many_single_houses = 2 * types.capacity.count(1) >= len(types.capacity)
        many_single_agents = 3 * types.supply.count(1) >= len(types.supply)
        singles = many_single_houses or many_single_agents  # only those can bear a penalty
        self.can_penalise = self.shift >= 0 and self.markets[0].infinity < 10**250 and singles

    def found(self, record: "Record") -> Found:
        return self.priced(record)


def bisect_ceiling(search: PriceSearch, highest: int) -> None:
    """Find the peak: the least common ceiling, up to ``highest``, with an envy-free outcome.

    That outcome must have the needed welfare. The best one met on the way is kept. The last has no
    subsidy above the peak, and somebody gets 0.
    """
    settling = None
    ceiling = search.peak  # many instances need no subsidy
    admitted = highest + 1
    while search.peak < admitted:
        if search.needed_welfare < 0:
            settling = settling or search.kernels.Settling(search.markets[0])
            found = settled(search, settling, ceiling)
        else:
            found = max_welfare_under(search, ceiling)
        if found and search.has_needed_welfare(found):
            admitted = found.largest
            search.offer(found)
        else:
            search.peak = ceiling + 1
            search.bound = max(search.bound, search.peak)
        ceiling = (search.peak + admitted) // 2


def cheapest_windows(types: Types) -> list[Found]:
    """For identical utilities, every set of houses of the least total, with its prices."""
    answers = cheapest_of_each_top(types.merged())
    return [Found(cost(each.holdings, each.prices), each.holdings, each.prices) for each in answers]


def require(search: PriceSearch, welfare: int) -> None:
    """From now on only outcomes with this welfare count. ``search.best`` must be one.

    Every allocation of maximum welfare needs the same largest subsidy (Fact 6).
    """
    top = max_welfare_outcome(search)
    search.needed_welfare = welfare
    search.highest = search.types.highest_price
    if welfare == search.types.welfare(top):
        search.peak = search.highest = top.largest
        search.bound = max(search.bound, search.peak)
    else:
        assert search.best
        bisect_ceiling(search, search.best.largest - 1)


def start(search: PriceSearch) -> None:
    """The first outcome and the first bound. Only these may run a little past the time limit."""
    if search.run.efficient:
        search.best = max_welfare_outcome(search)
        require(search, search.types.welfare(search.best))
    else:
        bisect_ceiling(search, search.types.highest_price)
    search.pool.end_grace()
