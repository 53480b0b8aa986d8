"""Graphs by name, such as ``petersen`` or ``cycle:5``."""

import math
import re
from collections.abc import Callable

import networkx as nx

from ...model._errors import InvalidInput
from ...model._limits import MOST_EDGES, MOST_VERTICES, within

FAMOUS: dict[str, Callable[[], nx.Graph]] = {
    "bull": nx.bull_graph,
    "cube": nx.cubical_graph,
    "diamond": nx.diamond_graph,
    "dodecahedron": nx.dodecahedral_graph,
    "heawood": nx.heawood_graph,
    "house": nx.house_graph,
    "icosahedron": nx.icosahedral_graph,
    "karate": nx.karate_club_graph,
    "octahedron": nx.octahedral_graph,
    "petersen": nx.petersen_graph,
    "triangle": lambda: nx.complete_graph(3),
}
# One number is always the number of vertices.
SIZED: dict[str, Callable[..., nx.Graph]] = {
    "complete:N": nx.complete_graph,
    "cycle:N": nx.cycle_graph,
    "empty:N": nx.empty_graph,
    "path:N": nx.path_graph,
    "star:N": lambda n: nx.star_graph(n - 1),
    "wheel:N": nx.wheel_graph,
    "bipartite:AxB": nx.complete_bipartite_graph,
    "grid:AxB": lambda a, b: nx.convert_node_labels_to_integers(nx.grid_2d_graph(a, b)),
}
NAMES = ", ".join([*FAMOUS, *SIZED])


def named_graph(name: str) -> nx.Graph | None:
    family, _, size = name.strip().lower().partition(":")
    if family in FAMOUS and not size:
        return FAMOUS[family]()
    form = next((form for form in SIZED if form.startswith(f"{family}:")), None)
    if form is None:
        return None
    number = "[1-9][0-9]{0,20}"
    if not re.fullmatch(number if form.endswith("N") else f"{number}[x,]{number}", size):
        raise InvalidInput(f"write {form}, with whole numbers of 1 or more")
    sizes = [int(part) for part in re.split("[x,]", size)]
    order = within(math.prod(sizes) if family == "grid" else sum(sizes), MOST_VERTICES, "vertices")
    within(math.comb(order, 2) if family == "complete" else math.prod(sizes), MOST_EDGES, "edges")
    if family == "cycle" and order < 3:
        raise InvalidInput("a cycle has 3 or more vertices")
    return SIZED[form](*sizes)
