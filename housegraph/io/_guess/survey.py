"""Which columns of a form's export name the agent, and which hold no preferences."""

from collections.abc import Collection

import numpy as np

from ...model._numbers import Array
from .._tables.grid import EMPTY, distinct
from .._tables.labels import in_order_seen
from .._tables.sheet import Sheet
from .._tables.values import VALUE
from .._text.spelling import TIMESTAMP
from .headings import identity, is_aside, is_corner, words_of

ANSWERS = {"yes", "no", "maybe", "true", "false", "y", "n", "x", "high", "medium", "low"}
NAME_PARTS = {"first", "given", "forename", "last", "family", "surname"}


def holds_timestamps(sheet: Sheet, column: int, header: bool) -> bool:
    cells = sheet.sample(column, header)
    return bool(cells) and all(TIMESTAMP.match(cell) for cell in cells)


def is_background(sheet: Sheet, column: int, header: bool) -> bool:
    """Whether the column says when, who or why, rather than what is wanted."""
    heading = sheet.headings[column]
    if header and (is_aside(heading) or (heading and identity(heading))):
        return True
    return _is_metadata(sheet, column) or holds_timestamps(sheet, column, header)


def _is_metadata(sheet: Sheet, column: int) -> bool:
    """Qualtrics marks the columns that answer a question, and fills the rest itself."""
    return sheet.qualtrics is not None and "QID" not in sheet.qualtrics.import_ids[column]


def label_columns(sheet: Sheet, header: bool, data: Collection[int]) -> list[int]:
    """The names, unless they do not tell people apart as their addresses or numbers do."""
    if sheet.told_labels is not None:
        return sheet.told_labels
    data = set(data)
    free = [
        at
        for at in sheet.others
        if at not in data
        and not (header and is_aside(sheet.headings[at]))
        and not holds_timestamps(sheet, at, header)
    ]
    by_role: dict[str | None, list[int]] = {"name": [], "key": [], "row": [], None: []}
    for at in free:
        if _is_filled_in(sheet, at, header):
            by_role[identity(sheet.headings[at]) if header else None].append(at)
    halves = [at for at in by_role["name"] if words_of(sheet.headings[at]) & NAME_PARTS]
    names = halves if len(halves) == 2 else by_role["name"][:1]
    key, counter = by_role["key"][:1], by_role["row"][:1]
    if names and key and not np.array_equal(_people(sheet, names), _people(sheet, key)):
        return key
    unknown = [
        at for at in by_role[None] if at < min(data, default=0) and not _is_metadata(sheet, at)
    ]
    # Of a class and a pupil, it is the pupil who tells more rows apart.
    unknown.sort(key=lambda at: -len(np.unique(sheet.body(at, header))))
    if unknown and counter and not distinct(sheet.body(unknown[0], header)):
        unknown = []
    return names or key or unknown[:1] or counter or _with_gaps(sheet, header, free)


def _is_filled_in(sheet: Sheet, column: int, header: bool) -> bool:
    """Microsoft Forms fills its Email column with "anonymous", which names nobody."""
    anonymous = len(sheet.grid.codes) > 2 and set(sheet.sample(column, header)) == {"anonymous"}
    return bool((sheet.body(column, header) != EMPTY).all()) and not anonymous


def _with_gaps(sheet: Sheet, header: bool, free: list[int]) -> list[int]:
    """Names with a gap among them are still the labels, so that the gap is reported."""
    named = [at for at in free if header and identity(sheet.headings[at]) == "name"]
    return [at for at in named if sheet.sample(at, header)][:1]


def _people(sheet: Sheet, columns: list[int]) -> Array:
    """A number for each row, which is the same where these columns are."""
    _, rows = np.unique(sheet.grid.codes[1:, columns], axis=0, return_inverse=True)
    return in_order_seen(rows.ravel())[1]


def only_text_column(sheet: Sheet) -> int | None:
    """In a table of numbers, the one column of distinct texts, wherever it stands."""
    texts = [at for at in sheet.others if sheet.has_text[at]]
    if len(texts) != 1 or is_corner(sheet.headings[sheet.others[0]]):
        return None
    (at,) = texts
    cells = sheet.body(at, True)
    if is_aside(sheet.headings[at]) or holds_timestamps(sheet, at, True):
        return None
    if VALUE in sheet.values.kinds(cells):
        return None
    holds_answers = ANSWERS & {cell.casefold() for cell in sheet.sample(at, True)}
    headed_as_labels = identity(sheet.headings[at]) in ("name", "key")
    return at if headed_as_labels or (distinct(cells) and not holds_answers) else None
