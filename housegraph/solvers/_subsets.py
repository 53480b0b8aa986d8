"""Theorem 4.1: try every set of n houses."""

import math
from collections.abc import Iterator
from itertools import accumulate, chain

import numpy as np

from ..graphs._backends import Backend, backend_named
from ..graphs._envy import least_prices
from ..graphs._matching import best_holdings, welfare_units
from ..model._allocation import Holding
from ..model._instance import Instance
from ..model._numbers import Array, integer_array
from ..model._view import view
from ._run import Answer, Bar, Run, cost

LONG_RUN = 10_000  # subsets
COUNTING_STEPS = 10**6


def solve_subsets(instance: Instance, run: Run) -> Answer:
    """Apply Proposition 4.2 to each set of n houses, and keep the cheapest outcome."""
    backend = backend_named(run.backend)
    numbers = view(instance)
    units = numbers.units
    counts = numbers.houses.counts.tolist()
    total = _count_subsets(counts, instance.n)
    if total is None or total >= LONG_RUN or run.progress:
        run.say(f"{_size_text(total)} subsets of houses to try")

    # An allocation of maximum welfare is admissible whatever the options.
    holdings = best_holdings(instance, run.backend)
    best = Answer(holdings, least_prices(units, holdings, backend))
    least = cost(best.holdings, best.prices, run.objective)
    highest = welfare_units(units, holdings)
    try:
        with Bar(run.progress, total=total if total and total < 1e15 else None) as bar:
            for taken in _subsets(counts, instance.n):
                if least == 0 or run.must_stop():
                    break
                answer = _solve_subset(instance, integer_array(taken), backend)
                if answer and (
                    not run.efficient or welfare_units(units, answer.holdings) == highest
                ):
                    value = cost(answer.holdings, answer.prices, run.objective)
                    if value < least:
                        best, least = answer, value
                bar.update(note=f"best {numbers.number(least)}")
    except KeyboardInterrupt:
        run.stopped = "interrupt"
    return best._replace(bound=0) if run.stopped else best


def _solve_subset(instance: Instance, taken: Array, backend: Backend) -> Answer | None:
    """None if these houses leave somebody without one that she accepts."""
    houses = np.flatnonzero(taken)
    numbers = view(instance)
    matching = backend.match(numbers.units[:, houses], numbers.agents.counts, taken[houses])
    holdings = [Holding(i, int(houses[h]), copies) for i, h, copies, _ in matching]
    if not all(numbers.accepts(row.agent, row.house) for row in holdings):
        return None
    return Answer(holdings, least_prices(numbers.units, holdings, backend))


def _subsets(counts: list[int], size: int) -> Iterator[list[int]]:
    """Each way to take ``size`` houses, as the copies taken of each, in falling order."""
    taken = [0] * len(counts)
    start = 0
    rest = size
    while True:
        for house in range(start, len(counts)):
            taken[house] = min(rest, counts[house])
            rest -= taken[house]
        yield taken.copy()
        room = 0
        for house in reversed(range(len(counts))):
            if taken[house] and room > rest:
                break
            rest += taken[house]
            room += counts[house]
        else:
            return
        taken[house] -= 1
        start = house + 1
        rest += 1


def _count_subsets(counts: list[int], size: int) -> int | None:
    """None where counting would itself be a long run."""
    size = min(size, sum(counts) - size)
    if max(counts) == 1:
        return math.comb(len(counts), size) if size < 10**4 else None
    if len(counts) * size > COUNTING_STEPS:
        return None
    ways = [1] + [0] * size
    for count in counts:
        sums = list(accumulate(chain([0], ways)))
        ways = [sums[k + 1] - sums[max(0, k - count)] for k in range(size + 1)]
    return ways[size]


def _size_text(total: int | None) -> str:
    if total is None:
        return "a very large number of"
    return f"{total:,}" if total < 10**18 else f"about 10^{round(math.log10(total))}"
