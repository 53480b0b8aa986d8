"""Local search for good allocations: by exchanges in a network, and by seats without one."""

from .envy_rules import Housing, Rules
from .envy_seats import SeatBound
from .market import Ints, Market, Matrix, nogil
from .node import Node, NodeStack
from .record import Record
from .rng import Rng

EMPTY_SEAT = -1
MOST_UPDATES = 12  # of one agent's subsidy on average, after a move; a positive cycle never ends
NEAR_PLACES = 6


class NetworkAnnealing:
    """Moves one agent to another seat, whose holder takes hers, and updates the costs nearby.

    It lowers the ``energy``: the sum of the costs, or for a largest cost, of what passes the
    ``target``. Subsidies stay enough to remove all envy, but need not be the least ones.
    """

    market: Market
    rules: Rules
    housing: Housing
    record: Record
    rng: Rng
    sitter: Matrix  # who has each seat of a house
    seat_of: Ints
    taken: Ints  # the seats of each house that a restart has given out
    pending: Ints  # a ring of the agents whose costs are to be updated
    is_pending: Ints
    head: int
    length: int
    touched: Ints  # the agents whose costs have changed, and what those were
    cost_before: Ints
    touches: int
    energy: int
    target: int
    heat: float  # as a share of the highest price

    def __init__(self, rules: Rules, seed: int) -> None:
        market = rules.market
        self.market = market
        self.rules = rules
        self.housing = Housing(rules)
        self.record = Record(market)
        self.rng = Rng(seed)
        self.sitter = market.zeros(market.houses, max(market.capacity))
        self.seat_of, self.pending, self.is_pending = market.zeros(3, market.agents)
        self.taken = market.zeros(market.houses)
        self.touched, self.cost_before = market.zeros(2, MOST_UPDATES * market.agents)
        self.heat = 0.0

    def restart(self, houses: Ints) -> None:
        """From an allocation, which must be envy-freeable if subsidies are paid."""
        for h in range(self.market.houses):
            for seat in range(self.market.capacity[h]):
                self.sitter[h, seat] = EMPTY_SEAT
            self.taken[h] = 0
        for i in range(self.market.agents):
            self._sit(i, houses[i], self.taken[houses[i]])
            self.taken[houses[i]] += 1
        self.housing.evaluate(self.market.infinity)

    def advance(self, until: int) -> None:
        with nogil:
            self._take_stock()
            while self.market.work < until and self.record.value and not self.market.halted[0]:
                self._try_a_move()
                if self.energy < (self.record.value if self.rules.sums_over_agents else 1):
                    self._take_stock()

    def _take_stock(self) -> None:
        """Record the allocation if it is the best yet, and aim below the best."""
        value = 0
        for i in range(self.market.agents):
            value = self.rules.joined(value, self.rules.rate[i] * self.housing.cost[i], 1)
        if value < self.record.value:
            self.housing.write_into(self.record, value)
        self.target = 0 if self.rules.sums_over_agents else self.record.value - 1
        self.energy = 0
        for i in range(self.market.agents):
            self.energy += self._excess(i, self.housing.cost[i])
        self.market.work += 4 * self.market.agents

    def _excess(self, i: int, cost: int) -> int:
        return max(self.rules.rate[i] * cost - self.target, 0)

    def _try_a_move(self) -> None:
        i = self.rng.below(self.market.agents)
        old = self.housing.house[i]
        new = self._some_house(i)
        seat = self.rng.below(self.market.capacity[new])
        j = self.sitter[new, seat]
        self.market.work += 40
        can_leave = not self.rules.full[old] if j == EMPTY_SEAT else self.rules.usable[j, old]
        if new == old or not (can_leave and self.rules.usable[i, new]):
            return
        old_seat = self.seat_of[i]
        self._sit(i, new, seat)
        self._sit(j, old, old_seat)
        before = self.energy
        is_settled = self._update_around(i, j)
        rise: float = (self.energy - before) / self.market.highest_price
        if is_settled and (rise <= 0 or rise < self.heat * self.rng.exponential()):
            return
        self._sit(i, old, old_seat)
        self._sit(j, new, seat)
        self.energy = before
        for k in range(self.touches - 1, -1, -1):
            self.housing.cost[self.touched[k]] = self.cost_before[k]

    def _some_house(self, i: int) -> int:
        """Any house, one of her best, or one that she likes about as much as a neighbour's."""
        houses = self.market.houses
        kind = self.rng.below(3)
        neighbours = self.rules.seen_from[i + 1] - self.rules.seen_from[i]
        if kind == 0 or houses <= 4 * NEAR_PLACES:
            return self.rng.below(houses)
        if kind == 1 or not neighbours:
            return self.rules.by_liking[i, self.rng.below(1 + self.rng.below(4 * NEAR_PLACES))]
        j = self.rules.seen[self.rules.seen_from[i] + self.rng.below(neighbours)]
        place = self._place_of(i, self.market.utility[i, self.housing.house[j]])
        place += self.rng.below(2 * NEAR_PLACES) - 3 * NEAR_PLACES // 2
        return self.rules.by_liking[i, min(max(place, 0), houses - 1)]

    def _place_of(self, i: int, utility: int) -> int:
        """The number of houses that she values more."""
        low, high = 0, self.market.houses
        while low < high:
            middle = (low + high) // 2
            if self.market.utility[i, self.rules.by_liking[i, middle]] > utility:
                low = middle + 1
            else:
                high = middle
        return low

    def _sit(self, i: int, h: int, seat: int) -> None:
        self.sitter[h, seat] = i
        if i != EMPTY_SEAT:
            self.housing.house[i] = h
            self.seat_of[i] = seat

    def _update_around(self, i: int, j: int) -> bool:
        """Bring the costs up to date. False if that takes too long, or far passes the heat."""
        self.head = 0
        self.length = 0
        self.touches = 0
        self._ask(i)
        if j != EMPTY_SEAT:
            self._ask(j)
            self._ask_seers(j)
        self._ask_seers(i)
        first_wave = self.length
        before = self.energy
        is_settled = True
        while self.length:
            agent = self.pending[self.head]
            self.head = self.head + 1 if self.head + 1 < self.market.agents else 0
            self.length -= 1
            self.is_pending[agent] = 0
            if first_wave <= 0 and is_settled:
                rise: float = (self.energy - before) / self.market.highest_price
                is_settled = self.touches < len(self.touched) and rise <= 8 * self.heat
            first_wave -= 1
            if is_settled:
                self._update(agent)
        return is_settled

    def _update(self, i: int) -> None:
        cost = self.housing.cost_of(i)
        known = self.housing.cost[i]
        if cost == known:
            return
        self.touched[self.touches] = i
        self.cost_before[self.touches] = known
        self.touches += 1
        self.housing.cost[i] = cost
        self.energy += self._excess(i, cost) - self._excess(i, known)
        if self.rules.is_paid:
            self._ask_seers(i)

    def _ask_seers(self, i: int) -> None:
        for arc in range(self.rules.seer_from[i], self.rules.seer_from[i + 1]):
            self._ask(self.rules.seer[arc])

    def _ask(self, i: int) -> None:
        self.market.work += 3
        if not self.is_pending[i]:
            self.is_pending[i] = 1
            end = self.head + self.length
            self.pending[end if end < self.market.agents else end - self.market.agents] = i
            self.length += 1


class SeatAnnealing:
    """Moves some filled seats from one house to others, and solves the assignment again."""

    market: Market
    rules: Rules
    node: Node
    bound: SeatBound
    record: Record
    accepted: NodeStack
    rng: Rng
    filled: Ints
    energy: int
    heat: float  # as a share of the highest price

    def __init__(self, rules: Rules, seed: int) -> None:
        self.market = rules.market
        self.rules = rules
        self.node = Node(rules.market)
        self.bound = SeatBound(rules, self.node)
        self.record = Record(rules.market)
        self.accepted = NodeStack(self.node, 1)
        self.rng = Rng(seed)
        self.filled = rules.market.zeros(rules.market.houses)
        self.heat = 0.0
        self.node.reset(0, 0)

    def restart(self, filled: Ints) -> None:
        """From the seats of an allocation."""
        with nogil:
            for h in range(self.market.houses):
                self.filled[h] = filled[h]
                self.node.high[h] = filled[h]
            self.accepted.save(0)
            self.energy = self.market.infinity
            self._try()

    def advance(self, until: int) -> None:
        with nogil:
            while self.market.work < until and self.record.value and not self.market.halted[0]:
                self.accepted.load(0)
                if self._move_seats():
                    self._try()

    def _try(self) -> None:
        """Solve for the seats in ``node.high``, and accept the result or not."""
        for h in range(self.market.houses):
            if self.node.high[h] and not self.rules.sums_over_envied:
                self.node.high[h] = self.market.capacity[h]  # further holders cause no more envy
            self.node.low[h] = self.node.high[h] if self.rules.full[h] else 0
        limit = self.market.highest_price
        if self.rules.sums_over_agents:
            limit *= self.market.n
        elif self.energy < self.market.infinity:
            limit = self.energy - self.rng.below(2)
        if limit < 0 or not self.bound.is_within(limit, 0):
            return
        value = self.bound.offer_to(self.record)
        rise: float = (value - min(self.energy, value)) / self.market.highest_price
        if rise <= self.heat * self.rng.exponential():
            self.energy = value
            for h in range(self.market.houses):
                self.filled[h] = self.bound.filled[h]
            self.accepted.save(0)

    def _move_seats(self) -> bool:
        """Out of a house that somebody likes, or any house. False if there is no room for them."""
        houses = self.market.houses
        for h in range(houses):
            self.node.high[h] = self.filled[h]
        source = self.rng.below(houses)
        if self.rng.below(2):
            i = self.rng.below(self.market.agents)
            place = 0
            while not self.filled[self.rules.by_liking[i, place]]:
                place += 1
            source = self.rules.by_liking[i, place]
        if not self.filled[source] or self.rules.full[source]:
            return False
        moving = self.filled[source]
        if self.rules.sums_over_envied and self.rng.below(2):
            moving = 1 + self.rng.below(moving)
        self.node.high[source] -= moving
        for _ in range(4 * houses):
            h = self.rng.below(houses)
            moved = min(moving, self.market.capacity[h] - self.node.high[h]) if h != source else 0
            self.node.high[h] += moved
            moving -= moved
            if not moving:
                return True
        return False
