"""The number of envious agents is NP-hard with utilities 0 and 1, without a network.

That hardness is due to Kamiyama, Manurangsi and Suksompong. This statement of a reduction is the
project's own, and claims no priority.
"""

from collections.abc import Hashable
from math import comb

import networkx as nx

from ...model._instance import Instance
from ...model._outcome import Outcome
from .. import problems
from .._checking.recipe import Recipe


def edge_agent(x: Hashable, y: Hashable) -> str:
    return f"edge {x!r}–{y!r}"


def edge_house(x: Hashable, y: Hashable) -> str:
    return f"own {x!r}–{y!r}"


def build(G: nx.Graph, k: int) -> tuple[Instance, int]:
    """There are so few plain seats that as many edge houses are filled as a clique has edges."""
    likes: dict[str, dict[str, int]] = {f"vertex {v!r}": {} for v in G}
    for x, y in G.edges:
        likes[edge_agent(x, y)] = {}
        for agent in (edge_agent(x, y), f"vertex {x!r}", f"vertex {y!r}"):
            likes[agent][edge_house(x, y)] = 1
    seats = {edge_house(x, y): 1 for x, y in G.edges} | {"plain": len(likes) - comb(k, 2)}
    return Instance(likes, houses=list(seats), house_counts=seats, missing=0), k


def forward(G: nx.Graph, k: int, clique: set[Hashable]) -> dict[str, str]:
    """The edges among k of its vertices get their own houses, and exactly those k envy."""
    ends = [v for v in G if v in clique][:k]
    allocation = {f"vertex {v!r}": "plain" for v in G}
    for x, y in G.edges:
        allocation[edge_agent(x, y)] = edge_house(x, y) if x in ends and y in ends else "plain"
    return allocation


def backward(G: nx.Graph, k: int, outcome: Outcome) -> set[Hashable]:
    """The ends of the edges whose houses are filled."""
    filled = set(outcome.allocation.values())
    return {v for x, y in G.edges if edge_house(x, y) in filled for v in (x, y)}


def applies(G: nx.Graph, k: int) -> bool:
    return k >= 2 and len(G.edges) >= comb(k, 2)


RECIPE = Recipe(
    "clique-envious",
    problems.clique,
    build,
    forward=forward,
    backward=backward,
    applies=applies,
    target="envious",
)
