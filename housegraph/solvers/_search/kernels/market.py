"""An instance by types, as one worker sees it."""

from contextlib import nullcontext
from typing import Any

import numpy as np

Ints = Any  # a line of integers
Matrix = Any  # rows of integers
Floats = Any
Singles = Any  # a line of floats of 32 bits
Indices = Any  # a line of integers of 32 bits

nogil = nullcontext()  # compiled, this lets the other worker run


class Market:
    """Each row of ``utility`` has the minimum 0, apart from −``infinity`` for unacceptable houses.

    ``work`` counts the cells visited: a clock by which runs are repeatable. ``halted`` is set from
    outside, and voids every conclusion that is drawn after it.
    """

    utility: Matrix
    by_house: Matrix
    supply: Ints
    capacity: Ints
    halted: Ints
    agents: int
    houses: int
    n: int
    highest_price: int
    infinity: int
    work: int
    dtype: object

    def __init__(self, tables: Any, highest_price: int, infinity: int, halted: Any) -> None:
        self.utility, self.by_house, self.supply, self.capacity = tables
        self.agents, self.houses = tables[0].shape
        self.n, self.dtype = int(tables[2].sum()), tables[0].dtype
        self.highest_price, self.infinity = highest_price, infinity
        self.halted, self.work = halted, 0

    def zeros(self, *shape: int) -> Any:
        return np.zeros(shape, self.dtype)  # type: ignore[call-overload]


def total(values: Ints, size: int) -> int:
    result = 0
    for at in range(size):
        result += values[at]
    return result


def best_sum(table: Matrix, row: int, prices: Ints, size: int) -> int:
    best = table[row, 0] + prices[0]
    for at in range(size):
        best = max(best, table[row, at] + prices[at])
    return best
