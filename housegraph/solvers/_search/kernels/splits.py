"""Where to split a node: (h, p) asks whether house h is allocated at a price of p or more."""

from math import log

import numpy as np

from .assignment import Assignment
from .flow import Flow
from .market import Floats, Ints, Market
from .node import Node

UNTRIED = 1e9
NO_PROMISE = -1e18
ENVY_LEVELS = 4


class Splits:
    """The candidates for a split (docs/algorithms.md, "Splits").

    There is at most one for each house, and the best are drawn in turn.
    """

    market: Market
    node: Node
    relaxed: Assignment
    flow: Flow
    listed: Ints
    price: Ints
    promise: Floats
    history: Floats  # what splitting on each house has achieved so far
    gets: Ints
    on_copies: bool  # the list asks about the copies allocated, and not about prices

    def __init__(self, relaxed: Assignment) -> None:
        market = relaxed.market
        self.market = market
        self.node = relaxed.node
        self.relaxed = relaxed
        self.flow = relaxed.auction.flow
        self.price = market.zeros(market.houses)
        self.gets = market.zeros(market.agents)
        self.listed = market.zeros(market.houses)
        self.on_copies = False
        self.promise = np.full(market.houses, NO_PROMISE)
        self.history = np.full(market.houses, UNTRIED)

    def apply(self, h: int, price: int, upper: bool) -> None:
        """Narrow the node to one side of the split: the ``upper`` one has this price or more."""
        if self.on_copies and upper:
            self.node.low[h] = price
        elif self.on_copies:
            self.node.high[h] = price - 1
        elif upper:
            self.node.low[h] = max(self.node.low[h], 1)
            self.node.floor[h] = max(self.node.floor[h], price)
        else:
            self.node.ceiling[h] = min(self.node.ceiling[h], price - 1)

    def draw(self, by_history: bool) -> int:
        """The best of the listed houses, which leaves the list; −1 if there is none."""
        chosen = -1
        best: float = NO_PROMISE
        for h in range(self.market.houses):
            merit: float = self.history[h] if by_history else self.promise[h]
            if self.listed[h] and (chosen < 0 or merit > best):
                chosen, best = h, merit
        if chosen >= 0:
            self.listed[chosen] = 0
        return chosen

    def prefer_open(self) -> bool:
        """If any house is open, the candidates are whether each of those is in or out."""
        opened = 0
        for h in range(self.market.houses):
            opened += self.node.is_open(h)
        if not opened:
            return False
        for h in range(self.market.houses):
            self.price[h] = self.node.floor[h]
            self.listed[h] = self.node.is_open(h)
        return True

    def list_copies(self) -> None:
        """Every range of copies, at its middle."""
        self.on_copies = True
        for h in range(self.market.houses):
            self.price[h] = (self.node.low[h] + self.node.high[h]) // 2 + 1
            self.listed[h] = self.node.low[h] < self.node.high[h]

    def list_halves(self) -> bool:
        """Every range of prices, at its middle."""
        found = False
        for h in range(self.market.houses):
            self.price[h] = (self.node.floor[h] + self.node.ceiling[h]) // 2 + 1
            if self.node.floor[h] < self.node.ceiling[h]:
                self.listed[h] = 1
                found = True
        return found

    def list_envied(self) -> bool:
        """The prices that the relaxed assignment's agents envy. False if it is envy-free."""
        self.on_copies = False
        self._find_what_each_gets()
        found = False
        for h in range(self.market.houses):
            self.listed[h] = 0
            self.promise[h] = NO_PROMISE
            dearest = self._dearest_holder(h)
            floor = min(self.node.floor[h], dearest)
            previous = -1
            # A few prices from the dearest down, for as long as somebody envies them.
            for level in range(ENVY_LEVELS + 1):
                price = dearest - (dearest - floor) * level // ENVY_LEVELS
                if dearest >= 0 and price != previous:
                    if not self._weigh(h, price):
                        break
                    found = True
                    previous = price
                    self.listed[h] = 1
        return found

    def _find_what_each_gets(self) -> None:
        """In the relaxed assignment, for the worst off of her copies."""
        for i in range(self.market.agents):
            self.gets[i] = self.market.infinity
        for h in range(self.market.houses):
            for k in range(self.flow.size[h]):
                i = self.flow.holder[h, k]
                if i < self.market.agents:
                    gets = self.market.utility[i, h] - self.relaxed.value[i, h]
                    self.gets[i] = min(self.gets[i], gets)

    def _dearest_holder(self, h: int) -> int:
        """The most that the relaxed assignment pays in this house; −1 if it is empty."""
        dearest = -1
        for k in range(self.flow.size[h]):
            if self.flow.holder[h, k] < self.market.agents:
                dearest = max(dearest, -self.relaxed.value[self.flow.holder[h, k], h])
        return dearest

    def _weigh(self, h: int, price: int) -> bool:
        """The envy that the price arouses, times the root of the holders who are paid as much."""
        envy, holders = 0, 0
        for i in range(self.market.agents):
            excess = max(self.market.by_house[h, i] + price - self.gets[i], 0)
            envy += self.market.supply[i] * excess
        for k in range(self.flow.size[h]):
            i = self.flow.holder[h, k]
            if i < self.market.agents and -self.relaxed.value[i, h] >= price:
                holders += self.flow.copies[h, k]
        self.market.work += 2 * self.market.agents
        if envy and log(envy) + log(holders) / 2 > self.promise[h]:
            self.price[h] = price
            self.promise[h] = log(envy) + log(holders) / 2
        return envy > 0
