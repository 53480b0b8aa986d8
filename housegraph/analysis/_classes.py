"""Every small instance, up to the order of agents and of houses."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import permutations
from typing import Any

import numpy as np

from ..model._acceptable import is_unacceptable
from ..model._errors import Infeasible, InvalidInput, TooLarge
from ..model._instance import Instance
from ..model._numbers import exact
from ..model._side import whole

Entries = tuple[tuple[int, ...], ...]  # positions in the list of values
MOST_AGENTS = 8  # with more, even 0 and 1 give over 10^13 classes
BLOCK_CELLS = 10**6


def all_instances(n: int, m: int, values: Iterable[Any]) -> Iterator[Instance]:
    """Lazily, one n×m instance over ``values`` for each class, up to the order of each side.

    With ``-math.inf`` among the values, those in which not everybody can be housed are left out.

    >>> sum(1 for _ in all_instances(3, 5, range(2)))
    190
    """
    values, n = sorted_values(values), whole(n, "n")
    grids = canonical_grids(n, whole(m, "m", least=n), len(values))
    return filter(None, (instance_of_grid(grid, values) for grid in grids))


def sorted_values(values: Iterable[Any]) -> list[Any]:
    if not isinstance(values, Iterable):
        raise InvalidInput(f"values must list the utilities, as range(4) does, not {values!r}")
    keyed = {-math.inf if is_unacceptable(v) else exact(v, "one of the values"): v for v in values}
    if not keyed:
        raise InvalidInput("there are no values")
    return [keyed[key] for key in sorted(keyed)]


def instance_of_grid(grid: Entries, values: list[Any]) -> Instance | None:
    with suppress(Infeasible):
        return Instance([[values[at] for at in row] for row in grid])
    return None


def canonical_grids(n: int, m: int, levels: int) -> Iterator[Entries]:
    """Those whose columns, read as numbers and sorted, come first among all orders of the rows.

    Such a grid stays so without its last column, so they can be grown a column at a time.
    """
    if levels == 1:
        return iter([((0,) * m,) * n])
    if n > MOST_AGENTS or levels**n >= 2**62:
        raise TooLarge(f"there are too many instances of {n} agents over {levels} values to list")
    powers = levels ** np.arange(n - 1, -1, -1)
    weights = powers[list(permutations(range(n)))].T
    block = max(1, BLOCK_CELLS // (weights.shape[1] * m))

    def digits(columns: Any) -> Any:
        return np.asarray(columns)[:, None] // powers % levels

    def grown(columns: list[int]) -> Iterator[list[int]]:
        before = (digits(columns) @ weights).T if columns else weights.T[:, :0]
        for first in range(columns[-1] if columns else 0, levels**n, block):
            new = np.arange(first, min(first + block, levels**n))
            images = np.empty((len(new), len(before), len(columns) + 1), dtype=np.int64)
            images[..., :-1], images[..., -1] = before, digits(new) @ weights
            images.sort(axis=2)
            ahead = images - images[:, :1]  # the first order of the rows is their own
            first_difference = np.take_along_axis(ahead, (ahead != 0).argmax(2)[..., None], 2)
            yield from (
                [*columns, c] for c in new[(first_difference >= 0).all(axis=(1, 2))].tolist()
            )

    def grids() -> Iterator[Entries]:
        stack = [grown([])]
        while stack:
            if (columns := next(stack[-1], None)) is None:
                stack.pop()
            elif len(columns) < m:
                stack.append(grown(columns))
            else:
                yield tuple(map(tuple, digits(columns).T.tolist()))

    return grids()
