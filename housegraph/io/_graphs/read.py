"""The one way in for graphs."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import IO

import networkx as nx

from ...model._display import counted
from ...model._errors import InvalidInput
from ...model._limits import MOST_BYTES, MOST_EDGES, within
from ...model._types import Readable
from .._advice import Adviser
from .._options import GraphOptions
from .._text.files import Source, located, name_of, opened, rest_of, unpacked_ending
from .names import NAMES, named_graph
from .parse import graph6_graphs, graphs_in, simplified, starts_graph6


def read_graph(
    path: Readable,
    *,
    format: str | None = None,
    header: bool | None = None,
    skip_rows: Iterable[int | str] | None = None,
    undirected: bool = False,
    zero_edges: bool | None = None,
    encoding: str | None = None,
) -> nx.Graph:
    """Read one graph. Repeated edges merge, and no row is left out without a warning.

    Args:
        path: A path, an open file, ``"-"`` for standard input, or the name of a graph, such as
            ``"petersen"`` or ``"cycle:5"``.
        format: ``"dimacs"`` (PACE too), ``"metis"``, ``"mtx"``, ``"wmd"``, ``"graph6"``,
            ``"graphml"``, ``"gml"``, ``"gexf"``, ``"edgelist"``, ``"adjlist"`` or ``"matrix"``.
            By default it is found from the file.
        header: Whether a table's first row is a header, or gives the graph's size.
        skip_rows: Lines to leave out before anything else is decided: numbers from 1, or ranges
            such as ``"5-7"``.
        undirected: Take a directed graph's arcs as edges, instead of refusing it.
        zero_edges: Whether a pair of weight 0 is an edge. By default it is, with a warning.
        encoding: The text's encoding, such as ``"cp1251"``.

    Returns:
        A simple, undirected networkx graph.

    Raises:
        InvalidInput: The file cannot be read, or holds several graphs.

    Examples:
        >>> list(read_graph("path:3").edges)
        [(0, 1), (1, 2)]
    """
    first, *others = islice(iter_graphs(**locals()), 2)
    if others:
        raise InvalidInput(f"{name_of(path)}: the file holds several graphs; see read_graphs()")
    return first


def read_graphs(
    path: Readable,
    *,
    format: str | None = None,
    header: bool | None = None,
    skip_rows: Iterable[int | str] | None = None,
    undirected: bool = False,
    zero_edges: bool | None = None,
    encoding: str | None = None,
) -> list[nx.Graph]:
    """Read every graph in a file.

    Args:
        path: As for :func:`read_graph`.
        format: As for :func:`read_graph`.
        header: As for :func:`read_graph`.
        skip_rows: As for :func:`read_graph`.
        undirected: As for :func:`read_graph`.
        zero_edges: As for :func:`read_graph`.
        encoding: As for :func:`read_graph`.

    Returns:
        The graphs, in the order of the file.

    Raises:
        InvalidInput: The file cannot be read, or its graphs are too many to hold at once.

    Examples:
        >>> import io
        >>> [len(graph.edges) for graph in read_graphs(io.StringIO("Bw\\nBo\\n"))]
        [3, 2]
    """
    stream = iter_graphs(**locals())
    graphs = []
    size = 0
    for graph in stream:
        size += 10 + len(graph) + len(graph.edges)
        with located(f"{name_of(path)}: to hold at once (iter_graphs() has no limit)"):
            within(size, 2 * MOST_EDGES, "vertices and edges")
        graphs.append(graph)
    return graphs


def iter_graphs(
    path: Readable,
    *,
    format: str | None = None,
    header: bool | None = None,
    skip_rows: Iterable[int | str] | None = None,
    undirected: bool = False,
    zero_edges: bool | None = None,
    encoding: str | None = None,
) -> Iterator[nx.Graph]:
    """Read a file's graphs one at a time, so that a graph6 stream may be of any length.

    Args:
        path: As for :func:`read_graph`.
        format: As for :func:`read_graph`.
        header: As for :func:`read_graph`.
        skip_rows: As for :func:`read_graph`.
        undirected: As for :func:`read_graph`.
        zero_edges: As for :func:`read_graph`.
        encoding: As for :func:`read_graph`.

    Yields:
        Each graph, in the order of the file.

    Raises:
        InvalidInput: The file cannot be read.

    Examples:
        >>> import io
        >>> len(next(iter_graphs(io.StringIO("Bw\\nBo\\n"))))
        3
    """
    given = {name: value for name, value in locals().items() if name != "path"}
    told = GraphOptions(**given)
    name = name_of(path)
    ending = unpacked_ending(path)
    with located(name):
        graph = graph_named(path)
        if graph is not None:
            yield simplified(graph, told.undirected)
            return
        with opened(path) as file:
            first = _next_line(file)
            line = first.decode("latin-1")
            # Arcs need consent, and the advice about that needs the whole file.
            needs_advice = line.startswith(("&", ">>digraph6")) and not told.undirected
            if starts_graph6(line, told.format, ending) and not needs_advice:
                yield from _stream(chain([first], iter(partial(_next_line, file), b"")), told)
                return
            source = Source(name, ending, first + rest_of(file))
    adviser = Adviser(name, len(source.data), partial(_whole_file, source), str)
    yield from adviser.read(told).graphs


@dataclass(eq=False)
class Graphs:
    """A file's graphs, which advice can compare and describe."""

    graphs: list[nx.Graph]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Graphs) and self._parts() == other._parts()

    def _parts(self) -> list[dict[object, set[object]]]:
        return [{vertex: set(graph[vertex]) for vertex in graph} for graph in self.graphs]

    def __str__(self) -> str:
        if len(self.graphs) > 1:
            return counted(len(self.graphs), "graph")
        (graph,) = self.graphs
        vertices = counted(len(graph), "vertex", "vertices")
        edges = counted(len(graph.edges), "arc" if graph.is_directed() else "edge")
        return f"{vertices} and {edges}"


def _whole_file(source: Source, options: GraphOptions) -> Graphs:
    return Graphs(graphs_in(source, options))


def graph_named(path: Readable) -> nx.Graph | None:
    """The graph of this name, if no file has it."""
    if not isinstance(path, str) or path == "-" or Path(path).expanduser().is_file():
        return None
    graph = named_graph(path)
    if graph is None and re.fullmatch(r"[\w:]+", path) and not Path(path).exists():
        raise InvalidInput(f"there is no such file, and the named graphs are {NAMES}")
    return graph


def _next_line(file: IO[bytes]) -> bytes:
    line = file.readline(MOST_BYTES + 1)
    within(len(line), MOST_BYTES, "bytes")
    return line


def _stream(lines: Iterable[bytes], options: GraphOptions) -> Iterator[nx.Graph]:
    empty = True
    for graph in graph6_graphs((line.decode("latin-1") for line in lines), options.skipped_rows):
        yield simplified(graph, options.undirected)
        empty = False
    if empty:
        raise InvalidInput("the file holds no graph")
