"""Table 1: the reduction's numbers, and the instance that they give for a graph."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

import networkx as nx
import numpy as np

from ....model._errors import InvalidInput
from ....model._instance import Instance
from ....model._limits import MOST_CELLS, within
from ....model._numbers import Exact, exact, lowest_terms
from ....model._outcome import Assignment
from ....model._side import whole
from ....model._types import NumberLike, Unchecked
from ..._checking.recipe import unrounded
from .names import SPECIAL, Names

# Each multiplicity of the paper is this power of |V|.
POWERS = {
    "special_agents": 4,
    "special_houses": 4,
    "vertex_agents": 2,
    "good_houses": 1,
    "bad_houses": 2,
}
#: A count of the gadget, or a function that gives it for |V|.
CountRule: TypeAlias = int | Callable[[int], int] | None
#: The bonus, or a function that gives it for |V| as a Fraction.
BonusRule: TypeAlias = NumberLike | Callable[[Fraction], NumberLike] | None
#: Gives the threshold for k, and |V| as a Fraction.
ThresholdRule: TypeAlias = Callable[[int, Fraction], NumberLike]


def paper_threshold(k: Exact, order: Exact) -> Exact:
    return Fraction(k, order)


@dataclass(frozen=True)
class Gadget:
    """A graph with the reduction's numbers. The last three counts are for each vertex."""

    graph: nx.Graph
    names: Names
    special_agents: int
    special_houses: int
    vertex_agents: int
    good_houses: int
    bad_houses: int
    bonus: Exact
    rule: ThresholdRule
    changed: frozenset[str]

    def power(self, what: str) -> str:
        """The paper's formula for a count or the bonus, in TeX; empty if it was changed."""
        formula = f"|V|^{{{POWERS.get(what, -3)}}}".removesuffix("^{1}")
        return "" if what in self.changed else formula

    def threshold(self, k: int) -> Exact:
        k = whole(k, "k", least=0)
        return unrounded(self.rule(k, Fraction(len(self.graph))), f"the threshold for k = {k}")

    @property
    def without_good_house(self) -> int:
        """At least so many of each vertex's agents."""
        return max(0, self.vertex_agents - self.good_houses)

    def paid(self, rows: Iterable[Assignment]) -> dict[Hashable, Exact]:
        """What each vertex's agents get in all."""
        totals: dict[Hashable, Exact] = {}
        for row in rows:
            totals[row.agent] = totals.get(row.agent, 0) + row.count * exact(row.subsidy)
        return {v: totals.get(agent, 0) for v, agent in self.names.vertex.items()}

    def instance(self) -> Instance:
        names, one = self.names, self.bonus.denominator
        agents = {SPECIAL: self.special_agents} | dict.fromkeys(names.edge.values(), 1)
        agents |= dict.fromkeys(names.vertex.values(), self.vertex_agents)
        houses = {SPECIAL: self.special_houses}
        for v in self.graph:
            houses |= {names.good[v]: self.good_houses, names.bad[v]: self.bad_houses}
        if sum(agents.values()) > sum(houses.values()):
            raise InvalidInput(
                f"this gadget has more agents ({sum(agents.values()):,}) "
                f"than houses ({sum(houses.values()):,})"
            )
        within(len(agents) * len(houses), MOST_CELLS, "cells in the reduction's table")
        liked: list[tuple[str, str, int]] = [(SPECIAL, SPECIAL, one)]
        for (x, y), agent in names.edge.items():
            liked += [(agent, house, one) for house in (SPECIAL, names.good[x], names.good[y])]
        for v, agent in names.vertex.items():
            liked += [(agent, names.good[v], one + self.bonus.numerator)]
            liked += [(agent, names.bad[v], one)]
        # A type whose count is 0 has no row or column.
        row = {label: at for at, label in enumerate(filter(agents.get, agents))}
        column = {label: at for at, label in enumerate(filter(houses.get, houses))}
        small = one + abs(self.bonus.numerator) < 2**61
        units = np.zeros((len(row), len(column)), dtype=np.int64 if small else object)
        for agent, house, utility in liked:
            if agent in row and house in column:
                units[row[agent], column[house]] = utility
        return Instance(
            lowest_terms(units, one, False),
            agents=row,
            houses=column,
            agent_counts=[agents[label] for label in row],
            house_counts=[houses[label] for label in column],
        )


def gadget_for(graph: nx.Graph, changes: Mapping[str, Unchecked]) -> Gadget:
    order = len(graph)
    changes = {name: value for name, value in changes.items() if value is not None}

    def chosen(name: str, paper: Exact, argument: Exact) -> object:
        value = changes.get(name, paper)
        return value(argument) if callable(value) else value

    counts = {
        name: whole(chosen(name, order**power, order), name, least=0)
        for name, power in POWERS.items()
    }
    # As a Fraction, |V| keeps a user's 1 / V**3 exact.
    bonus = unrounded(chosen("bonus", Fraction(1, order**3), Fraction(order)), "bonus")
    rule = changes.get("threshold", paper_threshold)
    if not callable(rule):
        raise InvalidInput("threshold must be a function of k and |V|")
    return Gadget(graph, Names(graph), bonus=bonus, rule=rule, changed=frozenset(changes), **counts)
