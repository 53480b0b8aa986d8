"""Narrowing a node: each step keeps every outcome of the node that is within the budget."""

from ...model._numbers import Array
from .assignment import assignment_bound
from .auction import auction, rate_rows
from .layout import BEST, INFINITY, LIMIT, PRICE, TOP, WORK, Market, Node, best_sum, total


def narrow(market: Market, node: Node, costs: Array, scratch: Array, state: Array) -> bool:
    """Repeat the steps while they decide houses. False if the node is refuted."""
    if not descend(market, node, scratch, state):
        return False
    while True:
        if not _count_copies(market, node, state):
            return False
        undecided = total(node.high) - total(node.low)
        if not (
            _ascend(market, node, scratch, state)
            and assignment_bound(market, node, costs, scratch, state)
            and descend(market, node, scratch, state)
        ):
            return False
        if total(node.high) - total(node.low) == undecided:
            return True


def descend(market: Market, node: Node, scratch: Array, state: Array) -> bool:
    """The descending auction: no outcome of the node has a price above the ones it ends at."""
    low, high, floor, ceiling = node.low, node.high, node.floor, node.ceiling
    for h in range(len(high)):
        if ceiling[h] < floor[h] or not high[h]:
            high[h], ceiling[h] = 0, -state[INFINITY]
        if low[h] > high[h]:
            return False
    flow = node.descending
    rate_rows(market.utility, market.supply, ceiling, scratch, state)
    if not auction(market.utility, market.supply, high, ceiling, floor, low, flow, scratch, state):
        return False
    for i in range(len(node.most)):
        node.most[i] = min(node.most[i], scratch[BEST, i])
    return True


def _count_copies(market: Market, node: Node, state: Array) -> bool:
    """Exactly n copies are allocated."""
    low, high, n = node.low, node.high, total(market.supply)
    slack, unplaced = total(high) - n, n - total(low)
    for h in range(len(high)):
        low[h], high[h] = max(low[h], high[h] - slack), min(high[h], low[h] + unplaced)
        if not high[h]:
            node.ceiling[h] = -state[INFINITY]
    return slack >= 0 and unplaced >= 0


def _ascend(market: Market, node: Node, scratch: Array, state: Array) -> bool:
    """Raise each agent's least utility: the houses that are in must find takers."""
    agents, houses = market.utility.shape
    infinity, slack = state[INFINITY], total(node.high) - total(market.supply)
    sure, negated, limit = scratch[TOP][:houses], scratch[PRICE][:agents], scratch[LIMIT][:agents]
    for h in range(houses):
        sure[h] = node.floor[h] if node.low[h] else -infinity
    for i in range(agents):
        least = max(node.least[i], best_sum(market.utility[i], sure))
        least = _beyond_slack(market.utility[i], node.floor, node.high, least, slack, infinity)
        if least > node.most[i]:
            return False
        negated[i], limit[i] = -least, -node.most[i]
    state[WORK] += 2 * agents * houses
    # Houses bid for agents: with the signs turned, this is the descending auction again.
    supply, flow = market.supply, node.ascending
    rate_rows(market.by_house, node.low, negated, scratch, state)
    if not auction(market.by_house, node.low, supply, negated, limit, supply, flow, scratch, state):
        return False
    for i in range(agents):
        node.least[i] = -negated[i]
    return True


def _beyond_slack(
    utility: Array, floor: Array, high: Array, least: int, slack: int, infinity: int
) -> int:
    """At most ``slack`` copies stay empty, so she envies the next best. Gallops up to that one."""
    step, rises = 0, 0
    while True:
        better, following, level = 0, infinity, least + step
        for h in range(len(utility)):
            worth, copies = utility[h] + floor[h], high[h]
            better += copies if worth > level else 0
            following = min(following, worth if (worth > level) & (copies > 0) else infinity)
        if better > slack:
            rises += 1
            step, least = 2 * (following - least) if rises > 3 else 0, following
        elif step:
            step //= 4
        else:
            return least
