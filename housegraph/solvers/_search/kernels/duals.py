"""What an assignment's duals rule out."""

from .assignment import Assignment
from .market import Ints, Market
from .node import Node


class Duals:
    """What the gap to the budget rules out (docs/algorithms.md, step 4 of "Narrowing").

    An outcome costs the bound plus its pairs' reduced costs, and only the gap is left for those.
    The assignment's values are in units of 2^−``shift``, and ``credit`` is the most by which an
    agent's cost can lie below her price.
    """

    market: Market
    node: Node
    assignment: Assignment
    shift: int
    credit: Ints
    content: Ints  # any utility above this adds to the bound, one for one
    top: Ints  # with the house's dual, the most that any taker can afford to be paid
    bottom: Ints  # the least that any taker must be paid
    barred: Ints  # 0 where the agent at hand can hold the house, else beyond infinity

    def __init__(self, assignment: Assignment, shift: int) -> None:
        market = assignment.market
        self.market = market
        self.node = assignment.node
        self.assignment = assignment
        self.shift = shift
        self.credit, self.content = market.zeros(2, market.agents)
        self.top, self.bottom, self.barred = market.zeros(3, market.houses)

    def narrow(self) -> bool:
        """Force houses in, and narrow the prices. False if that refutes the node."""
        self.assignment.force_in()
        largest = 0
        for h in range(self.market.houses):
            self.top[h] = -self.market.infinity
            self.bottom[h] = self.market.infinity
            largest = max(largest, self.node.high[h])
        for i in range(self.market.agents):
            room = self._narrow_agent(i)
            if room < self.market.supply[i]:
                return False
            if room - largest < self.market.supply[i]:
                self._force_needed(i, room - self.market.supply[i])
        for h in range(self.market.houses):
            limit = (self.top[h] + self.assignment.start.duals[h]) >> self.shift
            if self.bottom[h] > limit:
                self.node.ceiling[h] = -self.market.infinity
            else:
                self.node.floor[h] = self.bottom[h]
                self._lower_ceiling(h, min(self.node.ceiling[h], limit))
        self.market.work += 3 * self.market.agents * (self.market.houses + 8)
        return True

    def _narrow_agent(self, i: int) -> int:
        """Keep to the houses whose reduced cost is within the gap. Returns their copies."""
        infinity, gap, known = self.market.infinity, self.assignment.gap, self.node.least[i]
        allowance = gap - self.assignment.start.best[i]
        shift = self.shift
        houses = self.market.houses
        content = -infinity
        most = -infinity
        room = 0
        for h in range(houses):
            worth, dual = self.market.utility[i, h], self.assignment.start.duals[h]
            usable = -(self.assignment.value[i, h] + dual + allowance >= 0)  # all bits, or none
            barred = ~usable & 2 * infinity
            content = max(content, ((worth & usable) << shift) + dual - barred)
            most = max(most, worth + self.node.ceiling[h] - barred)
            room += self.node.high[h] & usable
            self.barred[h] = barred
        least = infinity
        lead = allowance + self.credit[i]
        for h in range(houses):
            worth, barred = self.market.utility[i, h], self.barred[h]
            cost = max(self.node.floor[h], known - worth) + barred
            least = min(least, worth + cost)
            self.top[h] = max(self.top[h], lead - barred)
            self.bottom[h] = min(self.bottom[h], cost)
        content = max(content + lead - gap, 0)
        self.content[i] = content
        self.node.least[i] = least
        share = gap if self.market.supply[i] == 1 else gap // self.market.supply[i]
        self.node.most[i] = min(self.node.most[i], most, (content + share) >> shift)
        return room

    def _force_needed(self, i: int, to_spare: int) -> None:
        """She cannot do without a house that has more copies than she has to spare."""
        for h in range(self.market.houses):
            if self.node.high[h] > to_spare and not self.barred[h]:
                self.node.low[h] = max(self.node.low[h], self.node.high[h] - to_spare)
                if not to_spare and self.node.high[h] > 1:
                    self.node.owner[h] = i
        self.market.work += 2 * self.market.houses

    def _lower_ceiling(self, h: int, price: int) -> None:
        """Newton's method finds the highest price at which the gap pays for the envy."""
        gap, shift = self.assignment.gap, self.shift
        single = self.market.n == self.market.agents
        while price >= self.node.floor[h]:
            extra, slope = 0, 0
            for i in range(self.market.agents):
                worth = max(self.market.by_house[h, i] + price, 0)
                copies = self.market.supply[i]
                excess = max((worth << shift) - self.content[i], 0)
                extra += excess if single else copies * excess
                slope += copies & -(excess > 0)
            self.market.work += 2 * self.market.agents
            if extra <= gap:
                break
            price -= 1 + (extra - gap - 1) // (slope << shift)
        self.node.ceiling[h] = price
