"""Agents with weights and identical utilities (docs/algorithms.md, "Weights").

Every allocation is envy-freeable. With T the highest utility per unit of weight, agent i is paid
wᵢ·T − uᵢ. So for each T, the heaviest agent takes the best house within T, and so on.
"""

from fractions import Fraction

import numpy as np

from ..model._allocation import Holding
from ..model._features import WEIGHTS
from ..model._instance import Instance
from ..model._numbers import Array, integer_array, magnitude, with_room
from ..model._objectives import LARGEST
from ..model._view import numbers_of, view
from ._run import Answer, Run


def obstacle(instance: Instance, run: Run) -> str | None:
    numbers = numbers_of(instance)
    if instance.weights is None:
        return "it is for agents with weights"
    if numbers.barred is not None or (numbers.units != numbers.units[0]).any():
        return "it needs identical utilities, and every house to be acceptable"
    return None


def solve_greedy(instance: Instance, run: Run) -> Answer:
    """One pass over the agents for each of at most n·m values of T."""
    numbers = view(instance, WEIGHTS)
    n, utility = instance.n, numbers.units[0]
    seats = np.repeat(np.arange(len(utility)), np.minimum(numbers.houses.counts, n).astype(int))
    seats = seats[np.argsort(utility[seats], kind="stable")]
    seats = seats[-n:] if run.efficient else seats
    agents = sorted(range(n), key=numbers.factor)  # the heaviest first
    factors = integer_array([numbers.factor(i) for i in agents])
    worth = with_room(utility[seats], 2 * n * magnitude(factors))
    factors = factors.astype(worth.dtype)
    kinds, starts = np.unique(factors, return_index=True)

    def value(places: Array, top: int) -> Fraction:
        """Agents of one weight are added up first, which keeps the fractions few."""
        is_largest = run.objective is LARGEST
        join = np.maximum if is_largest else np.add
        shortfalls = join.reduceat(top - factors * worth[places], starts)
        paid = map(Fraction, shortfalls.tolist(), kinds.tolist())
        return max(paid) if is_largest else sum(paid, Fraction())

    best: tuple[Fraction, Array] | None = None
    try:
        for top in np.unique(np.outer(kinds, np.unique(worth)))[::-1].tolist():
            places = _best_places(worth, top, factors)
            if places.min() < 0 or (best and run.must_stop()):
                break
            cost = value(places, top)
            if best is None or cost < best[0]:
                best = cost, places
    except KeyboardInterrupt:
        if best is None:
            raise
        run.stopped = "interrupt"
    assert best
    holdings = sorted(map(Holding, agents, seats[best[1]].tolist(), [1] * n))
    return Answer(holdings, {}, 0 if run.stopped else None)


def _best_places(worth: Array, top: int, factors: Array) -> Array:
    """Each agent's place among the rising seats: the best free one that is worth at most wᵢ·T.

    The heaviest chooses first, or for a negative T the lightest. A place below 0 is none.
    """
    order = slice(None, None, 1 if top >= 0 else -1)
    turns = np.arange(len(factors))
    highest = np.searchsorted(worth, top // factors[order], side="right") - 1
    return (np.minimum.accumulate(highest + turns) - turns)[order]
