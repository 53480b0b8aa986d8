"""Evidence that one row or column of a wide table is no agent or house: a total, a year, seats."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...model._errors import Remedy
from ...model._numbers import Array
from ...model._warnings import warn
from .._tables.sheet import COUNT, JSON_CORNER, PLAIN_CORNER, SUMMARY, Plan, Sheet
from .doubts import selecting
from .headings import COUNT_WORDS, identity, names, words_of

LINES_SEEN = 200  # from each end
CELLS_SEEN = 60  # of each line
MOST_DOUBTS = 3  # about rows, and about columns
FAR = 5  # times larger or smaller is another scale
UNLIKELY = 0.02  # the chance below which a constant line is no coincidence
NAMED = "is named like something else"
SUMMARY_LABEL = "may be a summary"
CONSTANT = "is constant"


def without_totals(sheet: Sheet, plan: Plan) -> tuple[Sheet, Plan]:
    """A last row or column that is called a total, and is one, is left out."""
    if plan.layout != "wide" or _is_ours(sheet, JSON_CORNER) or not plan.columns:
        return sheet, plan
    grid = sheet.grid
    columns = list(plan.columns)
    label = grid.text(grid.codes[-1, plan.labels[0]]) if plan.labels else ""
    may_be_total = SUMMARY.fullmatch(label) and not sheet.options.rows_are_told
    if may_be_total and _last_is_sum(sheet.values.rough(grid.codes[int(plan.header) :, columns])):
        skip = Remedy({"skip_rows": [int(grid.lines[-1])]}, "says so", confirms=True)
        warn(f"the last row, {label!r}, holds the sums of the others, and is left out", skip)
        sheet = replace(sheet, grid=grid.with_rows(slice(-1)))
    heading = sheet.headings[columns[-1]] if plan.header else ""
    may_be_total = SUMMARY.fullmatch(heading) and not sheet.selected
    if may_be_total and _last_is_sum(sheet.values.rough(sheet.grid.codes[1:, columns]).T):
        skipped = sheet.references(columns[-1:], True)
        skip = Remedy({"skip_columns": skipped}, "says so", confirms=True)
        warn(f"the last column, {heading!r}, holds the sums of the others, and is left out", skip)
        plan = replace(plan, columns=columns[:-1], houses=plan.houses[:-1])
    return sheet, plan


def _last_is_sum(lines: Array) -> bool:
    given = ~np.isnan(lines[-1])
    sums = np.nansum(lines[:-1], axis=0)
    return len(lines) > 1 and given.any() and np.allclose(sums[given], lines[-1][given], 1e-12, 0)


def doubt_odd_lines(sheet: Sheet, plan: Plan, lines_read: Array) -> None:
    """Warn of each row and column that its name or its numbers set apart from the others."""
    if plan.layout != "wide" or not plan.columns or _is_ours(sheet, JSON_CORNER):
        return
    if not sheet.options.rows_are_told:
        _doubt_rows(sheet, plan, lines_read)
    if not sheet.selected:
        _doubt_columns(sheet, plan)


def _is_ours(sheet: Sheet, corner: str) -> bool:
    last_label = sheet.grid.text(sheet.grid.codes[-1, 0])
    return sheet.headings[0] == corner or COUNT in (sheet.headings[-1], last_label)


def _doubt_rows(sheet: Sheet, plan: Plan, lines_read: Array) -> None:
    grid = sheet.grid
    rows = _ends(np.flatnonzero(np.isin(grid.lines, lines_read)).tolist())
    labels = grid.words(grid.codes[rows, plan.labels[0]]) if plan.labels else [""] * len(rows)
    cells = grid.codes[np.ix_(rows, plan.columns[:CELLS_SEEN])]
    odd = dict(_odd_lines(sheet, plan, cells, labels, constant_anywhere=False))
    kind = "a house" if sheet.options.transpose else "an agent"
    skip = Remedy({"skip_rows": [int(grid.lines[rows[at]]) for at in odd]}, f"if it is not {kind}")
    keep = Remedy({"header": plan.header, "skip_rows": []}, "if it is one", confirms=True)
    for at, evidence in list(odd.items())[:MOST_DOUBTS]:
        remedies = [skip, keep]
        if rows[at] == 0 and sheet.options.header is None:
            remedies.insert(0, Remedy({"header": True}, "if it holds labels"))
        label = f" ({labels[at]!r:.60})" if labels[at] else ""
        fact = f"{grid.place(rows[at])}{label} {evidence}, but is read as {kind}"
        if evidence == SUMMARY_LABEL:
            fact = f"the last row, {labels[at]!r}, is read as {plan.values}, but {evidence}"
        warn(fact, *remedies)


def _doubt_columns(sheet: Sheet, plan: Plan) -> None:
    columns = _ends(plan.columns)
    headings = [sheet.headings[at] if plan.header else "" for at in columns]
    cells = sheet.grid.codes[int(plan.header) :][:CELLS_SEEN, columns].T
    odd = dict(_odd_lines(sheet, plan, cells, headings, constant_anywhere=True))
    if len(sheet.grid.codes) > CELLS_SEEN:  # only the top of each column was seen so far
        whole = {at: sheet.body(columns[at], plan.header) for at in odd}
        odd = {at: odd[at] for at in odd if odd[at] != CONSTANT or np.ptp(whole[at]) == 0}
    if not _is_ours(sheet, PLAIN_CORNER):
        odd |= {at: NAMED for at, name in enumerate(headings[:20]) if _heads_no_house(name)}
    kind = "an agent" if sheet.options.transpose else "a house"
    suspects = sheet.references([columns[at] for at in sorted(odd)], plan.header)
    as_read = selecting(sheet, plan, plan.columns)
    for at in sorted(odd)[:MOST_DOUBTS]:
        warn(
            f"{sheet.name(columns[at], plan.header)} {odd[at]}, but is read as {kind}",
            Remedy({"skip_columns": suspects}, f"if it is not {kind}"),
            Remedy(as_read, "if it is one", confirms=True),
        )


def _heads_no_house(heading: str) -> bool:
    words = words_of(heading)
    is_key = identity(heading) is not None and bool(words & {"id", "index", "number", "unnamed"})
    return is_key or words in ({"rank"}, {"cost"})


def _ends(positions: Sequence[int]) -> list[int]:
    if len(positions) <= 2 * LINES_SEEN:
        return list(positions)
    return [*positions[:LINES_SEEN], *positions[-LINES_SEEN:]]


def _odd_lines(
    sheet: Sheet, plan: Plan, cells: Array, labels: list[str], constant_anywhere: bool
) -> Iterator[tuple[int, str]]:
    """Each odd one among the rows of ``cells``, with the evidence."""
    if len(cells) < 2:
        return
    lines = sheet.values.rough(cells)
    # Any numbers may stand in a table that we wrote, and it must read back quietly.
    by_numbers = not _is_ours(sheet, PLAIN_CORNER) and len(lines) > 2 and lines.shape[1] > 1
    with np.errstate(all="ignore"):
        sums = _sums(np.nan_to_num(lines)) if by_numbers else {}
        scales = _other_scales(lines) if by_numbers and plan.values != "ranks" else {}
    for at, label in enumerate(labels):
        at_an_end = at < 2 or at >= len(labels) - 2
        constant_matters = plan.values != "ranks" and label and (constant_anywhere or at_an_end)
        is_last = at == len(labels) - 1
        if at in sums:
            yield at, sums[at]
        elif (label or plan.labels) and at in scales:
            yield at, scales[at]
        elif by_numbers and constant_matters and _is_oddly_constant(lines, at):
            yield at, CONSTANT
        elif is_last and SUMMARY.fullmatch(label):
            yield at, SUMMARY_LABEL
        elif by_numbers and at_an_end and names(label, COUNT_WORDS - {"max", "bed", "upper"}):
            yield at, NAMED


def _sums(lines: Array) -> dict[int, str]:
    """The first or last line, if it holds the sums or the means of the others."""
    for at in (len(lines) - 1, 0):
        line = lines[at]
        others = np.delete(lines, at, axis=0)
        # Among a few small numbers, or equal ones, either may happen by chance.
        telling = np.ptp(line) > 0 and line.max() > 2 and (others != 0).any(axis=1).sum() > 1
        if telling and others.size > 4 and np.allclose(line, others.sum(axis=0), 1e-9, 0):
            return {at: "holds the sums of the others"}
        telling = telling and others.size > 8 and np.ptp(others, axis=0).min() > 0
        near = np.abs(line - others.mean(axis=0)) <= np.ptp(others, axis=0) / 40
        if telling and near.all():
            return {at: "holds the means of the others"}
    return {}


def _other_scales(lines: Array) -> dict[int, str]:
    """The lines whose numbers lie far above or below those of a typical line."""
    sizes = np.abs(lines)
    known = ~np.isnan(sizes)
    highest = np.where(known, sizes, 0).max(axis=1)
    lowest = np.where(known, sizes, np.inf).min(axis=1)
    usual_high, usual_low = np.median(highest), np.median(lowest)
    cells = known.sum(axis=1)
    far = np.where(cells > 2, FAR, FAR**2)  # two cells are weak evidence
    above = (lowest > far * usual_high) & (usual_high > 0)
    below = (far * highest < usual_high) & (highest < usual_low) & (highest > 0)
    odd = np.flatnonzero((above | below) & (cells > 1)).tolist()
    # Where the lines differ this much as a rule, none of them stands out.
    rest = np.delete(highest, odd)
    if len(odd) > MOST_DOUBTS or 2 * len(odd) >= len(lines):
        return {}
    apart = [at for at in odd if lowest[at] > 2 * rest.max() or 2 * highest[at] < rest.min()]
    return dict.fromkeys(apart, "is on another scale")


def _is_oddly_constant(lines: Array, at: int) -> bool:
    """Whether the line repeats one number, which the other lines seldom have."""
    line = lines[at]
    if len(line) < 3 or line[0] == 0 or not (line == line[0]).all():
        return False
    constant = (lines == lines[:, :1]).all(axis=1)
    if 2 * constant.sum() > len(lines):  # such as identical utilities
        return False
    others = lines[~constant]
    chance = (others == line[0]).mean()
    if np.nanmin(others) <= line[0] <= np.nanmax(others):  # then it is as likely as any other
        chance = max(chance, 1 / len(np.unique(others)))
    return bool(len(lines) * chance ** (len(line) - 1) < UNLIKELY)
