"""The exact search: rising trial budgets, with local search between them."""

import math
import random

from ..model._instance import Instance
from ._ceilings import richest, start
from ._engine import Engine
from ._kernels.layout import MOST_EMPTY
from ._run import Answer, Run
from ._types import Types

GRACE_SECONDS = 0.5  # past a time limit, for the polynomial first outcome
WORK_GROWTH = 5  # from one trial to the next
FIRST_RACE = 3 * 10**7  # cells visited by a trial before the other bound gets its chance
RACE_GROWTH = 12
LEAP_PASSES = 200  # over the table, for each of its rows: the work allowed for a leap


def solve_search(instance: Instance, run: Run) -> Answer:
    """Branch and bound over the houses to allocate; see docs/algorithms.md."""
    with Engine(Types(instance), run, GRACE_SECONDS) as engine:
        start(engine)
        engine.end_grace()
        if run.objective == "total":
            minimise_total(engine)
        else:
            minimise_largest(engine)
    return answer_of(engine)


def answer_of(engine: Engine) -> Answer:
    return engine.types.answer(engine.best or richest(engine.types), engine.bound)


def minimise_largest(engine: Engine, limit: float = math.inf) -> None:
    """The auction has settled this already, unless a welfare is needed."""
    while engine.best and engine.bound < (largest := engine.best.largest):
        known, ceiling = engine.best, (engine.bound + largest) // 2
        budget, left = ceiling * engine.types.instance.n, limit - engine.work
        finished = engine.explore(engine.root(ceiling), budget, limit=left, first_only=True)
        if not finished:
            return
        if engine.best is known:
            engine.bound = ceiling + 1


def minimise_total(engine: Engine, limit: float = math.inf) -> None:
    """Close the gap between ``engine.bound`` and ``engine.best``, within ``limit`` work in all.

    A tight budget prunes far more than a poor incumbent does, and each refuted one is a bound.
    """
    trials, neighbourhoods = Trials(engine, limit), Neighbourhoods(engine)
    growth, last_work = 1.5, trials.leap()
    while engine.best and engine.bound < engine.best.total:
        budget = _grown(engine.bound, growth)
        # Among few subsets, a tight budget saves less than repeated trials cost.
        last = trials.few_subsets and last_work > FIRST_RACE
        if last or _grown(budget, math.sqrt(growth)) >= engine.best.total - 1:
            budget = engine.best.total - 1
        if (work := trials.race(budget)) is None:
            return
        neighbourhoods.improve(min(work // 4, limit - engine.work))
        if last_work > 30 * engine.cells:
            rate = math.log(WORK_GROWTH) / math.log(max(work / last_work, 1.5))
            growth = min(max(growth ** min(rate, 1.5), 1.04), 1.5)
        last_work = work


class Trials:
    """Searches within a budget. One that finishes finds the optimum, or raises the bound."""

    def __init__(self, engine: Engine, limit: float) -> None:
        self.engine, self.limit, self.penalised, self.lap = engine, limit, False, FIRST_RACE
        self.few_subsets = sum(engine.types.capacity) - engine.types.instance.n <= MOST_EMPTY

    def run(self, budget: int, most: float, penalised: bool = False) -> int | None:
        """The work that it took, or None if ``most`` was not enough."""
        engine, before = self.engine, self.engine.work
        node, most = engine.root(budget, penalised=penalised), min(most, self.limit - before)
        if not engine.explore(node, budget, penalised=penalised, limit=most):
            return None
        assert engine.best
        engine.bound = min(budget + 1, engine.best.total)
        return engine.work - before

    def leap(self) -> int:
        """Far below the optimum all budgets cost about the same, so most can be skipped."""
        engine, last_work = self.engine, 0
        most = min(
            LEAP_PASSES * len(engine.types.supply) * engine.cells, (self.limit - engine.work) / 4
        )
        while (
            engine.best
            and (budget := min(4 * engine.bound, engine.best.total // 2)) > 2 * engine.bound
        ):
            if (work := self.run(budget, most)) is None:
                break
            last_work = work
        return last_work

    def race(self, budget: int) -> int | None:
        """Which bound is quicker depends on the instance, so now and then they race."""
        engine = self.engine
        while engine.work < self.limit:
            work = self.run(budget, math.inf if self.few_subsets else self.lap, self.penalised)
            if work is not None:
                return work
            lap, self.lap = self.lap, self.lap * RACE_GROWTH
            if engine.can_penalise and (work := self.run(budget, lap // 2, not self.penalised)):
                self.penalised = not self.penalised
                return work
            self._bisect(budget, lap // 4)
        return None

    def _bisect(self, budget: int, work: float) -> None:
        """Before a long trial, get a bound from short ones, in case the run is stopped."""
        engine, end = self.engine, self.engine.work + work
        while engine.best and _grown(engine.bound, 1.05) < (
            top := min(budget, engine.best.total) - 1
        ):
            if self.run((engine.bound + top) // 2, end - engine.work, self.penalised) is None:
                return


def _grown(value: int, factor: float) -> int:
    return value * round(1000 * factor) // 1000


class Neighbourhoods:
    """Local search: solve exactly over the best outcome's houses and a few others."""

    def __init__(self, engine: Engine) -> None:
        self.engine, self.others, self.credit = engine, 2, 0.0
        self.random = random.Random(0)

    def improve(self, work: float) -> None:
        engine, capacity = self.engine, self.engine.types.capacity
        self.credit += work
        while self.credit > 200 * engine.cells and engine.best and engine.bound < engine.best.total:
            known, before, high = engine.best, engine.work, [0] * len(capacity)
            for _, house, copies, _ in known.holdings:
                high[house] += copies
            unused = [h for h, copies in enumerate(high) if copies < capacity[h]]
            for h in self.random.sample(unused, min(self.others, len(unused))):
                high[h] = capacity[h]
            budget = known.total - 1
            finished = engine.explore(engine.root(budget, high), budget, limit=2000 * engine.cells)
            self.credit -= engine.work - before + engine.cells
            if finished and high == capacity:
                engine.bound = engine.best.total
            elif not finished:
                self.others = max(1, self.others - 1)
            elif engine.best is known:
                self.others += 1
