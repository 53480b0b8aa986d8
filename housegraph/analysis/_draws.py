"""Instances drawn from a family, and the classes of preferences within which they may shrink."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import TypeAlias

from .. import generate
from ..model._display import counted
from ..model._errors import HousegraphError, InvalidInput
from ..model._instance import Instance
from ..model._outcome import instance_of
from ..model._side import whole
from ..model._types import InstanceLike
from ._classes import Pattern

Family: TypeAlias = "str | Callable[..., InstanceLike]"
MOST_OF_A_SMALLER_SHAPE = 200


def _falls(row: Sequence[int]) -> bool:
    return all(left > right for left, right in pairwise(row))


def _has_one_peak(row: Sequence[int]) -> bool:
    peak = row.index(max(row))
    return len(set(row)) == len(row) and _falls(row[peak:]) and _falls(row[peak::-1])


# Which tables belong to a family. Of any other family we know only what it draws.
MEMBERS: dict[Callable[..., InstanceLike], Callable[[Pattern], bool]] = {
    generate.uniform: lambda table: True,
    generate.binary: lambda table: max(map(max, table)) <= 1,
    generate.identical: lambda table: len(set(table)) == 1,
    generate.common_ranking: lambda table: all(map(_falls, table)),
    generate.single_peaked: lambda table: all(map(_has_one_peak, table)),
}


class Draws:
    """At most ``tries`` instances of a family, each with a seed of its own."""

    def __init__(self, family: Family, n: int, m: int, tries: int, seed: int) -> None:
        draw = generate.FAMILIES.get(family) if isinstance(family, str) else family
        if not callable(draw):
            raise InvalidInput(
                f"family is {family!r:.60}, neither a function of (n, m, seed=) nor one of "
                f"{', '.join(generate.FAMILIES)}"
            )
        self.draw: Callable[..., InstanceLike] = draw
        self.is_member = next((test for known, test in MEMBERS.items() if known is draw), None)
        self.shape = whole(n, "n"), whole(m, "m", least=n)
        self.size = whole(tries, "tries")
        self.random = random.Random(seed)
        self.tried = 0
        self.smaller_ones = 0

    def of_full_size(self) -> Iterator[Instance]:
        while self.tried < self.size:
            instance = self._drawn(*self.shape)
            self.tried += 1
            yield instance

    def smaller(self) -> Iterator[Instance]:
        """Up to half of the tries, shared by the smaller shapes. A square instance stays square."""
        n, m = self.shape
        shapes = [
            (agents, houses)
            for agents in range(1, n + 1)
            for houses in range(agents, (m if m > n else agents) + 1)
            if (agents, houses) != (n, m)
        ]
        shapes.sort(key=lambda shape: shape[0] * shape[1])
        budget = self.size // 2
        for shape in shapes[:budget]:
            for _ in range(min(max(budget // len(shapes), 1), MOST_OF_A_SMALLER_SHAPE)):
                try:
                    instance = self._drawn(*shape)
                except (HousegraphError, ValueError, LookupError):  # it has no such shape
                    break
                self.tried += 1
                self.smaller_ones += 1
                yield instance

    def _drawn(self, n: int, m: int) -> Instance:
        return instance_of(self.draw(n, m, seed=self.random.getrandbits(32)))

    def searched(self) -> str:
        size = f"{'up to ' if self.smaller_ones else ''}{self.shape[0]}×{self.shape[1]}"
        name = getattr(self.draw, "__name__", "<lambda>")
        family = "your family" if name == "<lambda>" else f"the family {name}"
        return f"{counted(self.tried, 'instance')} of {size}, drawn from {family}"
