"""Closing the gap between the bound and the best outcome, by trials with rising budgets."""

import math
from collections.abc import Callable
from typing import Protocol

from ..prices.partner import LevelsPartner
from ..prices.tactics import FEW_EMPTY, SLICE, Race
from .improving import Improver, subsidy_improver
from .search import Search

NEAR_GROWTH, FAR_GROWTH = 6, 2.2  # of the work, from one trial to the next
FAR = 300  # times the last trial's work: beyond this, the bound is all that can be hoped for
OVERSHOOT = 2  # a trial that takes this many times what was planned pauses for a smaller one
CHEAP_PASSES = 30  # over the table: less work than this says nothing about the next trial's


class Trials(Protocol):
    """Whatever can refute a budget, or find the optimum within it."""

    @property
    def paused_budgets(self) -> list[int]: ...

    def bound_at_root(self) -> None: ...

    def run(self, budget: int, limit: float) -> int | None:
        """Returns the work; None if it pauses at ``limit``."""


def minimise_total(
    search: Search,
    limit: float = math.inf,
    improver: Improver | None = None,
    partner: LevelsPartner | None = None,
) -> None:
    """The least total subsidy, within ``limit`` work in all."""
    if not search.gap:
        return
    local_search = improver or subsidy_improver(search)

    def let_helpers_catch_up() -> None:
        local_search.catch_up()
        if partner:
            partner.catch_up()

    few_subsets = sum(search.types.capacity) - search.types.instance.n <= FEW_EMPTY
    race = Race(search, let_helpers_catch_up)
    raise_bound(search, race, let_helpers_catch_up, limit, few_subsets)


def raise_bound(
    search: Search,
    race: Trials,
    let_helpers_catch_up: Callable[[], None],
    limit: float = math.inf,
    few_subsets: bool = False,
) -> None:
    """Until it meets the best outcome, or the search's work reaches ``limit``.

    A tight budget prunes far more than a poor incumbent does, and each refuted one is a bound.
    Work grows about exponentially with the budget, so the last two trials give the next step.
    """
    race.bound_at_root()
    step = max(search.bound, search.gap // 4)
    last_work = CHEAP_PASSES * search.cells
    planned = float(SLICE)
    while search.best and search.gap and search.work < limit:
        # A paused trial, or the last one, is taken up as soon as it is near.
        nearest = min(race.paused_budgets, default=search.bound + search.gap - 1)
        reach = min(nearest + 1 - search.bound, search.gap)
        # Among few subsets, a tight budget saves less than repeated trials cost.
        if 2 * reach <= 3 * step or (few_subsets and last_work > SLICE // 4):
            step = reach
        budget = nearest if step == reach else search.bound + step - 1
        work_left = limit - search.work
        work = race.run(budget, min(OVERSHOOT * planned, work_left))
        let_helpers_catch_up()
        if work is None and work_left <= OVERSHOOT * planned:
            return  # the trial has had all that the limit allows
        if work is None:
            step = step if few_subsets else max(1, step // 2)
            planned = 2 * planned
            continue
        step, growth = _next_step(search, step, work, last_work)
        last_work = max(work, CHEAP_PASSES * search.cells)
        planned = max(growth * work, SLICE)


def _next_step(search: Search, step: int, work: int, last_work: int) -> tuple[int, float]:
    """By how much to raise the budget, and by what factor the work should then grow.

    Ratios are taken in whole hundredths, since a step may be too large for a float.
    """
    slope = math.log(max(work / last_work, 1.2))  # what the last step did to the work
    optimum_is_far = search.gap * round(100 * slope) > step * round(100 * math.log(FAR))
    growth = FAR_GROWTH if optimum_is_far and work > SLICE else NEAR_GROWTH
    stretch = round(100 * min(math.log(growth) / slope, 1.7))
    return 1 + min(step * stretch // 100, search.bound), growth
