"""Searches in which a welfare is needed: one after another, each building on those before."""

import math
from typing import NamedTuple

from ....model._numbers import Exact, ratio
from ....model._outcome import Outcome
from ....model._view import view
from .auction import any_outcome
from .search import Search
from .staircase import ANY_WELFARE, Staircase

IN_ORDER = 2 * 10**8  # of work; a frontier that takes longer is then filled in evenly
FIRST_LIMIT = 3 * 10**8  # of work, for one welfare
SHARE_OF_ALL = 1 / 8  # and a later attempt gets at least this share of all the work so far
GROWTH = 4  # of the limit, between two attempts at the same welfare


class Point(NamedTuple):
    """No outcome with as much welfare costs less than ``bound``."""

    outcome: Outcome
    bound: Exact
    is_undominated: bool


class MaxWelfare(NamedTuple):
    """The best outcome found within a budget, if any. No other has more than ``welfare_bound``."""

    outcome: Outcome | None
    welfare_bound: Exact
    is_proved: bool


class Attempts:
    """Minimises for one needed welfare after another, and keeps what each attempt shows."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.known = Staircase(search.types)

    def begin(self) -> None:
        """Find what takes polynomial time."""
        raise NotImplementedError

    def minimise(self, welfare: int, limit: float = math.inf, enough: int | None = None) -> None:
        """Within ``limit`` work. With ``enough``, only until it is known whether that value is."""
        search = self.search
        search.threshold = enough
        search.best = self.known.cheapest_with(welfare)
        search.bound = self.known.bound(welfare)
        try:
            self._close_gap(welfare, search.work + limit)
        finally:  # also when the time is up
            self._keep(welfare)

    def _close_gap(self, welfare: int, limit: float) -> None:
        raise NotImplementedError

    def _keep(self, welfare: int) -> None:
        if self.search.best:
            self.known.add(self.search.best)
        self.known.raise_bound(welfare, self.search.bound)


def undominated(attempts: Attempts) -> tuple[list[Point], bool]:
    """Outcomes by rising total and welfare, and whether they are proved to be all that matter."""
    types = attempts.search.types
    with attempts.search:
        attempts.begin()
        _fill_in(attempts)
    known = _at_least_one(attempts)
    points = [
        Point(
            outcome=types.outcome(found),
            bound=ratio(known.bound(welfare) * types.step, types.numbers.scale),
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


def max_welfare_within(attempts: Attempts, budget: int) -> MaxWelfare:
    """The cheapest of the outcomes with most welfare within a budget, which is in units."""
    types = attempts.search.types
    steps = budget // types.step
    with attempts.search:
        attempts.begin()
        _bisect_welfare(attempts, steps)
    known = _at_least_one(attempts)
    best = known.max_welfare_within(steps)
    most = known.most_welfare_within(steps)
    top = types.outcome(known.outcomes[-1])
    below_top = ratio((known.welfares[-1] - most) * types.step, types.numbers.scale)
    welfare_bound = view(top).welfare - below_top
    if best is None:
        return MaxWelfare(None, welfare_bound, known.bound(ANY_WELFARE) > steps)
    is_proved = types.welfare(best) == most and known.bound(most) == best.value
    return MaxWelfare(types.outcome(best), welfare_bound, is_proved)


def _bisect_welfare(attempts: Attempts, budget: int) -> None:
    """A welfare that is not settled within the limit waits, and a lower one is tried first."""
    known = attempts.known
    if known.max_welfare_within(budget) is None:
        attempts.minimise(ANY_WELFARE, enough=budget)
    limit = FIRST_LIMIT
    too_hard = math.inf
    while best := known.max_welfare_within(budget):
        reached = attempts.search.types.welfare(best)
        most = known.most_welfare_within(budget)
        if reached == most:
            attempts.minimise(reached)
            return
        if too_hard <= reached + 1:
            too_hard = math.inf
            limit *= GROWTH
        welfare = (reached + int(min(most, too_hard - 1)) + 1) // 2
        attempts.minimise(welfare, limit, enough=budget)
        if known.bound(welfare) <= budget < known.cheapest_with(welfare).value:
            too_hard = welfare


def _at_least_one(attempts: Attempts) -> Staircase:
    """What is known, with an efficient outcome even if the search was stopped before that."""
    if not attempts.known.outcomes:
        attempts.known.add(any_outcome(attempts.search))
    return attempts.known
