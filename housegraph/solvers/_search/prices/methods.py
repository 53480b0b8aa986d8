"""The exact and the approximate method, and the auction's own answers."""

from __future__ import annotations

from ....model._instance import Instance, as_instance
from ....model._outcome import Outcome
from ....model._types import InstanceLike
from ..._levels import Lists, why_not_loadable
from ..._run import Answer, Run
from ..core.auction import any_outcome, bisect_ceiling, start
from ..core.budgets import minimise_total
from ..core.improving import subsidy_improver
from ..core.search import GRACE_SECONDS, Search
from ..core.types import Types
from .partner import LevelsPartner

PASSES = 100_000  # the work that the approximation is allowed, in passes over the table
MOST_WORK = 10**9


def solve_search(instance: Instance, run: Run) -> Answer:
    """Branch and bound over the houses to allocate and their prices."""
    with Search(Types(instance), run, GRACE_SECONDS) as search:
        partner = LevelsPartner(search)
        _start(search)
        if run.objective == "total":  # the auction has settled the largest subsidy
            minimise_total(search, partner=partner if run.with_levels else None)
    return _answer(search, "levels" if partner.leads else "search")


def solve_levels(instance: Instance, run: Run) -> Answer:
    """Branch and bound on the relaxation over price levels, from the auction's outcome.

    That relaxation knows only the total. The auction alone settles the largest subsidy.
    """
    if run.objective != "total":
        return solve_search(instance, run)
    method = "levels"
    with Search(Types(instance), run, GRACE_SECONDS) as search:
        _start(search)
        LevelsPartner(search).finish()
        if search.gap:  # floating point has failed, which is not known to happen
            method = "search"
            minimise_total(search)
    return _answer(search, method)


def levels_obstacle(instance: Instance) -> str | None:
    types = Types(instance)
    return Lists.obstacle(types.utility, types.supply) or why_not_loadable()


def _start(search: Search) -> None:
    threshold = search.run.threshold
    search.threshold = None if threshold is None else threshold // search.types.step
    start(search)


def _answer(search: Search, method: str) -> Answer:
    answer = search.types.answer(search.best or any_outcome(search), search.bound)
    return answer._replace(method=method)


def solve_approximate(instance: Instance, run: Run) -> Answer:
    """The auction's outcome, which costs at most n − 1 times the least, then local search.

    A third of a fixed amount of work goes into the bound. ``efficient`` forfeits the guarantee.
    """
    with Search(Types(instance), run, GRACE_SECONDS) as search:
        start(search)
        effort = min(PASSES * search.cells, MOST_WORK)
        if run.objective == "total":
            minimise_total(search, search.work + effort, subsidy_improver(search, least_share=1))
    return search.types.answer(search.best or any_outcome(search), search.bound)


def envy_free_allocation(instance: InstanceLike) -> Outcome | None:
    """Find an allocation that is envy-free with no subsidy at all, in polynomial time.

    This is the test of Gan, Suksompong and Voudouris (2019): the descending auction with every
    ceiling at 0.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.

    Returns:
        The outcome, or None if there is none.

    Examples:
        >>> envy_free_allocation([[9, 2, 1], [9, 1, 2]]).allocation
        {'a1': 'h2', 'a2': 'h3'}
        >>> envy_free_allocation([[200, 100], [200, 100]]) is None
        True
    """
    with Search(Types(as_instance(instance)), Run()) as search:
        bisect_ceiling(search, 0)
        return search.types.outcome(search.best) if search.best else None
    raise KeyboardInterrupt


def auction_outcome(instance: Instance) -> Outcome:
    """The outcome for which the factor n − 1 is proved."""
    with Search(Types(instance), Run(progress=False)) as search:
        start(search)
        return search.types.outcome(search.best or any_outcome(search))
    raise KeyboardInterrupt
