"""Every envy-freeable allocation, cheapest first: the sets of houses, then each one's matchings."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from ....graphs._envy import priced
from ....graphs._flows import other_flows
from ....model._allocation import Holding
from ....model._instance import Instance
from ....model._numbers import Exact, with_room
from ....model._objectives import TOTAL
from ....model._outcome import Outcome
from ....model._view import made, view
from ..._run import Run
from ..core.listing import Lister
from ..core.search import GRACE_SECONDS
from ..core.types import BARRED, Found, Types
from .methods import minimise_total
from .partner import LevelsPartner
from .search import PriceSearch, cheapest_windows, start
from .tactics import Trial, tactics_for


def list_outcomes(
    instance: Instance, run: Run, within: Exact | None, only_optima: bool, agent: int | None = None
) -> Iterator[Outcome]:
    """Up to a value of ``within``. If the list is cut short, ``run.stopped`` says why.

    With an ``agent``, only one outcome is given for each set of houses and each house of hers.
    """
    types = Types(instance)
    has_windows = types.are_identical and run.objective is TOTAL and not run.efficient
    ties = cheapest_windows(types) if has_windows else None
    first = PriceSearch(types, run, GRACE_SECONDS)
    most = first.never - 1 if within is None else min(first.never - 1, first.steps(within))
    with first:
        if ties:
            first.best = ties[0]
        else:
            _find_optimum(first, most)
    if run.stopped or not first.best or first.best.value > most:
        return
    lister = SetLister(first, run)
    dearer = lister.above(first.best.value, first.best.value if only_optima else most)
    for found in chain(ties or lister.tied_with(first.best), dearer):
        for outcome in _matchings(types, found, agent):
            yield outcome
            if run.must_stop():
                return


def _find_optimum(search: PriceSearch, most: int) -> None:
    """Unless it is above ``most``."""
    start(search)
    if search.best and search.best.value > most:
        search.threshold = most
        minimise_total(search)
    if search.bound <= most:
        search.threshold = None
        minimise_total(search, partner=LevelsPartner(search))


class SetLister(Lister):
    """Finds each set of houses once, at its least prices."""

    def __init__(self, solved: PriceSearch, run: Run) -> None:
        search = PriceSearch(solved.types, Run(run.objective, progress=False), alone=True)
        search.peak = solved.peak
        search.needed_welfare = solved.needed_welfare
        self._trial = Trial(search, solved.leader or tactics_for(solved)[0])
        super().__init__(self._trial, run)

    def tied_with(self, best: Found) -> Iterator[Found]:
        yield best
        known = _copies(best)
        yield from (each for each in self.within(best.value) if _copies(each) != known)

    def _begin(self) -> None:
        is_total = self.run.objective is TOTAL
        self._trial.begin(self._tree_budget(), ceiling=None if is_total else self.budget)

    def _tree_budget(self) -> int:
        """The tree's own budget is for the total."""
        return self.budget * (1 if self.run.objective is TOTAL else self.search.types.instance.n)


def _copies(found: Found) -> dict[int, int]:
    taken = dict.fromkeys(found.prices, 0)
    for row in found.holdings:
        taken[row.house] += row.copies
    return taken


def _matchings(types: Types, found: Found, agent: int | None) -> Iterator[Outcome]:
    """At the set's least prices, every way to give each agent a house that she likes best.

    These are all its envy-freeable allocations (Lemmas 4.3 and 4.4). Equal houses are told apart
    again here, so each has an edge to its kind, of which a fixed number of copies is taken.
    """
    instance = types.instance
    kinds = list(found.prices)
    holdings = types.answer(found).holdings
    yield types.outcome(found)
    numbers = view(instance)
    supply = numbers.agents.counts.tolist()
    capacity = numbers.houses.counts.tolist()
    utility = with_room(types.utility[:, kinds], 4 * len(kinds))
    worth = np.where(
        utility == BARRED, BARRED, utility + np.array([*found.prices.values()], utility.dtype)
    )
    pairs = [
        (i, h)
        for row, k in np.argwhere(worth == worth.max(axis=1, keepdims=True)).tolist()
        for i in types.agents[row]
        for h in types.houses[kinds[k]]
    ]
    pairs.sort(key=lambda pair: (pair[0] != agent, pair))
    n, m = len(supply), len(capacity)
    edges = [(i, n + h, min(supply[i], capacity[h])) for i, h in pairs]
    held = {(i, h): copies for i, h, copies, _ in holdings}
    taken = [0] * m
    for (_, h), copies in held.items():
        taken[h] += copies
    flow = [held.get(pair, 0) for pair in pairs]
    prices = {}
    for kind in kinds:
        for h in types.houses[kind]:
            edges.append((n + h, n + m + kind, capacity[h]))
            flow.append(taken[h])
            prices[h] = found.prices[kind] * types.step
    telling = sum(agent in (None, i) for i, _ in pairs)
    for other in other_flows(edges, flow, telling):
        rows = [
            Holding(i, h, copies) for (i, h), copies in zip(pairs, other, strict=False) if copies
        ]
        yield made(Outcome, instance, priced(rows, prices, numbers.scale))
