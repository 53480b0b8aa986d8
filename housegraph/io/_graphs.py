"""The one way in for graphs."""

import io
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from itertools import chain, islice
from pathlib import Path
from typing import Any

import networkx as nx

from ..model._errors import InvalidInput
from ..model._limits import MOST_BYTES, MOST_EDGES, MOST_VERTICES, within
from ._edge_lists import PROBLEM_LINE, dimacs_graph, edge_list_graph, edge_list_grid
from ._files import decode, ending_of, located, name_of, read_bytes
from ._graph6 import HEADER, graph6_graph, looks_like_graph6
from ._graph_names import NAMES, named_graph
from ._grid import workbook_grid

FORMATS = ("dimacs", "graph6", "graphml", "gml", "edgelist")
ENDINGS = {
    **dict.fromkeys((".gr", ".clq", ".col", ".dimacs"), "dimacs"),
    **dict.fromkeys((".g6", ".s6", ".graph6"), "graph6"),
    ".graphml": "graphml",
    ".gml": "gml",
}
GML_START = re.compile(r"^[ \t]*graph\s*\[", re.MULTILINE)
PLAIN_INTEGER = re.compile("0|[1-9][0-9]{0,17}")
MOST_MARKUP_ITEMS = 10**6  # networkx holds a whole GraphML or GML file in memory


def read_graph(
    path: Any,
    *,
    format: str | None = None,
    header: bool | None = None,
    undirected: bool = False,
    encoding: str | None = None,
) -> nx.Graph:
    """Read one graph; repeated edges merge. docs/formats.md has the details.

    Args:
        path: A path, an open file, ``"-"``, or a name such as ``"petersen"`` or ``"cycle:5"``.
        format: ``"dimacs"`` (PACE too), ``"graph6"``, ``"graphml"``, ``"gml"`` or
            ``"edgelist"``; found from the file unless given.
        header: Whether an edge list's first row is a header.
        undirected: Take a directed graph's arcs as edges, instead of refusing it.

    >>> list(read_graph("path:3").edges)
    [(0, 1), (1, 2)]
    """
    graphs = iter_graphs(
        path, format=format, header=header, undirected=undirected, encoding=encoding
    )
    first, *others = islice(graphs, 2)
    if others:
        raise InvalidInput(f"{name_of(path)}: the file holds several graphs; see read_graphs()")
    return first


def read_graphs(path: Any, **options: Any) -> list[nx.Graph]:
    """Every graph in a file. Takes the options of :func:`read_graph`."""
    graphs, size = [], 0
    for graph in iter_graphs(path, **options):
        size += 10 + len(graph) + len(graph.edges)
        with located(f"{name_of(path)}: to hold at once (iter_graphs() has no limit)"):
            within(size, 2 * MOST_EDGES, "vertices and edges")
        graphs.append(graph)
    return graphs


def iter_graphs(
    path: Any,
    *,
    format: str | None = None,
    header: bool | None = None,
    undirected: bool = False,
    encoding: str | None = None,
) -> Iterator[nx.Graph]:
    """As :func:`read_graphs`, but one at a time: a graph6 stream may be of any length."""
    if format not in (None, *FORMATS):
        raise InvalidInput(f"format= is {format!r}, not one of {', '.join(FORMATS)}")
    with located(name_of(path)), ExitStack() as stack:
        if isinstance(path, str) and path != "-" and not Path(path).expanduser().is_file():
            if (graph := named_graph(path)) is not None:
                yield _simplified(graph, undirected)
                return
            if re.fullmatch(r"[\w:]+", path) and not Path(path).exists():
                raise InvalidInput(f"there is no such file, and the named graphs are {NAMES}")
        if path == "-":
            file = getattr(sys.stdin, "buffer", sys.stdin)
        elif hasattr(path, "read"):
            file = path
        else:
            file = stack.enter_context(Path(path).expanduser().open("rb"))
        empty = True
        for graph in _parsed(file, format, ending_of(path), header, encoding):
            yield _simplified(graph, undirected)
            empty = False
        if empty:
            raise InvalidInput("the file holds no graph")


def _parsed(
    file: Any, format: str | None, ending: str, header: bool | None, encoding: str | None
) -> Iterator[nx.Graph]:
    def next_line() -> bytes:
        line = file.readline(MOST_BYTES + 1)
        within(len(line), MOST_BYTES, "bytes")
        return line.encode(errors="replace") if isinstance(line, str) else line

    first = next_line()
    if format in (None, "graph6") and _starts_stream(first.decode("latin-1"), format, ending):
        yield from _graph6_lines(x.decode("latin-1") for x in chain([first], iter(next_line, b"")))
        return
    data = first + read_bytes(file)
    if data.startswith(b"PK\x03\x04"):
        yield edge_list_graph(workbook_grid(data), header)
        return
    if not encoding and (declared := re.match(rb"<\?xml[^>]*encoding=.([\w-]+)", data[:200])):
        encoding = None if declared[1].lower().startswith(b"utf") else declared[1].decode()
    text = decode(data, encoding)
    del data, first
    format = format or _format_of(text, ending)
    if format == "graph6":
        yield from _graph6_lines(io.StringIO(text))
    elif format == "dimacs":
        yield dimacs_graph(text)
    elif format == "edgelist":
        yield edge_list_graph(edge_list_grid(text), header)
    else:
        yield from _through_networkx(_graphml if format == "graphml" else _gml, text, format)


def _starts_stream(line: str, format: str | None, ending: str) -> bool:
    listed = not format and ending in (".csv", ".tsv", ".edgelist", ".edges")
    return bool(line.strip()) and not listed and looks_like_graph6(line.strip())


def _format_of(text: str, ending: str) -> str:
    start = text[: 10**5].lstrip()
    if start.startswith("<"):
        return "graphml"
    if GML_START.search(start):
        return "gml"
    if PROBLEM_LINE.search(start):
        return "dimacs"
    if _starts_stream(start.partition("\n")[0], None, ending):
        return "graph6"
    return ENDINGS.get(ending, "edgelist")


def _graph6_lines(lines: Any) -> Iterator[nx.Graph]:
    for number, line in enumerate(lines, 1):
        if HEADER.sub("", line.strip()):
            with located(f"line {number}"):
                graph = graph6_graph(line.strip())
            yield graph


def _through_networkx(read: Callable[[str], Any], text: str, format: str) -> list[nx.Graph]:
    within(len(text), MOST_BYTES // 3, f"characters of {format}")
    items = text.count("<") - text.count("</") if format == "graphml" else text.count("[")
    within(items, MOST_MARKUP_ITEMS, "elements")
    try:
        with warnings.catch_warnings():  # about attributes and ports, which are not used
            warnings.simplefilter("ignore")
            return read(text)
    except (InvalidInput, MemoryError):
        raise
    except Exception as error:  # networkx lets every kind of error through
        raise InvalidInput(f"this is not valid {format}: {error!s:.120}") from None


def _graphml(text: str) -> list[nx.Graph]:
    if "<!ENTITY" in text:
        raise InvalidInput("XML entities are not read")
    text = re.sub(
        r"<graphml\s*>", f'<graphml xmlns="{nx.GraphMLReader.NS_GRAPHML}">', text, count=1
    )
    graphs = list(nx.GraphMLReader()(string=text.strip()))
    if any(v == "None" and '"None"' not in text for graph in graphs for v in graph):
        raise InvalidInput("a node has no id, or an edge no source or target")
    # GraphML keeps every id as text.
    if all(PLAIN_INTEGER.fullmatch(v) for graph in graphs for v in graph):
        return [nx.relabel_nodes(graph, int) for graph in graphs]
    return graphs


def _gml(text: str) -> list[nx.Graph]:
    # networkx refuses a repeated edge unless the file announces it.
    text = re.sub(r"\bmultigraph\s+[01]\b", "", text)
    graph = nx.parse_gml(GML_START.sub(r"\g<0> multigraph 1 ", text, count=1), label=None)
    labels = dict(graph.nodes(data="label"))
    usable = all(isinstance(label, str | int) for label in labels.values())
    if not usable or len(set(labels.values())) < len(labels):
        return [graph]
    if all(PLAIN_INTEGER.fullmatch(str(label)) for label in labels.values()):
        labels = {v: int(label) for v, label in labels.items()}
    return [nx.relabel_nodes(graph, labels) if len(set(labels.values())) == len(graph) else graph]


def _simplified(graph: nx.Graph, undirected: bool) -> nx.Graph:
    if graph.is_directed() and not undirected:
        raise InvalidInput("the graph is directed; undirected=True takes its arcs as edges")
    if not within(len(graph), MOST_VERTICES, "vertices"):
        raise InvalidInput("the graph has no vertices")
    if type(graph) is nx.Graph:
        return graph
    simple = nx.empty_graph(list(graph))
    simple.add_edges_from(graph.edges())
    return simple
