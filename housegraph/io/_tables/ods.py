"""OpenDocument spreadsheets, through calamine."""

import io
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from ...model._errors import InvalidInput
from ...model._limits import MOST_CELLS, within
from .grid import UNCOMPUTED

TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


class OdsBook:
    """A workbook's values.

    The file is scanned first, for two things that calamine does not do. It would expand a cell
    that is repeated a billion times, and it gives a formula without a value as an empty cell.
    """

    def __init__(self, data: bytes, archive: ZipFile) -> None:
        from python_calamine import CalamineWorkbook

        self._faults: dict[str, dict[tuple[int, int], str]] = {}
        self._cells = 0
        self._scan(archive)
        if not self._faults:
            raise InvalidInput("this is an OpenDocument file without a sheet")
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self.titles = list(self._book.sheet_names)

    def rows(self, title: str) -> Iterator[Sequence[object]]:
        sheet = self._book.get_sheet_by_name(title)
        rows: list[list[object]] = [list(row) for row in sheet.to_python(skip_empty_area=False)]
        for (row, column), mark in self._faults.get(title, {}).items():
            rows.extend([] for _ in range(row + 1 - len(rows)))
            rows[row].extend([""] * (column + 1 - len(rows[row])))
            rows[row][column] = mark
        return iter(rows)

    def _scan(self, archive: ZipFile) -> None:
        faults: dict[tuple[int, int], str] = {}
        next_row = height = width = 0
        with archive.open("content.xml") as content:
            for _, element in iterparse(content):
                if element.tag == f"{TABLE}table-row":
                    used = _scan_row(element, next_row, faults)
                    next_row += int(element.get(f"{TABLE}number-rows-repeated", 1))
                    if used:
                        height = next_row
                        width = max(width, used)
                        within(self._cells + height * width, MOST_CELLS, "cells")
                    element.clear()
                elif element.tag == f"{TABLE}table":
                    self._faults[element.get(f"{TABLE}name", "")] = faults
                    self._cells += height * width
                    faults = {}
                    next_row = height = width = 0


def _scan_row(row: Element, number: int, faults: dict[tuple[int, int], str]) -> int:
    """Note the row's faulty formulas in ``faults``. Returns the last column that it uses."""
    column = used = 0
    for cell in row:
        formula = cell.get(f"{TABLE}formula")
        if cell.get(CALC_TYPE) == "error":
            faults[number, column] = "".join(cell.itertext()).strip() or "#VALUE!"
        elif formula and cell.get(VALUE_TYPE) is None and not len(cell):
            faults[number, column] = UNCOMPUTED
        column += int(cell.get(f"{TABLE}number-columns-repeated", 1))
        if formula or len(cell) or cell.get(VALUE_TYPE):
            used = column
    return used
