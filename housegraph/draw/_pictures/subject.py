"""What the pictures of an allocation share: their subject, and its subsidies as text."""

from typing import Any, NamedTuple

from ...graphs._envy import minimal_subsidy
from ...model._allocation import Holding
from ...model._checker import check
from ...model._errors import NotEnvyFreeable
from ...model._instance import Instance
from ...model._limits import within
from ...model._outcome import Outcome, Solution, instance_of
from .._render.look import Key, Look
from .._render.text import number

MOST_DRAWN = 2000


class Subject(NamedTuple):
    """``paid`` is false where there is no allocation, or no subsidy can remove its envy."""

    instance: Instance
    outcome: Outcome | None
    paid: bool

    @property
    def holdings(self) -> tuple[Holding, ...]:
        return self.outcome._holdings if self.outcome else ()

    def keys(self, kind: str) -> list[Key]:
        side = self.instance._agents if kind == "agent" else self.instance._houses
        return [(kind, label) for label in side.labels]

    def names(self, kind: str, look: Look) -> list[str]:
        side = self.instance._agents if kind == "agent" else self.instance._houses
        return [look.name(side.label(at), int(side.counts[at]), kind) for at in range(side.size)]

    def held(self) -> set[tuple[int, int]]:
        return {(row.agent, row.house) for row in self.holdings}

    def empty(self) -> set[int]:
        """Without an allocation, no house is set back as empty."""
        houses = range(self.instance._houses.size if self.outcome else 0)
        return set(houses) - {row.house for row in self.holdings}

    def subsidies(self) -> list[list[Any]]:
        """For each agent, the distinct amounts that her copies get, rising."""
        amounts: list[set[Any]] = [set() for _ in range(self.instance._agents.size)]
        for row in self.holdings:
            amounts[row.agent].add(self.instance._shown(row.subsidy))
        return [sorted(each) for each in amounts]

    def summary(self, look: Look) -> str:
        if not self.outcome:
            return ""
        if not self.paid:
            return "No subsidy makes this allocation envy-free."
        unit = f" {look.name(self.instance.unit)}" if self.instance.unit else ""
        total = f"Total subsidy {number(self.outcome.total)}{unit}"
        if isinstance(self.outcome, Solution):
            return total + ", not proved minimal" * (not self.outcome.optimal)
        return total + ", not envy-free" * (not check(self.outcome))


def subject_of(source: Any, allocation: Any) -> Subject:
    """An allocation without subsidies gets its least ones."""
    instance = instance_of(source)
    within(max(instance._agents.size, instance._houses.size), MOST_DRAWN, "rows or columns to draw")
    if allocation is None:
        outcome = source if isinstance(source, Outcome) else None
        return Subject(instance, outcome, outcome is not None)
    if isinstance(allocation, Outcome):
        return Subject(instance, Outcome(instance, allocation), True)
    try:
        return Subject(instance, minimal_subsidy(instance, allocation), True)
    except NotEnvyFreeable:
        return Subject(instance, Outcome(instance, allocation), False)
