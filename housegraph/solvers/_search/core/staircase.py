"""What is known of the least value for each welfare: outcomes from above, and bounds from below."""

from bisect import bisect_left, bisect_right
from itertools import pairwise

from .types import Found, Types

ANY_WELFARE = -1
WIDE = 1 / 12  # of the range of welfare: a longer stretch without an attempt gets one in its middle


class Staircase:
    """The outcomes that no other known one dominates, by rising value and welfare.

    None has more welfare than ``top``, or a value as high as ``never``. A bound for one welfare
    holds for every higher one.
    """

    def __init__(self, types: Types, never: int) -> None:
        self.never = never
        self.top = ANY_WELFARE
        self._types = types
        self.outcomes: list[Found] = []
        self.welfares: list[int] = []
        self._bounds = {ANY_WELFARE: 0}

    def add(self, found: Found) -> None:
        """Keep the outcome unless a known one is as good, and drop those that it dominates."""
        welfare = self._types.welfare(found)
        richer = bisect_left(self.welfares, welfare)
        if richer < len(self.outcomes) and self.outcomes[richer].value <= found.value:
            return
        first = bisect_left(self.outcomes, found.value, key=lambda each: each.value)
        end = bisect_right(self.welfares, welfare)
        self.outcomes[first:end] = [found]
        self.welfares[first:end] = [welfare]

    def raise_bound(self, welfare: int, bound: int) -> None:
        self._bounds[welfare] = max(bound, self.bound(welfare))

    def bound(self, welfare: int) -> int:
        """No outcome with this much welfare costs less."""
        return max(bound for less, bound in self._bounds.items() if less <= welfare)

    def cheapest_with(self, welfare: int) -> Found | None:
        at = bisect_left(self.welfares, welfare)
        return self.outcomes[at] if at < len(self.outcomes) else None

    def best_within(self, budget: int) -> Found | None:
        within = [found for found in self.outcomes if found.value <= budget]
        return within[-1] if within else None

    def most_welfare_within(self, budget: int) -> int:
        """No outcome within the budget has more."""
        too_dear = [welfare - 1 for welfare, bound in self._bounds.items() if bound > budget]
        return min([self.top, *too_dear])

    def is_undominated(self, value: int, welfare: int) -> bool:
        """Whether it is proved that no outcome is better in one of these, and as good in both."""
        return self.bound(welfare) == value and self.most_welfare_within(value) == welfare

    def open_welfares(self) -> list[int]:
        """Where an outcome may be missing: just above a known welfare, and below the next value."""
        just_above = [ANY_WELFARE, *(welfare + 1 for welfare in self.welfares)]
        return [welfare for welfare in just_above if welfare <= self.top and self._is_open(welfare)]

    def least_explored(self, due: list[int], tried: list[int]) -> int:
        """The next welfare to try: first the two ends, and then the farthest from those tried."""
        if due[0] == ANY_WELFARE:
            return ANY_WELFARE
        lowest, highest = self.welfares[0], self.top
        if highest not in tried and self._is_open(highest):
            return highest
        marks = sorted({lowest, highest, *(max(welfare, lowest) for welfare in tried)})
        wide = max(WIDE * (highest - lowest), 4)
        middles = [(low + high) // 2 for low, high in pairwise(marks) if high - low > wide]
        candidates = due + [welfare for welfare in middles if self._is_open(welfare)]
        return max(candidates, key=lambda welfare: min(abs(welfare - mark) for mark in marks))

    def _is_open(self, welfare: int) -> bool:
        found = self.cheapest_with(welfare)
        return self.bound(welfare) < (found.value if found else self.never)
