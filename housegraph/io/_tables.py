"""From a grid to the arguments of an instance, and to counts and assignments."""

import re
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..model._errors import InvalidInput
from ..model._limits import MOST_CELLS, within
from ..model._numbers import Array, Exact, lowest_terms, ratio, with_room
from ..model._side import first_few
from . import _layout
from ._files import located, warn
from ._grid import EMPTY, WHITESPACE, Grid
from ._json import label_from_text
from ._values import TEXT, VALUE, Values

COUNT = "(count)"
ESCAPED = re.compile(r"'(?=[=+\-@])")


@dataclass(frozen=True)
class TableOptions:
    """The table options of :func:`read_instance`."""

    header: bool | None = None
    label_column: str | int | None = None
    skip_columns: Any = ()
    layout: str | None = None
    transpose: bool = False
    words: Any = None
    missing: Any = None
    decimal: str | None = None


def table_arguments(grid: Grid, options: TableOptions) -> dict[str, Any]:
    if options.layout not in (None, "wide", "long"):
        raise InvalidInput(f"layout= is {options.layout!r}, not 'wide' or 'long'")
    values = Values(grid, options.words, options.missing, options.decimal)
    grid = _layout.trimmed(grid, values)
    _check_lengths(grid, values)
    grid, header = _select_columns(grid, options)
    long = None if options.layout == "wide" else _layout.long_columns(grid, values, header)
    if options.layout == "long" and not long:
        if grid.codes.shape[1] != 3:
            raise InvalidInput(
                f"a long table has 3 columns, not {grid.codes.shape[1]}; see skip_columns="
            )
        long = bool(values.kinds(grid.codes[0])[2] == TEXT) if header is None else header, [0, 1, 2]
    if long:
        header, (agent, house, value) = long
        order = [house, agent, value] if options.transpose else [agent, house, value]
        return _long(grid.rows_from(header).with_columns(order), values)
    header = _layout.has_header(grid, values) if header is None else header
    if len(grid.codes) == header:
        raise InvalidInput("there is a header, but no agents below it")
    labelled = options.label_column is not False and (
        options.label_column is not None or _layout.has_labels(grid, values, header)
    )
    return _wide(grid, values, header, labelled, options)


def _check_lengths(grid: Grid, values: Values) -> None:
    """A row with a cell too few or too many would shift its values to other houses."""
    lengths = np.minimum(grid.lengths, grid.columns[-1])
    odd = np.flatnonzero(lengths != lengths[0])
    if grid.delimiter and odd.size:
        padded = values.missing is not None and grid.delimiter != WHITESPACE
        if padded and lengths[0] == lengths.max():
            warn(f"{grid.place(odd[0])} is short of cells; they are taken to be its last ones")
            return
        row = int(odd[0])
        raise InvalidInput(
            f"{grid.place(row)} ({grid.text(grid.codes[row, 0])!r:.40}) has {grid.lengths[row]} "
            f"cells, but {grid.place(0)} has {grid.lengths[0]}"
        )


def _select_columns(grid: Grid, options: TableOptions) -> tuple[Grid, bool | None]:
    """Drop the skipped columns and put the labels first. Naming a column implies a header."""
    skip, label = options.skip_columns or (), options.label_column
    skip = [skip] if isinstance(skip, str | int) else list(skip)
    chosen = [] if label is None or label is False else [label]
    if not skip and not chosen:
        return grid, options.header
    headings = [" ".join(word.casefold().split()) for word in grid.words(grid.codes[0])]

    def find(column: Any) -> list[int]:
        key = " ".join(str(column).casefold().split())
        found = [at for at, word in enumerate(headings) if word == key and isinstance(column, str)]
        if not found and re.fullmatch("[0-9]{1,9}", key):
            found = np.flatnonzero(grid.columns == int(key)).tolist()
        if not found:
            raise InvalidInput(
                f"there is no column {column!r}; give a number from 1, or a heading: "
                f"{first_few(grid.words(grid.codes[0]), 8)}"
            )
        return found

    first = [find(column)[0] for column in chosen]
    dropped = {at for column in skip for at in find(column)} | set(first)
    keep = first + [at for at in range(len(headings)) if at not in dropped]
    if not keep:
        raise InvalidInput("skip_columns= leaves no column")
    named = any(not str(column).isdigit() for column in skip + chosen)
    return grid.with_columns(keep), True if named and options.header is None else options.header


def _wide(
    grid: Grid, values: Values, header: bool, labelled: bool, options: TableOptions
) -> dict[str, Any]:
    corner = grid.text(grid.codes[0, 0]) if header and labelled else ""
    if header:  # a spacer column has no heading and no values
        used = (grid.codes != EMPTY).any(axis=0)
        grid = grid if used.all() else grid.with_columns(used | (np.arange(len(used)) == 0))
    _refuse_text_columns(grid, values, header, labelled, options)
    codes, top, left = grid.codes, int(header), int(labelled)
    bottom = len(codes) - (top and left and grid.text(codes[-1, 0]) == COUNT)
    right = codes.shape[1] - (top and left and grid.text(codes[0, -1]) == COUNT)
    in_json = corner == _layout.JSON_CORNER
    rows = [_label(grid, r, 0, in_json) for r in range(top, bottom)] if labelled else None
    columns = [_label(grid, 0, c, in_json) for c in range(left, right)] if header else None
    kinds = ("house", "agent") if options.transpose else ("agent", "house")
    if not options.transpose and _layout.names(corner, _layout.HOUSE_WORDS):
        warn(
            f"the rows, headed {corner!r}, are read as agents; "
            "if they are houses, set transpose=True"
        )

    def describe(r: int, c: int) -> str:
        row = f"{kinds[0]} {rows[r] if rows else kinds[0][0] + str(r + 1)!r:.60}"
        column = f"{kinds[1]} {columns[c] if columns else kinds[1][0] + str(c + 1)!r:.60}"
        agent, house = (column, row) if options.transpose else (row, column)
        return f"{grid.place(r + top, c + left)}: the utility of {agent} for {house}"

    if bottom == top or right == left:
        raise InvalidInput("there are labels, but no utilities; is the delimiter= right?")
    scaled = values.scaled(codes[top:bottom, left:right], describe)
    if not in_json and (bottom, right) == codes.shape:
        units = _without_totals(_without_totals(scaled.units, rows, "row").T, columns, "column").T
        scaled = (
            scaled if units.size == scaled.units.size else lowest_terms(units.copy(), *scaled[1:])
        )
    if options.transpose:
        scaled = scaled._replace(units=np.ascontiguousarray(scaled.units.T))
    arguments: dict[str, Any] = {"utilities": scaled, f"{kinds[0]}s": rows, f"{kinds[1]}s": columns}
    if right < codes.shape[1]:
        arguments[f"{kinds[0]}_counts"] = numbers(
            grid, values, range(top, bottom), [right], "count"
        )
    if bottom < len(codes):
        arguments[f"{kinds[1]}_counts"] = numbers(
            grid, values, [bottom], range(left, right), "count"
        )
    return arguments


def _without_totals(units: Array, labels: list[Hashable] | None, kind: str) -> Array:
    """A last line that is called a total, and is one, goes from the table and from ``labels``."""
    if not labels or len(labels) < 2 or not _layout.SUMMARY.fullmatch(str(labels[-1])):
        return units
    if (with_room(units, len(units))[:-1].sum(axis=0) == units[-1]).all():
        warn(f"the last {kind}, {labels.pop()!r}, holds the sums of the others, and is left out")
        return units[:-1]
    warn(f"the last {kind}, {labels[-1]!r}, is read as utilities; remove it if it is a summary")
    return units


def _refuse_text_columns(
    grid: Grid, values: Values, header: bool, labelled: bool, options: TableOptions
) -> None:
    sample = grid.codes[header:][:200]
    kinds = values.kinds(sample)
    for column in np.flatnonzero((kinds == TEXT).any(axis=0) & ~(kinds == VALUE).any(axis=0)):
        texts = grid.words(sample[kinds[:, column] == TEXT, column])
        stamps = all(_layout.TIMESTAMP.match(text) for text in texts)
        if column == 0 and labelled and (not stamps or options.label_column is not None):
            continue
        heading = f" ({grid.text(grid.codes[0, column])!r:.60})" if header else ""
        raise InvalidInput(
            f"column {grid.columns[column]}{heading} holds {'timestamps' if stamps else 'text'}, "
            f"such as {texts[0]!r:.40}; leave it out with skip_columns=, name the labels' column "
            "with label_column=" + ("" if stamps else ", or score its words with words=")
        )


def _label(grid: Grid, row: int, column: int, in_json: bool = False) -> Hashable:
    text = grid.text(grid.codes[row, column])
    if not text:
        raise InvalidInput(f"{grid.place(row, column)} should hold a label, but is empty")
    if in_json:
        with located(grid.place(row, column)):
            return label_from_text(text)
    return text[1:] if ESCAPED.match(text) else text


def _long(grid: Grid, values: Values) -> dict[str, Any]:
    if not len(grid.codes):
        raise InvalidInput("there is a header, but no agents below it")

    def side(column: int) -> tuple[list[Hashable], Array]:
        _, first, inverse = np.unique(grid.codes[:, column], return_index=True, return_inverse=True)
        labels = [_label(grid, row, column) for row in np.sort(first).tolist()]
        spellings: dict[str, Hashable] = {}
        for label in labels:
            if (other := spellings.setdefault(str(label).casefold().rstrip("."), label)) != label:
                warn(f"{other!r:.60} and {label!r:.60} are read as two different labels")
                break
        return labels, first.argsort().argsort()[inverse]

    (agents, i), (houses, h) = side(0), side(1)
    within(len(agents) * len(houses), MOST_CELLS, "cells")
    source = np.full((len(agents), len(houses)), -1)
    source[i, h] = np.arange(len(i))

    def describe(a: int, b: int) -> str:
        place = f"{grid.place(source[a, b], 2)}: " if source[a, b] >= 0 else ""
        return f"{place}the utility of agent {agents[a]!r:.60} for house {houses[b]!r:.60}"

    for row in np.flatnonzero(source[i, h] != np.arange(len(i)))[:1]:
        raise InvalidInput(f"{describe(i[row], h[row])} is a duplicate of {grid.place(row)}")
    codes = np.where(source < 0, EMPTY, grid.codes[source, 2])
    return {"utilities": values.scaled(codes, describe), "agents": agents, "houses": houses}


def numbers(grid: Grid, values: Values, rows: Any, columns: Any, what: str) -> list[Exact]:
    try:
        units, scale, _ = values.scaled(
            grid.codes[np.ix_(rows, columns)],
            lambda r, c: f"{grid.place(rows[r], columns[c])}: the {what}",
        )
    except InvalidInput as error:  # the hints are for utilities
        raise type(error)(
            re.sub("; (give it a value with missing|words)=.*", "", str(error))
        ) from None
    return [ratio(value, scale) for value in units.ravel().tolist()]


def table_counts(grid: Grid) -> list[tuple[Hashable, Exact]]:
    """The rows of a two-column table of labels and counts."""
    values = Values(grid)
    grid = _layout.trimmed(grid, values)
    if grid.codes.shape[1] != 2:
        raise InvalidInput(f"counts need 2 columns, a label and a count, not {grid.codes.shape[1]}")
    if (
        values.kinds(grid.codes[-1]).tolist() == [VALUE, TEXT]
        and (values.kinds(grid.codes[:, 1]) == TEXT).all()
    ):
        grid = grid.with_columns([1, 0])
    rows = range(int(values.kinds(grid.codes[0])[1] == TEXT), len(grid.codes))
    if not rows:
        raise InvalidInput("there is a header, but no counts below it")
    counts = numbers(grid, values, rows, [1], "count")
    return [(_label(grid, row, 0), count) for row, count in zip(rows, counts, strict=True)]


def table_assignments(grid: Grid) -> list[list[Any]]:
    """Rows (agent, house, count, subsidy) from a table with those headings."""
    values = Values(grid)
    grid = _layout.trimmed(grid, values)
    _check_lengths(grid, values)
    in_json = grid.text(grid.codes[0, 0]) == _layout.JSON_CORNER
    at = {word.casefold(): column for column, word in enumerate(grid.words(grid.codes[0]))}
    at |= {"agent": 0} if in_json else {}
    rows = range(1, len(grid.codes))
    if not {"agent", "house", "subsidy"} <= set(at) or not rows:
        raise InvalidInput("an outcome needs rows under the headings agent, house and subsidy")
    columns = [
        *([_label(grid, row, at[name], in_json) for row in rows] for name in ("agent", "house")),
        numbers(grid, values, rows, [at["count"]], "count") if "count" in at else [1] * len(rows),
        numbers(grid, values, rows, [at["subsidy"]], "subsidy"),
    ]
    return [list(row) for row in zip(*columns, strict=True)]
