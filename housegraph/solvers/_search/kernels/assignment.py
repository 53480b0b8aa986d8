"""Lower bounds from an assignment problem."""

from .auction import Auction
from .market import Ints, Market, Matrix, best_sum
from .node import Node, Start


class Assignment:
    """The most valuable way to house everybody within the node's copies.

    It is the auction of Fact 2 without floors, whose prices are then the duals. An extra row, the
    idler, holds the copies that stay empty, and values them at ``refund``.
    """

    market: Market
    node: Node
    start: Start
    auction: Auction
    value: Matrix
    refund: Ints
    need: Ints
    idler: int
    gap: int  # by how much the value passes what was needed

    def __init__(self, node: Node, start: Start) -> None:
        market = node.market
        self.market = market
        self.node = node
        self.start = start
        self.idler = market.agents
        self.need = market.zeros(market.agents + 1)
        self.value = market.zeros(market.agents + 1, market.houses)
        self.refund, floor = market.zeros(2, market.houses)
        floor -= market.infinity // 2
        ranges = self.need, node.high, start.duals, floor, node.high
        self.auction = Auction(market, start, self.value, ranges, market.capacity)
        for i in range(market.agents):
            self.need[i] = market.supply[i]

    def level_duals(self, spread: int) -> None:
        """Any duals are a valid start; these cannot drift into overflow."""
        duals, highest = self.start.duals, -self.market.infinity
        for h in range(self.market.houses):
            highest = max(highest, duals[h] if self.node.high[h] else highest)
        for h in range(self.market.houses):
            kept = max(duals[h] - highest, -spread)
            duals[h] = kept if self.node.high[h] else -self.market.infinity

    def reaches(self, needed: int) -> bool:
        """Whether the best assignment is worth this much.

        ``start.best`` must hold each agent's best value + dual.
        """
        idler, houses, infinity = self.idler, self.market.houses, self.market.infinity
        self.need[idler] = self.node.slack()
        allowance = -needed
        for h in range(houses):
            may_be_empty = self.node.low[h] < self.node.high[h]
            self.value[idler, h] = self.refund[h] if may_be_empty else -infinity
            allowance -= self.node.high[h] * self.start.duals[h]
        self.start.best[idler] = best_sum(self.value, idler, self.start.duals, houses)
        for i in range(idler + 1):
            if self.need[i] and self.start.best[i] < -infinity // 2:
                return False
            allowance += self.need[i] * self.start.best[i]
        if self.need[idler] < 0 or allowance < 0 or not self.auction.run(allowance):
            return False
        self.gap = -needed
        for h in range(houses):
            for k in range(self.auction.flow.size[h]):
                holder = self.auction.flow.holder[h, k]
                self.gap += self.auction.flow.copies[h, k] * self.value[holder, h]
        return self.gap >= 0

    def force_in(self) -> None:
        """Each empty copy of a house costs its reduced cost, and only the gap is there to spend."""
        if not self.need[self.idler]:
            return
        for h in range(self.market.houses):
            loss = self.start.best[self.idler] - self.refund[h] - self.start.duals[h]
            if self.node.low[h] < self.node.high[h] and loss > 0:
                self.node.low[h] = max(self.node.low[h], self.node.high[h] - self.gap // loss)


class CostBound:
    """The assignment bound (docs/algorithms.md, step 3 of "Narrowing").

    A house costs an agent the least that she must be paid in it. Values are negated costs.
    """

    market: Market
    node: Node
    cheapest: Assignment
    max_welfare: Assignment
    limit: Ints  # the ceiling, for all but a house's owner

    def __init__(self, node: Node) -> None:
        self.market = node.market
        self.node = node
        self.limit = node.market.zeros(node.market.houses)
        self.cheapest = Assignment(node, node.cheapest)
        self.max_welfare = Assignment(node, node.max_welfare)

    def is_within(self, budget: int, welfare: int) -> bool:
        """Whether the node may hold an outcome within the budget. A welfare of −1 asks for none."""
        infinity, houses = self.market.infinity, self.market.houses
        self.cheapest.level_duals(2 * self.market.highest_price)
        for h in range(houses):
            self.limit[h] = self.node.ceiling[h] if self.node.owner[h] < 0 else -1
        for i in range(self.market.agents):
            least, best = self.node.least[i], -infinity
            for h in range(houses):
                cost = max(self.node.floor[h], least - self.market.utility[i, h])
                value = -cost if cost <= self.limit[h] else -infinity
                self.cheapest.value[i, h] = value
                best = max(best, value + self.node.cheapest.duals[h])
            self.node.cheapest.best[i] = best
        for h in range(houses):
            if self.node.owner[h] >= 0:
                self._allow(self.node.owner[h], h)
        self.market.work += 2 * self.market.agents * (houses + 8)
        return (welfare < 0 or self._can_reach(welfare)) and self.cheapest.reaches(-budget)

    def _allow(self, i: int, h: int) -> None:
        """Let the owner of a house hold it."""
        cost = max(self.node.floor[h], self.node.least[i] - self.market.utility[i, h])
        if cost <= self.node.ceiling[h]:
            self.cheapest.value[i, h] = -cost
            best = self.node.cheapest.best[i]
            self.node.cheapest.best[i] = max(best, self.node.cheapest.duals[h] - cost)

    def _can_reach(self, welfare: int) -> bool:
        """Rule out the pairs, and force in the houses, that decide whether it is within reach."""
        infinity, houses = self.market.infinity, self.market.houses
        allowed, value, duals = (
            self.cheapest.value,
            self.max_welfare.value,
            self.node.max_welfare.duals,
        )
        self.max_welfare.level_duals(2 * self.market.highest_price)
        for i in range(self.market.agents):
            for h in range(houses):
                utility = self.market.utility[i, h]
                value[i, h] = utility if allowed[i, h] > -infinity else -infinity
            self.node.max_welfare.best[i] = best_sum(value, i, duals, houses)
        if not self.max_welfare.reaches(welfare):
            return False
        for i in range(self.market.agents):
            enough = self.node.max_welfare.best[i] - self.max_welfare.gap
            for h in range(houses):
                cost = allowed[i, h]
                allowed[i, h] = cost if value[i, h] + duals[h] >= enough else -infinity
            self.node.cheapest.best[i] = best_sum(allowed, i, self.node.cheapest.duals, houses)
        self.max_welfare.force_in()
        self.market.work += 4 * self.market.agents * houses
        return True
