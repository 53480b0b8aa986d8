"""From a table to the plan for reading it: the first of ``RULES`` that fits decides."""

from collections.abc import Callable

from ...model._errors import InvalidInput
from .._tables.grid import Grid
from .._tables.table import COUNT, JSON_CORNER, PLAIN_CORNER, Plan, Table, TableOptions, listed
from .._tables.values import VALUE, Values
from .._text.files import warn
from .choices import choice_headings, declared_choices, list_in_one_cell
from .frame import distinct, trimmed
from .long import long_with_ranks_or_costs, long_with_utilities
from .wide import grid_of_ranks_or_costs, wide_table


def written_by_housegraph(table: Table) -> Plan | None:
    """Our own tables hold utilities, whatever their houses are called."""
    options, codes, corner = table.options, table.grid.codes, table.headings[0]
    if corner not in (PLAIN_CORNER, JSON_CORNER) or options.layout or options.values:
        return None
    counted = table.grid.text(codes[-1, 0]) == COUNT
    numbers = (table.values.kinds(codes[1 : len(codes) - counted, 1:]) == VALUE).all()
    if options.header is False or not (numbers and distinct(codes[1:, 0])):
        return None
    if corner == PLAIN_CORNER:
        if plan := long_with_utilities(table):
            return plan
        if choice_headings(table):
            warn("the numbers are read as utilities; if they are houses, set layout='choices'")
    return wide_table(table)


RULES: list[Callable[[Table], Plan | None]] = [
    written_by_housegraph,
    choice_headings,
    list_in_one_cell,
    declared_choices,
    long_with_ranks_or_costs,
    grid_of_ranks_or_costs,
    long_with_utilities,
]


def table_of(grid: Grid, options: TableOptions) -> Table:
    values = Values(grid, options.words, options.missing, options.decimal, listed(options.blank))
    table = Table(trimmed(grid, values, bool(listed(options.columns))), values, options, grid)
    if not table.others and table.label is None:
        raise InvalidInput("skip_columns= leaves no column")
    return table


def plan_for(table: Table) -> Plan:
    for rule in RULES:
        if plan := rule(table):
            return plan
    return wide_table(table)
