"""Evidence that a table's numbers are not utilities, or that its rows are lists of houses."""

from collections.abc import Sequence

import numpy as np

from ...model._errors import Remedy
from ...model._numbers import Array
from ...model._warnings import warn
from .._own import json
from .._tables.grid import EMPTY
from .._tables.numbers import Block
from .._tables.sheet import JSON_CORNER, PLAIN_CORNER, Plan, Sheet
from .._tables.values import GAP
from .._text.spelling import plain_id
from .headings import HOUSE_WORDS, differ_by_a_counter, words_of

AS_UTILITIES = Remedy({"values": "utilities"}, "if higher is better", confirms=True)
AS_COSTS = Remedy({"values": "costs"}, "if lower is better")
AS_RANKS = Remedy({"values": "ranks"}, "if 1 is best")
AS_CHOICES = Remedy({"layout": "choices", "transpose": False}, "if the rows list houses")
AS_LONG = Remedy({"layout": "long"}, "if each row is one agent's value for one house")
AS_WIDE = Remedy({"layout": "wide"}, "if the columns are the houses")
NOT_CHOICES = (AS_CHOICES, AS_WIDE._replace(confirms=True))
LIKE_CHOICES = "the rows look like lists of houses"
LIKE_RANKS = "the rows look like ranks"
SEEN = 2000  # rows and columns


def doubt_utilities(sheet: Sheet, plan: Plan, block: Block) -> None:
    """Warn if a block that nobody declared to hold utilities looks like ranks or choices."""
    options, corner = sheet.options, sheet.headings[0]
    if options.values or plan.values != "utilities" or corner == JSON_CORNER:
        return
    if _whole_numbers(sheet, block.codes[:10, :10]) is None:
        return
    numbers = _whole_numbers(sheet, block.codes[:SEEN, :SEEN])
    if numbers is None:
        return
    ours = corner == PLAIN_CORNER and (block.codes < EMPTY).all()
    if ours and not (numbers.min() > 0 and look_like_ranks(numbers)):
        return
    headings = [sheet.headings[at] for at in plan.columns[:200]] if plan.header else []
    may_be_choices = plan.layout == "wide" and not options.layout and not ours
    if _doubt_ranks(numbers, may_be_choices and differ_by_a_counter(headings)):
        return
    may_be_runs = plan.layout == "wide" and not (ours or options.transpose)
    if may_be_runs and _doubt_runs_of_ranks(sheet, plan, numbers[:100, :100]):
        return
    if may_be_choices and look_like_choices(numbers.T if options.transpose else numbers, headings):
        warn(f"{LIKE_CHOICES}, not utilities", *NOT_CHOICES, grave=True)


def _doubt_runs_of_ranks(sheet: Sheet, plan: Plan, numbers: Array) -> bool:
    """Warn, and return True, for several questions side by side, or one beside other numbers."""
    rows, width = numbers.shape
    runs = _whole_rankings(numbers) or _ranks_beside_large_numbers(numbers)
    covered = sum(map(len, runs))
    if 3 * covered < 2 * width or covered * rows < 9:
        return False
    remedies = []
    for run in runs[:3]:
        options = selecting(sheet, plan, [plan.columns[at] for at in run])
        remedies.append(Remedy({"values": "ranks", **options}, "if those columns are ranks"))
    fact = "the rows hold runs of ranks, but are read as utilities"
    warn(fact, *remedies, AS_UTILITIES, grave=True)
    return True


def _whole_rankings(numbers: Array) -> list[list[int]]:
    """Each run of k neighbouring columns in which every row has each of 1 to k."""
    runs = []
    start = 0
    while start < numbers.shape[1]:
        # Such a run can only end where the highest number so far equals its length.
        highest = np.maximum.accumulate(numbers[:, start:].max(axis=0))
        size = int((highest == np.arange(1, len(highest) + 1)).argmax()) + 1
        sorted_rows = np.sort(numbers[:, start : start + size])
        if size > 1 and (sorted_rows == range(1, size + 1)).all():
            runs.append(list(range(start, start + size)))
            start += size
        else:
            start += 1
    return runs


def _ranks_beside_large_numbers(numbers: Array) -> list[list[int]]:
    """One run, if the rows are ranks once years or students' numbers are left out."""
    is_small = numbers.min(axis=0) <= numbers.shape[1]
    if is_small.all() or not look_like_ranks(numbers[:, is_small], by_rows_only=True):
        return []
    return [np.flatnonzero(is_small).tolist()]


def selecting(sheet: Sheet, plan: Plan, columns: Sequence[int]) -> dict[str, object]:
    """The options that read only these columns, and keep the plan's labels."""
    options: dict[str, object] = {"columns": sheet.spans(columns, plan.header)}
    if plan.labels and plan.labels[0] > plan.columns[0]:  # else they are found again
        options["label_column"] = sheet.label_reference(plan.labels, plan.header)
    return options


def doubt_json_rows(rows: Sequence[json.Document]) -> None:
    """The same for JSON's lists or dicts."""
    cells = [list(row.values() if isinstance(row, dict) else row)[:SEEN] for row in rows[:SEEN]]
    if not all(x is None or (type(x) is int and abs(x) < EMPTY) for row in cells for x in row):
        return
    numbers = np.zeros((len(cells), max(map(len, cells), default=0)), dtype=np.int64)
    for row, entries in zip(numbers, cells, strict=True):
        row[: len(entries)] = [entry or 0 for entry in entries]
    if not numbers.size or _doubt_ranks(numbers, False):
        return
    if all(isinstance(row, list) for row in rows) and look_like_choices(numbers, []):
        warn(f"{LIKE_CHOICES}, not utilities", *NOT_CHOICES, grave=True)


def _whole_numbers(sheet: Sheet, codes: Array) -> Array | None:
    """With 0 for a gap; None if any cell is something else."""
    if codes.max() < EMPTY:
        return codes
    spelled = codes >= EMPTY
    used, inverse = np.unique(codes[spelled], return_inverse=True)
    texts = [
        "0" if kind == GAP else plain_id(text.removeprefix("-"))
        for kind, text in zip(sheet.values.kinds(used), sheet.grid.words(used), strict=True)
    ]
    if not all(text.isdecimal() and len(text) < 18 for text in texts):
        return None
    negative = [text.startswith("-") for text in sheet.grid.words(used)]
    numbers = codes.copy()
    numbers[spelled] = (np.array(list(map(int, texts))) * np.where(negative, -1, 1))[inverse]
    return numbers


def _doubt_ranks(numbers: Array, may_be_choices: bool) -> bool:
    """Warn, and return True, if these look like ranks, perhaps with a number for "no entry"."""
    fact = LIKE_RANKS
    as_ranks = AS_RANKS
    if not look_like_ranks(numbers):
        sentinel = numbers.min() if numbers.min() < 0 else numbers.max()
        stands_out = (
            sentinel < 0 or set(str(sentinel)) == {"9"} or sentinel > 2 * max(numbers.shape)
        )
        if not (stands_out and (numbers == sentinel).sum() > 1):
            return False
        if not look_like_ranks(np.where(numbers == sentinel, 0, numbers), by_rows_only=True):
            return False
        fact += f" with {sentinel} for no entry"
        as_ranks = AS_RANKS._replace(options={"values": "ranks", "blank": [str(sentinel)]})
    remedies = [as_ranks, AS_CHOICES, AS_UTILITIES] if may_be_choices else [as_ranks, AS_UTILITIES]
    warn(f"{fact}, but are read as utilities", *remedies, grave=True)
    return True


def look_like_ranks(numbers: Array, by_rows_only: bool = False) -> bool:
    """Whether the rows, or the columns, hold 1, 2, 3, … with 0 for no entry and perhaps ties."""
    if numbers.size < 3 or numbers.min() < 0 or numbers.max() > max(numbers.shape):
        return False
    if _rows_rank(numbers[:100]):
        return True
    return not by_rows_only and numbers.max() > 2 and _rows_rank(numbers.T[:100])


def _rows_rank(numbers: Array) -> bool:
    rows = np.sort(np.where(numbers > 0, numbers, EMPTY), axis=1)
    rows = rows[rows[:, 0] < EMPTY]
    if numbers.max() < 2 or not len(rows):
        return False
    steps = np.diff(rows, axis=1, prepend=0)
    gap = rows == EMPTY
    in_place = rows == np.arange(1, rows.shape[1] + 1)
    strict = (in_place | gap).all(axis=1)
    skipping = (in_place | (steps == 0) | gap).all(axis=1)  # 1, 1, 3
    dense = ((steps <= 1) | gap).all(axis=1)  # 1, 1, 2, which ratings often are too
    tied = skipping | (dense & (3 * strict.sum() >= len(rows)))
    return bool(tied.all() or strict.mean() >= 0.8)


def look_like_choices(numbers: Array, headings: list[str]) -> bool:
    """Whether no row repeats a number, and the rows draw on one small pool of them."""
    rows = numbers[:500, :200]
    if rows.shape[1] < 2 or rows.min() < 0 or not _could_be_lists(rows):
        return False
    listed = rows[rows > 0]
    pool = np.unique(listed)
    counter = differ_by_a_counter(headings)
    if counter and all(map(str.isdigit, headings)):  # such as "student,1,2,3"
        tall = len(numbers) > numbers.shape[1]
        return pool.max() > rows.shape[1] and (tall or 3 * len(pool) <= 2 * len(listed))
    named_houses = all(words_of(heading) & (HOUSE_WORDS | {"h"}) for heading in headings)
    like_money = np.gcd.reduce(pool) % 5 == 0 or _share_out_a_budget(rows)
    if counter and not named_houses:
        return len(pool) > 1 and 5 * len(pool) <= (3 if like_money else 4) * len(listed)
    if like_money or pool.max() <= rows.shape[1] or len(rows) < 3:
        return False
    # Ratings from 0 to 10 make a small pool too, but then some row would soon repeat a number.
    no_repeat_by_chance = np.prod(1 - np.arange(rows.shape[1]) / (len(pool) + 1)) ** len(rows)
    scattered = pool.max() > 10 and pool.max() > 2 * len(pool)
    small_pool = 5 * len(pool) <= 3 * len(listed)
    telling = no_repeat_by_chance < 0.05 or scattered
    return bool(small_pool and telling and _seldom_repeat(rows, len(pool)))


def _could_be_lists(rows: Array) -> bool:
    """Few rows repeat a number, and few have several gaps before their last entry."""
    ordered = np.sort(rows, axis=1)
    repeating = ((np.diff(ordered, axis=1) == 0) & (ordered[:, 1:] > 0)).any(axis=1)
    entries_to_come = (rows > 0)[:, ::-1].cumsum(axis=1)[:, ::-1] > 0
    holed = ((rows == 0) & entries_to_come).sum(axis=1) > 1
    return bool(rows.any() and repeating.mean() <= 0.2 and holed.mean() <= 0.2)


def _seldom_repeat(rows: Array, pool: int) -> bool:
    """Whether rows repeat a number far less often than random draws from the pool would."""
    ordered = np.sort(rows, axis=1)
    repeats = ((np.diff(ordered, axis=1) == 0) & (ordered[:, 1:] > 0)).sum()
    pairs = rows.shape[1] * (rows.shape[1] - 1) / 2
    return bool(5 * repeats < len(rows) * pairs / pool)


def _share_out_a_budget(rows: Array) -> bool:
    """Whether all rows have the same sum, though not the same numbers."""
    ordered = np.sort(rows, axis=1)
    return len(set(rows.sum(axis=1).tolist())) == 1 and bool((ordered != ordered[0]).any())
