"""What each further unit of subsidy buys in welfare."""

from __future__ import annotations

import math
from collections.abc import Iterable

from .._batch import Rows
from ..model._checker import checked
from ..model._display import Printout, counted, shown_rows
from ..model._instance import as_instance
from ..model._numbers import exact
from ..model._outcome import Outcome
from ..model._types import InstanceLike, NumberLike
from ..solvers._run import Run
from ..solvers._search import richest_within, undominated


class Frontier(Rows[Outcome]):
    """Envy-free outcomes by rising total and welfare.

    Attributes:
        proved: For each, whether no other outcome is as cheap and has as much welfare, and is
            better in one. All are proved unless the search was stopped.
    """

    def __init__(self, outcomes: Iterable[Outcome], proved: list[bool]) -> None:
        super().__init__(outcomes, all(proved))
        self.proved = proved

    def _header_and_rows(self) -> tuple[list[str], list[list[object]]]:
        rows = zip(self, self.proved, strict=True)
        header = ["total", "welfare", "largest", "proved"]
        return header, [[each.total, each.welfare, each.largest, proved] for each, proved in rows]

    def _printout(self, full: bool) -> Printout:
        header, rows = self._header_and_rows()
        title = f"Frontier: {counted(len(self), 'outcome')}"
        if self.complete:
            return Printout(title, header[:3], shown_rows([row[:3] for row in rows], full))
        return Printout(f"{title} so far; the search was stopped", header, shown_rows(rows, full))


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
        before.

    Examples:
        >>> [(each.total, each.welfare) for each in frontier([[9, 5, 4], [9, 4, 5]])]
        [(0, 10), (4, 14)]
    """
    points = undominated(as_instance(instance), Run(time_limit=time_limit, progress=progress))
    return Frontier([checked(outcome) for outcome, _ in points], [proved for _, proved in points])


def best_within_budget(
    instance: InstanceLike, budget: NumberLike, *, progress: bool | None = None
) -> Outcome | None:
    """Find the envy-free outcome with most welfare within a budget.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.
        budget: The highest total subsidy.
        progress: True always shows progress and False never; by default long runs do.

    Returns:
        The cheapest such outcome, or None if the budget is below the minimum.

    Examples:
        >>> [best_within_budget([[9, 5, 4], [9, 4, 5]], budget).welfare for budget in (3, 4)]
        [10, 14]
    """
    instance = as_instance(instance)
    units = math.floor(exact(budget, "the budget") * instance._scale)
    if units < 0:
        return None
    outcome = richest_within(instance, units, Run(progress=progress))
    return checked(outcome) if outcome else None
