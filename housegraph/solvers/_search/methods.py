"""The exact and the approximate method, and the auction's own answers."""

from typing import Any

from ...model._instance import Instance, as_instance
from ...model._outcome import Outcome
from .._run import Answer, Run
from .budgets import minimise_largest, minimise_total
from .ceilings import any_outcome, bisect_ceiling, start
from .improving import Improver
from .state import GRACE_SECONDS, Search
from .types import Types

PASSES = 100_000  # the work that the approximation is allowed, in passes over the table
MOST_WORK = 10**9


def solve_search(instance: Instance, run: Run) -> Answer:
    """Branch and bound over the houses to allocate and their prices."""
    with Search(Types(instance), run, GRACE_SECONDS) as search:
        search.threshold = None if run.threshold is None else run.threshold // search.types.step
        start(search)
        (minimise_total if run.objective == "total" else minimise_largest)(search)
    return search.types.answer(search.best or any_outcome(search), search.bound)


def solve_approximate(instance: Instance, run: Run) -> Answer:
    """The auction's outcome, which costs at most n − 1 times the least, then local search.

    A third of a fixed amount of work goes into the bound. ``efficient`` forfeits the guarantee.
    """
    with Search(Types(instance), run, GRACE_SECONDS) as search:
        start(search)
        effort = min(PASSES * search.cells, MOST_WORK)
        if run.objective == "total":
            minimise_total(search, search.work + effort, Improver(search, least_share=1))
        else:
            minimise_largest(search, search.work + effort)
    return search.types.answer(search.best or any_outcome(search), search.bound)


def envy_free_allocation(instance: Any) -> Outcome | None:
    """An envy-free outcome with no subsidy at all, or None if there is none.

    This is the test of Gan, Suksompong and Voudouris (2019): the descending auction with every
    ceiling at 0. It takes polynomial time; docs/algorithms.md has the proof.

    >>> envy_free_allocation([[9, 2, 1], [9, 1, 2]]).allocation
    {'a1': 'h2', 'a2': 'h3'}
    >>> envy_free_allocation([[200, 100], [200, 100]]) is None
    True
    """
    with Search(Types(as_instance(instance)), Run()) as search:
        bisect_ceiling(search, 0)
        return search.best and search.types.outcome(search.best)
    raise KeyboardInterrupt


def auction_outcome(instance: Instance) -> Outcome:
    """The outcome for which the factor n − 1 is proved."""
    with Search(Types(instance), Run(progress=False)) as search:
        start(search)
        return search.types.outcome(search.best or any_outcome(search))
    raise KeyboardInterrupt
