"""The one way in for networks: graphs that keep their direction."""

from collections.abc import Iterable
from functools import partial

import networkx as nx

from ...model._errors import InvalidInput, Remedy
from ...model._types import Readable
from ...model._warnings import named_warnings, warn
from .._advice import Adviser
from .._options import NetworkOptions
from .._text.files import Source, located, name_of, source_of
from .edges import Edges
from .parse import parsed, simple
from .read import Graphs, graph_named


def read_network(
    path: Readable,
    *,
    directed: bool | None = None,
    format: str | None = None,
    header: bool | None = None,
    skip_rows: Iterable[int | str] | None = None,
    undirected: bool = False,
    zero_edges: bool | None = None,
    encoding: str | None = None,
) -> nx.Graph:
    r"""Read who may envy whom, for ``Instance(..., network=)``. An arc i→j lets i envy j.

    Args:
        path: A path, an open file, ``"-"`` for standard input, or a name such as ``"cycle:5"``.
        directed: Whether each pair is an arc, or counts both ways. By default the file decides,
            by its format, by a matrix that is not symmetric, or by a column ``Type`` as Gephi
            writes it. A list of pairs that says nothing holds edges.
        format: As for :func:`read_graph`.
        header: As for :func:`read_graph`.
        skip_rows: As for :func:`read_graph`.
        undirected: The same as ``directed=False``.
        zero_edges: As for :func:`read_graph`.
        encoding: As for :func:`read_graph`.

    Returns:
        A networkx ``DiGraph`` if the network is directed, and otherwise a ``Graph``.

    Raises:
        InvalidInput: The file cannot be read, or holds several graphs.

    Examples:
        >>> import io
        >>> table = io.StringIO("Name,Friend\nA,B\nB,C")
        >>> network = read_network(table, header=True, directed=True)
        >>> network.has_edge("A", "B"), network.has_edge("B", "A")
        (True, False)
    """
    given = {name: value for name, value in locals().items() if name != "path"}
    return network_in(path, NetworkOptions(**given))


def network_in(path: Readable, options: NetworkOptions, prefix: str = "") -> nx.Graph:
    """``prefix`` starts the options' names in any advice, as the caller spells them."""
    name = name_of(path)
    with located(name), named_warnings(name):
        named = graph_named(path)
        if named is not None:
            return _with_direction(named, options)
    source = source_of(path)
    adviser = Adviser(name, len(source.data), partial(_network, source), str, prefix=prefix)
    return adviser.read(options).graphs[0]


def _network(source: Source, options: NetworkOptions) -> Graphs:
    found = list(parsed(source, options))
    if len(found) != 1:
        raise InvalidInput(f"the file holds {len(found):,} graphs, and a network is one")
    return Graphs([_with_direction(found[0], options)])


def _with_direction(found: nx.Graph | Edges, options: NetworkOptions) -> nx.Graph:
    directed = False if options.undirected else options.directed
    if isinstance(found, Edges):
        if directed is None:
            _doubt_direction(found.counted(options.zero_edges))
        graph = found.graph(options.zero_edges, directed)
    else:
        graph = found
        if directed and not graph.is_directed():
            warn("this format holds edges without direction, so each counts both ways")
    return simple(graph, nx.DiGraph if graph.is_directed() and directed is not False else nx.Graph)


def _doubt_direction(edges: Edges) -> None:
    """A list of edges has each once, or each twice. Anything else looks like nominations."""
    pairs = {(u, v) for u, v in edges.pairs if u != v}
    unanswered = [(u, v) for u, v in edges.pairs if u != v and (v, u) not in pairs]
    if 0 < len(set(unanswered)) < len(pairs) and not (edges.arcs or edges.one_way):
        u, v = unanswered[0]
        warn(
            f"some pairs are listed both ways, but {u!r:.40}, {v!r:.40} is not; all are read as "
            "edges, which count both ways",
            Remedy({"directed": True}, "if the first of a pair sees the second"),
            Remedy({"directed": False}, "if both see each other", confirms=True),
        )
