"""Maximum-weight matchings that house every agent."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator

import numpy as np

from ..model._allocation import Holding, as_dict
from ..model._errors import NotApplicable
from ..model._instance import Instance, as_instance
from ..model._numbers import Array, Number
from ..model._types import InstanceLike, Label
from ..model._view import numbers_of
from ._backends import backend_named
from ._transport import transport


def max_weight_matching(
    graph: InstanceLike, *, backend: str = "scipy"
) -> dict[Label, Label | dict[Label, int]]:
    """Find an allocation of maximum welfare. Without counts, it takes O(n²m) time.

    Args:
        graph: An instance, or its networkx or igraph graph.
        backend: The library to use: ``"scipy"``, ``"networkx"`` or ``"igraph"``.

    Returns:
        ``{agent: house}``, or ``{agent: {house: copies}}`` where agents have counts.

    Raises:
        NotApplicable: The backend cannot be exact on this instance.

    Examples:
        >>> max_weight_matching(Instance([[1, 0], [0, 0]]).to_networkx())
        {'a1': 'h1', 'a2': 'h2'}
    """
    instance = as_instance(graph)
    return as_dict(instance, best_holdings(instance, backend))


def max_welfare(instance: InstanceLike) -> Number:
    """Find the highest welfare, which is the sum of the agents' utilities for their houses.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.

    Returns:
        The welfare of a maximum-weight matching.

    Examples:
        >>> max_welfare([[25, 75], [0, 100]])
        125
    """
    instance = as_instance(instance)
    numbers = numbers_of(instance)
    return numbers.number(welfare_units(numbers.units, best_holdings(instance)))


def max_weight_matchings(graph: InstanceLike) -> Iterator[dict[Hashable, Hashable]]:
    """List every allocation of maximum welfare, with polynomial time between one and the next.

    When m = n these are the envy-freeable allocations (Lemma 4.3).

    Args:
        graph: An instance, or its networkx or igraph graph.

    Returns:
        An iterator of dicts ``{agent: house}``.

    Raises:
        NotApplicable: Agents have counts.

    Examples:
        >>> list(max_weight_matchings([[200, 100], [200, 100]]))
        [{'a1': 'h1', 'a2': 'h2'}, {'a1': 'h2', 'a2': 'h1'}]
    """
    instance = as_instance(graph)
    if not numbers_of(instance).agents.single:
        raise NotApplicable("listing matchings needs one row an agent; call expand() first")
    return _all_matchings(instance)


def best_holdings(instance: Instance, backend: str | None = None) -> list[Holding]:
    match = backend_named(backend).match
    numbers = numbers_of(instance)
    return match(numbers.units, numbers.agents.counts, numbers.houses.counts)


def egalitarian_holdings(instance: Instance) -> tuple[int, list[Holding]]:
    """The highest utility that everybody can have at once, in units, and such an allocation."""
    numbers = numbers_of(instance)
    match = backend_named(None).match
    levels = np.unique(numbers.units).tolist()
    low, high = 0, len(levels) - 1
    holdings = best_holdings(instance)
    while low < high:
        middle = (low + high + 1) // 2
        is_enough = (numbers.units >= levels[middle]).astype(np.int64)
        found = match(is_enough, numbers.agents.counts, numbers.houses.counts)
        if welfare_units(is_enough, found) == instance.n:
            low, holdings = middle, found
        else:
            high = middle - 1
    return levels[low], holdings


def welfare_units(units: Array, holdings: Iterable[Holding]) -> int:
    return sum(copies * int(units[i, h]) for i, h, copies, _ in holdings)


def _all_matchings(instance: Instance) -> Iterator[dict[Hashable, Hashable]]:
    numbers = numbers_of(instance)
    units, supply, capacity = numbers.units, numbers.agents.counts, numbers.houses.counts
    best, rent = transport(units, supply, capacity)
    surplus = units - rent
    tight = surplus == surplus.max(axis=1, keepdims=True)
    highest = welfare_units(units, best)

    def completes(houses: list[int]) -> bool:
        """Whether the first agents' houses are part of a best matching."""
        spare = capacity - np.bincount(houses, minlength=len(capacity))
        if spare.min() < 0:
            return False
        welfare = sum(int(units[i, h]) for i, h in enumerate(houses))
        rest = units[len(houses) :, spare > 0]
        if len(rest):
            holdings = backend_named("scipy").match(rest, supply[len(houses) :], spare[spare > 0])
            welfare += welfare_units(rest, holdings)
        return welfare == highest

    prefixes: list[list[int]] = [[]]
    while prefixes:
        houses = prefixes.pop()
        if len(houses) == len(units):
            yield dict(zip(instance.agents, map(numbers.houses.label, houses), strict=True))
        else:
            options = np.flatnonzero(tight[len(houses)])[::-1].tolist()
            prefixes += filter(completes, ([*houses, h] for h in options))
