"""The tree of regions: which node is next, and what becomes of it."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

from ...model._numbers import Array
from .lists import MOST_OPTIONS, Lists
from .nodes import Host, Node, Proof, Slice, Worker
from .region import Region

SLICE = 6 * 10**7  # of work, in the search's cells
MOST_SLICES = 40  # for a node, and ten times as many for a root
WHOLE = 0.02  # an offer this near to 0 or 1 counts as whole
NEARLY_WHOLE = 0.1  # and in a guess, one this near is fixed
GUESS_NODES = 40  # for each guess
FEWEST_SLICES = 2
NEAR = 0.1  # of the gap to the budget: a solver this near to its end is not waited for
NEAR_AT_ROOT = 0.01  # of the bound
ROUNDING_SHARES = (0.5, 0.2, 0.02)


class Pool:
    """Waiting nodes, of which the one with the lowest bound comes first."""

    def __init__(self) -> None:
        self._heap: list[tuple[float, int, Node]] = []
        self._order = count()

    def add(self, node: Node) -> None:
        heapq.heappush(self._heap, (node.rough, -next(self._order), node))

    def take(self, budget: int) -> Node | None:
        """The first node that may still hold an outcome within the budget."""
        while self._heap:
            *_, node = heapq.heappop(self._heap)
            if node.total <= budget:
                return node
        return None

    def __iter__(self) -> Iterator[Node]:
        return (node for *_, node in self._heap)


class LevelTree:
    """Looks for an outcome within ``budget``, which the caller lowers as it finds better ones.

    Each round, the caller runs the ``jobs``, in any threads, and hands their results to
    ``collect``. Work is counted, never timed, so the tree is the same in every run.

    Args:
        lists: The instance.
        peak: No outcome has a lower largest price.
        highest: No price need be higher.
        budget: The highest total that is of interest.
        host: The number of jobs in a round, and the way from prices to outcomes.
    """

    def __init__(self, lists: Lists, peak: int, highest: int, budget: int, host: Host) -> None:
        self.budget = budget
        self.work = 0
        self.nodes = 0
        self._lists = lists
        self._propose = host.propose
        self._workers = [Worker(lists, host) for _ in range(host.workers)]
        self._open = Pool()
        self._guesses = Pool()
        self._dive: Node | None = None
        self._guess_nodes_left = 0
        self._next_guess = 0
        self._stuck: list[Node] = []
        self._proposed: set[bytes] = set()
        self.proof = Proof() if host.propose is None else None
        ceiling = min(highest, budget)
        if lists.accepts_all:
            region = Region.whole(lists.houses, peak, peak, ceiling)
        else:
            region = Region.whole(lists.houses, 0, min(ceiling, int(lists.best.max()) + 1), ceiling)
        root = Node(region, 0, 0.0, self.proof)
        if lists.accepts_all and region.is_open:
            self._split_peak(root)
        else:
            self._open.add(root)

    @property
    def bound(self) -> int:
        """No outcome costs less."""
        held = [worker.node for worker in self._workers if worker.node and not worker.node.guess]
        return min([self.budget + 1, *(node.total for node in (*self._open, *held, *self._stuck))])

    def jobs(self) -> list[Callable[[], Slice]]:
        """The next round's; none if nothing is left to do."""
        for worker in self._workers:
            if worker.node is not None and worker.node.total > self.budget:
                worker.node = None
        for worker in self._workers:
            worker.node = worker.node or self._next_node()
        return [partial(worker.advance, self.budget, SLICE) for worker in self._busy()]

    def _busy(self) -> list[Worker]:
        return [worker for worker in self._workers if worker.node]

    def _next_node(self) -> Node | None:
        guessing = any(worker.node and worker.node.guess for worker in self._workers)
        node = None
        if not guessing:
            node = self._dive
            self._dive = None
            if node is None and self._guess_nodes_left > 0:
                node = self._guesses.take(self.budget)
        if node is not None:
            self._guess_nodes_left -= 1
            return node
        return self._open.take(self.budget)

    def collect(self, slices: list[Slice]) -> None:
        """Decide for each worker's node whether it is refuted, goes on, or is split."""
        self.work += sum(each.work for each in slices)
        for worker, done in zip(self._busy(), slices, strict=True):
            node = worker.node
            assert node is not None
            has_ended = self._has_ended(node, done)
            if node.total <= self.budget and (has_ended or len(node.history) % 8 == 0):
                self._round(node.region, done.offers)
            if node.total > self.budget or has_ended:
                worker.node = None
                if not node.guess:
                    self.nodes += 1
            if node.total <= self.budget and has_ended:
                self._divide(node, done, worker.state())

    def _has_ended(self, node: Node, done: Slice) -> bool:
        """Whether more of the same solver is unlikely to refute the node."""
        if done.by_simplex:
            return done.can_end
        slices = len(node.history)
        gap = self.budget - node.rough
        if done.can_end and slices >= MOST_SLICES * (1 if node.depth else 10):
            return True
        if slices < FEWEST_SLICES or not done.can_end or done.estimate >= self.budget:
            return False
        # The bound rises slowly, and the solver's own value is not far above it.
        tolerance = NEAR * gap if node.depth else min(NEAR * gap, NEAR_AT_ROOT * node.rough)
        still_rising = node.rough - node.history[(slices - 1) // 2] > tolerance
        return not still_rising and done.estimate - node.rough < 2 * tolerance

    def _round(self, region: Region, offers: Array) -> None:
        """Propose the prices that the offers suggest, and higher ones if those house too few."""
        if self._propose is None:
            return
        for share in ROUNDING_SHARES:
            levels = (offers >= share).sum(axis=1) - 1
            ceilings = np.where(levels == region.top, region.ceiling, levels)
            key = ceilings.tobytes()
            if key in self._proposed:
                continue
            self._proposed.add(key)
            if self._propose(ceilings):
                return

    def _divide(self, node: Node, done: Slice, state: object) -> None:
        region, offers = node.region, done.offers
        if self._lists.accepts_all and region.is_open:
            self._split_peak(node)
            return
        if not node.guess and self._propose and (node.depth == 0 or self.nodes >= self._next_guess):
            self._guess(node, offers)
        fractions = np.minimum(offers, 1 - offers)
        beyond_top = offers[region.ceiling > region.top, -1].sum()
        is_whole = fractions.max() <= WHOLE
        if (is_whole and beyond_top > 0.5) and self._raise_top(node):
            return
        if is_whole and not (
            done.by_simplex and node.program and node.program.region.same_as(region)
        ):
            # Only an exact solution of this very region can tell why it is not refuted.
            self._again(node, region, needs_simplex=True)
            return
        # A share matters as far as it is fractional, and as far as envy hangs on it.
        scores = (fractions + 1e-9) * (done.envy + 1e-3) * region.splits()
        if not scores.any():
            if not (region.is_open and self._raise_top(node)) and not node.guess:
                self._stuck.append(node)  # floating point has failed, and its bound stands
            return
        house, price = map(int, np.unravel_index(scores.argmax(), scores.shape))
        if node.guess:
            region = _with_fixed(region, offers, WHOLE)
        children = [self._child(node, part, state) for part in region.split(house, price)]
        self._record(node, ("split", house, price), children)
        if node.guess:  # a dive goes on at once, on the side to which the offer leans
            self._dive = children.pop(int(offers[house, price] >= 0.5))
        for child in children:
            self._pool_of(child).add(child)

    def _pool_of(self, node: Node) -> Pool:
        return self._guesses if node.guess else self._open

    def _child(self, node: Node, region: Region, state: object) -> Node:
        proof = None if node.proof is None else Proof()
        return replace(
            node, region=region, proof=proof, start=state, depth=node.depth + 1, history=[]
        )

    def _split_peak(self, node: Node) -> None:
        children = [
            Node(part, node.total, node.rough, None if node.proof is None else Proof())
            for part in node.region.split_peak()
        ]
        for child in reversed(children):
            self._open.add(child)
        self._record(node, ("peak", node.region.peak + 1), children)

    @staticmethod
    def _record(node: Node, split: tuple[str | int, ...], children: list[Node]) -> None:
        if node.proof is not None:
            node.proof.split = split
            node.proof.children = [child.proof for child in children if child.proof]

    def _raise_top(self, node: Node) -> bool:
        """Tell more prices apart, if the program does not grow too large."""
        region = node.region
        top = min(region.top + max(2, region.top // 2), int(region.ceiling.max()))
        if len(self._lists.agent) * (top + 1) > MOST_OPTIONS:
            return False
        self._again(node, replace(region, top=top), needs_simplex=False)
        return True

    def _again(self, node: Node, region: Region, needs_simplex: bool) -> None:
        """The same outcomes, with a new program."""
        renewed = replace(
            node, region=region, program=None, needs_simplex=needs_simplex, history=[]
        )
        self._pool_of(node).add(renewed)

    def _guess(self, node: Node, offers: Array) -> None:
        """Search where the offers are fixed as far as they are nearly whole."""
        fixed = _with_fixed(node.region, offers, NEARLY_WHOLE)
        self._guesses.add(Node(fixed, node.total, node.rough, guess=True, depth=1))
        self._guess_nodes_left = GUESS_NODES
        self._next_guess = 2 * self.nodes + GUESS_NODES


def _with_fixed(region: Region, offers: Array, tolerance: float) -> Region:
    """The part of the region that agrees with every offer within ``tolerance`` of 0 or 1."""
    floor = (offers >= 1 - tolerance).sum(axis=1) - 1
    ceiling = (offers > tolerance).sum(axis=1) - 1
    return replace(
        region,
        needed=floor >= 0,
        floor=np.maximum(region.floor, floor),
        ceiling=np.where(ceiling < region.top, ceiling, region.ceiling),
    )
