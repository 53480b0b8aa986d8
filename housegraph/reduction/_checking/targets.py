"""What a recipe's threshold limits: the total subsidy, or a measure of envy."""

from dataclasses import dataclass

from ...graphs._envy import minimal_subsidy
from ...model._checker import check
from ...model._envy_measures import MEASURES, exact_envy
from ...model._errors import InvalidInput
from ...model._instance import Instance
from ...model._numbers import Exact
from ...model._outcome import Outcome, Solved
from ...model._types import Allocation
from ...model._view import numbers_of
from ...solvers._least_envy import decide_envy, least_envy
from ...solvers._methods import decide, solve
from ...solvers._run import Run

TOTAL = "total"
MOST_ENVIES_SHOWN = 6


class Subsidy:
    """An outcome is within a threshold if it is envy-free, and its total is at most that."""

    name = TOTAL
    quantity = "subsidy"
    wanted = "an envy-free outcome"

    def decide(self, instance: Instance, threshold: Exact, run: Run) -> Solved:
        return decide(instance, threshold, run)

    def minimise(self, instance: Instance, run: Run) -> Solved:
        return solve(instance, time_limit=max(run.remaining(), 0), progress=run.progress)

    def value(self, outcome: Outcome) -> Exact:
        return numbers_of(outcome).total

    def completed(self, instance: Instance, allocation: Allocation) -> Outcome:
        """The outcome for which an allocation stands."""
        return minimal_subsidy(instance, allocation)

    def fault(self, outcome: Outcome, threshold: Exact) -> str:
        """Why the outcome is not within the threshold; empty if it is."""
        report = check(outcome)
        if not report:
            return report.violations[0].message
        if self.value(outcome) > threshold:
            return f"its total of {self.value(outcome)} is over the threshold of {threshold}"
        return ""


@dataclass(frozen=True)
class Envy:
    """An outcome is within a threshold if it pays nobody, and its measure is at most that."""

    name: str
    wanted = "an allocation"

    @property
    def quantity(self) -> str:
        return MEASURES[self.name].meaning

    def decide(self, instance: Instance, threshold: Exact, run: Run) -> Solved:
        return decide_envy(instance, self.name, threshold, run)

    def minimise(self, instance: Instance, run: Run) -> Solved:
        limit = max(run.remaining(), 0)
        return least_envy(instance, self.name, time_limit=limit, progress=run.progress)

    def value(self, outcome: Outcome) -> Exact:
        return exact_envy(outcome, MEASURES[self.name])

    def completed(self, instance: Instance, allocation: Allocation) -> Outcome:
        return Outcome(instance, allocation)

    def fault(self, outcome: Outcome, threshold: Exact) -> str:
        if numbers_of(outcome).total:
            return f"it pays subsidies, but the target {self.name!r} is for envy without money"
        value = self.value(outcome)
        if value > threshold:
            excess = f"{self.quantity}: {value}, over the threshold of {threshold}"
            return f"{excess}; {who_envies_whom(outcome)}"
        return ""


Target = Subsidy | Envy


def target_named(name: object) -> Target:
    if name == TOTAL:
        return Subsidy()
    if not isinstance(name, str) or name not in MEASURES:
        raise InvalidInput(f"target is {name!r:.60}, not one of {TOTAL}, {', '.join(MEASURES)}")
    return Envy(name)


def who_envies_whom(outcome: Outcome, most: int | None = MOST_ENVIES_SHOWN) -> str:
    violations = check(outcome).violations
    parts = [f"{each.agent} envies {each.envied} by {each.amount}" for each in violations[:most]]
    if len(parts) < len(violations):
        parts.append("…")
    return ", ".join(parts) or "nobody envies anybody"
