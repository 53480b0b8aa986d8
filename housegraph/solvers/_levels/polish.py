"""Better outcomes near the relaxation's solution. Nothing here proves anything.

A dive fixes offers until few are open, and HiGHS's branch and cut settles those. Between dives,
HiGHS tries neighbourhoods of the best outcome.
"""

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...model._numbers import Array
from . import highs
from .first_order import WORK_PER_ENTRY, FirstOrder
from .lists import Lists
from .nodes import Host, Narrower
from .program import ABSENT, Program
from .region import Region

if TYPE_CHECKING:
    from highspy.highs import HighsCallbackEvent

WHOLE = 0.02  # an offer this near to 0 or 1 counts as whole
NEARLY_WHOLE = 0.1
FIXED_IN_A_STEP = 0.2  # of a dive's open offers
STEPS_IN_A_DIVE = 2000  # of the first-order method, after each fixing
OPEN_AFTER_A_DIVE = 50
OPEN_IN_A_NEIGHBOURHOOD = 100
NEIGHBOURHOODS = 8  # that find nothing, before the next dive
NOISE = 0.6  # in the choice of a neighbourhood's houses
MOST_ENTRIES = 60_000  # HiGHS cannot be interrupted in its first relaxation, so that must be small
WORK_FOR_CUTS = 10_000  # for each entry of the program, in the search's cells; measured roughly
WORK_PER_ITERATION = 250_000
FIRST_POLISH = 2 * 10**9  # of work; a tree that is done sooner needs none
HOPE = 10 * 10**9  # of work, which polishing may spend without a gain
LEAST_SHARE, MOST_SHARE = 0.15, 1.5  # of the work that goes into the bound
HIGHS_OPTIONS: dict[str, float] = {
    "mip_max_nodes": 200,  # a limit in nodes, unlike one in time, lets a run be repeated
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.9,  # totals are whole numbers
    # Many quick tries gain more than a few thorough ones.
    "mip_pscost_minreliable": 0,
    "mip_allow_restart": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class Guide(NamedTuple):
    """A region, and the offers of its relaxation."""

    region: Region
    offers: Array


class Polisher:
    """One worker's share of the polishing, a step at a time."""

    def __init__(self, lists: Lists, host: Host, narrow: Narrower, seed: int) -> None:
        self.work = 0  # in all
        self._lists = lists
        self._host = host
        self._narrow = narrow
        self._random = np.random.default_rng(seed)
        self._dive: Guide | None = None
        self._neighbourhoods_left = 0

    def step(self, guide: Guide, best_prices: Array, budget: int) -> Array | None:
        """Ceilings that promise an outcome within the budget, if this step comes upon any."""
        if self._dive is None and self._neighbourhoods_left:
            self._neighbourhoods_left -= 1
            found = self._settled(self._neighbourhood(guide, best_prices), budget)
            if found is not None:
                self._neighbourhoods_left = NEIGHBOURHOODS
            return found
        region, offers = self._dive or guide
        self._dive = None
        self._neighbourhoods_left = NEIGHBOURHOODS
        fixed = self._fixed_further(region, offers, budget)
        if fixed is None:
            return None
        if fixed.splits().sum() <= OPEN_AFTER_A_DIVE:
            return self._settled(fixed, budget)
        self._dive = Guide(fixed, self._relaxed_offers(fixed))
        return fixed.ceilings_for(self._dive.offers >= 0.5)

    def _narrowed(self, region: Region, budget: int) -> Region | None:
        narrowed, work = self._narrow(region, budget)
        self.work += work
        return narrowed

    def _fixed_further(self, region: Region, offers: Array, budget: int) -> Region | None:
        """Round the offers that are nearest to whole: fewer of them if no outcome is left."""
        fractions = np.where(region.splits(), np.minimum(offers, 1 - offers), np.inf)
        whole = int((fractions <= WHOLE).sum())
        fractional = int(region.splits().sum()) - whole
        share = FIXED_IN_A_STEP * self._random.uniform(0.6, 1.4)
        by_fraction = np.argsort(fractions, axis=None, kind="stable")
        houses, levels = np.unravel_index(by_fraction, fractions.shape)
        many = whole + int(share * fractional) + 1
        while many:
            fixed = region
            for house, level in zip(houses[:many], levels[:many], strict=True):
                if fixed.can_split(house, level):
                    below, at_or_above = fixed.split(house, level)
                    fixed = at_or_above if offers[house, level] >= 0.5 else below
            narrowed = self._narrowed(fixed, budget)
            if narrowed:
                return narrowed
            many = (many + whole) // 2 if many > whole else many // 2
        return None

    def _relaxed_offers(self, region: Region) -> Array:
        program = Program(self._lists, region, None)
        solver = FirstOrder(program, self._host.kernel, self._host.check_clock)
        solver.begin(region, None)
        progress = solver.advance(STEPS_IN_A_DIVE * WORK_PER_ENTRY * program.matrix.nnz, np.inf)
        self.work += progress.work
        return region.clipped(program.offers_at(progress.point))

    def _neighbourhood(self, guide: Guide, prices: Array) -> Region:
        """Most houses keep their prices. Those on which the relaxation disagrees may move."""
        region, offers = guide
        prices = np.minimum(prices, region.top)
        is_offered = np.arange(region.top + 1) <= prices[:, None]
        disagreement = np.abs(is_offered - offers).max(axis=1)
        lowest = np.clip((offers >= 1 - NEARLY_WHOLE).sum(axis=1) - 1, prices - 2, prices)
        highest = np.clip((offers > NEARLY_WHOLE).sum(axis=1) - 1, prices, prices + 2)
        agreed = lowest == highest
        lowest = np.maximum(lowest - agreed, -1)
        highest = np.minimum(highest + agreed, region.top)
        order = np.argsort(-disagreement - NOISE * self._random.random(len(prices)))
        kept = order[(highest - lowest)[order].cumsum() > OPEN_IN_A_NEIGHBOURHOOD]
        lowest[kept] = highest[kept] = prices[kept]
        return replace(
            region,
            needed=(lowest >= 0) | self._lists.full,
            floor=np.maximum(lowest, 0),
            ceiling=np.where(highest == region.top, region.ceiling.max(), highest),
            limits=None,
        )

    def _settled(self, region: Region, budget: int) -> Array | None:
        """The ceilings of the best solution within the budget that HiGHS finds in the region."""
        narrowed = self._narrowed(region, budget)
        if narrowed is None:
            return None
        program = Program(self._lists, narrowed, None)
        if program.core_size() > MOST_ENTRIES:
            return None
        seconds_left = self._host.seconds_left
        solver = highs.holding(program)
        columns = program.offered[program.offered != ABSENT]
        solver.changeColsIntegrality(len(columns), columns, np.ones(len(columns), np.uint8))
        for name, value in HIGHS_OPTIONS.items():
            solver.setOptionValue(name, value)
        solver.setOptionValue("objective_bound", budget + 0.5)

        def watch_the_clock(event: "HighsCallbackEvent") -> None:
            if event.data_in is not None:  # highspy 1.8 has no event.interrupt
                event.data_in.user_interrupt = seconds_left() <= 0

        solver.cbMipInterrupt.subscribe(watch_the_clock)
        highs.run(solver, seconds_left())
        iterations = max(solver.getInfo().simplex_iteration_count, 0)
        self.work += WORK_FOR_CUTS * program.matrix.nnz + WORK_PER_ITERATION * iterations
        solution = solver.getSolution()
        if not solution.value_valid or solver.getObjectiveValue() > budget + 0.5:
            return None
        return narrowed.ceilings_for(program.offers_at(np.array(solution.col_value)) >= 0.5)


class Polishing:
    """Gives the polishers a small share of the tree's work, and a large one while they gain."""

    def __init__(self, lists: Lists, host: Host) -> None:
        self.guide: Guide | None = None
        self.polishers = [
            Polisher(lists, host, narrow, seed) for seed, narrow in enumerate(host.narrowers)
        ]
        self._work_at_last_gain = 0

    @property
    def work(self) -> int:
        return sum(polisher.work for polisher in self.polishers)

    def is_due(self, proving: int) -> bool:
        """``proving`` is the work that has gone into the bound."""
        hopeful = min(MOST_SHARE * (proving - FIRST_POLISH), 2 * self._work_at_last_gain + HOPE)
        return self.guide is not None and self.work < max(LEAST_SHARE * (proving - HOPE), hopeful)

    def has_gained(self) -> None:
        self._work_at_last_gain = self.work
