"""Red-Blue Set Cover, by plain branching: cover the blue elements, and touch few red ones."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator, Mapping, Set
from itertools import combinations
from typing import NamedTuple

from ...model._display import in_order
from ...model._errors import InvalidInput
from ._problem import Source
from ._sets import Chosen, all_set_systems
from ._sources import named_sets


class Coloured(NamedTuple):
    """A source with its sets named, and its elements in a fixed order."""

    sets: dict[Hashable, set[Hashable]]
    red: list[Hashable]
    blue: list[Hashable]

    def union(self, chosen: Collection[Hashable]) -> set[Hashable]:
        return set().union(*(self.sets[name] for name in chosen))


def coloured(source: Source) -> Coloured:
    """From ``(sets, red)``."""
    is_pair = isinstance(source, tuple | list) and len(source) == 2
    sets, red = (named_sets(source[0]), source[1]) if is_pair else (None, None)
    if sets is None or not isinstance(red, Collection) or isinstance(red, str | Mapping):
        raise InvalidInput(
            "expected (sets, red), with a list or dict of sets and the red elements, such as "
            f"([{{1, 2}}, {{2, 3}}], {{3}}), not {source!r:.60}"
        )
    if not all(isinstance(x, Hashable) for x in red):
        raise InvalidInput(f"the red elements must be numbers or names, not {red!r:.60}")
    blue = set().union(*sets.values()).difference(red)
    return Coloured(sets, in_order(set(red)), in_order(blue))


def is_red_blue_cover(source: Source, k: int, chosen: Chosen) -> bool:
    system = coloured(source)
    covered = system.union(chosen)
    return covered.issuperset(system.blue) and len(covered.intersection(system.red)) <= k


def find_red_blue_cover(source: Source, k: int) -> Chosen | None:
    """One of the sets that stay within k holds the rarest blue element that is left."""
    sets, red, blue = coloured(source)

    def extended(covered: Set[Hashable]) -> Chosen | None:
        left = [x for x in blue if x not in covered]
        if not left:
            return set()
        allowed = [name for name in sets if len((sets[name] | covered).intersection(red)) <= k]
        for name in min(([name for name in allowed if x in sets[name]] for x in left), key=len):
            rest = extended(sets[name] | covered)
            if rest is not None:
                return rest | {name}
        return None

    return extended(set()) if k >= 0 else None


def all_red_blue_systems(size: int) -> Iterator[tuple[list[set[int]], set[int]]]:
    """List every small source of Red-Blue Set Cover that has a blue element.

    Args:
        size: The most sets and elements together.

    Yields:
        Each pair ``(sets, red)``, the smallest first. Some are the same up to renaming.

    Examples:
        >>> list(all_red_blue_systems(3))[:3]
        [([{0}], set()), ([{0, 1}], set()), ([{0, 1}], {0})]
    """
    for sets in all_set_systems(size):
        elements = sorted(set().union(*sets))
        for reds in range(len(elements)):
            for red in combinations(elements, reds):
                yield [set(each) for each in sets], set(red)
