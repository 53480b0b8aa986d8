"""What follows from exactly n copies being allocated."""

from .market import Ints, Market, total
from .node import Node

STEPS_BEFORE_GALLOPING = 3


class Counting:
    """Narrows the copies, and raises the agents' least utilities."""

    market: Market
    node: Node
    sure: Ints  # the floor of a house that is in
    if_peak: Ints  # the peak, where the house can be paid that much

    def __init__(self, node: Node) -> None:
        self.market, self.node = node.market, node
        self.sure, self.if_peak = node.market.zeros(2, node.market.houses)

    def narrow_copies(self) -> bool:
        low, high = self.node.low, self.node.high
        slack, unplaced = self.node.slack(), self.market.n - total(low, self.market.houses)
        for h in range(self.market.houses):
            low[h], high[h] = max(low[h], high[h] - slack), min(high[h], low[h] + unplaced)
            if not high[h]:
                self.node.ceiling[h] = -self.market.infinity
        return slack >= 0 and unplaced >= 0

    def raise_least(self) -> bool:
        """Nobody envies a house that is in, or the best paid, or all of more than can be empty."""
        houses, infinity, peak = self.market.houses, self.market.infinity, self.node.peak[0]
        slack = self.node.slack()
        for h in range(houses):
            self.sure[h] = self.node.floor[h] if self.node.low[h] else -infinity
            able = self.node.ceiling[h] >= peak
            self.if_peak[h] = max(peak, self.node.floor[h]) if able else 2 * infinity
        for i in range(self.market.agents):
            least, at_peak = self.node.least[i], infinity
            for h in range(houses):
                least = max(least, self.market.utility[i, h] + self.sure[h])
                at_peak = min(at_peak, self.market.utility[i, h] + self.if_peak[h])
            least = self._beyond_slack(i, max(least, at_peak), slack)
            if least > self.node.most[i]:
                return False
            self.node.least[i] = least
        self.market.work += 3 * self.market.agents * (houses + 8)
        return True

    def _beyond_slack(self, i: int, least: int, slack: int) -> int:
        """At most ``slack`` copies stay empty, so she gets as much as in the next best."""
        step, rises, infinity = 0, 0, self.market.infinity
        while True:
            better, following, level = 0, infinity, least + step
            for h in range(self.market.houses):
                worth, copies = self.market.utility[i, h] + self.node.floor[h], self.node.high[h]
                copies &= -(worth > level)
                better += copies
                following = min(following, worth if copies > 0 else infinity)
            if better > slack:
                rises += 1
                step = 2 * (following - least) if rises > STEPS_BEFORE_GALLOPING else 0
                least = following
            elif step:
                step //= 4
            else:
                return least
