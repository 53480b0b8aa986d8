"""GEXF. Its structure is read here, since networkx drops nested edges and refuses valid files."""

import io
import re
from contextlib import suppress
from xml.etree import ElementTree

import networkx as nx

from ...model._errors import InvalidInput
from ...model._warnings import warn

EDGE_TYPES = ("undirected", "directed", "mutual")
TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


def gexf_graph(text: str) -> nx.Graph:
    """Every node and edge, at any depth and any time. One arc makes the graph directed."""
    text = re.sub(r"<\?xml[^>]*>", "", text, count=1).strip()
    top = ElementTree.fromstring(text).find("{*}graph")
    if top is None:
        raise InvalidInput("the file holds no graph")
    edges = top.findall(".//{*}edge")
    types = [edge.get("type", top.get("defaultedgetype", "undirected")) for edge in edges]
    graph = nx.DiGraph() if "directed" in types else nx.Graph()
    for node in top.iterfind(".//{*}node"):
        graph.add_node(_required(node, "id"), label=node.get("label"))
    for edge, edge_type in zip(edges, types, strict=True):
        if edge_type not in EDGE_TYPES:
            raise InvalidInput(f"an edge has the type {edge_type!r:.40}, which GEXF does not know")
        source, target = _required(edge, "source"), _required(edge, "target")
        graph.add_edge(source, target)
        if edge_type != "directed":
            graph.add_edge(target, source)
    if any(TIMES & set(edge.attrib) or edge.find("{*}spells") is not None for edge in edges):
        warn("the graph changes over time, and is read with every edge that it ever has")
    _add_attributes(graph, text)
    return graph


def _required(element: ElementTree.Element, name: str) -> str:
    value = element.get(name)
    if value is None:
        raise InvalidInput(f"an element <{element.tag.rpartition('}')[2]}> has no {name}")
    return value


def _add_attributes(graph: nx.Graph, text: str) -> None:
    """Weights and other attributes play no part here, but they are kept where networkx can."""
    # Gephi's versions differ in nothing that is used here, and networkx knows only some.
    text = re.sub(r"\sxmlns=([\"']).*?\1", "", text, count=1)
    text = re.sub(r"<gexf\b", '<gexf xmlns="http://www.gexf.net/1.2draft"', text, count=1)
    with suppress(Exception):  # networkx lets every kind of error through
        described = nx.read_gexf(io.BytesIO(text.encode()))
        graph.graph.update(described.graph)
        nx.set_node_attributes(graph, dict(described.nodes(data=True)))
        nx.set_edge_attributes(graph, {(u, v): data for u, v, data in described.edges(data=True)})
