"""Functions of an instance, for experiments and searches."""

from __future__ import annotations

from fractions import Fraction

from ..model._errors import Undecided
from ..model._instance import as_instance
from ..model._numbers import Exact, Number, simplify
from ..model._objectives import objective_named
from ..model._types import InstanceLike
from ..model._view import view
from ..solvers._run import Run, in_batch
from ..solvers._search import auction_outcome, envy_free_allocation
from ..solvers._solve import minimise, solve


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


def least_value(instance: InstanceLike, objective: str) -> Number:
    """The optimum of an objective. A search that is stopped with no outcome gives its bound."""
    try:
        return minimise(as_instance(instance), Run(objective_named(objective))).value
    except Undecided as stopped:
        return stopped.lower_bound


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
