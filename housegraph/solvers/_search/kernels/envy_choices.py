"""A node of the tree on who holds what: the houses left to each agent, and what they cost her."""

from .envy_rules import Rules
from .market import Ints, Market, Matrix
from .node import Node

UNHOUSED = -1
PASSES = 3  # of raising subsidies along the arcs


class Choices:
    """If agent i holds h, her own cost is at least ``at_least[i, h]``; infinity rules h out.

    Her remaining houses are ``option[i, k]``, for k below ``option_count[i]``. With only one left,
    she is housed, and it is her ``abode``.
    """

    market: Market
    rules: Rules
    at_least: Matrix
    option: Matrix
    option_count: Ints
    abode: Ints
    free_seats: Ints  # that no housed agent has

    def __init__(self, rules: Rules, node: Node) -> None:
        market = rules.market
        self.market = market
        self.rules = rules
        self.at_least = node.at_least
        self.option = market.zeros(market.agents, market.houses)
        self.option_count, self.abode = market.zeros(2, market.agents)
        self.free_seats = market.zeros(market.houses)

    def reset(self) -> None:
        for i in range(self.market.agents):
            for h in range(self.market.houses):
                self.at_least[i, h] = 0 if self.rules.usable[i, h] else self.market.infinity

    def list_options(self, budget: int) -> bool:
        """Rule out what passes the budget, and what the housed have taken. False if that fails."""
        for h in range(self.market.houses):
            self.free_seats[h] = self.market.capacity[h]
        for i in range(self.market.agents):
            self.abode[i] = UNHOUSED
        changed = True
        while changed:
            changed = False
            for i in range(self.market.agents):
                if self.abode[i] != UNHOUSED:
                    continue
                count = self._list(i, budget)
                if count == 0:
                    return False
                if count == 1:
                    self.abode[i] = self.option[i, 0]
                    self.free_seats[self.abode[i]] -= 1
                    changed = True
        return True

    def _list(self, i: int, budget: int) -> int:
        count = 0
        for h in range(self.market.houses):
            is_left = self.at_least[i, h] <= budget and self.free_seats[h] > 0
            self.at_least[i, h] = self.at_least[i, h] if is_left else self.market.infinity
            self.option[i, count] = h
            count += is_left
        self.option_count[i] = count
        self.market.work += 2 * self.market.houses
        return count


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

    def __init__(self, choices: Choices) -> None:
        market = choices.market
        self.market = market
        self.rules = choices.rules
        self.choices = choices
        self.of_housed = market.zeros(market.agents, market.houses)
        self.of_others, self.is_wanted = market.zeros(2, market.houses)
        self.humblest = market.zeros(market.agents + 1)

    def raise_all(self, budget: int) -> None:
        if not self.rules.is_paid:
            for i in range(self.market.agents):
                self._raise_envy(i)
            return
        for _ in range(PASSES):
            rose = False
            for i in range(self.market.agents):
                rose = self._raise_subsidy(i, budget + 1) or rose
            if not rose:
                break

    def _look_at(self, i: int, j: int) -> None:
        """Find j's option that is worth least to i, with any subsidy, and the next one's worth."""
        least = self.market.infinity
        following = self.market.infinity
        house = -1
        for k in range(self.choices.option_count[j]):
            g = self.choices.option[j, k]
            worth = self.market.utility[i, g]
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

    def _raise_subsidy(self, i: int, too_much: int) -> bool:
        rose = False
        for arc in range(self.rules.seen_from[i], self.rules.seen_from[i + 1]):
            self._look_at(i, self.rules.seen[arc])
            for k in range(self.choices.option_count[i]):
                h = self.choices.option[i, k]
                worth = self.next_worth if h == self.least_house else self.least_worth
                needed = min(worth - self.market.utility[i, h], too_much)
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
                envy = self.rules.felt(worth - self.market.utility[i, h])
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
            own = self.market.utility[i, h]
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
                self.humblest[seats] = self.market.utility[i, g]
                seats += 1
            place -= 1
        self.market.work += 4 * self.market.houses
        return seats
