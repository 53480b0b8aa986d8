"""The depth-first search."""

from math import log
from typing import TYPE_CHECKING

from .depth_first import DepthFirst
from .market import Market, nogil
from .narrowing import Narrowing
from .node import Node, NodeStack
from .record import Record
from .segments import Segments
from .splits import Splits
from .subgradient import Subgradient

if TYPE_CHECKING:
    from ..prices.tactics import Tactic

MOST_CHILDREN = 6


class Tree(DepthFirst):
    """The tree on houses and prices (docs/algorithms.md, "The exact search")."""

    node: Node
    narrowing: Narrowing
    subgradient: Subgradient
    segments: Segments
    splits: Splits
    probed: NodeStack
    chosen: int  # the house of the last split
    probes: int  # this and the rest are the tactic's
    promising: int
    by_envy: bool
    rounds: int
    next_rounds: int

    def __init__(self, market: Market, tactic: "Tactic", shift: int) -> None:
        self.node = Node(market, tactic.cuts_per_agent)
        self._set_up(NodeStack(self.node, 16), Record(market), MOST_CHILDREN)
        self.probed = NodeStack(self.node, 2)
        self.narrowing = Narrowing(self.node, tactic.ascends)
        self.segments = Segments(self.narrowing.ascent, tactic.undecided_per_empty)
        self.splits = Splits(self.narrowing.bound.cheapest)
        self.probes = tactic.probes
        self.by_envy = tactic.by_envy
        self.promising = tactic.promising
        self.rounds = self.next_rounds = tactic.rounds
        if tactic.rounds:
            self.subgradient = Subgradient(self.node, shift)
        self.chosen = -1

    def lower_bound(self) -> int:
        """What narrowing the node proves about its outcomes that are within the budget."""
        with nogil:
            alive = self.narrowing.narrow(self.budget, self.welfare)
        return self.budget - self.narrowing.bound.cheapest.gap if alive else self.budget + 1

    def choose_split(self) -> int:
        """The house at which to split the narrowed node; −1 if its assignment is envy-free."""
        with nogil:
            self.chosen = -1
            if self.splits.list_envied():
                if not self.by_envy:
                    self.splits.prefer_open()
                self._branch()
                self.probed.load(0)
        return self.chosen

    def _expand(self) -> int:
        """Put the node's children on the stack, and return their number."""
        if self.segments.is_begun():
            return self.segments.expand(self.budget, self.stack, self.depth)
        if not self._stays_open():
            return 0
        if self.welfare < 0 and self.segments.begin():
            self.stack.save(self.depth)
            return 1
        if self.rounds:
            rounds = self.next_rounds
            self.next_rounds = self.rounds
            if not (self.subgradient.narrow(self.budget, rounds) and self._stays_open()):
                return 0
        return self._divide()

    def _divide(self) -> int:
        """Split a narrowed node, unless its relaxed assignment solves it."""
        envied = self.splits.list_envied()
        if self.listing and not (envied and self.by_envy):
            if not self.splits.prefer_open():
                self.splits.list_copies()
            return self._branch()
        if envied:
            if self.rounds and not self.by_envy:
                self.subgradient.rate(self.splits.promise)
            if not self.by_envy:
                self.splits.prefer_open()
            return self._branch()
        self._offer_relaxed()
        if self.welfare < 0:  # nothing is cheaper than the relaxation
            return 0
        if self.splits.prefer_open() or self.splits.list_halves():
            return self._branch()
        if self._stays_open():  # at fixed prices the cheapest assignment has the most welfare
            self._offer_relaxed()
        return 0

    def _stays_open(self) -> bool:
        """Narrow the node, and record its outcome. False if nothing more is to be found in it."""
        if not self.narrowing.narrow(self.budget, self.welfare):
            return False
        if self.listing:
            if not self.node.slack():
                self.has_set = self._is_own_set()
            return self.node.slack() > 0
        if self.record.offer(self.narrowing.descent.auction.flow, self.welfare):
            self._tighten()
        # With exactly n houses left, any envy-freeable allocation is optimal (Proposition 4.2).
        return self.node.slack() > 0 and self.budget >= 0

    def _is_own_set(self) -> bool:
        """Several nodes may hold a set of houses, but only one holds it at its least prices."""
        self.record.value = self.budget + 1
        if not self.record.offer(self.narrowing.descent.auction.flow, -1):
            return False
        below = 0
        for h in range(self.market.houses):
            below += self.node.high[h] > 0 and self.record.price[h] < self.node.floor[h]
        return below == 0

    def _offer_relaxed(self) -> None:
        if self.record.offer(self.splits.flow, self.welfare):
            self._tighten()

    def _tighten(self) -> None:
        """After a better outcome, only still better ones are wanted."""
        self.budget = min(self.budget, self.record.value - 1)

    def _branch(self) -> int:
        """Try the most promising splits, and keep the one that shrinks both children most."""
        self.probed.save(0)
        if not self.probes:
            return self._split(self.splits.draw(False))
        parent: float = self._size()
        best: float = -1.0
        for probe in range(self.probes):
            h = self.splits.draw(probe >= self.promising)
            if h < 0:
                break
            past: float = self.splits.history[h]
            lower: float = self._child_size(h, False)
            self.probed.save(1)
            upper: float = self._child_size(h, True) if lower >= 0 else -1.0
            if upper < 0:  # a child is refuted, so the other takes the node's place
                self.splits.history[h] = 1.1 * min(max(past, best), 100.0)
                self.chosen = h
                self.probed.load(1 if lower >= 0 else 0)
                if lower < 0:
                    self.splits.apply(h, self.splits.price[h], True)
                self.stack.save(self.depth)
                return 1
            score: float = (max(0.0, parent - lower) + 0.01) * (max(0.0, parent - upper) + 0.01)
            self.splits.history[h] = score if past > 100 else (past + score) / 2
            if score > best:
                # The roomier child goes on top, since it more likely holds a good outcome.
                best = score
                self.chosen = h
                self.stack.save(self.depth + 1 if upper > lower else self.depth)
                self.probed.load(1)
                self.stack.save(self.depth if upper > lower else self.depth + 1)
        return 2

    def _split(self, h: int) -> int:
        """Stack both children without trying them out."""
        self.chosen = h
        self.splits.apply(h, self.splits.price[h], True)
        self.stack.save(self.depth)
        self.probed.load(0)
        self.splits.apply(h, self.splits.price[h], False)
        self.stack.save(self.depth + 1)
        return 2

    def _child_size(self, h: int, upper: bool) -> float:
        """Negative if the child is refuted."""
        self.probed.load(0)
        self.splits.apply(h, self.splits.price[h], upper)
        return self._size() if self.narrowing.narrow(self.budget, self.welfare) else -1.0

    def _size(self) -> float:
        """A guess at the logarithm of the work below the node, just after narrowing it."""
        spread, opened = 0, 0
        for h in range(self.market.houses):
            if self.node.high[h]:
                spread += self.node.ceiling[h] - self.node.floor[h]
                opened += self.node.low[h] == 0
        size: float = 2 * log(self.narrowing.bound.cheapest.gap + 1) + log(spread + 1)
        return size + 0.5 * log(opened + 1) + 0.1 * log(self.node.undecided() + 1)
