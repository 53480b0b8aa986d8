"""What the descending auction decides in polynomial time."""

from typing import Any

from ..graphs._backends import backend_named
from ..graphs._envy import least_prices
from ..model._instance import as_instance
from ..model._numbers import integer_array
from ..model._outcome import Outcome
from ._engine import Engine
from ._run import Run, cost
from ._types import Found, Types


def envy_free_allocation(instance: Any) -> Outcome | None:
    """An envy-free outcome with no subsidy at all, or None if there is none.

    This is the test of Gan, Suksompong and Voudouris (2019): the descending auction with every
    ceiling at 0. It takes polynomial time; docs/algorithms.md has the proof.

    >>> envy_free_allocation([[9, 2, 1], [9, 1, 2]]).allocation
    {'a1': 'h2', 'a2': 'h3'}
    >>> envy_free_allocation([[200, 100], [200, 100]]) is None
    True
    """
    types = Types(as_instance(instance))
    with Engine(types, Run()) as engine:
        settled = engine.settle(engine.root(0), 0)
        return types.outcome(settled[1]) if settled else None
    raise KeyboardInterrupt


def bisect_ceiling(engine: Engine) -> None:
    """Raise ``engine.bound`` to B, the least common ceiling that admits an envy-free outcome.

    The best outcome met on the way is kept. The last has no subsidy above B, and somebody gets 0.
    """
    objective = engine.run.objective
    node, admitted = engine.root(engine.types.widest), engine.types.widest + 1
    ceiling = 0  # many instances need no subsidy
    while engine.bound < admitted:
        if settled := engine.settle(node, ceiling):
            node, found = settled
            admitted = found.largest
            if engine.types.welfare(found) >= engine.needed_welfare and (
                not engine.best or getattr(found, objective) < getattr(engine.best, objective)
            ):
                engine.best = found
        else:
            engine.bound = ceiling + 1
        ceiling = (engine.bound + admitted) // 2


def richest(types: Types) -> Found:
    """An outcome of maximum welfare, which is admissible whatever the options."""
    supply, capacity = integer_array(types.supply), integer_array(types.capacity)
    holdings = backend_named("scipy").match(types.utility, supply, capacity)
    prices = least_prices(types.utility, holdings)
    return Found(cost(holdings, prices), holdings, prices)


def start(engine: Engine) -> None:
    """The first outcome and the first bound."""
    if engine.run.efficient:
        engine.best = richest(engine.types)
        engine.needed_welfare = engine.types.welfare(engine.best)
    bisect_ceiling(engine)
