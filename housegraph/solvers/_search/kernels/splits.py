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
    """A list of candidates, at most one for each house, from which the best are drawn in turn."""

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
        self.market, self.node = market, relaxed.node
        self.relaxed, self.flow = relaxed, relaxed.auction.flow
        self.price, self.gets = market.zeros(market.houses), market.zeros(market.agents)
        self.listed = market.zeros(market.houses)
        self.on_copies = False
        self.promise = np.full(market.houses, NO_PROMISE)
        self.history = np.full(market.houses, UNTRIED)

    def apply(self, h: int, price: int, upper: bool) -> None:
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
        for h in range(self.market.houses if opened else 0):
            self.price[h], self.listed[h] = self.node.floor[h], self.node.is_open(h)
        return opened > 0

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
                self.listed[h], found = 1, True
        return found

    def list_envied(self) -> bool:
        """The prices that the relaxed assignment's agents envy. False if it is envy-free."""
        agents, found, self.on_copies = self.market.agents, False, False
        for i in range(agents):
            self.gets[i] = self.market.infinity
        for h in range(self.market.houses):
            for k in range(self.flow.size[h]):
                i = self.flow.holder[h, k]
                if i < agents:
                    gets = self.market.utility[i, h] - self.relaxed.value[i, h]
                    self.gets[i] = min(self.gets[i], gets)
        for h in range(self.market.houses):
            dearest, previous, self.listed[h], self.promise[h] = -1, -1, 0, NO_PROMISE
            for k in range(self.flow.size[h]):
                if self.flow.holder[h, k] < agents:
                    dearest = max(dearest, -self.relaxed.value[self.flow.holder[h, k], h])
            floor = min(self.node.floor[h], dearest)
            for level in range(ENVY_LEVELS + 1):
                price = dearest - (dearest - floor) * level // ENVY_LEVELS
                if dearest >= 0 and price != previous:
                    if not self._weigh(h, price):
                        break
                    found, previous, self.listed[h] = True, price, 1
        return found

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
            self.price[h], self.promise[h] = price, log(envy) + log(holders) / 2
        return envy > 0
