"""The tree on who holds what, for an instance with a network or weights."""

from .assignment import Assignment
from .envy_choices import UNHOUSED, Choices
from .envy_own_costs import OwnCosts
from .envy_rules import Housing, Rules
from .envy_tradeoff import Tradeoff
from .envy_tree import AllocationTree
from .flow import Flow
from .market import Ints, Market, best_sum, nogil
from .node import Node, NodeStack
from .record import Record

NARROWINGS = 2  # of one node
NOBODY = -1


class NetworkBound:
    """The cheapest assignment at the agents' own costs (docs/algorithms.md, "Who holds what").

    A housed agent's envy of an unhoused neighbour is charged to that neighbour's choice.
    """

    market: Market
    rules: Rules
    choices: Choices
    own_costs: OwnCosts
    cheapest: Assignment
    charged: Ints  # for each agent, whether her envy is charged to somebody

    def __init__(self, node: Node, choices: Choices) -> None:
        self.market = node.market
        self.rules = choices.rules
        self.choices = choices
        self.own_costs = OwnCosts(choices)
        self.cheapest = Assignment(node, node.cheapest)
        self.charged = node.market.zeros(node.market.agents)

    def is_within(self, budget: int) -> bool:
        self.own_costs.raise_all(budget)
        value, houses = self.cheapest.value, self.market.houses
        for i in range(self.market.agents):
            self.charged[i] = 0
            most = self.rules.most_for(i, budget)
            times = self.rules.rate[i]
            for h in range(houses):
                cost = self.choices.at_least[i, h]
                value[i, h] = -times * cost if cost <= most else -self.market.infinity
        if self.rules.sums_over_agents:
            for i in range(self.market.agents):
                if self.choices.abode[i] != UNHOUSED:
                    self._charge_neighbours(i, self.choices.abode[i], budget)
        self.cheapest.level_duals(2 * self.market.highest_price)
        for i in range(self.market.agents):
            self.cheapest.start.best[i] = best_sum(value, i, self.cheapest.start.duals, houses)
        self.market.work += 3 * self.market.agents * houses
        return self.cheapest.reaches(-self.rules.most_in_all(budget))

    def _charge_neighbours(self, i: int, h: int, budget: int) -> None:
        """All of them if her envies add up; otherwise only the one who promises the most."""
        if self.choices.at_least[i, h] > self.rules.most_for(i, budget):
            return
        adds_up = self.rules.sums_over_envied and not self.rules.is_paid
        if adds_up:
            self.cheapest.value[i, h] = -self.own_costs.of_housed[i, h]
        chosen = NOBODY
        most = 0
        for arc in range(self.rules.seen_from[i], self.rules.seen_from[i + 1]):
            j = self.rules.seen[arc]
            if self.choices.abode[j] != UNHOUSED:
                continue
            if adds_up:
                self._charge(i, h, j, budget)
                continue
            promise = 0
            for k in range(self.choices.option_count[j]):
                promise += self._caused(i, h, j, self.choices.option[j, k])
            promise = 4 * promise // self.choices.option_count[j]
            if promise > most:
                chosen = j
                most = promise
        if chosen != NOBODY:
            self._charge(i, h, chosen, budget)

    def _charge(self, i: int, h: int, j: int, budget: int) -> None:
        self.charged[i] = 1
        for k in range(self.choices.option_count[j]):
            g = self.choices.option[j, k]
            charged = self.cheapest.value[j, g] - self._caused(i, h, j, g)
            self.cheapest.value[j, g] = charged if charged >= -budget else -self.market.infinity

    def _caused(self, i: int, h: int, j: int, g: int) -> int:
        """What j in g adds to the cost of i in h."""
        gain = self.rules.theirs(i, j, g) - self.rules.own(i, h)
        self.market.work += 4
        if self.rules.is_paid:
            more = gain + self.choices.at_least[j, g] - self.choices.at_least[i, h]
            return self.rules.rate[i] * max(more, 0)
        if self.rules.sums_over_envied:
            return self.rules.felt(gain)
        return 0 if self.choices.at_least[i, h] else self.rules.felt(gain)

    def spare(self, i: int, h: int) -> int:
        """By how much the budget is above the bound, if i holds h."""
        reduced = self.cheapest.start.best[i] - self.cheapest.value[i, h]
        return self.cheapest.gap - reduced + self.cheapest.start.duals[h]

    def rule_out(self, budget: int) -> bool:
        """The pairs that cost too much, or that somebody would envy too much. True if any."""
        any_gone = False
        for i in range(self.market.agents):
            for k in range(self.choices.option_count[i]):
                h = self.choices.option[i, k]
                if self.spare(i, h) < 0:
                    self.choices.at_least[i, h] = self.market.infinity
                    any_gone = True
        for i in range(self.market.agents):
            bearable = self._bearable(i, budget)
            if bearable < self.market.infinity // 2:
                any_gone = self._rule_out_above(i, bearable, budget) or any_gone
        return any_gone

    def _bearable(self, i: int, budget: int) -> int:
        """The most that an unhoused neighbour's house, with any subsidy, can be worth to her."""
        if self.charged[i] and self.rules.sums_over_envied and not self.rules.is_paid:
            return self.market.infinity  # the charges have said it all
        result = -self.market.infinity
        most = self.rules.most_for(i, budget)
        for k in range(self.choices.option_count[i]):
            h = self.choices.option[i, k]
            if self.choices.at_least[i, h] > most:
                continue
            room = most
            if self.rules.sums_over_agents and not self.charged[i]:
                more = self.rules.most_for(i, self.spare(i, h))
                room = min(room, self.choices.at_least[i, h] + more)
            if self.rules.sums_over_envied and not self.rules.is_paid:
                room -= self.own_costs.of_housed[i, h]
            if self.rules.counts and room > 0:
                return self.market.infinity
            result = max(result, self.rules.own(i, h) + room)
        return result

    def _rule_out_above(self, i: int, bearable: int, budget: int) -> bool:
        any_gone = False
        for arc in range(self.rules.seen_from[i], self.rules.seen_from[i + 1]):
            j = self.rules.seen[arc]
            if self.choices.abode[j] != UNHOUSED:
                continue
            for k in range(self.choices.option_count[j]):
                g = self.choices.option[j, k]
                cost = self.choices.at_least[j, g]
                worth = self.rules.theirs(i, j, g) + (cost if self.rules.is_paid else 0)
                if cost <= budget and worth > bearable:
                    self.choices.at_least[j, g] = self.market.infinity
                    any_gone = True
            self.market.work += 3 * self.choices.option_count[j]
        return any_gone


class NetworkTree(AllocationTree):
    """A split asks whether one agent holds one house."""

    choices: Choices
    bound: NetworkBound
    housing: Housing

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.node = Node(rules.market, 0, True)
        self.choices = Choices(rules, self.node)
        self.bound = NetworkBound(self.node, self.choices)
        self.housing = Housing(rules)
        self._set_up(NodeStack(self.node, 8), Record(rules.market), 1)
        self.raises_welfare = False
        if rules.needs_pairs:
            self.tradeoff = Tradeoff(self.bound.cheapest, rules.precision, rules.cost_unit)

    def reset(self) -> None:
        """The root."""
        self._reset_seats()
        self.choices.reset()

    def lower_bound(self) -> int:
        """What the node's assignment proves about its allocations that are within the budget."""
        with nogil:
            alive = self.choices.list_options(self.budget) and self.bound.is_within(self.budget)
        if not alive:
            return self.budget + 1
        return self.budget - self.bound.cheapest.gap if self.rules.sums_over_agents else 0

    def _expand(self) -> int:
        """Put the node's children on the stack, and return their number."""
        has_changed = True
        for _ in range(NARROWINGS):
            if not (self.choices.list_options(self.budget) and self.bound.is_within(self.budget)):
                return 0
            if not self.listing and self._offer(self.bound.cheapest.auction.flow):
                return self._again()
            has_changed = self.bound.rule_out(self.budget)
            if self.welfare >= 0:
                if not self.tradeoff.reaches(self.rules.most_in_all(self.budget), self.welfare):
                    return 0
                if self.tradeoff.is_binding and self._offer(self.tradeoff.rich):
                    return self._again()
                has_changed = has_changed or self.tradeoff.has_ruled_out
            if not has_changed:
                break
        return self._divide(has_changed)

    def _divide(self, has_changed: bool) -> int:
        if has_changed and not self.choices.list_options(self.budget):
            return 0
        i = self._most_constrained()
        if i != NOBODY:
            return self._split_on_pair(i, self._likeliest_house(i))
        if has_changed:
            return self._again()
        if self.listing:
            self._offer(self.bound.cheapest.auction.flow)
        return 0

    def _value_of(self, flow: Flow, limit: int) -> int:
        flow.list_houses(self.housing.house)
        return self.housing.evaluate(limit)

    def _most_constrained(self) -> int:
        """The agent with few houses left, a low weight, and many neighbours, above all housed."""
        chosen = NOBODY
        most = 0
        for i in range(self.market.agents):
            if self.choices.abode[i] != UNHOUSED:
                continue
            pull = 1
            for arc in range(self.rules.seen_from[i], self.rules.seen_from[i + 1]):
                pull += 1 if self.choices.abode[self.rules.seen[arc]] == UNHOUSED else 3
            for arc in range(self.rules.seer_from[i], self.rules.seer_from[i + 1]):
                pull += 1 if self.choices.abode[self.rules.seer[arc]] == UNHOUSED else 3
            score = 1 + 4096 * pull // (self.choices.option_count[i] * self.rules.rate[i])
            if score > most:
                chosen = i
                most = score
        return chosen

    def _likeliest_house(self, i: int) -> int:
        """The one that leaves most of the budget; of those, the one that she likes best."""
        chosen = self.choices.option[i, 0]
        for k in range(self.choices.option_count[i]):
            h = self.choices.option[i, k]
            more = self.bound.spare(i, h) - self.bound.spare(i, chosen)
            is_nicer = self.market.utility[i, h] > self.market.utility[i, chosen]
            if more > 0 or (more == 0 and is_nicer):
                chosen = h
        return chosen
