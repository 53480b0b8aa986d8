"""Every small graph, up to isomorphism."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import chain, combinations

import networkx as nx

from ...model._errors import TooLarge
from ...model._side import whole

ATLAS_ORDER, MOST_ORDER = 7, 9
Edges = tuple[tuple[int, int], ...]


def atlas(max_vertices: int = ATLAS_ORDER) -> list[nx.Graph]:
    """List the graphs of networkx's atlas that have a vertex: 1,252 with up to 7.

    Args:
        max_vertices: The most vertices, at most 7.

    Returns:
        The graphs, the smallest first.

    Examples:
        >>> len(atlas(4))
        18
    """
    if whole(max_vertices, "max_vertices") > ATLAS_ORDER:
        raise TooLarge(f"the atlas ends at {ATLAS_ORDER} vertices; see all_graphs()")
    return [graph for order in range(1, max_vertices + 1) for graph in all_graphs(order)]


def all_graphs(order: int) -> Iterator[nx.Graph]:
    """List every graph with a number of vertices, up to isomorphism.

    Args:
        order: The number of vertices, at most 9.

    Returns:
        An iterator of graphs, by rising number of edges.

    Examples:
        >>> [len(graph.edges) for graph in all_graphs(3)]
        [0, 1, 2, 3]
    """
    order = whole(order, "the order")
    if order > MOST_ORDER:
        raise TooLarge(
            f"graphs are listed up to {MOST_ORDER} vertices; beyond, sweep the output of "
            "nauty's geng"
        )
    return (_graph(order, edges) for edges in _edge_lists(order))


def graphs_up_to(order: int) -> Iterator[nx.Graph]:
    return chain.from_iterable(map(all_graphs, range(1, order + 1)))


def number_of_graphs(order: int) -> int:
    return len(_edge_lists(order))


def _graph(order: int, edges: Edges) -> nx.Graph:
    graph = nx.empty_graph(order)
    graph.add_edges_from(edges)
    return graph


@cache
def _atlas() -> list[nx.Graph]:
    return nx.graph_atlas_g()


@cache
def _edge_lists(order: int) -> list[Edges]:
    """Past the atlas: every graph is a smaller one plus a vertex of least degree."""
    if order <= ATLAS_ORDER:
        return [tuple(graph.edges) for graph in _atlas() if len(graph) == order]
    import igraph

    new = order - 1
    found = {}
    pair = {edge: edge for edge in combinations(range(order), 2)}  # shared, to save memory
    for edges in _edge_lists(new):
        for degree in range(min(igraph.Graph(new, edges).degree()) + 2):
            for neighbours in combinations(range(new), degree):
                graph = igraph.Graph(order, [*edges, *((v, new) for v in neighbours)])
                if min(graph.degree()) == degree:
                    canonical = graph.permute_vertices(graph.canonical_permutation())
                    key = bytes(v for edge in sorted(canonical.get_edgelist()) for v in edge)
                    if key not in found:
                        found[key] = tuple(pair[edge] for edge in graph.get_edgelist())
    return sorted(found.values(), key=len)
