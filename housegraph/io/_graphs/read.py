"""The one way in for graphs."""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path
from typing import Any

import networkx as nx

from ...model._errors import InvalidInput
from ...model._limits import MOST_BYTES, MOST_EDGES, MOST_VERTICES, within
from .._guess.graph_text import data_lines, format_of, lists_after_colons
from .._tables.grid import text_grid
from .._tables.workbook import computed, is_workbook, workbook_grid
from .._text.files import decode, located, name_of, opened, rest_of, unpacked_ending
from .declared import dimacs_graph, matrix_market_edges, metis_graph, wmd_graph
from .edges import Edges
from .graph6 import HEADER, graph6_graph, looks_like_graph6
from .markup import markup_graphs
from .names import NAMES, named_graph
from .tables import table_edges

DECLARED: dict[str, Any] = {
    "dimacs": dimacs_graph,
    "metis": metis_graph,
    "mtx": matrix_market_edges,
    "wmd": wmd_graph,
}
MARKUP = ("graphml", "gml", "gexf")
FORMATS = (*DECLARED, "graph6", *MARKUP, "edgelist", "adjlist", "matrix")


def read_graph(
    path: Any,
    *,
    format: str | None = None,
    header: bool | None = None,
    undirected: bool = False,
    zero_edges: bool | None = None,
    encoding: str | None = None,
) -> nx.Graph:
    """Read one graph; repeated edges merge. docs/formats.md has the details.

    Args:
        path: A path, an open file, ``"-"``, or a name such as ``"petersen"`` or ``"cycle:5"``.
        format: ``"dimacs"`` (PACE too), ``"metis"``, ``"mtx"``, ``"wmd"``, ``"graph6"``,
            ``"graphml"``, ``"gml"``, ``"gexf"``, ``"edgelist"``, ``"adjlist"`` or ``"matrix"``;
            found from the file unless given.
        header: Whether an edge list's first row is a header.
        undirected: Take a directed graph's arcs as edges, instead of refusing it.
        zero_edges: Whether a pair of weight 0 is an edge. By default it is, with a warning.

    >>> list(read_graph("path:3").edges)
    [(0, 1), (1, 2)]
    """
    graphs = iter_graphs(
        path,
        format=format,
        header=header,
        undirected=undirected,
        zero_edges=zero_edges,
        encoding=encoding,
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
    zero_edges: bool | None = None,
    encoding: str | None = None,
) -> Iterator[nx.Graph]:
    """As :func:`read_graphs`, but one at a time: a graph6 stream may be of any length."""
    if format not in (None, *FORMATS):
        raise InvalidInput(f"format= is {format!r}, not one of {', '.join(FORMATS)}")
    with located(name_of(path)):
        if isinstance(path, str) and path != "-" and not Path(path).expanduser().is_file():
            if (graph := named_graph(path)) is not None:
                yield _simplified(graph, undirected)
                return
            if re.fullmatch(r"[\w:]+", path) and not Path(path).exists():
                raise InvalidInput(f"there is no such file, and the named graphs are {NAMES}")
        empty = True
        with opened(path) as file:
            for found in _parsed(file, format, unpacked_ending(path), header, encoding):
                graph = found.graph(zero_edges) if isinstance(found, Edges) else found
                yield _simplified(graph, undirected)
                empty = False
        if empty:
            raise InvalidInput("the file holds no graph")


def _parsed(
    file: Any, format: str | None, ending: str, header: bool | None, encoding: str | None
) -> Iterator[nx.Graph | Edges]:
    def next_line() -> bytes:
        line = file.readline(MOST_BYTES + 1)
        within(len(line), MOST_BYTES, "bytes")
        return line

    first = next_line()
    if format in (None, "graph6") and _starts_stream(first.decode("latin-1"), format, ending):
        yield from _graph6_lines(x.decode("latin-1") for x in chain([first], iter(next_line, b"")))
        return
    data = first + rest_of(file)
    if is_workbook(data):
        yield table_edges(computed(workbook_grid(data)), format, header)
        return
    if not encoding and (declared := re.match(rb"<\?xml[^>]*encoding=.([\w-]+)", data[:200])):
        encoding = None if declared[1].lower().startswith(b"utf") else declared[1].decode()
    text = decode(data, encoding)
    del data, first
    if not format and _starts_stream(text[: 10**5].lstrip().partition("\n")[0], None, ending):
        format = "graph6"
    format = format or format_of(text, ending)
    if format == "graph6":
        yield from _graph6_lines(io.StringIO(text))
    elif format in MARKUP:
        yield from markup_graphs(text, format)
    elif format in DECLARED:
        yield DECLARED[format](text)
    else:
        yield _table(text, format, ending, header)


def _table(text: str, format: str | None, ending: str, header: bool | None) -> nx.Graph | Edges:
    within(text.count("\n"), 2 * MOST_EDGES, "lines")
    if format is None and header is None and ending not in (".edgelist", ".edges"):
        # Hardly anything else passes METIS's checks, and its own ending is used for edge lists too.
        ragged = len({len(x.split()) for x in text.split("\n", 200)[1:200] if x[:1].isdigit()}) > 1
        with suppress(*[] if ending == ".graph" and ragged else [InvalidInput]):
            return metis_graph(text)
    lines = data_lines(text)
    if format in (None, "adjlist") and (lists := lists_after_colons(lines)):
        return table_edges(text_grid("\n".join(lists), " "), "adjlist", header)
    return table_edges(text_grid("\n".join(lines)), format, header)


def _starts_stream(line: str, format: str | None, ending: str) -> bool:
    listed = not format and ending in (".csv", ".tsv", ".edgelist", ".edges")
    return bool(line.strip()) and not listed and looks_like_graph6(line.strip())


def _graph6_lines(lines: Any) -> Iterator[nx.Graph]:
    for number, line in enumerate(lines, 1):
        if HEADER.sub("", line.strip()):
            with located(f"line {number}"):
                graph = graph6_graph(line.strip())
            yield graph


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
