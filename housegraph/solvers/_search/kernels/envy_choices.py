"""A node of the tree on who holds what: the houses left to each agent, and what they cost her."""

from .envy_rules import Rules
from .market import Ints, Market, Matrix
from .node import Node

UNHOUSED = -1


class Choices:
    """If agent i holds h, her own cost is at least ``at_least[i, h]``; infinity rules h out.

    Her remaining houses are ``option[i, k]``, for k below ``option_count[i]``. With only one left,
    she is housed, and it is her ``abode``.
    """

    market: Market
    rules: Rules
    at_least: Matrix
    option: Matrix
    option_count: Ints
    abode: Ints
    free_seats: Ints  # that no housed agent has

    def __init__(self, rules: Rules, node: Node) -> None:
        market = rules.market
        self.market = market
        self.rules = rules
        self.at_least = node.at_least
        self.option = market.zeros(market.agents, market.houses)
        self.option_count, self.abode = market.zeros(2, market.agents)
        self.free_seats = market.zeros(market.houses)

    def reset(self) -> None:
        for i in range(self.market.agents):
            for h in range(self.market.houses):
                self.at_least[i, h] = 0 if self.rules.usable[i, h] else self.market.infinity

    def list_options(self, budget: int) -> bool:
        """Rule out what passes the budget, and what the housed have taken. False if that fails."""
        for h in range(self.market.houses):
            self.free_seats[h] = self.market.capacity[h]
        for i in range(self.market.agents):
            self.abode[i] = UNHOUSED
        changed = True
        while changed:
            changed = False
            for i in range(self.market.agents):
                if self.abode[i] != UNHOUSED:
                    continue
                count = self._list(i, self.rules.most_for(i, budget))
                if count == 0:
                    return False
                if count == 1:
                    self.abode[i] = self.option[i, 0]
                    self.free_seats[self.abode[i]] -= 1
                    changed = True
        return True

    def _list(self, i: int, most: int) -> int:
        count = 0
        for h in range(self.market.houses):
            is_left = self.at_least[i, h] <= most and self.free_seats[h] > 0
            self.at_least[i, h] = self.at_least[i, h] if is_left else self.market.infinity
            self.option[i, count] = h
            count += is_left
        self.option_count[i] = count
        self.market.work += 2 * self.market.houses
        return count
