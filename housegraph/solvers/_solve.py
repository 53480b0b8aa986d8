"""From a question to a checked answer: choose a method, run it, and confirm what it gives."""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction
from typing import cast

from ..graphs._envy import completed, priced
from ..model._allocation import allocation_faults
from ..model._checker import checked
from ..model._errors import HousegraphError, NeverEnvyFree, Undecided
from ..model._instance import Instance, as_instance
from ..model._least_envy import LeastEnvy
from ..model._numbers import Exact, Number, number_text, ratio, simplify
from ..model._objectives import objective_named
from ..model._outcome import Outcome, Solution, Solved
from ..model._types import InstanceLike
from ..model._view import made, numbers_of, view
from . import _matching, _window
from ._methods import analyses_for, choose
from ._run import Analyses, Answer, MaxWelfare, Run
from ._welfare import highest_welfare


def solve(
    instance: InstanceLike,
    *,
    method: str = "auto",
    objective: str = "total",
    efficient: bool = False,
    then: str | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
    backend: str | None = None,
    workers: int | None = None,
) -> Solution:
    """Find an envy-free outcome of minimum subsidy. It is confirmed by :func:`check`.

    If the instance has a network, agents envy only along it. If it has weights, envy is per unit
    of weight. If a subsidy is needed and there is no money to give, :func:`least_envy` finds the
    allocation with the least envy.

    Args:
        instance: An :class:`Instance`, its graph, or anything that it takes as utilities.
        method: ``"auto"`` takes ``"window"`` (Section 4.2) or ``"matching"`` (Proposition 4.2)
            where they apply, and otherwise ``"search"``, joined by ``"levels"`` if the utilities
            take few values. ``"subsets"`` is Theorem 4.1, and ``"approximate"`` is not exact.
            ``"exhaustive"`` tries every allocation. Only it and ``"search"`` take a network or
            weights, apart from ``"greedy"``, which is for weights and identical utilities.
        objective: Minimise the ``"total"`` subsidy, or the ``"largest"``.
        efficient: Admit only allocations of maximum welfare.
        then: With ``"welfare"``, the optimum is one with the most welfare, and ``optimal`` says
            that both are proved. By default it is any one.
        time_limit: Seconds after which, as on Ctrl-C, the best outcome so far is returned.
        progress: True always shows progress and False never; by default long runs do.
        backend: ``"scipy"``, ``"networkx"`` or ``"igraph"``, for ``matching`` and ``subsets``.
        workers: The threads to use. By default there is one for each core, up to 8; 1 starts none.

    Returns:
        The outcome, with a proved ``lower_bound``. ``optimal`` says whether that is met.

    Raises:
        NotApplicable: The chosen method cannot take this instance.
        Infeasible: It is proved that, with these weights, no subsidies remove all envy.
        Undecided: With weights, it was stopped before it had any outcome.

    Examples:
        >>> solution = solve([[25, 75], [0, 100]])
        >>> solution.allocation, solution.subsidy, solution.optimal
        ({'a1': 'h1', 'a2': 'h2'}, {'a1': 50, 'a2': 0}, True)
    """
    chosen = objective_named(objective, pays=True)
    run = Run(chosen, efficient, backend, time_limit, progress, workers=workers, then=then)
    return cast(Solution, minimise(as_instance(instance), run, method))


def least_envy(
    instance: InstanceLike,
    measure: str = "envious",
    *,
    efficient: bool | str = False,
    then: str | None = None,
    method: str = "auto",
    time_limit: float | None = None,
    progress: bool | None = None,
    workers: int | None = None,
) -> LeastEnvy:
    """Find an allocation with the least envy, where nobody is paid.

    This is NP-hard in general. The value is confirmed by :func:`measure_envy`, which defines the
    measures. If there is money to give, :func:`solve` removes all envy.

    Args:
        instance: An :class:`Instance`, which may have a network and weights, or anything that it
            takes as utilities.
        measure: ``"envious"``, ``"pairs"``, ``"amount"``, ``"worst_pairs"`` or ``"worst_amount"``.
        efficient: Admit only allocations of maximum welfare. ``"egalitarian"`` admits only those
            whose lowest utility is as high as it can be.
        then: With ``"welfare"``, the optimum is one with the most welfare, and ``optimal`` says
            that both are proved. By default it is any one.
        method: ``"auto"`` takes ``"matching"`` (m = n, no network) or ``"subsets"`` (the amount, in
            a network of up to 25 identical agents) where they apply. Otherwise it takes
            ``"search"``, joined by ``"sat"`` for a measure that counts. ``"exhaustive"`` tries
            every allocation.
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
    chosen = objective_named(measure, pays=False)
    run = Run(chosen, efficient, None, time_limit, progress, workers=workers, then=then)
    return cast(LeastEnvy, minimise(as_instance(instance), run, method))


def minimise(instance: Instance, run: Run, method: str = "auto") -> Solved:
    """The best outcome for any objective."""
    run.keep_to_allowance()
    run.with_partners = method == "auto"
    chosen = choose(instance, run, method)
    answer = chosen.minimise(instance, run)
    if not answer.holdings:
        bound = (
            None if answer.bound is None else Fraction(answer.bound, run.objective.scale(instance))
        )
        raise no_outcome(instance, run, bound)
    solved = _confirmed(instance, answer, chosen.name, run)
    if run.then and run.efficient is not True:
        solved = _with_most_welfare(solved, run, chosen.analyses)
    run.report_end(solved.optimal)
    return solved


def no_outcome(instance: Instance, run: Run, bound: Exact | None) -> HousegraphError:
    """The error for a run without any outcome. A bound of None means that none exists."""
    run.report_end(is_proved=bound is None)
    if bound is None:
        which = "allocation of maximum welfare" if run.efficient else "allocation"
        others = "drop efficient=True, " if run.efficient else ""
        return NeverEnvyFree(
            f"with these weights, no subsidies make any {which} envy-free; {others}"
            "call least_envy() for the allocation with the least envy, or add houses"
        )
    shown = run.objective.shown(instance, simplify(Fraction(bound)))
    advice = "" if run.stopped == "size limit" else "raise time_limit, or "
    return Undecided(
        f"undecided: the search was stopped ({run.stopped}) before it found an envy-free outcome. "
        f"If there is one, its {run.objective.meaning} is at least {number_text(shown)}; "
        f"{advice}call least_envy() for an allocation with little envy",
        shown,
        run.stopped,
    )


def _with_most_welfare(solved: Solved, run: Run, analyses: Analyses | None) -> Solved:
    """Of all optima, one with the most welfare. It is optimal only if that is proved too."""
    if not solved.optimal:
        return solved
    instance, value = solved.instance, numbers_of(solved).value
    best = MaxWelfare(solved, 0, is_proved=False)
    if not run.stopped:
        analyses = analyses or analyses_for(instance, run.objective)
        best = analyses.max_welfare_within(instance, run, value, solved)
    assert best.outcome
    answer = Answer(
        list(numbers_of(best.outcome).holdings), {}, value * run.objective.scale(instance)
    )
    return _confirmed(instance, answer, solved.method, run, best.is_proved)


def decide(instance: Instance, threshold: Exact, run: Run) -> Solved:
    """An outcome within the threshold, or a bound above it, unless the run is stopped."""
    return minimise(instance, replace(run, threshold=threshold * run.objective.scale(instance)))


def solve_after_one_change(
    identical: Instance, changed: Instance, agent: int, house: int
) -> Solved | None:
    """The optimum in O(m log m + n³), if one utility of an identical instance was changed.

    None unless the agents were identical, at least three, and without counts, as were the houses.
    """
    before, after = view(identical), view(changed)
    single = before.agents.single and before.houses.single
    if not single or identical.n < 3 or _window.obstacle(identical):
        return None
    gain: Number = -math.inf
    if after.accepts(agent, house):
        utility = ratio(after.units[agent, house], after.scale)
        gain = utility * before.scale - int(before.units[agent, house])
    houses = _window.houses_after_one_change(identical, house, gain)
    square = Instance(after.cells.take(range(changed.n), houses))
    found = _matching.solve_matching(square, Run())
    factor = after.scale // view(square).scale
    holdings = [holding._replace(house=houses[holding.house]) for holding in found.holdings]
    prices = {houses[at]: price * factor for at, price in found.prices.items()}
    return _confirmed(changed, Answer(holdings, prices), "window", Run())


def _confirmed(
    instance: Instance, answer: Answer, method: str, run: Run, is_tie_broken: bool = True
) -> Solved:
    """The answer as an outcome, valued and checked by the definitions."""
    objective, method = run.objective, answer.method or method
    scale = objective.scale(instance)
    if answer.prices:
        outcome = made(Outcome, instance, priced(answer.holdings, answer.prices, scale))
    else:
        outcome = completed(made(Outcome, instance, answer.holdings), objective)
    holdings = numbers_of(outcome).holdings
    value = objective.value(outcome)
    bound = value if answer.bound is None else simplify(Fraction(answer.bound, scale))
    if bound > value or (not objective.pays and allocation_faults(instance, holdings)):
        raise HousegraphError(f"a bug in housegraph: the answer of {method} is wrong")
    is_proved = bound == value and is_tie_broken
    solved: Solved = made(
        Solution if objective.pays else LeastEnvy,
        instance,
        holdings,
        objective=objective.name,
        optimal=is_proved,
        then=run.then,
        method=method,
        efficient=run.efficient,
        stopped=run.stopped if not is_proved or run.stopped == "interrupt" else None,
        _value=value,
        _bound=bound,
        _find_highest_welfare=highest_welfare,
    )
    return checked(solved) if objective.pays else solved
