"""Proposition 4.2: as many houses as agents."""

from ..graphs._backends import backend_named
from ..graphs._envy import least_prices
from ..model._instance import Instance
from ..model._view import view
from ._run import Answer, Run


def obstacle(instance: Instance, run: Run) -> str | None:
    if instance.m == instance.n:
        return None
    return f"it needs as many houses as agents, and there are {instance.m:,} for {instance.n:,}"


def solve_matching(instance: Instance, run: Run) -> Answer:
    """Any maximum-weight matching, with the longest envy paths as subsidies.

    By Lemmas 4.3 to 4.5 the choice of matching does not matter. Each subsidy is the least
    possible, so the outcome is also optimal for the largest subsidy, and efficient.
    """
    backend = backend_named(run.backend)
    numbers = view(instance)
    holdings = backend.match(numbers.units, numbers.agents.counts, numbers.houses.counts)
    return Answer(holdings, least_prices(numbers.units, holdings, backend))
