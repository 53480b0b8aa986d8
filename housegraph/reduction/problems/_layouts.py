"""Bisection and Linear Arrangement, by plain search."""

from collections.abc import Hashable, Iterator, Sequence, Set
from itertools import combinations

import networkx as nx

from ._problem import Witness

Order = tuple[Hashable, ...]


def edges_across(graph: nx.Graph, side: Set[Hashable]) -> int:
    return sum((x in side) != (y in side) for x, y in graph.edges)


def is_bisection(graph: nx.Graph, k: int, half: Set[Hashable]) -> bool:
    return 2 * len(half) == len(graph) and edges_across(graph, half) <= k


def find_bisection(graph: nx.Graph, k: int) -> set[Hashable] | None:
    """The half that holds the first vertex."""
    first, *others = graph
    halves = ({first, *rest} for rest in combinations(others, max(len(graph) // 2 - 1, 0)))
    return next((half for half in halves if is_bisection(graph, k, half)), None)


def is_arrangement(graph: nx.Graph, k: int, order: Witness) -> bool:
    if not isinstance(order, Sequence) or isinstance(order, str) or len(order) != len(graph):
        return False
    if not all(v in graph for v in order) or len(set(order)) < len(order):
        return False
    place = {v: at for at, v in enumerate(order)}
    return sum(abs(place[x] - place[y]) for x, y in graph.edges) <= k


def arrangements(graph: nx.Graph, k: int) -> Iterator[Order]:
    """Every order whose edges' lengths sum to at most k.

    An edge with one end placed grows by 1 with each vertex that is placed, until its other end is.
    """
    neighbours = {v: set(graph[v]) for v in graph}

    def extended(order: Order, open_edges: int, length: int) -> Iterator[Order]:
        if len(order) == len(graph):
            yield order
        for v in neighbours:
            if v not in order:
                closed = len(neighbours[v].intersection(order))
                still_open = open_edges + len(neighbours[v]) - 2 * closed
                if length + still_open <= k:
                    yield from extended((*order, v), still_open, length + still_open)

    return extended((), 0, 0)


def lengths(graph: nx.Graph) -> range:
    """From one that is too short for any order, to one that is enough for all."""
    order, edges = len(graph), len(graph.edges)
    distances = [gap for gap in range(order - 1, 0, -1) for _ in range(order - gap)]
    return range(max(edges - 1, 0), sum(distances[:edges]) + 1)
