"""Every outcome, or every optimum, one after the other."""

import math
import time
from collections.abc import Iterator
from typing import Any

from ..model._checker import checked
from ..model._instance import Instance, as_instance
from ..model._numbers import exact
from ..model._outcome import Outcome
from ..model._warnings import warn
from ..solvers._run import Run
from ..solvers._search import list_outcomes


class Outcomes(Iterator[Outcome]):
    """An iterator. ``complete`` turns true when it has ended because no outcome is left.

    If the time limit ends it, there is a warning. Only the time spent in it counts.
    """

    def __init__(self, instance: Instance, run: Run, within: int | None, only_optima: bool) -> None:
        self.complete, self._run, self._ended = False, run, False
        self._outcomes = list_outcomes(instance, run, within, only_optima)
        self._paused = time.monotonic()

    def __next__(self) -> Outcome:
        if self._ended:
            raise StopIteration
        self._run.started += time.monotonic() - self._paused
        self._ended = True  # and so it stays after Ctrl-C
        if outcome := next(self._outcomes, None):
            outcome = checked(outcome)
            self._ended, self._paused = False, time.monotonic()
            return outcome
        if self._run.stopped == "interrupt":
            raise KeyboardInterrupt
        self.complete = not self._run.stopped
        if not self.complete:
            warn("the time limit has passed, so the list of outcomes is not complete")
        raise StopIteration

    def __repr__(self) -> str:
        state = (
            "complete" if self.complete else "cut short" if self._ended else "use next() or a loop"
        )
        return f"<Outcomes: {state}>"


def outcomes(
    instance: Any,
    *,
    within: Any = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Outcomes:
    """Lazily, every envy-freeable allocation once, with its least subsidies, cheapest first.

    ``within`` is the highest total. Copies of an agent or a house are not told apart.

    >>> [each.total for each in outcomes([[9, 5, 4], [9, 4, 5]], within=4)]
    [0, 4, 4]
    """
    instance, run = as_instance(instance), Run(time_limit=time_limit, progress=progress)
    unlimited = within is None or within == math.inf
    units = None if unlimited else math.floor(exact(within, "within") * instance._scale)
    return Outcomes(instance, run, units, False)


def optima(
    instance: Any, *, time_limit: float | None = None, progress: bool | None = None
) -> Outcomes:
    """Lazily, every allocation of the least total subsidy, as in :func:`outcomes`.

    >>> len(list(optima([[200, 100], [200, 100]])))
    2
    """
    return Outcomes(
        as_instance(instance), Run(time_limit=time_limit, progress=progress), None, True
    )
