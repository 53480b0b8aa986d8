"""The amount of envy on a network is NP-hard with two values, shared by all.

The reduction is on the poster of "Graphical House Allocation" by Hosseini and others.
"""

from collections.abc import Hashable

import networkx as nx

from ...model._instance import Instance
from ...model._outcome import Outcome
from .. import problems
from .._checking.recipe import Recipe


def build(G: nx.Graph, k: int) -> tuple[Instance, int]:
    """An edge has envy 1 if its ends hold different houses, and otherwise none."""
    utilities = {v: {"plain": 0, "fine": 1} for v in G}
    return Instance(utilities, house_counts=len(G) // 2, network=G), k


def forward(G: nx.Graph, k: int, half: set[Hashable]) -> dict[Hashable, str]:
    return {v: "fine" if v in half else "plain" for v in G}


def backward(G: nx.Graph, k: int, outcome: Outcome) -> set[Hashable]:
    return {v for v, house in outcome.allocation.items() if house == "fine"}


def applies(G: nx.Graph, k: int) -> bool:
    return len(G) % 2 == 0


RECIPE = Recipe(
    "bisection",
    problems.bisection,
    build,
    forward=forward,
    backward=backward,
    applies=applies,
    target="amount",
)
