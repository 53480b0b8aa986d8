"""What each further unit of subsidy buys in welfare."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from itertools import accumulate

from .._batch import Rows
from ..model._checker import checked
from ..model._display import Printout, counted, shown_rows
from ..model._instance import as_instance
from ..model._numbers import Number, exact, number_text
from ..model._outcome import Outcome
from ..model._types import InstanceLike, NumberLike
from ..model._view import made, view
from ..model._warnings import warn
from ..solvers._run import Run
from ..solvers._search import PriceAttempts, max_welfare_within, undominated


class Frontier(Rows[Outcome]):
    """Envy-free outcomes by rising total and welfare.

    Attributes:
        proved: For each, whether no other outcome is as cheap and has as much welfare, and is
            better in one. All are proved unless the search was stopped.
        lower_bounds: For each, a proved bound: no outcome with as much welfare costs less.
    """

    def __init__(
        self,
        outcomes: Iterable[Outcome],
        proved: list[bool],
        *,
        lower_bounds: list[Number] | None = None,
        complete: bool = True,
    ) -> None:
        super().__init__(outcomes, complete and all(proved))
        self.proved = proved
        if lower_bounds is not None:
            self.lower_bounds = lower_bounds

    @cached_property
    def lower_bounds(self) -> list[Number]:
        """Where none were given, what ``proved`` implies."""
        totals = (each.total if sure else 0 for each, sure in zip(self, self.proved, strict=True))
        return list(accumulate(totals, max))

    def _header_and_rows(self) -> tuple[list[str], list[list[object]]]:
        header = ["total", "welfare", "largest", "proved"]
        rows: list[list[object]] = [
            [each.total, each.welfare, each.largest, proved]
            for each, proved in zip(self, self.proved, strict=True)
        ]
        if self.complete:
            return header, rows
        bounded = [[*row, bound] for row, bound in zip(rows, self.lower_bounds, strict=True)]
        return [*header, "lower bound"], bounded

    def _printout(self, full: bool) -> Printout:
        header, rows = self._header_and_rows()
        title = f"Frontier: {counted(len(self), 'outcome')}"
        if self.complete:
            return Printout(title, header[:3], shown_rows([row[:3] for row in rows], full))
        return Printout(f"{title} so far; the search was stopped", header, shown_rows(rows, full))


class WithinBudget(Outcome):
    """What :func:`best_within_budget` returns: an envy-free outcome, and what was proved about it.

    Attributes:
        optimal: Whether it is proved that no outcome within the budget has more welfare, and that
            none with as much is cheaper.
        welfare_bound: No envy-free outcome within the budget has more welfare than this.
        stopped: None, ``"time limit"`` or ``"interrupt"``.
    """

    optimal: bool
    welfare_bound: Number
    stopped: str | None

    def _printout(self, full: bool) -> Printout:
        printout = super()._printout(full)
        title = f"Outcome: {view(self.instance).size_text()}"
        if not self.optimal:
            title += (
                f"; stopped by {self.stopped}, and not proved best. "
                f"The budget buys a welfare of at most {number_text(self.welfare_bound)}"
            )
        return replace(printout, title=title)


def frontier(
    instance: InstanceLike, *, time_limit: float | None = None, progress: bool | None = None
) -> Frontier:
    """Find what each further unit of subsidy buys in welfare.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.
        time_limit: The most seconds to spend; by default there is no limit.
        progress: True always shows progress and False never; by default long runs do.

    Returns:
        One envy-free outcome for each undominated pair of total and welfare. They run from the
        cheapest to the efficient one, and each is the cheapest with more welfare than the one
        before. If the search is stopped, they are spread between those two, each with a bound.

    Examples:
        >>> [(each.total, each.welfare) for each in frontier([[9, 5, 4], [9, 4, 5]])]
        [(0, 10), (4, 14)]
    """
    instance = as_instance(instance)
    points, complete = undominated(
        PriceAttempts(instance, Run(time_limit=time_limit, progress=progress))
    )
    return Frontier(
        [checked(point.outcome) for point in points],
        [point.is_undominated for point in points],
        lower_bounds=[view(instance).shown(point.bound) for point in points],
        complete=complete,
    )


def best_within_budget(
    instance: InstanceLike,
    budget: NumberLike,
    *,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> WithinBudget | None:
    """Find the envy-free outcome with most welfare within a budget.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.
        budget: The highest total subsidy.
        time_limit: Seconds after which, as on Ctrl-C, the best outcome so far is returned.
        progress: True always shows progress and False never; by default long runs do.

    Returns:
        The cheapest such outcome, or None if the budget is below the minimum. If the time runs out
        before that is known, the result is None too, and a warning says so.

    Examples:
        >>> [best_within_budget([[9, 5, 4], [9, 4, 5]], budget).welfare for budget in (3, 4)]
        [10, 14]
    """
    instance = as_instance(instance)
    run = Run(time_limit=time_limit, progress=progress)
    numbers = view(instance)
    units = math.floor(exact(budget, "the budget") * numbers.scale)
    if units < 0:
        return None
    outcome, welfare_bound, is_proved = max_welfare_within(PriceAttempts(instance, run), units)
    if outcome is None:
        if run.stopped == "interrupt":
            raise KeyboardInterrupt
        if not is_proved:
            warn("the time ran out before an outcome within the budget was found; there may be one")
        return None
    found = made(
        WithinBudget,
        instance,
        view(outcome).holdings,
        optimal=is_proved,
        welfare_bound=numbers.shown(welfare_bound),
        stopped=None if is_proved else run.stopped,
    )
    return checked(found)
