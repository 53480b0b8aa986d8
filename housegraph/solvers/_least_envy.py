"""The least envy that is left when there is no money to give."""

from __future__ import annotations

import math
from dataclasses import replace

from ..model._allocation import allocation_faults
from ..model._envy_measures import exact_envy, measure_named
from ..model._errors import HousegraphError
from ..model._instance import Instance, as_instance
from ..model._least_envy import LeastEnvy
from ..model._numbers import Exact, ratio
from ..model._outcome import Outcome
from ..model._types import InstanceLike
from ..model._view import made, numbers_of
from ._run import Run
from ._search import least_envy_allocation
from ._welfare import highest_welfare


def least_envy(
    instance: InstanceLike,
    measure: str = "envious",
    *,
    efficient: bool = False,
    method: str = "auto",
    time_limit: float | None = None,
    progress: bool | None = None,
    workers: int | None = None,
) -> LeastEnvy:
    """Find an allocation with the least envy, where nobody is paid.

    This is NP-hard in general. The value is confirmed by :func:`measure_envy`, which defines the
    measures. If there is money to give, :func:`solve` removes all envy.

    Args:
        instance: An :class:`Instance`, with or without a network, or anything that it takes as
            utilities.
        measure: ``"envious"``, ``"pairs"``, ``"amount"``, ``"worst_pairs"`` or ``"worst_amount"``.
        efficient: Admit only allocations of maximum welfare.
        method: ``"auto"`` takes ``"matching"`` (m = n, no network) or ``"subsets"`` (the amount, in
            a network of up to 25 identical agents) where they apply. Otherwise it takes
            ``"search"``, joined by ``"sat"`` for a measure that counts.
        time_limit: Seconds after which, as on Ctrl-C, the best allocation so far is returned.
        progress: True always shows progress and False never; by default long runs do.
        workers: The threads to use. By default there is one for each core, up to 8; 1 starts none.

    Returns:
        An outcome without subsidies, with its ``envy`` and a proved ``lower_bound``. ``optimal``
        says whether that is met.

    Raises:
        InvalidInput: There is no such measure or method.
        NotApplicable: The chosen method cannot take this instance.

    Examples:
        >>> fairest = least_envy([[9, 5, 4], [9, 5, 4]], "amount")
        >>> fairest.envy, fairest.empty_houses, fairest.optimal
        (1, {'h1': 1}, True)
    """
    run = Run(efficient=bool(efficient), time_limit=time_limit, progress=progress, workers=workers)
    run.keep_to_allowance()
    return _least(as_instance(instance), measure, method, run)


def decide_envy(instance: Instance, measure: str, threshold: Exact, run: Run) -> LeastEnvy:
    """An allocation within the threshold, or a bound above it, unless the run is stopped."""
    units = math.floor(threshold * _scale_of(instance, measure))
    return _least(instance, measure, "auto", replace(run, threshold=units))


def _scale_of(instance: Instance, measure: str) -> int:
    return 1 if measure_named(measure).counts else numbers_of(instance).scale


def _least(instance: Instance, name: str, method: str, run: Run) -> LeastEnvy:
    measure = measure_named(name)
    found = least_envy_allocation(instance, measure, method, run)
    envy = exact_envy(made(Outcome, instance, found.holdings), measure)
    bound = ratio(found.bound, _scale_of(instance, name))
    run.report_end(bound == envy)
    if bound > envy or allocation_faults(instance, found.holdings):
        raise HousegraphError(f"a bug in housegraph: the answer of {found.method} is wrong")
    return made(
        LeastEnvy,
        instance,
        found.holdings,
        measure=name,
        optimal=bound == envy,
        method=found.method,
        efficient=run.efficient,
        stopped=run.stopped if bound < envy or run.stopped == "interrupt" else None,
        _envy=envy,
        _bound=bound,
        _find_highest_welfare=highest_welfare,
    )
