"""The bound for a needed welfare (docs/algorithms.md, "Envy against welfare")."""

from .assignment import Assignment
from .flow import Flow
from .market import Market, best_sum
from .node import Node

MOST_STEPS = 8  # along the hull, at one node


class Tradeoff:
    """Whether one assignment can keep within a cost and reach a welfare.

    For any a, b ≥ 0, such an assignment is worth b·welfare − a·cost or more. The best a and b are
    those of the line between ``poor``, which lacks the welfare, and ``rich``, which has it. They
    add up to ``precision``, so that one assignment's duals are a good start for the next.
    """

    market: Market
    node: Node
    cheapest: Assignment  # the tree's own, whose values are the negated costs
    max_welfare: Assignment
    mixed: Assignment
    precision: int
    cost_unit: int  # costs are multiplied by this, to be of a size with welfare
    poor: Flow
    rich: Flow
    last_cost: int  # this and the next are set by _measure
    last_welfare: int
    is_binding: bool  # whether the cheapest assignment lacks the welfare
    has_ruled_out: bool

    def __init__(self, cheapest: Assignment, precision: int, cost_unit: int) -> None:
        node, market = cheapest.node, cheapest.market
        self.market = market
        self.node = node
        self.cheapest = cheapest
        self.max_welfare = Assignment(node, node.max_welfare)
        self.mixed = Assignment(node, node.penalised)
        self.precision = precision
        self.cost_unit = cost_unit
        most = min(market.agents, max(market.capacity))
        self.poor = Flow(market, market.houses, most)
        self.rich = Flow(market, market.houses, most)

    def reaches(self, most_cost: int, needed: int) -> bool:
        """False if that is refuted. ``cheapest`` must just have been solved."""
        self.has_ruled_out = False
        self._measure(self.cheapest.auction.flow)
        self.poor.copy_from(self.cheapest.auction.flow, self.market.agents)
        self.is_binding = self.last_welfare < needed
        if not self.is_binding:
            return True
        most_cost *= self.cost_unit
        poor_cost, poor_welfare = self.last_cost, self.last_welfare
        if not self._solve(self.max_welfare, 0, 1, needed):
            return False
        self.rich.copy_from(self.max_welfare.auction.flow, self.market.agents)
        rich_cost, rich_welfare = self.last_cost, self.last_welfare

        for _ in range(MOST_STEPS):
            if rich_cost <= most_cost:  # then no line refutes the node
                break
            gained = rich_welfare - poor_welfare
            a = self.precision * gained // (gained + rich_cost - poor_cost)
            b = self.precision - a
            if not self._solve(self.mixed, a, b, b * needed - a * most_cost):
                return False
            known = max(b * poor_welfare - a * poor_cost, b * rich_welfare - a * rich_cost)
            if b * self.last_welfare - a * self.last_cost <= known:
                break
            if self.last_welfare >= needed:
                self.rich.copy_from(self.mixed.auction.flow, self.market.agents)
                rich_cost, rich_welfare = self.last_cost, self.last_welfare
            else:
                self.poor.copy_from(self.mixed.auction.flow, self.market.agents)
                poor_cost, poor_welfare = self.last_cost, self.last_welfare
        return True

    def rule_out(self, solved: Assignment) -> bool:
        """The pairs whose reduced cost is more than the gap. True if there is a new one."""
        infinity, at_least = self.market.infinity, self.node.at_least
        value, duals = solved.value, solved.start.duals
        gone = 0
        for i in range(self.market.agents):
            enough = solved.start.best[i] - solved.gap
            for h in range(self.market.houses):
                known = at_least[i, h]
                raised = infinity if value[i, h] + duals[h] < enough else known
                gone += raised > known
                at_least[i, h] = raised
        return gone > 0

    def _solve(self, assignment: Assignment, a: int, b: int, needed: int) -> bool:
        """Whether the most of b·welfare − a·cost is as much as is needed."""
        houses, infinity = self.market.houses, self.market.infinity
        value, at_least, utility = assignment.value, self.node.at_least, self.market.utility
        assignment.level_duals(2 * (a + b) * self.market.highest_price)
        for i in range(self.market.agents):
            for h in range(houses):
                saved = self.cheapest.value[i, h]
                if saved > -infinity and at_least[i, h] < infinity:
                    value[i, h] = b * utility[i, h] + a * self.cost_unit * saved
                else:
                    value[i, h] = -infinity
            assignment.start.best[i] = best_sum(value, i, assignment.start.duals, houses)
        self.market.work += 5 * self.market.agents * houses
        if not assignment.reaches(needed):
            return False
        self.has_ruled_out = self.rule_out(assignment) or self.has_ruled_out
        assignment.force_in()
        self._measure(assignment.auction.flow)
        return True

    def _measure(self, flow: Flow) -> None:
        self.last_welfare = flow.welfare(self.market)
        self.last_cost = 0
        for h in range(self.market.houses):
            for k in range(flow.size[h]):
                if flow.holder[h, k] < self.market.agents:
                    self.last_cost -= self.cheapest.value[flow.holder[h, k], h]
        self.last_cost *= self.cost_unit
