"""The minimum subsidy as one utility varies."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from .._batch import Rows
from ..model._acceptable import is_unacceptable
from ..model._display import Printout, cell_text, shown_rows
from ..model._errors import Infeasible, InvalidInput
from ..model._instance import Instance, as_instance
from ..model._numbers import Number, simplify
from ..model._outcome import Solved
from ..model._types import InstanceLike, NumberLike
from ..model._view import view
from ..solvers._run import Bar, Run
from ..solvers._solve import solve, solve_after_one_change

POINTS = 40


class Response(NamedTuple):
    """The minimum subsidy at one value of the utility.

    Attributes:
        value: The utility.
        total: The proved minimum; infinite if not everybody can be housed.
    """

    value: Number
    total: Number


class Sensitivity(Rows[Response]):
    """A :class:`Response` for each value that was proved.

    Attributes:
        instance: The instance as it was given.
        agent: Whose utility varies.
        house: For which house.
        solutions: An optimum for each row; None where not everybody can be housed.
        unproved: The values that a time limit or Ctrl-C left without a row.
    """

    unproved: Sequence[NumberLike] = ()  # for rows that release 0.1 pickled

    def __init__(self, instance: Instance, agent: Hashable, house: Hashable) -> None:
        super().__init__([], False)
        self.instance = instance
        self.agent = agent
        self.house = house
        self.solutions: list[Solved | None] = []
        self.unproved = []

    def _header_and_rows(self) -> tuple[list[str], list[Response]]:
        return list(Response._fields), list(self)

    def _printout(self, full: bool) -> Printout:
        title = f"Minimum subsidy as the utility of {cell_text(self.agent)} for "
        title += f"{cell_text(self.house)} varies" + ("" if self.complete else ", until it stopped")
        facts = [("Not proved for", ", ".join(map(cell_text, self.unproved)))]
        shown = shown_rows(list(self), full)
        return Printout(title, Response._fields, shown, facts if self.unproved else ())


def sensitivity(
    instance: InstanceLike,
    agent: Hashable,
    house: Hashable,
    values: Iterable[NumberLike] | None = None,
    *,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Sensitivity:
    """Find the minimum subsidy as one agent's utility for one house varies.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.
        agent: The label of an agent.
        house: The label of a house.
        values: The utilities to try. By default they are her present one, and round numbers to a
            little beyond the table's range.
        time_limit: The most seconds to spend; by default there is no limit.
        progress: True always shows progress and False never; by default long runs do.

    Returns:
        A row for each value. After a time limit or Ctrl-C, it has those that were proved, and
        ``unproved`` has the rest.

    Examples:
        >>> [row.total for row in sensitivity([[25, 75], [0, 100]], "a1", "h1", [0, 50, 100])]
        [75, 25, 0]
    """
    instance = as_instance(instance)
    run = Run(time_limit=time_limit)
    now = instance.utility(agent, house)
    rows = Sensitivity(instance, agent, house)
    if values is not None and not isinstance(values, Iterable):
        raise InvalidInput(f"values must list the utilities, as range(10) does, not {values!r}")
    values = sorted({now, *_spread(instance)}) if values is None else list(values)
    numbers = view(instance)
    position = numbers.agents.position(agent), numbers.houses.position(house)
    rows.unproved = list(values)
    with suppress(KeyboardInterrupt), Bar(progress, total=len(values), unit=" values") as bar:
        for value in values:
            try:
                changed = instance.replace({(agent, house): value})
                solution = solve_after_one_change(instance, changed, *position)
                solution = solution or solve(
                    changed, time_limit=max(run.remaining(), 0), progress=False
                )
            except Infeasible:
                solution = None
            if solution and (solution.stopped or not solution.optimal):
                return rows
            shown = -math.inf if is_unacceptable(value) else changed.utility(agent, house)
            rows._rows.append(Response(shown, solution.total if solution else math.inf))
            rows.solutions.append(solution)
            rows.unproved = rows.unproved[1:]
            bar.update()
        rows.complete = True
    return rows


def _spread(instance: Instance) -> list[Number]:
    """About ``POINTS`` round numbers, over the table's range and a quarter more at each end."""
    numbers = view(instance)
    units = numbers.units if numbers.barred is None else numbers.units[~numbers.barred]
    low = Fraction(int(units.min()), numbers.scale)
    high = Fraction(int(units.max()), numbers.scale)
    steps = (Fraction(digit * 10**power, 10**20) for power in range(9999) for digit in (1, 2, 5))
    least = max((high - low) * 3 / 2 / POINTS, Fraction(1, numbers.scale))
    step: Fraction = next(step for step in steps if step >= least)
    margin = max((high - low) / 4, step)
    first = math.floor((low - margin if low < 0 else max(low - margin, Fraction(0))) / step)
    values = (step * k for k in range(first, math.ceil((high + margin) / step) + 1))
    return [numbers.shown(simplify(value)) for value in values]
