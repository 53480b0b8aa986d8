"""Excel's workbooks, through openpyxl."""

import io
import re
import warnings
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING
from zipfile import ZipFile

from .grid import UNCOMPUTED

if TYPE_CHECKING:
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._read_only import ReadOnlyWorksheet

FORMULA = rb"<(\w+:)?f[ >/]"
NOT_CALCULATED = rb'fullCalcOnLoad="(1|true)"|calcOnSave="(0|false)"'


class XlsxBook:
    """A workbook's values. It is loaded a second time, for its formulas, if it has any."""

    def __init__(self, data: bytes, archive: ZipFile) -> None:
        def found(part: str, pattern: bytes) -> bool:
            names = (name for name in archive.namelist() if part in name)
            return any(re.search(pattern, archive.read(name)) for name in names)

        self._stale = found("workbook.xml", NOT_CALCULATED)
        self._values = _sheets(data, values=True)
        self._formulas = _sheets(data, values=False) if found("sheets/", FORMULA) else {}
        self.titles = list(self._values)

    def rows(self, title: str) -> Iterator[Sequence[object]]:
        sheet = self._values[title]
        if not self._formulas:
            yield from sheet.iter_rows(values_only=True)
            return
        for cells, written in zip(
            sheet.iter_rows(), self._formulas[title].iter_rows(), strict=True
        ):
            yield list(map(self._value, cells, written))

    def _value(self, cell: "ReadOnlyCell", written: "ReadOnlyCell") -> object:
        """Libraries that write a formula store nothing as its value, or 0."""
        if written.data_type != "f":
            return cell.value
        if self._stale:
            return UNCOMPUTED if cell.value in (None, 0) else cell.value
        gives_empty_text = cell.data_type == "str"
        return UNCOMPUTED if cell.value is None and not gives_empty_text else cell.value


def _sheets(data: bytes, values: bool) -> dict[str, "ReadOnlyWorksheet"]:
    import openpyxl

    with warnings.catch_warnings():  # about styles and extensions, which hold no values
        warnings.simplefilter("ignore")
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # the declared size is often wrong
    return {sheet.title: sheet for sheet in book.worksheets}
