"""An instance's network, from a file or from a graph, with an account of how it was taken."""

import os
from dataclasses import replace
from typing import TypeGuard

import networkx as nx

from ..model._features import NETWORK, WEIGHTS
from ..model._instance import Instance
from ..model._network import first_edges
from ..model._nodes import as_graph, match_nodes
from ..model._types import Network, Readable
from ..model._view import numbers_of, remember_reading, view
from ..model._warnings import named_warnings
from ._graphs.network import network_in
from ._options import NetworkOptions
from ._text.files import located, name_of


def with_network(
    instance: Instance, network: Network | Readable, options: NetworkOptions
) -> Instance:
    """The instance that was just read, with a graph, pairs, or the graph in a file."""
    numbers = numbers_of(instance)
    if _is_file(network):
        graph = network_in(network, options, prefix="network_")
        with located(name_of(network)), named_warnings(name_of(network)):
            match = match_nodes(list(graph), numbers.agents)
    else:
        options.require_a_file()
        graph = as_graph(network)
        match = match_nodes(list(graph), numbers.agents)
    labelled = nx.relabel_nodes(graph, {x: numbers.agents.label(match.rows[x]) for x in graph})
    joined = Instance(instance, network=labelled)

    reading = instance.reading
    if reading is not None:
        seen = view(joined, NETWORK, WEIGHTS)
        edges = "everybody sees everybody"
        if seen.arcs is not None:
            edges = first_edges(seen.arcs, seen.agents)
        reading = replace(
            reading,
            found=reading.found.replace(numbers.size_text(), seen.size_text(), 1),
            network=f"{edges} (its nodes are {match.rule})",
            options=reading.options | {"network": labelled},
        )
        if isinstance(network, str | os.PathLike) and network != "-":  # a stream is used up
            told = options.differences_from(NetworkOptions()).items()
            reading.options.update({f"network_{name}": x for name, x in told}, network=network)
    remember_reading(joined, reading, numbers.own_columns)
    return joined


def _is_file(network: object) -> TypeGuard[Readable]:
    return isinstance(network, str | os.PathLike) or hasattr(network, "read")
