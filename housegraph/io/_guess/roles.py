"""The role of each column, from what it holds. Headings only break ties."""

from collections import Counter
from dataclasses import replace
from itertools import combinations, groupby, product

import networkx as nx
import numpy as np

from .._rankings.choices import houses_in, separator_in
from .._tables.grid import EMPTY
from .._tables.profile import COUNTER, NOTHING, NUMBERS, TIMES, WHOLE_NUMBERS, WORDS
from .._tables.sheet import Plan, Sheet
from .._tables.values import GAP, TEXT, VALUE
from .doubts import look_like_choices, look_like_ranks
from .headings import HOUSE_WORDS, identity, meaning, names, series
from .survey import could_name, fewest_that_tell_apart, told_apart

ROWS_SEEN, COLUMNS_SEEN = 500, 200
MOST_HEADER_ROWS = 3
MOST_LONG_COLUMNS = 20


def below_upper_headers(sheet: Sheet) -> Sheet:
    """Of several header rows above numbers, the last one counts."""
    numeric = [at for at in sheet.wanted[:COLUMNS_SEEN] if sheet.profile(at, True).is_numeric]
    upper = min(_rows_above(sheet, numeric), len(sheet.grid.codes) - 1) - 1
    return replace(sheet, grid=sheet.grid.rows_from(upper)) if upper > 0 else sheet


def suggested_plans(sheet: Sheet) -> list[Plan]:
    """The likeliest first, where the cells allow them and the user's options do."""
    options = sheet.options
    if options.transpose or len(sheet.grid.codes) < 2:
        return []
    ranked = (_choices, _lists, _ranks) if options.values in (None, "ranks") else ()
    plans = [find(sheet) for find in (*ranked, _long)]
    return [plan for plan in plans if plan and options.layout in (None, plan.layout)]


def labelled(sheet: Sheet, layout: str, values: str, header: bool, columns: list[int]) -> Plan:
    """The plan for these columns, with the agents' labels from among the others."""
    if sheet.told_header is not None:
        header = sheet.told_header
    free = [at for at in sheet.others if at not in columns and could_name(sheet, at, header)]
    free.sort(key=lambda at: header and identity(sheet.headings[at]) != "name")
    free.sort(key=lambda at: sheet.profile(at, header).holds != WORDS)
    labels = sheet.told_labels
    if labels is None:
        labels = fewest_that_tell_apart(sheet, header, free)
    return Plan(layout, values, header, labels, columns)


def _choices(sheet: Sheet) -> Plan | None:
    """The columns that share one pool, and do not repeat within a row."""
    columns = _sharing_a_pool(sheet)
    if len(columns) < 2:
        return None
    by_place = _in_order_of_headings(sheet, columns)
    are_numbers = sheet.profile(columns[0], True).is_numeric
    if are_numbers and not _are_numbered_houses(sheet, columns, has_places=bool(by_place)):
        return None
    pool = set().union(*(sheet.profile(at, True).pool for at in columns))
    # The headings 1, 2, 3 may be houses' numbers too, and are a header all the same.
    counts_places = are_numbers and bool(by_place)
    header = counts_places or pool.isdisjoint(sheet.grid.codes[0, columns].tolist())
    if header:
        columns = by_place or columns
    else:
        columns += _later_lone_choices(sheet, columns)
    return labelled(sheet, "choices", "ranks", header, columns)


def _in_order_of_headings(sheet: Sheet, columns: list[int]) -> list[int]:
    """All that are headed "Wish 1", "Wish 2" and so on, if these are among them; or else none."""
    numbered = series([sheet.headings[at] for at in sheet.wanted])
    places = {sheet.wanted[at]: place for at, place in numbered.items()}
    if len(places.keys() & set(columns)) < 2 or min(places.values()) > 1:
        return []
    may_be_an_agents_row = all(sheet.headings[at].isdigit() for at in places)
    if may_be_an_agents_row and list(places.values()) != list(range(1, len(places) + 1)):
        return []
    return sorted(places, key=places.__getitem__)


def _are_numbered_houses(sheet: Sheet, columns: list[int], has_places: bool) -> bool:
    """Numbers from one pool are as likely to be utilities, so they need more evidence."""
    cells = np.nan_to_num(sheet.values.rough(sheet.grid.codes[1:ROWS_SEEN, columns]))
    if sheet.profile(columns[0], True).holds != WHOLE_NUMBERS or np.abs(cells).max() >= EMPTY:
        return False
    headings = [sheet.headings[at] for at in columns] if has_places else []
    return look_like_choices(cells.astype(np.int64), headings)


def _later_lone_choices(sheet: Sheet, columns: list[int]) -> list[int]:
    """A house that only one agent lists may stand alone in a later column."""
    holds = sheet.profile(columns[0], True).holds
    later = {at: sheet.profile(at, False) for at in sheet.wanted if at > columns[-1]}
    return [at for at, its in later.items() if its.holds == holds and len(its.pool) == its.filled]


def _lists(sheet: Sheet) -> Plan | None:
    """The first column that has a whole list in each cell."""
    for at in sheet.wanted[:COLUMNS_SEEN]:
        mark = mark_in_lists(sheet, at)
        if mark:
            pool = {house for cell in sheet.sample(at, True) for house in houses_in(cell, mark)}
            header = pool.isdisjoint(houses_in(sheet.headings[at], mark))
            return replace(labelled(sheet, "choices", "ranks", header, [at]), separator=mark)
    return None


def mark_in_lists(sheet: Sheet, column: int) -> str | None:
    """What parts the houses, if the cells list one pool in several orders, as names never do."""
    cells = sheet.sample(column, True) if sheet.has_text[column] else []
    mark = separator_in(cells)
    if not mark:
        return None
    placed = {each for cell in cells for each in enumerate(houses_in(cell, mark))}
    places = Counter(house for _, house in placed)
    return mark if 2 * sum(times > 1 for times in places.values()) > len(places) else None


def _long(sheet: Sheet) -> Plan | None:
    """A column of numbers, and one of houses that no person has twice. Both tend to come last."""
    if len(sheet.wanted) > MOST_LONG_COLUMNS:
        return None
    from_last = sheet.wanted[::-1]
    numeric = [at for at in from_last if sheet.profile(at, True).holds in (WHOLE_NUMBERS, NUMBERS)]
    if not numeric:
        return None
    value = min(numeric, key=lambda at: meaning(sheet.headings[at]) is None)
    header = _rows_above(sheet, [value]) > 0
    rows = len(sheet.grid.codes) - header
    naming = [at for at in from_last if at != value and could_name(sheet, at, header)]
    for house in sorted(naming, key=lambda at: not names(sheet.headings[at], HOUSE_WORDS)):
        person = sheet.told_labels or [at for at in naming if at != house]
        people, houses = told_apart(sheet, header, person), told_apart(sheet, header, [house])
        both_come_again = 1 < people < rows and houses < rows
        if both_come_again and told_apart(sheet, header, [*person, house]) == rows:
            return _long_plan(sheet, header, person, house, value)
    return None


def _long_plan(sheet: Sheet, header: bool, person: list[int], house: int, value: int) -> Plan:
    """The labels are found from one row of each person. Her numbers may be 1, 2, 3, …."""
    codes = sheet.grid.codes[int(header) :]
    _, first_rows, lengths = np.unique(
        codes[:, person], axis=0, return_index=True, return_counts=True
    )
    each_once = sheet.grid.with_rows(np.union1d(0, first_rows + header))
    counted = np.concatenate([np.arange(1, length + 1) for length in lengths])
    are_ranks = np.array_equal(np.sort(codes[:, value]), np.sort(counted))
    values = "ranks" if are_ranks and not sheet.options.values else "utilities"
    return labelled(replace(sheet, grid=each_once), "long", values, header, [house, value])


def _sharing_a_pool(sheet: Sheet) -> list[int]:
    """The fullest group of columns with one pool, unless its rows often repeat a value."""
    profiles = {at: sheet.profile(at, True) for at in sheet.wanted[:COLUMNS_SEEN]}
    codes = sheet.grid.codes[1 : ROWS_SEEN + 1]
    filled = sheet.values.kinds(codes[:, : max(profiles, default=0) + 1]) != GAP

    # Two columns are joined if they have a value in common, but seldom in the same row.
    sharing = nx.Graph()
    for a, b in combinations(profiles, 2):
        if not profiles[a].pool.isdisjoint(profiles[b].pool):
            both = filled[:, a] & filled[:, b]
            if 3 * (codes[both, a] == codes[both, b]).sum() <= both.sum():
                sharing.add_edge(a, b)
    sharing.remove_nodes_from([at for at in sharing if profiles[at].holds in (TIMES, COUNTER)])
    parts = nx.connected_components(sharing)
    group = sorted(max(parts, key=lambda part: filled[:, list(part)].sum(), default=()))

    # A column that differs in every row names people, unless it stands between two choices.
    pooled = [at for at in group if not profiles[at].all_differ]
    if 2 * len(pooled) > len(group) and len(codes) > 5:
        group = [at for at in group if pooled[0] <= at <= pooled[-1]]

    repeats = 0
    for row, is_filled in zip(codes[:, group], filled[:, group], strict=True):
        listed = row[is_filled].tolist()
        repeats += len(listed) - len(set(listed))
    return group if 6 * repeats <= filled[:, group].sum() else []


def _ranks(sheet: Sheet) -> Plan | None:
    """The longest run of columns whose rows are each 1, 2, 3, …."""
    width = len(sheet.headings)

    def may_hold_ranks(at: int) -> bool:
        cells = sheet.values.rough(sheet.grid.codes[1 : ROWS_SEEN + 1, at])
        is_numeric = sheet.profile(at, True).is_numeric or sheet.profile(at, True).holds == NOTHING
        return is_numeric and np.nan_to_num(cells).max() <= width

    runs = [list(run) for fits, run in groupby(sheet.wanted[:COLUMNS_SEEN], may_hold_ranks) if fits]
    trimmed = [run[a : len(run) - b] for run in runs for a, b in product(range(3), repeat=2)]
    for columns in sorted(trimmed, key=len, reverse=True):
        cells = np.nan_to_num(sheet.values.rough(sheet.grid.codes[1 : ROWS_SEEN + 1, columns]))
        if len(columns) > 1 and look_like_ranks(cells, by_rows_only=True):
            return labelled(sheet, "wide", "ranks", _rows_above(sheet, columns) > 0, columns)
    return None


def _rows_above(sheet: Sheet, columns: list[int]) -> int:
    """How many rows at the top have words, and no numbers, in these columns."""
    kinds = sheet.values.kinds(sheet.grid.codes[:MOST_HEADER_ROWS, columns])
    return int(((kinds == TEXT).any(axis=1) & (kinds != VALUE).all(axis=1)).cumprod().sum())
