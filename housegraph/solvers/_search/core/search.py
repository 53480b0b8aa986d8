"""What one search knows: the best outcome, the bound, and the work done."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar, Self

import numpy as np

from ....graphs._envy import completed
from ....model._allocation import Holding
from ....model._numbers import Exact, Number, simplify
from ....model._objectives import LARGEST
from ....model._outcome import Outcome
from ....model._view import made
from ..._run import Answer, Bar, Run
from .. import loading
from .pool import Result, Stopped, WorkerPool
from .types import Found, Types

if TYPE_CHECKING:
    from ..kernels.record import Record

INT64_INFINITY = 2**60
MULTIPLIER_BITS = 14  # of precision, for the multipliers of a Lagrangian bound
MULTIPLIER_ROOM = 64  # costs with multipliers reach this many times the highest price
MOST_PRECISION = 2**24  # of the rate between envy and welfare
LARGE_CELLS = 10**5  # one node takes long enough to delay Ctrl-C
SLOW_SECONDS = 1.0
GRACE_SECONDS = 0.3  # past a time limit, for the polynomial first outcome


class Search:
    """Use as a context manager: a time limit or Ctrl-C ends the block and sets ``run.stopped``.

    The workers meet after fixed amounts of work, so the result does not depend on timing, or on
    whether the kernels are compiled. There are at least two, which one thread runs in turn.
    """

    advised: ClassVar[bool] = False

    def __init__(self, types: Types, run: Run, grace: float = 0.0, alone: bool = False) -> None:
        self.types = types
        self.run = run
        self.cells = types.utility.size
        self.best: Found | None = None
        self.bound = 0
        self.count_in(1 if run.objective.counts else types.step)
        self.needed_welfare = -1
        self.max_welfare_by_ceiling: dict[int, Found | None] = {}
        self.work = 0
        self.never = types.never
        self._fits = types.largest_number <= INT64_INFINITY
        squared_norm = types.terms * 2**21
        reach = max(MULTIPLIER_ROOM * types.largest_number, squared_norm)
        infinity = INT64_INFINITY if self._fits else reach << MULTIPLIER_BITS
        self.precision = min(max(infinity // (4 * types.largest_number), 1), MOST_PRECISION)
        self.spare_factor = infinity // reach  # by which all numbers may still be multiplied

        fast = loading.compiled() if self._fits else None
        self.kernels = fast or loading.interpreted()
        self.is_compiled = bool(fast)
        threads = run.threads()
        threaded = bool(fast) and threads > 1 and not alone
        self.pool = WorkerPool(run, threads if threaded else 1, self.cells >= LARGE_CELLS, grace)
        tables = types.tables(np.int64 if fast else object, infinity)
        self.markets = [
            self.kernels.Market(tables, types.highest_price, infinity, self.pool.halted)
            for _ in range(max(threads, 2))
        ]
        self._bar = Bar(run.progress, bar_format="search{postfix}")

    def count_in(self, step: Exact) -> None:
        """Each 1 of a value stands for so many of the instance's units."""
        self.step = step
        # If all that matters is whether this is enough:
        self.threshold = None if self.run.threshold is None else self.run.threshold // step

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *error: object) -> bool:
        self.pool.close()
        self._report()
        self._bar.__exit__()
        if kind is None or not issubclass(kind, Stopped | KeyboardInterrupt):
            return False
        self.run.stopped = kind.reason if issubclass(kind, Stopped) else "interrupt"
        return True

    @property
    def best_value(self) -> int:
        return self.best.value if self.best else self.never

    @property
    def gap(self) -> int:
        """How many values are still in question."""
        if self.threshold is None:
            return self.best_value - self.bound
        if self.best and self.best.value <= self.threshold:
            return 0
        return max(0, min(self.threshold + 1, self.never) - self.bound)

    def has_needed_welfare(self, found: Found) -> bool:
        return self.needed_welfare < 0 or self.types.welfare(found) >= self.needed_welfare

    def offer(self, found: Found) -> None:
        """Keep the outcome if it has the needed welfare, and is the best so far."""
        if found.value < self.best_value and self.has_needed_welfare(found):
            self.best = found

    def run_round(self, *jobs: Callable[[], Result]) -> list[Result]:
        """One round of the workers, whose counts of work start from 0."""
        for market in self.markets:
            market.work = 0
        results = self.pool.together(*jobs)
        self.work += sum(market.work for market in self.markets)
        self._report()
        return results

    def run_for_records(
        self, records: Sequence["Record"], jobs: Sequence[Callable[[], None]]
    ) -> None:
        """One round, after which the best of the workers' records is the best outcome."""
        assert self.best
        for record in records:
            record.value = self.best.value
        self.run_round(*jobs)
        for record in records:
            if record.value < self.best.value:
                self.best = self.found(record)

    def found(self, record: "Record") -> Found:
        """The allocation in a worker's record."""
        flow = record.flow
        houses, places = np.nonzero(
            np.arange(flow.holder.shape[1]) < np.asarray(flow.size)[:, None]
        )
        columns = (
            np.asarray(table)[houses, places].tolist() for table in (flow.holder, flow.copies)
        )
        holdings = [Holding(i, h, k) for h, i, k in zip(houses.tolist(), *columns, strict=True)]
        return Found(record.value, holdings, {})

    def priced(self, record: "Record") -> Found:
        """The same with the record's prices. Its value is their total, unless that is not asked."""
        holdings = Search.found(self, record).holdings
        price = np.asarray(record.price).tolist()
        prices = {row.house: price[row.house] for row in holdings}
        value = max(prices.values()) if self.run.objective is LARGEST else record.value
        return Found(value, holdings, prices)

    def answer(self, found: Found, method: str | None = None) -> Answer:
        return self.types.answer(found, self.bound * self.step)._replace(method=method)

    def outcome(self, found: Found) -> Outcome:
        """With its prices, or else as the objective completes it."""
        if found.prices:
            return self.types.outcome(found)
        allocation = made(Outcome, self.types.instance, self.types.answer(found).holdings)
        return completed(allocation, self.run.objective)

    def exact(self, steps: int) -> Exact:
        """A value of the objective, in its own terms."""
        return simplify(Fraction(steps * self.step, self.run.objective.scale(self.types.instance)))

    def steps(self, value: Exact) -> int:
        """The way back, rounded down."""
        return value * self.run.objective.scale(self.types.instance) // self.step

    def _report(self) -> None:
        slow = self._fits and not self.is_compiled and self.run.elapsed() > SLOW_SECONDS
        if slow and not Search.advised and self.run.progress is not False:
            Search.advised = True
            self.run.say(loading.how_to_compile())
        if self.best and self._bar.is_due():
            best, bound = self._shown(self.best.value), self._shown(self.bound)
            self._bar.update(note=f"{self.run.elapsed():.0f} s, best {best}, lower bound {bound}")

    def _shown(self, steps: int) -> Number:
        return self.run.objective.shown(self.types.instance, self.exact(steps))
