"""On a network of paths, the least subsidy is NP-hard with m = n and identical utilities.

The statement is this project's own, and claims no priority.
"""

from collections.abc import Sequence
from itertools import pairwise

from ...model._instance import Instance
from ...model._outcome import Outcome
from .. import problems
from .._checking.recipe import Recipe
from ..problems._packing import Packing


def agents_of(item: int, size: int) -> list[str]:
    return [f"{item + 1}.{part}" for part in range(1, size + 1)]


def padding(source: Packing, k: int) -> list[str]:
    """The agents of the items of size 1 that fill the bins up."""
    sizes, capacity = source
    return [f"pad {number}" for number in range(1, k * capacity - sum(sizes) + 1)]


def bin_names(k: int) -> list[str]:
    return [f"bin {number}" for number in range(1, k + 1)]


def build(source: Packing, k: int) -> tuple[Instance, int]:
    """No two bins are worth the same, so a path is free of envy only within one bin."""
    sizes, capacity = source
    paths = [agents_of(item, size) for item, size in enumerate(sizes)]
    agents = [agent for path in paths for agent in path] + padding(source, k)
    instance = Instance(
        [list(range(k))] * len(agents),
        agents=agents,
        houses=bin_names(k),
        house_counts=capacity,
        network=[edge for path in paths for edge in pairwise(path)],
    )
    return instance, 0


def forward(source: Packing, k: int, bins: Sequence[int]) -> dict[str, str]:
    sizes, capacity = source
    names = bin_names(k)
    free_seats = [name for name in names for _ in range(capacity)]
    allocation = {}
    for item, size in enumerate(sizes):
        for agent in agents_of(item, size):
            allocation[agent] = names[bins[item]]
            free_seats.remove(allocation[agent])
    return allocation | dict(zip(padding(source, k), free_seats, strict=True))


def backward(source: Packing, k: int, outcome: Outcome) -> tuple[int, ...]:
    """Each item goes where its first agent is."""
    sizes, _ = source
    house = outcome.allocation
    firsts = (agents_of(item, size)[0] for item, size in enumerate(sizes))
    return tuple(bin_names(k).index(str(house[agent])) for agent in firsts)


def applies(source: Packing, k: int) -> bool:
    """With less room than that there would be more agents than houses, and no packing either."""
    sizes, capacity = source
    return sum(sizes) <= k * capacity


RECIPE = Recipe(
    "bin-packing", problems.bin_packing, build, forward=forward, backward=backward, applies=applies
)
