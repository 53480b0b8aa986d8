"""Every outcome, or every optimum, one after the other."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator

from ..model._checker import checked
from ..model._instance import Instance, as_instance
from ..model._numbers import Exact, exact
from ..model._objectives import objective_named
from ..model._outcome import Outcome
from ..model._types import InstanceLike, NumberLike
from ..model._warnings import warn
from ..solvers._methods import analyses_for
from ..solvers._run import Run


class Outcomes(Iterator[Outcome]):
    """An iterator of outcomes, which finds each as it is asked for.

    Only the time spent in it counts towards the time limit. If that ends it, there is a warning.

    Attributes:
        complete: Turns true when it has ended because no outcome is left.
    """

    def __init__(
        self, instance: Instance, run: Run, within: Exact | None, only_optima: bool
    ) -> None:
        listing = analyses_for(instance, run.objective).listing
        run.keep_to_allowance()
        self.complete = False
        self._run = run
        self._ended = False
        self._outcomes = listing(instance, run, within, only_optima)
        self._paused = time.monotonic()

    def __next__(self) -> Outcome:
        if self._ended:
            raise StopIteration
        self._run.started += time.monotonic() - self._paused
        self._ended = True  # and so it stays after Ctrl-C
        outcome = next(self._outcomes, None)
        if outcome:
            outcome = checked(outcome) if self._run.objective.pays else outcome
            self._ended = False
            self._paused = time.monotonic()
            return outcome
        if self._run.stopped == "interrupt":
            raise KeyboardInterrupt
        self.complete = not self._run.stopped
        self._run.report_end(self.complete)
        if not self.complete:
            warn("the time limit has passed, so the list of outcomes is not complete")
        raise StopIteration

    def __repr__(self) -> str:
        if self.complete:
            return "<Outcomes: complete>"
        return "<Outcomes: cut short>" if self._ended else "<Outcomes: use next() or a loop>"


def outcomes(
    instance: InstanceLike,
    *,
    within: NumberLike | None = None,
    objective: str = "total",
    efficient: bool | str = False,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Outcomes:
    """List every envy-freeable allocation with its least subsidies, the best first.

    For a measure of envy it lists every allocation, without subsidies.
    Copies of an agent or a house are not told apart.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.
        within: The highest value of the objective to list; by default there is none.
        objective: The ``"total"`` subsidy, the ``"largest"``, or a measure of envy without money,
            such as ``"envious"``.
        efficient: Admit only allocations of maximum welfare. For a measure of envy, it may be
            ``"egalitarian"``, as for :func:`~housegraph.least_envy`.
        time_limit: The most seconds to spend; by default there is no limit.
        progress: True always shows progress and False never; by default long runs do.

    Returns:
        An iterator of outcomes, whose ``complete`` says whether it reached the end.

    Examples:
        >>> [each.total for each in outcomes([[9, 5, 4], [9, 4, 5]], within=4)]
        [0, 4, 4]
    """
    instance = as_instance(instance)
    run = Run(objective_named(objective), efficient, None, time_limit, progress, with_partners=True)
    unlimited = within is None or within == math.inf
    most = None if unlimited else exact(within, "within")
    return Outcomes(instance, run, most, only_optima=False)


def optima(
    instance: InstanceLike,
    *,
    objective: str = "total",
    efficient: bool | str = False,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Outcomes:
    """List every allocation of the least total subsidy, or that is best for another objective.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.
        objective: The ``"total"`` subsidy, the ``"largest"``, or a measure of envy without money,
            such as ``"envious"``.
        efficient: Admit only allocations of maximum welfare. For a measure of envy, it may be
            ``"egalitarian"``, as for :func:`~housegraph.least_envy`.
        time_limit: The most seconds to spend; by default there is no limit.
        progress: True always shows progress and False never; by default long runs do.

    Returns:
        An iterator of outcomes, as from :func:`outcomes`.

    Examples:
        >>> len(list(optima([[200, 100], [200, 100]])))
        2
    """
    run = Run(objective_named(objective), efficient, None, time_limit, progress, with_partners=True)
    return Outcomes(as_instance(instance), run, within=None, only_optima=True)
