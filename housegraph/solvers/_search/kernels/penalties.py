"""The Lagrangian bound: an assignment in which envy is penalised rather than ignored.

A cut (i, h, t) says that if h is allocated at a price at which agent i values it at t or more,
then i gets t or more. Its penalty is charged to whoever takes h at such a price, and credited to
i if she gets t. A cut (i, j, t) says the same of whatever agent j gets. The house, or j, must be
single. Any penalties of 0 or more give a valid bound.
"""

from .assignment import Assignment
from .duals import Duals
from .market import Ints, Market, Matrix
from .node import Cuts, Node

MOST_ENVIERS = 32
LARGEST_COST = 32  # times the highest price; lowering a cost keeps the bound valid


class Penalties:
    """The bound at the node's penalties (docs/algorithms.md, "Penalties").

    They are in units of 2^−``shift``.
    """

    market: Market
    node: Node
    cuts: Cuts
    assignment: Assignment
    duals: Duals
    shift: int
    options: Matrix  # the houses that each agent can hold
    option_count: Ints
    step_level: Matrix  # each agent's credit, as a rising function of her utility
    step_credit: Matrix
    first_charge: Ints  # each house's charges above its floor, as a linked list that ends in 0
    next_charge: Ints
    charge_price: Ints
    charge: Ints
    surcharge: Ints  # their sum
    envier: Matrix  # the cuts against each agent
    envier_level: Matrix
    envier_charge: Matrix
    envier_count: Ints
    chosen_price: int

    def __init__(self, node: Node, shift: int) -> None:
        market = node.market
        self.market = market
        self.node = node
        self.cuts = node.cuts
        self.shift = shift
        self.assignment = Assignment(node, node.penalised)
        self.duals = Duals(self.assignment, shift)
        self.options = market.zeros(market.agents, market.houses)
        self.option_count = market.zeros(market.agents)
        self.step_level, self.step_credit = market.zeros(2, market.agents, self.cuts.width + 1)
        self.first_charge, self.surcharge = market.zeros(2, market.houses)
        self.envier, self.envier_level, self.envier_charge = market.zeros(
            3, market.agents, MOST_ENVIERS
        )
        self.envier_count = market.zeros(market.agents)
        charges = market.zeros(3, 1 + market.agents * self.cuts.width)
        self.next_charge, self.charge_price, self.charge = charges

    def prepare(self) -> None:
        """List each agent's possible houses, and keep the inherited cuts that can still bind."""
        floor, ceiling, utility = self.node.floor, self.node.ceiling, self.market.utility
        for i in range(self.market.agents):
            least = self.node.least[i]
            size = 0
            kept = 0
            for h in range(self.market.houses):
                self.assignment.value[i, h] = -self.market.infinity
                self.options[i, size] = h
                size += max(floor[h], least - utility[i, h]) <= ceiling[h]
            self.option_count[i] = size
            for k in range(self.cuts.size[i]):
                h, penalty = self.cuts.target[i, k], self.cuts.penalty[i, k]
                direction, best = self.cuts.direction[i, k], self.cuts.best_penalty[i, k]
                level, highest = self.cuts.level[i, k], self.market.infinity
                if h < self.market.houses:
                    level = max(level, utility[i, h] + floor[h])
                    highest = utility[i, h] + ceiling[h]
                if least < level <= highest:
                    at = self.cuts.insert(i, kept, h, level)
                    self.cuts.penalty[i, at] = penalty
                    self.cuts.direction[i, at] = direction
                    self.cuts.best_penalty[i, at] = best
                    kept += 1
            self.cuts.size[i] = kept
        self.market.work += 4 * self.market.agents * self.market.houses

    def is_within(self, budget: int) -> bool:
        """Whether the cheapest assignment at the penalised costs is within the budget."""
        cap = LARGEST_COST * self.market.highest_price << self.shift
        prepaid = self._list_charges(cap)
        self.assignment.level_duals(2 * cap)
        for i in range(self.market.agents):
            best = -self.market.infinity
            for k in range(self.option_count[i]):
                h = self.options[i, k]
                value = -min(self.cost(i, h), cap)
                self.assignment.value[i, h] = value
                best = max(best, value + self.node.penalised.duals[h])
            self.node.penalised.best[i] = best
            self.market.work += 48 * self.option_count[i] + 48 * self.cuts.size[i]
        return self.assignment.reaches(prepaid - (budget << self.shift))

    def _list_charges(self, cap: int) -> int:
        """A charge at the floor falls on any taker, so it is prepaid, and refunded if unused."""
        refund = self.assignment.refund
        used = 1
        prepaid = 0
        for h in range(self.market.houses):
            refund[h] = 0
            self.first_charge[h] = 0
            self.surcharge[h] = 0
        for i in range(self.market.agents):
            self.envier_count[i] = 0
        for i in range(self.market.agents):
            credit, steps = 0, 0
            for k in range(self.cuts.size[i]):
                penalty, h = self.cuts.penalty[i, k], self.cuts.target[i, k]
                j = h - self.market.houses
                if not penalty or (j >= 0 and self.envier_count[j] == MOST_ENVIERS):
                    continue
                credit += penalty
                self.step_level[i, steps] = self.cuts.level[i, k]
                self.step_credit[i, steps] = credit
                steps += 1
                charge = self.market.supply[i] * penalty
                if j >= 0:
                    at = self.envier_count[j]
                    self.envier[j, at] = i
                    self.envier_level[j, at] = self.cuts.level[i, k]
                    self.envier_charge[j, at] = charge
                    self.envier_count[j] = at + 1
                    continue
                price = self.cuts.level[i, k] - self.market.utility[i, h]
                if price <= self.node.floor[h]:
                    refund[h] = min(refund[h] + charge, cap)
                else:
                    self.charge_price[used] = price
                    self.charge[used] = charge
                    self.next_charge[used] = self.first_charge[h]
                    self.first_charge[h] = used
                    self.surcharge[h] += charge
                    used += 1
            self.step_level[i, steps] = self.market.infinity
            self.duals.credit[i] = credit
        for h in range(self.market.houses):
            prepaid += refund[h]
        return prepaid

    def cost(self, i: int, h: int) -> int:
        """The least of price − credit + charges, which it is at ``chosen_price``."""
        utility = self.market.utility[i, h]
        floor = self.node.floor[h]
        step = 0
        credit = 0
        price = max(floor, self.node.least[i] - utility)
        while self.step_level[i, step] <= utility + price:
            credit = self.step_credit[i, step]
            step += 1
        lowest = (price << self.shift) - credit
        cost = lowest + self._charges(i, h, price)
        while self.step_level[i, step] <= utility + self.node.ceiling[h]:
            higher = self.step_level[i, step] - utility
            net = (higher << self.shift) - self.step_credit[i, step]
            if net < lowest:  # charges only grow with the price
                lowest = net
                net += self._charges(i, h, higher)
                if net < cost:
                    cost, price = net, higher
            step += 1
        self.chosen_price = price
        return cost

    def _charges(self, i: int, h: int, price: int) -> int:
        """What i is charged for taking h at this price, beyond what was prepaid."""
        result = 0
        at = self.first_charge[h] if price > self.node.floor[h] else 0
        for k in range(self.envier_count[i]):
            charge, worth = self.envier_charge[i, k], self.market.by_house[h, self.envier[i, k]]
            result += charge if worth + price >= self.envier_level[i, k] else 0
        while at:
            charge = self.charge[at]
            result += charge if self.charge_price[at] <= price else 0
            at = self.next_charge[at]
        return result
