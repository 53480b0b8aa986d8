"""Which columns of a file of counts hold the labels and the counts."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...model._errors import InvalidInput, Remedy, Unclear
from ...model._side import first_few
from ...model._warnings import warn
from .._options import Column
from .._tables.grid import EMPTY, counts_up, distinct
from .._tables.sheet import Plan, Sheet
from .._tables.values import TEXT, VALUE
from .header import has_header
from .headings import COUNT_WORDS, VALUE_WORDS, is_corner, words_of

LOWER_WORDS = {"min", "minimum", "minimal", "lower", "least"}
IsKnown = Callable[[str], bool]  # whether the instance has this label


def upright(sheet: Sheet, is_known: IsKnown) -> Sheet:
    """A row of labels above a row of counts becomes two columns."""
    grid = sheet.grid
    if len(grid.codes) != 2 or sum(map(is_known, sheet.headings)) < 2:
        return sheet
    if sum(map(is_known, grid.words(grid.codes[:, 0]))) == 2:
        return sheet
    rows = len(grid.columns)
    turned = replace(
        grid,
        codes=grid.codes.T,
        lengths=np.full(rows, 2),
        lines=np.full(rows, grid.lines[1]),
        columns=np.array([1, 2]),
    )
    return replace(sheet, grid=turned, whole=turned)


def count_plan(sheet: Sheet, given: Column | None, is_known: IsKnown) -> Plan:
    """The column of labels, and the column of counts: ``given``, or else found."""
    grid = sheet.grid
    used = np.flatnonzero((grid.codes != EMPTY).any(axis=0)).tolist()
    if len(used) < 2:
        raise InvalidInput("counts need a column of labels and a column of numbers")
    kinds = sheet.values.kinds(grid.codes[1:] if len(grid.codes) > 1 else grid.codes)
    numeric = [at for at in used if (kinds[:, at] == VALUE).sum() > (kinds[:, at] == TEXT).sum()]
    columns_to_ask = [[at] for at in numeric] or [used]
    header = any(
        has_header(grid.with_columns(at), sheet.values, "numbers") for at in columns_to_ask
    )
    if len(grid.codes) == header:
        raise InvalidInput("there is a header, but no counts below it")
    if given is not None:
        counts = sheet.find(given)[:1]
    else:
        counts = [at for at in used if header and _heads_counts(sheet.headings[at])]
        counts = [at for at in counts if at in numeric or TEXT not in kinds[:, at]]
    free = [at for at in used if counts != [at]]
    if len(used) == len(free) == len(numeric) == 2:
        free = free[:1]  # ids and counts are alike, and the labels come first
    label = _label_column(sheet, header, free, numeric, is_known)
    counts = [at for at in counts or numeric or used[:2] if at != label]
    if len(counts) != 1:
        candidates = sheet.references(counts, header)
        remedies = [Remedy({"count_column": column}) for column in candidates]
        raise Unclear(f"the counts may be {first_few(candidates)}", *remedies)
    plan = Plan("wide", "counts", header, [label], counts)
    _doubt_minimum_sizes(sheet, plan, [at for at in numeric if at not in (label, *counts)])
    return plan


def _heads_counts(heading: str) -> bool:
    words = words_of(heading)
    return bool(words & COUNT_WORDS) and not words & LOWER_WORDS


def _label_column(
    sheet: Sheet, header: bool, free: list[int], numeric: list[int], is_known: IsKnown
) -> int:
    """The column that names the most labels of the instance."""
    matches = {at: sum(map(is_known, set(sheet.grid.words(sheet.body(at, header))))) for at in free}

    def fit(at: int) -> tuple[int, bool, bool, int]:
        return matches[at], header and is_corner(sheet.headings[at]), at not in numeric, -at

    best = max(free, key=fit)
    unrepeated = max([at for at in free if distinct(sheet.body(at, header))] or free, key=fit)
    rows_known = sum(map(is_known, sheet.grid.words(sheet.body(best, header))))
    # A far better column is the right one even with a duplicate, which is then reported.
    return best if rows_known > 2 * matches[unrepeated] else unrepeated


def _doubt_minimum_sizes(sheet: Sheet, plan: Plan, others: list[int]) -> None:
    """Another column that never exceeds the counts may hold minimum sizes, in any language."""
    counts = sheet.values.rough(sheet.body(plan.columns[0], plan.header))
    for at in others:
        cells = sheet.body(at, plan.header)
        sizes = np.nan_to_num(sheet.values.rough(cells))
        words = words_of(sheet.headings[at]) if plan.header else set()
        headed_so = words & LOWER_WORDS
        if not headed_so and ((sizes % 1).any() or words & (COUNT_WORDS | VALUE_WORDS)):
            continue
        below_counts = (sizes <= counts).all() and (sizes < counts).any() and not counts_up(cells)
        if sizes.any() and (headed_so or below_counts):
            warn(
                f"{sheet.name(at, plan.header)} may hold minimum sizes, which are ignored: "
                "any house may be left partly or wholly empty"
            )
