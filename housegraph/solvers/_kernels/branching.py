"""The depth-first search, and the outcomes that it meets on the way."""

import math

from ...model._numbers import Array
from .layout import (
    BUDGET,
    BURDEN,
    CUTS,
    DEPTH,
    FIRST_ONLY,
    INFINITY,
    NEEDED_WELFARE,
    PRICE,
    RECORD,
    ROUNDS,
    SHIFT,
    STOP,
    SURCHARGE,
    TAKEN,
    USAGE,
    WORK,
    Market,
    Node,
    best_sum,
    copy,
    node_in,
    total,
)
from .leave_out import begin, expand, is_segmented
from .narrowing import descend, narrow
from .penalties import ONE, penalty_bound

ON_COPIES, ON_PRICE = range(2)
# Rows of `merit`: what each split achieved in the past, its rank now, and the penalties' view.
PAST, RANK, CONTESTED = 0, 2, 4
MERIT_ROWS = 5
UNTRIED = 1e9
PROBES, CONTESTED_PROBES = 6, 4
NODE_ROUNDS = 25
SPARE_ROWS = 6  # for the children of a node, and those on trial


def settle(
    utility: Array, supply: Array, row: Array, scratch: Array, state: Array, record: Array
) -> bool:
    """Run the descending auction on one node, and record its outcome if that is the best yet."""
    market, node = Market(utility, utility, supply), node_in(row, state)
    if not descend(market, node, scratch, state):
        return False
    _record(market, node, scratch, state, record)
    return True


def _record(market: Market, node: Node, scratch: Array, state: Array, record: Array) -> None:
    """Give the descending auction's allocation its least prices, by Bellman–Ford."""
    houses, flow = len(node.low), node.descending
    price, taken = scratch[PRICE][:houses], scratch[TAKEN]
    welfare, paid, rising = 0, 0, True
    for h in range(houses):
        start = flow[h]
        price[h], taken[h] = 0 if flow[start] else -state[INFINITY], 0
        for k in range(flow[start]):
            taken[h] += flow[start + 2 + 2 * k]
            welfare += flow[start + 2 + 2 * k] * market.utility[flow[start + 1 + 2 * k], h]
    if welfare < state[NEEDED_WELFARE]:
        return
    while rising:
        rising = False
        for h in range(houses):
            for k in range(flow[flow[h]]):
                utility = market.utility[flow[flow[h] + 1 + 2 * k]]
                envy = best_sum(utility, price) - utility[h] - price[h]
                state[WORK] += houses
                if envy > 0:
                    price[h] += envy
                    paid, rising = paid + envy * taken[h], True
                if paid >= state[RECORD] or state[STOP]:
                    return
    copy(price, record)
    copy(flow, record[houses:])
    state[RECORD] = paid
    enough = state[FIRST_ONLY] and paid <= state[BUDGET]
    state[BUDGET] = -1 if enough else min(state[BUDGET], paid - 1)


def explore(
    utility: Array,
    by_house: Array,
    supply: Array,
    stack: Array,
    costs: Array,
    lists: Array,
    scratch: Array,
    state: Array,
    record: Array,
    merit: Array,
    until: int,
) -> bool:
    """Expand nodes until the stack is empty or full, or the work done reaches ``until``."""
    market = Market(utility, by_house, supply)
    while 0 < state[DEPTH] <= len(stack) - SPARE_ROWS and state[WORK] < until and not state[STOP]:
        state[DEPTH] -= 1
        rows = stack[state[DEPTH] :]
        node = node_in(rows[0], state)
        if is_segmented(node):
            state[DEPTH] += expand(market, rows, scratch, state)
            continue
        if not _stays_open(market, node, costs, scratch, state, record):
            continue
        if state[NEEDED_WELFARE] < 0 and begin(market, node):
            state[DEPTH] += 1
            continue
        if state[CUTS]:
            alive = penalty_bound(market, node, costs, lists, scratch, state)
            state[ROUNDS] = NODE_ROUNDS
            if not alive:
                continue
            _rank_contested(node, merit[CONTESTED], scratch, state)
            if not _stays_open(market, node, costs, scratch, state, record):
                continue
        state[DEPTH] += _branch(market, rows, costs, scratch, state, merit)
    return state[DEPTH] > 0


def _stays_open(
    market: Market, node: Node, costs: Array, scratch: Array, state: Array, record: Array
) -> bool:
    if not narrow(market, node, costs, scratch, state):
        return False
    _record(market, node, scratch, state, record)
    # With exactly n houses left, any envy-freeable allocation is optimal (Proposition 4.2).
    return total(node.high) > total(market.supply)


def _rank_contested(node: Node, contested: Array, scratch: Array, state: Array) -> None:
    """A house is worth splitting on if its penalties are high and it was taken only at times."""
    for h in range(len(contested)):
        usage = scratch[USAGE, h] / ONE
        weight = float(scratch[BURDEN, h] + scratch[SURCHARGE, h] // 2 + (1 << state[SHIFT]))
        contested[h] = weight * (usage + 0.02) * math.sqrt((usage + 0.02) * (1.02 - usage))


def _branch(
    market: Market, rows: Array, costs: Array, scratch: Array, state: Array, merit: Array
) -> int:
    """Try the most promising splits of ``rows[0]``, and put the best one's children in its place.

    Returns their number: one, if a trial refutes a child.
    """
    node = node_in(rows[0], state)
    parent, best = _size(node), -1.0
    for probe in range(PROBES):
        by_penalty = state[CUTS] > 0 and probe < CONTESTED_PROBES
        rule, h = _next_split(node, merit, probe == 0, by_penalty)
        if h < 0:
            break
        score, lead = 1.0, 0.0
        for side in range(2):
            copy(rows[0], rows[1 + side])
            child = node_in(rows[1 + side], state)
            _split(child, h, rule, side)
            if not narrow(market, child, costs, scratch, state):
                merit[PAST + rule, h] = 1.1 * min(max(merit[PAST + rule, h], best), 100.0)
                if side:
                    copy(rows[1], rows[0])
                else:
                    _split(node, h, rule, side + 1)
                return 1
            gain = max(0.0, parent - _size(child))
            score, lead = score * (gain + 0.01), gain - lead
        past = merit[PAST + rule, h]
        merit[PAST + rule, h] = score if past > 100 else (past + score) / 2
        if score > best:
            best = score
            # The roomier child goes on top, since it more likely holds a good outcome.
            copy(rows[1], rows[3 if lead < 0 else 4])
            copy(rows[2], rows[4 if lead < 0 else 3])
    copy(rows[3], rows[0])
    copy(rows[4], rows[1])
    return 2


def _next_split(node: Node, merit: Array, afresh: bool, by_penalty: bool) -> tuple[int, int]:
    """The best split that is not yet tried at this node, or (0, −1)."""
    best, chosen_rule, chosen, any_open = -1.0, 0, -1, False
    for h in range(len(node.low)):
        any_open |= node.low[h] == 0 and node.high[h] > 0
    for h in range(len(node.low)):
        if afresh:  # in or out comes first; then the copies and prices of the houses that are in
            undecided = node.low[h] < node.high[h] and not (any_open and node.low[h] > 0)
            priced = not any_open and node.floor[h] < node.ceiling[h]
            merit[RANK + ON_COPIES, h], merit[RANK + ON_PRICE, h] = undecided, priced
        for rule in range(2):
            worth = merit[CONTESTED, h] if by_penalty else merit[PAST + rule, h]
            if merit[RANK + rule, h] and worth > best:
                best, chosen_rule, chosen = worth, rule, h
    if chosen >= 0:
        merit[RANK + chosen_rule, chosen] = 0
    return chosen_rule, chosen


def _split(node: Node, h: int, rule: int, side: int) -> None:
    if rule == ON_PRICE:
        lower, upper, middle = node.floor, node.ceiling, (node.floor[h] + node.ceiling[h]) // 2
    else:
        lower, upper = node.low, node.high
        middle = (lower[h] + upper[h]) // 2 if lower[h] else 0
    if side:
        lower[h] = middle + 1
    else:
        upper[h] = middle


def _size(node: Node) -> float:
    """A guess at the logarithm of the work below a node."""
    spread, opened, copies = 0, 0, 0
    for h in range(len(node.low)):
        if node.high[h]:
            spread += node.ceiling[h] - node.floor[h]
            opened += node.low[h] == 0
            copies += node.high[h] - node.low[h]
    return (
        math.log(node.gap[0] + 1)
        + math.log(spread + 1)
        + math.log(opened + 1)
        + 0.2 * math.log(copies + 1)
    )
