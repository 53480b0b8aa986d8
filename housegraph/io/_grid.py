"""From delimited text or a workbook to a grid of cells."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np

from ..model._errors import InvalidInput
from ..model._limits import MOST_BYTES, MOST_CELLS, MOST_LABELS, within
from ..model._numbers import Array
from ._files import warn

# A cell is one int64: a plain integer stands for itself, and EMPTY + k for the k-th other text.
EMPTY = 2**61
INTEGER = r"(?:0|-?[1-9][0-9]{0,17}+)"
IS_INTEGER = re.compile(INTEGER).fullmatch
DELIMITERS = "\t;|,"  # on a tie the comma is a decimal mark
WHITESPACE = " "


@dataclass(frozen=True)
class Grid:
    """``lengths`` is how many cells each row had, and ``lines`` and ``columns`` where they were."""

    codes: Array
    texts: list[str | Decimal]  # a Decimal is a workbook's number, whose meaning is not in doubt
    lengths: Array
    lines: Array
    columns: Array
    delimiter: str | None

    def text(self, code: Any) -> str:
        return str(code if code < EMPTY else self.texts[code - EMPTY])

    def words(self, codes: Array) -> list[str]:
        return [self.text(code) for code in codes.tolist()]

    def rows_from(self, first: int) -> "Grid":
        rows = {name: getattr(self, name)[first:] for name in ("codes", "lengths", "lines")}
        return replace(self, **rows)

    def with_columns(self, keep: Any) -> "Grid":
        return replace(self, codes=self.codes[:, keep], columns=self.columns[keep])

    def place(self, row: int, column: int | None = None) -> str:
        line = f"{'line' if self.delimiter else 'row'} {self.lines[row]}"
        return line if column is None else f"{line}, column {self.columns[column]}"


class _Builder(dict[Any, int]):
    """Collects rows, and maps each distinct cell to its code."""

    def __init__(self) -> None:
        self.texts: list[str | Decimal] = [""]
        self.flat, self.lengths, self.lines = array("q"), array("q"), array("q")
        self.width = 0
        self[""] = EMPTY

    def __missing__(self, cell: Any) -> int:
        if isinstance(cell, str) and cell != cell.strip():
            code = self[cell.strip()]
        elif IS_INTEGER(str(cell)):
            return int(cell)
        else:
            code = EMPTY + len(self.texts)
            self.texts.append(cell)
        self[cell] = code
        return code

    def add(self, line: int, cells: Iterable[Any], integers: bytes = b"") -> None:
        codes = list(map(self.__getitem__, cells))
        if integers or codes.count(EMPTY) < len(codes):
            self.flat.extend(codes)
            self.flat.frombytes(integers)
            self.lengths.append(len(codes) + len(integers) // 8)
            self.lines.append(line)
            self.width = max(self.width, self.lengths[-1])
            within(self.width * len(self.lines), MOST_CELLS, "cells")

    def grid(self, delimiter: str | None) -> Grid:
        if not self.lines:
            raise InvalidInput("the table is empty")
        lengths, flat = np.array(self.lengths), np.frombuffer(self.flat, dtype=np.int64)
        if lengths.min() == self.width:
            codes = flat.reshape(len(lengths), self.width)
        else:
            codes = np.full((len(lengths), self.width), EMPTY)
            codes[np.arange(self.width) < lengths[:, None]] = flat
        columns = np.arange(1, self.width + 1)
        return Grid(codes, self.texts, lengths, np.array(self.lines), columns, delimiter)


def text_grid(text: str, delimiter: str | None = None) -> Grid:
    lines = enumerate(text.split("\n"), 1)
    if declared := re.match(r'"?sep=(.)"?[,;\t ]*\n', text, re.IGNORECASE):
        delimiter = delimiter or declared[1]
        next(lines)
    delimiter = {"tab": "\t", "\\t": "\t", "space": WHITESPACE}.get(delimiter or "", delimiter)
    delimiter = delimiter or _delimiter_of(text[: 10**6])
    if len(delimiter) != 1 or delimiter in '"\n\r-' or delimiter.isalnum():
        raise InvalidInput(
            f"{delimiter!r} cannot be a delimiter; set delimiter= to one such as ';'"
        )
    within(text.count(delimiter), MOST_CELLS * (5 if delimiter == WHITESPACE else 1), "cells")
    gap = " +" if delimiter == WHITESPACE else re.escape(delimiter) + " ?"
    all_integers = re.compile(rf" *+{INTEGER}(?:{gap}{INTEGER})*+").fullmatch
    builder = _Builder()
    for number, line in lines:
        if not builder.lines and line.startswith("# "):
            continue
        if delimiter == WHITESPACE:
            line = line.replace("\t", " ").strip()
        first, _, rest = line.partition(delimiter)
        if len(rest) > 100:
            within(rest.count(delimiter), MOST_LABELS, "columns")
        if len(rest) > 100 and first.count('"') in (0, 2) and all_integers(rest):
            integers = np.fromstring(rest, dtype=np.int64, sep=delimiter).tobytes()
            builder.add(number, _split(first, iter(()), delimiter, number), integers)
        elif line:
            builder.add(number, _split(line, lines, delimiter, number))
    return builder.grid(delimiter)


def _split(line: str, more: Iterator[tuple[int, str]], delimiter: str, number: int) -> list[str]:
    if '"' not in line:
        return line.split(None if delimiter == WHITESPACE else delimiter)
    ended = False

    def continuation() -> Iterator[str]:
        nonlocal ended
        for _, following in more:
            yield following + "\n"
        ended = True

    lines = chain([line + "\n"], continuation())
    try:
        cells = next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InvalidInput(f"line {number}: {error}; is a quotation mark left open?") from None
    if ended:
        raise InvalidInput(f"line {number}: a quotation mark is never closed")
    return cells


def _delimiter_of(sample: str) -> str:
    """The candidate that most lines have outside quotation marks."""
    bare = re.sub(r"(?<=[,;])\t+", "", re.sub(r'"[^"]*+"', "x", sample))
    lines = [line for line in bare.split("\n") if line.strip() and not line.startswith("# ")][:100]
    have = {mark: sum(mark in line for line in lines) for mark in DELIMITERS}
    best = max(have, key=have.__getitem__)
    if best == "\t" and any(re.search(r"(?:^|\t)[0-9]+ +[0-9]{1,2}\b(?! *\w)", x) for x in lines):
        return WHITESPACE  # tabs and spaces mixed between numbers
    return best if 2 * have[best] > len(lines) or best in "".join(lines[-1:]) else WHITESPACE


def workbook_grid(data: bytes, sheet: str | None = None) -> Grid:
    import openpyxl

    builder = _Builder()
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        within(unpacked, 3 * MOST_BYTES, "bytes once unpacked")
        with warnings.catch_warnings():  # about styles and extensions, which hold no values
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheets = {page.title: page for page in book.worksheets}
        if sheet is not None and sheet not in sheets:
            raise InvalidInput(f"there is no sheet {sheet!r}; the sheets are {list(sheets)}")
        for page in sheets.values() if sheet is None else [sheets[sheet]]:
            page.reset_dimensions()  # the declared size is often wrong
            seen = 0
            for number, row in enumerate(page.iter_rows(values_only=True), 1):
                within(number, 2**20, "rows for a workbook")
                seen = within(seen + len(row), MOST_CELLS, "cells")
                builder.add(number, map(_workbook_cell, row))
            if builder.lines:
                break
    except (InvalidInput, MemoryError):
        raise
    except Exception as error:  # openpyxl lets every kind of error through
        raise InvalidInput(f"this is not a readable .xlsx workbook ({error!s:.80})") from None
    if builder.lines and sheet is None and len(sheets) > 1:
        warn(f"read sheet {page.title!r} of {list(sheets)}; sheet= chooses another")
    return builder.grid(None)


def _workbook_cell(value: Any) -> str | Decimal:
    if isinstance(value, float) and np.isfinite(value):
        return Decimal(f"{value:.15g}")  # the digits that a spreadsheet shows
    return "" if value is None else unicodedata.normalize("NFC", str(value))
