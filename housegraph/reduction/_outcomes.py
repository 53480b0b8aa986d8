"""The outcomes on which a backward map is tried: allocations, and envy-free payments for each.

docs/reduction.md, "Every envy-free payment", has the argument.
"""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from math import floor

import numpy as np

from ..model._numbers import Array, Exact, simplify
from ..model._outcome import Outcome
from ..model._view import made, view
from ..solvers._run import Run
from ..solvers._search import list_outcomes
from ._solutions import evenly

SETS_LOOKED_AT = 50  # sets of houses, for each allocation that is wanted
NOBODY = -1
MOST_CORNERS = 40  # at which a single house's subsidy is raised
RANDOM_SETS = 3  # of houses whose subsidies are raised together
MIXTURES = 3
Raises = list[Fraction]  # for each house that is held, what is paid above its least subsidy


def allocations_within(
    found: Outcome, threshold: Exact, wanted: int, run: Run
) -> tuple[list[Outcome], bool]:
    """Envy-freeable allocations with their least subsidies, and whether those are all."""
    instance = found.instance
    quiet = replace(run, progress=False)
    units = floor(threshold * view(instance).scale)
    chosen = list(islice(list_outcomes(instance, quiet, units, False), wanted + 1))
    complete = len(chosen) <= wanted and not quiet.stopped
    if not (complete or quiet.stopped):
        # The cheapest are often all alike, so other sets of houses and other totals join them.
        reach = wanted if view(chosen[0]).total == threshold else SETS_LOOKED_AT * wanted
        sets = list(islice(list_outcomes(instance, quiet, units, False, NOBODY), reach))
        by_total = list({view(each).total: each for each in sets}.values())
        candidates = [*chosen[:wanted], *evenly(sets, wanted), *evenly(by_total, wanted)]
        chosen = list({view(each).holdings: each for each in candidates}.values())
    if quiet.stopped == "interrupt":
        raise KeyboardInterrupt
    run.stopped = quiet.stopped
    return chosen, complete


def other_payments(
    least: Outcome, threshold: Exact, draw: random.Random, thorough: bool
) -> Iterator[Outcome]:
    """The same allocation with dearer envy-free payments: even, at corners, and inside.

    If ``thorough``, every house has its corner; otherwise a random one has.
    """
    if view(least).total == threshold:
        return
    payments = Payments(least, threshold)
    houses = range(len(payments.houses))
    single = draw.sample(houses, min(len(houses), MOST_CORNERS if thorough else 1))
    groups: list[Sequence[int]] = [houses, *([house] for house in sorted(single))]
    if thorough:
        groups += [draw.sample(houses, draw.randint(1, len(houses))) for _ in range(RANDOM_SETS)]
    corners = [payments.corner(group) for group in groups]
    inside = [_mixture(corners, draw) for _ in range(MIXTURES if thorough else 1)]
    for raises in dict.fromkeys(map(tuple, corners + inside)):
        yield payments.outcome(raises)


def _mixture(corners: list[Raises], draw: random.Random) -> Raises:
    """A point between two corners and the least payment, which raises nothing."""
    first, second = draw.choice(corners), draw.choice(corners)
    weights = [draw.randint(1, 5) for _ in range(3)]
    return [
        (weights[0] * one + weights[1] * other) / sum(weights)
        for one, other in zip(first, second, strict=True)
    ]


class Payments:
    """The envy-free payments of one allocation. All who hold one house must be paid alike."""

    def __init__(self, least: Outcome, threshold: Exact) -> None:
        self._least = least
        self._spare = threshold - view(least).total
        self.houses = sorted({row.house for row in view(least).holdings})
        self._position = {house: at for at, house in enumerate(self.houses)}
        self._holders = [0] * len(self.houses)
        for row in view(least).holdings:
            self._holders[self._position[row.house]] += row.copies
        self._room = self._room_between_houses()

    def _room_between_houses(self) -> Array:
        """``room[h, g]``: how far g's subsidy can rise before a holder of h envies it, in units.

        Where no holder of h accepts g, it is more than any raise can reach.
        """
        instance, holdings = self._least.instance, view(self._least).holdings
        numbers = view(instance)
        never = floor(self._spare * numbers.scale) + 1
        price = {row.house: int(row.subsidy * numbers.scale) for row in holdings}
        prices = np.array([price[house] for house in self.houses], dtype=object)
        room = np.full((len(self.houses),) * 2, never, dtype=object)
        for row in holdings:
            own = self._position[row.house]
            worth = numbers.units[row.agent, self.houses].astype(object) + prices
            margin = worth[own] - worth
            if numbers.barred is not None:
                margin[numbers.barred[row.agent, self.houses]] = never
            room[own] = np.minimum(room[own], margin)
        return room.astype(np.int64) if never < 2**60 else room

    def corner(self, group: Sequence[int]) -> Raises:
        """Raise these houses' subsidies, and the others' just enough, until nothing is spare."""
        # A house follows once the group has risen by its lag: its shortest path to the group.
        lag = self._room[:, list(group)].min(axis=1)
        while True:
            shorter = (self._room + lag).min(axis=1)
            if (shorter == lag).all():
                break
            lag = shorter
        lags = [Fraction(units, view(self._least.instance).scale) for units in lag.tolist()]
        rise = self._rise(lags)
        return [max(rise - own, Fraction(0)) for own in lags]

    def _rise(self, lags: list[Fraction]) -> Fraction:
        """The rise of the group at which all the raises together use up what is spare."""
        followers = 0
        saved = Fraction(0)  # by those who follow with a lag
        rise = Fraction(self._spare)
        for lag, holders in sorted(zip(lags, self._holders, strict=True)):
            if lag >= rise:
                break
            followers += holders
            saved += holders * lag
            rise = (self._spare + saved) / followers
        return rise

    def outcome(self, raises: Sequence[Fraction]) -> Outcome:
        rows = [
            row._replace(subsidy=simplify(row.subsidy + raises[self._position[row.house]]))
            for row in view(self._least).holdings
        ]
        return made(Outcome, self._least.instance, rows)
