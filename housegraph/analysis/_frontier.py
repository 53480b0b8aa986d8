"""What each further unit of subsidy buys in welfare."""

import math
from collections.abc import Iterable
from typing import Any

from .._batch import Rows
from ..model._checker import checked
from ..model._display import Printout, counted, shown_rows
from ..model._instance import as_instance
from ..model._numbers import exact
from ..model._outcome import Outcome
from ..solvers._run import Run
from ..solvers._search import richest_within, undominated


class Frontier(Rows[Outcome]):
    """Envy-free outcomes by rising total and welfare.

    If the search was stopped, ``complete`` is false, and only those outcomes for which
    ``proved`` is true are known to be undominated.
    """

    def __init__(self, outcomes: Iterable[Outcome], proved: list[bool]) -> None:
        super().__init__(outcomes, all(proved))
        self.proved = proved

    def _header_and_rows(self) -> tuple[list[str], list[Any]]:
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
    instance: Any, *, time_limit: float | None = None, progress: bool | None = None
) -> Frontier:
    """One envy-free outcome for each undominated pair of total subsidy and welfare.

    It runs from the cheapest to the efficient one: each is the cheapest with more welfare than
    the one before.

    >>> [(each.total, each.welfare) for each in frontier([[9, 5, 4], [9, 4, 5]])]
    [(0, 10), (4, 14)]
    """
    points = undominated(as_instance(instance), Run(time_limit=time_limit, progress=progress))
    return Frontier([checked(outcome) for outcome, _ in points], [proved for _, proved in points])


def best_within_budget(
    instance: Any, budget: Any, *, progress: bool | None = None
) -> Outcome | None:
    """The cheapest of the envy-free outcomes with most welfare within a budget; None if none is.

    >>> [best_within_budget([[9, 5, 4], [9, 4, 5]], budget).welfare for budget in (3, 4)]
    [10, 14]
    """
    instance = as_instance(instance)
    units = math.floor(exact(budget, "the budget") * instance._scale)
    outcome = richest_within(instance, units, Run(progress=progress)) if units >= 0 else None
    return outcome and checked(outcome)
