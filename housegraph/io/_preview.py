"""A table's columns, described without reading it."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..model._display import Displayed, Printout, counted
from ..model._errors import InvalidInput
from ..model._types import Readable
from ..model._warnings import holding_warnings
from ._content import content_of
from ._frames import source_and_options
from ._guess.frame import sheet_of
from ._guess.headings import identity
from ._guess.roles import below_upper_headers, labelled, suggested_plans
from ._guess.rules import plan_for
from ._options import InstanceOptions
from ._parsed import shortened
from ._tables.grid import Grid
from ._tables.profile import SAMPLE, WHOLE_NUMBERS
from ._tables.sheet import Plan, Sheet
from ._text.files import Source, located

if TYPE_CHECKING:
    import pandas as pd

MOST_SHOWN = 60


class PreviewColumn(NamedTuple):
    """One column of a :class:`Preview`.

    Attributes:
        number: Its number, from 1, as ``columns`` and ``label_column`` take it.
        heading: Its heading; empty if the table seems to have no header.
        holds: What its cells are, such as ``"times"``, ``"words"`` or ``"whole numbers"``.
        different: How many different values it has.
        role: What it seems to be for, such as ``"agents"`` or ``"choice 2"``.
    """

    number: int
    heading: str
    holds: str
    different: int
    role: str


@dataclass(frozen=True, repr=False)
class Preview(Displayed):
    """What :func:`preview` found. It shows no cell below the header, since those may be personal.

    Attributes:
        file: The file's name.
        rows: The number of rows below any header.
        columns: A :class:`PreviewColumn` for each column.
    """

    file: str
    rows: int
    columns: tuple[PreviewColumn, ...]

    def _printout(self, full: bool) -> Printout:
        title = f"{self.file}: {counted(self.rows, 'row')}, {counted(len(self.columns), 'column')}"
        shown = self.columns if full else self.columns[:MOST_SHOWN]
        rows = [each._replace(heading=shortened(each.heading)) for each in shown]
        notes = ["to_text() shows all columns."] if len(shown) < len(self.columns) else []
        header = "column", "heading", "holds", "different values", "seems to be"
        return Printout(title, header, rows, notes=notes)


def preview(
    path: Readable | pd.DataFrame,
    *,
    header: bool | None = None,
    skip_rows: Iterable[int | str] | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Preview:
    """Describe each column of a table, whether or not :func:`read_instance` can read it.

    Args:
        path: A path, an open file, ``"-"`` for standard input, or a pandas DataFrame.
        header: Whether the first row, below any title, holds labels.
        skip_rows: Rows to leave out: numbers from 1, or ranges.
        delimiter: The character between cells, or ``"tab"`` or ``"space"``.
        encoding: The text's encoding, such as ``"cp1251"``.
        sheet: The name of a workbook's sheet.

    Returns:
        Each column's number, heading, content, number of different values, and likely role.

    Raises:
        InvalidInput: The file holds no table.

    Examples:
        >>> import io
        >>> table = io.StringIO("Nom,Vœu 1,Vœu 2\\nA,moss,fern\\nB,fern,reed")
        >>> [column.role for column in preview(table).columns]
        ['agents', 'choice 1', 'choice 2']
    """
    options = InstanceOptions(header=header, delimiter=delimiter, encoding=encoding, sheet=sheet)
    options = options if skip_rows is None else options.amended({"skip_rows": list(skip_rows)})
    source, options = source_and_options(path, options)
    with located(source.name):
        return preview_of(source, options)


def sheet_in(source: Source, options: InstanceOptions) -> Sheet:
    """The table of a file, with nothing yet decided about its columns."""
    with holding_warnings():
        grid = content_of(source, options).body
        if not isinstance(grid, Grid):
            raise InvalidInput("this is JSON or a PrefLib file, which has no columns to preview")
        return sheet_of(grid, options)


def preview_of(source: Source, options: InstanceOptions) -> Preview:
    """Describe the table in a file that is already open."""
    with holding_warnings():
        table = below_upper_headers(sheet_in(source, options))
        plan = _likeliest_plan(table)
    columns = tuple(_described(table, plan, at) for at in range(len(table.headings)))
    return Preview(source.name, len(table.grid.codes) - plan.header, columns)


def _likeliest_plan(sheet: Sheet) -> Plan:
    suggested = suggested_plans(sheet)
    with suppress(InvalidInput), holding_warnings() as doubts:
        plan = plan_for(sheet)
        # A column of choices that all differ, beside a table of ranks, is a column of names.
        lists_names = all(sheet.profile(at, plan.header).all_differ for at in plan.columns)
        is_doubted = any(doubt.grave for doubt in doubts) or (
            len(plan.columns) == 1 and lists_names
        )
        is_definite = plan.values != "utilities" or plan.layout == "long"
        if (is_definite and not is_doubted) or not suggested:
            return plan
    header = sheet.told_header is not False and len(sheet.grid.codes) > 1
    numeric = [at for at in sheet.wanted if sheet.profile(at, header).is_numeric]
    valued = [at for at in numeric if not _holds_ids(sheet, at, header, numeric)]
    return suggested[0] if suggested else labelled(sheet, "wide", "utilities", header, valued)


def _holds_ids(sheet: Sheet, column: int, header: bool, numeric: list[int]) -> bool:
    """Whether its heading says so, or its whole numbers lie far above all the others."""
    if header and sheet.headings[column] and identity(sheet.headings[column]):
        return True
    if column not in numeric[:MOST_SHOWN] or sheet.profile(column, header).holds != WHOLE_NUMBERS:
        return False
    codes = sheet.grid.codes[int(header) : SAMPLE]
    others = sheet.values.rough(codes[:, [at for at in numeric[:MOST_SHOWN] if at != column]])
    lowest = np.nan_to_num(sheet.values.rough(codes[:, column])).min(initial=np.inf)
    return bool(others.size and lowest > 100 * max(1, np.nan_to_num(others).max()))


def _described(sheet: Sheet, plan: Plan, at: int) -> PreviewColumn:
    profile = sheet.profile(at, plan.header)
    if at in plan.labels:
        role = "agents"
    elif at not in plan.columns:
        role = "your own"
    elif plan.layout == "choices":
        role = "choices" if plan.separator else f"choice {plan.columns.index(at) + 1}"
    elif plan.layout == "long":
        role = "houses" if at == plan.columns[0] else plan.values
    else:
        role = f"a house's {plan.values}"
    heading = sheet.headings[at] if plan.header else ""
    number = int(sheet.grid.columns[at])
    return PreviewColumn(number, heading, profile.holds, len(profile.pool), role)
