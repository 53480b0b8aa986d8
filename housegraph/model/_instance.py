"""A house allocation instance."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _conversions
from ._acceptable import is_unacceptable, require_housing, with_stand_in
from ._display import (
    GAP,
    MOST_COLUMNS,
    MOST_ROWS,
    Displayed,
    Frozen,
    Printout,
    abridged,
    counted,
    dataframe,
    with_count,
)
from ._errors import InvalidInput, NotApplicable, TooFewHouses, TooLarge
from ._fairpyx import from_fairpyx, is_fairpyx
from ._numbers import (
    Array,
    Exact,
    Number,
    Scaled,
    as_given,
    exact,
    lowest_terms,
    magnitude,
    ratio,
    with_room,
)
from ._rankings import holds_names, listed_rankings, score_rankings, with_unlisted_houses
from ._reading import OwnColumns, Reading
from ._side import Side
from ._utilities import Cells, Labels, labelled_table, scale_table

if TYPE_CHECKING:
    import igraph
    import networkx

MOST_EXPANDED_CELLS = 10**8


class Instance(Frozen, Displayed):
    """The utilities of n agents for m ≥ n houses.

    ``utilities`` is nested lists, an array, ``{agent: {house: value}}`` or a DataFrame. Counts
    (one number, a sequence, or a dict by label that defaults to 1) say how many identical copies a
    row or column stands for; one with a count of 0 is left out. An absent value is an error unless
    ``missing`` gives it one. ``unit`` names what the utilities are measured in, for printing. A
    dict of lists of names is scored as by :meth:`from_rankings`.

    A utility of ``-math.inf``, or ``missing="unacceptable"``, means that the agent never gets that
    house, and never envies its holder. :class:`Infeasible` says if not everybody can be housed.

    >>> rooms = Instance({"early": {"attic": 7, "single": 4}, "late": {"attic": 5, "single": 5}},
    ...                  house_counts={"single": 40})
    >>> rooms.n, rooms.m, rooms.utility("early", "attic")
    (2, 41, 7)
    """

    _cells: Cells
    _units: Array  # with a stand-in for unacceptable houses
    _scale: int
    _floats: bool
    _agents: Side
    _houses: Side
    unit: str | None
    reading: Reading | None = None
    # These cells may be personal data, so they are fetched for a roster and shown nowhere else.
    _own_columns: Callable[[], OwnColumns] | None = None

    def __init__(
        self,
        utilities: Any,
        *,
        agents: Labels = None,
        houses: Labels = None,
        agent_counts: Any = None,
        house_counts: Any = None,
        missing: Any = None,
        unit: str | None = None,
    ) -> None:
        if is_fairpyx(utilities):
            utilities, capacities = from_fairpyx(utilities)
            house_counts = capacities if house_counts is None else house_counts
        if isinstance(utilities, Mapping) and holds_names(utilities.values()):
            utilities = Instance.from_rankings(
                utilities,
                agents=agents,
                houses=houses,
                agent_counts=agent_counts,
                house_counts=house_counts,
                missing=missing,
            )
            agents = houses = agent_counts = house_counts = None
        if isinstance(utilities, Instance):
            agents = utilities.agents if agents is None else agents
            houses = utilities.houses if houses is None else houses
            agent_counts = utilities._agents.counts if agent_counts is None else agent_counts
            house_counts = utilities._houses.counts if house_counts is None else house_counts
            unit = unit or utilities.unit
            utilities = utilities._cells
        if isinstance(utilities, Scaled):
            utilities = Cells(utilities)
        if isinstance(utilities, Cells):
            table = utilities.scaled.units
        else:
            table, agents, houses = labelled_table(utilities, agents, houses)
        rows = Side("agent", table.shape[0], agents, agent_counts)
        columns = Side("house", table.shape[1], houses, house_counts)
        if not rows.total:
            raise InvalidInput("there are no agents")
        if columns.total < rows.total:
            fault = f"there are more agents ({rows.total:,}) than houses ({columns.total:,})"
            if house_counts is not None:
                raise TooFewHouses(f"{fault}, with all their places counted")
            seats_needed = -(-rows.total // max(columns.size, 1))
            hint = "give house_counts= if a house has several places"
            raise TooFewHouses(fault, hint, seats_needed)
        if not isinstance(utilities, Cells):
            utilities = scale_table(table, rows, columns, missing)
        if not (rows.counts.all() and columns.counts.all()):
            kept = [np.flatnonzero(side.counts).tolist() for side in (rows, columns)]
            utilities = utilities.take(*kept)
            rows, columns = rows.subset(kept[0]), columns.subset(kept[1])
        units, scale, floats = utilities.scaled
        if utilities.barred is not None and utilities.barred.any():
            require_housing(utilities.barred, rows, columns)
            units = with_stand_in(units, utilities.barred, rows.total)
        else:
            utilities = utilities._replace(barred=None)
        units.flags.writeable = False
        vars(self).update(_cells=utilities, _units=units, _scale=scale, _floats=floats)
        vars(self).update(_agents=rows, _houses=columns, unit=unit)

    @property
    def n(self) -> int:
        """The number of agents, copies included."""
        return self._agents.total

    @property
    def m(self) -> int:
        """The number of houses, copies included."""
        return self._houses.total

    @property
    def agents(self) -> tuple[Hashable, ...]:
        """The labels of the rows."""
        return self._agents.labels

    @property
    def houses(self) -> tuple[Hashable, ...]:
        """The labels of the columns."""
        return self._houses.labels

    @property
    def agent_counts(self) -> Mapping[Hashable, int]:
        """The copies of each agent."""
        return MappingProxyType(dict(zip(self.agents, self._agents.counts.tolist(), strict=True)))

    @property
    def house_counts(self) -> Mapping[Hashable, int]:
        """The copies of each house."""
        return MappingProxyType(dict(zip(self.houses, self._houses.counts.tolist(), strict=True)))

    @property
    def utilities(self) -> list[list[Number]]:
        """A copy of the table, one row an agent."""
        table = self._units.tolist()
        if self._scale != 1 or self._floats:
            table = [[self._number(units) for units in row] for row in table]
        for i, h in np.argwhere(self._barred).tolist() if self._barred is not None else ():
            table[i][h] = -math.inf
        return table

    def utility(self, agent: Hashable, house: Hashable) -> Number:
        """u(agent, house)."""
        return self._utility(self._agents.position(agent), self._houses.position(house))

    def without(self, agents: Any = (), houses: Any = ()) -> Instance:
        """A new instance without these agents and houses, and without their copies.

        >>> Instance([[3, 1, 0], [2, 2, 5]]).without(houses=["h1"]).utilities
        [[1, 0], [2, 5]]
        """
        counts = (
            dict.fromkeys(side.named(labels), 0)
            for side, labels in ((self._agents, agents), (self._houses, houses))
        )
        return self.replace(agent_counts=next(counts), house_counts=next(counts))

    def replace(
        self,
        utilities: Mapping[tuple[Hashable, Hashable], Any] | None = None,
        *,
        agent_counts: Any = None,
        house_counts: Any = None,
    ) -> Instance:
        """A new instance with ``{(agent, house): value}`` and these counts changed; the rest stay.

        >>> Instance([[3, 1]]).replace({("a1", "h2"): 7}, house_counts={"h1": 2}).utilities
        [[3, 7]]
        """
        if not isinstance(utilities or {}, Mapping):
            raise InvalidInput("replace() takes a dict such as {(agent, house): value}")
        changes = {}
        for pair, value in (utilities or {}).items():
            if not (isinstance(pair, tuple) and len(pair) == 2):
                raise InvalidInput(f"{pair!r:.60} is not a pair (agent, house)")
            if not is_unacceptable(value):
                exact(value, f"the utility of agent {pair[0]!r} for house {pair[1]!r}")
            changes[self._agents.position(pair[0]), self._houses.position(pair[1])] = value
        changed = Instance(
            self._cells.changed(changes) if changes else self._cells,
            agents=self.agents,
            houses=self.houses,
            agent_counts=self._agents.recounted(agent_counts),
            house_counts=self._houses.recounted(house_counts),
            unit=self.unit,
        )
        vars(changed)["_own_columns"] = self._own_columns  # they are still the same people
        return changed

    def to_dataframe(self) -> Any:
        """The utilities as a pandas DataFrame, without the counts. Fractions stay exact."""
        return dataframe(self.houses, self.utilities, self.agents)

    def expand(self) -> Instance:
        """The same instance with a row or column for each copy, labelled ``(label, 1)``, ….

        >>> Instance([[3, 1]], agent_counts=[2]).expand().agents
        (('a1', 1), ('a1', 2))
        """
        if self._agents.single and self._houses.single:
            return self
        cells = self.n * self.m
        if cells + 20 * (self.n + self.m) > MOST_EXPANDED_CELLS:  # a label weighs 20 cells
            raise TooLarge(
                f"expanding gives {self.n:,} agents by {self.m:,} houses, which is {cells:,} "
                f"utilities and {8 * cells // 10**6:,} MB before labels; the limit is "
                f"{8 * MOST_EXPANDED_CELLS // 10**6} MB, and every solver works on the counts"
            )
        copies = (np.repeat(range(s.size), s.counts) for s in (self._agents, self._houses))
        agents, houses = _copies(self._agents), _copies(self._houses)
        return Instance(self._cells.take(*copies), agents=agents, houses=houses, unit=self.unit)

    def normalised(self) -> Instance:
        """Add a constant cᵢ ≥ 0 to each row, so that all agents' utilities have the same sum.

        No envy changes (the remark after Theorem 3.1).

        >>> Instance([[3, 1], [1, 1]]).normalised().utilities
        [[3, 1], [2, 2]]
        """
        if self._barred is not None:
            raise NotApplicable("utilities have no finite sum where a house is unacceptable")
        units = with_room(self._units, 4 * self.m)
        sums = units @ self._houses.counts.astype(units.dtype)
        shifted = units * self.m + (sums.max() - sums)[:, None]
        return self._with(lowest_terms(shifted, self._scale * self.m, self._floats))

    def to_networkx(self) -> networkx.Graph:
        """The weighted bipartite graph, with nodes ``("agent", label)``, ``("house", label)``."""
        return _conversions.to_networkx(self._agents, self._houses, self.utilities)

    def to_igraph(self) -> igraph.Graph:
        """The weighted bipartite graph; ``name`` holds the networkx node, ``type`` the side."""
        return _conversions.to_igraph(self._agents, self._houses, self.utilities)

    @classmethod
    def from_networkx(
        cls,
        G: networkx.Graph,
        agents: Iterable[Hashable] | None = None,
        *,
        weight: str = "weight",
        missing: Any = None,
    ) -> Instance:
        """Read a weighted bipartite graph.

        ``agents`` lists the agents' nodes; by default they are those with ``bipartite`` 0.
        ``missing`` is the utility where there is no edge.
        """
        return cls(**_conversions.from_networkx(G, agents, weight, missing))

    @classmethod
    def from_igraph(
        cls,
        g: igraph.Graph,
        agents: Iterable[Hashable] | None = None,
        *,
        weight: str = "weight",
        missing: Any = None,
    ) -> Instance:
        """As :meth:`from_networkx`; by default the agents are those with a false ``type``."""
        graph = _conversions.igraph_to_networkx(g)
        return cls.from_networkx(graph, agents, weight=weight, missing=missing)

    @classmethod
    def from_rankings(
        cls,
        rankings: Any,
        *,
        scoring: Any = "borda",
        agents: Labels = None,
        houses: Labels = None,
        agent_counts: Any = None,
        house_counts: Any = None,
        missing: Any = None,
    ) -> Instance:
        """Score rankings: a list or a dict of lists, best first, with ties as inner lists or sets.

        ``"borda"`` gives a house the number of houses ranked strictly below it, unranked ones
        being tied last. A list gives scores by position, and 0 beyond it. ``houses`` must list
        any that nobody ranks. None, NaN and "" are gaps, which move nothing up. With
        ``missing="unacceptable"`` nobody gets a house that she does not list.

        >>> Instance.from_rankings([["x", "y", "z"], ["z", {"x", "y"}]]).utilities
        [[2, 1, 0], [0, 0, 2]]
        """
        listed = listed_rankings(rankings, agents, houses)
        if houses is None:
            listed, house_counts = with_unlisted_houses(listed, house_counts)
        arguments = score_rankings(listed, scoring, missing)
        return cls(**arguments, agent_counts=agent_counts, house_counts=house_counts)

    def _with(self, utilities: Any) -> Instance:
        """The same agents and houses with other utilities."""
        return Instance(
            utilities,
            agents=self.agents,
            houses=self.houses,
            agent_counts=self._agents.counts,
            house_counts=self._houses.counts,
            unit=self.unit,
        )

    @property
    def _barred(self) -> Array | None:
        return self._cells.barred

    def _accepts(self, i: int, h: int) -> bool:
        return self._barred is None or not self._barred[i, h]

    def _utility(self, i: int, h: int) -> Number:
        return self._number(self._units[i, h]) if self._accepts(i, h) else -math.inf

    def _number(self, units: Any) -> Number:
        return self._shown(ratio(units, self._scale))

    def _shown(self, value: Exact) -> Number:
        return as_given(value, self._floats)

    @cached_property
    def _magnitude(self) -> int:
        return magnitude(self._units)

    @cached_property
    def _largest_fraction(self) -> Exact:
        """The largest magnitude among the utilities that are not whole."""
        units = with_room(self._cells.scaled.units, self._scale)
        return ratio(magnitude(units[units % self._scale != 0]), self._scale)

    def _size_text(self) -> str:
        def size(side: Side) -> str:
            types = "" if side.single else f" of {counted(side.size, 'type')}"
            return counted(side.total, side.kind) + types

        return f"{size(self._agents)}, {size(self._houses)}"

    def _printout(self, full: bool) -> Printout:
        agents, houses = self._agents, self._houses
        rows = abridged(agents.size, agents.size if full else MOST_ROWS)
        columns = abridged(houses.size, houses.size if full else MOST_COLUMNS)

        def heading(side: Side, at: int | None) -> str:
            return GAP if at is None else with_count(side.label(at), int(side.counts[at]))

        def cell(i: int | None, h: int | None) -> Any:
            return GAP if i is None or h is None else self._utility(i, h)

        return Printout(
            f"Instance: {self._size_text()}" + (f", in {self.unit}" if self.unit else ""),
            ["agent", *(heading(houses, h) for h in columns)],
            [[heading(agents, i), *(cell(i, h) for h in columns)] for i in rows],
            notes=str(self.reading).split("\n") if self.reading else (),
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return NotImplemented
        return self is other or (
            self._scale == other._scale
            and np.array_equal(self._units, other._units)
            and np.array_equal(self._barred, other._barred)  # type: ignore[arg-type]
            and np.array_equal(self._agents.counts, other._agents.counts)
            and np.array_equal(self._houses.counts, other._houses.counts)
            and (self.agents, self.houses) == (other.agents, other.houses)
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A pickle from the first release holds the utilities alone.
        cells = Cells(Scaled(state["_units"], state["_scale"], state["_floats"]))
        vars(self).update({"_cells": cells} | state)

    def __hash__(self) -> int:
        return hash((self.n, self.m, self._scale, tuple(self._units[:, :8].ravel().tolist())))


def as_instance(source: Any) -> Instance:
    """An instance, a bipartite graph, or anything that :class:`Instance` takes."""
    if isinstance(source, Instance):
        return source
    if _conversions.is_igraph(source):
        return Instance.from_igraph(source)
    if _conversions.is_networkx(source):
        return Instance.from_networkx(source)
    return Instance(source)


def _copies(side: Side) -> list[Hashable]:
    return [
        label if count == 1 else (label, copy)
        for label, count in zip(side.labels, side.counts.tolist(), strict=True)
        for copy in range(1, count + 1)
    ]
