"""The agents' weights, from one column of their table."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from ...model._errors import InvalidInput
from ...model._numbers import Array, Exact, number_text
from ...model._types import Label
from ...model._weights import checked_weight
from .._text.files import located
from .grid import EMPTY
from .sheet import Plan, Sheet


def weights_in(
    sheet: Sheet, plan: Plan, line_of: Mapping[Label, int], lines_read: Array
) -> list[Exact]:
    """One for each agent, in order. ``line_of`` gives one of her rows in the file."""
    grid, column = sheet.grid, sheet.weight_column
    assert column is not None
    row_on = {line: row for row, line in enumerate(grid.lines.tolist())}

    def weight(row: int, agent: Label) -> Exact:
        name = f"agent {agent!r:.60}"
        value = None
        if grid.codes[row, column] != EMPTY:
            (value,) = sheet.values.numbers([row], [column], grid, f"weight of {name}")
        with located(grid.place(row, column)):
            return checked_weight(value, name)

    rows_of = {agent: [row_on[line]] for agent, line in line_of.items()}
    if plan.layout == "long":
        rows_of = _rows_with_a_weight(sheet, plan, rows_of, lines_read)
    weights = []
    for agent, (first, *others) in rows_of.items():
        weights.append(weight(first, agent))
        for row in others:
            if weight(row, agent) != weights[-1]:
                raise InvalidInput(
                    f"{grid.place(row, column)}: agent {agent!r:.60} has the weight "
                    f"{number_text(weights[-1])} on {grid.place(first)}, and another here"
                )
    return weights


def _rows_with_a_weight(
    sheet: Sheet, plan: Plan, one_row: dict[Label, list[int]], lines_read: Array
) -> dict[Label, list[int]]:
    """In a long table, an agent's rows may repeat her weight, or leave it out."""
    grid = sheet.grid
    names = list(map(tuple, grid.codes[:, plan.labels].tolist()))
    has_one = np.isin(grid.lines, lines_read) & (grid.codes[:, sheet.weight_column] != EMPTY)
    rows_named = defaultdict(list)
    for row in np.flatnonzero(has_one).tolist():
        rows_named[names[row]].append(row)
    return {agent: rows_named[names[rows[0]]] or rows for agent, rows in one_row.items()}
