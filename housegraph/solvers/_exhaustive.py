"""Every allocation in turn. It is slow, and asks nothing of an objective but its value."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from ..graphs._envy import completed
from ..graphs._matching import best_holdings, egalitarian_holdings, welfare_units
from ..model._allocation import Holding
from ..model._errors import NotEnvyFreeable
from ..model._instance import Instance
from ..model._limits import within
from ..model._numbers import Exact
from ..model._outcome import EGALITARIAN, Outcome
from ..model._view import made, numbers_of
from ._run import Analyses, Answer, MaxWelfare, Point, Run
from ._welfare import highest_welfare

MOST_AGENTS = 1000


def minimise(instance: Instance, run: Run) -> Answer:
    """If it is stopped, the only bound is 0."""
    best = min(every_outcome(instance, run), key=run.objective.value, default=None)
    holdings = list(numbers_of(best).holdings) if best else []
    return Answer(holdings, {}, 0 if run.stopped else None)


def undominated(instance: Instance, run: Run) -> tuple[list[Point], bool]:
    """By rising value, each outcome that has more welfare than all before it."""
    value = run.objective.value
    outcomes = sorted(every_outcome(instance, run), key=lambda each: (value(each), -_welfare(each)))
    points: list[Point] = []
    for outcome in outcomes:
        if not points or _welfare(outcome) > _welfare(points[-1].outcome):
            points.append(Point(outcome, 0 if run.stopped else value(outcome), not run.stopped))
    return points, not run.stopped


def max_welfare_within(
    instance: Instance, run: Run, budget: Exact, optimum: Outcome | None
) -> MaxWelfare:
    value = run.objective.value
    outcomes = [each for each in every_outcome(instance, run) if value(each) <= budget]
    best = max(outcomes, key=lambda each: (_welfare(each), -value(each)), default=optimum)
    bound = highest_welfare(instance) if run.stopped or best is None else _welfare(best)
    return MaxWelfare(best, bound, not run.stopped)


def listing(
    instance: Instance, run: Run, budget: Exact | None, only_optima: bool
) -> Iterator[Outcome]:
    value = run.objective.value
    outcomes = sorted(every_outcome(instance, run), key=value)
    if outcomes and not run.stopped:
        budget = value(outcomes[0]) if only_optima else budget
        yield from (each for each in outcomes if budget is None or value(each) <= budget)


ANALYSES = Analyses(undominated, max_welfare_within, listing)


def _welfare(outcome: Outcome) -> Exact:
    return numbers_of(outcome).welfare


def every_outcome(instance: Instance, run: Run) -> Iterator[Outcome]:
    """Those that the run admits, until it is stopped. Copies are not told apart."""
    within(instance.n, MOST_AGENTS, "agents for the method 'exhaustive'")
    units = numbers_of(instance).units
    is_egalitarian = run.efficient == EGALITARIAN
    first = sorted(egalitarian_holdings(instance)[1] if is_egalitarian else best_holdings(instance))

    def merit(holdings: list[Holding]) -> int:
        """An admitted allocation has as much of it as the first."""
        if is_egalitarian:
            return min(units[row.agent, row.house] for row in holdings)
        return welfare_units(units, holdings) if run.efficient else 0

    try:
        yield from _if_possible(instance, first, run)
        for holdings in _allocations(instance, run):
            if merit(holdings) == merit(first) and holdings != first:
                yield from _if_possible(instance, holdings, run)
    except KeyboardInterrupt:
        run.stopped = "interrupt"


def _if_possible(instance: Instance, holdings: list[Holding], run: Run) -> Iterator[Outcome]:
    with suppress(NotEnvyFreeable):
        yield completed(made(Outcome, instance, holdings), run.objective)


def _allocations(instance: Instance, run: Run) -> Iterator[list[Holding]]:
    """Depth first. The copies of one agent take their houses in rising order."""
    numbers = numbers_of(instance)
    rows = [i for i, copies in enumerate(numbers.agents.counts.tolist()) for _ in range(copies)]
    seats = numbers.houses.counts.tolist()
    stack: list[list[int]] = [[]]
    while stack and not run.must_stop():
        houses = stack.pop()
        at = len(houses)
        if at == len(rows):
            copies = Counter(zip(rows, houses, strict=True))
            yield [Holding(i, h, count) for (i, h), count in copies.items()]
            continue
        lowest = houses[-1] if at and rows[at - 1] == rows[at] else 0
        for h in range(lowest, len(seats)):
            if numbers.accepts(rows[at], h) and houses.count(h) < seats[h]:
                stack.append([*houses, h])
