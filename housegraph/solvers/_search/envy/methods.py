"""The methods that search over allocations: for envy without money, networks and weights."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ....graphs._envy import completed
from ....model._allocation import Holding
from ....model._errors import NotEnvyFreeable
from ....model._instance import Instance
from ....model._numbers import Exact
from ....model._outcome import Outcome
from ....model._view import made
from ..._run import Answer, Run
from ..core.search import INT64_INFINITY
from ..core.types import Found
from . import clauses, orders, trees
from .improving import any_allocation, begin
from .search import EnvySearch
from .types import EnvyTypes


def _minimised(close_gap: Callable[[EnvySearch], None], instance: Instance, run: Run) -> Answer:
    """Where the numbers are too long for the compiled kernels, a coarser table goes first."""
    types = EnvyTypes(instance, run)
    is_too_long = close_gap in ON_WORTHS and types.largest_number > INT64_INFINITY
    coarse = types.coarsened(INT64_INFINITY) if is_too_long else None
    if coarse is None:
        return _searched(close_gap, types, run)
    if coarse.proves:
        rough = _searched(close_gap, coarse, run)
    else:
        guessing = replace(run, threshold=None)
        rough = _searched(close_gap, coarse, guessing)._replace(bound=0)
        run.stopped = guessing.stopped
    if rough.bound is None:
        return rough  # no envy was overstated, so the exact table has no outcome either
    bound = rough.bound
    if types.arcs is None:  # there, rounding can add a step to each envy
        bound = max(0, bound - instance.n**2 * coarse.costs.step)
    value = _value_of(rough.holdings, instance, run)
    if value is None:
        return _searched(close_gap, types, run, least=bound)
    if run.stopped or value == bound:
        return rough._replace(bound=bound)
    steps = value if run.objective.counts else value // types.costs.step
    known = Found(int(steps), types.by_types(rough.holdings), {})
    return _searched(close_gap, types.knowing(known.value), run, known, least=bound)


def _value_of(holdings: list[Holding], instance: Instance, run: Run) -> Exact | None:
    """In units. None if there is no allocation, or if no subsidies remove its envy."""
    if not holdings:
        return None
    try:
        outcome = completed(made(Outcome, instance, holdings), run.objective)
    except NotEnvyFreeable:
        return None
    return run.objective.value(outcome) * run.objective.scale(instance)


def _searched(
    close_gap: Callable[[EnvySearch], None],
    types: EnvyTypes,
    run: Run,
    known: Found | None = None,
    least: Exact = 0,
) -> Answer:
    """``known`` is an outcome to start from, and ``least`` a lower bound in units."""
    with EnvySearch(types, run) as search:
        search.best = known
        search.bound = least // search.step
        if known:
            search.pool.end_grace()
        elif not run.stopped:
            begin(search)
        if search.gap and not run.stopped:
            close_gap(search)
    best = search.best or (any_allocation(search) if run.stopped else None)
    if best:
        return search.answer(best, search.method)
    return Answer([], {}, None if search.bound >= search.never else search.bound * search.step)


ON_WORTHS = trees.minimise_with_all_seats_filled, trees.minimise_by_trees  # which can be rounded
assign_envy = partial(_minimised, trees.minimise_with_all_seats_filled)
order_agents = partial(_minimised, orders.minimise_over_orders)
search_envy = partial(_minimised, trees.minimise_by_trees)
solve_clauses = partial(_minimised, trees.minimise_by_sat)


def clauses_obstacle(instance: Instance, run: Run) -> str | None:
    return clauses.obstacle(EnvySearch(EnvyTypes(instance, run), run))
