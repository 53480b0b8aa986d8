"""Every allocation in turn. It is slow, and asks nothing of an objective but its value."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from ..graphs._envy import completed
from ..graphs._matching import best_holdings, welfare_units
from ..model._allocation import Holding
from ..model._errors import NotEnvyFreeable
from ..model._instance import Instance
from ..model._limits import within
from ..model._outcome import Outcome
from ..model._view import made, numbers_of
from ._run import Answer, Run

MOST_AGENTS = 1000


def minimise(instance: Instance, run: Run) -> Answer:
    """If it is stopped, the only bound is 0."""
    best = min(every_outcome(instance, run), key=run.objective.value)
    return Answer(list(numbers_of(best).holdings), {}, 0 if run.stopped else None)


def every_outcome(instance: Instance, run: Run) -> Iterator[Outcome]:
    """Those that the run admits, until it is stopped. Copies are not told apart."""
    within(instance.n, MOST_AGENTS, "agents for the method 'exhaustive'")
    units = numbers_of(instance).units
    first = sorted(best_holdings(instance))
    highest = welfare_units(units, first)
    try:
        yield from _if_possible(instance, first, run)
        for holdings in _allocations(instance, run):
            is_admitted = not run.efficient or welfare_units(units, holdings) == highest
            if is_admitted and holdings != first:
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
