"""A sheet of an .xlsx workbook as a grid."""

import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import numpy as np

from ...model._errors import InvalidInput
from ...model._limits import MOST_BYTES, MOST_CELLS, within
from .._text.files import warn
from .grid import EMPTY, Grid, GridBuilder

UNCOMPUTED = "\0formula"  # no cell can hold this text
RECALCULATE = "the workbook needs recalculating: open it in a spreadsheet, recalculate and save it"


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def workbook_grid(data: bytes, sheet: str | None = None) -> Grid:
    """A formula without a value is marked; :func:`computed` refuses it where it would be read."""
    builder = GridBuilder()
    try:
        formulas, stale = _inspect(data)
        sheets = _sheets(data, values=True)
        sources = _sheets(data, values=False) if formulas else {}
        if sheet is not None and sheet not in sheets:
            raise InvalidInput(f"there is no sheet {sheet!r}; the sheets are {list(sheets)}")
        for title in sheets if sheet is None else [sheet]:
            builder, seen = GridBuilder(), 0
            for number, row in enumerate(_rows(sheets[title], sources.get(title), stale), 1):
                within(number, 2**20, "rows for a workbook")
                seen = within(seen + len(row), MOST_CELLS, "cells")
                builder.add(number, map(_cell, row))
            if builder.lines:
                break
    except (InvalidInput, MemoryError):
        raise
    except Exception as error:  # openpyxl lets every kind of error through
        raise InvalidInput(f"this is not a readable .xlsx workbook ({error!s:.80})") from None
    if builder.lines and sheet is None and len(sheets) > 1:
        warn(f"read sheet {title!r} of {list(sheets)}; sheet= chooses another")
    return builder.grid(None)


def computed(grid: Grid, unread: Any = ()) -> Grid:
    """The grid, if every formula outside the ``unread`` columns has a value."""
    if grid.delimiter is None and UNCOMPUTED in grid.texts:
        marked = grid.codes == EMPTY + grid.texts.index(UNCOMPUTED)
        marked[:, np.isin(grid.columns, unread)] = False
        for row, column in np.argwhere(marked)[:1]:
            place = grid.place(row, column)
            raise InvalidInput(f"{place} is a formula without a computed value; {RECALCULATE}")
    return grid


def _inspect(data: bytes) -> tuple[bool, bool]:
    """Whether there are formulas, and whether the writer says that it did not compute them."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        within(sum(member.file_size for member in members), 3 * MOST_BYTES, "bytes once unpacked")
        names = archive.namelist()
        if "[Content_Types].xml" not in names:
            kind = "an OpenDocument file" if "content.xml" in names else "a zip archive"
            raise InvalidInput(f"this is {kind}, which is not read; give an .xlsx or text file")

        def found(part: str, pattern: bytes) -> bool:
            return any(re.search(pattern, archive.read(name)) for name in names if part in name)

        return (
            found("sheets/", rb"<(\w+:)?f[ >/]"),
            found("workbook.xml", rb'fullCalcOnLoad="(1|true)"|calcOnSave="(0|false)"'),
        )


def _sheets(data: bytes, values: bool) -> dict[str, Any]:
    import openpyxl

    with warnings.catch_warnings():  # about styles and extensions, which hold no values
        warnings.simplefilter("ignore")
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)
    for page in book.worksheets:
        page.reset_dimensions()  # the declared size is often wrong
    return {page.title: page for page in book.worksheets}


def _rows(page: Any, source: Any, stale: bool) -> Iterator[Any]:
    """Libraries that write a formula store nothing as its value, or 0."""
    if source is None:
        yield from page.iter_rows(values_only=True)
        return

    def value(cell: Any, written: Any) -> Any:
        absent = cell.value is None and (stale or cell.data_type != "str")
        doubtful = written.data_type == "f" and (absent or (stale and cell.value == 0))
        return UNCOMPUTED if doubtful else cell.value

    for cells, written in zip(page.iter_rows(), source.iter_rows(), strict=True):
        yield list(map(value, cells, written))


def _cell(value: Any) -> str | Decimal:
    if isinstance(value, float) and np.isfinite(value):
        return Decimal(f"{value:.15g}")  # the digits that a spreadsheet shows
    return "" if value is None else unicodedata.normalize("NFC", str(value))
