"""The trials of an envy search, with the SAT solver beside them where it may help."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from ..core.budgets import raise_bound
from ..core.improving import Account, Improver
from ..core.trial import Workers
from ..prices.tactics import SLICE
from . import clauses
from .improving import EnvyAnnealer
from .search import EnvySearch

if TYPE_CHECKING:
    from ..kernels import Market, NetworkTree, SeatTree

HEAD_START = 10**7  # of work, before the SAT solver joins
ROUND_WITH_SAT = 10**7
MOST_STACKED = 2 * 10**7  # cells of one worker's open nodes
ANNEALING_SHARE = 0.05


class TooDeep(Exception):
    """The open nodes would take too much memory."""


class EnvyTrial(Workers["NetworkTree | SeatTree"]):
    """Looks for an allocation that is better than the search's best, and within the budget."""

    def __init__(self, search: EnvySearch, sat: "SatPartner") -> None:
        self._envy_search = search
        self._sat = sat
        super().__init__(search)

    def begin(self, budget: int) -> "EnvyTrial":
        self.trees[0].reset()
        self._begin_at_root(budget)
        return self

    def _new_tree(self, market: "Market") -> "NetworkTree | SeatTree":
        search = self._envy_search
        kind = search.kernels.SeatTree if search.arcs is None else search.kernels.NetworkTree
        return kind(search.rules[search.markets.index(market)])

    def _most_trees(self) -> int:
        return super()._most_trees() - self._sat.is_wanted

    def _run_round(self, trees: Sequence["NetworkTree | SeatTree"], length: int) -> None:
        if max(tree.depth * tree.stack.rows.shape[1] for tree in trees) > MOST_STACKED:
            raise TooDeep
        if not self._sat.has_joined():
            super()._run_round(trees, length)
            return
        self._sat.run_beside([partial(tree.advance, ROUND_WITH_SAT) for tree in trees])


class SatPartner:
    """Takes one worker, and raises the bound or meets it."""

    def __init__(self, search: EnvySearch, is_wanted: bool) -> None:
        self.is_wanted = is_wanted and clauses.obstacle(search) is None
        self.leads = False  # whether the last rise of the bound, or the last word, was its
        self._search = search
        self._clauses: clauses.Clauses | None = None

    def has_joined(self) -> bool:
        return self.is_wanted and self._search.work >= HEAD_START

    def run_beside(self, jobs: list[Callable[[], None]]) -> None:
        search = self._search
        self._clauses = self._clauses or clauses.Clauses(search)
        solving = partial(self._clauses.advance, search.bound, ROUND_WITH_SAT)
        *_, result = search.run_round(*jobs, solving)
        assert result
        bound, found = result
        search.work += ROUND_WITH_SAT
        self.leads |= bound > search.bound or found is not None
        search.bound = bound
        search.best = found or search.best


class EnvyTrials:
    """Runs one trial after another. One that is paused goes on when its budget comes up again."""

    def __init__(self, search: EnvySearch, sat: SatPartner, meanwhile: Callable[[], None]) -> None:
        self._search = search
        self._sat = sat
        self._meanwhile = meanwhile
        self._idle: EnvyTrial | None = EnvyTrial(search, sat)
        self._paused: dict[int, EnvyTrial] = {}

    @property
    def paused_budgets(self) -> list[int]:
        return [budget for budget in self._paused if budget >= self._search.bound]

    def bound_at_root(self) -> None:
        search = self._search
        assert self._idle and search.best
        root_bound = self._idle.begin(search.best.value - 1).root_bound()
        search.bound = max(search.bound, root_bound)

    def run(self, budget: int, limit: float) -> int | None:
        """Find the optimum or raise the bound. Returns the work; None if it pauses at ``limit``."""
        search = self._search
        trial = self._paused.pop(budget, None)
        if trial is None:
            trial = (self._idle or EnvyTrial(search, self._sat)).begin(budget)
            self._idle = None
        while not trial.advance(min(limit, trial.work + SLICE)):
            self._meanwhile()
            if budget < search.bound or not search.gap:
                break
            if trial.work >= limit:
                self._paused = {budget: trial}
                return None
        else:
            assert search.best
            self._sat.leads &= budget < search.bound
            search.bound = max(search.bound, min(budget + 1, search.best.value))
        self._idle = trial
        return trial.work


def minimise_by_trees(search: EnvySearch) -> None:
    """Trials with rising budgets, and annealing between them."""
    sat = SatPartner(search, search.with_sat)
    annealing = Account(lambda _: EnvyAnnealer(search), ANNEALING_SHARE)
    improver = Improver(search, [annealing])
    try:
        raise_bound(search, EnvyTrials(search, sat, improver.catch_up), improver.catch_up)
    except TooDeep:
        search.run.say("the tree is too deep to hold, so only better outcomes are looked for")
        annealer = annealing.method or EnvyAnnealer(search)
        while search.gap:
            annealer.improve(SLICE)
    finally:
        search.method = "sat" if sat.leads else "search"


def minimise_by_sat(search: EnvySearch) -> None:
    sat = SatPartner(search, is_wanted=True)
    while search.gap:
        sat.run_beside([])


def minimise_with_all_seats_filled(search: EnvySearch) -> None:
    """A sum is one assignment. A largest cost is bisected, with one assignment for each step."""
    trials = EnvyTrials(search, SatPartner(search, is_wanted=False), lambda: None)
    while search.gap:
        is_sum = search.aim.measure.sums_over_agents
        trials.run(search.bound + (search.gap - 1 if is_sum else search.gap // 2), float("inf"))
