"""What is minimised, who sees whom, and what an allocation in a network costs."""

from typing import TYPE_CHECKING

from .market import Ints, Market, Matrix
from .record import Record

if TYPE_CHECKING:
    from ..envy.search import Tables


class Rules:
    """An objective, as one worker sees it (docs/algorithms.md, "Envy and networks").

    An agent's *own cost* is her least subsidy if the objective ``is_paid``, and otherwise her envy.
    Agent i sees ``seen[k]``, for k from ``seen_from[i]`` up to ``seen_from[i + 1]``. The agents who
    see her are listed likewise in ``seer``.

    Her envy of j in house g is ``theirs(i, j, g) − own(i, h)``. Subsidies are kept per unit of
    weight, so one counts ``rate`` times towards the objective. Without weights, both ``factor``
    and ``rate`` are 1.
    """

    market: Market
    is_paid: bool
    counts: bool
    sums_over_envied: bool
    sums_over_agents: bool
    worth: Matrix  # the utilities; far below all others where a house is unacceptable
    factor: Ints  # inversely proportional to each agent's weight
    rate: Ints
    lowest_factor: int
    highest_factor: int
    most_each: int  # no own cost is higher, in any outcome
    rounding: int  # 1 if ``worth`` was rounded down, so that no envy is overstated
    most_pairs: int  # of two agents' houses that are compared one by one
    is_mutual: Ints  # for each entry of ``seen``, whether that agent sees her too
    usable: Matrix  # 1 where the agent may hold the house
    full: Ints  # 1 where no seat may stay empty
    by_liking: Matrix  # each agent's houses, the best first
    seen_from: Ints
    seen: Ints
    seer_from: Ints
    seer: Ints
    needs_pairs: bool  # a welfare is needed, or all allocations are listed
    is_twin: Ints  # 1 where the agent cannot be told from the one before
    precision: int  # for this and the next, see Tradeoff
    cost_unit: int

    def __init__(self, market: Market, tables: "Tables") -> None:
        self.market = market
        self.is_paid = tables.objective.pays
        self.counts = tables.objective.counts
        self.sums_over_envied = tables.shape.sums_over_envied
        self.sums_over_agents = tables.shape.sums_over_agents
        self.worth, self.factor, self.rate = tables.arc_costs
        self.lowest_factor = min(self.factor)
        self.highest_factor = max(self.factor)
        self.most_each = tables.most_each
        self.rounding = tables.rounding
        self.most_pairs = tables.most_pairs
        self.is_mutual = tables.is_mutual
        self.usable = tables.usable
        self.full = tables.full
        self.by_liking = tables.by_liking
        self.seen_from, self.seen = tables.seen
        self.seer_from, self.seer = tables.seers
        self.needs_pairs = tables.needs_pairs
        self.is_twin = tables.is_twin
        self.precision = tables.precision
        self.cost_unit = tables.cost_unit

    def own(self, i: int, h: int) -> int:
        """What her own house is worth to her, per unit of her weight."""
        return self.factor[i] * (self.worth[i, h] + self.rounding)

    def theirs(self, i: int, j: int, g: int) -> int:
        """What j's house is worth to her, per unit of j's weight."""
        return self.factor[j] * self.worth[i, g]

    def most_for(self, i: int, budget: int) -> int:
        """The highest own cost that she can have within the budget."""
        return min(budget // self.rate[i] if self.rate[i] > 1 else budget, self.most_each)

    def felt(self, gain: int) -> int:
        """What it counts that an agent would gain this much by another's house."""
        if gain <= 0:
            return 0
        return 1 if self.counts else gain

    def capped(self, envy: int) -> int:
        """An agent's own cost, from the sum of what she feels."""
        return envy if self.sums_over_envied else min(envy, 1)

    def joined(self, value: int, own_cost: int, copies: int) -> int:
        """The objective's value with some more agents."""
        return value + copies * own_cost if self.sums_over_agents else max(value, own_cost)

    def most_in_all(self, budget: int) -> int:
        """The most that all own costs can add up to within the budget."""
        return budget if self.sums_over_agents else budget * self.market.n


class Housing:
    """An allocation in a network, with each agent's own cost."""

    market: Market
    rules: Rules
    house: Ints
    cost: Ints

    def __init__(self, rules: Rules) -> None:
        self.market = rules.market
        self.rules = rules
        self.house, self.cost = rules.market.zeros(2, rules.market.agents)

    def cost_of(self, i: int) -> int:
        """For a subsidy, this is what she needs while the others are paid their ``cost``."""
        own = self.rules.own(i, self.house[i])
        first, end = self.rules.seen_from[i], self.rules.seen_from[i + 1]
        result = 0
        for k in range(first, end):
            j = self.rules.seen[k]
            gain = self.rules.theirs(i, j, self.house[j]) - own
            if self.rules.is_paid:
                result = max(result, gain + self.cost[j])
            else:
                result += self.rules.felt(gain)
        self.market.work += 2 * (end - first) + 4
        return result if self.rules.is_paid else self.rules.capped(result)

    def evaluate(self, limit: int) -> int:
        """Set the costs, and give the objective's value; ``limit`` if it is at least that.

        Subsidies are longest paths, by Bellman–Ford. After n rounds, only a positive cycle rises.
        """
        for i in range(self.market.agents):
            self.cost[i] = 0
        for sweep in range(self.market.agents + 1):
            value = 0
            rose = False
            for k in range(self.market.agents):
                i = self.market.agents - 1 - k if sweep & 1 else k  # so a rise runs either way
                needed = self.cost_of(i)
                rose = rose or needed > self.cost[i]
                self.cost[i] = needed
                value = self.rules.joined(value, self.rules.rate[i] * needed, 1)
                if value >= limit or needed > self.rules.most_each:
                    return limit
            if not (rose and self.rules.is_paid):
                return value
        return limit

    def write_into(self, record: Record, value: int) -> None:
        record.value = value
        for h in range(self.market.houses):
            record.flow.size[h] = 0
        for i in range(self.market.agents):
            record.flow.append(i, self.house[i], 1)
