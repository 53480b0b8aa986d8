"""The reduction of Theorem 3.1 as a recipe."""

from collections.abc import Hashable

import networkx as nx

from ....model._instance import Instance
from ....model._numbers import Exact
from ....model._outcome import Outcome
from ... import problems
from ..._checking.recipe import Recipe
from .construction import from_graph


def build(G: nx.Graph, k: int) -> tuple[Instance, Exact]:
    reduction = from_graph(G)
    return reduction.instance, reduction.threshold(k)


def forward(G: nx.Graph, k: int, cover: set[Hashable]) -> Outcome:
    return from_graph(G).outcome_from_cover(cover)


def backward(G: nx.Graph, k: int, outcome: Outcome) -> set[Hashable]:
    return from_graph(G).steps_from_outcome(outcome, k).cover


def applies(G: nx.Graph, k: int) -> bool:
    return 1 <= k < len(G) - 1


RECIPE = Recipe(
    "Theorem 3.1", problems.vertex_cover, build, forward=forward, backward=backward, applies=applies
)
