"""The readings that a table's cells suggest, as warnings and as the options that lead to them."""

from collections import Counter

from ...model._errors import Remedy
from ...model._warnings import warn
from .._tables.profile import WORDS
from .._tables.sheet import Plan, Sheet
from .doubts import AS_CHOICES, AS_LONG, AS_RANKS, AS_UTILITIES, LIKE_CHOICES, LIKE_RANKS
from .headings import choice_place, mentioned
from .roles import COLUMNS_SEEN, below_upper_headers, suggested_plans

ACROSS = Remedy({"layout": "choices", "transpose": True}, "if each column is one agent's")
LAYOUTS = {  # the evidence for each, and its shortest advice
    "choices": (LIKE_CHOICES, AS_CHOICES),
    "wide": (LIKE_RANKS, AS_RANKS),
    "long": ("agents come again with other houses", AS_LONG),
}


def doubt_unread_table(sheet: Sheet) -> None:
    """For a table that could not be read: say what its cells look like, and how to read them so."""
    headed = sum(bool(choice_place(each) or mentioned(each)) for each in sheet.headings[:50]) > 1
    if headed or sheet.selected or sheet.options.words:
        return  # the columns are known, so the fault lies elsewhere
    if _is_cut_within_lists(sheet):
        by_commas = Remedy({"delimiter": ","}, "if commas part the columns")
        warn("the semicolons seem to part the houses of a list", by_commas, grave=True)
        return
    if _are_people_across(sheet):
        warn("the columns look like lists of houses", ACROSS, AS_CHOICES, grave=True)
        return
    for plan in suggested_plans(below_upper_headers(sheet)):
        has_news = not sheet.options.layout or (plan.labels and not sheet.told_labels)
        if has_news:
            evidence, shortest = LAYOUTS[plan.layout]
            remedies = suggested_readings(sheet)
            is_full = sheet.values.rough(sheet.grid.codes[1:COLUMNS_SEEN, plan.columns]).min() >= 0
            if plan.layout == "choices":
                remedies.append(shortest)
            elif plan.layout == "wide" and is_full and not sheet.options.values:  # or points
                as_points = {**remedies[0].options, **AS_UTILITIES.options}
                remedies.append(Remedy(as_points, AS_UTILITIES.when))
            warn(evidence, *remedies, grave=True)
            return


def _is_cut_within_lists(sheet: Sheet) -> bool:
    """Whether "A,moss;fern" was cut at its semicolon, so that a house sticks to each name."""
    if sheet.grid.delimiter != ";" or sheet.options.delimiter or len(sheet.headings) < 2:
        return False
    houses = set(sheet.sample(1, False))
    ends = [cell.rpartition(",") for cell in sheet.sample(0, False)]
    return 2 * sum(bool(name) and end.strip() in houses for name, _, end in ends) > len(ends)


def _are_people_across(sheet: Sheet) -> bool:
    """Whether many short columns draw on one pool of words, and none repeats a word."""
    profiles = [sheet.profile(at, True) for at in sheet.wanted[:COLUMNS_SEEN]]
    are_lists = all(each.holds == WORDS and len(each.pool) == each.filled for each in profiles)
    times = Counter(code for each in profiles for code in each.pool)
    is_shared = all(any(times[code] > 1 for code in each.pool) for each in profiles)
    is_wide = len(profiles) > len(sheet.grid.codes)
    return are_lists and is_shared and is_wide and not sheet.options.layout


def suggested_readings(sheet: Sheet) -> list[Remedy]:
    """The likeliest first."""
    table = below_upper_headers(sheet)
    return [_remedy(sheet, table, plan) for plan in suggested_plans(table)]


def _remedy(sheet: Sheet, table: Sheet, plan: Plan) -> Remedy:
    """All the options that lead to a plan. ``table`` is the sheet without its upper headers."""
    _, shortest = LAYOUTS[plan.layout]
    options = {**shortest.options, "columns": table.spans(plan.columns, plan.header)}
    if plan.layout == "long" and plan.values == "ranks":
        options["values"] = "ranks"
    if sheet.told_labels is None:
        options["label_column"] = table.label_reference(plan.labels, plan.header)
    options["header"] = plan.header
    upper_headers = sheet.grid.lines[sheet.grid.lines < table.grid.lines[0]].tolist()
    if upper_headers:
        options["skip_rows"] = upper_headers
    return Remedy(options, shortest.when)
