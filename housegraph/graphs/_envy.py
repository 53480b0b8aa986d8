"""The envy graph of an allocation, and the subsidies that it implies."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from ..model._allocation import Holding, allocation_faults, holder_names, read_holdings
from ..model._conversions import igraph_to_networkx, is_igraph, is_networkx
from ..model._display import cell_text
from ..model._errors import InvalidInput, NotEnvyFreeable
from ..model._instance import Instance
from ..model._numbers import (
    Array,
    Number,
    as_given,
    fault_of,
    integer_array,
    magnitude,
    number_text,
    ratio,
    scale_values,
    with_room,
)
from ..model._outcome import Outcome, as_outcome, instance_of
from ._backends import Backend
from ._paths import PositiveCycle, longest_from_each


class LongestPath(NamedTuple):
    """A path's total weight, and its nodes from the start."""

    length: Number
    nodes: list[Hashable]


def envy_graph(instance: Any, allocation: Any = None) -> nx.DiGraph:
    """The complete digraph on agents in which i→j has ``weight`` uᵢ(aⱼ) − uᵢ(aᵢ).

    Takes an instance and an allocation, or an outcome. Nodes have ``house`` and ``count``.
    An agent whose copies hold different houses has a node ``(agent, house)`` for each. There is
    no arc to the holder of an unacceptable house.

    >>> envy_graph([[25, 75], [0, 100]], ["h1", "h2"]).edges(data="weight")
    OutEdgeDataView([('a1', 'a2', 50), ('a2', 'a1', -100)])
    """
    outcome = as_outcome(instance, allocation)
    instance, holdings = outcome.instance, unpaid(outcome._holdings)
    names = holder_names(instance, holdings)
    graph = nx.DiGraph()
    for name, holding in zip(names, holdings, strict=True):
        graph.add_node(name, house=instance._houses.label(holding.house), count=holding.copies)
    graph.add_weighted_edges_from(
        (names[i], names[j], instance._number(envy))
        for i, row in enumerate(envy_matrix(instance._units, holdings).tolist())
        for j, envy in enumerate(row)
        if i != j and instance._accepts(holdings[i].agent, holdings[j].house)
    )
    return graph


def longest_paths(graph: Any, *, weight: str = "weight") -> dict[Hashable, LongestPath]:
    """A longest path from each node of a networkx or igraph digraph; it may have no arcs.

    In an envy graph the lengths are the least subsidies (Halpern and Shah, 2019). Raises
    :class:`NotEnvyFreeable` on a positive cycle. Takes O(n²) memory, and O(n³) time at worst.

    >>> longest_paths(envy_graph([[25, 75], [0, 100]], ["h1", "h2"]))["a1"]
    LongestPath(length=50, nodes=['a1', 'a2'])
    """
    graph = igraph_to_networkx(graph) if is_igraph(graph) else graph
    if not is_networkx(graph) or not graph.is_directed():
        raise InvalidInput("longest paths and positive cycles need a directed graph")
    nodes, arcs = list(graph), list(graph.edges(data=weight))
    if not nodes:
        return {}
    for tail, head, value in arcs:
        if fault := fault_of(value):
            raise InvalidInput(f"the {weight!r} of the arc from {tail!r} to {head!r} {fault}")
    units, scale, floats = scale_values([value for _, _, value in arcs])

    def number(value: Any) -> Number:
        return as_given(ratio(value, scale), floats)

    # Within n rounds no walk is long enough to make up for an absent arc.
    absent = integer_array([-(len(nodes) + 1) * magnitude(units) - 1])
    matrix = np.tile(absent, (len(nodes), len(nodes)))
    position = {node: at for at, node in enumerate(nodes)}
    for (tail, head, _), value in zip(arcs, units.tolist(), strict=True):
        at = position[tail], position[head]
        matrix[at] = max(matrix[at], value)
    try:
        length, successor = longest_from_each(matrix)
    except PositiveCycle as cycle:
        total = number(_cycle_weight(matrix, cycle.nodes))
        raise _not_envy_freeable([nodes[at] for at in cycle.nodes], total) from None
    return {
        node: LongestPath(number(length[at]), [nodes[k] for k in follow(successor, at)])
        for at, node in enumerate(nodes)
    }


def positive_cycle(graph: Any, *, weight: str = "weight") -> list[Hashable] | None:
    """The nodes of a cycle of positive weight in a networkx or igraph digraph, or None.

    >>> positive_cycle(envy_graph([[200, 200], [200, 100]], ["h1", "h2"]))
    ['a1', 'a2']
    """
    try:
        longest_paths(graph, weight=weight)
    except NotEnvyFreeable as error:
        return error.cycle
    return None


def minimal_subsidy(instance: Any, allocation: Any = None) -> Outcome:
    """The allocation with the least subsidies that make it envy-free (Lemma 4.3).

    Raises :class:`NotEnvyFreeable`, with a positive ``cycle``, if there are none.

    >>> minimal_subsidy([[25, 75], [0, 100]], ["h1", "h2"]).subsidy
    {'a1': 50, 'a2': 0}
    """
    outcome = as_outcome(instance, allocation)
    instance, holdings = outcome.instance, unpaid(outcome._holdings)
    try:
        prices = least_prices(instance._units, holdings)
    except PositiveCycle:
        holder_paths(instance, holdings)  # raises the same error in terms of agents
        raise
    return Outcome._of(instance, priced(holdings, prices, instance._scale))


def is_envy_freeable(instance: Any, allocation: Any = None) -> bool:
    """Whether some subsidies make the allocation envy-free (Definition 2.3).

    >>> is_envy_freeable([[200, 200], [200, 100]], ["h1", "h2"])
    False
    """
    if allocation is not None:
        own = instance_of(instance)
        faults = allocation_faults(own, read_holdings(own, allocation))
        if faults and all(kind == "unacceptable" for kind, *_ in faults):
            return False
    try:
        minimal_subsidy(instance, allocation)
    except NotEnvyFreeable:
        return False
    return True


def unpaid(holdings: Sequence[Holding]) -> list[Holding]:
    """The allocation alone: one row for each agent and house."""
    copies: dict[tuple[int, int], int] = {}
    for i, h, count, _ in holdings:
        copies[i, h] = copies.get((i, h), 0) + count
    return [Holding(i, h, count) for (i, h), count in copies.items()]


def priced(holdings: Sequence[Holding], prices: dict[int, int], scale: int) -> list[Holding]:
    return [Holding(i, h, copies, ratio(prices[h], scale)) for i, h, copies, _ in holdings]


def envy_matrix(units: Array, holdings: Sequence[Holding], houses: Any = None) -> Array:
    """Each holding's envy for each of ``houses``: by default, the holdings' own."""
    agents, own = [row.agent for row in holdings], [row.house for row in holdings]
    units = with_room(units, 2)
    envy = units.take(own if houses is None else houses, axis=1).take(agents, axis=0)
    envy -= units[agents, own][:, None]
    return envy


def least_prices(
    units: Array, holdings: Sequence[Holding], backend: Backend | None = None
) -> dict[int, int]:
    """The least subsidy of each house held, in units.

    Holders of one house must be paid alike, so the paths run over houses, however many agents
    there are.
    """
    rows = sorted(holdings, key=lambda row: row.house)
    houses, starts = np.unique([row.house for row in rows], return_index=True)
    envy = envy_matrix(units, rows, houses)
    if len(houses) < len(rows):
        envy = np.maximum.reduceat(envy, starts, axis=0)
    lengths = backend.longest(envy) if backend else longest_from_each(envy)[0].tolist()
    return dict(zip(houses.tolist(), lengths, strict=True))


def holder_paths(instance: Instance, holdings: Sequence[Holding]) -> tuple[Array, Array, list[int]]:
    """The envy matrix, the longest path's length from each holding, and its next step."""
    envy = envy_matrix(instance._units, holdings)
    try:
        return envy, *longest_from_each(envy)
    except PositiveCycle as cycle:
        names = holder_names(instance, holdings)
        total = instance._number(_cycle_weight(envy, cycle.nodes))
        raise _not_envy_freeable([names[at] for at in cycle.nodes], total) from None


def follow(successor: list[int], start: int) -> list[int]:
    path = [start]
    while successor[path[-1]] >= 0:
        path.append(successor[path[-1]])
    return path


def _cycle_weight(matrix: Array, cycle: list[int]) -> int:
    return sum(matrix[cycle, cycle[1:] + cycle[:1]].tolist())


def _not_envy_freeable(cycle: list[Hashable], weight: Number) -> NotEnvyFreeable:
    route = " → ".join(map(cell_text, [*cycle, cycle[0]]))
    message = f"no subsidies remove the envy: the cycle {route} has weight {number_text(weight)}"
    return NotEnvyFreeable(message, cycle, weight)
