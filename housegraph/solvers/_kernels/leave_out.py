"""Theorem 4.1 by divide and conquer, for nodes in which only a few houses stay empty.

There the assignment bound is not worth its cost. The undecided houses form segments, each with a
known number of empty ones. Halving a segment frees some half of them, and its houses join the
ascending auction, whose prices bound every subset below.
"""

from ...model._numbers import Array
from .auction import auction
from .layout import (
    BEST,
    BUDGET,
    LIMIT,
    MOST_EMPTY,
    PRICE,
    WORK,
    Market,
    Node,
    best_sum,
    copy,
    node_in,
    total,
)

START, END, EMPTY = range(3)
UNDECIDED_PER_EMPTY = 12


def begin(market: Market, node: Node) -> bool:
    """Make one segment of the undecided houses, if they are many and few of them stay empty."""
    slack, size = total(node.high) - total(market.supply), 0
    if slack > MOST_EMPTY or total(node.high) - total(node.low) < UNDECIDED_PER_EMPTY * slack:
        return False
    for h in range(len(node.low)):
        if node.high[h] > node.low[h] + 1:
            return False
        if node.high[h] > node.low[h]:
            at = size
            while at and node.ceiling[node.order[at - 1]] > node.ceiling[h]:
                node.order[at] = node.order[at - 1]
                at -= 1
            node.order[at], size = h, size + 1
    for h in range(len(node.low)):
        if node.low[h]:
            _admit(market, node, h)
    node.segments[START], node.segments[END], node.segments[EMPTY] = 0, size, slack
    return True


def expand(market: Market, rows: Array, scratch: Array, state: Array) -> int:
    """Bound ``rows[0]``, and put its children in its place. Returns their number."""
    node = node_in(rows[0], state)
    if not _within_budget(market, node, scratch, state):
        return 0
    segments, longest, unused = node.segments, 0, 0
    for at in range(0, len(segments), 3):
        if not segments[at + EMPTY]:
            unused = at
        elif not segments[longest + EMPTY] or _length(segments, at) > _length(segments, longest):
            longest = at
    start, end, empty = (
        segments[longest + START],
        segments[longest + END],
        segments[longest + EMPTY],
    )
    if end - start == empty:  # every segment is as short, so the subset is known
        copy(node.low, node.high)
        for at in range(len(segments)):
            segments[at] = 0
        return 1
    middle = (start + end) // 2
    fewest, most = max(0, empty - (end - middle)), min(empty, middle - start)
    for left in range(most, fewest - 1, -1):
        if left > fewest:
            copy(rows[0], rows[left - fewest])
        child = node_in(rows[left - fewest], state)
        _set_segment(market, child, longest, start, middle, left)
        _set_segment(market, child, unused if left else longest, middle, end, empty - left)
    return most - fewest + 1


def is_segmented(node: Node) -> bool:
    for at in range(0, len(node.segments), 3):  # noqa: SIM110 (numba compiles no generator)
        if node.segments[at + EMPTY]:
            return True
    return False


def _length(segments: Array, at: int) -> int:
    return segments[at + END] - segments[at + START] - segments[at + EMPTY]


def _set_segment(market: Market, node: Node, at: int, start: int, end: int, empty: int) -> None:
    node.segments[at + START], node.segments[at + END], node.segments[at + EMPTY] = (
        start,
        end,
        empty,
    )
    if not empty:
        for k in range(start, end):
            node.low[node.order[k]] += 1
            _admit(market, node, node.order[k])


def _admit(market: Market, node: Node, h: int) -> None:
    utility, least, floor = market.by_house[h], node.least, node.floor[h]
    for i in range(len(least)):
        least[i] = max(least[i], utility[i] + floor)


def _within_budget(market: Market, node: Node, scratch: Array, state: Array) -> bool:
    agents, houses = market.utility.shape
    negated, limit, best, floor = scratch[PRICE][:agents], scratch[LIMIT], scratch[BEST], node.floor
    beyond = False
    for i in range(agents):
        negated[i], limit[i] = -node.least[i], -node.most[i]
        beyond |= negated[i] < limit[i]
    for h in range(houses):
        best[h] = -floor[h]
    supply, flow = market.supply, node.ascending
    if beyond or not auction(
        market.by_house, node.low, supply, negated, limit, supply, flow, scratch, state
    ):
        return False
    for i in range(agents):
        node.least[i] = -negated[i]
    bound = 0
    for h in range(houses):
        if node.low[h]:
            floor[h] = -best[h]
            bound += node.low[h] * floor[h]
    for at in range(0, len(node.segments), 3):
        empty = node.segments[at + EMPTY]
        if empty:
            paid, dearest = 0, 0
            for k in range(node.segments[at + START], node.segments[at + END]):
                h = node.order[k]
                floor[h] = max(floor[h], -best_sum(market.by_house[h], negated))
                paid, dearest = paid + floor[h], max(dearest, floor[h])
                state[WORK] += agents
            bound += max(0, paid - empty * dearest)
    state[WORK] += 16 * (agents + houses)
    return bound <= state[BUDGET]
