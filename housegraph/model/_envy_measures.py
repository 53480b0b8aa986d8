"""The measures of envy, taken straight from their definitions. No solver uses this arithmetic."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ._allocation import Holding
from ._errors import InvalidInput
from ._features import NETWORK, refuse_features
from ._instance import Instance
from ._numbers import Exact, Number, ratio, simplify
from ._outcome import Outcome, as_outcome
from ._types import Allocation, InstanceLike

BLOCK_CELLS = 2**17


class Measure(NamedTuple):
    """How the envy between pairs of agents becomes one number."""

    meaning: str
    counts: bool  # a pair with envy counts 1, whatever the amount
    sums_over_envied: bool  # or else an agent's own value is her largest envy
    sums_over_agents: bool  # or else the agent with the largest value stands for all


MEASURES = {
    "envious": Measure("envious agents", True, False, True),
    "pairs": Measure("envious pairs", True, True, True),
    "amount": Measure("amount of envy", False, True, True),
    "worst_pairs": Measure("most agents envied by one", True, True, False),
    "worst_amount": Measure("most envy felt by one", False, True, False),
}


class Envy(NamedTuple):
    """What one copy of an agent feels: how many she ``envies``, and the ``amount`` in all."""

    envies: int
    amount: Exact


def measure_named(name: object) -> Measure:
    if not isinstance(name, str) or name not in MEASURES:
        raise InvalidInput(f"there is no measure {name!r}; choose from {', '.join(MEASURES)}")
    return MEASURES[name]


def measure_envy(
    instance: Outcome | InstanceLike,
    allocation: Allocation | None = None,
    *,
    measure: str = "envious",
) -> Number:
    """Measure the envy in an outcome, in exact arithmetic. It shares no code with the solvers.

    Agent i's envy of j is what she gains, if anything, by having j's house and subsidy in place of
    her own. Only pairs that the network allows count, and nobody envies the holder of a house that
    is unacceptable to her.

    Args:
        instance: An outcome, or an instance.
        allocation: For an instance: ``{agent: house}``, or any form that :class:`Outcome` takes.
        measure: ``"envious"`` counts the agents who envy somebody, ``"pairs"`` counts the ordered
            pairs with envy, and ``"amount"`` is the sum of all envy. ``"worst_pairs"`` and
            ``"worst_amount"`` are the last two for the one agent for whom they are largest.

    Returns:
        The measure's value.

    Raises:
        InvalidInput: There is no such measure, or the allocation is none.

    Examples:
        >>> table, houses = [[5, 3, 0]] * 3, ["h1", "h2", "h3"]
        >>> [measure_envy(table, houses, measure=name) for name in ("envious", "pairs", "amount")]
        [2, 3, 10]
    """
    chosen = measure_named(measure)
    outcome = as_outcome(instance, allocation)
    value = exact_envy(outcome, chosen)
    return value if chosen.counts else outcome.instance._shown(value)


def exact_envy(outcome: Outcome, measure: Measure) -> Exact:
    values = [each.envies if measure.counts else each.amount for each in envy_of_each(outcome)]
    if not measure.sums_over_envied:
        values = [min(value, 1) for value in values]
    if not measure.sums_over_agents:
        return max(values)
    rows = zip(outcome._holdings, values, strict=True)
    return simplify(sum(row.copies * value for row, value in rows))


def envy_of_each(outcome: Outcome) -> list[Envy]:
    """For each of the outcome's holdings."""
    instance, holdings = outcome.instance, outcome._holdings
    refuse_features(instance, [NETWORK])
    if instance._arcs is None:
        return _envy_of_everybody(instance, holdings)
    felt: dict[int, list[Exact]] = {row.agent: [] for row in holdings}
    for own, _, amount in envy_along_arcs(instance, holdings):
        felt[own.agent].append(amount)
    return [Envy(len(amounts), simplify(sum(amounts))) for amounts in felt.values()]


def envy_along_arcs(
    instance: Instance, holdings: Sequence[Holding]
) -> Iterator[tuple[Holding, Holding, Exact]]:
    """Who envies whom in the network, and by how much. The rows need not be an allocation."""
    assert instance._arcs is not None
    scale, money = in_whole_numbers(instance, holdings)
    factor = scale // instance._scale
    bundles: list[list[tuple[Holding, int]]] = [[] for _ in instance.agents]
    for row, amount in zip(holdings, money, strict=True):
        bundles[row.agent].append((row, amount))
    utility = instance._units.item
    for i, j in instance._arcs.tolist():
        for own, paid in bundles[i]:
            for other, paid_to_other in bundles[j]:
                gain = (utility(i, other.house) - utility(i, own.house)) * factor
                gain += paid_to_other - paid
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
