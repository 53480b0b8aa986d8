"""The method "levels" beside the search. They share the best outcome and the bound."""

from collections.abc import Callable

import numpy as np

from ...model._numbers import Array
from .._levels import Host, LevelTree, Lists
from .state import Search

HEAD_START = 10**8  # of work, in which the search is alone
HEAD_START_PER_OPTION = 2500  # and more, the longer the relaxation would take
AHEAD, BEHIND = 9.0, 0.08  # its work for each unit of the search's, as its bound leads or lags
MOST_PATIENCE = 4  # head starts, for a search whose bound is close to its total
FIRST_LOOK = 3.0  # head starts, before it is judged by its bound


def host_for(search: Search, propose: Callable[[Array], bool] | None) -> Host:
    kernel = search.kernels.GradientSteps if search.is_compiled else None
    return Host(len(search.markets), propose, search.crew.check_clock, kernel)


class LevelsPartner:
    """Gives the tree of levels a share of the work: most of it while its bound is the better."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self._tree: LevelTree | None = None
        self._head_start: float | None = None
        self._work_counted = 0  # of the search's, for which the tree has had its share
        self._credit = 0.0

    @property
    def leads(self) -> bool:
        """Whether the search has proved no more than the tree has."""
        return self._tree is not None and self._tree.bound >= self.search.bound

    def finish(self) -> None:
        """The tree alone, until nothing is left to do."""
        while self.search.gap and self._play_round():
            pass

    def catch_up(self) -> None:
        search = self.search
        if search.work < HEAD_START or search.needed_welfare >= 0:
            return
        if self._head_start is None:
            self._head_start = self._length_of_head_start()
        if not self._work_counted:
            if search.work < self._patience() * self._head_start:
                return
            self._credit = FIRST_LOOK * self._head_start
        else:
            self._credit += (search.work - self._work_counted) * (AHEAD if self.leads else BEHIND)
        while search.gap and self._credit > 0:
            before = self._tree.work if self._tree else 0
            if not self._play_round():
                break
            assert self._tree is not None
            self._credit -= self._tree.work - before
        self._work_counted = search.work

    def _patience(self) -> float:
        """The narrower the search's gap, the likelier it is to finish alone."""
        gap = self.search.gap
        total = self.search.bound + gap
        if total**2 >= MOST_PATIENCE * gap**2:
            return MOST_PATIENCE
        return (total / gap) ** 2

    def _length_of_head_start(self) -> float:
        types = self.search.types
        if not Lists.can_pay(types.utility, types.supply):
            return np.inf
        return HEAD_START + HEAD_START_PER_OPTION * Lists.options_in(types.utility)

    def _play_round(self) -> bool:
        """False if the tree has nothing left to do."""
        search = self.search
        tree = self._tree or self._new_tree()
        tree.budget = search.bound + search.gap - 1
        jobs = tree.jobs()
        if jobs:
            tree.collect(search.play(*jobs))
        search.bound = max(search.bound, tree.bound)
        return bool(jobs)

    def _new_tree(self) -> LevelTree:
        search, types = self.search, self.search.types
        self._rounding = search.kernels.Annealing(search.markets[0], 1)
        self._tree = LevelTree(
            Lists(types.utility, types.supply, types.capacity),
            peak=search.peak,
            highest=types.highest_price,
            budget=search.bound + search.gap - 1,
            host=host_for(search, self._propose),
        )
        return self._tree

    def _propose(self, ceilings: Array) -> bool:
        """The descending auction from these ceilings, with the seats and prices made cheap."""
        search, rounding = self.search, self._rounding
        assert search.best and self._tree
        np.asarray(rounding.price)[:] = ceilings.tolist()
        rounding.record.total = search.best.total
        search.play(rounding.restart)
        if rounding.record.total < search.best.total:
            search.best = search.found(rounding.record)
            self._tree.budget = min(self._tree.budget, search.best.total - 1)
        return rounding.total < search.markets[0].infinity
