"""The exact and the approximate method, and the auction's own answers."""

from __future__ import annotations

import math
from functools import partial

from ....model._instance import Instance, as_instance
from ....model._objectives import TOTAL
from ....model._outcome import Outcome
from ....model._types import InstanceLike
from ..._levels import Lists, why_not_loadable
from ..._run import Answer, Run
from ..core.auction import any_outcome
from ..core.budgets import Race, raise_bound
from ..core.improving import Improver
from ..core.search import GRACE_SECONDS
from ..core.types import Types
from . import tactics
from .improving import subsidy_improver
from .partner import LevelsPartner
from .search import PriceSearch, bisect_ceiling, start
from .tactics import FEW_EMPTY, Trial

PASSES = 100_000  # the work that the approximation is allowed, in passes over the table
MOST_WORK = 10**9


def minimise_total(
    search: PriceSearch,
    limit: float = math.inf,
    improver: Improver | None = None,
    partner: LevelsPartner | None = None,
) -> None:
    """The least total subsidy, within ``limit`` work in all."""
    if not search.gap or search.run.objective is not TOTAL:  # the auction settles the largest
        return
    local_search = improver or subsidy_improver(search)

    def let_helpers_catch_up() -> None:
        local_search.catch_up()
        if partner:
            partner.catch_up()

    few_subsets = sum(search.types.capacity) - search.types.instance.n <= FEW_EMPTY
    race = Race(search, tactics.tactics_for(search), partial(Trial, search), let_helpers_catch_up)
    raise_bound(race, limit, few_subsets)
    search.leader = race.winner or search.leader


def solve_search(instance: Instance, run: Run) -> Answer:
    """Branch and bound over the houses to allocate and their prices."""
    with PriceSearch(Types(instance), run, GRACE_SECONDS) as search:
        partner = LevelsPartner(search)
        start(search)
        minimise_total(search, partner=partner if run.with_partners else None)
    return _answer(search, "levels" if partner.leads else "search")


def solve_levels(instance: Instance, run: Run) -> Answer:
    """Branch and bound on the relaxation over price levels, from the auction's outcome.

    That relaxation knows only the total. The auction alone settles the largest subsidy.
    """
    if run.objective is not TOTAL:
        return solve_search(instance, run)
    method = "levels"
    with PriceSearch(Types(instance), run, GRACE_SECONDS) as search:
        start(search)
        LevelsPartner(search).finish()
        if search.gap:  # floating point has failed, which is not known to happen
            method = "search"
            minimise_total(search)
    return _answer(search, method)


def levels_obstacle(instance: Instance, run: Run) -> str | None:
    types = Types(instance)
    return Lists.obstacle(types.utility, types.supply) or why_not_loadable()


def _answer(search: PriceSearch, method: str) -> Answer:
    return search.answer(search.best or any_outcome(search), method)


def solve_approximate(instance: Instance, run: Run) -> Answer:
    """The auction's outcome, which costs at most n − 1 times the least, then local search.

    A third of a fixed amount of work goes into the bound. ``efficient`` forfeits the guarantee.
    """
    with PriceSearch(Types(instance), run, GRACE_SECONDS) as search:
        start(search)
        effort = min(PASSES * search.cells, MOST_WORK)
        minimise_total(search, search.work + effort, subsidy_improver(search, least_share=1))
    return _answer(search, "approximate")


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
    with PriceSearch(Types(as_instance(instance)), Run()) as search:
        bisect_ceiling(search, 0)
        return search.types.outcome(search.best) if search.best else None
    raise KeyboardInterrupt


def auction_outcome(instance: Instance) -> Outcome:
    """The outcome for which the factor n − 1 is proved."""
    with PriceSearch(Types(instance), Run(progress=False)) as search:
        start(search)
        return search.types.outcome(search.best or any_outcome(search))
    raise KeyboardInterrupt
