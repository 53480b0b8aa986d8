"""What the search lends to the tree of levels: its clock, its kernels and its narrowing."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ....model._numbers import Array
from ..._levels import Host, Limits, Lists, Narrower, Region
from .search import PriceSearch
from .tactics import Tactic

if TYPE_CHECKING:
    from ..kernels import Market


def host_for(search: PriceSearch, lists: Lists, propose: Callable[[Array], bool] | None) -> Host:
    kernel = search.kernels.GradientSteps if search.is_compiled else None
    narrowers: list[Narrower] = [_unchanged] * len(search.markets)
    if propose:
        narrowers = [RegionNarrower(search, market, lists) for market in search.markets]
    return Host(
        narrowers=narrowers,
        propose=propose,
        best_prices=partial(_best_prices, search),
        check_clock=search.pool.check_clock,
        seconds_left=search.pool.seconds_left,
        kernel=kernel,
    )


def _best_prices(search: PriceSearch) -> Array:
    assert search.best
    return np.array([search.best.prices.get(h, -1) for h in range(len(search.types.capacity))])


def _unchanged(region: Region, budget: int) -> tuple[Region, int]:
    """A certificate's checker follows the charges alone."""
    return region, 0


class RegionNarrower:
    """Narrows a region by the search's five steps, which leaves a far smaller program."""

    def __init__(self, search: PriceSearch, market: "Market", lists: Lists) -> None:
        self._search = search
        self._market = market
        self._lists = lists
        self._tree = search.kernels.Tree(market, Tactic(), search.shift)

    def __call__(self, region: Region, budget: int) -> tuple[Region | None, int]:
        tree, lists = self._tree, self._lists
        node = tree.node
        before = self._market.work
        node.reset(int(region.ceiling.max()), region.peak)
        np.asarray(node.low)[:] = np.where(lists.full, lists.capacity, region.needed).tolist()
        np.asarray(node.floor)[:] = region.floor.tolist()
        np.asarray(node.ceiling)[:] = region.ceiling.tolist()
        tree.budget = budget
        tree.welfare = self._search.needed_welfare
        if tree.lower_bound() > budget:
            return None, self._market.work - before
        values = np.asarray(tree.narrowing.bound.cheapest.value)[lists.agent, lists.house]
        limits = Limits(_copied(node.least), _copied(node.most), values > -self._market.infinity)
        narrowed = replace(
            region,
            needed=_copied(node.low) > 0,
            floor=_copied(node.floor),
            ceiling=_copied(np.maximum(node.ceiling, -1)),
            limits=limits,
        )
        return narrowed, self._market.work - before


def _copied(line: Array) -> Array:
    return np.array(line, np.int64)
