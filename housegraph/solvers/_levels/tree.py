"""The tree of regions: which node is next, and what becomes of it."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Protocol, TypeVar

import numpy as np

from ...model._numbers import Array
from .lists import MOST_OPTIONS, Lists
from .nodes import Host, Node, Proof, Slice, Worker
from .polish import WHOLE, Guide, Polishing
from .region import Region

SLICE = 6 * 10**7  # of work, in the search's cells
MOST_SLICES = 40  # for a node, and ten times as many for a root
FEWEST_SLICES = 2
NEAR = 0.1  # of the gap to the budget: a solver this near to its end is not waited for
NEAR_AT_ROOT = 0.01  # of the bound
ROUNDING_SHARES = (0.5, 0.2, 0.02)


Result = TypeVar("Result")


class Together(Protocol):
    def __call__(self, *jobs: Callable[[], Result]) -> list[Result]:
        """Run the jobs, in any threads, and give their results."""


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

    Work is counted, never timed, so the tree is the same in every run.

    Args:
        lists: The instance.
        peak: No outcome has a lower largest price.
        highest: No price need be higher.
        budget: The highest total that is of interest.
        host: The clock, the narrowing of regions, and the way from prices to outcomes.
    """

    def __init__(self, lists: Lists, peak: int, highest: int, budget: int, host: Host) -> None:
        self.budget = budget
        self._proving_work = 0
        self._host = host
        self._lists = lists
        self._workers = [Worker(lists, host, narrow) for narrow in host.narrowers]
        self._open = Pool()
        self._polishing = Polishing(lists, host)
        self._stuck: list[Node] = []
        self._proposed: set[bytes] = set()
        self.proof = Proof() if host.propose is None else None
        ceiling = min(highest, budget)
        if lists.accepts_all:
            region = Region.whole(lists.houses, peak, peak, ceiling)
        else:
            region = Region.whole(lists.houses, 0, min(ceiling, int(lists.best.max()) + 1), ceiling)
        root = Node(replace(region, needed=lists.full), 0, 0.0, self.proof)
        narrowed, _ = host.narrowers[0](root.region, budget)
        if narrowed is None:
            return
        root.region = narrowed
        if lists.accepts_all and narrowed.is_open:
            self._split_peak(root)
        else:
            self._open.add(root)

    @property
    def work(self) -> int:
        return self._proving_work + self._polishing.work

    @property
    def bound(self) -> int:
        """No outcome costs less."""
        held = [worker.node for worker in self._workers if worker.node]
        return min([self.budget + 1, *(node.total for node in (*self._open, *held, *self._stuck))])

    def run_round(self, together: Together) -> bool:
        """One slice of work for each worker. False if nothing is left to do."""
        for worker in self._workers:
            if worker.node is None or worker.node.total > self.budget:
                worker.node = self._open.take(self.budget)
        busy = [worker for worker in self._workers if worker.node]
        if not busy:
            return False
        if self._polishing.is_due(self._proving_work):
            self._polish(together)
            return True
        slices = together(*(partial(worker.advance, self.budget, SLICE) for worker in busy))
        for worker, done in zip(busy, slices, strict=True):
            self._proving_work += worker.work
            if done is None or self._is_done_with(worker, done):
                worker.node = None
        return True

    def _polish(self, together: Together) -> None:
        polishing, host = self._polishing, self._host
        assert polishing.guide and host.propose
        before = self.budget
        arguments = polishing.guide, host.best_prices(), self.budget
        for ceilings in together(*(partial(each.step, *arguments) for each in polishing.polishers)):
            if ceilings is not None:
                host.propose(ceilings)
        if self.budget < before:
            polishing.has_gained()

    def _is_done_with(self, worker: Worker, done: Slice) -> bool:
        """Decide whether the worker's node is refuted, goes on, or is split."""
        node = worker.node
        assert node is not None
        if done.is_infeasible and not node.needs_penalty:
            # Only duals can prove that, and a program with a penalty always has some.
            self._again(replace(node, needs_penalty=True), node.region, needs_simplex=True)
            return True
        has_ended = self._has_ended(node, done)
        if node.total <= self.budget and (has_ended or len(node.history) % 8 == 0):
            self._round(node.region, done.offers)
        if node.total > self.budget:
            return True
        if has_ended:
            self._divide(node, done, worker.state())
        return has_ended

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
        propose = self._host.propose
        if propose is None:
            return
        for share in ROUNDING_SHARES:
            ceilings = region.ceilings_for(offers >= share)
            key = ceilings.tobytes()
            if key in self._proposed:
                continue
            self._proposed.add(key)
            if propose(ceilings):
                return

    def _divide(self, node: Node, done: Slice, state: object) -> None:
        region, offers = node.region, done.offers
        if self._lists.accepts_all and region.is_open:
            self._split_peak(node)
            return
        if self._host.propose:
            self._polishing.guide = Guide(region, offers)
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
            if not (region.is_open and self._raise_top(node)):
                self._stuck.append(node)  # floating point has failed, and its bound stands
            return
        house, price = map(int, np.unravel_index(scores.argmax(), scores.shape))
        children = [self._child(node, part, state) for part in region.split(house, price)]
        self._record(node, ("split", house, price), children)
        for child in children:
            self._open.add(child)

    def _child(self, node: Node, region: Region, state: object) -> Node:
        proof = None if node.proof is None else Proof()
        return replace(
            node, region=region, proof=proof, start=state, depth=node.depth + 1, history=[]
        )

    def _split_peak(self, node: Node) -> None:
        """Peaks up to what everybody gets anyway would give the same program, so they stay one."""
        region = node.region
        everybody_gets = int(region.limits.least.min()) if region.limits else 0
        level = min(max(region.peak, everybody_gets), int(region.ceiling.max()))
        children = [
            Node(part, node.total, node.rough, None if node.proof is None else Proof())
            for part in region.split_peak(level)
        ]
        for child in reversed(children):
            self._open.add(child)
        self._record(node, ("peak", level + 1), children)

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
        self._open.add(renewed)
