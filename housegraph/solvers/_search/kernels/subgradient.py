"""The search for good penalties. Floats only choose the step, so the bound is exact."""

from math import sqrt

from .flow import Flow
from .market import Floats, Ints, Market, best_sum
from .node import Cuts, Node
from .penalties import Penalties

ONE = 1024  # directions and frequencies are fixed-point numbers
PACE = 0.7
SLOWING = 0.93
MOMENTUM = 4


class Subgradient:
    """Raises the bound of docs/algorithms.md, "Penalties", by steps along the violated cuts."""

    market: Market
    node: Node
    cuts: Cuts
    penalties: Penalties
    flow: Flow
    paid: Ints  # the price of each single house that the relaxation takes
    gets: Ints
    home: Ints  # the house of a single agent, and her price
    pay: Ints
    shared: bool  # whether any house with copies is taken
    usage: Ints  # how often it was taken

    def __init__(self, node: Node, shift: int) -> None:
        market = node.market
        self.market = market
        self.node = node
        self.cuts = node.cuts
        self.penalties = Penalties(node, shift)
        self.flow = self.penalties.assignment.auction.flow
        self.gets = market.zeros(market.agents)
        self.home, self.pay = market.zeros(2, market.agents)
        self.paid, self.usage = market.zeros(2, market.houses)

    def narrow(self, budget: int, rounds: int) -> bool:
        """Refute or narrow the node."""
        pace: float = PACE
        least_gap = self.market.infinity
        self.penalties.prepare()
        for turn in range(rounds + 1):
            if not self.penalties.is_within(budget):
                return False
            gap = self.penalties.assignment.gap
            if turn == rounds or (turn == rounds - 1 and gap < least_gap):
                break
            if gap < least_gap:
                least_gap = gap
                self._keep_best(False)
            else:
                pace *= SLOWING
            if turn == rounds - 1:
                self._keep_best(True)
                continue
            self._read_relaxation(turn)
            norm = self._turn_direction()
            if not norm:
                break
            self._step(pace * ONE * float(gap + (1 << self.penalties.shift)) / float(norm))
        return self.penalties.duals.narrow()

    def rate(self, contested: Floats) -> None:
        """A house is worth a split if its penalties are high and it was taken only at times."""
        for h in range(self.market.houses):
            usage: float = float(self.usage[h]) / ONE + 0.02
            weight = self.penalties.assignment.refund[h] + self.penalties.surcharge[h] // 2
            weight += 1 << self.penalties.shift
            contested[h] = float(weight) * usage * sqrt(usage * (1.04 - usage))

    def _keep_best(self, restore: bool) -> None:
        """Save the penalties as the best so far, or restore those."""
        for i in range(self.market.agents):
            for k in range(self.cuts.size[i]):
                if restore:
                    self.cuts.penalty[i, k] = self.cuts.best_penalty[i, k]
                else:
                    self.cuts.best_penalty[i, k] = self.cuts.penalty[i, k]

    def _step(self, length: float) -> None:
        largest: float = float(self.market.highest_price << self.penalties.shift)
        for i in range(self.market.agents):
            for k in range(self.cuts.size[i]):
                moved: float = float(self.cuts.penalty[i, k]) + length * self.cuts.direction[i, k]
                self.cuts.penalty[i, k] = int(min(max(0.0, moved), largest))

    def _read_relaxation(self, turn: int) -> None:
        """Who holds what in the penalised assignment, and at what price."""
        self.shared = False
        for i in range(self.market.agents):
            self.gets[i] = self.market.infinity
            self.pay[i] = -self.market.infinity
        for h in range(self.market.houses):
            self.paid[h] = -self.market.infinity
            for k in range(self.flow.size[h]):
                i = self.flow.holder[h, k]
                if i < self.market.agents:
                    self.penalties.cost(i, h)
                    price = self.penalties.chosen_price
                    self.gets[i] = min(self.gets[i], self.market.utility[i, h] + price)
                    if self.market.supply[i] == 1:
                        self.home[i] = h
                        self.pay[i] = price
                    if self.node.high[h] == 1:
                        self.paid[h] = price
                    else:
                        self.shared = True
            self.usage[h] += ((ONE if self.paid[h] >= 0 else 0) - self.usage[h]) // (turn + 1)

    def _turn_direction(self) -> int:
        """Add violated cuts, and mix the subgradient into the direction. Returns its square."""
        norm = 0
        for i in range(self.market.agents):
            gets = self.gets[i]
            squares = 0
            self._cut_envy(i)
            for k in range(self.cuts.size[i]):
                h, level = self.cuts.target[i, k], self.cuts.level[i, k]
                slope = ONE if self._worth(i, h) >= level else 0
                slope -= ONE if gets >= level else 0
                way = self.cuts.direction[i, k]
                way += (slope - way) // MOMENTUM
                self.cuts.direction[i, k] = way
                squares += way * way if way > 0 or self.cuts.penalty[i, k] else 0
            norm += squares * self.market.supply[i]
            self.market.work += self.market.houses + 32 * self.cuts.size[i]
        return norm

    def _worth(self, i: int, target: int) -> int:
        """What i sees in the relaxation's bundle for a cut's target."""
        if target < self.market.houses:
            return self.market.utility[i, target] + self.paid[target]
        j = target - self.market.houses
        return self.market.utility[i, self.home[j]] + self.pay[j]

    def _cut_envy(self, i: int) -> None:
        """Against what she envies most: a single house, or else a single agent."""
        houses = self.market.houses
        level = best_sum(self.market.utility, i, self.paid, houses)
        target = -1
        if self.shared:
            for j in range(self.market.agents):
                if self._worth(i, houses + j) > level:
                    level = self._worth(i, houses + j)
                    target = houses + j
        if level > self.gets[i]:
            if target < 0:
                target = 0
                while self.market.utility[i, target] + self.paid[target] != level:
                    target += 1
            self._add_cut(i, target, level)

    def _add_cut(self, i: int, h: int, level: int) -> None:
        """Unless one is near it. An idle cut may make room."""
        weakest, size = -1, self.cuts.size[i]
        for k in range(size):
            below = level - self.cuts.level[i, k]
            if self.cuts.target[i, k] == h and 0 <= 4 * below < level - self.gets[i]:
                return
            idle = self.cuts.penalty[i, k] == 0 and self.cuts.best_penalty[i, k] == 0
            if idle and (
                weakest < 0 or self.cuts.direction[i, k] < self.cuts.direction[i, weakest]
            ):
                weakest = k
        if weakest >= 0 and (size == self.cuts.width or self.cuts.direction[i, weakest] <= 0):
            size -= 1
            for k in range(weakest, size):
                self.cuts.move(i, k + 1, k)
        if size < self.cuts.width:
            self.cuts.insert(i, size, h, level)
            self.cuts.size[i] = size + 1
