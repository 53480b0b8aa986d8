"""Which columns of a form's export name the agent, and which hold no preferences."""

from collections.abc import Collection

import numpy as np

from ...model._numbers import Array
from .._tables.grid import EMPTY
from .._tables.table import Table, in_order_seen
from .._tables.values import GAP, VALUE
from .frame import distinct
from .headings import TIMESTAMP, identity, is_aside, is_corner, words_of

ANSWERS = {"yes", "no", "maybe", "true", "false", "y", "n", "x", "high", "medium", "low"}


def body(table: Table, column: int, header: bool) -> Array:
    return table.grid.codes[int(header) :, column]


def sample(table: Table, column: int, header: bool) -> list[str]:
    """The first few hundred cells that are not gaps."""
    codes = body(table, column, header)
    return table.grid.words(codes[table.values.kinds(codes) != GAP][:300])


def holds_timestamps(table: Table, column: int, header: bool) -> bool:
    cells = sample(table, column, header)
    return bool(cells) and all(TIMESTAMP.match(cell) for cell in cells)


def is_background(table: Table, column: int, header: bool) -> bool:
    """Whether the column says when, who or why, rather than what is wanted."""
    heading = table.headings[column]
    if header and (is_aside(heading) or (heading and identity(heading))):
        return True
    return holds_timestamps(table, column, header)


def label_columns(table: Table, header: bool, data: Collection[int]) -> list[int]:
    """The names, unless they do not tell people apart as their addresses or numbers do."""
    if table.options.label_column is not None:
        return [] if table.label is None else [table.label]
    free = [
        at
        for at in table.others
        if at not in data
        and not (header and is_aside(table.headings[at]))
        and not holds_timestamps(table, at, header)
    ]
    filled = [at for at in free if (body(table, at, header) != EMPTY).all()]
    roles = {at: identity(table.headings[at]) if header else None for at in filled}
    if len(table.grid.codes) > 2:  # Microsoft Forms fills its Email column with "anonymous"
        roles = {
            at: r for at, r in roles.items() if set(sample(table, at, header)) != {"anonymous"}
        }
    named, keys, counters = ([at for at in roles if roles[at] == r] for r in ("name", "key", "row"))
    parts = {"first", "given", "forename", "last", "family", "surname"}
    halves = [at for at in named if words_of(table.headings[at]) & parts]
    named = halves if len(halves) == 2 else named[:1]
    if named and keys and not np.array_equal(_people(table, named), _people(table, keys[:1])):
        return keys[:1]
    before = [at for at in roles if not roles[at] and at < min(data, default=0)]
    unknown = [at for at in before if distinct(body(table, at, header))] or before[:1] * (
        not counters
    )
    return named or keys[:1] or unknown[:1] or counters[:1] or _with_gaps(table, header, free)


def _with_gaps(table: Table, header: bool, free: list[int]) -> list[int]:
    """Names with a gap among them are still the labels, so that the gap is reported."""
    named = [at for at in free if header and identity(table.headings[at]) == "name"]
    return [at for at in named if sample(table, at, header)][:1]


def _people(table: Table, columns: list[int]) -> Array:
    _, rows = np.unique(table.grid.codes[1:, columns], axis=0, return_inverse=True)
    return in_order_seen(rows.ravel())[1]


def only_text_column(table: Table) -> int | None:
    """In a table of numbers, the one column of distinct texts, wherever it stands."""
    texts = [at for at in table.others if table.has_text[at]]
    if len(texts) != 1 or is_corner(table.headings[table.others[0]]):
        return None
    (at,) = texts
    plain = not (is_aside(table.headings[at]) or holds_timestamps(table, at, True))
    answers = ANSWERS & {cell.casefold() for cell in sample(table, at, True)}
    named = identity(table.headings[at]) in ("name", "key")
    labels = named or (distinct(body(table, at, True)) and not answers)
    return (
        at if plain and labels and VALUE not in table.values.kinds(body(table, at, True)) else None
    )
