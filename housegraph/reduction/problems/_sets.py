"""Set Cover and Exact Cover, by plain branching, and all small set systems."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Set

import numpy as np

from ...analysis import all_instances
from ...model._display import in_order

Chosen = set[Hashable]


def all_set_systems(size: int) -> Iterator[list[set[int]]]:
    """List every small family of sets, up to the order of the sets and of the elements.

    Args:
        size: The most sets and elements together.

    Yields:
        Each list of sets, the smallest first. No set is empty.

    Examples:
        >>> list(all_set_systems(3))
        [[{0}], [{0, 1}], [{0}, {0}]]
    """
    for total in range(2, size + 1):
        for sets in range(1, total):
            elements = total - sets
            for table in all_instances(min(sets, elements), max(sets, elements), (0, 1)):
                utilities = np.array(table.utilities)
                rows = utilities if sets <= elements else utilities.T
                system = [{x for x, inside in enumerate(row) if inside} for row in rows]
                if all(system) and len(set().union(*system)) == elements:
                    yield system


def covering(left: Set[Hashable], sets: Mapping[Hashable, Set[Hashable]], k: int) -> Chosen | None:
    """At most k sets that cover what is left: one of them holds its rarest element."""
    if not left:
        return set() if k >= 0 else None
    if k * max((len(left & each) for each in sets.values()), default=0) < len(left):
        return None
    for name in min(([name for name in sets if x in sets[name]] for x in in_order(left)), key=len):
        rest = covering(left - sets[name], sets, k - 1)
        if rest is not None:
            return rest | {name}
    return None


def partitioning(left: Set[Hashable], sets: Mapping[Hashable, Set[Hashable]]) -> Chosen | None:
    """Sets that hold each element that is left exactly once, and no other."""
    if not left:
        return set()
    fitting = {name: each for name, each in sets.items() if each <= left}
    for name in min(
        ([name for name in fitting if x in fitting[name]] for x in in_order(left)), key=len
    ):
        rest = partitioning(left - fitting[name], fitting)
        if rest is not None:
            return rest | {name}
    return None
