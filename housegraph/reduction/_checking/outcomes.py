"""The outcomes on which a backward map is tried: allocations, and envy-free payments for each.

docs/catalogue.md, "Every envy-free payment", has the argument.
"""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from math import floor

import numpy as np

from ...graphs._envy import arcs_between, envy_matrix
from ...model._features import NETWORK
from ...model._numbers import Array, Exact, simplify
from ...model._objectives import TOTAL, Objective
from ...model._outcome import Outcome
from ...model._view import made, numbers_of, view
from ...solvers._run import Run
from ...solvers._search import list_outcomes
from .solutions import evenly

SETS_LOOKED_AT = 50  # sets of houses, for each allocation that is wanted
NOBODY = -1
MOST_CORNERS = 40  # at which a single payee's subsidy is raised
RANDOM_SETS = 3  # of payees whose subsidies are raised together
MIXTURES = 3
Raises = list[Fraction]  # for each payee, what is paid above the least subsidy


def allocations_within(
    found: Outcome, threshold: Exact, wanted: int, run: Run
) -> tuple[list[Outcome], bool]:
    """Envy-freeable allocations with their least subsidies, and whether those are all."""
    instance = found.instance
    quiet = replace(run, objective=TOTAL, progress=False)
    chosen = list(islice(list_outcomes(instance, quiet, threshold, False), wanted + 1))
    complete = len(chosen) <= wanted and not quiet.stopped
    if not (complete or quiet.stopped):
        # The cheapest are often all alike, so other sets of houses and other totals join them.
        reach = wanted if view(chosen[0]).total == threshold else SETS_LOOKED_AT * wanted
        sets = list(islice(list_outcomes(instance, quiet, threshold, False, NOBODY), reach))
        by_total = list({view(each).total: each for each in sets}.values())
        candidates = [*chosen[:wanted], *evenly(sets, wanted), *evenly(by_total, wanted)]
        chosen = list({view(each).holdings: each for each in candidates}.values())
    if quiet.stopped == "interrupt":
        raise KeyboardInterrupt
    run.stopped = quiet.stopped
    return chosen, complete


def has_one_payment(least: Outcome, target: Objective, threshold: Exact) -> bool:
    """Whether it is plain that no subsidy can rise within the threshold."""
    if target is TOTAL:
        return numbers_of(least).total == threshold
    return all(row.subsidy == threshold for row in numbers_of(least).holdings)


def other_payments(
    least: Outcome, target: Objective, threshold: Exact, draw: random.Random, thorough: bool
) -> Iterator[Outcome]:
    """The same allocation with dearer envy-free payments: even, at corners, and inside.

    If ``thorough``, every payee has her corner; otherwise a random one has.
    """
    if has_one_payment(least, target, threshold):
        return
    payments = Payments(least, target, threshold)
    payees = range(payments.payees)
    single = draw.sample(payees, min(len(payees), MOST_CORNERS if thorough else 1))
    groups: list[Sequence[int]] = [payees, *([payee] for payee in sorted(single))]
    if thorough:
        groups += [draw.sample(payees, draw.randint(1, len(payees))) for _ in range(RANDOM_SETS)]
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
    """The envy-free payments of one allocation.

    A *payee* is all the holders of one house, who must be paid alike; on a network, one agent.
    """

    def __init__(self, least: Outcome, target: Objective, threshold: Exact) -> None:
        self._instance = least.instance
        self._numbers = view(least.instance, NETWORK)
        self._holdings = numbers_of(least).holdings
        self._limits_total = target is TOTAL
        self._spare = threshold - numbers_of(least).total if self._limits_total else threshold
        by_house = self._numbers.arcs is None
        keys = [row.house if by_house else row.agent for row in self._holdings]
        position = {key: at for at, key in enumerate(sorted(set(keys)))}
        self.payees = len(position)
        self._payee = [position[key] for key in keys]  # of each holding
        self._holders = [0] * self.payees
        for payee, row in zip(self._payee, self._holdings, strict=True):
            self._holders[payee] += row.copies
        self._room = self._room_between_payees()

    def _room_between_payees(self) -> Array:
        """``room[p, q]``: how far q's subsidy can rise before somebody of p envies it, in units.

        Where nobody of p can envy q, it is more than any raise can reach.
        """
        numbers, holdings = self._numbers, self._holdings
        never = floor(self._spare * numbers.scale) + 1
        paid = np.array([int(row.subsidy * numbers.scale) for row in holdings], dtype=object)
        margin = paid[:, None] - paid - envy_matrix(numbers.units, holdings).astype(object)
        margin[~arcs_between(self._instance, holdings)] = never
        room = np.full((self.payees, self.payees), never, dtype=object)
        np.minimum.at(room, np.ix_(self._payee, self._payee), margin)
        np.fill_diagonal(room, 0)
        return room.astype(np.int64) if never < 2**60 else room

    def corner(self, group: Sequence[int]) -> Raises:
        """Raise these payees' subsidies, and the others' just enough, until nothing is spare."""
        # A payee follows once the group has risen by its lag: its shortest path to the group.
        lag = self._room[:, list(group)].min(axis=1)
        while True:
            shorter = (self._room + lag).min(axis=1)
            if (shorter == lag).all():
                break
            lag = shorter
        lags = [Fraction(units, self._numbers.scale) for units in lag.tolist()]
        rise = self._rise(lags) if self._limits_total else self._rise_to_ceiling(lags)
        return [max(rise - own, Fraction(0)) for own in lags]

    def _rise_to_ceiling(self, lags: list[Fraction]) -> Fraction:
        """The rise of the group at which the first subsidy reaches the threshold."""
        paid = zip(self._payee, self._holdings, strict=True)
        return min(lags[payee] + self._spare - row.subsidy for payee, row in paid)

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
            row._replace(subsidy=simplify(row.subsidy + raises[payee]))
            for row, payee in zip(self._holdings, self._payee, strict=True)
        ]
        return made(Outcome, self._instance, rows)
