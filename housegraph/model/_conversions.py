"""An instance's table as a networkx or igraph bipartite graph, and back."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, TypeGuard

import networkx as nx

from ._acceptable import UNACCEPTABLE, is_unacceptable
from ._errors import InvalidInput
from ._numbers import Number
from ._side import Side, distinct_labels
from ._types import Missing, Unchecked

if TYPE_CHECKING:
    import igraph


def is_networkx(graph: object) -> TypeGuard[nx.Graph]:
    return isinstance(graph, nx.Graph)


def is_igraph(graph: object) -> TypeGuard[igraph.Graph]:
    return hasattr(graph, "get_edgelist") and hasattr(graph, "vcount")


def _nodes(agents: Side, houses: Side) -> list[tuple[Hashable, dict[str, object]]]:
    return [
        ((side.kind, label), {"bipartite": part, "label": label, "count": count})
        for part, side in enumerate((agents, houses))
        for label, count in zip(side.labels, side.counts.tolist(), strict=True)
    ]


def to_networkx(agents: Side, houses: Side, utilities: list[list[Number]]) -> nx.Graph:
    graph = nx.Graph()
    graph.add_nodes_from(_nodes(agents, houses))
    graph.add_weighted_edges_from(
        (("agent", agent), ("house", house), utility)
        for agent, row in zip(agents.labels, utilities, strict=True)
        for house, utility in zip(houses.labels, row, strict=True)
        if not is_unacceptable(utility)
    )
    if len(graph.edges) < agents.size * houses.size:
        graph.graph["missing"] = UNACCEPTABLE
    return graph


def to_igraph(agents: Side, houses: Side, utilities: list[list[Number]]) -> igraph.Graph:
    import igraph

    nodes = _nodes(agents, houses)
    weights = {
        (i, agents.size + h): utility
        for i, row in enumerate(utilities)
        for h, utility in enumerate(row)
        if not is_unacceptable(utility)
    }
    graph = igraph.Graph(len(nodes), list(weights))
    if len(weights) < agents.size * houses.size:
        graph["missing"] = UNACCEPTABLE
    graph.vs["name"] = [node for node, _ in nodes]
    for attribute in ("bipartite", "label", "count"):
        graph.vs[attribute] = [data[attribute] for _, data in nodes]
    graph.vs["type"] = [bool(data["bipartite"]) for _, data in nodes]
    graph.es["weight"] = list(weights.values())
    return graph


def igraph_to_networkx(graph: igraph.Graph, name_keys: Sequence[str] = ("name",)) -> nx.Graph:
    """Vertices are known by the first of these attributes that they have, or else by index."""
    if not is_igraph(graph):
        raise InvalidInput(f"expected an igraph graph, not {type(graph).__name__}")
    keys = [key for key in name_keys if key in graph.vs.attributes()]
    nodes = distinct_labels(graph.vs[keys[0]] if keys else range(graph.vcount()), "vertex")
    if None in nodes:
        raise InvalidInput(f"vertex {nodes.index(None)} has no name, although others have one")
    result = nx.MultiDiGraph() if graph.is_directed() else nx.MultiGraph()
    result.graph.update({key: graph[key] for key in graph.attributes()})
    for node, vertex in zip(nodes, graph.vs, strict=True):
        data = {key: value for key, value in vertex.attributes().items() if value is not None}
        if "type" in data:
            data.setdefault("bipartite", int(bool(data["type"])))
        result.add_nodes_from([(node, data)])
    result.add_edges_from((nodes[e.source], nodes[e.target], e.attributes()) for e in graph.es)
    return result


def from_networkx(
    graph: nx.Graph, agents: Iterable[Hashable] | None, weight: str, missing: Missing
) -> dict[str, Unchecked]:
    """The arguments of the instance that a bipartite graph describes."""
    if not is_networkx(graph):
        raise InvalidInput(f"expected a networkx graph, not {type(graph).__name__}")
    agent_nodes = _agent_nodes(graph, agents)
    row = {node: i for i, node in enumerate(agent_nodes)}
    column = {node: h for h, node in enumerate(node for node in graph if node not in row)}
    table: list[list[object]] = [[None] * len(column) for _ in row]
    for tail, head, utility in graph.edges(data=weight):
        agent, house = (tail, head) if tail in row else (head, tail)
        edge = f"the edge between {tail!r} and {head!r}"
        if agent not in row or house not in column:
            raise InvalidInput(f"{edge} joins two {'agents' if agent in row else 'houses'}")
        if utility is None:
            raise InvalidInput(f"{edge} has no {weight!r} attribute")
        if table[row[agent]][column[house]] is not None:
            raise InvalidInput(f"{edge} appears twice")
        table[row[agent]][column[house]] = utility
    return {
        "utilities": table,
        "missing": graph.graph.get("missing") if missing is None else missing,
        "agents": _labels(graph, list(row)),
        "houses": _labels(graph, list(column)),
        "agent_counts": [graph.nodes[node].get("count", 1) for node in row],
        "house_counts": [graph.nodes[node].get("count", 1) for node in column],
    }


def _agent_nodes(graph: nx.Graph, agents: Iterable[Hashable] | None) -> list[Hashable]:
    if agents is None:
        for node, part in graph.nodes(data="bipartite"):
            if part not in (0, 1):
                raise InvalidInput(
                    f"node {node!r} has no 'bipartite' attribute (0 for an agent, 1 for a house); "
                    "set it, or list the agents' nodes in agents="
                )
        return [node for node, part in graph.nodes(data="bipartite") if part == 0]
    listed = distinct_labels(agents, "agent")
    for node in listed:
        if node not in graph:
            raise InvalidInput(f"agents= names {node!r}, which is not a node of the graph")
    if isinstance(agents, set | frozenset):  # a set's order changes from run to run
        return [node for node in graph if node in agents]
    return list(listed)


def _labels(graph: nx.Graph, nodes: list[Hashable]) -> list[Hashable]:
    labels = [graph.nodes[node].get("label", node) for node in nodes]
    return labels if len(set(labels)) == len(labels) else nodes
