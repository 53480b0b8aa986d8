"""The method "levels" beside the search. They share the best outcome and the bound."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ....graphs._welfare_losses import WelfareLosses
from ....model._numbers import Array
from ..._levels import LevelTree, Lists, has_highs
from ..core.auction import max_welfare_outcome
from ..core.types import BARRED, Found
from .hosting import host_for
from .search import PriceSearch

HEAD_START = 10**8  # of work, in which the search is alone
HEAD_START_PER_OPTION = 2500  # and more, the longer the relaxation would take
AT_MAXIMUM_WELFARE = 0.2  # of the head start: the relaxation is then far smaller
AHEAD, BEHIND = 9.0, 0.08  # its work for each unit of the search's, as its bound leads or lags
MOST_PATIENCE = 4  # head starts, for a search whose bound is close to its total
FIRST_LOOK = 3.0  # head starts, before it is judged by its bound


class LevelsPartner:
    """Gives the tree of levels a share of the work: most of it while its bound is the better.

    ``witness`` is shown every outcome that the tree leads to, whatever its welfare.
    """

    def __init__(self, search: PriceSearch, witness: Callable[[Found], None] | None = None) -> None:
        self.search = search
        self._witness = witness
        self._tree: LevelTree | None = None
        self._work_counted = 0  # of the search's, for which the tree has had its share
        self._credit = 0.0
        self._has_led = False
        self._inherited = 0  # the bound from a lower welfare, which the tree need not prove again

    @property
    def leads(self) -> bool:
        """Whether the search has proved no more than the tree has."""
        if self._tree is None:
            return False
        return max(self._tree.bound, self._inherited) >= self.search.bound

    def begin_again(self) -> None:
        """For another needed welfare. A tree that has led gets its first look at once."""
        self._tree = None
        self._credit = min(self._credit, 0.0)
        if self._has_led:
            self._inherited = self.search.bound
            self._credit = FIRST_LOOK * self._head_start
            self._work_counted = self.search.work

    def finish(self) -> None:
        """The tree alone, until nothing is left to do."""
        while self.search.gap and self._run_round():
            pass

    def catch_up(self) -> None:
        search = self.search
        if self._work_counted:
            self._credit += (search.work - self._work_counted) * (AHEAD if self.leads else BEHIND)
        elif self._is_due() and has_highs():
            self._credit = FIRST_LOOK * self._head_start
        else:
            return
        while search.gap and self._credit > 0:
            before = self._tree.work if self._tree else 0
            if not self._run_round():
                break
            assert self._tree is not None
            self._credit -= self._tree.work - before
        self._work_counted = search.work
        self._has_led |= self.leads

    def _is_due(self) -> bool:
        """Whether the search has had its head start."""
        share = AT_MAXIMUM_WELFARE if self.search.run.efficient else 1
        work = self.search.work / share
        return work >= HEAD_START and work >= self._patience() * self._head_start

    def _patience(self) -> float:
        """The narrower the search's gap, the likelier it is to finish alone."""
        gap = self.search.gap
        total = self.search.bound + gap
        if total**2 >= MOST_PATIENCE * gap**2:
            return MOST_PATIENCE
        return (total / gap) ** 2

    @cached_property
    def _head_start(self) -> float:
        types = self.search.types
        if not Lists.can_pay(types.utility, types.supply):
            return np.inf
        return HEAD_START + HEAD_START_PER_OPTION * Lists.options_in(types.utility)

    def _run_round(self) -> bool:
        """False if the tree has nothing left to do."""
        search = self.search
        tree = self._tree or self._new_tree()
        tree.budget = search.bound + search.gap - 1
        has_run = tree.run_round(search.run_round)
        search.bound = max(search.bound, tree.bound)
        return has_run

    def _new_tree(self) -> LevelTree:
        search = self.search
        self._rounding = search.kernels.Annealing(search.markets[0], 1)
        lists = self._lists()
        self._tree = LevelTree(
            lists,
            peak=search.peak,
            highest=search.highest,
            budget=search.bound + search.gap - 1,
            host=host_for(search, lists, self._propose),
        )
        search.pool.check_clock()  # a halt would make its first narrowing void
        return self._tree

    def _lists(self) -> Lists:
        search, types = self.search, self.search.types
        lists = Lists(types.utility, types.supply, types.capacity)
        if search.needed_welfare < 0:
            return lists
        slack = types.welfare(max_welfare_outcome(search)) - search.needed_welfare
        # At maximum welfare the restriction says everything, and a row would only slow the solver.
        return lists.requiring(search.needed_welfare if slack else 0, self._losses.within(slack))

    @cached_property
    def _losses(self) -> WelfareLosses:
        types = self.search.types
        best = max_welfare_outcome(self.search).holdings
        return WelfareLosses(types.utility, types.utility != BARRED, types.capacity, best)

    def _propose(self, ceilings: Array) -> bool:
        """The descending auction from these ceilings, with the seats and prices made cheap.

        At fixed prices, welfare and total add up to a constant, so cheap seats are also rich ones.
        """
        search, rounding = self.search, self._rounding
        assert search.best and self._tree
        infinity = search.markets[0].infinity
        np.asarray(rounding.price)[:] = ceilings.tolist()
        rounding.record.value = infinity
        search.run_round(rounding.restart)
        if rounding.record.value == infinity:
            return False
        found = search.found(rounding.record)
        search.offer(found)
        if self._witness:
            self._witness(found)
        self._tree.budget = min(self._tree.budget, search.best.value - 1)
        return search.has_needed_welfare(found)
