"""Counts from an option or a file, matched to the labels of what was read."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from ..model._errors import InvalidInput, Unclear
from ..model._reading import LeftOut
from ..model._side import Side, first_few, whole
from ..model._types import Counts, Label, Unchecked
from ..model._warnings import named_warnings, warn
from ._content import AS_FOUND, content_of
from ._from_table import column_left_out, columns_left_out, rows_left_out
from ._guess.counts import count_plan, upright
from ._guess.frame import sheet_of
from ._options import Column
from ._tables.grid import Grid
from ._tables.labels import row_labels
from ._tables.sheet import SUMMARY
from ._tables.workbook import computed
from ._text.files import Source, located, source_of
from ._text.spelling import label_key, narrow


class Finder:
    """Matches a label from elsewhere: exactly, or else apart from case and from 1 against 1.0."""

    def __init__(self, side: Side) -> None:
        self._side = side
        self._alike: dict[str | Fraction, list[Label]] = {}
        for label in side.labels:
            self._alike.setdefault(_key(label), []).append(label)

    def knows(self, label: Label) -> bool:
        return label in self._side.positions or len(self._alike.get(_key(label), [])) == 1

    def __call__(self, label: Label) -> Label:
        if label not in self._side.positions and self.knows(label):
            return self._alike[_key(label)][0]
        return self._side.label(self._side.position(label))


def _key(label: Label) -> str | Fraction:
    text = " ".join(narrow(label_key(str(label))).casefold().split())
    return Fraction(text) if re.fullmatch(r"[0-9]{1,30}(\.[0-9]{1,30})?", text) else text


@dataclass
class MatchedCounts:
    """Counts as ``Instance`` takes them, the labels that only they name, and what was not read."""

    counts: Unchecked
    added: list[Label] = field(default_factory=list)
    rows_left_out: list[LeftOut] = field(default_factory=list)
    columns_left_out: list[LeftOut] = field(default_factory=list)


def loaded_counts(given: Unchecked) -> Source | Counts:
    """A file as a :class:`Source`, and anything else in a form that can be read twice."""
    if isinstance(given, str) and given.isdecimal() and not os.path.exists(given):
        return int(given)
    if isinstance(given, str | os.PathLike) or hasattr(given, "read"):
        return source_of(given)
    if hasattr(given, "to_dict"):
        return given.to_dict()
    if isinstance(given, Mapping):
        return dict(given)
    return list(given) if hasattr(given, "__iter__") else given


def matched_counts(
    given: Unchecked, side: Side, column: Column | None, may_add: bool
) -> MatchedCounts:
    """The counts under the side's own labels. With ``may_add``, they may name further houses."""
    kind = side.kind
    find = Finder(side)
    in_file = isinstance(given, Source)
    matched = _in_file(given, column, find) if in_file else MatchedCounts(given)
    if not isinstance(matched.counts, Mapping):
        return matched
    counts = {label: count for label, count in matched.counts.items() if count or find.knows(label)}
    if may_add and any(map(find.knows, counts)):
        matched.added = [label for label in counts if not find.knows(label)]
    added = {label: counts.pop(label) for label in matched.added}
    with located(f"{kind}_counts="):
        found = {find(label): count for label, count in counts.items()}
    if len(found) < len(counts):
        raise InvalidInput(f"{kind}_counts= names one {kind} twice")
    absent = [label for label in side.labels if label not in found]
    if absent and in_file:
        warn(f"{given.name}: the file of counts leaves out {first_few(absent)}; each counts once")
    elif absent and added:  # one name may be the other, misspelt
        warn(f"{kind}_counts= adds {first_few(matched.added)}, which nobody lists")
    matched.counts = found | added
    return matched


def _in_file(source: Source, column: Column | None, find: Finder) -> MatchedCounts:
    """The reading options are the main file's, so only ``count_column`` can mend this one."""
    try:
        with located(source.name), named_warnings(source.name):
            body = content_of(source).body
            matched = (
                _in_grid(body, column, find) if isinstance(body, Grid) else MatchedCounts(body)
            )
    except Unclear as error:
        remedies = [remedy for remedy in error.remedies if "count_column" in remedy.options]
        raise Unclear(str(error), *remedies) from None
    for left_out in (matched.rows_left_out, matched.columns_left_out):
        left_out[:] = [each._replace(place=f"{source.name}, {each.place}") for each in left_out]
    return matched


def _in_grid(whole_grid: Grid, column: Column | None, find: Finder) -> MatchedCounts:
    sheet = upright(sheet_of(whole_grid, AS_FOUND), find.knows)
    plan = count_plan(sheet, column, find.knows)
    grid = sheet.grid.rows_from(plan.header)
    computed(sheet.grid.with_columns([*plan.labels, *plan.columns]))
    rows = rows_left_out(sheet, plan, grid.lines)
    last = grid.text(grid.codes[-1, plan.labels[0]])
    if SUMMARY.fullmatch(last) and not find.knows(last):
        warn(f"the last row, {last!r}, is taken for a summary, and is left out")
        rows.append(LeftOut(grid.place(-1), last, "a total"))
        grid = grid.with_rows(slice(-1))
    numbers = sheet.values.numbers(range(len(grid.codes)), plan.columns, grid, "count")
    counts: dict[Label, int] = {}
    for row, (label, count) in enumerate(zip(row_labels(grid, plan.labels), numbers, strict=True)):
        if label in counts:
            raise InvalidInput(f"{grid.place(row)}: {label!r:.60} is a duplicate")
        counts[label] = whole(count, f"{grid.place(row)}: the count of {label!r:.60}", least=0)
    columns = [column_left_out(sheet, plan, at) for at in columns_left_out(sheet, plan)]
    return MatchedCounts(counts, [], rows, columns)
