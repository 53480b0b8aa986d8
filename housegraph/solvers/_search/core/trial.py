"""One depth-first search within a budget, shared by the workers. It can pause and go on."""

import math
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Generic, Self, TypeVar

import numpy as np

from .search import Search

if TYPE_CHECKING:
    from ..kernels import Market, NetworkTree, SeatTree, Tree

SHORTEST_ROUND, LONGEST_ROUND = 10**6, 3 * 10**7  # in cells visited; 10^6 is under a millisecond
SPARE_ROWS = 6
FEW_NODES = 3
Grown = TypeVar("Grown", bound="Tree | NetworkTree | SeatTree")


class Workers(Generic[Grown]):
    """The workers' trees, which look for an outcome within the budget that beats the best."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.trees = [self._new_tree(search.markets[0])]
        self.budget = -1
        self.work = 0

    def begin(self, budget: int) -> Self:
        """Start again from the root."""
        raise NotImplementedError

    def _new_tree(self, market: "Market") -> Grown:
        raise NotImplementedError

    def _begin_at_root(self, budget: int) -> None:
        """The root is the first tree's node."""
        self.budget = budget
        self.work = 0
        self.trees[0].stack.save(0)
        for at, tree in enumerate(self.trees):
            tree.depth = int(at == 0)

    def advance(self, limit: float = math.inf) -> bool:
        """Until it is finished, or else its work in all reaches ``limit``."""
        search = self.search
        while busy := self._share_nodes():
            if not self._is_open():
                return True
            if self.work >= limit:
                return False
            for tree in busy:
                self._brief(tree)
            length = min(max(self.work // 16, SHORTEST_ROUND), LONGEST_ROUND, limit)
            before = search.work
            self._run_round(busy, math.ceil(length))
            self.work += search.work - before
            for tree in busy:
                self._collect(tree)
        return True

    def _is_open(self) -> bool:
        """Whether there may still be anything to find."""
        self.budget = min(self.budget, self.search.best_value - 1)
        return self.budget >= self._least_value()

    def _brief(self, tree: Grown) -> None:
        tree.budget = self.budget
        tree.record.value = self.search.best_value

    def _collect(self, tree: Grown) -> None:
        if tree.record.value < self.search.best_value:
            self.search.best = self.search.found(tree.record)

    def _run_round(self, trees: Sequence[Grown], length: int) -> None:
        self.search.run_round(*(partial(tree.advance, length) for tree in trees))

    def _least_value(self) -> int:
        """A lower budget is refuted without a look."""
        return 0

    def _most_trees(self) -> int:
        return len(self.search.markets)

    def root_bound(self) -> int:
        """Straight after beginning."""
        tree = self.trees[0]
        tree.budget = self.budget
        return self.search.run_round(tree.lower_bound)[0]

    def _share_nodes(self) -> list[Grown]:
        """A worker that is running out takes another's oldest node, which has most below it."""
        search = self.search
        spare_nodes = sum(max(tree.depth - 1, 0) for tree in self.trees)
        for market in search.markets[len(self.trees) : min(1 + spare_nodes, self._most_trees())]:
            self.trees.append(self._new_tree(market))
        for _ in range(len(self.trees) - 1):
            by_depth = sorted(self.trees, key=lambda tree: tree.depth)
            poor, rich = by_depth[0], by_depth[-1]
            if poor.depth < FEW_NODES and rich.depth > poor.depth + 1:
                _hand_over_oldest(rich, poor)
        self.make_room()
        return [tree for tree in self.trees if tree.depth]

    def make_room(self) -> None:
        for tree in self.trees:
            if tree.depth > len(tree.stack.rows) - SPARE_ROWS:
                rows = np.asarray(tree.stack.rows)
                # The system gives zeros no memory until they are written to.
                more = np.zeros(
                    (len(rows) + SPARE_ROWS + len(rows) // 4, rows.shape[1]), rows.dtype
                )
                more[: len(rows)] = rows
                tree.stack.rows = more


def _hand_over_oldest(giver: Grown, taker: Grown) -> None:
    given, taken = np.asarray(giver.stack.rows), np.asarray(taker.stack.rows)
    taken[1 : taker.depth + 1] = taken[: taker.depth]
    taken[0] = given[0]
    given[: giver.depth - 1] = given[1 : giver.depth]
    taker.depth += 1
    giver.depth -= 1
