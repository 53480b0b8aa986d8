"""Local search over prices: change a few ceilings, repair by the auction, and make it cheap."""

from math import log

from .flow import Flow
from .market import Ints, Market, nogil
from .node import Node, NodeStack
from .prices import Descent
from .record import Pricing, Record
from .rng import Rng

UNSEEN = -1
EXHAUSTED = -2


class Seating:
    """At fixed prices, moves indifferent agents along paths that end in a cheaper free seat.

    The prices still admit the allocation (docs/algorithms.md, "Prices"), so it stays envy-free.
    """

    market: Market
    flow: Flow
    price: Ints
    spare: Ints
    queue: Ints
    target: Ints  # the house to which a holder of this one can move
    mover: Ints  # that holder's place

    def __init__(self, descent: Descent) -> None:
        self.market = descent.market
        self.flow = descent.auction.flow
        self.price = descent.node.ceiling
        self.spare = descent.auction.spare
        self.queue, self.target, self.mover = self.market.zeros(3, self.market.houses)

    def cheapen(self) -> bool:
        """Fill the cheapest free seats first. True if anybody moved."""
        moved, dearest = False, 0
        for h in range(self.market.houses):
            self.target[h] = UNSEEN if self.flow.size[h] or self.price[h] >= 0 else EXHAUSTED
            dearest = max(dearest, self.price[h] if self.flow.size[h] else 0)
        while not self.market.halted[0]:
            free = -1
            for h in range(self.market.houses):
                wanted = self.spare[h] and self.target[h] == UNSEEN and self.price[h] < dearest
                if wanted and (free < 0 or self.price[h] < self.price[free]):
                    free = h
            if free < 0:
                break
            moved = self._fill(free, dearest) or moved
        return moved

    def _fill(self, free: int, dearest: int) -> bool:
        """From the dearest house that has a path to this one."""
        self.queue[0] = free
        self.target[free] = free
        size = 1
        done = 0
        source = free
        while done < size and self.price[source] < dearest:
            g = self.queue[done]
            done += 1
            for h in range(self.market.houses):
                if self.target[h] == UNSEEN and self._can_move(h, g):
                    self.queue[size] = h
                    self.target[h] = g
                    size += 1
                    source = h if self.price[h] > self.price[source] else source
            self.market.work += 3 * (self.market.agents + self.market.houses)
        copies, h = self.spare[free], source
        while h != free:
            copies = min(copies, self.flow.copies[h, self.mover[h]])
            h = self.target[h]
        self.spare[free] -= copies
        self.spare[source] += copies
        h, arriving = source, -1
        while h != free:
            leaving = self.flow.holder[h, self.mover[h]]
            self.flow.take(h, self.mover[h], copies)
            if arriving >= 0:
                self.flow.add(arriving, h, copies)
            h, arriving = self.target[h], leaving
        if arriving >= 0:
            self.flow.add(arriving, free, copies)
        for at in range(size):
            self.target[self.queue[at]] = UNSEEN if source != free else EXHAUSTED
        return source != free

    def _can_move(self, h: int, g: int) -> bool:
        """Whether a holder of h likes g as much. She becomes the ``mover``."""
        difference = self.price[h] - self.price[g]
        for k in range(self.flow.size[h]):
            i = self.flow.holder[h, k]
            if self.market.by_house[g, i] - self.market.by_house[h, i] == difference:
                self.mover[h] = k
                return True
        return False


class Annealing:
    """Simulated annealing over ceilings (docs/algorithms.md, "Better outcomes").

    By Fact 2, any ceilings lead to at most one greatest price vector. The node's ceilings are the
    present prices, and ``heat`` is relative to the present total.
    """

    market: Market
    node: Node
    price: Ints
    descent: Descent
    flow: Flow
    seating: Seating
    pricing: Pricing
    record: Record
    accepted: NodeStack
    total: int
    heat: float
    stride: int
    rng: Rng

    def __init__(self, market: Market, seed: int) -> None:
        self.market = market
        self.node = Node(market)
        self.record = Record(market)
        self.descent = Descent(self.node)
        self.price = self.node.ceiling
        self.flow = self.descent.auction.flow
        self.seating = Seating(self.descent)
        self.pricing = Pricing(market)
        self.accepted = NodeStack(self.node, 1)
        self.total = market.infinity
        self.heat = 0.0
        self.stride = 1
        self.rng = Rng(seed)
        self.node.reset(0, 0)

    def restart(self) -> None:
        """From the prices that were put in ``price``."""
        with nogil:
            self.total = self._settle()
            self.accepted.save(0)

    def advance(self, until: int) -> None:
        with nogil:
            while self.market.work < until and self.record.value and not self.market.halted[0]:
                self.accepted.load(0)
                self._disturb()
                paid = self._settle()
                tolerance: float = self.heat * self.rng.exponential()
                if paid <= self.total or (
                    paid < self.market.infinity
                    and log(paid - self.total) < log(self.total + 1) + log(tolerance)
                ):
                    self.total = paid
                    self.accepted.save(0)

    def _settle(self) -> int:
        """The total of the best outcome near these prices, or infinity."""
        infinity = self.market.infinity
        for h in range(self.market.houses):
            self.node.high[h] = self.market.capacity[h]
        for i in range(self.market.agents):
            self.node.descending.best[i] = infinity
        if not self.descent.narrow():
            return infinity
        self.seating.cheapen()
        paid = self._lower_prices()
        while self.seating.cheapen():
            paid = self._lower_prices()
        self.descent.auction.remember()
        if paid < self.record.value:
            self.record.offer(self.flow, -1)
        return paid

    def _lower_prices(self) -> int:
        """To the least ones. An empty house is then offered at the most that nobody envies."""
        paid = self.pricing.least_total(self.flow, self.market.infinity)
        for h in range(self.market.houses):
            price = self.pricing.price[h]
            if not self.flow.size[h]:
                price = self.market.highest_price
                for i in range(self.market.agents):
                    price = min(price, self.pricing.gets[i] - self.market.by_house[h, i])
                self.descent.auction.spare[h] = self.market.capacity[h] if price >= 0 else 0
                self.market.work += self.market.agents
            self.price[h] = price if price >= 0 else -self.market.infinity
        return paid

    def _disturb(self) -> None:
        """Change some ceilings at random. A ceiling of −1 closes the house."""
        houses = self.market.houses
        kind = self.rng.below(8)
        h = self.rng.below(houses)
        step = 1 + self.stride * self.rng.below(16) // 16 * self.rng.below(16) // 16
        if kind == 0:
            self._set(h, -1)
        elif kind == 1:
            self._shift(h, -step)
        elif kind == 2:
            self._set(h, 0)
        elif kind <= 4:  # raise a few, and perhaps lower one
            for _ in range(1 + self.rng.below(3 if kind == 3 else 8)):
                self._shift(self.rng.below(houses), step)
            self._shift(h, 0 if kind == 3 else -step)
        elif kind == 5:  # reopen all
            for g in range(houses):
                self._set(g, max(self.price[g], 0))
            self._shift(h, -step)
        elif kind == 6:
            self._raise_the_paid(h, step)
        else:
            self._exchange_for_closed(h)

    def _raise_the_paid(self, h: int, step: int) -> None:
        """All but h, which becomes unpaid. Now and then an unpaid one rises too."""
        for g in range(self.market.houses):
            if g != h and (self.price[g] or not self.rng.below(10)):
                self._shift(g, step)
        self._set(h, min(self.price[h], 0))

    def _exchange_for_closed(self, h: int) -> None:
        houses = self.market.houses
        g = self.rng.below(houses)
        for _ in range(houses):
            g = g if self.price[g] < 0 else (g + 1) % houses
        self._set(g, 0)
        self._set(h, -1)

    def _shift(self, h: int, step: int) -> None:
        self._set(h, max(self.price[h], -1) + step)

    def _set(self, h: int, price: int) -> None:
        self.price[h] = (
            min(price, self.market.highest_price) if price >= 0 else -self.market.infinity
        )
