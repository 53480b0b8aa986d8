"""A sweep's rows, and the CSV file that collects them."""

import os
import sys
from contextlib import suppress
from dataclasses import astuple, dataclass, fields
from fractions import Fraction
from pathlib import Path
from typing import Any, TextIO

from ..model._errors import InvalidInput
from ..model._numbers import Exact, simplify

TEXTS = ("graph6", "status", "fingerprint")


@dataclass(frozen=True)
class SweepRow:
    """One graph's result; what is undecided is None.

    ``threshold`` is that of k = ``cover_number``, and ``threshold_below`` that of one less. Those
    three and ``minimum_subsidy`` are for Vertex Cover alone. A source that is no graph has an
    empty ``graph6``, and its number of items as ``vertices``.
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
        return self.status == "ok"


COLUMNS = [field.name for field in fields(SweepRow)]
HEADER = ",".join(COLUMNS)


class Ledger:
    """Only whole lines count, so a sweep that is killed loses at most the row in hand."""

    def __init__(self, path: Any, resume: bool) -> None:
        self._path, self._printed = Path(path).expanduser(), path == "-"
        self._file: TextIO | None = None
        try:
            data = self._path.read_bytes() if self._path.is_file() and not self._printed else b""
        except OSError as error:
            raise self._fault(error.strerror) from None
        if data and not resume:
            raise self._fault("the file exists; carry on with resume=True, or name another")
        self._end = data.rfind(b"\n") + 1
        lines = data[: self._end].decode("utf-8-sig", errors="replace").splitlines()
        if lines[:1] != [HEADER] and not HEADER.encode().startswith(data):
            raise self._fault("this is not the file of a sweep")
        self.rows = [self._row(number, line) for number, line in enumerate(lines[1:], 1)]

    def __enter__(self) -> "Ledger":
        return self

    def __exit__(self, *error: object) -> None:
        if self._file and not self._printed:
            with suppress(OSError):  # every row was flushed, or its failure raised
                self._file.close()

    def append(self, row: SweepRow) -> None:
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

    def replace(self, row: SweepRow) -> None:
        """One of the rows that the file had; this comes before any is appended."""
        self.rows[row.number - 1] = row
        data = "".join([f"{HEADER}\n", *map(_line, self.rows)]).encode()
        draft = self._path.with_name(f".{self._path.name}.{os.getpid()}")
        try:
            draft.write_bytes(data)
            draft.replace(self._path.resolve())
        except OSError as error:
            raise self._fault(error.strerror) from None
        finally:
            draft.unlink(missing_ok=True)
        self._end = len(data)

    def _open(self) -> TextIO:
        if self._path.is_file():
            os.truncate(self._path, self._end)
        return self._path.open("a", encoding="ascii", newline="")

    def _row(self, number: int, line: str) -> SweepRow:
        def value(name: str, cell: str) -> Any:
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
        return InvalidInput(f"{self._path}: {cause}")


def _line(row: SweepRow) -> str:
    # No cell can hold a comma or a quotation mark.
    return ",".join("" if cell is None else str(cell) for cell in astuple(row)) + "\n"
