"""An instance by types, as one worker sees it."""

from contextlib import nullcontext
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

# translate.py turns each of these names into a C type.
Ints: TypeAlias = NDArray[Any]  # a line of integers
Matrix: TypeAlias = NDArray[Any]  # rows of integers
Floats: TypeAlias = NDArray[Any]
Singles: TypeAlias = NDArray[Any]  # a line of floats of 32 bits
Indices: TypeAlias = NDArray[Any]  # a line of integers of 32 bits
PythonArray: TypeAlias = NDArray[Any]  # a method that returns one is not compiled
PythonNone: TypeAlias = None  # nor is one that returns this

nogil = nullcontext()  # compiled, this lets the other worker run


class Market:
    """An instance by types (docs/algorithms.md, "Prices").

    Each row of ``utility`` has the minimum 0, apart from −``infinity`` for unacceptable houses.
    ``work`` counts the cells visited: a clock by which runs are repeatable. ``halted`` is set from
    outside, and voids every conclusion that is drawn after it.
    """

    utility: Matrix
    by_house: Matrix  # the same, transposed
    supply: Ints  # the copies of each agent
    capacity: Ints  # and of each house
    halted: Ints
    agents: int
    houses: int
    n: int
    highest_price: int
    infinity: int
    work: int
    dtype: object

    def __init__(
        self, tables: list[PythonArray], highest_price: int, infinity: int, halted: Ints
    ) -> None:
        self.utility, self.by_house, self.supply, self.capacity = tables
        self.agents, self.houses = tables[0].shape
        self.n = int(tables[2].sum())
        self.dtype = tables[0].dtype
        self.highest_price = highest_price
        self.infinity = infinity
        self.halted = halted
        self.work = 0

    def zeros(self, *shape: int) -> PythonArray:
        return np.zeros(shape, self.dtype)  # type: ignore[call-overload]


def total(values: Ints, size: int) -> int:
    result = 0
    for at in range(size):
        result += values[at]
    return result


def best_sum(table: Matrix, row: int, prices: Ints, size: int) -> int:
    """The highest value + price in one row: what that agent gets at these prices."""
    best = table[row, 0] + prices[0]
    for at in range(size):
        best = max(best, table[row, at] + prices[at])
    return best
