"""Source problems, each with an exact oracle that shares nothing with the solvers.

A solution is a set: of vertices, or for Set Cover of the names or positions of sets, or for SAT
of the true variables. A source of ``sat`` is a list of clauses as in DIMACS, and its k is None.

>>> import networkx as nx
>>> dominating_set.find(nx.path_graph(3), 1), clique.find(nx.path_graph(3), 3)
({1}, None)
>>> sorted(set_cover.find({"A": {1, 2}, "B": {2}, "C": {3}}, 2))
['A', 'C']
>>> sat.find([[1, 2], [-1]], None)
{2}
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Set
from itertools import combinations

import networkx as nx
import numpy as np

from ..analysis import all_instances
from ._cover import minimum_cover
from ._recipe import Problem, Source, Witness
from ._sat import all_formulas, checked_formula, satisfies, satisfying_assignment, variables
from ._source import set_system, simple_graph

__all__ = [
    "all_formulas",
    "all_set_systems",
    "sat",
    "clique",
    "dominating_set",
    "independent_set",
    "set_cover",
    "vertex_cover",
]
Chosen = set[Hashable]


def all_set_systems(size: int) -> Iterator[list[set[int]]]:
    """List every small family of sets, up to the order of the sets and of the elements.

    Args:
        size: The most sets and elements together.

    Yields:
        Each list of sets, the smallest first. No set is empty.

    Examples:
        >>> list(all_set_systems(3))
        [[{0}], [{0, 1}], [{0}, {0}]]
    """
    for total in range(2, size + 1):
        for sets in range(1, total):
            elements = total - sets
            for table in all_instances(min(sets, elements), max(sets, elements), (0, 1)):
                utilities = np.array(table.utilities)
                rows = utilities if sets <= elements else utilities.T
                system = [{x for x, inside in enumerate(row) if inside} for row in rows]
                if all(system) and len(set().union(*system)) == elements:
                    yield system


def _covering(left: Set[Hashable], sets: Mapping[Hashable, Set[Hashable]], k: int) -> Chosen | None:
    """At most k sets that cover what is left: one of them holds its rarest element."""
    if not left:
        return set() if k >= 0 else None
    if k * max((len(left & each) for each in sets.values()), default=0) < len(left):
        return None
    for name in min(([name for name in sets if x in sets[name]] for x in left), key=len):
        rest = _covering(left - sets[name], sets, k - 1)
        if rest is not None:
            return rest | {name}
    return None


def _neighbourhoods(graph: nx.Graph) -> dict[Hashable, Chosen]:
    return {v: {v, *graph[v]} for v in graph}


def _find_cover(graph: nx.Graph, k: int) -> Chosen | None:
    cover = minimum_cover(graph)
    return cover if len(cover) <= k else None


def _find_independent(graph: nx.Graph, k: int) -> Chosen | None:
    """Exactly k vertices, which is what most forward maps expect."""
    cover = minimum_cover(graph)
    free = [v for v in graph if v not in cover]
    return set(free[:k]) if len(free) >= k else None


def _checking(
    holds: Callable[[Source, int, Chosen], bool],
    items: Callable[[Source], Iterable[Hashable]] = iter,
) -> Callable[[Source, int, Witness], bool]:
    """An ``accepts`` that first makes sure that the solution is a set of the items."""

    def accepts(source: Source, k: int, solution: Witness) -> bool:
        if not isinstance(solution, Collection) or isinstance(solution, str | Mapping):
            return False
        known = list(items(source))
        return all(x in known for x in solution) and holds(source, k, set(solution))

    return accepts


def _on_graphs(
    name: str,
    find: Callable[[nx.Graph, int], Chosen | None],
    holds: Callable[[nx.Graph, int, Chosen], bool],
) -> Problem:
    return Problem(name, find, _checking(holds), items=list, read=simple_graph)


def _names_of_sets(source: Source) -> list[Hashable]:
    return list(set_system(source)[1])


def _is_set_cover(source: Source, k: int, chosen: Chosen) -> bool:
    universe, sets = set_system(source)
    return len(chosen) <= k and universe <= set().union(*(sets[name] for name in chosen))


def _checked_system(source: Source) -> Source:
    set_system(source)
    return source


vertex_cover = _on_graphs(
    "Vertex Cover",
    _find_cover,
    lambda G, k, S: len(S) <= k and all(x in S or y in S for x, y in G.edges),
)
independent_set = _on_graphs(
    "Independent Set",
    _find_independent,
    lambda G, k, S: len(S) >= k and not any(G.has_edge(*pair) for pair in combinations(S, 2)),
)
clique = _on_graphs(
    "Clique",
    lambda G, k: _find_independent(nx.complement(G), k),
    lambda G, k, S: len(S) >= k and all(G.has_edge(*pair) for pair in combinations(S, 2)),
)
dominating_set = _on_graphs(
    "Dominating Set",
    lambda G, k: _covering(set(G), _neighbourhoods(G), k),
    lambda G, k, S: len(S) <= k and all(v in S or not S.isdisjoint(G[v]) for v in G),
)
set_cover = Problem(
    "Set Cover",
    lambda source, k: _covering(*set_system(source), k),
    _checking(_is_set_cover, _names_of_sets),
    items=_names_of_sets,
    sources=all_set_systems,
    read=_checked_system,
)
sat = Problem(
    "SAT",
    satisfying_assignment,
    satisfies,
    items=variables,
    sources=all_formulas,
    read=checked_formula,
    sizes=lambda formula: [None],
)
