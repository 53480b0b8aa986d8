"""The columns of a file that say who its agents are, fetched again for a roster.

A grid trims its cells and forgets which were numbers. A roster returns them as they stood, so
it goes back to the file's bytes, and only when it is asked for.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from ..model._reading import OwnColumns
from ..model._types import Label
from ..model._warnings import holding_warnings
from ._options import InstanceOptions
from ._tables.delimited import RowSplitter
from ._tables.grid import UNCOMPUTED
from ._tables.labels import ESCAPED
from ._tables.sheet import JSON_CORNER, PLAIN_CORNER, Plan, Sheet
from ._tables.workbook import is_workbook, opened_book
from ._text.files import decode


@dataclass(frozen=True)
class OwnColumnsLoader:
    """Called, it gives the agents' column and the columns that were left out.

    ``columns`` are numbers in the file, and ``line_of`` gives each agent's row. Without ``data``,
    there is only the agents' column, whose cells are their labels.
    """

    headings: list[str]
    columns: list[int]
    line_of: dict[Label, int] = field(repr=False)
    numbered: bool  # no column names the agents
    data: bytes | None = field(repr=False)
    options: InstanceOptions

    @classmethod
    def of(
        cls, data: bytes, sheet: Sheet, plan: Plan, left_out: list[int], line_of: dict[Label, int]
    ) -> Self:
        columns = [*plan.labels, *left_out]
        numbers = sheet.grid.columns[columns].tolist()
        headings = [f"column {number}" for number in numbers]
        if plan.header:
            headings = [sheet.headings[at] for at in columns]
        if len(plan.labels) == 1 and (not plan.header or headings[0] in ("", JSON_CORNER)):
            headings[0] = PLAIN_CORNER
        options = InstanceOptions(
            skip_rows=sheet.options.skip_rows,
            encoding=sheet.options.encoding,
            delimiter=sheet.grid.delimiter,
            sheet=sheet.grid.sheet,
        )
        needs_file = bool(left_out) or len(plan.labels) > 1
        return cls(
            headings, numbers, line_of, not plan.labels, data if needs_file else None, options
        )

    def __call__(self) -> OwnColumns:
        if self.data is None:
            headings = self.headings or [PLAIN_CORNER]
            return OwnColumns(headings, {agent: [agent] for agent in self.line_of})
        agent_on = {line: agent for agent, line in self.line_of.items()}
        cells: dict[Label, Sequence[object]] = {}
        for line, row in self._rows(self.data):
            if line in agent_on:
                own = [_value(row[at - 1]) if at <= len(row) else None for at in self.columns]
                cells[agent_on[line]] = [agent_on[line], *own] if self.numbered else own
        return OwnColumns([PLAIN_CORNER, *self.headings] if self.numbered else self.headings, cells)

    def _rows(self, data: bytes) -> Iterator[tuple[int, Sequence[object]]]:
        if is_workbook(data):
            with opened_book(data) as book:
                rows = list(book.rows(str(self.options.sheet)))
            yield from enumerate(rows, 1)
            return
        with holding_warnings():  # they were given when the file was read
            text = decode(data, self.options.encoding, compose=False).text
        for row in RowSplitter(text, self.options.delimiter, self.options.skipped_rows):
            packed = np.frombuffer(row.integers, dtype=np.int64).tolist()
            yield row.number, [*row.cells, *map(str, packed)]


def _value(cell: object) -> object:
    """Without the apostrophe that keeps a formula text, which the writer adds where needed."""
    if cell == UNCOMPUTED:
        return None
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 2**53:
        return int(cell)  # an .ods file has only floats
    return cell[1:] if isinstance(cell, str) and ESCAPED.match(cell) else cell
