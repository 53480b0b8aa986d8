"""Rules that find tables with a row for each agent and house."""

import numpy as np

from ...model._errors import Remedy, Unclear
from ...model._numbers import Array
from ...model._side import first_few
from ...model._warnings import warn
from .._tables.grid import distinct
from .._tables.sheet import JSON_CORNER, Plan, Sheet
from .._tables.values import GAP, TEXT
from .._text.spelling import TIMESTAMP
from .doubts import AS_COSTS, AS_LONG, AS_RANKS, AS_UTILITIES, AS_WIDE
from .header import has_header
from .headings import (
    AGENT_WORDS,
    HOUSE_WORDS,
    VALUE_WORDS,
    identity,
    meaning,
    names,
    rank_in,
)
from .survey import is_background, label_columns


def long_with_ranks_or_costs(sheet: Sheet) -> Plan | None:
    """A column of numbers headed "rank" or "cost", beside one of agents and one of houses."""
    options = sheet.options
    if options.layout == "wide" or sheet.told_header is False or len(sheet.wanted) < 2:
        return None
    said = [at for at in sheet.wanted if _ranks_or_costs(sheet, at)]
    if len(said) != 1 or _order_is_told(sheet):
        return None
    (value,) = said
    rest = [at for at in sheet.wanted if at != value]
    agents, houses = _agents_and_houses(sheet, rest, value)
    people = agents or [at for at in rest if identity(sheet.headings[at])] or rest
    named_houses = len(houses) == 1 and _all_text(sheet, sheet.body(houses[0], True))
    if distinct(sheet.body(people[0], True)) and not (options.layout or named_houses):
        return None
    if len(houses) != 1 or not agents:
        fact = f"with {sheet.name(value, True)} this seems to be a long table of more columns"
        raise Unclear(fact, AS_WIDE)
    sheet.check_lengths(False)
    values = options.values or _ranks_or_costs(sheet, value)
    return Plan("long", str(values), True, agents, [houses[0], value])


def _agents_and_houses(sheet: Sheet, rest: list[int], value: int) -> tuple[list[int], list[int]]:
    """The agents' columns, and the candidates for the houses' column."""
    houses = [at for at in rest if names(sheet.headings[at], HOUSE_WORDS | {"choice"})]
    houses = houses or [at for at in rest if not is_background(sheet, at, True)]
    only_two = len(rest) == 2 and sheet.told_labels is None
    if only_two and len(houses) != 1:
        houses = rest[1:]
    agents = label_columns(sheet, True, [value, *houses])
    if only_two and not agents:
        agents = [at for at in rest if at not in houses]
    return agents, houses


def _ranks_or_costs(sheet: Sheet, column: int) -> str | None:
    heading = sheet.headings[column]
    said = meaning(heading) if heading[:1].isalpha() else None
    if said not in ("ranks", "costs"):
        return None
    if sheet.has_text[column]:
        return "ranks" if all(map(rank_in, sheet.sample(column, True))) else None
    return said


def _order_is_told(sheet: Sheet) -> bool:
    """Whether the user listed the agent, the house and the value, in an order that can be so."""
    columns = _columns(sheet)
    return sheet.selected and len(columns) == 3 and not sheet.has_text[columns[2]]


def _columns(sheet: Sheet) -> list[int]:
    """The columns to read, with one standing for the labels if those are given."""
    return (sheet.told_labels or [])[:1] + sheet.wanted


def long_of_three_columns(sheet: Sheet) -> Plan | None:
    """Three columns that are headed agent, house and value, or in which agents come again."""
    options = sheet.options
    columns = _columns(sheet)
    header = sheet.told_header
    if options.layout == "wide" or sheet.headings[0] == JSON_CORNER:
        return None
    if len(columns) > 3 and header is not False:
        _refuse_with_more(sheet, columns)
    if len(columns) != 3:
        if options.layout:
            raise Unclear(f"a long table has 3 columns, not {len(columns)}")
        return None
    order = None if header is False else long_order([sheet.headings[at] for at in columns])
    if order:
        header = True
        if not (_order_is_told(sheet) and options.layout):
            columns = _reordered(sheet, columns, order)
    elif not (options.layout or _is_headed_long(sheet, columns) or _is_long(sheet, columns)):
        return None
    if header is None:
        header = _has_header(sheet, columns)
    sheet.check_lengths(options.missing is not None)
    values = options.values or _said_by_heading(sheet, columns[2], header)
    return Plan("long", values, header, sheet.told_labels or columns[:1], columns[1:])


def _reordered(sheet: Sheet, columns: list[int], order: list[int]) -> list[int]:
    """As the headings say, but a column that the user gave as the agents' stays theirs."""
    headed = [columns[at] for at in order]
    if not sheet.told_labels:
        return headed
    return [columns[0], *(at for at in headed if at != columns[0])]


def _is_headed_long(sheet: Sheet, columns: list[int]) -> bool:
    named_houses = _all_text(sheet, sheet.body(columns[1], True))
    agents_come_again = not distinct(sheet.body(columns[0], True))
    headed = sheet.told_header is not False and _ranks_or_costs(sheet, columns[2]) is not None
    return headed and (named_houses or agents_come_again)


def _has_header(sheet: Sheet, columns: list[int]) -> bool:
    if rank_in(sheet.headings[columns[2]]):
        return False
    return has_header(sheet.grid.with_columns(columns[2:]), sheet.values, "numbers")


def _said_by_heading(sheet: Sheet, column: int, header: bool) -> str:
    if not header or sheet.has_text[column] and not _ranks_or_costs(sheet, column):
        return "utilities"
    said = "utilities" if sheet.options.words else meaning(sheet.headings[column])
    if said is None:
        fact = f"{sheet.name(column, True)} is read as utilities, but may mean that less is better"
        warn(fact, AS_COSTS, AS_UTILITIES, *_if_ranks(sheet, column))
    return said or "utilities"


def _if_ranks(sheet: Sheet, column: int) -> list[Remedy]:
    cells = sheet.body(column, True)
    return [AS_RANKS] if cells.min(initial=1) == 1 and cells.max(initial=0) <= len(cells) else []


def long_order(headings: list[str]) -> list[int] | None:
    """The columns of the agent, the house and the value, if the headings name them."""
    agent, house, value = (
        [at for at, heading in enumerate(headings) if names(heading, vocabulary)]
        for vocabulary in (AGENT_WORDS, HOUSE_WORDS, VALUE_WORDS)
    )
    if len(headings) != 3 or len(house) != 1 or len(value) != 1:
        return None
    return [*(agent[:1] or {0, 1, 2} - {*house, *value}), *house, *value]


def _is_long(sheet: Sheet, columns: list[int]) -> bool:
    """Whether agents come again, each time with another house. Numbers alone leave a doubt."""
    header = sheet.told_header
    if header is None:
        header = _has_header(sheet, columns)
    rows = sheet.grid.codes[int(header) :, columns]
    if not len(rows) or TIMESTAMP.match(sheet.grid.text(rows[0, 0])):
        return False
    agents, houses = len(np.unique(rows[:, 0])), len(np.unique(rows[:, 1]))
    named_houses = _all_text(sheet, rows[:, 1])
    worded = _all_text(sheet, rows[:, 2])
    if worded and not all(map(rank_in, sheet.sample(columns[2], header))):
        # Bids in words, unless these are two choices, or a class, a pupil and one choice.
        apart = not np.isin(rows[:, 2], rows[:, 1]).any()
        return named_houses and apart and max(agents, houses) < len(rows) and _pairs_differ(rows)
    if named_houses:
        return agents < len(rows) or agents == 1
    if agents == len(rows) or GAP in sheet.values.kinds(rows[:, 1]) or not _pairs_differ(rows):
        return False
    complete = len(rows) == agents * houses > 3 and min(agents, houses) > 1
    if complete and not header and _all_text(sheet, rows[:, 0]):
        return True
    fact = "the rows may be (agent, house, value)"
    if complete and not header:
        raise Unclear(f"{fact}, or utilities for three houses", AS_LONG, AS_WIDE)
    if len(rows) > 3 and 3 * agents <= 2 * len(rows) and houses < len(rows):
        warn(fact, AS_LONG, AS_WIDE._replace(confirms=True), grave=True)
    return False


def _pairs_differ(rows: Array) -> bool:
    return len(np.unique(rows[:, :2], axis=0)) == len(rows)


def _all_text(sheet: Sheet, codes: Array) -> bool:
    return bool((sheet.values.kinds(codes) == TEXT).all())


def _refuse_with_more(sheet: Sheet, columns: list[int]) -> None:
    known = [
        [at for at in columns[:20] if names(sheet.headings[at], words)]
        for words in (AGENT_WORDS, HOUSE_WORDS, VALUE_WORDS)
    ]
    if any(len(each) != 1 for each in known) or len(sheet.grid.codes) < 2:
        return
    agents, houses = (sheet.body(each[0], True) for each in known[:2])
    if _all_text(sheet, houses) or not distinct(agents):
        others = [at for at in columns if [at] not in known]
        raise Unclear(
            f"a long table has 3 columns, and this one has "
            f"{first_few([sheet.headings[at] for at in others])} too",
            Remedy({"skip_columns": sheet.references(others, True)}),
        )
