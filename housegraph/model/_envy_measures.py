"""Each agent's envy, taken straight from the definition. No search uses this arithmetic."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ._allocation import Holding
from ._features import NETWORK, WEIGHTS, refuse_features, unhandled
from ._instance import Instance
from ._numbers import Exact, ratio, simplify

if TYPE_CHECKING:
    from ._outcome import Outcome

BLOCK_CELLS = 2**17


class Envy(NamedTuple):
    """What one copy of an agent feels: how many she ``envies``, and the ``amount`` in all."""

    envies: int
    amount: Exact


def envy_of_each(outcome: Outcome) -> list[Envy]:
    """For each of the outcome's holdings."""
    instance, holdings = outcome.instance, outcome._holdings
    refuse_features(instance, [NETWORK, WEIGHTS])
    if not unhandled(instance):
        return _envy_of_everybody(instance, holdings)
    felt: dict[int, list[Exact]] = {row.agent: [] for row in holdings}
    for own, _, amount in envy_along_arcs(instance, holdings):
        felt[own.agent].append(amount)
    return [Envy(len(amounts), simplify(sum(amounts))) for amounts in felt.values()]


def envy_along_arcs(
    instance: Instance, holdings: Sequence[Holding]
) -> Iterator[tuple[Holding, Holding, Exact]]:
    """Who envies whom and by how much, where there is a network or there are weights.

    The rows need not be an allocation.
    """
    scale, money = in_whole_numbers(instance, holdings)
    factor = scale // instance._scale
    agents = range(len(instance.agents))
    bundles: list[list[tuple[Holding, int]]] = [[] for _ in agents]
    for row, amount in zip(holdings, money, strict=True):
        bundles[row.agent].append((row, amount))
    per_weight = [1 for _ in agents]
    if instance._weights:
        per_weight = list(instance._weights.factors)
        scale *= instance._weights.scale
    utility = instance._units.item
    for i, j in permutations(agents, 2) if instance._arcs is None else instance._arcs.tolist():
        for own, paid in bundles[i]:
            for other, paid_to_other in bundles[j]:
                gain = (utility(i, other.house) * factor + paid_to_other) * per_weight[j]
                gain -= (utility(i, own.house) * factor + paid) * per_weight[i]
                if gain > 0 and instance._accepts(i, other.house) and instance._accepts(*own[:2]):
                    yield own, other, ratio(gain, scale)


def _envy_of_everybody(instance: Instance, holdings: Sequence[Holding]) -> list[Envy]:
    scale, money = in_whole_numbers(instance, holdings)
    factor = scale // instance._scale
    fits = ((instance._magnitude + 1) * factor + max(money)) * instance.n < 2**61
    dtype = np.int64 if fits else object
    bundles: Counter[tuple[int, int]] = Counter()  # equal ones are envied alike
    for row, amount in zip(holdings, money, strict=True):
        bundles[row.house, amount] += row.copies
    houses = [house for house, _ in bundles]
    amounts = np.array([amount for _, amount in bundles], dtype)
    holders = np.array(list(bundles.values()), dtype)

    envies = []
    step = max(1, BLOCK_CELLS // len(houses))
    for start in range(0, len(holdings), step):
        block = holdings[start : start + step]
        agents = [row.agent for row in block]
        own = instance._units[agents, [row.house for row in block]].astype(dtype) * factor
        own += np.array(money[start : start + step], dtype)
        cells = np.ix_(agents, houses)
        gain = np.maximum(instance._units[cells].astype(dtype) * factor + amounts - own[:, None], 0)
        if instance._barred is not None:
            gain[instance._barred[cells]] = 0
        sums = zip(((gain > 0) @ holders).tolist(), (gain @ holders).tolist(), strict=True)
        envies += [Envy(count, ratio(amount, scale)) for count, amount in sums]
    return envies


def in_whole_numbers(instance: Instance, holdings: Sequence[Holding]) -> tuple[int, list[int]]:
    """A scale at which utilities and subsidies are whole, and the subsidies at that scale."""
    scale = math.lcm(instance._scale, *{row.subsidy.denominator for row in holdings})
    return scale, [row.subsidy.numerator * (scale // row.subsidy.denominator) for row in holdings]
