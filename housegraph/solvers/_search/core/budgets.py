"""Closing the gap between the bound and the best outcome, by trials with rising budgets."""

import math
from collections.abc import Callable, Hashable
from typing import Generic, Protocol, Self, TypeVar

from .search import Search

FIRST_RACE = 3 * 10**7  # in cells visited
SLICE = 2 * 10**7
NEAR_GROWTH, FAR_GROWTH = 6, 2.2  # of the work, from one trial to the next
FAR = 300  # times the last trial's work: beyond this, the bound is all that can be hoped for
OVERSHOOT = 2  # a trial that takes this many times what was planned pauses for a smaller one
CHEAP_PASSES = 30  # over the table: less work than this says nothing about the next trial's


Tactic = TypeVar("Tactic", bound=Hashable)


class Trial(Protocol):
    """One depth-first search within a budget, which can pause and go on."""

    work: int

    def begin(self, budget: int) -> Self: ...

    def root_bound(self) -> int: ...

    def advance(self, limit: float) -> bool: ...


class Race(Generic[Tactic]):
    """Runs one trial after another. One that is paused goes on when its budget comes up again.

    Which tactic is quickest depends on the instance. So the first one leads, and now and then its
    rivals try the same trial. ``meanwhile`` is called between slices of a trial.
    """

    def __init__(
        self,
        search: Search,
        tactics: list[Tactic],
        new_trial: Callable[[Tactic], Trial],
        meanwhile: Callable[[], None] = lambda: None,
    ) -> None:
        self.search = search
        self.meanwhile = meanwhile
        self.tactics = tactics
        self.winner: Tactic | None = None  # of the last trial that was finished
        self._new_trial = new_trial
        self.wins = 0
        self.next_race = FIRST_RACE + 100 * search.cells
        self._paused: dict[tuple[Tactic, int], Trial] = {}
        self._idle: dict[Tactic, Trial] = {}

    @property
    def paused_budgets(self) -> list[int]:
        leaders = [budget for tactic, budget in self._paused if tactic == self.tactics[0]]
        return [budget for budget in leaders if budget >= self.search.bound]

    def bound_at_root(self) -> None:
        """Start afresh, perhaps for another welfare."""
        self._paused.clear()
        search, leader = self.search, self.tactics[0]
        trial = self._idle.get(leader) or self._new_trial(leader)
        self._idle[leader] = trial.begin(search.best_value - 1)
        search.bound = max(search.bound, self._idle[leader].root_bound())

    def run(self, budget: int, limit: float) -> int | None:
        """Find the optimum or raise the bound. Returns the work; None if it pauses at ``limit``."""
        work = self._attempt(self.tactics[0], budget, limit)
        if work is None:
            return self._challenge(budget, limit / 4)
        if not self.search.gap:
            return work
        # Harder trials will follow, so it pays to know who is quickest.
        return self._challenge(budget, 0.6 * work) or work

    def _challenge(self, budget: int, limit: float) -> int | None:
        """The work of the quickest rival who finishes within the limit, and who then leads."""
        if limit < self.next_race:
            return None
        least_work = None
        rivals = self.tactics[1:]
        for rival in rivals:
            work = self._attempt(rival, budget, least_work or limit / len(rivals))
            if work:
                self.tactics.remove(rival)
                self.tactics.insert(0, rival)
                least_work = work
        self.wins = 0 if least_work else self.wins + 1
        self.next_race = (least_work or limit) * 2 * 3**self.wins
        return least_work

    def _attempt(self, tactic: Tactic, budget: int, limit: float) -> int | None:
        search = self.search
        # A rival may repeat a trial that is settled already, and must then do all of it to win.
        was_open = budget >= search.bound
        trial = self._paused.pop((tactic, budget), None)
        if trial is None:
            trial = (self._idle.pop(tactic, None) or self._new_trial(tactic)).begin(budget)
        while not trial.advance(min(limit, trial.work + max(SLICE, trial.work // 8))):
            self.meanwhile()
            settled_meanwhile = was_open and budget < search.bound
            if settled_meanwhile or not search.gap:
                return trial.work
            if trial.work >= limit:
                self._paused[tactic, budget] = trial
                return None
        search.bound = max(search.bound, min(budget + 1, search.best_value))
        self._paused = {key: each for key, each in self._paused.items() if key[1] >= search.bound}
        self._idle[tactic] = trial
        self.winner = tactic
        return trial.work


def raise_bound(race: Race[Tactic], limit: float = math.inf, in_one_trial: bool = False) -> None:
    """Until it meets the best outcome, or the search's work reaches ``limit``.

    A tight budget prunes far more than a poor incumbent does, and each refuted one is a bound.
    Work grows about exponentially with the budget, so the last two trials give the next step.
    """
    search = race.search
    race.bound_at_root()
    step = max(search.bound, search.gap // 4)
    last_work = CHEAP_PASSES * search.cells
    planned = float(SLICE)
    while search.gap and search.work < limit:
        # A paused trial, or the last one, is taken up as soon as it is near.
        nearest = min(race.paused_budgets, default=search.bound + search.gap - 1)
        reach = min(nearest + 1 - search.bound, search.gap)
        # Among few subsets or in a narrow gap, tight budgets save less than repeated trials cost.
        if 2 * reach <= 3 * step or (in_one_trial and last_work > SLICE // 4):
            step = reach
        budget = nearest if step == reach else search.bound + step - 1
        work_left = limit - search.work
        work = race.run(budget, min(OVERSHOOT * planned, work_left))
        race.meanwhile()
        if work is None and work_left <= OVERSHOOT * planned:
            return  # the trial has had all that the limit allows
        if work is None:
            step = step if in_one_trial else max(1, step // 2)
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
