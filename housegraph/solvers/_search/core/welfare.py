"""Searches in which a welfare is needed: one after another, each building on those before."""

import math
from collections.abc import Callable

from ....model._instance import Instance
from ....model._numbers import Exact
from ....model._outcome import Outcome
from ....model._view import numbers_of
from ..._run import MaxWelfare, Point, Run
from .search import Search
from .staircase import ANY_WELFARE, Staircase
from .types import Found

IN_ORDER = 2 * 10**8  # of work; a frontier that takes longer is then filled in evenly
FIRST_LIMIT = 3 * 10**8  # of work, for one welfare
SHARE_OF_ALL = 1 / 8  # and a later attempt gets at least this share of all the work so far
GROWTH = 4  # of the limit, between two attempts at the same welfare


class Attempts:
    """Minimises for one needed welfare after another, and keeps what each attempt shows."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.known = Staircase(search.types, search.never)

    def begin(self) -> None:
        """Find what takes polynomial time, and the highest welfare."""
        raise NotImplementedError

    def add_any(self) -> None:
        """The least of that, for a search that was stopped before it."""
        raise NotImplementedError

    def adopt(self, optimum: Outcome) -> None:
        """Learn an outcome that is proved to have the least value."""
        search, types = self.search, self.search.types
        value = search.steps(search.run.objective.value(optimum))
        self.known.add(Found(value, types.by_types(numbers_of(optimum).holdings), {}))
        self.known.raise_bound(ANY_WELFARE, value)

    def minimise(self, welfare: int, limit: float = math.inf, enough: int | None = None) -> None:
        """Within ``limit`` work. With ``enough``, only until it is known whether that value is."""
        search = self.search
        search.threshold = enough
        search.best = self.known.cheapest_with(welfare)
        search.bound = self.known.bound(welfare)
        try:
            self._close_gap(welfare, limit)
        finally:  # also when the time is up
            self._keep(welfare)

    def maximise(self, budget: int) -> None:
        """Find the most welfare within the budget, given that something is within it."""
        raise NotImplementedError

    def _close_gap(self, welfare: int, limit: float) -> None:
        raise NotImplementedError

    def _keep(self, welfare: int) -> None:
        if self.search.best:
            self.known.add(self.search.best)
        self.known.raise_bound(welfare, self.search.bound)


Maker = Callable[[Instance, Run], Attempts]


def undominated(make: Maker, instance: Instance, run: Run) -> tuple[list[Point], bool]:
    """Outcomes by rising value and welfare, and whether they are proved to be all that matter."""
    attempts = make(instance, run)
    search, known = attempts.search, attempts.known
    with search:
        attempts.begin()
        _fill_in(attempts)
    if known.top == ANY_WELFARE:
        attempts.add_any()
    points = [
        Point(
            outcome=search.outcome(found),
            bound=search.exact(known.bound(welfare)),
            is_undominated=known.is_undominated(found.value, welfare),
        )
        for found, welfare in zip(known.outcomes, known.welfares, strict=True)
    ]
    return points, not known.open_welfares()


def _fill_in(attempts: Attempts) -> None:
    """Attempts have limits, which grow, so that no hard welfare keeps the others waiting."""
    search, known = attempts.search, attempts.known
    limits: dict[int, float] = {}  # of the last attempt at each welfare
    while open_welfares := known.open_welfares():
        limit = max(FIRST_LIMIT, SHARE_OF_ALL * search.work)
        recent = [welfare for welfare, last in limits.items() if GROWTH * last > limit]
        due = [welfare for welfare in open_welfares if welfare not in recent]
        if not due:
            welfare = min(open_welfares, key=limits.__getitem__)
            limit = GROWTH * limits[welfare]
        elif search.work < IN_ORDER:
            welfare = due[0]
        else:
            welfare = known.least_explored(due, recent)
        limits[welfare] = limit
        attempts.minimise(welfare, limit)


def max_welfare_within(
    make: Maker, instance: Instance, run: Run, budget: Exact, optimum: Outcome | None
) -> MaxWelfare:
    """Of the outcomes with most welfare within a budget, the one of least value."""
    attempts = make(instance, run)
    search, known = attempts.search, attempts.known
    steps = min(search.steps(budget), search.never - 1)
    if optimum:
        attempts.adopt(optimum)
    with search:
        attempts.begin()
        if known.best_within(steps) is None:
            attempts.minimise(ANY_WELFARE, enough=steps)
        if known.best_within(steps):
            attempts.maximise(steps)
            attempts.minimise(known.most_welfare_within(steps))
    if known.top == ANY_WELFARE:
        attempts.add_any()

    best = known.best_within(steps)
    most = known.most_welfare_within(steps)
    welfare_bound = search.types.true_welfare(most)
    if best is None:
        return MaxWelfare(None, welfare_bound, known.bound(ANY_WELFARE) > steps)
    is_proved = search.types.welfare(best) == most and known.bound(most) == best.value
    return MaxWelfare(search.outcome(best), welfare_bound, is_proved)
