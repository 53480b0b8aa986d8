"""How much welfare each pair and each empty seat costs, from the duals of a best matching."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..model._allocation import Holding
from ..model._numbers import Array, magnitude, with_room


class Restriction(NamedTuple):
    """What holds in every allocation of some welfare.

    Agent i holds house h only if ``usable[i, h]``, and a house that is ``full`` has no empty seat.
    """

    usable: Array
    full: Array


class WelfareLosses:
    """Lower bounds on the welfare that an allocation loses, against the maximum.

    Take a *rent* q(h) ≥ 0 for each house, which is 0 unless the best matching fills it, and under
    which each agent of that matching holds a house that maximises u(i,h) − q(h). Then the loss of
    any allocation is the sum of what each agent forgoes under those rents, plus the rent of each
    empty seat. The least and the greatest rents both serve, and each rules out other pairs.

    Args:
        utility: A row for each agent.
        acceptable: True where she accepts the house.
        capacity: The seats of each house.
        best: A matching of maximum welfare.
    """

    def __init__(
        self, utility: Array, acceptable: Array, capacity: Sequence[int], best: Sequence[Holding]
    ) -> None:
        houses = len(capacity)
        highest_rent = 2 * houses * magnitude(utility) + 1  # above any sum of envy along a path
        utility = with_room(utility, 32 * (houses + 1)).copy()
        utility[~acceptable] = -4 * highest_rent
        empty_seats = list(capacity)
        for row in best:
            empty_seats[row.house] -= row.copies
        held = np.array([row.house for row in best])
        holders = utility[[row.agent for row in best]]
        envy = holders - holders[np.arange(len(held)), held][:, None]
        least = _least_rents(envy, held)
        limits = np.array([0 if seats else highest_rent for seats in empty_seats], utility.dtype)
        self._acceptable = acceptable
        self._of_an_empty_seat = _greatest_rents(envy, held, limits)
        self._of_a_pair = np.maximum(
            _forgone(utility, least), _forgone(utility, self._of_an_empty_seat)
        )

    def within(self, loss: int) -> Restriction:
        """What an allocation must keep to if it loses no more. For 0, that is also enough."""
        usable = self._acceptable & (self._of_a_pair <= loss)
        return Restriction(usable, self._of_an_empty_seat > loss)


def _least_rents(envy: Array, held: Array) -> Array:
    """Raise each rent from 0 until no holder of another house would rather move in."""
    rents = np.zeros(envy.shape[1], envy.dtype)
    while True:
        raised = np.maximum(rents, (envy + rents[held, None]).max(axis=0))
        if (raised == rents).all():
            return rents
        rents = raised


def _greatest_rents(envy: Array, held: Array, limits: Array) -> Array:
    """Lower each rent from its limit until none of the house's holders would rather move out."""
    rents = limits
    while True:
        lowered = rents.copy()
        np.minimum.at(lowered, held, (rents - envy).min(axis=1))
        if (lowered == rents).all():
            return rents
        rents = lowered


def _forgone(utility: Array, rents: Array) -> Array:
    surplus = utility - rents
    return surplus.max(axis=1, keepdims=True) - surplus
