"""One depth-first search within a budget, shared by the workers. It can pause and go on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Generic, TypeVar

import numpy as np

from .search import Search

if TYPE_CHECKING:
    from ..kernels import Market, NetworkTree, SeatTree, Tree

SHORTEST_ROUND, LONGEST_ROUND = 10**6, 3 * 10**7  # in cells visited; 10^6 is under a millisecond
ROOT_ROUNDS = 200
SPARE_ROWS = 6
FEW_NODES = 3
Grown = TypeVar("Grown", bound="Tree | NetworkTree | SeatTree")


@dataclass(frozen=True)
class Tactic:
    """How much is spent on each node."""

    probes: int = 6  # splits that are tried out
    promising: int = 2  # of those; the others have done well elsewhere
    by_envy: bool = False  # split on prices from the start, and not first on in or out
    ascends: bool = True
    rounds: int = 0  # subgradient steps
    cuts_per_agent: int = 0
    undecided_per_empty: int = 12


class Workers(Generic[Grown]):
    """The workers' trees, which look for an outcome within the budget that beats the best."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.trees = [self._new_tree(search.markets[0])]
        self.budget = -1
        self.work = 0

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
            record = search.markets[0].infinity
            if search.best:
                record = search.best.value
                self.budget = min(self.budget, search.best.value - 1)
            if self.budget < search.peak:
                return True
            if self.work >= limit:
                return False
            for tree in busy:
                tree.budget = self.budget
                tree.record.value = record
            length = min(max(self.work // 16, SHORTEST_ROUND), LONGEST_ROUND, limit)
            before = search.work
            self._run_round(busy, math.ceil(length))
            self.work += search.work - before
            for tree in busy:
                if tree.record.value < (search.best.value if search.best else record):
                    search.best = search.found(tree.record)
        return True

    def _run_round(self, trees: Sequence[Grown], length: int) -> None:
        self.search.run_round(*(partial(tree.advance, length) for tree in trees))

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
                tree.stack.rows = np.concatenate([rows, np.zeros_like(rows[: len(rows) // 2])])


class Trial(Workers["Tree"]):
    """The workers of the search for the least total subsidy."""

    def __init__(self, search: Search, tactic: Tactic) -> None:
        self.tactic = tactic
        super().__init__(search)

    def begin(
        self, budget: int, *, ceiling: int | None = None, high: list[int] | None = None
    ) -> "Trial":
        """Among prices up to ``ceiling`` and copies up to ``high``."""
        search, tree = self.search, self.trees[0]
        highest = min(budget if ceiling is None else ceiling, search.highest)
        tree.node.reset(highest, search.peak)
        if high:
            np.asarray(tree.node.high)[:] = high
        self._begin_at_root(budget)
        tree.next_rounds = ROOT_ROUNDS
        return self

    def _new_tree(self, market: "Market") -> "Tree":
        tree = self.search.kernels.Tree(market, self.tactic, self.search.shift)
        tree.welfare = self.search.needed_welfare
        return tree


def _hand_over_oldest(giver: Grown, taker: Grown) -> None:
    given, taken = np.asarray(giver.stack.rows), np.asarray(taker.stack.rows)
    taken[1 : taker.depth + 1] = taken[: taker.depth]
    taken[0] = given[0]
    given[: giver.depth - 1] = given[1 : giver.depth]
    taker.depth += 1
    giver.depth -= 1
