"""One auction, which serves as the descending one, the ascending one and the assignment bound."""

from ...model._numbers import Array
from .layout import (
    BEST,
    DISTANCE,
    INFINITY,
    OFFER,
    ORIGIN,
    REACHED,
    SPARE,
    STOP,
    TREE,
    VIA,
    WAITING,
    WORK,
    best_sum,
)


def auction(
    value: Array,
    need: Array,
    room: Array,
    price: Array,
    floor: Array,
    vital: Array,
    flow: Array,
    scratch: Array,
    state: Array,
) -> bool:
    """Lower ``price`` to the greatest vector at which each row gets columns that it likes best.

    Row i needs ``need[i]`` copies, and likes value + price. A column whose price would fall below
    its floor is dropped, which fails the auction if it is ``vital``. A dropped column has no room
    and the price −infinity. ``scratch[BEST]`` is each row's best value + price: at least that on
    entry (see :func:`rate_rows`), and exactly that on success.
    """
    rows = len(need)
    waiting, surplus = scratch[WAITING], 0
    for h in range(len(room)):
        surplus += room[h]
    for i in range(rows):
        waiting[i] = need[i]
        surplus -= need[i]
    _keep_tight(value, room, price, flow, scratch)
    root, settled = 0, 0
    while settled < rows and surplus >= 0:
        if not waiting[root]:
            root, settled = root + 1 if root + 1 < rows else 0, settled + 1
            continue
        end, size = _grow_tree(value, root, price, floor, flow, scratch, state)
        if state[STOP] or (end < 0 and not size):
            return False
        if end >= 0:
            _augment(root, end, flow, scratch)
            continue
        for k in range(size):
            h = scratch[TREE, k]
            if price[h] <= floor[h]:
                if vital[h]:
                    return False
                surplus -= room[h]
                room[h], price[h] = 0, -state[INFINITY]
                _evict(flow[h], flow, waiting)
        settled = 0
    return surplus >= 0


def rate_rows(value: Array, need: Array, price: Array, scratch: Array, state: Array) -> None:
    for i in range(len(need)):
        if need[i]:
            scratch[BEST, i] = best_sum(value[i], price)
            state[WORK] += len(price)


def _keep_tight(value: Array, room: Array, price: Array, flow: Array, scratch: Array) -> None:
    """Keep the part of an inherited flow that still fits, and that its holders still like best."""
    best, waiting, spare = scratch[BEST], scratch[WAITING], scratch[SPARE]
    for h in range(len(room)):
        start, kept, left = flow[h], 0, room[h]
        for k in range(flow[start]):
            i = flow[start + 1 + 2 * k]
            copies = min(flow[start + 2 + 2 * k], waiting[i], left)
            if copies and value[i, h] + price[h] == best[i]:
                flow[start + 1 + 2 * kept], flow[start + 2 + 2 * kept] = i, copies
                waiting[i] -= copies
                left -= copies
                kept += 1
        flow[start], spare[h] = kept, left


def _grow_tree(
    value: Array, root: int, price: Array, floor: Array, flow: Array, scratch: Array, state: Array
) -> tuple[int, int]:
    """Grow a Hungarian tree, lowering its prices until it reaches a spare copy or a floor.

    Returns the spare column or −1, and the number of columns in the tree.
    """
    rows, columns = value.shape
    infinity = state[INFINITY]
    best, spare, origin, tree = scratch[BEST], scratch[SPARE], scratch[ORIGIN], scratch[TREE]
    distance, offer, via = scratch[DISTANCE][:columns], scratch[OFFER], scratch[VIA]
    reached = scratch[REACHED]
    for h in range(columns):
        distance[h], offer[h] = infinity, price[h]
    for i in range(rows):
        origin[i] = -2
    origin[root], best[root] = -1, best_sum(value[root], price)
    if best[root] < -infinity // 2:
        return -1, 0
    free = _relax(value[root], root, best[root], offer, distance, via, spare, infinity)
    size, reach, stop, scans = 0, 0, infinity // 4, 3
    while free > reach:
        reach = infinity
        for h in range(columns):
            reach = min(reach, distance[h])
        scans += 1
        if reach > stop or reach == free:
            break
        for h in range(columns):
            if distance[h] != reach or free == reach:
                continue
            tree[size], reached[size] = h, reach
            distance[h], offer[h] = infinity, -4 * infinity
            stop = min(stop, reach + price[h] - floor[h])
            size += 1
            start = flow[h]
            for k in range(flow[start]):
                i = flow[start + 1 + 2 * k]
                if origin[i] == -2:
                    origin[i] = h
                    level = reach + best[i]
                    free = _relax(value[i], i, level, offer, distance, via, spare, infinity)
                    scans += 1
    state[WORK] += scans * (columns + 16)
    if min(reach, stop) >= infinity // 4:
        return -1, 0
    fall = min(reach, stop)
    for k in range(size):
        price[tree[k]] -= fall - reached[k]
    for i in range(rows):
        if origin[i] >= 0:
            best[i] = value[i, origin[i]] + price[origin[i]]
    best[root] -= fall
    if reach <= stop:
        for h in range(columns):
            if distance[h] == reach and spare[h]:
                return h, size
    return -1, size


def _relax(
    values: Array,
    row: int,
    level: int,
    offer: Array,
    distance: Array,
    via: Array,
    spare: Array,
    infinity: int,
) -> int:
    """Add a row to the tree. Returns the distance to the nearest spare copy."""
    free = infinity
    for h in range(len(values)):
        through, known, mover = level - values[h] - offer[h], distance[h], via[h]
        via[h] = row if through < known else mover
        known = min(known, through)
        distance[h] = known
        free = min(free, known if spare[h] else infinity)
    return free


def _augment(root: int, end: int, flow: Array, scratch: Array) -> None:
    via, origin = scratch[VIA], scratch[ORIGIN]
    copies, i = min(scratch[WAITING, root], scratch[SPARE, end]), via[end]
    while i != root:
        copies = min(copies, flow[_slot(flow, flow[origin[i]], i) + 1])
        i = via[origin[i]]
    scratch[WAITING, root] -= copies
    scratch[SPARE, end] -= copies
    h = end
    while h >= 0:
        i, start = via[h], flow[h]
        at = _slot(flow, start, i)
        if at > start + 2 * flow[start]:
            flow[at], flow[at + 1] = i, 0
            flow[start] += 1
        flow[at + 1] += copies
        h = origin[i]
        if h >= 0:
            start = flow[h]
            at, last = _slot(flow, start, i), start + 2 * flow[start] - 1
            flow[at + 1] -= copies
            if not flow[at + 1]:
                flow[at], flow[at + 1] = flow[last], flow[last + 1]
                flow[start] -= 1


def _slot(flow: Array, start: int, row: int) -> int:
    """Where a column lists the row, or the first unused place."""
    at = start + 1
    while at < start + 2 * flow[start] and flow[at] != row:
        at += 2
    return at


def _evict(start: int, flow: Array, waiting: Array) -> None:
    for k in range(flow[start]):
        waiting[flow[start + 1 + 2 * k]] += flow[start + 2 + 2 * k]
    flow[start] = 0
