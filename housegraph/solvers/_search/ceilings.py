"""What the descending auction decides in polynomial time."""

from functools import partial

from ...graphs._envy import least_prices
from ...graphs._matching import best_holdings
from .._run import Run, cost
from .._window import cheapest_of_each_top
from .state import Search
from .types import Found, Types


def bisect_ceiling(search: Search, highest: int) -> None:
    """Find B, the least common ceiling that admits an envy-free outcome, if it is at most that.

    The best outcome met on the way is kept. The last has no subsidy above B, and somebody gets 0.
    """
    objective = search.run.objective
    settling = search.kernels.Settling(search.markets[0])
    ceiling = 0
    admitted = highest + 1  # many instances need no subsidy
    while search.peak < admitted:
        if search.play(partial(settling.admits, ceiling))[0]:
            found = search.found(settling.record)
            admitted = found.largest
            if search.needed_welfare < 0 or search.types.welfare(found) >= search.needed_welfare:
                known = [search.best, found] if search.best else [found]
                search.best = min(known, key=lambda each: getattr(each, objective))
        else:
            search.bound = search.peak = ceiling + 1
        ceiling = (search.peak + admitted) // 2


def richest(search: Search) -> Found:
    """An outcome of maximum welfare: under the highest ceiling the auction drops no house."""
    settling = search.kernels.Settling(search.markets[0])
    search.play(partial(settling.admits, search.types.highest_price))
    return search.found(settling.record)


def any_outcome(search: Search) -> Found:
    """For a search that was stopped before its first. Maximum welfare suits all options."""
    types = search.types
    if search.is_compiled and max(*types.supply, *types.capacity) > 1:
        with Search(types, Run()) as unhurried:
            return richest(unhurried)
        raise KeyboardInterrupt
    merged = types.merged()
    holdings = best_holdings(merged)
    prices = least_prices(merged._units, holdings)
    return Found(cost(holdings, prices), holdings, prices)


def cheapest_windows(types: Types) -> list[Found]:
    """For identical utilities, every set of houses of the least total, with its prices."""
    answers = cheapest_of_each_top(types.merged())
    return [Found(cost(each.holdings, each.prices), each.holdings, each.prices) for each in answers]


def start(search: Search) -> None:
    """The first outcome and the first bound. Only these may run a little past the time limit."""
    if search.run.efficient:
        search.best = richest(search)
        search.needed_welfare = search.types.welfare(search.best)
    bisect_ceiling(search, search.types.highest_price)
    search.crew.end_grace()
