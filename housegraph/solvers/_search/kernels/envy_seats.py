"""The least envy that is left if certain seats are filled, where everybody sees everybody."""

from .assignment import Assignment
from .envy_rules import Rules
from .flow import Flow
from .market import Ints, Market, best_sum
from .node import Node
from .record import Record


class SeatBound:
    """The cheapest assignment at each agent's least envy (docs/algorithms.md, "Which seats")."""

    market: Market
    rules: Rules
    node: Node
    cheapest: Assignment
    filled: Ints  # the seats of each house, in that assignment

    def __init__(self, rules: Rules, node: Node) -> None:
        self.market = rules.market
        self.rules = rules
        self.node = node
        self.cheapest = Assignment(node, node.cheapest)
        self.filled = rules.market.zeros(rules.market.houses)

    def is_within(self, budget: int, spare: int) -> bool:
        """Each agent hopes that ``spare`` seats stay empty, and that she likes those best."""
        houses = self.market.houses
        self.cheapest.level_duals(2 * self.market.highest_price)
        for i in range(self.market.agents):
            self._fill_row(i, budget, spare)
            if len(self.node.at_least):
                self._keep_to_pairs(i)
            best = best_sum(self.cheapest.value, i, self.node.cheapest.duals, houses)
            self.node.cheapest.best[i] = best
        self.market.work += 8 * self.market.agents * houses
        if not self.cheapest.reaches(-self.rules.most_in_all(budget)):
            return False
        self.count_filled(self.cheapest.auction.flow)
        return True

    def count_filled(self, flow: Flow) -> None:
        for h in range(self.market.houses):
            self.filled[h] = 0
            for k in range(flow.size[h]):
                if flow.holder[h, k] != self.cheapest.idler:
                    self.filled[h] += flow.copies[h, k]

    def _fill_row(self, i: int, budget: int, spare: int) -> None:
        """From her best house down. At each drop in utility, all seats so far are envied."""
        seats = 0
        envy = 0
        level = self.rules.worth[i, self.rules.by_liking[i, 0]]
        for place in range(self.market.houses):
            h = self.rules.by_liking[i, place]
            utility = self.rules.worth[i, h]
            if 0 <= utility < level:
                envy = seats if self.rules.counts else envy + seats * (level - utility)
                level = utility
            cost = self.rules.capped(envy)
            is_possible = self.rules.usable[i, h] and cost <= budget
            self.cheapest.value[i, h] = -cost if is_possible else -self.market.infinity
            empty = min(self.node.high[h] - self.node.low[h], spare)
            spare -= empty
            seats += self.node.high[h] - empty

    def _keep_to_pairs(self, i: int) -> None:
        for h in range(self.market.houses):
            value = self.cheapest.value[i, h]
            self.cheapest.value[i, h] = -self.market.infinity if self.node.at_least[i, h] else value

    def envy_in(self, i: int, h: int) -> int:
        """The sum of what she feels in this house, with the seats filled as in the assignment."""
        own = self.rules.worth[i, h]
        envy = 0
        place = 0
        while self.rules.worth[i, self.rules.by_liking[i, place]] > own:
            g = self.rules.by_liking[i, place]
            envy += self.filled[g] * self.rules.felt(self.rules.worth[i, g] - own)
            place += 1
        self.market.work += 3 * place + 4
        return envy

    def true_value(self, flow: Flow) -> int:
        """The measure of the allocation whose seats were last counted."""
        value = 0
        for h in range(self.market.houses):
            for k in range(flow.size[h]):
                i = flow.holder[h, k]
                if i != self.cheapest.idler:
                    cost = self.rules.capped(self.envy_in(i, h))
                    value = self.rules.joined(value, cost, flow.copies[h, k])
        return value

    def offer_to(self, record: Record) -> int:
        """Keep the assignment if it is the best yet. Returns its measure."""
        value = self.true_value(self.cheapest.auction.flow)
        if value < record.value:
            record.value = value
            record.flow.copy_from(self.cheapest.auction.flow, self.market.agents)
        return value
