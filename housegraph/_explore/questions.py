"""The questions that can be asked of an instance, and how an allocation fares under each."""

from typing import NamedTuple

from ..graphs._matching import max_welfare
from ..model._display import Fact
from ..model._errors import NeverEnvyFree, Undecided
from ..model._instance import Instance
from ..model._numbers import Number, number_text
from ..model._objectives import OBJECTIVES, TOTAL, Objective
from ..model._outcome import EGALITARIAN, Outcome, Solved
from ..model._view import numbers_of
from ..solvers._run import Run
from ..solvers._solve import minimise

SECONDS = 2  # for each change, so that the notebook stays alive
LONGER = 4  # each further search takes so many times as long
NO_OUTCOME = (
    "With these weights, no subsidies make any allocation{} envy-free. "
    "Change a utility, or minimise a measure of envy without money."
)


class Choice(NamedTuple):
    """An entry of the explorer's menu."""

    objective: Objective
    efficient: bool | str = False

    @property
    def title(self) -> str:
        money = "" if self.objective.pays else ", without money"
        among = {False: "", True: ", at maximum welfare", EGALITARIAN: ", egalitarian"}
        return self.objective.meaning + money + among[self.efficient]

    def summary(self, outcome: Outcome) -> str:
        value = self.objective.shown(outcome.instance, self.objective.value(outcome))
        welfare = number_text(outcome.welfare)
        return f"{self.objective.meaning}: {number_text(value)}, welfare: {welfare}"


class Knowledge:
    """What is known of one question on one table. Only a proof made in this process counts.

    Attributes:
        best: The best outcome so far, or None.
        is_proved: Whether that is the optimum, or that there is no outcome.
        without: Why there is no outcome to show.
        seconds: How long the next search may take.
    """

    def __init__(self, instance: Instance, question: Choice, given: Outcome | None) -> None:
        self.instance, self.question = instance, question
        self.best: Solved | None = None
        self.is_proved = False
        self.without = ""
        self.seconds = SECONDS
        self._bound: Number = 0
        if isinstance(given, Solved) and not numbers_of(given).is_from_file:
            is_answer = (given.instance, choice_of(given)) == (instance, question)
            if is_answer:
                self._learn(given)
        if not self.is_proved:
            self.search()

    def search(self) -> None:
        run = Run(self.question.objective, self.question.efficient, progress=False)
        run.time_limit = self.seconds
        self.seconds *= LONGER
        try:
            self._learn(minimise(self.instance, run))
        except NeverEnvyFree:
            self.is_proved = True
            self.without = NO_OUTCOME.format(" of maximum welfare" * bool(self.question.efficient))
        except Undecided as stopped:
            self._bound = max(self._bound, stopped.lower_bound)
            self.without = "No envy-free outcome has been found so far, but there may be one."

    def _learn(self, found: Solved) -> None:
        self._bound = max(self._bound, found.lower_bound)
        if found.optimal or self.best is None or found.value <= self.best.value:
            self.best = found
        self.is_proved = found.optimal

    def facts(self, own: Outcome | None = None) -> list[Fact]:
        """Her allocation, if it has a value, beside the best that is known."""
        question = self.question
        facts: list[Fact] = []
        if own is not None:
            facts.append(("This allocation", question.summary(own)))
        if self.best is None:
            facts.append(("Search", self.without))
        elif self.is_proved:
            facts.append(("The optimum", f"{question.summary(self.best)} (proved)"))
        else:
            facts.append(("The best found", f"{question.summary(self.best)} (not proved)"))
        if not self.is_proved:
            facts.append(("Lower bound", self._bound))
        if own and question.efficient is True and own.welfare < max_welfare(own.instance):
            facts.append(("Note", "this allocation does not have maximum welfare"))
        return facts


MENU = [
    *(Choice(each) for each in OBJECTIVES.values() if each.pays),
    Choice(TOTAL, efficient=True),
    *(Choice(each) for each in OBJECTIVES.values() if not each.pays),
]


def choice_of(outcome: Outcome | None) -> Choice:
    """The one that the outcome answers."""
    if isinstance(outcome, Solved):
        return Choice(OBJECTIVES[outcome.objective], outcome.efficient)
    return MENU[0]
