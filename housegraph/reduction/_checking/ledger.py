"""A sweep's rows, and the CSV file that collects them."""

from __future__ import annotations

import os
import sys
import time
from contextlib import suppress
from dataclasses import astuple, dataclass, fields
from fractions import Fraction
from pathlib import Path
from typing import TextIO

from ..._writing import replace_file
from ...model._errors import InvalidInput
from ...model._numbers import Exact, simplify
from ...model._types import FilePath, Unchecked

REWRITE_SECONDS = 5  # a rewrite for each replaced row would take quadratic time
TEXTS = ("graph6", "status", "fingerprint")


@dataclass(frozen=True)
class SweepRow:
    """One source's result. What is undecided is None.

    Attributes:
        number: The source's place in the sweep, from 1.
        graph6: The graph in that format; empty for a source that is no simple graph.
        vertices: Its number of vertices, or of items.
        edges: Its number of edges, if it is a graph.
        cover_number: The size of a smallest cover. This and the next three are for Theorem 3.1.
        minimum_subsidy: The instance's least total.
        threshold: The threshold for k = ``cover_number``.
        threshold_below: The threshold for one less.
        status: As in :class:`Verification`.
        broken_k: The first k for which the equivalence is false.
        fingerprint: A digest of the instances and the maps, for resuming.
    """

    number: int
    graph6: str
    vertices: int
    edges: int | None
    cover_number: int | None
    minimum_subsidy: Exact | None
    threshold: Exact | None
    threshold_below: Exact | None
    status: str
    broken_k: int | None
    fingerprint: str

    @property
    def ok(self) -> bool:
        """Whether ``status`` is ``"ok"``."""
        return self.status == "ok"


COLUMNS = [field.name for field in fields(SweepRow)]
HEADER = ",".join(COLUMNS)


class Ledger:
    """A sweep's file. Only whole lines count, so a kill loses at most the rows in hand."""

    def __init__(self, path: FilePath, resume: bool) -> None:
        self.path = Path(path).expanduser()
        self._printed = path == "-"
        self._file: TextIO | None = None
        self._rewrite_due: float | None = None  # set while replaced rows are not in the file
        try:
            data = self.path.read_bytes() if self.path.is_file() and not self._printed else b""
        except OSError as error:
            raise self._fault(error.strerror) from None
        if data and not resume:
            raise self._fault("the file exists; carry on with resume=True, or name another")
        self._end = data.rfind(b"\n") + 1
        lines = data[: self._end].decode("utf-8-sig", errors="replace").splitlines()
        if lines[:1] != [HEADER] and not HEADER.encode().startswith(data):
            raise self._fault("this is not the file of a sweep")
        self.rows = [self._row(number, line) for number, line in enumerate(lines[1:], 1)]

    def __enter__(self) -> Ledger:
        return self

    def __exit__(self, *error: object) -> None:
        self._rewrite()
        if self._file and not self._printed:
            with suppress(OSError):  # every row was flushed, or its failure raised
                self._file.close()

    def write(self, row: SweepRow) -> None:
        """Add a row, or replace one. All that are replaced come before any that is added."""
        if row.number > len(self.rows):
            self._rewrite()
            self._append(row)
            return
        self.rows[row.number - 1] = row
        if self._rewrite_due is None:
            self._rewrite_due = time.monotonic() + REWRITE_SECONDS
        elif time.monotonic() > self._rewrite_due:
            self._rewrite()

    def _append(self, row: SweepRow) -> None:
        line = _line(row)
        try:
            if self._file is None:
                self._file = sys.stdout if self._printed else self._open()
                line = line if self._end else f"{HEADER}\n{line}"
            self._file.write(line)
            self._file.flush()
        except BrokenPipeError:
            raise
        except OSError as error:
            raise self._fault(error.strerror) from None

    def _rewrite(self) -> None:
        """Put the replaced rows in the file, atomically."""
        if self._rewrite_due is None:
            return
        self._rewrite_due = None
        data = "".join([f"{HEADER}\n", *map(_line, self.rows)]).encode()
        try:
            replace_file(self.path, data)
        except OSError as error:
            raise self._fault(error.strerror) from None
        self._end = len(data)

    def _open(self) -> TextIO:
        if self.path.is_file():
            os.truncate(self.path, self._end)
        return self.path.open("a", encoding="ascii", newline="")

    def _row(self, number: int, line: str) -> SweepRow:
        def value(name: str, cell: str) -> Unchecked:
            if name in TEXTS or not cell:
                return cell if name in TEXTS else None
            return simplify(Fraction(*map(int, cell.split("/"))))

        try:
            row = SweepRow(*(value(*pair) for pair in zip(COLUMNS, line.split(","), strict=True)))
        except (ValueError, TypeError, ZeroDivisionError):
            row = None
        if row is None or row.number != number or not (row.status and row.vertices is not None):
            raise self._fault(f"line {number + 1} is not row {number} of a sweep")
        return row

    def _fault(self, cause: str | None) -> InvalidInput:
        return InvalidInput(f"{self.path}: {cause}")


def _line(row: SweepRow) -> str:
    # No cell can hold a comma or a quotation mark.
    return ",".join("" if cell is None else str(cell) for cell in astuple(row)) + "\n"
