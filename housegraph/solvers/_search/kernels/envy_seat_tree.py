"""The tree on which seats are filled, for envy without money where everybody sees everybody."""

import numpy as np

from .counting import Counting
from .envy_pairs import Pairs
from .envy_rules import Rules
from .envy_seats import SeatBound
from .envy_tradeoff import Tradeoff
from .envy_tree import AllocationTree
from .flow import Flow
from .market import Floats, Ints, nogil
from .node import Node, NodeStack
from .record import Record


class SeatTree(AllocationTree):
    """A split asks whether a house has at least so many seats filled, or else who holds it."""

    counting: Counting
    bound: SeatBound
    pairs: Pairs  # only where the rules need them
    most_filled: Ints  # by any assignment that is blamed
    blame: Floats  # for the envy that the bound has left out

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.node = Node(rules.market, 0, rules.needs_pairs)
        self.counting = Counting(self.node)
        self.bound = SeatBound(rules, self.node)
        self._set_up(NodeStack(self.node, 16), Record(rules.market), 1)
        self.blame = np.zeros(rules.market.houses)
        self.most_filled = rules.market.zeros(rules.market.houses)
        self.raises_welfare = False
        if rules.needs_pairs:
            self.pairs = Pairs(rules, self.node)
            self.tradeoff = Tradeoff(self.bound.cheapest, rules.precision, rules.cost_unit)

    def reset(self) -> None:
        """The root."""
        self._reset_seats()

    def lower_bound(self) -> int:
        """What the node's assignment proves about its allocations that are within the budget."""
        with nogil:
            alive = self._is_within()
        if not alive:
            return self.budget + 1
        return self.budget - self.bound.cheapest.gap if self.rules.sums_over_agents else 0

    def _is_within(self) -> bool:
        if self.rules.needs_pairs and not self.pairs.narrow():
            return False
        if not self.counting.narrow_copies():
            return False
        return self.bound.is_within(self.budget, self.node.slack())

    def _expand(self) -> int:
        """Put the node's children on the stack, and return their number."""
        if not self._is_within():
            return 0
        if not self.listing and self._offer(self.bound.cheapest.auction.flow):
            return self._again()
        for h in range(self.market.houses):
            self.blame[h] = 0.0
            self.most_filled[h] = 0
        if self.welfare < 0:
            self._blame_all(self.bound.cheapest.auction.flow)
            return self._divide()

        if not self.tradeoff.reaches(self.rules.most_in_all(self.budget), self.welfare):
            return 0
        if self.tradeoff.is_binding:
            if self._offer(self.tradeoff.rich):
                return self._again()
            self._blame_all(self.tradeoff.rich)
        if self.rules.sums_over_agents or not self.tradeoff.is_binding:
            self._blame_all(self.tradeoff.poor)
        return self._divide()

    def _value_of(self, flow: Flow, limit: int) -> int:
        self.bound.count_filled(flow)
        return self.bound.true_value(flow)

    def _divide(self) -> int:
        """Without blame, the costs of the assignments are their true envy."""
        h = 0
        for g in range(self.market.houses):
            h = g if self.blame[g] > self.blame[h] else h
        if self.blame[h] > 0:
            return self._split_on_seats(h)
        if not self.listing:
            i = self.pairs.most_moved(self.tradeoff.poor, self.tradeoff.rich)
            return self._split_on_pair(i, self.pairs.house[i])
        if self.tradeoff.rule_out(self.bound.cheapest):
            return self._again()
        i = self.pairs.first_unhoused()
        if i < self.market.agents:
            return self._split_on_pair(i, self.node.cheapest.home[i])
        self._offer(self.bound.cheapest.auction.flow)
        return 0

    def _split_on_seats(self, h: int) -> int:
        """The house has more seats filled than was hoped."""
        filled = self.most_filled[h]
        if filled <= self.node.low[h]:  # the duals have filled those seats since
            return self._again()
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

    def _blame_all(self, flow: Flow) -> None:
        self.bound.count_filled(flow)
        for h in range(self.market.houses):
            self.most_filled[h] = max(self.most_filled[h], self.bound.filled[h])
            for k in range(flow.size[h]):
                if flow.holder[h, k] != self.bound.cheapest.idler:
                    self._blame_for(flow.holder[h, k], h, flow.copies[h, k])

    def _blame_for(self, i: int, h: int, copies: int) -> None:
        envy = self.bound.envy_in(i, h)
        hoped = -self.bound.cheapest.value[i, h] if self.rules.sums_over_agents else self.budget
        if self.rules.capped(envy) <= hoped:
            return
        own = self.rules.worth[i, h]
        whole = 1 if self.rules.counts else self.market.highest_price
        share: float = copies / self.market.n
        if not self.rules.sums_over_envied:
            share /= envy
        place = 0
        while self.rules.worth[i, self.rules.by_liking[i, place]] > own:
            g = self.rules.by_liking[i, place]
            unforeseen = max(self.bound.filled[g] - self.node.low[g], 0)
            felt = self.rules.felt(self.rules.worth[i, g] - own)
            if unforeseen:
                self.blame[g] += share * (unforeseen * felt / whole) + 1e-300
            place += 1
