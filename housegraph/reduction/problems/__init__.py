"""Source problems, each with an exact oracle that shares nothing with the solvers.

Most solutions are sets: of vertices, of the names or positions of sets, or of the true variables.
For ``linear_arrangement`` it is the vertices in order, and for ``bin_packing`` each item's bin,
counted from 0. ``sat`` and ``exact_cover`` have no k, so theirs is None. A source of
``red_blue_set_cover`` is ``(sets, red)``, and k limits the red elements that the chosen sets hold.

>>> import networkx as nx
>>> dominating_set.find(nx.path_graph(3), 1), clique.find(nx.path_graph(3), 3)
({1}, None)
>>> sorted(set_cover.find({"A": {1, 2}, "B": {2}, "C": {3}}, 2))
['A', 'C']
>>> sat.find([[1, 2], [-1]], None)
{2}
>>> bin_packing.find(([3, 2, 2, 1], 4), 2), linear_arrangement.find(nx.star_graph(2), 2)
((0, 1, 1, 0), (1, 0, 2))
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from itertools import combinations

import networkx as nx

from ._cover import minimum_cover
from ._layouts import arrangements, find_bisection, is_arrangement, is_bisection, lengths
from ._packing import Packing, all_packings, checked_packing, is_packing, packings
from ._problem import Problem, Source, Witness
from ._red_blue import all_red_blue_systems, coloured, find_red_blue_cover, is_red_blue_cover
from ._sat import all_formulas, checked_formula, satisfies, satisfying_assignment, variables
from ._sets import Chosen, all_set_systems, covering, partitioning
from ._sources import set_system, simple_graph

__all__ = [
    "all_formulas",
    "all_packings",
    "all_red_blue_systems",
    "all_set_systems",
    "bin_packing",
    "bisection",
    "exact_cover",
    "linear_arrangement",
    "red_blue_set_cover",
    "sat",
    "clique",
    "dominating_set",
    "independent_set",
    "set_cover",
    "vertex_cover",
]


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


def _is_exact_cover(source: Source, k: object, chosen: Chosen) -> bool:
    universe, sets = set_system(source)
    members = [x for name in chosen for x in sets[name]]
    return len(members) == len(universe) and set(members) == universe


def _items_to_pack(source: Packing) -> range:
    return range(len(source[0]))


def _names_of_coloured_sets(source: Source) -> list[Hashable]:
    return list(coloured(source).sets)


def _checked_colours(source: Source) -> Source:
    coloured(source)
    return tuple(source)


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
    lambda G, k: covering(set(G), _neighbourhoods(G), k),
    lambda G, k, S: len(S) <= k and all(v in S or not S.isdisjoint(G[v]) for v in G),
)
set_cover = Problem(
    "Set Cover",
    lambda source, k: covering(*set_system(source), k),
    _checking(_is_set_cover, _names_of_sets),
    items=_names_of_sets,
    sources=all_set_systems,
    read=_checked_system,
)
bisection = Problem(
    "Bisection",
    find_bisection,
    _checking(is_bisection),
    items=list,
    read=simple_graph,
    sizes=lambda G: range(len(G.edges) + 1),
)
linear_arrangement = Problem(
    "Linear Arrangement",
    lambda G, k: next(arrangements(G, k), None),
    is_arrangement,
    items=list,
    read=simple_graph,
    sizes=lengths,
    solutions=arrangements,
)
bin_packing = Problem(
    "Bin Packing",
    lambda source, k: next(packings(source, k, every=False), None),
    is_packing,
    items=_items_to_pack,
    sources=all_packings,
    read=checked_packing,
    solutions=packings,
)
exact_cover = Problem(
    "Exact Cover",
    lambda source, k: partitioning(*set_system(source)),
    _checking(_is_exact_cover, _names_of_sets),
    items=_names_of_sets,
    sources=all_set_systems,
    read=_checked_system,
    sizes=lambda source: [None],
)
red_blue_set_cover = Problem(
    "Red-Blue Set Cover",
    find_red_blue_cover,
    _checking(is_red_blue_cover, _names_of_coloured_sets),
    items=_names_of_coloured_sets,
    sources=all_red_blue_systems,
    read=_checked_colours,
    sizes=lambda source: range(len(coloured(source).red) + 1),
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
