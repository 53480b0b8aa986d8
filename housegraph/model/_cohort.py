"""An outcome in sum: which choices the agents got, and how each house fared."""

from collections import defaultdict
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ._instance import Instance
from ._numbers import Array, Exact, with_room
from ._outcome import Outcome

NOT_LISTED = 0
MOST_AGENTS_ONE_BY_ONE, MOST_HOUSES_ONE_BY_ONE = 50, 150  # rows and columns


class HouseSummary(NamedTuple):
    """Each array has an entry for each kind of house."""

    seats: Array
    filled: Array
    first_choices: Array  # an agent who ties several houses for first counts for each of them
    has_ties: bool  # for first choice
    subsidies: dict[int, list[Exact]]  # of the houses that are held: the amounts paid, rising


def is_cohort(instance: Instance) -> bool:
    """Whether a summary suits the instance better than a picture of each agent and house."""
    many_agents = instance._agents.size > MOST_AGENTS_ONE_BY_ONE
    return many_agents or instance._houses.size > MOST_HOUSES_ONE_BY_ONE


def house_summary(outcome: Outcome) -> HouseSummary:
    instance = outcome.instance
    amounts: dict[int, set[Exact]] = defaultdict(set)
    for holding in outcome._holdings:
        amounts[holding.house].add(holding.subsidy)
    seats = instance._houses.counts
    first = first_choices(instance)
    return HouseSummary(
        seats=seats,
        filled=seats - outcome._idle(),
        first_choices=instance._agents.counts @ first,
        has_ties=bool((first.sum(axis=1) > 1).any()),
        subsidies={house: sorted(paid) for house, paid in amounts.items()},
    )


def first_choices(instance: Instance) -> Array:
    """For each agent and house, whether it is her first choice."""
    if instance._cells.places is not None:
        return instance._cells.places == 1
    return best_houses(instance._units)


def best_houses(units: Array) -> Array:
    """For each row, which houses have its highest utility. A row of equal ones has none."""
    best = units == units.max(axis=1, keepdims=True)
    return best & (units > units.min(axis=1, keepdims=True))


def ranks_held(outcome: Outcome) -> list[int]:
    """For each holding, the place that the agent gave her house, or ``NOT_LISTED``.

    Without rankings, it is one more than the number of houses that she values more. A house
    that is worth 0 to her counts as not listed, if she values some more and none less.
    """
    instance = outcome.instance
    places = instance._cells.places
    if places is not None:
        return [int(places[holding.agent, holding.house]) for holding in outcome._holdings]
    ranks: list[int] = []
    for agent, holdings in groupby(outcome._holdings, key=lambda holding: holding.agent):
        row = instance._units[agent]
        held = row[[holding.house for holding in holdings]]
        no_better = np.searchsorted(np.sort(row), held, side="right")
        acceptable = row if instance._barred is None else row[~instance._barred[agent]]
        is_unlisted = (held == 0) & (acceptable.min() == 0 < acceptable.max())
        ranks += np.where(is_unlisted, NOT_LISTED, 1 + len(row) - no_better).tolist()
    return ranks


def most_wanted_first(instance: Instance, demand: Array) -> list[int]:
    """The houses by their demand as a first choice, and then by the sum of their utilities."""
    units = with_room(instance._units, instance.n)
    appeal = instance._agents.counts.astype(units.dtype) @ units
    keys = list(zip(demand.tolist(), appeal.tolist(), strict=True))
    return sorted(range(len(keys)), key=keys.__getitem__, reverse=True)
