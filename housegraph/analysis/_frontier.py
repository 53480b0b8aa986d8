"""What each further unit of subsidy, or of envy, buys in welfare."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from itertools import accumulate

from .._batch import Rows
from ..model._checker import checked
from ..model._display import Printout, counted, shown_rows
from ..model._instance import as_instance
from ..model._numbers import Number, exact, number_text
from ..model._objectives import TOTAL, objective_named
from ..model._outcome import Outcome
from ..model._types import InstanceLike, NumberLike
from ..model._view import made, numbers_of
from ..model._warnings import warn
from ..solvers._methods import analyses_for
from ..solvers._run import Run
from ..solvers._solve import no_outcome


class Frontier(Rows[Outcome]):
    """Outcomes by rising value and welfare. They are envy-free if the objective pays subsidies.

    Attributes:
        objective: The name of what is set against welfare.
        proved: For each, whether no other outcome is as good in its value and its welfare, and is
            better in one. All are proved unless the search was stopped.
        lower_bounds: For each, a proved bound: no outcome with as much welfare has a lower value.
    """

    objective = TOTAL.name

    def __init__(
        self,
        outcomes: Iterable[Outcome],
        proved: list[bool],
        *,
        lower_bounds: list[Number] | None = None,
        complete: bool = True,
        objective: str = TOTAL.name,
    ) -> None:
        self.objective = objective
        super().__init__(outcomes, complete and all(proved))
        self.proved = proved
        if lower_bounds is not None:
            self.lower_bounds = lower_bounds

    @cached_property
    def lower_bounds(self) -> list[Number]:
        """Where none were given, what ``proved`` implies."""
        values = (x if sure else 0 for x, sure in zip(self.values, self.proved, strict=True))
        return list(accumulate(values, max))

    @cached_property
    def values(self) -> list[Number]:
        """The objective's value for each outcome."""
        objective = objective_named(self.objective)
        return [objective.shown(each.instance, objective.value(each)) for each in self]

    def _header_and_rows(self) -> tuple[list[str], list[list[object]]]:
        header = [self.objective, "welfare"]
        rows: list[list[object]] = [
            [x, each.welfare] for x, each in zip(self.values, self, strict=True)
        ]
        if objective_named(self.objective).pays:
            other = "largest" if self.objective == "total" else "total"
            header.append(other)
            rows = [[*row, getattr(each, other)] for row, each in zip(rows, self, strict=True)]
        header.append("proved")
        rows = [[*row, proved] for row, proved in zip(rows, self.proved, strict=True)]
        if self.complete:
            return header, rows
        bounded = [[*row, bound] for row, bound in zip(rows, self.lower_bounds, strict=True)]
        return [*header, "lower bound"], bounded

    def _printout(self, full: bool) -> Printout:
        header, rows = self._header_and_rows()
        title = f"Frontier: {counted(len(self), 'outcome')}"
        if self.complete:
            return Printout(title, header[:-1], shown_rows([row[:-1] for row in rows], full))
        return Printout(f"{title} so far; the search was stopped", header, shown_rows(rows, full))


class WithinBudget(Outcome):
    """What :func:`best_within_budget` returns: an outcome, and what was proved about it.

    Attributes:
        objective: The name of what the budget limits.
        value: Its value for this outcome.
        optimal: Whether it is proved that no outcome within the budget has more welfare, and that
            none with as much has a lower value.
        welfare_bound: No outcome within the budget has more welfare than this.
        stopped: None, ``"time limit"`` or ``"interrupt"``.
    """

    objective: str
    value: Number
    optimal: bool
    welfare_bound: Number
    stopped: str | None

    def _printout(self, full: bool) -> Printout:
        printout = super()._printout(full)
        title = f"Outcome: {numbers_of(self.instance).size_text()}"
        if not self.optimal:
            title += (
                f"; stopped by {self.stopped}, and not proved best. "
                f"The budget buys a welfare of at most {number_text(self.welfare_bound)}"
            )
        objective = objective_named(self.objective)
        facts = dict(printout.facts) | {objective.meaning.capitalize(): self.value}
        return replace(printout, title=title, facts=list(facts.items()))


def frontier(
    instance: InstanceLike,
    *,
    objective: str = "total",
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Frontier:
    """Find what each further unit of subsidy, or of envy, buys in welfare.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.
        objective: The ``"total"`` subsidy, the ``"largest"``, or a measure of envy without money,
            such as ``"envious"``.
        time_limit: The most seconds to spend; by default there is no limit.
        progress: True always shows progress and False never; by default long runs do.

    Returns:
        One outcome for each undominated pair of value and welfare. They run from an optimum to the
        one with most welfare, and each has the least value with more welfare than the one
        before. If the search is stopped, they are spread between those two, each with a bound.

    Raises:
        Infeasible: With these weights, no subsidies remove all envy.
        Undecided: With weights, it was stopped before it had any outcome.

    Examples:
        >>> [(each.total, each.welfare) for each in frontier([[9, 5, 4], [9, 4, 5]])]
        [(0, 10), (4, 14)]
        >>> frontier([[9, 5, 4], [9, 4, 5]], objective="envious").values
        [0, 1]
    """
    instance = as_instance(instance)
    chosen = objective_named(objective)
    run = Run(chosen, time_limit=time_limit, progress=progress, with_partners=True)
    run.keep_to_allowance()
    points, complete = analyses_for(instance, chosen).undominated(instance, run)
    if not points:
        raise no_outcome(instance, run, None if complete else 0)
    run.report_end(complete)
    return Frontier(
        [checked(point.outcome) if chosen.pays else point.outcome for point in points],
        [point.is_undominated for point in points],
        lower_bounds=[chosen.shown(instance, point.bound) for point in points],
        complete=complete,
        objective=chosen.name,
    )


def best_within_budget(
    instance: InstanceLike,
    budget: NumberLike,
    *,
    objective: str = "total",
    time_limit: float | None = None,
    progress: bool | None = None,
) -> WithinBudget | None:
    """Find the outcome with most welfare within a budget.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.
        budget: The highest value of the objective.
        objective: The ``"total"`` subsidy, the ``"largest"``, or a measure of envy without money,
            such as ``"envious"``.
        time_limit: Seconds after which, as on Ctrl-C, the best outcome so far is returned.
        progress: True always shows progress and False never; by default long runs do.

    Returns:
        Such an outcome of the least value, or None if the budget is below the minimum. If the time
        runs out before that is known, the result is None too, and a warning says so.

    Examples:
        >>> [best_within_budget([[9, 5, 4], [9, 4, 5]], budget).welfare for budget in (3, 4)]
        [10, 14]
    """
    instance = as_instance(instance)
    chosen = objective_named(objective)
    run = Run(chosen, time_limit=time_limit, progress=progress, with_partners=True)
    run.keep_to_allowance()
    analyses = analyses_for(instance, chosen)
    most = exact(budget, "the budget")
    if most < 0:
        return None
    outcome, welfare_bound, is_proved = analyses.max_welfare_within(instance, run, most, None)
    run.report_end(is_proved)
    if outcome is None:
        if run.stopped == "interrupt":
            raise KeyboardInterrupt
        if not is_proved:
            warn("the time ran out before an outcome within the budget was found; there may be one")
        return None
    found = made(
        WithinBudget,
        instance,
        numbers_of(outcome).holdings,
        objective=chosen.name,
        value=chosen.shown(instance, chosen.value(outcome)),
        optimal=is_proved,
        welfare_bound=numbers_of(instance).shown(welfare_bound),
        stopped=None if is_proved else run.stopped,
    )
    return checked(found) if chosen.pays else found
