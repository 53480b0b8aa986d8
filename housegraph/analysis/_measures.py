"""Functions of an instance, for experiments and searches, and the worst-case bound."""

from fractions import Fraction
from typing import Any

import numpy as np

from ..model._errors import InvalidInput
from ..model._instance import Instance, as_instance
from ..model._limits import MOST_CELLS, within
from ..model._numbers import Exact, Number, exact, simplify, with_room
from ..model._side import whole
from ..solvers._methods import solve
from ..solvers._run import in_batch
from ..solvers._search import auction_outcome, envy_free_allocation


def minimum_subsidy(instance: Any) -> Number:
    """The least total, always proved: Ctrl-C raises."""
    with in_batch():
        return solve(instance).total


def needs_no_subsidy(instance: Any) -> bool:
    """Whether some allocation is envy-free as it stands. Takes polynomial time."""
    return envy_free_allocation(instance) is not None


def approximation_ratio(instance: Any, *, local_search: bool = True) -> Exact:
    """The total of ``method="approximate"`` over the least total; 1 where both are 0.

    Without ``local_search`` it is that of the auction's outcome, for which n − 1 is proved.
    """
    instance = as_instance(instance)
    with in_batch():
        least = solve(instance)._total
        if not least:
            return 1
        if local_search:
            return simplify(Fraction(solve(instance, method="approximate")._total, least))
    return simplify(Fraction(auction_outcome(instance)._total, least))


def subsidy_bound(instance: Any) -> Number:
    """(n − 1)·Δ, with Δ the widest range of one agent's utilities. No instance needs more.

    With unacceptable houses it is n·(n − 1)/2·Δ, since envy can then add up along a path.

    >>> subsidy_bound(tight_instance(4, 10)), minimum_subsidy(tight_instance(4, 10))
    (30, 30)
    """
    instance = as_instance(instance)
    units = with_room(instance._units, 2)
    best, paid = units.max(axis=1, keepdims=True), instance.n - 1
    if instance._barred is not None:
        units, paid = np.where(instance._barred, best, units), instance.n * paid // 2
    return instance._number(paid * int((best - units).max()))


def tight_instance(n: int, delta: Any = 1) -> Instance:
    """n agents and n houses, of which all want the same one: it needs exactly (n − 1)·Δ."""
    within((n := whole(n, "n")) ** 2, MOST_CELLS, "cells")
    if exact(delta, "delta") < 0:
        raise InvalidInput(f"delta is {delta}, but must be 0 or more")
    return Instance([[delta] + [0] * (n - 1)] * n)
