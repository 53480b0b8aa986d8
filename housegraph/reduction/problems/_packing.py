"""Bin Packing, by plain search."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
from typing import TypeAlias

from ...model._errors import InvalidInput
from ._problem import Source, Witness
from ._sources import is_whole

#: The sizes of the items, and the capacity of a bin.
Packing: TypeAlias = tuple[Sequence[int], int]


def checked_packing(source: Source) -> Packing:
    try:
        sizes, capacity = source
        numbers = [*sizes, capacity]
    except (TypeError, ValueError):
        numbers = []
    if len(numbers) < 2 or not all(is_whole(number) and number > 0 for number in numbers):
        raise InvalidInput(
            "expected (sizes, capacity) in whole numbers of 1 or more, such as ([3, 2, 2], 4), "
            f"not {source!r:.60}"
        )
    return tuple(map(int, numbers[:-1])), int(numbers[-1])


def is_packing(source: Packing, k: int, bins: Witness) -> bool:
    """``bins`` has each item's bin, counted from 0."""
    sizes, capacity = source
    if not isinstance(bins, Sequence) or len(bins) != len(sizes):
        return False
    if not all(is_whole(each) and 0 <= each < k for each in bins):
        return False
    loads = [0] * k
    for size, each in zip(sizes, bins, strict=True):
        loads[each] += size
    return max(loads) <= capacity


def packings(source: Packing, k: int, every: bool = True) -> Iterator[tuple[int, ...]]:
    """Unless ``every`` one is wanted, only one of several bins with the same load is tried."""
    sizes, capacity = source

    def extended(bins: tuple[int, ...], loads: list[int]) -> Iterator[tuple[int, ...]]:
        if len(bins) == len(sizes):
            yield bins
            return
        size = sizes[len(bins)]
        for at, load in enumerate(loads):
            if load + size <= capacity and (every or load not in loads[:at]):
                yield from extended((*bins, at), [*loads[:at], load + size, *loads[at + 1 :]])

    return extended((), [0] * k)


def all_packings(size: int) -> Iterator[Packing]:
    """List every small source of Bin Packing in which each item fits into a bin.

    Args:
        size: The most that the capacity and the number of items add up to.

    Yields:
        Each pair ``(sizes, capacity)``, the smallest first. The sizes fall.

    Examples:
        >>> list(all_packings(3))
        [((1,), 1), ((1, 1), 1), ((2,), 2), ((1,), 2)]
    """
    for total in range(2, size + 1):
        for capacity in range(1, total):
            for sizes in combinations_with_replacement(range(capacity, 0, -1), total - capacity):
                yield sizes, capacity
