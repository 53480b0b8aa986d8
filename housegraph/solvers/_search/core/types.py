"""An instance with its duplicate agents and houses merged, and the way back."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from operator import mul
from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from ....graphs._envy import priced
from ....graphs._matching import welfare_units
from ....model._allocation import Holding
from ....model._features import Feature
from ....model._instance import Instance
from ....model._numbers import Array, Exact, Scaled, integer_array, ratio, with_room
from ....model._outcome import Outcome
from ....model._utilities import Cells
from ....model._view import made, view
from ..._run import Answer

BARRED = -1


class Found(NamedTuple):
    """An allocation by types, with the objective's value and any prices in steps."""

    value: int
    holdings: list[Holding]
    prices: dict[int, int]

    @property
    def largest(self) -> int:
        return max(self.prices.values())


class Types:
    """``utility`` is in ``step``s of the instance's units, and each of its rows has minimum 0.

    Least prices are sums of differences of utilities, so they are whole numbers of steps.
    ``agents`` and ``houses`` are the rows and columns that each type stands for.
    ``highest_price`` is the most that one agent can cost.
    """

    def __init__(self, instance: Instance, *handled: Feature) -> None:
        self.instance = instance
        self.numbers = numbers = view(instance, *handled)
        units = with_room(numbers.units, 2)
        barred = numbers.barred
        if barred is not None:
            units = np.where(barred, units.max(axis=1, keepdims=True), units)
        self.lowest = units.min(axis=1)  # of each of the instance's rows
        units = units - self.lowest[:, None]
        self.step = math.gcd(*units[0, :64].tolist())
        if self.step != 1:
            self.step = int(np.gcd.reduce(units, axis=None)) or 1
            units = integer_array(units // self.step)
        if barred is not None:
            units[barred] = BARRED
        self.agents = self._agent_types(units)
        units = units[[group[0] for group in self.agents]]
        self.houses = self._house_types(units)
        self.utility = units.take([group[0] for group in self.houses], axis=1)
        self.widest = int(self.utility.max())
        # A holder of an unacceptable house is not envied, so envy can add up along a whole path.
        arcs = 1 if barred is None else max(1, min(len(self.agents), len(self.houses) - 1))
        self.highest_price = arcs * self.widest
        supply = numbers.agents.counts.tolist()
        capacity = numbers.houses.counts.tolist()
        self.supply = [sum(supply[i] for i in group) for group in self.agents]
        self.capacity = [min(instance.n, sum(capacity[h] for h in group)) for group in self.houses]

    def _agent_types(self, utility: Array) -> list[list[int]]:
        return _equal_rows(utility)

    def _house_types(self, utility: Array) -> list[list[int]]:
        return _equal_rows(utility.T)

    @property
    def never(self) -> int:
        """Above every outcome's value."""
        return self.instance.n * self.highest_price + 1

    @property
    def largest_cost(self) -> int:
        """Above every cost and price in an assignment."""
        return self.highest_price + 1

    @property
    def terms(self) -> int:
        """How many such costs a kernel may add up, along paths and over agents and empty seats."""
        return 16 * (self.instance.n + len(self.capacity) + 2) + 4 * sum(self.capacity)

    @property
    def largest_number(self) -> int:
        """No number in a kernel is larger."""
        return self.terms * self.largest_cost

    @property
    def are_identical(self) -> bool:
        """Whether all agents envy alike, and accept every house."""
        return len(self.agents) == 1 and self.numbers.barred is None

    def tables(self, dtype: DTypeLike, infinity: int) -> list[Array]:
        """What a kernel's market is made of."""
        utility = self.utility.astype(dtype)
        utility[self.utility == BARRED] = -infinity
        tables = utility, utility.T, self.supply, self.capacity
        return [np.array(table, dtype, order="C") for table in tables]

    def merged(self, utility: Array | None = None) -> Instance:
        """The types as an instance, with their own utilities or with these."""
        utility = np.maximum(self.utility if utility is None else utility, 0)
        cells = Cells(Scaled(utility, 1, False), barred=self.utility == BARRED)
        return Instance(cells, agent_counts=self.supply, house_counts=self.capacity)

    def welfare(self, found: Found) -> int:
        return welfare_units(self.utility, found.holdings)

    def true_welfare(self, steps: int) -> Exact:
        """A welfare as the user knows it, with the rows' lowest utilities added again."""
        lowest = map(mul, self.lowest.tolist(), self.numbers.agents.counts.tolist())
        return ratio(steps * self.step + sum(lowest), self.numbers.scale)

    def answer(self, found: Found, bound: Exact | None = None) -> Answer:
        """Hand each type's copies out to the rows and columns that it stands for."""
        waiting = self.numbers.agents.counts.tolist()
        spare = self.numbers.houses.counts.tolist()
        agents, houses = ([g[::-1] for g in groups] for groups in (self.agents, self.houses))
        holdings = []
        prices = {}
        for agent, house, copies, _ in found.holdings:
            while copies:
                i, h = agents[agent][-1], houses[house][-1]
                moved = min(copies, waiting[i], spare[h])
                holdings.append(Holding(i, h, moved))
                if found.prices:
                    prices[h] = found.prices[house] * self.step
                copies -= moved
                waiting[i] = waiting[i] - moved
                spare[h] = spare[h] - moved
                if not waiting[i]:
                    agents[agent].pop()
                if not spare[h]:
                    houses[house].pop()
        return Answer(holdings, prices, bound)

    def by_types(self, holdings: Sequence[Holding]) -> list[Holding]:
        """The other way: an allocation of the instance, by types."""
        house_type = {h: at for at, group in enumerate(self.houses) for h in group}
        agent_types = defaultdict(list)  # several, where each copy is a type of its own
        for at, group in enumerate(self.agents):
            for i in group:
                agent_types[i].append(at)
        copies: Counter[tuple[int, int]] = Counter()
        for i, h, count, _ in holdings:
            while count:
                moved = min(count, self.supply[agent_types[i][-1]])
                agent = agent_types[i].pop() if len(agent_types[i]) > 1 else agent_types[i][0]
                copies[agent, house_type[h]] += moved
                count -= moved
        return [Holding(i, h, count) for (i, h), count in copies.items()]

    def outcome(self, found: Found) -> Outcome:
        holdings, prices, *_ = self.answer(found)
        return made(Outcome, self.instance, priced(holdings, prices, self.numbers.scale))


def _equal_rows(table: Array) -> list[list[int]]:
    groups: dict[object, list[int]] = {}
    if table.dtype != object:  # short keys are quicker to hash
        table = table.astype(np.min_scalar_type(-1 - int(table.max())), order="C")
    for at, row in enumerate(table):
        groups.setdefault(tuple(row) if table.dtype == object else row.tobytes(), []).append(at)
    return list(groups.values())
