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
    """

    market: Market
    is_paid: bool
    counts: bool
    sums_over_envied: bool
    sums_over_agents: bool
    usable: Matrix  # 1 where the agent may hold the house
    full: Ints  # 1 where no seat may stay empty
    by_liking: Matrix  # each agent's houses, the best first
    seen_from: Ints
    seen: Ints
    seer_from: Ints
    seer: Ints
    needs_pairs: bool  # a welfare is needed, or all allocations are listed
    is_twin: Ints  # 1 where the agent cannot be told from the one before
    precision: int  # see Tradeoff

    def __init__(self, market: Market, tables: "Tables") -> None:
        self.market = market
        self.is_paid = tables.objective.pays
        self.counts = tables.objective.counts
        self.sums_over_envied = tables.shape.sums_over_envied
        self.sums_over_agents = tables.shape.sums_over_agents
        self.usable = tables.usable
        self.full = tables.full
        self.by_liking = tables.by_liking
        self.seen_from, self.seen = tables.seen
        self.seer_from, self.seer = tables.seers
        self.needs_pairs = tables.needs_pairs
        self.is_twin = tables.is_twin
        self.precision = tables.precision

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
        own = self.market.utility[i, self.house[i]]
        first, end = self.rules.seen_from[i], self.rules.seen_from[i + 1]
        result = 0
        for k in range(first, end):
            j = self.rules.seen[k]
            gain = self.market.utility[i, self.house[j]] - own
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
        for _ in range(self.market.agents + 1):
            value = 0
            rose = False
            for i in range(self.market.agents):
                needed = self.cost_of(i)
                rose = rose or needed > self.cost[i]
                self.cost[i] = needed
                value = self.rules.joined(value, needed, 1)
                if value >= limit:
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
