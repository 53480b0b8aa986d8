"""Which columns of a file of counts hold the labels and the counts."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ...model._errors import InvalidInput
from ...model._side import first_few
from .._tables.grid import EMPTY
from .._tables.table import Plan, Table
from .._tables.values import TEXT, VALUE
from .frame import distinct
from .headings import is_corner, words_of

# fmt: off
COUNT_WORDS = {
    "count", "capacity", "capacitie", "cap", "seat", "place", "slot", "spot", "space", "copie",
    "quota", "max", "maximum", "upper", "limit", "bed", "vacancie", "quantity", "qty",
}
# fmt: on
LOWER_WORDS = {"min", "minimum", "lower"}


def upright(table: Table, is_known: Callable[[Any], bool]) -> Table:
    """A row of labels above a row of counts becomes two columns."""
    grid = table.grid
    if len(grid.codes) != 2 or sum(map(is_known, table.headings)) < 2:
        return table
    if sum(map(is_known, grid.words(grid.codes[:, 0]))) == 2:
        return table
    rows, pair = np.ones_like(grid.columns), np.array([1, 2])
    turned = replace(grid, codes=grid.codes.T, lengths=2 * rows, lines=rows * grid.lines[1])
    return replace(table, grid=replace(turned, columns=pair))


def count_plan(table: Table, given: Any, is_known: Callable[[Any], bool]) -> Plan:
    grid, headings = table.grid, table.headings
    used = np.flatnonzero((grid.codes != EMPTY).any(axis=0)).tolist()
    if len(used) < 2:
        raise InvalidInput("counts need a column of labels and a column of numbers")
    kinds = table.values.kinds(grid.codes)
    below = kinds[1:] if len(kinds) > 1 else kinds
    numeric = [at for at in used if (below[:, at] == VALUE).sum() > (below[:, at] == TEXT).sum()]
    header = any(kinds[0, at] == TEXT for at in numeric) or not (numeric or VALUE in kinds[0])
    body = grid.codes[int(header) :]
    if not len(body):
        raise InvalidInput("there is a header, but no counts below it")
    if given is not None:
        counts = table.find(given)[:1]
    else:
        words = {at: words_of(headings[at]) if header else set() for at in used}
        counts = [at for at in used if words[at] & COUNT_WORDS and not words[at] & LOWER_WORDS]
        counts = [at for at in counts if at in numeric or TEXT not in below[:, at]]

    def fit(at: int) -> tuple[int, bool, bool, int]:
        matches = sum(map(is_known, set(grid.words(body[:, at]))))
        return matches, header and is_corner(headings[at]), at not in numeric, -at

    free = [at for at in used if counts != [at]]
    if len(used) == 2 and len(free) == 2 and len(numeric) == 2:
        free = free[:1]  # ids and counts are alike, and the labels come first
    label = max([at for at in free if distinct(body[:, at])] or free, key=fit)
    if sum(map(is_known, grid.words(body[:, max(free, key=fit)]))) > 2 * fit(label)[0]:
        label = max(free, key=fit)  # its duplicate is then reported
    counts = [at for at in counts or numeric or used[:2] if at != label]
    if len(counts) != 1:
        options = [headings[at] if header else int(grid.columns[at]) for at in counts]
        raise InvalidInput(f"the counts may be {first_few(options)}; choose with count_column=")
    return Plan("wide", "counts", header, [label], counts)
