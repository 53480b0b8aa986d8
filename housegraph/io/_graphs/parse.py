"""From a file's bytes to its graphs, by whichever parser its format needs."""

import re
from collections.abc import Callable, Iterable, Iterator

import networkx as nx

from ...model._errors import InvalidInput, Remedy, Unclear
from ...model._limits import MOST_EDGES, MOST_VERTICES, within
from ...model._warnings import warn
from .._guess.graph_text import data_lines, format_of, lists_after_colons
from .._options import GraphOptions, RowNumbers
from .._tables.delimited import text_grid
from .._tables.workbook import computed, is_workbook, workbook_grid
from .._text.files import Source, decode, located
from .declared import dimacs_graph, matrix_market_edges, refuse_formula, wmd_graph
from .edges import Edges
from .graph6 import HEADER, graph6_graph, looks_like_graph6
from .markup import markup_graphs
from .metis import metis_graph
from .tables import table_edges, with_order

DECLARED: dict[str, Callable[[str], nx.Graph | Edges]] = {
    "dimacs": dimacs_graph,
    "mtx": matrix_market_edges,
    "wmd": wmd_graph,
}
MARKUP = ("graphml", "gml", "gexf")
TABLES = (None, "edgelist", "adjlist", "matrix")
EDGE_LIST_ENDINGS = (".edgelist", ".edges")
AS_EDGES = Remedy({"undirected": True}, "to take arcs as edges")
KEEP_ARCS = "read_graph() drops their direction, and read_network() keeps it"


def graphs_in(source: Source, options: GraphOptions) -> list[nx.Graph]:
    """Every graph of a file, as a simple graph."""
    graphs = []
    for found in parsed(source, options):
        graph = found
        if isinstance(found, Edges):
            if any(found.one_way) and not options.undirected:
                warn("the column Type says that some edges are directed; " + KEEP_ARCS, AS_EDGES)
            graph = found._replace(one_way=()).graph(options.zero_edges)
        graphs.append(simplified(graph, options.undirected))
    if not graphs:
        raise InvalidInput("the file holds no graph")
    return graphs


def parsed(source: Source, options: GraphOptions) -> Iterable[nx.Graph | Edges]:
    """Each graph of a file, as its format gives it."""
    skipped = options.skipped_rows
    if is_workbook(source.data):
        if options.format not in TABLES:
            raise InvalidInput(
                f"this is a workbook, which cannot be in the format {options.format}"
            )
        return [table_edges(computed(workbook_grid(source.data, None, skipped)), options)]
    whole = decode(source.data, options.encoding or _declared_encoding(source.data)).text
    skipped.check_within(whole.removesuffix("\n").count("\n") + 1)
    text = skipped.blanked(whole)
    first_line = text[: 10**5].lstrip().partition("\n")[0]
    if starts_graph6(first_line, options.format, source.ending):
        format: str | None = "graph6"
    else:
        format = options.format or format_of(text, source.ending)
    refuse_formula(text)
    if format in MARKUP:
        return markup_graphs(text, format)
    if format in DECLARED:
        return [DECLARED[format](text)]
    if format == "graph6":
        return graph6_graphs(text.split("\n"), skipped)
    if format == "metis":
        return [metis_graph(whole, skipped, guessed=False)]
    return [_table(whole, source.ending, options.amended({"format": format}))]


def _declared_encoding(data: bytes) -> str | None:
    declared = re.match(rb"<\?xml[^>]*encoding=.([\w-]+)", data[:200])
    if declared is None or declared[1].lower().startswith(b"utf"):
        return None
    return declared[1].decode()


def _table(whole: str, ending: str, options: GraphOptions) -> nx.Graph | Edges:
    within(whole.count("\n"), 2 * MOST_EDGES, "lines")
    untold = options.format is None and options.header is None
    if untold and ending not in EDGE_LIST_ENDINGS:
        graph = _if_metis(whole, ending, options.skipped_rows)
        if graph is not None:
            return graph
    lines = data_lines(options.skipped_rows.blanked(whole))
    lists = lists_after_colons(lines) if options.format in (None, "adjlist") else None
    if lists is None:
        return table_edges(text_grid("\n".join(lines)), options)
    lines, order = lists
    told = {"format": "adjlist", "header": options.header if order is None else False}
    edges = table_edges(text_grid("\n".join(lines), " "), options.amended(told))
    return edges if order is None else with_order(edges, order)


def _if_metis(whole: str, ending: str, skipped: RowNumbers) -> nx.Graph | None:
    """Hardly anything else passes METIS's checks, and its own ending is used for edge lists too."""
    try:
        return metis_graph(whole, skipped, guessed=ending != ".graph")
    except InvalidInput as error:
        if ending != ".graph":
            return None
        lines = skipped.blanked(whole).split("\n")
        rows = [line.split() for line in lines if line.strip()[:1].isdigit()]
        if len({len(row) for row in rows[1:200]}) > 1:  # so it is no edge list either
            raise
        if rows and rows[0][0] == str(len(rows) - 1) != rows[0][-1]:
            as_edges = Remedy({"format": "edgelist"}, "if it is one", confirms=True)
            warn(f"this is read as an edge list, but may be damaged METIS ({error})", as_edges)
    return None


def starts_graph6(line: str, format: str | None, ending: str) -> bool:
    """Whether a file with this first line is read as graph6."""
    is_table = format is None and ending in (".csv", ".tsv", *EDGE_LIST_ENDINGS)
    may_be = format in (None, "graph6") and not is_table
    return may_be and bool(line.strip()) and looks_like_graph6(line.strip())


def graph6_graphs(lines: Iterable[str], skipped: RowNumbers) -> Iterator[nx.Graph]:
    for number, line in enumerate(lines, 1):
        if HEADER.sub("", line.strip()) and number not in skipped:
            with located(f"line {number}"):
                graph = graph6_graph(line.strip())
            yield graph


def simplified(graph: nx.Graph, undirected: bool) -> nx.Graph:
    """As a plain ``nx.Graph``, in which repeated edges merge."""
    if graph.is_directed() and not undirected:
        raise Unclear("the graph is directed", AS_EDGES)
    return simple(graph, nx.Graph)


def simple(graph: nx.Graph, kind: type[nx.Graph]) -> nx.Graph:
    """As a ``Graph`` or a ``DiGraph``."""
    if not within(len(graph), MOST_VERTICES, "vertices"):
        raise InvalidInput("the graph has no vertices")
    if type(graph) is kind:
        return graph
    merged = nx.empty_graph(list(graph), kind)
    merged.add_edges_from(graph.edges())
    return merged
