"""All that a tree holds within a budget, by rising value."""

from collections.abc import Iterator
from functools import partial

from ..._run import Run
from .trial import SHORTEST_ROUND, Grown, Workers
from .types import Found

MOST_HELD_BACK = 32  # finds, to be sorted; it grows with those that were asked for


class Lister:
    """One worker, in short rounds between which the clock is read, so that it can wait."""

    def __init__(self, trial: Workers[Grown], run: Run) -> None:
        self.run = run
        self.search = trial.search
        self.budget = 0  # which may be lowered during a pass
        self._make_room = trial.make_room
        self._begin_trial = trial.begin
        self._tree = trial.trees[0]
        self._tree.listing = True

    def above(self, level: int, most: int) -> Iterator[Found]:
        """By rising value. Ties can be countless, so a level with many is passed on as it comes."""
        step = 1 + level // 100
        held_back = MOST_HELD_BACK
        while level < most and not self.run.stopped:
            budget = min(level + step, most)
            found = []
            for each in self.within(budget):
                if each.value > level:
                    found.append(each)
                if len(found) > held_back:
                    self.budget = max(each.value for each in found) - 1
                    found = [each for each in found if each.value <= self.budget]
            if self.run.stopped:
                return
            yield from sorted(found, key=lambda each: each.value)
            level = self.budget
            held_back += len(found)
            step = 2 * step if level == budget else 1 + step // 2
            if level < budget:
                level += 1
                yield from (each for each in self.within(level) if each.value == level)

    def within(self, budget: int) -> Iterator[Found]:
        """One pass, in any order."""
        tree = self._tree
        self.budget = budget
        self._begin()
        while tree.depth and not self.run.must_stop():
            tree.has_set = False
            tree.budget = self._tree_budget()
            self._make_room()
            self.search.run_round(partial(tree.advance, 10 * SHORTEST_ROUND))
            found = self.search.found(tree.record) if tree.has_set else None
            if found and found.value <= self.budget and self.search.has_needed_welfare(found):
                yield found

    def _begin(self) -> None:
        self._begin_trial(self.budget)

    def _tree_budget(self) -> int:
        return self.budget
