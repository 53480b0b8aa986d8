"""Maximum-weight matchings that house every agent."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any

import numpy as np

from ..model._allocation import Holding, as_dict
from ..model._errors import NotApplicable
from ..model._instance import Instance, as_instance
from ..model._numbers import Array, Number
from ._backends import backend_named
from ._transport import transport


def max_weight_matching(graph: Any, *, backend: str = "scipy") -> dict[Hashable, Any]:
    """An allocation of maximum welfare, from an instance or its networkx or igraph graph.

    Returns ``{agent: house}``, or ``{agent: {house: copies}}`` where agents have counts.
    Takes O(n²m) time without counts.

    >>> max_weight_matching(Instance([[1, 0], [0, 0]]).to_networkx())
    {'a1': 'h1', 'a2': 'h2'}
    """
    instance = as_instance(graph)
    return as_dict(instance, best_holdings(instance, backend))


def max_welfare(instance: Any) -> Number:
    """The highest welfare of any allocation.

    >>> max_welfare([[25, 75], [0, 100]])
    125
    """
    instance = as_instance(instance)
    return instance._number(welfare_units(instance._units, best_holdings(instance)))


def max_weight_matchings(graph: Any) -> Iterator[dict[Hashable, Hashable]]:
    """Every allocation of maximum welfare, with polynomial time between one and the next.

    When m = n these are the envy-freeable allocations (Lemma 4.3).

    >>> list(max_weight_matchings([[200, 100], [200, 100]]))
    [{'a1': 'h1', 'a2': 'h2'}, {'a1': 'h2', 'a2': 'h1'}]
    """
    instance = as_instance(graph)
    if not instance._agents.single:
        raise NotApplicable("listing matchings needs one row an agent; call expand() first")
    return _all_matchings(instance)


def best_holdings(instance: Instance, backend: str | None = None) -> list[Holding]:
    match = backend_named(backend).match
    return match(instance._units, instance._agents.counts, instance._houses.counts)


def welfare_units(units: Array, holdings: Iterable[Holding]) -> int:
    return sum(copies * int(units[i, h]) for i, h, copies, _ in holdings)


def _all_matchings(instance: Instance) -> Iterator[dict[Hashable, Hashable]]:
    units, supply, capacity = instance._units, instance._agents.counts, instance._houses.counts
    best, rent = transport(units, supply, capacity)
    surplus = units - rent
    tight = surplus == surplus.max(axis=1, keepdims=True)
    highest = welfare_units(units, best)

    def completes(houses: list[int]) -> bool:
        spare = capacity - np.bincount(houses, minlength=len(capacity))
        if spare.min() < 0:
            return False
        welfare = sum(int(units[i, h]) for i, h in enumerate(houses))
        if len(rest := units[len(houses) :, spare > 0]):
            holdings = backend_named("scipy").match(rest, supply[len(houses) :], spare[spare > 0])
            welfare += welfare_units(rest, holdings)
        return welfare == highest

    prefixes: list[list[int]] = [[]]
    while prefixes:
        houses = prefixes.pop()
        if len(houses) == len(units):
            yield as_dict(instance, (Holding(i, h, 1) for i, h in enumerate(houses)))
        else:
            options = np.flatnonzero(tight[len(houses)])[::-1].tolist()
            prefixes += filter(completes, ([*houses, h] for h in options))
