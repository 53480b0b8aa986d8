"""The houses that are left to each agent, in the tree on seats."""

from .envy_rules import Rules
from .flow import Flow
from .market import Ints, Market
from .node import Node


class Pairs:
    """Agent i may hold h while the node's ``at_least[i, h]`` is 0. Each row is a single agent.

    Twins hold their houses in rising order, so that each allocation has one form.
    """

    market: Market
    rules: Rules
    node: Node
    first: Ints  # each agent's first and last house that is left
    last: Ints
    possible: Ints  # the agents who may hold each house, and those who must
    certain: Ints
    house: Ints  # set by most_moved
    other_house: Ints

    def __init__(self, rules: Rules, node: Node) -> None:
        self.market = rules.market
        self.rules = rules
        self.node = node
        self.first, self.last, self.house, self.other_house = rules.market.zeros(
            4, rules.market.agents
        )
        self.possible, self.certain = rules.market.zeros(2, rules.market.houses)

    def narrow(self) -> bool:
        """Bring the node's seats into line with its pairs. False if somebody has no house left."""
        agents, houses, at_least = self.market.agents, self.market.houses, self.node.at_least
        for i in range(agents):
            lowest = self.first[i - 1] if self.rules.is_twin[i] else 0
            self.first[i] = self._nearest(i, 0, lowest, 1)
            if self.first[i] == houses:
                return False
        for h in range(houses):
            self.possible[h] = 0
            self.certain[h] = 0
        for i in range(agents - 1, -1, -1):
            has_twin = i + 1 < agents and self.rules.is_twin[i + 1]
            highest = self.last[i + 1] if has_twin else houses - 1
            self.last[i] = self._nearest(i, houses - 1, highest, -1)
            if self.last[i] < 0:
                return False
            self.certain[self.last[i]] += self.first[i] == self.last[i]
            for h in range(houses):
                self.possible[h] += at_least[i, h] == 0
        self.market.work += agents * houses
        for h in range(houses):
            self.node.low[h] = max(self.node.low[h], self.certain[h])
            self.node.high[h] = min(self.node.high[h], self.possible[h])
            if self.node.low[h] > self.node.high[h]:
                return False
        return True

    def _nearest(self, i: int, start: int, limit: int, step: int) -> int:
        """Rule out her houses from the start until the limit, and give the next that is left."""
        h = start
        while 0 <= h < self.market.houses:
            is_left = self.node.high[h] and self.rules.usable[i, h] and not self.node.at_least[i, h]
            if is_left and (h - limit) * step >= 0:
                break
            self.node.at_least[i, h] = self.market.infinity
            h += step
        return h

    def first_unhoused(self) -> int:
        """The number of agents if each has only one house left."""
        i = 0
        while i < self.market.agents and self.first[i] == self.last[i]:
            i += 1
        return i

    def most_moved(self, poor: Flow, rich: Flow) -> int:
        """The agent whose utility differs most between the two. ``house`` is then the rich one."""
        poor.list_houses(self.other_house)
        rich.list_houses(self.house)
        chosen = 0
        most = 0
        for i in range(self.market.agents):
            gain = (
                self.market.utility[i, self.house[i]] - self.market.utility[i, self.other_house[i]]
            )
            if max(gain, -gain) > most:
                chosen = i
                most = max(gain, -gain)
        return chosen
