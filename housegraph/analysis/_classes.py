"""Every small instance, up to the order of agents and of houses."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import permutations
from typing import TypeAlias

import numpy as np

from ..model._acceptable import is_unacceptable
from ..model._errors import Infeasible, InvalidInput, TooLarge
from ..model._instance import Instance
from ..model._numbers import Array, exact
from ..model._side import whole
from ..model._types import NumberLike

#: A table of utilities, each given by its position in the sorted list of values.
Pattern: TypeAlias = tuple[tuple[int, ...], ...]
MOST_AGENTS = 8  # with more, even 0 and 1 give over 10^13 classes
BLOCK_CELLS = 10**6


def all_instances(n: int, m: int, values: Iterable[NumberLike]) -> Iterator[Instance]:
    """List every small instance once, up to the order of the agents and of the houses.

    Args:
        n: The number of agents.
        m: The number of houses, at least n.
        values: The utilities to choose from. With ``-math.inf`` among them, the instances in which
            not everybody can be housed are left out.

    Returns:
        An iterator, which finds each as it is asked for.

    Raises:
        TooLarge: There are over 8 agents.

    Examples:
        >>> sum(1 for _ in all_instances(3, 5, range(2)))
        190
    """
    values = sorted_values(values)
    n = whole(n, "n")
    patterns = canonical_patterns(n, whole(m, "m", least=n), len(values))
    return filter(None, (instance_of_pattern(pattern, values) for pattern in patterns))


def sorted_values(values: Iterable[NumberLike]) -> list[NumberLike]:
    if not isinstance(values, Iterable):
        raise InvalidInput(f"values must list the utilities, as range(4) does, not {values!r}")
    keyed = {-math.inf if is_unacceptable(v) else exact(v, "one of the values"): v for v in values}
    if not keyed:
        raise InvalidInput("there are no values")
    return [keyed[key] for key in sorted(keyed)]


def instance_of_pattern(pattern: Pattern, values: list[NumberLike]) -> Instance | None:
    with suppress(Infeasible):
        return Instance([[values[at] for at in row] for row in pattern])
    return None


def canonical_patterns(n: int, m: int, levels: int) -> Iterator[Pattern]:
    """Those whose columns, read as numbers and sorted, come first among all orders of the rows.

    Such a pattern stays so without its last column, so they can be grown a column at a time.
    """
    if levels == 1:
        return iter([((0,) * m,) * n])
    if n > MOST_AGENTS or levels**n >= 2**62:
        raise TooLarge(f"there are too many instances of {n} agents over {levels} values to list")
    powers = levels ** np.arange(n - 1, -1, -1)
    weights = powers[list(permutations(range(n)))].T
    block = max(1, BLOCK_CELLS // (weights.shape[1] * m))

    def digits(columns: list[int] | Array) -> Array:
        """The entries of columns that are given as numbers."""
        return np.asarray(columns)[:, None] // powers % levels

    def grown(columns: list[int]) -> Iterator[list[int]]:
        """These columns with each further one that keeps the pattern canonical."""
        before = (digits(columns) @ weights).T if columns else weights.T[:, :0]
        for first in range(columns[-1] if columns else 0, levels**n, block):
            new = np.arange(first, min(first + block, levels**n))
            images = np.empty((len(new), len(before), len(columns) + 1), dtype=np.int64)
            images[..., :-1] = before
            images[..., -1] = digits(new) @ weights
            images.sort(axis=2)
            ahead = images - images[:, :1]  # the first order of the rows is their own
            first_difference = np.take_along_axis(ahead, (ahead != 0).argmax(2)[..., None], 2)
            no_order_comes_before = (first_difference >= 0).all(axis=(1, 2))
            for column in new[no_order_comes_before].tolist():
                yield [*columns, column]

    complete = _depth_first(grown, m)
    return (tuple(map(tuple, digits(columns).T.tolist())) for columns in complete)


def _depth_first(
    grown: Callable[[list[int]], Iterator[list[int]]], size: int
) -> Iterator[list[int]]:
    """Every list of this size that can be grown from the empty one."""
    stack = [grown([])]
    while stack:
        columns = next(stack[-1], None)
        if columns is None:
            stack.pop()
        elif len(columns) < size:
            stack.append(grown(columns))
        else:
            yield columns
