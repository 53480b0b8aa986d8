"""A set of outcomes, given by a range of prices for each house."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from ...model._numbers import Array
from .lists import Lists


class Limits(NamedTuple):
    """What is known of the agents in a region, beyond what its prices say.

    Each gets from ``least`` to ``most``, house and subsidy together, and only the pairs that are
    ``usable`` are held.
    """

    least: Array
    most: Array
    usable: Array


@dataclass(frozen=True)
class Region:
    """The outcomes whose largest price is at least ``peak``, and that keep to these ranges.

    House h is allocated if it is ``needed``, and then at a price from ``floor`` to ``ceiling``.
    Prices are told apart up to the level ``top``, which stands for "this or more".
    """

    peak: int
    top: int
    needed: Array
    floor: Array
    ceiling: Array
    limits: Limits | None = None

    @classmethod
    def whole(cls, houses: int, peak: int, top: int, ceiling: int) -> Self:
        zeros = np.zeros(houses, np.int64)
        return cls(peak, top, zeros.astype(bool), zeros, zeros + ceiling)

    @property
    def is_open(self) -> bool:
        """Whether a price may pass the top level."""
        return bool(self.ceiling.max() > self.top)

    def allowed(self) -> Array:
        """For each house and level, whether the house can be allocated there."""
        levels = np.arange(self.top + 1)
        lowest = np.minimum(self.floor, self.top)[:, None]
        possible = (self.floor <= self.ceiling)[:, None]
        return possible & (lowest <= levels) & (levels <= self.ceiling[:, None])

    def reachable(self) -> Array:
        """For each house and level, whether the house can be allocated there or higher."""
        return self.allowed()[:, ::-1].cumsum(axis=1)[:, ::-1] > 0

    def splits(self) -> Array:
        """For each house and level, whether :meth:`split` would give two smaller regions."""
        return self.allowed() & ~self.certain()

    def can_split(self, house: int, level: int) -> bool:
        """One entry of :meth:`splits`."""
        is_certain = self.needed[house] and level <= self.floor[house]
        return not is_certain and min(self.floor[house], self.top) <= level <= self.ceiling[house]

    def clipped(self, offers: Array) -> Array:
        """A solver may still use levels that narrowing has ruled out."""
        return np.clip(offers, self.certain(), self.reachable())

    def choices(self) -> int:
        return int(self.allowed().sum() + self.splits().sum())

    def same_as(self, other: "Region") -> bool:
        ranges = [(region.needed, region.floor, region.ceiling) for region in (self, other)]
        return all(map(np.array_equal, *ranges))

    def certain(self) -> Array:
        """For each house and level, whether the house must be allocated there or higher."""
        return self.needed[:, None] & (np.arange(self.top + 1) <= self.floor[:, None])

    def least_utilities(self, lists: Lists) -> Array:
        """What each agent gets at least, since she envies neither the peak nor a needed house."""
        least = np.full(lists.agents, min(self.peak, self.top) if lists.accepts_all else 0)
        pairs = self.needed[lists.house]
        worth = lists.utility + np.minimum(self.floor, self.top)[lists.house]
        np.maximum.at(least, lists.agent[pairs], worth[pairs])
        if self.limits:
            least = np.maximum(least, np.minimum(self.limits.least, lists.best + self.top))
        return least

    def most_utilities(self, lists: Lists) -> Array:
        """What each agent gets at most, as :meth:`values` counts it."""
        most = lists.best + self.top
        if self.limits and not self.is_open:
            return np.minimum(most, self.limits.most)
        return most

    def holdable(self, lists: Lists) -> Array:
        """For each pair and level, whether its agent can hold its house there."""
        values = self.values(lists)
        usable = lists.usable & self.limits.usable if self.limits else lists.usable
        enough = values >= self.least_utilities(lists)[lists.agent, None]
        within_reach = values <= self.most_utilities(lists)[lists.agent, None]
        return usable[:, None] & self.allowed()[lists.house] & enough & within_reach

    def values(self, lists: Lists) -> Array:
        """What the agent of each pair gets in that house at each level.

        At a top level that stands for more, she gets the most that any level can give her.
        """
        values = lists.utility[:, None] + np.arange(self.top + 1)
        unbounded = self.ceiling[lists.house] > self.top
        values[unbounded, -1] = lists.best[lists.agent[unbounded]] + self.top
        return values

    def ceilings_for(self, offered: Array) -> Array:
        """Each house's highest level at which it is ``offered``, or −1 for none."""
        levels = offered.sum(axis=1) - 1
        return np.where(levels == self.top, self.ceiling, levels)

    def split(self, house: int, price: int) -> tuple["Region", "Region"]:
        """The outcomes that do not allocate the house at this price or more, and those that do."""
        ceiling = self.ceiling.copy()
        needed = self.needed.copy()
        floor = self.floor.copy()
        ceiling[house] = min(ceiling[house], price - 1)
        needed[house] = True
        floor[house] = max(floor[house], price)
        return replace(self, ceiling=ceiling), replace(self, needed=needed, floor=floor)

    def split_peak(self, level: int) -> tuple["Region", "Region"]:
        """The outcomes whose largest price is at most this level, and those with a larger one."""
        within = replace(self, ceiling=np.minimum(self.ceiling, level), top=level)
        return within, replace(self, peak=level + 1, top=level + 1)
