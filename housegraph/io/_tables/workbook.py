"""A sheet of a workbook as a grid."""

import io
import math
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal
from typing import Protocol

import numpy as np

from ...model._errors import InvalidInput, Remedy
from ...model._limits import MOST_BYTES, MOST_CELLS, within
from ...model._warnings import warn
from .._options import RowNumbers
from .delimited import NO_ROWS
from .grid import EMPTY, SKIPPED, UNCOMPUTED, Grid, GridBuilder
from .ods import OdsBook
from .xlsx import XlsxBook

RECALCULATE = "the workbook needs recalculating: open it in a spreadsheet, recalculate and save it"
MOST_ROWS = 2**20


class Book(Protocol):
    """A workbook, whatever its format."""

    titles: list[str]

    def rows(self, title: str) -> Iterable[Sequence[object]]:
        """Each row's values from the first row on, with ``UNCOMPUTED`` for a bare formula."""


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


@contextmanager
def opened_book(data: bytes) -> Iterator[Book]:
    """An .xlsx or .ods workbook. Whatever goes wrong with it becomes our error."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            within(size, 3 * MOST_BYTES, "bytes once unpacked")
            if "[Content_Types].xml" in archive.namelist():
                yield XlsxBook(data, archive)
            elif "content.xml" in archive.namelist():
                yield OdsBook(data, archive)
            else:
                raise InvalidInput("this is a zip archive, which is not read; unpack it")
    except (InvalidInput, MemoryError):
        raise
    except Exception as error:  # the libraries let every kind of error through
        raise InvalidInput(f"this is not a readable workbook ({error!s:.80})") from None


def workbook_grid(data: bytes, sheet: str | None = None, skipped: RowNumbers = NO_ROWS) -> Grid:
    """The given sheet, or else the first that holds anything.

    A formula without a value is marked; :func:`computed` refuses it where it would be read.
    """
    builder = GridBuilder()
    with opened_book(data) as book:
        if sheet is not None and sheet not in book.titles:
            raise InvalidInput(f"there is no sheet {sheet!r}; the sheets are {book.titles}")
        for title in book.titles if sheet is None else [sheet]:
            builder, rows = _collected(book.rows(title), skipped)
            if builder.lines or builder.omitted:
                skipped.check_within(rows)
                break
    grid = builder.grid(None)
    if sheet is None and len(book.titles) > 1:
        others = [Remedy({"sheet": other}) for other in book.titles if other != title]
        this = Remedy({"sheet": title}, confirms=True)
        warn(f"read sheet {title!r} of {book.titles}", this, *others)
    return replace(grid, sheet=title)


def computed(grid: Grid, unread: Sequence[int] | np.ndarray = ()) -> Grid:
    """The grid, if every formula outside the ``unread`` columns has a value."""
    if grid.delimiter is None and UNCOMPUTED in grid.texts:
        marked = grid.codes == EMPTY + grid.texts.index(UNCOMPUTED)
        marked[:, np.isin(grid.columns, unread)] = False
        if marked.any():
            place = grid.place(*np.argwhere(marked)[0])
            raise InvalidInput(f"{place} is a formula without a computed value; {RECALCULATE}")
    return grid


def _collected(rows: Iterable[Sequence[object]], skipped: RowNumbers) -> tuple[GridBuilder, int]:
    """The rows in a builder, and how many there were."""
    builder = GridBuilder()
    cells = 0
    number = 0
    for number, row in enumerate(rows, 1):
        within(number, MOST_ROWS, "rows for a workbook")
        cells = within(cells + len(row), MOST_CELLS, "cells")
        if number in skipped:
            builder.omit(number, map(_cell, row), SKIPPED)
        else:
            builder.add(number, map(_cell, row))
    return builder, number


def _cell(value: object) -> str | Decimal:
    if isinstance(value, float) and math.isfinite(value):
        return Decimal(f"{value:.15g}")  # the digits that a spreadsheet shows
    return "" if value is None else unicodedata.normalize("NFC", str(value))
