"""The lines of a certificate's proof, from whichever method gets there first."""

import math
import time
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from ....model._errors import InvalidInput
from ....model._instance import Instance
from ....model._limits import within
from ....model._numbers import Exact
from ....model._view import view
from ..._levels import LevelTree, Lists, Proof, has_highs
from ..._run import Bar, Run
from ..core.types import Types
from .hosting import host_for
from .search import PriceSearch, bisect_ceiling, cheapest_windows
from .tracing import CHEAPER, Line, Tracer

HEAD_START = 0.3  # seconds in which the search is traced alone
HEAD_START_PER_OPTION = 8e-6
LEVELS_SHARE = 6  # of the time, for each share of the trace, which is far slower to check
MOST_LINES = 10**6  # that are held back during the race


def refutation(instance: Instance, total: Exact, run: Run) -> Iterator[Line]:
    """The proof that nothing costs less than ``total``, unless ``run.stopped`` cuts it short."""
    types = Types(instance)
    budget = math.ceil(Fraction(total * view(instance).scale, types.step)) - 1
    if types.are_identical:
        if cheapest_windows(types)[0].value <= budget:
            raise InvalidInput(CHEAPER)
        yield ["window"]
        yield ["refuted"]
        return
    quiet = Run(time_limit=run.time_limit, progress=False, started=run.started)
    with PriceSearch(types, quiet) as search, Bar(run.progress, unit=" steps") as bar:
        for line in _lines(search, budget, bar):
            search.pool.check_clock()
            bar.update()
            yield line
    if quiet.stopped == "interrupt":
        raise KeyboardInterrupt
    run.stopped = quiet.stopped


def _lines(search: PriceSearch, budget: int, bar: Bar) -> Iterator[Line]:
    bisect_ceiling(search, search.types.highest_price)
    peak = min(search.peak, budget + 1)
    if peak:
        yield ["peak", peak]
        yield from Tracer(search, budget, 0, ceiling=peak - 1).lines()
    trace = Tracer(search, budget, peak).lines()
    types = search.types
    if peak <= budget and Lists.can_pay(types.utility, types.supply) and has_highs():
        trace = _first_to_finish(search, budget, trace, bar)
    yield from trace


def _first_to_finish(
    search: PriceSearch, budget: int, trace: Iterator[Line], bar: Bar
) -> Iterator[Line]:
    """The search's trace, or the proof by levels. The two take turns."""
    types = search.types
    lists = Lists(types.utility, types.supply, types.capacity)
    tree = LevelTree(lists, search.peak, types.highest_price, budget, host_for(search, lists, None))
    held_back: list[Line] = []
    turn = HEAD_START + HEAD_START_PER_OPTION * Lists.options_in(types.utility)
    while True:
        end = time.monotonic() + turn
        for line in trace:
            held_back.append(line)
            search.pool.check_clock()
            if time.monotonic() > end:
                break
        else:
            yield from held_back
            return
        within(len(held_back), MOST_LINES, "steps in the certificate")
        end = time.monotonic() + LEVELS_SHARE * turn
        while time.monotonic() < end and tree.run_round(search.run_round):
            bar.update()
        if tree.bound > budget:
            assert tree.proof is not None
            yield from _proof_by_levels(tree.proof, lists)
            return


def _proof_by_levels(root: Proof, lists: Lists) -> Iterator[Line]:
    stack = [root]
    while stack:
        proof = stack.pop()
        for top, (seat, hold, envy, scale, _) in proof.steps:
            charged = np.flatnonzero(hold.any(axis=1) | envy.any(axis=1))
            columns = (part[charged].tolist() for part in (lists.agent, lists.house, hold, envy))
            yield ["levels", top, scale, seat.tolist(), list(zip(*columns, strict=True))]
        yield list(proof.split) if proof.children else ["refuted"]
        stack += reversed(proof.children)
