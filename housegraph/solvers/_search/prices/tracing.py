"""The search's own steps and splits, taken one at a time and written down for a checker.

It runs on one worker, at a budget of one step below the optimum, without penalties or segments.
docs/certificates.md says what each line means.
"""

from collections.abc import Generator, Iterator
from typing import TYPE_CHECKING

import numpy as np

from ....model._errors import InvalidInput
from .search import PriceSearch
from .tactics import Trial, tactics_for

if TYPE_CHECKING:
    from ..kernels.auction import Auction

Line = list[object]
Steps = Generator[Line, None, bool]  # returns whether the node is still open


CHEAPER = "this total is not the least: there is a cheaper outcome"


class Tracer:
    """Follows ``Narrowing.narrow``."""

    def __init__(
        self, search: PriceSearch, budget: int, peak: int, ceiling: int | None = None
    ) -> None:
        tactic = next(each for each in tactics_for(search) if not each.rounds)
        self.tree = Trial(search, tactic).begin(budget, ceiling=ceiling).trees[0]
        self.tree.budget = self.budget = budget
        self.node = self.tree.node
        self.node.peak[0] = peak
        self.steps = self.tree.narrowing
        # With every house vital, the auction halts at each drop, where its state is a proof.
        self.descent = search.kernels.Descent(self.node)
        self.descent.auction.vital = self.node.high

    def lines(self) -> Iterator[Line]:
        """The proof that no outcome with this peak and ceiling is within the budget."""
        cells = np.asarray(self.node.cells)
        splits = self.tree.splits
        stack = [cells.copy()]
        while stack:
            cells[:] = stack.pop()
            if not (yield from self.narrow()):
                yield ["refuted"]
                continue
            house = self.tree.choose_split()
            if house < 0:
                raise InvalidInput(CHEAPER)
            parent = cells.copy()
            price = int(splits.price[house])
            yield ["split", house, price]
            for upper in (True, False):
                cells[:] = parent
                splits.apply(house, price, upper)
                stack.append(cells.copy())

    def narrow(self) -> Steps:
        node, steps = self.node, self.steps
        if not (yield from self._descend()):
            return False
        while True:
            yield ["count"]
            if not steps.counting.narrow_copies():
                return False
            undecided = node.undecided()
            if not steps.counting.raise_least():
                return False
            if (steps.ascends or not node.slack()) and not (yield from self._ascend()):
                return False
            within = steps.bound.is_within(self.budget, -1)
            yield ["bound", np.where(node.high, node.cheapest.duals, 0).tolist()]
            if not (within and steps.duals.narrow() and (yield from self._descend())):
                return False
            if node.undecided() == undecided:
                return True

    def _descend(self) -> Steps:
        auction = self.descent.auction
        while True:
            before = auction.trees
            is_open = self.descent.narrow()
            stuck = [] if is_open or auction.trees == before else _stuck(auction)
            yield ["descend", *_state(auction, stuck)]
            if not stuck:
                return is_open
            auction.remember()
            np.asarray(self.node.ceiling)[stuck] -= 1

    def _ascend(self) -> Steps:
        auction = self.steps.ascent.auction
        before = auction.trees
        is_open = self.steps.ascent.narrow()
        if auction.trees > before:
            yield ["ascend", *_state(auction, [] if is_open else _stuck(auction))]
        return is_open


def _stuck(auction: "Auction") -> list[int]:
    return np.asarray(auction.tree)[: auction.tree_size].tolist()


def _state(auction: "Auction", stuck: list[int]) -> Line:
    """The prices, where the rows with several best columns go, and the tree that cannot grow."""
    price, room, need = (np.asarray(x) for x in (auction.price, auction.room, auction.need))
    worth = np.asarray(auction.value) + price
    best = (worth == worth.max(axis=1, keepdims=True)) & (worth > -auction.market.infinity // 2)
    tied = np.flatnonzero((best.sum(axis=1) > 1) & (need > 0)).tolist()
    places: dict[int, list[list[int]]] = {row: [] for row in tied}
    holder, copies = np.asarray(auction.flow.holder), np.asarray(auction.flow.copies)
    for h, size in enumerate(np.asarray(auction.flow.size).tolist()):
        for row, count in zip(holder[h, :size].tolist(), copies[h, :size].tolist(), strict=True):
            if row in places:
                places[row].append([h, count])
    for row in tied:
        if stuck and auction.waiting[row] and auction.visited[row] == auction.trees:
            places[row].append([int(best[row].argmax()), int(auction.waiting[row])])
    short = [
        each[0][0] if len(each) == 1 and each[0][1] == need[row] else each
        for row, each in places.items()
    ]
    return [np.where(room, price, 0).tolist(), short, stuck]
