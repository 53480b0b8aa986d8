"""Envy against welfare, and every allocation within a budget."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

from ....model._instance import Instance
from ....model._numbers import Exact
from ....model._outcome import Outcome
from ..._run import Run
from ..core.auction import any_outcome, max_welfare_outcome
from ..core.budgets import Race, raise_bound
from ..core.listing import Lister
from ..core.staircase import ANY_WELFARE
from ..core.types import Found
from ..core.welfare import Attempts
from . import orders
from .improving import begin
from .search import EnvySearch
from .trees import EnvyTrial, WelfareTrial, minimise_by_trees
from .types import Detail, EnvyTypes


def _minimise_for_any_welfare(search: EnvySearch, limit: float = math.inf) -> None:
    if not search.gap:
        return
    if orders.applies_to(search):
        orders.minimise_over_orders(search)
    else:
        minimise_by_trees(search, limit)


class EnvyAttempts(Attempts):
    """Annealing and the SAT solver know no welfare, so they help only where none is needed."""

    search: EnvySearch

    def __init__(self, instance: Instance, run: Run) -> None:
        super().__init__(EnvySearch(EnvyTypes(instance, run, Detail.AGENTS), run))
        self._race = Race(self.search, [None], partial(EnvyTrial, self.search))

    def begin(self) -> None:
        self._add_top(max_welfare_outcome(self.search))
        begin(self.search)
        self._keep(ANY_WELFARE)

    def add_any(self) -> None:
        self._add_top(any_outcome(self.search))

    def _add_top(self, top: Found) -> None:
        self.known.top = self.search.types.welfare(top)
        found = self.search.valued(top.holdings)
        if not self.search.types.egalitarian and found.value < self.search.never:
            self.known.add(found)

    def maximise(self, budget: int) -> None:
        """One trial, whose needed welfare rises with each find."""
        search, known = self.search, self.known
        search.best = known.best_within(budget)
        assert search.best
        search.needed_welfare = search.types.welfare(search.best) + 1
        if search.needed_welfare > known.top:
            return
        try:
            WelfareTrial(search, budget).advance()
            known.raise_bound(search.needed_welfare, budget + 1)
        finally:
            known.add(search.best)

    def _close_gap(self, welfare: int, limit: float) -> None:
        search = self.search
        search.needed_welfare = welfare
        if welfare == ANY_WELFARE:
            _minimise_for_any_welfare(search, search.work + limit)
        elif search.gap:
            raise_bound(self._race, search.work + limit)


def list_allocations(
    instance: Instance, run: Run, within: Exact | None, only_optima: bool
) -> Iterator[Outcome]:
    """Up to a value of ``within``. If the list is cut short, ``run.stopped`` says why."""
    first = EnvySearch(EnvyTypes(instance, run), run)
    most = first.never - 1 if within is None else min(first.never - 1, first.steps(within))
    with first:
        begin(first)
        for threshold in (most, None):  # there is no need for an optimum that is not within it
            first.threshold = threshold
            if first.bound <= most:
                _minimise_for_any_welfare(first)
    if run.stopped or not first.best or first.best.value > most:
        return
    optimum, least = first.outcome(first.best), first.best.value
    yield optimum

    unhurried = replace(run, time_limit=None, progress=False)
    search = EnvySearch(EnvyTypes(instance, run, Detail.LABELS), unhurried)
    lister = Lister(EnvyTrial(search), run)
    for found in chain(lister.within(least), lister.above(least, least if only_optima else most)):
        outcome = search.outcome(found)
        if outcome != optimum:
            yield outcome
