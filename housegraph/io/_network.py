"""An instance's network, from a file."""

import os
from dataclasses import replace

import networkx as nx

from ..model._errors import InvalidInput
from ..model._instance import Instance
from ..model._network import with_labels_by_text
from ..model._types import Network, Readable
from ..model._view import remember_reading, view
from ..model._warnings import holding_warnings, warn
from ._graphs.parse import graphs_with_arcs
from ._graphs.read import graph_named
from ._text.files import located, name_of, source_of

OTHER_WAYS = "; read_graph() can read it in other ways, and its graph serves as a network"


def with_network(instance: Instance, network: Network | Readable) -> Instance:
    """The instance that was just read, with a graph, pairs, or the graph in a file."""
    numbers = view(instance, network=True)
    if isinstance(network, str | os.PathLike) or hasattr(network, "read"):
        name = name_of(network)  # type: ignore[arg-type]  # it has just been told from a graph
        graph = _graph_in(network, name)  # type: ignore[arg-type]
        with located(name):
            joined = Instance(instance, network=with_labels_by_text(graph, numbers.agents))
    else:
        joined = Instance(instance, network=network)
    reading = instance.reading
    if reading is not None:
        found = reading.found.replace(
            numbers.size_text(), view(joined, network=True).size_text(), 1
        )
        again = joined.network if hasattr(network, "read") else network  # a stream is used up
        reading = replace(reading, found=found, options=reading.options | {"network": again})
    remember_reading(joined, reading, numbers.own_columns)
    return joined


def _graph_in(path: Readable, name: str) -> nx.Graph:
    """The reading options are the table's, so none is offered for this file."""
    with located(name):
        named = graph_named(path)
    if named is not None:
        return named
    source = source_of(path)
    with located(name), holding_warnings() as doubts:
        graphs = graphs_with_arcs(source)
        if len(graphs) > 1:
            raise InvalidInput(f"the file holds {len(graphs):,} graphs, and a network is one")
    for doubt in doubts:
        warn(f"{name}: {doubt.text}{OTHER_WAYS if doubt.remedies else ''}")
    return graphs[0]
