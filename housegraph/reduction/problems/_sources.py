"""A source graph or set system: checking it, and its short forms."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from numbers import Integral

import networkx as nx

from ...model._conversions import is_igraph, is_networkx
from ...model._display import counted
from ...model._errors import InvalidInput
from ...model._types import Unchecked


def is_whole(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def simple_graph(G: Unchecked) -> nx.Graph:
    """A frozen copy in the same order of vertices, without repeated edges."""
    if not (is_networkx(G) or is_igraph(G)):
        raise InvalidInput(f"expected a networkx or igraph graph, not {type(G).__name__}")
    if G.is_directed():
        raise InvalidInput("the graph is directed, and the problem is about undirected graphs")
    if is_igraph(G):
        vertices = G.vs["name"] if "name" in G.vs.attributes() else list(range(G.vcount()))
        if len(set(vertices)) < len(vertices):
            raise InvalidInput("two vertices of the graph have the same name")
        pairs = G.get_edgelist()
    else:
        vertices = list(G)
        position = {v: at for at, v in enumerate(vertices)}
        pairs = [(position[x], position[y]) for x, y in G.edges()]
    if not vertices:
        raise InvalidInput("the graph has no vertices")
    for x, y in pairs:
        if x == y:
            raise InvalidInput(
                f"vertex {vertices[x]!r:.60} has a loop, and the reduction is for simple graphs"
            )
    graph = nx.Graph()
    graph.add_nodes_from(vertices)
    graph.add_edges_from((vertices[x], vertices[y]) for x, y in sorted(map(sorted, pairs)))
    return nx.freeze(graph)


def named_sets(family: Unchecked) -> dict[Hashable, set[Hashable]] | None:
    """From a list or a dict of sets; None for anything else."""
    if not isinstance(family, Sequence | Mapping):
        return None
    named = dict(family if isinstance(family, Mapping) else enumerate(family))
    if not all(map(_is_set, named.values())):
        return None
    return {name: set(each) for name, each in named.items()}


def _is_set(value: object) -> bool:
    if not isinstance(value, Collection) or isinstance(value, str | Mapping):
        return False
    return all(isinstance(member, Hashable) for member in value)


def set_system(source: Unchecked) -> tuple[set[Hashable], dict[Hashable, set[Hashable]]]:
    """The universe and the named sets of a list or dict of sets, or of ``(universe, sets)``."""
    universe = None
    family = source
    if isinstance(source, tuple) and len(source) == 2 and named_sets(source[1]) is not None:
        universe, family = source
    sets = named_sets(family)
    if sets is None or not _is_set(universe or ()):
        raise InvalidInput(
            f"expected a list or dict of sets, or (universe, sets), not {source!r:.60}"
        )
    return set().union(*sets.values()) if universe is None else set(universe), sets


def graph6(graph: nx.Graph) -> str:
    numbered = nx.convert_node_labels_to_integers(graph)  # the writer ignores the nodes' order
    return nx.to_graph6_bytes(numbered, header=False).decode().strip()


def graph6_if_simple(source: object) -> str:
    simple = type(source) is nx.Graph and not nx.number_of_selfloops(source)
    return graph6(source) if simple else ""


def size_text(graph: nx.Graph) -> str:
    return f"{counted(len(graph), 'vertex', 'vertices')}, {counted(len(graph.edges), 'edge')}"
