"""Rows of cells as CSV, TSV or a workbook, in which text never becomes a formula."""

import datetime
import io
import re
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from ..._writing import csv_line
from ...model._limits import within
from ...model._numbers import FLOAT_DIGITS

SheetRows: TypeAlias = Sequence[Sequence[object]]

DELIMITERS = {".csv": ",", ".tsv": "\t"}
TABLE_ENDINGS = (*DELIMITERS, ".xlsx")
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
MOST_ROWS, MOST_COLUMNS, MOST_CHARACTERS = 2**20, 2**14, 2**15 - 1  # what Excel can open


def table_file(ending: str, sheets: Mapping[str, SheetRows]) -> bytes | str:
    """The content of a file. Only a workbook has room for more than the first sheet."""
    if ending == ".xlsx":
        return _workbook(sheets)
    rows = next(iter(sheets.values()))
    text = "".join(csv_line(row, DELIMITERS[ending]) for row in rows)
    # Without the mark, spreadsheets take UTF-8 for a Windows code page.
    return text if text.isascii() else "\ufeff" + text


def _workbook(sheets: Mapping[str, SheetRows]) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    for rows in sheets.values():
        _require_room(rows)
    book = openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            cells = list(row)
            for column, value in enumerate(row):
                if not _is_stored_exactly(value):
                    cell = WriteOnlyCell(sheet, _for_xml(str(value)))
                    cell.data_type = "s"  # never a formula, and never rounded
                    cells[column] = cell
            sheet.append(cells)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _require_room(rows: SheetRows) -> None:
    within(len(rows), MOST_ROWS, "rows for a workbook")
    within(len(rows[0]), MOST_COLUMNS, "columns for a workbook")
    longest = max(len(cell) for row in rows for cell in row if isinstance(cell, str))
    within(longest, MOST_CHARACTERS, "characters")


def _is_stored_exactly(value: object) -> bool:
    """Whether a workbook has a type for this value other than text."""
    if isinstance(value, int | float):
        return abs(value) < 10**FLOAT_DIGITS
    return value is None or isinstance(value, datetime.date | datetime.time | datetime.timedelta)


def _for_xml(text: str) -> str:
    """Control characters are spelt as Excel spells them."""
    return NOT_IN_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
