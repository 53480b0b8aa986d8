"""The table of methods, and :func:`solve`, which dispatches on it."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..graphs._backends import backend_named
from ..graphs._envy import minimal_subsidy, priced
from ..model._allocation import Holding
from ..model._checker import checked
from ..model._errors import HousegraphError, InvalidInput, NotApplicable
from ..model._features import NETWORK
from ..model._instance import Instance, as_instance
from ..model._numbers import Exact, Number, ratio
from ..model._outcome import Outcome, Solution
from ..model._types import InstanceLike
from ..model._view import made, numbers_of, view
from . import _matching, _search, _subsets, _window
from ._run import Answer, Run, cost
from ._welfare import highest_welfare


class Method(NamedTuple):
    """``obstacle`` says why the method does not apply to an instance, or gives None."""

    solve: Callable[[Instance, Run], Answer]
    obstacle: Callable[[Instance], str | None] = lambda instance: None
    backends: bool = False
    exact: bool = True


# "auto" takes the first exact method that applies.
METHODS = {
    "window": Method(_window.solve_window, _window.obstacle),
    "matching": Method(_matching.solve_matching, _matching.obstacle, backends=True),
    "search": Method(_search.solve_search),
    "levels": Method(_search.solve_levels, _search.levels_obstacle),
    "subsets": Method(_subsets.solve_subsets, backends=True),
    "approximate": Method(_search.solve_approximate, exact=False),
}


def solve(
    instance: InstanceLike,
    *,
    method: str = "auto",
    objective: str = "total",
    efficient: bool = False,
    time_limit: float | None = None,
    progress: bool | None = None,
    backend: str | None = None,
    workers: int | None = None,
) -> Solution:
    """Find an envy-free outcome of minimum subsidy. It is confirmed by :func:`check`.

    If the instance has a network, agents envy only along it. If a subsidy is needed and there is
    no money to give, :func:`least_envy` finds the allocation with the least envy.

    Args:
        instance: An :class:`Instance`, its graph, or anything that it takes as utilities.
        method: ``"auto"`` takes ``"window"`` (Section 4.2) or ``"matching"`` (Proposition 4.2)
            where they apply, and otherwise ``"search"``, joined by ``"levels"`` if the utilities
            take few values. ``"subsets"`` is Theorem 4.1, and ``"approximate"`` is not exact.
            On a network there is only ``"search"``.
        objective: Minimise the ``"total"`` subsidy, or the ``"largest"``.
        efficient: Admit only allocations of maximum welfare.
        time_limit: Seconds after which, as on Ctrl-C, the best outcome so far is returned.
        progress: True always shows progress and False never; by default long runs do.
        backend: ``"scipy"``, ``"networkx"`` or ``"igraph"``, for ``matching`` and ``subsets``.
        workers: The threads to use. By default there is one for each core, up to 8; 1 starts none.

    Returns:
        The outcome, with a proved ``lower_bound``. ``optimal`` says whether that is met.

    Raises:
        NotApplicable: The chosen method cannot take this instance.

    Examples:
        >>> solution = solve([[25, 75], [0, 100]])
        >>> solution.allocation, solution.subsidy, solution.optimal
        ({'a1': 'h1', 'a2': 'h2'}, {'a1': 50, 'a2': 0}, True)
    """
    run = Run(objective, bool(efficient), backend, time_limit, progress, workers=workers)
    run.keep_to_allowance()
    return _solved(as_instance(instance), method, run)


def decide(instance: Instance, threshold: Exact, run: Run) -> Solution:
    """An outcome within the threshold, or a bound above it, unless the run is stopped."""
    units = math.floor(threshold * numbers_of(instance).scale)
    return _solved(instance, "auto", replace(run, threshold=units))


def solve_after_one_change(
    identical: Instance, changed: Instance, agent: int, house: int
) -> Solution | None:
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
    return _solution(changed, Answer(holdings, prices), "window", Run())


def _solved(instance: Instance, method: str, run: Run) -> Solution:
    if view(instance, NETWORK).arcs is None:
        run.with_levels = method == "auto"
        method = _choose(instance, method, run.backend)
        solution = _solution(instance, METHODS[method].solve(instance, run), method, run)
    else:
        solution = _solved_in_network(instance, method, run)
    run.report_end(solution.optimal)
    return solution


def _solved_in_network(instance: Instance, method: str, run: Run) -> Solution:
    """Holders of one house need not be paid alike, so there are no prices, and one method."""
    backend_named(run.backend)
    if method not in ("auto", *METHODS):
        raise _no_such_method(method)
    if method not in ("auto", "search") or run.backend:
        chosen = f"the backend {run.backend!r}" if run.backend else f"method {method!r}"
        raise NotApplicable(f"{chosen} does not apply: on a network there is only 'search'")
    found = _search.cheapest_in_network(instance, run)
    paid = numbers_of(minimal_subsidy(made(Outcome, instance, found.holdings)))
    return _proved(instance, paid.holdings, found.bound, found.method, run)


def _solution(instance: Instance, answer: Answer, method: str, run: Run) -> Solution:
    bound = answer.bound
    if bound is None:
        bound = cost(answer.holdings, answer.prices, run.objective)
    holdings = priced(answer.holdings, answer.prices, view(instance).scale)
    return _proved(instance, holdings, bound, answer.method or method, run)


def _proved(
    instance: Instance, holdings: Sequence[Holding], units: int, method: str, run: Run
) -> Solution:
    """The checked solution, with a lower bound of so many units."""
    bound = ratio(units, numbers_of(instance).scale)
    if run.objective == "largest":
        value = max(row.subsidy for row in holdings)
    else:
        value = sum(row.copies * row.subsidy for row in holdings)
    if bound > value:
        raise HousegraphError(f"a bug in housegraph: the bound of {method} is too high")
    solution = made(
        Solution,
        instance,
        holdings,
        optimal=bound == value,
        method=method,
        objective=run.objective,
        efficient=run.efficient,
        stopped=run.stopped if bound < value or run.stopped == "interrupt" else None,
        _bound=bound,
        _find_highest_welfare=highest_welfare,
    )
    return checked(solution)


def _no_such_method(name: str) -> InvalidInput:
    return InvalidInput(f"there is no method {name!r}; choose from auto, {', '.join(METHODS)}")


def _choose(instance: Instance, name: str, backend: str | None) -> str:
    backend_named(backend)
    if name == "auto":
        return next(
            name
            for name, method in METHODS.items()
            if method.exact and (method.backends or not backend) and not method.obstacle(instance)
        )
    if name not in METHODS:
        raise _no_such_method(name)
    if backend and not METHODS[name].backends:
        raise InvalidInput(f"method {name!r} takes no backend; 'matching' and 'subsets' do")
    reason = METHODS[name].obstacle(instance)
    if reason:
        raise NotApplicable(f"method {name!r} does not apply: {reason}")
    return name
