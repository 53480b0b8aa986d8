"""The envy graph of an allocation, and the subsidies that it implies."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import NamedTuple, SupportsInt

import networkx as nx
import numpy as np

from ..model._allocation import Holding, allocation_faults, holder_names, read_holdings
from ..model._conversions import igraph_to_networkx, is_igraph, is_networkx
from ..model._display import cell_text
from ..model._errors import InvalidInput, NotEnvyFreeable
from ..model._features import NETWORK, WEIGHTS, unhandled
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
from ..model._objectives import Objective
from ..model._outcome import Outcome, as_outcome, instance_of
from ..model._types import Allocation, GraphLike, InstanceLike
from ..model._view import View, made, numbers_of, view
from ._backends import Backend
from ._paths import PositiveCycle, longest_along_arcs, longest_from_each

SPARSE = 100  # pairs of agents for each arc, from which on a list of arcs beats a matrix


class LongestPath(NamedTuple):
    """A longest path from one node.

    Attributes:
        length: The sum of its weights.
        nodes: Its nodes, from the start. It may be that node alone.
    """

    length: Number
    nodes: list[Hashable]


def envy_graph(
    instance: Outcome | InstanceLike, allocation: Allocation | None = None
) -> nx.DiGraph:
    """Build the digraph on agents in which the arc i→j weighs uᵢ(aⱼ) − uᵢ(aᵢ).

    An agent whose copies hold different houses has a node ``(agent, house)`` for each. There is no
    arc to the holder of an unacceptable house, and none that the instance's network lacks.
    With weights, the arc weighs uᵢ(aⱼ)/wⱼ − uᵢ(aᵢ)/wᵢ.

    Args:
        instance: An outcome, or an instance.
        allocation: For an instance: ``{agent: house}``, or any form that :class:`Outcome` takes.

    Returns:
        A networkx digraph. Its arcs have a ``weight``, and its nodes a ``house`` and a ``count``.

    Examples:
        >>> envy_graph([[25, 75], [0, 100]], ["h1", "h2"]).edges(data="weight")
        OutEdgeDataView([('a1', 'a2', 50), ('a2', 'a1', -100)])
    """
    outcome = as_outcome(instance, allocation)
    instance = outcome.instance
    holdings = unpaid(numbers_of(outcome).holdings)
    names = holder_names(instance, holdings)
    graph = nx.DiGraph()
    numbers = view(instance, NETWORK, WEIGHTS)
    for name, holding in zip(names, holdings, strict=True):
        graph.add_node(name, house=numbers.houses.label(holding.house), count=holding.copies)
    graph.add_weighted_edges_from(
        (names[i], names[j], numbers.envy(envy)) for i, j, envy in envy_arcs(instance, holdings)
    )
    return graph


def longest_paths(graph: GraphLike, *, weight: str = "weight") -> dict[Hashable, LongestPath]:
    """Find a longest path from each node.

    In an envy graph the lengths are the least subsidies (Halpern and Shah, 2019), per unit of
    weight if there are weights. It takes O(n²) memory, and O(n³) time at worst.

    Args:
        graph: A networkx or igraph digraph, such as an envy graph.
        weight: The arcs' attribute that holds the weight.

    Returns:
        A :class:`LongestPath` for each node.

    Raises:
        NotEnvyFreeable: The graph has a cycle of positive weight.

    Examples:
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
        fault = fault_of(value)
        if fault:
            raise InvalidInput(f"the {weight!r} of the arc from {tail!r} to {head!r} {fault}")
    units, scale, floats = scale_values([value for _, _, value in arcs])

    def number(value: SupportsInt) -> Number:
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


def positive_cycle(graph: GraphLike, *, weight: str = "weight") -> list[Hashable] | None:
    """Find a cycle of positive weight. In an envy graph, it is envy that no subsidy removes.

    Args:
        graph: A networkx or igraph digraph, such as an envy graph.
        weight: The arcs' attribute that holds the weight.

    Returns:
        Its nodes in order, or None if there is none.

    Examples:
        >>> positive_cycle(envy_graph([[200, 200], [200, 100]], ["h1", "h2"]))
        ['a1', 'a2']
    """
    try:
        longest_paths(graph, weight=weight)
    except NotEnvyFreeable as error:
        return error.cycle
    return None


def minimal_subsidy(
    instance: Outcome | InstanceLike, allocation: Allocation | None = None
) -> Outcome:
    """Find the least subsidies that make one given allocation envy-free (Lemma 4.3).

    For the least total over all allocations, see :func:`housegraph.analysis.minimum_subsidy` or
    :func:`solve`.

    Args:
        instance: An outcome, or an instance.
        allocation: For an instance: ``{agent: house}``, or any form that :class:`Outcome` takes.

    Returns:
        The allocation with those subsidies.

    Raises:
        NotEnvyFreeable: There are none. The error has a positive ``cycle``.

    Examples:
        >>> minimal_subsidy([[25, 75], [0, 100]], ["h1", "h2"]).subsidy
        {'a1': 50, 'a2': 0}
    """
    outcome = as_outcome(instance, allocation)
    instance = outcome.instance
    holdings = unpaid(numbers_of(outcome).holdings)
    numbers = view(instance, NETWORK, WEIGHTS)
    if unhandled(instance):  # then there are no prices
        lengths, _ = holder_paths(instance, holdings)
        rows = [
            row._replace(subsidy=ratio(length, numbers.scale * numbers.factor(row.agent)))
            for row, length in zip(holdings, lengths, strict=True)
        ]
        return made(Outcome, instance, rows)
    try:
        prices = least_prices(numbers.units, holdings)
    except PositiveCycle:
        holder_paths(instance, holdings)  # raises the same error in terms of agents
        raise
    return made(Outcome, instance, priced(holdings, prices, numbers.scale))


def is_envy_freeable(
    instance: Outcome | InstanceLike, allocation: Allocation | None = None
) -> bool:
    """Tell whether some subsidies make an allocation envy-free (Definition 2.3).

    Args:
        instance: An outcome, or an instance.
        allocation: For an instance: ``{agent: house}``, or any form that :class:`Outcome` takes.

    Returns:
        True if its envy graph has no positive cycle, and nobody holds an unacceptable house.

    Examples:
        >>> is_envy_freeable([[200, 200], [200, 100]], ["h1", "h2"])
        False
    """
    if allocation is not None:
        own = instance_of(instance)
        faults = allocation_faults(own, read_holdings(own, allocation))
        if faults and all(fault.kind == "unacceptable" for fault in faults):
            return False
    try:
        minimal_subsidy(instance, allocation)
    except NotEnvyFreeable:
        return False
    return True


def completed(allocation: Outcome, objective: Objective) -> Outcome:
    """The outcome for which an allocation stands: with its least subsidies, or with none."""
    if objective.pays:
        return minimal_subsidy(allocation)
    return made(Outcome, allocation.instance, unpaid(numbers_of(allocation).holdings))


def unpaid(holdings: Sequence[Holding]) -> list[Holding]:
    """The allocation alone: one row for each agent and house."""
    copies: dict[tuple[int, int], int] = {}
    for i, h, count, _ in holdings:
        copies[i, h] = copies.get((i, h), 0) + count
    return [Holding(i, h, count) for (i, h), count in copies.items()]


def priced(holdings: Sequence[Holding], prices: dict[int, int], scale: int) -> list[Holding]:
    """The holdings, each with the price of its house as its subsidy."""
    return [Holding(i, h, copies, ratio(prices[h], scale)) for i, h, copies, _ in holdings]


def envy_matrix(units: Array, holdings: Sequence[Holding], houses: Array | None = None) -> Array:
    """Each holding's envy for each of ``houses``: by default, the holdings' own."""
    agents = [row.agent for row in holdings]
    own = [row.house for row in holdings]
    units = with_room(units, 2)
    envy = units.take(own if houses is None else houses, axis=1).take(agents, axis=0)
    envy -= units[agents, own][:, None]
    return envy


def arcs_between(instance: Instance, holdings: Sequence[Holding]) -> Array:
    """For each two holdings, whether the first may envy the second."""
    numbers = view(instance, NETWORK, WEIGHTS)
    has_arc = ~np.eye(len(holdings), dtype=bool)
    if numbers.arcs is not None:  # then each agent has one holding, and they are in order
        has_arc[:] = False
        has_arc[tuple(numbers.arcs.T)] = True
    if numbers.barred is not None:
        agents, houses = [row.agent for row in holdings], [row.house for row in holdings]
        has_arc &= ~numbers.barred[np.ix_(agents, houses)]
    return has_arc


def envy_for_paths(instance: Instance, holdings: Sequence[Holding]) -> Array:
    """The envy between holdings. Where there is no arc, it is so low that no longest path goes."""
    numbers = view(instance, NETWORK, WEIGHTS)
    if numbers.weights:
        factors = integer_array(numbers.weights.factors)
        worth = with_room(numbers.units, 2 * magnitude(factors))
        worth = worth.take([row.house for row in holdings], axis=1) * factors.astype(worth.dtype)
        envy = worth - worth.diagonal()[:, None]
    else:
        envy = envy_matrix(numbers.units, holdings)
    if not unhandled(instance):
        return envy
    absent = integer_array([-(len(envy) + 1) * magnitude(envy) - 1])
    return np.where(arcs_between(instance, holdings), envy, absent)


def envy_between(numbers: View, own: Holding, other: Holding) -> int:
    """Before any subsidy, in units."""
    utility = numbers.units.item
    theirs = numbers.factor(other.agent) * utility(own.agent, other.house)
    return theirs - numbers.factor(own.agent) * utility(own.agent, own.house)


def envy_arcs(instance: Instance, holdings: Sequence[Holding]) -> list[tuple[int, int, int]]:
    """The envy graph as rows (i, j, envy). On a network, it takes time only for its arcs."""
    numbers = view(instance, NETWORK, WEIGHTS)
    if numbers.arcs is not None:
        return [
            (i, j, envy_between(numbers, holdings[i], holdings[j]))
            for i, j in numbers.arcs.tolist()
            if numbers.accepts(i, holdings[j].house)
        ]
    has_arc = arcs_between(instance, holdings)
    tails, heads = (ends.tolist() for ends in np.nonzero(has_arc))
    return list(
        zip(tails, heads, envy_for_paths(instance, holdings)[has_arc].tolist(), strict=True)
    )


def least_prices(
    units: Array, holdings: Sequence[Holding], backend: Backend | None = None
) -> dict[int, int]:
    """The least subsidy of each house held, in units.

    Holders of one house must be paid alike, so the paths run over houses, however many agents
    there are.
    """
    houses, envy = envy_between_houses(units, holdings)
    lengths = backend.longest(envy) if backend else longest_from_each(envy)[0].tolist()
    return dict(zip(houses, lengths, strict=True))


def envy_between_houses(units: Array, holdings: Sequence[Holding]) -> tuple[list[int], Array]:
    """The houses that are held, and the most that a holder of one envies each other one."""
    rows = sorted(holdings, key=lambda row: row.house)
    houses, starts = np.unique([row.house for row in rows], return_index=True)
    envy = envy_matrix(units, rows, houses)
    if len(houses) < len(rows):
        envy = np.maximum.reduceat(envy, starts, axis=0)
    return houses.tolist(), envy


def holder_paths(instance: Instance, holdings: Sequence[Holding]) -> tuple[list[int], list[int]]:
    """The longest path's length from each holding, and its next step."""
    numbers = view(instance, NETWORK, WEIGHTS)
    try:
        if numbers.arcs is not None and SPARSE * len(numbers.arcs) < len(holdings) ** 2:
            return longest_along_arcs(len(holdings), envy_arcs(instance, holdings))
        lengths, successor = longest_from_each(envy_for_paths(instance, holdings))
        return lengths.tolist(), successor
    except PositiveCycle as cycle:
        names = holder_names(instance, holdings)
        around = pairwise(holdings[at] for at in (*cycle.nodes, cycle.nodes[0]))
        total = numbers.envy(sum(envy_between(numbers, *pair) for pair in around))
        unit = ", in envy per unit of the agents' weights" if numbers.weights else ""
        raise _not_envy_freeable([names[at] for at in cycle.nodes], total, unit) from None


def follow(successor: list[int], start: int) -> list[int]:
    """The nodes from the start, along the successors."""
    path = [start]
    while successor[path[-1]] >= 0:
        path.append(successor[path[-1]])
    return path


def _cycle_weight(matrix: Array, cycle: list[int]) -> int:
    return sum(matrix[cycle, cycle[1:] + cycle[:1]].tolist())


def _not_envy_freeable(cycle: list[Hashable], weight: Number, unit: str = "") -> NotEnvyFreeable:
    route = " → ".join(map(cell_text, [*cycle, cycle[0]]))
    message = f"no subsidies remove the envy: the cycle {route} has weight {number_text(weight)}"
    return NotEnvyFreeable(message + unit, cycle, weight)
