"""What one agent's envy of another costs, in whole numbers (docs/algorithms.md, "Weights")."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ....model._numbers import Array, Exact, integer_array, magnitude, simplify, with_room
from ....model._objectives import Objective
from ....model._weights import Weights
from ..core.types import BARRED, Types

SHORT_FACTOR, SHORT_RATE = 2**14, 2**6


class ArcCosts(NamedTuple):
    """Agent i in house h envies j in g by ``factor[j] * worth[i, g] - factor[i] * worth[i, h]``.

    Attributes:
        worth: The utilities by types. It means nothing where a house is unacceptable.
        factor: Inversely proportional to each agent's weight.
        rate: What the objective counts for each 1 of an agent's own cost.
        step: The instance's units in each 1 of the objective.
        spread: No envy along one arc is higher.
    """

    worth: Array
    factor: list[int]
    rate: list[int]
    step: Exact
    spread: int

    def coarsened(self, by: int) -> "ArcCosts":
        """With the worths divided and rounded down."""
        spread = self.spread // by + 2 * max(self.factor)
        worth = integer_array(self.worth // by)
        return self._replace(worth=worth, step=self.step * by, spread=spread)

    def with_short_weights(self) -> "ArcCosts":
        """Nearly the same costs, for weights whose common multiple is huge. They prove nothing."""
        factor = [max(1, each * SHORT_FACTOR // max(self.factor)) for each in self.factor]
        rate = [max(1, each * SHORT_RATE // max(self.rate)) for each in self.rate]
        worth = with_room(self.worth, 2 * SHORT_FACTOR)
        return ArcCosts(
            worth, factor, rate if max(self.rate) > 1 else self.rate, 1, _spread(worth, factor)
        )


def arc_costs(types: Types, objective: Objective) -> ArcCosts:
    if types.numbers.weights:
        return _weighted(types, types.numbers.weights, objective)
    ones = [1] * len(types.agents)
    return ArcCosts(types.utility, ones, ones, types.step, types.widest)


def _weighted(types: Types, weights: Weights, objective: Objective) -> ArcCosts:
    """A constant in a row changes envy here, so the rows get their lowest utilities back."""
    lowest = types.lowest.tolist()
    step = math.gcd(types.step, *lowest)
    steps_in_old = types.step // step
    above_lowest = np.where(types.utility == BARRED, 0, types.utility).astype(object)
    worth = integer_array(above_lowest * steps_in_old + np.array(lowest, object)[:, None] // step)

    common = math.gcd(*weights.factors)
    factor = [each // common for each in weights.factors]
    worth = with_room(worth, 2 * magnitude(integer_array(factor)))
    spread = _spread(worth, factor)
    if not objective.pays:
        value_step = Fraction(step * common, weights.scale)
        return ArcCosts(worth, factor, [1] * len(factor), simplify(value_step), spread)

    multiple = math.lcm(*factor)  # her subsidy is her own cost divided by her factor
    rate = [multiple // each for each in factor]
    return ArcCosts(worth, factor, rate, simplify(Fraction(step, multiple)), spread)


def _spread(worth: Array, factor: list[int]) -> int:
    ends = np.hstack([worth * min(factor), worth * max(factor)])
    return int(np.ptp(ends, axis=1).max())
