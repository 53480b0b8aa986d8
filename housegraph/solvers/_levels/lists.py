"""An instance as each agent's list of houses, so that the model's size follows the lists."""

from copy import copy

import numpy as np

from ...graphs._welfare_losses import Restriction
from ...model._numbers import Array

MOST_LEVELS = 1000  # steps between an agent's best and worst house
FEW_LEVELS = 30
MOST_OPTIONS = 4 * 10**6  # pairs of a listed house and a price
MOST_AGENTS = 10**9  # with their copies; the bound's sums must fit 64 bits


class Lists:
    """Pair k says that agent ``agent[k]`` values house ``house[k]`` at ``utility[k]``.

    The table's rows have the minimum 0, and are negative where a house is unacceptable. If
    everybody ``accepts_all`` houses, she lists only those above 0; otherwise all that she accepts.

    A required welfare narrows the rest: the pairs that are ``usable``, the agents who
    ``may_settle`` for a house that they did not list, the houses that ``take_settlers``, and those
    that must be ``full``. ``welfare`` is what the utilities must add up to, or 0 if that says
    nothing more.
    """

    def __init__(self, table: Array, supply: list[int], capacity: list[int]) -> None:
        self.supply = np.array(supply, np.int64)
        self.capacity = np.array(capacity, np.int64)
        self.accepts_all = bool(table.min() >= 0)
        self.agent, self.house = np.nonzero(_is_listed(table))
        self.utility = table[self.agent, self.house].astype(np.int64)
        self.best = table.max(axis=1).astype(np.int64)
        self.agents, self.houses = table.shape
        self.usable = np.ones(len(self.agent), bool)
        self.may_settle: Array = np.full(self.agents, self.accepts_all)
        self.take_settlers: Array = np.full(self.houses, self.accepts_all)
        self.full = np.zeros(self.houses, bool)
        self.welfare = 0

    def requiring(self, welfare: int, restriction: Restriction) -> "Lists":
        """The same lists, for the allocations that reach a welfare and keep to the restriction."""
        unlisted = restriction.usable.copy()
        unlisted[self.agent, self.house] = False
        lists = copy(self)
        lists.usable = restriction.usable[self.agent, self.house]
        lists.may_settle = np.asarray(unlisted.any(axis=1))
        lists.take_settlers = np.asarray(unlisted.any(axis=0))
        lists.full = restriction.full
        lists.welfare = welfare
        return lists

    @staticmethod
    def obstacle(table: Array, supply: list[int]) -> str | None:
        """Why the model would be too large, if it would."""
        widest = int(table.max())
        if widest > MOST_LEVELS:
            return f"it needs utilities that span at most {MOST_LEVELS} steps, not {widest:,}"
        if Lists.options_in(table) > MOST_OPTIONS or sum(supply) > MOST_AGENTS:
            return "its model would be too large"
        return None

    @staticmethod
    def can_pay(table: Array, supply: list[int]) -> bool:
        """Whether the utilities take so few values that the relaxation is worth trying unasked."""
        return table.max() <= FEW_LEVELS and Lists.obstacle(table, supply) is None

    @staticmethod
    def options_in(table: Array) -> int:
        """Roughly the number of the model's variables."""
        return int(_is_listed(table).sum()) * (int(table.max()) + 1)


def _is_listed(table: Array) -> Array:
    return table > 0 if table.min() >= 0 else table >= 0
