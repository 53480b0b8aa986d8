"""The table of methods for envy and for networks."""

from collections.abc import Callable
from typing import NamedTuple

from ....model._allocation import Holding
from ....model._envy_measures import Measure
from ....model._errors import InvalidInput, NotApplicable
from ....model._instance import Instance
from ..._run import Run
from ..core.auction import any_outcome
from . import clauses, orders, trees
from .improving import begin
from .search import SUBSIDIES, Aim, EnvySearch


class Allocated(NamedTuple):
    """An allocation, and a lower bound on the aim: a count, or an amount in units."""

    holdings: list[Holding]
    bound: int
    method: str


class EnvyMethod(NamedTuple):
    """``obstacle`` says why the method does not apply, or gives None."""

    minimise: Callable[[EnvySearch], None]
    obstacle: Callable[[EnvySearch], str | None]


def _why_not_one_assignment(search: EnvySearch) -> str | None:
    instance = search.types.instance
    if search.arcs is None and instance.m == instance.n:
        return None
    return "it needs as many houses as agents, and no network"


# "auto" takes the first that applies.
ENVY_METHODS = {
    "matching": EnvyMethod(trees.minimise_with_all_seats_filled, _why_not_one_assignment),
    "subsets": EnvyMethod(orders.minimise_over_orders, orders.obstacle),
    "search": EnvyMethod(trees.minimise_by_trees, lambda search: None),
    "sat": EnvyMethod(trees.minimise_by_sat, clauses.obstacle),
}


def least_envy_allocation(instance: Instance, measure: Measure, method: str, run: Run) -> Allocated:
    """``run.threshold`` is a count, or an amount in units."""
    return _minimised(EnvySearch(instance, Aim(measure), run), method)


def cheapest_in_network(instance: Instance, run: Run) -> Allocated:
    """The allocation whose least subsidies are best for ``run.objective``."""
    return _minimised(EnvySearch(instance, SUBSIDIES[run.objective], run), "search")


def _minimised(search: EnvySearch, method: str) -> Allocated:
    search.with_sat = method == "auto"
    search.method = _chosen(search, method)
    if search.run.threshold is not None:
        search.threshold = search.run.threshold // search.step
    with search:
        begin(search)
        if search.gap:
            ENVY_METHODS[search.method].minimise(search)
    holdings = search.types.answer(search.best or any_outcome(search), None).holdings
    return Allocated(holdings, search.bound * search.step, search.method)


def _chosen(search: EnvySearch, name: str) -> str:
    if name == "auto":
        return next(name for name, method in ENVY_METHODS.items() if not method.obstacle(search))
    if name not in ENVY_METHODS:
        raise InvalidInput(
            f"there is no method {name!r} for envy; choose from auto, {', '.join(ENVY_METHODS)}"
        )
    reason = ENVY_METHODS[name].obstacle(search)
    if reason:
        raise NotApplicable(f"method {name!r} does not apply: {reason}")
    return name
