"""The cover number, found with igraph and without any house allocation."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING

import networkx as nx

from ...model._types import GraphLike
from ...solvers._run import Run
from ._sources import simple_graph

if TYPE_CHECKING:
    import igraph

# igraph cannot be given a time limit, so it gets pieces that it finishes within a second.
MOST_FOR_IGRAPH = 36


def minimum_cover(G: GraphLike) -> set[Hashable]:
    """Find a smallest vertex cover, without any house allocation. It takes exponential time.

    Args:
        G: A simple graph of networkx or igraph.

    Returns:
        Its vertices.

    Examples:
        >>> minimum_cover(nx.star_graph(4))
        {0}
    """
    cover = cover_within(simple_graph(G), Run())
    assert cover is not None
    return cover


def cover_within(graph: nx.Graph, run: Run) -> set[Hashable] | None:
    """None if the time runs out."""
    import igraph

    vertices = list(graph)
    position = {v: at for at, v in enumerate(vertices)}
    whole = igraph.Graph(len(vertices), [(position[x], position[y]) for x, y in graph.edges])
    whole.vs["vertex"] = range(len(vertices))
    free: list[int] = []
    for component in whole.decompose():
        found = _largest_independent_set(component, run)
        if found is None:
            return None
        free += found
    return set(vertices) - {vertices[at] for at in free}


def _largest_independent_set(component: igraph.Graph, run: Run) -> list[int] | None:
    best: list[int] = []
    stack: list[tuple[igraph.Graph, list[int]]] = [(component, [])]
    while stack:
        graph, chosen = stack.pop()
        if len(chosen) + graph.vcount() <= len(best):
            continue
        if graph.vcount() <= MOST_FOR_IGRAPH:
            cliques = graph.complementer(loops=False).largest_cliques() or [()]
            best = max(best, chosen + graph.vs[sorted(min(cliques))]["vertex"], key=len)
            continue
        if run.must_stop():
            return None
        degrees = graph.degree()
        leaf = min(degrees) <= 1  # some largest independent set has it
        v = degrees.index(min(degrees) if leaf else max(degrees))
        stack.append((graph - graph.neighborhood(v), [*chosen, graph.vs[v]["vertex"]]))
        if not leaf:
            stack.append((graph - [v], chosen))
    return best
