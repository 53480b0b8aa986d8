"""Worst cases: a total that is always enough, and tables that need it.

The proofs are in docs/open-questions.md.
"""

from __future__ import annotations

from fractions import Fraction
from operator import mul

import numpy as np

from ..model._errors import InvalidInput
from ..model._instance import Instance, as_instance
from ..model._limits import MOST_CELLS, within
from ..model._numbers import Exact, Number, exact, simplify, with_room
from ..model._side import whole
from ..model._types import InstanceLike, NumberLike
from ..model._view import view


def subsidy_bound(instance: InstanceLike, *, sharp: bool = False) -> Number:
    """Give a total subsidy that is always enough.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.
        sharp: Use the spare houses too, and give the least bound that applies. One is
            (n − 1)²·D/(m − n + 1), where D is the mean range of an agent's utilities. If every
            utility is either an agent's best or Δ less, another is max(0, 2n − 1 − m)·Δ. Neither
            applies with unacceptable houses.

    Returns:
        By default (n − 1)·Δ, where Δ is the widest range of one agent's utilities. With
        unacceptable houses it is n·(n − 1)/2·Δ, since envy can then add up along a path.

    Examples:
        >>> table = tight_instance(4, 10, m=6)
        >>> subsidy_bound(table), subsidy_bound(table, sharp=True)
        (30, 10)
    """
    instance = as_instance(instance)
    n, m = instance.n, instance.m
    numbers = view(instance)
    units = with_room(numbers.units, 2)
    below_best = units.max(axis=1, keepdims=True) - units
    if numbers.barred is not None:
        return numbers.number(n * (n - 1) // 2 * int(below_best[~numbers.barred].max()))

    ranges = below_best.max(axis=1).tolist()
    widest = max(ranges)
    bounds: list[Exact] = [(n - 1) * widest]
    if sharp:
        mean = Fraction(sum(map(mul, ranges, numbers.agents.counts.tolist())), n)
        bounds.append((n - 1) ** 2 * mean / (m - n + 1))
    if sharp and np.all((below_best == 0) | (below_best == widest)):
        bounds.append(max(0, 2 * n - 1 - m) * widest)
    return numbers.shown(simplify(Fraction(min(bounds), numbers.scale)))


def tight_instance(n: int, delta: NumberLike = 1, *, m: int | None = None) -> Instance:
    """Build the worst table of two values: it needs all of the sharp :func:`subsidy_bound`.

    Args:
        n: The number of agents.
        delta: What the m − n + 1 houses that all want are worth. The others are worth 0.
        m: The number of houses; by default n.

    Returns:
        The instance, whose minimum subsidy is max(0, 2n − 1 − m)·delta.

    Examples:
        >>> tight_instance(2, 5).utilities, tight_instance(3, m=4).utilities[0]
        ([[5, 0], [5, 0]], [1, 1, 0, 0])
    """
    n = whole(n, "n")
    m = n if m is None else whole(m, "m", least=n)
    within(n * m, MOST_CELLS, "cells")
    if exact(delta, "delta") < 0:
        raise InvalidInput(f"delta is {delta}, but must be 0 or more")
    return Instance([[delta] * (m - n + 1) + [0] * (n - 1)] * n)
