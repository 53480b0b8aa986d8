"""Numbers that are read as utilities, but look like something else."""

from typing import Any

import numpy as np

from ...model._numbers import Array
from .._tables.grid import EMPTY
from .._tables.numbers import Block
from .._tables.table import JSON_CORNER, PLAIN_CORNER, Plan, Table
from .._tables.values import GAP
from .._text.spelling import plain_id
from .headings import series

RANKS = (
    "the rows look like ranks: set values='ranks' if 1 is best, or values='utilities' if higher "
    "is better"
)
CHOICES = (
    "the rows look like lists of houses: set layout='choices' if they are, or layout='wide' if "
    "the columns are the houses"
)


def doubt_about(table: Table, plan: Plan, block: Block) -> str | None:
    """Why the block may not hold utilities, and the option that settles it."""
    if table.options.values or plan.values != "utilities" or table.headings[0] == JSON_CORNER:
        return None
    numbers = _whole_numbers(table, block.codes[:2000, :2000])
    if numbers is None:
        return None
    ours = table.headings[0] == PLAIN_CORNER and (block.codes < EMPTY).all()
    doubts = []
    if look_like_ranks(numbers) and not (ours and (numbers == 0).any()):
        doubts.append(RANKS)
    if plan.layout == "wide" and not table.options.layout and not ours:
        rows = numbers.T if table.options.transpose else numbers
        if _look_like_choices(rows, [table.headings[at] for at in plan.columns], plan.header):
            doubts.append(CHOICES)
    return "; and ".join(doubts) or None


def doubt_about_rows(rows: list[Any]) -> str | None:
    """The same for JSON's lists or dicts."""
    cells = [list(row.values() if isinstance(row, dict) else row)[:2000] for row in rows[:2000]]
    if not all(x is None or (type(x) is int and 0 <= x < EMPTY) for row in cells for x in row):
        return None
    numbers = np.zeros((len(cells), max(map(len, cells), default=0)), dtype=np.int64)
    for row, entries in zip(numbers, cells, strict=True):
        row[: len(entries)] = [entry or 0 for entry in entries]
    if look_like_ranks(numbers):
        return RANKS
    lists = bool(numbers.size) and all(isinstance(row, list) for row in rows)
    return CHOICES if lists and _look_like_choices(numbers, [], False) else None


def _whole_numbers(table: Table, codes: Array) -> Array | None:
    """With 0 for a gap; None if any cell is something else."""
    if codes.max() < EMPTY:
        return codes if codes.min() >= 0 else None
    used, inverse = np.unique(codes[codes >= EMPTY], return_inverse=True)
    gaps = table.values.kinds(used) == GAP
    texts = [
        "0" if gap else plain_id(t) for gap, t in zip(gaps, table.grid.words(used), strict=True)
    ]
    if not all(text.isdecimal() and len(text) < 18 for text in texts) or (codes < 0).any():
        return None
    numbers = codes.copy()
    numbers[codes >= EMPTY] = np.array(list(map(int, texts)), dtype=np.int64)[inverse]
    return numbers


def look_like_ranks(numbers: Array) -> bool:
    """Whether the rows, or the columns, hold 1, 2, 3, … with 0 for no entry and perhaps ties."""
    if numbers.size < 3 or numbers.min() < 0 or numbers.max() > max(numbers.shape):
        return False
    return _rows_rank(numbers[:100]) or (numbers.max() > 2 and _rows_rank(numbers.T[:100]))


def _rows_rank(numbers: Array) -> bool:
    rows = np.sort(np.where(numbers > 0, numbers, EMPTY), axis=1)
    rows = rows[rows[:, 0] < EMPTY]
    steps, gap = np.diff(rows, axis=1, prepend=0), rows == EMPTY
    in_place = rows == np.arange(1, rows.shape[1] + 1)
    strict = (in_place | gap).all(axis=1)
    skipping = (in_place | (steps == 0) | gap).all(axis=1)  # 1, 1, 3
    dense = ((steps <= 1) | gap).all(axis=1)  # 1, 1, 2, which ratings often are too
    if numbers.max() < 2 or not len(rows):
        return False
    tied = skipping | (dense & (3 * strict.sum() >= len(rows)))
    return bool(tied.all() or strict.mean() >= 0.8)


def _look_like_choices(numbers: Array, headings: list[str], header: bool) -> bool:
    """No row repeats a number, the rows share theirs, and no heading names a house."""
    rows = np.sort(numbers[:500, :200], axis=1)
    repeats = ((np.diff(rows, axis=1) == 0) & (rows[:, 1:] > 0)).any(axis=1)
    if rows.shape[1] < 2 or repeats.mean() > 0.2 or rows.max() <= rows.shape[1]:
        return False
    numbered = sorted(series(headings).values()) if header else []
    counting = len(numbered) >= len(headings) - 1 and numbered[:2] in ([0, 1], [1, 2])
    bare = counting and all(heading.isdigit() for heading in headings)
    shared = 3 * len(np.unique(rows[rows > 0])) <= 2 * (rows > 0).sum()
    tall = len(numbers) > numbers.shape[1]
    return bool((bare and (shared or tall)) or (shared and tall and (counting or not header)))
