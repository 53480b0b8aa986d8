"""The questions that can be asked of an instance, and how an allocation fares under each."""

from typing import NamedTuple

from ..graphs._matching import max_welfare
from ..model._display import Fact
from ..model._instance import Instance
from ..model._numbers import number_text
from ..model._objectives import OBJECTIVES, TOTAL, Objective
from ..model._outcome import EGALITARIAN, Outcome, Solved
from ..solvers._run import Run
from ..solvers._solve import minimise

SECONDS = 2  # for each change, so that the notebook stays alive


class Choice(NamedTuple):
    """An entry of the explorer's menu."""

    objective: Objective
    efficient: bool | str = False

    @property
    def title(self) -> str:
        money = "" if self.objective.pays else ", without money"
        among = {False: "", True: ", at maximum welfare", EGALITARIAN: ", egalitarian"}
        return self.objective.meaning + money + among[self.efficient]

    def optimum(self, instance: Instance) -> Solved:
        return minimise(
            instance, Run(self.objective, self.efficient, time_limit=SECONDS, progress=False)
        )

    def comparison(self, own: Outcome | None, best: Solved) -> list[Fact]:
        """Her allocation beside the optimum. Hers is None if no subsidy removes its envy."""
        proof = "proved" if best.optimal else "not proved"
        facts: list[Fact] = [("The optimum", f"{self._summary(best)} ({proof})")]
        if own is not None:
            facts.insert(0, ("This allocation", self._summary(own)))
        if own is not None and self.efficient is True and own.welfare < max_welfare(own.instance):
            facts.append(("Note", "this allocation does not have maximum welfare"))
        return facts

    def _summary(self, outcome: Outcome) -> str:
        value = self.objective.shown(outcome.instance, self.objective.value(outcome))
        welfare = number_text(outcome.welfare)
        return f"{self.objective.meaning}: {number_text(value)}, welfare: {welfare}"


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
