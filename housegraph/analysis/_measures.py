"""Functions of an instance, for experiments and searches, and the worst-case bound."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from ..model._errors import InvalidInput
from ..model._instance import Instance, as_instance
from ..model._limits import MOST_CELLS, within
from ..model._numbers import Exact, Number, exact, simplify, with_room
from ..model._side import whole
from ..model._types import InstanceLike, NumberLike
from ..model._view import view
from ..solvers._run import in_batch
from ..solvers._search import auction_outcome, envy_free_allocation
from ..solvers._solve import solve


def minimum_subsidy(instance: InstanceLike) -> Number:
    """Find the least total subsidy over all allocations.

    It is always proved, so Ctrl-C raises. For the least subsidies of one given allocation, see
    :func:`housegraph.minimal_subsidy`.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.

    Returns:
        The total of :func:`housegraph.solve`.

    Examples:
        >>> minimum_subsidy([[200, 100], [200, 100]])
        100
    """
    with in_batch():
        return solve(instance).total


def needs_no_subsidy(instance: InstanceLike) -> bool:
    """Tell, in polynomial time, whether some allocation is envy-free as it stands.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.

    Returns:
        True if the minimum subsidy is 0.

    Examples:
        >>> needs_no_subsidy([[200, 100], [200, 100]])
        False
    """
    return envy_free_allocation(instance) is not None


def approximation_ratio(instance: InstanceLike, *, local_search: bool = True) -> Exact:
    """Compare the total of ``method="approximate"`` with the least total.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.
        local_search: If false, take the auction's outcome instead, for which a ratio of at most n −
            1 is proved.

    Returns:
        Their exact ratio; 1 where both are 0.

    Examples:
        >>> approximation_ratio([[1, 0, 0, 1], [0, 2, 0, 1], [0, 2, 0, 1]], local_search=False)
        2
    """
    instance = as_instance(instance)
    with in_batch():
        least = view(solve(instance)).total
        if not least:
            return 1
        if local_search:
            return simplify(Fraction(view(solve(instance, method="approximate")).total, least))
    return simplify(Fraction(view(auction_outcome(instance)).total, least))


def subsidy_bound(instance: InstanceLike) -> Number:
    """Give a total subsidy that is always enough.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.

    Returns:
        (n − 1)·Δ, where Δ is the widest range of one agent's utilities. With unacceptable houses it
        is n·(n − 1)/2·Δ, since envy can then add up along a path.

    Examples:
        >>> subsidy_bound(tight_instance(4, 10)), minimum_subsidy(tight_instance(4, 10))
        (30, 30)
    """
    instance = as_instance(instance)
    numbers = view(instance)
    units = with_room(numbers.units, 2)
    best = units.max(axis=1, keepdims=True)
    paid = instance.n - 1
    if numbers.barred is not None:
        units = np.where(numbers.barred, best, units)
        paid = instance.n * paid // 2
    return numbers.number(paid * int((best - units).max()))


def tight_instance(n: int, delta: NumberLike = 1) -> Instance:
    """Build an instance that needs all of :func:`subsidy_bound`.

    Args:
        n: The number of agents, and of houses.
        delta: What the one house that all want is worth. The others are worth 0.

    Returns:
        The instance, whose minimum subsidy is (n − 1)·delta.

    Examples:
        >>> tight_instance(2, 5).utilities
        [[5, 0], [5, 0]]
    """
    n = whole(n, "n")
    within(n * n, MOST_CELLS, "cells")
    if exact(delta, "delta") < 0:
        raise InvalidInput(f"delta is {delta}, but must be 0 or more")
    return Instance([[delta] + [0] * (n - 1)] * n)
