"""The methods that search over allocations: for envy without money, networks and weights."""

from collections.abc import Callable
from functools import partial

from ....model._instance import Instance
from ..._run import Answer, Run
from . import clauses, orders, trees
from .improving import any_allocation, begin
from .search import EnvySearch


def _minimised(close_gap: Callable[[EnvySearch], None], instance: Instance, run: Run) -> Answer:
    with EnvySearch(instance, run) as search:
        begin(search)
        if search.gap:
            close_gap(search)
    best = search.best or (any_allocation(search) if run.stopped else None)
    if best:
        return search.answer(best, search.method)
    return Answer([], {}, None if search.bound >= search.never else search.bound * search.step)


assign_envy = partial(_minimised, trees.minimise_with_all_seats_filled)
order_agents = partial(_minimised, orders.minimise_over_orders)
search_envy = partial(_minimised, trees.minimise_by_trees)
solve_clauses = partial(_minimised, trees.minimise_by_sat)


def clauses_obstacle(instance: Instance, run: Run) -> str | None:
    return clauses.obstacle(EnvySearch(instance, run))
