"""The least amount of envy in a network of agents with identical utilities."""

from functools import partial

import numpy as np

from ....model._allocation import Holding
from ....model._instance import Instance
from ..._run import Run
from ..core.types import Found
from .search import EnvySearch
from .types import EnvyTypes

MOST_AGENTS = 25  # whose subsets take 270 MB
MOST_AGENTS_INTERPRETED = 14
SETS_IN_A_ROUND = 2**20


def obstacle(instance: Instance, run: Run) -> str | None:
    if instance.network is None:
        return "it is for the amount of envy in a network"
    if not _are_identical(EnvyTypes(instance, run)):
        return "it needs identical utilities, and as many houses as agents"
    most = _most_agents(EnvySearch(EnvyTypes(instance, run), run))
    return f"it takes at most {most} agents" if instance.n > most else None


def applies_to(search: EnvySearch) -> bool:
    is_amount = search.run.objective.name == "amount" and search.arcs is not None
    is_small = search.types.instance.n <= _most_agents(search)
    return is_amount and is_small and _are_identical(search.types)


def _are_identical(types: EnvyTypes) -> bool:
    if types.numbers.weights:
        return False
    is_square = sum(types.capacity) == types.instance.n
    return is_square and bool(types.usable.all() and (types.utility == types.utility[0]).all())


def _most_agents(search: EnvySearch) -> int:
    return MOST_AGENTS if search.is_compiled else MOST_AGENTS_INTERPRETED


def minimise_over_orders(search: EnvySearch) -> None:
    types = search.types
    assert search.arcs is not None
    agents = range(types.instance.n)
    utility = types.utility[0].tolist()
    seats = sorted(np.repeat(range(len(utility)), types.capacity).tolist(), key=utility.__getitem__)
    gaps = [utility[above] - utility[below] for below, above in zip(seats, seats[1:], strict=False)]
    sees = [0 for _ in agents]
    for i, j in search.arcs.tolist():
        sees[i] |= 1 << j
    lines = map(search.as_kernels_take, (sees, [0, *gaps, 0]))
    orders = search.kernels.Orders(search.markets[0], *lines)
    cheapest = np.asarray(orders.cheapest_below)
    while orders.done < len(cheapest):
        search.run_round(partial(orders.advance, SETS_IN_A_ROUND))

    holdings = []
    rest = len(cheapest) - 1
    for house in reversed(seats):  # the best one left goes to whoever leaves the cheapest set
        _, agent = min((cheapest[rest - (1 << i)], i) for i in agents if rest >> i & 1)
        holdings.append(Holding(agent, house, 1))
        rest -= 1 << agent
    search.bound = int(cheapest[-1])
    search.best = Found(search.bound, holdings, {})
