"""The two auctions that narrow prices: ceilings fall, and the agents' least utilities rise."""

from .auction import Auction
from .market import Ints, Market
from .node import Node


class Descent:
    """The descending auction (docs/algorithms.md, step 5 of "Narrowing").

    By Fact 2, no outcome of the node has a price above the ones that it ends at.
    """

    market: Market
    node: Node
    auction: Auction

    def __init__(self, node: Node) -> None:
        market = node.market
        self.market = market
        self.node = node
        ranges = market.supply, node.high, node.ceiling, node.floor, node.low
        self.auction = Auction(market, node.descending, market.utility, ranges, market.capacity)

    def narrow(self) -> bool:
        """Lower the ceilings. False if that refutes the node."""
        for h in range(self.market.houses):
            if self.node.ceiling[h] < self.node.floor[h] or not self.node.high[h]:
                self.node.high[h] = 0
                self.node.ceiling[h] = -self.market.infinity
            if self.node.low[h] > self.node.high[h]:
                return False
        if not self.auction.run(self.market.infinity // 4):
            return False
        for i in range(self.market.agents):
            self.node.most[i] = min(self.node.most[i], self.node.descending.best[i])
        return True


class Ascent:
    """The ascending auction (docs/algorithms.md, step 2 of "Narrowing").

    The houses that are in must find takers, so they bid for agents. With the agents' utilities
    negated as prices, Fact 2 gives the least that each can get.
    """

    market: Market
    node: Node
    auction: Auction
    negated: Ints
    limit: Ints

    def __init__(self, node: Node) -> None:
        market = node.market
        self.market = market
        self.node = node
        self.negated, self.limit = market.zeros(2, market.agents)
        ranges = node.low, market.supply, self.negated, self.limit, market.supply
        self.auction = Auction(market, node.ascending, market.by_house, ranges, market.supply)

    def narrow(self) -> bool:
        """Raise the agents' least utilities. False if that refutes the node."""
        beyond = 0
        for i in range(self.market.agents):
            self.negated[i] = -self.node.least[i]
            self.limit[i] = -self.node.most[i]
            beyond += self.negated[i] < self.limit[i]
        if beyond or not self.auction.run(self.market.infinity // 4):
            return False
        for i in range(self.market.agents):
            self.node.least[i] = -self.negated[i]
        return True
