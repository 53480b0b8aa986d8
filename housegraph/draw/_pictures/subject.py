"""What the pictures of an allocation share: their subject, in rows and columns."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...graphs._envy import minimal_subsidy
from ...model._allocation import Holding
from ...model._checker import check
from ...model._errors import NotEnvyFreeable
from ...model._features import NETWORK, WEIGHTS
from ...model._instance import Instance
from ...model._least_envy import LeastEnvy
from ...model._limits import within
from ...model._numbers import Array, Exact, Number
from ...model._objectives import OBJECTIVES
from ...model._outcome import Outcome, Solution, instance_of
from ...model._types import Allocation, InstanceLike
from ...model._view import View, numbers_of, view
from ...model._warnings import warn
from .._render.look import Key, Look
from .._render.text import number

MOST_DRAWN = 2000
MOST_READABLE = 150  # rows of agents, past which nobody can follow a line
SEE_COHORT = "draw.cohort (--kind cohort) shows an outcome of any size"
PER_WEIGHT = "Envy is per unit of weight w."


class AgentRow(NamedTuple):
    """The copies of one agent who are paid alike."""

    agent: int
    copies: int
    subsidy: Exact


@dataclass(frozen=True)
class Subject:
    """``paid`` is false if there is no allocation, no money, or no envy-free payment."""

    instance: Instance
    outcome: Outcome | None
    paid: bool

    @cached_property
    def numbers(self) -> View:
        return view(self.instance, NETWORK, WEIGHTS)

    @property
    def holdings(self) -> tuple[Holding, ...]:
        return numbers_of(self.outcome).holdings if self.outcome else ()

    @cached_property
    def rows(self) -> list[AgentRow]:
        """One for each agent, or several if her copies fare differently."""
        if not self.outcome:
            counts = self.numbers.agents.counts.tolist()
            return [AgentRow(agent, copies, 0) for agent, copies in enumerate(counts)]
        copies: dict[tuple[int, Exact], int] = {}
        for holding in self.holdings:
            alike = holding.agent, holding.subsidy
            copies[alike] = copies.get(alike, 0) + holding.copies
        return [AgentRow(agent, copies[agent, paid], paid) for agent, paid in sorted(copies)]

    @cached_property
    def held(self) -> dict[tuple[int, int], int]:
        """The copies that hold a house, by their place in ``rows`` and the house."""
        place = {(row.agent, row.subsidy): at for at, row in enumerate(self.rows)}
        return {(place[i, subsidy], h): copies for i, h, copies, subsidy in self.holdings}

    @cached_property
    def empty(self) -> set[int]:
        """Without an allocation, no house is set back as empty."""
        if not self.outcome:
            return set()
        return set(range(self.numbers.houses.size)) - {row.house for row in self.holdings}

    @property
    def agents(self) -> list[int]:
        """The agent of each row."""
        return [row.agent for row in self.rows]

    @property
    def units(self) -> Array:
        """The utilities of each row."""
        return self.numbers.units[self.agents]

    @property
    def barred(self) -> Array:
        """For each row, which houses are unacceptable."""
        if self.numbers.barred is None:
            return np.zeros((len(self.rows), self.numbers.houses.size), bool)
        return self.numbers.barred[self.agents]

    def agent_keys(self) -> list[Key]:
        return [("agent", self.numbers.agents.label(agent)) for agent in self.agents]

    def house_keys(self) -> list[Key]:
        return [("house", label) for label in self.instance.houses]

    def agent_name(self, look: Look, agent: int, copies: int) -> str:
        """With her weight, if there are weights."""
        name = look.name(self.numbers.agents.label(agent), copies, "agent")
        weights = self.numbers.weights
        return look.registered(f"{name} (w={number(weights.values[agent])})") if weights else name

    def agent_names(self, look: Look) -> list[str]:
        """Where an agent is split, even a single copy is counted."""
        side = self.numbers.agents
        names = []
        for agent, copies, _ in self.rows:
            name = self.agent_name(look, agent, copies)
            is_split = copies < side.counts[agent]
            names.append(look.registered(f"{name} ×1") if is_split and copies == 1 else name)
        return names

    def house_names(self, look: Look) -> list[str]:
        counts = self.instance.house_counts
        return [look.name(label, count, "house") for label, count in counts.items()]

    def subsidies(self) -> list[Number]:
        """What each copy in each row is paid."""
        return [self.numbers.shown(row.subsidy) for row in self.rows]

    def total_text(self, look: Look) -> str:
        total = number(self.outcome.total if self.outcome else 0)
        unit = self.instance.unit
        return f"Total subsidy {total} {look.name(unit)}" if unit else f"Total subsidy {total}"

    def noted(self, caption: str) -> str:
        """The caption, with what weights do to envy."""
        if not self.numbers.weights:
            return caption
        return f"{caption.removesuffix('.')}. {PER_WEIGHT}" if caption else PER_WEIGHT

    def summary(self, look: Look) -> str:
        return self.noted(self._result(look))

    def _result(self, look: Look) -> str:
        if not self.outcome:
            return ""
        if isinstance(self.outcome, LeastEnvy):
            meaning = OBJECTIVES[self.outcome.objective].meaning.capitalize()
            proof = numbers_of(self.outcome).proof_text()
            return f"{meaning}: {number(self.outcome.envy)}, {proof}"
        if not self.paid:
            return "No subsidy makes this allocation envy-free."
        total = self.total_text(look)
        if isinstance(self.outcome, Solution):
            return total if self.outcome.optimal else f"{total}, not proved minimal"
        return total if check(self.outcome) else f"{total}, not envy-free"


def subject_of(source: Outcome | InstanceLike, allocation: Allocation | None) -> Subject:
    """An allocation without subsidies gets its least ones."""
    instance = instance_of(source)
    if allocation is None:
        outcome = source if isinstance(source, Outcome) else None
        return Subject(
            instance, outcome, paid=outcome is not None and not isinstance(outcome, LeastEnvy)
        )
    if isinstance(allocation, Outcome):
        if isinstance(allocation, LeastEnvy) and allocation.instance == instance:
            return Subject(instance, allocation, paid=False)
        return Subject(instance, Outcome(instance, allocation), paid=True)
    try:
        return Subject(instance, minimal_subsidy(instance, allocation), paid=True)
    except NotEnvyFreeable:
        return Subject(instance, Outcome(instance, allocation), paid=False)


def one_by_one(source: Outcome | InstanceLike, allocation: Allocation | None) -> Subject:
    """The subject of a picture that gives each agent and each house a place."""
    instance = instance_of(source)
    numbers = numbers_of(instance)
    size = max(numbers.agents.size, numbers.houses.size)
    within(size, MOST_DRAWN, "rows or columns to draw", SEE_COHORT)
    return subject_of(source if isinstance(source, Outcome) else instance, allocation)


def warn_if_crowded(rows: int) -> None:
    if rows > MOST_READABLE:
        warn(f"{rows:,} agents are too many to tell apart in this picture; {SEE_COHORT}")
