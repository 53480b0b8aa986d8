"""One search for envy without money or on a network, and the tables that its kernels need."""

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ....graphs._welfare_losses import Restriction, WelfareLosses
from ....model._features import NETWORK
from ....model._instance import Instance
from ....model._numbers import Array
from ....model._objectives import Objective, Shape
from ..._run import Run
from ..core.auction import max_welfare_outcome
from ..core.search import GRACE_SECONDS, Search
from ..core.types import BARRED, Found, Types

if TYPE_CHECKING:
    from ..kernels import Rules


class EnvyTypes(Types):
    """In a network, no agents are merged."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance, NETWORK)
        self.highest_price = instance.n * max(self.widest, 1)
        if self.numbers.arcs is not None:  # one pair's cost can then take the whole budget
            self.headroom = instance.n

    def _agent_types(self, utility: Array) -> list[list[int]]:
        if self.numbers.arcs is None:
            return super()._agent_types(utility)
        return [[i] for i in range(len(utility))]


class Tables(NamedTuple):
    """What a kernel's ``Rules`` is made of, which describes them."""

    objective: Objective
    shape: Shape
    usable: Array
    full: Array
    by_liking: Array
    seen: tuple[Array, Array]
    seers: tuple[Array, Array]


class EnvySearch(Search):
    """A search over allocations, for any objective that has a shape."""

    def __init__(self, instance: Instance, run: Run) -> None:
        super().__init__(EnvyTypes(instance), run, GRACE_SECONDS)
        assert run.objective.shape
        self.shape = run.objective.shape
        self.method: str | None = None  # if another than the chosen one gave the bound
        self.arcs = self.types.numbers.arcs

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
            objective=self.run.objective,
            shape=self.shape,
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


def _lists(tails: Array, heads: Array, agents: int) -> tuple[Array, Array]:
    """Where each agent's stretch of the heads starts, and the heads."""
    order = np.argsort(tails, kind="stable")
    starts = np.searchsorted(tails[order], np.arange(agents + 1))
    return starts.astype(np.int64), heads[order].astype(np.int64)
