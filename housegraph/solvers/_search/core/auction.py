"""The envy-free outcomes that the descending auction finds in polynomial time."""

from functools import partial
from typing import TYPE_CHECKING

from ....graphs._envy import least_prices
from ....graphs._matching import best_holdings
from ....model._instance import Instance
from ....model._numbers import Exact
from ....model._view import view
from ..._run import Run, cost
from .search import Search
from .types import Found, Types

if TYPE_CHECKING:
    from ..kernels import Settling


def max_welfare_under(search: Search, ceiling: int) -> Found | None:
    """The envy-free outcome with most welfare among those that pay nobody more (Fact 5).

    The auction must start afresh, so that it lowers only the prices of full houses.
    """
    if ceiling not in search.max_welfare_by_ceiling:
        settling = search.kernels.Settling(search.markets[0])
        search.max_welfare_by_ceiling[ceiling] = settled(search, settling, ceiling)
    return search.max_welfare_by_ceiling[ceiling]


def max_welfare_outcome(search: Search) -> Found:
    """An outcome of maximum welfare: under the highest ceiling the auction drops no house."""
    found = max_welfare_under(search, search.types.highest_price)
    assert found
    return found


def settled(search: Search, settling: "Settling", ceiling: int) -> Found | None:
    admits = search.run_round(partial(settling.admits, ceiling))[0]
    return search.priced(settling.record) if admits else None


def any_outcome(search: Search) -> Found:
    """For a search that was stopped before its first. Maximum welfare suits all options."""
    types = search.types
    if search.is_compiled and max(*types.supply, *types.capacity) > 1:
        with Search(types, Run(search.run.objective)) as unhurried:
            return max_welfare_outcome(unhurried)
        raise KeyboardInterrupt
    merged = types.merged()
    holdings = best_holdings(merged)
    prices = least_prices(view(merged).units, holdings)
    return Found(cost(holdings, prices, search.run.objective), holdings, prices)


def highest_welfare(instance: Instance) -> Exact:
    """With counts, the compiled auction is far quicker than the general matching."""
    with Search(Types(instance), Run(progress=False)) as search:
        return view(search.types.outcome(any_outcome(search))).welfare
    raise KeyboardInterrupt
