"""Counts from an option or a file, matched to the labels of what was read."""

import os
import re
import unicodedata
from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from ..model._errors import InvalidInput
from ..model._side import Side, first_few, whole
from ._content import content_of
from ._guess.counts import count_plan, upright
from ._guess.rules import table_of
from ._tables.grid import Grid
from ._tables.table import SUMMARY, TableOptions, row_labels
from ._tables.workbook import computed
from ._text.files import located, name_of, warn
from ._text.spelling import narrow


class Finder:
    """Matches a label from elsewhere: exactly, or else apart from case and from 1 against 1.0."""

    def __init__(self, side: Side) -> None:
        self._side = side
        self._alike: dict[Any, list[Hashable]] = {}
        for label in side.labels:
            self._alike.setdefault(_key(label), []).append(label)

    def knows(self, label: Any) -> bool:
        return label in self._side.positions or len(self._alike.get(_key(label), [])) == 1

    def __call__(self, label: Any) -> Hashable:
        if label not in self._side.positions and self.knows(label):
            return self._alike[_key(label)][0]
        return self._side.label(self._side.position(label))


def _key(label: Any) -> Any:
    text = " ".join(narrow(unicodedata.normalize("NFC", str(label))).casefold().split())
    return Fraction(text) if re.fullmatch(r"[0-9]{1,30}(\.[0-9]{1,30})?", text) else text


def matched_counts(
    source: Any, side: Side, column: Any = None, may_add: bool = False
) -> tuple[Any, Sequence[Hashable]]:
    """The counts under the side's own labels, and the labels that only the counts name."""
    kind, find = side.kind, Finder(side)
    if isinstance(source, str) and source.isdecimal() and not os.path.exists(source):
        source = int(source)
    if in_file := isinstance(source, str | os.PathLike) or hasattr(source, "read"):
        with located(name_of(source)):
            source = _in_file(source, column, find)
    source = source.to_dict() if hasattr(source, "to_dict") else source
    if not isinstance(source, Mapping):
        return source, []
    with located(f"{kind}_counts="):
        counts = {label: count for label, count in source.items() if count or find.knows(label)}
        may_add = may_add and any(map(find.knows, counts))
        new = [label for label in counts if may_add and not find.knows(label)]
        added = {label: counts.pop(label) for label in new}
        found = {find(label): count for label, count in counts.items()}
    if len(found) < len(counts):
        raise InvalidInput(f"{kind}_counts= names one {kind} twice")
    if (absent := [label for label in side.labels if label not in found]) and in_file:
        warn(f"the file of counts leaves out {first_few(absent)}; each counts once")
    if new and not in_file:
        warn(f"{kind}_counts= adds {first_few(new)}, which nobody lists")
    return found | added, new


def _in_file(path: Any, column: Any, find: Finder) -> Any:
    content = content_of(path)
    if not isinstance(content, Grid):
        return content
    table = upright(table_of(content, TableOptions()), find.knows)
    plan = count_plan(table, column, find.knows)
    grid = table.grid.rows_from(plan.header)
    computed(table.grid.with_columns([*plan.labels, *plan.columns]))
    last = grid.text(grid.codes[-1, plan.labels[0]])
    if SUMMARY.fullmatch(last) and not find.knows(last):
        warn(f"the last row, {last!r}, is taken for a summary, and is left out")
        grid = grid.with_rows(slice(-1))
    numbers = table.values.numbers(range(len(grid.codes)), plan.columns, grid, "count")
    counts: dict[Hashable, int] = {}
    for row, (label, count) in enumerate(zip(row_labels(grid, plan.labels), numbers, strict=True)):
        if label in counts:
            raise InvalidInput(f"{grid.place(row)}: {label!r:.60} is a duplicate")
        counts[label] = whole(count, f"{grid.place(row)}: the count of {label!r:.60}", least=0)
    return counts
