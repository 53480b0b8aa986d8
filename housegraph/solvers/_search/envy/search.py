"""One search over allocations, and the tables that its kernels need."""

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ....graphs._welfare_losses import Restriction, WelfareLosses
from ....model._allocation import Holding
from ....model._errors import NotEnvyFreeable
from ....model._numbers import Array
from ....model._objectives import Objective, Shape
from ..._run import Run
from ..core.auction import max_welfare_outcome
from ..core.search import GRACE_SECONDS, MOST_PRECISION, Search
from ..core.types import BARRED, Found
from .types import Detail, EnvyTypes

if TYPE_CHECKING:
    from ..kernels import Rules
    from ..kernels.record import Record

PAIRS_IN_A_PASS = 5 * 10**7  # of houses, over all arcs; more would delay a time limit


class Tables(NamedTuple):
    """What a kernel's ``Rules`` is made of, which describes them."""

    objective: Objective
    shape: Shape
    arc_costs: tuple[Array, Array, Array]
    most_each: int
    rounding: int
    most_pairs: int
    is_mutual: Array
    usable: Array
    full: Array
    by_liking: Array
    seen: tuple[Array, Array]
    seers: tuple[Array, Array]
    needs_pairs: bool
    is_twin: Array
    precision: int
    cost_unit: int


class EnvySearch(Search):
    """A search over allocations, for any objective that has a shape."""

    types: EnvyTypes

    def __init__(self, types: EnvyTypes, run: Run) -> None:
        super().__init__(types, run, GRACE_SECONDS, alone=types.detail is Detail.LABELS)
        assert run.objective.shape
        self.shape = run.objective.shape
        self.method: str | None = None  # if another than the chosen one gave the bound
        self.arcs = types.arcs
        if not run.objective.counts:
            self.count_in(types.costs.step)

    @cached_property
    def restriction(self) -> Restriction:
        """What an allocation must keep to."""
        types = self.types
        if self.run.efficient is not True:
            return Restriction(types.usable, np.zeros(len(types.capacity), bool))
        best = max_welfare_outcome(self).holdings
        return WelfareLosses(types.utility, types.usable, types.capacity, best).within(0)

    @cached_property
    def rules(self) -> list["Rules"]:
        """One for each worker."""
        types = self.types
        arcs = np.zeros((0, 2), np.int64) if self.arcs is None else self.arcs
        tables = Tables(
            objective=self.run.objective,
            shape=self.shape,
            arc_costs=self._arc_costs(),
            most_each=types.most_each,
            rounding=int(types.is_rounded and types.proves),
            most_pairs=PAIRS_IN_A_PASS // max(len(arcs), 1) if types.numbers.weights else 0,
            is_mutual=_is_mutual(arcs, len(types.supply)),
            usable=self.restriction.usable.astype(np.int64, order="C"),
            full=self.restriction.full.astype(np.int64),
            by_liking=np.argsort(-types.utility, axis=1, kind="stable").astype(np.int64, order="C"),
            seen=_lists(arcs[:, 0], arcs[:, 1], len(types.supply)),
            seers=_lists(arcs[:, 1], arcs[:, 0], len(types.supply)),
            needs_pairs=types.detail is not Detail.TYPES,
            is_twin=np.array(types.is_twin, np.int64),
            precision=self.precision,
            cost_unit=self._cost_unit(),
        )
        return [self.kernels.Rules(market, tables) for market in self.markets]

    def _cost_unit(self) -> int:
        """Counts are tiny beside long utilities, and a low precision could not weigh the two."""
        if self.run.objective.counts and self.precision < MOST_PRECISION:
            return max(1, self.types.widest // self.never)
        return 1

    def _arc_costs(self) -> tuple[Array, Array, Array]:
        costs, market = self.types.costs, self.markets[0]
        worth = market.utility
        if costs.worth is not self.types.utility:
            worth = costs.worth.astype(self.as_kernels_take([]).dtype, order="C")
            worth[self.types.utility == BARRED] = -market.infinity // max(costs.factor)
        return worth, self.as_kernels_take(costs.factor), self.as_kernels_take(costs.rate)

    def found(self, record: "Record") -> Found:
        found = super().found(record)
        if self.arcs is not None:  # so that equal houses go to their holders in order
            found.holdings.sort(key=lambda row: (row.house, row.agent))
        return found

    def valued(self, holdings: list[Holding]) -> Found:
        """An allocation by types, with its value: ``never`` if no subsidies remove its envy."""
        found = Found(0, holdings, {})
        is_exact = self.types.proves and not self.types.is_rounded
        if self.arcs is not None and is_exact and not self.is_compiled:
            return found._replace(value=self._value_by_definition(found))
        rules = self.rules[0]
        if self.arcs is not None:
            housing = self.kernels.Housing(rules)
            housing.house = self.houses_in(found)
            return found._replace(value=housing.evaluate(self.never))
        seats = self.kernels.SeatBound(rules, self.kernels.Node(self.markets[0]))
        seats.filled = self.seats_in(found)
        value = 0
        for agent, house, copies, _ in holdings:
            value = rules.joined(value, rules.capped(seats.envy_in(agent, house)), copies)
        return found._replace(value=value)

    def _value_by_definition(self, found: Found) -> int:
        """The interpreted kernel would be slow to notice a positive cycle, and heeds no clock."""
        try:
            return self.steps(self.run.objective.value(self.outcome(found)))
        except NotEnvyFreeable:
            return self.never

    def as_kernels_take(self, values: list[int]) -> Array:
        return np.array(values, self.markets[0].dtype)  # type: ignore[call-overload]

    def houses_in(self, found: Found) -> Array:
        """Each agent's house, in a network."""
        return self.as_kernels_take([row.house for row in sorted(found.holdings)])

    def seats_in(self, found: Found) -> Array:
        """The seats that are filled in each house."""
        filled = [0] * len(self.types.capacity)
        for row in found.holdings:
            filled[row.house] += row.copies
        return self.as_kernels_take(filled)


def _lists(tails: Array, heads: Array, agents: int) -> tuple[Array, Array]:
    """Where each agent's stretch of the heads starts, and the heads."""
    order = np.argsort(tails, kind="stable")
    starts = np.searchsorted(tails[order], np.arange(agents + 1))
    return starts.astype(np.int64), heads[order].astype(np.int64)


def _is_mutual(arcs: Array, agents: int) -> Array:
    """For each arc, whether its reverse is one too. The arcs are in order."""
    tails, heads = arcs.T.astype(np.int64)
    return np.isin(heads * agents + tails, tails * agents + heads).astype(np.int64)
