"""GraphML, GML and GEXF, through networkx."""

import re
import warnings
from xml.etree import ElementTree

import networkx as nx

from ...model._errors import InvalidInput
from ...model._limits import MOST_BYTES, within
from .gexf import gexf_graph

GML_START = re.compile(r"^[ \t]*graph\s*\[", re.MULTILINE)
PLAIN_INTEGER = re.compile("0|[1-9][0-9]{0,17}")
MOST_MARKUP_ITEMS = 10**6  # networkx holds a whole GraphML or GML file in memory


def markup_graphs(text: str, format: str) -> list[nx.Graph]:
    within(len(text), MOST_BYTES // 3, f"characters of {format}")
    items = text.count("<") - text.count("</") if format != "gml" else text.count("[")
    within(items, MOST_MARKUP_ITEMS, "elements")
    if "<!ENTITY" in text and format != "gml":
        raise InvalidInput("XML entities are not read")
    try:
        with warnings.catch_warnings():  # about attributes and ports, which are not used
            warnings.simplefilter("ignore")
            return {"graphml": _graphml, "gml": _gml, "gexf": _gexf}[format](text)
    except (InvalidInput, MemoryError):
        raise
    except Exception as error:  # networkx lets every kind of error through
        raise InvalidInput(f"this is not valid {format}: {error!s:.120}") from None


def _graphml(text: str) -> list[nx.Graph]:
    text = re.sub(
        r"<graphml\s*>", f'<graphml xmlns="{nx.GraphMLReader.NS_GRAPHML}">', text, count=1
    )
    graphs = list(nx.GraphMLReader()(string=_unnested(text.strip())))
    if any(v == "None" and '"None"' not in text for graph in graphs for v in graph):
        raise InvalidInput("a node has no id, or an edge no source or target")
    return _numbered(graphs)


def _unnested(text: str) -> str:
    """networkx passes over a graph within a node, so its nodes and edges move to the top."""
    if len(re.findall(r"<(?:\w+:)?graph[\s>]", text)) < 2:
        return text
    root = ElementTree.fromstring(text)
    for top in root.findall("{*}graph"):
        for parent in top.findall(".//{*}graph/.."):
            for inner in parent.findall("{*}graph"):
                parent.remove(inner)
                parent.attrib.pop("yfiles.foldertype", None)
                top.extend(part for part in inner if part.tag.endswith(("node", "edge")))
                if inner.get("edgedefault") == "directed" and inner.findall("{*}edge"):
                    top.set("edgedefault", "directed")
    return ElementTree.tostring(root, encoding="unicode")


def _gexf(text: str) -> list[nx.Graph]:
    return _numbered([_by_label(gexf_graph(text))])


def _numbered(graphs: list[nx.Graph]) -> list[nx.Graph]:
    """XML keeps every id as text."""
    if all(PLAIN_INTEGER.fullmatch(str(v)) for graph in graphs for v in graph):
        return [nx.relabel_nodes(graph, int) for graph in graphs]
    return graphs


def _gml(text: str) -> list[nx.Graph]:
    # networkx refuses a repeated edge unless the file announces it.
    text = re.sub(r"\bmultigraph\s+[01]\b", "", text)
    graph = nx.parse_gml(GML_START.sub(r"\g<0> multigraph 1 ", text, count=1), label=None)
    return [_by_label(graph)]


def _by_label(graph: nx.Graph) -> nx.Graph:
    labels = dict(graph.nodes(data="label"))
    usable = all(isinstance(label, str | int) for label in labels.values())
    if not usable or len(set(labels.values())) < len(labels):
        return graph
    if all(PLAIN_INTEGER.fullmatch(str(label)) for label in labels.values()):
        labels = {v: int(label) for v, label in labels.items()}
    return nx.relabel_nodes(graph, labels) if len(set(labels.values())) == len(graph) else graph
