"""The Lagrangian bound: an assignment in which envy is penalised rather than ignored.

A cut (i, h, t) says that if h is allocated at a price at which agent i values it at t or more,
then i gets t or more. Its penalty is charged to whoever takes h at such a price, and credited to
i if she gets t. Any penalties of 0 or more give a valid bound; subgradient steps look for good
ones. Floats only choose the step, so the bound is exact.
"""

from ...model._numbers import Array
from .assignment import assign, use_duals
from .layout import (
    AGENTS,
    BEST_PENALTY,
    BUCKET,
    BUDGET,
    BURDEN,
    COLUMNS,
    CREDIT,
    CUTS,
    DIRECTION,
    FIELDS,
    GETS,
    HOUSE,
    INFINITY,
    LARGEST_PENALTY,
    LEVEL,
    LISTED,
    PENALTY,
    ROUNDS,
    SHIFT,
    SURCHARGE,
    TAKEN,
    USAGE,
    WORK,
    Market,
    Node,
    best_sum,
)

ONE = 1024  # directions and frequencies are fixed-point numbers
PACE, SLOWING, MOMENTUM = 0.7, 0.93, 4
LARGEST_COST = 32  # times the largest penalty; lowering a cost keeps the bound valid
# Rows of `lists`: each agent's credit by level, and each house's charges as a linked list.
STEP_LEVEL, STEP_CREDIT, CHARGE_PRICE, CHARGE, NEXT_CHARGE = range(5)
LIST_ROWS = 5


def penalty_bound(
    market: Market, node: Node, costs: Array, lists: Array, scratch: Array, state: Array
) -> bool:
    """Refute or narrow the node. ``scratch[USAGE]`` gets how often each house was taken."""
    agents, shift, value, pairs = len(market.supply), state[SHIFT], costs[1], costs[2]
    places, rounds = node.cuts[agents:], state[ROUNDS]
    budget, best, pace, bound = state[BUDGET] << shift, -state[INFINITY], PACE, 0
    _prepare(market, node, value, pairs, scratch, state)
    for turn in range(rounds + 1):
        bound = _evaluate(market, node, value, pairs, lists, scratch, state)
        if bound > budget:
            return False
        if turn == rounds or (turn == rounds - 1 and bound > best):
            break
        if bound > best:
            best = bound
            for at in range(0, len(places), FIELDS):
                places[at + BEST_PENALTY] = places[at + PENALTY]
        else:
            pace *= SLOWING
        if turn == rounds - 1:
            for at in range(0, len(places), FIELDS):
                places[at + PENALTY] = places[at + BEST_PENALTY]
            continue
        _read_solution(market, node, lists, scratch, state, turn)
        norm = _turn_direction(market, node, scratch, state)
        if not norm:
            break
        step = pace * ONE * float(budget + (1 << shift) - bound) / norm
        for i in range(agents):
            cuts = node.cuts[_first_cut(i, state) :]
            for at in range(0, node.cuts[i] * FIELDS, FIELDS):
                moved = max(0.0, cuts[at + PENALTY] + step * cuts[at + DIRECTION])
                cuts[at + PENALTY] = int(min(moved, float(state[LARGEST_PENALTY])))
    node.gap[0] = budget - bound
    return use_duals(market, node, value, node.penalised, shift, scratch, state)


def _first_cut(i: int, state: Array) -> int:
    return state[AGENTS] + i * state[CUTS] * FIELDS


def _sink(cuts: Array, at: int) -> None:
    """Keep an agent's cuts in order of level."""
    while at and cuts[at - FIELDS + LEVEL] > cuts[at + LEVEL]:
        for field in range(at, at + FIELDS):
            cuts[field], cuts[field - FIELDS] = cuts[field - FIELDS], cuts[field]
        at -= FIELDS


def _prepare(
    market: Market, node: Node, value: Array, pairs: Array, scratch: Array, state: Array
) -> None:
    """List each agent's possible houses, and keep the inherited cuts that can still bind."""
    agents, houses = market.utility.shape
    infinity, floor, ceiling = state[INFINITY], node.floor, node.ceiling
    for i in range(agents):
        utility, row, least, size = market.utility[i], value[i], node.least[i], 0
        for h in range(houses):
            row[h], pairs[i, size] = -infinity, h
            size += max(floor[h], least - utility[h]) <= ceiling[h]
        scratch[LISTED, i] = size
        cuts, end = node.cuts[_first_cut(i, state) :], 0
        for at in range(0, node.cuts[i] * FIELDS, FIELDS):
            h = cuts[at + HOUSE]
            level = max(cuts[at + LEVEL], utility[h] + floor[h])
            if least < level <= utility[h] + ceiling[h]:
                for field in range(FIELDS):
                    cuts[end + field] = cuts[at + field]
                cuts[end + LEVEL] = level
                _sink(cuts, end)
                end += FIELDS
        node.cuts[i] = end // FIELDS
    state[WORK] += 4 * agents * houses


def _evaluate(
    market: Market,
    node: Node,
    value: Array,
    pairs: Array,
    lists: Array,
    scratch: Array,
    state: Array,
) -> int:
    """The bound at the present penalties."""
    agents, houses = market.utility.shape
    width, shift, infinity = state[CUTS], state[SHIFT], state[INFINITY]
    burden, bucket, surcharge = scratch[BURDEN], scratch[BUCKET], scratch[SURCHARGE]
    cap, used, bound = LARGEST_COST * state[LARGEST_PENALTY], 1, 0
    for h in range(houses):
        burden[h] = bucket[h] = surcharge[h] = 0
    for i in range(agents):
        cuts, credit, step = node.cuts[_first_cut(i, state) :], 0, i * (width + 1)
        for at in range(0, node.cuts[i] * FIELDS, FIELDS):
            if cuts[at + PENALTY]:
                h, level = cuts[at + HOUSE], cuts[at + LEVEL]
                price, charge = level - market.utility[i, h], market.supply[i] * cuts[at + PENALTY]
                credit += cuts[at + PENALTY]
                lists[STEP_LEVEL, step], lists[STEP_CREDIT, step] = level, credit
                step += 1
                if price <= node.floor[h]:
                    burden[h] = min(burden[h] + charge, cap)
                else:
                    lists[CHARGE_PRICE, used], lists[CHARGE, used] = price, charge
                    lists[NEXT_CHARGE, used], bucket[h] = bucket[h], used
                    surcharge[h] += charge
                    used += 1
        lists[STEP_LEVEL, step], scratch[CREDIT, i] = infinity, credit
    for i in range(agents):
        utility, least, step = market.utility[i], node.least[i], i * (width + 1)
        for k in range(scratch[LISTED, i]):
            h = pairs[i, k]
            floor, ceiling = node.floor[h], node.ceiling[h]
            cost = _best_price(utility[h], least, floor, ceiling, step, bucket[h], lists, shift)[0]
            value[i, h] = -min(cost, cap)
        state[WORK] += 48 * scratch[LISTED, i] + 32 * node.cuts[i]
    # A burden falls on whoever takes the house, so it is prepaid, and refunded if nobody does.
    for h in range(houses):
        bound += burden[h]
    best = assign(market, node, value, node.penalised, scratch, state)
    return infinity if best == -infinity else bound - best


def _best_price(
    utility: int,
    least: int,
    floor: int,
    ceiling: int,
    step: int,
    bucket: int,
    lists: Array,
    shift: int,
) -> tuple[int, int]:
    """The least of price − credit + charges for one agent in one house, and the price at it."""
    price, credit = max(floor, least - utility), 0
    while lists[STEP_LEVEL, step] <= utility + price:
        credit = lists[STEP_CREDIT, step]
        step += 1
    lowest = (price << shift) - credit
    cost = lowest + (_charges(price, bucket, lists) if price > floor else 0)
    while lists[STEP_LEVEL, step] <= utility + ceiling:
        higher = lists[STEP_LEVEL, step] - utility
        net = (higher << shift) - lists[STEP_CREDIT, step]
        if net < lowest:  # charges only grow with the price
            lowest = net
            net += _charges(higher, bucket, lists)
            if net < cost:
                cost, price = net, higher
        step += 1
    return cost, price


def _charges(price: int, at: int, lists: Array) -> int:
    result = 0
    while at:
        result += lists[CHARGE, at] if lists[CHARGE_PRICE, at] <= price else 0
        at = lists[NEXT_CHARGE, at]
    return result


def _read_solution(
    market: Market, node: Node, lists: Array, scratch: Array, state: Array, turn: int
) -> None:
    """What each agent gets, and the price of each house taken. Only single houses get cuts."""
    agents, houses = market.utility.shape
    flow, paid, gets = node.penalised[state[COLUMNS] :], scratch[TAKEN], scratch[GETS]
    for h in range(houses):
        paid[h] = -state[INFINITY]
    for i in range(agents):
        gets[i] = state[INFINITY]
    for column in range(state[COLUMNS]):
        h, start = column if column < houses else column - houses, flow[column]
        for k in range(flow[start]):
            i = flow[start + 1 + 2 * k]
            if i < agents:
                utility, step, bucket = (
                    market.utility[i, h],
                    i * (state[CUTS] + 1),
                    scratch[BUCKET, h],
                )
                least, floor, ceiling = node.least[i], node.floor[h], node.ceiling[h]
                price = _best_price(
                    utility, least, floor, ceiling, step, bucket, lists, state[SHIFT]
                )[1]
                gets[i] = min(gets[i], utility + price)
                if node.high[h] == 1:
                    paid[h] = price
    for h in range(houses):
        scratch[USAGE, h] += ((ONE if paid[h] >= 0 else 0) - scratch[USAGE, h]) // (turn + 1)


def _turn_direction(market: Market, node: Node, scratch: Array, state: Array) -> int:
    """Add violated cuts, and mix the subgradient into the direction. Returns its squared norm."""
    agents, houses = market.utility.shape
    paid, norm = scratch[TAKEN][:houses], 0
    for i in range(agents):
        utility, gets, squares = market.utility[i], scratch[GETS, i], 0
        cuts = node.cuts[_first_cut(i, state) :]
        node.cuts[i] = _add_cut(utility, paid, gets, cuts, node.cuts[i], state[CUTS])
        for at in range(0, node.cuts[i] * FIELDS, FIELDS):
            h, level, way = cuts[at + HOUSE], cuts[at + LEVEL], cuts[at + DIRECTION]
            slope = (ONE if utility[h] + paid[h] >= level else 0) - (ONE if gets >= level else 0)
            way += (slope - way) // MOMENTUM
            cuts[at + DIRECTION] = way
            squares += way * way if way > 0 or cuts[at + PENALTY] else 0
        norm += squares * market.supply[i]
        state[WORK] += houses + 32 * node.cuts[i]
    return norm


def _add_cut(utility: Array, paid: Array, gets: int, cuts: Array, size: int, width: int) -> int:
    """Add the cut for the house that she envies most, unless one is near it. Returns the size."""
    level, h, weakest = best_sum(utility, paid), 0, -1
    if level <= gets:
        return size
    while utility[h] + paid[h] != level:
        h += 1
    for at in range(0, size * FIELDS, FIELDS):
        if cuts[at + HOUSE] == h and 0 <= 4 * (level - cuts[at + LEVEL]) < level - gets:
            return size
        idle = cuts[at + PENALTY] == 0 and cuts[at + BEST_PENALTY] == 0
        if idle and (weakest < 0 or cuts[at + DIRECTION] < cuts[weakest + DIRECTION]):
            weakest = at
    if weakest >= 0 and (size == width or cuts[weakest + DIRECTION] <= 0):
        size -= 1
        for at in range(weakest, size * FIELDS):
            cuts[at] = cuts[at + FIELDS]
    if size == width:
        return size
    end = size * FIELDS
    for field in range(FIELDS):
        cuts[end + field] = 0
    cuts[end + HOUSE], cuts[end + LEVEL] = h, level
    _sink(cuts, end)
    return size + 1
