"""From a table to the plan for reading it: the first of ``RULES`` that fits decides."""

from collections.abc import Callable
from dataclasses import replace

from ...model._errors import InvalidInput, Remedy
from ...model._warnings import holding_warnings, warn
from .._tables.grid import distinct
from .._tables.sheet import COUNT, JSON_CORNER, PLAIN_CORNER, Plan, Sheet
from .._tables.values import VALUE
from .choices import (
    choice_headings,
    declared_choices,
    headed_places,
    list_in_one_cell,
    people_across,
)
from .doubts import NOT_CHOICES
from .grids import form_grid
from .long import long_of_three_columns, long_with_ranks_or_costs
from .survey import could_name, fewest_that_tell_apart, told_apart
from .wide import wide_table


def written_by_housegraph(sheet: Sheet) -> Plan | None:
    """Our own tables hold utilities, whatever their houses are called."""
    options = sheet.options
    codes = sheet.grid.codes
    corner = sheet.headings[0]
    told_otherwise = options.layout or options.values or options.header is False
    if corner not in (PLAIN_CORNER, JSON_CORNER) or told_otherwise:
        return None
    has_count_row = sheet.grid.text(codes[-1, 0]) == COUNT
    cells = codes[1 : -1 if has_count_row else None, 1:]
    if not (distinct(codes[1:, 0]) and (sheet.values.kinds(cells) == VALUE).all()):
        return None
    if corner == PLAIN_CORNER:
        plan = long_of_three_columns(sheet)
        if plan:
            return plan
        if len(headed_places(sheet)) > 1:
            warn("the headings name choices, but the numbers are read as utilities", *NOT_CHOICES)
    return wide_table(sheet)


RULES: list[Callable[[Sheet], Plan | None]] = [
    written_by_housegraph,
    people_across,
    choice_headings,
    list_in_one_cell,
    declared_choices,
    long_with_ranks_or_costs,
    form_grid,
    long_of_three_columns,
    wide_table,
]


def plan_for(sheet: Sheet) -> Plan:
    """The first plan that a rule proposes and that does as the user said."""
    for rule in RULES:
        plan = None
        overruled = False
        try:
            with holding_warnings() as doubts:
                plan = rule(sheet)
                overruled = plan is not None and not _obeys(plan, sheet)
        finally:
            if not overruled:
                for doubt in doubts:
                    warn(doubt.text, *doubt.remedies, grave=doubt.grave)
        if plan is not None and not overruled:
            return _with_better_labels(sheet, plan)
    raise InvalidInput(f"these options and layout={sheet.options.layout!r} contradict each other")


def _with_better_labels(sheet: Sheet, plan: Plan) -> Plan:
    """Rows with one label are one person's only if no column that could name her differs."""
    header, rows = plan.header, len(sheet.grid.codes) - plan.header
    if plan.layout == "long" or sheet.options.transpose:
        return plan
    people = told_apart(sheet, header, plan.labels)
    if people == rows or not (plan.labels or sheet.told_labels is None):
        return plan
    free = sorted(set(range(len(sheet.headings))) - set(plan.columns))
    naming = [at for at in free if could_name(sheet, at, header)]
    better = fewest_that_tell_apart(sheet, header, naming)
    more = told_apart(sheet, header, better)
    if not plan.labels and more == rows > 2 and sheet.skipped.isdisjoint(better):
        named = Remedy({"label_column": sheet.label_reference(better, header)}, "if it does")
        fact = f"the agents are numbered, but {sheet.name(better[0], header)} may name them"
        warn(fact, named, Remedy({"label_column": False}, "if not", confirms=True))
    return replace(plan, better_labels=better) if more > people else plan


def _obeys(plan: Plan, sheet: Sheet) -> bool:
    options = sheet.options
    if options.layout not in (None, plan.layout) or options.values not in (None, plan.values):
        return False
    if options.header not in (None, plan.header):
        return False
    if sheet.told_labels not in (None, list(plan.labels)):
        return False
    used = {*plan.labels, *plan.columns}
    unused = [at for at in sheet.wanted if at not in used] if sheet.selected else []
    return not any(sheet.sample(at, plan.header) for at in unused)
