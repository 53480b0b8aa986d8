"""The two steps of Proposition 4.2 in networkx, igraph and SciPy, on integers."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import networkx as nx
import numpy as np

from ..model._allocation import Holding
from ..model._errors import InvalidInput, NotApplicable
from ..model._numbers import Array, magnitude
from ._paths import longest_from_each
from ._transport import transport

# Sums of a few integers below this are exact in a float.
FLOAT_ROOM = 2**49


class Backend(NamedTuple):
    """``match(units, supply, capacity)`` houses everyone at maximum welfare.

    ``longest(envy)`` gives the longest path from each node of a matrix with no positive cycle.
    """

    match: Callable[[Array, Array, Array], list[Holding]]
    longest: Callable[[Array], Sequence[int]]


def _match_networkx(units: Array, supply: Array, capacity: Array) -> list[Holding]:
    """A matching with counts is a flow; the network simplex is exact on Python integers."""
    network = nx.DiGraph()
    network.add_node("sink", demand=int(supply.sum()))
    for i, (row, copies) in enumerate(zip(units.tolist(), supply.tolist(), strict=True)):
        network.add_node(("agent", i), demand=-copies)
        for h, utility in enumerate(row):
            network.add_edge(("agent", i), ("house", h), weight=-utility, capacity=copies)
    for h, copies in enumerate(capacity.tolist()):
        network.add_edge(("house", h), "sink", weight=0, capacity=copies)
    try:
        flow = nx.min_cost_flow(network)
    except OverflowError:
        raise NotApplicable(
            "networkx compares weights with a float infinity, and these are too large for that; "
            "use the scipy backend"
        ) from None
    return [
        Holding(i, h, copies)
        for i in range(len(units))
        for (_, h), copies in flow["agent", i].items()
        if copies
    ]


def _longest_networkx(envy: Array) -> list[int]:
    """Longest paths from each node are shortest paths to it, reversed and negated."""
    graph = nx.DiGraph()
    for i, row in enumerate(envy.tolist()):
        graph.add_edge("end", i, weight=0)
        graph.add_weighted_edges_from((j, i, -weight) for j, weight in enumerate(row) if j != i)
    distance = nx.single_source_bellman_ford_path_length(graph, "end")
    return [-distance[i] for i in range(len(envy))]


def _match_igraph(units: Array, supply: Array, capacity: Array) -> list[Holding]:
    import igraph

    if supply.max() > 1 or capacity.max() > 1:
        raise NotApplicable("igraph's matching has no counts; use another backend, or expand()")
    n, m = units.shape
    # igraph ignores weights of 0 or less. With all of them positive, every agent is housed.
    weights = _floats_for_igraph(units - units.min(axis=1, keepdims=True) + 1)
    graph = igraph.Graph(n + m, [(i, n + h) for i in range(n) for h in range(m)])
    matching = graph.maximum_bipartite_matching([False] * n + [True] * m, weights, eps=0.25)
    return [Holding(i, matching.match_of(i) - n, 1) for i in range(n)]


def _longest_igraph(envy: Array) -> list[int]:
    import igraph

    n = len(envy)
    arcs = [(j, i) for i in range(n) for j in range(n)] + [(n, i) for i in range(n)]
    graph = igraph.Graph(n + 1, arcs, directed=True)
    distance = graph.distances(n, weights=_floats_for_igraph(-envy) + [0.0] * n)[0]
    return [-round(value) for value in distance[:n]]


def _floats_for_igraph(units: Array) -> list[float]:
    if magnitude(units) * sum(units.shape) > FLOAT_ROOM:
        raise NotApplicable(
            "igraph works in floats, which cannot hold sums of these utilities exactly; "
            "use the scipy or networkx backend"
        )
    return units.astype(float).ravel().tolist()


def _match_scipy(units: Array, supply: Array, capacity: Array) -> list[Holding]:
    """SciPy's assignment where floats are exact and there are no counts; ours otherwise."""
    if len(units) == 1:
        return _best_houses(units[0], int(supply[0]), capacity)
    if supply.max() > 1 or capacity.max() > 1:
        return transport(units, supply, capacity)[0]
    regret = units.max(axis=1, keepdims=True) - units
    if regret.max() > FLOAT_ROOM:
        return transport(units, supply, capacity)[0]
    from scipy.optimize import linear_sum_assignment

    _, houses = linear_sum_assignment(regret.astype(float))
    return [Holding(i, h, 1) for i, h in enumerate(houses.tolist())]


def _best_houses(row: Array, waiting: int, capacity: Array) -> list[Holding]:
    holdings = []
    for house in np.argsort(-row, kind="stable")[: min(waiting, len(row))].tolist():
        copies = min(waiting, int(capacity[house]))
        if copies:
            holdings.append(Holding(0, house, copies))
            waiting -= copies
    return sorted(holdings)


BACKENDS = {
    "networkx": Backend(_match_networkx, _longest_networkx),
    "igraph": Backend(_match_igraph, _longest_igraph),
    "scipy": Backend(_match_scipy, lambda envy: longest_from_each(envy)[0].tolist()),
}


def backend_named(name: str | None) -> Backend:
    if name is not None and name not in BACKENDS:
        raise InvalidInput(f"there is no backend {name!r}; choose from {', '.join(BACKENDS)}")
    return BACKENDS[name or "scipy"]
