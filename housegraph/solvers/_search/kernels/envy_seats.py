"""The tree on which seats are filled, for envy without money where everybody sees everybody."""

import numpy as np

from .assignment import Assignment
from .counting import Counting
from .depth_first import DepthFirst
from .envy_rules import Rules
from .market import Floats, Ints, Market, best_sum, nogil
from .node import Node, NodeStack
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
            best = best_sum(self.cheapest.value, i, self.node.cheapest.duals, houses)
            self.node.cheapest.best[i] = best
        self.market.work += 8 * self.market.agents * houses
        if not self.cheapest.reaches(-self.rules.most_in_all(budget)):
            return False
        for h in range(houses):
            self.filled[h] = 0
            for k in range(self.cheapest.auction.flow.size[h]):
                if self.cheapest.auction.flow.holder[h, k] != self.cheapest.idler:
                    self.filled[h] += self.cheapest.auction.flow.copies[h, k]
        return True

    def _fill_row(self, i: int, budget: int, spare: int) -> None:
        """From her best house down. At each drop in utility, all seats so far are envied."""
        seats = 0
        envy = 0
        level = self.market.utility[i, self.rules.by_liking[i, 0]]
        for place in range(self.market.houses):
            h = self.rules.by_liking[i, place]
            utility = self.market.utility[i, h]
            if 0 <= utility < level:
                envy = seats if self.rules.counts else envy + seats * (level - utility)
                level = utility
            cost = self.rules.capped(envy)
            is_possible = self.rules.usable[i, h] and cost <= budget
            self.cheapest.value[i, h] = -cost if is_possible else -self.market.infinity
            empty = min(self.node.high[h] - self.node.low[h], spare)
            spare -= empty
            seats += self.node.high[h] - empty

    def envy_in(self, i: int, h: int) -> int:
        """The sum of what she feels in this house, with the seats filled as in the assignment."""
        own = self.market.utility[i, h]
        envy = 0
        place = 0
        while self.market.utility[i, self.rules.by_liking[i, place]] > own:
            g = self.rules.by_liking[i, place]
            envy += self.filled[g] * self.rules.felt(self.market.utility[i, g] - own)
            place += 1
        self.market.work += 3 * place + 4
        return envy

    def true_value(self) -> int:
        """The measure of the assignment."""
        value = 0
        for h in range(self.market.houses):
            for k in range(self.cheapest.auction.flow.size[h]):
                i = self.cheapest.auction.flow.holder[h, k]
                if i != self.cheapest.idler:
                    cost = self.rules.capped(self.envy_in(i, h))
                    value = self.rules.joined(value, cost, self.cheapest.auction.flow.copies[h, k])
        return value

    def offer_to(self, record: Record) -> int:
        """Keep the assignment if it is the best yet. Returns its measure."""
        value = self.true_value()
        if value < record.value:
            record.value = value
            record.flow.copy_from(self.cheapest.auction.flow, self.market.agents)
        return value


class SeatTree(DepthFirst):
    """One worker's open nodes. A split asks whether a house has at least so many seats filled."""

    rules: Rules
    node: Node
    counting: Counting
    bound: SeatBound
    blame: Floats  # for the envy that the bound has left out

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.node = Node(rules.market)
        self.counting = Counting(self.node)
        self.bound = SeatBound(rules, self.node)
        self._set_up(NodeStack(self.node, 16), Record(rules.market), 1)
        self.blame = np.zeros(rules.market.houses)

    def reset(self) -> None:
        """The root."""
        self.node.reset(0, 0)
        for h in range(self.market.houses):
            self.node.low[h] = self.market.capacity[h] if self.rules.full[h] else 0

    def lower_bound(self) -> int:
        """What the node's assignment proves about its allocations that are within the budget."""
        with nogil:
            alive = self._is_within()
        if not alive:
            return self.budget + 1
        return self.budget - self.bound.cheapest.gap if self.rules.sums_over_agents else 0

    def _is_within(self) -> bool:
        if not self.counting.narrow_copies():
            return False
        return self.bound.is_within(self.budget, self.node.slack())

    def _expand(self) -> int:
        """Put the node's children on the stack, and return their number."""
        if not self._is_within():
            return 0
        value = self.bound.offer_to(self.record)
        if value <= self.budget:  # all was narrowed for a higher budget
            self.budget = value - 1
            self.stack.save(self.depth)
            return 1
        h = self._most_blamed()
        filled = self.bound.filled[h]
        seats = (self.node.low[h] + filled + 1) // 2 if self.rules.sums_over_envied else 1
        self._narrow_by_duals()
        high = self.node.high[h]
        low = self.node.low[h]
        self.node.low[h] = max(low, seats)
        self.stack.save(self.depth)
        if low >= seats:
            return 1
        self.node.low[h] = low
        self.node.high[h] = min(high, seats - 1)
        self.stack.save(self.depth + 1)
        return 2

    def _narrow_by_duals(self) -> None:
        """A seat must be filled, or stay empty, if the other choice would pass the budget."""
        self.bound.cheapest.force_in()
        for h in range(self.market.houses):
            if self.node.low[h] or self.bound.filled[h] or not self.node.high[h]:
                continue
            least = self.market.infinity
            for i in range(self.market.agents):
                least = min(least, self.node.cheapest.best[i] - self.bound.cheapest.value[i, h])
            if least - self.node.cheapest.duals[h] > self.bound.cheapest.gap:
                self.node.high[h] = 0
            self.market.work += 2 * self.market.agents

    def _most_blamed(self) -> int:
        """The assignment passes the budget, so some house has more seats filled than was hoped."""
        for h in range(self.market.houses):
            self.blame[h] = 0.0
        for h in range(self.market.houses):
            for k in range(self.bound.cheapest.auction.flow.size[h]):
                i = self.bound.cheapest.auction.flow.holder[h, k]
                if i != self.bound.cheapest.idler:
                    self._blame_for(i, h, self.bound.cheapest.auction.flow.copies[h, k])
        chosen = 0
        for h in range(self.market.houses):
            chosen = h if self.blame[h] > self.blame[chosen] else chosen
        return chosen

    def _blame_for(self, i: int, h: int, copies: int) -> None:
        envy = self.bound.envy_in(i, h)
        hoped = -self.bound.cheapest.value[i, h] if self.rules.sums_over_agents else self.budget
        if self.rules.capped(envy) <= hoped:
            return
        own = self.market.utility[i, h]
        whole = 1 if self.rules.counts else self.market.highest_price
        share: float = copies / self.market.n
        if not self.rules.sums_over_envied:
            share /= envy
        place = 0
        while self.market.utility[i, self.rules.by_liking[i, place]] > own:
            g = self.rules.by_liking[i, place]
            unforeseen = max(self.bound.filled[g] - self.node.low[g], 0)
            felt = self.rules.felt(self.market.utility[i, g] - own)
            if unforeseen:
                self.blame[g] += share * (unforeseen * felt / whole) + 1e-300
            place += 1
