"""A set of outcomes, and a stack of them."""

import numpy as np

from .market import Ints, Market, Matrix, PythonArray, total

MOST_EMPTY = 5  # in a node that is cut into segments


class Arena:
    """Hands out parts of one buffer, so that a node is saved in one sweep."""

    buffer: object
    used: int

    def __init__(self, buffer: PythonArray) -> None:
        self.buffer = buffer
        self.used = 0

    def take(self, *shape: int) -> PythonArray:
        """A line, or a table."""
        start = self.used
        buffer = np.asarray(self.buffer)
        self.used += shape[0] * shape[1] if len(shape) > 1 else shape[0]
        return buffer[start : self.used].reshape(shape)


class Start:
    """Where an auction ended, which is where a child's begins. It only saves time.

    ``best`` is at least each row's best value + price.
    """

    home: Ints
    holder: Ints
    best: Ints
    duals: Ints

    def __init__(self, arena: Arena, rows: int, columns: int) -> None:
        self.home = arena.take(rows)
        self.best = arena.take(rows)
        self.holder = arena.take(columns)
        self.duals = arena.take(columns)


class Cuts:
    """Each agent's cuts, by rising level; see penalties.py."""

    size: Ints
    target: Matrix  # a house, or the number of houses plus an agent
    level: Matrix
    penalty: Matrix
    direction: Matrix
    best_penalty: Matrix
    width: int

    def __init__(self, arena: Arena, agents: int, width: int) -> None:
        self.size = arena.take(agents)
        self.width = width
        self.target = arena.take(agents, width)
        self.level = arena.take(agents, width)
        self.penalty = arena.take(agents, width)
        self.direction = arena.take(agents, width)
        self.best_penalty = arena.take(agents, width)

    def move(self, i: int, source: int, target: int) -> None:
        """Copy one of i's cuts from one place to another."""
        self.target[i, target] = self.target[i, source]
        self.level[i, target] = self.level[i, source]
        self.penalty[i, target] = self.penalty[i, source]
        self.direction[i, target] = self.direction[i, source]
        self.best_penalty[i, target] = self.best_penalty[i, source]

    def insert(self, i: int, end: int, target: int, level: int) -> int:
        """Put a cut among the first ``end``, without a penalty. Returns its place."""
        while end and self.level[i, end - 1] > level:
            self.move(i, end - 1, end)
            end -= 1
        self.target[i, end] = target
        self.level[i, end] = level
        self.penalty[i, end] = 0
        self.direction[i, end] = 0
        self.best_penalty[i, end] = 0
        return end


class Node:
    """The outcomes within some ranges (docs/algorithms.md, "A node").

    A house is *in* if ``low`` > 0, *out* if ``high`` = 0, and otherwise *open*. One that is out has
    the ceiling −infinity.
    """

    market: Market
    low: Ints  # copies allocated
    high: Ints
    floor: Ints  # the price, if the house is allocated
    ceiling: Ints
    least: Ints  # an agent's utility with her subsidy
    most: Ints
    owner: Ints  # an agent who needs every copy, or −1
    peak: Ints  # one cell: some price is at least this
    order: Ints  # the open houses, and stretches of them: see segments.py
    segment_start: Ints
    segment_end: Ints
    segment_empty: Ints
    descending: Start
    ascending: Start
    cheapest: Start
    max_welfare: Start
    penalised: Start
    cuts: Cuts
    at_least: Matrix  # in a tree that splits on pairs: see envy_choices.py
    cells: Ints  # all of the above

    def __init__(self, market: Market, cuts_per_agent: int = 0, has_pairs: bool = False) -> None:
        self.market = market
        agents = market.agents
        houses = market.houses
        rows = agents if has_pairs else 0
        lines = (20 + 5 * cuts_per_agent) * (agents + houses + MOST_EMPTY)
        arena = Arena(market.zeros(lines + rows * houses))
        self.low = arena.take(houses)
        self.high = arena.take(houses)
        self.floor = arena.take(houses)
        self.ceiling = arena.take(houses)
        self.least = arena.take(agents)
        self.most = arena.take(agents)
        self.peak = arena.take(1)
        self.owner = arena.take(houses)
        self.order = arena.take(houses)
        self.segment_empty = arena.take(MOST_EMPTY + 1)
        self.segment_start = arena.take(MOST_EMPTY + 1)
        self.segment_end = arena.take(MOST_EMPTY + 1)
        self.descending = Start(arena, agents, houses)
        self.ascending = Start(arena, houses, agents)
        self.cheapest = Start(arena, agents + 1, houses)
        self.max_welfare = Start(arena, agents + 1, houses)
        self.penalised = Start(arena, agents + 1, houses)
        self.cuts = Cuts(arena, agents, cuts_per_agent)
        self.at_least = arena.take(rows, houses)
        self.cells = np.asarray(arena.buffer)[: arena.used]

    def reset(self, ceiling: int, peak: int) -> None:
        """All outcomes whose largest price is from ``peak`` to ``ceiling``."""
        for at in range(len(self.cells)):
            self.cells[at] = 0
        self.peak[0] = peak
        for h in range(self.market.houses):
            self.high[h] = self.market.capacity[h]
            self.owner[h] = -1
            self.ceiling[h] = min(ceiling, self.market.highest_price)
            self.ascending.best[h] = self.market.infinity
        for i in range(self.market.agents):
            self.most[i] = 2 * self.market.highest_price
            self.descending.best[i] = self.market.infinity

    def slack(self) -> int:
        """The copies that stay empty."""
        return total(self.high, self.market.houses) - self.market.n

    def undecided(self) -> int:
        """The copies that may be allocated, but need not be."""
        return total(self.high, self.market.houses) - total(self.low, self.market.houses)

    def is_open(self, h: int) -> bool:
        return self.low[h] == 0 and self.high[h] > 0


class NodeStack:
    """Saved states of one node."""

    node: Node
    rows: Matrix

    def __init__(self, node: Node, size: int) -> None:
        self.node = node
        self.rows = node.market.zeros(size, len(node.cells))

    def save(self, row: int) -> None:
        for at in range(len(self.node.cells)):
            self.rows[row, at] = self.node.cells[at]

    def load(self, row: int) -> None:
        for at in range(len(self.node.cells)):
            self.node.cells[at] = self.rows[row, at]
        self.node.market.work += len(self.node.cells)
