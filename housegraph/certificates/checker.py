"""Checks a housegraph certificate: ``python checker.py FILE`` exits with 0 if it holds, else 1.

The claim is that an outcome is envy-free, and that no envy-free outcome has a lower total subsidy.
This file needs only the standard library, computes in exact arithmetic, and never searches.

In an envy-free outcome each allocated house h has a price p(h), its holders' subsidy. Each agent
i gets v(i), which is u(i,h) + p(h) for her own house and at least that for any allocated house
that she accepts. A ``Node`` stands for the outcomes within some ranges that are cheaper than the
claim. Each rule narrows the ranges without losing one, until nothing is left. The hints in the
file are not trusted: a wrong one makes the check fail. docs/certificates.md has the reasons.
"""

import copy
import json
import math
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cache
from typing import Any, BinaryIO, NamedTuple, TypeVar

FORMAT = "housegraph certificate"
VERSION = 2  # version 1 lacks the rules "peak", "levels" and "window"
MOST_LINE, MOST_CELLS, MOST_BITS = 50_000_000, 25_000_000, 20_000
Json = Any  # a part of the file, which is not trusted until it has been checked
Exact = int | Fraction
Row = dict[int, int]  # from each acceptable house to its utility in steps
Entry = TypeVar("Entry")


class Invalid(Exception):
    """The file is malformed, or its proof does not hold."""


class Refuted(Exception):
    """No outcome is left in the node."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Invalid(reason)


# The claim


class Claim(NamedTuple):
    header: dict[str, Json]
    utility: list[dict[int, Exact]]
    supply: list[int]
    capacity: list[int]
    total: Fraction


def wholes(values: Json, size: int | None = None) -> list[int]:
    require(type(values) is list and all(type(x) is int for x in values), "expected whole numbers")
    require(size in (None, len(values)), f"expected {size} numbers")
    return values


def number(value: Json) -> Exact:
    if type(value) is int:
        return value
    require(type(value) is str and re.fullmatch("-?[0-9]+/[1-9][0-9]*", value), "expected a number")
    return Fraction(value)


def read_claim(lines: Iterator[Json]) -> Claim:
    header = next(lines)
    require(type(header) is dict and header.get("format") == FORMAT, "this is no certificate")
    require(header.get("version") in (1, VERSION), "this checker reads versions 1 and 2 only")
    supply, capacity = wholes(header.get("agent_counts")), wholes(header.get("house_counts"))
    require(supply and capacity and min(supply + capacity) > 0, "counts must be positive")
    require(len(supply) * len(capacity) <= MOST_CELLS, "the instance has too many cells")
    utility = []
    for _ in supply:
        row = next(lines)
        require(type(row) is list and len(row) == len(capacity), "expected a row of utilities")
        utility.append({h: number(u) for h, u in enumerate(row) if u is not None})
    return Claim(header, utility, supply, capacity, Fraction(number(header.get("total"))))


def check_outcome(claim: Claim, rows: Json) -> None:
    """Rows are [agent, house, copies, subsidy]."""
    housed = [0] * len(claim.supply)
    taken = [0] * len(claim.capacity)
    total: Exact = 0
    gets: dict[int, Exact] = {}
    price: dict[int, Exact] = {}
    for *whole, paid in rows:
        i, h, copies = wholes(whole, 3)
        paid = number(paid)
        require(0 <= i < len(housed) and h in claim.utility[i], "no such agent or acceptable house")
        require(copies > 0 and paid >= 0, "copies must be positive, and no subsidy negative")
        housed[i] += copies
        taken[h] += copies
        total += copies * paid
        worth = claim.utility[i][h] + paid
        gets[i] = min(gets.get(i, worth), worth)
        price[h] = max(price.get(h, paid), paid)
    require(housed == claim.supply, "not every agent gets exactly one house")
    require(all(taken[h] <= most for h, most in enumerate(claim.capacity)), "a house is overfull")
    for i, row in enumerate(claim.utility):
        envies = any(row[h] + paid > gets[i] for h, paid in price.items() if h in row)
        require(not envies, f"agent {i} envies somebody")
    require(total == claim.total, "the subsidies do not add up to the total")


class Market:
    """The instance in whole steps, with each row's minimum at 0, and equals merged."""

    def __init__(self, claim: Claim) -> None:
        rows = []
        for row in claim.utility:
            lowest = min(row.values())
            rows.append({h: u - lowest for h, u in row.items()})
        values = {u for row in rows for u in row.values()}
        scale = 1
        for u in values:
            scale = math.lcm(scale, u.denominator)
            require(scale.bit_length() <= MOST_BITS, "the common denominator is too large")
        step = Fraction(math.gcd(*(int(u * scale) for u in values)) or 1, scale)
        steps = {u: int(u / step) for u in values}
        table = [
            [steps[row[h]] if h in row else None for h in range(len(claim.capacity))]
            for row in rows
        ]
        agents = merged(table, claim.supply)
        houses = merged(zip(*agents, strict=True), claim.capacity)
        self.n = sum(claim.supply)
        self.supply = list(agents.values())
        self.capacity = [min(copies, self.n) for copies in houses.values()]
        self.by_house = [sparse(column) for column in houses]
        self.utility = [sparse(row) for row in zip(*houses, strict=True)]
        # Least subsidies are whole steps, and no higher than the longest path of envy allows.
        self.budget = math.ceil(claim.total / step) - 1
        complete = all(len(row) == len(houses) for row in self.utility)
        arcs = 1 if complete else max(1, min(len(agents), len(houses) - 1))
        self.highest_price = arcs * max(steps.values())


def merged(
    lines: Iterable[Iterable[int | None]], counts: list[int]
) -> dict[tuple[int | None, ...], int]:
    """Equal rows or columns as one, with the sum of their counts."""
    totals: dict[tuple[int | None, ...], int] = {}
    for line, count in zip(map(tuple, lines), counts, strict=True):
        totals[line] = totals.get(line, 0) + count
    return totals


def sparse(line: Iterable[Entry | None]) -> dict[int, Entry]:
    return {at: u for at, u in enumerate(line) if u is not None}


# The proof


class Node:
    """The outcomes within some ranges.

    House h has from ``low`` to ``high`` copies allocated. If it has any, their price is from
    ``floor`` to ``ceiling``, and they all go to its ``owner`` if it has one. Each agent gets from
    ``least`` to ``most``, and the largest price is at least ``peak``.
    """

    def __init__(self, market: Market) -> None:
        agents, houses = len(market.supply), len(market.capacity)
        self.low = [0] * houses
        self.high = list(market.capacity)
        self.floor = [0] * houses
        self.ceiling = [min(market.budget, market.highest_price)] * houses
        self.least = [0] * agents
        self.most = [2 * market.highest_price] * agents
        self.owner: list[int | None] = [None] * houses
        self.peak = 0

    def copy(self) -> "Node":
        twin = object.__new__(Node)
        vars(twin).update({name: copy.copy(value) for name, value in vars(self).items()})
        return twin


def settle(market: Market, node: Node) -> None:
    """A house without a possible price stays empty. An empty range refutes the node."""
    for h, floor in enumerate(node.floor):
        if node.ceiling[h] < floor:
            node.high[h] = 0
    ranges = zip(node.low + node.least, node.high + node.most, strict=True)
    if any(low > high for low, high in ranges) or not sum(node.low) <= market.n <= sum(node.high):
        raise Refuted


def count(market: Market, node: Node) -> None:
    """Exactly n copies are allocated, so among more than can stay empty, one is there to envy."""
    low, high = node.low, node.high
    slack = sum(high) - market.n
    unplaced = market.n - sum(low)
    for h in range(len(low)):
        low[h], high[h] = max(low[h], high[h] - slack), min(high[h], low[h] + unplaced)
    slack = sum(high) - market.n
    best_paid = [h for h, most in enumerate(node.ceiling) if high[h] and most >= node.peak]
    if not best_paid:
        raise Refuted
    for i, row in enumerate(market.utility):
        better = 0
        for worth, h in sorted([(u + node.floor[h], h) for h, u in row.items()], reverse=True):
            better += high[h]
            if low[h] or better > slack:
                node.least[i] = max(node.least[i], worth)
                break
        if all(h in row for h in best_paid):  # nor does she envy whoever is paid the most
            at_peak = min(row[h] + max(node.peak, node.floor[h]) for h in best_paid)
            node.least[i] = max(node.least[i], at_peak)


def auction(
    value: list[Row], need: list[int], room: list[int], ceiling: list[int], hint: Json
) -> tuple[list[int], dict[int, int]]:
    """Rows are to get columns that maximise value + price, for prices up to ``ceiling``.

    Returns lower ceilings for all such prices, and the most that each row can then get.
    """
    # The hint has prices, a place for each row that has a choice, and the columns of a stuck tree.
    prices = wholes(hint[0], len(room))
    places = iter(hint[1])
    stuck = wholes(hint[2])
    best = {}
    load = [0] * len(room)
    moves: list[set[int]] = [set() for _ in room]  # what a column's holders like as much
    for i in (i for i, copies in enumerate(need) if copies):
        worth = {h: u + prices[h] for h, u in value[i].items() if room[h]}
        if not worth:
            raise Refuted
        best[i] = level = max(worth.values())
        liked = [h for h, each in worth.items() if each == level]
        place: Json = next(places, []) if len(liked) > 1 else liked[0]
        parts = [[place, need[i]]] if type(place) is int else [wholes(part, 2) for part in place]
        for h, copies in parts:
            require(h in liked and copies > 0, "a row is placed where it is not best off")
            load[h] += copies
            moves[h].update(liked)
        require(sum(copies for _, copies in parts) <= need[i], "a row is placed too often")

    def reached(columns: Iterable[int]) -> set[int]:
        seen = set(columns)
        fresh = seen
        while fresh:
            fresh = set().union(*(moves[h] for h in fresh)) - seen
            seen = seen | fresh
        return seen

    columns = {h for h, copies in enumerate(room) if copies}
    full = {h for h in columns if load[h] >= room[h]}
    overfull = {h for h in columns if load[h] > room[h]}
    lowered = {h for h in columns if prices[h] < ceiling[h]}
    forced = lowered <= full and lowered <= reached((columns - lowered) | overfull)
    require(forced, "a price is lowered without need")
    tree = reached(overfull.intersection(stuck))
    require(tree <= full, "the tree that is said to be stuck can grow")
    proved = [price - 1 if h in tree else price for h, price in enumerate(prices)]
    return list(map(min, ceiling, proved)), best


def descend(market: Market, node: Node, *hint: Json) -> None:
    """Agents take houses that maximise u + p."""
    node.ceiling, best = auction(market.utility, market.supply, node.high, node.ceiling, hint)
    node.most = [min(most, best[i]) for i, most in enumerate(node.most)]


def ascend(market: Market, node: Node, *hint: Json) -> None:
    """Allocated houses go to agents who maximise u − v, so −v serves as a price."""
    negated = [-least for least in node.least]
    lowered, _ = auction(market.by_house, node.low, market.supply, negated, hint)
    node.least = [-price for price in lowered]


def bound(market: Market, node: Node, hint: Json) -> None:
    """With any duals, a total is a lower bound plus a loss for each agent and each empty copy.

    No loss is negative, so together they are at most the gap from that bound to the budget.
    """
    duals = wholes(hint, len(node.high))
    costs = least_costs(market, node)
    best = [max(duals[h] - cost for h, cost in row.items()) for row in costs]
    may_be_empty = [h for h, low in enumerate(node.low) if low < node.high[h]]
    idle = max((duals[h] for h in may_be_empty), default=0)
    slack = sum(node.high) - market.n
    gap = market.budget + dot(market.supply, best) + slack * idle - dot(node.high, duals)
    if gap < 0:
        raise Refuted
    for h in may_be_empty:
        if slack and duals[h] < idle:  # each empty copy loses the difference
            node.low[h] = max(node.low[h], node.high[h] - gap // (idle - duals[h]))
    # Agent i in house h at the price p loses best[i] − duals[h] + p.
    usable = [
        {h: cost for h, cost in row.items() if best[i] - duals[h] + cost <= gap}
        for i, row in enumerate(costs)
    ]
    content = [
        max(0, max(market.utility[i][h] + duals[h] for h in row) - best[i])
        for i, row in enumerate(usable)
    ]
    for i, row in enumerate(usable):
        narrow_agent(market, node, i, row, content[i] + gap // market.supply[i])
    for h, column in enumerate(market.by_house):
        takers = [i for i in column if h in usable[i]]
        if takers:
            node.floor[h] = min(usable[i][h] for i in takers)
            node.ceiling[h] = min(node.ceiling[h], gap + duals[h] - min(best[i] for i in takers))
            narrow_price(market, node, h, content, gap)
        else:
            node.high[h] = 0


def least_costs(market: Market, node: Node) -> list[Row]:
    """What each agent must be paid at least, in each house that she can hold."""
    floor = node.floor
    ceiling = node.ceiling
    high = node.high
    owner = node.owner
    costs = []
    for i, row in enumerate(market.utility):
        least = node.least[i]
        own = {
            h: max(floor[h], least - u) for h, u in row.items() if high[h] and owner[h] in (None, i)
        }
        costs.append({h: cost for h, cost in own.items() if cost <= ceiling[h]})
    if not all(costs):
        raise Refuted
    return costs


def narrow_agent(market: Market, node: Node, i: int, usable: Row, most: int) -> None:
    """All of her copies hold usable houses. ``most`` is what the gap allows them."""
    utility = market.utility[i]
    spare = sum(node.high[h] for h in usable) - market.supply[i]
    if spare < 0:
        raise Refuted
    node.least[i] = min(utility[h] + cost for h, cost in usable.items())
    node.most[i] = min(node.most[i], most, max(utility[h] + node.ceiling[h] for h in usable))
    for h in usable:
        if node.high[h] > spare:
            node.low[h] = max(node.low[h], node.high[h] - spare)
            if spare == 0 and node.high[h] > 1:
                node.owner[h] = i


def narrow_price(market: Market, node: Node, h: int, content: list[int], gap: int) -> None:
    """Nobody envies h, and whatever an agent gets beyond her ``content`` is a loss."""
    while node.ceiling[h] >= node.floor[h]:
        beyond = {i: u + node.ceiling[h] - content[i] for i, u in market.by_house[h].items()}
        excess = {i: amount for i, amount in beyond.items() if amount > 0}
        copies = [market.supply[i] for i in excess]
        over = dot(copies, excess.values()) - gap
        if over <= 0:
            return
        # One step less of price saves at most one step for each of these copies.
        node.ceiling[h] -= 1 + (over - 1) // sum(copies)


def dot(one: Iterable[int], other: Iterable[int]) -> int:
    return sum(x * y for x, y in zip(one, other, strict=True))


def levels(market: Market, node: Node, top: int, scale: int, seat: Json, pairs: Json) -> None:
    """Let charges stand in for the conditions that tie agents to houses.

    An envy-free outcome pays no net charge, so its total is at least the sum of what each agent
    and each house would pay if it chose alone. Level ``top`` stands for that price or more.
    """
    require(min(wholes([top, scale - 1])) >= 0, "expected a top level and a scale")
    seat = [charges(row, top) for row in seat]
    hold: dict[tuple[int, int], list[int]] = {}
    envy: list[list[tuple[int, int]]] = [[] for _ in market.supply]  # by what she must get
    at_level = [[-seats * x for x in row] for seats, row in zip(market.capacity, seat, strict=True)]
    for i, h, for_holding, for_envy in pairs:
        require(type(i) is type(h) is int and i >= 0 and h in market.utility[i], "no such pair")
        require((i, h) not in hold, "a pair is charged twice")
        hold[i, h] = charges(for_holding, top)
        envy[i] += enumerate(charges(for_envy, top), market.utility[i][h])
        for t in range(top + 1):
            at_level[h][t] += sum(for_envy[: t + 1]) - for_holding[t]
    count(market, node)
    allowed = [
        range(min(floor, top), min(ceiling, top) + 1) if high and floor <= ceiling else range(0)
        for floor, ceiling, high in zip(node.floor, node.ceiling, node.high, strict=True)
    ]

    def choices_of_agent(i: int) -> Iterator[int]:
        credit = cache(lambda gets: sum(amount for worth, amount in envy[i] if worth <= gets))
        for h, u in market.utility[i].items():
            for t in allowed[h]:
                gets = math.inf if t == top < node.ceiling[h] else u + t
                if gets >= node.least[i]:
                    holding = hold[i, h][t] if (i, h) in hold else 0
                    yield market.supply[i] * (t * scale + seat[h][t]) + holding - credit(gets)

    def choices_of_house(h: int) -> list[int]:
        return [at_level[h][t] for t in allowed[h]] + ([] if node.low[h] else [0])

    houses = [cheapest(choices_of_house(h)) for h in range(len(allowed))]
    agents = [cheapest(choices_of_agent(i)) for i in range(len(market.supply))]
    gap = market.budget * scale - sum(houses) - sum(agents)
    if gap < 0:
        raise Refuted
    for h, least in enumerate(houses):  # no choice can cost more than the gap above the cheapest
        affordable = [t for t in allowed[h] if at_level[h][t] - least <= gap]
        keep_levels(node, h, affordable, top, may_be_empty=-least <= gap)


def keep_levels(node: Node, h: int, affordable: list[int], top: int, may_be_empty: bool) -> None:
    if not may_be_empty:
        node.low[h] = max(node.low[h], 1)
    node.floor[h] = max(node.floor[h], min(affordable, default=0))
    if top not in affordable:
        node.ceiling[h] = max(affordable, default=-1)


def charges(values: Json, top: int) -> list[int]:
    require(min(wholes(values, top + 1)) >= 0, "a charge is negative")
    return values


def cheapest(choices: Iterable[int]) -> int:
    least = min(choices, default=None)
    if least is None:
        raise Refuted
    return least


def window(market: Market, node: Node) -> None:
    """Equal agents are all raised to their best house, so the others are those just below it."""
    require(len(market.supply) == 1, "the agents are not all alike")
    houses = sorted(((u, market.capacity[h]) for h, u in market.utility[0].items()), reverse=True)
    for start, (best, _) in enumerate(houses):
        waiting = market.n
        total = 0
        for u, copies in houses[start : start + market.n]:
            total += min(copies, waiting) * (best - u)
            waiting -= min(copies, waiting)
        require(waiting or total > market.budget, "a window is cheaper than the total")
    raise Refuted


def peak(node: Node, price: int) -> list[Node]:
    """Either some price is at least this, or none is. The second case comes first."""
    upper = node.copy()
    upper.peak = max(node.peak, price)
    node.ceiling = [min(ceiling, price - 1) for ceiling in node.ceiling]
    return [upper, node]


def split(node: Node, h: int, price: int) -> list[Node]:
    """Either h is allocated at this price or more, or it is not. The second case comes first."""
    require(0 <= h < len(node.low), "there is no such house")
    upper = node.copy()
    upper.low[h] = max(node.low[h], 1)
    upper.floor[h] = max(node.floor[h], price)
    node.ceiling[h] = min(node.ceiling[h], price - 1)
    return [upper, node]


RULES: dict[str, Callable[..., None]] = {
    "count": count,
    "descend": descend,
    "ascend": ascend,
    "bound": bound,
    "levels": levels,
    "window": window,
}
SPLITS: dict[str, Callable[..., list[Node]]] = {"split": split, "peak": peak}


def check_proof(market: Market, lines: Iterator[Json]) -> None:
    """The open nodes are on a stack, where None is one that is refuted already."""
    stack: list[Node | None] = [Node(market)]
    while stack:
        rule, *hints = next(lines)
        node = stack.pop()
        require(rule in (*RULES, *SPLITS, "refuted"), "there is no such rule")
        try:
            if node:
                settle(market, node)
            if node and rule in RULES:
                RULES[rule](market, node, *hints)
        except Refuted:
            node = None
        if rule == "refuted":
            require(node is None, "this node is not refuted")
        elif rule in SPLITS:
            stack += SPLITS[rule](node, *wholes(hints)) if node else [None, None]
        else:
            stack.append(node)
        size = len(market.supply) + len(market.capacity)
        require(len(stack) * size <= MOST_CELLS, "the proof is too deep")


def check(file: BinaryIO) -> Claim:
    """The claim, if it is proved. Otherwise raises ``Invalid``, which names the line."""
    at = 0

    def read() -> Iterator[Json]:
        nonlocal at
        while True:
            at += 1
            line = file.readline(MOST_LINE + 1)
            require(len(line) <= MOST_LINE, "the line is too long")
            require(line, "the file ends before the proof does")
            yield json.loads(line)

    lines = read()
    try:
        claim = read_claim(lines)
        check_outcome(claim, next(lines))
        check_proof(Market(claim), lines)
        require(not file.read(MOST_LINE).strip(), "there is more after the end of the proof")
    except Invalid as error:
        raise Invalid(f"line {at}: {error}") from None
    except (ValueError, TypeError, IndexError, RecursionError) as error:
        raise Invalid(f"line {at}: malformed ({error!s:.100})") from None
    return claim


def main(arguments: list[str]) -> int:
    try:
        require(len(arguments) == 1, "give one file: python checker.py FILE")
        with open(arguments[0], "rb") as file:
            claim = check(file)
    except (Invalid, OSError) as error:
        print(f"Not proved: {error}")
        return 1
    size = f"{sum(claim.supply)} agents and {sum(claim.capacity)} houses"
    print(f"Proved: for the file's {size}, the minimum total subsidy is {claim.total}")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
