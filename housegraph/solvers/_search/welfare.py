"""Searches in which a welfare is needed."""

from ...model._instance import Instance
from ...model._numbers import Exact
from ...model._outcome import Outcome
from .._run import Run
from .budgets import finds_one, minimise_total
from .ceilings import any_outcome, richest, start
from .state import GRACE_SECONDS, Search
from .types import Found, Types


def undominated(instance: Instance, run: Run) -> list[tuple[Outcome, bool]]:
    """Outcomes by rising total and welfare, and whether each is proved to be undominated."""
    types = Types(instance)
    top = None
    known = []
    finished = False
    with Search(types, run, GRACE_SECONDS) as search:
        top = richest(search)
        finished = sum(types.capacity) == instance.n
        if not finished:
            start(search)
        while not finished:
            minimise_total(search)
            known.append(search.best or top)
            search.needed_welfare = types.welfare(known[-1]) + 1
            finished = search.needed_welfare > types.welfare(top)
            search.best = top
    top = top or any_outcome(search)
    points: list[Found] = []
    for found in sorted(
        [*known, search.best or top, top], key=lambda f: (f.total, -types.welfare(f))
    ):
        if not points or types.welfare(found) > types.welfare(points[-1]):
            points.append(found)
    # Whatever has more welfare than the last one settled costs at least the bound.
    return [(types.outcome(found), finished or found.total < search.bound) for found in points]


def richest_within(instance: Instance, budget: int, run: Run) -> Outcome | None:
    """The cheapest of the outcomes with most welfare within a budget, which is in units."""
    types = Types(instance)
    steps = budget // types.step
    with Search(types, run) as search:
        top = richest(search)
        best = top if top.total <= steps else None
        beyond = types.welfare(top) + 1
        steps = min(steps, top.total)
        while not best or types.welfare(best) + 1 < beyond:
            search.needed_welfare = (types.welfare(best) + beyond) // 2 if best else -1
            search.best = None
            finds_one(search, steps, steps)
            if not (search.best or best):
                return None
            best, beyond = (search.best, beyond) if search.best else (best, search.needed_welfare)
        search.best = best
        search.needed_welfare = types.welfare(best)
        minimise_total(search)
        return types.outcome(search.best)
    raise KeyboardInterrupt


def highest_welfare(instance: Instance) -> Exact:
    """With counts, the compiled auction is far quicker than the general matching."""
    with Search(Types(instance), Run(progress=False)) as search:
        return search.types.outcome(any_outcome(search))._welfare
    raise KeyboardInterrupt
