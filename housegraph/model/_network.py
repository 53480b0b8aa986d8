"""Who may envy whom: from a user's graph to arcs between rows, and back."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import networkx as nx
import numpy as np

from ._display import counted
from ._nodes import as_graph, match_nodes
from ._numbers import Array
from ._side import Side
from ._types import Network

EDGES_SHOWN = 5


def arcs_of(network: Network, agents: Side) -> Array | None:
    """The arcs between rows, in order and without loops; None if everybody sees everybody."""
    graph = as_graph(network)
    row = match_nodes(list(graph), agents).rows
    arcs = np.array([(row[tail], row[head]) for tail, head in graph.edges()], np.int64)
    arcs = arcs.reshape(-1, 2)
    if not graph.is_directed():
        arcs = np.concatenate([arcs, arcs[:, ::-1]])
    return _tidied(arcs, agents.size)


def among(arcs: Array | None, kept: Sequence[int], rows: int) -> Array | None:
    """The arcs between the rows that are kept, which are numbered anew."""
    if arcs is None:
        return None
    position = np.full(rows, -1)
    position[kept] = range(len(kept))
    moved = position[arcs]
    return _tidied(moved[(moved >= 0).all(axis=1)], len(kept))


def is_mutual(arcs: Array) -> bool:
    """Whether each arc has its reverse, so that the network has edges."""
    backwards = arcs[np.lexsort((arcs[:, 0], arcs[:, 1])), ::-1]
    return np.array_equal(arcs, backwards)


def as_networkx(arcs: Array, labels: Sequence[Hashable]) -> nx.Graph:
    graph = nx.Graph() if is_mutual(arcs) else nx.DiGraph()
    graph.add_nodes_from(labels)
    graph.add_edges_from((labels[i], labels[j]) for i, j in arcs.tolist())
    return nx.freeze(graph)


def size_text(arcs: Array) -> str:
    return counted(len(arcs) // 2, "edge") if is_mutual(arcs) else counted(len(arcs), "arc")


def first_edges(arcs: Array, agents: Side) -> str:
    """Such as "A–B, B–C", or "A→B" for an arc. They show whether the right people were joined."""
    mark = "→"
    if is_mutual(arcs):
        mark = "–"
        arcs = arcs[arcs[:, 0] < arcs[:, 1]]
    shown = [f"{agents.label(i)}{mark}{agents.label(j)}" for i, j in arcs[:EDGES_SHOWN].tolist()]
    if len(arcs) > EDGES_SHOWN:
        shown.append("...")
    return ", ".join(shown) or "nobody sees anybody"


def _tidied(arcs: Array, rows: int) -> Array | None:
    codes = np.unique(arcs[arcs[:, 0] != arcs[:, 1]] @ (rows, 1))
    if len(codes) == rows * (rows - 1):
        return None
    arcs = np.stack(np.divmod(codes, rows), axis=1)
    arcs.flags.writeable = False
    return arcs
