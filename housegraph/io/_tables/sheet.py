"""A grid with what the user has said about it, and the plan by which it is read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...model._errors import InvalidInput, Remedy, Unclear
from ...model._numbers import Array
from ...model._side import first_few
from ...model._warnings import warn
from .._options import SPAN, Column, InstanceOptions, listed
from .._text.spelling import label_key
from .grid import EMPTY, WHITESPACE, Grid
from .profile import SAMPLE, Profile, profile_of
from .values import GAP, TEXT, Values

PLAIN_CORNER = "agent"
JSON_CORNER = "agent (labels in JSON)"
COUNT = "(count)"
SUMMARY = re.compile(r"(grand )?(totals?|sum|average|avg|mean):?", re.IGNORECASE)


@dataclass(frozen=True)
class Plan:
    """How to read a table. Columns are positions in its grid.

    ``labels`` name the agent, and ``columns`` hold the data: in a long table, the house and the
    value. ``places`` are the columns' places in a ranking, and ``houses`` their houses' names.
    """

    layout: str
    values: str
    header: bool
    labels: Sequence[int]
    columns: Sequence[int]
    places: Sequence[int] = ()
    houses: Sequence[str] = ()
    separator: str | None = None  # between choices that share a cell
    better_labels: Sequence[int] = ()  # columns that tell more rows apart than ``labels`` do


@dataclass(frozen=True)
class QualtricsHeader:
    """Qualtrics' other two header rows: each column's short name, and its ``ImportId``."""

    short_names: Sequence[str]
    import_ids: Sequence[str]
    lines: Sequence[int]


@dataclass(frozen=True)
class Sheet:
    """A table in a file, with the user's options. ``whole`` still has the margins and titles."""

    grid: Grid
    values: Values
    options: InstanceOptions
    whole: Grid = field(repr=False)
    qualtrics: QualtricsHeader | None = None

    @cached_property
    def headings(self) -> list[str]:
        """The first row's cells, whether or not it turns out to be a header."""
        return self.grid.words(self.grid.codes[0])

    @cached_property
    def has_text(self) -> list[bool]:
        """For each column, whether a cell below the first row is neither a number nor a gap."""
        below = self.grid.codes[1:]
        if below.max(initial=0) <= EMPTY:
            return [False] * len(self.headings)
        return (self.values.kinds(below) == TEXT).any(axis=0).tolist()

    @cached_property
    def skipped(self) -> set[int]:
        """The columns that hold neither labels nor preferences."""
        weights = [] if self.weight_column is None else [self.weight_column]
        return {*self.find_all(self.options.skip_columns), *weights}

    @cached_property
    def weight_column(self) -> int | None:
        given = self.options.weight_column
        if given is None:
            return None
        found = self.find(given)
        if len(found) > 1:
            raise InvalidInput(f"weight_column= names {len(found)} columns; give the number of one")
        return found[0]

    @cached_property
    def told_labels(self) -> list[int] | None:
        """The columns that ``label_column`` names: none for False, and None if it is not given."""
        given = self.options.label_column
        if given is None:
            return None
        if given is False:
            return []
        if given == "1" or given is True:  # the first column, whatever the first row holds
            return self.find(1)
        if isinstance(given, str) and self._headed(given):
            return self.find(given)[:1]
        return self.find_all(listed(given))

    @cached_property
    def others(self) -> list[int]:
        """The columns that are neither skipped nor given as the labels."""
        left_out = self.skipped | set(self.told_labels or ())
        return [at for at in range(len(self.headings)) if at not in left_out]

    @cached_property
    def wanted(self) -> list[int]:
        """The columns in which to look for data."""
        if not self.selected:
            return self.others
        allowed = set(self.others)
        return [at for at in dict.fromkeys(self.find_all(self.options.columns)) if at in allowed]

    @property
    def selected(self) -> bool:
        """Whether the user chose the columns."""
        return bool(self.options.columns)

    @cached_property
    def told_header(self) -> bool | None:
        """As given. Naming a column by its heading implies one, and so does Qualtrics' header."""
        options = self.options
        given = listed(options.skip_columns) + listed(options.columns)
        given += listed(options.label_column) + listed(options.weight_column)
        named = any(re.search(r"[^\d\s,–-]", column) for column in given if isinstance(column, str))
        if options.header is None and (named or self.qualtrics):
            return True
        return options.header

    def body(self, column: int, header: bool) -> Array:
        """The column's cells below any header."""
        return self.grid.codes[int(header) :, column]

    def profile(self, column: int, header: bool) -> Profile:
        """What the column holds. It is looked at once."""
        if (column, header) not in self._profiles:
            cells = self.body(column, header)
            self._profiles[column, header] = profile_of(cells, self.grid, self.values)
        return self._profiles[column, header]

    @cached_property
    def _profiles(self) -> dict[tuple[int, bool], Profile]:
        return {}

    def sample(self, column: int, header: bool) -> list[str]:
        """The column's first few hundred cells that are not gaps."""
        codes = self.body(column, header)
        return self.grid.words(codes[self.values.kinds(codes) != GAP][:SAMPLE])

    def name(self, column: int, header: bool) -> str:
        """The column, for a message."""
        heading = f" ({self.headings[column]!r:.60})" if header else ""
        return f"column {self.grid.columns[column]}{heading}"

    def references(self, columns: Sequence[int], header: bool) -> list[Column]:
        """The columns as a user would name them: by heading, where that is short and unique."""
        named: list[Column] = []
        for at in columns:
            heading = self.headings[at]
            usable = header and 0 < len(heading) <= 30 and not heading.isdigit()
            unique = usable and self._headed(heading) == [at]
            number = int(self.grid.columns[at])
            # In a shell a number is text, and would be taken for a heading that equals it.
            mistakable = self._headed(str(number)) not in ([], [at])
            if unique:
                named.append(heading)
            else:
                named.append(f"{number}-{number}" if mistakable else number)
        return named

    def label_reference(self, columns: Sequence[int], header: bool) -> Column | list[Column]:
        """The same, as a value of ``label_column``."""
        named = self.references(columns, header)
        return named[0] if len(named) == 1 else named or False

    def spans(self, columns: Sequence[int], header: bool) -> list[Column]:
        """The same, but one range for many columns that stand side by side."""
        are_many = len(columns) > (3 if header else 1)
        if are_many and list(columns) == list(range(columns[0], columns[-1] + 1)):
            span = f"{self.grid.columns[columns[0]]}-{self.grid.columns[columns[-1]]}"
            if not self._headed(span):
                return [span]
        return self.references(columns, header)

    def find_all(self, columns: Sequence[Column] | None) -> list[int]:
        return [at for column in columns or () for at in self.find(column)]

    def find(self, column: Column) -> list[int]:
        """By heading, or else by number from 1, or by a range such as ``7-12``."""
        key = _heading_key(str(column))
        found = self._headed(column) if isinstance(column, str) else []
        if found and key.isdigit() and self.grid.columns[found[0]] != int(key):
            number = self.grid.columns[found[0]]
            warn(f"{column!r} is taken as the heading of column {number}, not as a column's number")
        if found:
            return found
        span = SPAN.fullmatch(key)
        if span and all(int(end) in self._positions for end in span.groups() if end):
            first, last = self._positions[int(span[1])], self._positions[int(span[2] or span[1])]
            step = 1 if first <= last else -1
            return list(range(first, last + step, step))
        if not span and "," in key:
            return [at for part in key.split(",") for at in self.find(part)]
        raise InvalidInput(
            f"there is no column {column!r}; give a number from {self.grid.columns[0]} to "
            f"{self.grid.columns[-1]}, or a heading: {first_few(self.headings, 8)}"
        )

    def _headed(self, heading: str) -> list[int]:
        if self.options.header is False and SPAN.fullmatch(heading):
            return []
        return list(self._by_heading.get(_heading_key(heading), ()))

    @cached_property
    def _by_heading(self) -> dict[str, list[int]]:
        columns: dict[str, list[int]] = {}
        for at, heading in enumerate(self.headings):
            columns.setdefault(_heading_key(heading), []).append(at)
        for at, name in enumerate(self.qualtrics.short_names if self.qualtrics else ()):
            columns.setdefault(_heading_key(name), [at])
        return columns

    @cached_property
    def _positions(self) -> dict[int, int]:
        return {number: at for at, number in enumerate(self.grid.columns.tolist())}

    def check_lengths(self, may_be_short: bool) -> None:
        """A row with a cell too few or too many would shift its values to other houses."""
        grid = self.grid
        if not grid.delimiter or np.ptp(grid.lengths) == 0:
            return
        last_used = grid.columns[(grid.codes != EMPTY).any(axis=0)][-1]
        lengths = np.minimum(grid.lengths, last_used)
        odd = np.flatnonzero(lengths != lengths[0])
        if not odd.size:
            return
        if may_be_short and grid.delimiter != WHITESPACE and lengths[0] == lengths.max():
            warn(f"{grid.place(odd[0])} is short of cells; they are taken to be its last ones")
            return
        row = int(odd[0])
        remedies = []
        if len(odd) == len(lengths) - 1 > 1 and lengths[0] < lengths[1]:
            remedies.append(Remedy({"skip_rows": [int(grid.lines[0])]}, "if that is a title"))
        elif row == len(lengths) - 1 and 2 * lengths[row] <= lengths[0]:
            remedies.append(Remedy({"skip_rows": [int(grid.lines[row])]}, "if that is a note"))
        raise Unclear(
            f"{grid.place(row)} ({grid.text(grid.codes[row, 0])!r:.40}) has {grid.lengths[row]} "
            f"cells, but {grid.place(0)} has {grid.lengths[0]}",
            *remedies,
        )


def _heading_key(heading: str) -> str:
    return " ".join(label_key(heading).casefold().split())
