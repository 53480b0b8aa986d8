"""Edges as a file lists them, before the options say which count."""

from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import networkx as nx
import numpy as np

from ...model._errors import Remedy
from ...model._limits import MOST_EDGES, MOST_VERTICES, within
from ...model._numbers import Array
from ...model._types import Label
from ...model._warnings import warn


class Edges(NamedTuple):
    """A graph as a list of pairs.

    Attributes:
        vertices: All of them, in the order of the file.
        pairs: The ends of each edge or arc.
        zero: For each pair, whether its weight is 0; empty if there are no weights.
        arcs: Whether the format lists arcs. They are edges only if each has its reverse.
        one_way: For each pair, whether the file calls it directed; empty if it does not say.
    """

    vertices: Sequence[Label]
    pairs: Sequence[tuple[Label, Label]]
    zero: Sequence[bool] = ()
    arcs: bool = False
    one_way: Sequence[bool] = ()

    @classmethod
    def of_matrix(cls, vertices: Sequence[Label], joined: Array) -> "Edges":
        within(int(joined.sum()), 2 * MOST_EDGES, "ends of edges")
        pairs = [(vertices[u], vertices[v]) for u, v in np.argwhere(joined).tolist()]
        return cls(vertices, pairs, arcs=True)

    def counted(self, zero_edges: bool | None) -> "Edges":
        """Without the pairs of weight 0, if those are no edges."""
        if zero_edges is None or zero_edges or not any(self.zero):
            return self
        kept = [not zero for zero in self.zero]
        pairs = list(compress(self.pairs, kept))
        return self._replace(pairs=pairs, zero=(), one_way=list(compress(self.one_way, kept)))

    def graph(self, zero_edges: bool | None, directed: bool | None = None) -> nx.Graph:
        """Unless ``directed`` is given, it is directed only where the file says so."""
        if any(self.zero) and zero_edges is None:
            u, v = self.pairs[self.zero.index(True)]
            warn(
                f"the pair {u!r:.40}, {v!r:.40} has the weight 0, and is read as an edge",
                Remedy({"zero_edges": False}, "if 0 means no edge"),
                Remedy({"zero_edges": True}, "if it is a weight", confirms=True),
            )
        edges = self.counted(zero_edges)
        pairs = edges.pairs
        if directed is None and any(edges.one_way):
            directed = True
            marked = zip(pairs, edges.one_way, strict=True)
            pairs = [*pairs, *((v, u) for (u, v), is_arc in marked if not is_arc)]
        elif directed is None:
            directed = self.arcs and set(pairs) != {(v, u) for u, v in pairs}
        graph = nx.DiGraph() if directed else nx.Graph()
        graph.add_nodes_from(self.vertices)
        within(len(graph), MOST_VERTICES, "vertices")
        graph.add_edges_from(pairs)
        return graph
