"""The most welfare within a budget for a counting measure, by clauses that are added as needed."""

from itertools import pairwise
from operator import mul

import numpy as np

from ....graphs._transport import transport
from ....model._numbers import Array
from ....model._view import numbers_of
from ..core.types import Found
from .clauses import WORK_PER_PROPAGATION, Clauses
from .search import EnvySearch

WORK_PER_CLAUSE = 10**5  # that is added in Python; measured roughly


class WelfareClauses(Clauses):
    """Each allocation that the solver finds is then ruled out, with all that lose as much.

    Under any rents q ≥ 0, an agent *forgoes* the gap between her best u − q and her own. The
    welfare is at most a constant less the sum of those. Each row is a single agent.
    """

    def __init__(self, search: EnvySearch, budget: int) -> None:
        super().__init__(search, budget + 1)
        self.is_refuted = False
        self._budget = budget
        for counter in self._counters:
            if budget < len(counter):
                self._add([-counter[budget]])
        merged = numbers_of(search.types.merged())
        _, rents = transport(merged.units, merged.agents.counts, merged.houses.counts)
        # A best matching's rents rule out the most. Without rents, the sum is exact.
        self._ladders = [self._losses(np.maximum(rents, 0)), self._losses(0 * rents)]

    def raise_welfare(self, needed: int, work: int) -> Found | None:
        """The best allocation with the needed welfare that it meets in so much work."""
        solver, types = self._solver, self._search.types
        best = None
        while work > 0 and not self.is_refuted:
            before = solver.accum_stats()["propagations"]
            is_met = self._solve([], 1 + work // WORK_PER_PROPAGATION)
            if not is_met:
                self.is_refuted = is_met is not None
                break
            found = self._found(self._budget)
            if types.welfare(found) >= needed:
                best, needed = found, types.welfare(found) + 1
            self._rule_out(found, needed)
            propagations = solver.accum_stats()["propagations"] - before
            work -= WORK_PER_CLAUSE + WORK_PER_PROPAGATION * propagations
        return best

    def _losses(self, rents: Array) -> tuple[int, list[list[int]], list[dict[int, int]]]:
        """The constant, what each pair forgoes, and variables for "she forgoes so much or more"."""
        types = self._search.types
        surplus = types.utility.astype(object) - rents
        best = surplus.max(axis=1, keepdims=True)
        forgone = (best - surplus).tolist()
        ladders = []
        for holds, row in zip(self._holds, forgone, strict=True):
            rungs = self._variables(sorted({row[house] for house in holds}))
            for lower, higher in pairwise(rungs.values()):
                self._add([-higher, lower])
            for house, literal in holds.items():
                self._add([-literal, rungs[row[house]]])
            ladders.append(rungs)
        return best.sum() + sum(map(mul, rents.tolist(), types.capacity)), forgone, ladders

    def _rule_out(self, found: Found, needed: int) -> None:
        """One of the few agents who forgo the most must forgo less."""
        for constant, forgone, ladders in self._ladders:
            too_much = constant - needed + 1
            losses = sorted(((forgone[i][h], i) for i, h, _, _ in found.holdings), reverse=True)
            clause = []
            for loss, agent in losses:
                if too_much > 0:
                    rung = min(x for x in ladders[agent] if x >= min(loss, too_much))
                    clause.append(-ladders[agent][rung])
                    too_much -= rung
            if too_much <= 0:
                self._add(clause)
                return
