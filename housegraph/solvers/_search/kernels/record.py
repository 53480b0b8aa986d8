"""The least prices of an allocation, and the best outcome met so far."""

from .flow import Flow
from .market import Ints, Market


class Pricing:
    """An allocation's least subsidies, which are longest paths of envy (Lemma 4.3).

    This is Bellman–Ford, in which only a price that rose is passed on.
    """

    market: Market
    price: Ints
    gets: Ints  # each agent's utility with her subsidy
    taken: Ints
    rose: Ints

    def __init__(self, market: Market) -> None:
        self.market = market
        self.gets = market.zeros(market.agents)
        self.price, self.taken, self.rose = market.zeros(3, market.houses)

    def least_total(self, flow: Flow, limit: int) -> int:
        """For an envy-freeable allocation; ``limit`` if it is at least that."""
        agents = self.market.agents
        paid = 0
        rising = True
        for i in range(agents):
            self.gets[i] = 0
        for h in range(self.market.houses):
            self.taken[h] = flow.taken(h)
            self.price[h] = 0
            self.rose[h] = self.taken[h] > 0
        while rising:
            rising = False
            for h in range(self.market.houses):
                price = self.price[h]
                for k in range(flow.size[h]):
                    i = flow.holder[h, k]
                    price = max(price, self.gets[i] - self.market.by_house[h, i])
                if price > self.price[h] or self.rose[h]:
                    paid += (price - self.price[h]) * self.taken[h]
                    if paid >= limit or self.market.halted[0]:
                        return limit
                    self.price[h] = price
                    self.rose[h] = 0
                    rising = True
                    for i in range(agents):
                        self.gets[i] = max(self.gets[i], self.market.by_house[h, i] + price)
                    self.market.work += agents + 8
            self.market.work += 4 * (agents + self.market.houses)
        return paid


class Record:
    """The best outcome met so far (docs/algorithms.md, step 5 of "Narrowing").

    ``value`` may have been set from outside. If it fell here, ``flow`` and ``price`` are that
    outcome.
    """

    market: Market
    pricing: Pricing
    candidate: Flow
    flow: Flow
    price: Ints
    value: int

    def __init__(self, market: Market) -> None:
        self.market = market
        self.pricing = Pricing(market)
        self.price = market.zeros(market.houses)
        most = min(market.agents, max(market.capacity))
        self.candidate = Flow(market, market.houses, most)
        self.flow = Flow(market, market.houses, most)
        self.value = market.infinity

    def offer(self, flow: Flow, needed_welfare: int) -> bool:
        """Keep this envy-freeable allocation, with its least prices, if it is the best yet."""
        self.candidate.copy_from(flow, self.market.agents)
        if needed_welfare > 0 and self.candidate.welfare(self.market) < needed_welfare:
            return False
        paid = self.pricing.least_total(self.candidate, self.value)
        if paid == self.value:
            return False
        self.value = paid
        self.flow.copy_from(self.candidate, self.market.agents)
        for h in range(self.market.houses):
            self.price[h] = self.pricing.price[h]
        return True
