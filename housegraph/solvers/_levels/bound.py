"""The exact bound. Floating point proposes the charges, and everything here is in integers.

Each condition of an envy-free outcome is replaced by a charge for breaking it. Then every agent
and every house can choose on its own, and the sum of their cheapest choices is a lower bound.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...model._numbers import Array
from .lists import Lists
from .region import Region

FINE_SCALE = 2**18  # or finer, where a charge is multiplied by many copies
ROOM = 2**60
NEVER = 2**61  # the cost of a choice that the region rules out


class Charges(NamedTuple):
    """Amounts over ``scale``, for each level. Only the seat of a full house may be negative.

    ``seat``, by house, is paid for a seat to its house. ``hold``, by pair, is paid by the agent to
    the house if she holds it. ``envy``, by pair, is paid by the house if it is at that level or
    higher, and to the agent if she gets at least as much as it would give her. ``welfare`` is paid
    to each agent for each step of her utility, out of a fund for the required welfare.
    """

    seat: Array
    hold: Array
    envy: Array
    scale: int = 1
    welfare: float = 0

    def rounded(self, lists: Lists, top: int) -> "Charges":
        """In integers, over the finest scale at which no sum can overflow."""
        seat, hold, envy = (np.nan_to_num(part, posinf=0, neginf=0) for part in self[:3])
        seat = np.where(lists.full[:, None], seat, np.maximum(seat, 0))
        hold = np.maximum(hold, 0)
        envy = np.maximum(envy, 0)
        welfare = max(float(np.nan_to_num(self.welfare, posinf=0)), 0.0)
        copies = float(lists.supply.sum() + lists.capacity.sum())
        for_each_copy = top + 1 + np.abs(seat).max() + 2 * welfare * (lists.best.max() + 1)
        reach = copies * for_each_copy + 2 * (hold.sum() + envy.sum())
        if reach > ROOM / 4:
            seat, hold, envy = (np.zeros(part.shape, np.int64) for part in self[:3])
            return Charges(seat, hold, envy)
        scale = int(min(max(FINE_SCALE, 64 * copies), max(ROOM / 4 // reach, 1)))
        seat, hold, envy = (np.rint(part * scale).astype(np.int64) for part in (seat, hold, envy))
        return Charges(seat, hold, envy, scale, round(welfare * scale))


class Bound:
    """What some charges prove about a region: no outcome in it costs less than ``total``."""

    def __init__(self, lists: Lists, region: Region, charges: Charges) -> None:
        self.region = region
        self.charges = charges
        self._at_level = _house_costs(lists, region, charges)
        self._left_empty = np.where(region.needed, NEVER, 0)
        self._cheapest = np.minimum(self._at_level.min(axis=1), self._left_empty)
        agents = _agent_costs(lists, region, charges)
        self._sum = int(agents.sum()) + int(self._cheapest.sum())
        self._sum += int(charges.welfare) * lists.welfare
        if max(agents.max(), self._cheapest.max()) >= NEVER:  # somebody has no choice at all
            self._sum = NEVER * charges.scale
        self.total = -(-self._sum // charges.scale)
        self.rough = self._sum / charges.scale

    def narrowed(self, budget: int) -> Region:
        """Without the levels, at either end of a range, that alone would pass the budget."""
        region = self.region
        limit = self._cheapest + min(budget * self.charges.scale - self._sum, ROOM)
        affordable = self._at_level <= limit[:, None]
        lowest = affordable.argmax(axis=1)
        highest = region.top - affordable[:, ::-1].argmax(axis=1)
        ceiling = np.where(highest < region.top, highest, region.ceiling)
        return replace(
            region,
            needed=self._left_empty > limit,
            floor=np.maximum(region.floor, lowest),
            ceiling=np.where(affordable.any(axis=1), ceiling, -1),
        )


def _house_costs(lists: Lists, region: Region, charges: Charges) -> Array:
    """What each house pays at each level, less what it is paid."""
    costs = -lists.capacity[:, None] * charges.seat
    net = charges.envy.cumsum(axis=1) - charges.hold
    for level in range(region.top + 1):
        np.add.at(costs[:, level], lists.house, net[:, level])
    return np.where(region.allowed(), costs, NEVER)


def _agent_costs(lists: Lists, region: Region, charges: Charges) -> Array:
    """The least that each type of agent pays, with its subsidy, less what it is paid."""
    levels = np.arange(region.top + 1)
    allowed = region.allowed()
    least = region.least_utilities(lists)
    most = region.most_utilities(lists)
    width = int(lists.best.max()) + region.top + 1
    start = lists.agent[:, None] * width
    credit = np.zeros(lists.agents * width, np.int64)  # by agent and by what she gets
    np.add.at(credit, (start + lists.utility[:, None] + levels).ravel(), charges.envy.ravel())
    credit = credit.reshape(lists.agents, width).cumsum(axis=1)
    price = levels * charges.scale + charges.seat

    values = region.values(lists)
    reward = int(charges.welfare) * lists.utility[:, None]
    listed = lists.supply[lists.agent, None] * (price[lists.house] - reward) + charges.hold
    listed -= credit.ravel()[start + values]
    possible = region.holdable(lists)
    costs = np.full(lists.agents, NEVER)
    np.minimum.at(costs, lists.agent, np.where(possible, listed, NEVER).min(axis=1))

    # A house that she did not list costs her at least as much as the cheapest at its level.
    for_settlers = allowed & lists.take_settlers[:, None]
    for level in np.flatnonzero(for_settlers.any(axis=0)).tolist():
        value = np.full(lists.agents, level)
        if level == region.top and region.is_open:
            value += lists.best
        unlisted = lists.supply * price[for_settlers[:, level], level].min()
        unlisted -= credit[np.arange(lists.agents), value]
        settles = lists.may_settle & (least <= value) & (value <= most)
        costs = np.where(settles, np.minimum(costs, unlisted), costs)
    return costs
