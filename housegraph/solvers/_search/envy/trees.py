"""The trials of an envy search, with the SAT solver beside them where it may help."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Self

from ..core.budgets import SLICE, Race, raise_bound
from ..core.improving import Account, Improver
from ..core.pool import TooDeep
from ..core.trial import SHORTEST_ROUND, Workers
from . import clauses
from .improving import EnvyAnnealer
from .search import EnvySearch
from .welfare_clauses import WelfareClauses

if TYPE_CHECKING:
    from ..kernels import Market, NetworkTree, SeatTree

HEAD_START = 10**7  # of work, before the SAT solver joins
ROUND_WITH_SAT = 10**7
MOST_STACKED = 10**7  # cells of one worker's open nodes
ANNEALING_SHARE = 0.05
NARROW = Fraction(1, 1000)  # a gap of this share of the bound is not worth dividing
FIRST_DIVE = 10**7  # of work


class EnvyTrial(Workers["NetworkTree | SeatTree"]):
    """Looks for an allocation that is better than the search's best, and within the budget."""

    search: EnvySearch

    def __init__(self, search: EnvySearch, sat: "SatPartner | None" = None) -> None:
        self._sat = sat or SatPartner(search, is_wanted=False)
        super().__init__(search)

    def begin(self, budget: int) -> Self:
        self._begun_at = budget
        self.trees[0].reset()
        self.trees[0].welfare = self.search.needed_welfare
        self._begin_at_root(budget)
        return self

    def _brief(self, tree: "NetworkTree | SeatTree") -> None:
        super()._brief(tree)
        tree.welfare = self.search.needed_welfare

    def advance(self, limit: float = math.inf) -> bool:
        is_finished = super().advance(limit)
        if is_finished and self._begun_at >= self.search.bound:
            self._sat.leads = False
        return is_finished

    def _new_tree(self, market: "Market") -> "NetworkTree | SeatTree":
        search = self.search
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


class WelfareTrial(EnvyTrial):
    """Keeps its budget. Each find becomes the search's best, and raises its needed welfare."""

    _sat: "SatForWelfare"

    def __init__(self, search: EnvySearch, budget: int) -> None:
        super().__init__(search, SatForWelfare(search, budget))
        self.begin(budget)

    def _is_open(self) -> bool:
        return not self._sat.has_refuted

    def _brief(self, tree: "NetworkTree | SeatTree") -> None:
        super()._brief(tree)
        tree.raises_welfare = True

    def _collect(self, tree: "NetworkTree | SeatTree") -> None:
        if tree.welfare > self.search.needed_welfare:
            self.search.needed_welfare = tree.welfare
            self.search.best = self.search.found(tree.record)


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
        self._clauses = self._clauses or clauses.Clauses(search, search.best_value)
        solving = partial(self._clauses.advance, search.bound, ROUND_WITH_SAT)
        *_, result = search.run_round(*jobs, solving)
        assert result
        bound, found = result
        search.work += ROUND_WITH_SAT
        self.leads |= bound > search.bound or found is not None
        search.bound = bound
        search.best = found or search.best


class SatForWelfare(SatPartner):
    """Takes one worker, and raises the needed welfare or refutes it."""

    def __init__(self, search: EnvySearch, budget: int) -> None:
        super().__init__(search, search.run.with_partners and search.run.objective.counts)
        self.has_refuted = False
        self._budget = budget
        self._welfare_clauses: WelfareClauses | None = None

    def run_beside(self, jobs: list[Callable[[], None]]) -> None:
        search = self._search
        self._welfare_clauses = self._welfare_clauses or WelfareClauses(search, self._budget)
        raising = partial(
            self._welfare_clauses.raise_welfare, search.needed_welfare, ROUND_WITH_SAT
        )
        *_, found = search.run_round(*jobs, raising)
        search.work += ROUND_WITH_SAT
        self.has_refuted = self._welfare_clauses.is_refuted
        if found:
            search.best = search.valued(found.holdings)
            search.needed_welfare = search.types.welfare(found) + 1


class Dive:
    """While there is no outcome, half of the work looks for any one, or shows that none exists."""

    def __init__(self, search: EnvySearch) -> None:
        self._search = search
        self._work_before = search.work
        self._trial: EnvyTrial | None = None

    def catch_up(self) -> None:
        search = self._search
        if search.best is not None or not search.gap:
            return
        budget = search.bound + search.gap - 1
        trial = self._trial = self._trial or EnvyTrial(search).begin(budget)
        due = max(FIRST_DIVE, search.work - self._work_before - trial.work)
        while search.best is None and trial.work < due:
            if trial.advance(trial.work + SHORTEST_ROUND + trial.work // 8):
                search.bound = min(budget + 1, search.best_value)
                return


def minimise_by_trees(search: EnvySearch, limit: float = math.inf) -> None:
    """Trials with rising budgets, and annealing between them."""
    sat = SatPartner(search, search.run.with_partners and search.run.objective.counts)
    annealing = Account(partial(EnvyAnnealer, search), ANNEALING_SHARE)
    improver = Improver(search, [annealing])
    dive = Dive(search)

    def meanwhile() -> None:
        dive.catch_up()
        improver.catch_up()

    try:
        dive.catch_up()
        if search.gap:
            race = Race(search, [sat], partial(EnvyTrial, search), meanwhile)
            raise_bound(race, limit, in_one_trial=search.gap < NARROW * search.bound)
    except TooDeep:
        if search.best is None:
            search.run.stopped = "size limit"
            return
        search.run.say("the tree is too deep to hold, so only better outcomes are looked for")
        annealer = annealing.method or EnvyAnnealer(search)
        while search.gap and search.work < limit:
            annealer.improve(SLICE)
    finally:
        search.method = "sat" if sat.leads else "search"


def minimise_by_sat(search: EnvySearch) -> None:
    sat = SatPartner(search, is_wanted=True)
    while search.gap:
        sat.run_beside([])


def minimise_with_all_seats_filled(search: EnvySearch) -> None:
    """A sum is one assignment. A largest cost is bisected, with one assignment for each step."""
    trials = Race(search, [None], partial(EnvyTrial, search))
    while search.gap:
        is_sum = search.shape.sums_over_agents
        trials.run(search.bound + (search.gap - 1 if is_sum else search.gap // 2), float("inf"))
