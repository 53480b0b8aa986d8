"""Which columns of a form's export name the agent, and which hold no preferences."""

from collections.abc import Collection, Sequence
from itertools import combinations

import numpy as np

from ...model._numbers import Array
from .._tables.grid import EMPTY, distinct
from .._tables.labels import in_order_seen
from .._tables.profile import TIMES, WHOLE_NUMBERS, WORDS
from .._tables.sheet import Sheet
from .._tables.values import VALUE
from .headings import identity, is_aside, is_corner, words_of

ANSWERS = {"yes", "no", "maybe", "true", "false", "y", "n", "x", "high", "medium", "low"}
NAME_PARTS = {"first", "given", "forename", "last", "family", "surname"}


def is_background(sheet: Sheet, column: int, header: bool) -> bool:
    """Whether the column says when, who or why, rather than what is wanted."""
    heading = sheet.headings[column]
    if header and (is_aside(heading) or (heading and identity(heading))):
        return True
    return _is_metadata(sheet, column) or sheet.profile(column, header).holds == TIMES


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
        and sheet.profile(at, header).holds != TIMES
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
    if counter and not any(sheet.profile(at, header).all_differ for at in unknown):
        unknown = []
    found = names or key or fewest_that_tell_apart(sheet, header, unknown)
    return found or counter or _with_gaps(sheet, header, free)


def could_name(sheet: Sheet, column: int, header: bool) -> bool:
    """Whether the column could say who a person is. A time, a counter or a comment cannot."""
    heading = sheet.headings[column] if header else "?"
    is_about_the_row = is_aside(heading) or (heading and identity(heading) == "row")
    holds_labels = sheet.profile(column, header).holds in (WORDS, WHOLE_NUMBERS)
    is_own = not (is_about_the_row or _is_metadata(sheet, column))
    return holds_labels and is_own and _is_filled_in(sheet, column, header)


def fewest_that_tell_apart(sheet: Sheet, header: bool, columns: Sequence[int]) -> list[int]:
    """One of these columns, or the fewest with words that together tell the most rows apart."""
    ranked = sorted(columns, key=lambda at: -len(sheet.profile(at, header).pool))
    if not ranked or 2 * told_apart(sheet, header, ranked[:1]) < len(sheet.grid.codes) - header:
        return ranked[:1]  # its values come again too often to be parts of names
    if sheet.profile(ranked[0], header).all_differ:
        return ranked[:1]
    worded = [at for at in ranked if sheet.profile(at, header).holds == WORDS][:5]
    groups = [ranked[:1], *combinations(worded, 2), *combinations(worded, 3)]
    return sorted(max(groups, key=lambda group: told_apart(sheet, header, group)))


def told_apart(sheet: Sheet, header: bool, columns: Sequence[int]) -> int:
    """How many different rows these columns have."""
    codes = sheet.grid.codes[int(header) :, list(columns)]
    return len(set(zip(*codes.T.tolist(), strict=True))) if columns else min(len(codes), 1)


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
    if is_aside(sheet.headings[at]) or sheet.profile(at, True).holds == TIMES:
        return None
    if VALUE in sheet.values.kinds(cells):
        return None
    holds_answers = ANSWERS & {cell.casefold() for cell in sheet.sample(at, True)}
    headed_as_labels = identity(sheet.headings[at]) in ("name", "key")
    return at if headed_as_labels or (distinct(cells) and not holds_answers) else None
