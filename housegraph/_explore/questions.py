"""The questions that can be asked of an instance, and how an allocation fares under each."""

from typing import NamedTuple

from ..graphs._matching import max_welfare
from ..model._display import Fact
from ..model._envy_measures import MEASURES, measure_envy
from ..model._instance import Instance
from ..model._least_envy import LeastEnvy
from ..model._numbers import Number, number_text
from ..model._outcome import Outcome, Solution, Solved
from ..solvers._least_envy import least_envy
from ..solvers._methods import solve

SECONDS = 2  # for each change, so that the notebook stays alive
OBJECTIVES = {"total": "total subsidy", "largest": "largest subsidy"}


class Question(NamedTuple):
    """``aim`` is an objective of ``solve``, or a measure of envy."""

    aim: str
    efficient: bool = False

    @property
    def has_money(self) -> bool:
        return self.aim in OBJECTIVES

    @property
    def quantity(self) -> str:
        return OBJECTIVES[self.aim] if self.has_money else MEASURES[self.aim].meaning

    @property
    def title(self) -> str:
        money = "" if self.has_money else ", without money"
        return self.quantity + money + (", at maximum welfare" if self.efficient else "")

    def optimum(self, instance: Instance) -> Solved:
        if self.has_money:
            return solve(
                instance,
                objective=self.aim,
                efficient=self.efficient,
                time_limit=SECONDS,
                progress=False,
            )
        return least_envy(
            instance, self.aim, efficient=self.efficient, time_limit=SECONDS, progress=False
        )

    def value(self, outcome: Outcome) -> Number:
        if not self.has_money:
            return measure_envy(outcome, measure=self.aim)
        return outcome.total if self.aim == "total" else outcome.largest

    def comparison(self, own: Outcome | None, best: Solved) -> list[Fact]:
        """Her allocation beside the optimum. Hers is None if no subsidy removes its envy."""
        proof = "proved" if best.optimal else "not proved"
        facts: list[Fact] = [("The optimum", f"{self._summary(best)} ({proof})")]
        if own is not None:
            facts.insert(0, ("This allocation", self._summary(own)))
        if own is not None and self.efficient and own.welfare < max_welfare(own.instance):
            facts.append(("Note", "this allocation does not have maximum welfare"))
        return facts

    def _summary(self, outcome: Outcome) -> str:
        value, welfare = number_text(self.value(outcome)), number_text(outcome.welfare)
        return f"{self.quantity}: {value}, welfare: {welfare}"


QUESTIONS = [
    Question("total"),
    Question("largest"),
    Question("total", efficient=True),
    *map(Question, MEASURES),
]


def question_of(outcome: Outcome | None) -> Question:
    """The one that the outcome answers."""
    if isinstance(outcome, LeastEnvy):
        return Question(outcome.measure, outcome.efficient)
    if isinstance(outcome, Solution):
        return Question(outcome.objective, outcome.efficient)
    return QUESTIONS[0]
