"""Which tactic is quickest depends on the instance, so those that may be race now and then."""

from collections.abc import Callable

import numpy as np

from ..core.search import Search
from ..core.trial import Tactic, Trial

PROBING = Tactic()
PENALTIES = Tactic(probes=7, promising=5, rounds=30, cuts_per_agent=12)
ENVY = Tactic(by_envy=True, probes=0, ascends=False)
PENALTIES_AND_ENVY = Tactic(by_envy=True, probes=0, rounds=30, cuts_per_agent=12)

FEW_VALUES = 12
CROWDED = 8  # types of agent to a kind of house, or agents to a type
FEW_EMPTY = 5
FIRST_RACE = 3 * 10**7  # in cells visited
SLICE = 2 * 10**7


def tactics_for(search: Search) -> list[Tactic]:
    """The likeliest comes first."""
    types = search.types
    agents, houses = types.utility.shape
    if agents >= CROWDED * houses:
        return [ENVY]
    if sum(types.capacity) - types.instance.n <= FEW_EMPTY:
        return [PROBING]
    coarse = len(np.unique(types.utility[:100])) <= FEW_VALUES
    if 2 * types.capacity.count(1) >= houses:
        tactics = [ENVY, PENALTIES_AND_ENVY] if coarse else [PROBING, PENALTIES]
    elif types.instance.n >= CROWDED * agents:
        tactics = [ENVY, PROBING, PENALTIES_AND_ENVY]
    else:
        tactics = [PROBING, ENVY, PENALTIES_AND_ENVY]
    return [tactic for tactic in tactics if search.can_penalise or not tactic.rounds]


class Race:
    """The leader runs each trial. Now and then its rivals try the same one.

    ``meanwhile`` is called between slices of a trial.
    """

    def __init__(self, search: Search, meanwhile: Callable[[], None] = lambda: None) -> None:
        self.search = search
        self.meanwhile = meanwhile
        self.tactics = tactics_for(search)
        self.wins = 0
        self.next_race = FIRST_RACE + 100 * search.cells
        self._paused: dict[tuple[Tactic, int], Trial] = {}
        self._idle: dict[Tactic, Trial] = {}

    @property
    def paused_budgets(self) -> list[int]:
        leaders = [budget for tactic, budget in self._paused if tactic == self.tactics[0]]
        return [budget for budget in leaders if budget >= self.search.bound]

    def bound_at_root(self) -> None:
        search, leader = self.search, self.tactics[0]
        assert search.best
        self._idle[leader] = Trial(search, leader).begin(search.best.value - 1)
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
            trial = (self._idle.pop(tactic, None) or Trial(search, tactic)).begin(budget)
        while not trial.advance(min(limit, trial.work + max(SLICE, trial.work // 8))):
            self.meanwhile()
            settled_meanwhile = was_open and budget < search.bound
            if settled_meanwhile or not search.gap:
                return trial.work
            if trial.work >= limit:
                self._paused[tactic, budget] = trial
                return None
        assert search.best
        search.bound = max(search.bound, min(budget + 1, search.best.value))
        self._paused = {key: each for key, each in self._paused.items() if key[1] >= search.bound}
        self._idle[tactic] = trial
        search.leader = tactic
        return trial.work
