"""Lower bounds on what each agent costs in each of her houses, from her neighbours' choices."""

from .envy_choices import UNHOUSED, Choices
from .envy_rules import Rules
from .market import Ints, Market, Matrix

PASSES = 3  # of raising subsidies along the arcs


class PairCosts:
    """Compares the houses of two agents who see each other, pair by pair, for subsidies.

    Two holdings that make a positive cycle exclude each other. And if i holds h, then j costs
    something, which is added up over all j. This pays where outcomes are rare, as with weights.
    """

    market: Market
    rules: Rules
    choices: Choices
    of_others: Ints  # what her neighbours cost at least, for each of her options
    lead: Ints  # for each of j's options: how much more i values it than j does
    envied: Ints  # what it is worth to i, with j's subsidy
    enjoyed: Ints  # what it is worth to j
    paid: Ints  # and j's least subsidy in it

    def __init__(self, choices: Choices) -> None:
        self.market = choices.market
        self.rules = choices.rules
        self.choices = choices
        lines = self.market.zeros(5, self.market.houses)
        self.of_others, self.lead, self.envied, self.enjoyed, self.paid = lines

    def begin(self, i: int) -> None:
        for k in range(self.choices.option_count[i]):
            self.of_others[k] = 0

    def raise_beside(self, i: int, j: int, budget: int) -> bool:
        """Raise i's subsidies by j's options. True if one rose."""
        for k in range(self.choices.option_count[j]):
            g = self.choices.option[j, k]
            self.paid[k] = self.choices.at_least[j, g]
            self.enjoyed[k] = self.rules.own(j, g)
            self.lead[k] = self.rules.theirs(i, j, g) - self.enjoyed[k]
            self.envied[k] = self.rules.theirs(i, j, g) + self.paid[k]
        self.market.work += 4 * self.choices.option_count[j] + 8
        most = self.rules.most_for(i, budget)
        most_of_other = self.rules.most_for(j, budget)
        rose = False
        for k in range(self.choices.option_count[i]):
            h = self.choices.option[i, k]
            if self.choices.at_least[i, h] > most:
                continue
            needed = self._needed(i, k, j, most_of_other)
            if needed <= most:
                in_all = self.rules.joined(self.of_others[k], self.rules.rate[i] * needed, 1)
                needed = needed if in_all <= budget else most + 1
            if needed > self.choices.at_least[i, h]:
                self.choices.at_least[i, h] = min(needed, most + 1)
                rose = True
        return rose

    def _needed(self, i: int, k: int, j: int, most_of_other: int) -> int:
        """Her least subsidy in her k-th option. It adds j's to ``of_others``."""
        infinity = self.market.infinity
        h = self.choices.option[i, k]
        own = self.rules.own(i, h)
        seen_by_other = self.rules.theirs(j, i, h)
        most_lead = own - seen_by_other
        seen_by_other += self.choices.at_least[i, h]
        one_is_housed = self.choices.abode[i] != UNHOUSED or self.choices.abode[j] != UNHOUSED
        taken = -1 if one_is_housed or self.choices.free_seats[h] > 1 else h
        least_envied = infinity
        least_paid = infinity
        for at in range(self.choices.option_count[j]):
            subsidy = max(self.paid[at], seen_by_other - self.enjoyed[at])
            is_out = (self.lead[at] > most_lead) | (subsidy > most_of_other)
            is_out |= self.choices.option[j, at] == taken
            least_envied = min(least_envied, infinity if is_out else self.envied[at])
            least_paid = min(least_paid, infinity if is_out else subsidy)
        self.market.work += 2 * self.choices.option_count[j] + 8
        if least_paid == infinity:
            return infinity
        cost = self.rules.rate[j] * least_paid
        self.of_others[k] = self.rules.joined(self.of_others[k], cost, 1)
        return max(least_envied - own, self.choices.at_least[i, h])


class OwnCosts:
    """Raises each agent's own costs, by the least enviable houses that her neighbours can get."""

    market: Market
    rules: Rules
    choices: Choices
    of_housed: Matrix  # her envy of the neighbours who are housed
    of_others: Ints  # and of the others, for one agent at a time
    is_wanted: Ints  # 1 where one of those others may get the house
    humblest: Ints  # what the least enviable of those seats are worth to her, rising
    least_worth: int  # this and the next two are set by _look_at
    least_house: int
    next_worth: int
    pairs: PairCosts

    def __init__(self, choices: Choices) -> None:
        market = choices.market
        self.market = market
        self.rules = choices.rules
        self.choices = choices
        self.of_housed = market.zeros(market.agents, market.houses)
        self.of_others, self.is_wanted = market.zeros(2, market.houses)
        self.humblest = market.zeros(market.agents + 1)
        self.pairs = PairCosts(choices)

    def raise_all(self, budget: int) -> None:
        if not self.rules.is_paid:
            for i in range(self.market.agents):
                self._raise_envy(i)
            return
        for _ in range(PASSES):
            rose = False
            for i in range(self.market.agents):
                rose = self._raise_subsidy(i, budget) or rose
            if not rose:
                break

    def _look_at(self, i: int, j: int) -> None:
        """Find j's option that is worth least to i, with any subsidy, and the next one's worth."""
        least = self.market.infinity
        following = self.market.infinity
        house = -1
        for k in range(self.choices.option_count[j]):
            g = self.choices.option[j, k]
            worth = self.rules.theirs(i, j, g)
            worth += self.choices.at_least[j, g] if self.rules.is_paid else 0
            following = min(following, max(least, worth))
            house = g if worth < least else house
            least = min(least, worth)
        one_is_housed = self.choices.abode[i] != UNHOUSED or self.choices.abode[j] != UNHOUSED
        can_share = one_is_housed or self.choices.free_seats[house] > 1
        self.least_worth = least
        self.least_house = -1 if can_share else house
        self.next_worth = following
        self.market.work += 3 * (self.choices.option_count[j] + self.choices.option_count[i]) + 8

    def _raise_subsidy(self, i: int, budget: int) -> bool:
        too_much = self.rules.most_for(i, budget) + 1
        rose = False
        if self.rules.most_pairs:
            self.pairs.begin(i)
        for arc in range(self.rules.seen_from[i], self.rules.seen_from[i + 1]):
            j = self.rules.seen[arc]
            pairs = self.choices.option_count[i] * self.choices.option_count[j]
            if pairs <= self.rules.most_pairs and self.rules.is_mutual[arc]:
                rose = self.pairs.raise_beside(i, j, budget) or rose
                continue
            self._look_at(i, j)
            for k in range(self.choices.option_count[i]):
                h = self.choices.option[i, k]
                worth = self.next_worth if h == self.least_house else self.least_worth
                needed = min(worth - self.rules.own(i, h), too_much)
                if needed > self.choices.at_least[i, h]:
                    self.choices.at_least[i, h] = needed
                    rose = True
        return rose

    def _raise_envy(self, i: int) -> None:
        count = self.choices.option_count[i]
        for k in range(count):
            self.of_housed[i, self.choices.option[i, k]] = 0
            self.of_others[k] = 0
        unhoused = 0
        for arc in range(self.rules.seen_from[i], self.rules.seen_from[i + 1]):
            j = self.rules.seen[arc]
            self._look_at(i, j)
            unhoused += self.choices.abode[j] == UNHOUSED
            for k in range(count):
                h = self.choices.option[i, k]
                worth = self.next_worth if h == self.least_house else self.least_worth
                envy = self.rules.felt(worth - self.rules.own(i, h))
                if self.choices.abode[j] == UNHOUSED:
                    self.of_others[k] += envy
                else:
                    self.of_housed[i, h] += envy
        if unhoused > 1:
            self._seat_apart(i, unhoused)
        for k in range(count):
            h = self.choices.option[i, k]
            envy = self.rules.capped(self.of_housed[i, h] + self.of_others[k])
            self.choices.at_least[i, h] = max(self.choices.at_least[i, h], envy)

    def _seat_apart(self, i: int, unhoused: int) -> None:
        """Her unhoused neighbours need a seat each, and none of them gets hers."""
        seats = self._list_humblest(i, unhoused + 1)
        for k in range(self.choices.option_count[i]):
            h = self.choices.option[i, k]
            own = self.rules.own(i, h)
            takes_one = self.is_wanted[h] and self.choices.abode[i] == UNHOUSED
            at = (seats if takes_one else min(seats, unhoused)) - 1
            envy = 0
            while at >= 0 and self.humblest[at] > own:
                envy += self.rules.felt(self.humblest[at] - own)
                at -= 1
            self.of_others[k] = max(self.of_others[k], envy)

    def _list_humblest(self, i: int, most: int) -> int:
        """Fill ``humblest`` with at most so many seats, and return their number."""
        for h in range(self.market.houses):
            self.is_wanted[h] = 0
        for arc in range(self.rules.seen_from[i], self.rules.seen_from[i + 1]):
            j = self.rules.seen[arc]
            if self.choices.abode[j] == UNHOUSED:
                for k in range(self.choices.option_count[j]):
                    self.is_wanted[self.choices.option[j, k]] = 1
        seats = 0
        place = self.market.houses - 1
        while place >= 0 and seats < most:
            g = self.rules.by_liking[i, place]
            for _ in range(min(self.choices.free_seats[g] * self.is_wanted[g], most - seats)):
                worth = self.rules.worth[i, g]  # and its holder may have any weight
                factor = self.rules.lowest_factor if worth > 0 else self.rules.highest_factor
                self.humblest[seats] = factor * worth
                seats += 1
            place -= 1
        self.market.work += 4 * self.market.houses
        return seats
