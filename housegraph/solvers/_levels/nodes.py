"""A node of the tree, and the worker that raises its bound."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np

from ...model._numbers import Array
from .bound import Bound, Charges
from .first_order import FirstOrder, Kernel
from .lists import Lists
from .program import Program
from .region import Region
from .simplex import Simplex

MOST_FOR_SIMPLEX = 40_000  # entries of a program, after presolving
SHRUNK = 0.6  # of a program's choices; a region with fewer gets a program of its own
WORK_PER_OPTION = 100  # of one exact bound, in the search's cells; measured roughly
WORK_PER_BOUND = 300_000
WORTH_A_STEP = 0.9  # of a region's choices
SOLVERS_KEPT = 3


#: Takes a region and a budget. Gives the part that can hold an outcome within the budget, or None,
#: and the work that this took.
Narrower: TypeAlias = Callable[[Region, int], tuple[Region | None, int]]


class Host(NamedTuple):
    """What the tree needs from whoever runs it.

    ``propose`` takes a ceiling for each house, −1 for none, and says whether they admit an outcome.
    It is None if no outcome is within the budget, and a proof of that is wanted. ``best_prices``
    gives those of the best outcome. ``check_clock`` raises when time is up, and ``kernel`` has the
    first-order method's steps, if compiled. Each worker has one of the ``narrowers``.
    """

    narrowers: list[Narrower]
    propose: Callable[[Array], bool] | None
    best_prices: Callable[[], Array]
    check_clock: Callable[[], None]
    seconds_left: Callable[[], float]
    kernel: Kernel | None


class Narrowing(NamedTuple):
    """A step of a proof: charges that narrowed a region, or refuted it."""

    top: int
    charges: Charges


@dataclass
class Proof:
    """A node's steps. Then it is refuted, or else ``split`` into the ``children``."""

    steps: list[Narrowing] = field(default_factory=list)
    split: tuple[str | int, ...] = ()
    children: list["Proof"] = field(default_factory=list)


@dataclass(eq=False)
class Node:
    """No outcome in ``region`` costs less than ``total``; ``rough`` is that before rounding up.

    ``program`` may be an ancestor's, and ``start`` is where its solver stood there.
    """

    region: Region
    total: int
    rough: float
    proof: Proof | None = None
    program: Program | None = None
    start: object | None = None
    needs_simplex: bool = False
    needs_penalty: bool = False
    depth: int = 0
    history: list[float] = field(default_factory=list)  # of ``rough``, after each slice


class Slice(NamedTuple):
    """``offers`` is the solver's share of each house at each level or higher.

    ``envy`` is the sum of the charges for envy there, which tells how much that share matters.
    """

    offers: Array
    envy: Array
    estimate: float
    can_end: bool
    by_simplex: bool
    is_infeasible: bool


class Worker:
    """Holds one node until the tree has decided what to do with it."""

    def __init__(self, lists: Lists, host: Host, narrow: Narrower) -> None:
        self._host = host
        self._narrow = narrow
        self.node: Node | None = None
        self.work = 0  # of the last slice
        self._lists = lists
        self._solvers: dict[tuple[Program, bool], Simplex | FirstOrder] = {}

    def advance(self, budget: int, work: int) -> Slice | None:
        """Raise the node's bound, and narrow its region to what the budget allows."""
        node, lists = self.node, self._lists
        assert node is not None
        overhead = WORK_PER_BOUND + WORK_PER_OPTION * len(lists.agent) * (node.region.top + 1)
        if not node.history:
            region, narrowing = self._narrow(node.region, budget)
            overhead = 2 * overhead + narrowing
            if region is None:
                node.total = budget + 1
                self.work = overhead
                return None
            node.region = region
            self._begin(node, budget)
        assert node.program is not None
        progress = self._solver.advance(work, budget + 0.01)
        charges = node.program.charges_at(progress.duals)
        self._apply(node, Bound(lists, node.region, charges), budget)
        node.history.append(node.rough)
        self.work = progress.work + overhead
        envy = np.zeros(charges.seat.shape)
        np.add.at(envy, lists.house, charges.envy / charges.scale)
        return Slice(
            offers=node.region.clipped(node.program.offers_at(progress.point)),
            envy=envy,
            estimate=progress.estimate,
            can_end=progress.can_end,
            by_simplex=isinstance(self._solver, Simplex),
            is_infeasible=progress.is_infeasible,
        )

    def state(self) -> object:
        """Where the solver stands, for the node's children to start from."""
        return self._solver.state()

    def _begin(self, node: Node, budget: int) -> None:
        if node.program is None or has_shrunk(node):
            penalty = budget + 2 if node.needs_penalty else None
            node.program = Program(self._lists, node.region, penalty)
            node.start = None
            node.needs_simplex |= node.program.core_size() <= MOST_FOR_SIMPLEX
        key = node.program, node.needs_simplex
        solver = self._solvers.pop(key, None)
        if solver is None:
            solver = self._new_solver(node.program, node.needs_simplex)
        self._solvers[key] = self._solver = solver
        if len(self._solvers) > SOLVERS_KEPT:
            del self._solvers[next(iter(self._solvers))]
        solver.begin(node.region, node.start)

    def _new_solver(self, program: Program, simplex: bool) -> Simplex | FirstOrder:
        self._host.check_clock()
        if simplex:
            return Simplex(program, self._host.seconds_left)
        return FirstOrder(program, self._host.kernel, self._host.check_clock)

    @staticmethod
    def _apply(node: Node, bound: Bound, budget: int) -> None:
        node.total = max(node.total, bound.total)
        node.rough = max(node.rough, bound.rough)
        region = node.region if bound.total > budget else bound.narrowed(budget)
        if node.proof is not None:
            # Each step makes the file longer, so one that gains little is not taken.
            if bound.total <= budget and region.choices() > WORTH_A_STEP * node.region.choices():
                return
            node.proof.steps.append(Narrowing(region.top, bound.charges))
        node.region = region


def has_shrunk(node: Node) -> bool:
    """Whether the node's region leaves so few choices that a program of its own will pay."""
    assert node.program is not None
    return node.region.choices() < SHRUNK * node.program.region.choices()
