"""Blocks of ranks, in which 1 is best and equal ranks tie."""

import numpy as np

from ...model._errors import InvalidInput, Remedy, Unclear
from ...model._limits import MOST_CELLS, within
from ...model._numbers import Array
from ...model._rankings import Rankings
from .._guess.headings import rank_in
from .._guess.no_entry import doubt_high_ranks
from .._tables.numbers import Block
from .._tables.sheet import Plan, Sheet
from .._tables.values import GAP, TEXT

MOST_RANK = 10**6


def read_ranks(sheet: Sheet, plan: Plan, block: Block) -> Rankings:
    """The rankings in a block of ranks."""
    agent, column = np.nonzero(sheet.values.kinds(block.codes) != GAP)
    if not len(agent):
        raise InvalidInput("no agent ranks any house")
    place = _places(agent, *_ranks(sheet, block, agent, column))
    n = len(block.codes)
    agents = block.agents or [f"a{i + 1}" for i in range(n)]
    house, houses = column, block.houses
    if houses is None:
        own, every = house_lines(sheet, plan)
        within(n * len(every), MOST_CELLS, "cells")
        house = every.searchsorted(own)[column] if len(every) > len(own) else column
        houses = [f"h{h + 1}" for h in range(len(every))]
    rankings = Rankings(agents, houses, agent, house, place)
    doubt_high_ranks(sheet, plan, block, rankings, column)
    return rankings


def _ranks(sheet: Sheet, block: Block, agent: Array, column: Array) -> tuple[Array, int]:
    """The ranks in these cells, as integers over a scale."""
    codes = block.codes[agent, column]
    used, first, inverse = np.unique(codes, return_index=True, return_inverse=True)

    def describe(at: int) -> str:
        return block.describe(agent[first[at]], column[first[at]], "rank")

    def refused(at: int, fault: str) -> Unclear:
        text = sheet.grid.text(codes[first[at]])
        as_gap = Remedy({"blank": [text]}, "if it means no entry")
        return Unclear(f"{describe(at)} is {text!r:.60}, {fault}", as_gap)

    for at in np.flatnonzero(sheet.values.kinds(used) == TEXT).tolist():
        rank = rank_in(sheet.grid.text(used[at]))
        if rank is None:
            raise refused(at, "not a rank")
        used[at] = rank
    units, scale, _ = sheet.values.scaled(used[None], lambda _, at: describe(at))
    outside = (units[0] < scale) | (units[0] // scale > MOST_RANK)
    if outside.any():
        fault = "but ranks run from 1 (if 0 is the best, add 1 to every rank)"
        raise refused(int(outside.argmax()), fault)
    return units[0][inverse], scale


def _places(agent: Array, rank: Array, scale: int) -> Array:
    """A rank is its own place. In a row with 1.5 for a tie, the houses above give the place."""
    order = np.unique(rank, return_inverse=True)[1]
    keys = agent * (order.max() + 1) + order
    ordered = np.sort(keys)
    above = ordered.searchsorted(keys) - ordered.searchsorted(keys - order)
    averaged = np.isin(agent, agent[rank % scale != 0])
    return np.where(averaged, above + 1, rank // scale).astype(np.int64)


def house_lines(sheet: Sheet, plan: Plan) -> tuple[Array, Array]:
    """The file's columns, or rows, that hold unlabelled houses: those with ranks, and all.

    One whose cells are all empty is a house that nobody chose.
    """
    grid, whole = sheet.grid, sheet.whole
    if sheet.options.transpose:
        own = grid.lines[int(plan.header) :]
        above = [line for line in whole.lines.tolist() if line < own[0]]
        above += [row.line for row in whole.omitted if row.line < own[0]]
        empty = whole.empty_lines[whole.empty_lines > max(above, default=0)]
        if not grid.delimiter:  # a workbook keeps no trace of cells that were never used
            empty = empty[empty < own[-1]]
        return own, np.union1d(own, empty).astype(int)
    own = grid.columns[plan.columns]
    if sheet.selected:
        return own, own
    start = grid.columns[0] if plan.labels else 1
    end = whole.columns[-1] if grid.delimiter else grid.columns[-1]
    return own, np.union1d(own, np.setdiff1d(np.arange(start, end + 1), grid.columns))
