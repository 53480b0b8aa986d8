"""The linear program of a region. Its duals are the charges of the exact bound."""

import numpy as np

from ...model._numbers import Array
from .bound import Charges
from .lists import Lists
from .region import Region

ABSENT = -1  # in place of the index of a variable that is 0, or of a row that cannot fail


class Program:
    """Minimise ``cost @ point`` within ``lower`` and ``upper``, with ``matrix @ point`` ≥ 0.

    The rows marked ``is_equation`` must be exactly 0. Variables, all for a level t:

    - ``offered[h, t]``: house h is allocated at t or more;
    - ``gets[i, s]``: agent i gets s or more, house and subsidy together;
    - ``holds[k, t]``: the share of pair k's agent that holds its house at t;
    - ``other[i, t]``: her share in houses at t that she did not list;
    - ``spare[h, t]``: the seats of h that go to such agents.

    With a ``penalty``, an agent may stay without a house, a seat of a full house may stay empty,
    and the welfare may fall short, each at that cost. Then an empty region shows as a dear one.
    """

    def __init__(self, lists: Lists, region: Region, penalty: int | None) -> None:
        self.lists = lists
        self.region = region
        self._costs: list[Array] = []
        self._uppers: list[Array] = []
        self._equations: list[Array] = []
        self._entries: list[tuple[Array, Array, Array]] = []
        self._allowed = region.allowed()
        self._least = region.least_utilities(lists)
        at_or_above = region.reachable()
        self.offered = self._variables(at_or_above)
        self._above = np.pad(self.offered[:, 1:], ((0, 0), (0, 1)), constant_values=ABSENT)
        self._penalty = penalty
        self.has_penalty = penalty is not None
        self._add_utilities()
        self._add_seats()
        self._add_welfare()
        self._add_listed_houses()
        self._add_unlisted_houses()
        self.cost = np.concatenate(self._costs)
        self.upper = np.concatenate(self._uppers)
        self.lower = np.zeros_like(self.upper)
        self.lower[self._gets[np.arange(lists.agents), self._least]] = 1
        self.lower[self.offered[region.certain() & at_or_above]] = 1
        self.lower[self._one[self._one != ABSENT]] = 1
        self.is_equation = np.concatenate(self._equations)
        rows, columns, factors = map(np.concatenate, zip(*self._entries, strict=True))
        shape = len(self.is_equation), len(self.cost)
        from scipy import sparse  # slow to import, and most solves never get here

        self.matrix = sparse.csr_array((factors, (rows, columns)), shape=shape)
        del self._entries

    def _add_utilities(self) -> None:
        """``gets[i, s] - gets[i, s + 1]`` is the share of i that gets exactly s."""
        lists = self.lists
        most = np.maximum(self.region.most_utilities(lists), self._least)
        amounts = np.arange(lists.best.max() + self.region.top + 1)
        in_range = (self._least[:, None] <= amounts) & (amounts <= most[:, None])
        self._gets = self._variables(in_range)
        self._exactly = self._rows(in_range, equation=True)
        self._add(self._exactly, self._gets, 1)
        self._add(self._exactly[:, :-1], self._gets[:, 1:], -1)
        self._add_way_out(self._exactly[np.arange(lists.agents), most], -1, lists.supply)

    def _add_way_out(self, rows: Array, factor: Array | int, weight: Array | int) -> None:
        """Lets these rows be broken, at a cost of ``weight`` times the penalty."""
        if self._penalty is not None:
            broken = self._variables(rows != ABSENT, cost=self._penalty * weight)
            self._add(rows, broken, factor)

    def _add_seats(self) -> None:
        """A house has its seats at one level, and none at a level that the region rules out."""
        seats = self.lists.capacity[:, None]
        full = self.lists.full[:, None]
        self._seat_rows = self._rows(self._allowed, equation=full)
        self._add_way_out(np.where(full, self._seat_rows, ABSENT), -seats, seats)
        self._add(self._seat_rows, self.offered, seats)
        self._add(self._seat_rows, self._above, -seats)
        below_the_floor = self._rows((self.offered != ABSENT) & ~self._allowed, equation=True)
        self._add(below_the_floor, self.offered, 1)
        self._add(below_the_floor, self._above, -1)

    def _add_welfare(self) -> None:
        """The utilities of the pairs that are held reach the required welfare."""
        welfare = self.lists.welfare
        required = np.array([welfare > 0])
        self._one = self._variables(required)
        self._welfare_row = self._rows(required)
        self._add(self._welfare_row, self._one, -welfare)
        self._add_way_out(self._welfare_row, welfare, welfare)

    def _add_listed_houses(self) -> None:
        lists = self.lists
        levels = np.arange(self.region.top + 1)
        agent, house = lists.agent[:, None], lists.house
        copies = lists.supply[agent]
        values = self.region.values(lists)
        possible = self.region.holdable(lists)
        holds = self._variables(possible, cost=copies * levels)
        self._add(self._exactly[agent, values], holds, -1)
        self._add(self._seat_rows[house], holds, -copies)
        self._add(self._welfare_row, holds, copies * lists.utility[:, None])

        # Each holder's share is at most her house's; with one seat, the seats' row says so.
        undecided = self._allowed.sum(axis=1) + ~self.region.needed > 1
        roomy = lists.capacity[house, None] > copies
        self._hold_rows = self._rows(possible & roomy & undecided[house, None])
        self._add(self._hold_rows, self.offered[house], 1)
        self._add(self._hold_rows, self._above[house], -1)
        self._add(self._hold_rows, holds, -1)

        # No envy: if the house is at t or more, she gets at least its utility plus t.
        worth = lists.utility[:, None] + levels
        self._envy_rows = self._rows(self._allowed[house] & (worth > self._least[agent]))
        self._add(self._envy_rows, self._gets[agent, worth], 1)
        self._add(self._envy_rows, self.offered[house], -1)

    def _add_unlisted_houses(self) -> None:
        """All such pairs pass through one hub for each level."""
        lists = self.lists
        levels = np.arange(self.region.top + 1)
        values = np.tile(levels, (lists.agents, 1))
        if self.region.is_open:
            values[:, -1] += lists.best
        for_settlers = self._allowed & lists.take_settlers[:, None]
        possible = lists.may_settle[:, None] & (values >= self._least[:, None])
        possible &= for_settlers.any(axis=0)
        copies = lists.supply[:, None]
        possible &= values <= self.region.most_utilities(lists)[:, None]
        other = self._variables(possible, cost=copies * levels)
        self._add(np.take_along_axis(self._exactly, values, axis=1), other, -1)
        in_use = np.asarray(possible.any(axis=0))
        spare = self._variables(for_settlers & in_use, upper=lists.capacity[:, None])
        self._add(self._seat_rows, spare, -1)
        self._hub_rows = self._rows(in_use, equation=bool(lists.full[lists.take_settlers].any()))
        self._add(self._hub_rows, spare, 1)
        self._add(self._hub_rows, other, -copies)

    def _variables(self, wanted: Array, cost: Array | int = 0, upper: Array | int = 1) -> Array:
        """New variables where ``wanted``. Returns their indices, with ``ABSENT`` elsewhere."""
        indices = _numbered(wanted, sum(map(len, self._costs)))
        self._costs.append(np.broadcast_to(cost, wanted.shape)[wanted].astype(float))
        self._uppers.append(np.broadcast_to(upper, wanted.shape)[wanted].astype(float))
        return indices

    def _rows(self, wanted: Array, equation: Array | bool = False) -> Array:
        indices = _numbered(wanted, sum(map(len, self._equations)))
        self._equations.append(np.broadcast_to(equation, wanted.shape)[wanted])
        return indices

    def _add(self, rows: Array, variables: Array, factor: Array | int) -> None:
        rows, variables, factors = np.broadcast_arrays(rows, variables, factor)
        there = (rows != ABSENT) & (variables != ABSENT)
        self._entries.append((rows[there], variables[there], factors[there].astype(float)))

    def core_size(self) -> float:
        """Roughly the entries that presolving leaves: it removes the agents who have one house."""
        lists = self.lists
        houses = np.bincount(lists.agent, self.region.holdable(lists).any(axis=1), lists.agents)
        return self.matrix.nnz * float(np.mean(houses + 2 * lists.may_settle > 1))

    def limits_in(self, region: Region) -> tuple[Array, Array, Array]:
        """The variables ``offered``, and their lower and upper limits in a part of the region."""
        there = self.offered != ABSENT
        can_be = region.reachable()
        lower = region.certain() & can_be
        return self.offered[there], lower[there].astype(float), can_be[there].astype(float)

    def offers_at(self, point: Array) -> Array:
        """The values of ``offered``, by house and level."""
        return _picked(point, self.offered)

    def charges_at(self, duals: Array) -> Charges:
        """The duals as charges. A seat costs at least what the hub pays for one."""
        seat = _picked(duals, self._seat_rows)
        takers = self.lists.take_settlers
        paid_by_hub = np.where(self._hub_rows == ABSENT, -np.inf, _picked(duals, self._hub_rows))
        seat[takers] = np.maximum(seat[takers], paid_by_hub)
        charges = Charges(
            seat=seat,
            hold=_picked(duals, self._hold_rows),
            envy=_picked(duals, self._envy_rows),
            welfare=_picked(duals, self._welfare_row)[0],
        )
        return charges.rounded(self.lists, self.region.top)


def _numbered(wanted: Array, first: int) -> Array:
    indices = np.full(wanted.shape, ABSENT, np.int32)
    indices[wanted] = first + np.arange(int(wanted.sum()))
    return indices


def _picked(values: Array, indices: Array) -> Array:
    return np.append(values, 0.0)[indices]  # ABSENT picks the 0
