"""From whatever the user holds (lists, arrays, dicts, DataFrames) to a table of integers."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ._acceptable import is_unacceptable
from ._errors import AbsentUtility, InvalidInput, UnevenRows
from ._limits import MOST_CELLS, within
from ._numbers import (
    INT64_ROOM,
    Array,
    Scaled,
    exact,
    fault_of,
    integer_array,
    is_absent,
    lowest_terms,
    magnitude,
    scale_floats,
    scale_values,
)
from ._side import Side, distinct_labels
from ._types import DataFrame, Missing, Unchecked

Labels = Iterable[Hashable] | None


class Cells(NamedTuple):
    """What an instance knows of each pair.

    ``places`` are the ranks that were scored, or 0. Where ``barred``, the house is unacceptable
    and the utility is 0.
    """

    scaled: Scaled
    places: Array | None = None
    barred: Array | None = None

    def take(self, rows: Sequence[int] | Array, columns: Sequence[int] | Array) -> "Cells":
        at = np.ix_(np.asarray(rows, int), np.asarray(columns, int))
        units, scale, floats = self.scaled
        others = (None if table is None else table[at] for table in self[1:])
        return Cells(lowest_terms(units[at], scale, floats), *others)

    def changed(self, values: Mapping[tuple[int, int], object]) -> "Cells":
        barred = (
            np.zeros(self.scaled.units.shape, bool) if self.barred is None else self.barred.copy()
        )
        new = scale_values([0 if is_unacceptable(value) else value for value in values.values()])
        scale = math.lcm(self.scaled.scale, new.scale)
        units = self.scaled.units.astype(object) * (scale // self.scaled.scale)
        for (at, value), unit in zip(values.items(), new.units.tolist(), strict=True):
            units[at] = unit * (scale // new.scale)
            barred[at] = is_unacceptable(value)
        floats = self.scaled.floats or new.floats
        return Cells(lowest_terms(integer_array(units), scale, floats), self.places, barred)


def labelled_table(
    utilities: Unchecked, agents: Labels, houses: Labels
) -> tuple[Array, Labels, Labels]:
    """A two-dimensional array, with the labels that were given or that the input carries."""
    if hasattr(utilities, "columns") and hasattr(utilities, "to_numpy"):
        return _from_frame(utilities, agents, houses)
    if isinstance(utilities, Mapping) and not hasattr(utilities, "toarray"):
        if all(hasattr(row, "items") for row in utilities.values()):
            return _from_dicts(utilities, agents, houses)
        agents = selection(list(utilities), agents, "agent")
        utilities = [utilities[agent] for agent in agents]
    return _from_rows(utilities), agents, houses


def scale_table(table: Array, agents: Side, houses: Side, missing: Missing) -> Cells:
    """Fill the gaps, refuse what is no number, and scale to integers."""
    if missing is not None and not is_unacceptable(missing):
        exact(missing, "missing=")
    if table.dtype.kind in "biu" and magnitude(table) < INT64_ROOM:
        return Cells(Scaled(np.array(table, dtype=np.int64, order="C"), 1, False))
    if table.dtype.kind == "f" and (np.isfinite(table) | np.isneginf(table)).all():
        barred = np.isneginf(table)
        return Cells(scale_floats(np.where(barred, 0, table)), barred=barred)
    values = list(table.flat)
    barred = np.zeros(table.shape, dtype=bool)
    for place, value in enumerate(values):
        if type(value) is int:
            continue
        absent = is_absent(value)
        if is_unacceptable(missing if absent else value):
            values[place] = 0
            barred.flat[place] = True
        elif absent and missing is not None:
            values[place] = missing
        elif absent or fault_of(value):
            agent, house = divmod(place, houses.size)
            entry = f"the utility of {agents.name(agent)} for {houses.name(house)}"
            if absent:
                raise AbsentUtility(f"{entry} is absent", "give it a value with missing=")
            raise InvalidInput(f"{entry} {fault_of(value)}")
    units, scale, floats = scale_values(values)
    return Cells(Scaled(units.reshape(table.shape), scale, floats), barred=barred)


def selection(found: list[Hashable], wanted: Labels, kind: str) -> list[Hashable]:
    """Labels given beside labelled data choose and order its rows or columns."""
    if wanted is None:
        return found
    chosen = list(distinct_labels(wanted, kind))
    known = set(found)
    for label in chosen:
        if label not in known:
            raise InvalidInput(f"{kind}s= names {label!r}, which the utilities do not")
    return chosen


def _from_frame(frame: DataFrame, agents: Labels, houses: Labels) -> tuple[Array, Labels, Labels]:
    rows = selection(list(distinct_labels(frame.index, "agent")), agents, "agent")
    columns = selection(list(distinct_labels(frame.columns, "house")), houses, "house")
    if agents is not None or houses is not None:
        frame = frame.loc[rows, columns]
    # Mixed columns would be cast to float, which rounds large integers.
    mixed = len(set(frame.dtypes)) > 1
    return (frame.astype(object) if mixed else frame).to_numpy(), rows, columns


def _from_dicts(rows: Unchecked, agents: Labels, houses: Labels) -> tuple[Array, Labels, Labels]:
    agents = selection(list(rows), agents, "agent")
    if houses is None:
        houses = dict.fromkeys(house for agent in agents for house, _ in rows[agent].items())
    houses = distinct_labels(houses, "house")
    table = [[rows[agent].get(house) for house in houses] for agent in agents]
    return _from_rows(table), agents, houses


def _from_rows(utilities: Unchecked) -> Array:
    if hasattr(utilities, "toarray"):  # scipy.sparse, in which an entry that is not stored is 0
        within(math.prod(utilities.shape), MOST_CELLS, "cells")
        utilities = utilities.toarray()
    if isinstance(utilities, np.ma.MaskedArray):
        utilities = utilities.tolist()
    if isinstance(utilities, np.ndarray) and utilities.ndim == 2:
        return np.asarray(utilities)
    if not _is_row(utilities):
        hint = "; read_instance() reads files" if isinstance(utilities, str) else ""
        raise InvalidInput(f"utilities must be a table, not {type(utilities).__name__}{hint}")
    rows = []
    for number, row in enumerate(utilities, 1):
        if not _is_row(row):
            raise InvalidInput(f"row {number} is {row!r:.60}, not a list with one utility a house")
        rows.append(row if type(row) in (list, tuple, np.ndarray) else list(row))
        if len(rows[-1]) != len(rows[0]):
            raise UnevenRows(
                f"row {number} has {len(rows[-1])} utilities, but row 1 has {len(rows[0])}"
            )
    return _stacked(rows)


def _stacked(rows: list[Unchecked]) -> Array:
    """Rows of equal length, as an array of a type that rounds none of them."""
    if not rows:
        return np.zeros((0, 0), dtype=np.int64)
    arrays = [row for row in rows if isinstance(row, np.ndarray) and row.ndim == 1]
    if len(arrays) == len(rows) and len({row.dtype for row in arrays}) == 1:
        return np.stack(arrays)
    types = {kind for row in rows for kind in set(map(type, row))}
    if types == {int} or types == {float}:
        try:
            return np.array(rows, dtype=np.int64 if int in types else np.float64)
        except OverflowError:
            pass
    cells = np.fromiter((cell for row in rows for cell in row), dtype=object)
    return cells.reshape(len(rows), len(rows[0]))


def _is_row(value: object) -> bool:
    unordered = isinstance(value, str | bytes | Mapping | set | frozenset)
    return isinstance(value, Iterable) and not unordered and getattr(value, "ndim", 1) > 0
