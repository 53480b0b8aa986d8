"""What follows from exactly n copies being allocated."""

from .market import Ints, Market, total
from .node import Node

STEPS_BEFORE_GALLOPING = 3


class Counting:
    """What follows from counting (docs/algorithms.md, step 1 of "Narrowing").

    It narrows the copies, and raises the agents' least utilities. The peak is B of Fact 3.
    """

    market: Market
    node: Node
    sure: Ints  # the floor of a house that is in
    if_peak: Ints  # the peak, where the house can be paid that much

    def __init__(self, node: Node) -> None:
        self.market = node.market
        self.node = node
        self.sure, self.if_peak = node.market.zeros(2, node.market.houses)

    def narrow_copies(self) -> bool:
        """No more copies can stay empty, or be added, than n allows."""
        low, high = self.node.low, self.node.high
        slack = self.node.slack()
        unplaced = self.market.n - total(low, self.market.houses)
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
        """Raise her least utility until no more than ``slack`` copies are worth more to her.

        One of any more copies would be allocated, and she would envy it. After a few rises, the
        steps double.
        """
        step = 0
        rises = 0
        infinity = self.market.infinity
        while True:
            better = 0
            following = infinity
            level = least + step
            for h in range(self.market.houses):
                worth = self.market.utility[i, h] + self.node.floor[h]
                copies = self.node.high[h]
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
