"""Who may envy whom: from a user's graph to arcs between rows, and back."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence

import networkx as nx
import numpy as np

from ._conversions import igraph_to_networkx, is_igraph, is_networkx
from ._display import counted
from ._errors import InvalidInput
from ._numbers import Array
from ._side import Side, first_few
from ._types import Network, Unchecked


def require_single(agents: Side) -> None:
    if not agents.single:
        raise InvalidInput(
            "a network needs a row for each agent, but agents have counts; call expand() first, "
            "and then add the network with Instance(instance, network=...)"
        )


def arcs_of(network: Network, agents: Side) -> Array | None:
    """The arcs between rows, in order and without loops; None if everybody sees everybody."""
    graph = _as_graph(network)
    row = _rows_of(list(graph), agents)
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


def _tidied(arcs: Array, rows: int) -> Array | None:
    codes = np.unique(arcs[arcs[:, 0] != arcs[:, 1]] @ (rows, 1))
    if len(codes) == rows * (rows - 1):
        return None
    arcs = np.stack(np.divmod(codes, rows), axis=1)
    arcs.flags.writeable = False
    return arcs


def _as_graph(network: Unchecked) -> nx.Graph:
    if is_igraph(network):
        return igraph_to_networkx(network)
    if is_networkx(network):
        return network
    is_table = hasattr(network, "columns") or isinstance(network, dict)
    if isinstance(network, str | bytes) or is_table or not isinstance(network, Iterable):
        hint = "; read_instance() takes a file" if isinstance(network, str) else ""
        raise InvalidInput(
            "a network is a networkx or igraph graph, or a list of pairs, "
            f"not {type(network).__name__}{hint}"
        )
    graph = nx.Graph()
    pairs = network.tolist() if isinstance(network, np.ndarray) else network
    for number, pair in enumerate(pairs, 1):
        is_pair = isinstance(pair, tuple | list | set | frozenset) and len(pair) == 2
        if not is_pair or not all(isinstance(end, Hashable) and end is not None for end in pair):
            raise InvalidInput(f"entry {number} of the network is {pair!r:.60}, not two agents")
        graph.add_edge(*pair)
    return graph


def with_labels_by_text(graph: nx.Graph, agents: Side) -> nx.Graph:
    """A file's graph on the agents' labels. A file does not tell the number 7 from the text."""
    by_text: dict[Hashable, int] = {}
    for row, label in enumerate(agents.labels):
        if by_text.setdefault(str(label), row) != row:
            raise InvalidInput(f"two agents are written {str(label)!r}, so a file cannot name one")
    if not any(str(node) in by_text for node in graph):
        by_text = {str(row): row for row in range(agents.size)}
    for node in graph:
        if str(node) not in by_text:
            raise _no_agent(node, agents)
    return nx.relabel_nodes(graph, {node: agents.label(by_text[str(node)]) for node in graph})


def _rows_of(nodes: list[Hashable], agents: Side) -> Mapping[Hashable, int]:
    """A node is an agent's label. If none is, whole numbers from 0 are the rows' positions."""
    rows = agents.positions
    if not any(node in rows for node in nodes):
        rows = {row: row for row in range(agents.size)}
    for node in nodes:
        if node not in rows:
            raise _no_agent(node, agents)
    return rows


def _no_agent(node: Hashable, agents: Side) -> InvalidInput:
    return InvalidInput(
        f"the network's node {node!r:.60} is no agent. Its nodes must all be labels "
        f"({first_few(agents.labels)}), or all be rows from 0 to {agents.size - 1}"
    )
