"""Lower bounds from an assignment problem, and what their duals rule out."""

from ...model._numbers import Array
from .auction import auction, rate_rows
from .layout import (
    BEST,
    BOTTOM,
    BUDGET,
    BURDEN,
    COLUMNS,
    CONTENT,
    CREDIT,
    INFINITY,
    NEED,
    NEEDED_WELFARE,
    NO_FLOOR,
    PRICE,
    ROOM,
    TOP,
    WORK,
    Market,
    Node,
    total,
)


def assignment_bound(
    market: Market, node: Node, costs: Array, scratch: Array, state: Array
) -> bool:
    """The cheapest assignment, where a house costs an agent the least that she must be paid in it.

    ``costs[0]`` holds those costs, negated, since the auction maximises.
    """
    agents, houses = market.utility.shape
    infinity, value, floor, ceiling = state[INFINITY], costs[0], node.floor, node.ceiling
    for i in range(agents):
        utility, row, least = market.utility[i], value[i], node.least[i]
        for h in range(houses):
            cost = max(floor[h], least - utility[h])
            row[h] = -cost if cost <= ceiling[h] else -infinity
        scratch[CREDIT, i] = 0
    for h in range(houses):
        scratch[BURDEN, h] = 0
    state[WORK] += agents * houses
    if state[NEEDED_WELFARE] >= 0 and not _welfare_bound(market, node, costs, scratch, state):
        return False
    best = assign(market, node, value, node.cheapest, scratch, state)
    node.gap[0] = state[BUDGET] + best
    unscaled = 0 * agents  # a literal would make numba compile the callee twice
    return node.gap[0] >= 0 and use_duals(
        market, node, value, node.cheapest, unscaled, scratch, state
    )


def _welfare_bound(market: Market, node: Node, costs: Array, scratch: Array, state: Array) -> bool:
    """Rule out the pairs with which the needed welfare is out of reach."""
    agents, houses = market.utility.shape
    infinity, value, price = state[INFINITY], costs[1], scratch[PRICE]
    for i in range(agents):
        utility, allowed, row = market.utility[i], costs[0, i], value[i]
        for h in range(houses):
            row[h] = utility[h] if allowed[h] > -infinity else -infinity
    gap = assign(market, node, value, node.richest, scratch, state) - state[NEEDED_WELFARE]
    if gap < 0:
        return False
    for i in range(agents):
        allowed, row, enough = costs[0, i], value[i], scratch[BEST, i] - gap
        for h in range(houses):
            allowed[h] = allowed[h] if row[h] + price[h] >= enough else -infinity
    _force_in(node.low, node.high, value[agents], node.richest, gap, scratch, agents)
    return True


def assign(
    market: Market, node: Node, value: Array, assignment: Array, scratch: Array, state: Array
) -> int:
    """The highest value of an assignment within the node's copies, or −infinity.

    An extra agent holds the empty copies, and values them at ``scratch[BURDEN]``. Where houses
    have counts, each has a second column for its compulsory copies, which she may not hold.
    ``scratch[PRICE]`` gets each house's dual.
    """
    agents, houses = market.utility.shape
    columns, infinity, low, high = state[COLUMNS], state[INFINITY], node.low, node.high
    duals, flow = assignment[:columns], assignment[columns:]
    need, room, floor = scratch[NEED][: agents + 1], scratch[ROOM][:columns], scratch[NO_FLOOR]
    for i in range(agents):
        need[i] = market.supply[i]
        if columns > houses:
            row, twin = value[i], value[i][houses:]
            for h in range(houses):
                twin[h] = row[h]
    need[agents] = total(high) - total(market.supply)
    for h in range(houses):
        value[agents, h] = scratch[BURDEN, h] if low[h] < high[h] else -infinity
        room[h] = high[h] - low[h] if columns > houses else high[h]
        if columns > houses:
            value[agents, houses + h], room[houses + h] = -infinity, low[h]
            if duals[houses + h] == -infinity:
                duals[houses + h] = duals[h]
    highest = -infinity
    for h in range(columns):
        highest = max(highest, duals[h] if room[h] else -infinity)
    for h in range(columns):  # any duals are a valid start; these cannot drift into overflow
        duals[h] = max(duals[h] - highest, -infinity // 64) if room[h] else -infinity
        floor[h] = -infinity // 4
    rate_rows(value, need, duals, scratch, state)
    if need[agents] < 0 or not auction(value, need, room, duals, floor, room, flow, scratch, state):
        return -infinity
    result = 0
    for h in range(columns):
        start = flow[h]
        for k in range(flow[start]):
            worth = value[flow[start + 1 + 2 * k], h]
            if worth == -infinity:
                return -infinity
            result += worth * flow[start + 2 + 2 * k]
    for h in range(houses):
        scratch[PRICE, h] = max(duals[h], duals[columns - houses + h])
    return result


def use_duals(
    market: Market, node: Node, value: Array, duals: Array, shift: int, scratch: Array, state: Array
) -> bool:
    """Narrow the node by the assignment just solved, whose values are in units of 2^-shift."""
    agents = len(market.supply)
    _force_in(node.low, node.high, value[agents], duals, node.gap[0], scratch, agents)
    owned = 1
    while owned:
        owned = _narrow_agents(market, node, value, shift, scratch, state)
        if owned < 0:
            return False
    _narrow_prices(market, node, shift, scratch, state)
    return True


def _force_in(
    low: Array, high: Array, value: Array, duals: Array, gap: int, scratch: Array, idle: int
) -> None:
    """Each empty copy of a house costs its reduced cost, and only ``gap`` is there to spend."""
    if scratch[NEED, idle]:
        for h in range(len(low)):
            loss = scratch[BEST, idle] - value[h] - duals[h]
            if low[h] < high[h] and loss > 0:
                low[h] = max(low[h], high[h] - gap // loss)


def _narrow_agents(
    market: Market, node: Node, value: Array, shift: int, scratch: Array, state: Array
) -> int:
    """An agent can only hold a house whose reduced cost is within the gap.

    Returns −1 if someone is left without, or else the pairs ruled out by :func:`_reserve`.
    """
    agents, houses = market.utility.shape
    low, high, floor, ceiling, gap = node.low, node.high, node.floor, node.ceiling, node.gap[0]
    infinity, dual, top, bottom = state[INFINITY], scratch[PRICE], scratch[TOP], scratch[BOTTOM]
    largest, owned = 0, 0
    for h in range(houses):
        top[h], bottom[h] = -infinity, infinity
        largest = max(largest, high[h])
    for i in range(agents):
        utility, row, known = market.utility[i], value[i], node.least[i]
        allowance, credit = gap - scratch[BEST, i], scratch[CREDIT, i]
        content, most, least, room = -infinity, -infinity, infinity, 0
        for h in range(houses):
            worth, price, copies = utility[h], dual[h], high[h]
            cost = max(floor[h], known - worth)
            limit = min(ceiling[h], (allowance + credit + price) >> shift)
            usable = (row[h] + price + allowance >= 0) & (cost <= limit)
            content = max(content, (worth << shift) + price if usable else -infinity)
            most = max(most, worth + limit if usable else -infinity)
            least = min(least, worth + cost if usable else infinity)
            room += copies if usable else 0
            top[h] = max(top[h], limit if usable else -infinity)
            bottom[h] = min(bottom[h], cost if usable else infinity)
        if room < market.supply[i]:
            return -1
        # Any utility above this level adds to the bound, one for one.
        content += credit - scratch[BEST, i]
        scratch[CONTENT, i], node.least[i] = content, least
        node.most[i] = min(node.most[i], most, (content + gap // market.supply[i]) >> shift)
        if room - largest < market.supply[i]:  # there may be a house that she cannot do without
            for h in range(houses):
                limit = min(ceiling[h], (allowance + credit + dual[h]) >> shift)
                if row[h] + dual[h] + allowance >= 0 and max(floor[h], known - utility[h]) <= limit:
                    low[h] = max(low[h], market.supply[i] - (room - high[h]))
                    if room == market.supply[i] and high[h] > 1:
                        owned += _reserve(value, i, h, infinity)
    for h in range(houses):
        ceiling[h] = top[h]
        if top[h] >= 0:
            floor[h] = bottom[h]
    state[WORK] += 3 * agents * houses
    return owned


def _reserve(value: Array, owner: int, h: int, infinity: int) -> int:
    """The owner needs every copy of the house, so nobody else can hold it."""
    lost = 0
    for i in range(len(value) - 1):
        if i != owner and value[i, h] > -infinity:
            value[i, h], lost = -infinity, lost + 1
    return lost


def _narrow_prices(market: Market, node: Node, shift: int, scratch: Array, state: Array) -> None:
    """Newton's method finds each house's highest price at which the gap pays for its envy."""
    agents, houses = market.utility.shape
    content, supply, most, gap = scratch[CONTENT], market.supply, node.most, node.gap[0]
    for h in range(houses):
        utility, price = market.by_house[h], node.ceiling[h]
        while price >= node.floor[h]:
            extra, slope, limit = 0, 0, price
            for i in range(agents):
                excess, copies = ((utility[i] + price) << shift) - content[i], supply[i]
                extra += copies * max(excess, 0)
                slope += copies if excess > 0 else 0
                limit = min(limit, most[i] - utility[i])
            state[WORK] += 2 * agents
            if extra <= gap:
                price = limit
                break
            price = min(limit, price - 1 - (extra - gap - 1) // (slope << shift))
        node.ceiling[h] = price
