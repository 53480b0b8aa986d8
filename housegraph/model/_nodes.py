"""Which agent each node of a network stands for, whatever form the network came in."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

import networkx as nx
import numpy as np
from networkx.classes import reportviews as views

from ._conversions import igraph_to_networkx, is_igraph, is_networkx
from ._errors import InvalidInput
from ._side import Side, first_few
from ._types import Unchecked
from ._warnings import warn

# In networkx, each undirected view is a subclass of a directed one.
EDGE_VIEWS = (views.OutEdgeView, views.OutEdgeDataView)
UNDIRECTED_VIEWS = (
    views.EdgeView,
    views.EdgeDataView,
    views.MultiEdgeView,
    views.MultiEdgeDataView,
)


class Match(NamedTuple):
    """Each node's row, and what the nodes were taken for, in words."""

    rows: Mapping[Hashable, int]
    rule: str


def as_graph(network: Unchecked) -> nx.Graph:
    """A networkx or igraph graph, a view of a graph's edges, or a list of pairs."""
    if is_igraph(network):
        # Graph.from_networkx() keeps the nodes in "_nx_name".
        return igraph_to_networkx(network, ("name", "_nx_name"))
    if is_networkx(network):
        return network
    if isinstance(network, EDGE_VIEWS):
        kind = nx.Graph if isinstance(network, UNDIRECTED_VIEWS) else nx.DiGraph
        return kind([edge[:2] for edge in network])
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


def match_nodes(nodes: Sequence[Hashable], agents: Side) -> Match:
    """The first rule that fits all nodes: labels, their texts, rows from 0, or rows from 1."""
    if all(node in agents.positions for node in nodes):
        return Match(agents.positions, "the agents' labels")

    by_text = {str(label): row for row, label in enumerate(agents.labels)}
    if all(str(node) in by_text for node in nodes):
        _refuse_equal_texts(nodes, agents)
        return Match({node: by_text[str(node)] for node in nodes}, "the agents' labels, as text")

    numbers = _whole_numbers(nodes, agents.size)
    if numbers and agents.size not in numbers.values():
        if 0 not in numbers.values():
            warn(
                "the network's nodes are taken as rows counted from 0, but none is 0, so they may "
                f"count from 1; add the node 0 or the node {agents.size} to say which, or name "
                "the agents by their labels"
            )
        return Match(numbers, "rows, counted from 0")
    if numbers and 0 not in numbers.values():
        rows = {node: number - 1 for node, number in numbers.items()}
        _doubt_mistyped_labels(rows, by_text)
        return Match(rows, "rows, counted from 1")

    stranger = next(node for node in nodes if str(node) not in by_text)
    if not any(str(node) in by_text for node in nodes):
        stranger = next((x for x in nodes if not _whole_numbers([x], agents.size - 1)), stranger)
    raise InvalidInput(
        f"the network's node {stranger!r:.60} is no agent. Its nodes must all be labels "
        f"({first_few(agents.labels)}), or all be rows, from 0 to {agents.size - 1} or from 1 to "
        f"{agents.size}"
    )


def _whole_numbers(nodes: Sequence[Hashable], highest: int) -> dict[Hashable, int]:
    """Each node as a number from 0 to ``highest``, which a file may spell; empty if one is not."""
    known: dict[Hashable, int] = {number: number for number in range(highest + 1)}
    known |= {str(number): number for number in range(highest + 1)}
    return {node: known[node] for node in nodes} if all(x in known for x in nodes) else {}


def _refuse_equal_texts(nodes: Sequence[Hashable], agents: Side) -> None:
    times = Counter(map(str, agents.labels))
    for node in nodes:
        if times[str(node)] > 1:
            raise InvalidInput(f"two agents are written {str(node)!r}, so a text cannot name one")


def _doubt_mistyped_labels(rows: Mapping[Hashable, int], by_text: Mapping[str, int]) -> None:
    """With the ids 1, 2, 3 and 7, the node 4 may be somebody who is missing from the table."""
    others = [node for node, row in rows.items() if by_text.get(str(node), row) != row]
    if others:
        stranger = next(node for node in rows if str(node) not in by_text)
        warn(
            f"the network's nodes are taken as rows counted from 1, since {stranger!r} is no "
            f"agent's label; so the node {others[0]!r} is not the agent with that label"
        )
