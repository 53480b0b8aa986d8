"""A good outcome and a proved lower bound, in polynomial time."""

from ..model._instance import Instance
from ._ceilings import start
from ._engine import Engine
from ._run import Answer, Run
from ._search import GRACE_SECONDS, Neighbourhoods, answer_of, minimise_largest, minimise_total
from ._types import Types

PASSES = 50_000  # the work allowed, in passes over the table
MOST_WORK = 2 * 10**9


def solve_approximate(instance: Instance, run: Run) -> Answer:
    """The auction's outcome, which costs at most n − 1 times the least, then local search.

    The rest of a fixed amount of work goes into the bound. ``efficient`` forfeits the guarantee.
    """
    with Engine(Types(instance), run, GRACE_SECONDS) as engine:
        start(engine)
        engine.end_grace()
        effort = min(PASSES * engine.cells, MOST_WORK)
        if run.objective == "total":
            Neighbourhoods(engine).improve(effort / 2)
            minimise_total(engine, engine.work + effort / 2)
        else:
            minimise_largest(engine, effort)
    return answer_of(engine)
