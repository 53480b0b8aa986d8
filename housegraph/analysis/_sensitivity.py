"""The minimum of an objective as one utility varies."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from .._batch import Rows
from ..model._acceptable import is_unacceptable
from ..model._display import Printout, cell_text, shown_rows
from ..model._errors import Infeasible, InvalidInput, Undecided
from ..model._features import unhandled
from ..model._instance import Instance, as_instance
from ..model._numbers import Number, simplify
from ..model._objectives import TOTAL, objective_named
from ..model._outcome import EGALITARIAN, Solved
from ..model._types import InstanceLike, NumberLike
from ..model._view import numbers_of
from ..solvers._methods import analyses_for
from ..solvers._run import Bar, Run
from ..solvers._solve import minimise, solve_after_one_change

POINTS = 40


class Response(NamedTuple):
    """The minimum at one value of the utility.

    Attributes:
        value: The utility.
        total: The objective's proved minimum; infinite if there is no outcome.
    """

    value: Number
    total: Number


class Sensitivity(Rows[Response]):
    """A :class:`Response` for each value that was proved.

    Attributes:
        instance: The instance as it was given.
        agent: Whose utility varies.
        house: For which house.
        objective: The name of what is minimised.
        efficient: Which allocations are admitted, as it was given.
        solutions: An optimum for each row; None where there is no outcome.
        unproved: The values that a time limit or Ctrl-C left without a row.
    """

    unproved: Sequence[NumberLike] = ()  # for rows that release 0.1 pickled
    objective = TOTAL.name
    efficient: bool | str = False

    def __init__(self, instance: Instance, agent: Hashable, house: Hashable) -> None:
        super().__init__([], False)
        self.instance = instance
        self.agent = agent
        self.house = house
        self.solutions: list[Solved | None] = []
        self.unproved = []

    @property
    def quantity(self) -> str:
        """What is minimised, in words."""
        objective = objective_named(self.objective)
        words = "minimum subsidy" if objective is TOTAL else f"{objective.meaning} (minimum)"
        among = {False: "", True: " at maximum welfare", EGALITARIAN: ", egalitarian"}
        return words + among[self.efficient]

    def _header_and_rows(self) -> tuple[list[str], list[Response]]:
        return ["value", self.objective], list(self)

    def _printout(self, full: bool) -> Printout:
        title = f"{self.quantity.capitalize()} as the utility of {cell_text(self.agent)} for "
        title += f"{cell_text(self.house)} varies" + ("" if self.complete else ", until it stopped")
        facts = [("Not proved for", ", ".join(map(cell_text, self.unproved)))]
        shown = shown_rows(list(self), full)
        return Printout(title, ["value", self.objective], shown, facts if self.unproved else ())


def sensitivity(
    instance: InstanceLike,
    agent: Hashable,
    house: Hashable,
    values: Iterable[NumberLike] | None = None,
    *,
    objective: str = "total",
    efficient: bool | str = False,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Sensitivity:
    """Find the minimum subsidy, or another minimum, as one agent's utility for one house varies.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.
        agent: The label of an agent.
        house: The label of a house.
        values: The utilities to try. By default they are her present one, and round numbers to a
            little beyond the table's range.
        objective: The ``"total"`` subsidy, the ``"largest"``, or a measure of envy without money,
            such as ``"envious"``.
        efficient: Admit only allocations of maximum welfare. For a measure of envy, it may be
            ``"egalitarian"``, as for :func:`~housegraph.least_envy`.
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
    run = Run(objective_named(objective), efficient, time_limit=time_limit, progress=False)
    analyses_for(instance, run.objective)  # which refuses a feature that no method takes
    is_the_papers = run.objective is TOTAL and not (run.efficient or unhandled(instance))
    now = instance.utility(agent, house)
    rows = Sensitivity(instance, agent, house)
    rows.objective, rows.efficient = objective, run.efficient
    if values is not None and not isinstance(values, Iterable):
        raise InvalidInput(f"values must list the utilities, as range(10) does, not {values!r}")
    values = sorted({now, *_spread(instance)}) if values is None else list(values)
    numbers = numbers_of(instance)
    position = numbers.agents.position(agent), numbers.houses.position(house)
    rows.unproved = list(values)
    with suppress(KeyboardInterrupt), Bar(progress, total=len(values), unit=" values") as bar:
        for value in values:
            try:
                changed = instance.replace({(agent, house): value})
                quick = is_the_papers and solve_after_one_change(instance, changed, *position)
                solution: Solved | None = quick or minimise(changed, replace(run))
            except Infeasible:
                solution = None
            except Undecided:
                return rows
            if solution and (solution.stopped or not solution.optimal):
                return rows
            shown = -math.inf if is_unacceptable(value) else changed.utility(agent, house)
            rows._rows.append(Response(shown, solution.value if solution else math.inf))
            rows.solutions.append(solution)
            rows.unproved = rows.unproved[1:]
            bar.update()
        rows.complete = True
    return rows


def _spread(instance: Instance) -> list[Number]:
    """About ``POINTS`` round numbers, over the table's range and a quarter more at each end."""
    numbers = numbers_of(instance)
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
