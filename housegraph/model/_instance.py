"""A house allocation instance."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import cached_property
from itertools import compress
from types import MappingProxyType
from typing import TYPE_CHECKING, SupportsInt, cast

import numpy as np

from . import _conversions, _network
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
from ._features import NETWORK, WEIGHTS, Feature, refuse_features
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
from ._types import (
    AgentWeights,
    Counts,
    DataFrame,
    InstanceLike,
    Label,
    Missing,
    Network,
    NumberLike,
    RankingLists,
    Scoring,
    Unchecked,
    Utilities,
)
from ._utilities import Cells, Labels, labelled_table, scale_table
from ._weights import PER_WEIGHT, Weights, read_weights, unequal_weights

if TYPE_CHECKING:
    import igraph
    import networkx

MOST_EXPANDED_CELLS = 10**8


class Instance(Frozen, Displayed):
    """The utilities of n agents for m ≥ n houses. It cannot be changed.

    A utility of ``-math.inf`` makes a house unacceptable: the agent never gets it, and never envies
    its holder.

    Args:
        utilities: A row for each agent: nested lists, an array, ``{agent: {house: value}}`` or a
            DataFrame. A dict of lists of names is scored as by :meth:`from_rankings`.
        agents: The labels of the rows; by default a1, a2 and so on. If the utilities have labels,
            these choose and order them.
        houses: The same for the columns; by default h1, h2 and so on.
        agent_counts: How many identical copies each row stands for: one number, a sequence, or a
            dict by label that defaults to 1. A count of 0 leaves the row out.
        house_counts: The same for the columns, such as the seats of a seminar.
        missing: The utility where one is absent, or ``"unacceptable"``. By default that is an
            error.
        unit: What the utilities are measured in, for printing.
        network: Who may envy whom: a networkx or igraph graph, or a list of pairs. An edge counts
            both ways, and an arc i→j lets i envy j; edge weights mean nothing. Its nodes are the
            first of these that fits them all: the agents' labels, the labels' texts, rows counted
            from 0, or rows counted from 1. An agent who is no node sees nobody. By default
            everybody sees everybody.
        weights: A positive number for each agent, in a list or a dict by label. Agents then
            compare what they get per unit of weight. Equal weights are the same as none.

    Attributes:
        unit: As given, or None.
        reading: How its file was read, as a :class:`Reading`; None if it came from no file.

    Raises:
        InvalidInput: The table is malformed, or there are more agents than houses.
        Infeasible: So many houses are unacceptable that not everybody can be housed.

    Examples:
        >>> rooms = Instance(
        ...     {"early": {"attic": 7, "single": 4}, "late": {"attic": 5, "single": 5}},
        ...     house_counts={"single": 40},
        ... )
        >>> rooms.n, rooms.m, rooms.utility("early", "attic")
        (2, 41, 7)
    """

    _cells: Cells
    _units: Array  # with a stand-in for unacceptable houses
    _scale: int
    _floats: bool
    _agents: Side
    _houses: Side
    _arcs: Array | None = None  # of the network
    _weights: Weights | None = None
    unit: str | None
    reading: Reading | None = None
    # These cells may be personal data, so they are fetched for a roster and shown nowhere else.
    _own_columns: Callable[[], OwnColumns] | None = None

    def __init__(
        self,
        utilities: Utilities | Instance | Cells | Scaled,
        *,
        agents: Labels = None,
        houses: Labels = None,
        agent_counts: Counts = None,
        house_counts: Counts = None,
        missing: Missing = None,
        unit: str | None = None,
        network: Network | None = None,
        weights: AgentWeights | None = None,
    ) -> None:
        arcs = None
        if is_fairpyx(utilities):
            utilities, capacities = from_fairpyx(utilities)
            house_counts = capacities if house_counts is None else house_counts
        if isinstance(utilities, Mapping) and holds_names(utilities.values()):
            utilities = Instance.from_rankings(
                cast(RankingLists, utilities),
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
            arcs = utilities._arcs
            if network is not None or weights is not None:  # they are still the same people
                vars(self)["_own_columns"] = utilities._own_columns
            if weights is None and utilities._weights:
                weights = utilities._weights.values
            utilities = utilities._cells
        if isinstance(utilities, Scaled):
            utilities = Cells(utilities)
        if isinstance(utilities, Cells):
            table = utilities.scaled.units
        else:
            table, agents, houses = labelled_table(utilities, agents, houses)
        rows = Side("agent", table.shape[0], agents, agent_counts)
        columns = Side("house", table.shape[1], houses, house_counts)
        _require_enough_houses(rows, columns, has_counts=house_counts is not None)
        if not isinstance(utilities, Cells):
            utilities = scale_table(table, rows, columns, missing)
        self._store(utilities, rows, columns, unit)
        self._store_network(rows, network, arcs)
        self._store_weights(rows, weights)

    def _require_single(self, feature: Feature) -> None:
        if not self._agents.single:
            raise InvalidInput(
                f"an instance with {feature.noun} needs a row for each agent, but agents have "
                f"counts; call expand() first, and then Instance(instance, {feature.name}=...)"
            )

    def _store_weights(self, rows: Side, weights: AgentWeights | None) -> None:
        if weights is None:
            return
        self._require_single(WEIGHTS)
        values = read_weights(weights, rows)
        vars(self)["_weights"] = unequal_weights(list(compress(values, rows.counts)))

    def _store_network(self, rows: Side, network: Network | None, arcs: Array | None) -> None:
        """The new network, or else the old arcs. Both may name rows whose count is 0."""
        if network is None and arcs is None:
            return
        self._require_single(NETWORK)
        if network is not None:
            arcs = _network.arcs_of(network, rows)
        if self._agents.size < rows.size:
            arcs = _network.among(arcs, np.flatnonzero(rows.counts).tolist(), rows.size)
        vars(self)["_arcs"] = arcs

    def _store(self, cells: Cells, rows: Side, columns: Side, unit: str | None) -> None:
        """Without the rows and columns whose count is 0."""
        if not (rows.counts.all() and columns.counts.all()):
            kept_rows = np.flatnonzero(rows.counts).tolist()
            kept_columns = np.flatnonzero(columns.counts).tolist()
            cells = cells.take(kept_rows, kept_columns)
            rows = rows.subset(kept_rows)
            columns = columns.subset(kept_columns)
        units, scale, floats = cells.scaled
        if cells.barred is not None and cells.barred.any():
            require_housing(cells.barred, rows, columns)
            units = with_stand_in(units, cells.barred, rows.total)
        else:
            cells = cells._replace(barred=None)
        units.flags.writeable = False
        vars(self).update(_cells=cells, _units=units, _scale=scale, _floats=floats)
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

    @cached_property
    def network(self) -> networkx.Graph | None:
        """A frozen graph on the agents' labels, or None if everybody sees everybody.

        It is directed only if some agent is seen by one whom she does not see.
        """
        return None if self._arcs is None else _network.as_networkx(self._arcs, self.agents)

    @property
    def weights(self) -> dict[Hashable, Exact] | None:
        """Each agent's weight, or None if all are equal."""
        if self._weights is None:
            return None
        return dict(zip(self.agents, self._weights.values, strict=True))

    @property
    def utilities(self) -> list[list[Number]]:
        """A copy of the table, one row an agent."""
        table = self._units.tolist()
        if self._scale != 1 or self._floats:
            table = [[self._number(units) for units in row] for row in table]
        if self._barred is not None:
            for i, h in np.argwhere(self._barred).tolist():
                table[i][h] = -math.inf
        return table

    def utility(self, agent: Hashable, house: Hashable) -> Number:
        """Look one utility up.

        Args:
            agent: The label of an agent.
            house: The label of a house.

        Returns:
            What the house is worth to her; ``-math.inf`` if it is unacceptable.

        Examples:
            >>> Instance([[3, 1]]).utility("a1", "h2")
            1
        """
        return self._utility(self._agents.position(agent), self._houses.position(house))

    def without(
        self,
        agents: Label | Iterable[Label] = (),
        houses: Label | Iterable[Label] = (),
        *,
        network: bool = False,
        weights: bool = False,
    ) -> Instance:
        """Leave some agents and houses out, with all their copies.

        Args:
            agents: One label, or several.
            houses: One label, or several.
            network: Leave the network out too, so that everybody sees everybody.
            weights: Leave the weights out too, so that all agents are equals.

        Returns:
            A new instance.

        Examples:
            >>> Instance([[3, 1, 0], [2, 2, 5]]).without(houses=["h1"]).utilities
            [[1, 0], [2, 5]]
        """
        smaller = self.replace(
            agent_counts=dict.fromkeys(self._agents.named(agents), 0),
            house_counts=dict.fromkeys(self._houses.named(houses), 0),
        )
        if network:
            vars(smaller)["_arcs"] = None
        if weights:
            vars(smaller)["_weights"] = None
        return smaller

    def replace(
        self,
        utilities: Mapping[tuple[Label, Label], NumberLike | str] | None = None,
        *,
        agent_counts: Counts = None,
        house_counts: Counts = None,
        network: Network | None = None,
        weights: AgentWeights | None = None,
    ) -> Instance:
        """Change some utilities, counts, weights or the network, and keep the rest.

        Args:
            utilities: ``{(agent, house): value}``.
            agent_counts: One number, a sequence, or a dict of those that change.
            house_counts: The same for the houses.
            network: Another network, as for :class:`Instance`.
            weights: Other weights. If there are weights now, a dict may name only those that
                change.

        Returns:
            A new instance.

        Examples:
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
        if isinstance(weights, Mapping):
            weights = {**(self.weights or {}), **weights}
        changed = Instance(
            self._cells.changed(changes) if changes else self._cells,
            agents=self.agents,
            houses=self.houses,
            agent_counts=self._agents.recounted(agent_counts),
            house_counts=self._houses.recounted(house_counts),
            unit=self.unit,
            network=self.network if network is None else network,
            weights=self.weights if weights is None else weights,
        )
        vars(changed)["_own_columns"] = self._own_columns  # they are still the same people
        return changed

    def to_dataframe(self) -> DataFrame:
        """Give the utilities as a table, without counts or weights. Fractions stay exact.

        Returns:
            A pandas DataFrame, with a row for each agent.
        """
        return dataframe(self.houses, self.utilities, self.agents)

    def expand(self) -> Instance:
        """Give each copy of an agent or a house a row or a column of its own.

        Returns:
            An instance without counts, whose copies are labelled ``(label, 1)``, ``(label, 2)`` and
            so on.

        Raises:
            TooLarge: It would have over 10⁸ utilities.

        Examples:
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
        cells_of_copies = self._cells.take(*copies)
        return Instance(
            cells_of_copies,
            agents=agents,
            houses=houses,
            unit=self.unit,
            network=self.network,
            weights=self.weights,
        )

    def normalised(self) -> Instance:
        """Add a constant cᵢ ≥ 0 to each row, so that all agents' utilities have the same sum.

        No envy changes (the remark after Theorem 3.1).

        Returns:
            A new instance.

        Raises:
            NotApplicable: Some house is unacceptable; or there are weights, with which a constant
                changes envy.

        Examples:
            >>> Instance([[3, 1], [1, 1]]).normalised().utilities
            [[3, 1], [2, 2]]
        """
        refuse_features(self, [NETWORK])
        if self._barred is not None:
            raise NotApplicable("utilities have no finite sum where a house is unacceptable")
        units = with_room(self._units, 4 * self.m)
        sums = units @ self._houses.counts.astype(units.dtype)
        shifted = units * self.m + (sums.max() - sums)[:, None]
        return Instance(
            lowest_terms(shifted, self._scale * self.m, self._floats),
            agents=self.agents,
            houses=self.houses,
            agent_counts=self._agents.counts,
            house_counts=self._houses.counts,
            unit=self.unit,
            network=self.network,
        )

    def to_networkx(self) -> networkx.Graph:
        """Give the weighted bipartite graph. An unacceptable house has no edge.

        Returns:
            A graph with the nodes ``("agent", label)`` and ``("house", label)``, which have
            ``bipartite``, ``label`` and ``count``. Its edges have a ``weight``.

        Raises:
            NotApplicable: The instance has a network or weights, which this graph cannot hold.
        """
        refuse_features(self)
        return _conversions.to_networkx(self._agents, self._houses, self.utilities)

    def to_igraph(self) -> igraph.Graph:
        """Give the weighted bipartite graph for igraph.

        Returns:
            The graph of :meth:`to_networkx`, in which ``name`` holds the node, and ``type`` is true
            for a house.

        Raises:
            NotApplicable: The instance has a network or weights, which this graph cannot hold.
        """
        refuse_features(self)
        return _conversions.to_igraph(self._agents, self._houses, self.utilities)

    @classmethod
    def from_networkx(
        cls,
        G: networkx.Graph,
        agents: Iterable[Hashable] | None = None,
        *,
        weight: str = "weight",
        missing: Missing = None,
    ) -> Instance:
        """Read a weighted bipartite graph of networkx.

        Args:
            G: The graph.
            agents: The agents' nodes; by default those with ``bipartite`` 0.
            weight: The edges' attribute that holds the utility.
            missing: The utility where there is no edge, or ``"unacceptable"``.

        Returns:
            The instance.

        Examples:
            >>> import networkx as nx
            >>> G = nx.Graph([("A", "x", {"weight": 3}), ("B", "y", {"weight": 5})])
            >>> Instance.from_networkx(G, ["A", "B"], missing=0).utilities
            [[3, 0], [0, 5]]
        """
        return cls(**_conversions.from_networkx(G, agents, weight, missing))

    @classmethod
    def from_igraph(
        cls,
        g: igraph.Graph,
        agents: Iterable[Hashable] | None = None,
        *,
        weight: str = "weight",
        missing: Missing = None,
    ) -> Instance:
        """Read a weighted bipartite graph of igraph.

        Args:
            g: The graph. Vertices are known by ``name`` if they have one, and otherwise by index.
            agents: The agents' vertices; by default those with a false ``type``.
            weight: The edges' attribute that holds the utility.
            missing: The utility where there is no edge, or ``"unacceptable"``.

        Returns:
            The instance.

        Examples:
            >>> Instance.from_igraph(Instance([[3, 1]]).to_igraph()).utilities
            [[3, 1]]
        """
        graph = _conversions.igraph_to_networkx(g)
        return cls.from_networkx(graph, agents, weight=weight, missing=missing)

    @classmethod
    def from_rankings(
        cls,
        rankings: RankingLists,
        *,
        scoring: Scoring = "borda",
        agents: Labels = None,
        houses: Labels = None,
        agent_counts: Counts = None,
        house_counts: Counts = None,
        missing: Missing = None,
    ) -> Instance:
        """Turn rankings into utilities.

        Args:
            rankings: A list or a dict of lists of houses, best first. An inner list or set is a
                tie. None, NaN and "" are gaps, which move nothing up.
            scoring: ``"borda"`` gives a house the number of houses ranked strictly below it, the
                unranked ones being tied last. A list gives the scores by place, and 0 beyond it.
            agents: The agents' labels; for a dict, those to keep.
            houses: All the houses; by default those that are ranked, or named in ``house_counts``.
            agent_counts: As for :class:`Instance`.
            house_counts: As for :class:`Instance`.
            missing: With ``"unacceptable"``, nobody gets a house that she does not list.

        Returns:
            An instance that remembers the places, so that an outcome can say who got which choice.

        Examples:
            >>> Instance.from_rankings([["x", "y", "z"], ["z", {"x", "y"}]]).utilities
            [[2, 1, 0], [0, 0, 2]]
        """
        listed = listed_rankings(rankings, agents, houses)
        if houses is None:
            listed, house_counts = with_unlisted_houses(listed, house_counts)
        arguments = score_rankings(listed, scoring, missing)
        return cls(**arguments, agent_counts=agent_counts, house_counts=house_counts)

    @property
    def _barred(self) -> Array | None:
        return self._cells.barred

    def _accepts(self, i: int, h: int) -> bool:
        return self._barred is None or not self._barred[i, h]

    def _utility(self, i: int, h: int) -> Number:
        return self._number(self._units[i, h]) if self._accepts(i, h) else -math.inf

    def _number(self, units: SupportsInt) -> Number:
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

        text = f"{size(self._agents)}, {size(self._houses)}"
        if self._weights:
            text += ", weights"
        if self._arcs is None:
            return text
        return f"{text}, a network of {_network.size_text(self._arcs)}"

    def _printout(self, full: bool) -> Printout:
        agents, houses = self._agents, self._houses
        rows = abridged(agents.size, agents.size if full else MOST_ROWS)
        columns = abridged(houses.size, houses.size if full else MOST_COLUMNS)

        def heading(side: Side, at: int | None) -> str:
            kind = "agent" if side is agents else "house"
            return GAP if at is None else with_count(side.label(at), int(side.counts[at]), kind)

        def cell(i: int | None, h: int | None) -> object:
            return GAP if i is None or h is None else self._utility(i, h)

        facts = []
        if self._arcs is not None and not (self.reading and self.reading.network):
            facts.append(("Network", _network.first_edges(self._arcs, agents)))
        header: list[object] = ["agent", *(heading(houses, h) for h in columns)]
        table = [[heading(agents, i), *(cell(i, h) for h in columns)] for i in rows]
        if self._weights:
            facts.append(PER_WEIGHT)
            header.insert(1, "weight")
            for i, row in zip(rows, table, strict=True):
                row.insert(1, GAP if i is None else self._weights.values[i])
        return Printout(
            f"Instance: {self._size_text()}" + (f", in {self.unit}" if self.unit else ""),
            header,
            table,
            facts=facts,
            notes=str(self.reading).split("\n") if self.reading else (),
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return NotImplemented
        return self is other or (
            self._scale == other._scale
            and self._weights == other._weights
            and np.array_equal(self._units, other._units)
            and np.array_equal(self._barred, other._barred)  # type: ignore[arg-type]
            and np.array_equal(self._arcs, other._arcs)  # type: ignore[arg-type]
            and np.array_equal(self._agents.counts, other._agents.counts)
            and np.array_equal(self._houses.counts, other._houses.counts)
            and (self.agents, self.houses) == (other.agents, other.houses)
        )

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "network"}

    def __setstate__(self, state: dict[str, Unchecked]) -> None:
        # A pickle from the first release holds the utilities alone.
        cells = Cells(Scaled(state["_units"], state["_scale"], state["_floats"]))
        vars(self).update({"_cells": cells} | state)

    def __hash__(self) -> int:
        return hash((self.n, self.m, self._scale, tuple(self._units[:, :8].ravel().tolist())))


def as_instance(source: InstanceLike) -> Instance:
    """An instance, a bipartite graph, or anything that :class:`Instance` takes."""
    if isinstance(source, Instance):
        return source
    if _conversions.is_igraph(source):
        return Instance.from_igraph(source)
    if _conversions.is_networkx(source):
        return Instance.from_networkx(source)
    return Instance(source)


def _require_enough_houses(agents: Side, houses: Side, has_counts: bool) -> None:
    if not agents.total:
        raise InvalidInput("there are no agents")
    if houses.total >= agents.total:
        return
    fault = f"there are more agents ({agents.total:,}) than houses ({houses.total:,})"
    if has_counts:
        raise TooFewHouses(f"{fault}, with all their places counted")
    seats_needed = -(-agents.total // max(houses.size, 1))  # rounded up
    raise TooFewHouses(fault, "give house_counts= if a house has several places", seats_needed)


def _copies(side: Side) -> list[Hashable]:
    return [
        label if count == 1 else (label, copy)
        for label, count in zip(side.labels, side.counts.tolist(), strict=True)
        for copy in range(1, count + 1)
    ]
