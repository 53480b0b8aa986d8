"""One auction, which serves as the descending one, the ascending one and the assignment bound."""

import numpy as np

from .flow import Flow, Moves
from .market import Ints, Market, Matrix, best_sum, total
from .node import Start

ROOT = -1


class Auction:
    """Lowers ``price`` to the greatest vector at which each row gets columns that it likes best.

    By Fact 1 of docs/algorithms.md there is such a greatest vector, and by Fact 2 no step passes
    it. Row i needs ``need[i]`` copies, and likes value + price. A column whose price would fall
    below its floor is dropped, which fails the auction if it is ``vital``. A dropped column has no
    room and the price −infinity.
    """

    market: Market
    start: Start
    value: Matrix
    need: Ints
    room: Ints
    price: Ints
    floor: Ints
    vital: Ints
    flow: Flow
    moves: Moves
    rows: int
    columns: int
    waiting: Ints
    spare: Ints
    # The Hungarian tree. A column's distance is the fall in price after which it is liked best.
    tree: Ints
    tree_size: int
    reached: Ints
    distance: Ints
    offer: Ints  # the price, or far below it once the column is in the tree
    via: Ints  # the column whose holder would move here, or ROOT
    rank: Ints  # the column, plus the number of columns if it has a spare copy
    visited: Ints
    trees: int
    fall: int

    def __init__(
        self,
        market: Market,
        start: Start,
        value: Matrix,
        ranges: tuple[Ints, Ints, Ints, Ints, Ints],
        most: Ints,
    ) -> None:
        """``ranges`` are need, room, price, floor and vital. No room is ever above ``most``."""
        self.market = market
        self.start = start
        self.value = value
        self.need, self.room, self.price, self.floor, self.vital = ranges
        rows = len(value)
        columns = len(most)
        self.rows = rows
        self.columns = columns
        self.flow = Flow(market, columns, min(rows, int(np.max(most))))
        self.moves = Moves(market, value, self.flow)
        self.waiting = market.zeros(rows)
        self.visited = market.zeros(rows)
        self.spare, self.tree, self.reached = market.zeros(3, columns)
        self.distance, self.offer, self.via, self.rank = market.zeros(4, columns)
        self.trees = 0

    def run(self, allowance: int) -> bool:
        """Fails too if the falls, times the copies that wait for them, pass ``allowance``.

        On success ``start.best`` is each row's best value + price.
        """
        surplus = total(self.room, self.columns) - total(self.need, self.rows)
        self._resume()
        root, settled = 0, 0
        while settled < self.rows and surplus >= 0:
            if not self.waiting[root]:
                root = root + 1 if root + 1 < self.rows else 0
                settled += 1
                continue
            level = best_sum(self.value, root, self.price, self.columns)
            if level < -self.market.infinity // 2 or self.market.halted[0]:
                return False
            waiting = self.waiting[root]
            end = self._grow_tree(root, level, allowance if waiting == 1 else allowance // waiting)
            allowance -= self.fall * waiting
            if allowance < 0:
                return False
            if end >= 0:
                self._augment(root, end)
                continue
            dropped = self._drop()
            if dropped < 0:
                return False
            surplus -= dropped
            settled = 0
        if surplus >= 0:
            self.remember()
        return surplus >= 0

    def remember(self) -> None:
        """Keep the holders in ``start``, from which the next run begins."""
        for h in range(self.columns):
            for k in range(self.flow.size[h]):
                i = self.flow.holder[h, k]
                self.start.home[i] = h
                self.start.best[i] = self.value[i, h] + self.price[h]
                if k == 0 or self.need[i] > self.need[self.start.holder[h]]:
                    self.start.holder[h] = i

    def _resume(self) -> None:
        """Hand out again what the rows held before, as far as they still like it best."""
        for h in range(self.columns):
            self.flow.size[h] = 0
            self.spare[h] = self.room[h]
            self.moves.known[h] = 0
        for i in range(self.rows):
            self.waiting[i] = self.need[i]
            h = self.start.home[i]
            if self.need[i] and self.value[i, h] + self.price[h] != self.start.best[i]:
                self.start.best[i] = best_sum(self.value, i, self.price, self.columns)
                self.market.work += self.columns
            self._hand_out(i, h)
        for h in range(self.columns):
            self._hand_out(self.start.holder[h], h)
        self.market.work += 12 * (self.rows + self.columns)

    def _hand_out(self, i: int, h: int) -> None:
        """Give row i what it needs of column h, if it likes h best."""
        copies = min(self.waiting[i], self.spare[h])
        worth = self.value[i, h] + self.price[h]
        if copies and worth == self.start.best[i] and worth > -self.market.infinity // 2:
            self.flow.append(i, h, copies)
            self.waiting[i] -= copies
            self.spare[h] -= copies

    def _grow_tree(self, root: int, level: int, farthest: int) -> int:
        """Lower the tree's prices until it reaches a spare copy, which is returned, or a floor."""
        columns, infinity = self.columns, self.market.infinity
        for h in range(columns):
            self.distance[h] = infinity
            self.offer[h] = self.price[h]
            self.rank[h] = h + (columns & -(self.spare[h] > 0))
        self.trees += 1
        self.visited[root] = self.trees
        self.tree_size = 0
        reach = self._relax(self.value, root, level, ROOT)
        stop = farthest + 1
        end = -1
        while reach <= stop:
            nearest = 0
            for h in range(columns):
                nearest = max(nearest, self.rank[h] & -(self.distance[h] == reach))
            if nearest >= columns:
                end = nearest - columns
                break
            self.tree[self.tree_size] = nearest
            self.reached[self.tree_size] = reach
            self.tree_size += 1
            self.distance[nearest] = infinity
            self.offer[nearest] = -4 * infinity
            stop = min(stop, reach + self.price[nearest] - self.floor[nearest])
            reach = self._add_holders(nearest, reach)
        self.fall = min(reach, stop)
        for k in range(self.tree_size):
            self.price[self.tree[k]] -= self.fall - self.reached[k]
        self.market.work += (3 + 2 * self.tree_size) * (columns + 16)
        return end

    def _add_holders(self, g: int, reach: int) -> int:
        """Returns the distance of the nearest column outside the tree."""
        if self.moves.wanted:
            self.moves.learn(g)
            return self._relax(self.moves.gain, g, reach + self.price[g], g)
        nearest = -1
        for k in range(self.flow.size[g]):
            i = self.flow.holder[g, k]
            if self.visited[i] != self.trees:
                self.visited[i] = self.trees
                nearest = self._relax(self.value, i, reach + self.value[i, g] + self.price[g], g)
                self.market.work += self.columns if k else 0
        if nearest < 0:
            nearest = self.market.infinity
            for h in range(self.columns):
                nearest = min(nearest, self.distance[h])
        return nearest

    def _relax(self, values: Matrix, row: int, level: int, origin: int) -> int:
        """Shorten the distances through one row. Returns the least of them."""
        nearest = self.market.infinity
        for h in range(self.columns):
            through = level - values[row, h] - self.offer[h]
            known = self.distance[h]
            before = self.via[h]
            self.via[h] = origin if through < known else before
            known = min(known, through)
            self.distance[h] = known
            nearest = min(nearest, known)
        return nearest

    def _mover(self, g: int, h: int) -> int:
        """The place of a holder of g who likes h as much."""
        k = 0
        difference = self.price[g] - self.price[h]
        i = self.flow.holder[g, k]
        while self.value[i, h] - self.value[i, g] != difference:
            k += 1
            i = self.flow.holder[g, k]
        self.market.work += 4 * k
        return k

    def _augment(self, root: int, end: int) -> None:
        """Move holders along the path from the root to the spare copy."""
        copies = min(self.waiting[root], self.spare[end])
        h = end
        while self.via[h] != ROOT:
            g = self.via[h]
            self.reached[g] = self._mover(g, h)
            copies = min(copies, self.flow.copies[g, self.reached[g]])
            h = g
        self.waiting[root] -= copies
        self.spare[end] -= copies
        h = end
        while h != ROOT:
            g, i = self.via[h], root
            if g != ROOT:
                i = self.flow.holder[g, self.reached[g]]
                if self.flow.take(g, self.reached[g], copies):
                    self.moves.left(i, g)
            if self.need[i] == 1:
                self.flow.append(i, h, 1)
            else:
                self.flow.add(i, h, copies)
            self.moves.joined(i, h)
            h = g

    def _drop(self) -> int:
        """Drop the tree's columns that are at their floors. Returns their room, or −1 if vital."""
        dropped = 0
        for at in range(self.tree_size):
            h = self.tree[at]
            if self.price[h] <= self.floor[h]:
                if self.vital[h]:
                    return -1
                dropped += self.room[h]
                self.room[h] = 0
                self.price[h] = -self.market.infinity
                for k in range(self.flow.size[h]):
                    self.waiting[self.flow.holder[h, k]] += self.flow.copies[h, k]
                self.flow.size[h] = 0
        return dropped
