"""The names that vertices and edges get in the instance."""

from collections.abc import Callable, Hashable, Iterable

import networkx as nx

SPECIAL = "special"
Edge = tuple[Hashable, Hashable]


class Names:
    """The labels of agents and houses. Vertices that print alike, as 1 and "1" do, stay apart."""

    def __init__(self, graph: nx.Graph) -> None:
        position = {v: at for at, v in enumerate(graph)}
        spellings: list[Callable[[Hashable], str]] = [str, repr, lambda v: f"#{position[v]}"]
        for spell in spellings:
            self.short = {v: spell(v) for v in graph}
            self.edge = {(x, y): f"edge {self.listed((x, y), ',')}" for x, y in graph.edges}
            if len({*self.short.values(), *self.edge.values()}) == len(graph) + len(self.edge):
                break
        self.vertex = {v: f"vertex {name}" for v, name in self.short.items()}
        self.good = {v: f"{name} good" for v, name in self.short.items()}
        self.bad = {v: f"{name} bad" for v, name in self.short.items()}

    def listed(self, vertices: Iterable[Hashable], comma: str = ", ") -> str:
        return "{" + comma.join(self.short[v] for v in vertices) + "}"

    def ordered(self, vertices: set[Hashable]) -> str:
        return self.listed(v for v in self.short if v in vertices)
