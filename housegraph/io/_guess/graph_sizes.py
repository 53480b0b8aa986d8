"""Whether a graph's first line gives its size: ``n`` or ``n m``."""

import numpy as np

from ...model._errors import Remedy
from ...model._warnings import warn
from .._options import GraphOptions
from .._tables.grid import EMPTY, Grid

NO_SIZE = Remedy({"header": False}, "if it is part of the graph")
IS_SIZE = Remedy({"header": True}, "if it gives the size")


def without_size_line(grid: Grid, options: GraphOptions) -> tuple[Grid, int | None]:
    """The grid below such a line, and the number of vertices that it declares; or else None."""
    sizes = grid.codes[0][grid.codes[0] != EMPTY].tolist()
    could_be_sizes = len(sizes) in (1, 2) and sizes[0] > 0 and 0 <= sizes[-1] < EMPTY > sizes[0]
    enough_rows = len(grid.codes) > (1 if options.header else 2)
    if options.header is False or not (could_be_sizes and enough_rows):
        return grid, None
    rest = grid.rows_from(1)
    order = sizes[0]
    place = grid.place(0)
    if options.format in ("adjlist", "matrix"):
        counts_rows = len(sizes) == 1 and order == len(rest.codes)
        if options.header or (counts_rows and options.format == "matrix"):
            return (rest, order) if counts_rows or _has_room(order, rest) else (grid, None)
        if counts_rows and order not in rest.codes[:, 0]:
            warn(f"{place} is read as a vertex, but may count the rows", IS_SIZE, NO_SIZE)
        return grid, None
    if not _has_room(order, rest):
        return grid, None
    counts_edges = len(sizes) == 1 or sizes[1] in _edge_counts(rest)
    is_no_vertex = sizes[-1] > order + 1
    if not (options.header or counts_edges or is_no_vertex):
        return grid, None
    if not counts_edges:
        warn(f"{place} declares {sizes[1]:,} edges, but {len(rest.codes):,} rows follow")
    if not options.header:
        confirmed = IS_SIZE._replace(confirms=True)
        warn(f"{place} is taken to give the graph's size", confirmed, NO_SIZE)
    return rest, order


def _has_room(order: int, rest: Grid) -> bool:
    """Whether the rows' vertices fit a graph of this order, numbered from 0 or from 1."""
    ends = np.unique(rest.codes[:, :2])
    ends = ends[ends != EMPTY]
    numbers = ends[ends < EMPTY]
    if len(numbers) < len(ends):
        return len(ends) <= order and not len(numbers)
    return bool(len(ends)) and numbers.min() >= 0 and numbers.max() < order + (numbers.min() > 0)


def _edge_counts(rest: Grid) -> set[int]:
    """The rows, and the edges if some are listed twice."""
    return {len(rest.codes), len(np.unique(np.sort(rest.codes[:, :2], axis=1), axis=0))}
