"""What each further unit of subsidy buys in welfare."""

import math
from collections.abc import Iterable
from typing import Any

from .._batch import Rows
from ..model._checker import check
from ..model._display import Table, counted, shown_rows
from ..model._errors import HousegraphError
from ..model._instance import as_instance
from ..model._numbers import exact
from ..model._outcome import Outcome
from ..solvers._ceilings import richest, start
from ..solvers._engine import Engine
from ..solvers._run import Run
from ..solvers._search import GRACE_SECONDS, minimise_total
from ..solvers._types import Found, Types


class Frontier(Rows[Outcome]):
    """Envy-free outcomes by rising total and welfare.

    If the search was stopped, ``complete`` is false, and only those outcomes for which
    ``proved`` is true are known to be undominated.
    """

    def __init__(self, outcomes: Iterable[Outcome], proved: list[bool]) -> None:
        super().__init__(outcomes, all(proved))
        self.proved = proved

    def _grid(self) -> tuple[list[str], list[Any]]:
        rows = zip(self, self.proved, strict=True)
        header = ["total", "welfare", "largest", "proved"]
        return header, [[each.total, each.welfare, each.largest, proved] for each, proved in rows]

    def _table(self, full: bool) -> Table:
        header, rows = self._grid()
        title = f"Frontier: {counted(len(self), 'outcome')}"
        if self.complete:
            return Table(title, header[:3], shown_rows([row[:3] for row in rows], full))
        return Table(f"{title} so far; the search was stopped", header, shown_rows(rows, full))


def frontier(
    instance: Any, *, time_limit: float | None = None, progress: bool | None = None
) -> Frontier:
    """One envy-free outcome for each undominated pair of total subsidy and welfare.

    It runs from the cheapest to the efficient one: each is the cheapest with more welfare than
    the one before.

    >>> [(each.total, each.welfare) for each in frontier([[9, 5, 4], [9, 4, 5]])]
    [(0, 10), (4, 14)]
    """
    types, run = Types(as_instance(instance)), Run(time_limit=time_limit, progress=progress)
    top = richest(types)
    if sum(types.capacity) == types.instance.n:
        return Frontier([_outcome(types, top)], [True])
    known, finished = [top], False
    with Engine(types, run, GRACE_SECONDS) as engine:
        start(engine)
        engine.end_grace()
        while not finished:
            minimise_total(engine)
            known.append(engine.best or top)
            engine.needed_welfare = types.welfare(known[-1]) + 1
            finished = engine.needed_welfare > types.welfare(top)
            engine.best = top
    points: list[Found] = []
    for found in sorted([*known, engine.best or top], key=lambda f: (f.total, -types.welfare(f))):
        if not points or types.welfare(found) > types.welfare(points[-1]):
            points.append(found)
    # Whatever has more welfare than the last one settled costs at least the bound.
    proved = [finished or found.total < engine.bound for found in points]
    return Frontier([_outcome(types, found) for found in points], proved)


def best_within_budget(
    instance: Any, budget: Any, *, progress: bool | None = None
) -> Outcome | None:
    """The cheapest of the envy-free outcomes with most welfare within a budget; None if none is.

    >>> [best_within_budget([[9, 5, 4], [9, 4, 5]], budget).welfare for budget in (3, 4)]
    [10, 14]
    """
    types, run = Types(as_instance(instance)), Run(progress=progress)
    steps = math.floor(exact(budget, "the budget") * types.instance._scale) // types.step
    if steps < 0:
        return None
    top = richest(types)
    best, beyond = top if top.total <= steps else None, types.welfare(top) + 1
    with Engine(types, run) as engine:
        while not best or types.welfare(best) + 1 < beyond:
            engine.needed_welfare = (types.welfare(best) + beyond) // 2 if best else -1
            engine.best = None
            engine.explore(engine.root(steps), steps, first_only=True)
            if not (engine.best or best):
                return None
            best, beyond = (engine.best, beyond) if engine.best else (best, engine.needed_welfare)
        engine.best, engine.needed_welfare = best, types.welfare(best)
        minimise_total(engine)
        return _outcome(types, engine.best)
    raise KeyboardInterrupt


def _outcome(types: Types, found: Found) -> Outcome:
    outcome = types.outcome(found)
    if not (report := check(outcome)):
        raise HousegraphError(f"a bug in housegraph: {report.violations[0].message}")
    return outcome
