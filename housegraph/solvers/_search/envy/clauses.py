"""A counting measure as clauses, for a SAT solver that refutes one bound after another."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from itertools import compress, count, permutations, product

import numpy as np

from ....model._allocation import Holding
from ..core.types import BARRED, Found
from .search import EnvySearch

MOST_CLAUSES = 300_000
WORK_PER_PROPAGATION = 60  # in the search's cells; measured roughly


def obstacle(search: EnvySearch) -> str | None:
    """Why clauses do not suit the question, if they do not."""
    agents, houses = search.types.instance.n, len(search.types.capacity)
    if search.arcs is not None:
        views = len(search.arcs)
    else:
        views = agents * agents if _must_tell_holders_apart(search) else agents
    if (views + 10 * agents) * houses > MOST_CLAUSES:
        return "it would need too many clauses"
    return None


def _must_tell_holders_apart(search: EnvySearch) -> bool:
    """Without a network it is enough to know which houses are filled, unless seats are counted."""
    types = search.types
    is_enviable = (types.utility.max(axis=0) > 0).tolist()
    has_seats = any(seats > 1 for seats in compress(types.capacity, is_enviable))
    return search.shape.sums_over_envied and has_seats


class Clauses:
    """Variables: ``holds[i][h]``; ``gets[i][s]``, her house is worth s or more; and the envies.

    MiniCard is MiniSat with a native "at most". Told to expect an interrupt, it releases the GIL
    and leaves the handler of Ctrl-C alone. python-sat's own encoders replace that handler, so the
    counter is built here.
    """

    def __init__(self, search: EnvySearch, most: int) -> None:
        """It counts up to ``most``."""
        from pysat.solvers import Minicard

        self._search = search
        self._solver = Minicard()
        self._add = self._solver.add_clause
        self._fresh = count(1)
        types = search.types
        self._types = np.repeat(range(len(types.supply)), types.supply).tolist()  # of each agent
        self._worth = types.costs.worth[self._types].tolist()
        self._factor = [types.costs.factor[each] for each in self._types]
        self._accepts = (types.utility != BARRED)[self._types].tolist()
        usable = search.restriction.usable[self._types]
        self._holds = [self._variables(np.flatnonzero(row).tolist()) for row in usable]
        self._gets = [self._ladder(agent) for agent in range(len(self._types))]
        self._filled = self._add_seats()
        envies = self._add_envies()
        if search.shape.sums_over_agents:
            envies = [[envy for each in envies for envy in each]]
        self._counters = [self._counter(each, most) for each in envies]

    def advance(self, bound: int, work: int) -> tuple[int, Found | None]:
        """Given that nothing is below the bound: a higher one, or an allocation that meets it."""
        assert self._search.best
        solver = self._solver
        end = solver.accum_stats()["propagations"] + work // WORK_PER_PROPAGATION
        while bound < self._search.best.value:
            left = end - solver.accum_stats()["propagations"]
            too_many = [each[bound] for each in self._counters if bound < len(each)]
            is_met = self._solve([-literal for literal in too_many], max(left, 1))
            if is_met is None:
                break
            if is_met:
                return bound, self._found(bound)
            bound += 1
        return bound, None

    def _solve(self, assumptions: list[int], propagations: int) -> bool | None:
        """Whether the clauses can be met; None if that takes more than so many propagations.

        python-sat reads the budget as a C long into 64 bits. On Windows a long has 32, so the rest
        is left to chance, and the budget may never run out. A timer therefore stands behind it.
        """
        solver = self._solver
        solver.prop_budget(propagations)
        with self._search.pool.watching(solver.interrupt):
            is_met = solver.solve_limited(assumptions, expect_interrupt=True)
        solver.clear_interrupt()
        return is_met

    def _found(self, value: int) -> Found:
        true = set(self._solver.get_model())
        copies: dict[tuple[int, int], int] = defaultdict(int)
        for agent_type, holds in zip(self._types, self._holds, strict=True):
            held = next(house for house, literal in holds.items() if literal in true)
            copies[agent_type, held] += 1
        holdings = [Holding(agent, house, many) for (agent, house), many in copies.items()]
        return Found(value, holdings, {})

    def _variables(self, keys: Iterable[int]) -> dict[int, int]:
        return {key: next(self._fresh) for key in keys}

    def _ladder(self, agent: int) -> dict[int, int]:
        """She holds exactly one house, and each rung says that it is worth so much or more."""
        holds, utility = self._holds[agent], self._worth[agent]
        self._solver.add_atmost(list(holds.values()), 1)
        gets = self._variables(sorted(set(compress(utility, self._accepts[agent]))))
        at_level = defaultdict(list)
        for house, literal in holds.items():
            at_level[utility[house]].append(literal)
        rungs = list(gets.values())
        self._add([rungs[0]])
        for at, (value, rung) in enumerate(gets.items()):
            higher = rungs[at + 1 : at + 2]  # none for the top one
            self._add([-rung, *higher, *at_level[value]])
            for literal in at_level[value]:
                self._add([-literal, rung])
            for above in higher:
                self._add([-above, rung])
                for literal in at_level[value]:
                    self._add([-literal, -above])
        return gets

    def _add_seats(self) -> dict[int, int]:
        """No house is overfull. Returns a variable for each house that says that it is filled."""
        types, full = self._search.types, self._search.restriction.full
        filled = self._variables(range(len(types.capacity)))
        for house, seats in enumerate(types.capacity):
            holders = [holds[house] for holds in self._holds if house in holds]
            self._solver.add_atmost(holders, seats)
            self._add([-filled[house], *holders])
            for literal in holders:
                self._add([-literal, filled[house]])
            if full[house]:
                self._solver.add_atmost([-literal for literal in holders], len(holders) - seats)
        # This follows from the rest, but only by a count that clauses are slow to make.
        spare = sum(types.capacity) - len(self._types)
        if spare < len(filled):
            self._solver.add_atmost([-literal for literal in filled.values()], spare)
        return filled

    def _add_envies(self) -> list[list[int]]:
        """For each agent, the variables of which each counts 1."""
        search, agents = self._search, range(len(self._types))
        views: Iterable[tuple[int, int, dict[int, int]]]  # who looks at whom, in which houses
        if search.arcs is not None:
            views = ((i, j, self._holds[j]) for i, j in search.arcs.tolist())
        elif _must_tell_holders_apart(search):
            views = ((i, j, self._holds[j]) for i, j in permutations(agents, 2))
        else:  # all are equals, so any agent stands for the holder
            views = ((i, i, {h: x}) for i, (h, x) in product(agents, self._filled.items()))
        ladders = [
            ([factor * level for level in gets], list(gets.values()))
            for factor, gets in zip(self._factor, self._gets, strict=True)
        ]
        envies: list[list[int]] = [[] for _ in agents]
        for i, j, houses in views:
            levels, rungs = ladders[i]
            # The lowest rung on which she does not envy that house, if there is one.
            content = {
                house: bisect_left(levels, self._factor[j] * self._worth[i][house])
                for house in houses
                if self._accepts[i][house]
            }
            enviable = [house for house, at in content.items() if at > 0]
            if enviable and (search.shape.sums_over_envied or not envies[i]):
                envies[i].append(next(self._fresh))
            for house in enviable:
                at = content[house]
                self._add([-houses[house], *rungs[at : at + 1], envies[i][-1]])
        return envies

    def _counter(self, literals: list[int], most: int) -> list[int]:
        """A totalizer: its entry k must be true if more than k of the literals are."""
        if len(literals) <= 1:
            return literals
        left = self._counter(literals[: len(literals) // 2], most)
        right = self._counter(literals[len(literals) // 2 :], most)
        sums = [next(self._fresh) for _ in range(min(len(left) + len(right), most))]
        for side in (left, right):
            for literal, at_least in zip(side, sums, strict=False):
                self._add([-literal, at_least])
        for k, one in enumerate(left):
            for other, at_least in zip(right, sums[k + 1 :], strict=False):
                self._add([-one, -other, at_least])
        return sums
