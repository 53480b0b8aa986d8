"""The readings that a table's cells suggest. Headings only break ties."""

from collections import Counter
from dataclasses import replace
from itertools import combinations, groupby, product

import networkx as nx
import numpy as np

from ...model._errors import Remedy
from ...model._warnings import warn
from .._tables.profile import COUNTER, NOTHING, TIMES, WHOLE_NUMBERS, WORDS
from .._tables.sheet import Plan, Sheet
from .._tables.values import GAP, TEXT, VALUE
from .doubts import AS_CHOICES, AS_RANKS, LIKE_CHOICES, LIKE_RANKS, look_like_ranks
from .headings import choice_place, identity, mentioned, series
from .survey import could_name, fewest_that_tell_apart, is_background

ROWS_SEEN, COLUMNS_SEEN = 500, 200
MOST_HEADER_ROWS = 3


def doubt_unread_table(sheet: Sheet) -> None:
    """For a table that could not be read: say what its cells look like, and how to read them so."""
    headed = sum(bool(choice_place(each) or mentioned(each)) for each in sheet.headings[:50]) > 1
    if headed or sheet.selected or sheet.options.words:
        return  # the columns are known, so the fault lies elsewhere
    if not sheet.options.layout and _are_people_across(sheet):
        across = Remedy({"layout": "choices", "transpose": True}, "if each column is one agent's")
        warn("the columns look like lists of houses", across, AS_CHOICES, grave=True)
        return
    remedies = suggested_readings(sheet)
    if sheet.options.layout:  # then only the labels can be news
        remedies = [each for each in remedies if each.options.get("label_column")]
    if remedies and remedies[0].options.get("layout"):
        warn(LIKE_CHOICES, *remedies, AS_CHOICES, grave=True)
    elif remedies:
        warn(LIKE_RANKS, *remedies, grave=True)


def _are_people_across(sheet: Sheet) -> bool:
    """Whether many short columns draw on one pool of words, and none repeats a word."""
    profiles = [sheet.profile(at, True) for at in sheet.wanted[:COLUMNS_SEEN]]
    are_lists = all(each.holds == WORDS and len(each.pool) == each.filled for each in profiles)
    times = Counter(code for each in profiles for code in each.pool)
    is_shared = all(any(times[code] > 1 for code in each.pool) for each in profiles)
    return are_lists and is_shared and len(profiles) > len(sheet.grid.codes)


def suggested_readings(sheet: Sheet) -> list[Remedy]:
    """Each has all the options that lead to it."""
    table = below_upper_headers(sheet)
    upper = sheet.grid.lines[sheet.grid.lines < table.grid.lines[0]].tolist()
    remedies = []
    for plan in ranked_plans(table):
        short = AS_CHOICES if plan.layout == "choices" else AS_RANKS
        options = {**short.options, "columns": table.spans(plan.columns, plan.header)}
        if sheet.told_labels is None:
            options["label_column"] = table.label_reference(plan.labels, plan.header)
        options |= {"header": plan.header} | ({"skip_rows": upper} if upper else {})
        remedies.append(Remedy(options, short.when))
    return remedies


def below_upper_headers(sheet: Sheet) -> Sheet:
    """Of several header rows above numbers, the last one counts."""
    numeric = [at for at in sheet.wanted[:COLUMNS_SEEN] if sheet.profile(at, True).is_numeric]
    upper = min(_rows_above(sheet, numeric), len(sheet.grid.codes) - 1) - 1
    return replace(sheet, grid=sheet.grid.rows_from(upper)) if upper > 0 else sheet


def ranked_plans(sheet: Sheet) -> list[Plan]:
    """As choices and as ranks, where the cells allow it and the user's options do."""
    options = sheet.options
    if options.transpose or options.values not in (None, "ranks") or len(sheet.grid.codes) < 2:
        return []
    plans = [_choices(sheet), _ranks(sheet)]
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
    numbered = series([sheet.headings[at] for at in sheet.wanted])
    places = {sheet.wanted[at]: place for at, place in numbered.items()}
    in_series = len(places.keys() & set(columns)) > 1
    if len(columns) < 2 or not (
        in_series or sheet.profile(columns[0], True).holds != WHOLE_NUMBERS
    ):
        return None  # numbers from one pool are as likely to be utilities
    pool = set().union(*(sheet.profile(at, True).pool for at in columns))
    header = pool.isdisjoint(sheet.grid.codes[0, columns].tolist())
    if header and in_series:
        columns = sorted(places, key=places.__getitem__)
    elif not header:  # a house that only one agent lists may stand alone in a later column
        later = [at for at in sheet.wanted if at > columns[0] and at not in columns]
        columns = sorted(columns + [at for at in later if not is_background(sheet, at, False)])
    return labelled(sheet, "choices", "ranks", header, columns)


def _sharing_a_pool(sheet: Sheet) -> list[int]:
    profiles = {at: sheet.profile(at, True) for at in sheet.wanted[:COLUMNS_SEEN]}
    codes = sheet.grid.codes[1 : ROWS_SEEN + 1]
    filled = sheet.values.kinds(codes[:, : max(profiles, default=0) + 1]) != GAP
    sharing = nx.Graph()
    for a, b in combinations(profiles, 2):
        if not profiles[a].pool.isdisjoint(profiles[b].pool):
            both = filled[:, a] & filled[:, b]
            if 3 * (codes[both, a] == codes[both, b]).sum() <= both.sum():
                sharing.add_edge(a, b)
    sharing.remove_nodes_from([at for at in sharing if profiles[at].holds in (TIMES, COUNTER)])
    parts = nx.connected_components(sharing)
    group = sorted(max(parts, key=lambda part: filled[:, list(part)].sum(), default=()))
    if 2 * sum(profiles[at].all_differ for at in group) < len(group) and len(codes) > 5:
        group = [at for at in group if not profiles[at].all_differ]
    rows = [
        Counter(row[kept].tolist())
        for row, kept in zip(codes[:, group], filled[:, group], strict=True)
    ]
    repeats = sum(row.total() - len(row) for row in rows)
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
