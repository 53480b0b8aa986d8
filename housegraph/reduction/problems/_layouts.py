"""Bisection and Linear Arrangement, by plain search."""

from collections.abc import Hashable, Iterable, Iterator, Sequence, Set
from functools import cache
from itertools import chain, combinations, compress, permutations

import networkx as nx
import numpy as np

from ...model._numbers import Array
from ._problem import Witness

Order = tuple[Hashable, ...]
MOST_AT_ONCE = 7  # vertices, all of whose orders are measured together


def edges_across(graph: nx.Graph, side: Set[Hashable]) -> int:
    return sum((x in side) != (y in side) for x, y in graph.edges)


def is_bisection(graph: nx.Graph, k: int, half: Set[Hashable]) -> bool:
    return 2 * len(half) == len(graph) and edges_across(graph, half) <= k


def find_bisection(graph: nx.Graph, k: int) -> set[Hashable] | None:
    """The half that holds the first vertex."""
    first, *others = graph
    halves = ({first, *rest} for rest in combinations(others, max(len(graph) // 2 - 1, 0)))
    return next((half for half in halves if is_bisection(graph, k, half)), None)


def is_arrangement(graph: nx.Graph, k: int, order: Witness) -> bool:
    if not isinstance(order, Sequence) or isinstance(order, str) or len(order) != len(graph):
        return False
    if not all(v in graph for v in order) or len(set(order)) < len(order):
        return False
    place = {v: at for at, v in enumerate(order)}
    return sum(abs(place[x] - place[y]) for x, y in graph.edges) <= k


def arrangements(graph: nx.Graph, k: int) -> Iterator[Order]:
    """Every order whose edges' lengths sum to at most k.

    An edge with one end placed grows by 1 with each vertex that is placed, until its other end is.
    """
    neighbours = {v: set(graph[v]) for v in graph}

    def opened(v: Hashable, placed: Iterable[Hashable]) -> int:
        """By how many the open edges grow."""
        return len(neighbours[v]) - 2 * len(neighbours[v].intersection(placed))

    def endings(order: Order, open_edges: int, spare: int) -> Iterator[Order]:
        """All orders of the last few vertices at once. A set of them is a number's bits."""
        rest = [v for v in neighbours if v not in order]
        open_after = [open_edges]
        for at, v in enumerate(rest):
            ends = sum(1 << bit for bit in range(at) if rest[bit] in neighbours[v])
            more = opened(v, order)
            open_after += [x + more - 2 * (ends & s).bit_count() for s, x in enumerate(open_after)]
        fits = np.take(open_after, _beginnings(len(rest))).sum(axis=0) <= spare
        return map(order.__add__, compress(permutations(rest), fits.tolist()))

    def extended(order: Order, open_edges: int, spare: int) -> Iterator[Order]:
        if len(graph) - len(order) <= at_once:
            return endings(order, open_edges, spare)
        steps = ((v, open_edges + opened(v, order)) for v in neighbours if v not in order)
        return chain.from_iterable(
            extended((*order, v), still_open, spare - still_open)
            for v, still_open in steps
            if still_open <= spare
        )

    at_once = MOST_AT_ONCE if len(graph) <= MOST_AT_ONCE else 3  # pruning gains on larger ones
    return extended((), 0, k)


@cache
def _beginnings(size: int) -> Array:
    """A column for each order of so many things, with the sets that it begins with, as bits."""
    return np.cumsum(1 << np.array(list(permutations(range(size))), np.intp), axis=1).T.copy()


def lengths(graph: nx.Graph) -> range:
    """From one that is too short for any order, to one that is enough for all."""
    order, edges = len(graph), len(graph.edges)
    distances = [gap for gap in range(order - 1, 0, -1) for _ in range(order - gap)]
    return range(max(edges - 1, 0), sum(distances[:edges]) + 1)
