"""An instance by types, as finely as a search over allocations needs them."""

from copy import copy
from enum import Enum
from typing import Self

import numpy as np

from ....graphs._matching import egalitarian_holdings
from ....model._allocation import Holding
from ....model._features import NETWORK, WEIGHTS, unhandled
from ....model._instance import Instance
from ....model._limits import within
from ....model._numbers import Array, magnitude
from ....model._outcome import EGALITARIAN
from ....model._view import numbers_of
from ..._run import Run
from ..core.types import BARRED, Types
from .costs import ArcCosts, arc_costs

MOST_PAIRS = 10**7  # of single agents and houses, where a tree splits on them
SUMS = 16  # the kernels add up a few values, or a few differences of worths
FEWEST_LEVELS = 100  # of utility, or else a coarse table says too little


class Detail(Enum):
    """What a search tells apart. An agent's copies are twins wherever they have rows."""

    TYPES = "types of agent and of house"
    AGENTS = "single agents, to split on who holds what"
    LABELS = "every row and column of the instance, to list its allocations"


class EnvyTypes(Types):
    """With a network or weights, no agents are merged.

    Attributes:
        arcs: Who sees whom; None where it is enough to know which seats are filled.
        costs: What envy costs.
        most_each: No agent's own cost is higher, in any outcome.
        is_rounded: Whether the worths in ``costs`` were rounded down.
        proves: False if the weights were rounded too, so that a search only finds allocations.
        is_twin: For each type, whether it cannot be told from the one before.
        egalitarian: An allocation of the instance whose lowest utility is highest, if asked for.
        usable: Whether an agent of each type may hold each house.
    """

    def __init__(self, instance: Instance, run: Run, detail: Detail = Detail.TYPES) -> None:
        self.detail = detail
        self.is_rounded = False
        self.proves = True
        self._objective = run.objective
        self._known_value: int | None = None
        self.is_twin: list[bool] = []
        self.egalitarian: list[Holding] = []
        self._is_enough: Array | None = None
        if run.efficient == EGALITARIAN:
            lowest, self.egalitarian = egalitarian_holdings(instance)
            self._is_enough = numbers_of(instance).units >= lowest
        super().__init__(instance, NETWORK, WEIGHTS)

        self.usable = self.utility != BARRED
        if self._is_enough is not None:
            firsts = ([group[0] for group in groups] for groups in (self.agents, self.houses))
            self.usable &= self._is_enough[np.ix_(*firsts)]
        if detail is not Detail.TYPES:
            self.supply = [1] * instance.n
        self.arcs = self._arcs()
        self.costs = arc_costs(self, run.objective)
        self._plain_price = self.highest_price  # which the auction for a first outcome needs
        self._set_limits()

    def _arcs(self) -> Array | None:
        n = self.instance.n
        if self.numbers.arcs is not None or self.numbers.weights is None:
            return self.numbers.arcs
        within(n * (n - 1), MOST_PAIRS, "pairs of agents with weights who see each other")
        return np.argwhere(~np.eye(n, dtype=bool))

    def _set_limits(self) -> None:
        n, costs, objective = self.instance.n, self.costs, self._objective
        self.most_each = n if objective.counts else n * max(costs.spread, 1)
        if objective.pays and self.numbers.arcs is None and self.numbers.barred is None:
            self.most_each = costs.spread  # or else an agent who is paid nothing would envy her
        self._highest_cost = max(costs.rate) * self.most_each
        self._highest_worth = max(costs.factor) * (magnitude(costs.worth) + 1)
        self.highest_price = max(self._highest_cost, self._plain_price, 1)

    @property
    def never(self) -> int:
        return self.instance.n * self._highest_cost + 1

    @property
    def largest_cost(self) -> int:
        if self.arcs is None:
            return self.highest_price + 1
        # In a network, one pair's cost can take the whole budget.
        budget = self.never if self._known_value is None else self._known_value
        return max(budget, self._plain_price) + 1

    @property
    def largest_number(self) -> int:
        """An unacceptable house is worth −∞ divided by a factor, which must still be far enough."""
        largest = max(super().largest_number, SUMS * max(self.never, self._highest_worth))
        return largest * (1 if self.numbers.barred is None else max(self.costs.factor))

    def knowing(self, value: int) -> Self:
        """For a search that has an outcome of this value, so that no budget is higher."""
        known = copy(self)
        known._known_value = value
        return known

    def coarsened(self, most: int) -> Self | None:
        """Rounded until ``largest_number`` is at most so much, if that leaves enough detail."""
        coarse = None if self._objective.counts else self._with_short_worths(most)
        if coarse is None and self.numbers.weights:
            near = self._with_costs(self.costs.with_short_weights())
            near.proves = False
            return near if near.largest_number <= most else near._with_short_worths(most)
        return coarse

    def _with_short_worths(self, most: int) -> Self | None:
        coarse = self._with_costs(self.costs.coarsened(2 * (self.largest_number // most + 1)))
        coarse.is_rounded = True
        has_detail = coarse.costs.spread >= FEWEST_LEVELS * max(coarse.costs.factor)
        return coarse if has_detail and coarse.largest_number <= most else None

    def _with_costs(self, costs: ArcCosts) -> Self:
        other = copy(self)
        other.costs = costs
        other._set_limits()
        return other

    def _agent_types(self, utility: Array) -> list[list[int]]:
        if unhandled(self.instance) or self.detail is Detail.LABELS:
            groups = [[i] for i in range(len(utility))]
        elif self._is_enough is None:
            groups = super()._agent_types(utility)
        else:
            groups = super()._agent_types(np.hstack([utility, self._is_enough]))
        if self.detail is Detail.TYPES:
            self.is_twin = [False] * len(groups)
            return groups

        within(
            self.instance.n * utility.shape[1], MOST_PAIRS, "pairs of a single agent and a house"
        )
        counts = self.numbers.agents.counts.tolist()
        copies = [[i for i in group for _ in range(counts[i])] for group in groups]
        self.is_twin = [at > 0 for group in copies for at in range(len(group))]
        return [[i] for group in copies for i in group]

    def _house_types(self, utility: Array) -> list[list[int]]:
        if self.detail is Detail.LABELS:
            return [[h] for h in range(utility.shape[1])]
        return super()._house_types(utility)
