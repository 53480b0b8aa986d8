"""Wide and long tables: a block of cells, with a row for each agent and a column for each house."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...model._errors import InvalidInput
from ...model._limits import MOST_CELLS, within
from ...model._numbers import Array, with_room
from .._own.json import label_from_text
from .._text.files import located, warn
from .grid import EMPTY, Grid
from .table import (
    COUNT,
    JSON_CORNER,
    SUMMARY,
    Plan,
    Table,
    in_order_seen,
    label_at,
    one_answer_each,
    row_labels,
    warn_of_near_twins,
)


class Block(NamedTuple):
    """``place`` says where a cell stood, and ``counts`` are further arguments of the instance."""

    codes: Array
    agents: list[Hashable] | None
    houses: list[Hashable] | None
    place: Callable[[int, int], str]
    counts: dict[str, Any]

    def describe(self, i: int, h: int, what: str) -> str:
        agent = self.agents[i] if self.agents else f"a{i + 1}"
        house = self.houses[h] if self.houses else f"h{h + 1}"
        return f"{self.place(i, h)}the {what} of agent {agent!r:.60} for house {house!r:.60}"


def block_of(table: Table, plan: Plan) -> Block:
    if len(table.grid.codes) == plan.header:
        raise InvalidInput("there is a header, but no agents below it")
    if not plan.columns:
        raise InvalidInput("there are labels, but no utilities; is the delimiter= right?")
    return (_long if plan.layout == "long" else _wide)(table, plan)


def block_arguments(table: Table, plan: Plan, block: Block) -> dict[str, Any]:
    """The arguments of the instance in a block of utilities or costs."""
    what = "cost" if plan.values == "costs" else "utility"
    cells = table.values.cells(block.codes, partial(block.describe, what=what), what == "cost")
    units = cells.scaled.units
    if plan.layout == "wide" and not block.counts and table.headings[0] != JSON_CORNER:
        kinds = ("column", "row") if table.options.transpose else ("row", "column")
        units = _without_totals(units, block.agents, kinds[0])
        units = _without_totals(units.T, block.houses, kinds[1]).T
    if units.size < cells.scaled.units.size:
        cells = cells.take(*map(range, units.shape))
    return {"utilities": cells, "agents": block.agents, "houses": block.houses} | block.counts


def decoded(grid: Grid, row: int, column: int) -> Hashable:
    """A label that was written as JSON."""
    with located(grid.place(row, column)):
        return label_from_text(grid.text(grid.codes[row, column]))


def _wide(table: Table, plan: Plan) -> Block:
    grid, columns, options = table.grid, list(plan.columns), table.options
    framed = plan.header and bool(plan.labels)
    in_json = framed and table.headings[plan.labels[0]] == JSON_CORNER
    last_column = columns.pop() if framed and table.headings[columns[-1]] == COUNT else None
    counted = framed and grid.text(grid.codes[-1, plan.labels[0]]) == COUNT
    body = grid.with_rows(slice(int(plan.header), len(grid.codes) - counted))
    if not (columns and len(body.codes)):
        raise InvalidInput("there are labels, but no utilities; is the delimiter= right?")
    down: list[Any] | None = None
    if in_json:
        down = [decoded(body, row, plan.labels[0]) for row in range(len(body.codes))]
    elif plan.labels:
        down = row_labels(body, plan.labels)
    if down and not options.transpose:
        kept = one_answer_each(body, down, options.repeated)
        if len(kept) < len(down):
            body, down = body.with_rows(kept), [down[row] for row in kept]
    across: list[Any] | None = list(plan.houses) or None
    if plan.header and not across:
        across = [(decoded if in_json else label_at)(grid, 0, at) for at in columns]
    kinds = ("house", "agent") if options.transpose else ("agent", "house")
    counts = {}
    if last_column is not None:
        rows = range(len(body.codes))
        counts[f"{kinds[0]}_counts"] = table.values.numbers(rows, [last_column], body, "count")
    if counted:
        counts[f"{kinds[1]}_counts"] = table.values.numbers([-1], columns, grid, "count")

    def place(row: int, column: int) -> str:
        return f"{body.place(row, columns[column])}: "

    adjacent = columns == list(range(columns[0], columns[-1] + 1))  # then nothing is copied
    codes = body.codes[:, slice(columns[0], columns[-1] + 1) if adjacent else columns]
    if options.transpose:
        return Block(codes.T, across, down, lambda i, h: place(h, i), counts)
    return Block(codes, down, across, place, counts)


def _without_totals(units: Array, labels: list[Hashable] | None, kind: str) -> Array:
    """A last line that is called a total, and is one, goes from the table and from ``labels``."""
    if not labels or len(labels) < 2 or not SUMMARY.fullmatch(str(labels[-1])):
        return units
    if (with_room(units, len(units))[:-1].sum(axis=0) == units[-1]).all():
        warn(f"the last {kind}, {labels.pop()!r}, holds the sums of the others, and is left out")
        return units[:-1]
    warn(f"the last {kind}, {labels[-1]!r}, is read as utilities; remove it if it is a summary")
    return units


def _long(table: Table, plan: Plan) -> Block:
    grid, repeated = table.grid.rows_from(plan.header), table.options.repeated
    (agent,), (house, value) = plan.labels, plan.columns

    def side(column: int) -> tuple[list[Hashable], Array]:
        first, position = in_order_seen(grid.codes[:, column])
        labels: list[Hashable] = [label_at(grid, row, column) for row in first.tolist()]
        warn_of_near_twins(labels)
        return labels, position

    (agents, i), (houses, h) = map(
        side, (house, agent) if table.options.transpose else (agent, house)
    )
    within(len(agents) * len(houses), MOST_CELLS, "cells")
    source, rows = np.full((len(agents), len(houses)), -1), np.arange(len(i))
    order = rows[::-1] if repeated == "first" else rows
    source[i[order], h[order]] = order

    def place(a: int, b: int) -> str:
        return f"{grid.place(source[a, b], value)}: " if source[a, b] >= 0 else ""

    block = Block(np.where(source < 0, EMPTY, grid.codes[source, value]), agents, houses, place, {})
    for row in np.flatnonzero(source[i, h] != rows).tolist():
        if not repeated:
            raise InvalidInput(
                f"{block.describe(i[row], h[row], 'entry')} is a duplicate of {grid.place(row)}; "
                "repeated='first' or repeated='last' says which counts"
            )
        ranks = block.codes[i[row]][source[i[row]] >= 0]
        if plan.values == "ranks" and len(np.unique(ranks)) < len(ranks):
            warn(
                f"repeated= chooses between rows for one house, and leaves agent "
                f"{agents[i[row]]!r:.60} with a tie; remove the rows of an answer that she replaced"
            )
            break
    return block
