"""The least total subsidy is NP-hard with utilities 0 and 1, and W[1]-hard in m − n.

The argument is this project's own, and claims no priority.
"""

from collections.abc import Hashable

import networkx as nx

from ...graphs._envy import minimal_subsidy
from ...model._instance import Instance
from ...model._outcome import Outcome
from .. import problems
from .._checking.recipe import Recipe


def build(G: nx.Graph, k: int) -> tuple[Instance, int]:
    likes = {"rival": {"prize": 1}, "filler": {"prize": 0}}
    seats = {"prize": k + 1} | {f"vertex {v!r}": 1 for v in G}
    for x, y in G.edges:
        own = f"own {x!r}–{y!r}"
        seats[own] = 1
        likes[f"edge {x!r}–{y!r}"] = {own: 1, f"vertex {x!r}": 1, f"vertex {y!r}": 1}
    people = dict.fromkeys(likes, 1) | {"rival": k + 2, "filler": len(G) - k - 1}
    table = {agent: dict.fromkeys(seats, 0) | liked for agent, liked in likes.items()}
    instance = Instance(table, agent_counts=people, house_counts=seats)
    return instance, len(G) + len(G.edges) - k - k * (k - 1) // 2


def forward(G: nx.Graph, k: int, clique: set[Hashable]) -> dict[str, str | dict[str, int]]:
    """The houses of k of its vertices stay empty."""
    empty = [v for v in G if v in clique][:k]
    first, *others = (f"vertex {v!r}" for v in G if v not in empty)
    allocation: dict[str, str | dict[str, int]] = {
        f"edge {x!r}–{y!r}": f"own {x!r}–{y!r}" for x, y in G.edges
    }
    allocation["rival"] = {"prize": k + 1, first: 1}
    if others:
        allocation["filler"] = dict.fromkeys(others, 1)
    return allocation


def backward(G: nx.Graph, k: int, outcome: Outcome) -> set[Hashable]:
    """The ends of the edges whose agents need no subsidy."""
    least = minimal_subsidy(outcome.instance, outcome)
    unpaid = {row.agent for row in least.assignments if row.subsidy == 0}
    ends = {v for x, y in G.edges if f"edge {x!r}–{y!r}" in unpaid for v in (x, y)}
    return ends if k > 1 else {next(iter(G))}


def applies(G: nx.Graph, k: int) -> bool:
    return 1 <= k < len(G)


RECIPE = Recipe(
    "clique", problems.clique, build, forward=forward, backward=backward, applies=applies
)
