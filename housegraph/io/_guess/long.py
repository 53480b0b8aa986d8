"""Rules that find tables with a row for each agent and house."""

import numpy as np

from ...model._errors import InvalidInput
from ...model._side import first_few
from .._tables.table import JSON_CORNER, Plan, Table
from .._tables.values import GAP, TEXT
from .frame import distinct
from .headings import (
    AGENT_WORDS,
    COST_WORDS,
    HOUSE_WORDS,
    RANK_WORDS,
    TIMESTAMP,
    VALUE_WORDS,
    identity,
    names,
    rank_in,
    words_of,
)
from .survey import body, is_background, label_columns, sample


def long_with_ranks_or_costs(table: Table) -> Plan | None:
    """A column of numbers headed "rank" or "cost", beside one of agents and one of houses."""
    if table.options.layout == "wide" or table.header is False or len(table.wanted) < 2:
        return None
    said = {at: kind for at in table.wanted if (kind := _meaning(table, at))}
    if len(said) != 1:
        return None
    ((value, kind),) = said.items()
    rest = [at for at in table.wanted if at != value]
    houses = [at for at in rest if names(table.headings[at], HOUSE_WORDS | {"choice"})]
    houses = houses or [at for at in rest if not is_background(table, at, True)]
    if len(rest) == 2 and len(houses) != 1 and table.label is None:
        houses = rest[1:]
    agents = label_columns(table, True, [value, *houses])[:1] or [
        at for at in rest if at not in houses and len(rest) == 2
    ]
    people = agents or [at for at in rest if identity(table.headings[at])] or rest
    if distinct(body(table, people[0], True)) and not table.options.layout:
        words = (
            len(houses) == 1 and (table.values.kinds(body(table, houses[0], True)) == TEXT).all()
        )
        if not words:
            return None
    if len(houses) != 1 or not agents:
        raise InvalidInput(
            f"with {table.name(value, True)} this seems to be a long table; list the columns of "
            "the agent, the house and that number with columns=, or else set layout='wide'"
        )
    table.check_lengths(False)
    return Plan("long", table.options.values or kind, True, agents, [houses[0], value])


def _meaning(table: Table, column: int) -> str | None:
    if not table.headings[column][:1].isalpha():
        return None
    words = words_of(table.headings[column])
    known = RANK_WORDS | COST_WORDS | VALUE_WORDS | {"of", "number", "no", "nr", "pref"}
    if not words <= known or not words & (RANK_WORDS | COST_WORDS):
        return None
    if table.has_text[column]:
        return "ranks" if all(map(rank_in, sample(table, column, True))) else None
    return "costs" if words & COST_WORDS else "ranks"


def long_with_utilities(table: Table) -> Plan | None:
    """Three columns that are headed agent, house and value, or in which agents come again."""
    layout, header = table.options.layout, table.header
    columns = table.wanted if table.label is None else [table.label, *table.wanted]
    if layout == "wide" or table.headings[0] == JSON_CORNER:
        return None
    if len(columns) > 3 and header is not False:
        _refuse_with_more(table, columns)
    if len(columns) != 3:
        if layout:
            raise InvalidInput(f"a long table has 3 columns, not {len(columns)}; see columns=")
        return None
    order = None if header is False else long_order([table.headings[at] for at in columns])
    if order:
        header, columns = True, [columns[at] for at in order]
    else:
        if header is None:
            top = table.headings[columns[2]]
            header = table.values.kinds(table.grid.codes[0])[columns[2]] == TEXT and not rank_in(
                top
            )
        if not (layout or _agents_come_again(table, columns, bool(header))):
            return None
    table.check_lengths(table.options.missing is not None)
    return Plan("long", table.options.values or "utilities", bool(header), columns[:1], columns[1:])


def long_order(headings: list[str]) -> list[int] | None:
    """The columns of the agent, the house and the value, if the headings name them."""
    agent, house, value = (
        [at for at, heading in enumerate(headings) if names(heading, vocabulary)]
        for vocabulary in (AGENT_WORDS, HOUSE_WORDS, VALUE_WORDS)
    )
    if len(headings) != 3 or len(house) != 1 or len(value) != 1:
        return None
    return [*(agent[:1] or {0, 1, 2} - {*house, *value}), *house, *value]


def _agents_come_again(table: Table, columns: list[int], header: bool) -> bool:
    rows = table.grid.codes[int(header) :, columns]
    kinds = table.values.kinds(rows)
    if not len(rows) or TIMESTAMP.match(table.grid.text(rows[0, 0])):
        return False
    if (kinds[:, 2] == TEXT).all() and not all(map(rank_in, sample(table, columns[2], header))):
        return False
    agents, houses = len(np.unique(rows[:, 0])), len(np.unique(rows[:, 1]))
    if (kinds[:, 1] == TEXT).all() and (agents < len(rows) or agents == 1):
        return True
    repeats = agents < len(rows) and len(np.unique(rows[:, :2], axis=0)) == len(rows)
    if header or not repeats or (kinds[:, 1] == GAP).any():
        return False
    if len(rows) == agents * houses > 3 and min(agents, houses) > 1:
        if (kinds[:, 0] == TEXT).all():
            return True
        raise InvalidInput(
            "the rows may be (agent, house, value), or utilities for three houses; "
            "set layout= to 'long' or 'wide'"
        )
    return False


def _refuse_with_more(table: Table, columns: list[int]) -> None:
    known = [
        [at for at in columns[:20] if names(table.headings[at], words)]
        for words in (AGENT_WORDS, HOUSE_WORDS, VALUE_WORDS)
    ]
    if all(len(each) == 1 for each in known) and len(table.grid.codes) > 1:
        agents, houses = (body(table, each[0], True) for each in known[:2])
        if (table.values.kinds(houses) == TEXT).all() or not distinct(agents):
            others = [table.headings[at] for at in columns if [at] not in known]
            raise InvalidInput(
                f"a long table has 3 columns; leave out {first_few(others)} with skip_columns="
            )
