"""Wide and long tables: a block of cells, with a row for each agent and a column for each house."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...model._errors import InvalidInput, Remedy, Unclear
from ...model._limits import MOST_CELLS, within
from ...model._numbers import Array, Exact
from ...model._types import Label
from ...model._warnings import warn
from .._own.json import label_from_text
from .._text.files import located
from .delimited import DELIMITERS
from .grid import EMPTY, Grid
from .labels import (
    WHICH_ANSWER,
    in_order_seen,
    label_at,
    one_answer_each,
    row_labels,
    warn_of_near_twins,
)
from .sheet import COUNT, JSON_CORNER, Plan, Sheet


class Block(NamedTuple):
    """The cells of agents by houses.

    ``place`` says where a cell stood, ``counts`` are further arguments of the instance,
    ``lines`` are the file's rows that were read, and ``agent_lines`` one of them for each agent.
    """

    codes: Array
    agents: list[Label] | None
    houses: list[Label] | None
    place: Callable[[int, int], str]
    counts: dict[str, list[Exact]]
    lines: Array
    agent_lines: Array

    def describe(self, i: int, h: int, what: str) -> str:
        agent = self.agents[i] if self.agents else f"a{i + 1}"
        house = self.houses[h] if self.houses else f"h{h + 1}"
        return f"{self.place(i, h)}the {what} of agent {agent!r:.60} for house {house!r:.60}"


def block_of(sheet: Sheet, plan: Plan) -> Block:
    """Follow the plan for a wide or a long table."""
    if len(sheet.grid.codes) == plan.header:
        raise InvalidInput("there is a header, but no agents below it")
    if not plan.columns:
        raise only_labels(sheet, "utilities")
    return _long(sheet, plan) if plan.layout == "long" else _wide(sheet, plan)


def only_labels(sheet: Sheet, lacking: str) -> Unclear:
    """The error for a table of one column, whose delimiter may have been missed."""
    marks = [mark for mark in DELIMITERS + ":/ " if mark in sheet.headings[0]]
    remedies = [Remedy({"delimiter": mark}) for mark in marks]
    return Unclear(f"there are labels, but no {lacking}", *remedies)


def decoded(grid: Grid, row: int, column: int) -> Label:
    """A label that was written as JSON."""
    with located(grid.place(row, column)):
        return label_from_text(grid.text(grid.codes[row, column]))


def _wide(sheet: Sheet, plan: Plan) -> Block:
    grid, transposed = sheet.grid, sheet.options.transpose
    columns = list(plan.columns)
    framed = plan.header and bool(plan.labels)
    in_json = framed and sheet.headings[plan.labels[0]] == JSON_CORNER
    count_column = columns.pop() if framed and sheet.headings[columns[-1]] == COUNT else None
    has_count_row = framed and grid.text(grid.codes[-1, plan.labels[0]]) == COUNT
    body = grid.with_rows(slice(int(plan.header), -1 if has_count_row else None))
    if not (columns and len(body.codes)):
        raise only_labels(sheet, "utilities")
    body, down = _labelled_rows(sheet, plan, body, in_json)
    across: list[Label] | None = list(plan.houses) or None
    if plan.header and not across:
        across = [(decoded if in_json else label_at)(grid, 0, at) for at in columns]
    row_kind, column_kind = ("house", "agent") if transposed else ("agent", "house")
    counts = {}
    lines = body.lines
    if count_column is not None:
        rows = range(len(body.codes))
        counts[f"{row_kind}_counts"] = sheet.values.numbers(rows, [count_column], body, "count")
    if has_count_row:
        counts[f"{column_kind}_counts"] = sheet.values.numbers([-1], columns, grid, "count")
        lines = np.append(lines, grid.lines[-1])

    def place(row: int, column: int) -> str:
        return f"{body.place(row, columns[column])}: "

    adjacent = columns == list(range(columns[0], columns[-1] + 1))  # then nothing is copied
    codes = body.codes[:, slice(columns[0], columns[-1] + 1) if adjacent else columns]
    if transposed:
        return Block(codes.T, across, down, lambda i, h: place(h, i), counts, lines, body.lines)
    return Block(codes, down, across, place, counts, lines, body.lines)


def _labelled_rows(
    sheet: Sheet, plan: Plan, body: Grid, in_json: bool
) -> tuple[Grid, list[Label] | None]:
    """The rows that count, and their labels if they have any."""
    if not plan.labels:
        return body, None
    labels: list[Label]
    if in_json:
        labels = [decoded(body, row, plan.labels[0]) for row in range(len(body.codes))]
    else:
        labels = list(row_labels(body, plan.labels))
    if sheet.options.transpose:
        return body, labels
    kept = one_answer_each(sheet, plan, body, labels)
    if len(kept) == len(labels):
        return body, labels
    return body.with_rows(kept), [labels[row] for row in kept]


def _long(sheet: Sheet, plan: Plan) -> Block:
    grid = sheet.grid.rows_from(plan.header)
    agent_columns = plan.labels
    house_columns, value_column = plan.columns[:1], plan.columns[1]
    if sheet.options.transpose:
        agent_columns, house_columns = house_columns, agent_columns
    agents, agent = _long_side(grid, list(agent_columns))
    houses, house = _long_side(grid, list(house_columns))
    within(len(agents) * len(houses), MOST_CELLS, "cells")
    rows = np.arange(len(agent))
    row_of = np.full((len(agents), len(houses)), -1)
    order = rows[::-1] if sheet.options.repeated == "first" else rows
    row_of[agent[order], house[order]] = order  # of several rows for a pair, the last one stays

    def place(i: int, h: int) -> str:
        return f"{grid.place(row_of[i, h], value_column)}: " if row_of[i, h] >= 0 else ""

    replaced = row_of[agent, house] != rows
    codes = np.where(row_of < 0, EMPTY, grid.codes[row_of, value_column])
    lines = grid.lines[~replaced]
    block = Block(codes, agents, houses, place, {}, lines, grid.lines[row_of.max(axis=1)])
    for row in np.flatnonzero(replaced).tolist():
        i, h = agent[row], house[row]
        if not sheet.options.repeated:
            fault = f"{block.describe(i, h, 'entry')} is a duplicate of {grid.place(row)}"
            raise Unclear(fault, *WHICH_ANSWER)
        ranks = codes[i][row_of[i] >= 0]
        if plan.values == "ranks" and len(np.unique(ranks)) < len(ranks):
            warn(
                f"repeated= chooses between rows for one house, and leaves agent "
                f"{agents[i]!r:.60} with a tie; remove the rows of an answer that she replaced"
            )
            break
    return block


def _long_side(grid: Grid, columns: list[int]) -> tuple[list[Label], Array]:
    """The labels in these columns, and each row's position among them."""
    keys = grid.codes[:, columns[0]]
    if len(columns) > 1:
        keys = np.unique(grid.codes[:, columns], axis=0, return_inverse=True)[1].ravel()
    first, position = in_order_seen(keys)
    labels: list[Label] = list(row_labels(grid.with_rows(first), columns))
    warn_of_near_twins(labels)
    return labels, position
