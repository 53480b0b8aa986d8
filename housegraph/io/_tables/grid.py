"""A grid of cells, and delimited text as one."""

import csv
import re
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np

from ...model._errors import InvalidInput
from ...model._limits import MOST_CELLS, MOST_LABELS, within
from ...model._numbers import Array

# A cell is one int64: a plain integer stands for itself, and EMPTY + k for the k-th other text.
EMPTY = 2**61
INTEGER = r"(?:0|-?[1-9][0-9]{0,17}+)"
IS_INTEGER = re.compile(INTEGER).fullmatch
DELIMITERS = "\t;|,，"  # on a tie the comma is a decimal mark
WHITESPACE = " "
MARKDOWN_RULE = re.compile(
    r" *+\|?(?: *+:?-{2,}+:? *+\||(?!))++(?: *+:?-{2,}+:?)? *+|(?:\|:?-:?|(?!))++\|"
)


@dataclass(frozen=True)
class Grid:
    """``lengths`` is how many cells each row had, and ``lines`` and ``columns`` where they were.

    ``empty_lines`` are the rows that are left out because all their cells are empty.
    """

    codes: Array
    texts: list[str | Decimal]  # a Decimal is a workbook's number, whose meaning is not in doubt
    lengths: Array
    lines: Array
    columns: Array
    delimiter: str | None
    empty_lines: Array

    def text(self, code: Any) -> str:
        return str(code if code < EMPTY else self.texts[code - EMPTY])

    def words(self, codes: Array) -> list[str]:
        return [self.text(code) for code in codes.tolist()]

    def with_rows(self, keep: Any) -> "Grid":
        rows = {name: getattr(self, name)[keep] for name in ("codes", "lengths", "lines")}
        return replace(self, **rows)

    def rows_from(self, first: int) -> "Grid":
        return self.with_rows(slice(first, None))

    def with_columns(self, keep: Any) -> "Grid":
        return replace(self, codes=self.codes[:, keep], columns=self.columns[keep])

    def place(self, row: int, column: int | None = None) -> str:
        line = f"{'line' if self.delimiter else 'row'} {self.lines[row]}"
        return line if column is None else f"{line}, column {self.columns[column]}"


class GridBuilder(dict[Any, int]):
    """Collects rows, and maps each distinct cell to its code."""

    def __init__(self) -> None:
        self.texts: list[str | Decimal] = [""]
        self.flat, self.lengths, self.lines = array("q"), array("q"), array("q")
        self.empty_lines = array("q")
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
        else:
            self.empty_lines.append(line)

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
        lines, empty_lines = np.array(self.lines), np.array(self.empty_lines)
        return Grid(codes, self.texts, lengths, lines, columns, delimiter, empty_lines)


def text_grid(text: str, delimiter: str | None = None) -> Grid:
    lines = enumerate(text.split("\n"), 1)
    if declared := re.match(r'\n*"?sep=(.)"?[,;\t ]*\n', text, re.IGNORECASE):
        delimiter = delimiter or declared[1]
        for _ in range(declared[0].count("\n")):
            next(lines)
    delimiter = {"tab": "\t", "\\t": "\t", "space": WHITESPACE}.get(delimiter or "", delimiter)
    delimiter = delimiter or delimiter_of(text[: 10**6])
    if len(delimiter) != 1 or delimiter in '"\n\r-' or delimiter.isalnum():
        raise InvalidInput(
            f"{delimiter!r} cannot be a delimiter; set delimiter= to one such as ';'"
        )
    within(text.count(delimiter), MOST_CELLS * (5 if delimiter == WHITESPACE else 1), "cells")
    gap = " +" if delimiter == WHITESPACE else re.escape(delimiter) + " ?"
    all_integers = re.compile(rf" *+{INTEGER}(?:{gap}{INTEGER}|(?!))*+").fullmatch
    builder = GridBuilder()
    for number, line in lines:
        if not builder.lines and line.startswith("# "):
            continue
        if len(builder.lines) == 1 and delimiter == "|" and MARKDOWN_RULE.fullmatch(line):
            continue
        if delimiter == WHITESPACE:
            line = line.replace("\t", " ").strip()
        first, _, rest = line.partition(delimiter)
        if len(rest) > 100:
            within(rest.count(delimiter), MOST_LABELS, "columns")
        if len(rest) > 100 and first.count('"') in (0, 2) and all_integers(rest):
            integers = np.fromstring(rest, dtype=np.int64, sep=delimiter).tobytes()
            builder.add(number, _split(first, iter(()), delimiter, number), integers)
        elif line.strip() or delimiter in line:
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


def delimiter_of(sample: str) -> str:
    """The candidate that most lines have outside quotation marks."""
    bare = re.sub(r"(?<=[,;])\t+", "", re.sub(r'"[^"]*+"', "x", sample))
    lines = [line for line in bare.split("\n") if line.strip() and not line.startswith("# ")][:100]
    have = {mark: sum(mark in line for line in lines) for mark in DELIMITERS}
    best = max(have, key=have.__getitem__)
    if best == "\t" and any(re.search(r"(?:^|\t)[0-9]+ +[0-9]{1,2}\b(?! *\w)", x) for x in lines):
        return WHITESPACE  # tabs and spaces mixed between numbers
    return best if 2 * have[best] > len(lines) or best in "".join(lines[-1:]) else WHITESPACE
