"""A grid of cells, from text or from a workbook."""

import re
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple, SupportsIndex

import numpy as np

from ...model._errors import InvalidInput
from ...model._limits import MOST_CELLS, within
from ...model._numbers import Array
from .._text.spelling import OTHER_SPACES, one_spelling_each

# A cell is one int64: a plain integer stands for itself, and EMPTY + k for the k-th other text.
EMPTY = 2**61
INTEGER = r"(?:0|-?[1-9][0-9]{0,17}+)"
IS_INTEGER = re.compile(INTEGER).fullmatch
WHITESPACE = " "
SKIPPED = "skipped as told"
UNCOMPUTED = "\0formula"  # marks a formula without a value; no cell can hold this text


class OmittedRow(NamedTuple):
    """A row of the file that never entered the grid."""

    line: int
    cells: Sequence[str]
    reason: str


@dataclass(frozen=True)
class Grid:
    """The rows of a file that hold anything, each cell as a code.

    ``lengths`` is how many cells each row had, and ``lines`` and ``columns`` are the numbers, from
    1, that the rows and columns had in the file. ``empty_lines`` had only empty cells.
    """

    codes: Array
    texts: list[str | Decimal]  # a Decimal is a workbook's number, whose meaning is not in doubt
    lengths: Array
    lines: Array
    columns: Array
    delimiter: str | None
    empty_lines: Array
    omitted: Sequence[OmittedRow] = ()
    row_noun: str = "row"  # "line" where each row is one line of text
    sheet: str | None = None

    def text(self, code: SupportsIndex) -> str:
        number = int(code)
        return str(number if number < EMPTY else self.texts[number - EMPTY])

    def words(self, codes: Array) -> list[str]:
        return [self.text(code) for code in codes.tolist()]

    def with_rows(self, keep: slice | Sequence[int] | Array) -> "Grid":
        rows = {name: getattr(self, name)[keep] for name in ("codes", "lengths", "lines")}
        return replace(self, **rows)

    def rows_from(self, first: int) -> "Grid":
        return self.with_rows(slice(first, None))

    def with_columns(self, keep: slice | Sequence[int] | Array) -> "Grid":
        return replace(self, codes=self.codes[:, keep], columns=self.columns[keep])

    def place(self, row: int, column: int | None = None) -> str:
        line = f"{self.row_noun} {self.lines[row]}"
        return line if column is None else f"{line}, column {self.columns[column]}"


class GridBuilder(dict[str | Decimal, int]):
    """Collects rows, and maps each distinct cell to its code."""

    def __init__(self) -> None:
        self.texts: list[str | Decimal] = [""]
        self.flat = array("q")
        self.lengths = array("q")
        self.lines = array("q")
        self.omitted: list[OmittedRow] = []
        self.empty_lines = array("q")
        self.width = 0
        self[""] = EMPTY

    def __missing__(self, cell: str | Decimal) -> int:
        if isinstance(cell, str) and cell != cell.strip():
            code = self[cell.strip()]
        elif IS_INTEGER(str(cell)):
            return int(cell)
        else:
            code = EMPTY + len(self.texts)
            self.texts.append(cell)
        self[cell] = code
        return code

    def add(self, line: int, cells: Iterable[str | Decimal], integers: bytes = b"") -> None:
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

    def omit(self, line: int, cells: Iterable[object], reason: str) -> None:
        """Note a row that is left out, if it holds anything."""
        texts = [str(cell).strip() for cell in cells]
        if any(texts):
            self.omitted.append(OmittedRow(line, texts, reason))

    def grid(self, delimiter: str | None, row_noun: str = "row") -> Grid:
        if not self.lines:
            raise InvalidInput("the table is empty")
        lengths = np.array(self.lengths)
        flat = self._with_twins_merged(np.frombuffer(self.flat, dtype=np.int64))
        if lengths.min() == self.width:
            codes = flat.reshape(len(lengths), self.width)
        else:
            codes = np.full((len(lengths), self.width), EMPTY)
            codes[np.arange(self.width) < lengths[:, None]] = flat
        return Grid(
            codes=codes,
            texts=self.texts,
            lengths=lengths,
            lines=np.array(self.lines),
            columns=np.arange(1, self.width + 1),
            delimiter=delimiter,
            empty_lines=np.array(self.empty_lines),
            omitted=self.omitted,
            row_noun=row_noun,
        )

    def _with_twins_merged(self, flat: Array) -> Array:
        """Texts that differ only by the kind of space get one code."""
        texts = [text for text in self.texts if isinstance(text, str)]
        if not OTHER_SPACES.search("".join(texts)):
            return flat
        merged = np.arange(len(self.texts)) + EMPTY
        for text, spelling in one_spelling_each(texts).items():
            merged[self[text] - EMPTY] = self[spelling]
        return np.where(flat < EMPTY, flat, merged[np.maximum(flat, EMPTY) - EMPTY])


def distinct(codes: Array) -> bool:
    """Whether no cell stands twice."""
    return len(np.unique(codes)) == len(codes)


def rises(codes: Array) -> bool:
    """Whether the cells are integers in rising order."""
    return bool(len(codes) and codes.max() < EMPTY and (np.diff(codes) > 0).all())


def counts_up(codes: Array) -> bool:
    """Whether the cells are 0, 1, 2, … or 1, 2, 3, …."""
    return rises(codes) and codes[0] in (0, 1) and codes[-1] - codes[0] == len(codes) - 1
