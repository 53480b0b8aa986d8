"""METIS: after ``VERTICES EDGES [FORMAT [NCON]]``, line k lists the neighbours of vertex k."""

import re

import networkx as nx

from ...model._errors import InvalidInput, Remedy, Unclear
from ...model._limits import MOST_EDGES, MOST_VERTICES, within
from ...model._warnings import warn
from .._options import RowNumbers
from .declared import WHOLE

AS_EDGE_LIST = Remedy({"format": "edgelist"}, "if it is an edge list")
NumberedLines = list[tuple[int, list[str]]]


def metis_graph(text: str, skipped: RowNumbers, guessed: bool) -> nx.Graph:
    """The graph. If the format is only ``guessed``, a wrong edge count needs more evidence."""
    (_, head), *lists = _lines(text, skipped)
    order = within(int(head[0]), MOST_VERTICES, "vertices")
    size = int(head[1])
    flags = (head[2] if head[2:] else "").zfill(3)
    if not re.fullmatch("[01]{3}", flags):
        raise InvalidInput(f"{flags!r} is not one of METIS's formats")
    has_sizes, has_vertex_weights, has_edge_weights = (flag == "1" for flag in flags)
    constraints = max(int(head[3]) if head[3:] else 0, 1)  # METIS takes an ncon of 0 for 1
    leading = int(has_sizes) + (constraints if has_vertex_weights else 0)
    arcs = nx.empty_graph(range(1, order + 1), nx.DiGraph)
    listed = 0
    for vertex, (number, cells) in enumerate(lists, 1):
        for cell in cells[leading :: 2 if has_edge_weights else 1]:
            if vertex > order or not (WHOLE.fullmatch(cell) and 1 <= int(cell) <= order):
                fault = f"line {number}: {cell!r:.30} does not fit METIS's {order} vertices"
                raise Unclear(fault, AS_EDGE_LIST)
            arcs.add_edge(vertex, int(cell))
            listed = within(listed + 1, 2 * MOST_EDGES, "ends of edges")
    if not all(u != v and arcs.has_edge(v, u) for u, v in arcs.edges):
        raise Unclear("METIS lists each edge at both ends; this file does not", AS_EDGE_LIST)
    graph = arcs.to_undirected()
    if listed != 2 * size:
        if not listed or (guessed and len(graph.edges) < 2):
            raise Unclear(f"METIS's header declares {size:,} edges, but few follow", AS_EDGE_LIST)
        fact = f"METIS's header declares {size:,} edges, but the file has {len(graph.edges):,}"
        warn(fact, *([AS_EDGE_LIST] if guessed else []))
    if has_vertex_weights:
        warn("the vertices' weights are ignored")
    return graph


def _lines(text: str, skipped: RowNumbers) -> NumberedLines:
    """From the header on. An empty line is a vertex without neighbours, so it stays."""
    lines: NumberedLines = []
    for number, line in enumerate(text.split("\n"), 1):
        if not (line.startswith("%") or number in skipped) and (lines or line.strip()):
            lines.append((number, line.split()))
    head = lines[0][1] if lines else []
    if not 2 <= len(head) <= 4 or not all(map(WHOLE.fullmatch, head)):
        raise Unclear("a METIS file starts with 'VERTICES EDGES'", AS_EDGE_LIST)
    return lines
