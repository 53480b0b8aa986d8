"""Theorem 4.1 by divide and conquer, for nodes in which only a few houses stay empty.

There the assignment bound is not worth its cost. The undecided houses form segments, each with a
known number of empty ones. Halving a segment frees some half of them, and its houses join the
ascending auction, whose prices bound every subset below.
"""

from .market import Market, best_sum
from .node import MOST_EMPTY, Node, NodeStack
from .prices import Ascent


class Segments:
    """The search among few empty houses (docs/algorithms.md, "Few empty houses")."""

    market: Market
    node: Node
    ascent: Ascent
    undecided_per_empty: int  # from which on this pays

    def __init__(self, ascent: Ascent, undecided_per_empty: int) -> None:
        self.market = ascent.market
        self.node = ascent.node
        self.ascent = ascent
        self.undecided_per_empty = undecided_per_empty

    def is_begun(self) -> bool:
        empty = 0
        for at in range(MOST_EMPTY + 1):
            empty += self.node.segment_empty[at]
        return empty > 0

    def begin(self) -> bool:
        """Make one segment of the undecided houses, if they are many and few of them stay empty."""
        slack = self.node.slack()
        size = 0
        order = self.node.order
        if slack > MOST_EMPTY or self.node.undecided() < self.undecided_per_empty * slack:
            return False
        for h in range(self.market.houses):
            if self.node.high[h] > self.node.low[h] + 1:
                return False
            if self.node.high[h] > self.node.low[h]:
                at = size
                while at and self.node.ceiling[order[at - 1]] > self.node.ceiling[h]:
                    order[at] = order[at - 1]
                    at -= 1
                order[at] = h
                size += 1
        for h in range(self.market.houses):
            if self.node.low[h]:
                self._admit(h)
        self._set(0, 0, size, slack)
        return True

    def expand(self, budget: int, stack: NodeStack, depth: int) -> int:
        """Bound the node, and stack its children from ``depth`` on. Returns their number."""
        if not self.ascent.narrow() or self._bound() > budget:
            return 0
        longest = -1
        unused = 0
        for at in range(MOST_EMPTY + 1):
            if not self.node.segment_empty[at]:
                unused = at
            elif longest < 0 or self._allocated(at) > self._allocated(longest):
                longest = at
        start, end = self.node.segment_start[longest], self.node.segment_end[longest]
        empty = self.node.segment_empty[longest]
        middle = (start + end) // 2
        if end - start == empty:  # every segment is as short, so the subset is known
            for h in range(self.market.houses):
                self.node.high[h] = self.node.low[h]
            for at in range(MOST_EMPTY + 1):
                self.node.segment_empty[at] = 0
            stack.save(depth)
            return 1
        fewest = max(0, empty - (end - middle))
        most = min(empty, middle - start)
        stack.save(depth + most - fewest)
        for left in range(fewest, most + 1):
            if left > fewest:
                stack.load(depth + most - fewest)
            self._set(longest, start, middle, left)
            self._set(unused if left else longest, middle, end, empty - left)
            stack.save(depth + left - fewest)
        return most - fewest + 1

    def _allocated(self, at: int) -> int:
        """How many of a segment's houses are allocated."""
        return self.node.segment_end[at] - self.node.segment_start[at] - self.node.segment_empty[at]

    def _set(self, at: int, start: int, end: int, empty: int) -> None:
        """Define a segment. If none of its houses stays empty, they are all in."""
        self.node.segment_start[at] = start
        self.node.segment_end[at] = end
        self.node.segment_empty[at] = empty
        if not empty:
            for k in range(start, end):
                self.node.low[self.node.order[k]] += 1
                self._admit(self.node.order[k])

    def _admit(self, h: int) -> None:
        """Nobody envies a house that is in."""
        floor = self.node.floor[h]
        for i in range(self.market.agents):
            self.node.least[i] = max(self.node.least[i], self.market.by_house[h, i] + floor)

    def _bound(self) -> int:
        """The prices of the houses that are in, and of all but the dearest of each segment."""
        bound = 0
        agents = self.market.agents
        for h in range(self.market.houses):
            if self.node.low[h]:
                self.node.floor[h] = -self.node.ascending.best[h]
                bound += self.node.low[h] * self.node.floor[h]
        for at in range(MOST_EMPTY + 1):
            if self.node.segment_empty[at]:
                paid, dearest = 0, 0
                for k in range(self.node.segment_start[at], self.node.segment_end[at]):
                    h = self.node.order[k]
                    needed = -best_sum(self.market.by_house, h, self.ascent.negated, agents)
                    floor = max(self.node.floor[h], min(needed, self.market.highest_price + 1))
                    self.node.floor[h] = floor
                    paid += floor
                    dearest = max(dearest, floor)
                    self.market.work += agents
                bound += max(0, paid - self.node.segment_empty[at] * dearest)
        return bound
