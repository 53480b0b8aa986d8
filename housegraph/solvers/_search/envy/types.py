"""An instance by types, as finely as a search over allocations needs them."""

from enum import Enum

import numpy as np

from ....graphs._matching import egalitarian_holdings
from ....model._allocation import Holding
from ....model._features import NETWORK, WEIGHTS, unhandled
from ....model._instance import Instance
from ....model._limits import within
from ....model._numbers import Array, magnitude
from ....model._objectives import Objective
from ....model._outcome import EGALITARIAN
from ....model._view import numbers_of
from ..._run import Run
from ..core.types import BARRED, Types
from .costs import arc_costs

MOST_PAIRS = 10**7  # of single agents and houses, where a tree splits on them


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
        is_twin: For each type, whether it cannot be told from the one before.
        egalitarian: An allocation of the instance whose lowest utility is highest, if asked for.
        usable: Whether an agent of each type may hold each house.
    """

    def __init__(self, instance: Instance, run: Run, detail: Detail = Detail.TYPES) -> None:
        self.detail = detail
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
        self._set_limits(run.objective)

    def _arcs(self) -> Array | None:
        n = self.instance.n
        if self.numbers.arcs is not None or self.numbers.weights is None:
            return self.numbers.arcs
        within(n * (n - 1), MOST_PAIRS, "pairs of agents with weights who see each other")
        return np.argwhere(~np.eye(n, dtype=bool))

    def _set_limits(self, objective: Objective) -> None:
        n, costs = self.instance.n, self.costs
        self.most_each = n * max(costs.spread, 1)
        if objective.pays and self.numbers.arcs is None and self.numbers.barred is None:
            self.most_each = costs.spread  # or else an agent who is paid nothing would envy her
        self.highest_price = max(
            max(costs.rate) * self.most_each,
            max(costs.factor) * magnitude(costs.worth),
            n * max(self.widest, 1),
        )
        if self.arcs is not None:  # one pair's cost can then take the whole budget
            self.headroom = n * (1 if self.numbers.barred is None else max(costs.factor))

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
