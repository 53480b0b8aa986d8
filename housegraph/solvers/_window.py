"""Section 4.2: identical utilities."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..model._allocation import Holding
from ..model._display import Displayed, Printout, cell_text, shown_rows
from ..model._errors import NotApplicable
from ..model._instance import Instance, as_instance
from ..model._numbers import Array, Number, with_room
from ..model._objectives import TOTAL
from ..model._types import InstanceLike
from ..model._view import view
from ._run import Answer, Run


class Window(NamedTuple):
    """n houses that are consecutive in the order of rising utility.

    Attributes:
        start: The position of the first in that order, from 0.
        bottom: The worst of them.
        top: The best of them.
        cost: The total subsidy that raises each to the best.
    """

    start: int
    bottom: Hashable
    top: Hashable
    cost: Number


@dataclass(frozen=True, repr=False)
class Windows(Displayed):
    """What :func:`window_costs` returns.

    Attributes:
        houses: The houses, by rising utility.
        windows: Each :class:`Window`, in the same order.
    """

    houses: list[Hashable]
    windows: list[Window]

    @property
    def costs(self) -> list[Number]:
        """The total subsidy of each window."""
        return [window.cost for window in self.windows]

    def _printout(self, full: bool) -> Printout:
        rows = [[start, cell_text(low), cell_text(top), c] for start, low, top, c in self.windows]
        header = ["start", "worst house", "best house", "subsidy"]
        return Printout("Windows of consecutive houses", header, shown_rows(rows, full))


def obstacle(instance: Instance, run: Run | None = None) -> str | None:
    """Rows that differ by a constant count as identical, since they envy alike."""
    numbers = view(instance)
    if numbers.barred is not None:
        return "it needs finite utilities, and some house is unacceptable"
    units = numbers.units
    for i in range(1, len(units)):
        shift = units[i] - units[0]
        if (shift != shift[0]).any():
            agents = numbers.agents
            return f"it needs identical utilities, and {agents.name(i)} differs from the first"
    return None


def solve_window(instance: Instance, run: Run) -> Answer:
    """The cheapest n consecutive houses in sorted order; each is topped up to the best of them."""
    numbers = view(instance)
    row, counts, n = numbers.units[0], numbers.houses.counts, instance.n
    if numbers.houses.single:
        values = np.sort(row)
        sorted_counts = None
    else:
        order = np.argsort(row, kind="stable")
        values, sorted_counts = row[order], counts[order]
    _, bottoms, tops, totals = _windows(values, sorted_counts, n)
    costs = totals if run.objective is TOTAL else values[tops] - values[bottoms]
    # Of equally cheap windows, the last has the most welfare.
    best = len(costs) - 1 - (0 if run.efficient else int(costs[::-1].argmin()))
    low, top = values[bottoms][best], values[tops][best]
    return _window_between(instance, low, top)


def _window_between(instance: Instance, low: int, top: int) -> Answer:
    """The n best houses whose utilities lie between these two."""
    numbers = view(instance)
    row, counts = numbers.units[0], numbers.houses.counts
    inside = np.flatnonzero((row >= low) & (row <= top))
    inside = inside[np.argsort(-row[inside], kind="stable")][: min(instance.n, len(inside))]
    holdings = _hand_out(numbers.agents.counts.tolist(), inside.tolist(), counts[inside].tolist())
    return Answer(holdings, {h: int(top) - int(row[h]) for _, h, _, _ in holdings})


def cheapest_of_each_top(instance: Instance) -> list[Answer]:
    """Every window of the least total, the best houses first. All utilities must differ."""
    numbers = view(instance)
    order = np.argsort(numbers.units[0])
    values = numbers.units[0][order]
    _, bottoms, tops, totals = _windows(values, numbers.houses.counts[order], instance.n)
    cheapest = np.flatnonzero(totals == totals.min())[::-1]
    ends = zip(values[bottoms][cheapest], values[tops][cheapest], strict=True)
    return [_window_between(instance, low, top) for low, top in ends]


def houses_after_one_change(instance: Instance, house: int, gain: Number) -> list[int]:
    """The houses of an optimum, when one agent's utility for one house changes by ``gain`` units.

    The instance is the one before, with identical utilities, three agents or more, and no counts.
    docs/algorithms.md, "One changed utility", has the proof.
    """
    row = with_room(view(instance).units[0], 2 * instance.m)
    n = instance.n
    if gain <= 0:  # somebody else would hold that house, so nothing changes
        return [holding.house for holding in solve_window(instance, Run()).holdings]
    others = np.delete(np.arange(instance.m), house)
    others = others[np.argsort(row[others], kind="stable")]
    values = row[others]
    own = int(row[house])
    totals = _windows(values, None, n - 1).totals
    choices = []
    for start, (total, top) in enumerate(
        zip(totals.tolist(), values[n - 2 :].tolist(), strict=True)
    ):
        level = max(top, own)  # what each of the others gets
        paid = total + (n - 1) * (level - top) + max(0, level - own - gain)
        choices.append((paid, start, n - 1))
    if len(others) >= n:
        without_it = _windows(values, None, n).totals
        choices.append((int(without_it.min()), int(without_it.argmin()), n))
    _, start, size = min(choices)
    chosen = others[start : start + size].tolist()
    return chosen if size == n else [*chosen, house]


def window_costs(instance: InstanceLike) -> Windows:
    """Find the total subsidy of every n consecutive houses, for identical utilities (Section 4.2).

    It takes O(m log m) time. With house counts there is one window for each house that can be on
    top, ending at its last copy; the others cost no less.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.

    Returns:
        The sorted houses, and the windows.

    Raises:
        NotApplicable: The rows differ by more than constants, or a house is unacceptable.

    Examples:
        >>> window_costs(Instance([[9, 1, 4, 6]], agent_counts=[2])).costs
        [3, 2, 3]
    """
    instance = as_instance(instance)
    reason = obstacle(instance)
    if reason:
        raise NotApplicable(f"there are no windows: {reason}")
    numbers = view(instance)
    order = np.argsort(numbers.units[0], kind="stable")
    counts = None if numbers.houses.single else numbers.houses.counts[order]
    starts, bottoms, tops, totals = _windows(numbers.units[0][order], counts, instance.n)
    label = numbers.houses.label
    rows = zip(starts, order[bottoms].tolist(), order[tops].tolist(), totals.tolist(), strict=True)
    return Windows(
        [label(h) for h in order.tolist()],
        [Window(int(at), label(low), label(top), numbers.number(c)) for at, low, top, c in rows],
    )


class _Sweep(NamedTuple):
    """All windows at once. ``bottoms`` and ``tops`` index the sorted values."""

    starts: range | Array
    bottoms: slice | Array
    tops: slice | Array
    totals: Array


def _windows(values: Array, counts: Array | None, n: int) -> _Sweep:
    """A window costs n·u(top) − Σu, which prefix sums give."""
    m = len(values) if counts is None else int(counts.sum())
    values = with_room(values, 2 * m)
    prefix = np.zeros(len(values) + 1, dtype=values.dtype)
    if counts is None:
        np.cumsum(values, out=prefix[1:])
        totals = n * values[n - 1 :]
        totals -= prefix[n:]
        totals += prefix[:-n]
        return _Sweep(range(m - n + 1), slice(m - n + 1), slice(n - 1, m), totals)
    np.cumsum(values * counts, out=prefix[1:])
    ends = np.cumsum(counts)
    tops = np.flatnonzero(ends >= n)
    starts = ends[tops] - n
    bottoms = np.searchsorted(ends, starts, side="right")
    below = prefix[bottoms + 1] - (ends[bottoms] - starts) * values[bottoms]
    return _Sweep(starts, bottoms, tops, n * values[tops] - (prefix[tops + 1] - below))


def _hand_out(supply: list[int], houses: list[int], spare: list[int]) -> list[Holding]:
    holdings = []
    at = 0
    for agent, waiting in enumerate(supply):
        while waiting:
            copies = min(waiting, spare[at])
            holdings.append(Holding(agent, houses[at], copies))
            waiting -= copies
            spare[at] -= copies
            if not spare[at]:
                at += 1
    return holdings
