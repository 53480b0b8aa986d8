"""A network's edges, as switches."""

from collections.abc import Callable, Collection
from functools import partial

import ipywidgets as widgets
import networkx as nx

from ..model._display import cell_text
from ..model._errors import InvalidInput
from ..model._types import Label
from .board import Board, flowing

MOST_SWITCHES = 100


class Edges:
    """``network`` has the edges that are switched on. Those that were ever on have a switch."""

    def __init__(self, network: nx.Graph, board: Board, changed: Callable[[], None]) -> None:
        self._given = network
        self._board = board
        self._changed = changed
        agents = [(cell_text(agent), at) for at, agent in enumerate(network)]
        self._ends = [widgets.Dropdown(options=agents, layout={"width": "8em"}) for _ in range(2)]
        add = widgets.Button(description="Add this edge")
        board.on_change(add, self._add)
        self._row = flowing()
        self.panel = widgets.VBox([self._row, flowing([*self._ends, add])])
        self.reset()

    def reset(self) -> None:
        self.network = self._given.copy()
        self._switches: dict[tuple[Label, Label], widgets.ToggleButton] = {}
        self._known = self._given.copy()

    def list_those_of(self, agents: Collection[Label]) -> None:
        edges = [(x, y) for x, y in self._known.edges if x in agents or y in agents]
        more = "" if len(edges) <= MOST_SWITCHES else f" (the first {MOST_SWITCHES})"
        switches = [self._switch(edge) for edge in edges[:MOST_SWITCHES]]
        self._row.children = [widgets.HTML(f"Edges{more}:&nbsp;"), *switches]

    def _switch(self, edge: tuple[Label, Label]) -> widgets.ToggleButton:
        if edge not in self._switches:
            text = (" → " if self.network.is_directed() else " – ").join(map(cell_text, edge))
            switch = widgets.ToggleButton(True, description=text, layout={"width": "auto"})
            self._board.on_change(switch, partial(self._toggle, edge))
            self._switches[edge] = switch
        switch = self._switches[edge]
        switch.value = self.network.has_edge(*edge)
        switch.icon = "check" if switch.value else ""
        return switch

    def _toggle(self, edge: tuple[Label, Label]) -> None:
        if self._switches[edge].value:
            self.network.add_edge(*edge)
        else:
            self.network.remove_edge(*edge)
        self._changed()

    def _add(self) -> None:
        x, y = (list(self.network)[end.value] for end in self._ends)
        if x == y:
            raise InvalidInput("an edge joins two different agents")
        self.network.add_edge(x, y)
        self._known.add_edge(x, y)
        self._changed()
