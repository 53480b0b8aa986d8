"""One search for an aim other than the paper's, and the tables that its kernels need."""

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ....graphs._welfare_losses import Restriction, WelfareLosses
from ....model._envy_measures import Measure
from ....model._instance import Instance
from ....model._numbers import Array, Number
from ..._run import Run
from ..core.auction import max_welfare_outcome
from ..core.search import GRACE_SECONDS, Search
from ..core.types import BARRED, Found, Types

if TYPE_CHECKING:
    from ..kernels import Rules


class Aim(NamedTuple):
    """A measure of envy; or, if it ``is_paid``, the sum or the largest of the subsidies."""

    measure: Measure
    is_paid: bool = False


SUBSIDIES = {
    "total": Aim(Measure("total subsidy", False, False, True), is_paid=True),
    "largest": Aim(Measure("largest subsidy", False, False, False), is_paid=True),
}


class Tables(NamedTuple):
    """What a kernel's ``Rules`` is made of, which describes them."""

    measure: Measure
    is_paid: bool
    usable: Array
    full: Array
    by_liking: Array
    seen: tuple[Array, Array]
    seers: tuple[Array, Array]


class EnvySearch(Search):
    """The ``total`` of an outcome is here the aim's value, and its prices mean nothing."""

    def __init__(self, instance: Instance, aim: Aim, run: Run) -> None:
        super().__init__(Types(instance, for_envy=True), run, GRACE_SECONDS)
        self.aim = aim
        self.method = "search"  # that gave the bound
        self.with_sat = False  # whether the trees may call on the SAT solver
        self.arcs = self.types.numbers.arcs
        self.step = 1 if aim.measure.counts else self.types.step  # of the aim, in units

    @cached_property
    def restriction(self) -> Restriction:
        """What an allocation must keep to."""
        types = self.types
        acceptable = types.utility != BARRED
        if not self.run.efficient:
            return Restriction(acceptable, np.zeros(len(types.capacity), bool))
        best = max_welfare_outcome(self).holdings
        return WelfareLosses(types.utility, acceptable, types.capacity, best).within(0)

    @cached_property
    def rules(self) -> list["Rules"]:
        """One for each worker."""
        types = self.types
        arcs = np.zeros((0, 2), np.int64) if self.arcs is None else self.arcs
        tables = Tables(
            measure=self.aim.measure,
            is_paid=self.aim.is_paid,
            usable=self.restriction.usable.astype(np.int64, order="C"),
            full=self.restriction.full.astype(np.int64),
            by_liking=np.argsort(-types.utility, axis=1, kind="stable").astype(np.int64, order="C"),
            seen=_lists(arcs[:, 0], arcs[:, 1], len(types.supply)),
            seers=_lists(arcs[:, 1], arcs[:, 0], len(types.supply)),
        )
        return [self.kernels.Rules(market, tables) for market in self.markets]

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

    def _progress(self) -> tuple[Number, Number]:
        assert self.best
        if self.aim.measure.counts:
            return self.best.value, self.bound
        number = self.types.numbers.number
        return number(self.best.value * self.step), number(self.bound * self.step)


def _lists(tails: Array, heads: Array, agents: int) -> tuple[Array, Array]:
    """Where each agent's stretch of the heads starts, and the heads."""
    order = np.argsort(tails, kind="stable")
    starts = np.searchsorted(tails[order], np.arange(agents + 1))
    return starts.astype(np.int64), heads[order].astype(np.int64)
