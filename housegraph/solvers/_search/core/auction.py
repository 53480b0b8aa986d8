"""What the descending auction decides in polynomial time."""

from functools import partial
from typing import TYPE_CHECKING

from ....graphs._envy import least_prices
from ....graphs._matching import best_holdings
from ....model._view import view
from ..._run import Run, cost
from ..._window import cheapest_of_each_top
from .search import Search
from .types import Found, Types

if TYPE_CHECKING:
    from ..kernels import Settling


def bisect_ceiling(search: Search, highest: int) -> None:
    """Find the peak: the least common ceiling, up to ``highest``, with an envy-free outcome.

    That outcome must have the needed welfare. The best one met on the way is kept. The last has no
    subsidy above the peak, and somebody gets 0.
    """
    settling = search.kernels.Settling(search.markets[0])
    ceiling = search.peak  # many instances need no subsidy
    admitted = highest + 1
    while search.peak < admitted:
        if search.needed_welfare < 0:
            found = _settled(search, settling, ceiling)
        else:
            found = max_welfare_under(search, ceiling)
        if found and search.has_needed_welfare(found):
            admitted = found.largest
            search.offer(found)
        else:
            search.peak = ceiling + 1
            search.bound = max(search.bound, search.peak)
        ceiling = (search.peak + admitted) // 2


def max_welfare_under(search: Search, ceiling: int) -> Found | None:
    """The envy-free outcome with most welfare among those that pay nobody more (Fact 5).

    The auction must start afresh, so that it lowers only the prices of full houses.
    """
    if ceiling not in search.max_welfare_by_ceiling:
        settling = search.kernels.Settling(search.markets[0])
        search.max_welfare_by_ceiling[ceiling] = _settled(search, settling, ceiling)
    return search.max_welfare_by_ceiling[ceiling]


def max_welfare_outcome(search: Search) -> Found:
    """An outcome of maximum welfare: under the highest ceiling the auction drops no house."""
    found = max_welfare_under(search, search.types.highest_price)
    assert found
    return found


def _settled(search: Search, settling: "Settling", ceiling: int) -> Found | None:
    admits = search.run_round(partial(settling.admits, ceiling))[0]
    return search.found(settling.record) if admits else None


def any_outcome(search: Search) -> Found:
    """For a search that was stopped before its first. Maximum welfare suits all options."""
    types = search.types
    if search.is_compiled and max(*types.supply, *types.capacity) > 1:
        with Search(types, Run()) as unhurried:
            return max_welfare_outcome(unhurried)
        raise KeyboardInterrupt
    merged = types.merged()
    holdings = best_holdings(merged)
    prices = least_prices(view(merged).units, holdings)
    return Found(cost(holdings, prices), holdings, prices)


def cheapest_windows(types: Types) -> list[Found]:
    """For identical utilities, every set of houses of the least total, with its prices."""
    answers = cheapest_of_each_top(types.merged())
    return [Found(cost(each.holdings, each.prices), each.holdings, each.prices) for each in answers]


def require(search: Search, welfare: int) -> None:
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


def start(search: Search) -> None:
    """The first outcome and the first bound. Only these may run a little past the time limit."""
    if search.run.efficient:
        search.best = max_welfare_outcome(search)
        require(search, search.types.welfare(search.best))
    else:
        bisect_ceiling(search, search.types.highest_price)
    search.pool.end_grace()
