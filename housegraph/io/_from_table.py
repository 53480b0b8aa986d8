"""From a grid to utilities or rankings, with an account of what was left out."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from ..model._errors import InvalidInput, Remedy
from ..model._numbers import Array
from ..model._rankings import Rankings
from ..model._reading import LeftOut
from ..model._side import first_few
from ..model._types import Label
from ..model._warnings import holding_warnings, warn
from ._guess.doubts import AS_CHOICES, AS_COSTS, AS_UTILITIES, doubt_utilities
from ._guess.frame import sheet_of, unwrapped
from ._guess.header import IS_DATA, IS_HEADER, ROWS_SEEN, look_like_labels
from ._guess.no_entry import doubt_houses, lone_houses
from ._guess.odd_lines import doubt_odd_lines, without_totals
from ._guess.rules import plan_for
from ._guess.suggestions import doubt_unread_table, suggested_readings
from ._options import InstanceOptions
from ._own_columns import OwnColumnsLoader
from ._parsed import MEANINGS, Parsed, shortened
from ._rankings.choices import houses_in, read_choices
from ._rankings.ranks import house_lines, read_ranks
from ._tables.grid import EMPTY, Grid, OmittedRow, counts_up
from ._tables.numbers import Block, block_of
from ._tables.sheet import SUMMARY, Plan, Sheet
from ._tables.weights import weights_in
from ._tables.workbook import computed
from ._text.spelling import looks_numeric

MOST_LONG_COLUMNS = 10


def parse_table(grid: Grid, options: InstanceOptions, data: bytes | None = None) -> Parsed:
    """Decide what the grid means, and read it. ``data`` is the file, for a roster's columns."""
    if options.label_column is False and _reads_only_as_long(grid, options):
        warn("label_column=False has no effect, since a long table always names its agents")
        options = replace(options, label_column=None)
    return _parse(grid, options, data)


def _reads_only_as_long(grid: Grid, options: InstanceOptions) -> bool:
    """Whether the table does not read without labels, and reads as a long one with them."""

    def layout(label_column: bool | None) -> str | None:
        with suppress(InvalidInput), holding_warnings():
            return _parse(grid, replace(options, label_column=label_column), None).layout
        return None

    return grid.codes.shape[1] <= MOST_LONG_COLUMNS and not layout(False) and layout(None) == "long"


def _parse(grid: Grid, options: InstanceOptions, data: bytes | None) -> Parsed:
    matrix = unwrapped(grid, options)
    if matrix is not None:
        return _parse_wrapped(grid, matrix, options)
    sheet = sheet_of(grid, options)
    unread = set(range(len(sheet.headings))) - {*sheet.wanted, *(sheet.told_labels or ())}
    unread -= {sheet.weight_column}
    computed(grid, sheet.grid.columns[list(unread)])
    try:
        plan = plan_for(sheet)
    except InvalidInput:
        doubt_unread_table(sheet)
        raise
    computed(sheet.grid.with_columns(plan.labels))
    sheet, plan = without_totals(sheet, plan)
    parsed = Parsed(plan.layout, plan.values, _taken_as(sheet, plan), _agents_column(sheet, plan))
    if plan.layout == "choices":
        parsed.rankings, lines = read_choices(sheet, plan)
        _doubt_choices(sheet, plan, parsed.rankings, lines)
        line_of = dict(zip(parsed.rankings.agents, lines.tolist(), strict=not options.transpose))
    else:
        block = _read_block(sheet, plan, parsed)
        lines = block.lines
        line_of = _line_of_each_agent(block)
    if sheet.weight_column is not None:
        parsed.arguments["weights"] = weights_in(sheet, plan, line_of, lines)
        parsed.taken_as += f", with weights in {sheet.name(sheet.weight_column, plan.header)}"
    columns = columns_left_out(sheet, plan)
    parsed.rows_left_out = rows_left_out(sheet, plan, lines)
    parsed.columns_left_out = [column_left_out(sheet, plan, at) for at in columns]
    parsed.settled = _settled(sheet, plan, columns)
    if data is not None and not options.transpose:
        parsed.own_columns = OwnColumnsLoader.of(data, sheet, plan, columns, line_of)
    return parsed


def _parse_wrapped(grid: Grid, matrix: Grid, options: InstanceOptions) -> Parsed:
    if options.values is None:
        warn(
            "the numbers under a lone size are read as costs, as in OR-Library's files",
            AS_COSTS._replace(confirms=True),
            AS_UTILITIES,
        )
    told = {
        "layout": "wide",
        "values": options.values or "costs",
        "header": False,
        "label_column": False,
        "skip_rows": [],
    }
    parsed = parse_table(matrix, options.amended(told))
    size = grid.text(grid.codes[0, 0])
    parsed.taken_as += ", wrapped over lines"
    parsed.rows_left_out.insert(0, LeftOut(grid.place(0), size, "the matrix's size"))
    return parsed


def _read_block(sheet: Sheet, plan: Plan, parsed: Parsed) -> Block:
    """Read a wide or a long table into ``parsed``."""
    block = block_of(sheet, plan)
    doubt_utilities(sheet, plan, block)
    doubt_odd_lines(sheet, plan, block.lines)
    _doubt_counting_first_row(sheet, plan)
    if plan.layout == "long" and block.agents and block.houses:
        agent, house = np.nonzero(block.codes != EMPTY)
        _doubt_lone_houses(sheet, plan, Rankings(block.agents, block.houses, agent, house, house))
    parsed.arguments = dict(block.counts)
    try:
        if plan.values == "ranks":
            parsed.rankings = read_ranks(sheet, plan, block)
            return block
        costs = plan.values == "costs"
        describe = partial(block.describe, what="cost" if costs else "utility")
        utilities = sheet.values.cells(block.codes, describe, costs)
    except InvalidInput:
        if plan.layout == "long":
            may_be_misread = not sheet.profile(plan.columns[1], True).is_numeric
        else:
            has_words = any(sheet.has_text[at] for at in plan.columns)
            may_be_misread = has_words or (plan.values == "utilities" and not sheet.options.values)
        if may_be_misread:
            doubt_unread_table(sheet)
        raise
    parsed.arguments |= {"utilities": utilities, "agents": block.agents, "houses": block.houses}
    return block


def _line_of_each_agent(block: Block) -> dict[Label, int]:
    lines = block.agent_lines.tolist()
    agents = block.agents or [f"a{number}" for number in range(1, len(lines) + 1)]
    return dict(zip(agents, lines, strict=False))


def _doubt_lone_houses(sheet: Sheet, plan: Plan, rankings: Rankings) -> None:
    fact = "" if sheet.selected else lone_houses(rankings)
    if fact:
        columns = sheet.spans(plan.columns, plan.header)
        meant = Remedy({"columns": columns}, "if those are the houses", confirms=True)
        warn(fact, *suggested_readings(sheet), meant, grave=True)


def _doubt_counting_first_row(sheet: Sheet, plan: Plan) -> None:
    if plan.header or plan.layout != "wide" or sheet.options.header is not None:
        return
    cells = sheet.grid.codes[:ROWS_SEEN, plan.columns]
    if len(cells) > 1 and counts_up(cells[0]) and look_like_labels(cells[0], cells[1:]):
        fact = f"{sheet.grid.place(0)} counts up, as houses' numbers would, but is read as an agent"
        warn(fact, IS_HEADER, IS_DATA._replace(confirms=True), grave=True)


def _doubt_lists_of_scores(sheet: Sheet, plan: Plan, rankings: Rankings) -> None:
    """Equally long lists of numbers may hold a score for each house, and no ranking."""
    if not plan.separator or sheet.options.layout or not len(rankings.agent):
        return
    if not all(looks_numeric(str(house)) for house in rankings.houses):
        return
    cells = sheet.sample(plan.columns[0], plan.header)
    lengths = {len(houses_in(cell, plan.separator)) for cell in cells}
    numbers = sorted(map(str, rankings.houses), key=lambda text: (len(text), text))
    count_from_one = numbers == [str(number + 1) for number in range(len(numbers))]
    if len(lengths) == 1 and len(numbers) > min(lengths) > 1 and not count_from_one:
        warn(
            f"the numbers in {sheet.name(plan.columns[0], plan.header)} are read as houses, best "
            "first; if they are scores, give each a column of its own",
            AS_CHOICES._replace(confirms=True),
            grave=True,
        )


def _doubt_choices(sheet: Sheet, plan: Plan, rankings: Rankings, lines: Array) -> None:
    doubt_houses(rankings, sheet.options.blank)
    _doubt_lone_houses(sheet, plan, rankings)
    _doubt_lists_of_scores(sheet, plan, rankings)
    last = str(rankings.agents[-1])
    if SUMMARY.fullmatch(last) and not sheet.options.rows_are_told:
        skip = Remedy({"skip_rows": [int(lines[-1])]}, "if it is a summary")
        warn(f"the last row, {last!r}, is read as an agent", skip)


def _taken_as(sheet: Sheet, plan: Plan) -> str:
    numbers = sheet.grid.columns.tolist()
    columns = [sheet.headings[at] if plan.header else numbers[at] for at in plan.columns[:4]]
    if plan.layout == "choices":
        where = "" if plan.header else "columns "
        if plan.separator:
            where = "lists in "
        text = f"choices, best first, in {where}{first_few(columns, 3)}"
    else:
        text = f"a {plan.layout} table of {MEANINGS[plan.values]}"
    if plan.layout == "long":
        text += f", with the houses in column {columns[0]!r} and the values in {columns[1]!r}"
    if sheet.options.transpose:
        text += ", transposed"
    return text + (f", on sheet {sheet.grid.sheet!r}" if sheet.grid.sheet else "")


def _agents_column(sheet: Sheet, plan: Plan) -> str:
    if sheet.options.transpose and plan.layout != "long":
        return "none; the header names them" if plan.header else "none; they are numbered"
    columns = plan.columns[:1] if sheet.options.transpose else plan.labels
    named = [str(column_left_out(sheet, plan, at)) for at in columns]
    return " and ".join(named) or "none; they are numbered"


def columns_left_out(sheet: Sheet, plan: Plan) -> list[int]:
    """The columns that hold something, and that the plan does not read."""
    read = {*plan.labels, *plan.columns, sheet.weight_column}
    others = [at for at in range(len(sheet.headings)) if at not in read]
    return [at for at in others if (sheet.grid.codes[:, at] != EMPTY).any()]


def column_left_out(sheet: Sheet, plan: Plan, column: int) -> LeftOut:
    heading = sheet.headings[column] if plan.header else ""
    return LeftOut(f"column {sheet.grid.columns[column]}", heading)


def rows_left_out(sheet: Sheet, plan: Plan, lines_read: Array) -> list[LeftOut]:
    """Every row of the file that holds something, and is neither the header nor read."""
    grid, whole = sheet.grid, sheet.whole
    unread = ~np.isin(whole.lines, np.append(lines_read, grid.lines[: int(plan.header)]))
    rows = list(whole.omitted)
    for row in np.flatnonzero(unread).tolist():
        line = int(whole.lines[row])
        rows.append(OmittedRow(line, whole.words(whole.codes[row]), _why_unread(sheet, line)))
    return [
        LeftOut(f"{whole.row_noun} {row.line}", _row_name(sheet, plan, row), row.reason)
        for row in sorted(rows)
    ]


def _why_unread(sheet: Sheet, line: int) -> str:
    if sheet.qualtrics and line in sheet.qualtrics.lines:
        return "Qualtrics' header"
    if line < sheet.grid.lines[0]:
        return "a title"
    return "a total" if line > sheet.grid.lines[-1] else "answered again"


def _row_name(sheet: Sheet, plan: Plan, row: OmittedRow) -> str:
    """Its label. Cells of columns that are left out may be personal, so they name no row."""
    filled = [cell for cell in row.cells if cell]
    is_title = row.line < sheet.grid.lines[0] and len(filled) < len(sheet.headings)
    if is_title or len(filled) == 1:
        return shortened(" ".join(filled))
    numbers = sheet.grid.columns
    for columns in (plan.labels, plan.columns[:3]):
        cells = [row.cells[numbers[at] - 1] for at in columns if numbers[at] <= len(row.cells)]
        if any(cells):
            return shortened(" ".join(cells).strip())
    return ""


def _settled(sheet: Sheet, plan: Plan, left_out: list[int]) -> dict[str, object]:
    """The options that lead to this plan without a guess."""
    grid = sheet.grid
    whole = sheet.whole
    numbers = sheet.grid.columns.tolist()
    outside = whole.lines[(whole.lines < grid.lines[0]) | (whole.lines > grid.lines[-1])].tolist()
    of_qualtrics = sheet.qualtrics.lines if sheet.qualtrics else ()
    labels = [numbers[at] for at in plan.labels]
    settled: dict[str, object] = {
        "layout": plan.layout,
        "values": plan.values,
        "header": bool(plan.header),
        "skip_rows": [
            *(sheet.options.skip_rows or ()),
            *(line for line in outside if line not in of_qualtrics),
        ],
        "label_column": labels[0] if len(labels) == 1 else labels or False,
        "columns": [numbers[at] for at in plan.columns],
        "skip_columns": None,
    }
    if plan.places and list(plan.places) != list(range(1, len(plan.places) + 1)):
        # Only the headings can say that a place is passed over, as in "Choice 1, Choice 3".
        settled |= {"columns": None, "skip_columns": [numbers[at] for at in left_out]}
    unlabelled_houses = plan.layout == "wide" and not (plan.header or sheet.options.transpose)
    if unlabelled_houses and plan.values == "ranks":
        settled["columns"] = house_lines(sheet, plan)[1].tolist()
    if len(sheet.values.marks_used) == 1:
        (settled["decimal"],) = sheet.values.marks_used
    return settled
