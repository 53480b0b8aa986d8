"""Runs the kernels: their buffers, the two workers, the clock and the progress line."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from ..model._allocation import Holding
from ..model._numbers import Array
from . import _compiler
from ._kernels import branching, penalties
from ._kernels import layout as at
from ._run import Bar, Run
from ._types import Found, Types

INT64_INFINITY = 2**60
CUTS_PER_AGENT = 10
ROOT_ROUNDS = 200
PENALTY_BITS = 16
SHORTEST_ROUND, LONGEST_ROUND = 10**6, 3 * 10**7  # in cells visited; 10^6 is about a millisecond
# Past these sizes or this wait, compiling is quicker than interpreting.
SMALL_CELLS = {branching.settle: 50_000, branching.explore: 700}
PATIENCE_SECONDS = 4.0
LARGE_CELLS = 10**5  # one node takes long enough to delay Ctrl-C


class Stopped(Exception):
    """The time limit has passed."""


@dataclass
class Worker:
    """One thread's buffers, in the order in which ``explore`` takes them."""

    stack: Array
    costs: Array
    lists: Array
    scratch: Array
    state: Array
    record: Array
    merit: Array


class Engine:
    """Use as a context manager: a time limit or Ctrl-C ends the block and sets ``run.stopped``.

    There are always two workers, which meet after fixed amounts of work, so the result does not
    depend on timing, on the number of cores, or on whether the kernels are compiled.
    """

    def __init__(self, types: Types, run: Run, grace: float = 0.0) -> None:
        self.types, self.run, self.grace = types, run, grace
        self.best: Found | None = None
        self.bound = 0
        self.needed_welfare = -1
        self.work = 0
        agents, houses = types.utility.shape
        self.cells = agents * houses
        twins = 2 if max(types.capacity) > 1 else 1
        self._flows = [
            _empty_flow(types.capacity, agents),
            _empty_flow(types.supply, houses),
            [0] * (twins * houses) + _empty_flow(types.capacity * twins, agents + 1),
        ]
        shift = max(0, PENALTY_BITS - types.widest.bit_length())
        # Duals are sums along paths, and bounds are sums over agents.
        reach = 16 * (max(types.instance.n, houses) + 2) * max(types.widest, houses)
        penalised_reach = max(
            2 * penalties.LARGEST_COST * reach << shift,
            reach * penalties.ONE**2 // (types.widest or 1),
        )
        self._fits = reach <= INT64_INFINITY
        self._infinity = INT64_INFINITY if self._fits else penalised_reach
        self.can_penalise = penalised_reach <= min(self._infinity, 10**250) and 1 in types.capacity
        self._state = [0] * at.STATE_SIZE
        self._state[at.INFINITY] = self._infinity
        self._state[at.SHIFT], self._state[at.LARGEST_PENALTY] = shift, types.widest << shift
        self._state[at.AGENTS : at.CUTS] = agents, houses, twins * houses
        self._state[at.DESCENDING_SIZE :] = map(len, self._flows)
        self._dtype: Any = None
        self._market: list[Array] = []
        self._roots: dict[Any, Array] = {}
        self._workers: list[Worker] = []
        self._halted = False
        self._compiling_since = 0.0
        self._timer: threading.Timer | None = None
        self._pool: ThreadPoolExecutor | None = None
        self._bar = Bar(run.progress, bar_format="search{postfix}")

    def __enter__(self) -> "Engine":
        return self

    def __exit__(self, kind: Any, *error: Any) -> bool:
        self._halt()
        self._cancel_timer()
        if self._pool:
            self._pool.shutdown()
        self._report()
        self._bar.__exit__()
        if kind in (Stopped, KeyboardInterrupt):
            self.run.stopped = "time limit" if kind is Stopped else "interrupt"
        return kind in (Stopped, KeyboardInterrupt)

    def end_grace(self) -> None:
        """From here on the time limit is kept strictly."""
        self._cancel_timer()
        self.grace = 0.0
        if (
            self.run.remaining() <= 0
            and self.best
            and self.bound < getattr(self.best, self.run.objective)
        ):
            raise Stopped

    def root(self, ceiling: int, high: list[int] | None = None, penalised: bool = False) -> Array:
        """The node of all outcomes with prices up to ``ceiling`` and copies up to ``high``."""
        agents, houses = self.types.utility.shape
        kind = self.needed_welfare >= 0, penalised, self._dtype or object
        if kind not in self._roots:
            descending, ascending, assignment = self._flows
            row = [0] * (1 + 4 * houses + agents) + [2 * self.types.widest] * agents
            row += [0] * (houses + at.SEGMENTS_SIZE) + descending + ascending
            row += assignment * (1 + kind[0] + penalised)
            row += [0] * (penalised * agents * (1 + CUTS_PER_AGENT * at.FIELDS))
            self._roots[kind] = np.array(row, dtype=kind[2])
        root = self._roots[kind].copy()
        root[1 + houses : 1 + 2 * houses] = high or self.types.capacity
        root[1 + 3 * houses : 1 + 4 * houses] = min(ceiling, self.types.widest)
        return root

    def settle(self, node: Array, ceiling: int) -> tuple[Array, Found] | None:
        """The descending auction on a copy of ``node``, and its outcome, whatever its welfare."""
        kernel = self._kernel(branching.settle)
        worker, node = self._workers[0], node.astype(self._dtype)
        worker.state[at.RECORD], worker.state[at.NEEDED_WELFARE] = self._infinity, -1
        ceilings = at.node_in(node, worker.state).ceiling
        np.minimum(ceilings, ceiling, out=ceilings)
        utility, _, supply = self._market
        arguments = utility, supply, node, worker.scratch, worker.state, worker.record
        (settled,) = self._together([lambda: kernel(*arguments)])
        return (node, self._found(worker)) if settled else None

    def explore(
        self,
        node: Array,
        budget: int,
        *,
        penalised: bool = False,
        limit: float = np.inf,
        first_only: bool = False,
    ) -> bool:
        """Look below ``node`` for a better outcome within ``budget``; False if ``limit`` cut in."""
        self._kernel(branching.explore)
        for depth, worker in zip((1, 0), self._workers, strict=True):
            if worker.stack.shape[1] != len(node):
                worker.stack = np.zeros((16, len(node)), self._dtype)
            state = worker.state
            state[at.DEPTH], state[at.NEEDED_WELFARE] = depth, self.needed_welfare
            state[at.CUTS], state[at.FIRST_ONLY] = penalised * CUTS_PER_AGENT, int(first_only)
            state[at.ROUNDS] = ROOT_ROUNDS if depth else branching.NODE_ROUNDS
        self._workers[0].stack[0] = node
        start = self.work
        while busy := self._share_nodes():
            if self.best and not first_only:
                budget = min(budget, self.best.total - 1)
            if budget < (0 if first_only else self.bound):
                return True
            if self.work - start >= limit:
                return False
            record = budget + 1 if first_only else self.best.total if self.best else self._infinity
            length = min(max((self.work - start) // 16, SHORTEST_ROUND), LONGEST_ROUND)
            self._round(busy, budget, record, int(min(length, limit)))
            for worker in busy:
                self.work += int(worker.state[at.WORK])
                if worker.state[at.RECORD] < record:
                    self.best = self._found(worker)
                    record = self.best.total
                    budget = -1 if first_only else budget
            self._report()
        return True

    def _share_nodes(self) -> list[Worker]:
        """A worker that is running out takes the other's oldest node, which has most below it."""
        poor, rich = sorted(self._workers, key=lambda worker: worker.state[at.DEPTH])
        few, many = poor.state[at.DEPTH], rich.state[at.DEPTH]
        if few < 3 and many > few + 1:
            poor.stack[1 : few + 1] = poor.stack[:few]
            poor.stack[0] = rich.stack[0]
            rich.stack[: many - 1] = rich.stack[1:many]
            poor.state[at.DEPTH], rich.state[at.DEPTH] = few + 1, many - 1
        return [worker for worker in self._workers if worker.state[at.DEPTH]]

    def _round(self, busy: list[Worker], budget: int, record: int, length: int) -> None:
        for worker in busy:
            worker.state[at.BUDGET], worker.state[at.RECORD] = budget, record
            worker.state[at.WORK] = 0

        def advance(worker: Worker) -> None:
            while worker.state[at.DEPTH] and worker.state[at.WORK] < length and not self._halted:
                kernel = self._kernel(branching.explore)
                if worker.state[at.DEPTH] > len(worker.stack) - branching.SPARE_ROWS:
                    more = np.zeros_like(worker.stack[: len(worker.stack) // 2])
                    worker.stack = np.concatenate([worker.stack, more])
                # Interpreted, it goes node by node, so that compiled code can take over.
                until = worker.state[at.WORK] + 1 if self._dtype is object else length
                kernel(*self._market, *vars(worker).values(), until)

        self._together([lambda worker=worker: advance(worker) for worker in busy])  # type: ignore[misc]

    def _together(self, jobs: list[Callable[[], Any]]) -> list[Any]:
        here = len(jobs) if self._dtype is object else int(self.cells < LARGE_CELLS)
        if jobs[here:] and not self._pool:
            self._pool = ThreadPoolExecutor(2)
        futures = [self._pool.submit(job) for job in jobs[here:] if self._pool]
        results = [job() for job in jobs[:here]] + [future.result() for future in futures]
        if self._halted or self.run.remaining() + self.grace <= 0:
            raise Stopped
        return results

    def _kernel(self, kernel: Callable[..., Any]) -> Callable[..., Any]:
        """The compiled kernel if that pays, with the buffers in the type that it needs."""
        fast = None
        if self._fits:
            urgent = self.cells > SMALL_CELLS[kernel] or self.run.elapsed() > PATIENCE_SECONDS
            fast = _compiler.compiled(kernel, lambda: _examples(kernel), urgent, self._announce)
            if fast and kernel is branching.explore:  # most of it is compiled by now
                _compiler.compiled(
                    branching.settle, lambda: _examples(branching.settle), True, lambda: None
                )
        if self._compiling_since:  # that time does not count against the limit
            self.run.started += time.monotonic() - self._compiling_since
            self._compiling_since = 0.0
        if self._dtype is not (dtype := np.int64 if fast else object):
            self._cast(dtype)
        if self._timer is None and self.run.time_limit is not None:
            wait = min(max(0, self.run.remaining() + self.grace), threading.TIMEOUT_MAX)
            self._timer = threading.Timer(wait, self._halt)
            self._timer.daemon = True
            self._timer.start()
        return fast or (lambda *arguments: _compiler.interpret(kernel, *arguments))

    def _announce(self) -> None:
        self._cancel_timer()
        self._compiling_since = time.monotonic()
        self.run.say("compiling the search, which takes about a minute and is then cached")

    def _cast(self, dtype: Any) -> None:
        self._dtype, utility = dtype, self.types.utility
        self._market = [
            np.array(x, dtype, order="C") for x in (utility, utility.T, self.types.supply)
        ]
        for worker in self._workers:
            for name in [field.name for field in fields(worker) if field.name != "merit"]:
                setattr(worker, name, getattr(worker, name).astype(dtype))
        agents, houses, columns = self._state[at.AGENTS : at.CUTS]
        self._workers = self._workers or [
            Worker(
                np.zeros((0, 0), dtype),
                np.zeros((3, agents + 1, columns), dtype),
                np.zeros((penalties.LIST_ROWS, 1 + agents * (CUTS_PER_AGENT + 1)), dtype),
                np.zeros((at.SCRATCH_ROWS, max(agents + 1, columns)), dtype),
                np.array(self._state, dtype),
                np.zeros(houses + len(self._flows[0]), dtype),
                np.full((branching.MERIT_ROWS, houses), branching.UNTRIED),
            )
            for _ in range(2)
        ]

    def _cancel_timer(self) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = None

    def _halt(self) -> None:
        self._halted = True
        for worker in self._workers:
            worker.state[at.STOP] = 1

    def _found(self, worker: Worker) -> Found:
        houses, record = len(self.types.capacity), worker.record.tolist()
        flow = record[houses:]
        holdings = [
            Holding(flow[place], h, flow[place + 1])
            for h, start in enumerate(flow[:houses])
            for place in range(start + 1, start + 2 * flow[start], 2)
        ]
        prices = {row.house: record[row.house] for row in holdings}
        return Found(int(worker.state[at.RECORD]), holdings, prices)

    def _report(self) -> None:
        if self.best and self._bar.is_due():
            value = getattr(self.best, self.run.objective)
            best, bound = (
                self.types.instance._number(x * self.types.step) for x in (value, self.bound)
            )
            self._bar.update(note=f"{self.run.elapsed():.0f} s, best {best}, lower bound {bound}")


def _empty_flow(room: list[int], rows: int) -> list[int]:
    starts, end = [], len(room)
    for copies in room:
        starts.append(end)
        end += 1 + 2 * min(copies, rows)
    return starts + [0] * (end - len(room))


def _examples(kernel: Callable[..., Any]) -> tuple[Any, ...]:
    line, table, cube = (np.zeros((2,) * ndim, np.int64) for ndim in (1, 2, 3))
    if kernel is branching.settle:
        return table, line, line, table, line, line
    return table, table, line, table, cube, table, table, line, line, np.zeros((2, 2)), 0
