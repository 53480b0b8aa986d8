"""The two auctions that narrow prices: ceilings fall, and the agents' least utilities rise."""

from .auction import Auction
from .market import Ints, Market
from .node import Node


class Descent:
    """The descending auction: no outcome of the node has a price above the ones it ends at."""

    market: Market
    node: Node
    auction: Auction

    def __init__(self, node: Node) -> None:
        market = node.market
        self.market, self.node = market, node
        ranges = market.supply, node.high, node.ceiling, node.floor, node.low
        self.auction = Auction(market, node.descending, market.utility, ranges, market.capacity)

    def narrow(self) -> bool:
        for h in range(self.market.houses):
            if self.node.ceiling[h] < self.node.floor[h] or not self.node.high[h]:
                self.node.high[h], self.node.ceiling[h] = 0, -self.market.infinity
            if self.node.low[h] > self.node.high[h]:
                return False
        if not self.auction.run(self.market.infinity // 4):
            return False
        for i in range(self.market.agents):
            self.node.most[i] = min(self.node.most[i], self.node.descending.best[i])
        return True


class Ascent:
    """The houses that are in must find takers. With the signs turned, they bid for agents."""

    market: Market
    node: Node
    auction: Auction
    negated: Ints
    limit: Ints

    def __init__(self, node: Node) -> None:
        market = node.market
        self.market, self.node = market, node
        self.negated, self.limit = market.zeros(2, market.agents)
        ranges = node.low, market.supply, self.negated, self.limit, market.supply
        self.auction = Auction(market, node.ascending, market.by_house, ranges, market.supply)

    def narrow(self) -> bool:
        beyond = 0
        for i in range(self.market.agents):
            self.negated[i], self.limit[i] = -self.node.least[i], -self.node.most[i]
            beyond += self.negated[i] < self.limit[i]
        if beyond or not self.auction.run(self.market.infinity // 4):
            return False
        for i in range(self.market.agents):
            self.node.least[i] = -self.negated[i]
        return True
