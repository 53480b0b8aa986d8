"""The kernels one at a time, each against its definition."""

from itertools import product

import brute_force as brute
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from housegraph.solvers._search.core.types import Types
from housegraph.solvers._search.kernels import Market, Node
from housegraph.solvers._search.kernels.assignment import CostBound
from housegraph.solvers._search.kernels.counting import Counting
from housegraph.solvers._search.kernels.narrowing import Narrowing
from housegraph.solvers._search.kernels.prices import Ascent, Descent
from housegraph.solvers._search.kernels.record import Pricing
from housegraph.solvers._search.kernels.subgradient import Subgradient

INFINITY = 2**60
SMALL = brute.instances(values=[st.integers(0, 2)], most=3, barred=False)


def root_of(instance, ceiling):
    types = Types(instance)
    node = Node(Market(types.tables(object, INFINITY), types.highest_price, INFINITY, [0]), 4)
    node.reset(ceiling, 0)
    return types, node


def envy_free(types, ceiling):
    """(prices, each agent's house) for every envy-free outcome, whatever its subsidies."""
    rows = np.repeat(types.utility, types.supply, axis=0).tolist()
    for price in product(range(-1, min(ceiling, types.highest_price) + 1), repeat=len(rows[0])):
        offered = [h for h, p in enumerate(price) if p >= 0]
        best = [max((row[h] + price[h] for h in offered), default=0) for row in rows]
        likes = [
            [h for h in offered if r[h] + price[h] == b] for r, b in zip(rows, best, strict=True)
        ]
        for held in product(*likes):
            if set(held) == set(offered) and all(held.count(h) <= types.capacity[h] for h in held):
                yield price, held


@given(SMALL, st.integers(0, 2))
def test_the_descent_ends_at_the_greatest_prices(instance, ceiling):
    types, node = root_of(instance, ceiling)
    outcomes, descent = list(envy_free(types, ceiling)), Descent(node)
    assert descent.narrow() == bool(outcomes)
    for price, held in outcomes:
        assert all(price[h] <= node.ceiling[h] for h in held)
    if outcomes:
        flow = descent.auction.flow
        taken = [flow.taken(h) for h in range(len(types.capacity))]
        alike = [(p, held) for p, held in outcomes if list(map(held.count, range(len(p)))) == taken]
        least = min(sum(price[h] for h in held) for price, held in alike)
        assert Pricing(node.market).least_total(flow, INFINITY) == least


@given(SMALL, st.integers(0, 4), st.integers(0, 4), st.integers(0, 4))
def test_no_step_loses_an_outcome(instance, budget, forced, step):
    types, node = root_of(instance, 2)
    forced %= len(types.capacity)
    node.low[forced], counting = 1, Counting(node)
    alive = [
        lambda: counting.narrow_copies() and counting.raise_least(),
        lambda: counting.raise_least() and Ascent(node).narrow(),
        lambda: counting.raise_least() and CostBound(node).is_within(budget, -1),
        lambda: Narrowing(node, True).narrow(budget, -1),
        lambda: (
            Narrowing(node, False).narrow(budget, -1) and Subgradient(node, 8).narrow(budget, 9)
        ),
    ][step]()
    agents = np.repeat(range(len(types.supply)), types.supply)
    for price, held in envy_free(types, 2):
        if forced in held and sum(price[h] for h in held) <= budget:
            assert alive
            assert all(node.low[h] <= held.count(h) <= node.high[h] for h in range(len(price)))
            for i, h in zip(agents, held, strict=True):
                assert node.floor[h] <= price[h] <= node.ceiling[h]
                assert node.least[i] <= types.utility[i, h] + price[h] <= node.most[i]
