"""Unacceptable houses: how they are written and stored, and whether everybody can be housed."""

import math
from decimal import Decimal

import networkx as nx
import numpy as np

from ._display import counted
from ._errors import Infeasible
from ._numbers import Array, integer_array, is_float
from ._side import Side, first_few

UNACCEPTABLE = "unacceptable"
MOST_TRIED = 20  # unhoused agents, in the search for a small witness


def is_unacceptable(value: object) -> bool:
    if isinstance(value, Decimal):
        return value.is_infinite() and value < 0
    return (is_float(value) and value == -math.inf) or (
        isinstance(value, str) and value == UNACCEPTABLE
    )


def with_stand_in(units: Array, barred: Array, n: int) -> Array:
    """With a utility so low that no best matching, longest path or positive cycle uses the pair.

    That serves for a given set of houses. Whatever chooses the set, or takes any subsidies, must
    look at ``barred`` itself.
    """
    low, high = int(units[~barred].min()), int(units[~barred].max())
    stand_in = integer_array([low - (min(n, units.size) + 1) * (high - low + 1)])
    return np.where(barred, stand_in, units)


def require_housing(barred: Array, agents: Side, houses: Side) -> None:
    """Raises :class:`Infeasible`, with a set of agents that breaks Hall's condition."""
    held = _most_housed(barred, agents, houses)
    unhoused = np.flatnonzero(held.sum(axis=1) < agents.counts)[:MOST_TRIED]
    if not len(unhoused):
        return

    def rivals(root: int) -> tuple[Array, Array]:
        group = np.arange(len(barred)) == root
        while True:
            accepted = (~barred[group]).any(axis=0)
            if agents.counts[group].sum() > houses.counts[accepted].sum():
                return np.flatnonzero(group), np.flatnonzero(accepted)
            group |= (held[:, accepted] > 0).any(axis=1)

    group, accepted = min(map(rivals, unhoused), key=lambda pair: len(pair[0]))
    who = agents.subset(group.tolist())
    where = houses.subset(accepted.tolist())
    places = f"only {first_few(where.labels, 8)}, with {counted(where.total, 'place')}"
    verb = "accepts" if who.total == 1 else "accept"
    raise Infeasible(
        f"not everybody can be housed: {counted(who.total, 'agent')} ({first_few(who.labels, 8)}) "
        f"{verb} {places if where.size else 'no house'}",
        who.labels,
        where.labels,
    )


def _most_housed(barred: Array, agents: Side, houses: Side) -> Array:
    """A maximum flow from the agents to the houses that they accept."""
    n, m = barred.shape
    most = agents.total
    rows, columns = np.nonzero(~barred)
    source = n + m
    sink = n + m + 1
    tails = np.concatenate([rows, np.full(n, source), n + np.arange(m)])
    heads = np.concatenate([n + columns, np.arange(n), np.full(m, sink)])
    room = np.concatenate([agents.counts[rows], agents.counts, np.minimum(houses.counts, most)])
    if most < 2**31:  # all that SciPy's flows can hold
        from scipy.sparse import csgraph, csr_array

        arcs = room.astype(np.int32), (tails.astype(np.int32), heads.astype(np.int32))
        flow = csgraph.maximum_flow(csr_array(arcs, shape=(sink + 1,) * 2), source, sink).flow
        return flow[:n, n:source].toarray()
    network = nx.DiGraph()
    network.add_weighted_edges_from(zip(tails.tolist(), heads.tolist(), room.tolist(), strict=True))
    flows = nx.maximum_flow(network, source, sink, capacity="weight")[1]
    return np.array([[flows[i].get(n + h, 0) for h in range(m)] for i in range(n)], dtype=object)
