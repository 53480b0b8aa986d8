"""Delimited text as a grid."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model._errors import InvalidInput
from ...model._limits import MOST_CELLS, MOST_LABELS, within
from .._options import RowNumbers
from .grid import INTEGER, SKIPPED, WHITESPACE, Grid, GridBuilder

DELIMITERS = "\t;|,，"  # on a tie the comma is a decimal mark
DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": WHITESPACE}
DECLARATION = re.compile(r'\n*"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
MARKDOWN_RULE = re.compile(
    r" *+\|?(?: *+:?-{2,}+:? *+\||(?!))++(?: *+:?-{2,}+:?)? *+|(?:\|:?-:?|(?!))++\|"
)
LONG_LINE = 100  # characters, from which NumPy parses integers faster than Python does
NO_ROWS = RowNumbers()


class TextRow(NamedTuple):
    """A row's first cells, then any that NumPy has packed, and why it is left out if it is."""

    number: int
    cells: list[str]
    integers: bytes = b""
    left_out: str = ""


def text_grid(text: str, delimiter: str | None = None, skipped: RowNumbers = NO_ROWS) -> Grid:
    """The grid of a text, whose delimiter is found unless it is given."""
    splitter = RowSplitter(text, delimiter, skipped)
    builder = GridBuilder()
    for row in splitter:
        if row.left_out:
            builder.omit(row.number, row.cells, row.left_out)
        else:
            builder.add(row.number, row.cells, row.integers)
    return builder.grid(splitter.delimiter, "row" if splitter.cells_span_lines else "line")


class RowSplitter:
    """Cuts a text into rows, numbered as in a spreadsheet: a quoted line break starts none."""

    def __init__(self, text: str, delimiter: str | None, skipped: RowNumbers) -> None:
        visible = skipped.blanked(text)
        declared = DECLARATION.match(visible)
        if declared and not delimiter:
            delimiter = declared[1]
        self.delimiter = _checked(delimiter or _delimiter_of(visible[: 10**6]))
        spaced = self.delimiter == WHITESPACE
        within(text.count(self.delimiter), MOST_CELLS * (5 if spaced else 1), "cells")
        gap = " +" if spaced else re.escape(self.delimiter) + " ?"
        self._all_integers = re.compile(rf" *+{INTEGER}(?:{gap}{INTEGER}|(?!))*+").fullmatch
        self._declaration = declared[0].count("\n") if declared else None
        self._lines = text.removesuffix("\n").split("\n")
        self._next_line = 0
        self._skipped = skipped
        self.cells_span_lines = False

    def __iter__(self) -> Iterator[TextRow]:
        number = 0
        rows_with_data = 0
        skips = bool(self._skipped)
        while self._next_line < len(self._lines):
            line = self._lines[self._next_line]
            self._next_line += 1
            number += 1
            if self.delimiter == WHITESPACE:
                line = line.replace("\t", " ").strip()
            if skips and number in self._skipped:
                yield TextRow(number, self._cells_of_skipped(line, number), left_out=SKIPPED)
            elif not rows_with_data and line.startswith("# "):
                yield TextRow(number, [line], left_out="a comment")
            elif self._holds_data(line, number, rows_with_data):
                row = self._row(line, number)
                if rows_with_data < 2 and any(map(str.strip, row.cells)):
                    rows_with_data += 1
                yield row
        self._skipped.check_within(number)

    def _holds_data(self, line: str, number: int, rows_before: int) -> bool:
        if rows_before == 1 and self.delimiter == "|" and MARKDOWN_RULE.fullmatch(line):
            return False
        return number != self._declaration and (self.delimiter in line or bool(line.strip()))

    def _row(self, line: str, number: int) -> TextRow:
        if len(line) > LONG_LINE:
            first, _, rest = line.partition(self.delimiter)
            within(rest.count(self.delimiter), MOST_LABELS, "columns")
            if first.count('"') in (0, 2) and self._all_integers(rest):
                integers = np.fromstring(rest, dtype=np.int64, sep=self.delimiter)
                return TextRow(number, self._cells(first, number), integers.tobytes())
        return TextRow(number, self._cells(line, number))

    def _cells_of_skipped(self, line: str, number: int) -> list[str]:
        """A row may be skipped because it is damaged, so its faults do not count."""
        next_line = self._next_line
        try:
            return self._cells(line, number)
        except InvalidInput:
            self._next_line = next_line
            return [line]

    def _cells(self, line: str, number: int) -> list[str]:
        if '"' not in line:
            return line.split(None if self.delimiter == WHITESPACE else self.delimiter)

        def with_continuation() -> Iterator[str]:
            yield line + "\n"
            while self._next_line < len(self._lines):
                self.cells_span_lines = True
                self._next_line += 1
                yield self._lines[self._next_line - 1] + "\n"
            raise InvalidInput(f"{place}: a quotation mark is never closed")

        place = f"{'row' if self.cells_span_lines else 'line'} {number}"
        reader = csv.reader(with_continuation(), delimiter=self.delimiter, skipinitialspace=True)
        try:
            return next(reader)
        except csv.Error as error:
            raise InvalidInput(f"{place}: {error}; is a quotation mark left open?") from None


def _checked(delimiter: str) -> str:
    delimiter = DELIMITER_NAMES.get(delimiter, delimiter)
    if len(delimiter) != 1 or delimiter in '"\n\r-' or delimiter.isalnum():
        raise InvalidInput(f"{delimiter!r} cannot be a delimiter, which is one mark such as ';'")
    return delimiter


def _delimiter_of(sample: str) -> str:
    """The candidate that most lines have outside quotation marks."""
    bare = re.sub(r"(?<=[,;])\t+", "", re.sub(r'"[^"]*+"', "x", sample))
    lines = [line for line in bare.split("\n") if line.strip() and not line.startswith("# ")][:100]
    have = {mark: sum(mark in line for line in lines) for mark in DELIMITERS}
    best = max(have, key=have.__getitem__)
    if best == "\t" and any(re.search(r"(?:^|\t)[0-9]+ +[0-9]{1,2}\b(?! *\w)", x) for x in lines):
        return WHITESPACE  # tabs and spaces mixed between numbers
    return best if 2 * have[best] > len(lines) or best in "".join(lines[-1:]) else WHITESPACE
