"""Instances and outcomes as JSON, CSV and xlsx."""

import io
import json
import re
import unicodedata
from collections.abc import Hashable, Iterable
from typing import Any

from ...model._errors import InvalidInput
from ...model._instance import Instance, as_instance
from ...model._limits import within
from ...model._numbers import FLOAT_DIGITS
from ...model._outcome import Outcome, as_outcome
from .._guess.doubts import look_like_ranks
from .._guess.headings import choice_place
from .._guess.long import long_order
from .._tables.sheet import COUNT, JSON_CORNER, PLAIN_CORNER, SUMMARY
from .._text.files import ending_of, located, name_of, write_atomically
from .._text.spelling import TIMESTAMP
from . import json as _json

DELIMITERS = {".csv": ",", ".tsv": "\t"}
FORMULA = re.compile(r"[=+\-@]")


class Label(str):
    """A cell that must stay text."""


def write_instance(instance: Any, path: Any) -> None:
    """Save as .json, .csv, .tsv or .xlsx, atomically. :func:`read_instance` reads it back equal."""
    instance = as_instance(instance)
    write_atomically(path, _rendered(path, instance, _json.instance_document, instance_rows))


def write_outcome(outcome: Outcome, path: Any) -> None:
    """Save as .json (with the instance and any proof's claims), .csv, .tsv or .xlsx, atomically."""
    outcome = as_outcome(outcome)
    write_atomically(path, _rendered(path, outcome, _json.outcome_document, _outcome_rows))


def check_ending(path: Any) -> str:
    if (ending := ending_of(path)) not in (".json", ".xlsx", *DELIMITERS):
        raise InvalidInput(f"{name_of(path)}: the name must end in .json, .csv, .tsv or .xlsx")
    return ending


def _rendered(path: Any, source: Any, document: Any, rows: Any) -> bytes | str:
    ending = check_ending(path)
    with located(name_of(path)):
        if ending == ".json":
            return _json.dumps(document(source)) + "\n"
        if ending == ".xlsx":
            return _workbook(rows(source))
        text = "".join(csv_line(row, DELIMITERS[ending]) for row in rows(source))
        # Without the mark, spreadsheets take UTF-8 for a Windows code page.
        return text if text.isascii() else "\ufeff" + text


def _labels(instance: Instance) -> tuple[str, list[Any], list[Any]]:
    """The corner, agents and houses: as text where that reads back equal, else all as JSON."""

    def plain(label: Hashable) -> bool:
        return (
            isinstance(label, str)
            and label == label.strip()
            and _survives(label)
            and not SUMMARY.fullmatch(label)
            and label not in ("", COUNT)
            and not label.startswith("'")
            and not TIMESTAMP.match(label)
        )

    def coded(label: Hashable) -> Any:
        text = json.dumps(value := _json.encode_label(label), ensure_ascii=False)
        if type(value) in (int, float) and text.startswith("-"):
            return text  # a number is no formula, and needs no apostrophe
        return Label(text if _survives(text) else json.dumps(value))

    agents, houses = instance.agents, instance.houses
    simple = all(map(plain, agents + houses))
    if simple and not _could_be_mistaken(instance):
        return PLAIN_CORNER, list(map(Label, agents)), list(map(Label, houses))
    return JSON_CORNER, list(map(coded, agents)), list(map(coded, houses))


def _could_be_mistaken(instance: Instance) -> bool:
    """Whether a reader would take the plain table for a long one, or for choices or ranks."""
    houses, units = list(map(str, instance.houses)), instance._units[:2000, :2000]
    if long_order([PLAIN_CORNER, *houses]) or any(choice_place(h) is not None for h in houses):
        return True
    whole = instance._scale == 1 and units.dtype != object
    return whole and bool(units.all()) and look_like_ranks(units)


def _survives(text: str) -> bool:
    return text.isprintable() and unicodedata.is_normalized("NFC", text)


def instance_rows(instance: Instance) -> list[list[Any]]:
    corner, agents, houses = _labels(instance)
    table = _json.encoded_utilities(instance)
    rows = [[corner, *houses], *([a, *row] for a, row in zip(agents, table, strict=True))]
    if not instance._agents.single:
        for row, count in zip(rows, [COUNT, *instance._agents.counts.tolist()], strict=True):
            row.append(count)
    if not instance._houses.single:
        rows.append([COUNT, *instance._houses.counts.tolist(), ""][: len(rows[0])])
    return rows


def _outcome_rows(outcome: Outcome) -> list[list[Any]]:
    corner, agents, houses = _labels(outcome.instance)
    return [[corner, "house", "count", "subsidy"]] + [
        [agents[i], houses[h], copies, _json.encode_number(subsidy)]
        for i, h, copies, subsidy in outcome._holdings
    ]


def csv_line(cells: Iterable[Any], delimiter: str = ",") -> str:
    """Quotes every possible delimiter, which the csv module cannot be told to do."""

    def field(cell: Any) -> str:
        if not isinstance(cell, str):
            return "" if cell is None else repr(cell)
        text = "'" + cell if isinstance(cell, Label) and FORMULA.match(cell) else cell
        return '"' + text.replace('"', '""') + '"' if re.search('[,;|\t"\n\r]', text) else text

    return delimiter.join(map(field, cells)) + "\n"


def _workbook(rows: list[list[Any]]) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    within(len(rows), 2**20, "rows for a workbook")
    within(len(rows[0]), 2**14, "columns for a workbook")
    within(max(len(c) for row in rows for c in row if isinstance(c, str)), 2**15 - 1, "characters")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("housegraph")

    def cell(value: Any) -> Any:
        if not isinstance(value, str) and abs(value) < 10**FLOAT_DIGITS:
            return value
        text = WriteOnlyCell(sheet, str(value))
        text.data_type = "s"  # never a formula, and never rounded
        return text

    for row in rows:
        sheet.append([cell(value) for value in row])
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()
