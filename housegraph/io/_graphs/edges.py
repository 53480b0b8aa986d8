"""Edges as a file lists them, before the options say which count."""

from collections.abc import Sequence
from typing import NamedTuple

import networkx as nx
import numpy as np

from ...model._errors import Remedy
from ...model._limits import MOST_EDGES, MOST_VERTICES, within
from ...model._numbers import Array
from ...model._types import Label
from ...model._warnings import warn


class Edges(NamedTuple):
    """``zero`` marks the pairs of weight 0. ``arcs`` are edges only if each has its reverse."""

    vertices: Sequence[Label]
    pairs: Sequence[tuple[Label, Label]]
    zero: Sequence[bool] = ()
    arcs: bool = False

    @classmethod
    def of_matrix(cls, vertices: Sequence[Label], joined: Array) -> "Edges":
        within(int(joined.sum()), 2 * MOST_EDGES, "ends of edges")
        pairs = [(vertices[u], vertices[v]) for u, v in np.argwhere(joined).tolist()]
        return cls(vertices, pairs, arcs=True)

    def graph(self, zero_edges: bool | None) -> nx.Graph:
        pairs = self.pairs
        if any(self.zero) and zero_edges is None:
            u, v = pairs[self.zero.index(True)]
            warn(
                f"the pair {u!r:.40}, {v!r:.40} has the weight 0, and is read as an edge",
                Remedy({"zero_edges": False}, "if 0 means no edge"),
                Remedy({"zero_edges": True}, "if it is a weight", confirms=True),
            )
        elif any(self.zero) and not zero_edges:
            pairs = [pair for pair, zero in zip(pairs, self.zero, strict=True) if not zero]
        directed = self.arcs and set(pairs) != {(v, u) for u, v in pairs}
        graph = nx.DiGraph() if directed else nx.Graph()
        graph.add_nodes_from(self.vertices)
        within(len(graph), MOST_VERTICES, "vertices")
        graph.add_edges_from(pairs)
        return graph
