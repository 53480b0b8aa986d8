"""The amount of envy on a network is NP-hard with the values 1 to n, shared by all.

The reduction is on the poster of "Graphical House Allocation" by Hosseini and others.
"""

from collections.abc import Hashable, Sequence

import networkx as nx

from ...model._instance import Instance
from ...model._outcome import Outcome
from .. import problems
from .._checking.recipe import Recipe


def build(G: nx.Graph, k: int) -> tuple[Instance, int]:
    """House hⱼ is worth j, so the envy along an edge is its length."""
    values = list(range(1, len(G) + 1))
    return Instance([values] * len(G), agents=list(G), network=G), k


def forward(G: nx.Graph, k: int, order: Sequence[Hashable]) -> dict[Hashable, str]:
    return {v: f"h{place}" for place, v in enumerate(order, 1)}


def backward(G: nx.Graph, k: int, outcome: Outcome) -> tuple[Hashable, ...]:
    holder = {house: v for v, house in outcome.allocation.items()}
    return tuple(holder[house] for house in outcome.instance.houses)


RECIPE = Recipe(
    "arrangement",
    problems.linear_arrangement,
    build,
    forward=forward,
    backward=backward,
    target="amount",
)
