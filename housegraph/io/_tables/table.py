"""A grid with what the user has said about it, and the plan by which it is read."""

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ...model._errors import InvalidInput
from ...model._numbers import Array
from ...model._side import first_few
from .._text.files import warn
from .._text.spelling import narrow
from .grid import EMPTY, WHITESPACE, Grid
from .values import TEXT, Values

ESCAPED = re.compile(r"'(?=[=+\-@])")
PLAIN_CORNER = "agent"
JSON_CORNER = "agent (labels in JSON)"
COUNT = "(count)"
SUMMARY = re.compile(r"(grand )?(totals?|sum|average|avg|mean):?", re.IGNORECASE)
CHOICES = {
    "layout": ("wide", "long", "choices"),
    "values": ("utilities", "costs", "ranks"),
    "repeated": ("first", "last"),
}


@dataclass(frozen=True)
class TableOptions:
    """The options of :func:`read_instance` that say what a table means."""

    layout: str | None = None
    values: str | None = None
    header: bool | None = None
    label_column: str | int | None = None
    columns: Any = None
    skip_columns: Any = ()
    transpose: bool = False
    repeated: str | None = None
    words: Any = None
    blank: Any = ()
    missing: Any = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        for name, allowed in CHOICES.items():
            if (given := getattr(self, name)) not in (None, *allowed):
                raise InvalidInput(f"{name}= is {given!r}, not {' or '.join(map(repr, allowed))}")
        if self.layout == "choices" and (self.transpose or self.values not in (None, "ranks")):
            other = "transpose=True" if self.transpose else f"values={self.values!r}"
            raise InvalidInput(f"layout='choices' has a row of houses for each agent; drop {other}")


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


@dataclass(frozen=True)
class Table:
    """``whole`` is the grid with its margins and titles."""

    grid: Grid
    values: Values
    options: TableOptions
    whole: Grid = field(repr=False)

    @cached_property
    def headings(self) -> list[str]:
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
        return set(self.find_all(self.options.skip_columns))

    @cached_property
    def label(self) -> int | None:
        given = self.options.label_column
        if given is None or given is False:
            return None
        return self.find(1 if given == "1" else given)[0]  # whatever the first row holds

    @cached_property
    def others(self) -> list[int]:
        """The columns that are neither skipped nor given as the labels."""
        left_out = self.skipped | {self.label}
        return [at for at in range(len(self.headings)) if at not in left_out]

    @cached_property
    def wanted(self) -> list[int]:
        """The columns in which to look for data."""
        if not self.selected:
            return self.others
        chosen = dict.fromkeys(self.find_all(self.options.columns))
        return [at for at in chosen if at not in self.skipped and at != self.label]

    @property
    def selected(self) -> bool:
        return bool(listed(self.options.columns))

    @cached_property
    def header(self) -> bool | None:
        """As given. Naming a column by its heading implies one."""
        options = self.options
        given = [*listed(options.skip_columns), *listed(options.columns), options.label_column]
        named = any(re.search(r"[^\d\s,-]", column) for column in given if isinstance(column, str))
        return True if named and options.header is None else options.header

    def find_all(self, columns: Any) -> list[int]:
        return [at for column in listed(columns) for at in self.find(column)]

    def find(self, column: Any) -> list[int]:
        return find_column(self.grid, column)

    def name(self, column: int, header: bool) -> str:
        heading = f" ({self.headings[column]!r:.60})" if header else ""
        return f"column {self.grid.columns[column]}{heading}"

    def check_lengths(self, may_be_short: bool) -> None:
        """A row with a cell too few or too many would shift its values to other houses."""
        grid = self.grid
        lengths = np.minimum(grid.lengths, grid.columns[-1])
        odd = np.flatnonzero(lengths != lengths[0])
        if not (grid.delimiter and odd.size):
            return
        if may_be_short and grid.delimiter != WHITESPACE and lengths[0] == lengths.max():
            warn(f"{grid.place(odd[0])} is short of cells; they are taken to be its last ones")
            return
        row = int(odd[0])
        raise InvalidInput(
            f"{grid.place(row)} ({grid.text(grid.codes[row, 0])!r:.40}) has {grid.lengths[row]} "
            f"cells, but {grid.place(0)} has {grid.lengths[0]}"
        )


def listed(given: Any) -> list[Any]:
    if given is None:
        return []
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def find_column(grid: Grid, column: Any) -> list[int]:
    """By heading, or else by number from 1, or by a range such as ``7-12``."""
    key, headings = " ".join(str(column).casefold().split()), grid.words(grid.codes[0])
    if isinstance(column, str):
        found = [at for at, word in enumerate(headings) if " ".join(word.casefold().split()) == key]
        if found and key.isdigit() and grid.columns[found[0]] != int(key):
            number = grid.columns[found[0]]
            warn(f"{column!r} is taken as the heading of column {number}, not as a column's number")
        if found:
            return found
    if span := re.fullmatch("([0-9]{1,9})(?: ?[-–] ?([0-9]{1,9}))?", key):
        first, last = int(span[1]), int(span[2] or span[1])
        if first in grid.columns and last in grid.columns:
            inside = (min(first, last) <= grid.columns) & (grid.columns <= max(first, last))
            return np.flatnonzero(inside).tolist()[:: 1 if first <= last else -1]
    elif "," in key:
        return [at for part in key.split(",") for at in find_column(grid, part)]
    raise InvalidInput(
        f"there is no column {column!r}; give a number from {grid.columns[0]} to "
        f"{grid.columns[-1]}, or a heading: {first_few(headings, 8)}"
    )


def label_at(grid: Grid, row: int, column: int) -> str:
    text = grid.text(grid.codes[row, column])
    if not text:
        raise InvalidInput(f"{grid.place(row, column)} should hold a label, but is empty")
    return text[1:] if ESCAPED.match(text) else text


def row_labels(grid: Grid, columns: Sequence[int]) -> list[Any]:
    """A first and a last name make one label."""
    parts = [[label_at(grid, row, at) for row in range(len(grid.codes))] for at in columns]
    return list(map(" ".join, zip(*parts, strict=True)))


def one_answer_each(grid: Grid, labels: Sequence[Hashable], repeated: str | None) -> list[int]:
    """The rows that count, in the order in which their agents first appear."""
    rows: dict[Hashable, int] = {}
    for row, label in enumerate(labels):
        if label in rows and not repeated:
            raise InvalidInput(
                f"duplicate agent labels: {label!r:.60} is on {grid.place(rows[label])} and on "
                f"{grid.place(row)}; if she answered twice, say which row counts with "
                "repeated='first' or repeated='last'; if they are two people, name a column that "
                "tells them apart with label_column="
            )
        if label not in rows or repeated == "last":
            rows[label] = row
    return list(rows.values())


def in_order_seen(codes: Array) -> tuple[Array, Array]:
    """Where each distinct code first stands, and each entry's position among those."""
    _, first, inverse = np.unique(codes, return_index=True, return_inverse=True)
    return np.sort(first), first.argsort().argsort()[inverse]


def warn_of_near_twins(labels: Iterable[Hashable]) -> None:
    spellings: dict[str, Hashable] = {}
    for label in labels:
        key = " ".join(narrow(str(label)).casefold().rstrip(".").lstrip("0").split())
        if (other := spellings.setdefault(key, label)) != label:
            warn(f"{other!r:.60} and {label!r:.60} are read as two different labels")
            return
