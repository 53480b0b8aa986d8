"""Every way in which a minimum-subsidy outcome can treat one agent."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from ..graphs._backends import backend_named
from ..graphs._envy import least_prices, priced
from ..graphs._matching import welfare_units
from ..model._allocation import Holding
from ..model._instance import Instance
from ..model._numbers import Array, Exact, Scaled
from ..model._outcome import Outcome
from ..solvers._methods import solve
from ..solvers._run import Run

MOST_SUBSETS = 20_000  # beyond this, the search finds the optimal subsets


class OutOfTime(Exception):
    pass


def one_optimum(instance: Instance, run: Run) -> Outcome:
    if not run.must_stop():
        solution = solve(instance, time_limit=max(run.remaining(), 0))
        if solution.optimal:
            return solution
    raise OutOfTime


def optima(first: Outcome, agent: int, run: Run) -> Iterator[Outcome]:
    """A minimum-subsidy outcome for each optimal subset and each house of it that she can hold.

    The instance has no counts. Within a subset the prices are the same for all of its
    maximum-weight matchings (Lemmas 4.4 and 4.5).
    """
    instance = first.instance
    units, n = instance._units, instance.n
    few = math.comb(instance.m, n) <= MOST_SUBSETS
    for houses in combinations(range(instance.m), n) if few else _optimal_subsets(first, run):
        if run.must_stop():
            raise OutOfTime
        best = _matching(units, list(range(n)), list(houses))
        prices = least_prices(units, best)
        if sum(prices.values()) != first._total * instance._scale:
            continue
        worth = {h: int(units[agent, h]) + prices[h] for h in houses}
        most = max(worth.values())
        for h in (h for h in houses if worth[h] == most):
            others = [i for i in range(n) if i != agent], [g for g in houses if g != h]
            holdings = [Holding(agent, h, 1), *_matching(units, *others)]
            if welfare_units(units, holdings) == welfare_units(units, best):
                yield Outcome._of(instance, priced(holdings, prices, instance._scale))


def _matching(units: Array, agents: list[int], houses: list[int]) -> list[Holding]:
    if not agents:
        return []
    ones = np.ones(len(agents), dtype=np.int64)
    found = backend_named("scipy").match(units[agents][:, houses], ones, ones)
    return [Holding(agents[i], houses[h], 1) for i, h, _, _ in found]


def _optimal_subsets(first: Outcome, run: Run) -> Iterator[frozenset[int]]:
    """Any other optimal subset lacks a house of a known one, so bar each in turn."""
    instance = first.instance
    known = [frozenset(row.house for row in first._holdings)]
    stack, seen = [frozenset[int]()], set()
    yield known[0]
    while stack:
        if run.must_stop():
            raise OutOfTime
        barred = stack.pop()
        houses = next((each for each in known if each.isdisjoint(barred)), None)
        if houses is None:
            total, houses = _without(instance, barred, run)
            if total > first._total:
                continue
            known.append(houses)
            yield houses
        if len(barred) < instance.m - instance.n:
            fresh = [barred | {h} for h in sorted(houses) if barred | {h} not in seen]
            stack += fresh
            seen.update(fresh)


def _without(instance: Instance, barred: frozenset[int], run: Run) -> tuple[Exact, frozenset[int]]:
    kept = [h for h in range(instance.m) if h not in barred]
    units = np.ascontiguousarray(instance._units[:, kept])
    outcome = one_optimum(Instance(Scaled(units, instance._scale, False)), run)
    return outcome._total, frozenset(kept[row.house] for row in outcome._holdings)
