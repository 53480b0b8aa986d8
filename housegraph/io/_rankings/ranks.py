"""Blocks of ranks, in which 1 is best and equal ranks tie."""

import numpy as np

from ...model._errors import InvalidInput
from ...model._limits import MOST_CELLS, within
from ...model._numbers import Array
from ...model._rankings import Rankings
from .._guess.headings import rank_in
from .._tables.numbers import Block
from .._tables.table import Plan, Table
from .._tables.values import GAP, TEXT
from .._text.files import warn

MOST_RANK = 10**6


def read_ranks(table: Table, plan: Plan, block: Block) -> Rankings:
    agent, column = np.nonzero(table.values.kinds(block.codes) != GAP)
    codes, house = block.codes[agent, column], column

    def describe(k: int) -> str:
        return block.describe(agent[k], column[k], "rank")

    used, first, inverse = np.unique(codes, return_index=True, return_inverse=True)
    if not len(used):
        raise InvalidInput("no agent ranks any house")
    for at in np.flatnonzero(table.values.kinds(used) == TEXT):
        if (rank := rank_in(text := table.grid.text(used[at]))) is None:
            raise InvalidInput(
                f"{describe(first[at])} is {text!r:.60}, not a rank; if it means no entry, name it "
                "in blank="
            )
        used[at] = rank
    units, scale, _ = table.values.scaled(used[None], lambda _, at: describe(first[at]))
    for at in np.flatnonzero((units[0] < scale) | (units[0] // scale > MOST_RANK))[:1]:
        text = table.grid.text(codes[first[at]])
        raise InvalidInput(
            f"{describe(first[at])} is {text:.60}, but ranks run from 1; if it means no entry, "
            f"set blank=[{text!r:.60}]; if it means the best, add 1 to every rank"
        )
    place = _places(agent, units[0][inverse], scale)
    n, m = block.codes.shape
    agents = block.agents or [f"a{i + 1}" for i in range(n)]
    houses = block.houses
    if houses is None:
        positions, m = _house_positions(table, plan)
        within(n * m, MOST_CELLS, "cells")
        house, houses = positions[house], [f"h{h + 1}" for h in range(m)]
    if place.max() > len(houses):
        k = int(place.argmax())
        warn(
            f"{block.place(agent[k], column[k])}agent {agents[agent[k]]!r:.60} gives the rank "
            f"{place[k]}, of {len(houses)} houses; blank= makes it no entry"
        )
    return Rankings(agents, houses, agent, house, place)


def _places(agent: Array, rank: Array, scale: int) -> Array:
    """A rank is its own place. In a row with 1.5 for a tie, the houses above give the place."""
    order = np.unique(rank, return_inverse=True)[1]
    keys = agent * (order.max() + 1) + order
    ordered = np.sort(keys)
    above = ordered.searchsorted(keys) - ordered.searchsorted(keys - order)
    averaged = np.isin(agent, agent[rank % scale != 0])
    return np.where(averaged, above + 1, rank // scale).astype(np.int64)


def _house_positions(table: Table, plan: Plan) -> tuple[Array, int]:
    """Where houses have no labels, a row or column of empty cells is one that nobody chose."""
    grid, whole = table.grid, table.whole
    if table.options.transpose:
        own, empty = grid.lines[plan.header :], whole.empty_lines
        titles = whole.lines[whole.lines < own[0]]
        empty = empty[empty > titles.max(initial=0)]
        if not grid.delimiter:  # a workbook keeps no trace of cells that were never used
            empty = empty[empty < own[-1]]
    else:
        own = grid.columns[plan.columns]
        if table.selected:
            return np.arange(len(own)), len(own)
        start = grid.columns[0] if plan.labels else 1
        end = whole.columns[-1] if grid.delimiter else grid.columns[-1]
        empty = np.setdiff1d(np.arange(start, end + 1), grid.columns)
    every = np.union1d(own, empty)
    return every.searchsorted(own), len(every)
